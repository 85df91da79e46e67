//! What a token matches, for the formats that define their own lexer.

use crate::CharSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// One of these characters.
    Set(CharSet),
    Sequence(Vec<Pattern>),
    /// An earlier one is preferred.
    Choice(Vec<Pattern>),
    /// Unless it is greedy, it prefers to stop.
    Repeat {
        inner: Box<Pattern>,
        min: u32,
        max: Option<u32>,
        is_greedy: bool,
    },
    /// Reads nothing, but asks what stands next to this place.
    Look(Look, Box<Pattern>),
    /// The end of input.
    End,
    /// Another pattern, by its number. It may be the one that this is in.
    Named(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look {
    pub is_behind: bool,
    pub is_negated: bool,
}

impl Look {
    pub fn at(self, inner: Pattern) -> Pattern {
        Pattern::Look(self, Box::new(inner))
    }
}

impl Pattern {
    /// Exactly these characters.
    pub fn text(text: &str) -> Self {
        Self::Sequence(text.chars().map(|c| Self::Set(CharSet::of([c]))).collect())
    }
}
