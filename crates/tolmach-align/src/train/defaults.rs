//! The settings that depend on the size of the corpus.

use tolmach_core::{Bitext, LengthFilter, Monitor, WordCounts};
use tolmach_io::reduce::Shards;

use super::survey::{SamplePairs, Survey};
use crate::{Aligner, AlignerSettings, Error, Model, Refinement, Stage, Symmetrization};

/// A corpus is small if both sides together have fewer words than this.
const LARGE: usize = 400_000;

/// For a large corpus whose languages have a similar word order.
const LARGE_SCHEDULE: [Stage; 2] =
    [Stage { model: Model::Diagonal, iterations: 1 }, Stage { model: Model::Joint, iterations: 3 }];
const LARGE_SMOOTHING: f32 = 0.01;

/// The order is similar if links are on average nearer to the diagonal than this share of a sentence.
const NEAR_DIAGONAL: f32 = 0.15;
const ORDER_SAMPLE: usize = 1000;

pub(super) struct Fitted {
    /// With the schedule, the smoothing and the refinement that apply.
    pub(super) settings: AlignerSettings,
    pub(super) stem_length: usize,
    pub(super) threshold: f32,
    pub(super) ensemble: Vec<usize>,
    pub(super) attachment: f32,
}

impl Fitted {
    /// A larger corpus supports longer stems, and gives correct links higher posteriors, so the
    /// threshold can be higher. A schedule that `is_seeded` by jumps must start as it does.
    pub(super) fn new(
        settings: &AlignerSettings,
        corpus: &Shards<Bitext>,
        survey: &Survey,
        is_seeded: bool,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let words: usize = survey.words.iter().map(WordCounts::total).sum();
        let (is_small, mut settings, usual) =
            (words < LARGE, settings.clone(), AlignerSettings::default());
        if settings.schedule.last().is_some_and(|stage| stage.model != Model::Joint) {
            settings.refinement = Refinement::none();
        }
        if settings.cognate_count == 0.0 {
            settings.refinement.cognate_boost = 0.0;
        }
        let is_usual = settings.schedule == usual.schedule && settings.smoothing == usual.smoothing;
        if settings.refinement.fit_schedule
            && is_usual
            && !is_small
            && !is_seeded
            && has_similar_order(
                &sample(corpus, survey, settings.ignores_order, monitor)?,
                monitor,
            )?
        {
            (settings.schedule, settings.smoothing) = (LARGE_SCHEDULE.into(), LARGE_SMOOTHING);
        }
        let ensemble =
            if is_small && settings.stem_length.is_none() { vec![3, 5] } else { Vec::new() };
        Ok(Self {
            stem_length: settings.stem_length.unwrap_or(if is_small { 4 } else { 5 }),
            threshold: if is_small { 0.45 } else { 0.55 },
            ensemble: settings.refinement.ensemble.clone().unwrap_or(ensemble),
            attachment: settings.refinement.attachment.unwrap_or(if is_small { 0.7 } else { 0.0 }),
            settings,
        })
    }
}

fn sample(
    corpus: &Shards<Bitext>,
    survey: &Survey,
    ignores_order: bool,
    monitor: &Monitor,
) -> Result<Bitext, Error> {
    let step = (!ignores_order).then(|| survey.filtered.total().div_ceil(ORDER_SAMPLE).max(1));
    let choose =
        SamplePairs { most: ORDER_SAMPLE, max_length: LengthFilter::default().max_length, step };
    let mut sample = Bitext::default();
    corpus
        .clone()
        .reduce(&choose, monitor)?
        .items()
        .for_each(|[source, target]| sample.push(source, target));
    Ok(sample)
}

/// Judges by Model 1, since that model knows nothing of order.
fn has_similar_order(sample: &Bitext, monitor: &Monitor) -> Result<bool, Error> {
    let (mut settings, monitor) = (AlignerSettings::for_model(Model::Ibm1), &monitor.silenced());
    settings.links.symmetrization = Some(Symmetrization::Intersection);
    let links = Aligner::train(sample, &settings, monitor)?.align_all(sample, monitor)?;
    let (mut distance, mut count) = (0.0, 0.0);
    for (pair, links) in links.iter().enumerate() {
        let ((source, target), place) =
            (sample.pair(pair), |at: usize, length: usize| (at as f32 + 0.5) / length as f32);
        for link in links.iter() {
            distance +=
                (place(link.source(), source.len()) - place(link.target(), target.len())).abs();
            count += 1.0;
        }
    }
    Ok(distance < NEAR_DIAGONAL * count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reversed_order_is_not_similar() {
        let bitext = |turn: fn(&mut [String])| {
            let pair = |line: usize| {
                let mut words =
                    Vec::from_iter((1..9).map(|at| format!("{}", (line + 1) * at * at % 101)));
                let source = words.join(" ");
                turn(&mut words);
                (source, words.join(" "))
            };
            Bitext::from_tokenized((0..100).map(pair))
        };
        assert!(has_similar_order(&bitext(|words| words.swap(2, 3)), &Monitor::default()).unwrap());
        assert!(!has_similar_order(&bitext(<[_]>::reverse), &Monitor::default()).unwrap());
    }
}
