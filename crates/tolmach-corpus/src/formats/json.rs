//! JSON Lines, as a table whose columns are the first record's strings.

use hashbrown::HashMap;
use serde_json::Value;
use tolmach_io::{Error, LineReader};

use super::Found;
use super::columns::choose;
use super::language::{Certainty, language_of_heading};
use super::rows::Row;

pub(super) fn looks_like_a_record(line: &str) -> bool {
    line.strip_prefix(['{', '[']).is_some_and(|rest| rest.trim_start().starts_with('"'))
}

pub(super) fn read(mut reader: LineReader, found: &mut Found<'_>) -> Result<(), Error> {
    let mut chosen: Option<[String; 2]> = None;
    while let Some(line) = reader.next_line()? {
        if line.trim().is_empty() {
            found.push(["", ""]);
            continue;
        }
        let record: Value = serde_json::from_str(line).map_err(|problem| {
            reader.error(format!(
                "the line is not JSON, from column {}\n  Put one whole record on each line.",
                problem.column()
            ))
        })?;
        let pointers = match chosen.take() {
            Some(pointers) => pointers,
            None => choose_members(&record, found).map_err(|problem| reader.error(problem))?,
        };
        let text = |pointer: &String| match record.pointer(pointer) {
            Some(Value::String(text)) => Ok(text.clone()),
            Some(Value::Number(number)) => Ok(number.to_string()),
            Some(Value::Null) => Ok(String::new()),
            _ => Err(reader
                .error(format!("the record has no text at `{pointer}`, as the first one has"))),
        };
        found.push([&text(&pointers[0])?, &text(&pointers[1])?]);
        chosen = Some(pointers);
    }
    Ok(())
}

fn choose_members(record: &Value, found: &mut Found<'_>) -> Result<[String; 2], String> {
    let mut members = Vec::new();
    flatten(record, "", &mut members);
    let pointers = Vec::from_iter(members.iter().map(|(pointer, _)| &pointer[..]));
    let names = if record.is_object() { names(&pointers) } else { Vec::new() };
    let row = Row { cells: members.iter().map(|(_, text)| text.clone()).collect(), line: 0 };
    Ok(choose(&names, &[row], members.len(), found)?.map(|column| members[column].0.clone()))
}

/// Each member's key. Under a language's key, as in `/en/text`, it is that key. Where two share a key,
/// it goes to the one that stands beside more languages, and the other is called by its pointer.
fn names(pointers: &[&str]) -> Vec<String> {
    let is_language = |key: &str| {
        language_of_heading(key).is_some_and(|(_, certainty)| certainty >= Certainty::Likely)
    };
    let mut places =
        Vec::from_iter(pointers.iter().map(|own| own.rsplit_once('/').unwrap_or_default()));
    for (parent, key) in &mut places {
        let outer = parent.rsplit_once('/').filter(|&(_, outer)| is_language(outer));
        (*parent, *key) = outer.filter(|_| *key == "text").unwrap_or((parent, key));
    }
    let mut languages = HashMap::<&str, usize>::new();
    for &(parent, key) in &places {
        *languages.entry(parent).or_default() += usize::from(is_language(key));
    }
    let name = |(&(parent, key), &pointer): (&(&str, &str), &&str)| {
        let mut rivals = places.iter().filter(|&&(_, own)| own == key);
        let yields = rivals.any(|(other, _)| languages[other] > languages[parent]);
        if yields { pointer } else { key }.to_owned()
    };
    places.iter().zip(pointers).map(name).collect()
}

/// Each string, or null, with its JSON pointer. The parser has limited the depth.
fn flatten(value: &Value, pointer: &str, members: &mut Vec<(String, String)>) {
    let mut descend = |key: &str, inner: &Value| {
        if members.len() < 1000 && pointer.len() + key.len() < 1000 {
            flatten(
                inner,
                &format!("{pointer}/{}", key.replace('~', "~0").replace('/', "~1")),
                members,
            );
        }
    };
    match value {
        Value::Object(object) => object.iter().for_each(|(key, inner)| descend(key, inner)),
        Value::Array(array) => {
            array.iter().enumerate().for_each(|(at, inner)| descend(&at.to_string(), inner))
        }
        Value::String(text) => members.push((pointer.to_owned(), text.clone())),
        Value::Null => members.push((pointer.to_owned(), String::new())),
        _ => {}
    }
}
