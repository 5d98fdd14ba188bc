//! Tables as the text files of Moses.

mod line;
mod number;
mod read;
mod spelling;
mod write;

pub use read::MosesReader;
pub use spelling::moses_spellings;

const FIELD_END: &str = "|||";
