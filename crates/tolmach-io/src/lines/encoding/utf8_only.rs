//! Refusing every encoding but UTF-8, in a build without the feature `encodings`.

use super::{
    Bytes, TextEncoding, UTF_8_MARK, UTF_16_MARKS, binary_data, is_full_of_zeros, peek_head,
};
use crate::Error;

pub(crate) fn as_utf8(
    bytes: Bytes,
    label: Option<&str>,
    name: &str,
) -> Result<(Bytes, TextEncoding), Error> {
    let (head, bytes) = peek_head(bytes, name)?;
    let needs = match label.filter(|label| !is_utf8(label)) {
        _ if head.starts_with(UTF_8_MARK) => {
            return Ok((bytes, TextEncoding { name: None, has_mark: true }));
        }
        _ if UTF_16_MARKS.iter().any(|mark| head.starts_with(mark)) => "UTF-16",
        Some(label) => label,
        None if is_full_of_zeros(&head) => {
            let remedy = "If it is UTF-16, enable Tolmach's Cargo feature `encodings`.";
            return Err(binary_data(name, remedy));
        }
        None => return Ok((bytes, TextEncoding::default())),
    };
    let needs = format!("the encoding {needs:.40}");
    Err(Error::MissingFeature { file: name.to_owned(), needs, feature: "encodings" })
}

pub(crate) fn encode(_: &str, _: &str) -> Option<Vec<u8>> {
    None
}

pub(crate) fn decode(_: &[u8], _: &str) -> Option<String> {
    None
}

/// ASCII is valid UTF-8, and `CHARSET` is gettext's placeholder. A file that declares UTF-16 in
/// ASCII bytes is not in UTF-16.
pub(crate) fn is_legacy(label: &str) -> bool {
    let label = label.trim().to_ascii_lowercase();
    !(["", "ascii", "us-ascii", "charset"].contains(&label.as_str())
        || is_utf8(&label)
        || label.starts_with("utf-16"))
}

pub(crate) fn explain_invalid(_: &[u8]) -> String {
    "the text is not valid UTF-8\n  \
     Save the file as UTF-8, or enable Tolmach's Cargo feature `encodings`."
        .to_owned()
}

fn is_utf8(label: &str) -> bool {
    ["utf-8", "utf8"].iter().any(|name| label.trim().eq_ignore_ascii_case(name))
}
