//! Reads what structures a file but is no rule: section marks, yacc's `%` lines and Markdown's fences.

use super::{Scanner, Shape, Zone, is_break};
use crate::{
    notation::{Family, Fences},
    tree::TokenKind,
};

const TOKEN_SECTIONS: [&str; 2] = ["<?TOKENS?>", "@terminals"];

/// The tag of a fence line, which is empty if it has none.
pub(crate) fn fence(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let tag = line.strip_prefix("```").or_else(|| line.strip_prefix("~~~"))?.trim_start_matches(['`', '~']);
    (!tag.contains('`')).then(|| tag.split_whitespace().next().unwrap_or("").trim_matches(['{', '}', '.']))
}

pub(crate) fn is_grammar_tag(tag: &str) -> bool {
    let tag = tag.to_ascii_lowercase();
    tag.ends_with("bnf") || ["grammar", "cfg", "bison"].contains(&tag.as_str()) || tag.parse::<Family>().is_ok()
}

impl Scanner<'_> {
    pub(super) fn is_declaration(&self) -> bool {
        let rest = self.rest();
        match rest.as_bytes().first() {
            Some(b'`' | b'~') => self.notation.fences.is_some() && fence(self.line(self.at)).is_some(),
            Some(b'%') => {
                self.notation.family == Family::Yacc && !rest.starts_with("%empty") && !rest.starts_with("%prec ")
            }
            Some(b'<') => rest.starts_with("<?") && self.line(self.at).trim_end().ends_with("?>"),
            Some(b'@') => rest.starts_with("@terminals") || rest.starts_with("@pass"),
            _ => false,
        }
    }

    pub(super) fn declaration(&mut self, zone: Zone) -> Option<(Shape, Zone)> {
        let rest = self.rest();
        if self.notation.family == Family::GrammarKit && rest.starts_with('{') {
            self.push(TokenKind::Action, self.action_len(self.at)?);
            return Some((Shape::Text, zone));
        }
        if !self.is_declaration() {
            return None;
        }
        if rest.starts_with("%%") {
            self.push(TokenKind::Keyword, 2);
            return Some((Shape::Text, if zone == Zone::Top { Zone::Rules } else { Zone::Epilogue }));
        }
        if rest.starts_with('%') {
            return Some((self.yacc_declaration(), zone));
        }
        let is_section = TOKEN_SECTIONS.iter().any(|mark| rest.starts_with(mark));
        self.push(if is_section { TokenKind::Keyword } else { TokenKind::Prose }, self.line_end(self.at) - self.at);
        let zone = if rest.starts_with(['`', '~']) { Zone::Outside } else { zone };
        Some((if is_section { Shape::TokenSection } else { Shape::Text }, zone))
    }

    fn yacc_declaration(&mut self) -> Shape {
        if let Some(len) = self.rest().starts_with("%{").then(|| self.verbatim_len(self.at)).flatten() {
            self.push(TokenKind::Action, len);
            return Shape::Text;
        }
        let len = 1 + self.word_len(self.at + 1);
        let shape = match &self.rest()[1..len] {
            "token" | "left" | "right" | "nonassoc" | "precedence" => Shape::Tokens,
            "start" => Shape::Start,
            _ => Shape::Text,
        };
        self.push(TokenKind::Keyword, len);
        loop {
            self.at = self.after_blanks(self.at);
            let rest = self.rest();
            let Some(c) = rest.chars().next() else { return shape };
            if is_break(c) {
                let (end, count) = (self.at, self.tokens.len());
                self.eat_break();
                let goes_on = self.skip_lines().indent > 0 || self.rest().starts_with('{');
                if !goes_on || self.is_declaration() || self.head_at(self.at, true).is_some() {
                    self.at = end;
                    self.tokens.truncate(count);
                    return shape;
                }
            } else if let Some(len) = self.comment_len(self.at, true) {
                self.push(TokenKind::Comment, len);
            } else if let Some(len) = (c == '{').then(|| self.action_len(self.at)).flatten() {
                self.push(TokenKind::Action, len);
            } else if c.is_alphabetic() || c == '_' {
                self.push(TokenKind::Name, self.word_len(self.at));
            } else {
                self.push(TokenKind::Action, rest.find(char::is_whitespace).unwrap_or(rest.len()));
            }
        }
    }

    /// Skips Markdown up to and including the next fence that opens a piece of the grammar.
    pub(super) fn markdown(&mut self) -> Zone {
        let start = self.at;
        let mut in_other_block = false;
        let mut zone = Zone::Outside;
        while zone == Zone::Outside && self.at < self.text.len() {
            let tag = fence(self.line(self.at));
            self.at = self.line_end(self.at);
            self.eat_break();
            match tag {
                Some(tag) if !in_other_block && self.holds_grammar(tag) => zone = Zone::Rules,
                Some(_) => in_other_block = !in_other_block,
                None => {}
            }
        }
        let end = std::mem::replace(&mut self.at, start);
        self.push_prose(end);
        zone
    }

    fn holds_grammar(&mut self, tag: &str) -> bool {
        if self.notation.fences == Some(Fences::Tagged) {
            return is_grammar_tag(tag);
        }
        let start = self.at;
        self.skip_lines();
        let begins_with_rule = self.head_at(self.at, false).is_some();
        self.at = start;
        self.tokens.clear();
        begins_with_rule && matches!(tag, "" | "text" | "txt" | "plain" | "plaintext" | "none")
    }
}
