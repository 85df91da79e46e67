//! What a token matches, for the formats that define their own lexer.

use crate::CharSet;

const LONGEST_SAMPLE: usize = 2_000;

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
    /// A short text that it may match: each first choice, and each repetition as seldom as it allows.
    pub fn sample(&self) -> String {
        match self {
            Self::Set(set) => set.sample().into_iter().collect(),
            Self::Sequence(parts) => parts.iter().map(Self::sample).collect(),
            Self::Choice(parts) => parts.first().map(Self::sample).unwrap_or_default(),
            Self::Repeat { inner, min, .. } => {
                let round = inner.sample();
                round.repeat((*min as usize).min(LONGEST_SAMPLE / round.len().max(1)))
            }
            Self::Look(..) | Self::End | Self::Named(_) => String::new(),
        }
    }

    /// Exactly these characters.
    pub fn text(text: &str) -> Self {
        Self::Sequence(text.chars().map(|c| Self::Set(CharSet::of([c]))).collect())
    }
}
