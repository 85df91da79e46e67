//! The values of literals, classes and character codes, and how to write a literal.

use std::ops::RangeBounds;

use bnfls_text::CharSet;

use crate::{
    dialects::{self, Value},
    notation::{Escapes, Family, Notation},
    spellings::ellipsis_len,
    tree::TokenKind,
};

/// Pascal and SQL write a quote in a literal twice.
const DOUBLED_QUOTES: [&str; 2] = ["\"\"\"\"", "''''"];

/// The ends of `a … Z`, which stands for [`LETTERS`].
pub(crate) const ALL_LETTERS: (u32, u32) = ('a' as u32, 'Z' as u32);
pub(crate) const LETTERS: [(u32, u32); 2] = [('a' as u32, 'z' as u32), ('A' as u32, 'Z' as u32)];

pub(crate) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '`' | '“' | '”' | '‘' | '’' | '„')
}

/// Word processors turn quotes either way, so any curly quote closes one of its own kind.
fn closes(open: char, c: char) -> bool {
    match open {
        '“' | '”' | '„' => matches!(c, '“' | '”' | '"'),
        '‘' | '’' => matches!(c, '‘' | '’' | '\''),
        // Older Lua manuals write `=´.
        '`' => matches!(c, '`' | '´'),
        _ => c == open,
    }
}

/// The length of the literal at the start of `text`, if it closes on this line.
pub(crate) fn literal_len(text: &str, escapes: Escapes) -> Option<usize> {
    let mut chars = text.char_indices();
    let (_, open) = chars.next()?;
    let ends_token = |at: usize| {
        text[at..].chars().next().is_none_or(|c| {
            c.is_whitespace()
                || "|),;]}".contains(c)
                || c == '.' && !text[at + 1..].starts_with(|c: char| !c.is_whitespace())
        })
    };
    if (text.starts_with("\"\"\"") || text.starts_with("'''")) && ends_token(3) {
        return Some(3);
    }
    if DOUBLED_QUOTES.iter().any(|quote| text.starts_with(quote)) && ends_token(4) {
        return Some(4);
    }
    let mut seen_escaped_quote = false;
    while let Some((at, c)) = chars.next() {
        match c {
            '\n' | '\r' => return None,
            '\\' if escapes != Escapes::Never && open != '`' => {
                let next = text[at + 1..].chars().next()?;
                let is_quote = closes(open, next);
                let is_last_character = is_quote
                    && escapes == Escapes::WherePlausible
                    && !seen_escaped_quote
                    && ends_token(at + 1 + next.len_utf8());
                if next == '\\' || (is_quote && !is_last_character) {
                    seen_escaped_quote |= is_quote;
                    chars.next();
                }
            }
            _ if closes(open, c) => return Some(at + c.len_utf8()),
            _ => {}
        }
    }
    None
}

/// What a literal token stands for.
pub fn literal_value(token: &str, escapes: Escapes) -> std::borrow::Cow<'_, str> {
    if DOUBLED_QUOTES.contains(&token) {
        return token[..1].into();
    }
    let mut chars = token.chars();
    let open = chars.next();
    chars.next_back();
    let mut rest = chars.as_str();
    if escapes == Escapes::Never || open == Some('`') || !rest.contains('\\') {
        return rest.into();
    }
    let mut value = String::new();
    while let Some(first) = rest.chars().next() {
        let (c, len) = escape(rest).unwrap_or((first, first.len_utf8()));
        value.push(c);
        rest = &rest[len..];
    }
    value.into()
}

impl Notation {
    /// What a literal, with its quotes, stands for in this notation.
    pub fn literal_value<'t>(&self, literal: &'t str) -> std::borrow::Cow<'t, str> {
        match dialects::of(self.family).map(|dialect| (dialect.value)(TokenKind::Literal, literal)) {
            Some(Ok(Value::Text { text, .. })) => text.into(),
            _ => literal_value(literal, self.escapes),
        }
    }
}

/// The character and length of a backslash escape at the start of `text`.
fn escape(text: &str) -> Option<(char, usize)> {
    let letter = text.strip_prefix('\\')?.chars().next()?;
    let hex = |len: usize| Some((hex_char(text.get(2..len)?)?, len));
    match letter {
        'n' => Some(('\n', 2)),
        'r' => Some(('\r', 2)),
        't' => Some(('\t', 2)),
        'f' => Some(('\x0c', 2)),
        '\\' | '"' | '\'' => Some((letter, 2)),
        'x' => hex(4),
        'u' => hex(6),
        'U' => hex(10),
        _ => None,
    }
}

