//! Kneser-Ney counts, to which a sentence can be added and from which it can be taken again.

use hashbrown::HashMap;
use tolmach_core::WordId;

/// The n-gram with no words, and the one with only the start of a sentence.
pub(super) const ROOT: u32 = 0;
pub(super) const START: u32 = 1;

const HIGHEST_ORDER: usize = 8;

/// As a share of the other discount. It is low because corrected text repeats itself.
const SINGLETON_DISCOUNT: f32 = 0.7;

/// A few sentences come from a few documents, and repeat themselves most. So the discounts start at
/// this share, and are halfway to the whole at this many n-grams.
const FIRST_SHARE: f32 = 0.55;
const MANY_NGRAMS: f32 = 300_000.0;

#[derive(Clone, Copy, Default)]
struct Ngram {
    /// Its occurrences if it is of the highest order or starts a sentence, and otherwise the number of
    /// distinct words before it.
    count: u32,
    /// The n-gram without its first word.
    suffix: u32,
    /// Of the n-grams that are one word longer at the end: the sum of their counts, their number, and
    /// how many have the count 1.
    total: u32,
    followers: u32,
    singletons: u32,
    length: u8,
}

pub(super) struct Counts {
    order: usize,
    ngrams: Vec<Ngram>,
    /// By an n-gram's context and last word.
    numbers: HashMap<(u32, WordId), u32>,
    unused: Vec<u32>,
    /// By length, how many n-grams have the counts 1 and 2.
    rare: [[u32; 2]; HIGHEST_ORDER + 1],
    /// By the length of the context, the discounts of a count of 1 and of a higher one.
    discounts: [[f32; 2]; HIGHEST_ORDER],
}

/// What the counts say of a word in a context.
pub(super) struct Estimate {
    /// P(word) is this, plus `leftover` times what another model gives it.
    pub(super) probability: f32,
    pub(super) leftover: f32,
    pub(super) next_context: u32,
}

impl Counts {
    pub(super) fn new(order: usize) -> Self {
        Self {
            order: order.clamp(2, HIGHEST_ORDER),
            ngrams: vec![Ngram::default(), Ngram { length: 1, ..Ngram::default() }],
            numbers: HashMap::new(),
            unused: Vec::new(),
            rare: Default::default(),
            discounts: Default::default(),
        }
    }

    /// The last of `words` is the end of the sentence.
    pub(super) fn add(&mut self, words: &[WordId]) {
        for position in self.ngrams_of(words) {
            // A shorter n-gram is counted only for each new word before it.
            for &(context, _, ngram) in position.iter().rev() {
                if self.recount(context, ngram, 1) > 1 {
                    break;
                }
            }
        }
        self.estimate_discounts();
    }

    /// `words` must have been added.
    pub(super) fn remove(&mut self, words: &[WordId]) {
        let mut emptied = Vec::new();
        for position in self.ngrams_of(words) {
            for &(context, word, ngram) in position.iter().rev() {
                if self.recount(context, ngram, -1) > 0 {
                    break;
                }
                self.numbers.remove(&(context, word));
                emptied.push(ngram);
            }
        }
        // A search that is under way may still have one as its state, so it must stay usable.
        emptied.iter().for_each(|&ngram| self.ngrams[ngram as usize] = Ngram::default());
        self.unused.extend(emptied);
        self.estimate_discounts();
    }

    /// For each word, the context, the word and the number of each n-gram that it ends, from the
    /// shortest. Any that are new get numbers.
    fn ngrams_of(&mut self, words: &[WordId]) -> Vec<Vec<(u32, WordId, u32)>> {
        let mut contexts = vec![ROOT, START];
        let ngrams_at = |&word: &WordId| {
            let mut suffix = ROOT;
            let extended = |(length, &context): (u8, &u32)| {
                let new = Ngram { suffix, length, ..Ngram::default() };
                suffix = *self.numbers.entry((context, word)).or_insert_with(|| {
                    let number = self.unused.pop().unwrap_or(self.ngrams.len() as u32);
                    self.ngrams.resize(self.ngrams.len().max(number as usize + 1), new);
                    self.ngrams[number as usize] = new;
                    number
                });
                (context, word, suffix)
            };
            let ngrams = Vec::from_iter((1..).zip(&contexts).map(extended));
            contexts.truncate(1);
            contexts.extend(ngrams.iter().take(self.order - 1).map(|&(_, _, ngram)| ngram));
            ngrams
        };
        words.iter().map(ngrams_at).collect()
    }

    /// Gives the new count.
    fn recount(&mut self, context: u32, ngram: u32, change: i32) -> u32 {
        let Ngram { count: old, length, .. } = self.ngrams[ngram as usize];
        let new = old.wrapping_add_signed(change);
        self.ngrams[ngram as usize].count = new;
        let tally = |sum: &mut u32, has: fn(u32) -> bool| {
            *sum = *sum + u32::from(has(new)) - u32::from(has(old));
        };
        let (context, [once, twice]) =
            (&mut self.ngrams[context as usize], &mut self.rare[usize::from(length)]);
        context.total = context.total.wrapping_add_signed(change);
        tally(&mut context.followers, |count| count > 0);
        tally(&mut context.singletons, |count| count == 1);
        tally(once, |count| count == 1);
        tally(twice, |count| count == 2);
        new
    }

    /// From Ney's estimate, which is drawn towards 0.75 while there are few n-grams.
    fn estimate_discounts(&mut self) {
        let ngrams = self.numbers.len() as f32;
        let share = (ngrams + FIRST_SHARE * MANY_NGRAMS) / (ngrams + MANY_NGRAMS);
        for (discounts, [once, twice]) in self.discounts.iter_mut().zip(&self.rare[1..]) {
            let usual = share * (*once as f32 + 30.0) / (*once as f32 + 2.0 * *twice as f32 + 40.0);
            *discounts = [SINGLETON_DISCOUNT * usual, usual];
        }
    }

    #[inline]
    pub(super) fn length(&self, context: u32) -> usize {
        self.ngrams[context as usize].length.into()
    }

    #[inline]
    pub(super) fn estimate(&self, mut context: u32, word: WordId) -> Estimate {
        let mut estimate = Estimate { probability: 0.0, leftover: 1.0, next_context: ROOT };
        let mut found: Option<&Ngram> = None;
        loop {
            let history = &self.ngrams[context as usize];
            if history.total > 0 {
                found = match found {
                    Some(longer) => Some(&self.ngrams[longer.suffix as usize]),
                    None => self.numbers.get(&(context, word)).map(|&number| {
                        let ngram = &self.ngrams[number as usize];
                        estimate.next_context = if ngram.total > 0 { number } else { ngram.suffix };
                        ngram
                    }),
                };
                let [single, other] = self.discounts[usize::from(history.length)];
                let scale = estimate.leftover / history.total as f32;
                if let Some(&Ngram { count, .. }) = found {
                    let discount = if count == 1 { single } else { other };
                    estimate.probability += scale * (count as f32 - discount);
                }
                let others = history.followers - history.singletons;
                estimate.leftover =
                    scale * (single * history.singletons as f32 + other * others as f32);
            }
            if context == ROOT {
                return estimate;
            }
            context = history.suffix;
        }
    }
}
