//! The decoders of the noisy channel.

use std::collections::BTreeSet;

use proptest::{collection::vec, prelude::*, strategy::ValueTree, test_runner::TestRunner};
use tolmach_core::*;
use tolmach_decode::*;

use crate::greedy::check_gains;
use crate::toy::{Bigrams, letters, limits};
use crate::toy_channel::{ToyChannel, channels};
use crate::{is_close, seeded};

/// Tries every target sentence and alignment for a source of up to three words.
struct Exhaustive<'a> {
    channel: &'a ToyChannel,
    weights: &'a [f32],
    source: Vec<WordId>,
}

impl Exhaustive<'_> {
    fn best(&self, target: &[WordId], generators: &[Option<usize>]) -> f32 {
        let channel = self.channel;
        let words =
            Vec::from_iter(target.iter().map(|&id| channel.target_vocabulary().word(id).unwrap()));
        let mut best = self.weights[0] * channel.score(&self.source, target, generators)
            + self.weights[1] * Bigrams.score_sentence(&words) as f32
            - self.weights[2] * words.len() as f32;
        let may_insert = target.is_empty() || generators.contains(&Some(target.len() - 1));
        for (word, subset) in (0..4)
            .map(WordId)
            .flat_map(|word| (0..1 << self.source.len()).map(move |set| (word, set)))
        {
            let taken = Vec::from_iter((0..self.source.len()).filter(|at| subset >> at & 1 == 1));
            let can_take = |&at: &usize| {
                generators[at].is_none() && channel.candidates(self.source[at], 9).contains(&word)
            };
            if taken.iter().all(can_take)
                && (subset != 0 || may_insert && channel.infertile_words(9).contains(&word))
            {
                let mut generators = generators.to_vec();
                taken.iter().for_each(|&at| generators[at] = Some(target.len()));
                best = best.max(self.best(&[target, &[word]].concat(), &generators));
            }
        }
        best
    }
}

