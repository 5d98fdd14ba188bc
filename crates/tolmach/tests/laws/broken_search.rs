//! Features and decoders with one fault each.

use tolmach::core::testing::Laws;
use tolmach::core::*;

use crate::broken_models::Leaky;
use crate::{TRANSLATOR, assert_caught, french};

struct Faulty(&'static str);

impl Feature for Faulty {
    fn name(&self) -> &str {
        "faulty"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![if self.0 == "it has weights" { f32::NAN } else { 1.0 }]
    }
}

impl PhraseFeature for Faulty {
    fn score(&self, _: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        match self.0 {
            "has a weight" => tally.add(1, 1.0),
            // A dropped word has no target, and a copied one no scores.
            "value is finite" => tally.add(0, 1.0 / pair.target().len() as f32),
            "panics" => tally.add(0, pair.scores(0..1).unwrap()[0]),
            _ => tally.add(0, 1.0),
        }
    }
}

#[test]
fn phrase_features() {
    let check = |fault| {
        Laws::default().check_phrase_feature(&Faulty(fault), &**TRANSLATOR.table(), french())
    };
    assert_caught(&["it has weights", "has a weight", "value is finite", "panics"], check);
}

impl SearchFeature for Faulty {
    fn estimate_all(&self, _: &[WordId], _: &[PhrasePair], tallies: &mut [impl Tally]) {
        tallies[0].add(0, f32::from(self.0 == "`estimate_all`"));
    }

    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        _: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Distance { fault: self.0, last_end: 0 }
    }
}

/// Linear distortion, which may keep the end of the last phrase in the wrong place.
struct Distance {
    fault: &'static str,
    last_end: usize,
}

impl SearchScorer for Distance {
    type State = Leaky;

    fn start(&self) -> Leaky {
        Leaky::default()
    }

    fn extend(&mut self, state: Leaky, step: &Step<'_>, tally: &mut impl Tally) -> Leaky {
        let (span, is_stray) = (step.option.span, self.fault == "step alone");
        let last_end = if is_stray { self.last_end } else { state.hidden };
        tally.add(0, last_end.abs_diff(span.start()) as f32);
        self.last_end = span.end();
        Leaky { seen: if self.fault == "go on alike" { 0 } else { span.end() }, hidden: span.end() }
    }

    fn extend_all(&mut self, states: &mut [Leaky], steps: &[Step<'_>], tallies: &mut [impl Tally]) {
        for at in usize::from(self.fault == "`extend_all`")..states.len() {
            states[at] = self.extend(states[at], &steps[at], &mut tallies[at]);
        }
    }

    fn foresee(&self, _: Span, _: Coverage, tally: &mut impl Tally) {
        tally.add(usize::from(self.fault == "has a weight"), 0.0);
    }
}

#[test]
fn search_features() {
    let check = |fault| {
        Laws::default().check_search_feature(&Faulty(fault), &**TRANSLATOR.table(), french())
    };
    assert_caught(
        &["step alone", "go on alike", "`extend_all`", "`estimate_all`", "has a weight"],
        check,
    );
}

/// A real decoder, whose answers are spoiled.
struct Spoiled(&'static str, Box<dyn Tunable>);

impl Decoder for Spoiled {
    fn weights(&self) -> &Weights {
        self.1.weights()
    }

    fn decode(&self, request: &Request<'_>) -> Vec<Translation> {
        let mut found = self.1.decode(request);
        match self.0 {
            "at least one" if request.tokens.is_empty() => found.clear(),
            "comes first" => found.reverse(),
            "differ" => found = vec![found[0].clone(); found.len()],
            "feature value" => found[0].features.push(0.0),
            "weights times" => found[0].score += 1.0,
            "inside" => found[0].tokens.clear(),
            "target order" => found[0].segments.reverse(),
            _ => {}
        }
        found
    }

    fn obeys(&self, request: &Request<'_>) -> bool {
        match self.0 {
            "forced span" => request.prefix.tokens.is_empty(),
            "prefix" => request.forced.is_empty(),
            _ => self.1.obeys(request),
        }
    }
}

impl Tunable for Spoiled {
    fn is_tunable(&self, _: &str) -> bool {
        self.0 != "nothing but"
    }

    fn reweighted(&self, values: &[f32]) -> Box<dyn Tunable> {
        self.1.reweighted(if self.0 == "it is given" { &[] } else { values })
    }
}

#[test]
fn decoders() {
    let (mut laws, real) = (Laws::default(), TRANSLATOR.decoder());
    laws.cases = 32;
    let spoiled = |fault| Spoiled(fault, real.reweighted(&Vec::from_iter(real.weights().values())));
    let faults = [
        "at least one",
        "comes first",
        "differ",
        "feature value",
        "weights times",
        "inside",
        "target order",
        "forced span",
        "prefix",
    ];
    assert_caught(&faults, |fault| laws.check_decoder(&spoiled(fault), french()));
    let faults = ["weights times", "it is given", "nothing but"];
    assert_caught(&faults, |fault| laws.check_tunable(&spoiled(fault), french()));
}
