//! t(generated | given) for whole words, and its text form.

use std::fmt::Write;

use hashbrown::HashMap;
use tolmach_core::{Vocabulary, WordId, split_blanks};
use tolmach_io::{Error, LineReader, OutputFile};

use crate::{Aligner, Direction};

/// The given word that stands for NULL.
const NULL: &str = "<eps>";

/// The probability of a pair that a table lacks.
const UNSEEN: f64 = 1e-9;

/// A lower probability would be written as 0.
const LEAST_WRITTEN: f32 = 1e-6;

#[derive(Clone, Debug)]
pub(super) struct WordTable {
    /// NULL comes first.
    given: Vocabulary,
    generated: Vocabulary,
    /// By given word, and then an empty one for unknown words.
    rows: Vec<Row>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row(HashMap<WordId, f32>);

impl Row {
    #[inline]
    pub(super) fn probability(&self, generated: WordId) -> f64 {
        self.0.get(&generated).map_or(UNSEEN, |&probability| probability.into())
    }
}

impl Aligner {
    /// Writes t(generated | given) as lines of the two words and the probability, with tabs between
    /// and `<eps>` for NULL. The given word is the target's if it aligns only in reverse.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_table(&self, file: &mut OutputFile) -> Result<(), crate::Error> {
        let direction = usize::from(self.link_settings().direction == Direction::Reverse);
        let table = WordTable::of(self, direction, true);
        Ok(table.write(file, |_| LEAST_WRITTEN.ln(), |log| format!("{:.6}", log.exp()))?)
    }
}

impl WordTable {
    fn new() -> Self {
        let mut given = Vocabulary::default();
        given.insert(NULL);
        Self { given, generated: Vocabulary::default(), rows: vec![Row::default(); 2] }
    }

    /// One direction of an aligner, whose stems stand for words.
    pub(super) fn of(aligner: &Aligner, direction: usize, has_null: bool) -> Self {
        let (lexicon, mut table) = (&aligner.parameters.lexicon, Self::new());
        table.generated = aligner.stems.vocabulary(1 - direction).clone();
        let words = aligner.stems.vocabulary(direction).words();
        let rows = Vec::from_iter(words.map(|word| table.add_row(word)));
        for source in lexicon.pairs.sources() {
            for (pair, &target) in lexicon.pairs.row(source).zip(lexicon.pairs.targets(source)) {
                let [given, generated] =
                    if direction == 0 { [source, target] } else { [target, source] };
                let floor = lexicon.words[direction][given.index()].floor;
                let probability = (lexicon.probabilities[pair][direction] + floor).min(1.0);
                table.rows[rows[given.index()]].0.insert(generated, probability);
            }
        }
        let from_null =
            (0..table.generated.len() as u32).map(WordId).zip(&lexicon.words[1 - direction][..]);
        table.rows[0].0 =
            from_null.filter(|_| has_null).map(|(id, word)| (id, word.from_null)).collect();
        table
    }

    pub(super) fn read(mut reader: LineReader) -> Result<Self, Error> {
        let mut table = Self::new();
        while reader.next_line()?.is_some() {
            let mut fields = split_blanks(reader.line());
            let [given, generated, number, extra] = [(); 4].map(|()| fields.next());
            let Some(given) = given else { continue };
            let log = number.and_then(|number| number.parse::<f64>().ok());
            let Some((generated, log)) =
                generated.zip(log.filter(|&log| log <= 1e-3 && extra.is_none()))
            else {
                return Err(reader.error(
                    "expected two words and the logarithm of a probability, as `fast_align -p` writes",
                ));
            };
            let (row, generated) = (table.add_row(given), table.generated.insert(generated));
            table.rows[row].0.insert(generated, (log.exp() as f32).max(f32::from_bits(1)));
        }
        Ok(table)
    }

    /// Both functions take the logarithm of a probability. `least` gives the lowest to write in a
    /// row with that best one.
    pub(super) fn write(
        &self,
        file: &mut OutputFile,
        least: impl Fn(f32) -> f32 + Sync,
        spell: fn(f32) -> String,
    ) -> Result<(), Error> {
        let rows = Vec::from_iter(self.given.words().zip(&self.rows));
        file.write_in_parallel(&rows, |(given, row), text| {
            let mut entries =
                Vec::from_iter(row.0.iter().map(|(&id, probability)| (probability.ln(), id)));
            entries.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
            let least = entries.first().map_or(0.0, |&(best, _)| least(best));
            entries.iter().take_while(|&&(log, _)| log >= least).try_for_each(|&(log, id)| {
                let generated = self.generated.word(id).unwrap_or_default();
                writeln!(text, "{given}\t{generated}\t{}", spell(log))
            })
        })
    }

    pub(super) fn row(&self, given: &str) -> &Row {
        &self.rows[self.given.id(given).map_or(self.given.len(), WordId::index)]
    }

    pub(super) fn null_row(&self) -> &Row {
        &self.rows[0]
    }

    pub(super) fn generated_id(&self, word: &str) -> WordId {
        self.generated.id_or_unknown(word)
    }

    fn add_row(&mut self, given: &str) -> usize {
        let row = self.given.insert(given).index();
        self.rows.resize_with(self.given.len() + 1, Row::default);
        row
    }
}
