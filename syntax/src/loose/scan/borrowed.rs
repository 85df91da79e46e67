//! The operators that one standard, tool or course has, and that authors take from there.

use bnfls_text::is_blank;

use super::{Lexeme, Scanner, body::Place, names::is_name_char};
use crate::{
    literal::literal_len,
    notation::{Escapes, Family},
    tree::TokenKind::*,
};

/// The length of the `...]` that begins `text`, with its spaces.
fn list_ending_len(text: &str) -> Option<usize> {
    let after = text.trim_start_matches(' ').strip_prefix("...")?.trim_start_matches(' ').strip_prefix(']')?;
    Some(text.len() - after.len())
}

impl Scanner<'_> {
    pub(super) fn borrowed_operator(&self, c: char, place: Place) -> Option<Lexeme> {
        let (rest, notation) = (self.rest(), self.notation);
        // The C standard's `item_opt`.
        if let Some(suffix) = self.habits.optional.filter(|suffix| rest.starts_with(suffix))
            && !place.starts_alternative()
            && !rest[suffix.len()..].starts_with(is_name_char)
        {
            return Some((Postfix, suffix.len()));
        }
        let is_iso = notation.quoted && !self.habits.stray_terminals && notation.define == "=";
        match c {
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' if self.is_mark_of_token(place) => Some((Bare, 1)),
            // ISO 14977 lets `(: :)` stand for `{ }`, and `(/ /)` for `[ ]`.
            '(' if is_iso && (rest.starts_with("(:") || rest.starts_with("(/ ")) => Some((Open, 2)),
            ':' | '/' if is_iso && place.depth > 0 && rest[1..].starts_with(')') => Some((Close, 2)),
            // Instaparse leaves `<'(' space>` out of its tree. One name in angle brackets is that name.
            '<' if self.habits.hiding_angles && self.angle_len(self.at) != Some(self.word_len(self.at + 1) + 2) => {
                Some((Open, 1))
            }
            '>' if self.habits.hiding_angles && place.depth > 0 => Some((Close, 1)),
            // A textbook's `item^*`, whose star was meant to be raised.
            '^' if self.is_glued() && place.last.ends_operand() && rest[1..].starts_with(['*', '+']) => {
                Some((Postfix, 2))
            }
            // `{ name }+,` is a list with commas between its items, as compiler courses write it.
            '+' if self.is_glued() && matches!(place.last, Close | AngleName) && self.is_before_separator() => {
                Some((Separated, 1))
            }
            // `column [, ...]`, as the manuals of databases write a list. What follows the comma says nothing more.
            '[' if place.last.ends_operand()
                && rest[1..].trim_start_matches(' ').strip_prefix(',').and_then(list_ending_len).is_some() =>
            {
                Some((Separated, rest.find(',')?))
            }
            ',' | ';' if place.last == Separated && self.is_glued() => Some((Bare, 1)),
            '.' if matches!(self.tokens[..], [.., opening, _] if opening.kind == Separated) => {
                Some((Label, list_ending_len(rest)?))
            }
            // `digit{2,3}`.
            '{' if (notation.quoted || place.last == Class) && place.last.ends_operand() && self.is_glued() => {
                let len =
                    rest.len() - rest[1..].trim_start_matches(|c: char| c.is_ascii_digit() || ", ".contains(c)).len();
                (rest[len..].starts_with('}') && rest[..len].contains(|c: char| c.is_ascii_digit()))
                    .then_some((Postfix, len + 1))
            }
            _ => None,
        }
    }

    pub(super) fn sql_mark(&self, c: char, place: Place) -> Option<Lexeme> {
        if self.notation.family != Family::Sql {
            return None;
        }
        if self.rest().starts_with("!!") {
            let remark = self.text[self.at..self.line_end(self.at)].trim_end_matches([' ', '\t']);
            return Some((if place.starts_alternative() { Special } else { Comment }, remark.len()));
        }
        // The standard defines its punctuation bare, each mark as a whole rule.
        let mark = (place.last == Define && c.is_ascii_punctuation()).then(|| self.line(self.at).trim_end())?;
        let is_alone = mark.len() <= 3 && mark.chars().all(|c| c.is_ascii_punctuation());
        (is_alone && literal_len(mark, Escapes::Never).is_none() && self.ends_paragraph()).then_some((Bare, mark.len()))
    }

    /// Whether the mark at the cursor is the whole body of a token, as in `LPAREN ::= (`. The SQL standard defines its marks so.
    fn is_mark_of_token(&self, place: Place) -> bool {
        let is_token = || self.own_name().is_some_and(|name| name.len() > 1 && !name.contains(char::is_lowercase));
        place.last == Define
            && !place.starts_line
            && self.line(self.at).trim_end().len() == 1
            && is_token()
            && self.ends_paragraph()
    }

    /// The length of ISO's `3 *` or of ABNF's `0*254`, which begins with so many `digits`.
    pub(super) fn count_len(&self, digits: usize) -> Option<usize> {
        let star = self.after_blanks(self.at + digits) - self.at;
        let after = self.rest()[star..].strip_prefix('*')?;
        let most = after.bytes().take_while(u8::is_ascii_digit).count();
        if star == digits && most > 0 && after[most..].starts_with(|c: char| c.is_alphabetic() || "(<\"'".contains(c)) {
            return Some(star + 1 + most);
        }
        (self.notation.define == "=").then_some(star + 1)
    }

    /// Whether a `,` or `;` hangs on the mark at the cursor, and is not needed to join symbols or to end the rule.
    fn is_before_separator(&self) -> bool {
        let mut after = self.rest()[1..].chars();
        let is_free = match after.next() {
            Some(',') => !self.notation.commas && self.notation.terminator != Some(','),
            Some(';') => self.notation.quoted && self.notation.terminator != Some(';') && !self.is_last_on_line(2),
            _ => false,
        };
        is_free && after.next().is_none_or(|c| c.is_whitespace() || c == ']')
    }

    /// Whether no indented line follows the one at the cursor.
    fn ends_paragraph(&self) -> bool {
        let next = self.next_line(self.at);
        self.touch(next);
        !self.text[next..].starts_with(is_blank) || self.line(next).trim().is_empty()
    }
}
