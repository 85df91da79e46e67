//! Recognises the unquoted keywords that begin with a mark, where a list has several of them. One alone may be an
//! operator before its operand.
//!
//! ```text
//! directive ::= .text | .data        register ::= $t0 | $sp        option ::= -l | --all
//! ```

use bnfls_text::is_blank;

use super::Scanner;
use crate::{spellings::LIST_MARKS, tree::TokenKind};

/// After a mark, these are a token of their own: `-num | -id`.
const OPERANDS: [&str; 10] = ["id", "ident", "identifier", "name", "num", "number", "int", "digit", "const", "var"];

impl Scanner<'_> {
    /// The length of such a keyword at `at`.
    pub(super) fn listed_word_len(&self, at: usize) -> Option<usize> {
        let mark = self.text[at..].chars().next().filter(|mark| LIST_MARKS.contains(mark))?;
        let opening = self.tokens.last().filter(|last| matches!(last.kind, TokenKind::Define | TokenKind::Bar))?;
        let is_beside = self.text.get(opening.span.end as usize..at)?.chars().all(is_blank);
        if self.notation.quoted || self.notation.letters || !is_beside {
            return None;
        }
        let len = self.keyword_len(self.line(at), mark)?;
        let is_one = |alternative: &str| self.keyword_len(alternative.trim_start(), mark).is_some();
        let mut earlier = self.tokens.iter().rev().take(50).filter(|token| token.kind == TokenKind::Bare);
        let follows_one = earlier.any(|token| is_one(&self.text[token.span.range()]));
        let below = self.next_line(at);
        self.touch(below);
        let later = [self.line(at), self.line(below).trim_start()].map(without_remark);
        let goes_on_below = later[1].starts_with('|');
        let precedes_one = later[0].split('|').skip(1).any(is_one) || goes_on_below && later[1].split('|').any(is_one);
        (follows_one || precedes_one).then_some(len)
    }

    /// The length of the `.text`, `--all` or `.EQ.` that begins `text` with `mark`.
    fn keyword_len(&self, text: &str, mark: char) -> Option<usize> {
        let word = text.split(|c| is_blank(c) || c == '|').next()?;
        let name = word.strip_prefix(mark)?.trim_start_matches('-').trim_end_matches('.');
        let is_name =
            name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || "_-".contains(c));
        let is_operand = self.habits.names.contains(name) || OPERANDS.iter().any(|it| it.eq_ignore_ascii_case(name));
        (is_name && !is_operand && (mark == '.' || !word.ends_with('.'))).then_some(word.len())
    }
}

fn without_remark(line: &str) -> &str {
    let starts = ["//", "/*", "(*", "# ", "-- ", "; ", "% "].into_iter().filter_map(|mark| line.find(mark));
    &line[..starts.min().unwrap_or(line.len())]
}
