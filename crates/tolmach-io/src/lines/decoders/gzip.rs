//! Every member of a gzip file, past the zeros with which tapes and some tools pad it.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

use crate::lines::Bytes;

/// Empty at the end of the file.
pub(super) struct Members(Option<GzDecoder<BufReader<Bytes>>>);

impl Members {
    pub(super) fn new(packed: BufReader<Bytes>) -> Self {
        Self(Some(GzDecoder::new(packed)))
    }
}

impl Read for Members {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(into)?;
            if count > 0 || into.is_empty() {
                return Ok(count);
            }
            let has_more = skip_zeros(member.get_mut())?;
            self.0 = self.0.take().filter(|_| has_more).map(|old| GzDecoder::new(old.into_inner()));
        }
        Ok(0)
    }
}

/// Says whether anything follows them.
fn skip_zeros(packed: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let block = packed.fill_buf()?;
        match block.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!block.is_empty()),
            zeros => packed.consume(zeros),
        }
    }
}
