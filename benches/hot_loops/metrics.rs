//! Each metric's sufficient statistics on one thread, per sentence.

use criterion::Criterion;
use tolmach::core::Metric;
use tolmach::metrics::{Bleu, Chrf, Ter};

use crate::{Data, group};

/// The reference with every seventh word dropped and its first words moved, so that TER has shifts.
fn hypothesis(reference: &str) -> String {
    let kept = reference.split(' ').enumerate().filter(|(position, _)| position % 7 != 6);
    let mut words = Vec::from_iter(kept.map(|(_, word)| word));
    let half = words.len() / 2;
    words[..half].rotate_left(half / 3);
    words.join(" ")
}

pub(crate) fn bench(criterion: &mut Criterion, data: &Data) {
    let references = data.test.target();
    let hypotheses = Vec::from_iter(references.iter().map(hypothesis));
    let mut group = group(criterion, "statistics", references.len());
    let metrics: [&dyn Metric; 3] = [&Bleu::default(), &Chrf::default(), &Ter::default()];
    for metric in metrics {
        let scorers = Vec::from_iter(references.iter().map(|line| metric.scorer(&[line])));
        let pairs = || scorers.iter().zip(&hypotheses);
        group.bench_function(metric.name(), |bencher| {
            bencher.iter(|| Vec::from_iter(pairs().map(|(scorer, line)| scorer.statistics(line))));
        });
    }
}
