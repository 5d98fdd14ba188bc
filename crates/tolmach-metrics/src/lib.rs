//! How good are these translations, or these word links?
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

mod bleu;
mod error;
mod evaluation;
mod links;
mod significance;
mod tokenize;

pub use bleu::Bleu;
pub use error::Error;
pub use evaluation::{Evaluation, evaluate};
pub use links::LinkScores;
pub use significance::{
    Bootstrap, SignificanceSettings, approximate_randomization, paired_bootstrap,
};
pub use tokenize::MetricTokenization;
