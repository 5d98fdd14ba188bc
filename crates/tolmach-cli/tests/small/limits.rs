//! Input that is extreme, and a machine that is short of room.

use tolmach::io::OutputFile;

use crate::common::Folder;

fn with_corpus() -> Folder {
    let folder = Folder::new();
    folder.write("fr", "le chat dort\nle chien dort\nle chat mange\n");
    folder.write("en", "the cat sleeps\nthe dog sleeps\nthe cat eats\n");
    folder
}

fn warnings(folder: &Folder, arguments: &str) -> String {
    let output = folder.output(arguments);
    assert!(output.status.success(), "{arguments}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn a_huge_or_lopsided_pair_is_not_trained_on_but_is_aligned_and_translated() {
    let folder = with_corpus();
    for (name, word, counts) in [("fr", "chat ", [2000, 50]), ("en", "cat ", [2000, 1])] {
        let lines = [folder.lines(name), counts.map(|count| word.repeat(count)).to_vec()].concat();
        folder.write(name, lines.join("\n"));
    }
    assert!(warnings(&folder, "train fr en -o model").contains("2 of 5 pairs are left out"));
    let words =
        |text: String| Vec::from_iter(text.lines().map(|line| line.split_whitespace().count()));
    assert_eq!(words(folder.run("translate -m model fr --no-exact-matches")), [3, 3, 3, 2000, 50]);
    let links = words(folder.run("align fr en --threshold 0.001"));
    assert!(links.len() == 5 && links[3] > 0 && links[4] > 0, "{links:?}");
}

#[test]
fn a_word_with_too_many_partners_gets_a_warning() {
    let folder = Folder::new();
    let line = |line: usize| {
        format!(
            "{}||| {}\n",
            "le ".repeat(12),
            String::from_iter((0..100).map(|word| format!("w{line}x{word} ")))
        )
    };
    folder.write("both", String::from_iter((0..660).map(line)));
    let warned = warnings(&folder, "align both --stem-length 0 --model ibm1 -I 1");
    assert!(warned.contains("at most 65,535 target words, the commonest; `le`"), "{warned}");
}

#[test]
fn few_symbols_at_a_high_order_and_empty_lines_in_tuning_do_no_harm() {
    let folder = with_corpus();
    let line = |line: usize| {
        String::from_iter((0..40).map(|at| format!("s{} ", (line * at + at * at) % 30)))
    };
    folder.write("symbols", Vec::from_iter((0..200).map(line)).join("\n"));
    assert!(warnings(&folder, "lm train symbols --order 10 -o lm").contains("discounts"));
    folder.write("dev.fr", "le chien mange\n\nle chat\n");
    folder.write("dev.en", "the dog eats\n\n\n");
    assert!(warnings(&folder, "train fr en --dev dev.fr dev.en -o model").contains("Tuned on"));
}

#[test]
fn only_ascii_blanks_part_tokens_and_markup_stays_text_in_a_picture() {
    let folder = Folder::new();
    folder.write("both", "a\u{a0}b\u{3000}c \t <script> ||| x  y\n");
    folder.write("links", "1-1\n");
    folder.run("show both --alignment links --svg picture");
    assert!(folder.lines("picture").concat().contains("&lt;script&gt;"));
    folder.write("links", "2-1\n");
    folder.fails("show both --alignment links", 1, "links, pair 1");
}

/// Runs the command under a limit of the shell's, and gives its errors.
#[cfg(target_os = "linux")]
fn fails_under(folder: &Folder, limit: &str, arguments: &str) -> String {
    let output = folder.shell(&format!("{limit}; RAYON_NUM_THREADS=2 exec \"$0\" {arguments}"));
    assert!(!output.status.success(), "{arguments}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn two_compressed_gigabytes_past_a_limit_are_refused_within_one() {
    let folder = with_corpus();
    folder.run("train fr en -o model");
    let compressed = |bytes: &[u8]| {
        let mut file = OutputFile::create_text(folder.path("part.gz")).unwrap();
        file.write(bytes).unwrap();
        file.commit().unwrap();
        folder.read("part.gz")
    };
    let refused = |bytes: Vec<u8>, command: &str, expected: &str| {
        folder.write("huge", bytes);
        let error = fails_under(&folder, "ulimit -v 1048576", &format!("{command} huge"));
        assert!(error.contains(expected), "{command}: {error}");
    };
    // A zstd frame that declares a window of 2 GiB, with blocks that each repeat one letter.
    let endless_line = [&b"\x28\xb5\x2f\xfd\x00\xa8"[..], &b"\x02\x00\x10a".repeat(1 << 14)];
    refused(endless_line.concat(), "convert", "--max-line-bytes");
    let endless_model = [compressed(b"\x89TOLMACH"), compressed(&[0; 1 << 20]).repeat(2048)];
    refused(endless_model.concat(), "info", "Decompress it first");
    for (start, unit, command, expected) in [
        ("a", "a", "convert", "--max-line-bytes"),
        ("<tmx><tu>", "a", "convert", "--max-line-bytes"),
        ("<tmx>", "<a>", "convert", "--max-depth"),
        ("<tmx><tu><tuv lang='en'><seg>", "a&amp;", "convert", "--max-line-bytes"),
        ("msgid \"\"\n", "\"a\"\n", "convert", "--max-line-bytes"),
        ("<xliff><segment>", "<target/>", "convert", "more targets"),
        ("<xliff><segment><source>", "<mrk mtype='seg'/>", "convert", "--max-line-bytes"),
        ("<tmx><tu><tuv lang='en'>", "<seg/>", "convert", "over 1000 segments"),
        ("a", ",", "convert", "--max-line-bytes"),
        ("{\"a\": ", "[", "convert", "--max-line-bytes"),
        ("0-0", " 0-0", "atools -i", "--max-line-bytes"),
        ("<html>", "<p>a</p>\n", "translate -m model", "--max-line-bytes"),
        ("\\data\\\n", "ngram 99=4000000000\n", "lm score -m", "line 2"),
    ] {
        let rest = compressed(unit.repeat((1 << 20) / unit.len()).as_bytes());
        refused([compressed(start.as_bytes()), rest.repeat(2048)].concat(), command, expected);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_or_a_kill_while_saving_leaves_the_old_model() {
    let folder = with_corpus();
    folder.run("train fr en -o model");
    let old = folder.read("model");
    // Writing past this size fails if the signal is ignored, and otherwise kills.
    assert!(
        fails_under(&folder, "trap '' XFSZ; ulimit -f 1", "train en fr -o model")
            .contains("cannot write")
    );
    fails_under(&folder, "ulimit -c 0; ulimit -f 1", "train en fr -o model");
    fails_under(&folder, "ulimit -c 0; ulimit -f 1", "tune -m model fr en -o model");
    assert!(folder.read("model") == old);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3, "stray files");
    folder.fails("train missing en -o nowhere/model", 1, "nowhere/model");
}
