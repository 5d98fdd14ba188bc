//! The laws of decoders.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::{
    BrokenLaw, Laws, Outcome, REPEATABLE, are_distinct, require, require_close, require_equal,
};
use crate::testing::corpora::{borrowed, sentence};
use crate::{Decoder, Forced, Prefix, Request, Span, Text, Translation, Tunable};

const GIVEN: &str = "given";

impl Laws {
    /// It gives from one translation to as many as were asked for, best first, and distinct on
    /// request. Each one's score is the weights times its features, and its segments and links lie
    /// inside it. A forced span or a prefix is obeyed if the decoder says so.
    ///
    /// # Errors
    /// With the first law that is broken, and an input that breaks it.
    pub fn check_decoder(&self, decoder: &dyn Decoder, text: &Text) -> Result<(), BrokenLaw> {
        let inputs =
            (sentence(text), 1..6usize, any::<bool>(), any::<Index>().prop_map(|at| at.index(9)));
        self.run("Decoder", inputs, |(tokens, n_best, distinct, at)| {
            let tokens = borrowed(&tokens);
            let plain = Request::new(&tokens).n_best(n_best).distinct(distinct);
            require_equal(decode(decoder, &plain)?, decoder.decode(&plain), REPEATABLE)?;

            let forced = [Forced { source: Span::new(at, at + 1), target: vec![GIVEN.to_owned()] }];
            let forcing = plain.clone().forcing(&forced);
            for Translation { tokens: words, .. } in decode(decoder, &forcing)? {
                let is_due = decoder.obeys(&forcing) && at < tokens.len();
                let is_there = words.iter().any(|word| word == GIVEN);
                require(is_there || !is_due, "it obeys a forced span if it says so", &words)?;
            }
            let completing = plain.completing(Prefix { tokens: &[GIVEN], ends_mid_word: false });
            for Translation { tokens: words, .. } in decode(decoder, &completing)? {
                let begins_so = words.first().is_some_and(|word| word == GIVEN);
                require(
                    begins_so || !decoder.obeys(&completing),
                    "it obeys a prefix if it says so",
                    &words,
                )?;
            }
            Ok(())
        })
    }

    /// The laws of a decoder hold, and go on holding under other weights. Reweighting changes the
    /// weights and nothing else.
    ///
    /// # Errors
    /// With the first law that is broken, and an input that breaks it.
    pub fn check_tunable(&self, decoder: &dyn Tunable, text: &Text) -> Result<(), BrokenLaw> {
        self.check_decoder(decoder, text)?;
        let own = Vec::from_iter(decoder.weights().values());
        let inputs = (sentence(text), vec(-1.0..1.0f32, own.len()));
        self.run("Tunable", inputs, |(tokens, values)| {
            let (tokens, other) = (borrowed(&tokens), decoder.reweighted(&values));
            let (request, asked) =
                (Request::new(&tokens).n_best(3), decoder.weights().with_values(&values));
            require_equal(other.weights(), &asked, "it takes the weights that it is given")?;
            decode(&*other, &request)?;
            let law = "reweighting changes nothing but the weights";
            for (name, _) in asked.iter() {
                require_equal(
                    (name, other.is_tunable(name)),
                    (name, decoder.is_tunable(name)),
                    law,
                )?;
            }
            require_equal(other.reweighted(&own).decode(&request), decoder.decode(&request), law)
        })
    }
}

/// The translations, if they obey the laws.
fn decode(decoder: &dyn Decoder, request: &Request<'_>) -> Result<Vec<Translation>, TestCaseError> {
    let translations = decoder.decode(request);
    let law = "it gives at least one translation, and no more than were asked for";
    require((1..=request.n_best).contains(&translations.len()), law, translations.len())?;
    translations.iter().try_for_each(|one| require_sound(decoder, request, one))?;
    let scores = Vec::from_iter(translations.iter().map(|one| one.score));
    let mut sorted = scores.clone();
    sorted.sort_by(|a, b| b.total_cmp(a));
    require_close(&scores, &sorted, "the best translation comes first")?;
    let words = Vec::from_iter(translations.iter().map(|one| &one.tokens));
    require(!request.distinct || are_distinct(&words), "translations differ on request", &words)?;
    Ok(translations)
}

fn require_sound(
    decoder: &dyn Decoder,
    request: &Request<'_>,
    translation: &Translation,
) -> Outcome {
    let Translation { tokens, score, features, segments, links } = translation;
    let (weights, source_length) = (decoder.weights(), request.tokens.len());
    require_equal(features.len(), weights.values().count(), "each weight has a feature value")?;
    require(score.is_finite(), "every score is finite", translation)?;
    require_close(
        &[*score],
        &[weights.dot(features)],
        "the score is the weights times the features",
    )?;
    let are_inside = links.check(source_length, tokens.len()).is_ok()
        && (segments.iter())
            .all(|one| one.source.end() <= source_length && one.target.end() <= tokens.len());
    require(are_inside, "segments and links lie inside the sentences", translation)?;
    let in_order = segments.is_sorted_by_key(|segment| segment.target.start());
    require(in_order, "segments are in target order", segments)
}
