//! Localises a catalogue and a web page from a small translation memory.
//!
//! ```sh
//! cargo run --release --example localize
//! ```

use tolmach::document::{Document, DocumentFormat};
use tolmach::{Monitor, ParallelCorpus, Query, Trainer};

/// All three are model-written.
const MEMORY: &str = include_str!("memory.tsv");
const CATALOGUE: &str = include_str!("messages.po");
const PAGE: &str = include_str!("page.html");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // `ParallelCorpus::open_one` reads a memory from TMX, XLIFF or PO.
    let memory =
        ParallelCorpus::from_pairs(MEMORY.lines().filter_map(|line| line.split_once('\t')));
    let translator = Trainer::default().train(&memory)?;

    // Phrases that were learned with `%s` serve `{name}` and `<code>` too. For files, use
    // `Document::open` and `Document::save`.
    for (text, format) in [(CATALOGUE, DocumentFormat::Po), (PAGE, DocumentFormat::Html)] {
        let document = Document::parse(text, format)?;
        let translated = translator.translate_document(&document, None, &Monitor::default())?;
        println!("{}", translated.text());
    }

    println!("What a reviewer should read first:");
    let mut answers = Vec::new();
    for sentence in ["Open the file.", "The message is empty.", "The archive is damaged."] {
        let mut answer = translator.answer(&Query::new(sentence).with_confidence())?;
        let confidence = answer.confidence.map_or(0.0, |confidence| confidence.sentence);
        answers.push((confidence, answer.texts.remove(0), answer.is_exact_match));
    }
    answers.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (confidence, text, is_exact_match) in answers {
        println!(
            "{confidence:.2}  {text}{}",
            if is_exact_match { "  (from the memory)" } else { "" }
        );
    }
    Ok(())
}
