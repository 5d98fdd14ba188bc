//! Stack and greedy search on one thread, per source word. The cache of translation options is warm.

use criterion::Criterion;
use tolmach::core::Request;
use tolmach::{DecoderKind, Translator};

use crate::{Data, group};

pub(crate) fn bench(criterion: &mut Criterion, data: &Data) {
    let lines = data.test.source().iter().take(10);
    let sentences = Vec::from_iter(lines.map(|line| Vec::from_iter(line.split(' '))));
    let mut group = group(criterion, "search", sentences.iter().map(Vec::len).sum());
    for (name, kind, n_best) in [
        ("stack", DecoderKind::Stack, 1),
        ("stack, 100 best", DecoderKind::Stack, 100),
        ("greedy", DecoderKind::Greedy, 1),
    ] {
        group.bench_function(name, |bencher| {
            let mut translator = Translator::from_bytes(&data.translator().to_bytes()).unwrap();
            translator.set_decoder(kind).unwrap();
            let decode = |tokens: &Vec<&str>| {
                translator.decoder().decode(&Request::new(tokens).n_best(n_best))
            };
            let decode_all = || Vec::from_iter(sentences.iter().map(decode));
            decode_all();
            bencher.iter(decode_all);
        });
    }
}
