//! Writing a Moses model.

use std::fs;
use std::path::Path;

use tolmach_core::{Monitor, PhraseTable, Vocabulary, is_blank};
use tolmach_corpus::Tokenization;
use tolmach_decode::UnknownWords;
use tolmach_io::OutputFile;
use tolmach_lm::{NgramModel, arpa_spelling};
use tolmach_phrase::{Evidence, Table, moses_spellings};

use super::kind::{FeatureKind, moses_class, moses_name};
use super::n_best::named;
use super::{SPELLING, scheme};
use crate::builtin::features::{self, Distortion};
use crate::component::{ManifestEntry, TOKENIZER};
use crate::{Error, TrainingSettings, Translator};

const SAME_WORDS: &str = "distinct words get distinct spellings";

struct Exported<'a> {
    entry: &'a ManifestEntry,
    kind: FeatureKind,
    weights: Vec<f32>,
}

impl Translator {
    /// Writes its phrase-based model into `folder`, which is made if need be, as a moses.ini and
    /// gzipped text files. Any files of those names are replaced, the moses.ini last.
    ///
    /// What the default recipe adds to Moses's features is left out with a warning, and the others
    /// then get their default weights.
    ///
    /// # Errors
    /// If Moses lacks any other feature or the type of the phrase table, a file cannot be written,
    /// the model's own file is damaged, or the work is cancelled.
    pub fn export_moses(&self, folder: impl AsRef<Path>, monitor: &Monitor) -> Result<(), Error> {
        self.verify()?;
        let (folder, table, features) =
            (folder.as_ref(), self.table(), self.moses_features(monitor)?);
        let unwritable =
            |cause| tolmach_io::Error::Write { file: folder.display().to_string(), cause };
        let absolute =
            fs::create_dir_all(folder).and_then(|()| folder.canonicalize()).map_err(unwritable)?;
        let ini_prefix = absolute
            .to_str()
            .filter(|path| !path.contains(|letter| is_blank(letter) || "#=".contains(letter)));
        let ini_prefix = ini_prefix
            .map(|path| format!("{path}{}", std::path::MAIN_SEPARATOR))
            .unwrap_or_else(|| {
                monitor.warn(
                    "a moses.ini cannot hold this folder's path, so run Moses from inside it",
                );
                String::new()
            });
        let tokenizer = self.components().get::<Tokenization>(TOKENIZER);
        if tokenizer.is_none_or(|tokenizer| **tokenizer != Tokenization::Blanks) {
            monitor.warn("a Moses model has no tokeniser or casing, so its input must come tokenised and truecased");
        }
        if self.learned_count() > 0 {
            monitor.warn("the pairs that the model has learned since training are left out");
        }
        if !self.decoding.uses_phrases() {
            monitor.warn("Moses lacks this decoder, so only the phrase-based model is written");
        }

        let vocabularies = [table.source_vocabulary(), table.target_vocabulary()].into_iter();
        let vocabularies =
            vocabularies.chain(self.language_models().iter().map(|model| model.vocabulary()));
        let words: Vocabulary = vocabularies.flat_map(Vocabulary::words).collect();
        let spellings = moses_spellings(&words);
        let safe = |word: &str| {
            words.id(word).and_then(|id| spellings.word(id)).unwrap_or(word).to_owned()
        };
        let written = |word: &str| arpa_spelling(&safe(word)).into_owned();

        monitor.stage("Writing the tables", 0)?;
        let table = table.respelled(written).expect(SAME_WORDS);
        let create = |name| OutputFile::create_text(folder.join(file_name(name)));
        let mut phrases = create(Table::TRANSLATION)?;
        let reordering = (features.iter())
            .filter(|feature| matches!(feature.kind, FeatureKind::LexicalReordering(_)))
            .map(|feature| Ok((&feature.entry.name[..], create(&feature.entry.name)?)));
        let mut files = reordering.collect::<Result<Vec<_>, Error>>()?;
        let mut groups = Vec::from_iter(files.iter_mut().map(|(name, file)| (*name, file)));
        table.write_moses(&mut phrases, &mut groups)?;
        monitor.check()?;
        phrases.commit()?;
        files.into_iter().try_for_each(|(_, file)| file.commit())?;
        monitor.stage("Writing the language model", 0)?;
        for name in features.iter().map(|feature| &feature.entry.name) {
            let Some(model) = self.components().get::<NgramModel>(name) else { continue };
            model.respelled(safe).expect(SAME_WORDS).save_arpa(folder.join(file_name(name)))?;
        }

        let mut lines = self.ini_lines(&ini_prefix, &features);
        let respelled = words
            .words()
            .map(|word| (written(word), word))
            .filter(|(written, word)| written != word);
        lines.extend(respelled.map(|(written, word)| format!("{SPELLING} {written} {word}")));
        let mut ini = OutputFile::create(folder.join("moses.ini"))?;
        ini.write((lines.join("\n") + "\n").as_bytes())?;
        Ok(ini.commit()?)
    }

