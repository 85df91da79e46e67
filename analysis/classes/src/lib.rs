//! Which classes a grammar is in: LR(0), SLR(1), LALR(1), LR(1), and unambiguous. Knows a grammar; never its text.
//!
//! Everything is built on the [`Plain`] form of the grammar. Each construction and search has a [`Budget`] in steps,
//! so that its result repeats, and claims nothing when that runs out.

pub mod ambiguity;
mod budget;
mod classify;
pub mod lr;
mod plain;
mod tokens;

pub use budget::{Budget, Exhausted};
pub use classify::{Classes, LeastK, Membership};
pub use plain::{Item, Plain};
pub use tokens::{Token, Tokens};
