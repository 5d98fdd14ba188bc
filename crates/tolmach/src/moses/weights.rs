//! Weights under the names that Moses gives its features.

use tolmach_core::split_blanks;

use super::kind::moses_name;
use super::n_best::named;
use crate::{Error, Translator};

impl Translator {
    /// A line for each feature, such as `LM0= 0.5`, as Moses's `-show-weights` prints them.
    #[must_use]
    pub fn moses_weights(&self) -> Vec<String> {
        let line = |(name, values): (&str, &[f32])| match self.label(name) {
            Some((label, is_last)) => (is_last, named(&label, values)),
            None => (true, format!("{} UNTUNEABLE", self.moses_name(name))),
        };
        let mut lines = Vec::from_iter(self.weights().iter().map(line));
        lines.sort_by_key(|&(is_last, _)| is_last);
        lines.into_iter().map(|(_, line)| line).collect()
    }

    /// Replaces the weights that `text` names, as in `LM0= 0.5 TranslationModel0= 0.2 0.2 0.2 0.2`.
    /// Tolmach's own names work too.
    ///
    /// # Errors
    /// If a name is unknown, or its weights are too few, too many or not numbers.
    pub fn set_moses_weights(&mut self, text: &str) -> Result<(), Error> {
        let (mut weights, mut words) = (self.weights().clone(), split_blanks(text).peekable());
        while let Some(word) = words.next() {
            let malformed =
                || Error::Settings(format!("expected a name such as `LM0=`, not `{word:.40}`"));
            let (label, first) = word.split_once('=').ok_or_else(malformed)?;
            let names = || self.weights().iter().map(|(name, _)| name);
            let Some(name) = names().find(|&name| name == label || self.moses_name(name) == label)
            else {
                let known = Vec::from_iter(names().map(|name| self.moses_name(name))).join(", ");
                return Err(Error::Settings(format!(
                    "the model has no `{label:.40}`, but {known}"
                )));
            };
            let rest = std::iter::from_fn(|| words.next_if(|word| !word.contains('=')));
            let values = [first].into_iter().filter(|first| !first.is_empty()).chain(rest);
            weights
                .set(name, Vec::from_iter(values.map(|value| value.parse().unwrap_or(f32::NAN))));
        }
        self.set_weights(&weights)
    }

    fn moses_name(&self, name: &str) -> String {
        self.parts.entry(name).map_or_else(|| name.to_owned(), moses_name)
    }
}
