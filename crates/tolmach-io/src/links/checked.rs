//! Reading the links of a corpus, and explaining those that do not fit it.

use tolmach_core::{Alignment, Bitext, Link};

use super::a3::HEADING;
use super::{LinkFormat, LinkReader, LinkRecord};
use crate::{Error, LineReader};

/// Reads the `source-target` links of every pair of `bitext`, sure and possible alike, in any
/// [`LinkFormat`], and checks that they fit it.
///
/// Positions in a file of lines count from 1 if `one_based`, and otherwise from 0.
///
/// # Errors
/// If reading fails, a record is malformed, the file and the corpus differ in length, or a link is
/// outside its sentence pair.
pub fn read_alignments(
    reader: LineReader,
    bitext: &Bitext,
    one_based: bool,
) -> Result<Vec<Alignment>, Error> {
    let file = reader.name().to_owned();
    let mut records = LinkReader::new(reader)?;
    let (mut alignments, mut lines) = (Vec::new(), Vec::new());
    while let Some(record) = records.next() {
        alignments.push(record?.links.possible().clone());
        lines.push(records.last_line);
    }
    if records.format() == LinkFormat::Wpt {
        // Other tools write nothing for a pair with no links.
        alignments.resize(alignments.len().max(bitext.len()), Alignment::default());
    }
    let error_at = |index: usize, problem: String| match records.format() {
        LinkFormat::Wpt => {
            records.reader.error(format!("by here, pair {} is faulty: {problem}", index + 1))
        }
        _ => records.reader.error_at(lines[index], problem),
    };
    if alignments.len() != bitext.len() {
        return Err(Error::UnequalLengths {
            first: file,
            first_lines: alignments.len(),
            second: "the corpus".to_owned(),
            second_lines: bitext.len(),
        });
    }
    if one_based && records.format() == LinkFormat::Lines {
        for (index, links) in alignments.iter_mut().enumerate() {
            let problem = "a link has position 0, so these links do not count from 1";
            *links = counted_from_zero(links).ok_or_else(|| error_at(index, problem.to_owned()))?;
        }
    }
    let check = |index: usize, links: &Alignment| {
        let (source, target) = bitext.pair(index);
        links.check(source.len(), target.len())
    };
    let all_fit = |mend: fn(&Alignment) -> Option<Alignment>| {
        let mut pairs = alignments.iter().enumerate();
        pairs.all(|(index, links)| mend(links).is_some_and(|links| check(index, &links).is_ok()))
    };
    for (index, links) in alignments.iter().enumerate() {
        let Err(problem) = check(index, links) else { continue };
        let remedy = if !one_based && all_fit(counted_from_zero) {
            "The links seem to count from 1: set `one_based`."
        } else if all_fit(|links| Some(links.transposed())) {
            "The links seem to be target-source: give the two sides in the other order."
        } else {
            "The links must come from this corpus, tokenised the same way."
        };
        return Err(error_at(index, format!("{problem}\n  {remedy}")));
    }
    Ok(alignments)
}

/// Reads the sentence pairs of a GIZA++ A3 file, and their links.
///
/// # Errors
/// If reading fails, the file is not in the A3 format, or a record is malformed.
pub fn read_a3(reader: LineReader) -> Result<(Bitext, Vec<Alignment>), Error> {
    let records = LinkReader::new(reader)?;
    if records.format() != LinkFormat::A3 {
        return Err(records
            .reader
            .error_at(1, format!("expected an A3 file, which starts with `{HEADING}`")));
    }
    let (mut bitext, mut alignments) = (Bitext::default(), Vec::new());
    for record in records {
        let LinkRecord { links, sentences } = record?;
        let (source, target) = sentences.unwrap_or_default();
        bitext.push(source, target);
        alignments.push(links.possible().clone());
    }
    Ok((bitext, alignments))
}

fn counted_from_zero(links: &Alignment) -> Option<Alignment> {
    let shift =
        |link: &Link| Some(Link::new(link.source().checked_sub(1)?, link.target().checked_sub(1)?));
    links.iter().map(shift).collect()
}
