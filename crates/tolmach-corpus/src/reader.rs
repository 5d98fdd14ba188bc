//! Reading a corpus, whole or in batches.

use std::path::Path;
use std::sync::Arc;

use tolmach_io::reduce::{Sharding, Shards, Value};
use tolmach_io::{LineReader, ReadSettings};

use crate::formats;
use crate::joined::split_pair;
use crate::shards::Cutter;
use crate::{CorpusFormat, CorpusSettings, Error, ParallelCorpus, ReadReport};

impl ParallelCorpus {
    /// Reads two files that hold one sentence a line, in the same order.
    ///
    /// A [`PairReader`] also takes settings and other sources.
    ///
    /// # Errors
    /// As [`PairReader::open`] and [`PairReader::read_all`].
    pub fn open(source: impl AsRef<Path>, target: impl AsRef<Path>) -> Result<Self, Error> {
        PairReader::open(source, target, &ReadSettings::default())?.read_all()
    }

    /// Reads one file that holds both sides, such as TSV or TMX, in the file's own direction.
    ///
    /// # Errors
    /// If the file cannot be opened; otherwise as [`PairReader::one_file`] and
    /// [`PairReader::read_all`].
    pub fn open_one(path: impl AsRef<Path>) -> Result<Self, Error> {
        PairReader::one_file(
            LineReader::open(path, &ReadSettings::default())?,
            &CorpusSettings::default(),
        )?
        .read_all()
    }
}

/// Reads a corpus, whole or in batches. Batches of plain lines need constant memory.
pub struct PairReader(Pending);

enum Pending {
    Lines(Box<Sides>),
    /// Of a format that is read all at once.
    Read(Shards<ParallelCorpus>, ReadReport),
}

struct Sides {
    source: LineReader,
    /// Without this, `source` has lines of `source ||| target`.
    target: Option<LineReader>,
}

impl PairReader {
    /// Opens two files that hold one sentence a line, in the same order.
    ///
    /// # Errors
    /// If a file cannot be opened as text, if both paths are `-`, or if a name implies a format
    /// that holds both sides, such as `.tmx`.
    pub fn open(
        source: impl AsRef<Path>,
        target: impl AsRef<Path>,
        settings: &ReadSettings,
    ) -> Result<Self, Error> {
        if [source.as_ref(), target.as_ref()] == [Path::new("-"); 2] {
            return Err(Error::BothSidesPiped);
        }
        for file in [source.as_ref(), target.as_ref()].map(|path| path.display().to_string()) {
            // A table may well have a single column.
            let holds_both_sides =
                |format: &CorpusFormat| !matches!(format, CorpusFormat::Tsv | CorpusFormat::Csv);
            if let Some(format) = CorpusFormat::of_name(&file).filter(holds_both_sides) {
                return Err(Error::NotOneSide { file, format });
            }
        }
        Ok(Self::new(LineReader::open(source, settings)?, LineReader::open(target, settings)?))
    }

    /// Takes one side from each reader.
    #[must_use]
    pub fn new(source: LineReader, target: LineReader) -> Self {
        Self(Pending::Lines(Box::new(Sides { source, target: Some(target) })))
    }

    /// Takes lines of the form `source ||| target`. A blank line is a pair of empty sentences.
    fn joined(reader: LineReader) -> Self {
        Self(Pending::Lines(Box::new(Sides { source: reader, target: None })))
    }

    /// Takes a file that holds both sides, in any [`CorpusFormat`].
    ///
    /// # Errors
    /// If the file is unreadable, malformed or over a limit; if its columns or languages are
    /// ambiguous or not those in `settings`; or if its format needs a missing Cargo feature. Lines
    /// of `source ||| target` are checked later, as they are read.
    pub fn one_file(reader: LineReader, settings: &CorpusSettings) -> Result<Self, Error> {
        Self::one_file_within(reader, settings, &Sharding::default())
    }

