//! What the user has decided about reading a file, by a flag, a comment, a setting or the file's name.

use bnfls_text::BREAKS;

use crate::{
    dialects::Extension,
    directive::{Directive, comment_start},
    loose::Choice,
    notation::Family,
};

/// As many as there are kinds of comment that choose a reading.
const MOST_MADE: usize = 14;

/// Whatever is not decided here is left to the judge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Choices {
    pub family: Option<Family>,
    pub extension: Option<Extension>,
    /// The choices within the notation. The strongest come first.
    pub made: [Option<Choice>; MOST_MADE],
}

impl Choices {
    pub fn or(self, weaker: Self) -> Self {
        let merged =
            Self { family: self.family.or(weaker.family), extension: self.extension.or(weaker.extension), ..self };
        weaker.made.into_iter().flatten().fold(merged, Self::or_choice)
    }

    /// With `choice` too, unless its question is answered already.
    pub fn or_choice(mut self, choice: Choice) -> Self {
        if let Choice::Notation(family) = choice {
            return Self { family: self.family.or(Some(family)), ..self };
        }
        if let Some(slot) = self.made.iter_mut().find(|slot| slot.is_none_or(|made| made.answers_the_same_as(choice))) {
            slot.get_or_insert(choice);
        }
        self
    }

    /// In the order in which they are to be applied, so that `square` refines `brackets`.
    pub(crate) fn made(mut self) -> impl Iterator<Item = Choice> {
        self.made.sort_unstable();
        self.made.into_iter().flatten()
    }

    /// What the comments of `text` choose, in whichever style they are. They are needed before it can be read.
    pub(crate) fn in_comments(text: &str) -> Self {
        if !text.contains("bnfls:") {
            return Self::default();
        }
        let choice = |line: &str| {
            let (before, _) = line.split_once("bnfls:")?;
            // A line within a block comment has no mark of its own.
            let start = if before.trim_matches([' ', '\t', '*']).is_empty() { 0 } else { comment_start(line)? };
            Directive::in_comment(line[start..].trim_end(), 0).next()?.choice()?.ok()
        };
        text.split(BREAKS).filter_map(choice).fold(Self::default(), Self::or_choice)
    }
}
