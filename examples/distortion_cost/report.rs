//! Tables 1 to 4 beside the paper's figures, and the search errors and weights that explain them.

use crate::experiment::Result;
use crate::experiment::data::Data;
use crate::experiment::runs::bleu;
use crate::experiment::table::Table;
use crate::{LIMITS, Outcome, find};

/// The paper's development BLEU at each limit.
const DEVELOPMENT: [(&str, &str); 4] = [
    ("Linear", "51.65 / 49.35"),
    ("Degree 1.5", "51.69 / 48.73"),
    ("Degree 2", "51.55 / 48.40"),
    ("Future", "51.73 / 51.65"),
];

/// Its test BLEU at each limit: the mean over its four sets, weighted by their sizes.
const TEST: [(&str, [&str; 2]); 5] = [
    ("Linear", ["45.87", "44.01"]),
    ("Counts", ["(-0.57)", "(-1.42)"]),
    ("Lex", ["", "(+0.42)"]),
    ("Future", ["(-0.09)", "(+1.66)"]),
    ("Discrim+Future", ["(+0.59)", "(+2.32)"]),
];

type SystemAtLimit = (&'static str, usize);

/// A system, what it is compared with, and the paper's gain.
const CONTRASTS: [(SystemAtLimit, SystemAtLimit, &str); 6] = [
    (("Linear", 15), ("Linear", 5), "-1.87"),
    (("Future", 15), ("Future", 5), "-0.11"),
    (("Discrim+Future", 15), ("Linear", 5), "+0.45"),
    (("Discrim+Future", 15), ("Lex", 15), "+1.89"),
    (("Discrim+Future", 15), ("Future", 15), "+0.65"),
    (("Pairwise+Future", 15), ("Future", 15), ""),
];

pub(crate) struct Tables {
    development: Table,
    test: [Table; 2],
    contrasts: Table,
    search_errors: Table,
    weights: Table,
}

impl Default for Tables {
    fn default() -> Self {
        let mut tables = Self {
            development: Table::new("Tables 1 and 2: development BLEU at limits 5 / 15", "System"),
            test: [("Table 3", 5), ("Table 4", 15)].map(|(name, limit)| {
                Table::new(&format!("{name}: test BLEU at limit {limit}, against Linear"), "System")
            }),
            contrasts: Table::new("Gains in test BLEU", "Comparison"),
            search_errors: Table::new("Search errors at limit 15", "System"),
            weights: Table::new("Mean weights at limit 15, over the language model's", "Feature"),
        };
        DEVELOPMENT.iter().for_each(|(system, cell)| tables.development.set(system, "Paper", cell));
        for (system, cells) in TEST {
            let filled = tables.test.iter_mut().zip(cells).filter(|(_, cell)| !cell.is_empty());
            filled.for_each(|(table, cell)| table.set(system, "Paper", cell));
        }
        tables
    }
}

impl Tables {
    pub(crate) fn add_search_errors(&mut self, data: &Data, system: &str, share: f64) {
        self.search_errors.set(system, &data.name, format!("{:.1}%", 100.0 * share));
    }

    pub(crate) fn add(&mut self, Data { name, .. }: &Data, outcomes: &[Outcome]) -> Result<()> {
        for (system, _) in DEVELOPMENT {
            let scores = LIMITS.map(|limit| {
                let mean =
                    find(outcomes, system, limit).map(|runs| runs.mean(|run| run.development));
                mean.map_or("-".to_owned(), |mean| format!("{mean:.2}"))
            });
            self.development.set(system, name, scores.join(" / "));
        }
        for Outcome { system, limit, runs } in outcomes {
            let baseline = find(outcomes, "Linear", *limit).unwrap_or(runs);
            self.test[usize::from(*limit == LIMITS[1])].set(
                system,
                name,
                runs.against(baseline, &bleu())?,
            );
        }
        for (own, other, paper) in CONTRASTS {
            if let Some((runs, baseline)) =
                find(outcomes, own.0, own.1).zip(find(outcomes, other.0, other.1))
            {
                let row = format!("{} at {} over {} at {}", own.0, own.1, other.0, other.1);
                self.contrasts.set(&row, "Paper", paper);
                self.contrasts.set(&row, name, runs.gain(baseline, &bleu())?.1);
            }
        }
        for system in ["Linear", "Future", "Discrim+Future", "Pairwise+Future"] {
            let Some(runs) = find(outcomes, system, LIMITS[1]) else { continue };
            for (feature, values) in
                runs.all[0].weights.iter().filter(|one| one.0.contains("distortion"))
            {
                let mean = |index: usize| {
                    let mean = runs.mean(|run| {
                        let weight =
                            |name, at: usize| run.weights.get(name).map_or(f32::NAN, |own| own[at]);
                        f64::from(weight(feature, index) / weight("language-model", 0))
                    });
                    format!("{mean:.2}")
                };
                let means = Vec::from_iter((0..values.len()).map(mean));
                self.weights.set(&format!("{system}: `{feature}`"), name, means.join(", "));
            }
        }
        Ok(())
    }

    pub(crate) fn print(&self) {
        let Self { development, test: [low, high], contrasts, search_errors, weights } = self;
        println!("{development}\n{low}\n{high}\n{contrasts}\n{search_errors}\n{weights}");
    }
}
