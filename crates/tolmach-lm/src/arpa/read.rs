//! Reading ARPA files. The header's counts are checked, but never trusted for an allocation.

use tolmach_core::{Monitor, Vocabulary, is_blank, split_blanks};
use tolmach_io::LineReader;

use super::symbol_of;
use crate::builder::ListBuilder;
use crate::ngrams::{Ngrams, Symbol, UNKNOWN};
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
    let mut entries = Entries::new(promised.len(), settings.clamp_positive);
    for (order, &promised) in (1..).zip(&promised) {
        expect(&reader, &format!("\\{order}-grams:"))?;
        let mut found = 0;
        while advance(&mut reader)? && !current(&reader).starts_with('\\') {
            entries.add(reader.line(), order).map_err(|problem| reader.error(problem))?;
            found += 1;
            monitor.check()?;
        }
        if order == 1 {
            entries.settle_capital_unknown().map_err(|problem| reader.error(problem))?;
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
    Ok((entries.vocabulary, entries.list.finish(reader.name(), monitor)?))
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

/// Turns lines into n-grams.
struct Entries {
    vocabulary: Vocabulary,
    list: ListBuilder,
    /// The last n-gram, of which the next in a sorted file shares most words.
    symbols: Vec<Symbol>,
    names: Vec<String>,
    clamps_positive: bool,
    /// The line of [`CAPITAL_UNKNOWN`], which waits until all the other 1-grams are read.
    postponed: Option<String>,
    /// Whether [`CAPITAL_UNKNOWN`] is the marker, once that is known.
    is_capital_unknown: Option<bool>,
}

impl Entries {
    fn new(order: usize, clamps_positive: bool) -> Self {
        let (vocabulary, symbols, names, postponed, is_capital_unknown) = Default::default();
        let list = ListBuilder::new(order);
        Self { vocabulary, list, symbols, names, clamps_positive, postponed, is_capital_unknown }
    }

    fn settle_capital_unknown(&mut self) -> Result<(), String> {
        self.is_capital_unknown = Some(!self.list.has_unknown());
        self.postponed.take().map_or(Ok(()), |line| self.add(&line, 1))
    }

    fn add(&mut self, line: &str, order: usize) -> Result<(), String> {
        let malformed =
            || format!("expected a log probability, {order} words and perhaps a back-off");
        let number = |field: &str| {
            let value = fast_float2::parse::<f32, _>(field).ok();
            value.filter(|&value| value < f32::INFINITY).ok_or_else(malformed)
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
        self.symbols.resize(order, UNKNOWN);
        self.names.resize(order, String::new());
        for position in 0..order {
            let name = fields.next().ok_or_else(malformed)?;
            if name != self.names[position] {
                self.symbols[position] = self.symbol(name, order)?;
                name.clone_into(&mut self.names[position]);
            }
        }
        let backoff = fields.next().map_or(Ok(0.0), number)?;
        if fields.next().is_some() {
            return Err(malformed());
        }
        self.list.add(&self.symbols, log_probability.min(0.0), backoff);
        Ok(())
    }

    fn symbol(&mut self, name: &str, order: usize) -> Result<Symbol, String> {
        if self.is_capital_unknown == Some(true) && name == CAPITAL_UNKNOWN {
            return Ok(UNKNOWN);
        }
        let vocabulary = &mut self.vocabulary;
        let id = |word: &str| {
            if order == 1 { Some(vocabulary.insert(word)) } else { vocabulary.id(word) }
        };
        symbol_of(name, id).ok_or_else(|| format!("the word `{name}` is not among the 1-grams"))
    }
}
