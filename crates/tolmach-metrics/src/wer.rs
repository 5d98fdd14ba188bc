//! Word error rate, and the edits that it counts.

use std::fmt;

use serde::{Deserialize, Serialize};
use tolmach_core::{Metric, SentenceScorer, Statistics};

use crate::references::{Reading, References};
use crate::scorer::scorer;
use crate::tokenize::{MetricTokenization, words};

/// The fewest substitutions, deletions and insertions, in percent of the reference's words.
///
/// Its statistics are the edits and the length of the reference with the lowest rate. With no
/// reference words at all, each insertion is 100%.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Wer {
    /// How text is cut into words. The default is at spaces.
    pub tokenization: MetricTokenization,
    /// Whether to ignore case.
    pub lowercase: bool,
}

impl Default for Wer {
    fn default() -> Self {
        Self { tokenization: MetricTokenization::None, lowercase: false }
    }
}

/// One step from a reference to a hypothesis. It prints as `word`, `[-word-]` or `{+word+}`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Edit {
    /// Both have this word.
    Keep(String),
    /// The reference has the first word where the hypothesis has the second.
    Substitute(String, String),
    /// Only the reference has it.
    Delete(String),
    /// Only the hypothesis has it.
    Insert(String),
}

impl fmt::Display for Edit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Keep(word) => out.write_str(word),
            Self::Substitute(old, new) => write!(out, "[-{old}-]{{+{new}+}}"),
            Self::Delete(word) => write!(out, "[-{word}-]"),
            Self::Insert(word) => write!(out, "{{+{word}+}}"),
        }
    }
}

impl Wer {
    /// A shortest edit script, from the reference with the lowest rate.
    ///
    /// ```
    /// let edits = tolmach_metrics::Wer::default().edits("a cat sat down", &["the cat sat"]);
    /// let shown = Vec::from_iter(edits.iter().map(ToString::to_string));
    /// assert_eq!(shown.join(" "), "[-the-]{+a+} cat sat {+down+}");
    /// ```
    #[must_use]
    pub fn edits(&self, hypothesis: &str, references: &[&str]) -> Vec<Edit> {
        let (closest, _) = closest(&References::new(self.reading(), references), hypothesis);
        let spaced = [references.get(closest).unwrap_or(&""), hypothesis]
            .map(|text| self.reading().spaced(text));
        let ([old, new], mut script) =
            (spaced.each_ref().map(|text| Vec::from_iter(words(text))), Vec::new());
        push_edits(&old, &new, &mut script);
        script
    }

    fn reading(&self) -> Reading {
        Reading { tokenization: self.tokenization, lowercase: self.lowercase }
    }
}

impl Metric for Wer {
    fn name(&self) -> &str {
        "wer"
    }

    fn signature(&self, references: usize) -> String {
        self.reading().signature(references, "")
    }

    fn higher_is_better(&self) -> bool {
        false
    }

    fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a> {
        let references = References::new(self.reading(), references);
        scorer(move |hypothesis| closest(&references, hypothesis).1.into())
    }

    fn score(&self, statistics: &Statistics) -> f64 {
        statistics.first_chunk().map_or(0.0, |&both| rate(both))
    }
}

fn rate([edits, length]: [f64; 2]) -> f64 {
    100.0 * edits / length.max(1.0)
}

/// The number and the statistics of the first reference with the lowest rate.
fn closest(references: &References, hypothesis: &str) -> (usize, [f64; 2]) {
    let ids = references.ids(hypothesis);
    let measure = |reference: &Vec<u32>| {
        [distances(reference.iter(), ids.iter())[ids.len()], reference.len()]
            .map(|count| count as f64)
    };
    let all = references.words.iter().map(measure).enumerate();
    all.min_by(|a, b| rate(a.1).total_cmp(&rate(b.1))).unwrap_or_default()
}

/// From all of `old` to each prefix of `new`.
fn distances<Word: PartialEq>(
    old: impl Iterator<Item = Word>,
    new: impl ExactSizeIterator<Item = Word> + Clone,
) -> Vec<usize> {
    let mut row = Vec::from_iter(0..=new.len());
    for word in old {
        let (mut diagonal, mut left) = (row[0], row[0] + 1);
        row[0] = left;
        for (cost, other) in row[1..].iter_mut().zip(new.clone()) {
            left = (diagonal + usize::from(word != other)).min(left.min(*cost) + 1);
            diagonal = std::mem::replace(cost, left);
        }
    }
    row
}

/// By halves (Hirschberg, 1975), so that memory grows only as the sentences do.
fn push_edits(old: &[&str], new: &[&str], script: &mut Vec<Edit>) {
    let insert = |word: &&str| Edit::Insert((*word).to_owned());
    match (old, new) {
        ([], _) => script.extend(new.iter().map(insert)),
        (_, []) => script.extend(old.iter().map(|&word| Edit::Delete(word.to_owned()))),
        (&[word], _) => {
            let at = new.iter().position(|&other| other == word).unwrap_or(0);
            let (old, own) = (word.to_owned(), new[at].to_owned());
            script.extend(new[..at].iter().map(insert));
            script.push(if old == own { Edit::Keep(old) } else { Edit::Substitute(old, own) });
            script.extend(new[at + 1..].iter().map(insert));
        }
        _ => {
            let (first, second) = old.split_at(old.len() / 2);
            let (ahead, back) = (
                distances(first.iter(), new.iter()),
                distances(second.iter().rev(), new.iter().rev()),
            );
            let cut =
                (0..=new.len()).min_by_key(|&cut| ahead[cut] + back[new.len() - cut]).unwrap_or(0);
            push_edits(first, &new[..cut], script);
            push_edits(second, &new[cut..], script);
        }
    }
}
