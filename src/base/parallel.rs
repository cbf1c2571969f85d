//! The one place that decides whether a loop is spread over threads.
//!
//! Results keep their order, so they do not depend on the number of threads.

use std::process;
use std::sync::OnceLock;

use rayon::prelude::*;

/// How much work a loop is. Waking the thread pool takes tens of microseconds, and each threshold
/// is about where the loop takes as long.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Load {
    /// Each item reads about this many numbers.
    NumbersEach(usize),
    /// One exact pass over a program with this many rows.
    ProgramRows(usize),
    /// One floating-point pass over a program with this many columns.
    ProgramColumns(usize),
    /// Each item multiplies numbers that are this many machine words long.
    WordsEach(usize),
    /// Each item solves many programs.
    Heavy,
}

impl Load {
    fn repays_threads(self, items: usize) -> bool {
        match self {
            Self::NumbersEach(numbers) => items.saturating_mul(numbers) >= 20_000,
            Self::ProgramRows(rows) => rows >= 500,
            Self::ProgramColumns(columns) => columns >= 5_000,
            Self::WordsEach(words) => words >= 32,
            Self::Heavy => true,
        }
    }
}

/// The threads of rayon's global pool do not survive a fork, so a child would wait on them for ever.
fn has_threads() -> bool {
    static GLOBAL_POOL_OWNER: OnceLock<u32> = OnceLock::new();

    let is_in_a_pool = rayon::current_thread_index().is_some();
    is_in_a_pool || *GLOBAL_POOL_OWNER.get_or_init(process::id) == process::id()
}

/// Maps over `0..items`.
pub(crate) fn map<T: Send>(
    items: usize,
    load: Load,
    each: impl Fn(usize) -> T + Sync + Send,
) -> Vec<T> {
    if load.repays_threads(items) && has_threads() {
        (0..items).into_par_iter().map(each).collect()
    } else {
        (0..items).map(each).collect()
    }
}

/// Maps over some items and their numbers.
pub(crate) fn map_mut<I: Send, T: Send>(
    items: &mut [I],
    load: Load,
    each: impl Fn(usize, &mut I) -> T + Sync + Send,
) -> Vec<T> {
    let each = |(number, item)| each(number, item);
    if items.len() > 1 && load.repays_threads(items.len()) && has_threads() {
        items.par_iter_mut().enumerate().map(each).collect()
    } else {
        items.iter_mut().enumerate().map(each).collect()
    }
}

/// Maps over `0..items`, and starts no further item once one has failed.
pub(crate) fn try_map<T: Send, E: Send>(
    items: usize,
    load: Load,
    each: impl Fn(usize) -> Result<T, E> + Sync + Send,
) -> Result<Vec<T>, E> {
    if load.repays_threads(items) && has_threads() {
        (0..items).into_par_iter().map(each).collect()
    } else {
        (0..items).map(each).collect()
    }
}

/// Runs each item at once, with threads of its own, so that none waits for a long step of another.
pub(crate) fn apart<T: Send>(items: usize, each: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let in_own_pool = |item: usize| match rayon::ThreadPoolBuilder::new().build() {
        Ok(pool) => pool.install(|| each(item)),
        // Out of threads, it shares those of the others.
        Err(_) => each(item),
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..items)
            .map(|item| scope.spawn(move || in_own_pool(item)))
            .collect();
        let results = threads.into_iter().map(|thread| thread.join());
        results
            .map(|result| result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}

/// Runs two pieces of work, at once if there is a thread to spare, and else in this order.
pub(crate) fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if has_threads() {
        rayon::join(first, second)
    } else {
        (first(), second())
    }
}
