//! Timing tasks in turns, so that a slow spell of the machine falls on them all.

use std::time::Instant;

use anyhow::Result;

pub(crate) type Task<'a> = (&'a str, &'a dyn Fn() -> Result<()>);

/// Prints each task's median time, and its ratio to the first one's.
pub(crate) fn compare(runs: usize, tasks: &[Task<'_>]) -> Result<()> {
    let mut times = vec![Vec::new(); tasks.len()];
    for index in (0..runs).flat_map(|_| 0..tasks.len()) {
        let started = Instant::now();
        tasks[index].1()?;
        times[index].push(started.elapsed().as_secs_f64());
    }
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    for ((name, _), own) in tasks.iter().zip(&times) {
        println!("| {name} | {:.2} | {:.2} |", own[runs / 2], own[runs / 2] / times[0][runs / 2]);
    }
    Ok(())
}
