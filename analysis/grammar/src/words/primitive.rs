//! The kinds of symbol that a name can announce.

/// What the name of a symbol says that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Letter,
    Digit,
    /// Any one character.
    Character,
    Space,
    /// The end of a line, or a change of indentation: white space that a lexer makes a token of.
    Layout,
    Identifier,
    /// A number or a string.
    Value,
    Comment,
    /// A name such as `literal` or `name`, which a phrase may have too.
    Word,
    /// A punctuation mark, such as `comma`.
    Mark,
    /// `var`, which is a whole word even if it has one letter.
    Variable,
    /// The name says nothing.
    Other,
}

impl Primitive {
    pub(super) fn is_word(self) -> bool {
        matches!(self, Self::Identifier | Self::Value | Self::Comment | Self::Word)
    }
}
