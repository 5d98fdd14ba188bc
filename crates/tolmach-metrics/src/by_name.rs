//! Choosing a built-in metric by its name.

use serde::{Deserialize, Serialize};
use tolmach_core::Metric;

use crate::{Bleu, BleuSmoothing, Chrf, Error, Meteor, MetricTokenization, Ribes, Ter, Wer};

const HIGHEST_ORDER: usize = 16;

/// Settings that the built-in metrics share. Each metric takes those that apply to it.
///
/// ```
/// use tolmach_metrics::{MetricSettings, evaluate};
///
/// let mut settings = MetricSettings::default();
/// settings.lowercase = Some(true);
/// assert_eq!(evaluate(&*settings.metric("chrf")?, &["The Cat"], &[["the cat"]])?.score, 100.0);
/// # Ok::<(), tolmach_metrics::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct MetricSettings {
    /// How BLEU, WER, METEOR and RIBES cut text into words. By default 13a, but WER takes it as it is.
    pub tokenization: Option<MetricTokenization>,
    /// Whether to ignore case. By default only TER, METEOR and RIBES do.
    pub lowercase: Option<bool>,
    /// BLEU's longest n-gram, from 1 to 16. The default is 4.
    pub order: usize,
    /// How BLEU treats an order of n-grams with no match.
    pub smoothing: BleuSmoothing,
    /// Whether BLEU leaves out the orders that a text is too short for, which suits single sentences.
    pub effective_order: bool,
    /// METEOR's stemmer: a language, `porter` or `none`. The default is `porter`.
    pub stemmer: String,
    /// METEOR's sets of synonyms.
    pub synonyms: Vec<Vec<String>>,
}

impl Default for MetricSettings {
    fn default() -> Self {
        let Bleu { order, smoothing, effective_order, .. } = Bleu::default();
        Self {
            tokenization: None,
            lowercase: None,
            order,
            smoothing,
            effective_order,
            stemmer: "porter".to_owned(),
            synonyms: Vec::new(),
        }
    }
}

impl MetricSettings {
    /// The metric `bleu`, `chrf`, `chrf++`, `ter`, `wer`, `meteor` or `ribes`.
    ///
    /// # Errors
    /// If the name or the stemmer is unknown, or a setting is out of range.
    pub fn metric(&self, name: &str) -> Result<Box<dyn Metric>, Error> {
        self.check()?;
        let Self { order, smoothing, effective_order, .. } = *self;
        let tokenization = self.tokenization.unwrap_or_default();
        let [lowercase, usually_lowercase] = [false, true].map(|own| self.lowercase.unwrap_or(own));
        let mut meteor = Meteor::default().with_stemmer(&self.stemmer)?;
        Ok(match &name.to_ascii_lowercase()[..] {
            "bleu" => Box::new(Bleu { tokenization, lowercase, order, smoothing, effective_order }),
            "chrf" => Box::new(Chrf { lowercase, ..Chrf::default() }),
            "chrf++" => Box::new(Chrf { lowercase, ..Chrf::plus_plus() }),
            "ter" => Box::new(Ter { lowercase: usually_lowercase }),
            "wer" => Box::new(self.wer()),
            "meteor" => {
                (meteor.tokenization, meteor.lowercase) = (tokenization, usually_lowercase);
                Box::new(meteor.with_synonyms(&self.synonyms))
            }
            "ribes" => {
                let mut ribes = Ribes::default();
                (ribes.tokenization, ribes.lowercase) = (tokenization, usually_lowercase);
                Box::new(ribes)
            }
            _ => {
                return Err(Error::Settings(format!(
                    "there is no metric `{name}`; choose bleu, chrf, chrf++, ter, wer, meteor or ribes"
                )));
            }
        })
    }

    /// The word error rate, which also lists [edits](Wer::edits).
    #[must_use]
    pub fn wer(&self) -> Wer {
        let tokenization = self.tokenization.unwrap_or(Wer::default().tokenization);
        Wer { tokenization, lowercase: self.lowercase.unwrap_or(false) }
    }

    fn check(&self) -> Result<(), Error> {
        let problem = match self.smoothing {
            BleuSmoothing::Floor(value) | BleuSmoothing::AddK(value)
                if !(value.is_finite() && value >= 0.0) =>
            {
                "BLEU's smoothing value is a number from 0 up".to_owned()
            }
            _ if !(1..=HIGHEST_ORDER).contains(&self.order) => {
                format!("BLEU's order is from 1 to {HIGHEST_ORDER}")
            }
            _ => return Ok(()),
        };
        Err(Error::Settings(problem))
    }
}
