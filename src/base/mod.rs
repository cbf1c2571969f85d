//! What every layer but the checker stands on: numbers, errors, the monitor, threads and streams.

mod diagnostic;
mod ending;
mod error;
pub(crate) mod limits;
mod monitor;
pub(crate) mod number;
pub(crate) mod parallel;
mod setting;
mod strategy;
pub(crate) mod stream;

pub(crate) use diagnostic::Diagnosed;
pub use diagnostic::{Diagnostic, DiagnosticKind};
pub(crate) use ending::Ending;
pub use error::{Error, Result};
pub(crate) use error::{Halt, counted, or_panic, quoted};
pub(crate) use monitor::Stop;
pub use monitor::{Monitor, Status};
pub use setting::{Cells, Format, FrontEnd, Setting};
pub use strategy::Strategy;
pub(crate) use strategy::{bounded_sum, clear_negative_noise, expect_distribution};
