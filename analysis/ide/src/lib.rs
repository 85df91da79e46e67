//! What bnfls says about a grammar file, and the edits it offers. Joins `syntax` to `analysis`; knows byte
//! offsets, and never LSP or a terminal.

pub mod actions;
pub mod convert;
mod edit;
pub mod features;
pub mod findings;
pub mod limits;
mod model;
pub mod repair;
pub mod run;
mod settings;
pub mod tables;
pub mod wording;

pub use edit::format;
pub use model::Model;
pub use settings::{Config, Settings, Words};
