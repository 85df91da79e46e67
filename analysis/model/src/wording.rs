//! Lists and quotations in messages.

use std::borrow::Cow;

use bnfls_grammar::{Grammar, Symbol, TerminalId};

/// `text` on one line, and no longer than `most` characters.
pub fn clip(text: &str, most: usize) -> String {
    if is_fit(text, most) {
        return text.to_owned();
    }
    let mut clipped: String = text.chars().take(most).map(|c| if c.is_control() { ' ' } else { c }).collect();
    clipped.extend(text.chars().nth(most).map(|_| '…'));
    clipped
}

/// A quick test for most of the texts that [`clip`] leaves alone.
fn is_fit(text: &str, most: usize) -> bool {
    text.len() <= most && text.bytes().all(|byte| matches!(byte, b' '..=b'~'))
}

/// `text` with a picture, such as `␛`, in place of each control character but the tab. A terminal would obey them,
/// and XML forbids them.
pub fn visible(text: &str) -> Cow<'_, str> {
    let is_hidden = |c: char| c.is_control() && c != '\t' || matches!(c, '\u{fffe}' | '\u{ffff}');
    if !text.contains(is_hidden) {
        return Cow::Borrowed(text);
    }
    let picture = |c: char| match c {
        _ if !is_hidden(c) => c,
        '\0'..' ' => char::from_u32('␀' as u32 + c as u32).unwrap_or(c),
        _ => char::REPLACEMENT_CHARACTER,
    };
    Cow::Owned(text.chars().map(picture).collect())
}

/// Something from the grammar, set off in a message.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    if is_fit(text, LONGEST) { ["`", text, "`"].concat() } else { format!("`{}`", clip(text, LONGEST)) }
}

/// A longer [`list`] is cut short.
pub const LISTED: usize = 8;

/// `a, b or c`, with a count in place of all but the first few.
pub fn list(items: impl ExactSizeIterator<Item = String>, conjunction: &str) -> String {
    let count = items.len();
    if count == 1 {
        return items.collect();
    }
    let mut items: Vec<String> = items.take(LISTED).collect();
    if count > LISTED {
        items[LISTED - 1] = format!("{} more", count - LISTED + 1);
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, before)) => format!("{} {conjunction} {last}", before.join(", ")),
        None => "nothing".to_owned(),
    }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn token(grammar: &Grammar, terminal: TerminalId) -> String {
    if terminal == TerminalId::END { "the end of input".to_owned() } else { quoted(grammar.spelling(terminal)) }
}

pub fn any_token(grammar: &Grammar, terminals: &[TerminalId]) -> String {
    // The terminals are sorted, which puts the end of input first; it reads better last.
    let first = usize::from(terminals.first() == Some(&TerminalId::END));
    list((0..terminals.len()).map(|at| token(grammar, terminals[(at + first) % terminals.len()])), "or")
}

/// The terminals in a row. The middle of a long sentence is left out.
pub fn sentence(grammar: &Grammar, terminals: &[TerminalId]) -> String {
    example(grammar, &terminals.iter().map(|&terminal| Symbol::Terminal(terminal)).collect::<Vec<_>>())
}

/// A [`sentence`] that may also have names in it.
pub fn example(grammar: &Grammar, symbols: &[Symbol]) -> String {
    let word = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(terminal) => clip(grammar.spelling(terminal), 40),
        Symbol::Rule(rule) => clip(grammar.name(rule), 40),
    };
    let row = |symbols: &[Symbol]| symbols.iter().map(word).collect::<Vec<_>>().join(" ");
    match symbols.len() {
        0 => "ε".to_owned(),
        1..=40 => row(symbols),
        len => format!("{} … {}", row(&symbols[..15]), row(&symbols[len - 15..])),
    }
}
