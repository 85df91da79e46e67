//! What any scanner tells the parser about one block.

/// The part of the file in which a block begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zone {
    /// Before the first rule: a title, or yacc's declarations.
    Top,
    Rules,
    /// After a line of prose, until the next rule.
    Aside,
    /// Under a heading that announces a derivation.
    Derivation,
    /// The text of an RFC, where rules stand between paragraphs.
    Rfc,
    /// After yacc's second `%%`.
    Epilogue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Rule,
    /// Looks like grammar, but has no head.
    Stray,

    /// `%token`, `options { … }` and the like.
    Declaration,
    /// A declaration with a body like a rule's: Lark's `%ignore " " | COMMENT`.
    Expression,
    TokenSection,
    Text,
}

/// A block whose tokens the scanner holds. The offsets count from the start of the scanner's text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scanned {
    pub shape: Shape,
    pub end: usize,
    pub next_zone: Zone,
    /// The block would be the same whatever stood from this offset on.
    pub reach: usize,
}
