//! The two notions that reading a grammar and analysing it share: a place in a file, and a set of characters.

mod char_set;
mod span;

pub use char_set::CharSet;
pub use span::{Edit, Span};
