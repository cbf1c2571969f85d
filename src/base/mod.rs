//! What every layer but the checker stands on: numbers, errors, the monitor, threads and streams.

mod ending;
mod error;
mod monitor;
pub(crate) mod number;
pub(crate) mod parallel;
pub(crate) mod stream;

pub(crate) use ending::Ending;
pub use error::{Error, Result};
pub(crate) use error::{Halt, counted, or_panic, quoted};
pub(crate) use monitor::Stop;
pub use monitor::{Monitor, Status};
