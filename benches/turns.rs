//! Running contenders in turns, so that a slow spell of the machine falls on them all.

use std::num::NonZeroUsize;

use anyhow::Result;

/// Each contender's run of median `seconds`.
pub(crate) fn medians<Contender, Run>(
    runs: NonZeroUsize,
    contenders: &[Contender],
    run: impl Fn(&Contender) -> Result<Run>,
    seconds: impl Fn(&Run) -> f64,
) -> Result<Vec<Run>> {
    let mut results = Vec::from_iter(contenders.iter().map(|_| Vec::new()));
    for _ in 0..runs.get() {
        for (contender, own) in contenders.iter().zip(&mut results) {
            own.push(run(contender)?);
        }
    }
    let median = |mut own: Vec<Run>| {
        own.sort_by(|a, b| seconds(a).total_cmp(&seconds(b)));
        own.swap_remove(runs.get() / 2)
    };
    Ok(results.into_iter().map(median).collect())
}
