//! Turning training text into the model's words, and learning how to turn those back into text.

use std::collections::HashSet;
use std::sync::LazyLock;

use tolmach_core::{Bitext, Text, Tokenizer};
use tolmach_corpus::{Capitalizer, Casing, Detokenizer, Lines, ParallelCorpus, Truecaser};
use tolmach_document::{Marked, Message, NumberStyle, Scanner};

use super::capitals::{Style, has_many_titles, keeps_titles};
use super::space_tokens::{SPACE_TOKEN, with_space_tokens};
use super::spelling::{plain_apostrophes, without_marks};
use super::surface::{Rules, Surface};
use crate::TrainingSettings;
use crate::component::Components;

/// The most lines to learn spacing from, and the most to learn numbers from.
const SAMPLE: usize = 20_000;

/// The most lines in which to look for a word that seems to have an accelerator.
const WORD_SAMPLE: usize = 100_000;

/// Training text as the model's words.
pub(crate) struct Prepared {
    pub(crate) bitext: Bitext,
    pub(crate) more_target: Text,
    pub(crate) surface: Surface,
    /// For translating in the other direction, if the decoder can.
    pub(crate) reverse: Option<Surface>,
    pub(crate) target_case: Truecaser,
}

pub(crate) struct SurfaceTrainer<'a> {
    pub(crate) settings: &'a TrainingSettings,
    pub(crate) components: &'a Components,
    /// `None` leaves the tokens as the tokenisers cut them, as given links need.
    pub(crate) scanner: Option<&'a Scanner>,
}

/// One language of the corpus.
struct Side<'a> {
    lines: &'a Lines,
    tokenizer: &'a dyn Tokenizer,
    text: Text,
    styles: Vec<Style>,
    case: Truecaser,
}

impl SurfaceTrainer<'_> {
    pub(crate) fn prepare(&self, corpus: &ParallelCorpus, more_target: &Lines) -> Prepared {
        let tokenizers =
            [self.components.tokenizer(), self.components.target_tokenizer()].map(|own| &**own);
        let both_ways = self.settings.decoder.needs_blocks();
        let bitext =
            |source, target| Bitext::new(source, target).expect("each line became one sentence");
        if !self.settings.tokenization.is_for_prose() {
            let (source, target) = rayon::join(
                || corpus.source().tokenize(tokenizers[0]),
                || corpus.target().tokenize(tokenizers[1]),
            );
            let surface = |is_reverse| {
                Surface::new(self.plain_rules(is_reverse), Truecaser::default(), self.components)
            };
            return Prepared {
                bitext: bitext(source, target),
                more_target: more_target.tokenize(tokenizers[1]),
                surface: surface(false),
                reverse: both_ways.then(|| surface(true)),
                target_case: Truecaser::default(),
            };
        }
        let (source, target) = rayon::join(
            || self.side(corpus.source(), tokenizers[0], 0),
            || self.side(corpus.target(), tokenizers[1], 1),
        );
        let surface = self.surface(&source, &target, false);
        let reverse = both_ways.then(|| self.surface(&target, &source, true));
        let more_target = target.case.truecase_text(&self.words(more_target, tokenizers[1], true));
        let target_case = target.case.clone();
        let truecased = |side: Side<'_>| side.case.truecase_text(&side.text);
        let (source, target) = rayon::join(|| truecased(source), || truecased(target));
        Prepared { bitext: bitext(source, target), more_target, surface, reverse, target_case }
    }

    fn side<'a>(
        &'a self,
        lines: &'a Lines,
        tokenizer: &'a dyn Tokenizer,
        index: usize,
    ) -> Side<'a> {
        let (mut text, language) =
            (self.words(lines, tokenizer, index == 1), &self.settings.languages[index]);
        if index == 0 {
            text = text.map_words(|word| without_marks(&plain_apostrophes(word)));
        }
        let casing =
            language.as_deref().map_or_else(|| Casing::of_text(&text), Casing::of_language);
        let case = Truecaser::learn_with(&text, casing).keeping_capitals();
        Side { lines, tokenizer, styles: Style::of_each(&text), case, text }
    }

    fn words(&self, lines: &Lines, tokenizer: &dyn Tokenizer, is_target: bool) -> Text {
        let Some(scanner) = self.scanner else {
            let stand_in = |word: &str| {
                let marked = Scanner::default().scan(&Message::from(word), &|_| false);
                match marked.tokens(tokenizer)[..] {
                    [only] if only.text == word => marked.stand_in(&only).to_owned(),
                    _ => word.to_owned(),
                }
            };
            return lines.tokenize(tokenizer).map_words(stand_in);
        };
        let known = LazyLock::new(|| {
            let pieces =
                sample(lines.iter(), WORD_SAMPLE).flat_map(|line| line.split([' ', ',', '.', ':']));
            HashSet::<String>::from_iter(pieces.map(str::to_lowercase))
        });
        lines.to_text(|line, text| {
            let marked =
                scanner.scan(&Message::from(line), &|word| known.contains(&word.to_lowercase()));
            let tokens = marked.tokens(tokenizer);
            if is_target && !line.is_ascii() {
                text.push(with_space_tokens(&marked, &tokens));
            } else {
                text.push(tokens.iter().map(|token| marked.stand_in(token)));
            }
        })
    }

    fn plain_rules(&self, is_reverse: bool) -> Rules {
        let TrainingSettings { tokenization, tagged, languages, .. } = self.settings;
        let mut languages = languages.clone();
        languages.rotate_left(usize::from(is_reverse));
        Rules {
            tokenization: *tokenization,
            is_tagged: *tagged,
            is_reverse,
            languages,
            ..Rules::default()
        }
    }

    fn surface(&self, source: &Side<'_>, target: &Side<'_>, is_reverse: bool) -> Surface {
        let default = Scanner::default();
        let scan =
            |line: &str| self.scanner.unwrap_or(&default).scan(&Message::from(line), &|_| true);
        let spaced = Vec::from_iter(sample(target.lines.iter(), SAMPLE).map(scan));
        let detokenizer =
            Detokenizer::learn(spaced.iter().map(Marked::masked_text), target.tokenizer);
        let capitalizer = Capitalizer::learn(&target.text).with_casing(target.case.casing());
        let pairs = source.lines.iter().zip(target.lines.iter());
        let numbered = pairs.filter(|(source, _)| source.contains(char::is_numeric)).take(SAMPLE);
        let numbered =
            Vec::from_iter(numbered.map(|(source, target)| (scan(source), scan(target))));
        let rules = Rules {
            target: Some((capitalizer, detokenizer)),
            numbers: NumberStyle::learn(numbered.iter().map(|(source, target)| (source, target))),
            knows_titles: has_many_titles(&source.styles),
            keeps_titles: keeps_titles(&source.styles, &target.styles),
            has_space_tokens: target.text.vocabulary().id(SPACE_TOKEN).is_some(),
            has_stand_ins: true,
            ..self.plain_rules(is_reverse)
        };
        Surface::new(rules, source.case.clone(), self.components)
    }
}

/// Up to `most` lines, evenly spread.
fn sample<'a>(
    lines: impl ExactSizeIterator<Item = &'a str>,
    most: usize,
) -> impl Iterator<Item = &'a str> {
    let step = lines.len() / most + 1;
    lines.step_by(step)
}
