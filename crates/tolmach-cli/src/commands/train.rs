//! `tolmach train`.

use std::cell::Cell;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, bail};
use clap::{ArgAction, Args, ValueEnum};
use tolmach::align::Model;
use tolmach::core::Bitext;
use tolmach::corpus::{Lines, MosesTokenizer, Tokenization};
use tolmach::io::Thousands;
use tolmach::lm::{ArpaSettings, NgramModel};
use tolmach::tag::PerceptronTagger;
use tolmach::{Recipe, Reordering, Trainer, TrainingSettings};

use super::blocks::BlockArgs;
use super::phrases::PhraseModelArgs;
use super::tune::TuningArgs;
use crate::budget::BudgetArgs;
use crate::config::configured;
use crate::corpus::CorpusArgs;
use crate::input::LinkArgs;
use crate::markup::MarkupArgs;
use crate::model::{DecoderName, WeightArgs};
use crate::save::check_output;
use crate::size::parse_file_size;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach train corpus.fr corpus.en -o fr-en.tolmach")]
#[command(mut_arg("alignment", |alignment| alignment.requires("tokenized")))]
pub(crate) struct Train {
    #[command(flatten)]
    corpus: CorpusArgs,

    /// Where to save the model
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,

    /// The text is already tokenised: split it at blanks, and leave its tokens as they are
    #[arg(long)]
    tokenized: bool,

    /// Translate character by character, for transliteration and spelling
    #[arg(long, conflicts_with = "tokenized")]
    characters: bool,

    /// Words of the target language, one a line, which --characters then prefers to spell
    #[arg(long, value_name = "FILE", requires = "characters")]
    word_list: Option<PathBuf>,

    /// Cut raw text by Moses's rules for these two languages, as in fr,en
    #[arg(long, value_name = "SRC,TGT", value_parser = two_languages)]
    #[arg(conflicts_with_all = ["tokenized", "characters"])]
    moses_tokenizer: Option<(String, String)>,

    /// Sentence pairs to tune the weights on [default: a part of the corpus, if it is large enough]
    #[arg(long, value_names = ["SRC", "TGT"], num_args = 1..=2, action = ArgAction::Set)]
    dev: Vec<PathBuf>,

    #[command(flatten)]
    tuning: TuningArgs,

    /// The decoder to train and tune for [default: stack]
    #[arg(long, value_enum, value_name = "NAME")]
    decoder: Option<DecoderName>,

    /// The model that a word decoder translates by [default: ibm4]
    #[arg(long, value_enum, value_name = "MODEL")]
    channel: Option<ChannelName>,

    /// Keep what `tolmach learn` and `tolmach serve --learn` need to teach the model more pairs
    #[arg(long)]
    updatable: bool,

    /// The settings to start from
    #[arg(long, value_enum, default_value = "best")]
    recipe: RecipeName,

    /// Settings that override the recipe's
    #[arg(long, value_name = "FILE.toml")]
    config: Option<PathBuf>,

    #[command(flatten)]
    links: LinkArgs,

    /// Align twice, and seed the second aligner with the jumps of the first one's links
    #[arg(long, conflicts_with = "alignment")]
    seed_jumps: bool,

    #[command(flatten)]
    weights: WeightArgs,

    /// More text in the target language, for the language model
    #[arg(long, value_name = "FILE", conflicts_with = "lm")]
    lm_text: Option<PathBuf>,

    /// A language model to use instead of training one, as ARPA, from KenLM or from `tolmach lm train`
    #[arg(long, value_name = "FILE")]
    lm: Option<PathBuf>,

    /// Read a log probability above 0 in that model as 0
    #[arg(long, requires = "lm")]
    clamp_positive: bool,

    /// Reordering models, of linear, future, polynomial, counts, jump, gaussian, lexical,
    /// hierarchical, discriminative, pairwise, precedence and operations
    /// [default: future,lexical,hierarchical,operations]
    #[arg(long, value_name = "MODELS", value_delimiter = ',')]
    reordering: Vec<Reordering>,

