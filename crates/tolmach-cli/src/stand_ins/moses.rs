//! Moses's decoder flags, which have one dash and so cannot be parsed as they are.

use std::ffi::OsString;
use std::iter::Peekable;

use anyhow::{Result, bail};
use tolmach::core::Coverage;

use super::lacks;

/// Flags that need only another spelling. Any value follows as it is.
const RENAMED: [(&[&str], &str); 17] = [
    (&["f", "config"], "--model"),
    (&["cbp", "cube-pruning-pop-limit"], "--pop-limit"),
    (&["ttl", "ttable-limit"], "--table-limit"),
    (&["du", "drop-unknown"], "--unknown-words=drop"),
    (&["mbr", "minimum-bayes-risk"], "--mbr"),
    (&["mbr-size"], "--mbr-size"),
    (&["mbr-scale"], "--mbr-scale"),
    (&["xml-input"], "--xml-input"),
    (&["mp", "monotone-at-punctuation"], "--monotone-at-punctuation"),
    (&["t", "report-segmentation"], "--segmentation"),
    (&["print-alignment-info"], "--links"),
    (&["print-alignment-info-in-n-best"], "--n-best-links"),
    (&["alignment-output-file"], "--links-file"),
    (&["show-weights"], "--show-weights"),
    (&["th", "threads"], "--threads"),
    (&["dl", "distortion-limit"], "--distortion-limit"),
    (&["h", "help"], "--help"),
];

/// The arguments of `tolmach translate`, with Moses's flags spelled as Tolmach's.
///
/// Moses also takes two dashes, but those are left alone unless the program runs `as_moses`.
pub(super) fn respell(arguments: &[OsString], as_moses: bool) -> Result<Vec<OsString>> {
    let names_model =
        |own: &OsString| ["-f", "-m", "-config", "--model"].iter().any(|flag| own == flag);
    let has_model = arguments.iter().any(names_model);
    let (mut arguments, mut respelled) = (arguments.iter().cloned().peekable(), Vec::new());
    let mut stack_size = None;
    while let Some(argument) = arguments.next_if(|argument| argument != "--") {
        let written = argument.to_str().unwrap_or_default();
        let flag = written.strip_prefix('-').unwrap_or_default();
        let flag = flag.strip_prefix('-').filter(|_| as_moses).unwrap_or(flag);
        if matches!(flag, "s" | "stack") {
            stack_size = arguments.next().filter(|size| size != "0");
        } else if let Some(own) = own_arguments(flag, &mut arguments) {
            respelled.extend(own);
        } else if !written.starts_with("--") && is_foreign(flag, has_model) {
            bail!(lacks("Moses", written));
        } else {
            respelled.push(argument);
        }
    }
    // A stack is no larger than the pop limit, so that stands in for it unless both are given.
    let has_pop_limit =
        respelled.iter().any(|own| own.to_string_lossy().starts_with("--pop-limit"));
    if let Some(size) = stack_size.filter(|_| !has_pop_limit) {
        respelled.extend(["--pop-limit".into(), size]);
    }
    respelled.extend(arguments);
    Ok(respelled)
}

/// What stands for one of Moses's flags, and for any of the `rest` that it takes.
fn own_arguments(
    flag: &str,
    rest: &mut Peekable<impl Iterator<Item = OsString>>,
) -> Option<Vec<OsString>> {
    let mut takes =
        |values: &[&str]| rest.next_if(|next| values.iter().any(|value| next == value)).is_some();
    Some(match flag {
        "i" | "input-file" => Vec::new(),
        "th" | "threads" if takes(&["all"]) => Vec::new(),
        // There is one search and one kind of input, and no log to make more of.
        "search-algorithm" if takes(&["0", "1"]) => Vec::new(),
        "inputtype" if takes(&["0"]) => Vec::new(),
        "dl" | "distortion-limit" if takes(&["-1"]) => {
            vec![format!("--distortion-limit={}", Coverage::WINDOW).into()]
        }
        "v" | "verbose" => rest.next().map(|_| Vec::new())?,
        "n-best-list" => {
            let [file, count] = [rest.next(), rest.next()];
            let distinct = rest.next_if(|word| word == "distinct").map(|_| "--distinct".into());
            [Some("--n-best-file".into()), file, Some("--n-best".into()), count, distinct]
                .into_iter()
                .flatten()
                .collect()
        }
        "weight-overwrite" => {
            let is_weight = |word: &OsString| {
                word.to_str().is_some_and(|word| {
                    word.contains('=') && !word.starts_with('-') || word.parse::<f32>().is_ok()
                })
            };
            let words = Vec::from_iter(std::iter::from_fn(|| rest.next_if(is_weight)));
            vec!["--weights".into(), words.join(" ".as_ref())]
        }
        _ => vec![RENAMED.iter().find(|(names, _)| names.contains(&flag))?.1.into()],
    })
}

/// Whether a flag with one dash cannot be Tolmach's, whose short flags may have a value joined on.
fn is_foreign(flag: &str, has_model: bool) -> bool {
    match flag.trim_start_matches('q').as_bytes() {
        [] | [b'm' | b'f' | b'o'] => false,
        [b'm' | b'f', ..] => has_model,
        [b'o', ..] => flag.starts_with("output-"),
        [first, ..] => first.is_ascii_alphabetic(),
    }
}
