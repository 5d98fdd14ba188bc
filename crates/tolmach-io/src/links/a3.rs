//! GIZA++'s A3 files.
//!
//! ```text
//! # Sentence pair (1) source length 2 target length 3 alignment score : 0.004
//! the blue house
//! NULL ({ 1 }) maison ({ 3 }) bleue ({ 2 })
//! ```

use std::collections::BTreeMap;

use tolmach_core::{Alignment, GoldAlignment, Link, is_blank, split_blanks};

use super::LinkRecord;
use crate::{Error, LineReader};

pub(super) const HEADING: &str = "# Sentence pair";

/// Puts pairs in the order of their numbers. MGIZA's threads each write some to a file of their own.
#[derive(Default)]
pub(super) struct Sorter {
    /// The pairs that came early, with their last lines.
    early: BTreeMap<usize, (LinkRecord, usize)>,
    /// The number of the pair last given.
    given: usize,
    /// A number that repeats begins another corpus, which waits until this one has been given.
    next_corpus: Option<(usize, (LinkRecord, usize))>,
}

impl Sorter {
    /// The next pair and its last line. `advance` moves to the first unused line, if there is one.
    pub(super) fn next(
        &mut self,
        reader: &mut LineReader,
        mut advance: impl FnMut(&mut LineReader) -> Result<bool, Error>,
    ) -> Result<Option<(LinkRecord, usize)>, Error> {
        loop {
            if let Some((number, pair)) = self.next_corpus.take_if(|_| self.early.is_empty()) {
                (self.early, self.given) = ([(number, pair)].into(), 0);
            }
            let first = self.early.keys().next();
            let is_ready = first.is_some_and(|&first| first <= self.given.saturating_add(1));
            if is_ready || self.next_corpus.is_some() || !advance(reader)? {
                break;
            }
            let Some((number, record)) = read(reader)? else { break };
            let pair = (record, reader.line_number());
            if number <= self.given || self.early.contains_key(&number) {
                self.next_corpus = Some((number, pair));
            } else {
                self.early.insert(number, pair);
            }
        }
        let first = self.early.pop_first();
        Ok(first.map(|(number, pair)| {
            self.given = number;
            pair
        }))
    }
}

/// Reads the pair that begins at the reader's current line, or after blank ones, and its number.
fn read(reader: &mut LineReader) -> Result<Option<(usize, LinkRecord)>, Error> {
    while reader.line().chars().all(is_blank) {
        if reader.next_line()?.is_none() {
            return Ok(None);
        }
    }
    if !reader.line().starts_with(HEADING) {
        return Err(
            reader.error(format!("expected `{HEADING}`; each pair of an A3 file has three lines"))
        );
    }
    let number = reader.line().split(['(', ')']).nth(1).and_then(|number| number.parse().ok());
    let target: Vec<String> = split_blanks(next_line(reader)?).map(String::from).collect();
    let parsed = parse_source(next_line(reader)?, target.len());
    let (source, links) = parsed.map_err(|problem| reader.error(problem))?;
    let (links, sentences) = (GoldAlignment::new(links, &[]), Some((source, target)));
    Ok(Some((number.unwrap_or_default(), LinkRecord { links, sentences })))
}

fn next_line(reader: &mut LineReader) -> Result<&str, Error> {
    if reader.next_line()?.is_none() {
        return Err(reader.error("the file ends in the middle of a sentence pair"));
    }
    Ok(reader.line())
}

/// Tokens are known by their place, so words such as `NULL` and `({` are safe.
fn parse_source(line: &str, target_length: usize) -> Result<(Vec<String>, Alignment), String> {
    let malformed = || {
        "expected `NULL ({ })`, and then each word with its positions, as in `word ({ 1 2 })`"
            .to_owned()
    };
    let (mut tokens, mut words, mut links) = (split_blanks(line), Vec::new(), Vec::new());
    while let Some(word) = tokens.next() {
        tokens.next().filter(|&token| token == "({").ok_or_else(malformed)?;
        loop {
            let position: usize = match tokens.next() {
                Some("})") => break,
                other => other.and_then(|token| token.parse().ok()).ok_or_else(malformed)?,
            };
            if !(1..=target_length).contains(&position) {
                return Err(format!(
                    "position {position} is not among the {target_length} words of the line above"
                ));
            }
            links.extend(words.len().checked_sub(1).map(|source| Link::new(source, position - 1)));
        }
        words.push(word);
    }
    let ["NULL", source @ ..] = &words[..] else { return Err(malformed()) };
    Ok((source.iter().map(|&word| word.to_owned()).collect(), links.into_iter().collect()))
}

/// The score is written as 1: readers want the field, and a set of links has no probability.
pub(super) fn text(number: usize, source: &[&str], target: &[&str], links: &Alignment) -> String {
    // NULL first, and then each source word.
    let mut positions = vec![String::new(); source.len() + 1];
    let mut is_linked = vec![false; target.len()];
    for link in
        links.iter().filter(|link| link.source() < source.len() && link.target() < target.len())
    {
        positions[link.source() + 1] += &format!("{} ", link.target() + 1);
        is_linked[link.target()] = true;
    }
    positions[0] = (1..)
        .zip(is_linked)
        .filter(|(_, is_linked)| !is_linked)
        .map(|(position, _): (usize, _)| format!("{position} "))
        .collect();
    let words: String = ["NULL"]
        .iter()
        .chain(source)
        .zip(positions)
        .map(|(word, positions)| format!("{word} ({{ {positions}}}) "))
        .collect();
    let lengths = format!("source length {} target length {}", source.len(), target.len());
    format!("{HEADING} ({number}) {lengths} alignment score : 1\n{}\n{words}\n", target.join(" "))
}
