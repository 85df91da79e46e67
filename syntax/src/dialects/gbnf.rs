//! GBNF, as llama.cpp reads it. What llama.cpp refuses is read as its author must have meant it, and pointed out.

use bnfls_text::{BREAKS, CharSet, Span, is_blank};

use super::{
    Dialect, Value,
    cursor::{Comments, Cursor, escaped_len, run_len},
    escapes::{self, Character},
    recognise::Trial,
};
use crate::{
    declaration::Declaration,
    notation::Family,
    scanned::{Shape, Zone},
    semantics::{Lexing, Refused, Semantics, StartRule, Undeclared},
    tree::TokenKind,
};

pub(super) static DIALECT: Dialect = Dialect {
    family: Family::Gbnf,
    extensions: &["gbnf"],
    clues: &["root"],
    is_marked,
    comments: Comments { line: &["#"], block: None },
    block,
    value,
    is_name,
    has_leading_bars: false,
    predefined: |_| None,
    semantics: Semantics {
        tool: Some("llama.cpp"),
        lexing: Lexing::None,
        refuses: &[Refused::LeftRecursion, Refused::EmptyLoop],
        start: StartRule::Required("root"),
        undeclared: Undeclared::Fault,
        ..Semantics::DEFINED
    },
};

/// How many line breaks a literal is followed over.
const MOST_LINES: usize = 100;

/// A rule called `root`, a class, and no sign of another notation.
fn is_marked(trial: &Trial) -> bool {
    let names: Vec<&str> = trial.rules().filter_map(|block| Some(block.slice(block.head()?.name))).collect();
    // `[ item ]` and `[ "," item ]` are options.
    let is_option = |class: &str| {
        let mut words = class.trim_matches(['[', ']']).split_whitespace();
        words.any(|word| names.contains(&word) || word.len() > 2 && word.starts_with('"') && word.ends_with('"'))
    };
    let is_foreign = |kind: TokenKind, text: &str| match kind {
        TokenKind::Name => text.len() > 1 && !text.contains(char::is_lowercase) && text.contains(char::is_uppercase),
        TokenKind::Class => is_option(text) || text.contains("#x"),
        TokenKind::Special => !text.contains('['),
        kind => kind == TokenKind::Unexpected,
    };
    let has_class = trial.has(|kind, text| kind == TokenKind::Class && text.contains(['-', '^', '\\']));
    names.contains(&"root") && has_class && !trial.has(is_foreign) && !trial.has(|_, text| text == "ε")
}

fn is_name(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
}

fn word_len(text: &str) -> usize {
    run_len(text, |c| c.is_alphanumeric() || c == '-' || c == '_')
}

fn is_head(line: &str) -> bool {
    word_len(line) > 0 && line[word_len(line)..].trim_start_matches(is_blank).starts_with("::=")
}

fn block(cursor: &mut Cursor<'_>, _: Zone) -> (Shape, Zone) {
    let has_head = is_head(cursor.rest());
    symbol(cursor);
    if has_head {
        if let Some(name) = cursor.last().filter(|name| !is_name(cursor.slice(name.span))) {
            cursor.refuse(name.span, "a name has only ASCII letters, digits and `-`");
        }
        cursor.skip_blanks();
        cursor.push(TokenKind::Define, "::=".len());
        cursor.declare(Declaration::Override);
    }
    body(cursor);
    (if has_head { Shape::Rule } else { Shape::Stray }, Zone::Rules)
}

/// A line break ends the rule, except after `::=`, after `|` and inside parentheses.
fn body(cursor: &mut Cursor<'_>) {
    let mut depth = 0usize;
    loop {
        let last = cursor.last().filter(|last| matches!(last.kind, TokenKind::Define | TokenKind::Bar));
        let is_open = depth > 0 || last.is_some();
        let mut meets_head = false;
        let begins_another = |cursor: &mut Cursor<'_>| {
            meets_head = cursor.indent().is_some() && is_head(cursor.rest());
            meets_head || !is_open && cursor.indent() == Some(0) && cursor.peek() != '|'
        };
        if !cursor.goes_on(begins_another) {
            if let Some(last) = last.filter(|_| meets_head) {
                cursor.refuse(last.span, "after this it reads on into the next rule, so write `\"\"` for nothing");
            }
            return;
        }
        if !is_open && cursor.indent().is_some() {
            let reason = match cursor.peek() {
                '|' => "a rule ends with its line, so the bar belongs at the end of the line above",
                _ => "a rule ends with its line, unless parentheses are open",
            };
            cursor.refuse(cursor.span(cursor.peek().len_utf8()), reason);
        }
        depth += usize::from(cursor.peek() == '(');
        depth = depth.saturating_sub(usize::from(cursor.peek() == ')'));
        symbol(cursor);
    }
}

