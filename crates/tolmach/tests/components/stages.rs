//! Tokenisers, taggers, aligners, tables, decoders and metrics from outside.

use std::sync::{Arc, Mutex};

use serde::{Deserialize, Serialize};
use tolmach::component::*;
use tolmach::core::*;
use tolmach::corpus::{MosesTokenizer, Tokenization};
use tolmach::metrics::Chrf;
use tolmach::{DecoderKind, Error, Glossary, ParallelCorpus, Query, Recipe, Trainer};

use crate::{corpus, reopened, value_of};

/// A monitor, and the warnings and summaries that it gets.
fn recording() -> (Monitor, Arc<Mutex<String>>) {
    let log = Arc::new(Mutex::new(String::new()));
    let own = Arc::clone(&log);
    let record = move |event: Event<'_>| {
        if let Event::Warning(text) | Event::Summary(text) = event {
            own.lock().unwrap().push_str(text);
        }
    };
    (Monitor::new(record), log)
}

#[test]
fn each_side_keeps_its_moses_tokenizer() {
    let trained = Trainer::default()
        .with_tokenizer(MosesTokenizer::new("fr"))
        .with_target_tokenizer(MosesTokenizer::new("en"))
        .train(&corpus())
        .unwrap();
    let translator = reopened(&trained, &Registry::default());
    let answer = translator.answer(&Query::new("Paul ne mange pas.")).unwrap();
    assert_eq!(answer.translations[0].tokens[1..3], ["doesn", "'t"]);
    assert_eq!(answer.texts[0], "Paul doesn't eat.");

    // The glossary cuts "aujourd'hui" differently, and still matches.
    let mut glossary = Glossary::new(translator.tokenization());
    glossary.insert("aujourd'hui", "today");
    let query = Query::new("Le chat dort aujourd'hui.").with_glossary(&glossary);
    let answer = translator.answer(&query).unwrap();
    assert_eq!(answer.source[3..5], ["aujourd'", "hui"]);
    assert_eq!(answer.texts[0], "The cat sleeps today.");
}

/// Cuts a word into pairs of letters.
#[derive(Serialize, Deserialize)]
struct Digraphs;

impl Tokenizer for Digraphs {
    fn tokenize<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        let starts =
            Vec::from_iter(text.char_indices().map(|(at, _)| at).step_by(2).chain([text.len()]));
        let pieces = starts.windows(2).map(|pair| &text[pair[0]..pair[1]]);
        pieces
            .filter(|piece| !piece.contains(' '))
            .map(|piece| Token::within(text, piece))
            .collect()
    }

    fn join_tokens(&self, tokens: &[String]) -> Option<String> {
        Some(tokens.concat())
    }
}

impl SerdeComponent for Digraphs {
    const KIND: &str = "test/digraphs";
    type Role = role::Tokenizer;
}

/// Links each position to the one this many places from the diagonal.
struct Diagonal(usize);

impl WordAligner for Diagonal {
    fn scored_links(&self, source: &[&str], target: &[&str]) -> Vec<ScoredLink> {
        let link = |at| ScoredLink { link: Link::new(at, at + self.0), confidence: 1.0 };
        (0..source.len().min(target.len())).map(link).collect()
    }
}

#[test]
fn a_tokenizer_that_cuts_inside_words_joins_them_again() {
    let mut settings = Recipe::Moses.settings();
    settings.tokenization = Tokenization::Blanks;
    let corpus = ParallelCorpus::from_pairs([("kata", "KATA"), ("nami", "NAMI")]);
    let trainer = Trainer::new(settings).with_tokenizer(Digraphs);
    let trained = trainer.clone().with_aligner(Diagonal(0)).train(&corpus).unwrap();
    let translator = reopened(&trained, &Registry::default().with::<Digraphs>());
    assert_eq!(translator.translate("kami").unwrap(), "KAMI");

    let error = trainer.with_aligner(Diagonal(1)).train(&corpus).unwrap_err().to_string();
    assert!(error.starts_with("the component `aligner` cannot be used: sentence pair 1: link 1-2"));
}

#[derive(Serialize, Deserialize)]
struct Capitals;

impl Tagger for Capitals {
    fn tag_names(&self) -> Vec<String> {
        vec!["other".into(), "name".into()]
    }

    fn tag(&self, tokens: &[&str]) -> Vec<Tag> {
        tokens.iter().map(|token| Tag(token.starts_with(char::is_uppercase).into())).collect()
    }
}

impl SerdeComponent for Capitals {
    const KIND: &str = "test/capitals";
    type Role = role::Tagger;
}

/// The number of names in the sentence.
#[derive(Serialize, Deserialize)]
struct Names(f32);

impl Feature for Names {
    fn name(&self) -> &str {
        "names"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.0]
    }
}

impl SearchFeature for Names {
    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        _: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        assert_eq!(request.tags.len(), request.tokens.len());
        Self(request.tags.iter().filter(|&&tag| tag == "name").count() as f32)
    }
}

impl SearchScorer for Names {
    type State = ();

    fn start(&self) {}

