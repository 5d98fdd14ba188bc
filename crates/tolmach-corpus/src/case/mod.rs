//! Taking off the capitals that only mark the start of a sentence, and putting them back.

mod capitalizer;
mod casing;
mod counts;
mod truecaser;

pub use capitalizer::Capitalizer;
pub use casing::Casing;
pub use counts::CaseCounts;
pub use truecaser::Truecaser;

/// Finds the words that begin sentences, in tokens that it is shown one after another.
struct SentenceStarts {
    is_due: bool,
}

impl SentenceStarts {
    fn new() -> Self {
        Self { is_due: true }
    }

    /// Whether `token` is the first word of a sentence. Quotes and brackets are passed over.
    fn begins(&mut self, token: &str) -> bool {
        if token.contains(char::is_alphanumeric) {
            return std::mem::take(&mut self.is_due);
        }
        self.is_due |= matches!(token, "." | "!" | "?" | "。" | "！" | "？" | "؟" | "।");
        false
    }
}
