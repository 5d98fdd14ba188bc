//! A block model as sections of a model file.

use std::sync::Arc;

use tolmach_io::{Error, ModelFile, ModelWriter};

use super::{BlockModel, Dictionary, Side};
use crate::settings::LONGEST;

impl BlockModel {
    /// Adds the dictionaries to a model, as sections under `name`.
    pub fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        writer.value(&format!("{name}/total"), &self.total);
        self.source.write_to(writer, &format!("{name}/source"));
        self.target.write_to(writer, &format!("{name}/target"));
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// If a section under `name` is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let side = |side: &str| Side::read_from(file, &format!("{name}/{side}")).map(Arc::new);
        let (source, target) = rayon::join(|| side("source"), || side("target"));
        Ok(Self { source: source?, target: target?, total: file.value(&format!("{name}/total"))? })
    }
}

impl Side {
    fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        let Self { dictionary, counts, partners, starts, by_words } = self;
        writer.vocabulary(&format!("{name}/vocabulary"), &dictionary.vocabulary);
        writer.array(&format!("{name}/words"), &dictionary.words);
        writer.array(&format!("{name}/records"), &dictionary.records);
        writer.array(&format!("{name}/adhesion"), &dictionary.adhesion);
        writer.array(&format!("{name}/counts"), counts);
        writer.array(&format!("{name}/partners"), partners);
        writer.array(&format!("{name}/starts"), starts);
        by_words.iter().for_each(|scores| writer.array(&format!("{name}/by-words/scores"), scores));
    }

    fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let counts = file.array(&format!("{name}/counts"))?;
        let dictionary = Dictionary::new(
            file.vocabulary(&format!("{name}/vocabulary"))?,
            (file.array(&format!("{name}/words"))?, file.array(&format!("{name}/records"))?),
            counts.len(),
            file.array(&format!("{name}/adhesion"))?,
        );
        if dictionary.longest > LONGEST || dictionary.block_count > dictionary.records.len() {
            return Err(file.invalid(name));
        }
        let (partners, starts) = (format!("{name}/partners"), format!("{name}/starts"));
        let by_words = format!("{name}/by-words");
        Ok(Self {
            dictionary,
            counts,
            partners: file.array(&partners)?,
            starts: file.array(&starts)?,
            by_words: file
                .has_part(&by_words)
                .then(|| file.array(&format!("{by_words}/scores")))
                .transpose()?,
        })
    }
}
