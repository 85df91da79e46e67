//! Reads and prints grammar files in every notation. Knows text and ranges; never FIRST sets or LSP.
//!
//! A [`Document`] is a rope cut into [`Block`]s, one for each rule. One scanner and one parser read them all,
//! driven by a [`Notation`] that is detected from the text.

mod brackets;
mod detect;
mod directive;
mod document;
mod format;
mod imports;
mod literal;
mod notation;
mod parser;
mod print;
mod scan;
mod tree;

pub use directive::Directive;
pub use document::{Document, File, ImportFailure, MAX_BLOCKS, Part, Placed, apply};
pub use format::format;
pub use imports::Import;
pub use literal::{literal_value, quote};
pub use notation::{Bracket, Choices, Escapes, Family, Notation};
pub use parser::{MAX_COUNT, MAX_NESTING};
pub use print::{Printable, Spelled};
pub use scan::{is_letter_name, is_name, is_prime, name_key};
pub use tree::{Block, BlockKind, Head, Node, NodeKind, NodeRef, Opaque, SyntaxError, Token, TokenKind, Word};
