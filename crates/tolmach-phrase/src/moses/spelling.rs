//! How words are written in a text table, and in which order its lines go.

use std::cmp::Ordering;

use tolmach_core::{Vocabulary, WordId};

use super::FIELD_END;

pub(super) struct Spellings {
    /// Each word with the space after it, and last the end of a field.
    written: Vec<String>,
    /// The place of each of those in byte order.
    ranks: Vec<u32>,
}

/// How each word is written in a text table, under its own id.
///
/// Words that would break the format, those with `|` or in square brackets, are escaped as Moses's
/// tokeniser does; others stay as they are.
#[must_use]
pub fn moses_spellings(vocabulary: &Vocabulary) -> Vocabulary {
    let mut spellings = Vocabulary::default();
    for word in vocabulary.words() {
        if !(word.contains('|') || word.starts_with('[') && word.ends_with(']')) {
            spellings.insert(word);
            continue;
        }
        let mut escaped = word.replace('|', "&#124;").replace('[', "&#91;").replace(']', "&#93;");
        // A corpus may hold a word and its escape too, and they must stay two words.
        while vocabulary.id(&escaped).or(spellings.id(&escaped)).is_some() {
            escaped = escaped.replace('&', "&amp;");
        }
        spellings.insert(&escaped);
    }
    spellings
}

impl Spellings {
    pub(super) fn new(vocabulary: &Vocabulary) -> Self {
        let written: Vec<String> = (moses_spellings(vocabulary).words())
            .map(|word| format!("{word} "))
            .chain([FIELD_END.to_owned()])
            .collect();
        let mut order: Vec<usize> = (0..written.len()).collect();
        order.sort_unstable_by_key(|&word| &written[word]);
        let mut ranks = vec![0; written.len()];
        (0..).zip(order).for_each(|(rank, word)| ranks[word] = rank);
        Self { written, ranks }
    }

    /// Appends the phrase and the `|||` after it.
    pub(super) fn push_field(&self, phrase: &[WordId], text: &mut String) {
        self.symbols(phrase).for_each(|symbol| text.push_str(&self.written[symbol]));
    }

    /// The order of two phrases' fields as bytes.
    pub(super) fn compare(&self, a: &[WordId], b: &[WordId]) -> Ordering {
        self.ranks_of(a).cmp(self.ranks_of(b))
    }

    /// A key that agrees with [`compare`](Self::compare), and settles most comparisons.
    pub(super) fn leading_ranks(&self, phrase: &[WordId]) -> [u32; 4] {
        let mut ranks = self.ranks_of(phrase);
        [(); 4].map(|()| ranks.next().unwrap_or(0))
    }

    fn ranks_of(&self, phrase: &[WordId]) -> impl Iterator<Item = u32> {
        self.symbols(phrase).map(|symbol| self.ranks[symbol])
    }

    fn symbols(&self, phrase: &[WordId]) -> impl Iterator<Item = usize> {
        let field_end = self.written.len() - 1;
        phrase
            .iter()
            .map(|word| word.index())
            .filter(move |&word| word < field_end)
            .chain([field_end])
    }
}
