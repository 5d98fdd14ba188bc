//! What saving asks of the system.

use crate::common::Folder;

#[test]
#[ignore = "needs strace"]
fn the_folder_is_flushed_after_the_rename() {
    let folder = Folder::new();
    folder.write("pairs", "chat\tcat\n");
    let script = "strace -f -y -e trace=fsync,/rename -o calls \"$0\" convert pairs -o both";
    assert!(folder.shell(script).status.success());
    let calls = folder.lines("calls");
    let renamed = calls.iter().position(|call| call.contains("rename")).unwrap();
    let flushed = format!("<{}>)", folder.path("").canonicalize().unwrap().display());
    assert!(calls[renamed + 1..].iter().any(|call| call.contains(&flushed)), "{calls:?}");
}
