//! What reading a grammar and analysing it share: a place in a file, a set of characters, and a rule's body.

mod associativity;
mod char_set;
mod expr;
mod lines;
mod pattern;
mod span;

pub use associativity::Associativity;
pub use char_set::CharSet;
pub use expr::{Expr, Group};
pub use lines::{BREAKS, break_len, is_blank};
pub use pattern::{Look, Pattern};
pub use span::{Edit, Span};
