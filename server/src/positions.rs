//! Converts between byte offsets and the protocol's positions. Nothing else knows what a column counts.

use bnfls_text::{BREAKS, Span};
use lsp_types::{Position, Range};
use ropey::Rope;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    /// How many columns `text` takes.
    pub fn width(self, text: &str) -> u32 {
        match self {
            _ if text.is_ascii() => text.len() as u32,
            Self::Utf8 => text.len() as u32,
            Self::Utf16 => text.encode_utf16().count() as u32,
            Self::Utf32 => text.chars().count() as u32,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Positions<'a>(pub &'a Rope, pub Unit);

impl Positions<'_> {
    /// The number of units before the character with this index.
    fn units(self, index: usize) -> usize {
        match self.1 {
            Unit::Utf8 => self.0.char_to_byte(index),
            Unit::Utf16 => self.0.char_to_utf16_cu(index),
            Unit::Utf32 => index,
        }
    }

    /// The offset before the break of a line that exists.
    pub fn line_end(self, line: usize) -> u32 {
        let text = self.0.line(line);
        let breaks =
            text.bytes_at(text.len_bytes()).reversed().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        (self.0.line_to_byte(line) + text.len_bytes() - breaks) as u32
    }

    /// A position past the end of its line or of the text is that end; one inside a character is its start.
    pub fn offset(self, position: Position) -> u32 {
        let (rope, line) = (self.0, position.line as usize);
        if line >= rope.len_lines() {
            return rope.len_bytes() as u32;
        }
        let end = self.units(rope.byte_to_char(self.line_end(line) as usize));
        let units = end.min(self.units(rope.line_to_char(line)) + position.character as usize);
        let index = match self.1 {
            Unit::Utf8 => rope.byte_to_char(units),
            Unit::Utf16 => rope.utf16_cu_to_char(units),
            Unit::Utf32 => units,
        };
        rope.char_to_byte(index) as u32
    }

    pub fn span(self, range: Range) -> Span {
        Span::at(self.offset(range.start)).cover(Span::at(self.offset(range.end)))
    }

    pub fn position(self, offset: u32) -> Position {
        self.range(Span::at(offset)).start
    }

    fn by_four_walks(self, offset: u32) -> Position {
        let index = self.0.byte_to_char((offset as usize).min(self.0.len_bytes()));
        let line = self.0.char_to_line(index);
        Position::new(line as u32, (self.units(index) - self.units(self.0.line_to_char(line))) as u32)
    }

    /// Takes one walk down the rope for most spans. `None` if the line begins in an earlier chunk.
    fn within_chunk(self, span: Span) -> Option<Range> {
        let offset = (span.start as usize).min(self.0.len_bytes());
        let (chunk, chunk_start, _, first_line) = self.0.chunk_at_byte(offset);
        let before = chunk.get(..offset - chunk_start).filter(|before| !before.ends_with('\r'))?;
        let on_line = &before[before.bytes().rposition(|byte| byte == b'\n' || byte == b'\r')? + 1..];
        let line = first_line + ropey::str_utils::byte_to_line_idx(chunk, before.len());
        let start = Position::new(line as u32, self.1.width(on_line));
        let end = match chunk[before.len()..].get(..span.len() as usize) {
            Some(text) if !text.contains(BREAKS) => Position::new(start.line, start.character + self.1.width(text)),
            _ => self.by_four_walks(span.end),
        };
        Some(Range::new(start, end))
    }

    pub fn range(self, span: Span) -> Range {
        self.within_chunk(span)
            .unwrap_or_else(|| Range::new(self.by_four_walks(span.start), self.by_four_walks(span.end)))
    }
}

/// Where the lines of a text begin. For thousands of spans, making this is quicker than walking down the rope for each.
pub struct Lines {
    starts: Vec<u32>,
    /// For each line, whether a column is a byte.
    are_ascii: Vec<bool>,
}

impl Lines {
    pub fn of(rope: &Rope) -> Self {
        let (mut starts, mut are_ascii) = (vec![0], vec![true]);
        let mut chunk_start = 0;
        // A rope never parts the two bytes of a CRLF.
        for chunk in rope.chunks().map(str::as_bytes) {
            let mut from = 0;
            for at in memchr::memchr2_iter(b'\n', b'\r', chunk).filter(|&at| !chunk[at..].starts_with(b"\r\n")) {
                are_ascii[starts.len() - 1] &= chunk[from..at].is_ascii();
                from = at + 1;
                starts.push((chunk_start + from) as u32);
                are_ascii.push(true);
            }
            are_ascii[starts.len() - 1] &= chunk[from..].is_ascii();
            chunk_start += chunk.len();
        }
        Self { starts, are_ascii }
    }

    /// `None` if a line of the span has other characters than ASCII.
    pub fn range(&self, span: Span) -> Option<Range> {
        let position = |offset: u32| {
            let line = self.starts.partition_point(|&start| start <= offset) - 1;
            self.are_ascii[line].then(|| Position::new(line as u32, offset - self.starts[line]))
        };
        Some(Range::new(position(span.start)?, position(span.end)?))
    }
}
