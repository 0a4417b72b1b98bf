//! The link between running work and whoever waits for it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::fast_paths::{Counts, FastPaths};
use crate::{Error, Result};

/// Switches and a stop request go in. Progress and the counts of fast paths come out.
#[derive(Debug, Default)]
pub struct Control {
    stop: AtomicBool,
    off: FastPaths,
    reports: Reports,
}

/// What all threads write has a cache line of its own, since all of them keep reading `stop`.
#[derive(Debug, Default)]
#[repr(align(64))]
struct Reports {
    done: AtomicU64,
    counts: Mutex<Counts>,
}

impl Control {
    pub fn without(off: FastPaths) -> Self {
        Self { off, ..Self::default() }
    }

    /// Asks the work to end at its next `check`.
    pub fn stop(&self) {
        self.stop.store(true, Relaxed);
    }

    /// Fails once a stop was asked for. Long loops call this every few milliseconds.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.stop.load(Relaxed) { Err(Error::Interrupted) } else { Ok(()) }
    }

    /// Counts finished work, in units that each entry point chooses.
    pub fn advance(&self, units: u64) {
        self.reports.done.fetch_add(units, Relaxed);
    }

    /// The units finished since the last call.
    pub fn take_progress(&self) -> u64 {
        self.reports.done.swap(0, Relaxed)
    }

    /// The fast paths that are not switched off.
    #[inline]
    pub fn switched_on(&self) -> FastPaths {
        !self.off
    }

    /// Whether the path is switched on, in which case it counts as taken.
    pub fn takes(&self, path: FastPaths) -> bool {
        self.counts().add(path - self.off, 1);
        !self.off.contains(path)
    }

    /// The fast paths taken so far. This locks, so the rounds of a game add theirs at its end.
    pub fn counts(&self) -> MutexGuard<'_, Counts> {
        self.reports.counts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
