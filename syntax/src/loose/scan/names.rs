//! How names are written: bare, in angle brackets, with primes, with spaces, or as unspaced letters.

use std::borrow::Cow;

use bnfls_text::is_blank;

use super::Scanner;
use crate::{
    notation::Notation,
    spellings::{after_angle, bare, closing_angle_len, in_name_brackets, is_bar, is_prime},
    tree::TokenKind,
};

/// An accent may be saved as a character of its own, after its letter.
pub(super) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\u{300}'..='\u{36f}')
}

/// A textbook's rule name: `E`, `E'`, `S1`, `A_2`.
pub fn is_letter_name(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(char::is_uppercase) && chars.all(|c| c.is_numeric() || is_prime(c) || c == '_')
}

/// The terminals that course notes spell out, even among unspaced letters.
const KNOWN_WORDS: [&str; 31] = [
    "epsilon", "lambda", "number", "digit", "float", "ident", "const", "while", "begin", "false", "print", "true",
    "then", "else", "real", "char", "eps", "num", "int", "var", "end", "not", "and", "id", "if", "do", "od", "or",
    "str", "stmt", "sqrt",
];

/// Whether a run of small letters reads as one word, not as a string of terminals.
pub(crate) fn is_known_word(word: &str) -> bool {
    let is_pronounceable = word.len() >= 3
        && word.bytes().all(|byte| byte.is_ascii_lowercase())
        && word.contains(['a', 'e', 'i', 'o', 'u'])
        && word.contains(|c| ('i'..='w').contains(&c));
    is_pronounceable || KNOWN_WORDS.contains(&word)
}

/// `Num` and `KW_While`, but not the `A` and `id` of `Aid`.
fn is_token_name(word: &str) -> bool {
    let last = word.rsplit('_').next().unwrap_or(word);
    let Some(tail) = last.strip_prefix(|c: char| c.is_ascii_uppercase()) else { return false };
    let is_small = !tail.is_empty() && tail.bytes().all(|byte| byte.is_ascii_lowercase());
    is_small && (word.len() > last.len() + 2 || is_known_word(&last.to_lowercase()) && !KNOWN_WORDS.contains(&tail))
}

/// Whether `text` begins with a name from a library, such as `System.out.println`, and not with `Exp.length`.
fn begins_with_path(text: &str) -> bool {
    let path = &text[..text.bytes().take(60).take_while(|&byte| byte.is_ascii_alphabetic() || byte == b'.').count()];
    path.starts_with(char::is_uppercase) && path.split('.').skip(1).filter(|part| is_known_word(part)).count() > 1
}

/// The form in which two spellings of one name are equal.
pub fn name_key<'t>(token: &'t str, notation: &Notation) -> Cow<'t, str> {
    let name = bare(token);
    if notation.semantics().names_ignore_case {
        name.to_ascii_lowercase().into()
    } else if name.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'`' && byte != b'\\') {
        name.into()
    } else {
        name.split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .replace("\\_", "_")
            .replace('″', "''")
            .replace(is_prime, "'")
            .into()
    }
}

/// Whether `name`, given without angle brackets, can name a rule.
pub fn is_name(name: &str, angle: bool, notation: &Notation) -> bool {
    if angle {
        let text = format!("<{name}>");
        return name.trim() == name && Scanner::new(&text, notation).angle_len(0) == Some(text.len());
    }
    if let Some(dialect) = crate::dialects::of(notation.family) {
        return (dialect.is_name)(name);
    }
    if notation.letters {
        return is_letter_name(name);
    }
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && Scanner::new(name, notation).spaced_name_len(0) == name.len()
}