    /// Take tags from this tagger, from `tolmach tag train`, instead of from word classes
    #[arg(long, value_name = "FILE")]
    tagger: Option<PathBuf>,

    /// Each source token is `word|TAG`, now and when translating
    #[arg(long, requires = "tokenized", conflicts_with = "tagger")]
    tagged: bool,

    /// The widest jump between phrases, in source words [default: chosen from the corpus]
    #[arg(long, value_name = "N")]
    distortion_limit: Option<usize>,

    #[command(flatten)]
    budget: BudgetArgs,

    /// Prune as little as fits in a model file of this size, as in 10M
    #[arg(long, value_name = "SIZE", value_parser = parse_file_size)]
    max_size: Option<usize>,

    /// Highest n-gram order to accept [default: 16]
    #[arg(long, value_name = "N")]
    max_order: Option<usize>,

    #[command(flatten)]
    phrase_model: PhraseModelArgs,

    #[command(flatten)]
    blocks: BlockArgs,

    #[command(flatten)]
    markup: MarkupArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum RecipeName {
    /// Whatever translates best; it may change between releases
    Best,
    /// Adds a neural joint model and learnt word order; it trains about ten times as long
    Thorough,
    /// Moses's 14 standard features, distortion limit 6 and unsmoothed tables
    Moses,
    /// As in the lecture: IBM Model 3 and the greedy word decoder
    Lecture,
    /// As in the paper: Model 4's links, and jumps given the sentence's length
    JumpProbabilities,
    /// As in Green, Galley and Manning (2010): future cost and discriminative distortion
    DistortionCost,
    /// As in DeNero, Gillick, Zhang and Klein (2006): phrase probabilities by EM
    GenerativePhrases,
    /// As in Miram and Petrov: overlapping blocks, by equation (19) alone
    WordBlocks,
}

impl From<RecipeName> for Recipe {
    fn from(name: RecipeName) -> Self {
        match name {
            RecipeName::Best => Self::Best,
            RecipeName::Thorough => Self::Thorough,
            RecipeName::Moses => Self::Moses,
            RecipeName::Lecture => Self::Lecture,
            RecipeName::JumpProbabilities => Self::JumpProbabilities,
            RecipeName::DistortionCost => Self::DistortionCost,
            RecipeName::GenerativePhrases => Self::GenerativePhrases,
            RecipeName::WordBlocks => Self::WordBlocks,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum ChannelName {
    Ibm3,
    Ibm4,
}

fn two_languages(text: &str) -> Result<(String, String), &'static str> {
    match Vec::from_iter(text.split(',').map(str::trim))[..] {
        [source, target] if !source.is_empty() && !target.is_empty() => {
            Ok((source.to_owned(), target.to_owned()))
        }
        _ => Err("give the source and the target language, as in fr,en"),
    }
}

impl Train {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let started = Instant::now();
        let mut settings = self.settings(context)?;
        let extras = [
            &self.config,
            &self.links.alignment,
            &self.lm_text,
            &self.word_list,
            &self.lm,
            &self.tagger,
            &self.blocks.cognates,
        ];
        check_output(
            &self.output,
            self.corpus.files.iter().chain(&self.dev).chain(extras.into_iter().flatten()),
        )?;

        let monitor = context.console.monitor();
        self.budget.fit_allocator();
        let checkpoints =
            self.budget.checkpoints(Some(&self.output), &self.corpus.files, context)?;
        let sharding = &settings.sharding();
        let (reader, languages) = self.corpus.open_with_languages(sharding, context)?;
        let lines = Cell::new(0);
        let corpus = reader.read_shards(sharding, |shard| {
            lines.update(|lines| lines + shard.len());
            shard
        })?;
        for (own, found) in settings.languages.iter_mut().zip(languages) {
            *own = found.or(own.take());
        }
        let mut trainer = Trainer::new(settings.clone())
            .with_monitor(monitor.clone())
            .with_checkpoints(checkpoints.clone());
        if let Some((source, target)) = &self.moses_tokenizer {
            trainer = trainer
                .with_tokenizer(MosesTokenizer::new(source))
                .with_target_tokenizer(MosesTokenizer::new(target));
        }
        if !self.dev.is_empty() {
            trainer = trainer.with_development_set(self.corpus.with_files(self.dev).read(context)?);
        }
        if self.links.alignment.is_some() {
            let mut bitext = Bitext::default();
            corpus.clone().for_each(|_, shard| {
                bitext.append(&shard.tokenize(&settings.tokenization));
                anyhow::Ok(())
            })?;
            trainer = trainer.with_alignments(self.links.read(context, &bitext)?);
        }
        if let Some(path) = &self.tagger {
            trainer = trainer.with_tagger(PerceptronTagger::open(path)?);
        }
        trainer = trainer.with_cognates(self.blocks.read_cognates(context)?);
        if let Some(path) = &self.lm_text {
            let text = Lines::read_shards(context.input.open(path)?, sharding)?;
            trainer = trainer.with_language_model_shards(text);
        }
        if let Some(path) = &self.word_list {
            trainer = trainer.with_word_list(Lines::read(context.input.open(path)?)?);
        }
        if let Some(path) = &self.lm {
            let mut arpa = ArpaSettings::default();
            arpa.max_order = settings.language_model.max_order;
            arpa.clamp_positive = self.clamp_positive;
            trainer = trainer.with_language_model(NgramModel::open_with(
                path,
                &context.input.settings(),
                &arpa,
                &monitor,
            )?);
        }
        let translator = trainer.train_shards(corpus)?;
        context.console.stage("Saving", 0);
        translator.save(&self.output)?;
        checkpoints.clear()?;
        context.console.note(&format!(
            "Saved {} in {:.1} s: {} phrase pairs from {} lines",
            self.output.display(),
            started.elapsed().as_secs_f64(),
            Thousands(translator.table().len()),
            Thousands(lines.get()),
        ));
        Ok(())
    }

    fn settings(&self, context: &Context) -> Result<TrainingSettings> {
        let mut settings = match self.recipe.into() {
            Recipe::Best | Recipe::Thorough if self.characters => Recipe::Characters.settings(),
            recipe => recipe.settings(),
        };
        if let Some(path) = &self.config {
            settings = configured(&settings, path, context)?;
        }
        if self.tokenized {
            settings.tokenization = Tokenization::Blanks;
        } else if self.characters {
            settings.tokenization = Tokenization::Characters;
        }
        if let Some(limit) = self.distortion_limit {
            (settings.search.distortion_limit, settings.fit_distortion_limit) = (limit, false);
        }
        settings.memory = self.budget.memory.or(settings.memory);
        settings.max_size = self.max_size.or(settings.max_size);
        settings.phrases.spill_folder = settings
            .phrases
            .spill_folder
            .take()
            .or_else(|| self.budget.spill_folder(Some(&self.output)));
        settings.language_model.max_order =
            self.max_order.unwrap_or(settings.language_model.max_order);
        settings.tagged |= self.tagged;
        settings.updatable |= self.updatable;
        settings.seed_jumps |= self.seed_jumps;
        settings.weights.extend(self.weights.given.iter().cloned());
        settings.exact_matches &= !self.markup.no_exact_matches;
        self.markup.apply(&mut settings.markup);
        if !self.reordering.is_empty() {
            settings.reordering.models.clone_from(&self.reordering);
        }
        self.tuning.apply(&mut settings.tuning);
        settings.decoder = self.decoder.map_or(settings.decoder, Into::into);
        self.phrase_model.apply(&mut settings.phrase_model)?;
        self.blocks.apply(&mut settings)?;
        match self.channel {
            Some(_) if !settings.decoder.needs_channel() => {
                bail!(UsageError::of("--channel needs --decoder word-stack or word-greedy"))
            }
            Some(ChannelName::Ibm3) => settings.channel.schedule = Model::Ibm3.schedule(),
            Some(ChannelName::Ibm4) => settings.channel.schedule = Model::Ibm4.schedule(),
            None => {}
        }
        settings.check().map_err(UsageError::of)?;
        Ok(settings)
    }
}
