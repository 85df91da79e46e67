//! The place that a format's scanner has come to, and the steps that all of them take.
//!
//! A block depends only on the text from its start onward and on its [`Zone`]. The cursor keeps track of how far
//! the scanner has looked, which tells the document what to read again after an edit.

use bnfls_text::{BREAKS, Span, break_len, is_blank};

use super::Dialect;
use crate::{
    declaration::Declaration,
    notation::Notation,
    parser::{Words, parse_block},
    scanned::{Scanned, Shape, Zone},
    tree::{Block, Token, TokenKind},
};

/// How a format writes comments.
pub(super) struct Comments {
    /// The marks of those that run to the end of the line.
    pub line: &'static [&'static str],
    /// What opens and closes one of several lines.
    pub block: Option<(&'static str, &'static str)>,
}

pub(crate) struct Cursor<'a> {
    text: &'a str,
    dialect: &'static Dialect,
    /// Where the block begins. The spans of its tokens and declarations count from here.
    start: usize,
    at: usize,
    tokens: Vec<Token>,
    declarations: Vec<Declaration>,
    /// The furthest offset looked at. Its whole line counts as read.
    furthest: usize,
    /// A stretch that holds no line break and ends at one, so that many tokens on one line cost one search.
    known_line: std::ops::Range<usize>,
    /// Closing marks, each with an offset after which it is known not to occur.
    never_closed: Vec<(&'static str, usize)>,
}

/// A place to go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    at: usize,
    tokens: usize,
    declarations: usize,
}

/// The length of the run of characters at the start of `text` for which `is_part` holds.
pub(super) fn run_len(text: &str, is_part: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(is_part).len()
}

/// The length of the name at the start of `text`: a letter or `_`, then those, digits and the `marks`.
pub(super) fn name_len(text: &str, marks: &str) -> usize {
    if text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        run_len(text, |c| c.is_alphanumeric() || c == '_' || marks.contains(c))
    } else {
        0
    }
}

