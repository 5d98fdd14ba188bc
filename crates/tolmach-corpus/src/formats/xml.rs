//! What TMX and XLIFF share: their limits, and the markup inside a segment.

use tolmach_io::xml::{Fault, Node, Tag, XmlReader};
use tolmach_io::{Error, LineReader, TextStream, declared_xml_encoding};

/// Inline elements that hold the codes of the original document, not words.
const CODES: [&str; 7] = ["bpt", "ept", "bx", "ex", "sc", "ec", "ut"];

/// Those that stand for something between words, such as a line break or a variable.
const PLACEHOLDERS: [&str; 3] = ["ph", "x", "it"];

/// The words of an element, without its inline markup.
#[derive(Default)]
pub(super) struct Content {
    pub(super) text: String,
    /// The `mid` and the bytes of each segment that is marked in it.
    pub(super) segments: Vec<(String, std::ops::Range<usize>)>,
    /// How many tracked deletions were left out.
    pub(super) deletions: usize,
}

pub(super) struct Xml {
    reader: XmlReader<TextStream>,
    max_text: usize,
}

impl Xml {
    /// Reads as far as the outermost element, which must be `root`.
    pub(super) fn open(
        mut reader: LineReader,
        root: &str,
        max_depth: usize,
    ) -> Result<(Self, Tag), Error> {
        let start = reader.peek(|start| start.contains('>'))?;
        let declared = declared_xml_encoding(&start).map_or("", |bytes| &start[bytes]);
        let reader = reader.in_declared_encoding(declared)?;
        let max_text = reader.settings().max_line_bytes;
        let mut xml = Self { reader: XmlReader::new(reader.into(), max_depth), max_text };
        loop {
            match xml.next()? {
                Some(Node::Other) => {}
                Some(Node::Text(text)) if text.trim().is_empty() => {}
                Some(Node::Open(tag)) if tag.name() == Some(root) => return Ok((xml, tag)),
                _ => {
                    return Err(xml.error(
                        "the file does not begin as TMX or XLIFF does, with <tmx> or <xliff>",
                    ));
                }
            }
        }
    }

    pub(super) fn line(&mut self) -> usize {
        self.reader.source().line_number()
    }

    pub(super) fn error(&mut self, problem: impl std::fmt::Display) -> Error {
        self.reader.source().error(problem)
    }

    pub(super) fn next(&mut self) -> Result<Option<Node>, Error> {
        self.reader.source().begin_piece();
        self.reader.next_node().map_err(|fault| match fault {
            Fault::TooDeep(_) => {
                self.error(format!("{fault}\n  Raise `CorpusSettings::max_depth` to accept it."))
            }
            _ => self.error(fault),
        })
    }

    /// How many elements are open.
    pub(super) fn depth(&self) -> usize {
        self.reader.depth()
    }

    /// The next start tag inside the element that is open at `depth`, with its own depth.
    pub(super) fn next_inside(&mut self, depth: usize) -> Result<Option<(Tag, usize)>, Error> {
        while self.depth() >= depth {
            match self.next()? {
                Some(Node::Open(tag)) => return Ok(Some((tag, self.depth()))),
                Some(_) => {}
                None => break,
            }
        }
        Ok(None)
    }

    /// The content of the element that was just opened; and closes it.
    pub(super) fn content(&mut self) -> Result<Content, Error> {
        let (depth, mut content) = (self.depth(), Content::default());
        // The depths of the element whose text is left out, and of the open segment.
        let (mut hidden, mut segment) = (None, None);
        while self.depth() >= depth {
            let Some(node) = self.next()? else { break };
            match node {
                _ if hidden.is_some() => {}
                Node::Text(piece) => content.text.push_str(&piece),
                Node::Open(tag) if is_segment(&tag) && segment.is_none() => {
                    let (mid, at) = (tag.get("mid").unwrap_or_default(), content.text.len());
                    content.segments.push((mid.chars().take(64).collect(), at..at));
                    segment = Some(self.depth());
                }
                Node::Open(tag) => hidden = content.add_markup(&tag).then_some(self.depth()),
                _ => {}
            }
            if let Some(((_, bytes), _)) = content.segments.last_mut().zip(segment) {
                bytes.end = content.text.len();
            }
            [hidden, segment] = [hidden, segment].map(|open| open.filter(|&at| at <= self.depth()));
            if content.text.len() + content.segments.len() > self.max_text {
                return Err(self.error(
                    "the segment is longer than a line may be\n  \
                     Raise `ReadSettings::max_line_bytes` to accept it.",
                ));
            }
        }
        Ok(content)
    }
}

impl Content {
    /// Says whether the element's own text is to be left out.
    fn add_markup(&mut self, tag: &Tag) -> bool {
        let name = tag.name().unwrap_or_default();
        let is_deleted = name == "mrk" && is_deletion(tag);
        self.deletions += usize::from(is_deleted);
        if PLACEHOLDERS.contains(&name) {
            self.text.push(' ');
        } else if let Some(hex) = tag.get("hex").filter(|_| name == "cp") {
            self.text.extend(u32::from_str_radix(hex, 16).ok().and_then(char::from_u32));
        }
        is_deleted || CODES.contains(&name) || PLACEHOLDERS.contains(&name)
    }
}

fn is_segment(tag: &Tag) -> bool {
    tag.name() == Some("mrk") && tag.get("mtype") == Some("seg")
}

/// As Trados and memoQ track them.
fn is_deletion(tag: &Tag) -> bool {
    tag.get("mtype").is_some_and(|kind| kind.starts_with("x-sdl-") && kind.ends_with("-deleted"))
        || tag.get("mq:tctype") == Some("del")
}
