//! The edits that bnfls offers: code actions, repairs, renaming, formatting and conversion.

pub mod actions;
pub mod convert;
mod edit;
pub mod examples;
mod needs;
pub mod rename;
pub mod repair;
mod spoilage;

pub use edit::format;
