//! Sharing out work among threads that each keep a large state.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

/// Does tasks `0..count`, each on whichever of `workers` is free. The first error stops that worker.
pub(crate) fn share_out<Worker: Send, Error: Send>(
    count: usize,
    workers: &mut [Worker],
    work: impl Fn(&mut Worker, usize) -> Result<(), Error> + Sync,
) -> Result<(), Error> {
    let next = AtomicUsize::new(0);
    let tasks = || {
        std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&task| task < count)
    };
    workers
        .par_iter_mut()
        .with_max_len(1)
        .try_for_each(|worker| tasks().try_for_each(|task| work(worker, task)))
}