/// The length of what opens `text` and runs through `close`, where a backslash protects the next character.
pub(super) fn escaped_len(text: &str, close: char) -> Option<usize> {
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        if c == close {
            return Some(at + c.len_utf8());
        }
        if c == '\\' {
            chars.next();
        }
    }
    None
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, dialect: &'static Dialect) -> Self {
        Self {
            text,
            dialect,
            start: 0,
            at: 0,
            tokens: Vec::new(),
            declarations: Vec::new(),
            furthest: 0,
            known_line: 0..0,
            never_closed: Vec::new(),
        }
    }

    /// Reads and parses the block that begins at `start`.
    pub fn block(&mut self, start: usize, zone: Zone, notation: &Notation, words: &mut Words) -> (Scanned, Block) {
        (self.start, self.at, self.furthest) = (start, start, start);
        let (shape, next_zone) = if zone == Zone::Epilogue {
            self.push(TokenKind::Prose, self.rest().len());
            (Shape::Text, zone)
        } else {
            self.skip_trivia();
            if self.is_at_end() { (Shape::Text, zone) } else { (self.dialect.block)(self, zone) }
        };
        let reach = self.line_end(self.furthest.max(self.at)) + 2;
        let (tokens, declarations) = (std::mem::take(&mut self.tokens), std::mem::take(&mut self.declarations));
        let block = parse_block(&self.text[start..self.at], shape, tokens, declarations, notation, words);
        (Scanned { shape, end: self.at, next_zone, reach }, block)
    }

    /// The text from the cursor on. Whoever reads past the end of the line must say so with [`Self::look`].
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The rest of the line.
    pub(super) fn line(&mut self) -> &'a str {
        let end = self.line_end(self.at);
        &self.text[self.at..end]
    }

    /// Records that `len` bytes from the cursor on have been looked at.
    pub(super) fn look(&mut self, len: usize) {
        self.furthest = self.furthest.max(self.at + len);
    }

    /// Whether `//` and `/*` begin comments. In Python's actions, `//` divides.
    pub(super) fn has_c_comments(&self) -> bool {
        self.dialect.comments.block.is_some_and(|(open, _)| open == "/*")
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    pub(super) fn peek(&self) -> char {
        self.rest().chars().next().unwrap_or('\n')
    }

    /// The width of the blanks before the cursor, if nothing else stands before it on its line.
    pub(super) fn indent(&self) -> Option<usize> {
        let before = &self.text[self.start..self.at];
        let print = before.trim_end_matches(is_blank);
        let width = |c: char| if c == '\t' { 8 } else { usize::from(c != '\u{feff}' && c != '\x0c') };
        (print.is_empty() || print.ends_with(BREAKS)).then(|| before[print.len()..].chars().map(width).sum())
    }

    /// The span of the next `len` bytes.
    pub(super) fn span(&self, len: usize) -> Span {
        Span::new(self.at - self.start, self.at - self.start + len)
    }

    pub(super) fn slice(&self, span: Span) -> &'a str {
        &self.text[self.start..][span.range()]
    }

    pub(super) fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The span of the token that was taken last.
    pub(super) fn taken(&self) -> Span {
        self.tokens.last().map_or(self.span(0), |token| token.span)
    }

    /// The last token that the parser will read.
    pub(super) fn last(&self) -> Option<Token> {
        self.tokens.iter().rfind(|token| !token.kind.is_trivia()).copied()
    }

    pub(super) fn push(&mut self, kind: TokenKind, len: usize) {
        self.tokens.push(Token { kind, span: self.span(len) });
        self.at += len;
    }

    pub(super) fn push_char(&mut self, kind: TokenKind) {
        self.push(kind, self.peek().len_utf8());
    }

    /// Takes the rest of the line, without the blanks at its end.
    pub(super) fn push_line(&mut self, kind: TokenKind) {
        let len = self.line().trim_end_matches(is_blank).len();
        self.push(kind, len);
    }

    /// Takes `mark`, if it is next.
    pub(super) fn take(&mut self, kind: TokenKind, mark: &str) -> bool {
        let is_next = self.rest().starts_with(mark);
        if is_next {
            self.push(kind, mark.len());
        }
        is_next
    }

    /// Takes `mark`, if it is the next token. Whether or not it is, the cursor moves up to that token.
    pub(super) fn take_after_trivia(&mut self, kind: TokenKind, mark: &str) -> bool {
        self.skip_trivia();
        self.take(kind, mark)
    }

    /// Takes the `..'z'` that makes a range of the literal before it.
    pub(super) fn range_end(&mut self, quote: char) -> bool {
        self.skip_blanks();
        if !self.take(TokenKind::Ellipsis, "..") {
            return false;
        }
        self.skip_blanks();
        let len = if self.peek() == quote { escaped_len(self.line(), quote) } else { None };
        len.map(|len| self.push(TokenKind::Literal, len)).is_some()
    }

    /// Takes what opens here and runs through `close` on this line, with backslashes as escapes.
    pub(super) fn push_quoted(&mut self, kind: TokenKind, close: char) {
        match escaped_len(self.line(), close) {
            Some(len) => self.push(kind, len),
            None => self.push_line(TokenKind::UnclosedLiteral),
        }
    }

    /// Takes what opens here and runs through `close`, over any number of lines.
    pub(super) fn push_through(&mut self, kind: TokenKind, open: &str, close: &'static str) {
        match self.len_through(open.len(), close) {
            Some(len) => self.push(kind, len),
            None => self.push_line(TokenKind::UnclosedComment),
        }
    }

    /// The length through the first `close` that stands at least `skipped` bytes ahead.
    pub(super) fn len_through(&mut self, skipped: usize, close: &'static str) -> Option<usize> {
        let from = self.at + skipped;
        let is_hopeless = self.never_closed.iter().any(|&(mark, after)| mark == close && after <= from);
        let found = if is_hopeless { None } else { self.text[from..].find(close) };
        if found.is_none() && !is_hopeless {
            self.never_closed.push((close, from));
        }
        let len = found.map(|at| skipped + at + close.len());
        self.look(len.unwrap_or(self.rest().len()));
        len
    }

    /// Makes one token of all that was taken since `mark`.
    pub(super) fn merge(&mut self, mark: Mark, kind: TokenKind) {
        let taken = self.tokens.drain(mark.tokens..).map(|token| token.span).reduce(Span::cover);
        self.tokens.extend(taken.map(|span| Token { kind, span }));
    }

    pub(super) fn declare(&mut self, declaration: Declaration) {
        self.declarations.push(declaration);
    }

    pub(super) fn refuse(&mut self, span: Span, reason: &'static str) {
        self.declare(Declaration::Refusal { span, reason });
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { at: self.at, tokens: self.tokens.len(), declarations: self.declarations.len() }
    }

    pub(super) fn reset(&mut self, mark: Mark) {
        self.look(0);
        self.at = mark.at;
        self.tokens.truncate(mark.tokens);
        self.declarations.truncate(mark.declarations);
    }

    /// Keeps what `read` takes only if it succeeds.
    pub(super) fn attempt(&mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        let mark = self.mark();
        let has_succeeded = read(self);
        if !has_succeeded {
            self.reset(mark);
        }
        has_succeeded
    }

    /// Whether `read` would succeed. Nothing is taken.
    pub(super) fn sees(&mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        let mark = self.mark();
        let would_succeed = read(self);
        self.reset(mark);
        would_succeed
    }

    /// Moves to the block's next token. If there is none, or `begins_another` holds there, it ends the block instead.
    pub(super) fn goes_on(&mut self, begins_another: impl FnOnce(&mut Self) -> bool) -> bool {
        let goes_on = self.attempt(|cursor| {
            cursor.skip_trivia();
            !cursor.is_at_end() && !cursor.sees(begins_another)
        });
        if !goes_on {
            self.finish_line();
        }
        goes_on
    }

    pub(super) fn skip_blanks(&mut self) {
        self.at += run_len(self.rest(), is_blank);
    }

    /// Skips white space and takes comments, over any number of lines.
    pub(super) fn skip_trivia(&mut self) {
        while self.finish_line() {}
    }

    /// Takes the comments on the rest of the line and, unless more text stands there, the line break.
    pub(super) fn finish_line(&mut self) -> bool {
        self.skip_blanks();
        while self.comment() {
            self.skip_blanks();
        }
        let len = break_len(self.rest());
        self.at += len;
        len > 0
    }

    /// Takes the rest of the line as a block of prose.
    pub(super) fn prose_line(&mut self) -> Shape {
        self.push_line(TokenKind::Prose);
        self.finish_line();
        Shape::Text
    }

    /// Takes a character that has no meaning here, or a comment that is never closed.
    pub(super) fn unexpected(&mut self) {
        if self.dialect.comments.block.is_some_and(|(open, _)| self.rest().starts_with(open)) {
            self.push_line(TokenKind::UnclosedComment);
        } else {
            self.push_char(TokenKind::Unexpected);
        }
    }

    /// Takes a bar, a parenthesis or one of `? * +`. Anything else is unexpected.
    pub(super) fn operator(&mut self) {
        let kind = match self.peek() {
            '|' => TokenKind::Bar,
            '(' => TokenKind::Open,
            ')' => TokenKind::Close,
            '?' | '*' | '+' => TokenKind::Postfix,
            _ => return self.unexpected(),
        };
        self.push(kind, 1);
    }

    fn comment(&mut self) -> bool {
        let comments = &self.dialect.comments;
        if comments.line.iter().any(|mark| self.rest().starts_with(mark)) {
            self.push_line(TokenKind::Comment);
            return true;
        }
        if let Some((open, close)) = comments.block
            && self.rest().starts_with(open)
            && let Some(len) = self.len_through(open.len(), close)
        {
            self.push(TokenKind::Comment, len);
            return true;
        }
        false
    }

    fn line_end(&mut self, from: usize) -> usize {
        if !self.known_line.contains(&from) {
            let rest = &self.text.as_bytes()[from..];
            let len = rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len());
            self.known_line = from..from + len;
        }
        self.known_line.end
    }
}
