//! Runs long work on another thread, to show its progress and to stop on time whatever it is doing.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::{Error, Monitor, Rational, Result, Rounding, Solution};

const TICK: Duration = Duration::from_millis(50);
/// Quick work shows no progress.
const QUIET: Duration = Duration::from_millis(400);
/// How long cancelled work may take to hand in its best.
const GRACE: Duration = Duration::from_millis(400);

pub struct Supervisor {
    pub monitor: Monitor,
    started: Instant,
    limit: Option<Duration>,
}

impl Supervisor {
    /// Starts the clock, and makes Ctrl-C cancel the monitor.
    pub fn new(limit: Option<Duration>) -> Self {
        let monitor = Monitor::default();
        let handle = monitor.clone();
        if let Err(error) = ctrlc::set_handler(move || handle.cancel()) {
            super::output::warn(format_args!(
                "Ctrl-C will not save the best answer so far: {error}"
            ));
        }
        Self {
            monitor,
            started: Instant::now(),
            limit,
        }
    }

    pub fn must_stop(&self) -> bool {
        if self
            .limit
            .is_some_and(|limit| self.started.elapsed() >= limit)
        {
            self.monitor.cancel();
        }
        self.monitor.stopped().is_some()
    }

    pub fn why_incomplete(&self) -> &'static str {
        if self.must_stop() {
            "stopped before the gap was reached"
        } else {
            "the gap needs a cover past the limits on its size"
        }
    }

    /// Work that outlasts its cancellation is left behind, and ends with the process.
    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Monitor) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let ((sender, receiver), monitor) = (channel(), self.monitor.clone());
        let mut cancelled = self.must_stop().then(Instant::now);
        let worker = std::thread::spawn(move || sender.send(work(&monitor)).is_ok());
        let mut bar = None;
        let result = loop {
            match receiver.recv_timeout(TICK) {
                Ok(result) => break result,
                Err(RecvTimeoutError::Disconnected) => {
                    std::panic::resume_unwind(worker.join().expect_err("it sends unless it panics"))
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            if self.must_stop() && cancelled.get_or_insert_with(Instant::now).elapsed() > GRACE {
                break Err(Error::Interrupted);
            }
            if self.started.elapsed() > QUIET {
                self.show(bar.get_or_insert_with(|| ProgressBar::new(100)));
            }
        };
        bar.iter().for_each(ProgressBar::finish_and_clear);
        result
    }

    /// As [`Self::run`], but falls back on the best answer that the solve has published.
    pub fn solve(
        &self,
        work: impl FnOnce(&Monitor) -> Result<Solution> + Send + 'static,
    ) -> Result<Solution> {
        match self.run(work) {
            Err(Error::Interrupted) => self.monitor.best().ok_or(Error::Interrupted),
            result => result,
        }
    }

    /// The bar is drawn on standard error, and only if that is a terminal.
    fn show(&self, bar: &ProgressBar) {
        let style =
            |template| ProgressStyle::with_template(template).expect("the template is well formed");
        let Some(best) = self.monitor.best().filter(|best| !best.is_exact()) else {
            bar.set_style(style("{spinner} {elapsed} {msg}"));
            bar.set_message(format!("solving: {} simplex steps", self.monitor.steps()));
            return bar.tick();
        };
        // The bar fills by orders of magnitude, from the first width down to the gap.
        let (first, width) = (&best.history()[0], best.upper() - best.lower());
        let halvings =
            |width: &Rational| ((&first.upper - &first.lower).log2() - width.log2()).max(0) as u64;
        bar.set_style(style("{spinner} {elapsed} {bar:24} {msg}"));
        bar.set_length(
            Some(best.gap())
                .filter(|gap| gap.is_positive())
                .map_or(64, halvings),
        );
        bar.set_position(halvings(&width));
        let (lower, upper) = (
            best.lower().to_decimal(10, Rounding::Down),
            best.upper().to_decimal(10, Rounding::Up),
        );
        bar.set_message(format!("{lower} ≤ optimum ≤ {upper}"));
        bar.tick();
    }
}
