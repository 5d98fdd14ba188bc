//! The joint model on a language whose probabilities are known.

use std::sync::{Arc, LazyLock};

use tolmach_core::*;
use tolmach_io::{ModelFile, ModelWriter};
use tolmach_neural::*;

/// "bank" depends on a source word; "big" is "groß" three times in four, and "sehr" follows "riesig".
const PAIRS: [(&str, &str, &str); 6] = [
    ("river old bank", "fluss alt ufer", "0-0 1-1 2-2"),
    ("money old bank", "geld alt kasse", "0-0 1-1 2-2"),
    ("the big dog", "hund groß", "1-1 2-0"),
    ("the big dog", "hund groß", "1-1 2-0"),
    ("the big dog", "hund groß", "1-1 2-0"),
    ("the big dog", "hund riesig sehr", "1-1 2-0"),
];

fn train(threads: usize, copies: usize) -> JointModel {
    let pairs = PAIRS.repeat(copies);
    let bitext = Bitext::from_tokenized(pairs.iter().map(|pair| (pair.0, pair.1)));
    let links = Vec::from_iter(pairs.iter().map(|pair| pair.2.parse().unwrap()));
    let mut settings = JointSettings::default();
    (settings.window, settings.history, settings.embedding, settings.hidden) = (2, 2, 16, 40);
    (settings.epochs, settings.dropout) = (10, 0.0);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| JointModel::train(&bitext, &links, &settings, &Monitor::default())).unwrap()
}

static MODEL: LazyLock<JointModel> = LazyLock::new(|| train(2, 200));

fn log_probability(model: &JointModel, (source, target, links): (&str, &str, &str)) -> f32 {
    let [source, target] = [source, target].map(|text| Vec::from_iter(text.split(' ')));
    model.log_probability(&source, &target, &links.parse::<Alignment>().unwrap())
}

#[test]
fn scores_are_near_the_true_log_probabilities() {
    for (pair, expected) in PAIRS.into_iter().zip([1.0, 1.0, 0.75, 0.75, 0.75, 0.25]) {
        let found = log_probability(&MODEL, pair);
        assert!((found - f32::ln(expected)).abs() < 0.2, "{pair:?}: {found}");
    }
    for wrong in [
        ("river old bank", "fluss alt kasse", PAIRS[0].2),
        ("the big dog", "hund groß sehr", PAIRS[2].2),
    ] {
        assert!(log_probability(&MODEL, wrong) < -3.0, "{wrong:?}");
    }
}

#[test]
fn the_feature_gives_the_models_score_however_a_translation_is_cut() {
    let vocabulary = Vocabulary::from_iter(["hund", "riesig"]);
    let feature = JointFeature::new("joint", Arc::new(MODEL.clone()), &vocabulary);
    let values = |phrases: &[(usize, usize, &[&str], &str)]| {
        let pair = |own: &(_, _, &[&str], &str)| {
            PhrasePair::from_tokens(
                own.2,
                &vocabulary,
                own.3.parse::<Alignment>().unwrap().iter().copied(),
            )
        };
        let pairs = Vec::from_iter(phrases.iter().map(pair));
        let spans = phrases.iter().map(|own| Span::new(own.0, own.1));
        let options = Vec::from_iter(
            spans.zip(&pairs).map(|(span, pair)| TranslationOption::new(span, pair)),
        );
        let (request, mut values) = (Request::new(&["the", "big", "dog"]), [0.0; 5]);
        let mut scorer = feature.scorer(&request, &options);
        let (mut state, mut coverage) = (scorer.start(), Coverage::default());
        for (index, &option) in options.iter().enumerate() {
            coverage = coverage.with(option.span).unwrap();
            state = scorer.extend(state, &Step::new(option, index, coverage), &mut &mut values[..]);
        }
        scorer.finish(state, &mut &mut values[..]);
        values
    };
    let whole = values(&[(0, 3, &["hund", "riesig", "sehr"], "1-1 2-0")]);
    let cut = values(&[(2, 3, &["hund"], "0-0"), (0, 2, &["riesig", "sehr"], "1-0")]);
    assert!(whole.iter().zip(cut).all(|(a, b)| (a - b).abs() < 1e-4), "{whole:?} {cut:?}");
    assert!((whole[0] - log_probability(&MODEL, PAIRS[5])).abs() < 1e-4);
    let in_order = values(&[(0, 2, &["riesig", "sehr"], "1-0"), (2, 3, &["hund"], "0-0")]);
    assert!(in_order[3] < whole[3] - 2.0 && in_order[4] < whole[4] - 2.0, "{in_order:?} {whole:?}");
}

#[test]
fn it_is_the_same_on_any_number_of_threads_and_once_saved() {
    let bytes = |model: &JointModel| {
        let mut writer = ModelWriter::new("test");
        model.write_to(&mut writer, "joint");
        writer.to_bytes()
    };
    let model = train(1, 2);
    assert!(bytes(&model) == bytes(&train(3, 2)));
    let read =
        JointModel::read_from(&ModelFile::from_bytes(&bytes(&model)).unwrap(), "joint").unwrap();
    assert_eq!(log_probability(&read, PAIRS[0]), log_probability(&model, PAIRS[0]));
    assert!(log_probability(&train(1, 0), PAIRS[0]).is_finite());
}
