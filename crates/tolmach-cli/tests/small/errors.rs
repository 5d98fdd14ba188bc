//! The library names its settings in errors; the command names its flags.

use crate::common::Folder;

fn error(folder: &Folder, arguments: &str) -> String {
    let output = folder.output(arguments);
    assert!(!output.status.success(), "{arguments}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn errors_name_the_flag_to_use() {
    let folder = Folder::new();
    let segment = |language| format!("<tuv xml:lang='{language}'><seg>a</seg></tuv>");
    folder.write(
        "three.tmx",
        format!("<tmx><tu>{}</tu></tmx>", ["fr", "en", "de"].map(segment).concat()),
    );
    folder.write("three.tsv", "un chat\ta cat\teine Katze\nun chien\ta dog\tein Hund\n");
    folder.write("one", "le chat\n");
    folder.write("two", "the cat\nthe dog\n");
    folder.write("latin", b"le caf\xe9 est ferm\xe9\n");
    folder.write("wide", b"a\0\n\0");
    folder.write("links", "1-1 2-2\n");
    folder.write("arpa", "\\data\\\nngram 1=1\nngram 2=1\n");
    for (arguments, expected) in [
        ("convert latin one", "set --encoding to windows-125"),
        ("convert wide one", "set --encoding to utf-16le"),
        ("convert latin one --encoding shift_jis", "set --encoding to it"),
        ("convert one one --max-line-bytes 3", "raise --max-line-bytes"),
        ("convert one two", "run `tolmach align-sentences`"),
        ("convert three.tmx", "with --source-lang and --target-lang"),
        ("convert three.tmx --max-depth 2", "Raise --max-depth"),
        ("convert three.tsv", "with --columns SOURCE,TARGET"),
        ("phrases extract one one --alignment links -o table", "give --one-based"),
        ("lm train one --order 17 -o lm", "--max-order raises"),
        ("lm score -m arpa --max-order 1", "raise --max-order"),
        ("info one", "`tolmach train -o`"),
    ] {
        let error = error(&folder, arguments);
        assert!(error.contains(expected) && !error.contains("::"), "{arguments}: {error}");
    }
}

#[test]
fn a_cause_is_printed_once() {
    let folder = Folder::new();
    folder.write("text", "le chat\n");
    folder.write("cut.gz", b"\x1f\x8b\x08");
    for (arguments, cause) in [
        ("convert missing text", "os error"),
        ("train text text -o missing/model", "os error"),
        ("convert cut.gz text", "unexpected end of file"),
        ("info text", "not a Tolmach model"),
    ] {
        let error = error(&folder, arguments);
        assert_eq!(error.matches(cause).count(), 1, "{arguments}: {error}");
    }
}
