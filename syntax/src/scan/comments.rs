//! Recognises comments and actions. Where terminals are bare, `#` and `//` may be either, and their use decides.

use super::{Scanner, names::is_name_char};
use crate::{
    literal::{hash_code, literal_len},
    notation::{Escapes, Family},
    tree::TokenKind,
};

const BLOCK_COMMENTS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("<!--", "-->")];

/// The length of the `[ WFC: … ]` or `[ VC: … ]` with which the W3C names a constraint beside a rule.
fn constraint_len(line: &str) -> Option<usize> {
    let inner = line[1..].trim_start();
    let is_constraint = ["wfc:", "vc:"]
        .iter()
        .any(|mark| inner.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark)));
    Some(is_constraint.then(|| line.find(']'))?? + 1)
}

impl Scanner<'_> {
    /// The length of the comment at `at`. `outside_body` is true where no terminal could stand.
    pub(super) fn comment_len(&self, at: usize, outside_body: bool) -> Option<usize> {
        let rest = &self.text[at..];
        let notation = self.notation;
        let is_abnf = notation.family == Family::Abnf;
        let marker = match rest.as_bytes() {
            [b';', ..] if notation.semicolon_comments => ";",
            _ if is_abnf && !outside_body => return None,
            [b'#', ..] if hash_code(rest).is_none() => "#",
            [b'/', b'/', ..] => "//",
            [b'-', b'-', ..] if !rest.starts_with("-->") => "--",
            [b'%', next, ..] if notation.family != Family::Yacc && next.is_ascii_whitespace() => "%",
            [b'(', ..] if is_abnf => return None,
            [b'(', b'0'..=b'9', ..] if notation.margin_numbers => return self.margin_number_len(at),
            [b'[', ..] if notation.define == "::=" => return constraint_len(self.line(at)),
            [b'/', b'*', ..] | [b'(', b'*', ..] | [b'<', b'!', ..] => return self.block_comment_len(at),
            _ => return None,
        };
        let is_certain = outside_body || (notation.quoted && !notation.stray_terminals && marker != "%") || is_abnf;
        (is_certain || self.reads_as_remark(at, marker)).then(|| self.text[at..self.line_end(at)].trim_end().len())
    }

    pub(super) fn opens_block_comment(&self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        let style = BLOCK_COMMENTS.iter().position(|(open, _)| rest.starts_with(open))?;
        let is_operator_list = ["(*)", "(*|", "(* | / ", "(* | /)"].iter().any(|start| rest.starts_with(start));
        (!is_operator_list && self.notation.family != Family::Abnf).then_some(style)
    }

    fn block_comment_len(&self, at: usize) -> Option<usize> {
        let style = self.opens_block_comment(at)?;
        let (open, close) = BLOCK_COMMENTS[style];
        self.search(style, at, || Some(open.len() + self.text[at + open.len()..].find(close)? + close.len()))
    }

    /// Runs a search for a closing mark, unless an earlier one of its style ran off the end of the text.
    fn search(&self, style: usize, at: usize, find: impl FnOnce() -> Option<usize>) -> Option<usize> {
        let mut never_closed = self.never_closed.get();
        let found = if at >= never_closed[style] { None } else { find() };
        if found.is_none() {
            never_closed[style] = never_closed[style].min(at);
            self.never_closed.set(never_closed);
        }
        self.touch(found.map_or(self.text.len(), |len| at + len));
        found
    }

    /// Whether what follows `marker`, among bare terminals, is a remark rather than more symbols.
    fn reads_as_remark(&self, at: usize, marker: &str) -> bool {
        let remark = self.line(at)[marker.len()..].trim();
        if remark.starts_with("bnfls:") {
            return true;
        }
        let before = self.tokens.last().filter(|token| token.span.end as usize <= at);
        let gap = before.map_or(0, |token| at - token.span.end as usize);
        let starts_alternative = before.is_some_and(|token| matches!(token.kind, TokenKind::Define | TokenKind::Bar));
        let words = remark.split_whitespace().take_while(|word| !word.starts_with(['|', '<']));
        let words = words.filter(|word| word.len() > 2 && word.starts_with(is_name_char)).count();
        let is_usual = marker == "//" || marker == self.notation.comment.0;
        let has_grammar = remark.contains(" | ") || remark.starts_with(['<', '|']);
        match (is_usual, starts_alternative) {
            _ if remark.is_empty() || gap == 0 => false,
            (_, true) if ["empty", "nothing", "epsilon", "ε"].contains(&remark.to_lowercase().as_str()) => true,
            (true, false) => gap > 1 || (!has_grammar && (words > 0 || marker == "//" && remark.len() > 2)),
            (true, true) => !has_grammar && words > 0,
            (false, _) => !has_grammar && (words > 1 || (words > 0 && gap > 1)) && (marker != "%" || words > 2),
        }
    }

    /// The length of the `{ code }` at `at`, with nested braces, strings and comments.
    pub(super) fn action_len(&self, at: usize) -> Option<usize> {
        let mut depth = 0usize;
        let mut end = at;
        // Unlike a comment, an action can close after an earlier one did not, so each gets a bounded search.
        while end - at < 1 << 16 {
            let rest = &self.text[end..];
            let Some(c) = rest.chars().next() else { break };
            end += match c {
                '"' | '\'' => literal_len(rest, Escapes::Always).unwrap_or(1),
                '/' => self.comment_len(end, true).unwrap_or(1),
                _ => c.len_utf8(),
            };
            self.touch(end);
            depth += usize::from(c == '{');
            depth -= usize::from(c == '}');
            if depth == 0 {
                return Some(end - at);
            }
        }
        None
    }

    /// The length of yacc's `%{ code %}` at `at`.
    pub(super) fn verbatim_len(&self, at: usize) -> Option<usize> {
        self.search(3, at, || Some(self.text[at..].find("%}")? + 2))
    }
}