    /// The same, but what would pass the budget of `sharding` waits on disk for
    /// [`read_shards`](Self::read_shards).
    ///
    /// # Errors
    /// As for [`one_file`](Self::one_file), or if a temporary file cannot be written.
    pub fn one_file_within(
        mut reader: LineReader,
        settings: &CorpusSettings,
        sharding: &Sharding,
    ) -> Result<Self, Error> {
        let format = settings.format.map_or_else(|| CorpusFormat::detect(&mut reader), Ok)?;
        let is_table =
            matches!(format, CorpusFormat::Tsv | CorpusFormat::Csv | CorpusFormat::JsonLines);
        if settings.columns.is_some() && !is_table {
            return Err(reader
                .error(format!("columns were chosen, but the file is {format}"))
                .into());
        }
        if format == CorpusFormat::Joined {
            return Ok(Self::joined(reader));
        }
        let (pairs, report) = formats::read(reader, format, settings, sharding)?;
        Ok(Self(Pending::Read(pairs, report)))
    }

    /// What was found in a file that is not plain lines.
    #[must_use]
    pub fn report(&self) -> Option<&ReadReport> {
        match &self.0 {
            Pending::Lines(_) => None,
            Pending::Read(_, report) => Some(report),
        }
    }

    /// The next pair and those that have arrived with it, as [`LineReader::next_batch`] gives
    /// lines; `None` at the end.
    ///
    /// # Errors
    /// If reading fails, a line is malformed or too long, or the two sides differ in length.
    pub fn next_batch(&mut self) -> Result<Option<ParallelCorpus>, Error> {
        let mut batch = ParallelCorpus::default();
        match &mut self.0 {
            Pending::Lines(sides) => drop(sides.read_batch(&mut batch)?),
            Pending::Read(..) => batch = gathered(self.take_stored())?,
        }
        Ok((!batch.is_empty()).then_some(batch))
    }

    /// All remaining pairs.
    ///
    /// # Errors
    /// If reading fails, a line is malformed or too long, or the two sides differ in length.
    pub fn read_all(self) -> Result<ParallelCorpus, Error> {
        match self.0 {
            Pending::Lines(sides) => sides.read_all(),
            Pending::Read(pairs, _) => gathered(pairs),
        }
    }

    /// All remaining pairs in shards, each as `convert` makes it. No more than three shards are in memory at
    /// once, unless the reader is from [`one_file`](Self::one_file), which holds most formats whole.
    ///
    /// # Errors
    /// As for [`read_all`](Self::read_all), or if the temporary file cannot be written.
    pub fn read_shards<T: Value + Default>(
        mut self,
        sharding: &Sharding,
        convert: impl Fn(ParallelCorpus) -> T,
    ) -> Result<Shards<T>, Error> {
        if sharding.words() == usize::MAX {
            return self.read_all().map(convert).map(Shards::whole);
        }
        let mut cutter = Cutter::new(sharding, &convert);
        self.take_stored().for_each(|_, shard| cutter.push(&shard))?;
        while let Some(batch) = self.next_batch()? {
            cutter.push(&batch)?;
        }
        cutter.finish()
    }

    /// The remaining pairs of a format that is read all at once.
    fn take_stored(&mut self) -> Shards<ParallelCorpus> {
        match &mut self.0 {
            Pending::Lines(_) => Shards::default(),
            Pending::Read(pairs, _) => std::mem::take(pairs),
        }
    }
}

fn gathered(pairs: Shards<ParallelCorpus>) -> Result<ParallelCorpus, Error> {
    let append = |all: &mut ParallelCorpus, shard: &ParallelCorpus| {
        (0..shard.len()).for_each(|pair| all.push_from(shard, pair));
    };
    Ok(Arc::unwrap_or_clone(pairs.gather(append)?))
}

