//! Reading ARPA files. The header's counts are checked, but never trusted for an allocation.

use hashbrown::HashMap;
use tolmach_core::{Monitor, Vocabulary, is_blank, split_blanks};
use tolmach_io::LineReader;

use super::{MARKER_NAMES, unspell};
use crate::ngrams::{LOG_IMPOSSIBLE, MARKERS, Ngram, Ngrams, Symbol, UNKNOWN, symbol};
use crate::{ArpaSettings, Error};

/// Its intermediate and quantised files look like ARPA, but their numbers mean something else.
const IRSTLM_HEADINGS: [&str; 4] = ["iARPA", "qARPA", "blmt", "Qblmt"];

/// How some toolkits spell `<unk>`. Beside `<unk>`, it is an ordinary word.
const CAPITAL_UNKNOWN: &str = "<UNK>";

pub(crate) fn read(
    mut reader: LineReader,
    settings: &ArpaSettings,
    monitor: &Monitor,
) -> Result<(Vocabulary, Ngrams), Error> {
    let promised = read_counts(&mut reader, settings)?;
    let mut list = List::new(promised.len(), settings.clamp_positive);
    for (order, &promised) in (1..).zip(&promised) {
        expect(&reader, &format!("\\{order}-grams:"))?;
        let mut found = 0;
        while advance(&mut reader)? && !current(&reader).starts_with('\\') {
            list.add(reader.line(), order).map_err(|problem| reader.error(problem))?;
            found += 1;
            monitor.check()?;
        }
        if order == 1 {
            list.settle_capital_unknown().map_err(|problem| reader.error(problem))?;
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
        if IRSTLM_HEADINGS.contains(&current(reader).split(' ').next().unwrap_or_default()) {
            let problem = "this is one of IRSTLM's own formats, not an ARPA model\n  \
                Convert it with IRSTLM's `compile-lm --text=yes`.";
            return Err(reader.error(problem).into());
        } else if !advance(reader)? {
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
    clamps_positive: bool,
    /// The line of [`CAPITAL_UNKNOWN`], which waits until all the other 1-grams are read.
    postponed: Option<String>,
    /// Whether [`CAPITAL_UNKNOWN`] is the marker, once that is known.
    is_capital_unknown: Option<bool>,
}

impl List {
    fn new(order: usize, clamps_positive: bool) -> Self {
        let mut ngrams = vec![Vec::new(); order];
        ngrams[0] = (0..MARKERS).map(|marker| unlisted(0, marker)).collect();
        let indices = vec![HashMap::new(); order];
        Self {
            vocabulary: Vocabulary::default(),
            ngrams,
            indices,
            last: Vec::new(),
            repeats: 0,
            clamps_positive,
            postponed: None,
            is_capital_unknown: None,
        }
    }

    fn settle_capital_unknown(&mut self) -> Result<(), String> {
        self.is_capital_unknown = Some(self.ngrams[0][UNKNOWN as usize].log_probability.is_nan());
        self.postponed.take().map_or(Ok(()), |line| self.add(&line, 1))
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
        if log_probability > 0.0 && !self.clamps_positive {
            return Err(format!(
                "the log probability {log_probability} is above 0\n  \
                 To read such values as 0, set `ArpaSettings::clamp_positive`."
            ));
        } else if self.is_capital_unknown.is_none()
            && split_blanks(line).nth(1) == Some(CAPITAL_UNKNOWN)
        {
            self.postponed = Some(line.to_owned());
            return Ok(());
        }
        let (log_probability, mut index) = (log_probability.min(0.0), 0);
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
        } else if self.is_capital_unknown == Some(true) && name == CAPITAL_UNKNOWN {
            return Ok(UNKNOWN);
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
