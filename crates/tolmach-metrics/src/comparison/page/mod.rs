//! A comparison as one web page.

mod scores;
mod sentences;

use tolmach_io::Thousands;

use super::Comparison;
use super::marks::escape;

const STYLE: &str = include_str!("style.css");
const SCRIPT: &str = include_str!("script.js");

/// The page may fetch nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

impl Comparison<'_> {
    /// A page that needs no other file: each score with its 95% interval, each difference with its
    /// interval and p-values, and every sentence's translations side by side, with the words that
    /// differ from the baseline's marked. A reader can search the sentences, and order them by
    /// their effect on the first metric.
    #[must_use]
    pub fn to_html(&self) -> String {
        let baseline = escape(&self.baseline.name);
        let count = Thousands(self.baseline.lines.len());
        let scores =
            String::from_iter(self.judged().map(|(metric, verdict)| self.scores(metric, verdict)));
        let sentences = self.sentences();
        format!(
            r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Comparison with {baseline}</title>
<style>
{STYLE}</style>
<h1>Comparison with <bdi>{baseline}</bdi></h1>
<h2>Scores</h2>
<p>Intervals are by the bootstrap. A difference is called better or worse when p by randomisation is below
{level}. The tests measure the luck of the test set, not of tuning.</p>
{scores}<h2>Sentences ({count})</h2>
{sentences}<script>
{SCRIPT}</script>
</html>
"#,
            level = scores::LEVEL,
        )
    }
}

/// The class of a change in a score, which also names it.
fn judgement(change: f64, higher_is_better: bool) -> &'static str {
    if (change > 0.0) == higher_is_better { "better" } else { "worse" }
}
