//! Reads what begins with a quote: a literal, a pattern, or among bare terminals the quote itself.

use bnfls_text::is_blank;

use super::{Lexeme, Scanner};
use crate::{
    literal::{is_quote, literal_len},
    tree::TokenKind::{self, *},
};

impl Scanner<'_> {
    pub(super) fn literal(&self, last: TokenKind) -> Lexeme {
        let rest = self.rest();
        let mark = rest.chars().next().map_or(1, char::len_utf8);
        // The pattern of a string, `"[^"]*"`, holds its own quote.
        if rest[mark..].starts_with("[^") {
            let word = self.line(self.at).split(is_blank).next().unwrap_or("");
            let closes =
                |close: usize| word[close..].match_indices(is_quote).next().map(|(at, it)| close + at + it.len());
            if let Some(len) = word.find(']').filter(|&close| word[mark..close].contains(is_quote)).and_then(closes) {
                return (Special, len);
            }
        }
        let is_lenient = !self.notation.quoted || self.habits.stray_terminals;
        // Among bare terminals, `" <text> "` and `" | '` are quote marks as terminals.
        let encloses_symbols = |literal: &str| {
            let has_name = literal.contains('<') && literal.contains(char::is_alphabetic) && literal.contains('>');
            literal[mark..].starts_with([' ', '<', '{']) && literal.len() > 4 && (literal.contains(" | ") || has_name)
        };
        // The second mark of `'<letter>'` closes what the first has opened.
        if let [.., open, name] = self.tokens[..]
            && (open.kind, name.kind) == (Bare, AngleName)
            && self.text[open.span.range()] == rest[..mark]
            && self.is_glued()
        {
            return (Bare, mark);
        }
        match literal_len(rest, self.notation.escapes) {
            Some(len) if !(is_lenient && encloses_symbols(&rest[..len])) => {
                (Self::quoted_set(&rest[..len]).unwrap_or(Literal), len)
            }
            Some(_) => (Bare, mark),
            None if is_lenient && self.is_lone_quote(mark, last) => (Bare, mark),
            None => (UnclosedLiteral, self.text[self.at..self.line_end(self.at)].trim_end().len()),
        }
    }

    fn is_lone_quote(&self, len: usize, last: TokenKind) -> bool {
        let ends_symbol = !self.rest()[len..].starts_with(|c: char| !c.is_whitespace() && c != '|');
        ends_symbol || matches!(last, AngleName | Close | Postfix) && self.is_glued()
    }
}
