//! `tolmach tokenize` and `tolmach detokenize`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use rayon::prelude::*;
use tolmach::core::{Tokenizer, split_blanks};
use tolmach::corpus::{CharacterTokenizer, Detokenizer, Lines, MosesTokenizer, UnicodeTokenizer};

use crate::Context;
use crate::report::print_lines;

#[derive(Args)]
#[command(
    after_help = "Example:\n  tolmach tokenize --moses fr --lowercase < raw.fr > tokenized.fr"
)]
pub(crate) struct Tokenize {
    /// Raw text, one sentence a line
    #[arg(default_value = "-")]
    text: PathBuf,

    /// Tokenise and escape as Moses does for this language
    #[arg(long, value_name = "CODE")]
    moses: Option<String>,

    /// Leave & | < > ' " [ ] as they are
    #[arg(long, requires = "moses")]
    no_escape: bool,

    /// A nonbreaking_prefix file, in place of the few abbreviations that are built in
    #[arg(long, value_name = "FILE", requires = "moses")]
    prefixes: Option<PathBuf>,

    /// A token for each character, and ▁ between words
    #[arg(long, conflicts_with = "moses")]
    characters: bool,

    /// Put the tokens in lower case
    #[arg(long)]
    lowercase: bool,
}

impl Tokenize {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let tokenizer: Box<dyn Tokenizer> =
            match (self.moses.as_deref().map(MosesTokenizer::new), &self.prefixes) {
                (Some(moses), Some(path)) => {
                    Box::new(moses.with_prefixes(Lines::read(context.input.open(path)?)?.iter()))
                }
                (Some(moses), None) => Box::new(moses),
                _ if self.characters => Box::new(CharacterTokenizer),
                _ => Box::new(UnicodeTokenizer),
            };
        rewrite_lines(&self.text, context, |line| {
            let line =
                Vec::from_iter(tokenizer.tokenize(line).iter().map(|token| token.text)).join(" ");
            let line = if self.lowercase { line.to_lowercase() } else { line };
            if self.moses.is_some() && !self.no_escape {
                MosesTokenizer::escape(&line)
            } else {
                line
            }
        })
    }
}

#[derive(Args)]
pub(crate) struct Detokenize {
    /// Tokenised text, one sentence a line
    #[arg(default_value = "-")]
    text: PathBuf,

    /// Space punctuation as this raw text does [default: as in English]
    #[arg(long, value_name = "FILE")]
    like: Option<PathBuf>,

    /// Undo Moses's escapes
    #[arg(long)]
    moses: bool,

    /// The tokens are characters, with ▁ between words
    #[arg(long, conflicts_with_all = ["like", "moses"])]
    characters: bool,
}

impl Detokenize {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let detokenizer = match &self.like {
            Some(path) => Detokenizer::learn(
                Lines::read(context.input.open(path)?)?.iter(),
                &UnicodeTokenizer,
            ),
            None => Detokenizer::default(),
        };
        rewrite_lines(&self.text, context, |line| {
            let line = if self.moses { &MosesTokenizer::unescape(line) } else { line };
            let tokens = Vec::from_iter(split_blanks(line));
            if self.characters {
                CharacterTokenizer::detokenize(&tokens)
            } else {
                detokenizer.detokenize(&tokens)
            }
        })
    }
}

/// In parallel, but answering a pipe line by line.
pub(super) fn rewrite_lines(
    path: &Path,
    context: &Context,
    rewrite: impl Fn(&str) -> String + Sync,
) -> Result<()> {
    let mut reader = context.input.open(path)?;
    while let batch @ [_, ..] = &reader.next_batch()?[..] {
        print_lines(batch.par_iter().map(|line| rewrite(line)).collect::<Vec<_>>())?;
    }
    Ok(())
}
