//! The laws of phrase tables, and of the statistics that fill their columns.

use proptest::collection::vec;

use super::{BrokenLaw, Laws, Outcome, REPEATABLE, require, require_equal, require_name};
use crate::testing::corpora::{borrowed, linked_pair, sentence};
use crate::testing::derivation::source_ids;
use crate::{Alignment, Link, PhrasePair, PhraseStatistic, PhraseTable, Span, Text, WordId};

const MOST_EVENTS: usize = 16;

impl Laws {
    /// No phrase that is longer than the longest has translations. In each pair, guess and revised pair, the
    /// target words can be spelled, the links lie inside, and the scores are finite.
    ///
    /// # Errors
    /// With the first law that is broken, and an input that breaks it.
    pub fn check_phrase_table(
        &self,
        table: &dyn PhraseTable,
        text: &Text,
    ) -> Result<(), BrokenLaw> {
        self.run("PhraseTable", sentence(text), |tokens| {
            let ids = source_ids(table, &tokens);
            for source in spans(ids.len()).map(|span| &ids[span.range()]) {
                if source.contains(&WordId::UNKNOWN) {
                    continue;
                }
                let pairs = table.translations(source);
                let fits = pairs.is_empty() || source.len() <= table.max_source_length();
                require(fits, "no source phrase is longer than the longest", source.len())?;
                pairs.iter().try_for_each(|pair| require_whole(table, source.len(), pair))?;
                require_equal(pairs, table.translations(source), REPEATABLE)?;
            }
            let usual = |span: Span| ids.get(span.range()).map(|own| table.translations(own));
            for (span, pairs) in table
                .revised_translations(&borrowed(&tokens), &|span| usual(span).unwrap_or_default())
            {
                require(
                    !span.is_empty() && span.end() <= ids.len(),
                    "a revised span lies inside its sentence",
                    span,
                )?;
                pairs.iter().try_for_each(|pair| require_whole(table, span.len(), pair))?;
            }
            let mut guesses = tokens.iter().flat_map(|token| table.guesses(token));
            guesses.try_for_each(|pair| require_whole(table, 1, &pair))
        })
    }

    /// It has from 1 to 16 events, and reports no others. An estimate fills every column with a
    /// finite number that is not negative, even from no counts.
    ///
    /// # Errors
    /// With the first law that is broken, and an input that breaks it.
    pub fn check_phrase_statistic(&self, statistic: &dyn PhraseStatistic) -> Result<(), BrokenLaw> {
        let events = statistic.events();
        let inputs = (linked_pair(6), vec(0..3u32, events.min(MOST_EVENTS)));
        self.run("PhraseStatistic", inputs, |((source, target, links), counts)| {
            require_name(statistic.name())?;
            require((1..=MOST_EVENTS).contains(&events), "it has from 1 to 16 events", events)?;
            let classifier = statistic.classifier(&links, source.len(), target.len());
            for from in spans(source.len()) {
                for to in spans(target.len()).filter(|&to| is_consistent(&links, from, to)) {
                    let bits = classifier.classify(from, to);
                    let are_declared = bits.unbounded_shr(events as u32) == 0;
                    require(are_declared, "it reports only the events that it declares", bits)?;
                    require_equal(bits, classifier.classify(from, to), REPEATABLE)?;
                }
            }
            let mut columns = vec![f32::NAN; events];
            statistic.estimate(&counts, &mut columns);
            let are_filled = columns.iter().all(|value| (0.0..f32::INFINITY).contains(value));
            require(
                are_filled,
                "an estimate fills each column with a finite number from 0 up",
                columns,
            )
        })
    }
}

fn spans(length: usize) -> impl Iterator<Item = Span> {
    (0..length).flat_map(move |start| (start + 1..=length).map(move |end| Span::new(start, end)))
}

/// Whether extraction would find this pair: a link lies inside it, and none leaves it.
fn is_consistent(links: &Alignment, source: Span, target: Span) -> bool {
    let ends_inside = |link: &Link| {
        u8::from(source.range().contains(&link.source()))
            + u8::from(target.range().contains(&link.target()))
    };
    links.iter().any(|link| ends_inside(link) == 2)
        && links.iter().all(|link| ends_inside(link) != 1)
}

fn require_whole(table: &dyn PhraseTable, source_length: usize, pair: &PhrasePair) -> Outcome {
    let spelled = pair.target_tokens(table.target_vocabulary()).count();
    require(spelled == pair.target().len(), "every target word can be spelled", pair)?;
    let links = Alignment::from_iter(pair.links().iter().copied());
    require(links.check(source_length, spelled).is_ok(), "links lie inside their pair", pair)?;
    let mut scores = (0..).map_while(|column| pair.scores(column..column + 1));
    require(scores.all(|score| score[0].is_finite()), "every score is finite", pair)
}
