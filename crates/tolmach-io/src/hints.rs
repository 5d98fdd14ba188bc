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
