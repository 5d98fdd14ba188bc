//! The flags that add an encoder or reference links to an aligner.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context as _, Result};
use clap::{ArgAction, Args};
use tolmach::core::{Bitext, BlankTokenizer, GoldAlignment, WordSimilarity};

use crate::Context;
use crate::corpus::CorpusArgs;

#[derive(Args)]
#[command(next_help_heading = "More accurate links")]
pub(super) struct CombinationArgs {
    /// Compare words by a multilingual BERT or XLM-R model: a folder, or a name to download from
    /// Hugging Face, such as sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2
    #[arg(long, value_name = "NAME|DIR", conflicts_with_all = ["symmetrize", "FastAlignArgs"])]
    encoder: Option<PathBuf>,

    /// How many of the encoder's layers to run [default: two thirds]
    #[arg(long, value_name = "N", requires = "encoder")]
    encoder_layers: Option<usize>,

    /// Learn from the reference links of about 100 pairs
    #[arg(long, value_names = ["SRC", "TGT", "LINKS"], num_args = 3, action = ArgAction::Set)]
    #[arg(conflicts_with_all = ["symmetrize", "FastAlignArgs"])]
    pub(super) gold: Vec<PathBuf>,
}

/// Sentence pairs and their reference links.
pub(super) struct Gold(pub(super) Bitext, pub(super) Vec<GoldAlignment>);

impl CombinationArgs {
    pub(super) fn is_used(&self) -> bool {
        self.encoder.is_some() || !self.gold.is_empty()
    }

    pub(super) fn read_gold(&self, corpus: &CorpusArgs, context: &Context) -> Result<Option<Gold>> {
        let Some((path, texts)) = self.gold.split_last() else { return Ok(None) };
        let pairs = corpus.with_files(texts.to_vec()).read(context)?.tokenize(&BlankTokenizer);
        let mut links = context.input.read_gold(path)?;
        // Blank lines at the end of a file are not references.
        while links.len() > pairs.len() && links.pop_if(|last| last.possible().is_empty()).is_some()
        {
        }
        let possible = Vec::from_iter(links.iter().map(|gold| gold.possible().clone()));
        pairs.check_links(&possible).with_context(|| path.display().to_string())?;
        Ok(Some(Gold(pairs, links)))
    }

    #[cfg(feature = "encoder")]
    pub(super) fn open_encoder(
        &self,
        context: &Context,
    ) -> Result<Option<Arc<dyn WordSimilarity>>> {
        use tolmach::encoder::{Encoder, EncoderSettings, Hub};

        let Some(given) = &self.encoder else { return Ok(None) };
        let folder = match given.to_str() {
            Some(name) if !given.exists() => {
                Hub::from_environment(|name| std::env::var(name).ok(), std::env::home_dir())?
                    .fetch(name, &context.console.monitor())?
            }
            _ => given.clone(),
        };
        let mut settings = EncoderSettings::default();
        settings.layers = self.encoder_layers;
        Ok(Some(Arc::new(Encoder::open(folder, &settings)?)))
    }

    #[cfg(not(feature = "encoder"))]
    pub(super) fn open_encoder(&self, _: &Context) -> Result<Option<Arc<dyn WordSimilarity>>> {
        let problem = "this build has no encoders; build it with the Cargo feature `encoder`";
        anyhow::ensure!(self.encoder.is_none(), crate::UsageError::of(problem));
        Ok(None)
    }
}
