//! Cutting training text into the model's words, in the case that they are written in.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, Monitor, Text};
use tolmach_corpus::{Lines, ParallelCorpus};
use tolmach_document::{MarkupSettings, Message, Scanner};
use tolmach_io::reduce::Step;

use crate::Error;
use crate::component::{Parts, as_saved};
use crate::text::space_tokens::with_space_tokens;
use crate::text::spelling::{plain_apostrophes, without_marks};

#[derive(Serialize, Deserialize)]
pub(super) struct Tokenize {
    /// The tokenisers.
    #[serde(with = "as_saved")]
    pub(super) parts: Parts,
    pub(super) is_prose: bool,
    /// `None` leaves the tokens as the tokenisers cut them, as given links need.
    pub(super) markup: Option<MarkupSettings>,
    /// By side, words in lower case that are known to exist without an accelerator.
    pub(super) known: [BTreeSet<String>; 2],
}

impl Step for Tokenize {
    type Input = ParallelCorpus;
    type Output = Bitext;
    type Error = Error;

    fn run(
        &self,
        _: usize,
        corpus: Arc<ParallelCorpus>,
        monitor: &Monitor,
    ) -> Result<Bitext, Error> {
        monitor.check()?;
        let scanner = self.scanner()?;
        let side = |lines: &Lines, side: usize| {
            self.words(lines, side, scanner.as_ref(), &self.known[side])
        };
        let (mut source, target) =
            rayon::join(|| side(corpus.source(), 0), || side(corpus.target(), 1));
        if self.is_prose {
            source = source.map_words(|word| without_marks(&plain_apostrophes(word)));
        }
        Ok(Bitext::new(source, target).expect("each line became one sentence"))
    }
}

impl Tokenize {
    pub(super) fn scanner(&self) -> Result<Option<Scanner>, Error> {
        Ok(self.markup.as_ref().map(Scanner::new).transpose()?)
    }

    pub(super) fn words(
        &self,
        lines: &Lines,
        side: usize,
        scanner: Option<&Scanner>,
        known: &BTreeSet<String>,
    ) -> Text {
        let components = self.parts.components();
        let tokenizer = &**[components.tokenizer(), components.target_tokenizer()][side];
        if !self.is_prose {
            return lines.tokenize(tokenizer);
        }
        let Some(scanner) = scanner else {
            let stand_in = |word: &str| {
                let marked = Scanner::default().scan(&Message::from(word), &|_| false);
                match marked.tokens(tokenizer)[..] {
                    [only] if only.text == word => marked.stand_in(&only).to_owned(),
                    _ => word.to_owned(),
                }
            };
            return lines.tokenize(tokenizer).map_words(stand_in);
        };
        lines.to_text(|line, text| {
            let marked =
                scanner.scan(&Message::from(line), &|word| known.contains(&word.to_lowercase()));
            let tokens = marked.tokens(tokenizer);
            if side == 1 && !line.is_ascii() {
                text.push(with_space_tokens(&marked, &tokens));
            } else {
                text.push(tokens.iter().map(|token| marked.stand_in(token)));
            }
        })
    }
}
