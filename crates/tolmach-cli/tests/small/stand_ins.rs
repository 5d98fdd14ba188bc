//! The command under other tools' names. The model in `moses/` is model-written.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::common::Folder;

fn with_model() -> Folder {
    let folder = Folder::new();
    folder.write("moses.ini", include_str!("moses/moses.ini"));
    folder.write("table", include_str!("moses/table"));
    folder.write("lm", include_str!("moses/lm"));
    folder
}

#[test]
fn markup_and_alignment_output_give_what_moses_prints() {
    let folder = with_model();
    for (flags, line, expected) in [
        (
            "-s 0",
            "le chat noir dort",
            "the |0-0| black |2-2| cat |1-1| sleeps |3-3| ||| 0-0 2-1 1-2 3-3",
        ),
        (
            "-dl 0",
            "le chat noir dort",
            "the tomcat |0-1| black |2-2| sleeps |3-3| ||| 0-0 1-1 2-2 3-3",
        ),
        (
            "",
            "le chat , noir dort",
            "the |0-0| black |3-3| cat |1-1| , |2-2| sleeps |4-4| ||| 0-0 3-1 1-2 2-3 4-4",
        ),
        (
            "-mp",
            "le chat , noir dort",
            "the tomcat |0-1| , |2-2| black |3-3| sleeps |4-4| ||| 0-0 1-1 2-2 3-3 4-4",
        ),
        (
            "-xml-input exclusive",
            "le chat <wall/> noir dort",
            "the tomcat |0-1| black |2-2| sleeps |3-3| ||| 0-0 1-1 2-2 3-3",
        ),
        (
            "-xml-input exclusive",
            "<zone> le chat </zone> noir dort",
            "the tomcat |0-1| black |2-2| sleeps |3-3| ||| 0-0 1-1 2-2 3-3",
        ),
        (
            "-xml-input exclusive",
            "le <zone> chat <wall/> noir </zone> dort",
            "the tomcat |0-1| black |2-2| sleeps |3-3| ||| 0-0 1-1 2-2 3-3",
        ),
        (
            "-xml-input exclusive",
            r#"le <n translation="lion">chat</n> noir dort"#,
            "the |0-0| black |2-2| lion |1-1| sleeps |3-3| ||| 0-0 2-1 3-3",
        ),
        (
            "-xml-input exclusive",
            r#"le <n translation="lion||tiger" prob="0.1||0.9">chat</n> noir dort"#,
            "the |0-0| black |2-2| tiger |1-1| sleeps |3-3| ||| 0-0 2-1 3-3",
        ),
        (
            "-xml-input exclusive",
            r#"<n translation="it" span="0-2"/> le chat noir dort"#,
            "it |0-2| sleeps |3-3| ||| 3-1",
        ),
        (
            "-xml-input inclusive",
            r#"le <n translation="lion">chat</n> noir dort"#,
            "the |0-0| black |2-2| cat |1-1| sleeps |3-3| ||| 0-0 2-1 1-2 3-3",
        ),
        (
            "-xml-input inclusive",
            r#"le <n translation="cat">minou</n> noir dort"#,
            "the |0-0| black |2-2| cat |1-1| sleeps |3-3| ||| 0-0 2-1 3-3",
        ),
        (
            "-xml-input constraint",
            r#"le <n translation="tomcat" prob="0.001">chat</n> dort"#,
            "the tomcat |0-1| sleeps |2-2| ||| 0-0 1-1 2-2",
        ),
        (
            "-xml-input ignore",
            r#"le <n translation="lion">chat</n> <wall/> noir dort"#,
            "the tomcat |0-1| black |2-2| sleeps |3-3| ||| 0-0 1-1 2-2 3-3",
        ),
    ] {
        folder.write("input", line);
        for command in ["moses", "translate"] {
            let arguments =
                format!("{command} -f moses.ini -v 0 -i input -t -print-alignment-info {flags}");
            assert_eq!(folder.run(&arguments).trim_end(), expected, "{flags} {line}");
        }
    }
}

