//! Where a sentence's tags come from.

use std::{fmt, sync::Arc};

use rayon::prelude::*;
use tolmach_core::{Cancelled, Monitor, Request, Tag, Tagger, Text};

/// The name of each word's tag, as a text of the same shape.
///
/// # Errors
/// [`Cancelled`] if the monitor cancels.
pub fn tag_text(text: &Text, tagger: &dyn Tagger, monitor: &Monitor) -> Result<Text, Cancelled> {
    monitor.stage("Tagging", text.len())?;
    let tag = |index: usize| monitor.advance(1).map(|()| tagger.tag(&text.tokens(index)));
    let sentences: Vec<Vec<Tag>> =
        (0..text.len()).into_par_iter().map(tag).collect::<Result<_, _>>()?;
    let (names, mut tags) = (tagger.tag_names(), Text::default());
    sentences.iter().for_each(|sentence| tags.push(named(sentence, &names)));
    Ok(tags)
}

fn named<'a>(tags: &[Tag], names: &'a [String]) -> Vec<&'a str> {
    tags.iter().map(|tag| names.get(usize::from(tag.0)).map_or("", String::as_str)).collect()
}

/// A feature's tagger, if it has one, and the names of its tags.
#[derive(Clone, Default)]
pub(crate) struct Tags(Option<(Arc<dyn Tagger>, Vec<String>)>);

impl Tags {
    pub(crate) fn by(tagger: Arc<dyn Tagger>) -> Self {
        let names = tagger.tag_names();
        Self(Some((tagger, names)))
    }

    /// The request's own tags, or else the tagger's, or else none.
    pub(crate) fn of<'a>(&'a self, request: &Request<'a>) -> Vec<&'a str> {
        match &self.0 {
            Some((tagger, names)) if request.tags.is_empty() => {
                named(&tagger.tag(request.tokens), names)
            }
            _ => request.tags.to_vec(),
        }
    }
}

impl fmt::Debug for Tags {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.0.iter().flat_map(|(_, names)| names)).finish()
    }
}
