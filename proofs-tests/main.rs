//! The property suites and the tests of the command line. `checker/` is a test target of its own,
//! and `internal/` is compiled into the library's unit tests.

mod cli;
mod files;
mod layers;
mod lemmas;
mod naive;
mod properties;
mod solver;
