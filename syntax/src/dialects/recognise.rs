//! Tells whether a file is in one of the defined formats: by the user's choice, its extension, or a sure mark.

use std::cell::LazyCell;

use bnfls_text::BREAKS;

use super::{ALL, Cursor, Dialect, Extension, Unread};
use crate::{
    choices::Choices,
    notation::{Family, Notation},
    parser::Words,
    scanned::Zone,
    tree::{Block, Token, TokenKind},
};

/// The format of a file that begins with `sample`. `None` leaves the file to the loose reader.
pub(crate) fn recognise(sample: &str, chosen: Choices) -> Option<Notation> {
    if let Some(family) = chosen.family {
        return super::of(family).map(|_| Notation::preset(family));
    }
    let extension = chosen.extension;
    if let Some(Extension::Of(family)) = extension
        && super::of(family).is_none_or(|dialect| !Trial::new(sample, dialect).is_plainly_wrong())
    {
        return Some(Notation::preset(family));
    }
    if let Some(format) = Unread::marked_in(sample) {
        return Some(Notation::preset(Family::Unread(format)));
    }
    let plain = LazyCell::new(|| without_remarks(sample));
    let is_marked = |dialect: &&'static Dialect| {
        dialect.clues.iter().any(|clue| sample.contains(clue)) && (dialect.is_marked)(&Trial::new(&plain, dialect))
    };
    // GBNF has no mark but a rule's name, which is too little against any extension.
    let may_be = |dialect: &&'static Dialect| dialect.family != Family::Gbnf || extension.is_none();
    let dialect = ALL.into_iter().filter(may_be).find(is_marked)?;
    Some(Notation { is_guessed: true, ..Notation::preset(dialect.family) })
}

/// What is a comment in one format could be a mark in another, and a comment has no say.
fn without_remarks(sample: &str) -> String {
    let mut plain = String::with_capacity(sample.len());
    for line in sample.split_inclusive(BREAKS) {
        let is_remark = ["; ", "# ", "// ", "-- ", "% "].iter().any(|mark| line.trim_start().starts_with(mark))
            || line.trim_start().starts_with("(* ") && line.trim_end().ends_with("*)");
        if !is_remark || line.contains("*/") {
            plain.push_str(line);
        }
    }
    plain
}

/// The first blocks of a file, read as if it were in one format.
pub(super) struct Trial {
    pub blocks: Vec<Block>,
    /// The zone after the last of them.
    pub zone: Zone,
}

impl Trial {
    /// So many rules say enough.
    const RULES: usize = 200;

    fn new(sample: &str, dialect: &'static Dialect) -> Self {
        let (notation, mut words) = (Notation::preset(dialect.family), Words::new());
        let mut cursor = Cursor::new(sample, dialect);
        let mut trial = Self { blocks: Vec::new(), zone: Zone::Top };
        let (mut at, mut rules) = (0, 0);
        while at < sample.len() && rules < Self::RULES {
            let (scanned, block) = cursor.block(at, trial.zone, &notation, &mut words);
            (at, trial.zone) = (scanned.end, scanned.next_zone);
            rules += usize::from(block.head().is_some());
            trial.blocks.push(block);
        }
        trial
    }

    /// The blocks that have a head, broken or not.
    pub fn rules(&self) -> impl Iterator<Item = &Block> {
        self.blocks.iter().filter(|block| block.head().is_some_and(|head| !head.define.is_empty()))
    }

    pub fn rules_with(&self, is_wanted: impl Fn(TokenKind, &str) -> bool) -> usize {
        self.rules().filter(|block| has_token(block, &is_wanted)).count()
    }

    pub fn has(&self, is_wanted: impl Fn(TokenKind, &str) -> bool) -> bool {
        self.blocks.iter().any(|block| has_token(block, &is_wanted))
    }

    /// Whether most of what looks like a rule is none in this format. One broken rule may be half typed.
    pub fn is_plainly_wrong(&self) -> bool {
        let sound = self.rules().filter(|block| block.error.is_none()).count();
        let broken = self.blocks.iter().filter(|block| block.error.is_some()).count();
        let is_other_rule = |kind: TokenKind, text: &str| {
            kind == TokenKind::Prose && ["::=", ":=", "->", "→"].iter().any(|define| text.contains(define))
        };
        let is_skipped_rule = |block: &&Block| self.zone != Zone::Epilogue && has_token(block, is_other_rule);
        let skipped = self.blocks.iter().filter(is_skipped_rule).count();
        if self.rules().next().is_none() {
            let is_other_head = |block: &Block| block.error.is_some() && block.text.contains([':', '=', '>', '→']);
            return skipped > 0 || self.blocks.iter().any(is_other_head);
        }
        broken + skipped > sound.max(1)
    }
}

pub(super) fn has_token(block: &Block, is_wanted: impl Fn(TokenKind, &str) -> bool) -> bool {
    block.tokens.iter().any(|&Token { kind, span }| is_wanted(kind, block.slice(span)))
}
