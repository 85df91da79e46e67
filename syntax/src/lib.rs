//! Reads and prints grammar files in every notation. Knows text and ranges; never FIRST sets or LSP.
//!
//! A [`Document`] is a rope cut into [`Block`]s, one for each rule. A format with a definition has a scanner of its own,
//! in `dialects`. Everything else is `loose`: one scanner, driven by the [`Notation`] that makes most sense of the text.
//! One parser builds the trees for both.

mod choices;
mod declaration;

mod dialects;
mod directive;
mod document;
mod format;
mod imports;
mod literal;
mod loose;
mod markdown;
mod notation;
mod parser;
mod print;
mod reader;
mod scanned;
mod semantics;
mod spellings;
mod tree;

pub use choices::Choices;
pub use declaration::{Command, Declaration, Import, ImportedName};
pub use dialects::{Extension, Unread, in_any_case};
pub use directive::Directive;
pub use document::{Document, File, ImportAt, ImportFailure, MAX_BLOCKS, Part, Placed, apply};
pub use format::format;
pub use literal::{literal_value, quote};
pub use loose::{
    Choice, Doubt, Terminals, Wording,
    scan::{LineHead, gives_a_set, is_letter_name, is_name, is_sentence, name_key, split_head},
};
pub use notation::{Bracket, Escapes, Family, Notation, Versions};
pub use parser::{MAX_COUNT, MAX_NESTING};
pub use print::{ClassPart, Preamble, PrecedenceLevel, Printable, RuleRole, Spelled};
pub use semantics::{Lexing, Predefined, Refused, Semantics, StartRule, Undeclared};
pub use spellings::{bare, is_bracketed, is_named_empty, is_prime, remarks_empty, states_precedence};
pub use tree::{Block, BlockKind, Head, Node, NodeKind, NodeRef, Opaque, SyntaxError, Token, TokenKind, Word};
