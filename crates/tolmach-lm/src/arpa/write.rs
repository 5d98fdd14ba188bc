//! Writing ARPA files.

use std::borrow::Cow;
use std::fmt::Write;

use tolmach_core::Vocabulary;
use tolmach_io::{Error, OutputFile};

use super::{MARKER_NAMES, arpa_spelling};
use crate::ngrams::{Ngram, Ngrams};

pub(crate) fn write(
    ngrams: &Ngrams,
    vocabulary: &Vocabulary,
    file: &mut OutputFile,
) -> Result<(), Error> {
    let names: Vec<Cow<str>> = MARKER_NAMES
        .map(Cow::from)
        .into_iter()
        .chain(vocabulary.words().map(arpa_spelling))
        .collect();
    file.write(b"\\data\\\n")?;
    for (order, listed) in (1..).zip(ngrams) {
        file.write(format!("ngram {order}={}\n", listed.len()).as_bytes())?;
    }
    for (order, listed) in (1..).zip(ngrams) {
        file.write(format!("\n\\{order}-grams:\n").as_bytes())?;
        file.write_in_parallel(listed, |ngram, line| {
            write!(line, "{}\t", ngram.log_probability.min(0.0))?;
            push_words(line, ngram, &ngrams[..order - 1], &names);
            if order < ngrams.len() {
                write!(line, "\t{}", ngram.backoff)?;
            }
            writeln!(line)
        })?;
    }
    file.write(b"\n\\end\\\n")
}

fn push_words(line: &mut String, ngram: &Ngram, lower_orders: &[Vec<Ngram>], names: &[Cow<str>]) {
    if let Some((contexts, rest)) = lower_orders.split_last() {
        push_words(line, &contexts[ngram.context as usize], rest, names);
        line.push(' ');
    }
    line.push_str(names.get(ngram.symbol as usize).unwrap_or(&names[0]));
}
