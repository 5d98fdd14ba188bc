//! Moses's XML markup in a line of input: translations to use, walls and zones.

use std::ops::Range;

use tolmach_core::{SuggestionMode, is_blank, split_blanks};

use crate::{Error, Query};

/// A line with the markup that Moses reads under `-xml-input`.
///
/// ```
/// use tolmach::XmlInput;
///
/// let line = XmlInput::parse(r#"le <n translation="cat||tom" prob="0.8||0.2">chat</n> <wall/> dort"#)?;
/// assert_eq!(line.text(), "le chat dort");
/// let query = line.query(Default::default());
/// # Ok::<(), tolmach::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct XmlInput {
    text: String,
    /// The bytes of each word in `text`. All else counts in words.
    words: Vec<Range<usize>>,
    suggestions: Vec<(Range<usize>, String, f32)>,
    zones: Vec<Range<usize>>,
    walls: Vec<usize>,
}

impl XmlInput {
    /// Reads a line. As in Moses, a tag also ends a word, and escapes such as `&lt;` stay as they are.
    ///
    /// # Errors
    /// [`Error::XmlInput`] if a tag is not closed, or its attributes are malformed.
    pub fn parse(line: &str) -> Result<Self, Error> {
        let mut input = Self::default();
        input.read(line).map_err(Error::XmlInput)?;
        Ok(input)
    }

    /// The words without the markup.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// A query for the text with its walls and zones, and with its translations used in this `mode`.
    #[must_use]
    pub fn query(&self, mode: SuggestionMode) -> Query<'_> {
        let query = self.query_without_translations().suggestion_mode(mode);
        self.suggestions.iter().fold(query, |query, (words, translation, probability)| {
            query.suggesting(self.bytes(words), translation, *probability)
        })
    }

    /// A query for the text with only its walls and zones, as under `-xml-input ignore`.
    #[must_use]
    pub fn query_without_translations(&self) -> Query<'_> {
        let zones = self.zones.iter().map(|words| self.bytes(words));
        let walls =
            self.walls.iter().filter_map(|&word| self.words.get(word)).map(|word| word.start);
        walls.fold(zones.fold(Query::new(&self.text), Query::with_zone), Query::with_wall)
    }

    fn bytes(&self, words: &Range<usize>) -> Range<usize> {
        self.words[words.start].start..self.words[words.end - 1].end
    }

    fn read(&mut self, mut rest: &str) -> Result<(), String> {
        let mut open = Vec::new();
        while let Some((text, after)) = rest.split_once('<') {
            self.push_words(text);
            let tag;
            (tag, rest) = after.split_once('>').ok_or("a `<` has no `>`; write it as `&lt;`")?;
            if let Some(name) = tag.strip_prefix('/').map(str::trim) {
                let (start_tag, start) = open
                    .pop()
                    .filter(|&(start_tag, _)| name_of(start_tag) == name)
                    .ok_or_else(|| format!("`</{name:.40}>` does not close the last open tag"))?;
                self.add_element(start_tag, start..self.words.len())?;
            } else if let Some(tag) = tag.strip_suffix('/') {
                self.add_element(tag, self.words.len()..self.words.len())?;
            } else {
                open.push((tag, self.words.len()));
            }
        }
        self.push_words(rest);
        let mut spans = self.suggestions.iter().map(|(words, ..)| words).chain(&self.zones);
        match open.last() {
            Some((tag, _)) => Err(format!("`<{:.40}>` is not closed", name_of(tag))),
            None if spans.any(|words| words.end > self.words.len()) => {
                Err("a `span` goes past the last word".to_owned())
            }
            None => Ok(()),
        }
    }

    fn push_words(&mut self, text: &str) {
        for word in split_blanks(text) {
            self.text.extend((!self.text.is_empty()).then_some(' '));
            self.words.push(self.text.len()..self.text.len() + word.len());
            self.text.push_str(word);
        }
    }

    fn add_element(&mut self, tag: &str, content: Range<usize>) -> Result<(), String> {
        let attributes =
            attributes(tag).ok_or_else(|| format!("a value in `<{tag:.40}>` is not quoted"))?;
        let attribute = |name: &str| attributes.iter().find(|own| own.0 == name).map(|own| own.1);
        let words = attribute("span").map_or(Ok(content), span)?;
        let translations = attribute("translation").or(attribute("english"));
        match (name_of(tag), translations) {
            ("wall", _) => self.walls.push(words.start),
            ("zone", _) => self.zones.extend(Some(words).filter(|words| !words.is_empty())),
            (_, Some(_)) if words.is_empty() => {
                return Err("a translation is given for no words".to_owned());
            }
            (_, Some(translations)) => {
                let mut probabilities =
                    attribute("prob").into_iter().flat_map(|all| all.split("||"));
                for translation in translations.split("||") {
                    let probability =
                        probabilities.next().map_or(Some(1.0), |own| own.trim().parse().ok());
                    let probability = probability.ok_or("a `prob` is not a number")?;
                    self.suggestions.push((words.clone(), translation.to_owned(), probability));
                }
            }
            (_, None) => {}
        }
        Ok(())
    }
}

fn name_of(tag: &str) -> &str {
    split_blanks(tag).next().unwrap_or_default()
}

/// Names and values. A quotation mark after a backslash does not end a value.
fn attributes(tag: &str) -> Option<Vec<(&str, &str)>> {
    let (mut found, mut rest) = (Vec::new(), tag);
    while let Some((name, value)) = rest.split_once('=') {
        let quote = value.trim_start().chars().next().filter(|mark| ['"', '\''].contains(mark))?;
        let value = &value.trim_start()[1..];
        let (end, _) = value.match_indices(quote).find(|&(at, _)| !value[..at].ends_with('\\'))?;
        found.push((name.trim_end().rsplit(is_blank).next()?, &value[..end]));
        rest = &value[end + 1..];
    }
    Some(found)
}

/// The first and the last word, counted from 0, as in `2-3`.
fn span(text: &str) -> Result<Range<usize>, String> {
    let (first, last) = text.split_once(['-', ',']).unwrap_or((text, text));
    let [first, last] = [first, last].map(|number| number.trim().parse::<u32>().ok());
    let both = first.zip(last).filter(|(first, last)| first <= last);
    let words = both.map(|(first, last)| first as usize..(last as usize).saturating_add(1));
    words.ok_or_else(|| format!("the span `{text:.40}` is not two word positions, as in `2-3`"))
}
