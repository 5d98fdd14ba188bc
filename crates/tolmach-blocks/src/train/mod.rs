//! From a bitext to the three dictionaries.

mod anchors;
mod cognates;
mod correlate;
mod grow;
mod lexicon;
mod matching;
mod pairing;
mod places;
mod rows;

use std::sync::Arc;

use tolmach_core::{Bitext, Monitor, Text, WordId};
use tolmach_io::{Array, Spill, Thousands};

use crate::model::{Dictionary, Partner, Side};
use crate::{BlockModel, BlockSettings, Error, Pairing};
use anchors::Anchors;
use cognates::Cognates;
use correlate::{Correlator, Row};
use lexicon::Lexicon;
use matching::{Marginals, Matcher};
use pairing::Pairer;
use places::Indexed;

impl BlockModel {
    /// Trains on all the threads of the current `rayon` pool, with the same result on any number.
    ///
    /// `cognates` are source and target words, spelled as in `bitext`. A block that has one is counted
    /// only with blocks that have a counterpart of it.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings are invalid; [`Error::TooLarge`] if the blocks outgrow
    /// 32-bit positions; [`Error::Cancelled`] if the monitor cancels.
    pub fn train(
        bitext: &Bitext,
        cognates: &[(&str, &str)],
        settings: &BlockSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        Self::train_within(&Spill::never(), bitext, cognates, settings, monitor)
    }

    /// The same model, with all that training keeps for each word of the text under a budget.
    ///
    /// # Errors
    /// As [`train`](Self::train); and [`Error::Io`] if spilling to disk fails.
    pub fn train_within(
        spill: &Spill,
        bitext: &Bitext,
        cognates: &[(&str, &str)],
        settings: &BlockSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        settings.check()?;
        let texts = [bitext.source(), bitext.target()];
        if texts
            .iter()
            .any(|text| text.words().len() * settings.max_length.pow(2) >= u32::MAX as usize)
        {
            return Err(Error::TooLarge);
        }
        monitor.stage("Growing blocks", 0)?;
        let lengths =
            texts.map(|text: &Text| Vec::from_iter(text.sentences().map(<[WordId]>::len)));
        let pairer = Pairer::new(settings, lengths.iter().flatten().copied().max().unwrap_or(0));
        let is_paired = |&pair: &usize| pairer.takes([lengths[0][pair], lengths[1][pair]]);
        let sentences = &Vec::from_iter((0..bitext.len()).filter(is_paired));
        let unpaired = bitext.len() - sentences.len();
        if unpaired > 0 {
            monitor.warn(&format!(
                "{} of {} sentence pairs are empty, too long or too unequal in length to pair their blocks",
                Thousands(unpaired),
                Thousands(bitext.len())
            ));
        }
        let index = |side: usize| -> Result<_, Error> {
            let thresholds = [settings.source, settings.target][side];
            let grown = grow::grow(texts[side], thresholds, settings, spill, monitor)?;
            Ok(Indexed::new(grown, sentences, spill)?)
        };
        let (source, target) = rayon::join(|| index(0), || index(1));
        let sides = [source?, target?];

        let is_anchored = settings.pairing == Pairing::Anchored;
        let lexicon =
            is_anchored.then(|| Lexicon::learn(&sides, sentences, monitor)).transpose()?;
        let find_anchors = |lexicon| Anchors::find(lexicon, texts, sentences, spill, monitor);
        let anchors = lexicon.as_ref().map(find_anchors).transpose()?;
        let mut known = Cognates::default();
        for (first, second) in cognates {
            let ids = texts[0].vocabulary().id(first).zip(texts[1].vocabulary().id(second));
            ids.into_iter().for_each(|words| known.insert(words.into()));
        }
        let matcher = &Matcher {
            texts,
            longest: settings.max_length,
            pairer: &pairer,
            cognates: &known,
            anchors: anchors.as_ref(),
        };

        let blocks = sides.iter().map(|side| side.grown.dictionary.blocks().len());
        monitor.stage("Pairing blocks", blocks.sum())?;
        let count = |side: usize| matcher.marginals(side, &sides[side].grown, sentences);
        let marginals = &rayon::join(|| count(0), || count(1)).into();
        let correlator = Correlator { sides: &sides, marginals, matcher, settings };
        let rows = [correlator.rows(0, monitor)?, correlator.rows(1, monitor)?];
        let dictionaries = sides.map(|side| side.grown.dictionary);
        let [forward, backward] = [0, 1]
            .map(|side| Some(scores_by_words(lexicon.as_ref()?, side, &dictionaries, &rows[side])));
        let [source, target] = dictionaries;
        Ok(Self {
            total: marginals[0].total as f32,
            source: side(source, &marginals[0], &rows[0], forward)?,
            target: side(target, &marginals[1], &rows[1], backward)?,
        })
    }
}

fn scores_by_words(
    lexicon: &Lexicon,
    side: usize,
    dictionaries: &[Dictionary; 2],
    rows: &[Row],
) -> Array<[f32; 2]> {
    let scores = |block: u32, partner: &Partner| {
        let mut blocks =
            [dictionaries[side].entry(block), dictionaries[1 - side].entry(partner.block)];
        blocks.rotate_left(side);
        let mut scores = lexicon.scores(blocks);
        scores.rotate_left(side);
        scores
    };
    let of_row = |(block, row): (u32, &Row)| {
        Vec::from_iter(row.iter().flatten().map(|one| scores(block, one)))
    };
    (0..).zip(rows).flat_map(of_row).collect()
}

fn side(
    dictionary: Dictionary,
    marginals: &Marginals,
    rows: &[Row],
    by_words: Option<Array<[f32; 2]>>,
) -> Result<Arc<Side>, Error> {
    let (mut partners, mut starts) = (Vec::new(), vec![0]);
    for list in rows.as_flattened() {
        partners.extend_from_slice(list);
        starts.push(u32::try_from(partners.len()).map_err(|_| Error::TooLarge)?);
    }
    Ok(Arc::new(Side {
        counts: marginals.counts.iter().map(|&count| count as f32).collect(),
        dictionary,
        partners: partners.into(),
        starts: starts.into(),
        by_words,
    }))
}
