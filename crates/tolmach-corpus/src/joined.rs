//! Lines that hold both sides, as `source ||| target`.

use tolmach_core::is_blank;

const SEPARATOR: &str = "|||";

pub(crate) fn split_pair(line: &str) -> Result<(&str, &str), &'static str> {
    let stands_alone = |&at: &usize| {
        let neighbours =
            [line[..at].chars().next_back(), line[at + SEPARATOR.len()..].chars().next()];
        neighbours.into_iter().flatten().all(is_blank)
    };
    let mut separators: Vec<usize> = line.match_indices(SEPARATOR).map(|(at, _)| at).collect();
    if separators.iter().any(stands_alone) {
        separators.retain(stands_alone);
    }
    match separators[..] {
        [at] => {
            let (source, target) = (&line[..at], &line[at + SEPARATOR.len()..]);
            Ok((source.trim_matches(is_blank), target.trim_matches(is_blank)))
        }
        [] if line.chars().all(is_blank) => Ok(("", "")),
        [] => Err("the line has no `|||` between its two sides\n  \
             Write each pair as `source ||| target`, or give the sides as two files."),
        _ => Err("the line has more than one `|||`, so its two sides cannot be told apart\n  \
             Give the sides as two files, where `|||` is an ordinary word."),
    }
}
