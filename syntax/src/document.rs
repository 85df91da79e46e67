//! A rope and its blocks, kept in step: an edit rereads only the blocks that looked at the changed text.

mod join;
mod reading;
mod scope;
mod tiles;

use std::sync::Arc;

use bnfls_text::{BREAKS, Edit, Span};
use ropey::Rope;
use string_interner::{DefaultSymbol, Symbol};

pub use self::join::{File, ImportAt, ImportFailure, Part};
use self::{
    reading::Reading,
    tiles::{Tiles, tile},
};
use crate::{
    choices::Choices,
    loose::{Doubt, scan::name_key},
    markdown::{Markdown, Region},
    notation::Notation,
    parser::Words,
    reader::Reader,
    scanned::Zone,
    tree::{Block, Word},
};

/// A text of up to this size is judged anew at each key: its next line can change everything, and judging it is quick.
const SHORT_TEXT: usize = 800;
/// An edit of more bytes than this is no keystroke.
const LONGEST_KEY: usize = 80;
/// In a text of up to this size, a line that is finished with an error is judged at once.
const MODEST_TEXT: usize = 64 << 10;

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
    reading: Arc<Reading>,
    /// Whether the reading was chosen for this text, and not kept from before an edit.
    is_settled: bool,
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
        let (reading, Tiles { blocks, words }) =
            reading::read(text, choices.0, choices.1, |notation, markdown| tile(text, notation, markdown));
        let word_limit = words.len() * 2 + 1000;
        Self { rope, choices, reading: Arc::new(reading), is_settled: true, blocks, word_limit, words, joined: None }
    }

    /// The same text, read with other choices.
    pub fn reread(&self, forced: Choices, fallback: Choices) -> Self {
        if self.is_joined() {
            return self.with_main_file_reread(forced, fallback);
        }
        Self::from_rope(self.rope.clone(), &self.rope.to_string(), (forced, fallback))
    }

    /// Applies `edit`, whose span must lie on character boundaries. Returns how many bytes were read again.
    ///
    /// A keystroke keeps the reading. Call [`Self::settle`] once there is time.
    pub fn edit(&mut self, edit: &Edit) -> usize {
        debug_assert!(!self.is_joined(), "a joined document is edited by `with_files_edited`");
        apply(&mut self.rope, edit);
        let is_stale = self.words.len() > self.word_limit
            || !(1..=MAX_BLOCKS).contains(&self.blocks.len())
            || self.reading.markdown.is_some();
        let Some(reread) = (!is_stale).then(|| self.reparse(edit)).flatten() else {
            *self = self.reread(self.choices.0, self.choices.1);
            return self.rope.len_bytes();
        };
        self.is_settled = false;
        let size = self.rope.len_bytes();
        let is_key = edit.text.len().max(edit.span.len() as usize) <= LONGEST_KEY;
        let finishes_broken_line =
            || edit.text.contains(BREAKS) && self.blocks.iter().any(|placed| placed.block.error.is_some());
        if size <= SHORT_TEXT || !is_key || size <= MODEST_TEXT && finishes_broken_line() {
            self.settle();
        }
        reread
    }

    /// Chooses the reading anew, after which the document is as if its text had just been opened. Returns whether the
    /// reading has changed.
    pub fn settle(&mut self) -> bool {
        if std::mem::replace(&mut self.is_settled, true) {
            return false;
        }
        let text = self.rope.to_string();
        let kept_or_tiled = |notation: &Notation, markdown: Option<&Markdown>| {
            if notation == self.notation() {
                Tiles { blocks: self.blocks.clone(), words: self.words.clone() }
            } else {
                tile(&text, notation, markdown)
            }
        };
        let (reading, Tiles { blocks, words }) = reading::read(&text, self.choices.0, self.choices.1, kept_or_tiled);
        let has_changed = reading != *self.reading;
        if has_changed {
            (self.reading, self.word_limit, self.blocks, self.words) =
                (Arc::new(reading), words.len() * 2 + 1000, blocks, words);
        }
        has_changed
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
            let notation = &self.reading.notation;
            let mut reader = Reader::new(&text, notation, zone);
            loop {
                kept += self.blocks[kept..].partition_point(|placed| (placed.start as usize) < at);
                if at == total || self.blocks.get(kept).is_some_and(|old| old.start as usize == at && old.zone == zone)
                {
                    break 'windows;
                }
                let placed = Placed::read(&mut reader, base, Arc::make_mut(&mut self.words));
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
        &self.reading.notation
    }

    /// The other ways to read the text, the likeliest first.
    pub fn doubts(&self) -> &[Doubt] {
        &self.reading.doubts
    }

    /// Whether `offset` is outside Markdown, or in a part of it that holds the grammar.
    pub fn is_in_grammar(&self, offset: u32) -> bool {
        let file = self.file_at(offset);
        let holds = |region: &Region| region.lines.contains(&((offset - file.start) as usize));
        file.document
            .reading
            .markdown
            .as_ref()
            .is_none_or(|markdown| markdown.region_before((offset - file.start) as usize).is_some_and(holds))
    }

    /// How far the lines of the rule at `offset` are indented by what holds them, as a list in Markdown does. `None` if
    /// their indentation is not the grammar's own, and must be left alone.
    pub(crate) fn margin_at(&self, offset: u32) -> Option<usize> {
        let file = self.file_at(offset);
        let Some(markdown) = &file.document.reading.markdown else { return Some(0) };
        let region = markdown.region_before((offset - file.start) as usize)?;
        region.indent.filter(|_| region.marks.is_empty())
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
