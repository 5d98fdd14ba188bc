//! `tolmach info`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::{Value, json};
use tolmach::align::{Aligner, CombinedAligner};
use tolmach::component::{Manifest, ManifestEntry};
use tolmach::core::{PhraseTable, Tagger};
use tolmach::io::{ModelFile, Thousands};
use tolmach::lm::NgramModel;
use tolmach::tag::PerceptronTagger;
use tolmach::{Registry, Translator};

use crate::report::{ReportArgs, by_feature};

#[derive(Args)]
pub(crate) struct Info {
    /// Any model that Tolmach saved
    model: PathBuf,

    #[command(flatten)]
    report: ReportArgs,
}

impl Info {
    pub(crate) fn run(self) -> Result<()> {
        let file = ModelFile::open(&self.model)?;
        let mut facts =
            json!({ "kind": file.kind(), "format_version": file.version(), "bytes": file.size() });
        match file.kind() {
            Translator::KIND => describe_translator(&file, &mut facts)?,
            NgramModel::KIND => {
                facts["language_model"] = describe_language_model(&NgramModel::from_file(&file)?)
            }
            Aligner::KIND => describe_aligner(&Aligner::from_file(&file)?, &mut facts),
            CombinedAligner::KIND => {
                facts["encoder"] = json!(CombinedAligner::similarity_of(&file)?)
            }
            PerceptronTagger::KIND => {
                facts["tags"] = json!(PerceptronTagger::from_file(&file)?.tag_names())
            }
            _ => {}
        }
        let mut text = Vec::new();
        outline(&facts, "", &mut text);
        self.report.print(&facts, text)
    }
}

fn describe_translator(file: &ModelFile, facts: &mut Value) -> Result<()> {
    let (manifest, registry) = (Manifest::read(file)?, Registry::default());
    // With a component from another program, only the manifest can be read.
    if manifest.components.iter().all(|entry| registry.contains(&entry.kind)) {
        describe_built_in_parts(&Translator::from_file(file)?, facts);
    }
    facts["decoder"] = json!(manifest.decoder);
    facts["search"] = json!(manifest.search);
    facts["weights"] = by_feature(manifest.weights.iter());
    facts["components"] = manifest.components.iter().map(describe_component).collect();
    Ok(())
}

fn describe_component(entry: &ManifestEntry) -> Value {
    let ManifestEntry { name, kind, version, role, bytes, settings, .. } = entry;
    let mut facts =
        json!({ "name": name, "kind": kind, "version": version, "role": role, "bytes": bytes });
    if !settings.is_null() {
        facts["settings"] = settings.clone();
    }
    facts
}

fn describe_built_in_parts(translator: &Translator, facts: &mut Value) {
    let table = translator.table();
    facts["tokenization"] = json!(translator.tokenization());
    facts["languages"] = json!(translator.languages().map(|code| code.unwrap_or("unknown")));
    facts["markup"] = json!(translator.markup_settings());
    facts["tagged"] = json!(translator.is_tagged());
    facts["updatable"] = json!(translator.is_updatable());
    if translator.is_updatable() {
        facts["learned_pairs"] = json!(translator.learned_count());
    }
    facts["phrase_table"] = json!({
        "pairs": table.len(),
        "source_phrases": table.source_count(),
        "longest_source_phrase": table.max_source_length(),
        "source_words": table.source_vocabulary().len(),
        "target_words": table.target_vocabulary().len(),
    });
    for (number, model) in (1..).zip(translator.language_models()) {
        let suffix = if number == 1 { String::new() } else { format!("_{number}") };
        facts[format!("language_model{suffix}")] = describe_language_model(model);
    }
    if let Some(channel) = translator.channel() {
        facts["channel"] = json!(channel.aligner().model());
    }
    if let Some(model) = translator.block_model() {
        facts["blocks"] = json!({
            "source": model.source().blocks().len(),
            "target": model.target().blocks().len(),
            "prohibited_in_source": model.source().prohibited().len(),
            "prohibited_in_target": model.target().prohibited().len(),
        });
        facts["block_search"] = json!(translator.block_search());
    }
}

fn describe_aligner(aligner: &Aligner, facts: &mut Value) {
    facts["model"] = json!(aligner.model());
    facts["stem_length"] = json!(aligner.stem_length());
    facts["links"] = json!(aligner.link_settings());
    facts["iterations"] = json!(aligner.history());
}

fn describe_language_model(model: &NgramModel) -> Value {
    let counts = model.ngram_counts();
    json!({ "order": counts.len(), "ngrams": counts })
}

fn outline(facts: &Value, indent: &str, lines: &mut Vec<String>) {
    for (name, value) in facts.as_object().into_iter().flatten() {
        let label = format!("{indent}{}", name.replace('_', " "));
        if value.is_object() {
            lines.push(label);
            outline(value, &format!("{indent}  "), lines);
        } else if let Some(rows) = value.as_array().filter(|rows| rows.iter().any(Value::is_object))
        {
            lines.push(label);
            lines.extend(rows.iter().map(|row| format!("{indent}  {}", plain(row))));
        } else {
            lines.push(format!("{label:27} {}", plain(value)));
        }
    }
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => "-".to_owned(),
        Value::Object(fields) => fields
            .iter()
            .map(|(name, value)| format!("{name} {}", plain(value)))
            .collect::<Vec<_>>()
            .join("  "),
        Value::Array(values) => values.iter().map(plain).collect::<Vec<_>>().join("  "),
        _ => value
            .as_u64()
            .map_or_else(|| value.to_string(), |count| Thousands(count as usize).to_string()),
    }
}
