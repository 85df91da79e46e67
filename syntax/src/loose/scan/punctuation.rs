//! Reads a mark that may be an operator or a terminal.

use bnfls_text::is_blank;

use super::{Lexeme, Scanner, body::Place, names::is_name_char};
use crate::{
    literal::is_quote,
    notation::Bracket,
    spellings::{WORD_MARKS, is_escapable_sign, is_suffix},
    tree::TokenKind::*,
};

const FOREIGN_OPERATORS: [&str; 8] = ["&&", "==", "!=", "<=", ">=", "=>", "**", "@"];

/// The length of an operator with a backslash in it: `\+`, `>\=`, `\:\=`. 0 if there is none.
fn escaped_operator_len(text: &str) -> usize {
    let mut rest = text.strip_prefix(['<', '>', '!']).unwrap_or(text);
    let mut len = 0;
    while let Some(after) = rest.strip_prefix('\\').and_then(|after| after.strip_prefix(is_escapable_sign)) {
        (rest, len) = (after, text.len() - after.len());
    }
    // `\>=`.
    len + usize::from(text[..len].ends_with(['<', '>']) && text[len..].starts_with('='))
}

impl Scanner<'_> {
    /// Punctuation in a file that quotes its terminals.
    pub(super) fn operator(&self, c: char, place: Place) -> Lexeme {
        let (notation, habits) = (self.notation, self.habits);
        let after = &self.line(self.at)[c.len_utf8()..];
        let follows_operand = place.last.ends_operand();
        let starts_operand = |c: char| is_name_char(c) || is_quote(c) || "([{<.#".contains(c);
        let is_strict = !habits.stray_terminals;
        if let Some(len) = self.special_len(c, after, follows_operand) {
            return (Special, len);
        }
        // The operators of a language that no notation has, from an author who forgot their quotes.
        let word = self.line(self.at).split(is_blank).next().unwrap_or("");
        if follows_operand && !self.is_glued() && FOREIGN_OPERATORS.contains(&word) {
            return (Bare, word.len());
        }
        match c {
            '+' if !is_strict && self.is_increment() => (Bare, 2),
            '+' if habits.joining_plus && follows_operand && !self.is_glued() => (Comma, 1),
            // `?label`.
            '?' if !self.is_glued() && after.starts_with(|c| is_name_char(c) || is_quote(c)) => (Count, 1),
            // ABNF's `*( "," item )`, in another notation.
            '*' if is_strict && !habits.infix_signs && !self.is_glued() && after.starts_with('(') => (Count, 1),
            '*' if is_strict && place.starts_alternative() && after.starts_with(char::is_alphabetic) => (Count, 1),
            // nearley's `item:*`.
            ':' if follows_operand && self.is_glued() && after.starts_with(['?', '*', '+']) => (Postfix, 2),
            _ if is_suffix(c) && follows_operand && (self.is_glued() || c.is_ascii() && !habits.infix_signs) => {
                self.suffix(c, place)
            }
            '+' | '-' | '*' | '/' if habits.infix_signs && c != notation.separator && !self.is_dash_of_range() => {
                self.bare_punctuation(c, place)
            }
            // `@:item` and `@+:item` name a part for another tool.
            '@' if is_strict && after.trim_start_matches('+').starts_with(':') => {
                (Action, after.find(':').unwrap_or(0) + 2)
            }
            // Markdown's escapes: `item\*`.
            '\\' if after.starts_with(is_suffix) && follows_operand && after.is_char_boundary(1) => (Postfix, 2),
            '\\' if after.starts_with('|') => (Bar, 2),
            // `\" { char } \"`.
            '\\' if after.starts_with(['"', '\'']) && !after[1..].starts_with(|c| !is_blank(c)) => (Bare, 2),
            '\\' if after.starts_with(['n', 't', 'r']) && !after[1..].starts_with(is_name_char) => (Bare, 2),
            // The difference of two sets: `any \ newline`.
            '\\' if follows_operand && is_strict && !self.is_glued() && after.starts_with(' ') => (Minus, 1),
            '<' if after.starts_with(is_name_char) && is_strict => (UnclosedName, 1 + self.word_len(self.at + 1)),
            '!' | '&' | '~' if !notation.angle_names && self.is_predicate(after, starts_operand) => (Predicate, 1),
            // `^'"'` is anything but a quote.
            '^' if is_strict && after.starts_with(is_quote) && !(follows_operand && self.is_glued()) => (Predicate, 1),
            // REx's contexts: `Name^Token`.
            '^' if after.starts_with(char::is_alphabetic) => {
                (if follows_operand && self.is_glued() { Action } else { Special }, 1 + self.word_len(self.at + 1))
            }
            '-' if place.last == Literal && self.is_dash_of_range() => (Ellipsis, 1),
            ';' if notation.terminator == Some(';') && (is_strict || self.ends_rule()) => (Terminator, 1),
            ';' if self.is_last_on_line(1) => (Bare, 1),
            // The wildcard of `'/*' .* '*/' .`.
            '.' if is_strict
                && after.starts_with(['*', '+'])
                && !after.starts_with("*)")
                && !after.starts_with("*/") =>
            {
                (Class, 1)
            }
            '.' if notation.terminator == Some('.') && (place.depth == 0 && is_strict || self.ends_rule()) => {
                (Terminator, 1)
            }
            // `term = factor { "*" factor }.`, from one who has two terminators in mind.
            '.' if notation.terminator == Some(';')
                && place.depth == 0
                && self.is_glued()
                && follows_operand
                && self.is_last_on_line(1) =>
            {
                (Terminator, 1)
            }
            '/' if is_strict || notation.separator == '/' => (Bar, 1),
            // The separator of `item {, item}` is the terminal that is next most often left without its quotes.
            ',' if place.last == Open && is_strict && !notation.commas => (Bare, 1),
            ',' if notation.commas => (Comma, 1),
            // ISO's "one or more": `{ digit }-`.
            '-' if notation.commas
                && self.text[..self.at].ends_with('}')
                && after.trim_start().chars().next().is_none_or(|c| ",;|)]}.".contains(c)) =>
            {
                (Postfix, 1)
            }
            '-' if follows_operand && is_strict && !after.starts_with('>') => (Minus, 1),
            '%' if follows_operand
                && is_strict
                && after.trim_start().starts_with(|c| is_quote(c) || "(".contains(c) || c.is_alphabetic()) =>
            {
                (Separated, 1)
            }
            // The `=` of an assignment is the terminal that authors most often forget to quote.
            '=' if notation.define != "="
                && follows_operand
                && !self.is_glued()
                && !after.starts_with(|c| !is_blank(c)) =>
            {
                (Bare, 1)
            }
            _ if !is_strict => self.bare_punctuation(c, place),
            // `[0-9]+ (.[0-9]+)?` has a decimal point.
            '.' if ["[0-9]", "digit", "<digit"].iter().any(|it| after.trim_start().starts_with(it)) => (Bare, 1),
            '.' => (Class, 1),
            _ => (Unexpected, c.len_utf8()),
        }
    }

    fn is_predicate(&self, after: &str, starts_operand: impl Fn(char) -> bool) -> bool {
        if self.habits.stray_terminals {
            after.starts_with(starts_operand)
        } else {
            after.trim_start().starts_with(starts_operand)
        }
    }

    /// `*?`, and after a class `+?`, is the lazy repetition of a regular expression.
    fn suffix(&self, c: char, place: Place) -> Lexeme {
        let is_lazy = (c == '*' || c == '+' && place.last == Class) && self.rest()[1..].starts_with('?');
        (Postfix, c.len_utf8() + usize::from(is_lazy))
    }

    /// Whether the cursor is at the `++` of `<operand>++`. Nobody repeats a repetition.
    fn is_increment(&self) -> bool {
        self.rest().starts_with("++") && self.tokens.last().is_some_and(|last| last.kind == AngleName)
    }

    /// Whether the star at the cursor is that of `type → int | char*`.
    fn is_pointer_type(&self) -> bool {
        let [head, .., opening, name] = self.tokens[..] else { return false };
        matches!(opening.kind, Define | Bar)
            && ["char", "int", "void", "float", "double"].contains(&&self.text[name.span.range()])
            && self.text[head.span.start as usize..opening.span.start as usize].to_lowercase().contains("type")
    }

    /// Whether the mark at the cursor is the last on its line, or another rule follows it there.
    fn ends_rule(&self) -> bool {
        let next = self.after_blanks(self.at + 1);
        let is_own = |operator| operator == self.notation.define && self.notation.define.len() > 1;
        self.is_last_on_line(1) || self.any_head_at(next).is_some_and(|head| is_own(head.operator))
    }

    /// The length of a keyword with a mark before it, such as `%token` or `%MODEL:`, that stands between blanks.
    fn marked_word_len(&self, c: char) -> Option<usize> {
        if !WORD_MARKS.contains(&c) || self.is_glued() || self.notation.letters {
            return None;
        }
        let rest = &self.line(self.at)[c.len_utf8()..];
        let (name, after) = rest.split_at(self.word_len(self.at + 1).min(rest.len()));
        let ending = after.split(is_blank).next().unwrap_or("");
        let is_word = name.len() > 1 && name.starts_with(char::is_alphabetic) && !self.habits.names.contains(name);
        // nearley's `%space:+`.
        let is_apart = ["", ":", ":+", ":*", ":?"].contains(&ending);
        (is_word && is_apart).then_some(c.len_utf8() + name.len() + usize::from(ending == ":"))
    }

    /// Punctuation in a file of bare terminals: a terminal, unless its use shows otherwise.
    pub(super) fn bare_punctuation(&self, c: char, place: Place) -> Lexeme {
        let notation = self.notation;
        let after = &self.rest()[c.len_utf8()..];
        let ends_symbol = after
            .chars()
            .next()
            .is_none_or(|c| c.is_whitespace() || "|)]};,".contains(c) || Some(c) == notation.terminator);
        let is_attached = place.last.ends_operand() && self.is_glued();
        // `(a | b)*<c>` repeats, where `a*b` multiplies.
        let is_repeated = ends_symbol || place.last == Class || place.last == Close && c == '?';
        let pattern = (c == '/' && place.starts_alternative()).then(|| self.pattern_len(&self.line(self.at)[1..]));
        if let Some(len) = pattern.flatten() {
            return (Special, len);
        }
        if let Some(len) = self.marked_word_len(c) {
            return (Name, len);
        }
        match c {
            _ if c == notation.separator && c != '|' => (Bar, 1),
            _ if Some(c) == notation.terminator && self.ends_rule() => (Terminator, 1),
            // Rules that end in commas are a sentence, and the last ends in its full stop.
            '.' if notation.terminator == Some(',') && self.is_glued() && self.is_last_on_line(1) => (Terminator, 1),
            '*' if self.is_pointer_type() => (Bare, 1),
            '+' if self.is_increment() => (Bare, 2),
            _ if is_suffix(c) && is_attached && is_repeated && (notation.postfix || place.last == Class) => {
                self.suffix(c, place)
            }
            // Who writes `[ a b ]?` has no other way to make an option, so `Comma ?` is one too.
            '?' if notation.square == Bracket::Group && place.last.ends_operand() => self.suffix(c, place),
            '<' if notation.angle_names && !self.is_glued() && after.starts_with(char::is_alphabetic) => {
                (UnclosedName, 1 + self.word_len(self.at + 1))
            }
            '<' if after.starts_with('>') => (Bare, 2),
            '%' if after.starts_with('%') => (Bare, 2),
            // `\n` is one terminal, and so is `\|`.
            '\\' if after.starts_with(['n', 't', 'r', '|']) && !after[1..].starts_with(is_name_char) => (Bare, 2),
            // So is LaTeX's `\land`.
            '\\' if !self.is_glued() && after.bytes().take(3).filter(u8::is_ascii_lowercase).count() == 3 => {
                (Bare, 1 + self.word_len(self.at + 1))
            }
            _ if !is_attached && escaped_operator_len(self.rest()) > 0 => (Bare, escaped_operator_len(self.rest())),
            _ if notation.letters
                && ["<=", ">=", "==", "!=", "&&", ":="].iter().any(|it| self.rest().starts_with(it)) =>
            {
                (Bare, 2)
            }
            _ if notation.letters || !"=<>!&|+-*/:%^~.@".contains(c) => (Bare, c.len_utf8()),
            _ => {
                let goes_on = |(at, c): &(usize, char)| {
                    "=<>!&+-*/:.".contains(*c) && *c != notation.separator && self.angle_len(self.at + 1 + at).is_none()
                };
                (Bare, 1 + after.char_indices().take_while(goes_on).count())
            }
        }
    }
}
