//! Comparing several systems with a baseline, on one test set.

#[cfg(feature = "html")]
mod marks;
#[cfg(feature = "html")]
mod page;

use std::fmt;

use tolmach_core::Metric;

use crate::{
    Bootstrap, Error, Evaluation, SignificanceSettings, approximate_randomization, evaluate,
    paired_bootstrap,
};

/// A line for each sentence of a test set, and a name to show for them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedText<'a> {
    name: String,
    lines: Vec<&'a str>,
}

impl<'a> NamedText<'a> {
    /// These lines, under this name.
    pub fn new(name: impl Into<String>, lines: impl IntoIterator<Item = &'a str>) -> Self {
        Self { name: name.into(), lines: lines.into_iter().collect() }
    }
}

/// The results of a [`Comparison`] for one metric.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// The baseline's score.
    pub baseline: Evaluation,
    /// Each other system against it, in order.
    pub systems: Vec<Contrast>,
}

/// One system against the baseline, by one metric.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contrast {
    /// The system's own score.
    pub evaluation: Evaluation,
    /// That score less the baseline's.
    pub difference: f64,
    /// By [`approximate_randomization`].
    pub p_value: f64,
    /// What [`paired_bootstrap`] found.
    pub bootstrap: Bootstrap,
}

/// Systems' scores, and the significance of their differences from a baseline. It displays as a
/// table for each metric.
///
/// ```
/// use tolmach_metrics::{Comparison, NamedText, Wer};
///
/// let wer = Wer::default();
/// let comparison = Comparison::new(
///     NamedText::new("old", ["a cat sat up"]),
///     [NamedText::new("new", ["a cat sat down"])],
///     [NamedText::new("reference", ["the cat sat down"])],
///     &[&wer],
///     &Default::default(),
/// )?;
/// assert_eq!(comparison.verdicts()[0].systems[0].difference, -25.0);
/// # #[cfg(feature = "html")]
/// assert!(comparison.to_html().contains("a cat sat <ins>down</ins>"));
/// # Ok::<(), tolmach_metrics::Error>(())
/// ```
#[derive(Clone)]
pub struct Comparison<'a> {
    baseline: NamedText<'a>,
    systems: Vec<NamedText<'a>>,
    references: Vec<NamedText<'a>>,
    #[cfg(feature = "html")]
    source: Option<NamedText<'a>>,
    metrics: Vec<&'a dyn Metric>,
    settings: SignificanceSettings,
    verdicts: Vec<Verdict>,
}

impl<'a> Comparison<'a> {
    /// Scores every system by every metric, and tests each against the baseline.
    ///
    /// # Errors
    /// If the texts differ in length, there are no references, or the number of trials is out of
    /// range.
    pub fn new(
        baseline: NamedText<'a>,
        systems: impl IntoIterator<Item = NamedText<'a>>,
        references: impl IntoIterator<Item = NamedText<'a>>,
        metrics: &[&'a dyn Metric],
        settings: &SignificanceSettings,
    ) -> Result<Self, Error> {
        settings.check()?;
        let mut comparison = Self {
            baseline,
            systems: systems.into_iter().collect(),
            references: references.into_iter().collect(),
            #[cfg(feature = "html")]
            source: None,
            metrics: metrics.to_vec(),
            settings: settings.clone(),
            verdicts: Vec::new(),
        };
        comparison.systems.iter().try_for_each(|system| comparison.check_length(system))?;
        comparison.verdicts =
            metrics.iter().map(|&metric| comparison.judge(metric)).collect::<Result<_, _>>()?;
        Ok(comparison)
    }

    /// Adds the sentences that were translated, for [`to_html`](Self::to_html) to show.
    ///
    /// # Errors
    /// [`Error::UnequalSystems`] if `source` and the baseline differ in length.
    #[cfg(feature = "html")]
    pub fn with_source(self, source: NamedText<'a>) -> Result<Self, Error> {
        self.check_length(&source)?;
        Ok(Self { source: Some(source), ..self })
    }

    /// One for each metric, in order.
    #[must_use]
    pub fn verdicts(&self) -> &[Verdict] {
        &self.verdicts
    }

    fn check_length(&self, text: &NamedText<'_>) -> Result<(), Error> {
        let (baseline, system) = (self.baseline.lines.len(), text.lines.len());
        if baseline == system { Ok(()) } else { Err(Error::UnequalSystems { baseline, system }) }
    }

    fn judge(&self, metric: &dyn Metric) -> Result<Verdict, Error> {
        let references = Vec::from_iter(self.references.iter().map(|set| &set.lines));
        let baseline = evaluate(metric, &self.baseline.lines, &references)?;
        let contrast = |system: &NamedText<'_>| {
            let evaluation = evaluate(metric, &system.lines, &references)?;
            let (old, new) = (&baseline.sentences, &evaluation.sentences);
            Ok(Contrast {
                difference: evaluation.score - baseline.score,
                p_value: approximate_randomization(metric, old, new, &self.settings)?,
                bootstrap: paired_bootstrap(metric, old, new, &self.settings)?,
                evaluation,
            })
        };
        let systems = self.systems.iter().map(contrast).collect::<Result<_, Error>>()?;
        Ok(Verdict { baseline, systems })
    }

    fn judged(&self) -> impl Iterator<Item = (&'a dyn Metric, &Verdict)> {
        self.metrics.iter().copied().zip(&self.verdicts)
    }

    fn signature(&self, verdict: &Verdict) -> String {
        let SignificanceSettings { trials, seed } = self.settings;
        format!("{}|trials:{trials}|seed:{seed}", verdict.baseline.signature)
    }
}

/// A metric's name as it is usually printed.
pub fn label(metric: &dyn Metric) -> String {
    metric.name().to_uppercase().replace("CHR", "chr")
}

impl fmt::Display for Comparison<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths =
            self.systems.iter().chain([&self.baseline]).map(|one| one.name.chars().count());
        let width = widths.fold("System".len(), usize::max);
        for (metric, verdict) in self.judged() {
            let columns = "Difference    95% interval  p (randomisation)  p (bootstrap)";
            writeln!(out, "{:width$} {:>7}  {columns}", "System", label(metric))?;
            writeln!(out, "{:width$} {:7.2}", self.baseline.name, verdict.baseline.score)?;
            for (NamedText { name, .. }, contrast) in self.systems.iter().zip(&verdict.systems) {
                let Contrast { evaluation, difference, p_value, bootstrap } = contrast;
                let [low, high] = bootstrap.interval;
                let interval = format!("{low:+.2} to {high:+.2}");
                write!(out, "{name:width$} {:7.2} {difference:+11.2} ", evaluation.score)?;
                writeln!(out, "{interval:>15} {p_value:18.4} {:14.4}", bootstrap.p_value)?;
            }
            writeln!(out, "{}", self.signature(verdict))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Comparison<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Comparison").field("verdicts", &self.verdicts).finish_non_exhaustive()
    }
}
