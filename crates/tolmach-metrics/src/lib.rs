//! Metrics for translations and word alignments, with significance tests.
//!
//! ```
//! use tolmach_metrics::{Bleu, evaluate};
//!
//! let hypotheses = ["The cat sat on the mat."];
//! let references = [["The cat sat on a mat."]];
//! let bleu = evaluate(&Bleu::default(), &hypotheses, &references)?;
//! assert_eq!(format!("{:.2}", bleu.score), "48.89");
//! # Ok::<(), tolmach_metrics::Error>(())
//! ```
//!
//! # Cargo features
//!
//! Both are on by default. `html` adds `Comparison::to_html`, and `stemmers` gives METEOR more stemmers
//! than Porter's.

mod bleu;
mod by_name;
mod chrf;
mod comparison;
mod error;
mod evaluation;
mod links;
mod meteor;
mod ngrams;
mod references;
mod ribes;
mod scorer;
mod significance;
mod ter;
mod tokenize;
mod wer;

pub use bleu::{Bleu, BleuParts, BleuSmoothing};
pub use by_name::MetricSettings;
pub use chrf::Chrf;
pub use comparison::{Comparison, Contrast, NamedText, Verdict, label};
pub use error::Error;
pub use evaluation::{Evaluation, evaluate};
pub use links::LinkScores;
pub use meteor::Meteor;
pub use ribes::Ribes;
pub use significance::{
    Bootstrap, SignificanceSettings, approximate_randomization, confidence_interval,
    paired_bootstrap,
};
pub use ter::Ter;
pub use tokenize::MetricTokenization;
pub use wer::{Edit, Wer};
