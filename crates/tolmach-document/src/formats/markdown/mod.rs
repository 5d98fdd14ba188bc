//! Markdown. A message is the inline content of a paragraph, heading, list item or table cell.

mod inline;
mod write;

use std::collections::HashSet;
use std::sync::Arc;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::Layout;
use crate::markup::Escapes;
use write::Writer;

/// The older footnotes are recognised without their definitions, so a message can be parsed alone.
const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_OLD_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_GFM);

pub(crate) fn read(text: &str) -> Layout {
    let options = OPTIONS | Options::ENABLE_HEADING_ATTRIBUTES;
    let body = front_matter_length(text);
    let with_line_feeds = inline::with_line_feeds(&text[body..]);
    let parser = Parser::new_ext(&with_line_feeds, options);
    let labels = parser.reference_definitions().iter().map(|(label, _)| label.to_lowercase());
    let labels = Arc::new(HashSet::from_iter(labels));
    let (mut layout, mut run) = (Layout::default(), Vec::new());
    let (mut is_code, mut is_in_a_table) = (false, false);
    for (event, bytes) in parser.into_offset_iter() {
        if inline::is_inline(&event) {
            run.extend((!is_code).then(|| (event, body + bytes.start..body + bytes.end)));
            continue;
        }
        if let Some((bytes, message)) = inline::message(text, &std::mem::take(&mut run)) {
            let escapes = Escapes::seen_in(&text[bytes.clone()]);
            let writer = Writer { escapes, labels: Arc::clone(&labels), is_in_a_table };
            layout.replace(bytes, message, move |_, translation| writer.write(translation));
        }
        is_code =
            matches!(event, Event::Start(Tag::CodeBlock(_) | Tag::HtmlBlock) | Event::Html(_));
        is_in_a_table = matches!(event, Event::Start(Tag::Table(_)))
            || is_in_a_table && event != Event::End(TagEnd::Table);
    }
    layout
}

/// Of YAML between lines of `---`, or TOML between lines of `+++`, at the very start.
fn front_matter_length(text: &str) -> usize {
    let mut lines = super::lines(text).map(|(at, line)| (at + line.len(), line.trim_end()));
    let Some((_, fence @ ("---" | "+++"))) = lines.next() else { return 0 };
    lines
        .find(|&(_, line)| line == fence || fence == "---" && line == "...")
        .map_or(0, |(end, _)| end)
}
