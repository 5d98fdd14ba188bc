//! Tokenised text for training, development and testing.

use std::path::{Path, PathBuf};

use tolmach::ParallelCorpus;
use tolmach::core::{Tokenizer, split_blanks};
use tolmach::corpus::Tokenization;
use tolmach::tune::TuningSettings;

use super::Result;

/// Model-written French and English sentences, with a tab between them.
const SAMPLE: &str = include_str!("../quickstart/sample.tsv");

#[derive(Clone)]
pub(crate) struct Data {
    pub(crate) name: String,
    pub(crate) training: ParallelCorpus,
    pub(crate) development: ParallelCorpus,
    pub(crate) test: ParallelCorpus,
    /// Whether it is the bundled sample, whose few sentences do not repay much work.
    pub(crate) is_sample: bool,
}

impl Data {
    /// Any number of corpora as `FOLDER:SRC-TGT[:raw]`; or one as files; or else the sample.
    pub(crate) fn open_all(words: &[String]) -> Result<Vec<Self>> {
        let (raw, words): (Vec<&String>, Vec<&String>) =
            words.iter().partition(|word| *word == "--raw");
        let is_raw = !raw.is_empty();
        if words.is_empty() {
            let pairs =
                ParallelCorpus::from_pairs(SAMPLE.lines().filter_map(|line| line.split_once('\t')));
            Ok(vec![Self { is_sample: true, ..Self::split("sample", &lowered(&pairs)) }])
        } else if words.iter().all(|word| word.contains(':') && !Path::new(word).is_file()) {
            words.iter().map(|word| Self::in_folder(word, is_raw)).collect()
        } else {
            Ok(vec![Self::of_files(
                "corpus",
                &Vec::from_iter(words.iter().map(PathBuf::from)),
                is_raw,
            )?])
        }
    }

    /// The one corpus that the command line names.
    pub(crate) fn from_arguments() -> Result<Self> {
        let all = Self::open_all(&Vec::from_iter(std::env::args().skip(1)))?;
        <[Self; 1]>::try_from(all).map(|[one]| one).map_err(|_| "give one corpus".into())
    }

    /// These settings, cut short for the sample.
    pub(crate) fn tuning(&self, settings: &TuningSettings) -> TuningSettings {
        let mut settings = settings.clone();
        if self.is_sample {
            (settings.rounds, settings.n_best, settings.restarts) = (2, 10, 1);
        }
        settings
    }

    fn in_folder(word: &str, is_raw: bool) -> Result<Self> {
        let rest = word.strip_suffix(":raw");
        let malformed = || format!("`{word}` is not like data/europarl:fr-en");
        let (folder, languages) = rest.unwrap_or(word).rsplit_once(':').ok_or_else(malformed)?;
        let (folder, sides) = (Path::new(folder), languages.split_once('-').ok_or_else(malformed)?);
        let file = |part: &str, side: &str| {
            let names =
                ["", ".gz", ".xz"].map(|ending| folder.join(format!("{part}.{side}{ending}")));
            names.iter().find(|path| path.exists()).unwrap_or(&names[0]).clone()
        };
        let files =
            ["train", "dev", "test"].map(|part| [sides.0, sides.1].map(|side| file(part, side)));
        let name = format!("{}-{languages}", folder.file_name().unwrap_or_default().display());
        Self::of_files(&name, files.as_flattened(), is_raw || rest.is_some())
    }

    fn of_files(name: &str, files: &[PathBuf], is_raw: bool) -> Result<Self> {
        let mut corpora = Vec::new();
        for [source, target] in files.as_chunks().0 {
            let corpus = ParallelCorpus::open(source, target)?;
            corpora.push(if is_raw { lowered(&corpus) } else { corpus });
        }
        match (files.len(), <[ParallelCorpus; 3]>::try_from(corpora)) {
            (6, Ok(parts)) => Ok(Self::of_parts(name, parts)),
            (2, Err(one)) => Ok(Self::split(name, &one[0])),
            _ => Err("give six files (training, development and test pairs), or two".into()),
        }
    }

    fn of_parts(name: &str, [training, development, test]: [ParallelCorpus; 3]) -> Self {
        Self { name: name.to_owned(), training, development, test, is_sample: false }
    }

    fn split(name: &str, corpus: &ParallelCorpus) -> Self {
        let spacing = corpus.len().div_ceil(1000).max(10);
        let part = |part: usize| {
            let pairs =
                corpus.pairs().enumerate().filter(|(line, _)| (line % spacing).min(2) == part);
            ParallelCorpus::from_pairs(pairs.map(|(_, pair)| pair))
        };
        Self::of_parts(name, [2, 0, 1].map(part))
    }
}

pub(crate) fn first(count: usize, corpus: &ParallelCorpus) -> ParallelCorpus {
    ParallelCorpus::from_pairs(corpus.pairs().take(count))
}

pub(crate) fn length(sentence: &str) -> usize {
    split_blanks(sentence).count()
}

/// Tokenised and in lower case, as all the papers have their text.
fn lowered(corpus: &ParallelCorpus) -> ParallelCorpus {
    let tokenized = |text: &str| {
        let tokens = Tokenization::default().tokenize(text);
        Vec::from_iter(tokens.iter().map(|token| token.text.to_lowercase())).join(" ")
    };
    ParallelCorpus::from_pairs(
        corpus.pairs().map(|(source, target)| (tokenized(source), tokenized(target))),
    )
}
