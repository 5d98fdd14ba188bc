//! A file whose messages can be replaced by their translations, with all else left byte for byte.

mod format;

use std::fmt;
use std::ops::Range;
use std::path::Path;

use tolmach_io::{LineReader, OutputFile, ReadSettings, TextEncoding, declared_xml_encoding, po};

use crate::formats::{self, Fault, Layout, Output};
use crate::{Error, Message};
pub use format::DocumentFormat;

/// A parsed document.
///
/// ```
/// use tolmach_document::{Document, DocumentFormat, Message};
///
/// let page = Document::parse("<h1 id=top>Cats</h1>", DocumentFormat::Html)?;
/// assert_eq!(page.messages(), [Message::from("Cats").keeping_order()]);
/// let translated = page.with_translations(&[Some(Message::from("Chats & chiens"))], None)?;
/// assert_eq!(translated.text(), "<h1 id=top>Chats &amp; chiens</h1>");
/// # Ok::<(), tolmach_document::Error>(())
/// ```
pub struct Document {
    name: String,
    text: String,
    format: DocumentFormat,
    encoding: TextEncoding,
    layout: Layout,
}

impl Document {
    /// Reads a file, whose format its name or content shows.
    ///
    /// # Errors
    /// If it has none of the formats, or as for [`read`](Self::read).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let mut reader = LineReader::open(path, &ReadSettings::default())?;
        match DocumentFormat::detect(&mut reader)? {
            Some(format) => Self::read(reader, format),
            None => Err(reader
                .error("the file is not PO, XLIFF, HTML, Markdown, JSON, SRT or WebVTT")
                .into()),
        }
    }

    /// Reads all of `reader`, in any encoding that the document declares.
    ///
    /// # Errors
    /// If it cannot be read, is over the [limit](LineReader::read_whole), or does not parse.
    pub fn read(mut reader: LineReader, format: DocumentFormat) -> Result<Self, Error> {
        let start = reader.peek(|_| false)?;
        let declared = declared_encoding(&start, format).map_or("", |bytes| &start[bytes]);
        let name = reader.name().to_owned();
        let (text, encoding) = reader.in_declared_encoding(declared)?.read_whole()?;
        Self::new(name, text, format, encoding)
    }

    /// Parses text that is already in memory.
    ///
    /// # Errors
    /// If it does not parse.
    pub fn parse(text: &str, format: DocumentFormat) -> Result<Self, Error> {
        Self::new(format!("the {format} text"), text.to_owned(), format, TextEncoding::default())
    }

    fn new(
        name: String,
        text: String,
        format: DocumentFormat,
        encoding: TextEncoding,
    ) -> Result<Self, Error> {
        let layout = match format {
            DocumentFormat::Po => formats::po::read(&text, encoding),
            DocumentFormat::Xliff => formats::xliff::read(&text),
            DocumentFormat::Html => formats::html::read(&text),
            DocumentFormat::Markdown => Ok(formats::markdown::read(&text)),
            DocumentFormat::Json => formats::json::read(&text),
            DocumentFormat::Srt => formats::subtitles::read(&text, false),
            DocumentFormat::Vtt => formats::subtitles::read(&text, true),
        };
        match layout {
            Ok(layout) => Ok(Self { name, text, format, encoding, layout: layout.sorted() }),
            Err(Fault { at, problem }) => {
                let line =
                    formats::lines(&text).take_while(|&(start, _)| start <= at).count().max(1);
                Err(tolmach_io::Error::Line { file: name, line, problem }.into())
            }
        }
    }

    /// Its format.
    #[must_use]
    pub fn format(&self) -> DocumentFormat {
        self.format
    }

    /// All its text.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What there is to translate. In PO and XLIFF, that is what has no translation yet.
    #[must_use]
    pub fn messages(&self) -> &[Message] {
        &self.layout.messages
    }

    /// The document with a translation in the place of each message that has one. XLIFF 2 must name
    /// its target `language`, and gets this one if it does not.
    ///
    /// It keeps its encoding if that has all the new characters, and otherwise becomes UTF-8.
    ///
    /// # Errors
    /// If there are more or fewer translations than messages, or one lacks its message's codes.
    pub fn with_translations(
        &self,
        translations: &[Option<Message>],
        language: Option<&str>,
    ) -> Result<Self, Error> {
        let messages = self.messages();
        if translations.len() != messages.len() {
            return Err(Error::UnequalTranslations {
                messages: messages.len(),
                translations: translations.len(),
            });
        }
        let lacks_codes = |(message, translation): (&Message, &Option<Message>)| {
            translation.as_ref().is_some_and(|translation| !message.has_codes_of(translation))
        };
        if let Some(index) = messages.iter().zip(translations).position(lacks_codes) {
            return Err(Error::LostCodes { index });
        }
        let output = Output { text: &self.text, layout: &self.layout, translations, language };
        let (mut text, mut encoding) = (output.render(0..self.text.len()), self.encoding);
        let declared = declared_encoding(&text, self.format);
        // The usual label for ASCII stands for a larger encoding when reading.
        let is_ascii_only =
            |label: &str| label.to_ascii_lowercase().ends_with("ascii") || label == "CHARSET";
        let outgrows_ascii = declared.clone().is_some_and(|bytes| is_ascii_only(&text[bytes]))
            && self.text.is_ascii()
            && !text.is_ascii();
        if outgrows_ascii || encoding.encode(&text).is_none() {
            declared.into_iter().for_each(|bytes| text.replace_range(bytes, "UTF-8"));
            encoding = TextEncoding::default();
        }
        Self::new(format!("the translation of {}", self.name), text, self.format, encoding)
    }

    /// The bytes of its file, in the encoding that it was read in.
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.encoding.encode(&self.text).unwrap_or_else(|| self.text.clone().into_bytes())
    }

    /// Saves it, compressed if the name ends in `.gz`.
    ///
    /// # Errors
    /// If the file cannot be written. Whatever was at `path` is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut file = OutputFile::create_text(path)?;
        file.write(&self.to_bytes())?;
        Ok(file.commit()?)
    }
}

/// The bytes of the label of the encoding that a document declares.
fn declared_encoding(text: &str, format: DocumentFormat) -> Option<Range<usize>> {
    match format {
        DocumentFormat::Po => po::declared_charset(text),
        DocumentFormat::Xliff => declared_xml_encoding(text),
        DocumentFormat::Html => {
            formats::html::declared_charset(text).or(declared_xml_encoding(text))
        }
        _ => None,
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Document")
            .field("name", &self.name)
            .field("format", &self.format)
            .finish_non_exhaustive()
    }
}
