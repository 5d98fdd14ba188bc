//! From a bitext to the three dictionaries.

mod cognates;
mod correlate;
mod grow;
mod pairing;

use std::sync::Arc;

use tolmach_core::{Bitext, Monitor, Text, WordId};
use tolmach_io::{Spill, Thousands};

use crate::model::Side;
use crate::{BlockModel, BlockSettings, Error};
use cognates::Cognates;
use correlate::{Correlator, Counted, Row};
use pairing::Pairer;

impl BlockModel {
    /// Trains on all the threads of the current `rayon` pool, with the same result on any number.
    ///
    /// `cognates` are source and target words, spelled as in `bitext`. A block that has one is paired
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
        let unpaired =
            lengths[0].iter().zip(&lengths[1]).filter(|&(&a, &b)| !pairer.takes([a, b])).count();
        if unpaired > 0 {
            monitor.warn(&format!(
                "{} of {} sentence pairs are empty, too long or too unequal in length to pair their blocks",
                Thousands(unpaired),
                Thousands(bitext.len())
            ));
        }
        let count = |side: usize| -> Result<_, Error> {
            let thresholds = [settings.source, settings.target][side];
            let grown = grow::grow(texts[side], thresholds, settings, spill, monitor)?;
            Ok(Counted::new(grown, &lengths[1 - side], &pairer, settings.max_length, spill)?)
        };
        let (source, target) = rayon::join(|| count(0), || count(1));
        let (source, target) = (source?, target?);

        let mut known = Cognates::default();
        for (first, second) in cognates {
            let ids = texts[0].vocabulary().id(first).zip(texts[1].vocabulary().id(second));
            ids.into_iter().for_each(|words| known.insert(words.into()));
        }
        monitor.stage("Pairing blocks", source.counts.len() + target.counts.len())?;
        let rows = |sides, cognates| {
            Correlator { sides, pairer: &pairer, settings, cognates }.rows(monitor)
        };
        let (forward, backward) =
            (rows([&source, &target], known.clone())?, rows([&target, &source], known.reversed())?);
        Ok(Self {
            total: source.total as f32,
            source: side(source, &forward)?,
            target: side(target, &backward)?,
        })
    }
}

fn side(counted: Counted<'_>, rows: &[Row]) -> Result<Arc<Side>, Error> {
    let (mut partners, mut starts) = (Vec::new(), vec![0]);
    for list in rows.as_flattened() {
        partners.extend_from_slice(list);
        starts.push(u32::try_from(partners.len()).map_err(|_| Error::TooLarge)?);
    }
    Ok(Arc::new(Side {
        counts: counted.counts.iter().map(|&count| count as f32).collect(),
        dictionary: counted.grown.dictionary,
        partners: partners.into(),
        starts: starts.into(),
    }))
}
