//! Reading ARPA files. The header's counts are checked, but never trusted for an allocation.

use hashbrown::HashMap;
use tolmach_core::{Monitor, Vocabulary, is_blank, split_blanks};
use tolmach_io::LineReader;

use super::{MARKER_NAMES, unspell};
use crate::ngrams::{LOG_IMPOSSIBLE, MARKERS, Ngram, Ngrams, Symbol, symbol};
use crate::{ArpaSettings, Error};

pub(crate) fn read(
    mut reader: LineReader,
    settings: &ArpaSettings,
    monitor: &Monitor,
) -> Result<(Vocabulary, Ngrams), Error> {
    let promised = read_counts(&mut reader, settings)?;
    let mut list = List::new(promised.len());
    for (order, &promised) in (1..).zip(&promised) {
        expect(&reader, &format!("\\{order}-grams:"))?;
        let mut found = 0;
        while advance(&mut reader)? && !current(&reader).starts_with('\\') {
            list.add(reader.line(), order).map_err(|problem| reader.error(problem))?;
            found += 1;
            monitor.check()?;
        }
        if found != promised {
            let problem = format!(
                "the header promises {promised} {order}-grams, but there are {found}\n  \
                 The file may be cut short."
            );
            return Err(reader.error(problem).into());
        }
    }
    expect(&reader, "\\end\\")?;
    if list.repeats > 0 {
        monitor.warn(&format!(
            "{} repeats {} n-grams, perhaps with accents composed in different ways; \
             the likeliest of each is kept",
            reader.name(),
            list.repeats
        ));
    }
    for marker in &mut list.ngrams[0][..MARKERS as usize] {
        marker.log_probability = marker.log_probability.max(LOG_IMPOSSIBLE);
    }
    Ok((list.vocabulary, list.ngrams))
}

/// Moves to the next line that is not blank, if there is one.
fn advance(reader: &mut LineReader) -> Result<bool, Error> {
    while let Some(line) = reader.next_line()? {
        if !line.chars().all(is_blank) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn current(reader: &LineReader) -> &str {
    reader.line().trim_matches(is_blank)
}

fn expect(reader: &LineReader, heading: &str) -> Result<(), Error> {
    if current(reader) == heading {
        return Ok(());
    }
    Err(reader.error(format!("expected `{heading}`; the file may be cut short")).into())
}

fn read_counts(reader: &mut LineReader, settings: &ArpaSettings) -> Result<Vec<usize>, Error> {
    while current(reader) != "\\data\\" {
        if !advance(reader)? {
            return Err(reader
                .error("this is not an ARPA model: it has no `\\data\\` line")
                .into());
        }
    }
    let mut counts = Vec::new();
    while advance(reader)? && (counts.is_empty() || !current(reader).starts_with('\\')) {
        let order = counts.len() + 1;
        if order > settings.max_order {
            let limit = settings.max_order;
            let problem =
                format!("the order is over the limit of {limit}; raise `ArpaSettings::max_order`");
            return Err(reader.error(problem).into());
        }
        let line = reader.line().replace(is_blank, "");
        let count =
            line.strip_prefix(&format!("ngram{order}=")).and_then(|count| count.parse().ok());
        counts.push(count.ok_or_else(|| reader.error(format!("expected `ngram {order}=COUNT`")))?);
    }
    if counts.is_empty() {
        Err(reader.error("the file ends in its header").into())
    } else {
        Ok(counts)
    }
}

struct List {
    vocabulary: Vocabulary,
    ngrams: Ngrams,
    /// For each order, the index of an n-gram by its context and last symbol. Unigrams need none.
    indices: Vec<HashMap<(u32, Symbol), u32>>,
    /// The symbols and prefixes' indices of the last line, which in a sorted file the next shares.
    last: Vec<(Symbol, u32)>,
    repeats: usize,
}

impl List {
    fn new(order: usize) -> Self {
        let mut ngrams = vec![Vec::new(); order];
        ngrams[0] = (0..MARKERS).map(|marker| unlisted(0, marker)).collect();
        let indices = vec![HashMap::new(); order];
        Self { vocabulary: Vocabulary::default(), ngrams, indices, last: Vec::new(), repeats: 0 }
    }

    fn add(&mut self, line: &str, order: usize) -> Result<(), String> {
        let malformed =
            || format!("expected a log probability, {order} words and perhaps a back-off");
        let number = |field: &str| {
            let value =
                fast_float2::parse::<f32, _>(field).ok().filter(|&value| value < f32::INFINITY);
            value.map(|value| value.max(LOG_IMPOSSIBLE)).ok_or_else(malformed)
        };
        let mut fields = split_blanks(line);
        let log_probability = number(fields.next().unwrap_or_default())?;
        let mut index = 0;
        for position in 0..order {
            let symbol = self.symbol(fields.next().ok_or_else(malformed)?, order)?;
            if self.last.get(position).is_none_or(|&(last, _)| last != symbol) {
                self.last.truncate(position);
                let found = self.find_or_add(position, index, symbol);
                self.last.push((symbol, found));
            }
            index = self.last[position].1;
        }
        let backoff = fields.next().map_or(Ok(0.0), number)?;
        if fields.next().is_some() {
            return Err(malformed());
        }
        let ngram = &mut self.ngrams[order - 1][index as usize];
        let is_new = ngram.log_probability.is_nan();
        self.repeats += usize::from(!is_new);
        if is_new || log_probability > ngram.log_probability {
            *ngram = Ngram { log_probability, backoff, ..*ngram };
        }
        Ok(())
    }

    fn symbol(&mut self, name: &str, order: usize) -> Result<Symbol, String> {
        if let Some(marker) = MARKER_NAMES.iter().position(|&marker| marker == name) {
            return Ok(marker as Symbol);
        }
        let word = unspell(name);
        let id = if order == 1 {
            Some(self.vocabulary.insert(&word))
        } else {
            self.vocabulary.id(&word)
        };
        id.map(symbol).ok_or_else(|| format!("the word `{name}` is not among the 1-grams"))
    }

    fn find_or_add(&mut self, position: usize, context: u32, symbol: Symbol) -> u32 {
        let ngrams = &mut self.ngrams[position];
        let index = match position {
            0 => symbol,
            _ => *self.indices[position].entry((context, symbol)).or_insert(ngrams.len() as u32),
        };
        if index as usize == ngrams.len() {
            ngrams.push(unlisted(context, symbol));
        }
        index
    }
}

fn unlisted(context: u32, symbol: Symbol) -> Ngram {
    Ngram { context, symbol, log_probability: f32::NAN, backoff: 0.0 }
}
