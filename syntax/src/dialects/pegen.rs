//! The PEG grammar of Python, as PEP 617 defines it for the generator pegen.

use super::{
    Dialect, Value, code,
    cursor::{Comments, Cursor, name_len},
    escapes,
    recognise::Trial,
};
use crate::{
    declaration::Declaration,
    notation::Family,
    scanned::{Shape, Zone},
    semantics::{Semantics, StartRule},
    tree::TokenKind,
};

pub(super) static DIALECT: Dialect = Dialect {
    family: Family::Pegen,
    extensions: &["gram"],
    clues: &["'.", "(memo)", "]:"],
    is_marked,
    comments: Comments { line: &["#"], block: None },
    block,
    value: |_, literal| Ok(Value::exactly(escapes::python_string(literal))),
    is_name: |name| !name.is_empty() && name_len(name, "") == name.len(),
    has_leading_bars: true,
    predefined: |_| None,
    semantics: Semantics {
        tool: Some("pegen"),
        is_ordered: true,
        start: StartRule::Usual("start"),
        ..Semantics::DEFINED
    },
};

/// `','.item+`, `(memo)`, or types after the names of several rules.
fn is_marked(trial: &Trial) -> bool {
    let is_gather = |kind: TokenKind, _: &str| kind == TokenKind::Gather;
    let mut sound = trial.rules().filter(|rule| rule.error.is_none());
    let has_mark =
        sound.any(|rule| super::recognise::has_token(rule, |kind, text| is_gather(kind, text) || text == "(memo)"));
    let typed = trial.rules_with(|kind, text| kind == TokenKind::Action && text.starts_with('['));
    (has_mark || typed > 1) && !trial.is_plainly_wrong()
}

fn block(cursor: &mut Cursor<'_>, zone: Zone) -> (Shape, Zone) {
    if cursor.peek() == '@' {
        setting(cursor);
        return (Shape::Declaration, zone);
    }
    let indent = cursor.indent().unwrap_or(0);
    let has_head = cursor.attempt(head);
    if !has_head {
        symbol(cursor);
    }
    let begins_another = |cursor: &mut Cursor<'_>| {
        cursor.indent().is_some_and(|own| own <= indent) && !matches!(cursor.peek(), '|' | ')' | ']')
    };
    while cursor.goes_on(begins_another) {
        symbol(cursor);
    }
    (if has_head { Shape::Rule } else { Shape::Stray }, Zone::Rules)
}

/// `@class Parser`, or `@trailer '''…'''`.
fn setting(cursor: &mut Cursor<'_>) {
    cursor.push(TokenKind::Keyword, 1 + name_len(&cursor.rest()[1..], ""));
    cursor.skip_blanks();
    let line = cursor.line();
    match ["'''", "\"\"\""].into_iter().find(|quotes| line.starts_with(quotes)) {
        Some(quotes) => cursor.push_through(TokenKind::Action, quotes, quotes),
        None if line.is_empty() => {}
        None => cursor.push_line(TokenKind::Action),
    }
    cursor.finish_line();
}

/// A name with its type, if it has one: `value[expr_ty]`.
fn typed_name(cursor: &mut Cursor<'_>) -> bool {
    let len = name_len(cursor.rest(), "");
    if len > 0 {
        cursor.push(TokenKind::Name, len);
        if cursor.peek() == '[' {
            code::action(cursor);
        }
        cursor.skip_blanks();
    }
    len > 0
}

/// `name[type] (memo):`.
fn head(cursor: &mut Cursor<'_>) -> bool {
    if !typed_name(cursor) {
        return false;
    }
    cursor.take(TokenKind::Action, "(memo)");
    cursor.skip_blanks();
    !cursor.rest().starts_with("::=") && cursor.take(TokenKind::Define, ":")
}

/// The `a=` or `a[type]=` before a symbol.
fn label(cursor: &mut Cursor<'_>) -> bool {
    let mark = cursor.mark();
    let is_label = typed_name(cursor) && cursor.take(TokenKind::Action, "=");
    cursor.merge(mark, TokenKind::Action);
    is_label
}

fn symbol(cursor: &mut Cursor<'_>) {
    let len = name_len(cursor.rest(), "");
    match cursor.peek() {
        quote @ ('\'' | '"') => cursor.push_quoted(TokenKind::Literal, quote),
        '{' => code::action(cursor),
        '[' => cursor.push(TokenKind::Open, 1),
        ']' => cursor.push(TokenKind::Close, 1),
        '.' => cursor.push(TokenKind::Gather, 1),
        // `&&':'` is the symbol itself, with an error at once if it is missing.
        '&' if cursor.take(TokenKind::Action, "&&") => {}
        '&' | '!' => cursor.push(TokenKind::Predicate, 1),
        '~' => {
            cursor.push(TokenKind::Action, 1);
            cursor.declare(Declaration::Guard { span: cursor.taken() });
        }
        _ if len == 0 => cursor.operator(),
        _ if cursor.attempt(label) => {}
        _ => cursor.push(TokenKind::Name, len),
    }
}