    /// The features to write. If any is left out, the others get their default weights.
    fn moses_features(&self, monitor: &Monitor) -> Result<Vec<Exported<'_>>, Error> {
        let lacking = |feature: String| Err(Error::NotInMoses { feature });
        if self.components().find::<Table>().is_none() {
            return lacking("its phrase table".to_owned());
        }
        let is_like_best = self.components().find::<Evidence>().is_some();
        let (mut exported, mut left_out) = (Vec::new(), Vec::new());
        for (name, weights) in self.decoding.phrase_weights.iter() {
            match self.parts.entry(name).zip(FeatureKind::of(self.components(), name)) {
                Some((entry, kind)) => {
                    exported.push(Exported { entry, kind, weights: weights.into() })
                }
                None if self.components().get::<Distortion>(name).is_some() => {
                    return lacking("the end jump".to_owned());
                }
                None if is_like_best
                    && self.parts.entry(name).is_some_and(is_in_default_recipe) =>
                {
                    left_out.push(name);
                }
                None => return lacking(format!("its feature `{name}`")),
            }
        }
        if !left_out.is_empty() {
            monitor.warn(&format!(
                "Moses lacks {}, so a weaker, untuned model is written; one that is trained with \
                 `Recipe::Moses` is exported whole",
                left_out.join(", ")
            ));
            let defaults = self.features().default_weights();
            for feature in &mut exported {
                feature.weights = defaults.get(&feature.entry.name).unwrap_or_default().into();
            }
        }
        Ok(exported)
    }

    fn ini_lines(&self, folder: &str, features: &[Exported<'_>]) -> Vec<String> {
        let search = self.search_settings();
        let mut lines = vec![
            "[input-factors]\n0\n\n[mapping]\n0 T 0\n\n[search-algorithm]\n1\n".to_owned(),
            format!("[cube-pruning-pop-limit]\n{}\n", search.pop_limit),
            format!("[distortion-limit]\n{}\n", search.distortion_limit),
            format!("[max-phrase-length]\n{}\n", self.table().max_source_length().max(1)),
        ];
        lines.extend(
            (search.unknown_words == UnknownWords::Drop).then(|| "[drop-unknown]\n1\n".to_owned()),
        );
        lines.push("[feature]".to_owned());
        let mut orders = self.language_models().iter().map(|model| model.ngram_counts().len());
        for Exported { entry, kind, weights } in features {
            let path = format!("path={folder}{}", file_name(&entry.name));
            let table =
                format!("num-features={} input-factor=0 output-factor=0 {path}", weights.len());
            let feature = match kind {
                FeatureKind::Translation => {
                    format!("PhraseDictionaryMemory {table} table-limit={}", search.table_limit)
                }
                FeatureKind::LexicalReordering(layout) => format!(
                    "LexicalReordering type={} {table}",
                    scheme::name(*layout).unwrap_or_default()
                ),
                FeatureKind::LanguageModel => {
                    format!("KENLM factor=0 order={} {path}", orders.next().unwrap_or_default())
                }
                _ => moses_class(kind.name()),
            };
            // Moses never tunes the unknown word penalty anyway.
            let is_fixed = entry.is_fixed && *kind != FeatureKind::UnknownWordPenalty;
            let tuning = if is_fixed { " tuneable=false" } else { "" };
            lines.push(format!("{feature} name={}{tuning}", moses_name(entry)));
        }
        lines.push("\n[weight]".to_owned());
        lines.extend(features.iter().map(|one| named(&moses_name(one.entry), &one.weights)));
        lines
    }
}

fn is_in_default_recipe(entry: &ManifestEntry) -> bool {
    let feature = features::ALL.iter().find(|feature| feature.kind == entry.kind);
    let planned = feature.and_then(|feature| (feature.plan)(&TrainingSettings::default()).ok());
    planned.is_some_and(|planned| !planned.is_empty())
}

/// Such as `phrase-table.gz`, `reordering-table.gz` and `lm-2.arpa.gz`.
fn file_name(feature: &str) -> String {
    match feature.strip_prefix("language-model") {
        Some(number) => format!("lm{number}.arpa.gz"),
        None => {
            feature
                .replace("translation", "phrase-table")
                .replace("lexical-reordering", "reordering-table")
                .replace(['/', '\\'], "-")
                + ".gz"
        }
    }
}