fn hex_char(digits: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

/// The value and length of `prefix` and its hexadecimal digits at the start of `text`.
fn hex_code(text: &str, prefix: &str, digit_count: impl RangeBounds<usize>) -> Option<(u32, usize)> {
    let digits = text.strip_prefix(prefix)?;
    let len = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
    let value = u32::from_str_radix(&digits[..len], 16).ok()?;
    digit_count.contains(&len).then_some((value, prefix.len() + len))
}

/// The value and length of a `#xNN` at the start of `text`.
pub(crate) fn hash_code(text: &str) -> Option<(u32, usize)> {
    hex_code(text, "#x", 1..)
}

/// The value and length of a `#xNN` or a `U+NNNN` at the start of `text`.
pub(crate) fn character_code(text: &str) -> Option<(u32, usize)> {
    hash_code(text).or_else(|| hex_code(text, "U+", 4..=6))
}

/// The members of a class that quotes them, as in `'a'-'z' '_'`, if one of them is a range.
pub(crate) fn quoted_members(inner: &str) -> Option<Vec<(u32, u32)>> {
    fn character(text: &str) -> Option<(u32, &str)> {
        let (open, rest) = text.trim_start().split_at_checked(1).filter(|(open, _)| ["\"", "'"].contains(open))?;
        let (c, len) = escape(rest).or_else(|| rest.chars().next().map(|c| (c, c.len_utf8())))?;
        Some((c as u32, rest[len..].strip_prefix(open)?.trim_start()))
    }
    let (mut members, mut rest) = (Vec::new(), inner);
    while !rest.is_empty() {
        let (low, after) = character(rest)?;
        let dash = ["-", "...", ".."].iter().find_map(|dash| after.strip_prefix(dash));
        let (high, after) = dash.map_or(Some((low, after)), character)?;
        match (low, high) {
            ALL_LETTERS => members.extend(LETTERS),
            _ => members.push((low <= high).then_some((low, high))?),
        }
        rest = after.trim_start_matches([',', ' ']);
    }
    members.iter().any(|(low, high)| low < high).then_some(members)
}

/// The ends of `\x20-\x7E`.
pub(crate) fn escaped_range(text: &str) -> Option<(u32, u32)> {
    let code = |text: &str| escape(text).filter(|&(_, len)| len == text.len() && len > 2).map(|(c, _)| u32::from(c));
    let (low, high) = text.split_once('-')?;
    code(low).zip(code(high)).filter(|(low, high)| low < high)
}

/// The members of `{0, 1, ..., 9}` or `{"a", "b", "c", "d", "e"}`. Fewer could be a sequence that is repeated.
pub(crate) fn braced_members(text: &str) -> Option<Vec<(u32, u32)>> {
    const FEWEST: u32 = 5;
    let (mut members, mut is_elided) = (Vec::<(u32, u32)>::new(), false);
    for item in text.strip_prefix('{')?.strip_suffix('}')?.split(',').map(str::trim) {
        if ellipsis_len(item) == Some(item.len()) {
            is_elided = true;
            continue;
        }
        let member = u32::from(item.trim_matches(is_quote).parse::<char>().ok().filter(|c| c.is_alphanumeric())?);
        match members.last_mut() {
            Some((_, high)) if *high < member && (is_elided || *high + 1 == member) => *high = member,
            _ if is_elided => return None,
            _ => members.push((member, member)),
        }
        is_elided = false;
    }
    (!is_elided && members.iter().any(|(low, high)| high - low + 1 >= FEWEST)).then_some(members)
}

/// The inside of a class, with `a..z` written as `a-z`.
pub(crate) fn with_dashes(inner: &str) -> std::borrow::Cow<'_, str> {
    match *inner.as_bytes() {
        [low, b'.', b'.', high, ..] if low.is_ascii_alphanumeric() && high.is_ascii_alphanumeric() && low < high => {
            inner.replace("..", "-").into()
        }
        _ => inner.into(),
    }
}

