//! What a model has learned about raw text, for one direction of translation.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::Tokenizer;
use tolmach_corpus::{Capitalizer, Detokenizer, Tokenization, Truecaser};
use tolmach_document::{Marked, Message, NumberStyle, Scanner};

use super::space_tokens::with_space_tokens;
use super::tagged::untag;
use crate::Error;
use crate::component::{Component, Components, Loader, Saver, role};

/// The text processing for one direction of translation.
pub(crate) struct Surface {
    pub(super) rules: Rules,
    pub(super) source_case: Truecaser,
    pub(super) source_tokenizer: Arc<dyn Tokenizer>,
    pub(super) target_tokenizer: Arc<dyn Tokenizer>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Rules {
    pub(super) tokenization: Tokenization,
    /// Only prose has these.
    pub(super) target: Option<(Capitalizer, Detokenizer)>,
    /// Whether each source token is `word|TAG`.
    pub(super) is_tagged: bool,
    /// Whether it translates from the model's target language, whose apostrophes are not normalised.
    pub(super) is_reverse: bool,
    pub(super) languages: [Option<String>; 2],
    pub(super) numbers: NumberStyle,
    /// Whether it was trained on enough titles to translate their words as they are written.
    pub(super) knows_titles: bool,
    /// Whether the target language writes titles in title case.
    pub(super) keeps_titles: bool,
    /// Whether the model has a word for a space in Thai and like scripts.
    pub(super) has_space_tokens: bool,
    /// Whether it was trained on stand-ins. A model of format 1 was not.
    pub(super) has_stand_ins: bool,
}

impl Surface {
    /// The names of the component for each direction.
    pub(crate) const NAME: &str = "surface";
    pub(crate) const REVERSE_NAME: &str = "reverse-surface";

    pub(super) fn new(rules: Rules, source_case: Truecaser, components: &Components) -> Self {
        let mut tokenizers =
            [components.tokenizer(), components.target_tokenizer()].map(Arc::clone);
        tokenizers.rotate_left(usize::from(rules.is_reverse));
        let [source_tokenizer, target_tokenizer] = tokenizers;
        Self {
            rules,
            source_case: source_case.keeping_capitals(),
            source_tokenizer,
            target_tokenizer,
        }
    }

    /// With neither casing nor spacing.
    pub(crate) fn plain(tokenization: Tokenization, components: &Components) -> Self {
        Self::new(Rules { tokenization, ..Rules::default() }, Truecaser::default(), components)
    }

    pub(crate) fn is_tagged(&self) -> bool {
        self.rules.is_tagged
    }

    pub(crate) fn is_for_prose(&self) -> bool {
        self.rules.target.is_some()
    }

    pub(crate) fn tokenization(&self) -> Tokenization {
        self.rules.tokenization
    }

    pub(crate) fn languages(&self) -> [Option<&str>; 2] {
        self.rules.languages.each_ref().map(Option::as_deref)
    }

    /// A source message without its markup or tags, and those tags. `index` is for an error.
    pub(crate) fn scan(
        &self,
        message: &Message,
        scanner: &Scanner,
        index: Option<usize>,
    ) -> Result<(Marked, Vec<String>), Error> {
        if self.is_for_prose() {
            let is_word = |word: &str| self.source_case.usual_form(word).is_some();
            return Ok((scanner.scan(message, &is_word), Vec::new()));
        }
        let line = message.to_string();
        let line = tolmach_core::composed(&line);
        let (line, tags) = if self.rules.is_tagged {
            untag(&line, index)?
        } else {
            (line.to_string(), Vec::new())
        };
        Ok((Marked::plain(&line), tags.into_iter().map(String::from).collect()))
    }

    /// A target text without its markup.
    pub(crate) fn scan_target(&self, text: &str, scanner: &Scanner) -> Marked {
        if self.is_for_prose() {
            scanner.scan(&Message::from(text), &|_| false)
        } else {
            Marked::plain(text)
        }
    }

    pub(crate) fn target_tokenizer(&self) -> &dyn Tokenizer {
        &*self.target_tokenizer
    }

    /// Some of the model's target words as text, unless one stands for a number or a placeholder.
    pub(crate) fn phrase_text(&self, words: &[&str]) -> Option<String> {
        let owned = Vec::from_iter(words.iter().map(|&word| word.to_owned()));
        let Some((_, detokenizer)) = &self.rules.target else {
            return self.target_tokenizer.join_tokens(&owned).or_else(|| Some(words.join(" ")));
        };
        let is_stand_in = |word: &&str| word.starts_with('%') || word.starts_with(char::is_numeric);
        let text = self
            .target_tokenizer
            .join_tokens(&owned)
            .unwrap_or_else(|| detokenizer.detokenize(words));
        (!words.iter().any(is_stand_in)).then_some(text)
    }

    /// The model's words for a target text, but for their case.
    pub(crate) fn target_words<'a>(&self, marked: &'a Marked) -> Vec<&'a str> {
        let tokens = marked.tokens(self.target_tokenizer());
        match self.rules.has_space_tokens {
            true => with_space_tokens(marked, &tokens),
            false => tokens.iter().map(|token| marked.stand_in(token)).collect(),
        }
    }
}

impl Component for Surface {
    const KIND: &str = "tolmach/casing-and-spacing";
    type Role = role::Data;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        saver.value("rules", &self.rules)?;
        saver.sections(|writer, name| {
            self.source_case.write_to(writer, &format!("{name}/source-case"));
        });
        Ok(())
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        let source_case = loader
            .sections(|file, name| Truecaser::read_from(file, &format!("{name}/source-case")))?;
        Ok(Self::new(loader.value("rules")?, source_case, loader.components()))
    }
}
