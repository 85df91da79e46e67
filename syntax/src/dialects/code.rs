//! Code in another language, inside a grammar: where it ends, and which of the grammar's names it mentions.

use bnfls_text::{BREAKS, Span};
use rustc_hash::FxHashSet;

use super::cursor::{Cursor, name_len};
use crate::{declaration::Declaration, parser::MAX_NESTING, tree::TokenKind};

/// No string in an action is looked for further than this.
const LONGEST_STRING: usize = 2_000;

/// Takes the `{ code }` or `[ code ]` at the cursor, with the brackets, strings and comments inside it.
pub(super) fn action(cursor: &mut Cursor<'_>) {
    match action_len(cursor) {
        Some(len) => cursor.push(TokenKind::Action, len),
        None => cursor.push_line(TokenKind::UnclosedComment),
    }
}

fn action_len(cursor: &mut Cursor<'_>) -> Option<usize> {
    let text = cursor.rest();
    let (open, close) = if text.starts_with('[') { ('[', ']') } else { ('{', '}') };
    let (mut len, mut depth) = (0, 0);
    // The limit keeps a file of unclosed actions from being searched to its end for each of them.
    while depth <= MAX_NESTING
        && let Some(c) = text[len..].chars().next()
    {
        let rest = &text[len..];
        len += match c {
            '"' | '\'' => string_len(rest, c).unwrap_or(1),
            '/' if !cursor.has_c_comments() => 1,
            '/' if rest.starts_with("//") => rest.find(BREAKS).unwrap_or(rest.len()),
            '/' if rest.starts_with("/*") => cursor.len_through(len + 2, "*/").map_or(1, |end| end - len),
            _ => c.len_utf8(),
        };
        depth += usize::from(c == open);
        depth -= usize::from(c == close);
        if depth == 0 {
            return Some(len);
        }
    }
    cursor.look(len);
    None
}

/// `None` for a quote that opens no string, such as that of Rust's `&'a str`.
fn string_len(text: &str, quote: char) -> Option<usize> {
    let mut chars = text.char_indices().skip(1).take(LONGEST_STRING).take_while(|(_, c)| !BREAKS.contains(c));
    while let Some((at, c)) = chars.next() {
        if c == quote {
            return Some(at + 1);
        }
        if c == '\\' {
            chars.next();
        }
    }
    None
}

/// Declares each `$name`, `@name`, `$[name]` and `$<type>name` in the rule's actions that names one of its symbols.
/// One of the `labels` is the label, even if a symbol is spelled the same.
pub(super) fn declare_mentions(cursor: &mut Cursor<'_>, labels: &[Span]) {
    let of_kind = |kind: TokenKind| cursor.tokens().iter().filter(move |token| token.kind == kind);
    let actions: Vec<Span> = of_kind(TokenKind::Action).map(|token| token.span).collect();
    if actions.is_empty() {
        return;
    }
    let mut symbols: FxHashSet<&str> = of_kind(TokenKind::Name).map(|token| cursor.slice(token.span)).collect();
    for &label in labels {
        symbols.remove(cursor.slice(label));
    }
    for action in actions {
        let code = cursor.slice(action);
        for (sigil, _) in code.match_indices(['$', '@']) {
            let name = referenced(code, sigil + 1);
            if symbols.contains(&code[name.range()]) {
                cursor.declare(Declaration::Mention { name: name.shift(action.start) });
            }
        }
    }
}

/// The name after a `$` that ends at `at`.
fn referenced(code: &str, mut at: usize) -> Span {
    if code[at..].starts_with('<') {
        at += code[at..].bytes().take(100).position(|byte| byte == b'>').map_or(0, |close| close + 1);
    }
    let is_bracketed = code[at..].starts_with('[');
    at += usize::from(is_bracketed);
    Span::new(at, at + name_len(&code[at..], if is_bracketed { ".-" } else { "" }))
}
