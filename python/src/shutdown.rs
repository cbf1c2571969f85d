//! Keeps a daemon thread from asking for the GIL while Python shuts down.
//!
//! Python ends such a thread by unwinding its stack. A wheel that zig has linked has an unwinder of
//! its own, and crashes at that.

use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

/// Python is nearly always past its exit handlers after this long.
const PATIENCE: Duration = Duration::from_secs(1);
const NAP: Duration = Duration::from_millis(1);

/// The thread that shuts Python down, once it has begun.
static CLOSER: OnceLock<ThreadId> = OnceLock::new();
/// How many threads are waiting for the GIL.
static WAITING: AtomicUsize = AtomicUsize::new(0);

/// Leave to wait for the GIL. It is dropped once the thread has that.
pub struct Pass(());

impl Pass {
    /// `None` if another thread is shutting Python down.
    pub fn ask() -> Option<Self> {
        WAITING.fetch_add(1, SeqCst);
        let pass = Self(());
        let is_closed = CLOSER
            .get()
            .is_some_and(|closer| *closer != thread::current().id());
        (!is_closed).then_some(pass)
    }
}

impl Drop for Pass {
    fn drop(&mut self) {
        WAITING.fetch_sub(1, SeqCst);
    }
}

/// As `py.detach`, but it never returns into a Python that has ended.
pub fn detached<T: Send>(py: Python, work: impl FnOnce() -> T + Send) -> T {
    let (outcome, _pass) = py.detach(|| {
        let outcome = work();
        let pass = Pass::ask();
        if pass.is_none() {
            // An exit handler may be waiting for this thread. If so, Python is still there after a while.
            thread::sleep(PATIENCE);
            while Python::try_attach(|_| ()).is_none() {
                thread::park();
            }
        }
        (outcome, pass)
    });
    outcome
}

/// An exit handler. It lets the threads that are already waiting have their turn.
#[pyfunction]
pub fn close(py: Python) {
    CLOSER.get_or_init(|| thread::current().id());
    // The child of a fork may have inherited a count for threads that it does not have.
    let started = Instant::now();
    py.detach(|| {
        while WAITING.load(SeqCst) > 0 && started.elapsed() < PATIENCE {
            thread::sleep(NAP);
        }
    });
}
