//! Finds the terminals that are described in words, or given as patterns. The analysis does not look into them.

use bnfls_text::is_blank;

use super::{Scanner, body::Place, is_sentence, names::is_name_char};
use crate::{
    literal::{is_quote, literal_len},
    notation::{Escapes, Family},
    spellings::ellipsis_len,
    tree::TokenKind::{Define, Literal},
};

/// How a terminal's description begins, and how many plain words it must have: `any printable character`.
#[rustfmt::skip]
pub(crate) const DESCRIPTIONS: [(&str, usize); 16] = [
    ("any", 2), ("anything", 2), ("everything", 2), ("cualquier", 2), ("qualquer", 2), ("all", 3), ("a", 3), ("an", 3),
    ("the", 3), ("one or more", 4), ("zero or more", 4), ("sequence of", 3), ("string of", 3), ("set of", 3),
    ("one of the", 4), ("end of", 3),
];

/// Whether `word` has what only a regular expression would: `(?=x)`, `^[a-z]`, or a bare mark before a class, as in
/// `-?[0-9]+`.
fn is_regex(word: &str) -> bool {
    let has_bare_mark = word.starts_with(['-', '+', '#', '$', '@']) && word[1..].starts_with("?[");
    // lex's `\"[^"]*\"`.
    let has_escaped_quote = word.trim_start_matches('(').starts_with("\\\"") && word.contains('[');
    has_bare_mark
        || has_escaped_quote
        || word.starts_with("^(") && word.contains('[')
        || word.starts_with("^[") && word.contains(']')
        || ["(?:", "(?=", "(?!"].iter().any(|mark| word.contains(mark))
}

/// The length of the `[:alpha:]` or `[[:alpha:]]` that begins `text`.
fn posix_class_len(text: &str) -> Option<usize> {
    const NAMES: [&str; 10] =
        ["alpha", "alnum", "digit", "xdigit", "lower", "upper", "space", "blank", "punct", "print"];
    let (open, close) = if text.starts_with("[[") { ("[[:", ":]]") } else { ("[:", ":]") };
    let inner = text.strip_prefix(open)?;
    let name = NAMES.iter().find(|name| inner.strip_prefix(**name).is_some_and(|rest| rest.starts_with(close)))?;
    Some(open.len() + name.len() + close.len())
}

