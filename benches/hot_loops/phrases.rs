//! Phrase extraction, per sentence pair; and table lookup, per source span.

use criterion::Criterion;
use tolmach::Monitor;
use tolmach::core::PhraseTable;
use tolmach::phrase::{ExtractionSettings, Table};
use tolmach::reorder::OrientationCounts;

use crate::{Data, group};

pub(crate) fn bench(criterion: &mut Criterion, data: &Data) {
    let (settings, monitor) = (ExtractionSettings::default(), Monitor::default());
    let extract = || {
        Table::extract(&data.bitext, &data.links, &[&OrientationCounts], &settings, &monitor)
            .unwrap()
    };
    group(criterion, "phrases", data.bitext.len())
        .bench_function("extract", |bencher| bencher.iter(extract));

    let table = extract();
    let ids = |line: &str| {
        Vec::from_iter(line.split(' ').map(|word| table.source_vocabulary().id_or_unknown(word)))
    };
    let sentences = Vec::from_iter(data.test.source().iter().map(ids));
    let spans = Vec::from_iter(
        (1..=settings.max_length)
            .flat_map(|length| sentences.iter().flat_map(move |words| words.windows(length))),
    );
    group(criterion, "phrases", spans.len()).bench_function("look up", |bencher| {
        bencher.iter(|| spans.iter().map(|span| table.translations(span).len()).sum::<usize>());
    });
}
