//! A synthetic language pair: Zipfian words, recurring phrases, ambiguity and local reordering.

use std::cell::OnceCell;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Random};
use tolmach::core::{Alignment, Bitext, Link};
use tolmach::corpus::Tokenization;
use tolmach::{ParallelCorpus, Recipe, Trainer, Translator};

const VOCABULARY: usize = 3000;
const TRAINING_PAIRS: usize = 2000;
const TEST_PAIRS: usize = 50;

pub(crate) struct Data {
    pub(crate) bitext: Bitext,
    /// The true links of `bitext`.
    pub(crate) links: Vec<Alignment>,
    pub(crate) test: ParallelCorpus,
    training: ParallelCorpus,
    translator: OnceCell<Translator>,
}

impl Data {
    pub(crate) fn new() -> Self {
        let mut random = Random::seed_from_u64(1);
        let (pairs, links): (Vec<_>, _) = (0..TRAINING_PAIRS).map(|_| pair(&mut random)).unzip();
        let training = ParallelCorpus::from_pairs(pairs);
        let test = ParallelCorpus::from_pairs((0..TEST_PAIRS).map(|_| pair(&mut random).0));
        let bitext = Bitext::from_tokenized(training.pairs());
        Self { bitext, links, test, training, translator: OnceCell::new() }
    }

    /// A translator with Moses's 14 features, trained on first use.
    pub(crate) fn translator(&self) -> &Translator {
        self.translator.get_or_init(|| {
            let mut settings = Recipe::Moses.settings();
            (settings.tokenization, settings.held_out) = (Tokenization::Blanks, 0);
            let trainer = Trainer::new(settings).with_alignments(self.links.clone());
            trainer.train(&self.training).expect("the recipe trains")
        })
    }
}

fn pair(random: &mut Random) -> ((String, String), Alignment) {
    let mut words: Vec<usize> = Vec::new();
    for _ in 0..random.random_range(5..35) {
        // A log-uniform rank follows Zipf's law. Half the words follow from the one before.
        let zipfian = (VOCABULARY as f64).powf(random.random()) as usize;
        let successor = words.last().map(|word| (word * 7 + 3) % VOCABULARY);
        words.push(successor.filter(|_| random.random()).unwrap_or(zipfian));
    }
    let mut order = Vec::from_iter(0..words.len());
    for position in (1..words.len()).filter(|&position| words[position].is_multiple_of(5)) {
        order.swap(position - 1, position);
    }
    order.retain(|_| random.random_bool(0.95));
    let source = Vec::from_iter(words.iter().map(|&word| spell(word, 'a')));
    let translate =
        |&position: &usize| spell(3 * words[position] + random.random_range(0..4) % 3, '\u{430}');
    let target = Vec::from_iter(order.iter().map(translate));
    let links = order.iter().enumerate().map(|(target, &source)| Link::new(source, target));
    ((source.join(" "), target.join(" ")), links.collect())
}

/// `number` in base 26, in the alphabet that starts at `first`.
fn spell(number: usize, first: char) -> String {
    let quotients =
        std::iter::successors(Some(number), |rest| Some(rest / 26).filter(|&rest| rest > 0));
    quotients.filter_map(|rest| char::from_u32(first as u32 + (rest % 26) as u32)).collect()
}
