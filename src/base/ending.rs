//! How an anytime search ended. Whatever ends it, what it had certified is kept.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::base::{Error, Halt, Status, Stop};

#[derive(Debug, Clone)]
pub(crate) enum Ending {
    /// It has not ended yet.
    Running,
    Finished,
    Halted(Halt),
    /// A bug, or the checker's rejection of the solver's own certificate.
    Failed {
        message: String,
        halt: Option<Halt>,
    },
}

impl Ending {
    /// Runs a search. After a failure, use nothing of its state but answers that were certified
    /// before: those are never changed.
    pub fn of(search: impl FnOnce() -> Result<(), Halt>) -> Self {
        match catch_unwind(AssertUnwindSafe(search)) {
            Ok(Ok(())) => Self::Finished,
            Ok(Err(Halt::Rejected(rejection))) => Self::Failed {
                message: format!("the checker rejected the solver's next step: {rejection}"),
                halt: Some(Halt::Rejected(rejection)),
            },
            Ok(Err(halt)) => Self::Halted(halt),
            Err(panic) => Self::Failed {
                message: panic_message(&*panic),
                halt: None,
            },
        }
    }

    /// An ending of which [`Self::status`] and [`Self::failure`] say this.
    pub fn with_status(status: Status, failure: Option<String>) -> Self {
        match (status, failure) {
            (_, Some(message)) => Self::Failed {
                message,
                halt: None,
            },
            (Status::Complete | Status::Failed, None) => Self::Finished,
            (Status::TimeLimit, None) => Self::Halted(Stop::TimeLimit.into()),
            (Status::Cancelled, None) => Self::Halted(Stop::Cancelled.into()),
            (Status::SizeLimit, None) => Self::Halted(Stop::PivotLimit.into()),
            (Status::Running, None) => Self::Running,
        }
    }

    pub fn status(&self) -> Status {
        match self {
            Self::Running => Status::Running,
            Self::Finished => Status::Complete,
            Self::Halted(Halt::Stopped(stop)) => (*stop).into(),
            Self::Halted(Halt::TooLarge(_)) => Status::SizeLimit,
            Self::Halted(Halt::Rejected(_)) | Self::Failed { .. } => Status::Failed,
        }
    }

    pub fn failure(&self) -> Option<&str> {
        match self {
            Self::Failed { message, .. } => Some(message),
            _ => None,
        }
    }

    /// The fault, or else the limit that was reached.
    pub fn cause(&self) -> Option<&str> {
        match self {
            Self::Halted(Halt::TooLarge(cause)) => Some(cause),
            _ => self.failure(),
        }
    }

    /// The error of a search that has no answer to keep. A panic goes on its way.
    pub fn into_error(self) -> Error {
        match self {
            Self::Halted(halt)
            | Self::Failed {
                halt: Some(halt), ..
            } => halt.into(),
            Self::Failed { message, .. } => std::panic::resume_unwind(Box::new(message)),
            Self::Running | Self::Finished => unreachable!("a finished search has an answer"),
        }
    }
}

fn panic_message(panic: &(dyn Any + Send)) -> String {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    let message = owned.or_else(|| panic.downcast_ref::<&str>().copied());
    message.unwrap_or("the search panicked").to_owned()
}
