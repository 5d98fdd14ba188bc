//! Decoding UTF-16 and legacy encodings.

use std::io::{self, BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{Bytes, Malformed, TextEncoding, binary_data, is_full_of_zeros, peek_head};
use crate::Error;

/// Legacy text is hardly ever valid UTF-8 with this many characters beyond ASCII.
const UTF_8_EVIDENCE: usize = 8;

/// Windows code pages that WHATWG knows by other names.
const CODE_PAGES: [(&str, &str); 6] = [
    ("cp874", "windows-874"),
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("cp65001", "utf-8"),
];

pub(crate) fn as_utf8(
    bytes: Bytes,
    label: Option<&str>,
    name: &str,
) -> Result<(Bytes, TextEncoding), Error> {
    let requested = label
        .map(|label| named(label).ok_or_else(|| Error::UnknownEncoding { name: label.to_owned() }));
    let requested = requested.transpose()?;
    let (head, bytes) = peek_head(bytes, name)?;
    let encoding = match (Encoding::for_bom(&head), requested) {
        (Some((marked, _)), _) => marked,
        (None, Some(wide)) if !wide.is_ascii_compatible() => wide,
        _ if is_full_of_zeros(&head) => {
            return Err(binary_data(
                name,
                "If it is UTF-16, set `ReadSettings::encoding` to utf-16le or utf-16be.",
            ));
        }
        // One setting serves both sides of a corpus, and often only one side needs it.
        (None, Some(legacy)) if !is_evidently_utf8(&head) => legacy,
        _ => UTF_8,
    };
    let has_mark = Encoding::for_bom(&head).is_some();
    if encoding == UTF_8 {
        return Ok((bytes, TextEncoding { name: None, has_mark }));
    }
    let transcoder = Transcoder {
        encoded: BufReader::new(bytes),
        decoder: encoding.new_decoder_with_bom_removal(),
        decoded: io::Cursor::default(),
        progress: Progress::Reading,
    };
    Ok((Box::new(transcoder), TextEncoding { name: Some(encoding.name()), has_mark }))
}

pub(crate) fn encode(text: &str, name: &str) -> Option<Vec<u8>> {
    let encoding = Encoding::for_label(name.as_bytes())?;
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let bytes = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        return Some(text.encode_utf16().flat_map(bytes).collect());
    }
    let (bytes, _, lacks_some) = encoding.encode(text);
    (!lacks_some).then(|| bytes.into_owned())
}

pub(crate) fn is_legacy(label: &str) -> bool {
    named(label).is_some_and(|known| known != UTF_8 && known.is_ascii_compatible())
}

/// By a WHATWG label, or as iconv and Python spell it.
fn named(label: &str) -> Option<&'static Encoding> {
    let label = label.trim().to_ascii_lowercase();
    let alias = CODE_PAGES.iter().find(|(page, _)| *page == label).map(|&(_, own)| own.to_owned());
    let respelled = [label.clone(), label.replace('_', "-"), label.replace(['-', '_'], "")];
    let mut labels = alias.into_iter().chain(respelled);
    labels.find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

pub(crate) fn decode(bytes: &[u8], name: &str) -> Option<String> {
    let encoding = named(name).filter(|encoding| encoding.is_ascii_compatible())?;
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
}

fn is_evidently_utf8(head: &[u8]) -> bool {
    // The last character may be cut in two, which is not an error.
    let is_valid = std::str::from_utf8(head).err().is_none_or(|error| error.error_len().is_none());
    is_valid && head.iter().filter(|&&byte| byte >= 0xC0).count() >= UTF_8_EVIDENCE
}

/// Why `text`, which begins with a line that is not UTF-8, cannot be read.
pub(crate) fn explain_invalid(text: &[u8]) -> String {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&text[..text.len().min(1 << 16)], false);
    let likely = detector.guess(None, Utf8Detection::Deny).name().to_lowercase();
    format!(
        "the text is not valid UTF-8\n  \
         Its encoding may be {likely}: set `ReadSettings::encoding` to {likely}, \
         or save the file as UTF-8."
    )
}

enum Progress {
    Reading,
    Finished,
    Failed,
}

/// Returns the text before a malformed byte first, so that the error gets the right line number.
struct Transcoder {
    encoded: BufReader<Bytes>,
    decoder: Decoder,
    decoded: io::Cursor<Vec<u8>>,
    progress: Progress,
}

impl Transcoder {
    fn decode_block(&mut self) -> io::Result<()> {
        let block = self.encoded.fill_buf()?;
        let is_last = block.is_empty();
        self.decoded.set_position(0);
        let decoded = self.decoded.get_mut();
        decoded.resize(3 * block.len() + 16, 0);
        let (result, read, written) =
            self.decoder.decode_to_utf8_without_replacement(block, decoded, is_last);
        decoded.truncate(written);
        self.encoded.consume(read);
        self.progress = match result {
            DecoderResult::Malformed(..) => Progress::Failed,
            _ if is_last => Progress::Finished,
            _ => Progress::Reading,
        };
        Ok(())
    }
}

impl Read for Transcoder {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while self.decoded.fill_buf()?.is_empty() {
            match self.progress {
                Progress::Reading => self.decode_block()?,
                Progress::Finished => return Ok(0),
                Progress::Failed => {
                    return Err(io::Error::other(Malformed(self.decoder.encoding().name())));
                }
            }
        }
        self.decoded.read(into)
    }
}
