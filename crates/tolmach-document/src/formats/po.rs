//! gettext catalogues. Empty translations are filled in and marked fuzzy.

use tolmach_io::TextEncoding;
use tolmach_io::po::{Entry, Field, Parser, PluralForms, quote};

use super::{Fault, Layout, Output, line_end, lines};
use crate::{Message, Scanner};

pub(crate) fn read(text: &str, encoding: TextEncoding) -> Result<Layout, Fault> {
    let (mut parser, mut entries) = (Parser::new(usize::MAX, encoding), Vec::new());
    for (number, (at, line)) in (1..).zip(lines(text)) {
        entries.extend(parser.feed(line, number, at).map_err(|problem| Fault::new(at, problem))?);
    }
    entries.extend(parser.finish().map_err(|problem| Fault::new(text.len(), problem))?);
    let (mut layout, mut forms, newline) =
        (Layout::default(), PluralForms::parse(None), line_end(text));
    for entry in &entries {
        if entry.is_header() {
            forms = PluralForms::parse(entry.header_value("Plural-Forms"));
        } else {
            add(entry, forms.as_ref(), newline, &mut layout)?;
        }
    }
    Ok(layout)
}

fn add(
    entry: &Entry,
    forms: Option<&PluralForms>,
    newline: &'static str,
    layout: &mut Layout,
) -> Result<(), Fault> {
    let (first, start) = (layout.messages.len(), entry.start.unwrap_or_default());
    let translations =
        Vec::from_iter(entry.fields.iter().filter(|field| field.keyword.starts_with("msgstr")));
    let is_untouched = translations.iter().all(|field| field.text.is_empty());
    for (index, Field { keyword, bytes, .. }) in
        translations.iter().enumerate().filter(|(_, field)| field.text.is_empty())
    {
        let form = keyword
            .strip_prefix("msgstr[")
            .and_then(|rest| rest.trim_end_matches(']').parse().ok());
        let mut keywords = vec![(keyword.clone(), form)];
        let forms =
            form.map(|_| forms.ok_or(Fault::new(start, PluralForms::MALFORMED))).transpose()?;
        // A template has two forms, whatever the language has.
        if let Some(count) = forms
            .and_then(PluralForms::count)
            .filter(|_| is_untouched && index + 1 == translations.len())
        {
            keywords.extend(
                (index as u64 + 1..count as u64)
                    .map(|form| (format!("msgstr[{form}]"), Some(form))),
            );
        }
        let own = layout.messages.len();
        layout.messages.extend(
            keywords.iter().map(|&(_, form)| Message::from(source(entry, form.zip(forms)))),
        );
        layout.edit(bytes.clone(), own, move |_: &Output<'_>, translations: &[Option<Message>]| {
            let field = |((keyword, _), translation): (&(String, _), &Option<Message>)| {
                written(
                    keyword,
                    &translation.as_ref().map(Message::to_string).unwrap_or_default(),
                    newline,
                )
            };
            let fields = keywords.iter().zip(translations).map(field);
            translations.iter().any(Option::is_some).then(|| Vec::from_iter(fields).join(newline))
        });
    }
    if !entry.is_fuzzy {
        let (at, flag) = entry
            .flags
            .map_or((start, format!("#, fuzzy{newline}")), |at| (at, " fuzzy,".to_owned()));
        layout.edit(at..at, first, move |_: &Output<'_>, translations: &[Option<Message>]| {
            translations.iter().any(Option::is_some).then(|| flag.clone())
        });
    }
    Ok(())
}

/// The singular serves the form for 1, unless that is for larger numbers too and would leave them out.
fn source<'a>(entry: &'a Entry, form: Option<(u64, &PluralForms)>) -> &'a str {
    let singular = entry.get("msgid").unwrap_or_default();
    let Some(((form, forms), plural)) = form.zip(entry.get("msgid_plural")) else {
        return singular;
    };
    let placeholders =
        |text| Scanner::default().scan(&Message::from(text), &|_| false).atoms().len();
    let serves = |n: u64| forms.of(n) == Some(form);
    let is_only_form = (2..12).all(serves);
    let needs_number = (2..200).any(serves) && placeholders(singular) != placeholders(plural);
    if serves(1) && !is_only_form && !needs_number { singular } else { plural }
}

/// With a string for each line of the text, as gettext writes them.
fn written(keyword: &str, text: &str, newline: &str) -> String {
    match &Vec::from_iter(text.split_inclusive('\n').map(quote))[..] {
        [] | [_] => format!("{keyword} {}", quote(text)),
        strings => format!("{keyword} \"\"{newline}{}", strings.join(newline)),
    }
}
