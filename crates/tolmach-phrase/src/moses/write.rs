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
    ///
    /// # Errors
    /// [`Error::Io`] if writing fails.
    pub fn write_moses_phrases(&self, file: &mut OutputFile) -> Result<(), Error> {
        self.write_moses(file, &mut [])
    }

    /// Writes the [phrase table](Self::write_moses_phrases), and for each named group lines of
    /// `f ||| e ||| scores`, which is the form of a reordering table.
    ///
    /// # Errors
    /// [`Error::NoSuchScores`] if the table lacks a named group; [`Error::Io`] if writing fails.
    pub fn write_moses(
        &self,
        phrases: &mut OutputFile,
        groups: &mut [(&str, &mut OutputFile)],
    ) -> Result<(), Error> {
        let sorted = Sorted::new(self);
        sorted.write(phrases, Self::TRANSLATION, push_links_and_counts)?;
        groups.iter_mut().try_for_each(|(name, file)| sorted.write(file, name, |_, _| Ok(())))
    }
}

fn push_links_and_counts(entry: &Entry<'_>, line: &mut String) -> fmt::Result {
    line.push_str(" |||");
    entry.links().try_for_each(|link| write!(line, " {link}"))?;
    line.push_str(" |||");
    let counts = entry.scores(Table::COUNTS).unwrap_or_default();
    counts.iter().try_for_each(|&count| write!(line, " {}", count as u64))?;
    line.write_str(" ||| |||")
}

/// A table with its source phrases in the order of their lines.
struct Sorted<'a> {
    table: &'a Table,
    sources: Spellings,
    targets: Spellings,
    /// The number of each source phrase, after the key that it was sorted by.
    order: Vec<([u32; 4], usize)>,
}

impl<'a> Sorted<'a> {
    fn new(table: &'a Table) -> Self {
        let sources = Spellings::new(table.source_vocabulary());
        let targets = Spellings::new(table.target_vocabulary());
        let mut order: Vec<_> = (0..table.source_count())
            .into_par_iter()
            .map(|source| (sources.leading_ranks(table.source_phrase(source)), source))
            .collect();
        order.par_sort_unstable_by(|&(lead_a, a), &(lead_b, b)| {
            lead_a
                .cmp(&lead_b)
                .then_with(|| sources.compare(table.source_phrase(a), table.source_phrase(b)))
        });
        Self { table, sources, targets, order }
    }

    fn write(
        &self,
        file: &mut OutputFile,
        name: &str,
        finish_line: impl Fn(&Entry<'_>, &mut String) -> fmt::Result + Sync,
    ) -> Result<(), Error> {
        let Self { table, sources, targets, order } = self;
        table.require(name)?;
        let written = file.write_in_parallel(order, |&(_, source), text| {
            let mut entries: Vec<_> = table.entries_at(source).collect();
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
