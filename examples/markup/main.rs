//! Aligns the words of sentence pairs, and carries the source's markup over to its translation.
//!
//! ```sh
//! cargo run --release --example markup
//! ```

use tolmach::align::{Aligner, AlignerSettings, Picture};
use tolmach::core::{Bitext, GoldAlignment, WordAligner};
use tolmach::corpus::UnicodeTokenizer;
use tolmach::document::alignment_words;
use tolmach::{Monitor, ParallelCorpus, TagProjector};

/// Model-written French and English sentences, with a tab between them.
const SAMPLE: &str = include_str!("../quickstart/sample.tsv");

/// Model-written too, and not in the sample. The translations have lost the tags.
const MARKED: [(&str, &str); 3] = [
    ("Ma sœur a une <b>voiture</b> <i>rouge</i>.", "My sister has a red car."),
    (
        "Paul a trouvé <a>la clé</a> dans <b>le petit jardin</b>.",
        "Paul found the key in the small garden.",
    ),
    ("Le <i>chat noir</i> est <b>près de l'église</b>.", "The black cat is near the church."),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let corpus =
        ParallelCorpus::from_pairs(SAMPLE.lines().filter_map(|line| line.split_once('\t')));
    let words = |text: &str| alignment_words(text, &UnicodeTokenizer);
    let mut bitext = Bitext::default();
    corpus.pairs().for_each(|(source, target)| bitext.push(words(source), words(target)));
    let aligner = Aligner::train(&bitext, &AlignerSettings::default(), &Monitor::default())?;

    let [source, target] = [MARKED[0].0, MARKED[0].1].map(words);
    let [source, target] =
        [&source, &target].map(|words| Vec::from_iter(words.iter().map(String::as_str)));
    let links = GoldAlignment::new(aligner.align(&source, &target), &[]);
    println!("The links of a new pair, {}:\n", links.sure());
    println!("{}", Picture::new(&source, &target, &links).to_text());

    println!("Each tag follows the links of the words inside it:");
    let projector = TagProjector::new(aligner);
    for (marked, translation) in MARKED {
        println!("\n{marked}\n{}", projector.project(marked, translation));
    }
    Ok(())
}
