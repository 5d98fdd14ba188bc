//! Source text in which each token is `word|TAG`.

use tolmach_core::{BlankTokenizer, Text, Tokenizer};
use tolmach_corpus::ParallelCorpus;
use tolmach_io::reduce::{Sharding, Shards};

use crate::Error;

/// The line with blanks in place of its tags, so that byte offsets stay valid; and those tags.
pub(super) fn untag(line: &str, index: Option<usize>) -> Result<(String, Vec<&str>), Error> {
    let (mut words, mut tags) = (line.to_owned(), Vec::new());
    for token in BlankTokenizer.tokenize(line) {
        let parts =
            token.text.rsplit_once('|').filter(|(word, tag)| !word.is_empty() && !tag.is_empty());
        let (word, tag) = parts.ok_or_else(|| Error::Untagged {
            token: token.text.chars().take(40).collect(),
            line: index.map(|index| index + 1),
        })?;
        words.replace_range(token.start + word.len()..token.end, &" ".repeat(1 + tag.len()));
        tags.push(tag);
    }
    Ok((words, tags))
}

/// The corpus without its tags, and those. `first` is the index of its first pair in a larger one.
pub(crate) fn untag_corpus(
    corpus: &ParallelCorpus,
    first: usize,
) -> Result<(ParallelCorpus, Text), Error> {
    let (mut pairs, mut all_tags) = (Vec::new(), Text::default());
    for (index, (source, target)) in (first..).zip(corpus.pairs()) {
        let (words, tags) = untag(source, Some(index))?;
        pairs.push((words, target));
        all_tags.push(tags);
    }
    Ok((ParallelCorpus::from_pairs(pairs), all_tags))
}

/// The same for a corpus in shards on this machine. The tags are whole.
pub(crate) fn untag_shards(
    corpus: Shards<ParallelCorpus>,
    sharding: &Sharding,
) -> Result<(Shards<ParallelCorpus>, Text), Error> {
    let (mut writer, mut all_tags) = (sharding.writer(), Text::default());
    corpus.for_each(|first, shard| {
        let (untagged, tags) = untag_corpus(&shard, first)?;
        all_tags.append(&tags);
        Ok::<(), Error>(writer.push(untagged.len(), untagged)?)
    })?;
    Ok((writer.finish(), all_tags))
}
