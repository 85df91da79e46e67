//! Cuts text into blocks and tokens. A block depends only on the text from its start onward and on its [`Zone`],
//! which is what lets a document reread a few blocks after an edit.

mod actions;
mod bars;
mod body;
mod borrowed;
pub(crate) mod brackets;
mod calls;
mod classes;
mod comments;
mod empty;
mod head;
mod labels;
pub(crate) mod latex;
mod marked;
mod names;
mod opaque;
mod prose;
mod punctuation;
mod quotes;
mod symbols;
mod working;

use std::cell::Cell;

use bnfls_text::{Span, break_len, is_blank};

pub(crate) use self::{
    calls::parameter_list,
    head::{ANY_HEAD, HeadAt, is_set_definition},
    labels::{is_hashed_head, is_list_mark, is_weight, margin_number},
    names::is_known_word,
    opaque::DESCRIPTIONS,
    working::heads_working,
};
pub use self::{
    head::{LineHead, split_head},
    names::{is_letter_name, is_name, name_key},
    prose::is_sentence,
    working::gives_a_set,
};
use super::Habits;
use crate::{
    notation::Notation,
    scanned::{Scanned, Shape, Zone},
    spellings::COMMENTS,
    tree::{Token, TokenKind},
};

/// The width of a tab, where some lines are indented with tabs and others with spaces.
const TAB: usize = 4;

/// The kind and the length of the token at the cursor.
type Lexeme = (TokenKind, usize);

