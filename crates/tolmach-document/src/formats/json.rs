//! JSON whose string values are messages.

use serde::de::IgnoredAny;

use super::{Fault, Layout};
use crate::Message;

pub(crate) fn read(text: &str) -> Result<Layout, Fault> {
    let fault = |start: usize, error: serde_json::Error| {
        let before = text[start..].split_inclusive('\n').take(error.line().saturating_sub(1));
        let problem = error.to_string();
        let problem = problem.split(" at line ").next().unwrap_or_default();
        Fault::new(
            start + before.map(str::len).sum::<usize>(),
            format!("the JSON is malformed: {problem}"),
        )
    };
    serde_json::from_str::<IgnoredAny>(text).map_err(|error| fault(0, error))?;
    let (mut layout, mut end) = (Layout::default(), 0);
    // In valid JSON, each quotation mark outside a string starts one.
    while let Some(start) = text[end..].find('"').map(|offset| end + offset) {
        let mut strings = serde_json::Deserializer::from_str(&text[start..]).into_iter::<String>();
        let value =
            strings.next().transpose().map_err(|error| fault(start, error))?.unwrap_or_default();
        end = start + strings.byte_offset();
        if !text[end..].trim_start().starts_with(':') {
            let is_ascii = text[start..end].is_ascii() && !value.is_ascii();
            layout.replace(start..end, Message::from(&value[..]), move |_, translation| {
                let quoted = serde_json::to_string(&translation.to_string()).ok()?;
                Some(if is_ascii { in_ascii(&quoted) } else { quoted })
            });
        }
    }
    Ok(layout)
}

fn in_ascii(text: &str) -> String {
    let escape = |unit: u16| match u8::try_from(unit) {
        Ok(byte) if byte.is_ascii() => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    text.encode_utf16().map(escape).collect()
}
