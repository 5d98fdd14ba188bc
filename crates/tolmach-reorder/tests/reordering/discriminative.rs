//! The classifiers of distortion, and the baseline of class counts.

use std::sync::Arc;

use tolmach_core::*;
use tolmach_io::{ModelFile, ModelWriter};
use tolmach_reorder::*;

use crate::{assert_close, phrase, totals};

/// A template of the test's own, which tells `x` from `y` even in words that were never seen.
#[derive(Debug)]
struct Initial;

impl FeatureTemplate for Initial {
    fn name(&self) -> &str {
        "initial"
    }

    fn describe(&self, sentence: &TaggedSentence<'_>, position: isize, value: &mut String) {
        value.extend(sentence.word(position).chars().next());
    }
}

/// A word that starts with `x` is translated after the next one, and one with `y` in order.
fn corpus() -> (Bitext, Vec<Alignment>, Text) {
    let pairs = (0..200).map(|n| (format!("a {}{n} b c", ["x", "y"][n % 2]), "p q r s"));
    let links = (0..200).map(|n| ["0-0 1-2 2-1 3-3", "0-0 1-1 2-2 3-3"][n % 2].parse().unwrap());
    let tags = (0..200).map(|n| ["A X B C", "A Y B C"][n % 2]);
    (Bitext::from_tokenized(pairs), links.collect(), Text::from_tokenized(tags))
}

fn train(
    more: &[Arc<dyn FeatureTemplate>],
    edit: impl FnOnce(&mut DiscriminativeSettings),
) -> DiscriminativeDistortion {
    let ((bitext, links, tags), mut settings) = (corpus(), DiscriminativeSettings::default());
    edit(&mut settings);
    let text = LinkedText::new(&bitext, &links).unwrap().with_tags(&tags).unwrap();
    DiscriminativeDistortion::train(&text, &settings, more, &Monitor::default()).unwrap()
}

/// The classes that are all but certain, into and out of one position.
fn expected_at(
    model: &DiscriminativeDistortion,
    request: &Request<'_>,
    position: usize,
) -> [String; 2] {
    let Prediction { inbound, outbound } = model.predict(request)[position + 1];
    [inbound, outbound].map(|scores| {
        DistortionClass::all()
            .filter(|class| scores[class.index()].exp() > 0.9)
            .map(|class| class.to_string())
            .collect()
    })
}

#[test]
fn the_nine_classes() {
    let classes = Vec::from_iter((0..20).map(|to| DistortionClass::between(9, to).index()));
    assert_eq!(classes, [0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 4, 5, 6, 6, 7, 7, 7, 8, 8, 8]);
    assert_eq!(DistortionClass::between(-1, 0).to_string(), "0");
}

#[test]
fn tags_and_context_predict_the_moves_of_unseen_words() {
    let tokens = ["a", "new", "b", "c"];
    let (moved, still) = (
        Request::new(&tokens).tagged(&["A", "X", "B", "C"]),
        Request::new(&tokens).tagged(&["A", "Y", "B", "C"]),
    );
    let paper = train(&[], |_| ());
    assert_eq!(expected_at(&paper, &moved, 1), ["-1", "1"]);
    assert_eq!(expected_at(&paper, &still, 1), ["0", "0"]);
    assert_eq!(expected_at(&paper, &moved, 2), ["", ""], "only its neighbour tells");
    assert!(
        paper.weights().all(|(fact, _)| !fact.starts_with("word x")),
        "L1 drops the rare words"
    );

    let context = train(&[], |settings| settings.templates.extend(Template::CONTEXT));
    assert_eq!(expected_at(&context, &moved, 2), ["1", "-1"]);
}

#[test]
fn a_template_from_outside_is_trained_and_stored() {
    let own: [Arc<dyn FeatureTemplate>; 1] = [Arc::new(Initial)];
    let (model, mut writer) =
        (train(&own, |settings| settings.templates.clear()), ModelWriter::new("test"));
    model.write_to(&mut writer, "model");
    let file = ModelFile::from_bytes(&writer.to_bytes()).unwrap();
    let read = DiscriminativeDistortion::read_from(&file, "model", &own).unwrap();
    assert_eq!(expected_at(&read, &Request::new(&["a", "xylophone", "b"]), 1), ["-1", "1"]);
    let error = DiscriminativeDistortion::read_from(&file, "model", &[]).unwrap_err();
    assert!(error.to_string().contains("`initial`"));
}

#[test]
fn the_walk_goes_through_the_linked_words_inside_phrases() {
    let request = Request::new(&["a", "x0", "b", "c", "a", "b", "c", "a", "b", "c", "a", "b"]);
    let path = [phrase(9, 12, 4, "2-0 0-2 1-2"), phrase(3, 9, 1, ""), phrase(0, 3, 2, "1-0 1-1")];
    let stops = [-1, 11, 9, 1, 1, 12];
    let sum = |score: &dyn Fn(isize, isize, usize) -> f32| -> f32 {
        stops
            .windows(2)
            .map(|pair| score(pair[0], pair[1], DistortionClass::between(pair[0], pair[1]).index()))
            .sum()
    };
    for (far_penalty, lost) in
        [(false, 0.0), (true, [5f32, 2.0, 4.0].iter().map(|excess| excess.powf(1.5)).sum())]
    {
        let model = train(&[], |settings| settings.far_penalty = far_penalty);
        let at = |position: isize| model.predict(&request)[(position + 1) as usize];
        let inbound = sum(&|_, to, class| at(to).inbound[class]);
        let outbound = sum(&|from, _, class| at(from).outbound[class]);
        assert_close(&totals(&model, &request, &path), &[inbound - lost, outbound - lost, -4.0]);
    }

    let (bitext, links, _) = corpus();
    let counts = DistortionCounts::train(&LinkedText::new(&bitext, &links).unwrap());
    let shares = [1.0, 1.0, 1.0, 100.0, 700.0, 200.0, 1.0, 1.0, 1.0].map(|count| count / 1006.0);
    assert_eq!(counts.probabilities(), shares);
    assert_close(
        &totals(&counts, &request, &path),
        &[sum(&|_, _, class| shares[class].ln() as f32), -4.0],
    );
}

#[test]
fn a_words_curves_are_drawn_with_its_spelling_escaped() {
    let curves = train(&[], |_| ()).curves("<x>", Some("X"), None);
    assert!(
        !curves.is_known && curves.predictions.iter().all(|one| one.inbound[3] > one.inbound[4])
    );
    let svg = curves.to_svg();
    assert!(svg.contains("&lt;x&gt; / X") && svg.matches("<polyline").count() == 6);
}
