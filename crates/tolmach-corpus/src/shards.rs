//! Cutting a corpus into shards before it is tokenised.

use tolmach_io::LineReader;
use tolmach_io::reduce::{ShardWriter, Sharding, Shards, Value};

use crate::{Error, Lines, ParallelCorpus};

impl ParallelCorpus {
    /// A copy of it in shards, each as `convert` makes it.
    ///
    /// # Errors
    /// If the temporary file cannot be written.
    pub fn to_shards<T: Value + Default>(
        &self,
        sharding: &Sharding,
        convert: impl Fn(Self) -> T,
    ) -> Result<Shards<T>, Error> {
        if self.words() < sharding.words() {
            return Ok(Shards::whole(convert(self.clone())));
        }
        let mut cutter = Cutter::new(sharding, &convert);
        cutter.push(self)?;
        cutter.finish()
    }

    fn words(&self) -> usize {
        words_in(self.source.bytes() + self.target.bytes(), self.len())
    }
}

impl Lines {
    /// A copy of them in shards.
    ///
    /// # Errors
    /// If the temporary file cannot be written.
    pub fn to_shards(&self, sharding: &Sharding) -> Result<Shards<Self>, Error> {
        let lengths = self.iter().map(|line| words_in(line.len(), 1));
        Ok(sharding.cut(lengths, |run| run.filter_map(|line| self.get(line)).collect())?)
    }

    /// All that is left of `reader`, in shards. No more than two are in memory at once.
    ///
    /// # Errors
    /// As for [`read`](Self::read), or if the temporary file cannot be written.
    pub fn read_shards(mut reader: LineReader, sharding: &Sharding) -> Result<Shards<Self>, Error> {
        let (mut writer, mut shard) = (sharding.writer(), Self::default());
        while let Some(line) = reader.next_line()? {
            shard.push_composed(line);
            if words_in(shard.bytes(), shard.len()) >= sharding.words() {
                writer.push(shard.len(), std::mem::take(&mut shard))?;
            }
        }
        writer.push(shard.len(), shard)?;
        Ok(writer.finish())
    }
}

/// About how many words some lines have, as a [`Sharding`] counts them. A line end counts too.
fn words_in(bytes: usize, lines: usize) -> usize {
    bytes / Sharding::BYTES_PER_WORD + lines
}

pub(crate) struct Cutter<'a, T> {
    writer: ShardWriter<T>,
    convert: &'a dyn Fn(ParallelCorpus) -> T,
    shard: ParallelCorpus,
    words: usize,
}

impl<'a, T: Value + Default> Cutter<'a, T> {
    pub(crate) fn new(sharding: &Sharding, convert: &'a dyn Fn(ParallelCorpus) -> T) -> Self {
        Self {
            writer: sharding.writer(),
            convert,
            shard: ParallelCorpus::default(),
            words: sharding.words(),
        }
    }

    pub(crate) fn push(&mut self, batch: &ParallelCorpus) -> Result<(), Error> {
        (0..batch.len()).try_for_each(|pair| self.add_pair(|shard| shard.push_from(batch, pair)))
    }

    pub(crate) fn add_pair(&mut self, add: impl FnOnce(&mut ParallelCorpus)) -> Result<(), Error> {
        add(&mut self.shard);
        if self.shard.words() >= self.words { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<(), Error> {
        Ok(self.writer.push(self.shard.len(), (self.convert)(std::mem::take(&mut self.shard)))?)
    }

    pub(crate) fn finish(mut self) -> Result<Shards<T>, Error> {
        self.flush()?;
        Ok(self.writer.finish())
    }
}
