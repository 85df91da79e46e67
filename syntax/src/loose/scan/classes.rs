//! Recognises sets of characters: `[a-z]`, `['a'-'z' '_']`, `"0"-"9"` and `0..9`.

use super::{Scanner, body::Place, names::is_name_char};
use crate::{
    literal::{braced_members, escaped_range, is_quote, quoted_members, with_dashes},
    notation::{Bracket, Escapes, Family},
    spellings::ellipsis_len,
    tree::TokenKind,
};

/// Other characters with a dash between them are more likely a subtraction.
const DASHED_RANGES: [&str; 7] = ["0-9", "1-9", "0-7", "a-z", "A-Z", "a-f", "A-F"];

/// Whether the inside of `[ ]` can only be a class: `a-z`, `^"`, `#x20`.
pub(super) fn looks_like_class(inner: &str) -> bool {
    if ["+-", "-+", "eE", "Ee", "xX", "*/"].contains(&inner)
        || inner.starts_with('^') && inner.len() > 1 && !inner.starts_with("^ ")
        || inner.contains("#x") && !inner.contains(" #x")
        || lists_an_alphabet(inner)
    {
        return true;
    }
    if inner.trim_start().starts_with(is_quote) && inner.matches(is_quote).count() > 1
        || inner.contains('<') && inner.contains('>')
    {
        return false;
    }
    let chars: Vec<char> = with_dashes(inner).chars().collect();
    let kinds: [fn(char) -> bool; 3] = [char::is_numeric, char::is_alphabetic, |c| !c.is_ascii()];
    let (mut at, mut ranges, mut loose_letters) = (0, 0, 0);
    while at < chars.len() {
        match chars[at..] {
            ['a', '-', 'Z', ..] => (at, ranges) = (at + 3, ranges + 1),
            [low, '-', high, ..] if low < high && kinds.iter().any(|is| is(low) && is(high)) => {
                (at, ranges) = (at + 3, ranges + 1)
            }
            ['\\', _, ..] => (at, ranges) = (at + 2, ranges + 1),
            _ => (at, loose_letters) = (at + 1, loose_letters + usize::from(chars[at].is_alphabetic())),
        }
    }
    ranges > 0 && loose_letters == 0
}

/// `0123456789`, `abcdefABCDEF`: nobody names a symbol so.
fn lists_an_alphabet(inner: &str) -> bool {
    const FEWEST_IN_ORDER: usize = 6;
    let mut runs = inner.as_bytes().chunk_by(|low, high| low.is_ascii_alphanumeric() && low + 1 == *high);
    !inner.contains(|c| is_quote(c) || c == ' ') && runs.any(|run| run.len() >= FEWEST_IN_ORDER)
}

/// Whether the two texts begin with a quoted letter or digit each, in rising order.
fn are_ends_of_range(low: &str, high: &str) -> bool {
    let character = |text: &str| match text.as_bytes() {
        [open @ (b'"' | b'\''), c, close, ..] if open == close && c.is_ascii_alphanumeric() => Some(*c),
        _ => None,
    };
    character(low).zip(character(high)).is_some_and(|(low, high)| low < high)
}