/// The total from the translation's words and links alone.
fn rescored(channel: &ToyChannel, source: &str, translation: &Translation) -> f32 {
    let words = Vec::from_iter(translation.tokens.iter().map(String::as_str));
    let ids = |vocabulary: &Vocabulary, words: &[&str]| {
        Vec::from_iter(words.iter().map(|word| vocabulary.id_or_unknown(word)))
    };
    let mut generators = vec![None; source.len()];
    translation.links.iter().for_each(|link| generators[link.source()] = Some(link.target()));
    let (source, target) = (
        ids(channel.source_vocabulary(), &letters(source)),
        ids(channel.target_vocabulary(), &words),
    );
    channel.score(&source, &target, &generators) + Bigrams.score_sentence(&words) as f32
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn a_star_equals_exhaustive_search(
        channel in channels(),
        source in "[abc]{1,3}",
        weights in prop_oneof![Just(vec![1.0, 1.0, 0.0]), vec(-2.0..2.0f32, 3)],
    ) {
        let (mut settings, tokens) = (limits(3, 1), letters(&source));
        settings.exact_length = 3;
        let decoder =
            WordStackDecoder::new(channel.with_bigrams(), &settings).unwrap().reweighted(&weights);
        let found = decoder.decode(&Request::new(&tokens)).remove(0);
        let source =
            tokens.iter().map(|token| channel.source_vocabulary().id(token).unwrap()).collect();
        let best = Exhaustive { channel: &channel, weights: &weights, source }
            .best(&[], &vec![None; tokens.len()]);
        prop_assert!(is_close(found.score, best), "{found:?} against {best}");
    }

    #[test]
    fn a_star_equals_the_stacks_when_they_prune_nothing(channel in channels(), source in "[a-d]{0,6}") {
        let tokens = letters(&source);
        let decoder = |pop_limit| {
            WordStackDecoder::new(channel.with_bigrams(), &limits(2, pop_limit)).unwrap()
        };
        let exact = decoder(1).decode_exactly(&tokens).unwrap().score;
        let stacked = decoder(usize::MAX).decode(&Request::new(&tokens))[0].score;
        // The stacks do not try every length that a positional channel could be told.
        prop_assert!(is_close(exact, stacked) || channel.is_positional() && exact > stacked);
    }

    #[test]
    fn each_greedy_step_raises_the_score_by_what_a_full_rescoring_gives(
        channel in channels(),
        source in "[a-d]{0,9}",
        limit in 0..5usize,
    ) {
        let decoder = WordGreedyDecoder::new(channel.with_bigrams(), &limits(limit, 1)).unwrap();
        let mut steps = decoder.trace(&Request::new(&letters(&source)));
        check_gains(&steps);
        for GreedyStep { translation, .. } in &steps {
            prop_assert!(is_close(translation.score, rescored(&channel, &source, translation)));
        }
        prop_assert_eq!(
            decoder.decode(&Request::new(&letters(&source))),
            [steps.pop().unwrap().translation]
        );
    }

    #[test]
    fn the_lectures_search_starts_from_the_channel_and_misses_no_insertion(
        channel in channels(),
        source in "[abc]{1,7}",
    ) {
        let (mut settings, tokens) = (limits(2, 1), letters(&source));
        (settings.gloss_by_channel, settings.inserts_anywhere) = (true, true);
        let steps = WordGreedyDecoder::new(channel.with_bigrams(), &settings).unwrap().trace(&Request::new(&tokens));
        check_gains(&steps);
        let gloss = &steps[0].translation;
        for (at, token) in tokens.iter().enumerate() {
            let word = channel.source_vocabulary().id(token).unwrap();
            let link = gloss.links.iter().find(|link| link.source() == at);
            let chosen = link.and_then(|link| channel.target_vocabulary().id(&gloss.tokens[link.target()]));
            let others = channel.candidates(word, 100).into_iter().map(Some).chain([None]);
            prop_assert!(others.into_iter().all(|other| channel.probability(word, other) <= channel.probability(word, chosen)));
        }
        let last = &steps[steps.len() - 1].translation;
        for word in channel.infertile_words(settings.insertions) {
            for gap in (0..=last.tokens.len()).filter(|_| last.tokens.len() < 4 * tokens.len()) {
                let mut longer = last.clone();
                longer.tokens.insert(gap, channel.target_vocabulary().spelled(&[word]));
                longer.links = last.links.iter().map(|link| link.shifted(0, usize::from(link.target() >= gap))).collect();
                prop_assert!(rescored(&channel, &source, &longer) <= last.score + 1e-3);
            }
        }
    }

    #[test]
    fn n_best_lists_are_sorted_and_distinct_and_copy_unknown_words(channel in channels(), source in "[a-d]{0,6}") {
        let (model, settings, tokens) = (channel.with_bigrams(), limits(3, 20), letters(&source));
        let request = Request::new(&tokens).n_best(8).distinct(true);
        let stacked = WordStackDecoder::new(model.clone(), &settings).unwrap().decode(&request);
        for list in [stacked, WordGreedyDecoder::new(model, &settings).unwrap().decode(&request)] {
            prop_assert!(list.is_sorted_by(|a, b| a.score >= b.score));
            prop_assert_eq!(
                BTreeSet::from_iter(list.iter().map(|one| &one.tokens)).len(),
                list.len()
            );
            for one in &list {
                prop_assert!(is_close(one.score, rescored(&channel, &source, one)));
                prop_assert_eq!(
                    one.tokens.concat().matches('d').count(),
                    source.matches('d').count()
                );
            }
        }
    }
}

#[test]
fn all_six_operations_are_taken() {
    let (mut runner, mut taken) = (TestRunner::deterministic(), BTreeSet::new());
    for _ in 0..60 {
        let channel = channels().new_tree(&mut runner).unwrap().current();
        let decoder = WordGreedyDecoder::new(channel.with_bigrams(), &limits(3, 1)).unwrap();
        let steps = decoder.trace(&Request::new(&letters("abcacbba")));
        taken.extend(steps[1..].iter().map(|step| step.operation.to_string()));
    }
    let all = ["Change", "Change2", "ChangeAndInsert", "JoinWords", "RemoveInfertile", "SwapSeg"];
    assert_eq!(Vec::from_iter(taken), all);
}
