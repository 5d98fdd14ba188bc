//! SRT and WebVTT: blocks of lines, in which a cue's text follows its times.

use super::{Fault, Layout, joined, lines};
use crate::markup::{entity, tags};
use crate::{Code, Message, Role};

type Line<'a> = (usize, &'a str);

pub(crate) fn read(text: &str, is_vtt: bool) -> Result<Layout, Fault> {
    if is_vtt && !text.starts_with("WEBVTT") {
        return Err(Fault::new(0, "a WebVTT file must begin with WEBVTT"));
    }
    let (mut layout, lines) = (Layout::default(), Vec::from_iter(lines(text)));
    let blocks = lines.split(|(_, line)| line.trim().is_empty()).filter(|block| !block.is_empty());
    for block in blocks {
        let (at, first) = block[0];
        let timings = Vec::from_iter((0..block.len()).filter(|&index| is_timing(block[index].1)));
        let is_comment =
            ["WEBVTT", "NOTE", "STYLE", "REGION"].iter().any(|word| first.starts_with(word));
        if timings.first().is_none_or(|&index| index > 1) && !(is_vtt && is_comment) {
            let at = block.get(1).filter(|(_, line)| line.contains("->")).map_or(at, |line| line.0);
            return Err(Fault::new(
                at,
                "expected a cue's times, as in `00:01:02,500 --> 00:01:04,000`",
            ));
        }
        // The blank line between two cues is sometimes missing.
        let is_number = |index: usize| block[index].1.trim().parse::<u32>().is_ok();
        let ends = timings.iter().skip(1).map(|&next| next - usize::from(is_number(next - 1)));
        for (timing, end) in timings.iter().zip(ends.chain([block.len()])) {
            add_cue(text, &block[timing + 1..end], is_vtt, &mut layout);
        }
    }
    Ok(layout)
}

/// Whether `line` is the likes of `00:01:02,500 --> 00:01:04,000`, with perhaps more after it.
pub(crate) fn is_timing(line: &str) -> bool {
    let is_time = |time: &str| {
        time.contains(':') && time.split([':', ',', '.']).all(|part| part.parse::<u32>().is_ok())
    };
    line.split_once("-->").is_some_and(|(start, end)| {
        is_time(start.trim()) && end.split_whitespace().next().is_some_and(is_time)
    })
}

fn add_cue(text: &str, lines: &[Line<'_>], is_vtt: bool, layout: &mut Layout) {
    let Some(&(start, _)) = lines.first() else { return };
    let (mut message, mut end) = (Message::default(), start);
    for &(at, line) in lines {
        if at > start {
            let words = line.trim_start_matches("<i>").trim_start();
            let is_another_speaker =
                words.starts_with(['-', '–', '—', '♪', '[']) || words.starts_with("<v");
            message.push_code(Code::new(
                if is_another_speaker { Role::Break } else { Role::Space },
                &text[end..at],
                end,
            ));
        }
        message.push_text(line.trim_end());
        end = at + line.trim_end().len();
    }
    layout.replace(start..end, message, move |_, translation| {
        let cue = joined(translation, |text| escaped(text, is_vtt), |code| code.text.clone());
        // An empty line would end the cue.
        super::lines(&format!("{cue} ")).all(|(_, line)| !line.trim().is_empty()).then_some(cue)
    });
}

fn escaped(text: &str, is_vtt: bool) -> String {
    let text = text.replace(['\r', '\n'], " ").replace("-->", if is_vtt { "--&gt;" } else { "->" });
    let piece = |(at, character): (usize, char)| match character {
        '&' if is_vtt && entity(&text[at..]).is_none() => "&amp;",
        '<' if is_vtt && tags::parse(&text[at..]).is_none() => "&lt;",
        _ => &text[at..at + character.len_utf8()],
    };
    text.char_indices().map(piece).collect()
}
