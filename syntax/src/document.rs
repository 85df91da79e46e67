//! A rope and its blocks, kept in step: an edit rereads only the blocks that looked at the changed text.

mod join;
mod scope;

use std::sync::Arc;

use bnfls_text::{Edit, Span};
use ropey::Rope;
use string_interner::{DefaultSymbol, Symbol};

pub use self::join::{File, ImportAt, ImportFailure, Part};
use crate::{
    detect::{Detected, detect},
    dialects::{self, Cursor},
    notation::{Choices, Notation},
    parser::{Words, parse_block},
    scan::{Scanned, Scanner, Zone, name_key},
    tree::{Block, Token, Word},
};

/// Reading stops after this many blocks, and the rest of the text is one more.
pub const MAX_BLOCKS: usize = 300_000;

/// A block at its place in the document.
#[derive(Clone, Debug)]
pub struct Placed {
    pub start: u32,
    /// How many bytes from `start` on were looked at to read it.
    reach: u32,
    zone: Zone,
    pub block: Arc<Block>,
}

impl Placed {
    pub fn span(&self) -> Span {
        Span { start: self.start, end: self.start + self.block.text.len() as u32 }
    }
}

/// Cloning is cheap, and gives a snapshot.
#[derive(Clone, Debug)]
pub struct Document {
    rope: Rope,
    /// Choices that beat the file's comments, and choices that those beat.
    choices: (Choices, Choices),
    detected: Arc<Detected>,
    blocks: Vec<Placed>,
    words: Arc<Words>,
    /// Words are never removed one by one: when this many are interned, the document is read afresh.
    word_limit: usize,
    /// Set if this is several files, joined.
    joined: Option<Arc<join::Joined>>,
}

impl Document {
    /// `forced` beats the file's own `bnfls:` comments, which beat `fallback`.
    pub fn new(text: &str, forced: Choices, fallback: Choices) -> Self {
        Self::from_rope(Rope::from_str(text), text, (forced, fallback))
    }

    fn from_rope(rope: Rope, text: &str, choices: (Choices, Choices)) -> Self {
        let detected = Arc::new(detect(&rope, choices.0, choices.1));
        let mut words = Words::new();
        let mut blocks = Vec::new();
        let zone = if detected.notation.fences.is_some() { Zone::Outside } else { Zone::Top };
        let mut reader = Reader::new(text, &detected.notation, zone);
        while reader.at < text.len() {
            reader.zone = if blocks.len() < MAX_BLOCKS { reader.zone } else { Zone::Epilogue };
            blocks.push(reader.next(0, &mut words));
        }
        Self {
            rope,
            choices,
            detected,
            blocks,
            word_limit: words.len() * 2 + 1000,
            words: Arc::new(words),
            joined: None,
        }
    }

    /// The same text, read with other choices.
    pub fn reread(&self, forced: Choices, fallback: Choices) -> Self {
        if self.is_joined() {
            return self.with_main_file_reread(forced, fallback);
        }
        Self::from_rope(self.rope.clone(), &self.rope.to_string(), (forced, fallback))
    }

    /// Applies `edit`, whose span must lie on character boundaries. Returns how many bytes were read again.
    pub fn edit(&mut self, edit: &Edit) -> usize {
        debug_assert!(!self.is_joined(), "a joined document is edited by `with_files_edited`");
        apply(&mut self.rope, edit);
        let mut is_stale = self.words.len() > self.word_limit || !(1..=MAX_BLOCKS).contains(&self.blocks.len());
        if edit.span.start as usize <= self.detected.sampled {
            let detected = detect(&self.rope, self.choices.0, self.choices.1);
            is_stale |= detected.notation != self.detected.notation;
            self.detected = Arc::new(detected);
        }
        (!is_stale).then(|| self.reparse(edit)).flatten().unwrap_or_else(|| {
            *self = self.reread(self.choices.0, self.choices.1);
            self.rope.len_bytes()
        })
    }

