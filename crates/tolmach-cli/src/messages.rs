//! Wording the library's errors and warnings for a user of the command.

/// What the library says, and what the command says in its place.
const COMMAND_TERMS: &[(&str, &str)] = &[
    ("set `ArpaSettings::clamp_positive`", "give --clamp-positive"),
    ("`AlignerSettings::max_word_pairs`", "--max-word-pairs"),
    ("`ArpaSettings::max_order`", "--max-order"),
    ("`CorpusSettings::columns`", "--columns SOURCE,TARGET"),
    ("`CorpusSettings::languages`", "--source-lang and --target-lang"),
    ("`CorpusSettings::max_depth`", "--max-depth"),
    ("`NgramSettings::max_order`", "--max-order"),
    ("`ReadSettings::encoding`", "--encoding"),
    ("`ReadSettings::max_line_bytes`", "--max-line-bytes"),
    ("`ReadSettings::max_window_bytes`", "--max-window-bytes"),
    ("`Recipe::Moses`", "`--recipe moses`"),
    #[cfg(feature = "server")]
    ("`ServerSettings::api_keys`", "--api-key-file"),
    ("`TrainingSettings::decoder` set to", "--decoder"),
    ("`TrainingSettings::tagged`", "--tagged"),
    ("`TrainingSettings::updatable`", "--updatable"),
    (
        "`Translator::open_with`, and a `Registry` that has their types",
        "the program that trained it",
    ),
    ("`Translator::set_decoder`", "--decoder"),
    ("`Translator::save`", "`tolmach train -o`"),
    ("set `one_based`", "give --one-based"),
    ("use a `SentenceAligner`", "run `tolmach align-sentences`"),
];

/// `message` with flags in place of the library's settings.
pub(crate) fn in_command_terms(message: &str) -> String {
    let replace = |message: String, &(setting, flag)| message.replace::<&str>(setting, flag);
    COMMAND_TERMS.iter().fold(message.to_owned(), replace)
}

/// An error and its causes. A cause is left out if the error above it already quotes it.
pub(crate) fn describe(error: &anyhow::Error) -> String {
    let chain = Vec::from_iter(error.chain().map(ToString::to_string));
    let causes = chain.windows(2).filter(|two| !two[0].contains(&two[1])).map(|two| &two[1][..]);
    in_command_terms(&Vec::from_iter([&chain[0][..]].into_iter().chain(causes)).join(": "))
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    fn has_flag(command: &clap::Command, flag: &str) -> bool {
        command.get_arguments().any(|argument| argument.get_long() == Some(flag))
            || command.get_subcommands().any(|inner| has_flag(inner, flag))
    }

    #[test]
    fn every_flag_in_the_table_exists() {
        let command = crate::Cli::command();
        let words = COMMAND_TERMS.iter().flat_map(|(_, terms)| terms.split([' ', '`']));
        for flag in words.filter_map(|word| word.strip_prefix("--")) {
            assert!(has_flag(&command, flag), "--{flag}");
        }
    }

    #[test]
    fn each_cause_is_given_once() {
        let cause = std::io::Error::other("disk on fire");
        let error = anyhow::Error::new(tolmach::io::Error::Read { file: "fr".to_owned(), cause });
        assert_eq!(describe(&error.context("pair 3")), "pair 3: cannot read fr: disk on fire");
    }
}
