//! Tells what a line of LaTeX prints from the markup around it.

use std::ops::Range;

use crate::spellings::{ellipsis_len, is_bar, is_epsilon, is_prime};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    /// Punctuation, or a command that prints a sign, as `\times` does.
    Mark,
    /// The `*` of `^*` or `^{*}`.
    Raised,
    Define,
    Bar,
    Empty,
    Ellipsis,
    /// `&`.
    Column,
    /// `\\`.
    RowEnd,
    /// `$` or `$$`.
    Dollar,
    BeginCases,
    EndCases,
    /// The end of any other environment.
    End,
    Comment,
}

#[derive(Clone, Debug)]
pub(super) struct Glyph {
    pub kind: Kind,
    pub range: Range<usize>,
    /// Whether it is in `\text{…}` or the like, where letters make words and a bar is a terminal.
    pub is_text: bool,
}

#[rustfmt::skip]
const DEFINES: [&str; 8] =
    ["to", "rightarrow", "longrightarrow", "Rightarrow", "mapsto", "Coloneqq", "coloneqq", "rarr"];
const PLAIN_DEFINES: [&str; 4] = ["::=", ":=", "->", "→"];

/// Commands that print nothing but space, or only change a size.
#[rustfmt::skip]
const BLANKS: [&str; 16] = [
    "space", "quad", "qquad", "enspace", "thinspace", "left", "right", "big", "Big", "item", "nonumber", "notag",
    "displaystyle", "hfill", "noindent", "hline",
];
/// Commands whose argument is not printed in the formula.
const UNPRINTED: [&str; 6] = ["hspace", "phantom", "label", "tag", "color", "textcolor"];

/// The glyphs from an offset to the end of its line.
#[derive(Clone)]
pub(super) struct Glyphs<'a> {
    /// Up to the end of the line.
    text: &'a str,
    at: usize,
    /// How many braces are open, and how many of those were when text began.
    depth: usize,
    text_depth: Option<usize>,
}

