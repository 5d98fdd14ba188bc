//! Tokenising and detokenising, per line; and inducing word classes, per word.

use std::hint::black_box;

use criterion::Criterion;
use tolmach::Monitor;
use tolmach::core::Tokenizer;
use tolmach::corpus::{Detokenizer, MosesTokenizer, UnicodeTokenizer};
use tolmach::tag::{ClassSettings, WordClasses};

use crate::{Data, group};

/// Prose with punctuation and accents, which the synthetic text lacks.
const SAMPLE: &str = include_str!("../../examples/quickstart/sample.tsv");

pub(crate) fn bench(criterion: &mut Criterion, data: &Data) {
    tokenizers(criterion);
    let (text, settings) = (data.bitext.target(), ClassSettings::default());
    group(criterion, "classes", text.words().len()).bench_function("induce", |bencher| {
        bencher.iter(|| WordClasses::induce(text, &settings, &Monitor::default()).unwrap());
    });
}

fn tokenizers(criterion: &mut Criterion) {
    let lines = Vec::from_iter(SAMPLE.lines().flat_map(|pair| pair.split('\t')));
    let mut group = group(criterion, "tokenize", lines.len());
    let tokenizers: [(&str, &dyn Tokenizer); 2] =
        [("unicode", &UnicodeTokenizer), ("moses", &MosesTokenizer::new("fr"))];
    for (name, tokenizer) in tokenizers {
        group.bench_function(name, |bencher| {
            bencher
                .iter(|| lines.iter().for_each(|line| drop(black_box(tokenizer.tokenize(line)))));
        });
    }
    let detokenizer = Detokenizer::learn(lines.iter().copied(), &UnicodeTokenizer);
    let tokens = |line: &&'static str| {
        Vec::from_iter(UnicodeTokenizer.tokenize(line).iter().map(|token| token.text))
    };
    let tokenized = Vec::from_iter(lines.iter().map(tokens));
    group.bench_function("detokenize", |bencher| {
        bencher.iter(|| Vec::from_iter(tokenized.iter().map(|line| detokenizer.detokenize(line))));
    });
}
