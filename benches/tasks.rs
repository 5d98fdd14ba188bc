//! Timing tasks within one process.

use std::num::NonZeroUsize;
use std::time::Instant;

use anyhow::Result;

use crate::turns::medians;

pub(crate) type Task<'a> = (&'a str, &'a dyn Fn() -> Result<()>);

/// Prints each task's median time, and its ratio to the first one's.
pub(crate) fn compare(runs: NonZeroUsize, tasks: &[Task<'_>]) -> Result<()> {
    let time = |(_, task): &Task<'_>| {
        let started = Instant::now();
        task().map(|()| started.elapsed().as_secs_f64())
    };
    let times = medians(runs, tasks, time, |&seconds| seconds)?;
    for ((name, _), seconds) in tasks.iter().zip(&times) {
        println!("| {name} | {seconds:.2} | {:.2} |", seconds / times[0]);
    }
    Ok(())
}
