//! Each stage's hot loop, on seeded synthetic data. One binary keeps the build short.

mod alignment;
mod data;
mod language_model;
mod metrics;
mod phrases;
mod search;
mod text;
mod tuning;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, Throughput};

use data::Data;

/// A group whose benchmarks each process `elements` words or sentences.
fn group<'a>(
    criterion: &'a mut Criterion,
    name: &str,
    elements: usize,
) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(elements as u64));
    group
}

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    let data = Data::new();
    for stage in [
        text::bench,
        alignment::bench,
        language_model::bench,
        phrases::bench,
        search::bench,
        metrics::bench,
        tuning::bench,
    ] {
        stage(&mut criterion, &data);
    }
    criterion.final_summary();
}
