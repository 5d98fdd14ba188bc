//! Each alignment model's EM, and symmetrisation, per sentence pair.

use criterion::Criterion;
use tolmach::Monitor;
use tolmach::align::{Aligner, AlignerSettings, Direction, Model, Symmetrization};
use tolmach::core::Bitext;

use crate::{Data, group};

const MODELS: [Model; 7] =
    [Model::Ibm1, Model::Ibm2, Model::Diagonal, Model::Hmm, Model::Joint, Model::Ibm3, Model::Ibm4];

pub(crate) fn bench(criterion: &mut Criterion, data: &Data) {
    let bitext = data.bitext.select(&Vec::from_iter(0..500));
    expectation_maximization(criterion, &bitext);
    symmetrization(criterion, &bitext);
}

/// Only the model's own stage is run, so that the simpler ones before it are not timed.
fn expectation_maximization(criterion: &mut Criterion, bitext: &Bitext) {
    let mut group = group(criterion, "em", bitext.len());
    for model in MODELS {
        let mut settings = AlignerSettings::for_model(model);
        settings.schedule.retain(|stage| stage.model == model);
        group.bench_function(model.to_string(), |bencher| {
            bencher.iter(|| Aligner::train(bitext, &settings, &Monitor::default()).unwrap());
        });
    }
}

fn symmetrization(criterion: &mut Criterion, bitext: &Bitext) {
    let [forward, reverse] = [Direction::Forward, Direction::Reverse].map(|direction| {
        let (mut settings, monitor) =
            (AlignerSettings::for_model(Model::Diagonal), Monitor::default());
        settings.links.direction = direction;
        Aligner::train(bitext, &settings, &monitor).unwrap().align_all(bitext, &monitor).unwrap()
    });
    let mut group = group(criterion, "symmetrize", bitext.len());
    for (name, method) in [
        ("intersection", Symmetrization::Intersection),
        ("grow-diag-final-and", Symmetrization::GrowDiagFinalAnd),
    ] {
        let pairs = || forward.iter().zip(&reverse);
        group.bench_function(name, |bencher| {
            bencher.iter(|| Vec::from_iter(pairs().map(|(one, other)| method.apply(one, other))));
        });
    }
}
