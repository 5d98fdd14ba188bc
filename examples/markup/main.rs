//! Aligns the words of sentence pairs, and carries the source's markup over to its translation.
//!
//! ```sh
//! cargo run --release --example markup
//! ```

use std::ops::Range;

use tolmach::align::{Aligner, AlignerSettings, Picture, Projection};
use tolmach::core::{GoldAlignment, Tokenizer, WordAligner};
use tolmach::corpus::UnicodeTokenizer;
use tolmach::{Monitor, ParallelCorpus};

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
    let bitext = corpus.tokenize(&UnicodeTokenizer);
    let aligner = Aligner::train(&bitext, &AlignerSettings::default(), &Monitor::default())?;

    let (plain, translation) = (strip_tags(MARKED[0].0).0, MARKED[0].1);
    let [source, target] = [&plain, translation]
        .map(|text| Vec::from_iter(UnicodeTokenizer.tokenize(text).iter().map(|token| token.text)));
    let links = GoldAlignment::new(aligner.align(&source, &target), &[]);
    println!("The links of a new pair, {}:\n", links.sure());
    println!("{}", Picture::new(&source, &target, &links).to_text());

    println!("Each tag follows the links of the words inside it:");
    for (marked, translation) in MARKED {
        let (plain, elements) = strip_tags(marked);
        let projection = Projection::new(&aligner, &UnicodeTokenizer, &plain, translation);
        let mut tags: Vec<(usize, String)> = Vec::new();
        for (name, bytes) in elements {
            // Words with no link have no place in the translation, and their tag is left out.
            let Some(Range { start, end }) = projection.to_target(bytes) else { continue };
            tags.extend([(start, format!("<{name}>")), (end, format!("</{name}>"))]);
        }
        // From the end, so that each tag leaves the offsets before it as they are.
        tags.sort_unstable();
        let mut result = translation.to_owned();
        tags.iter().rev().for_each(|(offset, tag)| result.insert_str(*offset, tag));
        println!("\n{marked}\n{result}");
    }
    Ok(())
}

/// The text without its tags, which must not nest, and each element's name and bytes in that text.
fn strip_tags(marked: &str) -> (String, Vec<(&str, Range<usize>)>) {
    let (mut plain, mut elements, mut start) = (String::new(), Vec::new(), 0);
    for (index, piece) in marked.split(['<', '>']).enumerate() {
        match piece.strip_prefix('/') {
            _ if index % 2 == 0 => plain += piece,
            Some(name) => elements.push((name, start..plain.len())),
            None => start = plain.len(),
        }
    }
    (plain, elements)
}