#[test]
fn links_and_weights_are_given_in_the_forms_of_moses() {
    let folder = with_model();
    folder.write("input", "le chat noir\n\n");
    let moses = |flags: &str| folder.run(&format!("moses --config moses.ini -i input {flags}"));
    let flags = "-alignment-output-file links -n-best-list list 1 -print-alignment-info-in-n-best";
    assert_eq!(moses(flags), "the black cat\n\n");
    assert_eq!(folder.lines("links"), ["0-0 2-1 1-2", ""]);
    assert!(folder.lines("list")[0].ends_with(" ||| 0-0 2-1 1-2"));

    let changed = "-weight-overwrite Distortion0= 9 WordPenalty0= -2";
    assert_eq!(moses(changed), "the tomcat black\n\n");
    assert_eq!(
        moses(&format!("{changed} -show-weights")),
        "Distortion0= 9\nLM0= 0.5\nUnknownWordPenalty0 UNTUNEABLE\nWordPenalty0= -2\nTranslationModel0= 0.2 0.2\n"
    );
    folder.fails("moses -f moses.ini -weight-overwrite LM7= 1", 2, "no `LM7`");
}

#[test]
fn what_tolmach_lacks_is_named_and_bad_markup_is_placed() {
    let folder = with_model();
    for (arguments, expected) in [
        ("moses -f moses.ini -output-search-graph graph", "lacks Moses's `-output-search-graph`"),
        ("translate -f moses.ini -mark-unknown", "lacks Moses's `-mark-unknown`"),
        ("moses -f moses.ini -lmbr", "lacks Moses's `-lmbr`"),
        ("lmplz -o 3 --renumber", "lacks lmplz's `--renumber`"),
        ("lmplz -o 3 --interpolate_unigrams 0", "lacks lmplz's `--interpolate_unigrams 0`"),
        ("atools -i a -c display", "lacks atools's `-c display`"),
        ("fast_align -i a -z", "lacks fast_align's `-z`"),
    ] {
        folder.fails(arguments, 2, expected);
    }
    for (line, expected) in [
        ("le < chat", "has no `>`"),
        ("<zone> le", "`<zone>` is not closed"),
        ("<a> le </b>", "`</b>` does not close"),
        ("<a translation=cat> le </a>", "is not quoted"),
        ("<a translation='it' span='1-5'/> le", "past the last word"),
    ] {
        folder.write("input", format!("le chat\n{line}\n"));
        folder.fails(
            "moses -f moses.ini -xml-input exclusive -i input",
            1,
            "input, line 2: the XML",
        );
        folder.fails("moses -f moses.ini -xml-input exclusive -i input", 1, expected);
    }
}

#[test]
fn a_table_row_with_no_source_is_skipped_and_a_positive_log_probability_needs_a_flag() {
    let folder = with_model();
    folder.write("input", "le chat dort\n");
    let expected = folder.run("translate -f moses.ini input");
    folder.write("table", format!(" ||| the ||| 1 1\n{}", include_str!("moses/table")));
    folder.write("lm", include_str!("moses/lm").replace("-0.1\tsleeps", "0.1\tsleeps"));
    folder.fails("translate -f moses.ini input", 1, "give --clamp-positive");
    let output = folder.output("translate -f moses.ini input --clamp-positive");
    assert_eq!(output.stdout, expected.as_bytes());
    assert!(String::from_utf8(output.stderr).unwrap().contains("1 rows with no source phrase"));
}

#[test]
fn lmplz_prints_the_model_that_lm_train_saves() {
    let folder = Folder::new();
    folder.write("text", "a b c\na b d\na b c\n");
    folder.write("marked", "<s> a b c </s>\na b <unk> d\na b c\n");
    folder.run("lm train text --order 3 --prune 0,0,1 -o lm.arpa");
    let flags = "-o 3 --prune 0 0 1 -S 80% -T /tmp --discount_fallback";
    assert_eq!(
        folder.run(&format!("lmplz {flags} --text text")).as_bytes(),
        folder.read("lm.arpa")
    );
    folder.run(&format!("lmplz {flags} --skip_symbols --text marked --arpa other"));
    assert_eq!(folder.read("other"), folder.read("lm.arpa"));
}

