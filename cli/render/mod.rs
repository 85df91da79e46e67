//! The command line's output formats.

pub mod human;
pub mod json;
pub mod sarif;