impl<'a> Glyphs<'a> {
    pub fn new(text: &'a str, line: Range<usize>) -> Self {
        Self { text: &text[..line.end], at: line.start, depth: 0, text_depth: None }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take(&mut self, kind: Kind, len: usize) -> Option<Glyph> {
        self.at += len;
        Some(Glyph { kind, range: self.at - len..self.at, is_text: self.text_depth.is_some() })
    }

    fn skip(&mut self, len: usize) -> Option<Glyph> {
        self.at += len;
        None
    }

    /// The next glyph, or `None` after a piece of markup.
    fn step(&mut self, c: char) -> Option<Glyph> {
        let (rest, is_math) = (self.rest(), self.text_depth.is_none());
        if let Some(define) = PLAIN_DEFINES.iter().find(|define| is_math && rest.starts_with(**define)) {
            return self.take(Kind::Define, define.len());
        }
        match c {
            '\\' => self.command(),
            '{' => {
                self.depth += 1;
                self.skip(1)
            }
            '}' => {
                self.depth = self.depth.saturating_sub(1);
                self.text_depth.take_if(|depth| *depth == self.depth);
                self.skip(1)
            }
            '%' => self.take(Kind::Comment, rest.trim_end().len()),
            '&' => self.take(Kind::Column, 1),
            '$' => self.take(Kind::Dollar, if rest.starts_with("$$") { 2 } else { 1 }),
            '^' if rest[1..].trim_start_matches('{').starts_with(['*', '+', '?']) => {
                self.depth += usize::from(rest[1..].starts_with('{'));
                self.at += 1 + usize::from(rest[1..].starts_with('{'));
                self.take(Kind::Raised, 1)
            }
            _ if c.is_whitespace() || c == '~' || c == '\u{feff}' => self.skip(c.len_utf8()),
            _ if is_epsilon(c) => self.take(Kind::Empty, c.len_utf8()),
            _ if c.is_alphanumeric() => self.take(Kind::Word, word_len(rest)),
            '|' if rest[1..].starts_with(['|', '=']) => self.take(Kind::Mark, 2),
            _ if is_bar(c) && (is_math || self.text[..self.at].ends_with(' ')) => self.take(Kind::Bar, c.len_utf8()),
            _ => match ellipsis_len(rest) {
                Some(len) => self.take(Kind::Ellipsis, len),
                None => self.take(Kind::Mark, operator_len(rest).max(c.len_utf8())),
            },
        }
    }

    fn command(&mut self) -> Option<Glyph> {
        let rest = self.rest();
        let after = rest[1..].trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let (name, len) = (&rest[1..rest.len() - after.len()], rest.len() - after.len());
        match name {
            "" => self.escape(),
            "begin" | "end" => self.environment(len, name == "begin"),
            "mid" | "vert" => self.take(Kind::Bar, len),
            "newline" => self.take(Kind::RowEnd, len),
            "epsilon" | "varepsilon" => self.take(Kind::Empty, len),
            "dots" | "ldots" | "cdots" => self.take(Kind::Ellipsis, len),
            _ if DEFINES.contains(&name) => self.take(Kind::Define, len),
            _ if BLANKS.contains(&name) => self.skip(len),
            _ if UNPRINTED.contains(&name) => self.skip(len + argument(after).map_or(0, |(_, len)| len)),
            // A font, or a macro of the author's around a word.
            _ if after.starts_with('{') && !after.starts_with("{}") => {
                self.text_depth.get_or_insert(self.depth);
                self.skip(len)
            }
            _ => self.take(Kind::Mark, len),
        }
    }

    /// A backslash and one mark.
    fn escape(&mut self) -> Option<Glyph> {
        let rest = self.rest();
        match rest[1..].chars().next() {
            Some('\\') => self.take(Kind::RowEnd, 2),
            Some(']' | ')') => self.take(Kind::End, 2),
            Some(' ' | ',' | ';' | ':' | '!' | '[' | '(') => self.skip(2),
            Some('&') if rest.starts_with("\\&\\&") => self.take(Kind::Mark, 4),
            Some(mark) => {
                self.at += 1;
                self.take(Kind::Mark, mark.len_utf8())
            }
            None => self.skip(1),
        }
    }

    fn environment(&mut self, command_len: usize, is_begin: bool) -> Option<Glyph> {
        let Some((name, name_len)) = argument(&self.rest()[command_len..]) else { return self.skip(command_len) };
        let len = command_len + name_len;
        match (name.contains("cases"), is_begin) {
            (true, true) => self.take(Kind::BeginCases, len),
            (true, false) => self.take(Kind::EndCases, len),
            // The columns of `\begin{array}{rcl}` are not printed either.
            (false, true) => self.skip(len + argument(&self.rest()[len..]).map_or(0, |(_, len)| len)),
            (false, false) => self.take(Kind::End, len),
        }
    }
}

impl Iterator for Glyphs<'_> {
    type Item = Glyph;

    fn next(&mut self) -> Option<Glyph> {
        loop {
            let c = self.rest().chars().next()?;
            if let Some(glyph) = self.step(c) {
                return Some(glyph);
            }
        }
    }
}

/// The inside of the short `{…}` that begins `text`, and its length with the braces.
fn argument(text: &str) -> Option<(&str, usize)> {
    let inside = text.trim_start().strip_prefix('{')?;
    let len = inside.bytes().take(80).position(|byte| byte == b'}')?;
    Some((&inside[..len], text.len() - inside.len() + len + 1))
}

/// `int\_lit`, `if-else`, `S_1`, `A_{12}`, `E'`.
fn word_len(text: &str) -> usize {
    let mut rest = text;
    loop {
        let word = rest;
        rest = rest.trim_start_matches(char::is_alphanumeric);
        if let Some((_, len)) = rest.strip_prefix('_').and_then(argument) {
            rest = &rest[1 + len..];
        }
        // `E-T` is a subtraction.
        let joints: &[&str] = if word.len() - rest.len() > 1 { &["\\_", "_", "-"] } else { &["\\_", "_"] };
        let joined = joints.iter().find_map(|joint| rest.strip_prefix(joint));
        match joined.filter(|more| more.starts_with(char::is_alphanumeric)) {
            Some(more) => rest = more,
            None => return text.len() - rest.trim_start_matches(is_prime).len(),
        }
    }
}

/// `==`, `<=`, `++`.
fn operator_len(text: &str) -> usize {
    match text.as_bytes() {
        [b'=' | b'!' | b'<' | b'>' | b'+' | b'-' | b'*' | b'/' | b':', b'=', ..]
        | [b'+', b'+', ..]
        | [b'-', b'-', ..] => 2,
        _ => 1,
    }
}