impl Sides {
    fn read_all(mut self) -> Result<ParallelCorpus, Error> {
        let mut corpus = ParallelCorpus::default();
        let Some(target) = &mut self.target else {
            while self.read_batch(&mut corpus)? {}
            return Ok(corpus);
        };
        let (sources, targets) = rayon::join(
            || corpus.source.read_from(&mut self.source),
            || corpus.target.read_from(target),
        );
        sources.and(targets)?;
        check_lengths(&mut self.source, target)?;
        Ok(corpus)
    }

    /// Adds a batch to `corpus`, and says whether there was one.
    fn read_batch(&mut self, corpus: &mut ParallelCorpus) -> Result<bool, Error> {
        let first_line = self.source.line_number() + 1;
        let lines = self.source.next_batch()?;
        for (number, line) in (first_line..).zip(&lines) {
            let (source, target) = match &mut self.target {
                None => {
                    split_pair(line).map_err(|problem| self.source.error_at(number, problem))?
                }
                Some(reader) => {
                    if reader.next_line()?.is_none() {
                        check_lengths(&mut self.source, reader)?;
                    }
                    (line.as_str(), reader.line())
                }
            };
            corpus.source.push_composed(source);
            corpus.target.push_composed(target);
        }
        if let Some(target) = self.target.as_mut().filter(|_| lines.is_empty()) {
            check_lengths(&mut self.source, target)?;
        }
        Ok(!lines.is_empty())
    }
}

/// Reads both to their ends, so that an error can give both counts.
fn check_lengths(
    source: &mut LineReader,
    target: &mut LineReader,
) -> Result<(), tolmach_io::Error> {
    let [first, second] = [source, target].map(|reader| {
        while reader.next_line()?.is_some() {}
        Ok((reader.name().to_owned(), reader.line_number()))
    });
    let ((first, first_lines), (second, second_lines)) = (first?, second?);
    if first_lines == second_lines {
        return Ok(());
    }
    Err(tolmach_io::Error::UnequalLengths { first, first_lines, second, second_lines })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reader(text: &'static str, name: &str) -> LineReader {
        LineReader::new(text.as_bytes(), name, &ReadSettings::default()).unwrap()
    }

    /// The pairs or the error, which must be the same whole and in batches.
    fn read(open: impl Fn() -> PairReader) -> Result<ParallelCorpus, String> {
        let mut batched = open();
        let batches: Result<Vec<_>, _> =
            std::iter::from_fn(|| batched.next_batch().transpose()).collect();
        let joined = batches.map(|batches| {
            ParallelCorpus::from_pairs(batches.iter().flat_map(ParallelCorpus::pairs))
        });
        let [joined, whole] =
            [joined, open().read_all()].map(|result| result.map_err(|error| error.to_string()));
        assert_eq!(joined, whole);
        whole
    }

    fn joined(text: &'static str) -> Result<ParallelCorpus, String> {
        read(|| PairReader::joined(reader(text, "both")))
    }

    fn two(source: &'static str, target: &'static str) -> Result<ParallelCorpus, String> {
        read(|| PairReader::new(reader(source, "f"), reader(target, "e")))
    }

    #[test]
    fn one_file_reads_as_two_do() {
        let expected = two("a | b\n\nc\nd\n|||| e", "x\n\n\ny\nz").unwrap();
        assert_eq!(joined("a | b ||| x\n\nc |||\nd|||y\n|||| e\t|||\tz\n"), Ok(expected));
    }

    #[test]
    fn faults_are_placed() {
        for (result, expected) in [
            (joined("a ||| x\n\nb y\nc ||| z\n"), "both, line 3: the line has no"),
            (joined("a ||| b ||| x"), "both, line 1: the line has more than one"),
            (two("a\nb\nc\nd", "x\ny"), "f has 4 lines but e has 2"),
            (two("a", "x\ny\nz"), "f has 1 lines but e has 3"),
        ] {
            let error = result.unwrap_err();
            assert!(error.starts_with(expected), "{error}");
        }
    }
}
