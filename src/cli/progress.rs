//! Progress on standard error, if that is a terminal.

use std::io::IsTerminal;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::base::Monitor;
use crate::base::number::{Rational, Rounding};
use crate::report::words;
use crate::solve::Solution;

const TICK: Duration = Duration::from_millis(50);
/// Quick work shows no progress.
const QUIET: Duration = Duration::from_millis(400);
/// A gap of 0 has no end, so the bar shows this many halvings of the width.
const ENDLESS_BAR: u64 = 64;
const DIGITS: usize = 10;

/// Runs `work` on this thread. Another draws its progress, and ends when it does.
pub fn showing<T>(monitor: &Monitor, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    std::thread::scope(|scope| {
        let (_working, ended) = channel();
        scope.spawn(move || draw_until(&ended, monitor));
        work()
    })
}

fn draw_until(ended: &Receiver<()>, monitor: &Monitor) {
    let goes_on_after = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !goes_on_after(QUIET) {
        return;
    }

    let bar = ProgressBar::no_length().with_elapsed(QUIET);
    while goes_on_after(TICK) {
        match monitor.best() {
            Some(best) if !best.is_exact() => show_bounds(&bar, &best),
            _ => {
                bar.set_style(style("{spinner} {elapsed} {msg}"));
                bar.set_message(format!(
                    "{}: {} simplex steps",
                    task(monitor),
                    monitor.steps()
                ));
            }
        }
        bar.tick();
    }
    bar.finish_and_clear();
}

fn task(monitor: &Monitor) -> String {
    let Some(found) = monitor.best_exploitation() else {
        return "solving".into();
    };
    let depth = found.phases.min(found.phases_searched() + 1);
    format!(
        "trying plays of {depth} phases, of at most {}",
        found.phases
    )
}

/// The bar fills by orders of magnitude, from the first width down to the gap.
fn show_bounds(bar: &ProgressBar, best: &Solution) {
    let first = &best.history()[0];
    let first_width = &first.upper - &first.lower;
    let halvings = |width: &Rational| (first_width.log2() - width.log2()).max(0) as u64;

    bar.set_style(style("{spinner} {elapsed} {bar:24} {msg}"));
    bar.set_length(if best.gap().is_positive() {
        halvings(best.gap())
    } else {
        ENDLESS_BAR
    });
    bar.set_position(halvings(&best.width()));

    let lower = best.lower().to_decimal(DIGITS, Rounding::Down);
    let upper = best.upper().to_decimal(DIGITS, Rounding::Up);
    let optimum = words::optimum_name(best);
    bar.set_message(format!("{lower} ≤ {optimum} ≤ {upper}"));
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is well formed")
}
