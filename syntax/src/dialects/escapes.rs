//! The values of literals and classes, given what a format's backslash means.

use bnfls_text::CharSet;

/// A code point, and the length of the text that stands for it.
#[derive(Clone, Copy)]
pub(super) struct Character {
    pub code: u32,
    pub len: usize,
}

/// Reads the escape at the start of a text that begins with a backslash. `None` if the backslash is itself.
pub(super) type Escape = fn(&str) -> Option<Character>;

/// `\n` and its kin, if the letter is one of `letters`.
pub(super) fn control(text: &str, letters: &str) -> Option<Character> {
    let code = match text[1..].chars().next().filter(|&letter| letters.contains(letter))? {
        'a' => 0x07,
        'b' => 0x08,
        't' => 0x09,
        'n' => 0x0a,
        'v' => 0x0b,
        'f' => 0x0c,
        'r' => 0x0d,
        _ => return None,
    };
    Some(Character { code, len: 2 })
}

/// `\x41`, `\u0041` or `\U00000041`.
pub(super) fn hexadecimal(text: &str) -> Option<Character> {
    let len = match text.get(..2)? {
        "\\x" => 4,
        "\\u" => 6,
        "\\U" => 10,
        _ => return None,
    };
    let digits = text.get(2..len).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    Some(Character { code: u32::from_str_radix(digits, 16).ok()?, len })
}

/// A mark that the backslash only protects, as in `\"`.
pub(super) fn punctuation(text: &str) -> Option<Character> {
    let mark = text[1..].chars().next().filter(char::is_ascii_punctuation)?;
    Some(Character { code: mark.into(), len: 2 })
}

/// The character at the start of `text`, escaped or not.
pub(super) fn first(text: &str, escape: Escape) -> Option<Character> {
    let c = text.chars().next()?;
    let escaped = if c == '\\' { escape(text) } else { None };
    escaped.or(Some(Character { code: c.into(), len: c.len_utf8() }))
}

/// What a literal stands for.
pub(super) fn unquoted(literal: &str, escape: Escape) -> String {
    let mut inner = literal.chars();
    inner.next();
    inner.next_back();
    let mut rest = inner.as_str();
    let mut value = String::with_capacity(rest.len());
    while let Some(Character { code, len }) = first(rest, escape) {
        value.push(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER));
        rest = &rest[len..];
    }
    value
}

/// The characters of `'a'..'z'`.
pub(super) fn range(text: &str, escape: Escape) -> Result<CharSet, String> {
    let quote = &text[..1];
    let end = |literal: &'_ str| -> Option<(u32, usize)> {
        let character = first(literal.strip_prefix(quote)?, escape)?;
        literal[1 + character.len..].starts_with(quote).then_some((character.code, character.len + 2))
    };
    let ends =
        end(text).and_then(|(low, len)| Some((low, end(text[len..].trim_start_matches(|c| !quote.contains(c)))?.0)));
    match ends {
        Some((low, high)) if low <= high => Ok(CharSet::new([(low, high)])),
        Some(_) => Err("this range runs backwards".to_owned()),
        None => Err("a range has one character at each end".to_owned()),
    }
}

/// The characters and ranges between the brackets of a class. A dash at either end is itself.
pub(super) fn members(mut inner: &str, escape: Escape) -> Result<CharSet, String> {
    let mut ranges = Vec::new();
    while let Some(low) = first(inner, escape) {
        let high = inner[low.len..].strip_prefix('-').and_then(|after| first(after, escape));
        let len = high.map_or(low.len, |high| low.len + 1 + high.len);
        let high = high.unwrap_or(low);
        if high.code < low.code {
            return Err(format!("the range `{}` runs backwards", &inner[..len]));
        }
        ranges.push((low.code, high.code));
        inner = &inner[len..];
    }
    Ok(CharSet::new(ranges))
}

/// The value of a literal as Python writes it.
pub(super) fn python_string(literal: &str) -> String {
    unquoted(literal, |text| control(text, "tnfr").or_else(|| hexadecimal(text)).or_else(|| punctuation(text)))
}
