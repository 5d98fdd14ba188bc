//! Writing a corpus as one file.

use tolmach_io::{escape_formula, escape_xml};

use crate::ParallelCorpus;

impl ParallelCorpus {
    /// A row of TSV for each pair, with no header and no line end.
    ///
    /// A tab becomes a space. Text that a spreadsheet would take for a formula gets an apostrophe
    /// before it, and text that starts with `"` is quoted. Reading undoes those two.
    pub fn tsv_lines(&self) -> impl Iterator<Item = String> {
        let cell = |text: &str| {
            let text = text.trim_ascii().replace(['\t', '\r', '\n'], " ");
            if text.starts_with('"') {
                format!("\"{}\"", text.replace('"', "\"\""))
            } else {
                escape_formula(&text).into_owned()
            }
        };
        self.pairs().map(move |(source, target)| format!("{}\t{}", cell(source), cell(target)))
    }

    /// The lines of a TMX 1.4 file between these languages. A character that XML forbids becomes
    /// U+FFFD.
    pub fn tmx_lines(&self, languages: [&str; 2]) -> impl Iterator<Item = String> {
        let [from, to] = languages.map(|language| escape_xml(language).replace('"', "&quot;"));
        let version = env!("CARGO_PKG_VERSION");
        let start = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<tmx version=\"1.4\">\n\
             <header creationtool=\"Tolmach\" creationtoolversion=\"{version}\" segtype=\"sentence\" \
             o-tmf=\"Tolmach\" adminlang=\"en\" srclang=\"{from}\" datatype=\"plaintext\"/>\n<body>"
        );
        let variant = |language: &str, text: &str| {
            format!(
                "<tuv xml:lang=\"{language}\"><seg>{}</seg></tuv>",
                escape_xml(&text.replace('\t', " "))
            )
        };
        let units = self.pairs().map(move |(source, target)| {
            format!("<tu>{}{}</tu>", variant(&from, source), variant(&to, target))
        });
        [start].into_iter().chain(units).chain(["</body>\n</tmx>".to_owned()])
    }
}