fn symbol(cursor: &mut Cursor<'_>) {
    let rest = cursor.rest();
    match cursor.peek() {
        '"' => quoted(cursor, TokenKind::Literal, '"'),
        '[' => quoted(cursor, TokenKind::Class, ']'),
        '.' => cursor.push(TokenKind::Class, 1),
        // One token of the model's vocabulary, or any other: `<think>`, `!<[1001]>`.
        _ if rest.starts_with('<') || rest.starts_with("!<") => match cursor.line().find('>') {
            Some(close) => cursor.push(TokenKind::Special, close + 1),
            None => cursor.push_line(TokenKind::UnclosedName),
        },
        '{' => count(cursor),
        _ if word_len(rest) > 0 => cursor.push(TokenKind::Name, word_len(rest)),
        _ => cursor.operator(),
    }
}

/// `{2}`, `{2,}` or `{2,5}`.
fn count(cursor: &mut Cursor<'_>) {
    let inner = &cursor.rest()[1..];
    let len = run_len(inner, |c| c.is_ascii_digit() || c == ',' || is_blank(c));
    if !inner[len..].starts_with('}') || !inner[..len].contains(|c: char| c.is_ascii_digit()) {
        return cursor.unexpected();
    }
    cursor.push(TokenKind::Postfix, len + 2);
    if inner.trim_start().starts_with(',') {
        cursor.refuse(cursor.taken(), "a count begins with a number");
    }
}

/// A literal or a class. It may hold line breaks, but one that would take in the next rule is half typed.
fn quoted(cursor: &mut Cursor<'_>, kind: TokenKind, close: char) {
    let rest = cursor.rest();
    let mut len = escaped_len(cursor.line(), close);
    if len.is_none() {
        let mut lines = rest.match_indices(BREAKS).map(|(at, _)| at + 1).enumerate();
        let is_past =
            |&(count, at): &(usize, usize)| count == MOST_LINES || is_head(rest[at..].trim_start_matches(is_blank));
        let end = lines.find(is_past).map_or(rest.len(), |(_, at)| at);
        cursor.look(end);
        len = escaped_len(&rest[..end], close);
    }
    let Some(len) = len else {
        cursor.push_line(TokenKind::UnclosedLiteral);
        return;
    };
    cursor.push(kind, len);
    let mut at = 0;
    while let Some(found) = rest[at..len].find('\\') {
        at += found;
        let end = at + 1 + rest[at + 1..].chars().next().map_or(0, char::len_utf8);
        if known_escape(&rest[at..len]).is_none() {
            cursor.refuse(Span::new(at, end).shift(cursor.taken().start), "it has no such escape");
        }
        at = end;
    }
}

fn known_escape(text: &str) -> Option<Character> {
    escapes::control(text, "tnr")
        .or_else(|| escapes::hexadecimal(text))
        .or_else(|| escapes::punctuation(text).filter(|_| text[1..].starts_with(['\\', '"', '[', ']', '-'])))
}

fn value(kind: TokenKind, text: &str) -> Result<Value, String> {
    let escape = |text: &str| known_escape(text).or_else(|| escapes::punctuation(text));
    if kind == TokenKind::Literal {
        return Ok(Value::exactly(escapes::unquoted(text, escape)));
    }
    if text == "." {
        return Ok(Value::Class(CharSet::any()));
    }
    let inner = &text[1..text.len() - 1];
    Ok(Value::Class(match inner.strip_prefix('^') {
        Some(excluded) => escapes::members(excluded, escape)?.complement(),
        None => escapes::members(inner, escape)?,
    }))
}
