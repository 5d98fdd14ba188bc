//! Looking at the first bytes of a stream without losing them.

use std::io::{self, Cursor, Read};

use super::Bytes;

/// The start of a stream, long enough to tell whether it begins with any of `signatures`, and the
/// whole stream again. It waits for more only while a signature is still in doubt.
pub(super) fn peek<'a>(
    mut bytes: Bytes,
    signatures: impl Iterator<Item = &'a [u8]> + Clone,
) -> io::Result<(Vec<u8>, Bytes)> {
    let mut head = Vec::new();
    let mut block = vec![0; 1 << 16];
    let in_doubt = |head: &[u8]| {
        signatures.clone().any(|whole| whole.len() > head.len() && whole.starts_with(head))
    };
    while in_doubt(&head) {
        match read_some(&mut bytes, &mut block)? {
            0 => return Ok((head.clone(), Box::new(Cursor::new(head)))),
            count => head.extend_from_slice(&block[..count]),
        }
    }
    Ok((head.clone(), Box::new(Cursor::new(head).chain(bytes))))
}

/// One read, repeated if a signal interrupts it.
pub(super) fn read_some(bytes: &mut impl Read, into: &mut [u8]) -> io::Result<usize> {
    loop {
        match bytes.read(into) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
