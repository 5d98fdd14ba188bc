//! The dictionaries against counting by brute force, and the decoder against worked examples.

mod decoding;
mod dictionaries;
mod joining;

use proptest::{collection::vec, prelude::*};
use tolmach_blocks::{BlockModel, BlockSettings, Dictionary, Pairing};
use tolmach_core::{Bitext, Monitor, WordId};

/// Mostly word for word, so that there is something to learn.
fn bitext() -> impl Strategy<Value = Bitext> {
    vec(("(a b |c |d |a |b c e ){1,4}", "(X |A )?"), 2..30).prop_map(|pairs| {
        Bitext::from_tokenized(
            pairs.iter().map(|(source, more)| (source, source.to_uppercase() + more)),
        )
    })
}

fn settings() -> impl Strategy<Value = BlockSettings> {
    (1..5usize, 0..3usize, 1..4u32, 0.0..0.5f32, 0.1..0.9f32).prop_map(
        |(length, pairing, least, positive, negative)| {
            let mut settings = BlockSettings::default();
            (settings.max_length, settings.min_count, settings.min_expected) = (length, least, 1.5);
            settings.pairing = [Pairing::All, Pairing::Symmetric, Pairing::Anchored][pairing];
            for thresholds in [&mut settings.source, &mut settings.target, &mut settings.bilingual]
            {
                (thresholds.positive, thresholds.negative) = (positive, negative);
            }
            settings
        },
    )
}

fn train(bitext: &Bitext, settings: &BlockSettings) -> BlockModel {
    BlockModel::train(bitext, &[], settings, &Monitor::default()).unwrap()
}

fn ids(dictionary: &Dictionary, words: &str) -> Vec<WordId> {
    words.split_whitespace().map(|word| dictionary.vocabulary().id_or_unknown(word)).collect()
}
