//! The command line's output formats.

pub mod diff;
pub mod human;
pub mod json;
pub mod lr;
pub mod sarif;
