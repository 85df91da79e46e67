//! Finds the words and marks that spell the empty string.

use bnfls_text::Span;

use super::Scanner;
use crate::{
    spellings::{MARKED_UP_EMPTY, bare, is_epsilon, is_quoted_letter, maybe_empty, says_empty, unmarked},
    tree::{Token, TokenKind},
};

impl Scanner<'_> {
    /// The length of what is nothing wherever it stands: `ε`, `\epsilon`, or `e (epsilon)` with its explanation.
    pub(super) fn empty_len(&self, starts_alternative: bool) -> Option<usize> {
        let rest = self.rest();
        let first = rest.chars().next()?;
        if is_epsilon(first) {
            return (self.notation.letters || self.word_len(self.at) <= first.len_utf8()).then_some(first.len_utf8());
        }
        if matches!(first, '$' | '\\' | '&' | '%')
            && let Some(spelling) = MARKED_UP_EMPTY.iter().find(|spelling| {
                rest.strip_prefix(**spelling).is_some_and(|after| !after.starts_with(char::is_lowercase))
            })
        {
            return Some(spelling.len());
        }
        let phrase = ["empty string", "the empty string", "empty word"].into_iter().find(|it| rest.starts_with(it));
        if let Some(phrase) = phrase.filter(|it| starts_alternative && self.is_last_on_line(it.len())) {
            return Some(phrase.len())
                .filter(|_| !self.habits.names.contains(phrase) && !self.habits.names.contains("empty"));
        }
        // The mark before the explanation may be left out: `(empty)`.
        let mark = if matches!(first, '(' | '[') { 0 } else { first.len_utf8() + 1 };
        let explanation = rest.get(mark..).filter(|_| starts_alternative)?.strip_prefix(['(', '['])?;
        let word = &explanation[..explanation.bytes().take(16).position(|byte| byte == b')' || byte == b']')?];
        let is_explained = mark == 0 || rest[first.len_utf8()..].starts_with(' ');
        (is_explained && says_empty(word) && !self.habits.names.contains(word)).then_some(mark + word.len() + 2)
    }

    /// Marks the words that mean nothing as a whole alternative. `lambda` in `lambda x . e` is a terminal.
    pub(super) fn resolve_empty_words(&mut self) {
        let mut before = Token { kind: TokenKind::Comment, span: Span::default() };
        for at in 0..self.tokens.len() {
            let token = self.tokens[at];
            if token.kind.is_trivia() {
                continue;
            }
            let opening = std::mem::replace(&mut before, token);
            let text = &self.text[token.span.range()];
            let is_alone = || {
                use TokenKind::{Bar, Close, Define, Open, Terminator};
                let after = self.tokens[at + 1..].iter().map(|next| next.kind).find(|kind| !kind.is_trivia());
                // Nobody repeats nothing: `{ empty }` is a row of empty lines.
                let is_repeated = after == Some(Close) && &self.text[opening.span.range()] == "{";
                !is_repeated
                    && matches!(opening.kind, Define | Bar | Open)
                    && matches!(after, None | Some(Bar | Close | Terminator | Define))
            };
            if (is_alone() || is_quoted_letter(text)) && self.means_empty(token.kind, text) {
                self.tokens[at].kind = TokenKind::Empty;
            }
        }
    }

    fn means_empty(&self, kind: TokenKind, text: &str) -> bool {
        let is_name = matches!(kind, TokenKind::Name | TokenKind::AngleName);
        let is_sure = is_name && says_empty(bare(text)) && maybe_empty(text).is_none()
            || kind == TokenKind::Bare && ["eps", "epsilon"].contains(&unmarked(text));
        (is_sure || self.habits.takes_for_empty(text)) && !self.habits.names.contains(bare(text))
    }
}
