//! Writing text tables.

use std::fmt::{self, Write};

use rayon::prelude::*;
use tolmach_core::PhraseTable;
use tolmach_io::OutputFile;

use super::number::push_number;
use super::spelling::Spellings;
use crate::{Entry, Error, Table};

impl Table {
    /// Writes lines of `f ||| e ||| scores ||| links ||| counts ||| |||`, sorted by their bytes.
    ///
    /// The counts are there if the table kept them. Words are written as
    /// [`moses_spellings`](crate::moses_spellings) gives them.
    pub fn write_moses_phrases(&self, file: &mut OutputFile) -> Result<(), Error> {
        self.write_lines(file, Self::TRANSLATION, |entry, line| {
            line.push_str(" |||");
            entry.links().try_for_each(|link| write!(line, " {link}"))?;
            line.push_str(" |||");
            let counts = entry.scores(Self::COUNTS).unwrap_or_default();
            counts.iter().try_for_each(|&count| write!(line, " {}", count as u64))?;
            line.write_str(" ||| |||")
        })
    }

    /// Writes lines of `f ||| e ||| scores` for the group `name`: the form of a reordering table.
    pub fn write_moses_scores(&self, name: &str, file: &mut OutputFile) -> Result<(), Error> {
        self.write_lines(file, name, |_, _| Ok(()))
    }

    fn write_lines(
        &self,
        file: &mut OutputFile,
        name: &str,
        finish_line: impl Fn(&Entry<'_>, &mut String) -> fmt::Result + Sync,
    ) -> Result<(), Error> {
        self.require(name)?;
        let sources = Spellings::new(self.source_vocabulary());
        let targets = Spellings::new(self.target_vocabulary());
        let mut order: Vec<_> = (0..self.source_count())
            .into_par_iter()
            .map(|source| (sources.leading_ranks(self.source_phrase(source)), source))
            .collect();
        order.par_sort_unstable_by(|&(lead_a, a), &(lead_b, b)| {
            lead_a
                .cmp(&lead_b)
                .then_with(|| sources.compare(self.source_phrase(a), self.source_phrase(b)))
        });
        let written = file.write_in_parallel(&order, |&(_, source), text| {
            let mut entries: Vec<_> = self.entries_at(source).collect();
            entries.sort_unstable_by(|a, b| targets.compare(a.target(), b.target()));
            for entry in entries {
                sources.push_field(entry.source(), text);
                text.push(' ');
                targets.push_field(entry.target(), text);
                entry
                    .scores(name)
                    .unwrap_or_default()
                    .iter()
                    .try_for_each(|&score| push_number(score, text))?;
                finish_line(&entry, text)?;
                text.push('\n');
            }
            Ok(())
        });
        Ok(written?)
    }
}
