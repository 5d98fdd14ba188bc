//! The flags of `train` that concern the block model.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::{Args, ValueEnum};
use tolmach::TrainingSettings;
use tolmach::align::read_dictionary;
use tolmach::blocks::{BlockSettings, Pairing};

use crate::model::AdhesionName;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(next_help_heading = "With --decoder blocks")]
pub(crate) struct BlockArgs {
    /// Most words in a block [default: 5, or 3 with the paper's pairings]
    #[arg(long, value_name = "N")]
    block_length: Option<usize>,

    /// Which blocks of a sentence pair go together [default: anchored]
    #[arg(long, value_enum)]
    pairing: Option<PairingName>,

    /// The factor for a word in which two blocks overlap [default: conditional]
    #[arg(long, value_enum, value_name = "FACTOR")]
    adhesion: Option<AdhesionName>,

    /// Words that are always translated by each other: two a line, with a tab between
    #[arg(long, value_name = "FILE")]
    pub(crate) cognates: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum PairingName {
    /// Each with each
    All,
    /// Those at about the same place
    Symmetric,
    /// Those that have the same pairs of strongly correlated words
    Anchored,
}

impl BlockArgs {
    pub(crate) fn apply(&self, settings: &mut TrainingSettings) -> Result<()> {
        let Self { block_length, pairing, adhesion, cognates } = self;
        let is_given =
            block_length.is_some() || pairing.is_some() || adhesion.is_some() || cognates.is_some();
        ensure!(
            !is_given || settings.decoder.needs_blocks(),
            UsageError::of(
                "--block-length, --pairing, --adhesion and --cognates need --decoder blocks"
            )
        );
        let blocks = &mut settings.blocks;
        // Without anchors, longer and rarer blocks are mostly paired by chance.
        if matches!(pairing, Some(PairingName::All | PairingName::Symmetric))
            && *blocks == BlockSettings::default()
        {
            *blocks = BlockSettings::paper();
        }
        blocks.max_length = block_length.unwrap_or(blocks.max_length);
        blocks.pairing = pairing.map_or(blocks.pairing, |name| match name {
            PairingName::All => Pairing::All,
            PairingName::Symmetric => Pairing::Symmetric,
            PairingName::Anchored => Pairing::Anchored,
        });
        settings.block_search.adhesion =
            adhesion.map_or(settings.block_search.adhesion, Into::into);
        Ok(())
    }

    pub(crate) fn read_cognates(&self, context: &Context) -> Result<Vec<(String, String)>> {
        let Some(path) = &self.cognates else { return Ok(Vec::new()) };
        let entries = read_dictionary(context.input.open(path)?)?;
        let words = |entry: usize| match (
            &entries.source().tokens(entry)[..],
            &entries.target().tokens(entry)[..],
        ) {
            (&[source], &[target]) => Ok((source.to_owned(), target.to_owned())),
            (source, target) => bail!(
                "{}: a cognate is one word, but there is the pair `{}` and `{}`",
                path.display(),
                source.join(" "),
                target.join(" ")
            ),
        };
        (0..entries.len()).map(words).collect()
    }
}
