//! Answering a query: searching, choosing, and finishing the text.

use tolmach_core::{Link, Segment, Span, Translation, composed};
use tolmach_decode::{GreedyStep, select_least_risky};
use tolmach_document::Message;
use tolmach_metrics::{Bleu, MetricTokenization};

use super::Translator;
use super::confidence::ALTERNATIVES;
use super::query::{Answer, Confidence, Query};
use super::search::Task;
use crate::text::ExactMatches;
use crate::{DecoderKind, Error};

impl Translator {
    /// Translates one sentence, with n-best lists, scores, links and whatever else is asked for.
    ///
    /// ```
    /// # use tolmach::{ParallelCorpus, Trainer};
    /// # let pairs = [("Le chat dort.", "The cat sleeps."), ("Le chien dort.", "The dog sleeps."), ("Le chat mange.", "The cat eats.")];
    /// # let translator = Trainer::default().train(&ParallelCorpus::from_pairs(pairs))?;
    /// use tolmach::{Glossary, Query};
    ///
    /// let mut glossary = Glossary::new(translator.tokenization());
    /// glossary.insert("chien", "hound");
    /// let query = Query::new("Le chien mange.").with_glossary(&glossary).n_best(2).distinct(true);
    /// let answer = translator.answer(&query)?;
    /// assert_eq!(answer.texts[0], "The hound eats.");
    /// println!("{}", answer.explain(translator.weights()));
    /// # Ok::<(), tolmach::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a range to keep is not part of the sentence, the decoder cannot do what is asked or gives
    /// nothing, the model takes tagged text and a token has no tag, or the model's file is damaged.
    pub fn answer(&self, query: &Query<'_>) -> Result<Answer, Error> {
        self.with_task(&Message::from(query.sentence), query, |task| {
            let (wanted, mut request) = (query.n_best.max(1), task.request.clone());
            // Confidence needs distinct alternatives, and one search finds those too if it can.
            if query.wants_confidence && (request.distinct || request.n_best <= 1) {
                request = request.n_best(task.request.n_best.max(ALTERNATIVES)).distinct(true);
            }
            let found = self.search(task.sentence, &request)?;
            let mut translations =
                Vec::from_iter(found.iter().take(task.request.n_best.max(1)).cloned());
            if let Some((_, scale)) = query.least_risk {
                select_least_risky(&mut translations, &Bleu::new(MetricTokenization::None), scale);
                translations.truncate(wanted);
            }
            let mut answer = Answer {
                source: task.sentence.tokens.iter().map(|token| as_token(token.text)).collect(),
                texts: translations.iter().map(|one| task.finish(one).to_string()).collect(),
                confidence: query
                    .wants_confidence
                    .then(|| self.confidence(task, &translations[0], &found)),
                translations: translations.into_iter().map(|one| filled(task, one)).collect(),
                is_exact_match: false,
            };
            if task.is_unconstrained
                && let Some(stored) = self.exact_match(query.sentence)?
            {
                self.use_stored(stored, &mut answer);
            }
            self.decoder.check().map(|()| answer)
        })
    }

    /// The stored translation of a sentence that it has learned, or was trained on.
    pub(super) fn exact_match(&self, sentence: &str) -> Result<Option<String>, Error> {
        let is_used = !self.decoding.ignores_exact_matches
            && self.decoder_kind() != DecoderKind::ReverseBlocks;
        let find = || {
            let learned = self.memory.as_ref().and_then(|own| own.translation(&composed(sentence)));
            learned.or_else(|| self.components().find::<ExactMatches>()?.get(sentence))
        };
        let stored = is_used.then(find).flatten();
        self.decoder.check().map(|()| stored)
    }

    /// The stored words keep the links that the decoder's have, where they are the same.
    fn use_stored(&self, stored: String, answer: &mut Answer) {
        let translation = &mut answer.translations[0];
        if stored != answer.texts[0] {
            let marked = self.surface().scan_target(&stored, &self.scanner);
            let tokens = Vec::from_iter(
                marked
                    .tokens(self.surface().target_tokenizer())
                    .iter()
                    .map(|token| as_token(token.text)),
            );
            let mut free = Vec::from_iter(tokens.iter().map(|token| Some(token.to_lowercase())));
            let take = |old: &String| {
                let at = free.iter().position(|own| *own == Some(old.to_lowercase()))?;
                free[at].take().map(|_| at)
            };
            let moved = Vec::from_iter(translation.tokens.iter().map(take));
            let links = translation
                .links
                .iter()
                .filter_map(|link| Some(Link::new(link.source(), (*moved.get(link.target())?)?)));
            translation.links = links.collect();
            translation.segments = vec![Segment {
                source: Span::new(0, answer.source.len()),
                target: Span::new(0, tokens.len()),
            }];
            translation.features.fill(0.0);
            (translation.tokens, translation.score) = (tokens, 0.0);
        }
        let certain = Confidence { sentence: 1.0, words: vec![1.0; translation.tokens.len()] };
        answer.confidence = answer.confidence.take().and(Some(certain));
        (answer.texts[0], answer.is_exact_match) = (stored, true);
    }

    /// Each step that its decoder takes.
    ///
    /// # Errors
    /// As for [`answer`](Self::answer), or if the decoder cannot list its steps. The greedy ones can.
    pub fn trace(&self, query: &Query<'_>) -> Result<Vec<GreedyStep>, Error> {
        let cannot = Error::DecoderCannot { decoder: self.decoder_kind(), what: "trace its steps" };
        let trace = |task: &Task<'_>| Ok(self.decoder.inner.trace(task.request));
        let steps = self.with_task(&Message::from(query.sentence), query, trace)?;
        self.decoder.check()?;
        steps.ok_or(cannot)
    }
}

/// `translation` with its atoms in place of their stand-ins.
fn filled(task: &Task<'_>, mut translation: Translation) -> Translation {
    if !task.sentence.marked.atoms().is_empty() {
        let drafts = task.sentence.drafts(&translation);
        translation.tokens =
            drafts.iter().map(|draft| as_token(&task.sentence.filled(draft))).collect();
    }
    translation
}

/// An atom may have blanks, which would read as the ends of tokens.
fn as_token(text: &str) -> String {
    text.replace(tolmach_core::is_blank, "\u{A0}")
}
