//! Recognises `name operator` at the start of a line: the one dependable sign that a rule begins.

use super::{Scanner, is_blank, is_break};
use crate::{literal::is_quote, notation::Family, tree::TokenKind};

/// Defining operators, each before those that it begins with.
#[rustfmt::skip]
pub(crate) const DEFINES: [&str; 26] = [
    "::==", "::=", "⩴", ":=", "≔", "-->", "->", "–>", "—>", "−>", "==>", "=>", "→", "⟶", "⇒", "⟹", "➔", "➝", "➜", "↦",
    "🡪", "\u{f0e0}", "<-", "←", "=", ":",
];

pub(crate) fn is_arrow(define: &str) -> bool {
    !define.starts_with([':', '⩴', '≔']) && define != "="
}

/// Whether `name = body` reads as part of a grammar's formal definition: `G = (V, Σ, P, S)`, `V = {S, A}`, `S = S`.
pub(crate) fn is_set_definition(name: &str, body: &str) -> bool {
    let body = body.lines().next().unwrap_or("").trim();
    let is_tuple = body.starts_with(['(', '<', '⟨']) && body.contains(',') && !body.contains(is_quote);
    name.chars().count() <= 2
        && name.starts_with(char::is_uppercase)
        && (is_tuple || body.starts_with('{') || body == name)
}

const MODIFIERS: [&str; 8] = ["private", "external", "meta", "inner", "left", "upper", "fake", "fragment"];

#[derive(Clone, Copy)]
pub(super) struct HeadAt {
    label_len: usize,
    name: usize,
    name_len: usize,
    define: usize,
    define_len: usize,
}

impl Scanner<'_> {
    pub(super) fn define_at(&self, at: usize) -> Option<&'static str> {
        let rest = &self.text[at..];
        if self.notation.family == Family::Abnf && rest.starts_with("=/") {
            return Some("=/");
        }
        DEFINES.into_iter().find(|define| rest.starts_with(define))
    }

    pub(super) fn head_at(&self, at: usize, is_flush: bool) -> Option<HeadAt> {
        let label_len = self.list_mark_len(at).unwrap_or_else(|| self.label_len(at));
        let mut name = self.after_blanks(at + label_len);
        loop {
            let name_len = self.angle_len(name).unwrap_or_else(|| self.spaced_name_len(name));
            if name_len == 0 || self.text[name..].starts_with(|c: char| c.is_ascii_digit()) {
                return None;
            }
            let define = self.after_trivia(name + name_len);
            if let Some(operator) = self.define_at(define) {
                let head = HeadAt { label_len, name, name_len, define, define_len: operator.len() };
                return self.accepts(head, operator, is_flush).then_some(head);
            }
            let takes_modifiers = self.probing || matches!(self.notation.family, Family::GrammarKit | Family::Colon);
            if !takes_modifiers || !MODIFIERS.contains(&&self.text[name..name + name_len]) {
                return None;
            }
            name = self.after_blanks(name + name_len);
        }
    }

    /// Another operator than the file's own is more often a terminal, or prose, than the start of a rule.
    fn accepts(&self, head: HeadAt, operator: &str, is_flush: bool) -> bool {
        let name = &self.text[head.name..head.name + head.name_len];
        let body = self.line(head.define + head.define_len);
        if operator == ":" && body.starts_with([':', '/']) && !body.starts_with("/*") {
            return false;
        }
        if operator == self.notation.define || matches!(operator, "::=" | "=/") {
            return !self.notation.angle_names || name.starts_with(['<', '⟨']) || !matches!(operator, ":" | "=");
        }
        let is_on_one_line = !self.text[head.name..head.define].contains(is_break);
        let is_rule_like = name.starts_with('<')
            || body.trim_start().starts_with(is_quote)
            || (!name.contains(char::is_lowercase) && !body.trim_start().starts_with('{'));
        match operator {
            _ if self.probing && self.notation.define.is_empty() => true,
            _ if !is_flush || !is_on_one_line => false,
            ":" => false,
            "=" => is_rule_like && !is_set_definition(name, body),
            _ => true,
        }
    }

    /// Skips what may stand between a name and its operator.
    fn after_trivia(&self, mut at: usize) -> usize {
        for _ in 0..8 {
            at = self.text.len() - self.text[at..].trim_start_matches(|c| is_blank(c) || is_break(c)).len();
            match self.comment_len(at, true) {
                Some(len) => at += len,
                None => break,
            }
        }
        self.touch(at);
        at
    }

    pub(super) fn push_head(&mut self, head: HeadAt) {
        if head.label_len > 0 {
            self.push(TokenKind::Label, head.label_len);
        }
        self.at = self.after_blanks(self.at);
        if self.at < head.name {
            self.push(TokenKind::Keyword, self.text[self.at..head.name].trim_end().len());
        }
        self.at = head.name;
        let is_angle = self.rest().starts_with(['<', '⟨']);
        self.push(if is_angle { TokenKind::AngleName } else { TokenKind::Name }, head.name_len);
        self.skip_lines();
        self.at = head.define;
        self.push(TokenKind::Define, head.define_len);
    }
}
