//! The page's table for one metric.

use tolmach_core::Metric;

use super::judgement;
use crate::comparison::marks::escape;
use crate::comparison::{Comparison, Contrast, Verdict, label};
use crate::{Evaluation, confidence_interval};

/// The p-value below which a difference is called real.
pub(super) const LEVEL: f64 = 0.05;

/// Half the width of the picture of an interval, in pixels.
const REACH: f64 = 80.0;

impl Comparison<'_> {
    pub(super) fn scores(&self, metric: &dyn Metric, verdict: &Verdict) -> String {
        let own = |name: &str, Evaluation { score, sentences, .. }: &Evaluation| {
            let [low, high] =
                confidence_interval(|sum| metric.score(sum), sentences, &self.settings)
                    .expect("a comparison's settings are checked");
            let name = escape(name);
            format!(
                "<tr><th scope=row><bdi>{name}</bdi><td><b>{score:.2}</b><td>{low:.2} to {high:.2}"
            )
        };
        let ends = verdict.systems.iter().flat_map(|one| one.bootstrap.interval);
        let widest = ends.map(f64::abs).fold(0.01, f64::max);
        let mut rows =
            own(&self.baseline.name, &verdict.baseline) + "<td colspan=5><td class=word>baseline\n";
        for (system, contrast) in self.systems.iter().zip(&verdict.systems) {
            rows += &own(&system.name, &contrast.evaluation);
            rows += &difference(contrast, metric.higher_is_better(), widest);
        }
        let (label, signature) = (escape(&label(metric)), escape(&self.signature(verdict)));
        let direction = if metric.higher_is_better() { "higher" } else { "lower" };
        format!(
            "<table>\n<caption><b>{label}</b>, {direction} is better <code>{signature}</code></caption>\n\
             <thead><tr><th>System<th>Score<th>95% interval<th>Difference<th>95% interval<th>\
             <th>p (randomisation)<th>p (bootstrap)<th></thead>\n{rows}</table>\n"
        )
    }
}

/// The cells of a contrast, with its interval drawn on a scale that reaches `widest` each way.
fn difference(contrast: &Contrast, higher_is_better: bool, widest: f64) -> String {
    let Contrast { difference, p_value, bootstrap, .. } = contrast;
    let class = if *p_value < LEVEL { judgement(*difference, higher_is_better) } else { "unclear" };
    let [low, high] = bootstrap.interval;
    let [left, point, right] = [low, *difference, high].map(|value| (REACH - 5.0) * value / widest);
    let (width, bootstrap_p) = (2.0 * REACH, bootstrap.p_value);
    format!(
        "<td class={class}><b>{difference:+.2}</b><td>{low:+.2} to {high:+.2}<td class={class}>\
         <svg width={width} height=20 viewBox=\"-{REACH} -10 {width} 20\" aria-hidden=true>\
         <path class=axis d=\"M0 -10V10M-{REACH} 0H{REACH}\"/><path d=\"M{left:.1} 0H{right:.1}\"/>\
         <path d=\"M{point:.1} -5V5\"/></svg>\
         <td>{p_value:.4}<td>{bootstrap_p:.4}<td class=\"word {class}\">{class}\n"
    )
}
