//! Translated files, which wait in memory to be fetched.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use axum::body::Bytes;

use crate::reply::Refusal;

const LIFETIME: Duration = Duration::from_secs(600);

/// Past either of these, the oldest files go early.
const MOST_BYTES: usize = 64_000_000;
const MOST_FILES: usize = 1000;

#[derive(Default)]
pub(crate) struct Downloads(Mutex<VecDeque<Download>>);

struct Download {
    id: String,
    made: Instant,
    bytes: Bytes,
}

impl Downloads {
    /// Gives an id that cannot be guessed.
    pub(crate) fn add(&self, bytes: Vec<u8>) -> Result<String, Refusal> {
        let mut random = [0; 16];
        getrandom::fill(&mut random).map_err(Refusal::failed)?;
        let (id, mut all) = (format!("{:032x}", u128::from_le_bytes(random)), self.current());
        let mut size = bytes.len() + all.iter().map(|own| own.bytes.len()).sum::<usize>();
        while (size > MOST_BYTES || all.len() >= MOST_FILES)
            && let Some(oldest) = all.pop_front()
        {
            size -= oldest.bytes.len();
        }
        all.push_back(Download { id: id.clone(), made: Instant::now(), bytes: bytes.into() });
        Ok(id)
    }

    pub(crate) fn get(&self, id: &str) -> Option<Bytes> {
        self.current().iter().find(|own| own.id == id).map(|own| own.bytes.clone())
    }

    fn current(&self) -> MutexGuard<'_, VecDeque<Download>> {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.retain(|own| own.made.elapsed() < LIFETIME);
        all
    }
}
