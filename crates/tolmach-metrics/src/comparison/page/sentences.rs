//! The page's sentences, side by side.
//!
//! They are a grid and not a table, since a browser can leave a grid's rows unmeasured until they
//! are scrolled to.

use rayon::prelude::*;
use tolmach_core::Statistics;

use super::judgement;
use crate::comparison::marks::{Sentence, escape, is_right_to_left};
use crate::comparison::{Comparison, NamedText, label};

impl Comparison<'_> {
    pub(super) fn sentences(&self) -> String {
        let heading = |role: &str, attributes: &str, text: &NamedText<'_>| {
            let name = escape(&text.name);
            format!(
                "<div role=columnheader{attributes}><small>{role}</small><bdi>{name}</bdi></div>"
            )
        };
        let mut headings =
            String::from_iter(self.source.iter().map(|text| heading("Source", "", text)));
        headings.extend(self.references.iter().map(|text| heading("Reference", "", text)));
        headings += &heading("Baseline", "", &self.baseline);
        let mut options = String::new();
        for (number, system) in self.systems.iter().enumerate() {
            headings += &heading("System", &format!(" data-system={number}"), system);
            options += &format!("<option value={number}>{}", escape(&system.name));
        }
        let (effects, lines) = (self.effects(), 0..self.baseline.lines.len());
        let rows: String = lines.into_par_iter().map(|line| self.row(line, &effects)).collect();
        let figure = self.metrics.first().map_or(String::new(), |&metric| {
            let label = escape(&label(metric));
            format!(" The figure is what the baseline's {label} would move by, with that one translation in place of its own.")
        });
        format!(
            r#"<p>Marked are the words that a system has <ins>in place of</ins> the baseline's, and those of the baseline that a
system has <del>changed or left out</del>.{figure}</p>
<form id=controls hidden>
<label>System <select name=system><option value="">All{options}</select></label>
<label>Order <select name=order><option value=0>As in the files<option value=-1>Greatest gain first<option value=1>Greatest loss first</select></label>
<label>Find <input name=find type=search dir=auto></label>
<label><input name=differing type=checkbox> Only those that differ</label>
<output name=count></output>
</form>
<div id=sentences role=table>
<div id=headings role=row><div role=columnheader>Line</div>{headings}</div>
<div id=rows role=rowgroup lang="">
{rows}</div>
</div>
"#
        )
    }

    /// By system and line, how the baseline's first score would change with that one translation.
    /// Unlike a sentence's own score, it is meaningful for any metric and however short the line.
    fn effects(&self) -> Vec<Vec<f64>> {
        let Some((metric, verdict)) = self.judged().next() else { return Vec::new() };
        let total: Statistics = verdict.baseline.sentences.iter().sum();
        let effect = |(old, new): (&Statistics, &Statistics)| {
            let mut changed = total.clone();
            changed -= old;
            changed += new;
            metric.score(&changed) - verdict.baseline.score
        };
        let systems = verdict.systems.iter().map(|contrast| &contrast.evaluation.sentences);
        systems
            .map(|own| verdict.baseline.sentences.iter().zip(own).map(effect).collect())
            .collect()
    }

    fn row(&self, line: usize, effects: &[Vec<f64>]) -> String {
        let mut row = format!("<div role=row><div role=rowheader>{}</div>", line + 1);
        let given = self.source.iter().chain(&self.references);
        for text in given.map(|text| text.lines.get(line).copied().unwrap_or_default()) {
            row += &cell("", text, &escape(text), "");
        }
        let baseline = Sentence::new(self.baseline.lines[line]);
        let (mut dropped, mut cells) = (Vec::new(), String::new());
        for (number, text) in self.systems.iter().map(|system| system.lines[line]).enumerate() {
            let (sentence, mut attributes) =
                (Sentence::new(text), format!(" data-system={number}"));
            let [old, new] = baseline.changes(&sentence);
            let mut figure = String::new();
            if text == self.baseline.lines[line] {
                attributes += " class=same";
            } else if let Some(effects) = effects.get(number) {
                figure = self.figure(effects[line]);
            }
            let html = sentence.marked("ins", |word| new[word].then(String::new));
            cells += &cell(&attributes, text, &html, &figure);
            dropped.push(old);
        }
        let dropped_by = |word: usize| {
            let systems = (0..dropped.len()).filter(|&system| dropped[system][word]);
            let numbers = Vec::from_iter(systems.map(|system| system.to_string())).join(" ");
            (!numbers.is_empty()).then(|| format!(" data-by=\"{numbers}\""))
        };
        row += &cell("", self.baseline.lines[line], &baseline.marked("del", dropped_by), "");
        row + &cells + "</div>\n"
    }

    /// Its `value` is a gain, whichever way the metric runs.
    fn figure(&self, effect: f64) -> String {
        let decimals = self.baseline.lines.len().max(10).ilog10() as usize + 1;
        if effect.abs() < 0.5 * 0.1f64.powi(decimals as i32) {
            return "<data value=0>0</data>".to_owned();
        }
        let higher_is_better = self.metrics.first().is_none_or(|metric| metric.higher_is_better());
        let (class, gain) =
            (judgement(effect, higher_is_better), if higher_is_better { effect } else { -effect });
        format!("<data class={class} value={gain:.3e}>{effect:+.decimals$}</data>")
    }
}

fn cell(attributes: &str, text: &str, html: &str, figure: &str) -> String {
    let direction = if is_right_to_left(text) { " dir=rtl" } else { "" };
    format!("<div role=cell{attributes}><p{direction}>{html}</p>{figure}</div>")
}
