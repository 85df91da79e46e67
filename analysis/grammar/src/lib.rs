//! Algorithms on context-free grammars. Knows a [`Grammar`]; never its text, its notation, LSP or async.
//!
//! Nothing here recurses deeper than the brackets of one rule, and every search has a budget counted in steps,
//! so that its result repeats. A long search calls [`cancel::checkpoint`] in its loop.

mod alphabet;
mod analysis;
pub mod automaton;
mod builder;
pub mod cancel;
mod conflicts;
mod dead_ends;
pub mod digraph;
pub mod explain;
mod grammar;
pub mod language;
mod left_recursion;
pub mod lists;
mod reach;
pub mod rewrite;
pub mod run;
mod sentences;
mod shortest;
mod start;
mod token_set;
pub mod top_down;
mod update;
mod words;

pub use alphabet::{Alphabet, Atom};
pub use analysis::Analysis;
pub use builder::{Builder, Places};
pub use conflicts::{Conflict, ConflictKind};
pub use grammar::{
    AltId, Associativity, Grammar, Position, Precedence, Rule, RuleId, RuleKind, Symbol, Terminal, TerminalId,
    TerminalKind,
};
pub use left_recursion::Cycle;
pub use start::{StartName, likely_start, other_start};
pub use words::{Clash, Primitive, clash_of_words, word_rules};
