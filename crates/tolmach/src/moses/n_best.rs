//! Lines of an n-best list.

use tolmach_core::Translation;

use super::kind::{FeatureKind, moses_name};
use crate::{Answer, Translator};

impl Translator {
    /// A line of `id ||| text ||| Name0= v v Name1= v ||| score` for each translation in `answer`.
    ///
    /// As in Moses, the translation scores and the penalties come last, and features that are never
    /// tuned count in the score but are not listed. A feature of your own keeps its name.
    #[must_use]
    pub fn n_best_lines(&self, id: usize, answer: &Answer) -> Vec<String> {
        let labels = Vec::from_iter(self.weights().iter().map(|(name, _)| self.label(name)));
        let line = |(text, translation): (&String, &Translation)| {
            let mut listed = Vec::new();
            for ((_, values), label) in self.weights().split(&translation.features).zip(&labels) {
                listed.extend(label.iter().map(|(name, is_last)| (*is_last, named(name, values))));
            }
            listed.sort_by_key(|&(is_last, _)| is_last);
            let features = Vec::from_iter(listed.into_iter().map(|(_, values)| values)).join(" ");
            format!("{id} ||| {text} ||| {features} ||| {}", translation.score)
        };
        answer.texts.iter().zip(&answer.translations).map(line).collect()
    }

    /// A feature's name in the list and whether it comes last, or `None` if it is not listed.
    pub(super) fn label(&self, name: &str) -> Option<(String, bool)> {
        use FeatureKind::{PhrasePenalty, Translation, WordPenalty};
        let Some(entry) = self.parts.entry(name).filter(|_| self.decoding.uses_phrases()) else {
            return Some((name.to_owned(), false));
        };
        let kind = FeatureKind::of(self.components(), name);
        let is_last = matches!(kind, Some(Translation | WordPenalty | PhrasePenalty));
        (!entry.is_fixed && self.decoder().is_tunable(name)).then(|| (moses_name(entry), is_last))
    }
}

pub(super) fn named(name: &str, values: &[f32]) -> String {
    values.iter().fold(format!("{name}="), |text, value| format!("{text} {}", value + 0.0))
}
