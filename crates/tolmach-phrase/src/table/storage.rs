//! A table as sections of a model file.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_io::{Error, ModelFile, ModelWriter};

use super::compact::Compact;
use super::flat::{Flat, GroupLayout, ScoreGroup, Side};
use super::{Storage, Table};

#[derive(Serialize, Deserialize)]
struct Layout {
    max_source_length: usize,
    groups: Vec<GroupLayout>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    corpus_words: Option<usize>,
}

impl Table {
    /// Adds the table to a model, as sections under `name`.
    pub fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        match &self.0 {
            Storage::Exact(flat) => flat.write_to(writer, name),
            Storage::Compact(compact) => compact.write_to(writer, &format!("{name}/compact")),
        }
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// If a section under `name` is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let compact = format!("{name}/compact");
        if file.has_part(&compact) {
            Ok(Self(Storage::Compact(Compact::read_from(file, &compact)?)))
        } else {
            Flat::read_from(file, name).map(Self::exact)
        }
    }
}

impl Flat {
    fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        let section = |part: &str| format!("{name}/{part}");
        let groups = self.groups.iter().map(|group| group.layout.clone()).collect();
        writer.value(
            &section("layout"),
            &Layout {
                max_source_length: self.max_source_length,
                groups,
                corpus_words: self.corpus_words,
            },
        );
        for (side, part) in [(&self.source, section("source")), (&self.target, section("target"))] {
            writer.vocabulary(&format!("{part}-words"), &side.vocabulary);
            writer.array(&format!("{part}-text"), &side.words);
        }
        writer.array(&section("sources"), &self.sources);
        writer.array(&section("source-lengths"), &self.source_lengths);
        writer.array(&section("source-index"), self.source_index());
        writer.array(&section("pairs"), &self.pairs);
        writer.array(&section("shapes"), &self.shapes);
        writer.array(&section("shape-starts"), &self.shape_starts);
        for group in &self.groups {
            writer.array(&format!("{name}/{}/values", group.layout.name), &group.values);
            writer.array(&format!("{name}/{}/rows", group.layout.name), &group.rows);
        }
    }

    fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let section = |part: &str| format!("{name}/{part}");
        let side = |part: String| -> Result<Side, Error> {
            let vocabulary = file.vocabulary(&format!("{part}-words"))?;
            Ok(Side { vocabulary, words: file.array(&format!("{part}-text"))? })
        };
        let group = |layout: GroupLayout| -> Result<ScoreGroup, Error> {
            let values = file.array(&format!("{name}/{}/values", layout.name))?;
            Ok(ScoreGroup {
                values,
                rows: file.array(&format!("{name}/{}/rows", layout.name))?,
                layout,
            })
        };
        let layout: Layout = file.value(&section("layout"))?;
        let table = Self {
            source: side(section("source"))?,
            target: side(section("target"))?,
            corpus_words: layout.corpus_words,
            max_source_length: layout.max_source_length,
            sources: file.array(&section("sources"))?,
            source_lengths: file.array(&section("source-lengths"))?,
            source_index: Arc::new(file.array(&section("source-index"))?.into()),
            pairs: file.array(&section("pairs"))?,
            shapes: file.array(&section("shapes"))?,
            shape_starts: file.array(&section("shape-starts"))?,
            groups: layout.groups.into_iter().map(group).collect::<Result<_, _>>()?,
        };
        let is_valid = table.sources.len() == table.source_count() + 1
            && table.sources.is_sorted_by_key(|source| source.first_pair)
            && table.sources[table.source_count()].first_pair as usize == table.pairs.len()
            && table.groups.iter().all(|group| group.layout.width <= usize::from(u16::MAX));
        if is_valid { Ok(table) } else { Err(file.invalid(name)) }
    }
}
