//! How well each model predicts the moves of pairs that it has not seen: section 5, with Figures 3
//! and 4.

use std::sync::Arc;

use tolmach::Monitor;
use tolmach::core::{Alignment, Bitext, Request};
use tolmach::reorder::{
    DiscriminativeDistortion, DistortionClass, DistortionCounts, LinkedText, PairwiseDistortion,
    moves, tag_text,
};
use tolmach::tag::WordClasses;

use crate::experiment::chart::Chart;
use crate::experiment::data::Data;
use crate::experiment::table::Table;
use crate::experiment::{Experiment, Result};
use crate::figures;

const HELD_OUT: usize = 500;

const MODELS: [&str; 5] =
    ["Linear, as a Laplace distribution", "Counts", "Inbound", "Outbound", "Pairwise, outbound"];

pub(crate) struct Moves {
    likelihoods: Table,
    /// By corpus, the percentage of moves in each class.
    shares: Vec<(String, Vec<f64>)>,
}

impl Default for Moves {
    fn default() -> Self {
        let title = "Section 5: mean log likelihood of a held-out move's class, ± two standard errors of its difference from Counts";
        Self { likelihoods: Table::new(title, "Model"), shares: Vec::new() }
    }
}

impl Moves {
    pub(crate) fn measure(
        &mut self,
        experiment: &Experiment,
        data: &Data,
        bitext: &Bitext,
        links: &[Alignment],
    ) -> Result<()> {
        let (spacing, monitor) = ((bitext.len() / HELD_OUT).max(10), &Monitor::default());
        let classes = Arc::new(WordClasses::induce(bitext.source(), &Default::default(), monitor)?);
        let tags = tag_text(bitext.source(), &*classes, monitor)?;
        let text =
            LinkedText::new(bitext, links)?.with_tags(&tags)?.select(|pair| pair % spacing > 0);
        let counts = DistortionCounts::train(&text).probabilities();
        let classifiers =
            DiscriminativeDistortion::train(&text, &Default::default(), &[], monitor)?
                .with_tagger(classes.clone());
        let pairwise =
            PairwiseDistortion::train(&text, &Default::default(), monitor)?.with_tagger(classes);
        let moves_of = |pair: usize| moves(&links[pair], bitext.pair(pair).0.len());
        let laplace =
            laplace((0..bitext.len()).filter(|pair| pair % spacing > 0).flat_map(moves_of));

        // By held-out pair: its moves, and each model's log likelihood of them.
        let mut pairs = Vec::new();
        for pair in (0..bitext.len()).step_by(spacing) {
            let tokens = bitext.source().tokens(pair);
            let request = Request::new(&tokens);
            let (at, by_position) = (classifiers.predict(&request), pairwise.predict(&request));
            let mut sums = [0.0; MODELS.len()];
            for (from, to) in moves_of(pair) {
                let class = DistortionClass::between(from, to);
                let alike = (-1..=tokens.len() as isize).filter(|&other| {
                    DistortionClass::between(from, other) == class && from.abs_diff(other) <= 32
                });
                let logs = [
                    laplace[class.index()].ln(),
                    counts[class.index()].ln(),
                    at[(to + 1) as usize].inbound[class.index()].into(),
                    at[(from + 1) as usize].outbound[class.index()].into(),
                    alike
                        .map(|other| f64::from(by_position.of(from, other)[1]).exp())
                        .sum::<f64>()
                        .ln(),
                ];
                sums.iter_mut().zip(logs).for_each(|(sum, log)| *sum += log);
            }
            pairs.push((moves_of(pair).count() as f64, sums));
        }
        let total: f64 = pairs.iter().map(|(moves, _)| moves).sum();
        let mean = |model: usize| pairs.iter().map(|(_, sums)| sums[model]).sum::<f64>() / total;
        for (model, name) in MODELS.into_iter().enumerate() {
            let gain = mean(model) - mean(1);
            let squares =
                pairs.iter().map(|(moves, sums)| (sums[model] - sums[1] - gain * moves).powi(2));
            let error = 2.0 * squares.sum::<f64>().sqrt() / total;
            let error = if model == 1 { String::new() } else { format!(" ± {error:.2}") };
            self.likelihoods.set(name, &data.name, format!("{:.2}{error}", mean(model)));
        }
        self.shares.push((data.name.clone(), counts.iter().map(|share| 100.0 * share).collect()));
        figures::cost_curves(experiment, data, bitext, &classifiers)
    }

    pub(crate) fn report(self, experiment: &Experiment) -> Result<()> {
        println!("{}", self.likelihoods);
        let chart = Chart {
            title: "Figure 3: percentage of moves in each class",
            axis: "Distance moved in the source",
            categories: DistortionClass::all().map(|class| class.to_string()).collect(),
            series: self.shares,
        };
        experiment.plot("distortion-classes", &chart.bars())
    }
}

/// The probability of each class under the Laplace distribution that fits these moves' distances.
fn laplace(moves: impl Iterator<Item = (isize, isize)>) -> [f64; DistortionClass::COUNT] {
    let distance = |(from, to): (isize, isize)| (to - from - isize::from(to > from)) as f64;
    let distances = Vec::from_iter(moves.map(distance));
    let count = distances.len().max(1) as f64;
    let centre = distances.iter().sum::<f64>() / count;
    let scale = distances.iter().map(|one| (one - centre).abs()).sum::<f64>() / count;
    let mut masses = [0.0; DistortionClass::COUNT];
    for to in (-200..=200).filter(|&to| to != 0) {
        let density = (-(distance((0, to)) - centre).abs() / scale.max(0.1)).exp();
        masses[DistortionClass::between(0, to).index()] += density;
    }
    masses.map(|mass| mass / masses.iter().sum::<f64>())
}
