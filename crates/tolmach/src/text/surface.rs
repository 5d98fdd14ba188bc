//! Casing and spacing: text becomes the model's words, and the model's words become text.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, Text, Tokenizer};
use tolmach_corpus::{Capitalizer, Detokenizer, Lines, ParallelCorpus, Tokenization, Truecaser};

use super::kept::Kept;
use super::tagged::untag;
use crate::Error;
use crate::component::{Component, Components, Loader, Saver, role};

/// The most lines to learn the spacing of punctuation from.
const SPACING_SAMPLE: usize = 20_000;

/// The text processing for one direction of translation.
pub(crate) struct Surface {
    rules: Rules,
    source_case: Truecaser,
    source_tokenizer: Arc<dyn Tokenizer>,
    target_tokenizer: Arc<dyn Tokenizer>,
}

#[derive(Default, Serialize, Deserialize)]
struct Rules {
    tokenization: Tokenization,
    /// Only prose has these.
    target: Option<(Capitalizer, Detokenizer)>,
    /// Whether each source token is `word|TAG`.
    #[serde(default)]
    is_tagged: bool,
    /// Whether it translates from the model's target language, whose apostrophes are not normalised.
    #[serde(default)]
    is_reverse: bool,
}

/// Training text as the model's words.
pub(crate) struct Prepared {
    pub(crate) bitext: Bitext,
    pub(crate) more_target: Text,
    /// For translating in the other direction, if that was asked for.
    pub(crate) reverse: Option<Surface>,
}

impl Surface {
    /// The names of the component for each direction.
    pub(crate) const NAME: &str = "surface";
    pub(crate) const REVERSE_NAME: &str = "reverse-surface";

    fn new(rules: Rules, source_case: Truecaser, components: &Components) -> Self {
        let mut tokenizers =
            [components.tokenizer(), components.target_tokenizer()].map(Arc::clone);
        tokenizers.rotate_left(usize::from(rules.is_reverse));
        let [source_tokenizer, target_tokenizer] = tokenizers;
        Self { rules, source_case, source_tokenizer, target_tokenizer }
    }

    /// With neither casing nor spacing.
    pub(crate) fn plain(tokenization: Tokenization, components: &Components) -> Self {
        Self::new(Rules { tokenization, ..Rules::default() }, Truecaser::default(), components)
    }

    /// Learns casing and spacing from a corpus. Also gives the corpus and `more_target` as words.
    pub(crate) fn learn(
        corpus: &ParallelCorpus,
        more_target: &Lines,
        tokenization: Tokenization,
        both_ways: bool,
        components: &Components,
    ) -> (Self, Prepared) {
        let mut surface = Self::plain(tokenization, components);
        let reverse_rules = Rules { tokenization, is_reverse: true, ..Rules::default() };
        let mut reverse =
            both_ways.then(|| Self::new(reverse_rules, Truecaser::default(), components));
        let (mut source, mut target) = surface.tokenize(corpus.source(), corpus.target());
        let mut more_target = more_target.tokenize(&*surface.target_tokenizer);
        if tokenization.is_for_prose() {
            surface.learn_target(corpus.target(), &target);
            reverse.iter_mut().for_each(|reverse| reverse.learn_target(corpus.source(), &source));
            let truecased = |text: &Text| {
                let truecaser = Truecaser::learn(text);
                (truecaser.truecase_text(text), truecaser)
            };
            let target_case;
            ((source, surface.source_case), (target, target_case)) = rayon::join(
                || truecased(&source.map_words(plain_apostrophes)),
                || truecased(&target),
            );
            more_target = target_case.truecase_text(&more_target);
            if let Some(reverse) = &mut reverse {
                reverse.source_case = target_case;
            }
        }
        let bitext = Bitext::new(source, target).expect("each line became one sentence");
        (surface, Prepared { bitext, more_target, reverse })
    }

    fn tokenize(&self, source: &Lines, target: &Lines) -> (Text, Text) {
        rayon::join(
            || source.tokenize(&*self.source_tokenizer),
            || target.tokenize(&*self.target_tokenizer),
        )
    }

    fn learn_target(&mut self, lines: &Lines, text: &Text) {
        let sample = lines.iter().step_by(lines.len() / SPACING_SAMPLE + 1);
        let detokenizer = Detokenizer::learn(sample, &*self.target_tokenizer);
        self.rules.target = Some((Capitalizer::learn(text), detokenizer));
    }

    pub(crate) fn tagged(mut self, is_tagged: bool) -> Self {
        self.rules.is_tagged = is_tagged;
        self
    }

    pub(crate) fn is_tagged(&self) -> bool {
        self.rules.is_tagged
    }

    /// A source line with blanks in place of any tags, and those tags. `index` is for an error.
    pub(crate) fn untagged<'a>(
        &self,
        line: &'a str,
        index: Option<usize>,
    ) -> Result<(String, Vec<&'a str>), Error> {
        if self.rules.is_tagged { untag(line, index) } else { Ok((line.to_owned(), Vec::new())) }
    }

    pub(crate) fn tokenization(&self) -> Tokenization {
        self.rules.tokenization
    }

    pub(crate) fn source_tokenizer(&self) -> &dyn Tokenizer {
        &*self.source_tokenizer
    }

    pub(crate) fn source_tokens<'a>(&self, line: &'a str) -> Vec<&'a str> {
        self.source_tokenizer.tokenize(line).iter().map(|token| token.text).collect()
    }

    pub(crate) fn target_tokens<'a>(&self, line: &'a str) -> Vec<&'a str> {
        self.target_tokenizer.tokenize(line).iter().map(|token| token.text).collect()
    }

    /// The model's word for each source token.
    pub(crate) fn words(&self, tokens: &[&str]) -> Vec<String> {
        if self.rules.target.is_none() {
            return tokens.iter().map(|&token| token.to_owned()).collect();
        }
        let respell = if self.rules.is_reverse { str::to_owned } else { plain_apostrophes };
        let plain: Vec<String> = tokens.iter().copied().map(respell).collect();
        let truecased = self.source_case.truecase(plain.iter().map(String::as_str));
        truecased.into_iter().map(String::from).collect()
    }

    /// The text of the `words` that translate the source `tokens`.
    pub(crate) fn text(&self, tokens: &[&str], mut words: Vec<String>, kept: &[Kept]) -> String {
        let tokenizer = &self.target_tokenizer;
        let Some((capitalizer, detokenizer)) = &self.rules.target else {
            return tokenizer.join_tokens(&words).unwrap_or_else(|| words.join(" "));
        };
        let hidden = Kept::hide(kept, &mut words);
        capitalizer.capitalize(tokens, &mut words);
        let joined = Kept::restore(kept, hidden, &mut words);
        let detokenize = || detokenizer.detokenize_joining(&words, &joined);
        tokenizer.join_tokens(&words).unwrap_or_else(detokenize)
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

/// Replaces curly apostrophes with straight ones, because editors differ in which they insert.
pub(super) fn plain_apostrophes(word: &str) -> String {
    word.replace('’', "'")
}