impl Scanner<'_> {
    /// The length of `<a name>` at `at`.
    pub(super) fn angle_len(&self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        if let Some(own) = self.habits.name_bracket.filter(|open| rest.starts_with(open)) {
            return in_name_brackets(rest).filter(|&(open, _)| open == own).map(|(_, name)| name.len() + 2 * own.len());
        }
        let inner = after_angle(rest)?;
        let is_part = |c: char| is_name_char(c) || is_blank(c) || is_prime(c) || "-:/.+#$*?,&()、，・（）–".contains(c);
        let ends = |&(at, c): &(usize, char)| !is_part(c) || c == '&' && closing_angle_len(&inner[at..]).is_some();
        let (len, _) = inner.char_indices().take(200).find(ends)?;
        let close = closing_angle_len(&inner[len..])?;
        let name = &inner[..len];
        // `<item(s)>` is a name, and `a <f(b> c)` is none.
        if name.contains(['(', ')']) && (name.matches('(').count() != name.matches(')').count() || name.contains(" ("))
        {
            return None;
        }
        // With bare terminals, `a < b > c` compares, unless that is how the file writes its names.
        let is_head = || {
            self.define_at(self.after_blanks(self.text.len() - inner.len() + len + close))
                .is_some_and(|define| define.len() > 1)
        };
        let may_be_padded =
            self.notation.quoted || self.notation.angle_names || name.starts_with(is_blank) && is_head();
        let name = if may_be_padded { name.trim_matches(is_blank) } else { name };
        // A prime may stand before the name too: ``<`list>``.
        (name.strip_prefix('`').unwrap_or(name).starts_with(is_name_char) && !name.ends_with(is_blank))
            .then_some(rest.len() - inner.len() + len + close)
    }

    /// The length of the bare word at `at`, with its primes; 0 if there is none.
    pub(super) fn word_len(&self, at: usize) -> usize {
        let rest = &self.text[at..];
        let run = |from: usize| {
            let ascii = from
                + rest.as_bytes()[from..]
                    .iter()
                    .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_')
                    .count();
            let goes_on = rest.as_bytes().get(ascii).is_some_and(|byte| !byte.is_ascii());
            if goes_on { rest.len() - rest[ascii..].trim_start_matches(is_name_char).len() } else { ascii }
        };
        let mut len = run(0);
        if len == 0 {
            return 0;
        }
        // `a-b` and `a.b` are one name, but `E-T` is a subtraction and `a=b.c=d.` two rules.
        let joins_dots = self.notation.terminator != Some('.')
            && (self.notation.quoted || self.notation.angle_names || begins_with_path(rest));
        while (rest[len..].starts_with('-') || (joins_dots && rest[len..].starts_with('.'))) && run(len + 1) > len + 1 {
            if !self.notation.quoted
                && (len == 1 || rest[..len] == rest[len + 1..run(len + 1)])
                && run(len + 1) <= len * 2 + 1
            {
                break;
            }
            len = run(len + 1);
        }
        // `Token::Comma` is one name.
        while rest[len..].starts_with("::")
            && !matches!(self.notation.define, "" | "::")
            && rest[len + 2..].starts_with(char::is_uppercase)
        {
            len = run(len + 2);
        }
        let after = rest[len..].trim_start_matches(is_prime);
        let mut next = after.chars();
        let opens_literal = self.notation.quoted
            && next
                .next()
                .is_some_and(|c| is_name_char(c) || (!c.is_whitespace() && matches!(next.next(), Some('\'' | '`'))));
        if opens_literal { len } else { rest.len() - after.len() }
    }

    /// The length of `0.25` at the cursor, or of a `-1` that is a whole alternative. Each is one terminal.
    pub(super) fn numeral_len(&self, starts_alternative: bool) -> Option<usize> {
        let rest = self.rest();
        let digits = |from: usize| rest[from..].bytes().take_while(u8::is_ascii_digit).count();
        let sign = usize::from(rest.starts_with('-'));
        let whole = Some(sign + digits(sign)).filter(|&len| len > sign && !self.notation.letters)?;
        let fraction = if rest[whole..].starts_with('.') { digits(whole + 1) } else { 0 };
        let len = if fraction > 0 { whole + 1 + fraction } else { whole };
        let is_one = if sign == 0 {
            fraction > 0 && !rest[len..].starts_with(is_name_char)
        } else {
            starts_alternative
                && (self.is_last_on_line(len) || self.line(self.at + len).trim_start().starts_with(is_bar))
        };
        (is_one && !self.notation.quoted).then_some(len)
    }

    /// As [`Self::word_len`], but takes in further words where names have spaces.
    pub(super) fn spaced_name_len(&self, at: usize) -> usize {
        let mut end = at + self.word_len(at);
        while self.notation.spaced_names && end > at && end - at < 200 {
            let next = self.after_blanks(end);
            match self.word_len(next) {
                0 => break,
                len => end = next + len,
            }
        }
        end - at
    }

    /// The length of `KEYWORD:IF` at `at`: a token's kind and its value, which are one terminal.
    pub(super) fn typed_token_len(&self, at: usize) -> Option<usize> {
        let is_capitals =
            |from: usize, len: usize| len > 1 && !self.text[from..from + len].contains(char::is_lowercase);
        let kind = self.word_len(at);
        let value = self.text[at + kind..].starts_with(':').then(|| self.word_len(at + kind + 1))?;
        (self.notation.define == ":" && is_capitals(at, kind) && value > 0).then_some(kind + 1 + value)
    }

    /// The length of the name at the cursor. With no commas between symbols, only words that name a rule belong together.
    pub(super) fn name_in_body_len(&self) -> usize {
        let (first, all) = (self.word_len(self.at), self.spaced_name_len(self.at));
        if self.notation.commas || all == first {
            return all;
        }
        let phrase = &self.rest()[..all];
        let ends = phrase.match_indices(is_blank).map(|(at, _)| at).chain([all]).take(8);
        ends.filter(|&end| self.habits.names.contains(&phrase[..end])).last().unwrap_or(first)
    }

    /// The length of the symbol at the cursor, in a file of unspaced letters.
    pub(super) fn letter_len(&self) -> usize {
        let rest = self.rest();
        let first = rest.chars().next().unwrap_or(' ');
        let with_primes = |len: usize| rest.len() - rest[len..].trim_start_matches(is_prime).len();
        let starts_word = self.tokens.last().is_none_or(|token| {
            (token.span.end as usize) < self.at || !self.text[token.span.range()].ends_with(is_name_char)
        });
        // `número` and `число`. A run of Greek letters is symbols.
        let foreign = &rest[..rest.len() - rest.trim_start_matches(char::is_lowercase).len()];
        let is_foreign = foreign.chars().count() > 2 && foreign.contains(|c| matches!(c, 'ß'..='ž' | 'а'..='џ'));
        if starts_word && is_foreign {
            return foreign.len();
        }
        let word = &rest[..rest.bytes().take(40).take_while(u8::is_ascii_alphabetic).count()];
        if starts_word && (word == "EOF" || word == "EPSILON" || is_known_word(word)) {
            return word.len();
        }
        // `KW_Skip` and `Num`, as whole alternatives.
        let whole = &rest[..self.word_len(self.at)];
        let is_alone = self.tokens.last().is_some_and(|last| matches!(last.kind, TokenKind::Define | TokenKind::Bar))
            && (self.is_last_on_line(whole.len()) || self.line(self.at + whole.len()).trim_start().starts_with(is_bar));
        if is_alone && is_token_name(whole) {
            return whole.len();
        }
        if first.is_uppercase() {
            let ends = rest.char_indices().skip(2).map(|(at, _)| at).chain([rest.len()]).take(12);
            let longest = ends.filter(|&end| self.habits.names.contains(&rest[..end])).last();
            return with_primes(longest.unwrap_or(first.len_utf8()));
        }
        let small = &rest[..rest.bytes().take(40).take_while(u8::is_ascii_lowercase).count()];
        let starts_run = starts_word || !self.text[..self.at].ends_with(|c: char| c.is_ascii_lowercase());
        if starts_run && KNOWN_WORDS.contains(&small) { small.len() } else { first.len_utf8() }
    }
}
