//! One module for each command.

mod aer;
mod align;
mod blocks;
mod clean;
mod compare;
mod completions;
mod convert;
mod dictionary;
mod distortion;
mod info;
mod jumps;
mod learn;
mod lm;
mod moses;
mod phrases;
mod project;
mod score;
mod sentences;
#[cfg(feature = "server")]
mod serve;
mod show;
mod shrink;
mod symmetrize;
mod tag;
mod tokenize;
mod train;
mod translate;
mod tune;

use anyhow::Result;
use clap::Subcommand;

use crate::Context;

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Train a translator on parallel text
    Train(Box<train::Train>),
    /// Translate a document, or text with one sentence a line
    Translate(translate::Translate),
    /// Teach an updatable translator more pairs
    Learn(learn::Learn),
    /// Serve translators to other programs, and on a web page
    #[cfg(feature = "server")]
    Serve(serve::Serve),
    /// Carry tags over to translations that were made elsewhere
    Project(project::Project),
    /// Tune a translator's weights on sentences with references
    Tune(tune::Tune),
    /// Make a translator smaller, by pruning and quantising it
    Shrink(shrink::Shrink),
    /// Turn a Moses model into one file that opens at once
    Import(moses::Import),
    /// Write a translator as a Moses model
    Export(moses::Export),
    /// Score translations against references
    Score(score::Score),
    /// Test whether translations score better than a baseline
    Compare(compare::Compare),
    /// Write a corpus as two files, TSV or TMX
    Convert(convert::Convert),
    /// Remove the pairs that would teach a model nothing, or nonsense
    Clean(clean::Clean),
    /// Cut raw text into tokens
    Tokenize(tokenize::Tokenize),
    /// Join tokens into properly spaced text
    Detokenize(tokenize::Detokenize),
    /// Put each sentence of a text on a line of its own
    SplitSentences(sentences::SplitSentences),
    /// Find the sentences of two documents that translate each other
    AlignSentences(sentences::AlignSentences),
    /// Link the words of tokenised sentence pairs
    Align(align::Align),
    /// Combine the word links of two directions
    Symmetrize(symmetrize::Symmetrize),
    /// Draw a sentence pair's word links
    Show(show::Show),
    /// Make a scored bilingual word list from parallel text
    Dictionary(dictionary::Dictionary),
    /// Score word links against reference links
    Aer(aer::Aer),
    /// Train or query an n-gram language model
    #[command(subcommand)]
    Lm(lm::Lm),
    /// Make, mix and inspect phrase tables
    #[command(subcommand)]
    Phrases(phrases::Phrases),
    /// Inspect or export the dictionary of the block decoder
    #[command(subcommand)]
    Blocks(blocks::Blocks),
    /// Compare models of how far words jump, by perplexity
    Jumps(jumps::Jumps),
    /// Draw where a model expects to move before and after a word
    Distortion(distortion::Distortion),
    /// Train or use a part-of-speech tagger
    #[command(subcommand)]
    Tag(tag::Tag),
    /// Check a model file and describe it
    Info(info::Info),
    /// Print a script that completes commands and flags in a shell
    Completions(completions::Completions),
}

impl Command {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        match self {
            Self::Train(command) => command.run(context),
            Self::Translate(command) => command.run(context),
            Self::Learn(command) => command.run(context),
            #[cfg(feature = "server")]
            Self::Serve(command) => command.run(context),
            Self::Project(command) => command.run(context),
            Self::Tune(command) => command.run(context),
            Self::Shrink(command) => command.run(context),
            Self::Import(command) => command.run(context),
            Self::Export(command) => command.run(context),
            Self::Score(command) => command.run(context),
            Self::Convert(command) => command.run(context),
            Self::Clean(command) => command.run(context),
            Self::SplitSentences(command) => command.run(context),
            Self::AlignSentences(command) => command.run(context),
            Self::Tokenize(command) => command.run(context),
            Self::Detokenize(command) => command.run(context),
            Self::Align(command) => command.run(context),
            Self::Symmetrize(command) => command.run(context),
            Self::Show(command) => command.run(context),
            Self::Dictionary(command) => command.run(context),
            Self::Aer(command) => command.run(context),
            Self::Lm(command) => command.run(context),
            Self::Phrases(command) => command.run(context),
            Self::Blocks(command) => command.run(context),
            Self::Compare(command) => command.run(context),
            Self::Jumps(command) => command.run(context),
            Self::Distortion(command) => command.run(context),
            Self::Tag(command) => command.run(context),
            Self::Info(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
