//! Cutting a corpus into shards before it is tokenised.

use tolmach_io::reduce::{ShardWriter, Sharding, Shards, Value};

use crate::{Error, PairReader, ParallelCorpus};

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

    /// About how many words it has on both sides, as a [`Sharding`] counts them. A line end counts too.
    fn words(&self) -> usize {
        (self.source.bytes() + self.target.bytes()) / Sharding::BYTES_PER_WORD + self.len()
    }
}

impl PairReader {
    /// All remaining pairs in shards, each as `convert` makes it. Of plain lines, no more than two shards
    /// are in memory at once.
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
        while let Some(batch) = self.next_batch()? {
            cutter.push(&batch)?;
        }
        cutter.finish()
    }
}

struct Cutter<'a, T> {
    writer: ShardWriter<T>,
    convert: &'a dyn Fn(ParallelCorpus) -> T,
    shard: ParallelCorpus,
    words: usize,
}

impl<'a, T: Value + Default> Cutter<'a, T> {
    fn new(sharding: &Sharding, convert: &'a dyn Fn(ParallelCorpus) -> T) -> Self {
        Self {
            writer: sharding.writer(),
            convert,
            shard: ParallelCorpus::default(),
            words: sharding.words(),
        }
    }

    fn push(&mut self, batch: &ParallelCorpus) -> Result<(), Error> {
        for pair in 0..batch.len() {
            self.shard.push_from(batch, pair);
            if self.shard.words() >= self.words {
                self.flush()?;
            }
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Error> {
        Ok(self.writer.push(self.shard.len(), (self.convert)(std::mem::take(&mut self.shard)))?)
    }

    fn finish(mut self) -> Result<Shards<T>, Error> {
        self.flush()?;
        Ok(self.writer.finish())
    }
}
