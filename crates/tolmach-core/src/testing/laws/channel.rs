//! The laws of word-based models.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::Index;

use super::{BrokenLaw, Laws, MOST_MASS, Outcome, are_distinct, require, require_close};
use crate::{Cept, ChannelModel, LexicalModel, TargetPlace, Vocabulary, WordId};

impl Laws {
    /// Each t(f | e) is above 0 and at most 1, for unknown words too, and sums over f to at most 1.
    /// Candidates are distinct known words, and asking for more only adds to the end of the list.
    ///
    /// # Errors
    /// With the first law that is broken, and an input that breaks it.
    pub fn check_lexical_model(&self, model: &dyn LexicalModel) -> Result<(), BrokenLaw> {
        let (sources, targets) = (model.source_vocabulary(), model.target_vocabulary());
        let inputs = (word(sources), option::of(word(targets)), 0..6usize);
        self.run("LexicalModel", inputs, |(source, target, count)| {
            let probability = model.probability(source, target);
            let law = "a probability is above 0 and at most 1";
            require(probability > 0.0 && probability <= 1.0, law, probability)?;
            let all = (0..sources.len() as u32).map(|id| model.probability(WordId(id), target));
            let mass: f32 = all.sum();
            require(mass <= MOST_MASS, "t(f | e) sums over f to at most 1", mass)?;
            require_ranking(|count| model.candidates(source, count), count, targets)
        })
    }

    /// The laws of a lexical model hold. Every factor is finite, placement ignores the place unless
    /// the model is positional, the score is the sum of its factors, and infertile words are listed
    /// as candidates are.
    ///
    /// # Errors
    /// With the first law that is broken, and an input that breaks it.
    pub fn check_channel_model(&self, model: &dyn ChannelModel) -> Result<(), BrokenLaw> {
        self.check_lexical_model(model)?;
        let generated = (word(model.source_vocabulary()), option::weighted(0.8, any::<Index>()));
        let pair = (vec(generated, 0..14), vec(word(model.target_vocabulary()), 1..6)).prop_map(
            |(generated, target)| {
                let place = |(word, by): (WordId, Option<Index>)| {
                    (word, by.map(|by| by.index(target.len())))
                };
                let (source, generators): (Vec<_>, Vec<_>) =
                    generated.into_iter().map(place).unzip();
                (source, target, generators)
            },
        );
        self.run("ChannelModel", pair, |(source, target, generators)| {
            let factors = factors(model, &source, &target, &generators)?;
            let are_finite = factors.iter().all(|(_, score)| score.is_finite());
            require(are_finite, "every factor is finite", &factors)?;
            let sum: f32 = factors.iter().map(|(_, score)| score).sum();
            let score = model.score(&source, &target, &generators);
            require_close(&[score], &[sum], "the score is the sum of its factors")?;
            let infertile = |count: usize| model.infertile_words(count);
            require_ranking(infertile, source.len(), model.target_vocabulary())
        })
    }
}

/// Each factor of P(F, a | E), with its kind.
fn factors(
    model: &dyn ChannelModel,
    source: &[WordId],
    target: &[WordId],
    generators: &[Option<usize>],
) -> Result<Vec<(&'static str, f32)>, TestCaseError> {
    let generated_by = |generator: Option<usize>| {
        Vec::from_iter((0..source.len()).filter(|&at| generators[at] == generator))
    };
    let mut factors = vec![("null", model.null_score(source.len(), generated_by(None).len()))];
    for (&word, generator) in source.iter().zip(generators) {
        factors.push(("word", model.probability(word, generator.map(|at| target[at])).ln()));
    }
    let generated = Vec::from_iter((0..target.len()).map(Some).map(generated_by));
    let mut previous = None;
    for (position, (&word, generates)) in target.iter().zip(&generated).enumerate() {
        factors.push(("fertility", model.fertility_score(word, generates.len())));
        if generates.is_empty() {
            continue;
        }
        let cept = Cept { word, generates };
        let [here, anywhere] =
            [TargetPlace { position, length: target.len() }, TargetPlace::default()];
        let score = model.placement_score(source, cept, previous, here);
        if !model.is_positional() && score.is_finite() {
            let law = "placement ignores the place unless the model is positional";
            require_close(
                &[score],
                &[model.placement_score(source, cept, previous, anywhere)],
                law,
            )?;
        }
        factors.push(("placement", score));
        previous = Some(cept);
    }
    Ok(factors)
}

fn word(vocabulary: &Vocabulary) -> impl Strategy<Value = WordId> {
    let known = (0..vocabulary.len().max(1) as u32).prop_map(WordId);
    prop_oneof![5 => known, 1 => Just(WordId::UNKNOWN)]
}

fn require_ranking(
    list: impl Fn(usize) -> Vec<WordId>,
    count: usize,
    known: &Vocabulary,
) -> Outcome {
    let (words, more) = (list(count), list(count + 1));
    require(words.len() <= count, "a list has no more words than were asked for", &words)?;
    let are_known = words.iter().all(|&word| known.word(word).is_some());
    require(are_known && are_distinct(&words), "listed words are known and distinct", &words)?;
    require(more.starts_with(&words), "a longer list begins with the shorter", (&words, &more))
}