pub(crate) struct Scanner<'a> {
    text: &'a str,
    notation: &'a Notation,
    habits: &'a Habits,
    pub tokens: Vec<Token>,
    at: usize,
    /// Those of the rule that is being read.
    parameters: Vec<Span>,
    /// The calls that are open: the bracket of each, and the number of brackets around it.
    calls: Vec<(char, usize)>,
    /// The furthest offset looked at. Its whole line counts as read.
    furthest: Cell<usize>,
    /// The last answer of [`Self::line_end`], so that many tokens on one long line cost one search.
    known_line: Cell<(usize, usize)>,
    /// For each closing of a comment, an offset after which it is known not to occur.
    never_closed: Cell<[usize; COMMENTS.len()]>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, notation: &'a Notation) -> Self {
        Self {
            text,
            notation,
            habits: &notation.habits,
            tokens: Vec::new(),
            at: 0,
            parameters: Vec::new(),
            calls: Vec::new(),
            furthest: Cell::new(0),
            known_line: Cell::new((1, 0)),
            never_closed: Cell::new([usize::MAX; COMMENTS.len()]),
        }
    }

    pub fn block(&mut self, start: usize, zone: Zone) -> Scanned {
        self.tokens.clear();
        self.parameters.clear();
        self.calls.clear();
        self.at = start;
        self.furthest.set(start);
        let (shape, next_zone) = match zone {
            Zone::Epilogue => {
                self.push_prose(self.text.len());
                (Shape::Text, zone)
            }
            _ => self.item(zone),
        };
        self.touch(self.at);
        Scanned { shape, end: self.at, next_zone, reach: self.line_end(self.furthest.get()) + 2 }
    }

    fn item(&mut self, zone: Zone) -> (Shape, Zone) {
        let gap = self.skip_lines();
        if self.at == self.text.len() {
            return (Shape::Text, zone);
        }
        if self.habits.is_latex {
            return (self.latex_item(), zone);
        }
        if let Some(is_tokens) = self.section_mark() {
            let (kind, shape) =
                if is_tokens { (TokenKind::Keyword, Shape::TokenSection) } else { (TokenKind::Prose, Shape::Text) };
            self.push(kind, self.line_end(self.at) - self.at);
            self.finish_line();
            return (shape, zone);
        }
        let is_derivation = self.is_derivation(zone, gap.has_blank_line);
        let head = self.head_at(self.at, true).or_else(|| (zone == Zone::Top).then(|| self.titled_head())?);
        if let Some(head) = head.filter(|_| !is_derivation) {
            self.push_head(head);
            self.body(gap.indent);
            brackets::resolve(self.text, &mut self.tokens, self.notation);
            self.resolve_empty_words();
            return (Shape::Rule, Zone::Rules);
        }
        if !is_derivation && self.is_broken_rule(zone) {
            let number = self.label_len(self.at);
            if number > 0 {
                self.push(TokenKind::Label, number);
            }
            self.body(gap.indent);
            return (Shape::Stray, zone);
        }
        let next_zone = self.zone_after_prose(zone);
        self.push_prose(self.line_end(self.at));
        self.finish_line();
        (Shape::Text, next_zone)
    }

    /// Passes over the comments and blank lines from `start` on, which become the [`Self::tokens`], and returns where the
    /// next text begins.
    pub fn after_comments(&mut self, start: usize) -> (usize, Gap) {
        self.tokens.clear();
        self.at = start;
        let gap = self.skip_lines();
        (self.at, gap)
    }

    /// Skips white space and comments, over any number of lines, from the start of a line.
    fn skip_lines(&mut self) -> Gap {
        let mut gap = Gap { indent: 0, has_blank_line: false };
        let mut line_is_empty = true;
        loop {
            let from = self.at;
            self.at = self.after_blanks(from);
            if line_is_empty {
                gap.indent = self.text[from..self.at]
                    .chars()
                    .fold(0, |width, c| if c == '\t' { width + TAB - width % TAB } else { width + 1 });
            }
            if self.eat_break() {
                gap.has_blank_line |= line_is_empty;
                line_is_empty = true;
            } else if let Some(len) = self.comment_len(self.at, true) {
                self.push(TokenKind::Comment, len);
                line_is_empty = false;
            } else {
                self.touch(self.at);
                return gap;
            }
        }
    }

    /// Takes the comments and the line break after the last token, unless more text stands on its line.
    fn finish_line(&mut self) {
        loop {
            self.at = self.after_blanks(self.at);
            let Some(len) = self.comment_len(self.at, true) else { break };
            self.push(TokenKind::Comment, len);
        }
        self.eat_break();
    }

    fn eat_break(&mut self) -> bool {
        let len = break_len(self.rest());
        self.at += len;
        len > 0
    }

    fn push(&mut self, kind: TokenKind, len: usize) {
        self.tokens.push(Token { kind, span: Span::new(self.at, self.at + len) });
        self.at += len;
    }

    fn push_prose(&mut self, end: usize) {
        self.push(TokenKind::Prose, end - self.at);
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn after_blanks(&self, from: usize) -> usize {
        let bytes = self.text.as_bytes();
        let at = from + bytes[from..].iter().take_while(|&&byte| byte == b' ').count();
        // Nearly always, spaces are all there is.
        if bytes.get(at).is_none_or(u8::is_ascii_graphic) {
            at
        } else {
            self.text.len() - self.text[at..].trim_start_matches(is_blank).len()
        }
    }

    fn line_end(&self, from: usize) -> usize {
        let (start, end) = self.known_line.get();
        if (start..=end).contains(&from) {
            return end;
        }
        let rest = &self.text.as_bytes()[from..];
        let end = from + rest.iter().position(|&byte| byte == b'\n' || byte == b'\r').unwrap_or(rest.len());
        self.known_line.set((from, end));
        end
    }

    /// Where the line after that of `from` begins.
    pub fn next_line(&self, from: usize) -> usize {
        let end = self.line_end(from);
        end + break_len(&self.text[end..])
    }

    /// Whether nothing but a comment follows the next `len` bytes on their line.
    fn is_last_on_line(&self, len: usize) -> bool {
        let next = self.after_blanks(self.at + len);
        self.line(next).is_empty() || self.comment_len(next, true).is_some_and(|_| !self.text[next..].starts_with(';'))
    }

    /// The rest of the line, cut short so that judging it takes constant time.
    fn line(&self, from: usize) -> &'a str {
        let mut end = self.line_end(from).min(from + 400);
        while !self.text.is_char_boundary(end) {
            end -= 1;
        }
        &self.text[from..end]
    }

    fn touch(&self, offset: usize) {
        self.furthest.set(self.furthest.get().max(offset));
    }
}

/// What lies before the first token of a line.
#[derive(Clone, Copy)]
pub(crate) struct Gap {
    pub indent: usize,
    pub has_blank_line: bool,
}
