//! Where output goes, and in what form.

use crate::common::Folder;

fn with_corpus() -> Folder {
    let folder = Folder::new();
    folder.write("fr", "le chat dort\nle chien dort\n");
    folder.write("en", "the cat sleeps\nthe dog sleeps\n");
    folder
}

#[test]
#[cfg(target_os = "linux")]
fn open_descriptors_and_pipes_are_written_in_place() {
    let folder = with_corpus();
    let pairs = folder.run("convert fr en");
    for script in [
        "echo old > log; \"$0\" convert fr en -o /dev/stdout >> log; echo new >> log",
        "{ echo old; \"$0\" convert fr en -o /dev/stdout; echo new; } > log",
        "{ echo old; \"$0\" convert fr en -o /dev/stderr; echo new; } > log 2>&1",
        "echo old > log; \"$0\" convert fr en -o /dev/fd/5 5>> log; echo new >> log",
        "ln -s /dev/stdout link; { echo old; \"$0\" convert fr en -o link; echo new; } | cat > log",
        "mkfifo pipe; \"$0\" convert fr en -o pipe & { echo old; cat pipe; echo new; } > log; wait",
    ] {
        assert!(
            folder.shell(&script.replace("convert", "-q convert")).status.success(),
            "{script}"
        );
        assert_eq!(folder.read("log"), format!("old\n{pairs}new\n").as_bytes(), "{script}");
    }
}

#[test]
fn files_are_compressed_as_they_are_named() {
    let folder = with_corpus();
    let pairs = folder.run("convert fr en");
    for (ending, magic) in
        [("gz", &b"\x1f\x8b"[..]), ("XZ", b"\xfd7zXZ"), ("zst", b"\x28\xb5\x2f\xfd")]
    {
        folder.run(&format!("convert fr en -o both.{ending}"));
        assert_eq!(folder.run(&format!("convert both.{ending}")), pairs);
        folder.run(&format!("lm train en -o lm.arpa.{ending}"));
        assert_eq!(folder.lines(&format!("lm.arpa.{ending}"))[0], "\\data\\");
        folder.run(&format!("train fr en -o model.{ending}"));
        assert_eq!(
            folder.run(&format!("translate -m model.{ending} fr")).as_bytes(),
            folder.read("en")
        );
        for name in ["both", "lm.arpa", "model"] {
            assert!(folder.read(&format!("{name}.{ending}")).starts_with(magic), "{name}.{ending}");
        }
    }
    folder.fails("convert fr en -o both.bz2", 1, "does not write .bz2");
    folder.fails("lm train en -o 3", 2, "the order is `--order 3`");
    assert!(!folder.path("3").exists() && !folder.path("both.bz2").exists());
}

#[test]
fn quiet_tuning_prints_only_the_figures_that_were_asked_for() {
    let folder = with_corpus();
    folder.run("train fr en -o model");
    let output = folder.output("tune -m model fr en -o tuned --quiet");
    assert!(output.status.success() && output.stdout.is_empty() && output.stderr.is_empty());
    assert!(folder.json("tune -m model fr en -o tuned --quiet")["score"].is_number());
}