/// The conversation that `force_align.py` has: each answer must come before the next line is sent.
#[test]
#[cfg(unix)]
fn links_named_fast_align_and_atools_answer_line_by_line() {
    let folder = Folder::new();
    folder.write("corpus", "das haus ||| the house\ndas buch ||| the book\nein buch ||| a book\n");
    let start = |name: &str, arguments: &str| {
        std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_tolmach"), folder.path(name)).unwrap();
        let mut command = Command::new(folder.path(name));
        command.args(arguments.split(' ')).current_dir(folder.path(""));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        move |lines: Option<&str>| match lines {
            Some(lines) => {
                writeln!(child.stdin.as_mut().unwrap(), "{lines}").unwrap();
                answers.next().unwrap().unwrap()
            }
            None => child.wait().unwrap().to_string(),
        }
    };
    let trained = folder.output("fast_align -i corpus -d -v -o -s -a 0.02 -t -1000000 -p table");
    assert!(trained.stdout.starts_with(b"0-0 1-1 ||| -"));
    let log = String::from_utf8(trained.stderr).unwrap();
    let [ratio, tension] = ["expected target length", "final tension"].map(|mark| {
        log.lines().find(|line| line.contains(mark)).unwrap().rsplit(' ').next().unwrap()
    });
    assert_eq!(ratio, "1");

    let mut aligner = start("fast_align", &format!("-i - -d -T {tension} -m {ratio} -f table"));
    assert!(
        aligner(Some("haus ein ||| a house")).starts_with("haus ein ||| a house ||| 1-0 0-1 ||| -")
    );
    assert!(aligner(Some("")).starts_with(" |||  |||  ||| "));
    let mut tools = start("atools", "-i - -j - -c grow-diag-final-and");
    assert_eq!(tools(Some("0-0 1-1 3-2 4-3\n0-1 1-1 2-2 3-2 4-3")), "0-0 1-1 2-2 3-2 4-3");
    assert_eq!(tools(Some("\n")), "");
    assert_eq!([aligner(None), tools(None)], ["exit status: 0"; 2]);
}

#[test]
fn atools_inverts_and_scores() {
    let folder = Folder::new();
    folder.write("found", "0-0 1-1 ||| -3.5\n0-0 2-1\n");
    folder.write("gold", "0-0 1-2\n0-0\n");
    assert_eq!(folder.run("atools -i found -c invert"), "0-0 1-1\n0-0 1-2\n");
    assert_eq!(
        folder.run("atools -i found -j gold -c fmeasure"),
        "P: 0.500000\nR: 0.666667\nF: 0.571429\n"
    );
}

#[test]
#[cfg(unix)]
fn references_are_arguments_and_translations_are_piped_in_as_for_sacrebleu() {
    let folder = Folder::new();
    folder.write("r1", "The cat sat on the mat.\nA dog ran home today.\n");
    folder.write("r2", "A cat was on the mat.\nThe dog went home.\n");
    folder.write("output", "the cat sat on a mat.\nA dog ran home.\n");
    let piped = |arguments: &str| {
        String::from_utf8(folder.shell(&format!("\"$0\" {arguments} < output")).stdout).unwrap()
    };
    // As sacreBLEU 2.6 prints them.
    for (flags, expected) in [
        ("r1 r2 -b", "44.8\n"),
        ("r1 r2 -b -m ter bleu chrf -w 3", "[\n44.750,\n62.689,\n28.571\n]\n"),
        ("r1 -b -f text -m bleu chrf -lc -tok none -cw 2", "45.2\n64.8\n"),
    ] {
        assert_eq!(piped(&format!("sacrebleu {flags}")), expected);
    }
    let object: serde_json::Value = serde_json::from_str(&piped("sacrebleu r1 r2")).unwrap();
    assert!(object["name"] == "BLEU" && object["nrefs"] == "2" && object["score"].is_f64());
    assert_eq!(piped("score r1"), folder.run("score output r1"));
    folder.fails("sacrebleu r1 --paired-bs", 2, "lacks sacrebleu's `--paired-bs`");
}
