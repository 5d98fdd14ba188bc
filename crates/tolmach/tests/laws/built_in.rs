//! Every built-in implementation against its trait's laws.

use std::sync::Arc;

use tolmach::align::{Aligner, AlignerSettings, CombinedAligner, Model};
use tolmach::core::testing::{self, Laws};
use tolmach::core::{BlankTokenizer, Metric, Monitor, PhraseTable, SearchFeature, Tokenizer};
use tolmach::corpus::{
    AffixSplitter, CharacterTokenizer, MosesTokenizer, Tokenization, UnicodeTokenizer,
};
use tolmach::decode::{
    LanguageModelFeature, PhrasePenalty, UnknownWordPenalty, WordList, WordListFeature, WordPenalty,
};
use tolmach::lm::{ClassModel, NgramModel, NgramSettings};
use tolmach::metrics::{Bleu, Chrf, Meteor, Ribes, Ter, Wer};
use tolmach::neural::{JointFeature, JointModel, JointSettings};
use tolmach::phrase::{Evidence, Guess, GuessingTable, PairCounts, Table, TableScores};
use tolmach::reorder::*;
use tolmach::tag::{ClassSettings, PerceptronTagger, TaggerSettings, Treebank, WordClasses};
use tolmach::{DecoderKind, Reordering};

use crate::{BITEXT, TRANSLATOR, english, french, train};

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn laws(cases: u32) -> Laws {
    let mut laws = Laws::default();
    laws.cases = cases;
    laws
}

fn small_network() -> JointSettings {
    let mut settings = JointSettings::default();
    (settings.embedding, settings.hidden, settings.epochs) = (4, 8, 1);
    settings
}

#[test]
fn tokenizers() -> Outcome {
    let moses = MosesTokenizer::new("fr");
    let splitter = AffixSplitter::learn(Tokenization::Unicode, french());
    let all: [&dyn Tokenizer; 5] =
        [&BlankTokenizer, &UnicodeTokenizer, &CharacterTokenizer, &moses, &splitter];
    Ok(all.into_iter().try_for_each(|tokenizer| laws(1000).check_tokenizer(tokenizer))?)
}

#[test]
fn taggers_and_language_models() -> Outcome {
    let (laws, monitor, mut treebank) = (Laws::default(), Monitor::default(), Treebank::default());
    treebank.push(&[("the", "DET"), ("cat", "NOUN"), ("sleeps", "VERB")]);
    laws.check_tagger(
        &PerceptronTagger::train(&treebank, &TaggerSettings::default(), &monitor)?,
        english(),
    )?;
    let classes = WordClasses::induce(english(), &ClassSettings::with_classes(5), &monitor)?;
    laws.check_tagger(&classes, english())?;

    for order in [1, 2, 5] {
        let model = NgramModel::train(english(), &NgramSettings::of_order(order), &monitor)?;
        laws.check_language_model(&model, english())?;
    }
    let text = ClassModel::training_text(english(), &classes);
    let ngrams = NgramModel::train(&text, &NgramSettings::of_order(3), &monitor)?;
    Ok(laws.check_language_model(&ClassModel::new(Arc::new(classes), ngrams), english())?)
}

#[test]
fn aligners() -> Outcome {
    use Model::*;
    for model in [Joint, Hmm, Diagonal, Ibm1, Ibm2, Ibm3, Ibm4] {
        let aligner =
            Aligner::train(&BITEXT, &AlignerSettings::for_model(model), &Monitor::default())?;
        Laws::default().check_aligner(&aligner, &BITEXT)?;
        Laws::default().check_aligner(&CombinedAligner::new(aligner)?, &BITEXT)?;
    }
    Ok(())
}

#[test]
fn channels() -> Outcome {
    for model in [Model::Ibm3, Model::Ibm4] {
        let translator = train(|settings| {
            (settings.decoder, settings.channel) =
                (DecoderKind::WordStack, AlignerSettings::for_channel(model));
        });
        Laws::default().check_channel_model(&**translator.channel().unwrap())?;
    }
    Ok(())
}

#[test]
fn tables_their_statistics_and_phrase_features() -> Outcome {
    let laws = Laws::default();
    laws.check_phrase_statistic(&OrientationCounts)?;
    laws.check_phrase_statistic(&BlockOrientationCounts)?;
    laws.check_phrase_statistic(&PairCounts)?;

    let translator =
        train(|settings| (settings.evidence, settings.decoder) = (true, DecoderKind::Blocks));
    laws.check_phrase_table(translator.block_model().unwrap(), french())?;
    laws.check_phrase_table(&**translator.table(), french())?;
    let (table, mut text) = (GuessingTable::new(translator.table().clone()), french().clone());
    text.push(["chevals", "lapins", "blanche"]);
    assert!(!table.guesses("lapins").is_empty());
    laws.check_phrase_table(&table, &text)?;
    laws.check_phrase_feature(&Guess::new(translator.table()), &table, &text)?;
    laws.check_phrase_feature(
        &TableScores::new(&table, Table::TRANSLATION).unwrap(),
        &table,
        &text,
    )?;
    laws.check_phrase_feature(&Evidence::new(&table).unwrap(), &table, &text)?;
    laws.check_phrase_feature(&WordPenalty, &table, &text)?;
    laws.check_phrase_feature(&PhrasePenalty, &table, &text)?;
    Ok(laws.check_phrase_feature(&UnknownWordPenalty, &table, &text)?)
}

