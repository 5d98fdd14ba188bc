//! The laws of metrics.

use proptest::collection::vec;
use proptest::prelude::*;

use super::{BrokenLaw, Laws, REPEATABLE, require, require_equal, require_name};
use crate::testing::corpora::{borrowed, raw_text};
use crate::{Metric, Statistics};

/// Long enough for any usual n-gram, and with no word twice.
const REFERENCE: [&str; 7] = ["seven", "grey", "geese", "flew", "over", "our", "barn"];

impl Laws {
    /// Statistics are finite, as many for every sentence, and do not depend on what was scored
    /// before. No score is NaN, not even that of no sentences. The reference itself scores best, in
    /// the direction that the metric declares.
    ///
    /// # Errors
    /// With the first law that is broken, and an input that breaks it.
    pub fn check_metric(&self, metric: &dyn Metric) -> Result<(), BrokenLaw> {
        let reworded =
            || vec(prop::sample::select(&REFERENCE[..]), 0..9).prop_map(|words| words.join(" "));
        let line = || prop_oneof![reworded(), raw_text()];
        self.run("Metric", (line(), vec(line(), 1..=3)), |(hypothesis, references)| {
            let name = metric.name();
            require_name(name)?;
            require(name == name.to_lowercase(), "its name is in lower case", name)?;
            let scorer = metric.scorer(&borrowed(&references));
            let (first, other) =
                (scorer.statistics(&hypothesis), scorer.statistics(&references[0]));
            let are_finite = first.iter().chain(&*other).all(|value| value.is_finite());
            require(are_finite, "statistics are finite", (&first, &other))?;
            require_equal(&first, &scorer.statistics(&hypothesis), REPEATABLE)?;
            for sum in [&Statistics::default(), &first, &[&first, &other].into_iter().sum()] {
                require(!metric.score(sum).is_nan(), "no score is NaN", sum)?;
            }

            let reference = REFERENCE.join(" ");
            let scorer = metric.scorer(&[&reference]);
            let [perfect, own] = [&reference, &hypothesis].map(|text| scorer.statistics(text));
            require_equal(first.len(), perfect.len(), "every sentence has as many statistics")?;
            let scores @ [perfect, own] =
                [perfect, own].map(|statistics| metric.score(&statistics));
            let lead = if metric.higher_is_better() { perfect - own } else { own - perfect };
            require(lead >= -1e-9, "the reference itself scores best", scores)
        })
    }
}
