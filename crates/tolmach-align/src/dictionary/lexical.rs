//! Word translation tables, as Moses and Marian read them.

use std::cmp::Reverse;

use hashbrown::HashMap;
use tolmach_core::{Alignment, Bitext, WordId};

/// The lines of `lex.f2e` and of `lex.e2f`, which Marian calls `lex.s2t` and `lex.t2s`.
///
/// The first has `target source p(target | source)`, and the second the reverse. A word with no link
/// counts as linked to `NULL`. Each given word's lines are together, likeliest first.
#[must_use]
pub fn lexical_tables(bitext: &Bitext, alignments: &[Alignment]) -> [Vec<String>; 2] {
    let mut counts = HashMap::<[Option<WordId>; 2], u64>::new();
    for (pair, links) in alignments.iter().enumerate().take(bitext.len()) {
        let (source, target) = bitext.pair(pair);
        let mut unlinked =
            [source, target].map(|words| Vec::from_iter(words.iter().copied().map(Some)));
        for link in
            links.iter().filter(|link| link.source() < source.len() && link.target() < target.len())
        {
            *counts
                .entry([Some(source[link.source()]), Some(target[link.target()])])
                .or_default() += 1;
            (unlinked[0][link.source()], unlinked[1][link.target()]) = (None, None);
        }
        let [sources, targets] = unlinked.map(|words| words.into_iter().filter(Option::is_some));
        let to_null = sources.map(|word| [word, None]).chain(targets.map(|word| [None, word]));
        to_null.for_each(|words| *counts.entry(words).or_default() += 1);
    }
    let texts = [bitext.source(), bitext.target()];
    let spelled = |side: usize, word: Option<WordId>| {
        word.and_then(|word| texts[side].vocabulary().word(word)).unwrap_or("NULL")
    };
    [0, 1].map(|side| {
        let entry = |(words, &count): (&[Option<WordId>; 2], _)| {
            (words[side], Reverse(count), words[1 - side])
        };
        let mut entries = Vec::from_iter(counts.iter().map(entry));
        entries.sort_unstable();
        let rows = entries.chunk_by(|a, b| a.0 == b.0).flat_map(|row| {
            let total: u64 = row.iter().map(|(_, Reverse(count), _)| count).sum();
            row.iter().map(move |&(given, Reverse(count), other)| {
                let probability = count as f64 / total as f64;
                format!("{} {} {probability:.7}", spelled(1 - side, other), spelled(side, given))
            })
        });
        rows.collect()
    })
}
