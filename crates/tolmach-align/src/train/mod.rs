//! Expectation-maximisation through a schedule of models, on a corpus in shards.

mod by_hand;
mod cooccurrences;
mod counts;
mod defaults;
mod expect;
mod maximize;
mod member;
mod prior;
mod rounds;
mod stemmed;
mod survey;
mod trainer;

use tolmach_core::{Bitext, Event, LinksDoNotFit, Monitor};
use tolmach_io::reduce::{Sharding, Shards, Steps};

use crate::attachment::FunctionWords;
use crate::positions::Positions;
use crate::{Aligner, AlignerSettings, Error, Model};
pub use counts::ExpectedCounts;
use defaults::Fitted;
use member::Members;
use survey::SurveyPairs;
pub use trainer::AlignerTrainer;

impl Aligner {
    /// Learns from sentence pairs alone. [`AlignerTrainer`] also takes a dictionary and classes.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings fail their [`check`](AlignerSettings::check);
    /// [`Error::Cancelled`] if the monitor cancels.
    pub fn train(
        bitext: &Bitext,
        settings: &AlignerSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        AlignerTrainer::new(settings.clone()).with_monitor(monitor.clone()).train(bitext)
    }
}

impl AlignerTrainer<'_> {
    /// Learns from sentence pairs, with no need for reference links.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings fail their [`check`](AlignerSettings::check), jumps were
    /// given and the schedule does not start with Model 1, or partial links do not fit the text;
    /// [`Error::Io`] if a shard or a checkpoint cannot be written; [`Error::Cancelled`] if the monitor
    /// cancels.
    pub fn train(&self, bitext: &Bitext) -> Result<Aligner, Error> {
        self.train_shards(&Sharding::within(self.settings.memory, None).bitext(bitext)?)
    }

    /// The same aligner, byte for byte, from a corpus that is cut in any way.
    ///
    /// # Errors
    /// As for [`train`](Self::train).
    pub fn train_shards(&self, corpus: &Shards<Bitext>) -> Result<Aligner, Error> {
        let Self { settings, monitor, .. } = self;
        settings.check()?;
        let first_positions = self.starting_positions()?;
        monitor.stage("Indexing word pairs", 0)?;
        let (filter, ignores_order) = (settings.filter.clone(), settings.ignores_order);
        let survey = &corpus.clone().reduce(&SurveyPairs { filter, ignores_order }, monitor)?;
        survey.filtered.warning().inspect(|warning| monitor.warn(warning));
        let (pairs, alignments) = (survey.filtered.total(), self.partial_links.len());
        if alignments > pairs {
            return Err(Error::Settings(
                LinksDoNotFit::UnequalLengths { pairs, alignments }.to_string(),
            ));
        }

        let fitted =
            &Fitted::new(settings, corpus, survey, self.first_positions.is_some(), monitor)?;
        let members = Members { trainer: self, corpus, survey, fitted, first_positions };
        let mut aligner = members.train(fitted.stem_length, monitor)?;
        for &stem_length in &fitted.ensemble {
            monitor.report(Event::Note(&format!("again, with a stem length of {stem_length}")));
            aligner.ensemble.push(members.train(stem_length, &monitor.without_warnings())?);
        }
        aligner.refined.second_pass = fitted.settings.refinement.second_pass;
        aligner.refined.cognate_boost = fitted.settings.refinement.cognate_boost;
        if fitted.attachment > 0.0 {
            let learned = FunctionWords::learn(corpus, &aligner.stems, fitted.attachment, monitor)?;
            aligner.refined.function_words = Some(learned);
        }
        Ok(aligner)
    }

    fn starting_positions(&self) -> Result<[Positions; 2], Error> {
        match self.first_positions.clone() {
            None if self.settings.uniform => Ok([Positions::Even, Positions::Even]),
            None => Ok([Positions::Uniform, Positions::Uniform]),
            Some([Positions::Seeded(_), _]) if self.settings.schedule[0].model != Model::Ibm1 => {
                let problem = "jumps can seed only a schedule that starts with ibm1";
                Err(Error::Settings(problem.to_owned()))
            }
            Some(positions) => Ok(positions),
        }
    }
}

pub(crate) fn add_steps(steps: &mut Steps) {
    steps.add_reduce::<SurveyPairs>();
    steps.add_reduce::<survey::SamplePairs>();
    steps.add_map::<stemmed::StemPairs<'_>>();
    steps.add_reduce::<cooccurrences::CountStems>();
    steps.add_shuffle::<cooccurrences::CountCooccurrences, _>(Ok);
    steps.add_reduce::<cooccurrences::Ranking<'_>>();
    steps.add_map::<cooccurrences::Selection<'_>>();
    steps.add_reduce::<expect::Expectation<'_>>();
}
