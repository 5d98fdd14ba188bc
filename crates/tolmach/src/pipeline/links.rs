//! The word links of the selected pairs.

use rayon::prelude::*;
use tolmach_align::{AlignerTrainer, Direction, LinkSettings, Symmetrization};
use tolmach_core::{Alignment, Bitext, Monitor, WordAligner};

use super::learner::LinkSource;
use super::trainer::Trainer;
use crate::builtin::PlannedFeature;
use crate::component::Links;
use crate::{Error, TrainingSettings, jumps_by_length, train_aligner};

impl Trainer {
    pub(super) fn links(
        &self,
        bitext: &Bitext,
        given: Option<Vec<Alignment>>,
        settings: &TrainingSettings,
        plan: &[PlannedFeature],
    ) -> Result<Links, Error> {
        let monitor = &self.monitor;
        if let Some(all) = given {
            return Ok(Links { all, intersected: None });
        } else if let LinkSource::Aligner(learn) = &self.custom.links {
            let aligner =
                learn(bitext, monitor).map_err(|error| error.in_component("aligner", "trained"))?;
            return Ok(Links { all: align_all(&*aligner, bitext, monitor)?, intersected: None });
        }
        let trainer =
            || AlignerTrainer::new(settings.aligner.clone()).with_monitor(monitor.clone());
        let mut aligner = train_aligner(trainer(), bitext)?;
        if settings.seed_jumps {
            let jumps = jumps_by_length(bitext, &aligner.align_all(bitext, monitor)?)?;
            aligner = train_aligner(trainer().with_jumps(jumps), bitext)?;
        }
        let mut links = Links { all: aligner.align_all(bitext, monitor)?, intersected: None };
        if settings.reordering.intersect
            && settings.aligner.links.direction == Direction::Both
            && plan.iter().any(|feature| feature.needs.intersected_links)
        {
            let mut intersection = LinkSettings::default();
            intersection.symmetrization = Some(Symmetrization::Intersection);
            aligner.set_link_settings(intersection)?;
            links.intersected = Some(aligner.align_all(bitext, monitor)?);
        }
        Ok(links)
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
