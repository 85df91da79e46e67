//! The grammars of TatSu, a PEG parser generator for Python.

use super::{
    Dialect, Value,
    cursor::{Comments, Cursor, escaped_len, name_len},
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
    family: Family::TatSu,
    extensions: &["tatsu"],
    clues: &["@@", "@:", "@+:"],
    is_marked,
    comments: Comments { line: &["#"], block: Some(("(*", "*)")) },
    block,
    value: |_, literal| Ok(Value::exactly(escapes::python_string(literal))),
    is_name: |name| !name.is_empty() && name_len(name, "") == name.len(),
    has_leading_bars: true,
    predefined: |_| None,
    semantics: Semantics {
        tool: Some("TatSu"),
        is_ordered: true,
        start: StartRule::Usual("start"),
        ..Semantics::DEFINED
    },
};

#[rustfmt::skip]
const DIRECTIVES: [&str; 10] = [
    "@@grammar", "@@whitespace", "@@comments", "@@eol_comments", "@@keyword", "@@ignorecase", "@@nameguard",
    "@@namechars", "@@left_recursion", "@@parseinfo",
];

/// A directive, or `@:item` in rules that TatSu would read.
fn is_marked(trial: &Trial) -> bool {
    let has_override = || trial.has(|kind, text| kind == TokenKind::Action && matches!(text, "@:" | "@+:"));
    trial.has(|kind, text| kind == TokenKind::Keyword && DIRECTIVES.contains(&text))
        || has_override() && !trial.is_plainly_wrong()
}

fn block(cursor: &mut Cursor<'_>, zone: Zone) -> (Shape, Zone) {
    if cursor.rest().starts_with("@@") {
        cursor.push(TokenKind::Keyword, 2 + name_len(&cursor.rest()[2..], ""));
        cursor.skip_blanks();
        if !cursor.line().is_empty() {
            cursor.push_line(TokenKind::Action);
        }
        cursor.finish_line();
        return (Shape::Declaration, zone);
    }
    let has_head = cursor.attempt(head);
    if !has_head {
        symbol(cursor);
    }
    let begins_another = |cursor: &mut Cursor<'_>| {
        let has_ended = cursor.last().is_some_and(|last| last.kind == TokenKind::Terminator);
        has_ended || cursor.indent().is_some() && (cursor.rest().starts_with("@@") || head(cursor))
    };
    while cursor.goes_on(begins_another) {
        symbol(cursor);
    }
    (if has_head { Shape::Rule } else { Shape::Stray }, Zone::Rules)
}

/// `@override name::Type =` or `name(Type) =`.
fn head(cursor: &mut Cursor<'_>) -> bool {
    while let Some(decorator) = ["@override", "@name", "@nomemo"].into_iter().find(|it| cursor.rest().starts_with(it)) {
        cursor.push(TokenKind::Keyword, decorator.len());
        if decorator == "@override" {
            cursor.declare(Declaration::Override);
        }
        cursor.skip_trivia();
    }
    let len = name_len(cursor.rest(), "");
    if len == 0 {
        return false;
    }
    cursor.push(TokenKind::Name, len);
    cursor.skip_blanks();
    let line = cursor.line();
    let parameters = match line.as_bytes() {
        [b':', b':', next, ..] if *next != b'=' => line.split(['=', '#']).next().unwrap_or("").trim_end().len(),
        [b'(', next, ..] if *next != b'*' => line.find(')').map_or(0, |close| close + 1),
        _ => 0,
    };
    if parameters > 0 {
        cursor.push(TokenKind::Label, parameters);
    }
    cursor.take_after_trivia(TokenKind::Define, "=") || cursor.take(TokenKind::Define, "::=")
}

/// The length of the `name:`, `name+:` or `@:` that says where a part goes in the tree.
fn label_len(text: &str) -> Option<usize> {
    let name = if text.starts_with('@') { 1 } else { name_len(text, "") };
    let mark = ["+:", ":"].into_iter().find(|mark| text[name..].starts_with(mark))?;
    (name > 0).then_some(name + mark.len())
}

/// The length of `/…/`, `?"…"` or `?/…/?`.
fn pattern_len(line: &str) -> Option<usize> {
    match line.as_bytes() {
        [b'/', ..] => escaped_len(line, '/'),
        [b'?', b'/', ..] => Some(line[2..].find("/?")? + 4),
        [b'?', quote @ (b'"' | b'\''), ..] => Some(1 + escaped_len(&line[1..], char::from(*quote))?),
        _ => None,
    }
}

/// Patterns with `+` between them are one.
fn patterns_len(line: &str) -> Option<usize> {
    let mut len = pattern_len(line)?;
    while let Some(next) = line[len..].trim_start().strip_prefix('+').map(str::trim_start)
        && let Some(more) = pattern_len(next)
    {
        len = line.len() - next.len() + more;
    }
    Some(len)
}

fn symbol(cursor: &mut Cursor<'_>) {
    let (line, last) = (cursor.line(), cursor.last().map(|token| token.kind));
    if let Some(len) = label_len(line) {
        return cursor.push(TokenKind::Action, len);
    }
    if let Some(len) = patterns_len(line) {
        return cursor.push(TokenKind::Special, len);
    }
    match line.as_bytes() {
        [quote @ (b'\'' | b'"'), ..] => cursor.push_quoted(TokenKind::Literal, char::from(*quote)),
        // A constant goes into the tree, and reads nothing.
        [b'`', ..] => cursor.push_quoted(TokenKind::Action, '`'),
        [b'(', b')', ..] | [b'{', b'}', ..] => cursor.push(TokenKind::Empty, 2),
        [b'[' | b'{', ..] => cursor.push(TokenKind::Open, 1),
        [b']' | b'}', ..] => cursor.push(TokenKind::Close, 1),
        // `','.{ item }`, which three other marks write too.
        [b'.' | b'%' | b'<' | b'>', b'{', ..] => cursor.push(TokenKind::Gather, 1),
        [b'~', ..] | [b'>', b'>', ..] => {
            cursor.push(TokenKind::Action, if line.starts_with('~') { 1 } else { 2 });
            cursor.declare(Declaration::Guard { span: cursor.taken() });
        }
        // `>rule` stands for the rule's body.
        [b'>' | b'@', ..] => cursor.push(TokenKind::Action, 1),
        [b'-', b'>', ..] => cursor.push(TokenKind::Predicate, 2),
        [b'&' | b'!', ..] => cursor.push(TokenKind::Predicate, 1),
        [b'-', ..] if last == Some(TokenKind::Close) => cursor.push(TokenKind::Postfix, 1),
        [b'|', ..] if matches!(last, Some(TokenKind::Define | TokenKind::Open)) && cursor.indent().is_none() => {
            cursor.push(TokenKind::Label, 1)
        }
        [b'$', ..] => cursor.push(TokenKind::Bare, 1),
        [b';', ..] => cursor.push(TokenKind::Terminator, 1),
        _ if name_len(line, "") > 0 => cursor.push(TokenKind::Name, name_len(line, "")),
        _ => cursor.operator(),
    }
}
