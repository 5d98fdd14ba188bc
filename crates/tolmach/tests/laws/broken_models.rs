//! Word-based models, language models, tables and their statistics with one fault each.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use tolmach::core::testing::Laws;
use tolmach::core::*;

use crate::{assert_caught, english, french};

struct Faulty(&'static str);

impl Faulty {
    fn choose<Value>(&self, fault: &str, wrong: Value, right: Value) -> Value {
        if self.0 == fault { wrong } else { right }
    }
}

impl LexicalModel for Faulty {
    fn source_vocabulary(&self) -> &Vocabulary {
        french().vocabulary()
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        english().vocabulary()
    }

    fn probability(&self, source: WordId, _: Option<WordId>) -> f32 {
        if source == WordId::UNKNOWN {
            self.choose("above 0", 0.0, 0.001)
        } else {
            self.choose("sums", 0.5, 0.01)
        }
    }

    fn candidates(&self, _: WordId, count: usize) -> Vec<WordId> {
        let ids = 0..self.choose("no more words", 3, count.min(3) as u32);
        ids.map(|id| WordId(self.choose("distinct", 0, id))).collect()
    }
}

impl ChannelModel for Faulty {
    fn infertile_words(&self, count: usize) -> Vec<WordId> {
        let mut words = self.candidates(WordId::UNKNOWN, count);
        words.sort_by_key(|word| self.choose("longer list", u32::MAX - word.0, word.0));
        words
    }

    fn fertility_score(&self, _: WordId, fertility: usize) -> f32 {
        if fertility > 2 { self.choose("finite", f32::NEG_INFINITY, -9.0) } else { -1.0 }
    }

    fn placement_score(
        &self,
        _: &[WordId],
        _: Cept<'_>,
        _: Option<Cept<'_>>,
        place: TargetPlace,
    ) -> f32 {
        -(place.position as f32)
    }

    fn is_positional(&self) -> bool {
        self.0 != "positional"
    }

    fn null_score(&self, _: usize, spurious: usize) -> f32 {
        -(spurious as f32)
    }
}

#[test]
fn word_based_models() {
    let faults = ["above 0", "sums", "no more words", "distinct"];
    assert_caught(&faults, |fault| Laws::default().check_lexical_model(&Faulty(fault)));
    let faults = ["sums", "longer list", "finite", "positional"];
    assert_caught(&faults, |fault| Laws::default().check_channel_model(&Faulty(fault)));
}

/// A state that compares and hashes by `seen` alone.
#[derive(Clone, Copy, Default, Eq)]
pub(crate) struct Leaky {
    pub(crate) seen: usize,
    pub(crate) hidden: usize,
}

impl PartialEq for Leaky {
    fn eq(&self, other: &Self) -> bool {
        self.seen == other.seen
    }
}

impl Hash for Leaky {
    fn hash<Sink: Hasher>(&self, sink: &mut Sink) {
        self.seen.hash(sink);
    }
}

impl LanguageModel for Faulty {
    type State = Leaky;

    fn word_id(&self, word: &str) -> WordId {
        english().vocabulary().id_or_unknown(word)
    }

    fn sentence_start(&self) -> Leaky {
        Leaky::default()
    }

    fn no_context(&self) -> Leaky {
        Leaky::default()
    }

    fn score(&self, state: Leaky, word: WordId) -> (f32, Leaky) {
        let score = match word {
            WordId::UNKNOWN => self.choose("finite", f32::NEG_INFINITY, -9.0),
            _ => self.choose("at most 1", -1.0, -5.0) - state.hidden as f32,
        };
        (score, Leaky { seen: 0, hidden: self.choose("equal states", 1, 0) })
    }

    fn score_end(&self, _: Leaky) -> f32 {
        -2.0
    }

    fn score_sentence(&self, tokens: &[&str]) -> f64 {
        let (mut state, mut total) = (Leaky::default(), self.choose("sum of its steps", 0.0, -2.0));
        for token in tokens {
            let (score, next) = LanguageModel::score(self, state, self.word_id(token));
            (state, total) = (next, total + f64::from(score));
        }
        total
    }
}

#[test]
fn language_models() {
    let faults = ["finite", "at most 1", "equal states", "sum of its steps"];
    assert_caught(&faults, |fault| Laws::default().check_language_model(&Faulty(fault), english()));
}

impl PhraseTable for Faulty {
    fn source_vocabulary(&self) -> &Vocabulary {
        french().vocabulary()
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        english().vocabulary()
    }

    fn max_source_length(&self) -> usize {
        self.choose("longest", 1, 2)
    }

    fn columns(&self, _: &str) -> Option<Range<usize>> {
        Some(0..1)
    }

    fn translations(&self, source: &[WordId]) -> Vec<PhrasePair> {
        let (word, score) = (self.choose("spelled", 999, 0), self.choose("finite", f32::NAN, -1.0));
        Vec::from_iter((source.len() <= 2).then(|| PhrasePair::new(&[WordId(word)], [score], [])))
    }

    fn guesses(&self, _: &str) -> Vec<PhrasePair> {
        vec![PhrasePair::new(&[WordId(0)], [], [Link::new(self.choose("inside", 1, 0), 0)])]
    }
}

#[test]
fn tables() {
    let faults = ["longest", "spelled", "finite", "inside"];
    assert_caught(&faults, |fault| Laws::default().check_phrase_table(&Faulty(fault), french()));
}

impl PhraseStatistic for Faulty {
    fn name(&self) -> &str {
        self.choose("one word", "long phrases", "long-phrases")
    }

    fn events(&self) -> usize {
        self.choose("16 events", 17, 2)
    }

    fn classifier<'a>(
        &'a self,
        _: &'a Alignment,
        _: usize,
        _: usize,
    ) -> Box<dyn OccurrenceClassifier + 'a> {
        Box::new(Self(self.0))
    }

    fn estimate(&self, counts: &[u32], probabilities: &mut [f32]) {
        let total = counts.iter().sum::<u32>().max(self.choose("fills", 0, 1)) as f32;
        probabilities
            .iter_mut()
            .zip(counts)
            .for_each(|(share, &count)| *share = count as f32 / total);
    }
}

impl OccurrenceClassifier for Faulty {
    fn classify(&self, source: Span, _: Span) -> u32 {
        1 << (source.len() - 1).min(self.choose("declares", 2, 1))
    }
}

#[test]
fn statistics() {
    let faults = ["one word", "16 events", "fills", "declares"];
    assert_caught(&faults, |fault| Laws::default().check_phrase_statistic(&Faulty(fault)));
}
