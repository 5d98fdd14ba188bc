//! Reading text tables, whose lines may come in any order.

use hashbrown::HashMap;
use tolmach_core::{Monitor, Span, Vocabulary, WordId, split_blanks};
use tolmach_io::LineReader;

use super::line;
use crate::error::check_sizes;
use crate::table::{GroupLayout, Pool, TableBuilder};
use crate::{Error, Table};

/// A [`Table`] from Moses's text files: a phrase table, and then any reordering tables.
///
/// Words are taken as they are written, escapes included, because Moses's input has them too.
pub struct MosesReader {
    sides: [Phrases; 2],
    pairs: Vec<Pair>,
    links: Pool<u8>,
    groups: Vec<Group>,
    monitor: Monitor,
}

struct Pair {
    /// The numbers of its source and its target phrase.
    phrases: [u32; 2],
    links: u32,
}

struct Group {
    layout: GroupLayout,
    /// A row for each pair.
    scores: Vec<f32>,
}

impl Group {
    fn new(name: &str, width: usize, is_pooled: bool) -> Self {
        Self { layout: GroupLayout { name: name.to_owned(), width, is_pooled }, scores: Vec::new() }
    }
}

impl MosesReader {
    /// Reads lines of `f ||| e ||| scores`, with `width` scores and perhaps links and counts. As in Moses,
    /// one with no source phrase is skipped with a warning.
    ///
    /// # Errors
    /// If reading fails, a line is malformed or has the wrong number of scores, or the monitor
    /// cancels.
    pub fn new(reader: LineReader, width: usize, monitor: &Monitor) -> Result<Self, Error> {
        Self::read(reader, Some(width), monitor)
    }

