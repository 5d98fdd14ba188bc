//! Sentence pairs from two files, or from one file of `source ||| target` lines.

use std::path::Path;

use tolmach_core::{Bitext, Tokenizer, is_blank};
use tolmach_io::{LineReader, ReadSettings};

use crate::{Error, Lines};

const SEPARATOR: &str = "|||";

/// Sentences and their translations, as they were written. Pair `n` is line `n + 1` of its files.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ParallelCorpus {
    source: Lines,
    target: Lines,
}

impl ParallelCorpus {
    /// Reads two files that hold one sentence a line, in the same order.
    pub fn open(source: impl AsRef<Path>, target: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(source, target, &ReadSettings::default())
    }

    /// As [`open`](Self::open), with an encoding or another limit.
    pub fn open_with(
        source: impl AsRef<Path>,
        target: impl AsRef<Path>,
        settings: &ReadSettings,
    ) -> Result<Self, Error> {
        if [source.as_ref(), target.as_ref()] == [Path::new("-"); 2] {
            return Err(Error::BothSidesPiped);
        }
        Self::read(LineReader::open(source, settings)?, LineReader::open(target, settings)?)
    }

    /// Reads one side from each reader.
    pub fn read(source: LineReader, target: LineReader) -> Result<Self, Error> {
        let (first, second) = (source.name().to_owned(), target.name().to_owned());
        let (source, target) = rayon::join(|| Lines::read(source), || Lines::read(target));
        let (source, target) = (source?, target?);
        let (first_lines, second_lines) = (source.len(), target.len());
        if first_lines != second_lines {
            let unequal =
                tolmach_io::Error::UnequalLengths { first, first_lines, second, second_lines };
            return Err(unequal.into());
        }
        Ok(Self { source, target })
    }

    /// Reads lines of the form `source ||| target`. A blank line is a pair of empty sentences.
    pub fn read_joined(mut reader: LineReader) -> Result<Self, Error> {
        let mut corpus = Self::default();
        while reader.next_line()?.is_some() {
            let (source, target) = split_pair(reader.line()).map_err(|why| reader.error(why))?;
            corpus.source.push_composed(source);
            corpus.target.push_composed(target);
        }
        Ok(corpus)
    }

    /// A corpus of pairs that are already in memory.
    pub fn from_pairs(pairs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) -> Self {
        let mut corpus = Self::default();
        for (source, target) in pairs {
            corpus.source.push(source.as_ref());
            corpus.target.push(target.as_ref());
        }
        corpus
    }

    /// The number of pairs.
    pub fn len(&self) -> usize {
        self.source.len()
    }

    /// Whether there are no pairs.
    pub fn is_empty(&self) -> bool {
        self.source.is_empty()
    }

    /// The side that is translated from.
    pub fn source(&self) -> &Lines {
        &self.source
    }

    /// The side that is translated into.
    pub fn target(&self) -> &Lines {
        &self.target
    }

    /// All pairs, in order.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (&str, &str)> + Clone {
        self.source.iter().zip(self.target.iter())
    }

    /// Both sides as word ids.
    pub fn tokenize(&self, tokenizer: &dyn Tokenizer) -> Bitext {
        let (source, target) =
            rayon::join(|| self.source.tokenize(tokenizer), || self.target.tokenize(tokenizer));
        Bitext::new(source, target).expect("a corpus's sides have the same length")
    }
}

fn split_pair(line: &str) -> Result<(&str, &str), &'static str> {
    let stands_alone = |&at: &usize| {
        let neighbours =
            [line[..at].chars().next_back(), line[at + SEPARATOR.len()..].chars().next()];
        neighbours.into_iter().flatten().all(is_blank)
    };
    let mut separators: Vec<usize> = line.match_indices(SEPARATOR).map(|(at, _)| at).collect();
    if separators.iter().any(stands_alone) {
        separators.retain(stands_alone);
    }
    match separators[..] {
        [at] => {
            let (source, target) = (&line[..at], &line[at + SEPARATOR.len()..]);
            Ok((source.trim_matches(is_blank), target.trim_matches(is_blank)))
        }
        [] if line.chars().all(is_blank) => Ok(("", "")),
        [] => Err("the line has no `|||` between its two sides\n  \
             Write each pair as `source ||| target`, or give the sides as two files."),
        _ => Err("the line has more than one `|||`, so its two sides cannot be told apart\n  \
             Give the sides as two files, where `|||` is an ordinary word."),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reader(text: &'static str, name: &str) -> LineReader {
        LineReader::new(text.as_bytes(), name, &ReadSettings::default()).unwrap()
    }

    #[test]
    fn one_file_reads_as_two_do() {
        let joined = reader("a | b ||| x\n\nc |||\nd|||y\n|||| e\t|||\tz\n", "both");
        let two =
            ParallelCorpus::read(reader("a | b\n\nc\nd\n|||| e", "f"), reader("x\n\n\ny\nz", "e"));
        assert_eq!(ParallelCorpus::read_joined(joined).unwrap(), two.unwrap());
    }

    #[test]
    fn faults_are_placed() {
        let message = |result: Result<ParallelCorpus, Error>| result.unwrap_err().to_string();
        let missing = message(ParallelCorpus::read_joined(reader("a ||| x\n\nb y", "both")));
        assert!(missing.starts_with("both, line 3: the line has no"), "{missing}");
        let doubled = message(ParallelCorpus::read_joined(reader("a ||| b ||| x", "both")));
        assert!(doubled.contains("more than one"), "{doubled}");
        let unequal = message(ParallelCorpus::read(reader("a\nb\nc", "f"), reader("x\ny", "e")));
        assert!(unequal.starts_with("f has 3 lines but e has 2"), "{unequal}");
    }
}
