//! Each decoder against trying everything, under toy models that have their own scoring.

mod derivations;
mod greedy;
mod hints;
mod requests;
mod space;
mod stack;
mod toy;
mod toy_channel;
mod words;

use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), ..Default::default() }
}

fn is_close(a: f32, b: f32) -> bool {
    (a - b).abs() < 1e-3 + 1e-5 * a.abs()
}
