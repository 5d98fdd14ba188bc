//! Without default features, a crate depends on few others.

use std::collections::BTreeSet;
use std::process::Command;

/// The most third-party crates that each may need to build.
const BUDGETS: [(&str, usize); 4] =
    [("tolmach", 60), ("tolmach-align", 35), ("tolmach-lm", 30), ("tolmach-metrics", 30)];

/// The name and version of each third-party crate that building `package` compiles.
fn third_party_crates(package: &str) -> BTreeSet<String> {
    let output = Command::new(env!("CARGO"))
        .args(["tree", "--locked", "--no-default-features", "--edges", "normal,build"])
        .args(["--prefix", "none", "--color", "never", "--package", package])
        .current_dir(crate::workspace())
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let tree = String::from_utf8(output.stdout).unwrap();
    let others = tree.lines().filter(|line| !line.starts_with("tolmach"));
    others.map(|line| Vec::from_iter(line.split(' ').take(2)).join(" ")).collect()
}

#[test]
fn minimal_builds_stay_within_their_budgets() {
    for (package, budget) in BUDGETS {
        let crates = third_party_crates(package);
        println!("{package}: {} of {budget}", crates.len());
        assert!(crates.iter().any(|name| name.starts_with("serde v")), "{crates:?}");
        assert!(crates.len() <= budget, "{package} has {} of {budget}: {crates:?}", crates.len());
    }
}