/// The characters of a class such as `[^a-z#x20]`, of a bare range such as `0..9`, or of `.`.
pub(crate) fn class_value(token: &str, escapes: Escapes) -> Result<CharSet, String> {
    let range = escaped_range(token.trim_matches(is_quote)).map(|range| vec![range]);
    if let Some(members) = range.or_else(|| braced_members(token)) {
        return Ok(CharSet::new(members));
    }
    let is_run_of_ranges = token.matches('-').count() > 1;
    let bracketed = token.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let Some(inner) = bracketed.or(is_run_of_ranges.then_some(token)) else {
        return Ok(match *token.trim_matches(is_quote).as_bytes() {
            [low, .., high] => CharSet::new([(low.into(), high.into())]),
            _ => CharSet::any(),
        });
    };
    // `['a-zA-Z']` holds no quote.
    let unquoted = inner.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    let inner = &*with_dashes(unquoted.filter(|it| it.len() > 2 && !it.contains(is_quote)).unwrap_or(inner));
    let (negated, mut rest) =
        inner.strip_prefix('^').filter(|rest| !rest.is_empty()).map_or((false, inner), |r| (true, r));
    let member = |text: &str| -> Option<(u32, usize)> {
        let mut chars = text.chars();
        let first = chars.next()?;
        let escaped = || match (first, chars.clone().next()) {
            _ if escapes == Escapes::Never => None,
            ('\\', Some(c)) if c.is_ascii_punctuation() => Some((c as u32, 2)),
            _ => escape(text).map(|(c, len)| (c as u32, len)),
        };
        Some(hash_code(text).or_else(escaped).unwrap_or((first as u32, first.len_utf8())))
    };
    let mut ranges = Vec::new();
    if let Some(members) = quoted_members(rest) {
        (ranges, rest) = (members, "");
    }
    while let Some((low, len)) = member(rest) {
        let shorthand: &[(char, char)] = match rest.get(..2) {
            _ if escapes == Escapes::Never => &[],
            Some("\\d") => &[('0', '9')],
            Some("\\w") => &[('0', '9'), ('a', 'z'), ('A', 'Z'), ('_', '_')],
            Some("\\s") => &[('\t', '\r'), (' ', ' ')],
            _ => &[],
        };
        if !shorthand.is_empty() {
            ranges.extend(shorthand.iter().map(|&(low, high)| (low as u32, high as u32)));
            rest = &rest[2..];
            continue;
        }
        let (high, len) = match rest[len..].strip_prefix('-').and_then(member) {
            Some((high, high_len)) => (high, len + 1 + high_len),
            None => (low, len),
        };
        if &rest[..len] == "a-Z" {
            ranges.extend([('a', 'z'), ('A', 'Z')].map(|(low, high)| (low as u32, high as u32)));
            rest = &rest[len..];
            continue;
        }
        // `[_\-$]` escapes its dash, in a file that escapes nothing else.
        if high < low && escapes == Escapes::Never && rest.starts_with("\\-") {
            return class_value(token, Escapes::Always);
        }
        if high < low {
            return Err(format!("the range `{}` runs backwards", &rest[..len]));
        }
        ranges.push((low, high));
        rest = &rest[len..];
    }
    let set = CharSet::new(ranges);
    Ok(if negated { set.complement() } else { set })
}

/// The character that the whole of `token` stands for, if that is a code such as `#x20`.
pub(crate) fn code_value(token: &str) -> Option<char> {
    character_code(token).filter(|&(_, len)| len == token.len()).and_then(|(code, _)| char::from_u32(code))
}

/// Writes `value` as one case-sensitive literal, if the notation can.
pub fn quote(value: &str, notation: &Notation) -> Option<String> {
    if matches!(notation.family, Family::Yacc | Family::Antlr | Family::Lark) {
        return notation.strict_literal(value);
    }
    if notation.family == Family::Abnf {
        let codes = || value.chars().map(|c| format!("{:02X}", c as u32)).collect::<Vec<_>>().join(".");
        return Some(match value {
            _ if value.contains(|c| !matches!(c, ' '..='~') || c == '"') => format!("%x{}", codes()),
            _ if value.contains(|c: char| c.is_ascii_alphabetic()) => format!("%s\"{value}\""),
            _ => format!("\"{value}\""),
        });
    }
    let mut chars = value.chars();
    if let (Family::W3c, Some(c), None) = (notation.family, chars.next(), chars.next())
        && c.is_control()
    {
        return Some(format!("#x{:X}", c as u32));
    }
    let escaped = |mark: char| -> String {
        let escape = |c: char| match c {
            '\n' | '\r' | '\t' | '\\' => c.escape_default().to_string(),
            _ if c == mark => format!("\\{c}"),
            _ if c.is_control() => format!("\\x{:02X}", c as u32),
            _ => c.to_string(),
        };
        format!("{mark}{}{mark}", value.chars().map(escape).collect::<String>())
    };
    let mut candidates = vec![format!("\"{value}\""), format!("'{value}'"), escaped('"'), escaped('\'')];
    match notation.family {
        Family::Gbnf => candidates.retain(|text| text.starts_with('"')),
        Family::Colon | Family::Pegen => candidates.sort_by_key(|text| text.starts_with('"')),
        _ => {}
    }
    candidates.into_iter().find(|text| {
        text != "\"\"\""
            && text != "'''"
            && !text.contains(char::is_control)
            && literal_len(text, notation.escapes) == Some(text.len())
            && notation.literal_value(text) == value
    })
}
