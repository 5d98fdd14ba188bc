//! Translating messages that have a document's codes, and whole documents.

use tolmach_document::{MarkupSettings, Message, Scanner};

use super::Translator;
use super::query::Query;
use crate::{Error, Glossary};

impl Translator {
    /// Translates a message, keeping each of its codes.
    ///
    /// # Errors
    /// If the message has codes and the model is not for raw text, or as for [`answer`](Self::answer).
    pub fn translate_message(
        &self,
        message: &Message,
        glossary: Option<&Glossary>,
    ) -> Result<Message, Error> {
        if message.as_text().is_none() && !self.surface().is_for_prose() {
            return Err(Error::NeedsRawText);
        }
        let query = glossary.into_iter().fold(Query::new(""), Query::with_glossary);
        let translate = |message: &Message| {
            self.with_task(message, &query, |task| {
                let text = message.as_text().filter(|_| task.is_unconstrained);
                match text.map(|text| self.exact_match(text)).transpose()?.flatten() {
                    Some(stored) => Ok(Message::from(&stored[..])),
                    None => Ok(task.finish(&self.search(task.sentence, task.request)?[0])),
                }
            })
        };
        let translation = translate(message)?;
        // The search keeps codes in order if it can, but one phrase pair may still swap two.
        if message.has_codes_of(&translation) {
            Ok(translation)
        } else {
            translate(&message.pinned())
        }
    }

    /// Translates a document's messages in parallel, reporting to `monitor`.
    ///
    /// ```
    /// # use tolmach::{Monitor, ParallelCorpus, Trainer};
    /// # let pairs = [("Le chat dort.", "The cat sleeps."), ("Le chien dort.", "The dog sleeps."), ("Le chat mange.", "The cat eats.")];
    /// # let translator = Trainer::default().train(&ParallelCorpus::from_pairs(pairs))?;
    /// use tolmach::document::{Document, DocumentFormat};
    ///
    /// let page = Document::parse("<p>Le <b>chien</b> mange.</p>", DocumentFormat::Html)?;
    /// let translated = translator.translate_document(&page, None, &Monitor::default())?;
    /// assert_eq!(translated.text(), "<p>The <b>dog</b> eats.</p>");
    /// # Ok::<(), tolmach::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model is not for raw text, the work is cancelled, or as for [`answer`](Self::answer).
    #[cfg(feature = "documents")]
    pub fn translate_document(
        &self,
        document: &tolmach_document::Document,
        glossary: Option<&Glossary>,
        monitor: &tolmach_core::Monitor,
    ) -> Result<tolmach_document::Document, Error> {
        use rayon::prelude::*;

        if !self.surface().is_for_prose() {
            return Err(Error::NeedsRawText);
        }
        monitor.stage("Translating", document.messages().len())?;
        let translate = |message: &Message| {
            let translation = self.translate_message(message, glossary)?;
            monitor.advance(1)?;
            Ok(Some(translation))
        };
        let translations = document.messages().par_iter().with_max_len(1).map(translate);
        let translations = translations.collect::<Result<Vec<_>, Error>>()?;
        Ok(document.with_translations(&translations, self.languages()[1])?)
    }

    /// The languages that it translates from and into, if they were given in training.
    #[must_use]
    pub fn languages(&self) -> [Option<&str>; 2] {
        self.surface().languages()
    }

    /// What it protects from translation in raw text.
    #[must_use]
    pub fn markup_settings(&self) -> &MarkupSettings {
        &self.decoding.markup
    }

    /// Changes what it protects.
    ///
    /// # Errors
    /// If a pattern is not a regular expression. Nothing is changed then.
    pub fn set_markup_settings(&mut self, markup: &MarkupSettings) -> Result<(), Error> {
        self.scanner = Scanner::new(markup)?;
        self.decoding.markup.clone_from(markup);
        Ok(())
    }

    /// Whether a sentence that it was trained on gets its stored translation, as it does by default.
    pub fn use_exact_matches(&mut self, uses: bool) {
        self.decoding.ignores_exact_matches = !uses;
    }
}
