//! Training each component on the selected pairs.

use std::sync::Arc;

use tolmach_align::{
    Aligner, AlignerSettings, AlignerTrainer, Channel, Direction, LinkSettings, Symmetrization,
};
use tolmach_blocks::BlockModel;
use tolmach_core::{Alignment, Bitext, PhraseStatistic, Text};
use tolmach_corpus::ParallelCorpus;
use tolmach_lm::{ClassModel, NgramModel};
use tolmach_phrase::{PairCounts, Table};
use tolmach_reorder::{LinkedText, operation_text};
use tolmach_tag::WordClasses;

use super::Trainer;
use crate::block_parts::Blocks;
use crate::class_models::ClassPart;
use crate::reordering::Links;
use crate::surface::Surface;
use crate::{Error, Reordering, train_aligner};

impl Trainer {
    pub(super) fn links(
        &self,
        bitext: &Bitext,
        given: Option<Vec<Alignment>>,
    ) -> Result<Links, Error> {
        let Self { settings, monitor, .. } = self;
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
        let Self { settings, monitor, .. } = self;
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

    pub(super) fn operations(
        &self,
        bitext: &Bitext,
        links: &[Alignment],
    ) -> Result<Option<Arc<NgramModel>>, Error> {
        let Self { settings, monitor, .. } = self;
        let text = LinkedText::new(bitext, links)?;
        if !settings.reordering.has(Reordering::Operations) {
            return Ok(None);
        }
        let text = operation_text(&text, monitor)?;
        Ok(Some(Arc::new(NgramModel::train(
            &text,
            &settings.reordering.operations,
            &monitor.without_warnings(),
        )?)))
    }

    pub(super) fn language_model(&self, text: &Text) -> Result<Arc<NgramModel>, Error> {
        if let Some(given) = &self.language_model {
            return Ok(Arc::clone(given));
        }
        Ok(Arc::new(NgramModel::train(text, &self.settings.language_model, &self.monitor)?))
    }

    pub(super) fn class_models(&self, text: &Text) -> Result<Vec<ClassPart>, Error> {
        let train = |settings: &crate::ClassModelSettings| {
            let classes = WordClasses::induce(text, &settings.classes, &self.monitor)?;
            let text = ClassModel::training_text(text, &classes);
            Ok(ClassPart::new(
                classes,
                NgramModel::train(&text, &settings.ngrams, &self.monitor.without_warnings())?,
            ))
        };
        self.settings.class_models.iter().map(train).collect()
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
    ) -> Result<Option<Blocks>, Error> {
        let Self { settings, monitor, .. } = self;
        if !settings.decoder.needs_blocks() {
            return Ok(None);
        }
        let cognates =
            Vec::from_iter(self.cognates.iter().map(|(source, target)| (&source[..], &target[..])));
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
