//! Reading a Moses model.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use tolmach_core::Monitor;
use tolmach_corpus::Tokenization;
use tolmach_decode::{PhrasePenalty, UnknownWordPenalty, WordPenalty};
use tolmach_io::{LineReader, ReadSettings};
use tolmach_lm::{ArpaSettings, NgramModel, arpa_spelling};
use tolmach_phrase::{MosesReader, Table, TableScores};

use super::config::Config;
use super::features::{self, Feature};
use super::ini::Ini;
use super::kind::FeatureKind;
use crate::builtin::features::{Distortion, LexicalOrientations};
use crate::builtin::names;
use crate::component::{Part, Parts, TOKENIZER};
use crate::settings::Decoding;
use crate::text::Surface;
use crate::{Error, Translator};

/// A feature that has a file, and that file.
type Source<'a> = (&'a Feature, PathBuf);

impl Translator {
    /// Reads a single-factor phrase-based Moses model from its moses.ini.
    ///
    /// Like Moses, the translator takes and gives text that is tokenised, cased and escaped as the
    /// tables are.
    ///
    /// # Errors
    /// If a file cannot be read or is malformed, or Tolmach lacks one of its features or settings.
    pub fn import_moses(ini: impl AsRef<Path>) -> Result<Self, Error> {
        Self::import_moses_with(
            ini,
            &ReadSettings::default(),
            &ArpaSettings::default(),
            &Monitor::default(),
        )
    }

    /// As [`import_moses`](Self::import_moses), with settings for reading its files.
    ///
    /// # Errors
    /// As for [`import_moses`](Self::import_moses), or if the work is cancelled.
    pub fn import_moses_with(
        ini: impl AsRef<Path>,
        text: &ReadSettings,
        arpa: &ArpaSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let folder = ini.as_ref().parent().unwrap_or(Path::new(""));
        let ini = Ini::read(LineReader::open(&ini, text)?)?;
        let features = features::read(&ini)?;
        let Config { mut search, longest_phrase } = Config::read(&ini, monitor)?;
        search.table_limit =
            features.iter().find_map(|feature| feature.table_limit).unwrap_or(search.table_limit);
        let sources = |has_file: fn(FeatureKind) -> bool| -> Result<Vec<Source<'_>>, Error> {
            let chosen = features.iter().filter(|feature| has_file(feature.kind));
            chosen.map(|feature| Ok((feature, locate(&ini, feature, folder, monitor)?))).collect()
        };
        let mut tables = sources(|kind| kind == FeatureKind::Translation)?;
        tables.extend(sources(|kind| matches!(kind, FeatureKind::LexicalReordering(_)))?);
        let models = sources(|kind| kind == FeatureKind::LanguageModel)?;

        let (table, language_models) = rayon::join(
            || read_table(&tables, longest_phrase, text, monitor),
            || {
                Result::<Vec<_>, _>::from_iter(
                    models.iter().map(|(_, path)| NgramModel::open_with(path, text, arpa, monitor)),
                )
            },
        );
        let words: HashMap<&str, &str> =
            ini.spellings.iter().map(|(written, word)| (&**written, &**word)).collect();
        let word = |written: &str| words.get(written).map_or(written, |word| word).to_owned();
        let clash = || ini.lacks("a spelling of its own for each word");
        let table = table?.respelled(word).ok_or_else(clash)?;
        let finish = |((feature, _), model): (&Source<'_>, NgramModel)| -> Result<_, Error> {
            let full = model.ngram_counts().len();
            if let Some(order) = feature.order.filter(|&order| order < full) {
                return Err(ini
                    .error(
                        &feature.line,
                        format!("Tolmach lacks `order={order}` for a model of order {full}"),
                    )
                    .into());
            }
            // The tables have their words as the ARPA file wrote them.
            Ok(model.respelled(|read| word(&arpa_spelling(read))).ok_or_else(clash)?)
        };
        let language_models =
            models.iter().zip(language_models?).map(finish).collect::<Result<_, _>>()?;

        let mut decoding = Decoding { search, ..Decoding::default() };
        for Feature { name, weights, .. } in &features {
            decoding.phrase_weights.set(name, &**weights);
        }
        Self::new(assemble(&features, table, language_models)?, decoding)
    }
}

/// The components of the model. `language_models` are in the order of their features.
fn assemble(
    features: &[Feature],
    table: Table,
    language_models: Vec<NgramModel>,
) -> Result<Parts, Error> {
    let (mut parts, mut language_models) = (Parts::default(), language_models.into_iter());
    parts.add(Part::new(TOKENIZER, Tokenization::Blanks))?;
    parts
        .add(Part::new(Surface::NAME, Surface::plain(Tokenization::Blanks, parts.components())))?;
    parts.add(Part::new(names::PHRASES, table))?;
    for Feature { kind, name, moses_name, is_fixed, .. } in features {
        let mut part = match *kind {
            FeatureKind::Translation => {
                let scores = TableScores::new(&**parts.components().table(), name);
                Part::new(name, scores.expect("the phrase table was read"))
            }
            FeatureKind::LanguageModel => {
                Part::new(name, language_models.next().expect("each model was read"))
            }
            FeatureKind::LexicalReordering(scheme) => Part::new(name, LexicalOrientations(scheme)),
            FeatureKind::Distortion => Part::new(name, Distortion::Future),
            FeatureKind::WordPenalty => Part::new(name, WordPenalty),
            FeatureKind::PhrasePenalty => Part::new(name, PhrasePenalty),
            FeatureKind::UnknownWordPenalty => Part::new(name, UnknownWordPenalty),
        };
        (part.entry.moses_name, part.entry.is_fixed) = (Some(moses_name.clone()), *is_fixed);
        parts.add(part)?;
    }
    Ok(parts)
}

/// The first of `tables` is the phrase table, and the others are reordering tables.
fn read_table(
    tables: &[Source<'_>],
    longest: usize,
    text: &ReadSettings,
    monitor: &Monitor,
) -> Result<Table, Error> {
    let (phrases, path) = &tables[0];
    let mut reader =
        MosesReader::new(LineReader::open(path, text)?, phrases.weights.len(), monitor)?;
    for (feature, path) in &tables[1..] {
        reader.add_scores(&feature.name, LineReader::open(path, text)?, feature.weights.len())?;
    }
    Ok(reader.finish(longest)?)
}

/// A feature's file: from the ini's folder, or as Moses has it from the current one. A model that
/// was moved keeps its old absolute paths, so the last resort is the same name beside the ini.
fn locate(
    ini: &Ini,
    feature: &Feature,
    folder: &Path,
    monitor: &Monitor,
) -> Result<PathBuf, Error> {
    let given = Path::new(
        feature.path.as_ref().ok_or_else(|| ini.error(&feature.line, "`path=` is missing"))?,
    );
    let existing = |path: PathBuf| {
        let mut compressed = path.clone().into_os_string();
        compressed.push(".gz");
        [path, compressed.into()].into_iter().find(|path| path.exists())
    };
    let moved = || {
        let found = existing(folder.join(given.file_name()?))?;
        monitor.warn(&format!("there is no {}, so {} is used", given.display(), found.display()));
        Some(found)
    };
    let found = existing(folder.join(given))
        .or_else(|| existing(Path::new(".").join(given)))
        .or_else(moved);
    Ok(found.ok_or_else(|| {
        ini.error(&feature.line, format!("there is no file {}", folder.join(given).display()))
    })?)
}
