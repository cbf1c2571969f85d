//! Runs long work on other threads, while the calling one lets Python go on and watches for Ctrl-C.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use menusmith::{Diagnostic, Error, Monitor, Solution};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::errors::OrRaise;
use crate::shutdown::{Pass, detached};
use crate::values::ToPython;

/// The time between two looks at the signals. With the half second that a stopped solve takes to hand in
/// its work, Ctrl-C is answered within one.
const TICK: Duration = Duration::from_millis(100);
/// How long work may go on in the calling thread. Python's own threads take turns at this pace.
const TURN: Duration = Duration::from_millis(5);
/// That of the command's main thread, on which the deepest certificates are tested.
const STACK_BYTES: usize = 8 << 20;

/// `menusmith._watch.Watch`.
#[derive(Default, FromPyObject)]
pub struct Watch {
    time_limit: Option<f64>,
    /// Takes the count of steps, and the two bounds so far or `None`.
    on_tick: Option<Py<PyAny>>,
}

impl Watch {
    /// When this returns, the work has ended, even if it raises `KeyboardInterrupt`.
    pub fn run<T: Send, E: Into<Diagnostic> + Send>(
        &self,
        py: Python,
        work: impl FnOnce(&Monitor) -> Result<T, E> + Send,
    ) -> PyResult<T> {
        let monitor = &self.monitor();
        let pool = Pool::take()?;

        let outcome = detached(py, || {
            let (sender, receiver) = sync_channel(1);
            pool.threads.in_place_scope(|scope| {
                scope.spawn(move |_| {
                    let outcome = catch_unwind(AssertUnwindSafe(|| work(monitor)));
                    // Nobody listens after an exception.
                    sender.send(outcome).ok();
                });
                self.wait(&receiver, monitor)
                    .inspect_err(|_| monitor.cancel())
            })
        });
        pool.put_back();

        match outcome? {
            Ok(result) => result.or_raise(py),
            Err(_) => Err(PyRuntimeError::new_err(
                "a fault in menusmith ended the call; please report it, with what it printed",
            )),
        }
    }

    /// For work that is usually quicker than waking a thread, and that a deadline does not change
    /// unless it comes. It is tried on this thread first, and started again if it takes a turn.
    pub fn run_if_quick<T: Send>(
        &self,
        py: Python,
        work: impl Fn(&Monitor) -> menusmith::Result<T> + Sync,
    ) -> PyResult<T> {
        let brief = self.monitor().with_time_limit(TURN);
        let result = detached(py, || work(&brief));
        match brief.stopped() {
            None => result.or_raise(py),
            Some(_) => self.run(py, &work),
        }
    }

    fn monitor(&self) -> Monitor {
        // A limit that no `Duration` holds is never reached.
        let limit = self
            .time_limit
            .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        match limit {
            Some(limit) => Monitor::default().with_time_limit(limit),
            None => Monitor::default(),
        }
    }

    fn wait<T>(&self, receiver: &Receiver<T>, monitor: &Monitor) -> PyResult<T> {
        loop {
            match receiver.recv_timeout(TICK) {
                Ok(outcome) => return Ok(outcome),
                Err(RecvTimeoutError::Disconnected) => unreachable!("the work always reports"),
                Err(RecvTimeoutError::Timeout) => {
                    let ticked = Pass::ask().map_or(Some(Ok(())), |pass| {
                        Python::try_attach(|py| {
                            drop(pass);
                            self.tick(py, monitor)
                        })
                    });
                    ticked.unwrap_or_else(|| {
                        Err(PyRuntimeError::new_err("Python is shutting down"))
                    })?;
                }
            }
        }
    }

    fn tick(&self, py: Python, monitor: &Monitor) -> PyResult<()> {
        py.check_signals()?;
        if let Some(on_tick) = &self.on_tick {
            let best = monitor.best();
            let lower = best.as_ref().map(Solution::lower).to_python(py)?;
            let upper = best.as_ref().map(Solution::upper).to_python(py)?;
            on_tick.call1(py, (monitor.steps(), lower, upper))?;
        }
        Ok(())
    }
}

/// For work with no time limit and no progress to show.
pub fn run<T: Send, E: Into<Diagnostic> + Send>(
    py: Python,
    work: impl FnOnce(&Monitor) -> Result<T, E> + Send,
) -> PyResult<T> {
    Watch::default().run(py, work)
}

/// For a step that is nearly always quicker than waking a thread, and can be asked again if it is
/// stopped.
pub fn step<T: Send>(
    py: Python,
    mut work: impl FnMut(&Monitor) -> menusmith::Result<T> + Send,
) -> PyResult<T> {
    match work(&Monitor::default().with_time_limit(TURN)) {
        Err(Error::Interrupted) => run(py, work),
        result => result.or_raise(py),
    }
}

/// Each Python thread has its own, so that none waits for another's solve to give up a thread.
struct Pool {
    threads: ThreadPool,
    process: u32,
}

/// A thread's pool, while no call is using it.
struct Idle(Cell<Option<Pool>>);

thread_local! {
    static IDLE: Idle = const { Idle(Cell::new(None)) };
}

impl Idle {
    fn take(&self) -> Option<Pool> {
        let pool = self.0.take()?;
        if pool.process == process::id() {
            return Some(pool);
        }
        // Its threads stayed behind in the parent of a fork, perhaps with a lock that dropping takes.
        std::mem::forget(pool);
        None
    }
}

impl Drop for Idle {
    fn drop(&mut self) {
        self.take();
    }
}

impl Pool {
    /// A callback that calls menusmith again finds none idle, and so gets a pool of its own.
    fn take() -> PyResult<Self> {
        if let Some(pool) = IDLE.with(Idle::take) {
            return Ok(pool);
        }
        let threads = ThreadPoolBuilder::new()
            .thread_name(|_| "menusmith".into())
            .stack_size(STACK_BYTES)
            .build();
        Ok(Self {
            threads: threads.map_err(|cause| {
                PyRuntimeError::new_err(format!("no thread could be started: {cause}"))
            })?,
            process: process::id(),
        })
    }

    fn put_back(self) {
        IDLE.with(|idle| idle.0.set(Some(self)));
    }
}