    /// Reads from the first block that the edit can affect, until a boundary lines up with an old one. Gives up
    /// at [`MAX_BLOCKS`].
    fn reparse(&mut self, edit: &Edit) -> Option<usize> {
        let first = self
            .blocks
            .iter()
            .position(|placed| placed.start + placed.reach > edit.span.start)
            .unwrap_or(self.blocks.len() - 1);
        let mut kept = self.blocks.partition_point(|placed| placed.start < edit.span.end).max(first + 1);
        for placed in &mut self.blocks[kept..] {
            placed.start = placed.start - edit.span.len() + edit.text.len() as u32;
        }
        let (start, mut zone) = (self.blocks[first].start as usize, self.blocks[first].zone);
        let (mut at, total) = (start, self.rope.len_bytes());
        let mut fresh = Vec::new();
        let mut window = edit.span.start as usize + edit.text.len() - start + 1024;
        'windows: loop {
            let end = self.rope.char_to_byte(self.rope.byte_to_char((at + window).min(total)));
            let (base, text) = (at, self.rope.byte_slice(at..end).to_string());
            let notation = &self.detected.notation;
            let mut reader = Reader::new(&text, notation, zone);
            loop {
                kept += self.blocks[kept..].partition_point(|placed| (placed.start as usize) < at);
                if at == total || self.blocks.get(kept).is_some_and(|old| old.start as usize == at && old.zone == zone)
                {
                    break 'windows;
                }
                let placed = reader.next(base, Arc::make_mut(&mut self.words));
                if end < total && (placed.start + placed.reach) as usize > end {
                    window *= 4;
                    continue 'windows;
                }
                (at, zone) = (base + reader.at, reader.zone);
                fresh.push(placed);
                if fresh.len() > MAX_BLOCKS {
                    return None;
                }
            }
        }
        self.blocks.splice(first..kept, fresh);
        (self.blocks.len() <= MAX_BLOCKS).then_some(at - start)
    }

    pub fn rope(&self) -> &Rope {
        &self.rope
    }

    pub fn slice(&self, span: Span) -> String {
        self.rope.byte_slice(span.range()).to_string()
    }

    pub fn notation(&self) -> &Notation {
        &self.detected.notation
    }

    /// The text after this offset has no say in the notation.
    pub fn sampled(&self) -> u32 {
        self.detected.sampled as u32
    }

    /// The choices given to [`Self::new`].
    pub fn choices(&self) -> (Choices, Choices) {
        self.choices
    }

    /// They tile the text of each file.
    pub fn blocks(&self) -> &[Placed] {
        &self.blocks
    }

    pub fn block_at(&self, offset: u32) -> Option<&Placed> {
        self.blocks.get(self.blocks.partition_point(|placed| placed.start <= offset).checked_sub(1)?)
    }

    /// An upper bound on [`Word::index`].
    pub fn word_count(&self) -> usize {
        self.words.len()
    }

    pub fn word(&self, word: Word) -> &str {
        DefaultSymbol::try_from_usize(word.index()).and_then(|symbol| self.words.resolve(symbol)).unwrap_or("")
    }

    /// The word for a name, given with or without angle brackets.
    pub fn find_name(&self, name: &str) -> Option<Word> {
        self.find_word(&name_key(name, self.notation()))
    }

    /// The word for a literal's value.
    pub fn find_word(&self, text: &str) -> Option<Word> {
        self.words.get(text).map(|symbol| Word(symbol.to_usize() as u32))
    }

    /// The word for a name, or for a literal that is given with its quotes.
    pub fn find_symbol(&self, symbol: &str) -> Option<Word> {
        if symbol.len() > 1 && symbol.starts_with(['"', '\'']) {
            self.find_word(&self.notation().literal_value(symbol))
        } else {
            self.find_name(symbol)
        }
    }

    /// The line ending that the file uses.
    pub fn line_ending(&self) -> &'static str {
        let line = self.rope.line(0);
        let mut last = line.bytes_at(line.len_bytes()).reversed();
        match (last.next(), last.next()) {
            (Some(b'\n'), Some(b'\r')) => "\r\n",
            (Some(b'\r'), _) => "\r",
            _ => "\n",
        }
    }
}

/// The span of `edit` must lie on character boundaries.
pub fn apply(rope: &mut Rope, edit: &Edit) {
    let chars = rope.byte_to_char(edit.span.start as usize)..rope.byte_to_char(edit.span.end as usize);
    rope.remove(chars.clone());
    rope.insert(chars.start, &edit.text);
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    /// For a defined format, this reads in place of the scanner.
    cursor: Option<Cursor<'a>>,
    text: &'a str,
    notation: &'a Notation,
    at: usize,
    zone: Zone,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, notation: &'a Notation, zone: Zone) -> Self {
        let zone = if notation.unread_format().is_some() { Zone::Epilogue } else { zone };
        let dialect = dialects::of(notation.family).filter(|_| !notation.is_markdown());
        let cursor = dialect.map(|dialect| Cursor::new(text, dialect));
        Self { scanner: Scanner::new(text, notation, false), cursor, text, notation, at: 0, zone }
    }

    /// Reads the next block of a text that stands at `base` in the document.
    fn next(&mut self, base: usize, words: &mut Words) -> Placed {
        let (start, zone) = (self.at, self.zone);
        let (scanned, block) = match &mut self.cursor {
            Some(cursor) => cursor.block(start, zone, self.notation, words),
            None => self.loose_block(words),
        };
        (self.at, self.zone) = (scanned.end, scanned.next_zone);
        Placed { start: (base + start) as u32, reach: (scanned.reach - start) as u32, zone, block: Arc::new(block) }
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
        (scanned, parse_block(text, scanned.shape, tokens, Vec::new(), self.notation, words))
    }
}
