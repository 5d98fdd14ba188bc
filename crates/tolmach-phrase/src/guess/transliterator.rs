//! Spelling an unknown word in the target's script.

use std::sync::OnceLock;

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};
use tolmach_core::{Alignment, Bitext, Cancelled, Monitor, Vocabulary, WordId};

use super::mining::{Unit, mine};

/// Fewer transliterations than this are likely to be chance.
const FEWEST_EXAMPLES: usize = 30;

/// The most spellings to keep, and the least share of the best one's probability that each must have.
const BEAM: usize = 8;
const LEAST_SHARE: f64 = 0.003;

const LONGEST_WORD: usize = 30;

/// A source letter, and then what else a piece may depend on, the most telling first.
type Context = [char; 5];

/// Stands for what lies outside a word, and for what a shorter context leaves out.
const OUTSIDE: char = ' ';
const IGNORED: char = '\0';

/// Transliterates words letter by letter. It learns from the names and loanwords of a corpus whose two
/// languages have different scripts.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Transliterator {
    examples: Vec<Vec<Unit>>,
    /// They are made when the first word comes.
    #[serde(skip)]
    counts: OnceLock<Counts>,
}

/// How often each piece of target letters follows each context.
#[derive(Clone, Debug, Default)]
struct Counts {
    pieces: Vocabulary,
    by_context: HashMap<Context, Vec<(WordId, f32)>>,
}

/// The contexts of the letter at `index`, shortest first, after the target letters `written`.
fn contexts(
    letters: &[char],
    index: usize,
    written: &str,
) -> impl Iterator<Item = Context> + use<> {
    let letter =
        |offset: isize| letters.get(index.wrapping_add_signed(offset)).copied().unwrap_or(OUTSIDE);
    let whole = [
        letter(0),
        letter(1),
        written.chars().next_back().unwrap_or(OUTSIDE),
        letter(-1),
        letter(2),
    ];
    (0..whole.len())
        .map(move |last| std::array::from_fn(|at| if at <= last { whole[at] } else { IGNORED }))
}

impl Transliterator {
    /// Learns from the linked words that EM finds to be transliterations.
    ///
    /// # Errors
    /// [`Cancelled`] if the monitor cancels.
    pub fn learn(
        bitext: &Bitext,
        links: &[Alignment],
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        monitor.stage("Learning to transliterate", 0)?;
        let mut examples = mine(bitext, &links[..links.len().min(bitext.len())], monitor)?;
        if examples.len() < FEWEST_EXAMPLES {
            examples.clear();
        }
        Ok(Self { examples, counts: OnceLock::new() })
    }

    /// The likeliest spellings, best first, with their log probabilities. A first capital is kept.
    /// There are none for a word with other capitals, or with a letter that it has not learned.
    #[must_use]
    pub fn spellings(&self, word: &str) -> Vec<(String, f32)> {
        let letters = Vec::from_iter(word.to_lowercase().chars());
        if letters.len() > LONGEST_WORD || word.chars().skip(1).any(char::is_uppercase) {
            return Vec::new();
        }
        let counts = self.counts.get_or_init(|| Counts::new(&self.examples));
        let mut beam = vec![(String::new(), 1.0)];
        for index in 0..letters.len() {
            let mut steps = Vec::new();
            for (written, probability) in &beam {
                let pieces = counts.probabilities(contexts(&letters, index, written)).into_iter();
                steps.extend(
                    pieces.map(|(piece, own)| (written, piece, probability * f64::from(own))),
                );
            }
            let best = steps.iter().map(|step| step.2).fold(0.0, f64::max);
            steps.retain(|step| step.2 >= best * LEAST_SHARE);
            steps.sort_by(|a, b| b.2.total_cmp(&a.2));
            let mut longer: Vec<(String, f64)> = Vec::new();
            for &(written, piece, probability) in steps.iter().take(BEAM) {
                let spelling =
                    [written.as_str(), counts.pieces.word(piece).unwrap_or_default()].concat();
                if longer.iter().all(|(own, _)| *own != spelling) {
                    longer.push((spelling, probability));
                }
            }
            beam = longer;
        }
        let cased = |(spelling, probability): (String, f64)| {
            let first = spelling.chars().next()?;
            let spelling = match word.starts_with(char::is_uppercase) {
                true => first.to_uppercase().chain(spelling.chars().skip(1)).collect(),
                false => spelling,
            };
            Some((spelling, probability.ln() as f32))
        };
        beam.into_iter().filter_map(cased).collect()
    }
}

impl Counts {
    fn new(examples: &[Vec<Unit>]) -> Self {
        let mut counts = Self::default();
        for units in examples {
            let (letters, mut written) =
                (Vec::from_iter(units.iter().map(|unit| unit.0)), String::new());
            for (index, (_, piece)) in units.iter().enumerate() {
                let id = counts.pieces.insert(piece);
                for context in contexts(&letters, index, &written) {
                    add(counts.by_context.entry(context).or_default(), id, 1.0);
                }
                written.push_str(piece);
            }
        }
        counts
    }

    /// The probability of each piece, by Witten-Bell interpolation.
    fn probabilities(&self, contexts: impl Iterator<Item = Context>) -> Vec<(WordId, f32)> {
        let mut pieces: Vec<(WordId, f32)> = Vec::new();
        for seen in contexts.map_while(|context| self.by_context.get(&context)) {
            let held_back = if pieces.is_empty() { 0.0 } else { 2.0 * seen.len() as f32 };
            let total = seen.iter().map(|(_, count)| count).sum::<f32>() + held_back;
            pieces.iter_mut().for_each(|(_, probability)| *probability *= held_back / total);
            seen.iter().for_each(|&(piece, count)| add(&mut pieces, piece, count / total));
        }
        pieces
    }
}

fn add(values: &mut Vec<(WordId, f32)>, piece: WordId, value: f32) {
    match values.binary_search_by_key(&piece, |&(own, _)| own) {
        Ok(index) => values[index].1 += value,
        Err(index) => values.insert(index, (piece, value)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// "sh" is one letter and "x" two, and "c" depends on the letter after it.
    const SYLLABLES: [(&str, &str); 9] = [
        ("ba", "ба"),
        ("sho", "шо"),
        ("xi", "кси"),
        ("ce", "се"),
        ("cu", "ку"),
        ("re", "ре"),
        ("ton", "тон"),
        ("mi", "ми"),
        ("su", "су"),
    ];

    fn learn(pair: impl Fn(usize) -> (String, String)) -> Transliterator {
        let bitext = Bitext::from_tokenized((0..729).map(pair));
        Transliterator::learn(&bitext, &vec!["0-0".parse().unwrap(); 729], &Monitor::default())
            .unwrap()
    }

    fn name(number: usize) -> (String, String) {
        [number % 9, number / 9 % 9, number / 81 % 9].map(|at| SYLLABLES[at]).into_iter().unzip()
    }

    #[test]
    fn it_learns_from_the_names_among_other_words() {
        let unrelated = |n: usize| name(n * n * 31 + 400).1.chars().rev().collect();
        let learned = learn(|n| (name(n).0, if n % 2 == 0 { name(n).1 } else { unrelated(n) }));
        for (word, expected) in [("Shocetonxi", "Шосетонкси"), ("micusu", "микусу")]
        {
            assert_eq!(learned.spellings(word)[0].0, expected);
        }
        assert!(["BASHO", "baz", ""].iter().all(|word| learned.spellings(word).is_empty()));
    }

    #[test]
    fn it_learns_nothing_within_one_script() {
        assert!(learn(|n| (name(n).0, name(n).0 + "s")).spellings("basho").is_empty());
    }
}
