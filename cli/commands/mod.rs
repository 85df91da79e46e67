//! The commands. Each writes its result to `out`, and its remarks to standard error.

pub mod check;
pub mod classify;
pub mod export;
pub mod language;
pub mod parse;
pub mod publish;
pub mod rewrite;
pub mod tables;
pub mod textbook;
