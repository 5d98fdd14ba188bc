//! Sentence pairs to train on.

use std::io::Cursor;

use js_sys::Object;
use serde_json::Value;
use tolmach::ParallelCorpus;
use tolmach::core::Tokenizer;
use tolmach::corpus::{CorpusSettings, PairReader, ReadReport, Tokenization};
use tolmach::io::{LineReader, ReadSettings};
use wasm_bindgen::prelude::*;

use crate::values::{self, Result, Thrown, string, strings};

/// Sentences and their translations.
#[wasm_bindgen]
pub struct Corpus {
    pub(crate) pairs: ParallelCorpus,
    pub(crate) report: Option<ReadReport>,
}

#[wasm_bindgen]
impl Corpus {
    /// From two arrays of the same length.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "readonly string[]")] source: &JsValue,
        #[wasm_bindgen(unchecked_param_type = "readonly string[]")] target: &JsValue,
    ) -> Result<Corpus> {
        let (source, target) = (strings(source)?, strings(target)?);
        if source.len() != target.len() {
            let (source, target) = (source.len(), target.len());
            return Err(Thrown::new(&format!(
                "the source has {source} sentences but the target has {target}"
            )));
        }
        Ok(Self { pairs: ParallelCorpus::from_pairs(source.iter().zip(&target)), report: None })
    }

    /// Reads a TMX, XLIFF, PO, TSV, CSV or JSON Lines file. Its name and content give the format.
    ///
    /// Bytes are UTF-8, or UTF-16 with its mark. Decode any other encoding with a `TextDecoder` first.
    pub fn read(
        #[wasm_bindgen(unchecked_param_type = "Bytes | string")] content: &JsValue,
        #[wasm_bindgen(unchecked_param_type = "string")] name: &JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "CorpusSettings")] settings: Option<Object>,
    ) -> Result<Corpus> {
        let changes: Value = values::options(settings.as_ref())?;
        let settings = tolmach::overridden(&CorpusSettings::default(), &changes)?;
        let name = string(name)?;
        let lines =
            LineReader::new(Cursor::new(utf8(content, &name)?), &name, &ReadSettings::default())?;
        let reader = PairReader::one_file(lines, &settings)?;
        Ok(Self { report: reader.report().cloned(), pairs: reader.read_all()? })
    }

    /// The number of pairs.
    #[wasm_bindgen(getter)]
    pub fn length(&self) -> usize {
        self.pairs.len()
    }

    /// What its file held, and what was skipped.
    #[wasm_bindgen(getter)]
    pub fn summary(&self) -> Option<String> {
        self.report.as_ref().map(ReadReport::summary)
    }

    /// Each source and its target.
    #[wasm_bindgen(unchecked_return_type = "[string, string][]")]
    pub fn pairs(&self) -> Result<JsValue> {
        values::plain(&Vec::from_iter(self.pairs.pairs()))
    }
}

/// The library's own decoders are left out, since their tables would add a tenth to the module.
fn utf8(content: &JsValue, name: &str) -> Result<Vec<u8>> {
    // The mark overrules any encoding that the text declares.
    if let Some(text) = content.as_string() {
        return Ok(format!("\u{feff}{}", text.trim_start_matches('\u{feff}')).into());
    }
    let bytes = values::bytes(content)?;
    let unit = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] => return Ok(bytes),
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        _ => return Ok(bytes),
    };
    let (pairs, rest) = bytes.as_chunks();
    let text = String::from_utf16(&Vec::from_iter(pairs.iter().copied().map(unit))).ok();
    let text = text.filter(|_| rest.is_empty()).map(String::into_bytes);
    text.ok_or_else(|| Thrown::new(&format!("{name} is not valid UTF-16")))
}

/// Cuts raw text into words and punctuation, as a translator does. An aligner takes these.
#[wasm_bindgen]
pub fn tokenize(
    #[wasm_bindgen(unchecked_param_type = "string")] text: &JsValue,
) -> Result<Vec<String>> {
    Ok(Tokenization::Unicode
        .tokenize(&string(text)?)
        .iter()
        .map(|token| token.text.into())
        .collect())
}
