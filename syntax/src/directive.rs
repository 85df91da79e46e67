//! Finds the `bnfls:` instruction in a comment.

use bnfls_text::{BREAKS, Span};

use crate::{
    literal::{is_quote, literal_len},
    loose::Choice,
    notation::Escapes,
    spellings::{COMMENTS, comment_style, is_prime},
    tree::{Block, TokenKind},
};

/// `bnfls: VERB ARGUMENT`, on one line of a comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Directive<'a> {
    pub verb: &'a str,
    pub argument: &'a str,
    /// From `bnfls:` to the end of the argument.
    pub span: Span,
}

impl<'a> Directive<'a> {
    pub fn all_in(block: &'a Block) -> impl Iterator<Item = Self> {
        block.tokens_of(TokenKind::Comment).flat_map(|span| Self::in_comment(block.slice(span), span.start))
    }

    pub(crate) fn in_comment(comment: &'a str, offset: u32) -> impl Iterator<Item = Self> {
        let comment =
            comment_style(comment).and_then(|style| comment.strip_suffix(COMMENTS[style].1)).unwrap_or(comment);
        let mut line_start = offset;
        comment.split_inclusive(BREAKS).filter_map(move |line| {
            let start = line_start;
            line_start += line.len() as u32;
            let at = line.find(char::is_alphanumeric)?;
            let rest = line[at..].strip_prefix("bnfls:")?.trim();
            let (verb, argument) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
            Some(Self { verb, argument: argument.trim(), span: Span::new(at, line.trim_end().len()).shift(start) })
        })
    }

    pub fn argument_span(&self) -> Span {
        Span { start: self.span.end - self.argument.len() as u32, end: self.span.end }
    }

    /// What this says about reading the file; `None` if it is about something else.
    pub fn choice(&self) -> Option<Result<Choice, String>> {
        Choice::from_comment(self.verb, self.argument.split_whitespace().next().unwrap_or(""))
    }
}

/// Where a comment of any style begins in a line whose notation is not known yet. What is quoted begins none.
pub(crate) fn comment_start(line: &str) -> Option<usize> {
    let mut at = 0;
    while let Some(c) = line[at..].chars().next() {
        let rest = &line[at..];
        let is_comment = match comment_style(rest).map(|style| COMMENTS[style].0) {
            // These are more often a terminator, a terminal or an operator.
            Some(mark @ (";" | "%" | "--" | "#")) => {
                rest.trim_start_matches(|c| mark.contains(c) || c == ' ').starts_with(char::is_alphabetic)
                    && !rest.starts_with("#x")
            }
            other => other.is_some(),
        };
        if is_comment {
            return Some(at);
        }
        let opens_literal = is_quote(c) && !(is_prime(c) && line[..at].ends_with(char::is_alphanumeric));
        at += opens_literal.then(|| literal_len(rest, Escapes::WherePlausible)).flatten().unwrap_or(c.len_utf8());
    }
    None
}