impl Scanner<'_> {
    /// The length of a pattern or a gap that begins with `c`, and that no notation reads otherwise.
    pub(super) fn opaque_len(&self, c: char, place: Place) -> Option<usize> {
        let rest = self.rest();
        let len = match c {
            // A body that is yet to be written.
            '?' if place.last == Define && rest.starts_with("???") => {
                Some(rest.len() - rest.trim_start_matches('?').len())
            }
            // The W3C's reference to a rule of another document.
            '[' if rest.starts_with("[http://") || rest.starts_with("[https://") => {
                Some(self.line(self.at).find(']')? + 1)
            }
            '[' => posix_class_len(rest),
            '#' => self.hashed_pattern_len(self.at),
            '\\' if rest[1..].starts_with(['w', 'd', 's']) && self.word_len(self.at + 1) == 1 => Some(2),
            '\\' if rest.starts_with("\\p{") => {
                let close = 3 + self.word_len(self.at + 3);
                rest[close..].starts_with('}').then_some(close + 1)
            }
            // `item ( "," ... )*` leaves out more items, and does not repeat the comma.
            _ if place.last == Literal => ellipsis_len(rest).filter(|_| self.follows_separator()),
            _ => None,
        };
        len.or_else(|| place.starts_alternative().then(|| self.unquoted_pattern_len()).flatten())
    }

    fn follows_separator(&self) -> bool {
        let is_separator = |text: &str| matches!(text.trim_matches(is_quote), "," | ";");
        let last = self.tokens.last().filter(|last| last.kind == Literal);
        last.is_some_and(|last| is_separator(&self.text[last.span.range()])) && self.notation.family != Family::Sql
    }

    /// The length of Instaparse's `#'[a-z]+'` at `at`.
    pub(super) fn hashed_pattern_len(&self, at: usize) -> Option<usize> {
        let may_quote = self.notation.quoted || self.notation.define.is_empty();
        let literal = self.line(at).strip_prefix('#').filter(|it| may_quote && it.starts_with(['"', '\'']))?;
        Some(1 + literal_len(literal, Escapes::Always)?)
    }

    /// The length of an alternative that is a regular expression with no marks around it: `(?:a|b)+`, `"([^"])*"`.
    fn unquoted_pattern_len(&self) -> Option<usize> {
        if !self.rest().starts_with(['(', '[', '"', '\'', '\\', '^', '-', '+', '#', '$', '@']) {
            return None;
        }
        let word = self.line(self.at).split(char::is_whitespace).next()?;
        let word = self.notation.terminator.and_then(|mark| word.strip_suffix(mark)).unwrap_or(word);
        // As a literal, the first quotes would end inside a class.
        let first_literal = word.strip_prefix(is_quote).and_then(|rest| rest.split(&word[..1]).next()).unwrap_or("");
        let cuts_class = first_literal.ends_with("[^") && word.len() > first_literal.len() + 3;
        (cuts_class || !word.starts_with(is_quote) && is_regex(word)).then_some(word.len())
    }

    /// The length of a terminal that is described, or given as a pattern: `? any letter ?`, `/[a-z]+/`, `<any but ">`.
    pub(super) fn special_len(&self, c: char, after: &str, follows_operand: bool) -> Option<usize> {
        match c {
            '?' if follows_operand && self.is_glued() => None,
            '?' => {
                // In `? \d+(\.\d+)? ?`, the mark that closes has a space before it, as the first has one after it.
                let spaced = after.find(" ?").filter(|_| after.starts_with(' ') && !follows_operand).map(|at| at + 1);
                let inner = &after[..spaced.or(after.find('?'))?];
                // In `a ? b ?` each mark makes an option.
                let is_worded =
                    inner.split_whitespace().nth(1).is_some() && !inner.contains(['(', '[', '|', '\'', '"', '<']);
                let is_capitals = inner.starts_with(' ') && inner.trim().bytes().all(|byte| byte.is_ascii_uppercase());
                let is_named = is_capitals && ["ANY", "EOF", "EOL", "NEWLINE", "CHAR"].contains(&inner.trim());
                // `"var" ?NAME? ":"`.
                let is_word = inner.chars().all(is_name_char) && !after[inner.len() + 1..].starts_with(is_name_char);
                let is_special =
                    !follows_operand || is_worded || is_named || is_word || inner.trim_start().starts_with('.');
                (is_special && !inner.trim().is_empty() && inner.trim() != "|").then_some(inner.len() + 2)
            }
            '/' => self.pattern_len(after).filter(|_| !follows_operand || !self.is_glued()),
            '<' if !self.notation.angle_names && after.starts_with(char::is_alphabetic) => Some(after.find('>')? + 2),
            _ => None,
        }
    }

    /// The length of `/[0-9]+/` or `/[a-f]/i`, of which `after` follows the first slash.
    pub(super) fn pattern_len(&self, after: &str) -> Option<usize> {
        let mut in_class = false;
        let mut chars = after.char_indices();
        while let Some((at, c)) = chars.next() {
            match c {
                '\\' => drop(chars.next()),
                '[' | ']' => in_class = c == '[',
                '/' if !in_class => {
                    let inner = &after[..at];
                    let is_tight = !inner.starts_with(' ') && !inner.ends_with(' ');
                    let word = after[at + 1..].split(|c| !is_name_char(c)).next().unwrap_or("");
                    let flags = if word.len() <= 3 && word.chars().all(|flag| "gimsux".contains(flag)) {
                        word.len()
                    } else {
                        0
                    };
                    // `/true|false/`.
                    let is_words = inner.len() > 2 && inner.chars().all(|c| c.is_ascii_lowercase() || c == '|');
                    let is_alone = self.tokens.last().is_some_and(|last| last.kind == Define) && self.notation.quoted;
                    // `/L?REAL/`, and mpc's `/^/` and `/$/`.
                    let has_marks = inner.contains(['[', '\\', '.']) || inner.contains('?') && !inner.contains(' ');
                    let is_anchor = inner == "^" || inner == "$";
                    return (is_tight && has_marks || is_anchor || is_words && is_alone).then_some(at + 2 + flags);
                }
                _ => {}
            }
        }
        None
    }

    /// The length of a description such as `<any character but "">`, which holds what no name can. A half-typed
    /// name is none: its `>` would be that of a later name, an arrow or a literal.
    pub(super) fn description_len(&self) -> Option<usize> {
        let Some((inner, after)) = self.line(self.at)[1..].split_once('>') else { return self.long_description_len() };
        let words = inner.split([' ', '_', '-']).filter(|word| !word.is_empty());
        let is_worded = words.take_while(|word| word.chars().all(char::is_alphabetic)).count() >= 2;
        let is_closed =
            !inner.ends_with([' ', '-', '=']) && !after.starts_with(|c| is_quote(c) || c == '=' || c == '>');
        (is_worded && is_closed && !inner.starts_with(' ') && !inner.contains(['<', '|'])).then_some(inner.len() + 2)
    }

    /// The length of a description that goes on in the next lines, and closes at the end of one.
    fn long_description_len(&self) -> Option<usize> {
        let is_worded = self.line(self.at).split_whitespace().count() > 5;
        let mut at = self.at;
        for _ in 0..4 {
            let line = self.line(at).trim_end();
            self.touch(at);
            if !is_worded || line.get(1..)?.contains(['<', '|']) {
                return None;
            }
            if line.ends_with('>') {
                return Some(at + line.len() - self.at);
            }
            at = self.next_line(at);
            if !self.text[at..].starts_with(is_blank) {
                self.touch(at);
                return None;
            }
        }
        None
    }

    /// The length of an alternative such as `any character but a quote`, which describes a terminal.
    pub(super) fn worded_terminal_len(&self, depth: usize) -> Option<usize> {
        let line = self.line(self.at);
        let begins = |opening: &str| {
            line.get(..opening.len()).is_some_and(|start| start.eq_ignore_ascii_case(opening))
                && line[opening.len()..].starts_with(' ')
        };
        let &(_, least) = DESCRIPTIONS.iter().find(|(opening, _)| begins(opening))?;
        let words = line.split(' ').map(|word| word.trim_end_matches([',', '.', ';', ')']));
        let is_plain = |word: &&str| word.len() > 1 && word.chars().all(|c| c.is_alphanumeric() || c == '-');
        let (first, second) = (words.clone().next()?, words.clone().nth(1)?);
        let is_worded = 1 + words.skip(1).take_while(is_plain).count() >= least;
        // In `a expr term`, `a` is a symbol like the others.
        let names_character =
            [" character", " letter", " digit", " unicode", " Unicode"].iter().any(|it| line.contains(it));
        let is_article = first.len() <= 2 && !is_sentence(line) && !line.contains(" of ") && !names_character;
        if !is_worded || is_article || self.habits.names.contains(first) || second.len() < 2 {
            return None;
        }
        let ends = [" | ", " //", " #", " /*", " (*"]
            .into_iter()
            .chain((depth > 0).then_some([")", "]", "}"]).into_iter().flatten());
        let text = line[..ends.filter_map(|end| line.find(end)).min().unwrap_or(line.len())].trim_end();
        Some(self.notation.terminator.and_then(|mark| text.strip_suffix(mark)).unwrap_or(text).trim_end().len())
    }
}
