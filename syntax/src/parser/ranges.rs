//! Ranges of characters, and of counts.

use bnfls_text::{CharSet, Span};

use super::{MAX_COUNT, Parsed, Parser, errors::error};
use crate::{
    literal::{ALL_LETTERS, LETTERS, code_value, literal_value},
    notation::Family,
    spellings::OPTIONAL,
    tree::{Node, NodeKind, Opaque, SyntaxError, Token, TokenKind},
};

impl Parser<'_> {
    /// `"a" | … | "z"`: the alternative before the ellipsis becomes the whole range, and this one goes.
    pub(super) fn elided_range(&mut self, index: usize) -> Parsed {
        let Some(dots) = self.bump() else { return Ok(()) };
        let low = self.nodes[..index].last().copied().filter(|_| index >= 2 && self.nodes[index - 2].size == 2);
        let mut ahead = self.tokens[self.at..].iter().filter(|token| !token.kind.is_trivia());
        // The bar before the last is often left out: `0 | 1 | ... 9`.
        let has_bar = ahead.clone().next().is_some_and(|bar| bar.kind == TokenKind::Bar);
        let high = ahead.nth(usize::from(has_bar)).copied();
        let is_alone = ahead
            .next()
            .is_none_or(|next| matches!(next.kind, TokenKind::Bar | TokenKind::Close | TokenKind::Terminator));
        let range = low.zip(high).and_then(|(low, high)| Some((self.character(low.span)?, self.character(high.span)?)));
        match (low, high, range) {
            (Some(low), Some(high), Some(range)) if is_alone && (range.0 < range.1 || range == ALL_LETTERS) => {
                if has_bar {
                    self.bump();
                }
                self.bump();
                self.nodes.truncate(index - 1);
                self.class(
                    if range == ALL_LETTERS { CharSet::new(LETTERS) } else { CharSet::new([range]) },
                    low.span.cover(high.span),
                );
                self.nodes[index - 2].span = low.span.cover(high.span);
                match self.nodes[index - 2].kind {
                    NodeKind::Alternative => Ok(()),
                    _ => error(dots.span, "an ellipsis needs one character on each side".to_owned()),
                }
            }
            _ => {
                self.leaf(NodeKind::Opaque(Opaque::Prose), dots.span);
                Ok(())
            }
        }
    }

    /// Whether the cursor, which is behind the dots of `b ... | z`, is at a bar before one character that ends the range.
    pub(super) fn is_at_bar_of_range(&self, low: Token) -> bool {
        let mut ahead = self.tokens[self.at..].iter().filter(|token| !token.kind.is_trivia());
        let (Some(bar), Some(high)) = (ahead.next(), ahead.next()) else { return false };
        let range = self.character(low.span).zip(self.character(high.span));
        let is_alphabet = |c: u32| char::from_u32(c).is_some_and(char::is_alphanumeric);
        bar.kind == TokenKind::Bar
            && high.kind == low.kind
            && range.is_some_and(|(low, high)| low < high && is_alphabet(low) && is_alphabet(high))
            && ahead.next().is_none_or(|next| !next.kind.starts_operand())
    }

    /// The one character that the text at `span` stands for.
    pub(super) fn character(&self, span: Span) -> Option<u32> {
        let text = &self.text[span.range()];
        let value = match code_value(text) {
            Some(c) => c.to_string().into(),
            _ if text.starts_with(crate::literal::is_quote) && text.chars().count() > 2 => {
                literal_value(text, self.notation.escapes)
            }
            _ => text.into(),
        };
        let mut chars = value.chars();
        chars.next().filter(|_| chars.next().is_none()).map(u32::from)
    }

    /// The bounds of `?`, `*`, `+`, `...`, `{2,3}`, `3 *`, `1*4`, `1#` or `~2..3`.
    pub(super) fn count(&self, token: Token) -> Parsed<NodeKind> {
        let text = self.slice(token).trim_start_matches(['\\', ':', '^']);
        let (min, max) = match text {
            "?" | "??" => ("0", "1"),
            _ if OPTIONAL.contains(&text) => ("0", "1"),
            _ if text.starts_with('~') => text[1..].split_once("..").unwrap_or((&text[1..], &text[1..])),
            "*" | "∗" | "*?" => ("0", ""),
            "..." if token.kind == TokenKind::Postfix => ("0", ""),
            "+" | "+?" | "⁺" | "-" => ("1", ""),
            _ if token.kind == TokenKind::Ellipsis => ("1", ""),
            _ if token.kind == TokenKind::Count && self.notation.family != Family::Abnf && text.ends_with('*') => {
                (text.trim_end_matches('*'), text.trim_end_matches('*'))
            }
            _ => {
                let bounds = text.trim_matches(['{', '}']);
                bounds.split_once(['*', ',', '#']).unwrap_or((bounds, bounds))
            }
        };
        let number = |digits: &str, default: u16| match digits.trim() {
            "" => Ok(default),
            digits if digits.contains(|c: char| !c.is_ascii_digit()) => {
                error(token.span, format!("`{text}` is not a count"))
            }
            digits => digits.parse().ok().filter(|&count| count <= MAX_COUNT).ok_or_else(|| SyntaxError {
                span: token.span,
                message: format!("this count is past the limit of {MAX_COUNT}"),
                is_limit: true,
            }),
        };
        let (min, max) = (number(min, 0)?, number(max, Node::UNBOUNDED)?);
        if min > max {
            return error(token.span, format!("in `{text}` the least count is above the greatest"));
        }
        Ok(if text.contains('#') { NodeKind::List { min, max } } else { NodeKind::Repeat { min, max } })
    }
}
