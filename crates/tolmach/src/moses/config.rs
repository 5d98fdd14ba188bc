//! The sections of a moses.ini other than its features. An unknown section is an error.

use tolmach_core::{Coverage, Monitor, split_blanks};
use tolmach_decode::{SearchSettings, UnknownWords};
use tolmach_io::Error;

use super::ini::{Ini, Section};

/// These are read elsewhere, or affect only speed and logging.
const IGNORED: [&str; 13] = [
    "feature",
    "weight",
    "threads",
    "verbose",
    "v",
    "beam-threshold",
    "early-discarding-threshold",
    "translation-option-threshold",
    "cube-pruning-diversity",
    "cube-pruning-lazy-scoring",
    "cube-pruning-deterministic-search",
    "use-persistent-cache",
    "persistent-cache-size",
];

pub(super) struct Config {
    pub(super) search: SearchSettings,
    pub(super) longest_phrase: usize,
}

impl Config {
    pub(super) fn read(ini: &Ini, monitor: &Monitor) -> Result<Self, Error> {
        let mut config = Self { search: SearchSettings::default(), longest_phrase: 20 };
        let mut distortion_limit = None;
        for section @ Section { heading, .. } in &ini.sections {
            let words: Vec<&str> =
                section.lines.iter().flat_map(|line| split_blanks(&line.text)).collect();
            let number = |least: i64| {
                let number = words.join(" ").parse::<i64>().ok().filter(|&number| number >= least);
                number.ok_or_else(|| {
                    ini.error(
                        heading,
                        format!("[{}] needs one whole number, from {least}", heading.text),
                    )
                })
            };
            match (heading.text.as_str(), &words[..]) {
                ("distortion-limit", _) => distortion_limit = usize::try_from(number(-1)?).ok(),
                ("cube-pruning-pop-limit", _) => config.search.pop_limit = number(1)? as usize,
                ("max-phrase-length", _) => config.longest_phrase = number(1)? as usize,
                ("stack", _) => drop(number(0)?),
                ("drop-unknown", [] | ["1" | "true" | "yes"]) => {
                    config.search.unknown_words = UnknownWords::Drop
                }
                ("drop-unknown", ["0" | "false" | "no"])
                | ("input-factors" | "output-factors" | "inputtype", ["0"])
                | ("mapping", ["0", "T", "0"] | ["T", "0"])
                | ("search-algorithm", ["0" | "1"])
                | ("xml-input", ["pass-through"]) => {}
                (name, _) if IGNORED.contains(&name) => {}
                ("ttable-file" | "lmodel-file" | "distortion-file", _) => {
                    let problem = "this is the format of Moses 1.0\n  Convert it with Moses's convert-moses-ini-to-v2.perl.";
                    return Err(ini.error(heading, problem));
                }
                (name, _) => {
                    let setting = format!("[{name}] {}", words[..words.len().min(8)].join(" "));
                    let problem = format!(
                        "Tolmach lacks `{}`\n  It reads single-factor phrase-based models, and takes no output options from this file.",
                        setting.trim_end()
                    );
                    return Err(ini.error(heading, problem));
                }
            }
        }
        config.search.distortion_limit =
            distortion_limit.filter(|&limit| limit <= Coverage::WINDOW).unwrap_or_else(|| {
                monitor.warn(&format!(
                    "the model allows wider jumps than {0} words, but is limited to {0}",
                    Coverage::WINDOW
                ));
                Coverage::WINDOW
            });
        Ok(config)
    }
}
