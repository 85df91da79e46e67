//! Reads the notations that people make up. The [`scan`]ner reads a text in one given way, and the [`judge`] finds
//! the way that makes the most sense of it.

mod choice;
pub(crate) mod judge;
pub(crate) mod scan;

use std::collections::BTreeSet;

pub use self::choice::{Choice, Terminals, Wording};
use crate::spellings::maybe_empty;

/// Another way to read a text, which makes nearly as much sense and gives another grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Doubt {
    pub choice: Choice,
    /// If not, it is worth a word only where it changes the conflicts.
    pub is_close: bool,
}

/// What an author does that no notation's definition provides for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Habits {
    /// The rules are LaTeX formulas, which have a scanner of their own.
    pub is_latex: bool,
    /// Operators that begin rules beside the file's own.
    pub other_defines: BTreeSet<&'static str>,
    /// Terminals are quoted, but punctuation that is no operator is a terminal too.
    pub stray_terminals: bool,
    /// A `+` or `*` is a terminal, unless it is attached to what it repeats.
    pub infix_signs: bool,
    /// A `+` between spaces joins two symbols, as it joins strings in a program.
    pub joining_plus: bool,
    /// Terminals are quoted, but the parentheses of `( E )` are terminals too.
    pub terminal_parentheses: bool,
    /// `|` is a terminal, as each alternative has a line of its own.
    pub terminal_bars: bool,
    /// `||` stands between alternatives, and `|` is a terminal.
    pub double_bars: bool,
    /// Each alternative ends in its probability: `0.25`, `[0.25]`.
    pub weights: bool,
    /// Each line of a body is an alternative.
    pub lines_are_alternatives: bool,
    /// A dash begins each of those lines.
    pub bullets: bool,
    /// A bar that opens the first line of a body follows an empty alternative.
    pub empty_before_bar: bool,
    /// A word or mark that means nothing here, though it is a terminal elsewhere.
    pub empty: Option<&'static str>,
    /// What makes the symbol before it optional, as `_opt` does.
    pub optional: Option<&'static str>,
    /// `#name` and `@name` are actions.
    pub marked_actions: bool,
    /// `-> name` ends an alternative with an action.
    pub arrow_actions: bool,
    /// A `;` after a symbol begins a comment.
    pub semicolon_comments: bool,
    /// `(1)` at the end of a line numbers it, as it would an equation.
    pub margin_numbers: bool,
    /// Angle brackets only keep what they hold out of a parse tree, as Instaparse has them: `<args> = <'('> list`.
    pub hiding_angles: bool,
    /// The whole grammar stands in a `/* */` comment, whose marks are then passed over.
    pub is_in_comment: bool,
    /// The rules with a small first letter are the lexer's, as gocc has it. Its `!whitespace : ' '` shows that.
    pub small_names_are_tokens: bool,
    /// A comment or a setting says what unquoted marks are.
    pub has_chosen_marks: bool,
    /// What has a suffix stands in braces, and never in parentheses: `{ <item> }*`.
    pub suffixes_braces: bool,
    /// No rule has braces, so that its author would take SQL's `{ a | b }` for a repetition.
    pub lacks_braces: bool,
    /// A `#` begins each rule, and is no comment there.
    pub hashed_heads: bool,
    /// A `[`, `{` or `*` that opens names, as `<` does: `[digit] ::= …`.
    pub name_bracket: Option<&'static str>,
    /// A rule may go on in a line that is not indented.
    pub flush_continuations: bool,
    /// The names of rules that could be taken for something else: `empty`, `args_opt`, `if statement`.
    pub names: BTreeSet<String>,
    /// The rules that have parameters.
    pub templates: BTreeSet<String>,
    /// The rules whose uses are numbered: `e ::= e1 + e2`.
    pub subscripted: BTreeSet<String>,
    /// The words that are a remark where they end a line, in parentheses or in a column of their own.
    pub remarks: BTreeSet<String>,
    /// The lines that look like rules, but are the items of an LR parser or begin a derivation with a line for each step.
    pub working: BTreeSet<String>,
    /// The rules stand in the braces of a set, `P = { S → a`, so that a `}` after one of them is no terminal.
    pub is_in_braces: bool,
    /// Rules that are lists already, so that the braces in `{ statements }` repeat nothing. `None` if they always do.
    pub lists: Option<BTreeSet<String>>,
    /// Names that begin a heading or a line of a sample, though an operator follows: `Example:`, `total = 0`.
    pub asides: BTreeSet<String>,
}

impl Habits {
    /// Whether `text` is the mark in [`Self::empty`].
    pub fn takes_for_empty(&self, text: &str) -> bool {
        self.empty.is_some_and(|mark| maybe_empty(text).is_some_and(|known| known.spelling == mark))
    }
}
