//! The errors of this crate.

/// Why a document cannot be read or written, or a pattern cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read, parsed or saved.
    #[error(transparent)]
    Io(#[from] tolmach_io::Error),

    /// A pattern of text to protect is not a regular expression.
    #[error("a pattern of text to protect is not valid: {problem}")]
    Pattern {
        /// What is wrong with it.
        problem: String,
    },

    /// A document was not given one translation for each message.
    #[error("the document has {messages} messages, but there are {translations} translations")]
    UnequalTranslations {
        /// How many messages it has.
        messages: usize,
        /// How many translations there are.
        translations: usize,
    },

    /// A translation would break its document.
    #[error("the translation of message {index} does not have each of its codes once, well nested")]
    LostCodes {
        /// The message's place, from 0.
        index: usize,
    },
}
