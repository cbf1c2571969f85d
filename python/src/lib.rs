//! `menusmith._native`: carries values between Python and the library, and does no mathematics.
//!
//! It is private. The package in `python/menusmith/` reads users' input, names the place of a fault,
//! and documents everything. `_native.pyi` there has this module's types.

#![forbid(unsafe_code)]

mod certificates;
mod errors;
mod game;
mod labels;
mod learners;
mod menus;
mod numbers;
mod opponents;
mod play;
mod read;
mod run;
mod shutdown;
mod snapshot;
mod solve;
mod values;

use pyo3::prelude::*;

// It has not been tested without the GIL, so it does not claim to be safe there.
#[pymodule(gil_used = true)]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        certificates::{check, validity},
        game::{Game, chosen_game, expect_dimensions, generate},
        labels::{match_labels, normal_spelling},
        learners::Learner,
        menus::{Menu, evaluate, exploit},
        numbers::{distribution, enclosure, parse, readable, rounded_move, scaled_to_one},
        opponents::Opponent,
        play::Scorecard,
        read::{assemble, read_files, read_texts, review},
        solve::{Commitment, compare, stackelberg},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const DEFAULT_PHASES: usize = menusmith::learn::DEFAULT_PHASES;

    #[pymodule_init]
    fn init(module: &Bound<PyModule>) -> PyResult<()> {
        let close = wrap_pyfunction!(crate::shutdown::close, module)?;
        module
            .py()
            .import("atexit")?
            .call_method1("register", (close,))?;
        Ok(())
    }

    #[pyfunction]
    fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| menusmith::binding::run_command(&arguments))
    }
}
