//! Training each component on the selected pairs.

use tolmach_align::{
    Aligner, AlignerSettings, AlignerTrainer, Channel, Direction, LinkSettings, Symmetrization,
};
use tolmach_blocks::BlockModel;
use tolmach_core::{Alignment, Bitext, Monitor, PhraseStatistic};
use tolmach_corpus::ParallelCorpus;
use tolmach_phrase::{PairCounts, Table};

use crate::block_parts::Blocks;
use crate::reordering::Links;
use crate::surface::Surface;
use crate::{Error, TrainingSettings, train_aligner};

pub(super) struct Stages<'a> {
    pub(super) settings: &'a TrainingSettings,
    pub(super) monitor: &'a Monitor,
}

impl Stages<'_> {
    pub(super) fn links(
        &self,
        bitext: &Bitext,
        given: Option<Vec<Alignment>>,
    ) -> Result<Links, Error> {
        let Self { settings, monitor } = self;
        if let Some(all) = given {
            return Ok(Links { all, intersected: None });
        }
        let mut aligner = self.aligner(&settings.aligner, bitext)?;
        let mut links = Links { all: aligner.align_all(bitext, monitor)?, intersected: None };
        if settings.reordering.needs_intersection()
            && settings.aligner.links.direction == Direction::Both
        {
            let mut intersection = LinkSettings::default();
            intersection.symmetrization = Some(Symmetrization::Intersection);
            aligner.set_link_settings(intersection)?;
            links.intersected = Some(aligner.align_all(bitext, monitor)?);
        }
        Ok(links)
    }

    pub(super) fn table(&self, bitext: &Bitext, alignments: &[Alignment]) -> Result<Table, Error> {
        let Self { settings, monitor } = self;
        let mut statistics = settings.reordering.statistics();
        statistics.extend(settings.evidence.then_some(&PairCounts as &dyn PhraseStatistic));
        let (table, _) = Table::estimate(
            bitext,
            alignments,
            &statistics,
            &settings.phrases,
            &settings.phrase_model,
            monitor,
        )?;
        if table.is_empty() {
            monitor.warn("no phrase pairs were found, so the translator can only copy its input");
        }
        Ok(table)
    }

    pub(super) fn channel(&self, bitext: &Bitext) -> Result<Option<Channel>, Error> {
        if !self.settings.decoder.needs_channel() {
            return Ok(None);
        }
        Ok(Some(Channel::new(self.aligner(&self.settings.channel, bitext)?, bitext)?))
    }

    pub(super) fn blocks(
        &self,
        corpus: &ParallelCorpus,
        bitext: &Bitext,
        cognates: &[(String, String)],
    ) -> Result<Option<Blocks>, Error> {
        let Self { settings, monitor } = self;
        if !settings.decoder.needs_blocks() {
            return Ok(None);
        }
        let cognates =
            Vec::from_iter(cognates.iter().map(|(source, target)| (&source[..], &target[..])));
        Ok(Some(Blocks {
            model: BlockModel::train(bitext, &cognates, &settings.blocks, monitor)?,
            reverse_surface: Surface::learn_reverse(corpus, settings.tokenization),
        }))
    }

    fn aligner(&self, settings: &AlignerSettings, bitext: &Bitext) -> Result<Aligner, Error> {
        train_aligner(
            AlignerTrainer::new(settings.clone()).with_monitor(self.monitor.clone()),
            bitext,
        )
    }
}
