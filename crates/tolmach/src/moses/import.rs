//! Reading a Moses model.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tolmach_core::Monitor;
use tolmach_corpus::Tokenization;
use tolmach_io::{LineReader, ReadSettings};
use tolmach_lm::{ArpaSettings, NgramModel, arpa_spelling};
use tolmach_phrase::{MosesReader, Table};

use super::config::Config;
use super::features::{self, Feature};
use super::ini::Ini;
use crate::decoding::Decoding;
use crate::features::FeatureKind;
use crate::reordering::Learned;
use crate::surface::Surface;
use crate::translator::Parts;
use crate::{Error, Translator};

/// A feature that has a file, and that file.
type Source<'a> = (&'a Feature, PathBuf);

impl Translator {
    /// Reads a single-factor phrase-based Moses model from its moses.ini.
    ///
    /// Like Moses, the translator takes and gives text that is tokenised, cased and escaped as the
    /// tables are. A feature or setting that Tolmach lacks is an error.
    pub fn import_moses(ini: impl AsRef<Path>) -> Result<Self, Error> {
        Self::import_moses_with(
            ini,
            &ReadSettings::default(),
            &ArpaSettings::default(),
            &Monitor::default(),
        )
    }

    /// As [`import_moses`](Self::import_moses), with settings for reading its files.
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
            let chosen = features.iter().filter(|feature| has_file(feature.declaration.kind));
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
        let table = Arc::new(table?.respelled(word).ok_or_else(clash)?);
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
            Ok(Arc::new(model.respelled(|read| word(&arpa_spelling(read))).ok_or_else(clash)?))
        };
        let language_models =
            models.iter().zip(language_models?).map(finish).collect::<Result<_, _>>()?;

        let mut decoding = Decoding { search, ..Decoding::default() };
        features.iter().for_each(|feature| {
            decoding.phrase_weights.set(&feature.declaration.name, &*feature.weights)
        });
        let declarations = features.iter().map(|feature| feature.declaration.clone()).collect();
        let parts = Parts {
            surface: Surface::plain(Tokenization::Blanks),
            table,
            language_models,
            reordering: Learned::default(),
            class_models: Vec::new(),
            channel: None,
            blocks: None,
            declarations,
        };
        let features = parts.features().expect("each feature's file was read");
        Self::new(parts, features, decoding)
    }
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
        reader.add_scores(
            &feature.declaration.name,
            LineReader::open(path, text)?,
            feature.weights.len(),
        )?;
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
