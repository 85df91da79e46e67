//! The text of a definition while it is written, and the comments that wait for their lines to be complete.

use bnfls_text::BREAKS;

use super::notes::{Note, Side};

/// Begins at the start of a line.
pub(super) struct Page {
    text: String,
    /// Where the last line begins.
    line_start: usize,
    pub newline: &'static str,
    /// Each with an offset on its line.
    waiting: Vec<(usize, Note)>,
}

impl Page {
    pub fn new(newline: &'static str) -> Self {
        Self { text: String::new(), line_start: 0, newline, waiting: Vec::new() }
    }

    pub fn push(&mut self, text: &str) {
        if let Some(at) = text.rfind(BREAKS) {
            self.line_start = self.text.len() + at + 1;
        }
        self.text.push_str(text);
    }

    /// In bytes, which is near enough to tell a long line.
    pub fn column(&self) -> usize {
        self.text.len() - self.line_start
    }

    pub fn ends_in_space(&self) -> bool {
        self.text.ends_with(char::is_whitespace)
    }

    pub fn trim_line(&mut self) {
        let kept = self.text[self.line_start..].trim_end().len();
        if kept > 0 {
            let end = self.line_start + kept;
            self.text.truncate(end);
            self.waiting.iter_mut().rev().take_while(|(at, _)| *at > end).for_each(|(at, _)| *at = end);
        }
    }

    /// Whether the last line has a comment to end with.
    pub fn has_comment_beside(&self) -> bool {
        self.waiting
            .last()
            .is_some_and(|(at, note)| *at >= self.line_start && matches!(note.side, Side::Beside | Side::Below))
    }

    pub fn has_comment_above(&self) -> bool {
        self.waiting.last().is_some_and(|(at, note)| *at >= self.line_start && note.side == Side::Above)
    }

    /// A line break, and the spaces that reach to `back` columns before the end of the text. Tabs stay tabs.
    pub fn line_under(&self, back: usize) -> String {
        let mut indent: String =
            self.text[self.line_start..].chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
        for _ in 0..back {
            if indent.ends_with(' ') && indent.len() > 1 {
                indent.pop();
            }
        }
        format!("{}{indent}", self.newline)
    }

    /// Puts a comment at this point, or above or beside this line.
    pub fn note(&mut self, note: Note) {
        match note.side {
            Side::Before => self.push(&format!("{} ", note.text)),
            Side::After if self.ends_in_space() => self.push(&note.text),
            Side::After => self.push(&format!("{}{}", note.padding, note.text)),
            Side::Opening => {
                let at = self.end_of_opening_line().unwrap_or(self.text.len());
                self.waiting.push((at, Note { side: Side::Beside, ..note }));
            }
            _ => self.waiting.push((self.text.len(), note)),
        }
    }

    /// If the last line is blank so far, the end of the one before, unless an alternative ends there with its bar.
    fn end_of_opening_line(&self) -> Option<usize> {
        let written = self.text.trim_end();
        let line = written.rsplit(BREAKS).next()?.trim_start();
        let ends_alternative = line.len() > 1 && line.ends_with(['|', '/']);
        (written.len() < self.line_start && !ends_alternative).then_some(written.len())
    }

    /// The comments beside a line follow one another. One that steers bnfls or fills several lines needs a line's end
    /// for itself, so any beside it go above.
    pub fn finish(self) -> String {
        let mut result = String::with_capacity(self.text.len());
        let mut waiting = self.waiting.into_iter().peekable();
        let mut end = 0;
        let has_lone_returns = self.newline == "\r";
        for line in self.text.split_inclusive(|c| c == '\n' || c == '\r' && has_lone_returns) {
            end += line.len();
            let is_last = end == self.text.len() && !line.ends_with(BREAKS);
            let content = line.trim_end();
            let indent = &content[..content.len() - content.trim_start().len()];
            let mut ending = String::new();
            let is_plain = |comment: &str| !comment.contains(BREAKS) && !comment.contains("bnfls:");
            while let Some((_, note)) = waiting.next_if(|&(at, _)| at < end || is_last) {
                match note.side {
                    Side::Beside if ending.is_empty() => ending = padding_after(content, &note) + &note.text,
                    Side::Beside if is_plain(&ending) && is_plain(&note.text) => ending += &format!(" {}", note.text),
                    Side::Heading => result += &format!("{}{}{}", note.padding, note.text, self.newline),
                    Side::Below => ending += &format!("{}{}{}", self.newline, note.padding, note.text),
                    Side::Above if !note.padding.is_empty() || note.owner.is_some() => {
                        result += &format!("{}{}{}", note.padding, note.text, self.newline);
                    }
                    _ => result += &format!("{indent}{}{}", note.text, self.newline),
                }
            }
            result.extend([content, &ending, &line[content.len()..]]);
        }
        result
    }
}

/// A comment that was lined up with others keeps its column, where there is room.
fn padding_after(line: &str, note: &Note) -> String {
    let width = line.chars().count();
    if !note.is_aligned || note.padding.contains('\t') {
        return note.padding.clone();
    }
    " ".repeat(note.column.checked_sub(width).filter(|&room| room > 0 || note.padding.is_empty()).unwrap_or(2))
}
