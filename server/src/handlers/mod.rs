//! Turns what the analysis says about a snapshot into the protocol's types.

pub mod actions;
pub mod calls;
pub mod completion;
pub mod diagnostics;
pub mod formatting;
pub mod highlighting;
pub mod hover;
pub mod language;
pub mod navigation;
pub mod outline;
pub mod pull;
pub mod rename;
pub mod symbols;
pub mod views;
