//! One unit's source and target, and the pairs that they give.

use hashbrown::HashMap;
use tolmach_io::Error;
use tolmach_io::xml::Tag;

use super::Scope;
use super::status::{Confirmation, confirmation, doubt, is_gettext_header};
use crate::formats::SkipReason;
use crate::formats::memory::{Language, Memory};
use crate::formats::xml::{Content, Xml};

/// More than a unit has of targets, or of segments that Trados describes.
const MOST_TARGETS: usize = 100;
const MOST_SEGMENTS: usize = 100_000;

pub(super) struct Unit {
    source: Side,
    /// The source again, with its segments marked.
    segmented: Content,
    targets: Vec<Side>,
    confirmations: HashMap<String, Confirmation>,
}

struct Side {
    language: Language,
    content: Content,
    doubt: Option<SkipReason>,
}

impl Unit {
    /// Reads the element that `start` has just opened.
    pub(super) fn read(
        start: &Tag,
        scope: Scope,
        xml: &mut Xml,
        memory: &mut Memory,
    ) -> Result<Self, Error> {
        let own_doubt = (!scope.is_for_translation).then_some(SkipReason::NotForTranslation);
        let own_doubt = own_doubt.or(doubt(start));
        let blank = |language| Side { language, content: Content::default(), doubt: own_doubt };
        let (segmented, targets, confirmations) = Default::default();
        let mut unit =
            Self { source: blank(scope.languages[0]), segmented, targets, confirmations };
        let depth = xml.depth();
        while let Some((tag, inner)) = xml.next_inside(depth)? {
            let mut side = |usual: Language| {
                let language = tag.get("xml:lang").map(|own| memory.language(Some(own)));
                let language =
                    language.unwrap_or(Ok(usual)).map_err(|problem| xml.error(problem))?;
                Ok::<_, Error>(Side {
                    language,
                    content: xml.content()?,
                    doubt: own_doubt.or(doubt(&tag)),
                })
            };
            // Suggestions and notes have sources and targets too, but under other parents.
            match tag.name().filter(|_| inner == depth + 1) {
                Some("source") => unit.source = side(scope.languages[0])?,
                Some("target") => unit.targets.push(side(scope.languages[1])?),
                Some("seg-source") => unit.segmented = xml.content()?,
                _ => unit.confirmations.extend(confirmation(&tag)),
            }
            if unit.targets.len() > MOST_TARGETS || unit.confirmations.len() > MOST_SEGMENTS {
                return Err(xml.error("the unit has more targets or segments than any tool writes"));
            }
        }
        if unit.targets.is_empty() {
            unit.targets.push(blank(scope.languages[1]));
        }
        Ok(unit)
    }

    pub(super) fn deletions(&self) -> usize {
        let source = self.source.content.deletions.max(self.segmented.deletions);
        source + self.targets.iter().map(|target| target.content.deletions).sum::<usize>()
    }

    pub(super) fn add_to(&self, memory: &mut Memory, line: usize) {
        for target in &self.targets {
            for (mid, pair) in self.pairs(&target.content) {
                let doubt = target.doubt.or(match self.confirmations.get(mid) {
                    Some(&Confirmation::Doubted(reason)) => Some(reason),
                    Some(Confirmation::Unspecified) if pair[0] == pair[1] => {
                        Some(SkipReason::Untranslated)
                    }
                    _ => None,
                });
                let doubt = match doubt {
                    _ if is_gettext_header(pair[1]) => Some(SkipReason::Heading),
                    // Some tools leave a segment's state as `new` while it is being translated.
                    Some(SkipReason::Untranslated) if pair[0] != pair[1] => Some(SkipReason::Fuzzy),
                    other => other,
                };
                memory.push(self.source.language, pair[0]);
                memory.push(target.language, pair[1]);
                memory.end_unit(Some(self.source.language), doubt, line);
            }
        }
    }

    /// Each segment's `mid` and two texts; or the whole unit's, unless both sides are segmented.
    fn pairs<'a>(&'a self, target: &'a Content) -> Vec<(&'a str, [&'a str; 2])> {
        let (source, segmented) = (&self.source.content, &self.segmented);
        let segmented = if segmented.segments.is_empty() { source } else { segmented };
        if segmented.segments.is_empty()
            || target.segments.is_empty() && !target.text.trim().is_empty()
        {
            let whole = if source.text.trim().is_empty() { &self.segmented } else { source };
            return vec![("", [&whole.text, &target.text])];
        }
        let segments = |content: &'a Content| {
            content.segments.iter().map(|(mid, bytes)| (&mid[..], &content.text[bytes.clone()]))
        };
        // Segments that share a `mid`, or have none, are paired in order.
        let mut translations = HashMap::<&str, Vec<&str>>::new();
        segments(target)
            .rev()
            .for_each(|(mid, text)| translations.entry(mid).or_default().push(text));
        let pair = |(mid, text)| {
            (mid, [text, translations.get_mut(mid).and_then(Vec::pop).unwrap_or_default()])
        };
        segments(segmented).map(pair).collect()
    }
}
