//! What to say where a rule goes wrong.

use bnfls_text::Span;

use super::{MAX_NESTING, Parsed, Parser};
use crate::tree::{SyntaxError, Token, TokenKind};

pub(super) fn error<T>(span: Span, message: String) -> Parsed<T> {
    Err(SyntaxError { span, message, is_limit: false })
}

impl Parser<'_> {
    pub(super) fn unexpected<T>(&self, token: Token) -> Parsed<T> {
        let text = self.slice(token);
        let message = match token.kind {
            TokenKind::UnclosedLiteral => "this literal is not closed on its line".to_owned(),
            TokenKind::UnclosedName => {
                let rest =
                    self.text[token.span.end as usize..].split([' ', '\t', '\r', '\n', '<']).next().unwrap_or("");
                match rest.chars().next().filter(|c| c.is_ascii_punctuation() && !"|\"'".contains(*c)) {
                    Some(mark) if rest.ends_with('>') => format!("a name cannot hold `{mark}`"),
                    _ => "this name is never closed: expected `>`".to_owned(),
                }
            }
            TokenKind::UnclosedComment if text.starts_with('{') => "this action is never closed".to_owned(),
            TokenKind::UnclosedComment => "this comment is never closed".to_owned(),
            TokenKind::Close => format!("this `{text}` closes nothing"),
            _ if text == self.notation.define => {
                format!("a second `{text}` in one rule: begin a new line for a new rule, or quote it")
            }
            _ if text.is_ascii() && !text.contains(char::is_control) => {
                format!("unexpected `{text}`: if it is a terminal, quote it")
            }
            _ => format!("unexpected `{}`: if it is a terminal, quote it", text.escape_debug()),
        };
        error(token.span, message)
    }

    pub(super) fn check_nesting(&self, depth: usize, span: Span) -> Parsed {
        if depth <= MAX_NESTING {
            return Ok(());
        }
        Err(SyntaxError {
            span,
            message: format!("this is nested past the limit of {MAX_NESTING} levels"),
            is_limit: true,
        })
    }
}
