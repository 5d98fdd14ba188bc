//! Tagged sentences from a CoNLL-U file.

use tolmach_core::Text;
use tolmach_io::LineReader;

use crate::Error;

const COLUMNS: usize = 10;
const UNIVERSAL_TAG: usize = 3;

/// Sentences with a tag for each word.
#[derive(Clone, Debug, Default)]
pub struct Treebank {
    pub(crate) words: Tagged,
    /// Each sentence that has a contraction, once more as it is written: French `du` for `de le`,
    /// with the tag `ADP+DET`. Running text has these forms.
    pub(crate) contracted: Tagged,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tagged {
    pub(crate) tokens: Text,
    pub(crate) tags: Text,
}

impl Tagged {
    fn push(&mut self, sentence: &[(impl AsRef<str>, impl AsRef<str>)]) {
        self.tokens.push(sentence.iter().map(|(token, _)| token));
        self.tags.push(sentence.iter().map(|(_, tag)| tag));
    }

    pub(crate) fn sentences(&self) -> impl Iterator<Item = (Vec<&str>, Vec<&str>)> {
        (0..self.tokens.len()).map(|index| (self.tokens.tokens(index), self.tags.tokens(index)))
    }
}

#[derive(Default)]
struct Sentence {
    words: Vec<(String, String)>,
    written: Vec<(String, String)>,
    /// The number of the last word of the latest contraction.
    contracted_until: usize,
}

impl Treebank {
    /// Reads the words of a CoNLL-U file, with their universal tags.
    ///
    /// # Errors
    /// If reading fails, a line is malformed, or the file has no tagged word.
    pub fn read(mut reader: LineReader) -> Result<Self, Error> {
        let (mut treebank, mut sentence) = (Self::default(), Sentence::default());
        while let Some(line) = reader.next_line()? {
            if line.trim().is_empty() {
                treebank.finish(std::mem::take(&mut sentence));
            } else if !line.starts_with('#') {
                sentence.add(line).map_err(|problem| reader.error(problem))?;
            }
        }
        treebank.finish(sentence);
        if treebank.is_empty() {
            return Err(reader.error("the file ends without a tagged word").into());
        }
        Ok(treebank)
    }

    /// Adds a sentence of words and their tags.
    pub fn push(&mut self, sentence: &[(&str, &str)]) {
        self.words.push(sentence);
    }

    /// The number of words.
    #[must_use]
    pub fn len(&self) -> usize {
        self.words.tokens.words().len()
    }

    /// Whether it has no words.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The same in lower case, for a tagger of lower-cased text.
    #[must_use]
    pub fn lowercased(mut self) -> Self {
        for tagged in [&mut self.words, &mut self.contracted] {
            tagged.tokens = tagged.tokens.map_words(str::to_lowercase);
        }
        self
    }

    fn finish(&mut self, Sentence { words, mut written, .. }: Sentence) {
        self.words.push(&words);
        written.retain(|(_, tag)| !tag.is_empty());
        if written != words {
            self.contracted.push(&written);
        }
    }
}

impl Sentence {
    fn add(&mut self, line: &str) -> Result<(), String> {
        let fields: Vec<&str> = line.trim_end().split('\t').map(str::trim).collect();
        if fields.len() != COLUMNS {
            return Err(format!(
                "a word of CoNLL-U has {COLUMNS} fields parted by tabs, but this line has {}",
                fields.len()
            ));
        }
        let (id, form, tag) = (fields[0], fields[1].to_owned(), fields[UNIVERSAL_TAG]);
        let next = self.words.len() + 1;
        let misnumbered = || {
            format!(
                "expected word number {next}, but found `{id}`\n  An empty line must part the sentences."
            )
        };
        if id.contains('.') {
            // An empty node: an elided word that is not in the text.
        } else if let Some((_, last)) = id.split_once('-') {
            self.contracted_until = last.parse().map_err(|_| misnumbered())?;
            self.written.push((form, String::new()));
        } else if id.parse() != Ok(next) {
            return Err(misnumbered());
        } else if tag.is_empty() || tag == "_" || tag.contains([' ', '|']) {
            return Err(format!("the fourth field must be a tag, but is `{tag}`"));
        } else {
            match self.written.last_mut().filter(|_| next <= self.contracted_until) {
                Some((_, tags)) if tags.is_empty() => tags.push_str(tag),
                Some((_, tags)) => tags.extend(["+", tag]),
                None => self.written.push((form.clone(), tag.to_owned())),
            }
            self.words.push((form, tag.to_owned()));
        }
        Ok(())
    }
}
