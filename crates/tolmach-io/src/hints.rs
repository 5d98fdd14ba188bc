//! What a file's name and first line say about it.

use std::ops::Range;

/// A name's last ending in small letters, not counting `.gz`, `.xz` or `.zst`.
#[must_use]
pub fn extension(name: &str) -> Option<String> {
    let name = name.to_lowercase();
    let mut endings = name.rsplit('.').skip_while(|ending| ["gz", "xz", "zst"].contains(ending));
    endings.next().filter(|_| endings.next().is_some()).map(String::from)
}

/// The bytes of the label in the `encoding` of an XML declaration.
#[must_use]
pub fn declared_xml_encoding(start: &str) -> Option<Range<usize>> {
    let declaration = start.split('>').next().filter(|tag| tag.contains("<?xml"))?;
    let name = declaration.find("encoding")?;
    let from = name + declaration[name..].find(['"', '\''])? + 1;
    Some(from..from + declaration[from..].find(['"', '\''])?)
}

/// The name, without its prefix, of the element with which `start` begins as an XML file.
#[must_use]
pub fn xml_root(start: &str) -> Option<&str> {
    let mut rest = start;
    loop {
        rest = rest.trim_start().strip_prefix('<')?;
        let end = match rest.as_bytes() {
            [b'!', b'-', b'-', ..] => "-->",
            [b'!', ..] if rest.split('>').next()?.contains('[') => "]>",
            [b'!' | b'?', ..] => ">",
            _ => return rest.split([' ', '\t', '\r', '\n', '/', '>']).next()?.rsplit(':').next(),
        };
        rest = rest.split_once(end)?.1;
    }
}
