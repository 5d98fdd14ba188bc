//! The classifiers as part of a model file.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_io::{ModelFile, ModelWriter};

use super::{DiscriminativeDistortion, FeatureTemplate, Template};
use crate::Error;
use crate::tags::Tags;

#[derive(Serialize, Deserialize)]
struct Header {
    templates: Vec<String>,
    length_bounds: [usize; 3],
    has_far_penalty: bool,
}

impl DiscriminativeDistortion {
    /// Adds the classifiers, but not their tagger, to a model, as sections under `name`.
    pub fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        let Self { length_bounds, has_far_penalty, .. } = *self;
        let templates = self.templates.iter().map(|template| template.name().to_owned()).collect();
        writer.value(
            &format!("{name}/header"),
            &Header { templates, length_bounds, has_far_penalty },
        );
        writer.vocabulary(&format!("{name}/facts"), &self.facts);
        writer.array(&format!("{name}/weights"), &self.weights);
    }

    /// Reads what [`write_to`](Self::write_to) wrote. Templates of your own must be among `more`.
    ///
    /// # Errors
    /// [`Error::UnknownTemplate`] if a stored template is neither built in nor in `more`;
    /// [`Error::Io`] if a section under `name` is missing or malformed.
    pub fn read_from(
        file: &ModelFile,
        name: &str,
        more: &[Arc<dyn FeatureTemplate>],
    ) -> Result<Self, Error> {
        let Header { templates, length_bounds, has_far_penalty } =
            file.value(&format!("{name}/header"))?;
        let built_in = Template::PAPER.into_iter().chain(Template::CONTEXT);
        let known = more.iter().cloned().chain(built_in.map(|one| Arc::new(one) as _));
        let find = |name: String| {
            known.clone().find(|one| one.name() == name).ok_or(Error::UnknownTemplate { name })
        };
        let model = Self {
            templates: templates.into_iter().map(find).collect::<Result<_, _>>()?,
            length_bounds,
            has_far_penalty,
            facts: file.vocabulary(&format!("{name}/facts"))?,
            weights: file.array(&format!("{name}/weights"))?,
            tags: Tags::default(),
        };
        if model.facts.len() == model.weights.len() {
            Ok(model)
        } else {
            Err(file.invalid(name).into())
        }
    }
}
