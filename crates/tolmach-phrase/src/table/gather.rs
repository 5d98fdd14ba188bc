//! Copying any phrase table into flat arrays, so that it can be written out or combined.

use tolmach_core::{PhraseTable, Span, WordId};

use super::{GroupLayout, Table, TableBuilder};
use crate::Error;

impl Table {
    /// What any table has for these distinct source phrases: their translations, with links and
    /// the group [`TRANSLATION`](Self::TRANSLATION).
    ///
    /// # Errors
    /// [`Error::NoSuchScores`] if `table` has no translation scores; [`Error::TooLarge`] if a
    /// phrase has over 255 words, or the words outgrow 32-bit positions.
    pub fn gather<'a>(
        table: &dyn PhraseTable,
        sources: impl IntoIterator<Item = &'a [WordId]>,
    ) -> Result<Self, Error> {
        let name = Self::TRANSLATION.to_owned();
        let columns = table.columns(&name).ok_or(Error::NoSuchScores { name: name.clone() })?;
        let mut builder =
            TableBuilder::new(&[GroupLayout { name, width: columns.len(), is_pooled: false }]);
        let (mut source_words, mut target_words) = (Vec::new(), Vec::new());
        let append = |words: &mut Vec<WordId>, phrase: &[WordId]| {
            words.extend_from_slice(phrase);
            let fits = phrase.len() <= u8::MAX.into() && words.len() <= u32::MAX as usize;
            fits.then(|| Span::new(words.len() - phrase.len(), words.len())).ok_or(Error::TooLarge)
        };
        for source in sources {
            let pairs = table.translations(source);
            if !pairs.is_empty() {
                builder.begin_source(append(&mut source_words, source)?);
            }
            for pair in &pairs {
                let logarithms = pair.scores(columns.clone()).unwrap_or_default();
                let mut scores = Vec::from_iter(logarithms.iter().map(|score| score.exp()));
                scores.resize(columns.len(), 1.0);
                let links =
                    pair.links().iter().map(|link| [link.source() as u8, link.target() as u8]);
                builder.push(append(&mut target_words, pair.target())?, links, &scores);
            }
        }
        Ok(builder.finish([
            (table.source_vocabulary().clone(), source_words),
            (table.target_vocabulary().clone(), target_words),
        ]))
    }
}
