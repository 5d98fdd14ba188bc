//! The two ends of a translator, where text becomes the model's words and they become text again.

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, Text, Tokenizer};
use tolmach_corpus::{
    Capitalizer, CharacterTokenizer, Detokenizer, Lines, ParallelCorpus, Tokenization, Truecaser,
};
use tolmach_io::{Error, ModelFile, ModelWriter};

use crate::kept::Kept;
use crate::tagged::untag;

/// Plenty to learn how a language spaces its punctuation.
const SPACING_SAMPLE: usize = 20_000;

#[derive(Clone, Debug)]
pub(crate) struct Surface {
    rules: Rules,
    source_case: Truecaser,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Rules {
    tokenization: Tokenization,
    /// Only prose has these.
    target: Option<(Capitalizer, Detokenizer)>,
    /// Whether each source token is `word|TAG`.
    #[serde(default)]
    is_tagged: bool,
    /// Whether the source is a model's target side, whose words have their apostrophes as written.
    #[serde(default)]
    is_reverse: bool,
}

/// Training text as the model's words.
pub(crate) struct Prepared {
    pub(crate) bitext: Bitext,
    pub(crate) more_target: Text,
}

impl Surface {
    /// With neither casing nor spacing.
    pub(crate) fn plain(tokenization: Tokenization) -> Self {
        Self {
            rules: Rules { tokenization, target: None, is_tagged: false, is_reverse: false },
            source_case: Truecaser::default(),
        }
    }

    /// Learns a corpus's habits, and takes them out of it and out of further target text.
    pub(crate) fn learn(
        corpus: &ParallelCorpus,
        more_target: &Lines,
        tokenization: Tokenization,
    ) -> (Self, Prepared) {
        let (bitext, more_target) =
            (corpus.tokenize(&tokenization), more_target.tokenize(&tokenization));
        if !tokenization.is_for_prose() {
            return (Self::plain(tokenization), Prepared { bitext, more_target });
        }
        let truecased = |text: &Text| {
            let truecaser = Truecaser::learn(text);
            (truecaser.truecase_text(text), truecaser)
        };
        let ((source, source_case), (target, target_case)) = rayon::join(
            || truecased(&bitext.source().map_words(plain_apostrophes)),
            || truecased(bitext.target()),
        );
        let prepared = Prepared {
            bitext: Bitext::new(source, target).expect("truecasing keeps every sentence"),
            more_target: target_case.truecase_text(&more_target),
        };
        (Self::raw(tokenization, source_case, corpus.target(), bitext.target()), prepared)
    }

    /// For translating the same corpus the other way.
    pub(crate) fn learn_reverse(corpus: &ParallelCorpus, tokenization: Tokenization) -> Self {
        if !tokenization.is_for_prose() {
            return Self::plain(tokenization);
        }
        let bitext = corpus.tokenize(&tokenization);
        let mut surface = Self::raw(
            tokenization,
            Truecaser::learn(bitext.target()),
            corpus.source(),
            bitext.source(),
        );
        surface.rules.is_reverse = true;
        surface
    }

    fn raw(
        tokenization: Tokenization,
        source_case: Truecaser,
        target_lines: &Lines,
        target: &Text,
    ) -> Self {
        let sample = target_lines.iter().step_by(target_lines.len() / SPACING_SAMPLE + 1);
        let target = Some((Capitalizer::learn(target), Detokenizer::learn(sample, &tokenization)));
        Self {
            rules: Rules { tokenization, target, is_tagged: false, is_reverse: false },
            source_case,
        }
    }

    pub(crate) fn tagged(mut self, is_tagged: bool) -> Self {
        self.rules.is_tagged = is_tagged;
        self
    }

    pub(crate) fn is_tagged(&self) -> bool {
        self.rules.is_tagged
    }

    /// A source line with any tags blanked, and those tags. `index` numbers it for an error.
    pub(crate) fn untagged<'a>(
        &self,
        line: &'a str,
        index: Option<usize>,
    ) -> Result<(String, Vec<&'a str>), crate::Error> {
        if self.rules.is_tagged { untag(line, index) } else { Ok((line.to_owned(), Vec::new())) }
    }

    pub(crate) fn tokenization(&self) -> Tokenization {
        self.rules.tokenization
    }

    pub(crate) fn tokens<'a>(&self, line: &'a str) -> Vec<&'a str> {
        self.rules.tokenization.tokenize(line).iter().map(|token| token.text).collect()
    }

    /// The model's word for each source token.
    pub(crate) fn words(&self, tokens: &[&str]) -> Vec<String> {
        if self.rules.target.is_none() {
            return tokens.iter().map(|&token| token.to_owned()).collect();
        }
        let respell = if self.rules.is_reverse { str::to_owned } else { plain_apostrophes };
        let plain: Vec<String> = tokens.iter().copied().map(respell).collect();
        self.source_case
            .truecase(plain.iter().map(String::as_str))
            .into_iter()
            .map(String::from)
            .collect()
    }

    /// The text of the `words` that translate the source `tokens`.
    pub(crate) fn text(&self, tokens: &[&str], mut words: Vec<String>, kept: &[Kept]) -> String {
        if self.rules.tokenization == Tokenization::Characters {
            return CharacterTokenizer::detokenize(&words);
        }
        let Some((capitalizer, detokenizer)) = &self.rules.target else { return words.join(" ") };
        let hidden = Kept::hide(kept, &mut words);
        capitalizer.capitalize(tokens, &mut words);
        let joined = Kept::restore(kept, hidden, &mut words);
        detokenizer.detokenize_joining(&words, &joined)
    }

    pub(crate) fn write_to(&self, writer: &mut ModelWriter<'_>, name: &str) {
        writer.value(&format!("{name}/rules"), &self.rules);
        self.source_case.write_to(writer, &format!("{name}/source-case"));
    }

    pub(crate) fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        Ok(Self {
            rules: file.value(&format!("{name}/rules"))?,
            source_case: Truecaser::read_from(file, &format!("{name}/source-case"))?,
        })
    }
}

/// Which apostrophe a text has depends on the program it was typed in, not on its meaning.
pub(crate) fn plain_apostrophes(word: &str) -> String {
    word.replace('’', "'")
}
