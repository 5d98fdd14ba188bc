//! The paper's data, its tables, and the one system that all of them are tried in.

use std::collections::HashSet;

use tolmach::align::AlignerTrainer;
use tolmach::core::{Alignment, Bitext, BlankTokenizer};
use tolmach::lm::NgramModel;
use tolmach::phrase::{EmSettings, Entry, ExtractionSettings, PhraseEm, Table};
use tolmach::{
    Monitor, ParallelCorpus, Recipe, Trainer, TrainingSettings, Translator, train_aligner,
};

use crate::experiment::data::{Data, first, length};
use crate::experiment::runs::Runs;
use crate::experiment::{Experiment, Result, tokenized};

pub(crate) const ITERATIONS: usize = 5;

/// The paper's threshold, below which its decoder never used a pair.
const UNUSABLE: f32 = 1e-5;

/// Section 2.3: the first 1,000 distinct sentences of 5 to 15 words are for testing, and the pairs of
/// up to 60 words after the first 10,000 for training. The next such sentences are for development.
pub(crate) fn short_sentences(data: &Data) -> Data {
    let (pairs, mut seen) = (data.training.pairs(), HashSet::new());
    let held = (pairs.len() / 5).min(10_000);
    let is_short = |(source, _): &(&str, &str)| (5..=15).contains(&length(source));
    let short = Vec::from_iter(
        pairs.clone().take(held).filter(is_short).filter(|pair| seen.insert(pair.0)),
    );
    let (test, development) = short.split_at((2 * short.len() / 3).min(1000));
    let fits = |&(source, target): &(&str, &str)| {
        [source, target].iter().all(|side| (1..=60).contains(&length(side)))
    };
    Data {
        name: data.name.clone(),
        training: ParallelCorpus::from_pairs(pairs.skip(held).filter(fits).take(100_000)),
        development: ParallelCorpus::from_pairs(development.iter().copied().take(500)),
        test: ParallelCorpus::from_pairs(test.iter().copied()),
        is_sample: data.is_sample,
    }
}

/// Linked text and its heuristic table, which EM starts from.
pub(crate) struct Start {
    pub(crate) bitext: Bitext,
    links: Vec<Alignment>,
    pub(crate) heuristic: Table,
}

impl Start {
    pub(crate) fn new(corpus: &ParallelCorpus) -> Result<Self> {
        let bitext = corpus.tokenize(&BlankTokenizer);
        let trainer = AlignerTrainer::new(Recipe::GenerativePhrases.settings().aligner);
        let links = train_aligner(trainer, &bitext)?.align_all(&bitext, &Monitor::default())?;
        Self::of_links(bitext, links)
    }

    fn of_links(bitext: Bitext, links: Vec<Alignment>) -> Result<Self> {
        let heuristic = Table::extract(&bitext, &links, &[], &extraction(), &Monitor::default())?;
        Ok(Self { bitext, links, heuristic })
    }

    /// The same with the two languages exchanged.
    pub(crate) fn reversed(&self) -> Result<Self> {
        let bitext = Bitext::new(self.bitext.target().clone(), self.bitext.source().clone());
        Self::of_links(
            bitext.ok_or("the sides differ")?,
            self.links.iter().map(Alignment::transposed).collect(),
        )
    }

    /// EM before its first iteration.
    pub(crate) fn em(&self, adjust: impl Fn(&mut EmSettings)) -> Result<PhraseEm> {
        let (mut settings, longest) = (EmSettings::default(), extraction().max_length);
        adjust(&mut settings);
        Ok(PhraseEm::new(
            &self.heuristic,
            &self.bitext,
            &self.links,
            longest,
            &settings,
            &Monitor::default(),
        )?)
    }

    /// EM after the usual three iterations.
    pub(crate) fn trained(&self, adjust: impl Fn(&mut EmSettings)) -> Result<PhraseEm> {
        let mut em = self.em(adjust)?;
        (0..EmSettings::default().iterations).try_for_each(|_| em.iterate(&Monitor::default()))?;
        Ok(em)
    }

    /// The heuristic table without the pairs that `filled` all but rules out.
    pub(crate) fn without_unusable(&self, filled: &Table) -> Table {
        let unusable = filled.entries().filter(|entry| entry.probabilities()[0] < UNUSABLE);
        let unusable: HashSet<_> = unusable.map(|entry| (entry.source(), entry.target())).collect();
        self.heuristic
            .filtered(|entry: Entry<'_>| !unusable.contains(&(entry.source(), entry.target())))
    }
}

fn extraction() -> ExtractionSettings {
    let mut settings = Recipe::GenerativePhrases.settings().phrases;
    settings.keep_counts = true;
    settings
}

/// Everything but the phrase table. The language model is the same for every size.
pub(crate) struct System<'a> {
    data: &'a Data,
    settings: TrainingSettings,
    language_model: NgramModel,
}

impl<'a> System<'a> {
    pub(crate) fn new(data: &'a Data) -> Result<Self> {
        let (settings, text) = (
            tokenized(Recipe::GenerativePhrases),
            data.training.target().tokenize(&BlankTokenizer),
        );
        let language_model =
            NgramModel::train(&text, &settings.language_model, &Monitor::default())?;
        Ok(Self { data, settings, language_model })
    }

    /// Both models are given, so one pair is enough to train on.
    fn translator(&self, table: &Table, settings: TrainingSettings) -> Result<Translator> {
        let table = table.clone();
        let trainer = Trainer::new(settings)
            .with_alignments(vec![Alignment::default()])
            .with_phrase_table(move |_| table.clone())
            .with_language_model(self.language_model.clone());
        Ok(trainer.train(&first(1, &self.data.training))?)
    }

    pub(crate) fn tested(&self, table: &Table) -> Result<Runs> {
        Runs::untuned(&self.translator(table, self.settings.clone())?, &self.data.test)
    }

    pub(crate) fn development_bleu(&self, table: &Table) -> Result<f64> {
        Runs::untuned(&self.translator(table, self.settings.clone())?, &self.data.development)?
            .bleu()
    }

    /// With both probabilities and both lexical weights, and Moses's default weights.
    pub(crate) fn tested_with_four_scores(&self, table: &Table) -> Result<Runs> {
        let mut settings = self.settings.clone();
        settings.weights.clear();
        Runs::untuned(&self.translator(table, settings)?, &self.data.test)
    }

    /// Still with one probability: the other weights are tuned against that one's.
    pub(crate) fn tuned(&self, experiment: &Experiment, name: &str, table: &Table) -> Result<Runs> {
        let mut tuning = self.settings.tuning.clone();
        tuning.fixed.push(Table::TRANSLATION.to_owned());
        experiment.tuned(
            self.data,
            name,
            &mut self.translator(table, self.settings.clone())?,
            &tuning,
        )
    }
}
