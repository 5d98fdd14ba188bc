//! METEOR (Lavie and Agarwal, 2007): an F-score over matched words, less a penalty for how scattered
//! the matches are.

use frostem::{Algorithm, Stemmer};
use hashbrown::HashMap;
use tolmach_core::{Metric, SentenceScorer, Statistics};

use crate::Error;
use crate::references::Reading;
use crate::scorer::{best_of, mean, scorer};
use crate::tokenize::{MetricTokenization, words};

/// Recall's weight in the harmonic mean; and the exponent and the maximum of the fragmentation
/// penalty.
const ALPHA: f64 = 0.9;
const BETA: i32 = 3;
const GAMMA: f64 = 0.5;

/// METEOR from 0 to 100, in the version of 2007 with its original parameters, as NLTK has it. It is
/// not Meteor 1.5.
///
/// Words are matched exactly, then by stem, then as synonyms. Each stage takes the hypothesis from
/// its end, and gives each word the last free one that fits. A sentence has its best score against
/// any reference, and a corpus the mean of its sentences'.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Meteor {
    /// How text is cut into words.
    pub tokenization: MetricTokenization,
    /// Whether to ignore case, as it does by default.
    pub lowercase: bool,
    stemmer: Option<Algorithm>,
    /// The sets that each word is in.
    synonyms: HashMap<String, Vec<usize>>,
}

impl Default for Meteor {
    /// With Porter's stemmer, which is for English, and no synonyms.
    fn default() -> Self {
        let (tokenization, stemmer) = (MetricTokenization::default(), Some(Algorithm::Porter));
        Self { tokenization, lowercase: true, stemmer, synonyms: HashMap::new() }
    }
}

impl Meteor {
    /// With the Snowball stemmer of a language, by its name or code; or `porter`, or `none`.
    ///
    /// # Errors
    /// [`Error::UnknownStemmer`] if no stemmer has that name. Without the Cargo feature `stemmers`,
    /// there is only Porter's.
    pub fn with_stemmer(self, name: &str) -> Result<Self, Error> {
        let unknown = |_| Error::UnknownStemmer {
            name: name.to_owned(),
            known: Vec::from_iter(Algorithm::all().iter().map(|known| known.name())).join(", "),
        };
        let stemmer =
            (name != "none").then(|| Algorithm::from_name(name).map_err(unknown)).transpose()?;
        Ok(Self { stemmer, ..self })
    }

    /// With these sets of words that mean the same, whatever their case.
    #[must_use]
    pub fn with_synonyms<Set>(self, sets: impl IntoIterator<Item = Set>) -> Self
    where
        Set: IntoIterator<Item: AsRef<str>>,
    {
        let mut synonyms = HashMap::<String, Vec<usize>>::new();
        for (number, set) in sets.into_iter().enumerate() {
            set.into_iter().for_each(|word| {
                synonyms.entry(word.as_ref().to_lowercase()).or_default().push(number)
            });
        }
        Self { synonyms, ..self }
    }

    fn reading(&self) -> Reading {
        Reading { tokenization: self.tokenization, lowercase: self.lowercase }
    }

    fn analyse(&self, text: &str) -> Vec<Word> {
        let analyse = |word: &str| {
            let stem = self
                .stemmer
                .map(|algorithm| Key::Text(Stemmer::new(algorithm).stem(word).into_owned()));
            let sets = self
                .synonyms
                .get(&word.to_lowercase())
                .into_iter()
                .flatten()
                .copied()
                .map(Key::Set);
            [vec![Key::Text(word.to_owned())], Vec::from_iter(stem), sets.collect()]
        };
        words(&self.reading().spaced(text)).map(analyse).collect()
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Text(String),
    Set(usize),
}

/// A word's keys at each stage. Two words match if they share a key.
type Word = [Vec<Key>; 3];

fn share(hypothesis: &[Word], reference: &[Word]) -> f64 {
    let (mut partners, mut is_taken) = (vec![None; hypothesis.len()], vec![false; reference.len()]);
    for stage in 0..3 {
        let mut places = HashMap::<Key, Vec<usize>>::new();
        for (place, word) in reference.iter().enumerate() {
            word[stage].iter().for_each(|key| places.entry(key.clone()).or_default().push(place));
        }
        for (partner, word) in
            partners.iter_mut().zip(hypothesis).rev().filter(|(partner, _)| partner.is_none())
        {
            let last_free = |key: &Key| {
                let places = places.get_mut(key)?;
                while places.pop_if(|place| is_taken[*place]).is_some() {}
                places.last().copied()
            };
            *partner = word[stage].iter().filter_map(last_free).max();
            partner.inspect(|&place| is_taken[place] = true);
        }
    }
    let matched = partners.iter().flatten().count() as f64;
    if matched == 0.0 {
        return 0.0;
    }
    let joined = partners
        .windows(2)
        .filter(|two| two[0].is_some_and(|first| two[1] == Some(first + 1)))
        .count();
    let mean = matched / (ALPHA * reference.len() as f64 + (1.0 - ALPHA) * hypothesis.len() as f64);
    mean * (1.0 - GAMMA * ((matched - joined as f64) / matched).powi(BETA))
}

impl Metric for Meteor {
    fn name(&self) -> &str {
        "meteor"
    }

    fn signature(&self, references: usize) -> String {
        let stemmer = self.stemmer.map_or("none", Algorithm::name);
        self.reading().signature(
            references,
            &format!("|follows:2007|stem:{stemmer}|synonyms:{}", self.synonyms.len()),
        )
    }

    fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a> {
        let references = Vec::from_iter(references.iter().map(|text| self.analyse(text)));
        scorer(move |hypothesis| {
            let hypothesis = self.analyse(hypothesis);
            best_of(references.iter().map(|reference| share(&hypothesis, reference)))
        })
    }

    fn score(&self, statistics: &Statistics) -> f64 {
        mean(statistics)
    }
}
