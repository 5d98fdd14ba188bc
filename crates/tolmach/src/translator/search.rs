//! From a query to a decoder's translations, in which every atom is kept whatever the decoder does.

use tolmach_core::search::between_breaks;
use tolmach_core::{Hints, Prefix, Request, Translation, Vocabulary};
use tolmach_document::{AtomKind, Conservation, Message};

use super::Translator;
use super::forced::ForcedSpans;
use super::guidance::TokenGuidance;
use super::prefix::TypedPrefix;
use super::query::Query;
use crate::text::Sentence;
use crate::{DecoderKind, Error};

/// One sentence, ready to be decoded.
pub(super) struct Task<'a> {
    pub(super) sentence: &'a Sentence<'a>,
    pub(super) request: &'a Request<'a>,
    /// Whether one translation is wanted and any will do, so that a stored one may be given.
    pub(super) is_unconstrained: bool,
    strips_leading_punctuation: bool,
    forced: &'a ForcedSpans,
    prefix: &'a TypedPrefix,
}

impl Task<'_> {
    /// The finished text of a translation.
    pub(super) fn finish(&self, translation: &Translation) -> Message {
        let mut drafts = self.forced.merge(
            self.sentence.drafts(translation),
            translation,
            self.prefix.words.len(),
        );
        if self.strips_leading_punctuation && self.prefix.words.is_empty() {
            drafts.drain(..drafts.iter().position(|draft| !draft.is_punctuation()).unwrap_or(0));
        }
        match self.prefix.words.is_empty() {
            true => self.sentence.finish(drafts),
            false => Message::from(&self.prefix.complete(self.sentence, drafts)[..]),
        }
    }
}

impl Translator {
    /// Gives `work` the task of translating `message` as `query` asks.
    pub(super) fn with_task<T>(
        &self,
        message: &Message,
        query: &Query<'_>,
        work: impl FnOnce(&Task<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let surface = self.surface();
        let (marked, given_tags) = surface.scan(message, &self.scanner, None)?;
        let mut sentence = Sentence::new(surface, &marked, self.source_words());
        let forced = ForcedSpans::find(query, &mut sentence, surface)?;
        sentence.look_up();
        let prefix =
            TypedPrefix::new(query.typed, &sentence, surface, &self.scanner, self.components());

        let (words, typed) = (as_strs(&sentence.words), as_strs(&prefix.words));
        let tags = if surface.is_tagged() { given_tags } else { self.tags(&words) };
        let (tags, in_order) = (as_strs(&tags), marked.in_order(&sentence.tokens));
        if !query.guidance.is_empty() && self.decoder_kind() != DecoderKind::Stack {
            let what = "take suggestions, zones or walls";
            return Err(Error::DecoderCannot { decoder: self.decoder_kind(), what });
        }
        let TokenGuidance { suggestions, mut zones, walls } =
            TokenGuidance::find(query, &sentence, surface, &*self.decoding_table())?;
        zones.extend(marked.zones(&sentence.tokens));
        let mut hints = Hints::default();
        (hints.zones, hints.in_order, hints.walls) = (&zones, &in_order, &walls);
        (hints.suggestions, hints.suggestion_mode) = (&suggestions, query.guidance.suggestion_mode);
        let request = Request::new(&words)
            .tagged(&tags)
            .n_best(query.least_risk.map_or(0, |(candidates, _)| candidates).max(query.n_best))
            .distinct(query.distinct || query.least_risk.is_some())
            .forcing(&forced.spans)
            .hinting(hints)
            .completing(Prefix { tokens: &typed, ends_mid_word: prefix.ends_mid_word });
        if !self.decoder().obeys(&request) {
            let what = if typed.is_empty() { "force translations" } else { "complete a prefix" };
            return Err(Error::DecoderCannot { decoder: self.decoder_kind(), what });
        }
        let is_unconstrained = query.is_unconstrained() && forced.spans.is_empty();
        work(&Task {
            sentence: &sentence,
            request: &request,
            is_unconstrained,
            strips_leading_punctuation: self.decoding.strips_leading_punctuation,
            forced: &forced,
            prefix: &prefix,
        })
    }

    /// The words that its decoder can translate.
    pub(super) fn source_words(&self) -> &Vocabulary {
        match self.decoder_kind() {
            DecoderKind::ReverseBlocks => self.components().table().target_vocabulary(),
            _ => self.components().table().source_vocabulary(),
        }
    }

    /// The translations for `request`, which has the words of `sentence`.
    pub(super) fn search(
        &self,
        sentence: &Sentence<'_>,
        request: &Request<'_>,
    ) -> Result<Vec<Translation>, Error> {
        let translations = match self.surface().is_for_prose() {
            false => self.decoder().decode(request),
            // What was typed may run past a break.
            true if sentence.breaks.is_empty() || !request.prefix.tokens.is_empty() => {
                self.search_part(sentence, 0, request)
            }
            true => between_breaks(request, &sentence.breaks, |start, part| {
                self.search_part(sentence, start, part)
            }),
        };
        self.decoder.check()?;
        if translations.is_empty() {
            return Err(Error::other("it gave no translation").in_component("decoder", "used"));
        }
        Ok(translations)
    }

    /// Few sentences need the filter on phrase pairs, so it is used only for a second search.
    fn search_part(
        &self,
        sentence: &Sentence<'_>,
        start: usize,
        request: &Request<'_>,
    ) -> Vec<Translation> {
        let conservation = Conservation::new(&self.scanner);
        let is_positional = |at: &usize| {
            sentence.atom(start + at).is_some_and(|atom| atom.kind == AtomKind::Positional)
        };
        let positional = Vec::from_iter((0..request.tokens.len()).filter(is_positional));
        let repaired = |request: &Request<'_>| {
            let mut translations = self.decoder().decode(request);
            let were_right = Vec::from_iter(
                translations.iter_mut().map(|own| conservation.repair(request, &positional, own)),
            );
            (translations, were_right.first() != Some(&false))
        };
        let (translations, is_right) = repaired(request);
        if is_right || !self.decoding.uses_phrases() {
            return translations;
        }
        let mut filtered = request.clone();
        filtered.hints.pair_filter = Some(conservation.pair_filter());
        repaired(&filtered).0
    }
}

pub(super) fn as_strs(words: &[String]) -> Vec<&str> {
    words.iter().map(String::as_str).collect()
}
