//! Reads a rule's body, and decides at each new line whether the rule goes on.

use super::{Gap, Scanner, symbols::is_bar};
use crate::{literal::is_quote, tree::TokenKind};

impl Scanner<'_> {
    pub(super) fn body(&mut self, head_indent: usize) {
        let mut depth = 0usize;
        let mut last = TokenKind::Define;
        loop {
            self.at = self.after_blanks(self.at);
            if self.at == self.text.len() {
                return;
            }
            if self.eat_break() {
                let (end, count) = (self.at, self.tokens.len());
                let gap = self.skip_lines();
                let is_open = matches!(last, TokenKind::Define | TokenKind::Bar | TokenKind::Comma | TokenKind::Minus)
                    || (depth > 0 && self.notation.quoted);
                if !self.continues(gap, head_indent, is_open) {
                    self.at = end;
                    self.tokens.truncate(count);
                    return;
                }
                if let Some(len) = self.alternative_label() {
                    self.push(TokenKind::Label, len);
                }
                continue;
            }
            let (kind, len) = match self.comment_len(self.at, false) {
                Some(len) => (TokenKind::Comment, len),
                None => self.symbol(last, depth),
            };
            self.push(kind, len);
            match kind {
                TokenKind::Terminator => return self.finish_line(),
                TokenKind::Open => depth += 1,
                TokenKind::Close => depth = depth.saturating_sub(1),
                _ => {}
            }
            if !kind.is_trivia() {
                last = kind;
            }
        }
    }

    /// The `3` of `3 | ε`, in a rule that is numbered itself.
    fn alternative_label(&self) -> Option<usize> {
        let len = self.label_len(self.at);
        let is_numbered = || {
            self.tokens
                .iter()
                .find(|token| token.kind != TokenKind::Comment)
                .is_some_and(|token| token.kind == TokenKind::Label)
        };
        let next = self.after_blanks(self.at + len);
        let opens_alternative = self.text[next..].starts_with(|c| is_bar(c) || c == self.notation.separator)
            || self.define_at(next) == Some(self.notation.define);
        (len > 0 && opens_alternative && is_numbered()).then_some(len)
    }

    fn continues(&self, gap: Gap, head_indent: usize, is_open: bool) -> bool {
        let rest = self.rest();
        if rest.is_empty()
            || self.is_declaration()
            || self.head_at(self.at, gap.indent <= head_indent && !is_open || gap.indent == 0).is_some()
        {
            return false;
        }
        let notation = self.notation;
        if rest.starts_with(|c| is_bar(c) || c == notation.separator) || self.alternative_label().is_some() {
            return true;
        }
        // A brace alone is the rule's only if the rule has opened one. Otherwise it closes `P = {`.
        if !notation.quoted && self.line(self.at).trim_end() == "}" {
            let count = |mark| self.tokens.iter().filter(|token| &self.text[token.span.range()] == mark).count();
            return count("{") > count("}");
        }
        let is_indented = gap.indent > head_indent;
        if self.is_prose_in_rule(is_indented, gap.has_blank_line) {
            return false;
        }
        let is_punctuation = notation.quoted && rest.starts_with(|c| is_quote(c) || "()[]{},;.".contains(c));
        let may_be_flush = notation.flush_continuations || notation.terminator.is_some() || self.probing;
        is_indented || is_open || (!gap.has_blank_line && (is_punctuation || may_be_flush))
    }
}
