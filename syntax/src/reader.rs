//! Reads a text block by block, with the scanner that its notation calls for.

use bnfls_text::Span;

use crate::{
    dialects::{self, Cursor},
    loose::scan::Scanner,
    notation::Notation,
    parser::{Words, parse_block},
    scanned::{Scanned, Zone},
    tree::{Block, Token},
};

pub(crate) struct Reader<'a> {
    scanner: Scanner<'a>,
    /// For a defined format, this reads in place of the scanner.
    cursor: Option<Cursor<'a>>,
    text: &'a str,
    notation: &'a Notation,
    /// Where the next block begins, and in which zone.
    pub at: usize,
    pub zone: Zone,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, notation: &'a Notation, zone: Zone) -> Self {
        let zone = if notation.unread_format().is_some() { Zone::Epilogue } else { zone };
        let cursor = dialects::of(notation.family).map(|dialect| Cursor::new(text, dialect));
        Self { scanner: Scanner::new(text, notation), cursor, text, notation, at: 0, zone }
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    pub fn next(&mut self, words: &mut Words) -> (Scanned, Block) {
        let (scanned, block) = match &mut self.cursor {
            Some(cursor) => cursor.block(self.at, self.zone, self.notation, words),
            None => self.loose_block(words),
        };
        (self.at, self.zone) = (scanned.end, scanned.next_zone);
        (scanned, block)
    }

    pub fn all(mut self, words: &mut Words) -> Vec<Block> {
        std::iter::from_fn(|| (!self.is_at_end()).then(|| self.next(words).1)).collect()
    }

    fn loose_block(&mut self, words: &mut Words) -> (Scanned, Block) {
        let start = self.at;
        let scanned = self.scanner.block(start, self.zone);
        let relative = |token: &Token| Token {
            kind: token.kind,
            span: Span::new(token.span.start as usize - start, token.span.end as usize - start),
        };
        let tokens = self.scanner.tokens.iter().map(relative).collect();
        let text = &self.text[start..scanned.end];
        (scanned, parse_block(text, scanned.shape, tokens, self.scanner.declarations(start), self.notation, words))
    }
}