    fn extend(&mut self, (): (), _: &Step<'_>, _: &mut impl Tally) {}

    fn finish(&mut self, (): (), tally: &mut impl Tally) {
        tally.add(0, self.0);
    }
}

impl SerdeComponent for Names {
    const KIND: &str = "test/names";
    type Role = role::SearchFeature;
}

#[test]
fn features_get_the_tags_of_an_outside_tagger_and_tuning_its_metric() {
    let (monitor, log) = recording();
    let trained = Trainer::default()
        .with_learned_tagger(|_| Capitals)
        .with_search_feature(|context| {
            assert_eq!(
                context.tags().unwrap().tokens(3),
                ["name", "other", "other", "other", "other"]
            );
            assert_eq!(context.links().len(), 6);
            Names(0.0)
        })
        .with_development_set(corpus())
        .with_metric(Chrf::default())
        .with_monitor(monitor)
        .train(&corpus())
        .unwrap();
    assert!(log.lock().unwrap().contains("Tuned on 6 development pairs: chrf"));
    let translator = reopened(&trained, &Registry::default().with::<Capitals>().with::<Names>());
    assert_eq!(value_of(&translator, "names", "Marie voit Paul."), 2.0);
}

/// Translates every word as the first target word.
#[derive(Serialize, Deserialize)]
struct OneWord(Vocabulary, Vocabulary);

impl PhraseTable for OneWord {
    fn source_vocabulary(&self) -> &Vocabulary {
        &self.0
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        &self.1
    }

    fn max_source_length(&self) -> usize {
        1
    }

    fn columns(&self, name: &str) -> Option<std::ops::Range<usize>> {
        (name == "translation").then_some(0..1)
    }

    fn translations(&self, _: &[WordId]) -> Vec<PhrasePair> {
        vec![PhrasePair::new(&[WordId(0)], [-1.0], [Link::new(0, 0)])]
    }
}

impl SerdeComponent for OneWord {
    const KIND: &str = "test/one-word";
    type Role = role::PhraseTable;
}

#[test]
fn features_that_an_outside_table_cannot_serve_are_left_out_with_a_warning() {
    let (monitor, log) = recording();
    let learn = |context: &TrainingContext<'_>| {
        let table = context.extract_phrases()?;
        Ok::<_, Error>(OneWord(
            table.source_vocabulary().clone(),
            table.target_vocabulary().clone(),
        ))
    };
    let trained =
        Trainer::default().with_phrase_table(learn).with_monitor(monitor).train(&corpus()).unwrap();
    let left_out = "left out: evidence, guess, lexical-reordering, hierarchical-reordering";
    assert!(log.lock().unwrap().contains(left_out));
    let translator = reopened(&trained, &Registry::default().with::<OneWord>());
    assert_eq!(translator.translate("le chat").unwrap(), "the the");
    assert_eq!(value_of(&translator, "translation", "le chat"), -2.0);
    assert!(
        translator.table().is_empty() && translator.weights().get("operation-sequence").is_some()
    );
}

/// Copies the source, in reverse if its one weight is negative. With no tokens it wrongly gives nothing.
#[derive(Serialize, Deserialize)]
struct Mirror(Weights);

impl Decoder for Mirror {
    fn weights(&self) -> &Weights {
        &self.0
    }

    fn decode(&self, request: &Request<'_>) -> Vec<Translation> {
        let mut translation = Translation::default();
        translation.tokens = request.tokens.iter().map(|&token| token.to_owned()).collect();
        (translation.features, translation.score) = (vec![1.0], self.0.dot(&[1.0]));
        if translation.score < 0.0 {
            translation.tokens.reverse();
        }
        Vec::from_iter((!request.tokens.is_empty()).then_some(translation))
    }
}

impl Tunable for Mirror {
    fn is_tunable(&self, _: &str) -> bool {
        true
    }

    fn reweighted(&self, values: &[f32]) -> Box<dyn Tunable> {
        Box::new(Self(self.0.with_values(values)))
    }
}

impl DecoderBuilder for Mirror {
    type Decoder = Self;
    const USES_FEATURES: bool = false;

    fn build(&self, context: &DecoderContext<'_>) -> Result<Self, Error> {
        Ok(Self(self.0.clone().overridden(context.weights).map_err(Error::other)?))
    }
}

impl SerdeComponent for Mirror {
    const KIND: &str = "test/mirror";
    type Role = role::Decoder;
}

#[test]
fn a_decoder_with_its_own_features_keeps_its_own_weights() {
    let mut weights = Weights::default();
    weights.set("direction", [1.0]);
    let mut trained =
        Trainer::default().with_decoder(Mirror(weights.clone())).train(&corpus()).unwrap();
    assert_eq!(trained.translate("le chat").unwrap(), "le chat");
    weights.set("direction", [-1.0]);
    trained.set_weights(&weights).unwrap();

    let mut translator = reopened(&trained, &Registry::default().with::<Mirror>());
    translator.set_decoder(DecoderKind::Stack).unwrap();
    assert_eq!(translator.translate("le chat").unwrap(), "the cat");
    translator.set_decoder(DecoderKind::Custom).unwrap();
    let answer = translator.answer(&Query::new("le chat")).unwrap();
    assert_eq!(translator.n_best_lines(0, &answer), ["0 ||| chat le ||| direction= 1 ||| -1"]);
    assert!(matches!(translator.translate(""), Err(Error::Component { .. })));

    let mut plain = Trainer::default().train(&corpus()).unwrap();
    assert!(matches!(plain.set_decoder(DecoderKind::Custom), Err(Error::NotTrainedFor { .. })));
}
