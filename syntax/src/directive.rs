//! Finds the `bnfls:` instruction in a comment.

use bnfls_text::Span;

use crate::{
    notation::Choices,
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
        let closing =
            [("/*", "*/"), ("(*", "*)"), ("<!--", "-->")].into_iter().find(|pair| comment.starts_with(pair.0));
        let comment = closing.and_then(|(_, close)| comment.strip_suffix(close)).unwrap_or(comment);
        let mut line_start = offset;
        comment.split_inclusive(['\n', '\r']).filter_map(move |line| {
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
    pub fn choices(&self) -> Option<Result<Choices, String>> {
        let word = self.argument.split_whitespace().next().unwrap_or("");
        let either = |yes: &str, no: &str| match word {
            _ if word == yes || word == no => Ok(Some(word == yes)),
            _ => Err(format!("`bnfls: {}` takes `{yes}` or `{no}`", self.verb)),
        };
        let none = Choices::default();
        match self.verb {
            "notation" => Some(word.parse().map(|family| Choices { family: Some(family), ..none })),
            "brackets" => Some(either("operators", "terminals").map(|operators| Choices { operators, ..none })),
            "symbols" => Some(either("letters", "words").map(|letters| Choices { letters, ..none })),
            _ => None,
        }
    }
}
