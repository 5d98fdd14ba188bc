//! Tables in Markdown, filled a cell at a time.

use std::fmt;

/// Rows and columns come in the order in which they were first named.
pub(crate) struct Table {
    title: String,
    columns: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// `corner` heads the names of the rows.
    pub(crate) fn new(title: &str, corner: &str) -> Self {
        Self { title: title.to_owned(), columns: vec![corner.to_owned()], rows: Vec::new() }
    }

    pub(crate) fn set(&mut self, row: &str, column: &str, cell: impl fmt::Display) {
        let column = self.columns.iter().position(|known| known == column).unwrap_or_else(|| {
            self.columns.push(column.to_owned());
            self.columns.len() - 1
        });
        let row = self.rows.iter().position(|known| known[0] == row).unwrap_or_else(|| {
            self.rows.push(vec![row.to_owned()]);
            self.rows.len() - 1
        });
        self.rows.iter_mut().for_each(|row| row.resize(self.columns.len(), String::new()));
        self.rows[row][column] = cell.to_string();
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}\n\n| {} |", self.title, self.columns.join(" | "))?;
        writeln!(out, "|{}", "---|".repeat(self.columns.len()))?;
        self.rows.iter().try_for_each(|row| writeln!(out, "| {} |", row.join(" | ")))
    }
}
