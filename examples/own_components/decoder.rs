//! A decoder. The model stores a builder, which makes the decoder from the other components.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};
use tolmach::component::{DecoderBuilder, DecoderContext, SerdeComponent, role};
use tolmach::core::{Decoder, Request, Span, Translation, Tunable, Weights};
use tolmach::decode::{LogLinearModel, SearchSpace, SearchState};

#[derive(Serialize, Deserialize)]
pub(crate) struct BeamBuilder {
    pub(crate) width: usize,
}

impl DecoderBuilder for BeamBuilder {
    type Decoder = Beam;

    fn build(&self, context: &DecoderContext<'_>) -> Result<Beam, tolmach::Error> {
        Ok(Beam { model: context.log_linear_model()?, width: self.width })
    }
}

impl SerdeComponent for BeamBuilder {
    const KIND: &str = "own/beam";
    type Role = role::Decoder;
}

/// A beam search with no recombination and no future cost.
pub(crate) struct Beam {
    model: LogLinearModel,
    width: usize,
}

impl Beam {
    /// The paths of options that cover the whole sentence, best first.
    fn paths(&self, space: &mut SearchSpace<'_>, length: usize) -> Vec<Vec<u32>> {
        let spans =
            (0..length).flat_map(|at| (at..length).map(move |last| Span::new(at, last + 1)));
        let options = Vec::from_iter(spans.flat_map(|span| space.options(span)));
        let mut stacks = vec![Vec::new(); length + 1];
        stacks[0].push((0.0_f32, SearchState::default(), Vec::new()));
        for covered in 0..=length {
            stacks[covered].sort_by(|a, b| b.0.total_cmp(&a.0));
            stacks[covered].truncate(self.width);
            for (score, state, path) in stacks[covered].clone() {
                for &option in &options {
                    let Some((gain, next)) = space.extend(state, option) else { continue };
                    let path = [&path[..], &[option]].concat();
                    stacks[next.coverage().count()].push((score + gain, next, path));
                }
            }
        }
        stacks.swap_remove(length).into_iter().map(|(_, _, path)| path).collect()
    }
}

impl Decoder for Beam {
    fn weights(&self) -> &Weights {
        self.model.weights()
    }

    fn decode(&self, request: &Request<'_>) -> Vec<Translation> {
        self.model.search(request, |mut space| {
            let (paths, mut seen) = (self.paths(&mut space, request.tokens.len()), HashSet::new());
            let translations = paths.iter().map(|path| space.translation(path));
            let wanted =
                translations.filter(|one| seen.insert(one.tokens.clone()) || !request.distinct);
            wanted.take(request.n_best.max(1)).collect()
        })
    }
}

impl Tunable for Beam {
    fn is_tunable(&self, feature: &str) -> bool {
        self.model.is_tunable(feature)
    }

    fn reweighted(&self, values: &[f32]) -> Box<dyn Tunable> {
        Box::new(Self { model: self.model.reweighted(values), width: self.width })
    }
}
