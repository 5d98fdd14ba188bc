//! Lines of an n-best list.

use tolmach_core::Translation;

use crate::features::FeatureKind;
use crate::{Answer, Translator};

impl Translator {
    /// A line of `id ||| text ||| Name0= v v Name1= v ||| score` for each translation in `answer`.
    ///
    /// As in Moses, features that depend on the path come first, and those that are never tuned
    /// count in the score but are not listed.
    pub fn n_best_lines(&self, id: usize, answer: &Answer) -> Vec<String> {
        let line = |(text, translation): (&String, &Translation)| {
            let mut listed = Vec::new();
            for (name, values) in self.weights().split(&translation.features) {
                let declared = self.parts.declarations.iter().find(|feature| feature.name == name);
                match declared.filter(|_| self.decoder_kind().uses_phrases()) {
                    Some(feature) if feature.is_fixed => {}
                    Some(feature) => {
                        listed.push((is_local(feature.kind), named(&feature.moses_name, values)))
                    }
                    None => listed.push((false, named(name, values))),
                }
            }
            listed.sort_by_key(|&(is_local, _)| is_local);
            let features = Vec::from_iter(listed.into_iter().map(|(_, values)| values)).join(" ");
            format!("{id} ||| {text} ||| {features} ||| {}", translation.score)
        };
        answer.texts.iter().zip(&answer.translations).map(line).collect()
    }
}

fn is_local(kind: FeatureKind) -> bool {
    use FeatureKind::*;
    matches!(kind, Translation | WordPenalty | PhrasePenalty | UnknownWordPenalty)
}

pub(super) fn named(name: &str, values: &[f32]) -> String {
    values.iter().fold(format!("{name}="), |text, value| format!("{text} {}", value + 0.0))
}
