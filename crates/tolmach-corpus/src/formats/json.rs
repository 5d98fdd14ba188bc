//! JSON Lines, as a table whose columns are the first record's strings.

use serde_json::Value;
use tolmach_io::{Error, LineReader};

use super::Found;
use super::columns::choose;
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
    let name =
        |(pointer, _): &(String, String)| pointer.rsplit('/').next().unwrap_or_default().to_owned();
    let names = Vec::from_iter(members.iter().map(name).filter(|_| record.is_object()));
    let row = Row { cells: members.iter().map(|(_, text)| text.clone()).collect(), line: 0 };
    Ok(choose(&names, &[row], members.len(), found)?.map(|column| members[column].0.clone()))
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