#[test]
fn search_features() -> Outcome {
    fn check(feature: impl SearchFeature, table: &Table) -> Result<(), String> {
        let checked = Laws::default().check_search_feature(&feature, table, french());
        checked.map_err(|broken| format!("{}: {broken}", feature.name()))
    }
    use Reordering::{Discriminative, Hierarchical, Lexical};
    let translator =
        train(|settings| settings.reordering.models = vec![Lexical, Hierarchical, Discriminative]);
    let (table, monitor) = (&**translator.table(), Monitor::default());
    let links = Aligner::train(&BITEXT, &AlignerSettings::default(), &monitor)?
        .align_all(&BITEXT, &monitor)?;
    let (text, targets) = (LinkedText::new(&BITEXT, &links)?, table.target_vocabulary());

    check(LinearDistortion, table)?;
    check(PolynomialDistortion::new(1.5).unwrap(), table)?;
    check(FutureDistortion::default(), table)?;
    check(FutureDistortion::with_end_jump(true), table)?;
    check(LexicalReordering::new(table).unwrap(), table)?;
    check(HierarchicalReordering::new(table).unwrap(), table)?;
    check(DistortionCounts::train(&text), table)?;
    check(translator.discriminative_distortion().unwrap().clone(), table)?;
    check(PairwiseDistortion::train(&text, &PairwiseSettings::default(), &monitor)?, table)?;
    check(Precedence::train(&text, &monitor)?, table)?;
    let joint = JointModel::train(&BITEXT, &links, &small_network(), &monitor)?;
    check(JointFeature::new("joint", Arc::new(joint), targets), table)?;
    check(WordListFeature::new("list", Arc::new(WordList::new(english(), ".")), targets), table)?;
    check(GaussianJumps, table)?;
    check(
        JumpFeature::new(JumpTrainer::new(&text, &text).train(&JumpSettings::default())?, targets),
        table,
    )?;
    let operations = NgramModel::train(
        &operation_text(&text, &monitor)?,
        &NgramSettings::of_order(3),
        &monitor,
    )?;
    check(OperationSequence::new(Arc::new(operations), translator.table().clone()), table)?;
    Ok(check(
        LanguageModelFeature::new("words", translator.language_models()[0].clone(), targets),
        table,
    )?)
}

#[test]
fn decoders() {
    use DecoderKind::*;
    let mut translator = tolmach::Translator::from_bytes(&TRANSLATOR.to_bytes()).unwrap();
    let mut blocks = train(|settings| settings.decoder = Blocks);
    for decoder in [Stack, Greedy, WordStack, WordGreedy, Blocks, ReverseBlocks] {
        let translator = if decoder.needs_blocks() { &mut blocks } else { &mut translator };
        translator.set_decoder(decoder).unwrap();
        let text = if decoder == ReverseBlocks { english() } else { french() };
        let checked = laws(48).check_tunable(translator.decoder(), text);
        checked.unwrap_or_else(|broken| panic!("{decoder}: {broken}"));
    }
}

#[test]
fn metrics() {
    let all: [&dyn Metric; 7] = [
        &Bleu::default(),
        &Chrf::default(),
        &Chrf::plus_plus(),
        &Ter::default(),
        &Wer::default(),
        &Meteor::default(),
        &Ribes::default(),
    ];
    for metric in all {
        Laws::default()
            .check_metric(metric)
            .unwrap_or_else(|broken| panic!("{}: {broken}", metric.name()));
    }
}

#[test]
fn the_strategies_make_lawful_tables_and_links() {
    use proptest::{prelude::*, test_runner::RngSeed};
    let config = ProptestConfig { cases: 32, rng_seed: RngSeed::Fixed(1), ..Default::default() };
    let links = (0..4usize, 0..4usize).prop_flat_map(|(m, n)| (Just([m, n]), testing::links(m, n)));
    proptest!(config, |(table in testing::table(), corpus in testing::linked_corpus(), (lengths, links) in links)| {
        laws(8).check_phrase_table(&table, table.sources())?;
        LinkedText::new(&corpus.0, &corpus.1)?;
        links.check(lengths[0], lengths[1])?;
    });
}

#[test]
fn a_translator_that_has_learned() -> Outcome {
    let translator = train(|settings| settings.updatable = true);
    translator.learn("le chat noir joue .", "the black kitten frolics .")?;
    laws(30).check_phrase_table(&*translator.decoding_table(), french())?;
    Ok(laws(20).check_decoder(translator.decoder(), french())?)
}
