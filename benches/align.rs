//! The aligner's kernels, on the Hansards in `TOLMACH_DATA`.

use std::path::PathBuf;

use criterion::{Criterion, Throughput};
use tolmach::align::{Aligner, AlignerSettings, Model};
use tolmach::core::{Bitext, BlankTokenizer, WordAligner};
use tolmach::{Monitor, ParallelCorpus};

fn train(bitext: &Bitext, model: Model) -> Aligner {
    Aligner::train(bitext, &AlignerSettings::for_model(model), &Monitor::default())
        .expect("the defaults train")
}

/// What a tool builder waits for: opening the default model, and aligning one pair from strings.
fn queries(criterion: &mut Criterion, bitext: &Bitext) {
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    train(bitext, Model::Joint).save(file.path()).expect("the model saves");
    let open = || Aligner::open(file.path()).expect("the model opens");
    criterion.bench_function("open", |bencher| bencher.iter(open));

    let aligner = open();
    for length in [10, 25, 50] {
        let has_length =
            |&pair: &usize| [bitext.pair(pair).0.len(), bitext.pair(pair).1.len()] == [length; 2];
        // Many pairs in turn, so that the lexicon's rows are not all in the cache.
        let pairs: Vec<_> = (0..bitext.len())
            .filter(has_length)
            .map(|pair| (bitext.source().tokens(pair), bitext.target().tokens(pair)))
            .collect();
        let mut pairs = pairs.iter().cycle();
        criterion.bench_function(&format!("align/{length} words"), |bencher| {
            bencher.iter(|| pairs.next().map(|(source, target)| aligner.align(source, target)));
        });
    }
}

/// Each model's inference in both directions, and its whole training, per cell.
fn models(criterion: &mut Criterion, bitext: &Bitext) {
    let sample = bitext.select(&Vec::from_iter(0..bitext.len().min(2000)));
    let cells = (0..sample.len())
        .map(|pair| sample.pair(pair).0.len() * sample.pair(pair).1.len())
        .sum::<usize>();
    let mut group = criterion.benchmark_group("cells");
    group.sample_size(10).throughput(Throughput::Elements(cells as u64));
    for model in [
        Model::Ibm1,
        Model::Ibm2,
        Model::Diagonal,
        Model::Hmm,
        Model::Joint,
        Model::Ibm3,
        Model::Ibm4,
    ] {
        let aligner = train(&sample, model);
        group.bench_function(format!("infer {model}"), |bencher| {
            bencher.iter(|| aligner.align_all(&sample, &Monitor::default()))
        });
        group.bench_function(format!("train {model}"), |bencher| {
            bencher.iter(|| train(&sample, model))
        });
    }
}

fn main() {
    let data = PathBuf::from(
        std::env::var_os("TOLMACH_DATA").expect("set TOLMACH_DATA to the data folder"),
    );
    let corpus = ParallelCorpus::open(
        data.join("hansards/corpus.fr.gz"),
        data.join("hansards/corpus.en.gz"),
    );
    let bitext = corpus.expect("the Hansards are there").tokenize(&BlankTokenizer);
    let mut criterion = Criterion::default().configure_from_args();
    queries(&mut criterion, &bitext);
    models(&mut criterion, &bitext);
    criterion.final_summary();
}
