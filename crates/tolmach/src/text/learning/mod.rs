//! Turning training text into the model's words, and learning how to turn those back into text.

mod casing;
mod samples;
mod tokenizing;

use std::borrow::Cow;

use tolmach_core::{Bitext, Monitor, Text, WordCounts};
use tolmach_corpus::{
    Capitalizer, CaseCounts, Casing, Detokenizer, Lines, ParallelCorpus, Truecaser,
};
use tolmach_document::{Marked, Message, NumberStyle, Scanner};
use tolmach_io::reduce::{Shards, Steps};

use super::capitals::Titles;
use super::space_tokens::SPACE_TOKEN;
use super::surface::{Rules, Surface};
use crate::component::{Components, Parts};
use crate::{Error, TrainingSettings};
use casing::{CountCases, Truecase};
use samples::{CountPairs, SampleLines, Samples, words_sampled_from};
use tokenizing::Tokenize;

pub(super) fn add_steps(steps: &mut Steps) {
    steps.add_reduce::<CountPairs>();
    steps.add_reduce::<SampleLines>();
    steps.add_map::<Tokenize>();
    steps.add_reduce::<CountCases>();
    steps.add_map::<Truecase<'_>>();
}

/// Training text as the model's words.
pub(crate) struct Prepared {
    /// The tokenisers that it was given.
    pub(crate) parts: Parts,
    pub(crate) pairs: Shards<Bitext>,
    pub(crate) more_target: Shards<Text>,
    pub(crate) surface: Surface,
    /// For translating in the other direction, if the decoder can.
    pub(crate) reverse: Option<Surface>,
    pub(crate) target_case: Truecaser,
}

pub(crate) struct SurfaceTrainer<'a> {
    pub(crate) settings: &'a TrainingSettings,
    /// Given links need the tokens as the tokenisers cut them.
    pub(crate) finds_markup: bool,
    pub(crate) monitor: &'a Monitor,
}

/// What is known of a corpus of prose, by side.
struct Prose {
    samples: [Samples; 2],
    cases: [CaseCounts; 2],
    truecasers: [Truecaser; 2],
    titles: Titles,
}

/// The words of each side, exactly as the tokenisers in `parts` cut them.
pub(crate) fn count_tokens(
    corpus: &Shards<ParallelCorpus>,
    parts: Parts,
    monitor: &Monitor,
) -> Result<[WordCounts; 2], Error> {
    let tokenize = Tokenize { parts, is_prose: false, markup: None, known: Default::default() };
    let pairs = corpus.clone().map(&tokenize, monitor)?;
    let count = |side| pairs.side(side, monitor)?.word_counts(monitor);
    Ok([count(0)?, count(1)?])
}

impl SurfaceTrainer<'_> {
    /// `parts` has the tokenisers.
    pub(crate) fn prepare(
        &self,
        parts: Parts,
        corpus: &Shards<ParallelCorpus>,
        more_target: &Shards<Lines>,
    ) -> Result<Prepared, Error> {
        let Self { settings, monitor, .. } = *self;
        let (is_prose, markup) = (
            settings.tokenization.is_for_prose(),
            self.finds_markup.then(|| settings.markup.clone()),
        );
        let mut tokenize = Tokenize { parts, is_prose, markup, known: Default::default() };
        let (pairs, prose) = match is_prose {
            true => self
                .learn_prose(corpus, &mut tokenize)
                .map(|(pairs, prose)| (pairs, Some(prose)))?,
            false => (corpus.clone().map(&tokenize, monitor)?, None),
        };
        let (scanner, components) = (tokenize.scanner()?, tokenize.parts.components());
        let surface = |side: usize| match &prose {
            Some(prose) => self.surface(prose, side, scanner.as_ref(), components),
            None => Surface::new(self.plain_rules(side), Truecaser::default(), components),
        };
        let (surface, reverse) = (surface(0), settings.decoder.needs_blocks().then(|| surface(1)));
        let target_case =
            prose.map(|Prose { truecasers: [_, target], .. }| target).unwrap_or_default();

        let sharding = settings.sharding();
        let cut = more_target.as_whole().map(|whole| whole.to_shards(&sharding)).transpose()?;
        let more_target = cut.unwrap_or_else(|| more_target.clone());
        let (known, mut writer) = (words_sampled_from(&more_target)?, sharding.writer());
        more_target.for_each(|_, lines| {
            monitor.check()?;
            let text = tokenize.words(&lines, 1, scanner.as_ref(), &known);
            let text = if is_prose { target_case.truecase_text(&text) } else { text };
            Ok::<(), Error>(writer.push(text.len(), text)?)
        })?;
        let more_target = writer.finish();
        Ok(Prepared { parts: tokenize.parts, pairs, more_target, surface, reverse, target_case })
    }

    fn learn_prose(
        &self,
        corpus: &Shards<ParallelCorpus>,
        tokenize: &mut Tokenize,
    ) -> Result<(Shards<Bitext>, Prose), Error> {
        let pairs = corpus.clone().reduce(&CountPairs, self.monitor)?;
        let mut samples = corpus.clone().reduce(&SampleLines { pairs }, self.monitor)?;
        tokenize.known = samples.each_mut().map(|side| std::mem::take(&mut side.words));
        let cased = corpus.clone().map(tokenize, self.monitor)?;
        let (cases, titles) = cased.clone().reduce(&CountCases, self.monitor)?;
        let truecasers = [0, 1].map(|side| {
            let language = self.settings.languages[side].as_deref();
            let casing =
                language.map_or_else(|| Casing::of_words(cases[side].words()), Casing::of_language);
            Truecaser::from_counts(&cases[side], casing).keeping_capitals()
        });
        let pairs = cased.map(&Truecase(Cow::Borrowed(&truecasers)), self.monitor)?;
        Ok((pairs, Prose { samples, cases, truecasers, titles }))
    }

    /// For translating from this side.
    fn plain_rules(&self, side: usize) -> Rules {
        let TrainingSettings { tokenization, tagged, languages, .. } = self.settings;
        let mut languages = languages.clone();
        languages.rotate_left(side);
        Rules {
            tokenization: *tokenization,
            is_tagged: *tagged,
            is_reverse: side == 1,
            languages,
            ..Rules::default()
        }
    }

    fn surface(
        &self,
        prose: &Prose,
        source: usize,
        scanner: Option<&Scanner>,
        components: &Components,
    ) -> Surface {
        let (Prose { samples, cases, truecasers, titles }, target) = (prose, 1 - source);
        let default = Scanner::default();
        let scan =
            |line: &String| scanner.unwrap_or(&default).scan(&Message::from(&line[..]), &|_| true);
        let spaced = Vec::from_iter(samples[target].lines.items().map(scan));
        let tokenizer = [components.tokenizer(), components.target_tokenizer()][target];
        let detokenizer = Detokenizer::learn(spaced.iter().map(Marked::masked_text), &**tokenizer);
        let capitalizer =
            Capitalizer::from_counts(&cases[target]).with_casing(truecasers[target].casing());
        let numbered =
            Vec::from_iter(samples[source].numbered.items().map(|pair| pair.each_ref().map(scan)));
        let rules = Rules {
            target: Some((capitalizer, detokenizer)),
            numbers: NumberStyle::learn(numbered.iter().map(|[source, target]| (source, target))),
            knows_titles: titles.are_many(source),
            keeps_titles: titles.are_kept(source),
            has_space_tokens: cases[target].words().vocabulary().id(SPACE_TOKEN).is_some(),
            has_stand_ins: true,
            ..self.plain_rules(source)
        };
        Surface::new(rules, truecasers[source].clone(), components)
    }
}