    /// As [`new`](Self::new), with as many scores as the first line has.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_any_width(reader: LineReader, monitor: &Monitor) -> Result<Self, Error> {
        Self::read(reader, None, monitor)
    }

    fn read(
        mut reader: LineReader,
        mut width: Option<usize>,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let mut table = Self {
            sides: [Phrases::new(), Phrases::new()],
            pairs: Vec::new(),
            links: Pool::new(),
            groups: vec![
                Group::new(Table::TRANSLATION, width.unwrap_or(4), false),
                Group::new(Table::COUNTS, 3, true),
            ],
            monitor: monitor.clone(),
        };
        let mut sourceless = 0;
        for_each_line(&mut reader, monitor, |line| {
            if line::is_empty(line::fields::<1>(line)[0]) {
                sourceless += 1;
                return Ok(());
            }
            let count =
                || split_blanks(line::fields::<3>(line)[2]).count().clamp(1, u16::MAX.into());
            table.groups[0].layout.width = *width.get_or_insert_with(count);
            table.add_pair(line)
        })?;
        if sourceless > 0 {
            let name = reader.name();
            monitor.warn(&format!(
                "{name} has {sourceless} rows with no source phrase, which are skipped"
            ));
        }
        if table.groups[1].scores.len() != 3 * table.pairs.len() {
            table.groups.pop();
        }
        Ok(table)
    }

    fn add_pair(&mut self, line: &str) -> Result<(), String> {
        let [source, target, scores, links, counts, sparse] = line::fields(line);
        if !line::is_empty(sparse) {
            return Err("the pair has sparse features, which Tolmach lacks".to_owned());
        }
        let [translation, counted] = &mut self.groups[..] else { unreachable!("`new` made two") };
        line::push_scores(scores, translation.layout.width, &mut translation.scores)?;
        // Decoding does not use the counts, and older tables have two or none.
        let counts = split_blanks(counts).filter_map(|count| count.parse::<f32>().ok());
        counted.scores.extend(counts.take(3));

        let phrases = [self.sides[0].insert(source)?, self.sides[1].insert(target)?];
        let lengths = [0, 1].map(|side| self.sides[side].span(phrases[side]).len());
        self.pairs.push(Pair { phrases, links: self.links.insert(&line::links(links, lengths)?) });
        Ok(())
    }

    /// Adds the group `name` from lines of `f ||| e ||| scores`, or of `f ||| scores` for all of a
    /// phrase's translations. A pair that has no line gets ones, whose logarithms are 0.
    ///
    /// # Errors
    /// If reading fails, a line is malformed or has the wrong number of scores, or the monitor
    /// cancels.
    pub fn add_scores(
        &mut self,
        name: &str,
        mut reader: LineReader,
        width: usize,
    ) -> Result<(), Error> {
        let (mut rows, mut starts) = (Vec::new(), HashMap::new());
        for_each_line(&mut reader, &self.monitor, |line| {
            let (source, target, scores) = match line::fields(line) {
                [source, scores, rest] if line::is_empty(rest) => (source, None, scores),
                [source, target, scores] => (source, Some(target), scores),
            };
            let start = rows.len();
            line::push_scores(scores, width, &mut rows)?;
            match (self.sides[0].find(source), target.map(|target| self.sides[1].find(target))) {
                (None, _) | (_, Some(None)) => rows.truncate(start),
                (Some(source), target) => drop(starts.insert((source, target.flatten()), start)),
            }
            Ok(())
        })?;
        if starts.is_empty() {
            self.monitor.warn(&format!("{} has no pair of the phrase table", reader.name()));
        }
        let mut group = Group::new(name, width, true);
        for &Pair { phrases: [source, target], .. } in &self.pairs {
            match starts.get(&(source, Some(target))).or_else(|| starts.get(&(source, None))) {
                Some(&start) => group.scores.extend_from_slice(&rows[start..start + width]),
                None => group.scores.resize(group.scores.len() + width, 1.0),
            }
        }
        self.groups.push(group);
        Ok(())
    }

    /// The table, without the pairs whose source phrase has more than `longest` words.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the pairs or their words outgrow 32-bit positions.
    pub fn finish(self, longest: usize) -> Result<Table, Error> {
        let Self { sides: [source, target], pairs, links, groups, .. } = self;
        check_sizes([pairs.len(), source.pool.values.len(), target.pool.values.len()])?;
        let mut order: Vec<usize> = (0..pairs.len()).collect();
        order.retain(|&pair| source.span(pairs[pair].phrases[0]).len() <= longest);
        order.sort_by_key(|&pair| pairs[pair].phrases[0]);

        let layouts: Vec<GroupLayout> = groups.iter().map(|group| group.layout.clone()).collect();
        let (mut builder, mut scores) = (TableBuilder::new(&layouts), Vec::new());
        for alike in order.chunk_by(|&a, &b| pairs[a].phrases[0] == pairs[b].phrases[0]) {
            builder.begin_source(source.span(pairs[alike[0]].phrases[0]));
            for &pair in alike {
                scores.clear();
                for Group { layout, scores: rows } in &groups {
                    scores.extend_from_slice(&rows[pair * layout.width..][..layout.width]);
                }
                let (links, _) = links.values[links.range(pairs[pair].links)].as_chunks();
                builder.push(target.span(pairs[pair].phrases[1]), links.iter().copied(), &scores);
            }
        }
        Ok(builder.finish([source, target].map(|side| (side.vocabulary, side.pool.values))))
    }
}

impl std::fmt::Debug for MosesReader {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("MosesReader").field("pairs", &self.pairs.len()).finish_non_exhaustive()
    }
}

fn for_each_line(
    reader: &mut LineReader,
    monitor: &Monitor,
    mut take: impl FnMut(&str) -> Result<(), String>,
) -> Result<(), Error> {
    while let Some(line) = reader.next_line()? {
        if !line::is_empty(line) {
            take(line).map_err(|problem| reader.error(problem))?;
        }
        monitor.check()?;
    }
    Ok(())
}

/// One side's distinct phrases, numbered in order of arrival.
struct Phrases {
    vocabulary: Vocabulary,
    pool: Pool<WordId>,
}

impl Phrases {
    fn new() -> Self {
        Self { vocabulary: Vocabulary::default(), pool: Pool::new() }
    }

    fn insert(&mut self, field: &str) -> Result<u32, String> {
        let words: Vec<_> = split_blanks(field).map(|word| self.vocabulary.insert(word)).collect();
        line::check_length(words.len())?;
        Ok(self.pool.insert(&words))
    }

    fn find(&self, field: &str) -> Option<u32> {
        let words = split_blanks(field).map(|word| self.vocabulary.id(word));
        self.pool.find(&words.collect::<Option<Vec<_>>>()?)
    }

    fn span(&self, number: u32) -> Span {
        let range = self.pool.range(number);
        Span::new(range.start, range.end)
    }
}