impl Scanner<'_> {
    pub(super) fn class_len(&self) -> Option<usize> {
        let notation = self.notation;
        if notation.family == Family::Sql {
            return None;
        }
        let line = self.class_line();
        let mut closings = line.match_indices(']').map(|(at, _)| at);
        let first = closings.next()?;
        let is_escaped = |at: usize| (at - line[..at].trim_end_matches('\\').len()) % 2 == 1;
        let is_literal_bracket = |at: usize| match notation.escapes {
            Escapes::Never => false,
            Escapes::Always => is_escaped(at),
            Escapes::WherePlausible => {
                is_escaped(at) && !line[at + 1..].starts_with([' ', ')']) && !line.contains("#x")
            }
        };
        let close =
            if is_literal_bracket(first) { closings.find(|&at| !is_escaped(at)).unwrap_or(first) } else { first };
        let inner = &line[1..close];
        // `["." "0"-"9"]` may as well be an option, where the file writes options with brackets.
        let is_quoted_class = quoted_members(inner).is_some_and(|members| {
            members.iter().filter(|(low, high)| low < high).count() > 1
                || notation.square == Bracket::Class
                || line[close + 1..].starts_with(['*', '+', '∗', '⁺'])
        });
        // In `[0-9]+[.][0-9]+`, what is attached to a class is one too.
        let last_operand = self.tokens.iter().rev().take(2).find(|token| token.kind != TokenKind::Postfix);
        let follows_class = self.is_glued() && last_operand.is_some_and(|token| token.kind == TokenKind::Class);
        let is_attached = follows_class && !inner.contains(|c| is_quote(c) || " <[".contains(c));
        // `[01]+`.
        let repeats_digits = inner.len() > 1
            && inner.bytes().all(|byte| byte.is_ascii_digit())
            && line[close + 1..].starts_with(['*', '+']);
        let is_class = notation.square == Bracket::Class
            || is_quoted_class
            || is_attached
            || repeats_digits
            || looks_like_class(inner);
        (close > 1 && is_class).then_some(close + 1)
    }

    /// The line from the cursor on, as far as a class may reach: a long one has no space and no other `[`.
    fn class_line(&self) -> &str {
        let (rest, line) = (self.rest(), self.line(self.at));
        if line.contains(']') {
            return line;
        }
        &rest[..rest[1..].find(|c: char| c.is_whitespace() || c == '[').map_or(rest.len(), |len| len + 1)]
    }

    /// What a literal is that holds a set of characters: the range `'a-z'`, or the pattern `"[0-9]+"`.
    pub(super) fn quoted_set(literal: &str) -> Option<TokenKind> {
        let inner = literal.get(1..literal.len() - 1)?;
        let class = inner.strip_prefix('[').and_then(|rest| rest.split_once(']')).map(|(class, _)| class);
        let is_pattern = class.is_some_and(|class| {
            DASHED_RANGES.iter().any(|range| class.contains(range))
                || class == "01"
                || class.len() > 1 && class.starts_with('^')
        });
        if DASHED_RANGES.contains(&inner) || escaped_range(inner).is_some() {
            Some(TokenKind::Class)
        } else {
            is_pattern.then_some(TokenKind::Special)
        }
    }

    /// Whether the cursor is in `"0"-"9"`, which as an exception would take nothing away.
    pub(super) fn is_dash_of_range(&self) -> bool {
        let low = self.tokens.last().map_or("", |token| &self.text[token.span.range()]);
        are_ends_of_range(low, self.line(self.at + 1).trim_start()) && self.notation.family != Family::Sql
    }

    /// The length of the `to` in `"0" to "9"`.
    pub(super) fn word_of_range_len(&self) -> Option<usize> {
        let word = ["to ", "through "].into_iter().find(|word| self.rest().starts_with(word))?;
        let low = &self.text[self.tokens.last()?.span.range()];
        are_ends_of_range(low, self.line(self.at + word.len()).trim_start()).then_some(word.len() - 1)
    }

    /// The length of the `"..."` in `"a" | "..." | "z"`. Among other literals it is an operator of the language.
    pub(super) fn quoted_ellipsis_len(&self) -> Option<usize> {
        let len = 1 + ellipsis_len(self.rest().strip_prefix(['"', '\''])?)?;
        let len = self.rest()[len..].starts_with(&self.rest()[..1]).then_some(len + 1)?;
        let [.., low, bar] = self.tokens[..] else { return None };
        let high = self.line(self.at + len).trim_start().strip_prefix('|')?.trim_start();
        (bar.kind == TokenKind::Bar && are_ends_of_range(&self.text[low.span.range()], high)).then_some(len)
    }

    /// The length of a set of characters as mathematics writes it: `{0, 1, ..., 9}`.
    pub(super) fn braced_set_len(&self, place: Place) -> Option<usize> {
        let line = (place.last == TokenKind::Define && self.rest().starts_with('{')).then(|| self.line(self.at))?;
        let len = line.find('}')? + 1;
        braced_members(&line[..len]).map(|_| len)
    }

    /// The length of an unquoted `0-9`, `a..z` or `a-zA-Z_` at the cursor.
    pub(super) fn bare_range_len(&self, place: Place) -> Option<usize> {
        let rest = self.rest();
        let (len, is_range) = match *rest.as_bytes() {
            // `0 - 9`, as a whole alternative.
            [low, b' ', b'-', b' ', high, ..] if place.starts_alternative() && high.is_ascii() => {
                let is_whole = self.is_last_on_line(5) || self.line(self.at + 5).trim_start().starts_with('|');
                let is_usual = ["09", "19", "az", "AZ"].iter().any(|ends| ends.as_bytes() == [low, high]);
                (5, is_whole && is_usual)
            }
            [_, b'-', _, _, b'-', ..] => {
                let chunks = rest.as_bytes().chunks(3);
                let ranges =
                    chunks.take_while(|&chunk| DASHED_RANGES.iter().any(|range| range.as_bytes() == chunk)).count();
                (3 * ranges + usize::from(rest[3 * ranges..].starts_with('_')), ranges > 1)
            }
            [low, b'.', b'.', high, ..] => {
                let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
                (4, low < high && kinds.iter().any(|is| is(&low) && is(&high)))
            }
            // Among quoted terminals, `a-z` is a name.
            [low, b'-', ..] if low.is_ascii_digit() || !self.notation.quoted => {
                let is_subtraction = self.notation.letters && rest.starts_with("A-F");
                (3, DASHED_RANGES.iter().any(|range| rest.starts_with(range)) && !is_subtraction)
            }
            _ => return None,
        };
        let stands_alone = || {
            !self.text[..self.at].ends_with(|c| is_name_char(c) || c == '-')
                && !rest[len..].starts_with(|c| is_name_char(c) || c == '-')
        };
        (is_range && stands_alone()).then_some(len)
    }
}
