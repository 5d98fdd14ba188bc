//! Every parser, on arbitrary bytes and on damaged samples: an error is fine, but no panic and no
//! allocation out of all proportion.
//!
//! The cases are seeded and few. With `TOLMACH_FUZZ_SECONDS`, each test draws new ones for that long.

#![allow(unsafe_code, reason = "watching allocations takes an allocator")]

mod models;
mod text;

use std::alloc::{GlobalAlloc, Layout, System};
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use proptest::sample::{Index, select};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use proptest::{collection::vec, prelude::*};

const SEEDED_CASES: usize = 2000;

static LARGEST: AtomicUsize = AtomicUsize::new(0);

struct Watched;

// SAFETY: every request goes to the system's allocator as it is.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LARGEST.fetch_max(layout.size(), Ordering::Relaxed);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: it came from `alloc` above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watched = Watched;

/// Runs `work` on cases from `strategy`. This is one of so many `parts` that share a test's effort.
fn fuzz<Case: Debug>(parts: usize, strategy: impl Strategy<Value = Case>, work: impl Fn(&Case)) {
    let seconds = std::env::var("TOLMACH_FUZZ_SECONDS").ok().map(|own| own.parse::<f64>().unwrap());
    let mut runner =
        if seconds.is_some() { TestRunner::default() } else { TestRunner::deterministic() };
    let (started, mut cases, mut failures) = (Instant::now(), 0, Vec::new());
    let goes_on = |cases: usize| match seconds {
        Some(seconds) => started.elapsed().as_secs_f64() < seconds / parts as f64,
        None => cases < SEEDED_CASES / parts,
    };
    while goes_on(cases) && failures.len() < 50 {
        let case = strategy.new_tree(&mut runner).unwrap().current();
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            work(&case);
            let largest = LARGEST.swap(0, Ordering::Relaxed);
            assert!(largest < 32 << 20, "{largest} bytes were allocated at once");
        }));
        failures.extend(outcome.is_err().then(|| format!("{:.2000}", format!("{case:?}"))));
        cases += 1;
    }
    println!("{cases} cases");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// `parse` says whether it accepted the bytes, as it must each whole sample.
fn withstands(samples: &[impl AsRef<[u8]>], parse: impl Fn(&[u8]) -> bool) {
    withstands_for(1, samples, parse);
}

fn withstands_for(parts: usize, samples: &[impl AsRef<[u8]>], parse: impl Fn(&[u8]) -> bool) {
    let samples = Vec::from_iter(samples.iter().map(|sample| sample.as_ref().to_vec()));
    assert!(samples.iter().all(|sample| parse(sample)));
    let nasty = "¦\n¦\r¦\t¦ ¦\"¦'¦ ||| ¦é¦İ¦\u{301}¦0¦-1¦4000000000¦99999999999999999999¦1e39¦nan¦<a>¦</a>¦<¦>¦&¦\\¦[¦({ ¦{¦%¦*¦-¦_¦@¦,";
    let piece = prop_oneof![
        3 => select(Vec::from_iter(nasty.split('¦'))).prop_map(Vec::from),
        1 => vec(any::<u8>(), 1..3),
        1 => (select(samples.clone()), any::<Index>(), 1..40_usize)
            .prop_map(|(sample, start, length)| sample.iter().skip(start.index(sample.len())).take(length).copied().collect()),
    ];
    let edits = vec((any::<Index>(), prop_oneof![4 => 0..4_usize, 1 => 4..40_usize], piece), 1..4);
    let damaged = (select(samples), edits, prop::option::weighted(0.1, any::<Index>())).prop_map(
        |(mut bytes, edits, cut)| {
            for (place, length, piece) in edits {
                let start = place.index(bytes.len() + 1);
                bytes.splice(start..bytes.len().min(start + length), piece);
            }
            bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len() + 1)));
            bytes
        },
    );
    let input = prop_oneof![19 => damaged, 1 => vec(any::<u8>(), 0..200)];
    fuzz(parts, input.prop_map(Input), |input| _ = parse(&input.0));
}

struct Input(Vec<u8>);

impl Debug for Input {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "b\"{}\"", self.0.escape_ascii())
    }
}
