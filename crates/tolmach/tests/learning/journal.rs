//! The journal, across crashes and damage.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use tolmach::{Change, Error, Journal, Monitor, Translator};

use crate::updatable;

fn saved() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model");
    updatable().save(&path).unwrap();
    (folder, path)
}

fn open(model: &Path) -> Result<Journal, Error> {
    Journal::open(model, &Monitor::default())
}

fn learn(source: &str) -> Change {
    Change::Learn(source.to_owned(), format!("{source}\n\"é\""))
}

fn sources(journal: &Journal) -> Vec<String> {
    journal.translator().learned_pairs().into_iter().map(|(source, _)| source).collect()
}

/// Three batches, which leave the sources `b`, `c` and `a`.
fn write_changes(model: &Path) {
    let mut journal = open(model).unwrap();
    let forget = Change::Forget("d".into(), "d\n\"é\"".into());
    for batch in
        [vec![learn("a"), learn("b"), learn("d")], vec![forget], vec![learn("c"), learn("a")]]
    {
        assert!(journal.commit(&batch).unwrap().into_iter().all(Result::unwrap));
    }
}

#[test]
fn a_crash_at_any_byte_keeps_every_finished_batch() {
    let (_folder, model) = saved();
    write_changes(&model);
    let (path, states) = (Journal::path_of(&model), ["", "", "a b d", "a b", "b c a"]);
    let whole = fs::read(&path).unwrap();
    for length in 0..=whole.len() {
        fs::write(&path, &whole[..length]).unwrap();
        // A line that lacks only its end is whole.
        let expected = states[whole.iter().take(length + 1).filter(|&&byte| byte == b'\n').count()];
        open(&model).unwrap().commit(&[learn("z")]).unwrap();
        assert_eq!(
            sources(&open(&model).unwrap()).join(" "),
            format!("{expected} z").trim(),
            "{length}"
        );
    }
}

#[test]
fn a_crash_in_the_middle_of_folding_changes_nothing() {
    let (_folder, model) = saved();
    write_changes(&model);
    let (mut journal, path) = (open(&model).unwrap(), Journal::path_of(&model));
    let unfolded = fs::read(&path).unwrap();
    assert_eq!(journal.pending(), 6);
    journal.fold().unwrap();
    drop(journal);
    assert_eq!(
        (Translator::open(&model).unwrap().learned_count(), open(&model).unwrap().pending()),
        (3, 0)
    );
    fs::write(&path, unfolded).unwrap();
    assert_eq!(sources(&open(&model).unwrap()), ["b", "c", "a"]);
}

#[test]
fn damage_before_the_last_line_is_an_error_and_the_file_is_kept() {
    let (_folder, model) = saved();
    write_changes(&model);
    let path = Journal::path_of(&model);
    let whole = fs::read_to_string(&path).unwrap();
    for (damaged, message) in [
        (whole.replace("forget", "forgot"), "line 3: the line is damaged"),
        (whole.replace("journal 2", "journal 3"), "later release"),
        ("Dear diary\n".to_owned(), "not a journal"),
    ] {
        fs::write(&path, &damaged).unwrap();
        assert!(open(&model).unwrap_err().to_string().contains(message), "{message}");
        assert_eq!(fs::read_to_string(&path).unwrap(), damaged);
    }
    // As an editor on Windows may save it, once a damaged line has been deleted.
    fs::write(&path, format!("\u{feff}{}\r\n", whole.replace('\n', "\r\n"))).unwrap();
    assert_eq!(sources(&open(&model).unwrap()), ["b", "c", "a"]);
}

#[test]
fn a_change_that_cannot_be_made_is_not_written() {
    let (_folder, model) = saved();
    let results =
        open(&model).unwrap().commit(&[Change::Learn("a".into(), " ".into()), learn("b")]).unwrap();
    assert!(matches!(results[..], [Err(Error::BlankPair), Ok(true)]));
    assert_eq!(open(&model).unwrap().pending(), 1);
}

#[test]
fn a_journal_has_one_writer_and_never_overwrites_another_model() {
    let (_folder, model) = saved();
    let mut journal = open(&model).unwrap();
    journal.commit(&[learn("a")]).unwrap();
    assert!(matches!(open(&model), Err(Error::JournalInUse { .. })));

    let other = updatable();
    other.learn("b", "c").unwrap();
    other.save(&model).unwrap();
    assert!(matches!(journal.fold(), Err(Error::ModelReplaced { .. })));
    drop(journal);
    assert_eq!(sources(&open(&model).unwrap()), ["b", "a"]);
}
