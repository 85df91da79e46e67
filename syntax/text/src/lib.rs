//! What reading a grammar and analysing it share: a place in a file, a set of characters, and a rule's body.

mod char_set;
mod expr;
mod span;

pub use char_set::CharSet;
pub use expr::{Expr, Group};
pub use span::{Edit, Span};
