//! Reads and prints grammar files in every notation. Knows text and ranges; never FIRST sets or LSP.
//!
//! A [`Document`] is a rope cut into [`Block`]s, one for each rule. One scanner and one parser read them all,
//! driven by a [`Notation`] that is detected from the text.

mod brackets;
mod declaration;
mod detect;
mod dialects;
mod directive;
mod document;
mod format;
mod imports;
mod literal;
mod notation;
mod parser;
mod print;
mod scan;
mod scanned;
mod semantics;
mod tree;

pub use declaration::{Command, Declaration, Import, ImportedName};
pub use dialects::{Extension, Unread, in_any_case};
pub use directive::Directive;
pub use document::{Document, File, ImportAt, ImportFailure, MAX_BLOCKS, Part, Placed, apply};
pub use format::format;
pub use literal::{literal_value, quote};
pub use notation::{Bracket, Choices, Escapes, Family, Notation};
pub use parser::{MAX_COUNT, MAX_NESTING};
pub use print::{ClassPart, Preamble, PrecedenceLevel, Printable, RuleRole, Spelled};
pub use scan::{is_letter_name, is_name, is_prime, name_key};
pub use semantics::{Lexing, Predefined, Refused, Semantics, StartRule, Undeclared};
pub use tree::{Block, BlockKind, Head, Node, NodeKind, NodeRef, Opaque, SyntaxError, Token, TokenKind, Word};
