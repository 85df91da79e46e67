//! Makes identifiers out of the names of rules and terminals.

use heck::ToSnakeCase;
use rustc_hash::{FxHashMap, FxHashSet};

const LONGEST: usize = 48;

#[rustfmt::skip]
const MARKS: [(char, &str); 36] = [
    ('!', "bang"), ('"', "quote"), ('#', "hash"), ('$', "dollar"), ('%', "percent"), ('&', "amp"), ('\'', "apostrophe"),
    ('(', "left paren"), (')', "right paren"), ('*', "star"), ('+', "plus"), (',', "comma"), ('-', "minus"), ('.', "dot"),
    ('/', "slash"), (':', "colon"), (';', "semicolon"), ('<', "less"), ('=', "equals"), ('>', "greater"),
    ('?', "question"), ('@', "at"), ('[', "left bracket"), ('\\', "backslash"), (']', "right bracket"), ('^', "caret"),
    ('_', "underscore"), ('`', "backtick"), ('{', "left brace"), ('|', "bar"), ('}', "right brace"), ('~', "tilde"),
    (' ', "space"), ('\t', "tab"), ('\n', "newline"), ('\r', "return"),
];

/// Hands out lower-case ASCII names that stay distinct in snake case, camel case and upper case.
#[derive(Default)]
pub(crate) struct Identifiers {
    /// Without their underscores.
    taken: FxHashSet<String>,
    /// For each name that was asked for twice, the last number that was put after it.
    numbers: FxHashMap<String, usize>,
}

impl Identifiers {
    pub fn fresh(&mut self, words: &str) -> String {
        let mut base = words.to_snake_case();
        base.truncate(LONGEST);
        let base = base.trim_end_matches('_');
        let base =
            if base.starts_with(|c: char| c.is_ascii_alphabetic()) { base.to_owned() } else { format!("x{base}") };
        let mut name = base.clone();
        while !self.taken.insert(name.replace('_', "")) {
            let number = self.numbers.entry(base.replace('_', "")).or_insert(1);
            *number += 1;
            name = format!("{base}_{number}");
        }
        name
    }
}

/// `identifier`, with an underscore after it if it is among the words of `reserved`.
pub(crate) fn avoiding(reserved: &str, identifier: &str) -> String {
    if reserved.split_whitespace().any(|word| word == identifier) {
        format!("{identifier}_")
    } else {
        identifier.to_owned()
    }
}

/// `E'` is `E prime`.
pub(crate) fn name_in_words(name: &str) -> String {
    let word = |c: char| match c {
        _ if bnfls_syntax::is_prime(c) => " prime ".to_owned(),
        _ if c.is_ascii() => c.to_string(),
        _ => format!(" u{:x} ", c as u32),
    };
    name.chars().map(word).collect()
}

/// `<=` is `less equals`.
pub(crate) fn literal_in_words(text: &str) -> String {
    let word = |c: char| match MARKS.iter().find(|(mark, _)| *mark == c) {
        Some((_, word)) => format!(" {word} "),
        None if c.is_ascii_alphanumeric() => c.to_string(),
        None => format!(" u{:x} ", c as u32),
    };
    let words: String = text.chars().map(word).collect();
    if text.starts_with(|c: char| c.is_ascii_digit()) { format!("digit {words}") } else { words }
}
