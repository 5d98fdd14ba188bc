//! Training a 5-gram model and scoring with it, per word.

use criterion::Criterion;
use tolmach::Monitor;
use tolmach::core::LanguageModel;
use tolmach::lm::{NgramModel, NgramSettings};

use crate::{Data, group};

pub(crate) fn bench(criterion: &mut Criterion, data: &Data) {
    let text = data.bitext.target();
    let train = || NgramModel::train(text, &NgramSettings::default(), &Monitor::default()).unwrap();
    group(criterion, "lm", text.words().len())
        .bench_function("train", |bencher| bencher.iter(train));

    // Unseen sentences, so that the model has to back off.
    let sentences =
        Vec::from_iter(data.test.target().iter().map(|line| Vec::from_iter(line.split(' '))));
    let (model, words) = (train(), sentences.iter().map(Vec::len).sum());
    group(criterion, "lm", words).bench_function("score", |bencher| {
        bencher
            .iter(|| Vec::from_iter(sentences.iter().map(|tokens| model.score_sentence(tokens))));
    });
}
