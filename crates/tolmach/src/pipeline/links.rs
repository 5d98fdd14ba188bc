//! The word links of the selected pairs.

use rayon::prelude::*;
use tolmach_align::{Aligner, AlignerTrainer, Direction, LinkSettings, Symmetrization};
use tolmach_core::{Alignment, Bitext, Monitor, WordAligner};

use super::learner::LinkSource;
use super::trainer::Trainer;
use crate::builtin::PlannedFeature;
use crate::component::Links;
use crate::{Error, TrainingSettings, jumps_by_length, train_aligner};

impl Trainer {
    /// The links, and for an updatable model the aligner that it is to keep.
    pub(super) fn links(
        &self,
        bitext: &Bitext,
        given: Option<Vec<Alignment>>,
        settings: &TrainingSettings,
        plan: &[PlannedFeature],
    ) -> Result<(Links, Option<Aligner>), Error> {
        let monitor = &self.monitor;
        if let Some(all) = self.own_links(bitext, given)? {
            let train = || self.built_in_aligner(bitext, settings).map(Aligner::reduced);
            return Ok((
                Links { all, intersected: None },
                settings.updatable.then(train).transpose()?,
            ));
        }
        let mut aligner = self.built_in_aligner(bitext, settings)?;
        let mut links = Links { all: aligner.align_all(bitext, monitor)?, intersected: None };
        let kept = settings.updatable.then(|| aligner.clone().reduced());
        if settings.reordering.intersect
            && settings.aligner.links.direction == Direction::Both
            && plan.iter().any(|feature| feature.needs.intersected_links)
        {
            let mut intersection = LinkSettings::default();
            intersection.symmetrization = Some(Symmetrization::Intersection);
            aligner.set_link_settings(intersection)?;
            links.intersected = Some(aligner.align_all(bitext, monitor)?);
        }
        Ok((links, kept))
    }

    /// The links that were given, or else those of the trainer's own aligner if it has one.
    fn own_links(
        &self,
        bitext: &Bitext,
        given: Option<Vec<Alignment>>,
    ) -> Result<Option<Vec<Alignment>>, Error> {
        let LinkSource::Aligner(learn) = &self.custom.links else { return Ok(given) };
        let aligner = learn(bitext, &self.monitor)
            .map_err(|error| error.in_component("aligner", "trained"))?;
        align_all(&*aligner, bitext, &self.monitor).map(Some)
    }

    fn built_in_aligner(
        &self,
        bitext: &Bitext,
        settings: &TrainingSettings,
    ) -> Result<Aligner, Error> {
        let trainer =
            || AlignerTrainer::new(settings.aligner.clone()).with_monitor(self.monitor.clone());
        let aligner = train_aligner(trainer(), bitext)?;
        if !settings.seed_jumps {
            return Ok(aligner);
        }
        let jumps = jumps_by_length(bitext, &aligner.align_all(bitext, &self.monitor)?)?;
        train_aligner(trainer().with_jumps(jumps), bitext)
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
