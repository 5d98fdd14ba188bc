//! Moses's decoder flags, which have one dash and so cannot be parsed as they are.

use std::ffi::OsString;

use clap::Subcommand;
use tolmach::core::Coverage;

use crate::commands::Command;

/// A command line with any such flags of the command `translate` spelled as Tolmach's.
pub(crate) fn respell(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let (mut arguments, mut respelled) = (arguments.peekable(), Vec::<OsString>::new());
    let is_command = |argument: &OsString| argument.to_str().is_some_and(Command::has_subcommand);
    respelled.extend(std::iter::from_fn(|| arguments.next_if(|argument| !is_command(argument))));
    if arguments.peek().is_none_or(|command| command != "translate") {
        return respelled.into_iter().chain(arguments).collect();
    }
    let (mut stack_size, mut has_pop_limit) = (None, false);
    while let Some(argument) = arguments.next_if(|argument| argument != "--") {
        let mut push = |flags: &[&str], value: Option<OsString>| {
            respelled.extend(flags.iter().map(Into::into).chain(value))
        };
        let flag = argument.to_str().unwrap_or_default();
        has_pop_limit |= flag.starts_with("--pop-limit");
        match flag {
            "-config" => push(&["--model"], None),
            "-i" | "-input-file" => {}
            "-dl" | "-distortion-limit" => {
                let unlimited = arguments.next_if(|limit| limit == "-1");
                push(
                    &["--distortion-limit"],
                    unlimited.map(|_| Coverage::WINDOW.to_string().into()),
                );
            }
            "-s" | "-stack" => stack_size = Some(arguments.next()),
            "-cbp" | "-cube-pruning-pop-limit" => {
                has_pop_limit = true;
                push(&["--pop-limit"], None);
            }
            "-n-best-list" => {
                push(&["--n-best-file"], arguments.next());
                push(&["--n-best"], arguments.next());
                push(
                    &[],
                    arguments.next_if(|word| word == "distinct").map(|_| "--distinct".into()),
                );
            }
            "-du" | "-drop-unknown" => push(&["--unknown-words=drop"], None),
            "-mbr" | "-minimum-bayes-risk" => push(&["--mbr"], None),
            "-mbr-size" | "-mbr-scale" => push(&[&format!("-{flag}")], None),
            "-th" | "-threads" if arguments.next_if(|count| count == "all").is_some() => {}
            "-th" | "-threads" => push(&["--threads"], None),
            // There is one search, and no log to make more or less of.
            "-search-algorithm"
                if arguments.next_if(|which| which == "0" || which == "1").is_some() => {}
            "-v" | "-verbose" if arguments.next().is_some() => {}
            _ => push(&[], Some(argument.clone())),
        }
    }
    // A stack is no larger than the pop limit, so that stands in for it unless both are given.
    if let Some(size) = stack_size.filter(|_| !has_pop_limit) {
        respelled.extend(["--pop-limit".into()].into_iter().chain(size));
    }
    respelled.extend(arguments);
    respelled
}
