//! Why a translation won.

use std::fmt;

use tolmach_core::{Segment, Translation, Weights};

/// Prints a translation's segments, what each feature adds to its score, and by how much each
/// puts it ahead of the runner-up.
#[derive(Clone, Debug)]
pub struct Explanation<'a> {
    source: &'a [String],
    weights: &'a Weights,
    translations: &'a [Translation],
}

impl<'a> Explanation<'a> {
    /// Explains the first of `translations` against the first that has other words, if any has.
    #[must_use]
    pub fn new(
        source: &'a [String],
        weights: &'a Weights,
        translations: &'a [Translation],
    ) -> Self {
        Self { source, weights, translations }
    }

    fn sides(&self, translation: &Translation, segment: &Segment) -> (String, String) {
        let source = self.source.get(segment.source.range()).unwrap_or_default();
        (
            source.join(" "),
            translation.tokens.get(segment.target.range()).unwrap_or_default().join(" "),
        )
    }

    fn segments(
        &self,
        out: &mut fmt::Formatter<'_>,
        of: &Translation,
        unlike: Option<&Translation>,
    ) -> fmt::Result {
        let all = |one: &Translation| {
            Vec::from_iter(
                one.segments.iter().map(|segment| (segment.source, self.sides(one, segment))),
            )
        };
        let (mut own, shared) = (
            all(of),
            std::collections::HashSet::<_>::from_iter(unlike.map(all).unwrap_or_default()),
        );
        own.retain(|segment| !shared.contains(segment));
        let width =
            own.iter().map(|(_, (source, _))| source.chars().count()).max().unwrap_or(0).min(60);
        own.iter().try_for_each(|(span, (source, target))| {
            writeln!(out, "  {:>7}  {source:width$}  ->  {target}", format!("{:?}", span.range()))
        })
    }

    fn features(
        &self,
        out: &mut fmt::Formatter<'_>,
        winner: &Translation,
        rival: Option<&Translation>,
    ) -> fmt::Result {
        let lead = |lead: Option<f32>| {
            lead.map(|lead| format!(" {:+10.3}", lead + 0.0)).unwrap_or_default()
        };
        let heading = if rival.is_some() { "       lead" } else { "" };
        writeln!(
            out,
            "  {:28} {:>10} {:>10} {:>10}{heading}",
            "feature", "value", "weight", "score"
        )?;
        let labels = self.weights.iter().flat_map(|(name, weights)| {
            (1..=weights.len()).map(move |n| {
                if weights.len() == 1 { name.to_owned() } else { format!("{name} {n}") }
            })
        });
        for (index, ((label, weight), &value)) in
            labels.zip(self.weights.values()).zip(&winner.features).enumerate()
        {
            let ahead = rival.and_then(|rival| Some(weight * (value - rival.features.get(index)?)));
            writeln!(
                out,
                "  {label:28} {value:10.3} {weight:10.4} {:10.3}{}",
                weight * value + 0.0,
                lead(ahead)
            )?;
        }
        writeln!(
            out,
            "  {:50} {:10.3}{}",
            "total",
            winner.score,
            lead(rival.map(|rival| winner.score - rival.score))
        )
    }
}

impl fmt::Display for Explanation<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(winner) = self.translations.first() else { return Ok(()) };
        let rival = self.translations.iter().find(|other| other.tokens != winner.tokens);
        writeln!(out, "source:    {}", self.source.join(" "))?;
        writeln!(out, "best:      {}", winner.tokens.join(" "))?;
        self.segments(out, winner, None)?;
        if let Some(rival) = rival {
            writeln!(out, "runner-up: {}", rival.tokens.join(" "))?;
            self.segments(out, rival, Some(winner))?;
        }
        self.features(out, winner, rival)
    }
}
