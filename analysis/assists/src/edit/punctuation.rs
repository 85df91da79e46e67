//! Writes new groups and commas as the author does, where the notation leaves a choice.
//!
//! ```text
//! list: item ("," item)*        a new option is `("=" item)?`, and not `[ "=" item ]`
//! ```

use bnfls_model::Model;
use bnfls_syntax::{Block, Bracket, Notation, Printable, Spelled, Token, TokenKind};
use bnfls_text::Group;
use rustc_hash::FxHashSet;

/// The habits are taken from the beginning of a longer file.
const MOST_BLOCKS: usize = 2_000;

/// The default is the notation's own.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Punctuation {
    /// Whether there is no space inside brackets.
    is_tight: bool,
    /// Whether every option of the file is written with `?`.
    shuns_square: bool,
    /// Whether every repetition is written with `*`.
    shuns_curly: bool,
    /// Whether the rule at hand writes its options with `[ ]` alone, in a file that has `?` too.
    keeps_square: bool,
    /// Whether a comma has a space before it too.
    has_loose_commas: bool,
    /// Whether most symbols have only a space between them, though the file has a comma here and there.
    shuns_commas: bool,
}

impl Punctuation {
    pub fn of(model: &Model) -> Self {
        // Votes for, less those against.
        let (mut tight, mut loose_commas, mut spaces) = (0, 0, 0);
        let mut marks = FxHashSet::default();
        for placed in model.document().blocks().iter().take(MOST_BLOCKS) {
            let block = &placed.block;
            for open in block.tokens_of(TokenKind::Open) {
                marks.insert(block.slice(open));
                match block.text[open.end as usize..].chars().next() {
                    Some(' ') => tight -= 1,
                    Some(next) if !next.is_whitespace() => tight += 1,
                    _ => {}
                }
            }
            for comma in block.tokens_of(TokenKind::Comma).filter(|&comma| block.slice(comma) == ",") {
                loose_commas += if block.text[..comma.start as usize].ends_with(' ') { 1 } else { -1 };
                spaces -= 1;
            }
            let is_spaced = |pair: &&[Token]| pair[0].kind.ends_operand() && pair[1].kind.starts_operand();
            spaces += block.tokens.windows(2).filter(is_spaced).count() as isize;
            marks.extend(block.tokens_of(TokenKind::Postfix).map(|mark| block.slice(mark)));
        }
        Self {
            // Among bare terminals, spaces tell the brackets from them.
            is_tight: tight > 0 && model.notation().quoted,
            shuns_square: marks.contains("?") && !marks.contains("["),
            shuns_curly: marks.contains("*") && !marks.contains("{"),
            keeps_square: false,
            has_loose_commas: loose_commas > 0,
            shuns_commas: spaces > 0 && model.notation().commas,
        }
    }

    /// In a file that writes options or sequences in both ways, a rule keeps its own.
    pub fn in_rule(self, block: &Block) -> Self {
        let has = |kind: TokenKind, mark: &str| block.tokens_of(kind).any(|span| block.slice(span) == mark);
        let (has_square, has_suffix) = (has(TokenKind::Open, "["), has(TokenKind::Postfix, "?"));
        Self {
            shuns_square: self.shuns_square || has_suffix && !has_square,
            keeps_square: has_square && !has_suffix,
            shuns_commas: self.shuns_commas && !has(TokenKind::Comma, ","),
            ..self
        }
    }

    /// As [`Notation::sequence`].
    pub fn print(self, notation: &Notation, pieces: &[Printable], empty: &str, gap: &str) -> String {
        let printer = Printer { punctuation: self, notation, empty, gap };
        printer.text(&printer.sequence(pieces))
    }
}

struct Printer<'a> {
    punctuation: Punctuation,
    notation: &'a Notation,
    empty: &'a str,
    gap: &'a str,
}

impl Printer<'_> {
    fn text(&self, pieces: &[Printable]) -> String {
        self.notation.sequence(pieces, self.empty, self.gap)
    }

    /// `pieces`, with all spelled out that the notation would punctuate otherwise.
    fn sequence(&self, pieces: &[Printable]) -> Vec<Printable> {
        let pieces: Vec<Printable> = pieces.iter().map(|piece| self.piece(piece)).collect();
        let joint = match self.punctuation {
            _ if pieces.len() < 2 => return pieces,
            Punctuation { shuns_commas: true, .. } => self.gap,
            Punctuation { has_loose_commas: true, .. } => " , ",
            _ => return pieces,
        };
        let texts: Vec<String> = pieces.chunks(1).map(|piece| self.text(piece)).collect();
        vec![Spelled::compound(texts.join(joint))]
    }

    fn piece(&self, piece: &Printable) -> Printable {
        let Printable::Group(group) = piece else { return piece.clone() };
        let alternatives: Vec<Vec<Printable>> = group.alternatives.iter().map(|it| self.sequence(it)).collect();
        let texts: Vec<String> = alternatives.iter().map(|pieces| self.text(pieces)).collect();
        let inside = texts.join(&format!(" {} ", self.notation.separator));
        let mut notation = self.notation.clone();
        let is_postfix = match (group.min, group.max) {
            (0, Some(1)) => self.punctuation.shuns_square,
            (0, None) => self.punctuation.shuns_curly,
            _ => false,
        };
        // A notation whose brackets mean neither writes both with a mark.
        if is_postfix {
            (notation.square, notation.curly) = (Bracket::Class, Bracket::Terminal);
        }
        let is_option = (group.min, group.max) == (0, Some(1));
        let whole = if is_option && self.punctuation.keeps_square && self.notation.square == Bracket::Option {
            format!("[ {inside} ]")
        } else {
            notation.sequence(&[Printable::Group(Group { alternatives, ..*group })], self.empty, self.gap)
        };
        let is_tight = self.punctuation.is_tight;
        Spelled::compound(if is_tight { whole.replacen(&format!(" {inside} "), &inside, 1) } else { whole })
    }
}
