//! Every derivation under the toy phrase model, scored without the decoder's help.

use std::ops::Range;

use tolmach_core::{LanguageModel, Translation};

use crate::is_close;
use crate::toy::{Bigrams, Rules, cost, letters};

#[derive(Debug)]
pub(crate) struct Derivation {
    pub(crate) spans: Vec<Range<usize>>,
    pub(crate) target: String,
    pub(crate) score: f32,
}

impl Derivation {
    pub(crate) fn is(&self, translation: &Translation) -> bool {
        let spans = translation.segments.iter().map(|segment| segment.source.range());
        is_close(self.score, translation.score)
            && self.target == translation.tokens.concat()
            && spans.eq(self.spans.iter().cloned())
    }
}

/// Best first.
pub(crate) fn all(rules: &Rules, source: &str, limit: usize) -> Vec<Derivation> {
    let mut found = Vec::new();
    enumerate(rules, source, limit, &mut Vec::new(), &mut found);
    found.sort_by(|a, b| b.score.total_cmp(&a.score));
    found
}

fn enumerate(
    rules: &Rules,
    source: &str,
    limit: usize,
    path: &mut Vec<(Range<usize>, String, f32)>,
    found: &mut Vec<Derivation>,
) {
    let open: Vec<_> =
        (0..source.len()).filter(|at| path.iter().all(|step| !step.0.contains(at))).collect();
    let Some(&first_gap) = open.first() else {
        let target: String = path.iter().map(|step| step.1.as_str()).collect();
        let starts: Vec<_> = [9].into_iter().chain(path.iter().map(|step| step.0.start)).collect();
        let order: f32 = starts.windows(2).map(|pair| cost(pair[0], pair[1])).sum();
        let phrases: f32 = path.iter().map(|step| step.2 + 0.2).sum();
        let fluency = Bigrams.score_sentence(&letters(&target)) as f32;
        let score = order + phrases + target.len() as f32 + 0.5 * fluency;
        let spans = path.iter().map(|step| step.0.clone()).collect();
        return found.push(Derivation { spans, target, score });
    };
    let last_end = path.last().map_or(0, |step| step.0.end);
    for span in open.iter().flat_map(|&start| (start + 1..=source.len()).map(move |end| start..end))
    {
        let is_near = last_end.abs_diff(span.start) <= limit
            && (span.start == first_gap || span.end - first_gap <= limit);
        if !is_near || !span.clone().all(|at| open.contains(&at)) {
            continue;
        }
        let copy =
            if span.len() == 1 { vec![(source[span.clone()].to_owned(), -100.0)] } else { vec![] };
        for (target, score) in rules.get(&source[span.clone()]).unwrap_or(&copy) {
            path.push((span.clone(), target.clone(), *score));
            enumerate(rules, source, limit, path, found);
            path.pop();
        }
    }
}
