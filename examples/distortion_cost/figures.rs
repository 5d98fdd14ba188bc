//! The paper's worked example, and counterparts of its sample sentences and words.

use tolmach::align::Picture;
use tolmach::core::{
    Alignment, Bitext, Coverage, GoldAlignment, Metric, PhrasePair, Request, SearchFeature,
    SearchScorer, Span, Step, TranslationOption,
};
use tolmach::reorder::{
    CostCurves, DiscriminativeDistortion, FutureDistortion, LinearDistortion, moves,
};

use crate::experiment::data::Data;
use crate::experiment::runs::bleu;
use crate::experiment::table::Table;
use crate::experiment::{Experiment, Result};
use crate::{LIMITS, Outcome, find};

/// Figure 1: the shortest training pair that needs a move over the low limit.
pub(crate) fn long_move(
    experiment: &Experiment,
    data: &Data,
    bitext: &Bitext,
    links: &[Alignment],
) -> Result<()> {
    let length = |pair: usize| bitext.pair(pair).0.len();
    let is_long = |(from, to): (isize, isize)| to.abs_diff(from + 1) > LIMITS[0];
    let pairs = Vec::from_iter(
        (0..bitext.len()).filter(|&pair| moves(&links[pair], length(pair)).any(is_long)),
    );
    let share = 100.0 * pairs.len() as f64 / bitext.len() as f64;
    println!(
        "Figure 1, {}: {share:.0}% of the training pairs have a move of over {} words.\n",
        data.name, LIMITS[0]
    );
    let well_linked = pairs.into_iter().filter(|&pair| 4 * links[pair].len() >= 3 * length(pair));
    let Some(pair) = well_linked.min_by_key(|&pair| length(pair)) else { return Ok(()) };
    let (source, target) = (bitext.source().tokens(pair), bitext.target().tokens(pair));
    let links = GoldAlignment::new(links[pair].clone(), &[]);
    let picture = Picture::new(&source, &target, &links);
    experiment.plot(&format!("distortion-sentence-{}", data.name), &picture.to_svg())
}

/// Figure 2: what each step costs if the first of five words is translated fourth.
pub(crate) fn future_cost() -> Table {
    let (jumps, charges) =
        (costs(&LinearDistortion), costs(&FutureDistortion::with_end_jump(true)));
    let (mut table, mut estimate) = (Table::new("Figure 2", "Step"), 0.0);
    for (step, (jump, charge)) in jumps.into_iter().zip(charges).enumerate() {
        estimate += charge - jump;
        let cells =
            [("Estimate", estimate), ("Change", charge - jump), ("Jump", jump), ("Charge", charge)];
        cells.into_iter().for_each(|(column, cell)| table.set(&step.to_string(), column, cell));
    }
    table
}

fn costs(feature: &impl SearchFeature) -> [f32; 5] {
    let (pair, request) = (PhrasePair::default(), Request::new(&[""; 5]));
    let options = [1, 2, 3, 0, 4].map(|at| TranslationOption::new(Span::new(at, at + 1), &pair));
    let mut scorer = feature.scorer(&request, &options);
    let (mut state, mut coverage) = (scorer.start(), Coverage::default());
    std::array::from_fn(|index| {
        let mut value = [0.0];
        coverage = coverage.with(options[index].span).unwrap_or(coverage);
        state =
            scorer.extend(state, &Step::new(options[index], index, coverage), &mut &mut value[..]);
        0.0 - value[0]
    })
}

/// Figure 4: of the common words, the likeliest to be left for a far word on the right, as an Arabic
/// verb is, and the likeliest to be reached by a short jump from the left, as an adjective is.
pub(crate) fn cost_curves(
    experiment: &Experiment,
    data: &Data,
    bitext: &Bitext,
    model: &DiscriminativeDistortion,
) -> Result<()> {
    let mut words = Vec::from_iter(
        bitext.source().frequencies().into_iter().zip(bitext.source().vocabulary().words()),
    );
    words.retain(|(_, word)| word.chars().all(char::is_alphabetic));
    words.sort_by(|a, b| b.cmp(a));
    let curves =
        Vec::from_iter(words.iter().take(300).map(|(_, word)| model.curves(word, None, None)));
    type Merit = fn(&CostCurves) -> f32;
    let kinds: [(&str, Merit); 2] = [
        ("outbound", |curves| {
            curves.predictions[0].outbound[6..].iter().map(|log| log.exp()).sum()
        }),
        ("inbound", |curves| curves.predictions[1].inbound[5].exp()),
    ];
    for (name, merit) in kinds {
        if let Some(best) = curves.iter().max_by(|a, b| merit(a).total_cmp(&merit(b))) {
            experiment.plot(&format!("distortion-{name}-{}", data.name), &best.to_svg())?;
        }
    }
    Ok(())
}

/// Figure 5: the test sentence on which the paper's system gains most over both baselines.
pub(crate) fn best_gain(data: &Data, outcomes: &[Outcome]) {
    let systems = [("Linear", LIMITS[0]), ("Linear", LIMITS[1]), ("Discrim+Future", LIMITS[1])];
    let [Some(low), Some(high), Some(own)] =
        systems.map(|(system, limit)| find(outcomes, system, limit))
    else {
        return;
    };
    let (metric, texts) = (bleu(), [low, high, own].map(|runs| &runs.all[0].translations));
    let gain = |(line, (source, reference))| {
        let scorer = metric.scorer(&[reference]);
        let score = |texts: &Vec<String>| metric.score(&scorer.statistics(&texts[line as usize]));
        let [low, high, own] = texts.map(score);
        (own - low.max(high), line as usize, source, reference)
    };
    let best = (0_u32..).zip(data.test.pairs()).map(gain).max_by(|a, b| a.0.total_cmp(&b.0));
    let Some((_, line, source, reference)) = best else { return };
    println!("Figure 5, {}\n\n- Source: {source}\n- Reference: {reference}", data.name);
    for ((system, limit), texts) in systems.into_iter().zip(texts) {
        println!("- {system} at {limit}: {}", texts[line]);
    }
    println!();
}
