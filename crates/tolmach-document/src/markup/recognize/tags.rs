//! Tags within a text, and what HTML says of each element.

use super::through;
use crate::Role;

const LONGEST: usize = 1 << 16;

const VOID: &str = "area base br col embed hr img input link meta param source track wbr";

/// Those that lie within a sentence.
const INLINE: &str = "a abbr acronym b bdi bdo big cite code data del dfn em font i img input ins kbd label \
    mark nobr q ruby s samp small span strike strong sub sup time tt u var wbr";

const BLOCK: &str = "address article aside blockquote body br button caption dd details dialog div dl dt \
    fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hr html legend li main nav ol \
    optgroup option p pre rp rt section select summary table tbody td tfoot th thead title tr ul";

/// Those whose content is not translated.
const VERBATIM: &str = "code iframe kbd math noembed noframes noscript plaintext pre samp script style svg \
    textarea tt var xmp";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known.eq_ignore_ascii_case(name))
}

pub(crate) fn is_void(name: &str) -> bool {
    is_among(VOID, name)
}

pub(crate) fn is_inline(name: &str) -> bool {
    is_among(INLINE, name)
}

pub(crate) fn is_block(name: &str) -> bool {
    is_among(BLOCK, name)
}

pub(crate) fn is_verbatim(name: &str) -> bool {
    is_among(VERBATIM, name)
}

/// Whether a tag with no partner is the likes of `<name>`, which stands for a word.
pub(crate) fn is_name_to_fill_in(text: &str, name: &str) -> bool {
    !name.is_empty() && text.len() == name.len() + 2 && !is_inline(name) && !is_block(name)
}

pub(crate) struct Tag<'a> {
    pub(crate) text: &'a str,
    pub(crate) name: &'a str,
    pub(crate) role: Role,
}

impl Tag<'_> {
    /// Whether it opens an element whose content is not translated.
    pub(crate) fn is_verbatim(&self) -> bool {
        let says_no =
            ["translate=\"no\"", "translate='no'", "translate=no"].map(|no| self.text.contains(no));
        !self.text.starts_with("</")
            && self.role != Role::Point
            && (is_verbatim(self.name) || says_no.contains(&true))
    }
}

/// The tag or comment that `text` starts with.
pub(crate) fn parse(text: &str) -> Option<Tag<'_>> {
    let body = text.strip_prefix('<')?;
    if body.starts_with("!--") {
        return Some(Tag {
            text: &text[..through(text, 4, "-->", 1024)?],
            name: "",
            role: Role::Point,
        });
    }
    let (is_closing, body) = body.strip_prefix('/').map_or((false, body), |body| (true, body));
    let is_in_name = |letter: char| letter.is_alphanumeric() || "-_:.".contains(letter);
    let (name, rest) = body.split_at(body.find(|letter| !is_in_name(letter))?);
    // Some libraries number their tags, and subtitles have times in them.
    let has_attributes = name.starts_with(char::is_alphabetic);
    if !name.starts_with(char::is_alphanumeric) || !has_attributes && !rest.starts_with(['>', '/'])
    {
        return None;
    }
    let text = &text[..text.len() - rest.len() + attributes_length(rest)?];
    let role = match () {
        () if is_block(name) => Role::Break,
        () if is_closing => Role::Close,
        () if is_void(name) || text.ends_with("/>") || !has_attributes && name.contains(':') => {
            Role::Point
        }
        () => Role::Open,
    };
    // WebVTT closes `<c.yellow>` with `</c>`.
    Some(Tag { text, name: name.split('.').next().unwrap_or(name), role })
}

/// The length of what follows a tag's name, with its `>`.
fn attributes_length(text: &str) -> Option<usize> {
    if !text.starts_with([' ', '\t', '\n', '\r', '/', '>', '=']) {
        return None;
    }
    let (mut quote, mut previous) = (None, b' ');
    for (at, byte) in text.bytes().enumerate().take(LONGEST) {
        match (quote, byte) {
            (Some(open), _) if open == byte => quote = None,
            // Stopping here keeps the work linear in text that is full of `<`.
            (Some(_), b'<') if at > 1024 => return None,
            (Some(_), _) => {}
            (None, b'"' | b'\'') if previous == b'=' => quote = Some(byte),
            // A space before the end shows comparisons, as in `a<b and c > d`.
            (None, b'>') => {
                return (at == 0
                    || text.as_bytes()[at - 1] != b' '
                    || at == 1
                    || text[..at].contains('='))
                .then_some(at + 1);
            }
            (None, b'<') => return None,
            (None, _) => {}
        }
        previous = if byte == b' ' { previous } else { byte };
    }
    None
}
