//! The word links of the selected pairs.

use rayon::prelude::*;
use tolmach_align::{Aligner, AlignerTrainer, Direction, LinkSettings, Symmetrization};
use tolmach_core::{Alignment, Bitext, LinkedBitext, Monitor, WordAligner};
use tolmach_io::reduce::Shards;

use super::learner::LinkSource;
use super::trainer::Trainer;
use crate::builtin::PlannedFeature;
use crate::component::{Links, gathered};
use crate::{Error, TrainingSettings, jumps_by_length, train_aligner_on_shards};

impl Trainer {
    /// The links, and for an updatable model the aligner that it is to keep.
    pub(super) fn links(
        &self,
        pairs: &Shards<Bitext>,
        given: Option<Vec<Alignment>>,
        settings: &TrainingSettings,
        plan: &[PlannedFeature],
    ) -> Result<(Links, Option<Aligner>), Error> {
        if let Some(linked) = self.own_links(pairs, given)? {
            let train = || self.built_in_aligner(pairs, settings).map(Aligner::reduced);
            return Ok((
                Links { all: settings.sharding().linked(linked.into())?, intersected: None },
                settings.updatable.then(train).transpose()?,
            ));
        }
        let mut aligner = self.built_in_aligner(pairs, settings)?;
        let mut links = Links { all: self.align(&aligner, pairs)?, intersected: None };
        let kept = settings.updatable.then(|| aligner.clone().reduced());
        if settings.reordering.intersect
            && settings.aligner.links.direction == Direction::Both
            && plan.iter().any(|feature| feature.needs.intersected_links)
        {
            let mut intersection = LinkSettings::default();
            intersection.symmetrization = Some(Symmetrization::Intersection);
            aligner.set_link_settings(intersection)?;
            links.intersected = Some(self.align(&aligner, pairs)?);
        }
        Ok((links, kept))
    }

    /// The links that were given, or else those of the trainer's own aligner if it has one.
    fn own_links(
        &self,
        pairs: &Shards<Bitext>,
        given: Option<Vec<Alignment>>,
    ) -> Result<Option<LinkedBitext>, Error> {
        if matches!(self.custom.links, LinkSource::BuiltIn) {
            return Ok(None);
        }
        let (bitext, mut links) =
            (gathered(pairs.clone(), Bitext::append, &self.monitor)?, given.unwrap_or_default());
        if let LinkSource::Aligner(learn) = &self.custom.links {
            let aligner = learn(&bitext, &self.monitor)
                .map_err(|error| error.in_component("aligner", "trained"))?;
            links = align_all(&*aligner, &bitext, &self.monitor)?;
        }
        Ok(Some(LinkedBitext::new(bitext, links)?))
    }

    fn built_in_aligner(
        &self,
        pairs: &Shards<Bitext>,
        settings: &TrainingSettings,
    ) -> Result<Aligner, Error> {
        let trainer = || {
            let trainer = AlignerTrainer::new(settings.aligner.clone());
            trainer.with_monitor(self.monitor.clone()).with_checkpoints(self.checkpoints.clone())
        };
        let aligner = train_aligner_on_shards(trainer(), pairs)?;
        if !settings.seed_jumps {
            return Ok(aligner);
        }
        let linked = gathered(self.align(&aligner, pairs)?, LinkedBitext::append, &self.monitor)?;
        train_aligner_on_shards(
            trainer().with_jumps(jumps_by_length(linked.bitext(), linked.links())?),
            pairs,
        )
    }

    fn align(
        &self,
        aligner: &Aligner,
        pairs: &Shards<Bitext>,
    ) -> Result<Shards<LinkedBitext>, Error> {
        self.monitor.stage("Aligning words", pairs.as_whole().map_or(0, |whole| whole.len()))?;
        Ok(aligner.align_shards(pairs.clone(), &self.monitor)?)
    }
}

fn align_all(
    aligner: &dyn WordAligner,
    bitext: &Bitext,
    monitor: &Monitor,
) -> Result<Vec<Alignment>, Error> {
    monitor.stage("Aligning words", bitext.len())?;
    let align = |pair: usize| {
        let links = aligner.align(&bitext.source().tokens(pair), &bitext.target().tokens(pair));
        monitor.advance(1).map(|()| links)
    };
    let links = (0..bitext.len()).into_par_iter().map(align).collect::<Result<Vec<_>, _>>()?;
    bitext
        .check_links(&links)
        .map_err(|error| Error::other(error).in_component("aligner", "used"))?;
    Ok(links)
}
