//! Counting how training text uses capitals, and truecasing it.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, Monitor};
use tolmach_corpus::{CaseCounts, Truecaser};
use tolmach_io::reduce::Step;

use crate::Error;
use crate::text::capitals::Titles;

#[derive(Serialize, Deserialize)]
pub(super) struct CountCases;

impl Step for CountCases {
    type Input = Bitext;
    type Output = ([CaseCounts; 2], Titles);
    type Error = Error;

    fn run(
        &self,
        key: usize,
        bitext: Arc<Bitext>,
        monitor: &Monitor,
    ) -> Result<Self::Output, Error> {
        monitor.check()?;
        let cases = rayon::join(
            || CaseCounts::of(key, bitext.source()),
            || CaseCounts::of(key, bitext.target()),
        );
        Ok((cases.into(), Titles::count(&bitext)))
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Truecase<'a>(pub(super) Cow<'a, [Truecaser; 2]>);

impl Step for Truecase<'_> {
    type Input = Bitext;
    type Output = Bitext;
    type Error = Error;

    fn run(&self, _: usize, bitext: Arc<Bitext>, monitor: &Monitor) -> Result<Bitext, Error> {
        monitor.check()?;
        let side = |side: usize| self.0[side].truecase_text(bitext.sides()[side]);
        let (source, target) = rayon::join(|| side(0), || side(1));
        Ok(Bitext::new(source, target).expect("truecasing keeps every sentence"))
    }
}
