//! From a document and its translation to a translator: splits them into sentences, finds which
//! belong together, and trains on those.
//!
//! ```sh
//! cargo run --release --example raw_documents
//! ```

use tolmach::corpus::{SentenceAligner, SentenceMethod, split_sentences};
use tolmach::{Monitor, ParallelCorpus, Recipe, Trainer, Translator};

/// A model-written guide to an invented museum, with a paragraph on each line.
const DOCUMENTS: [&str; 2] = [include_str!("guide.fr"), include_str!("guide.en")];

/// Neither document has these.
const NEW_SENTENCES: [&str; 3] = [
    "Le jardin est fermé le mardi.",
    "La boutique se trouve derrière la gare.",
    "Les chiens sont interdits dans la deuxième salle.",
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [source, target] =
        DOCUMENTS.map(|text| Vec::from_iter(text.lines().flat_map(split_sentences)));
    let mut beads = SentenceMethod::default().align(&source, &target, &Monitor::default())?;
    println!(
        "{} French and {} English sentences make {} beads. These are not one for one:\n",
        source.len(),
        target.len(),
        beads.len()
    );
    for bead in beads.iter().filter(|bead| bead.source.len() != 1 || bead.target.len() != 1) {
        println!("{bead}, with confidence {:.2}", bead.confidence);
        source[bead.source.clone()].iter().for_each(|sentence| println!("  fr  {sentence}"));
        target[bead.target.clone()].iter().for_each(|sentence| println!("  en  {sentence}"));
    }

    // A wrong pair teaches wrong phrases, so doubtful beads are better left out.
    beads.retain(|bead| bead.confidence > 0.5);
    let corpus = ParallelCorpus::from_beads(&source, &target, &beads);
    let trained = Trainer::new(Recipe::Moses.settings()).train(&corpus)?;

    // `save` and `open` do the same with a file.
    let bytes = trained.to_bytes();
    let translator = Translator::from_bytes(&bytes)?;
    println!("\n{} pairs give a translator of {} kB.", corpus.len(), bytes.len() / 1000);
    for sentence in NEW_SENTENCES {
        println!("\n{sentence}\n{}", translator.translate(sentence)?);
    }
    Ok(())
}
