//! From linked text to the classifiers' examples, and from those to their weights.

use std::sync::Arc;

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};
use tolmach_core::{Cancelled, Monitor, Vocabulary};

use super::class::ByClass;
use super::likelihood::Likelihood;
use super::{
    DiscriminativeDistortion, DistortionClass, FeatureTemplate, TaggedSentence, Template,
    spell_fact,
};
use crate::moves::moves;
use crate::tags::Tags;
use crate::{Error, LinkedText};

/// How to train a [`DiscriminativeDistortion`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct DiscriminativeSettings {
    /// The classifiers' feature templates. The default is [`Template::PAPER`].
    pub templates: Vec<Template>,
    /// The L1 penalty, which leaves most weights at 0. The default is 1.
    pub l1: f64,
    /// The L2 penalty, which multiplies half of each weight's square. The default of 1 is a unit
    /// Gaussian prior.
    pub l2: f64,
    /// The most steps of the optimiser, which stops sooner if it converges. The default is 100.
    pub iterations: usize,
    /// Whether, in decoding, a move of d > 6 words also loses (d - 6)^1.5 from both scores.
    pub far_penalty: bool,
}

impl Default for DiscriminativeSettings {
    fn default() -> Self {
        Self {
            templates: Template::PAPER.to_vec(),
            l1: 1.0,
            l2: 1.0,
            iterations: 100,
            far_penalty: false,
        }
    }
}

impl DiscriminativeSettings {
    /// Checks the settings, as training does first.
    ///
    /// # Errors
    /// [`Error::Settings`] if there are no iterations, or `l1` or `l2` is not from 0 to a million.
    pub fn check(&self) -> Result<(), Error> {
        if [self.l1, self.l2].iter().all(|cost| (0.0..=1e6).contains(cost)) && self.iterations > 0 {
            return Ok(());
        }
        Err(Error::Settings(
            "the classifiers need an iteration, and l1 and l2 from 0 to a million".to_owned(),
        ))
    }
}

/// Words that have the same facts are one example, with counts.
#[derive(Default)]
struct Examples {
    facts: Vocabulary,
    /// Each example's facts, one for each template.
    rows: Vec<u32>,
    /// Inbound and outbound, by example.
    counts: [Vec<ByClass<u32>>; 2],
}

impl DiscriminativeDistortion {
    /// Trains both classifiers, on the templates of `settings` and on `more` of your own.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings are invalid, there is no template, or two have the same
    /// name; [`Error::Cancelled`] if the monitor cancels.
    pub fn train(
        text: &LinkedText<'_>,
        settings: &DiscriminativeSettings,
        more: &[Arc<dyn FeatureTemplate>],
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        settings.check()?;
        let built_in =
            settings.templates.iter().map(|&one| Arc::new(one) as Arc<dyn FeatureTemplate>);
        let templates = Vec::from_iter(built_in.chain(more.iter().cloned()));
        let names: Vocabulary = templates.iter().map(|template| template.name()).collect();
        if templates.is_empty() || names.len() < templates.len() {
            return Err(Error::Settings(
                "the classifiers need a feature template, and none twice".to_owned(),
            ));
        }
        monitor.stage(
            "Training the distortion classifiers",
            2 * settings.iterations.min(usize::MAX / 2),
        )?;
        let length_bounds = length_bounds(text);
        let Examples { facts, rows, counts } =
            Examples::gather(text, &templates, length_bounds, monitor)?;
        let fit = |counts: &[ByClass<u32>]| {
            Likelihood::new(&rows, counts, facts.len(), settings.l2).fit(
                settings.l1,
                settings.iterations,
                monitor,
            )
        };
        let (inbound, outbound) = rayon::join(|| fit(&counts[0]), || fit(&counts[1]));
        let both = inbound?.into_iter().zip(outbound?).map(<[ByClass<f32>; 2]>::from);
        let weighty = facts
            .words()
            .zip(both)
            .filter(|(_, weights)| weights.as_flattened().iter().any(|&weight| weight != 0.0));
        let (facts, weights): (Vec<&str>, Vec<_>) = weighty.unzip();
        Ok(Self {
            templates,
            length_bounds,
            has_far_penalty: settings.far_penalty,
            facts: facts.into_iter().collect(),
            weights: weights.into(),
            tags: Tags::default(),
        })
    }
}

/// The sentence lengths that divide the links into quartiles. No bin is left empty at the top,
/// where a longer sentence would find no weights.
fn length_bounds(text: &LinkedText<'_>) -> [usize; 3] {
    let sized = |&pair: &usize| (text.bitext.pair(pair).0.len(), text.links[pair].len());
    let (mut sizes, total) = (Vec::from_iter(text.pairs.iter().map(sized)), text.link_count());
    sizes.sort_unstable();
    let longest = sizes.last().map_or(0, |&(length, _)| length);
    [1, 2, 3].map(|quarter| {
        let mut so_far = 0;
        let reaches = |&&(_, links): &&(usize, usize)| {
            so_far += links;
            4 * so_far >= quarter * total
        };
        let bound = sizes.iter().find(reaches).map_or(0, |&(length, _)| length);
        if bound < longest { bound } else { u32::MAX as usize }
    })
}

impl Examples {
    fn gather(
        text: &LinkedText<'_>,
        templates: &[Arc<dyn FeatureTemplate>],
        length_bounds: [usize; 3],
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let (mut examples, mut numbers) = (Self::default(), HashMap::<Vec<u32>, usize>::new());
        let (mut fact, mut row) = (String::new(), Vec::new());
        for &pair in &text.pairs {
            monitor.check()?;
            let (tokens, tags) = text.source(pair);
            let sentence = TaggedSentence::new(&tokens, &tags, length_bounds);
            let mut example_at = |position: isize, examples: &mut Self| {
                row.clear();
                for template in templates {
                    spell_fact(&**template, &sentence, position, &mut fact);
                    row.push(examples.facts.insert(&fact).0);
                }
                *numbers.entry_ref(&row[..]).or_insert_with(|| examples.add(&row))
            };
            let mut left = None;
            for (from, to) in moves(&text.links[pair], tokens.len()) {
                let leaving = left.unwrap_or_else(|| example_at(from, &mut examples));
                let reached = *left.insert(example_at(to, &mut examples));
                let class = DistortionClass::between(from, to).index();
                examples.counts[0][reached][class] += 1;
                examples.counts[1][leaving][class] += 1;
            }
        }
        Ok(examples)
    }

    fn add(&mut self, row: &[u32]) -> usize {
        self.rows.extend_from_slice(row);
        self.counts.iter_mut().for_each(|counts| counts.push(ByClass::default()));
        self.counts[0].len() - 1
    }
}
