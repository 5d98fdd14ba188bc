//! Costs that depend only on how many source positions are jumped over.

use tolmach_core::{
    Coverage, Feature, Request, SearchFeature, SearchScorer, Step, Tally, TranslationOption,
};

/// Minus the distance from the end of each phrase to the start of the next, with no final jump.
///
/// [`FutureDistortion`](crate::FutureDistortion) gives the same value, and guides the search better.
#[derive(Clone, Copy, Debug, Default)]
pub struct LinearDistortion;

impl Feature for LinearDistortion {
    fn name(&self) -> &str {
        "distortion"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.3]
    }
}

impl SearchFeature for LinearDistortion {
    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        _: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Scorer(|distance: u32| distance as f32)
    }
}

/// As [`LinearDistortion`], with each distance raised to a power.
#[derive(Clone, Debug)]
pub struct PolynomialDistortion {
    /// By distance.
    costs: Vec<f32>,
}

impl PolynomialDistortion {
    /// The feature of this degree, if that is above 0 and at most 4.
    #[must_use]
    pub fn new(degree: f32) -> Option<Self> {
        let costs = (0..=Coverage::WINDOW).map(|distance| (distance as f32).powf(degree));
        (degree > 0.0 && degree <= 4.0).then(|| Self { costs: costs.collect() })
    }
}

impl Feature for PolynomialDistortion {
    fn name(&self) -> &str {
        "polynomial-distortion"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.1]
    }
}

impl SearchFeature for PolynomialDistortion {
    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        _: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Scorer(|distance: u32| self.costs[(distance as usize).min(self.costs.len() - 1)])
    }
}

struct Scorer<Cost>(Cost);

impl<Cost: Fn(u32) -> f32> SearchScorer for Scorer<Cost> {
    /// Where the last phrase ended.
    type State = u32;

    fn start(&self) -> u32 {
        0
    }

    #[inline]
    fn extend(&mut self, last_end: u32, step: &Step<'_>, tally: &mut impl Tally) -> u32 {
        self.anticipate(last_end, step, tally);
        step.option.span.end() as u32
    }

    #[inline]
    fn anticipate(&self, last_end: u32, step: &Step<'_>, tally: &mut impl Tally) {
        tally.add(0, -self.0(last_end.abs_diff(step.option.span.start() as u32)));
    }
}
