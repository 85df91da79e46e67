//! Lark, by its grammar reference.

use bnfls_text::{Span, is_blank};

use super::{
    Dialect, Value,
    cursor::{Comments, Cursor, escaped_len, name_len, run_len},
    escapes::{self, Character},
    recognise::Trial,
    regex,
};
use crate::{
    declaration::{Declaration, Import, ImportedName},
    notation::Family,
    scanned::{Shape, Zone},
    semantics::{Lexing, Refused, Semantics, StartRule, Undeclared},
    tree::TokenKind,
};

pub(super) static DIALECT: Dialect = Dialect {
    family: Family::Lark,
    extensions: &["lark"],
    clues: &["%import", "%ignore", "%declare", "\n?", "?start"],
    is_marked,
    comments: Comments { line: &["//", "#"], block: None },
    block,
    value,
    is_name,
    has_leading_bars: false,
    predefined: |_| None,
    semantics: Semantics {
        tool: Some("Lark"),
        lexing: Lexing::Contextual,
        refuses: &[Refused::EmptyToken, Refused::RecursiveToken, Refused::RuleInToken],
        start: StartRule::Usual("start"),
        undeclared: Undeclared::Fault,
        ..Semantics::DEFINED
    },
};

/// The tokens of Lark's library `common`, as regular expressions.
fn library(name: &str) -> Option<&'static str> {
    Some(match name {
        "DIGIT" => "/[0-9]/",
        "HEXDIGIT" => "/[0-9a-fA-F]/",
        "INT" => "/[0-9]+/",
        "SIGNED_INT" => "/[+-]?[0-9]+/",
        "DECIMAL" => r"/[0-9]+\.[0-9]*|\.[0-9]+/",
        "_EXP" => "/[eE][+-]?[0-9]+/",
        "FLOAT" => r"/[0-9]+[eE][+-]?[0-9]+|([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?/",
        "SIGNED_FLOAT" => r"/[+-]?([0-9]+[eE][+-]?[0-9]+|([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?)/",
        "NUMBER" => r"/([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?/",
        "SIGNED_NUMBER" => r"/[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?/",
        "_STRING_INNER" => "/.*?/",
        "_STRING_ESC_INNER" => r"/([^\\\n]|\\.)*?/",
        "ESCAPED_STRING" => r#"/"([^"\\\n]|\\.)*"/"#,
        "LCASE_LETTER" => "/[a-z]/",
        "UCASE_LETTER" => "/[A-Z]/",
        "LETTER" => "/[a-zA-Z]/",
        "WORD" => "/[a-zA-Z]+/",
        "CNAME" => "/[a-zA-Z_][a-zA-Z_0-9]*/",
        "WS_INLINE" => r"/[ \t]+/",
        "WS" => r"/[ \t\f\r\n]+/",
        "CR" => r"/\r/",
        "LF" => r"/\n/",
        "NEWLINE" => r"/(\r?\n)+/",
        "SH_COMMENT" => "/#.*/",
        "CPP_COMMENT" => r"/\/\/.*/",
        "C_COMMENT" => r"/\/\*.*?\*\//s",
        "SQL_COMMENT" => "/--.*/",
        _ => return None,
    })
}

/// One of its directives, or a rule that is marked with `?`.
fn is_marked(trial: &Trial) -> bool {
    let has_directive = trial.has(|kind, text| kind == TokenKind::Keyword && ["%import", "%ignore"].contains(&text));
    let has_marked_rule = trial.rules_with(|kind, text| kind == TokenKind::Keyword && text == "?") > 0;
    let has_other_quotes = trial.has(|kind, text| kind == TokenKind::Unexpected && text == "'");
    (has_directive || has_marked_rule && !has_other_quotes) && !trial.is_plainly_wrong()
}

/// A rule's name is in lower case and a token's in upper case. Either may begin with one `_`.
fn is_name(name: &str) -> bool {
    let name = name.strip_prefix('_').unwrap_or(name);
    let is_all = |is_letter: fn(&u8) -> bool| {
        name.as_bytes().first().is_some_and(is_letter)
            && name.bytes().all(|byte| is_letter(&byte) || byte.is_ascii_digit() || byte == b'_')
    };
    is_all(u8::is_ascii_lowercase) || is_all(u8::is_ascii_uppercase)
}

fn block(cursor: &mut Cursor<'_>, _: Zone) -> (Shape, Zone) {
    let rest = cursor.rest();
    let directive = rest.strip_prefix('%').map_or("", |after| &rest[..1 + name_len(after, "")]);
    if !directive.is_empty() {
        cursor.push(TokenKind::Keyword, directive.len());
        cursor.skip_blanks();
    }
    let mut parameters = Vec::new();
    let shape = match directive {
        "%ignore" => {
            cursor.declare(Declaration::Skip);
            Shape::Expression
        }
        "%import" => {
            if !cursor.attempt(import) {
                cursor.push_line(TokenKind::Unexpected);
            }
            Shape::Declaration
        }
        "%declare" => {
            while let Some(name) = name(cursor, TokenKind::Name) {
                cursor.declare(Declaration::Token { name, alias: None });
            }
            Shape::Declaration
        }
        "" | "%extend" | "%override" if cursor.attempt(|cursor| head(cursor, &mut parameters)) => {
            if directive == "%override" {
                cursor.declare(Declaration::Override);
            }
            Shape::Rule
        }
        "" => {
            symbol(cursor, &[]);
            Shape::Stray
        }
        _ => {
            cursor.push_line(TokenKind::Unexpected);
            Shape::Declaration
        }
    };
    // A rule ends with its line, unless the next begins with a bar.
    while cursor.goes_on(|cursor| cursor.indent().is_some() && cursor.peek() != '|') {
        if shape == Shape::Declaration {
            cursor.unexpected();
        } else {
            symbol(cursor, &parameters);
        }
    }
    (shape, Zone::Rules)
}

/// Takes a name, and the blanks after it.
fn name(cursor: &mut Cursor<'_>, kind: TokenKind) -> Option<Span> {
    let len = Some(name_len(cursor.rest(), "")).filter(|&len| len > 0)?;
    cursor.push(kind, len);
    cursor.skip_blanks();
    Some(cursor.taken())
}

/// Takes `mark`, and the blanks after it.
fn mark(cursor: &mut Cursor<'_>, mark: &str) -> bool {
    let is_next = cursor.take(TokenKind::Action, mark);
    cursor.skip_blanks();
    is_next
}

/// `?name:`, `NAME.2:` or `name{item, separator}:`.
fn head<'a>(cursor: &mut Cursor<'a>, parameters: &mut Vec<&'a str>) -> bool {
    let modifiers = run_len(cursor.rest(), |c| c == '?' || c == '!');
    if modifiers > 0 {
        cursor.push(TokenKind::Keyword, modifiers);
    }
    let Some(own) = name(cursor, TokenKind::Name) else { return false };
    if !is_name(cursor.slice(own)) {
        cursor.refuse(own, "a name is all in lower case for a rule, or all in upper case for a token");
    }
    if cursor.slice(own).trim_start_matches('_').starts_with(char::is_uppercase) {
        cursor.declare(Declaration::TokenRule { is_fragment: false });
    }
    if mark(cursor, "{") {
        while let Some(name) = name(cursor, TokenKind::Action) {
            parameters.push(cursor.slice(name));
            cursor.declare(Declaration::Parameter { name });
            mark(cursor, ",");
        }
        mark(cursor, "}");
    }
    if mark(cursor, ".") {
        let len = run_len(cursor.rest(), |c| c.is_ascii_digit() || c == '-' || c == '+');
        let Ok(priority) = cursor.rest()[..len].parse() else { return false };
        cursor.declare(Declaration::Priority(priority));
        cursor.push(TokenKind::Action, len);
        cursor.skip_blanks();
    }
    !cursor.rest().starts_with("::=") && cursor.take(TokenKind::Define, ":")
}

/// The rest of `%import common.INT`, `%import .words.name -> local` or `%import common (INT, WS)`.
fn import(cursor: &mut Cursor<'_>) -> bool {
    let rest = cursor.rest();
    let dotted = &rest[..run_len(rest, |c| c.is_alphanumeric() || c == '_' || c == '.')];
    let is_list = rest[dotted.len()..].trim_start_matches(is_blank).starts_with('(');
    let module = if is_list { dotted } else { dotted.rsplit_once('.').map_or("", |(module, _)| module) };
    if module.trim_start_matches('.').is_empty() {
        return false;
    }
    let span = cursor.span(module.len());
    cursor.push(TokenKind::Action, module.len() + usize::from(!is_list));
    cursor.skip_blanks();
    let Some(names) = (if is_list { listed_names(cursor) } else { single_name(cursor) }) else { return false };
    if module != "common" {
        let path = format!("{}.lark", module.trim_start_matches('.').replace('.', "/"));
        cursor.declare(Declaration::Import(Import { span, path, names }));
        return true;
    }
    for ImportedName { original, local } in names {
        match library(cursor.slice(original)) {
            Some(pattern) => cursor.declare(Declaration::Library { name: local, original, pattern }),
            None => cursor.refuse(original, "its library `common` has no such token"),
        }
    }
    true
}

fn listed_names(cursor: &mut Cursor<'_>) -> Option<Vec<ImportedName>> {
    let mut names = Vec::new();
    mark(cursor, "(");
    while let Some(name) = name(cursor, TokenKind::Name) {
        names.push(ImportedName { original: name, local: name });
        mark(cursor, ",");
    }
    (mark(cursor, ")") && !names.is_empty()).then_some(names)
}

fn single_name(cursor: &mut Cursor<'_>) -> Option<Vec<ImportedName>> {
    let is_renamed = cursor.sees(|cursor| name(cursor, TokenKind::Name).is_some() && mark(cursor, "->"));
    let original = name(cursor, if is_renamed { TokenKind::Action } else { TokenKind::Name })?;
    let local = if mark(cursor, "->") { name(cursor, TokenKind::Name)? } else { original };
    Some(vec![ImportedName { original, local }])
}

fn symbol(cursor: &mut Cursor<'_>, parameters: &[&str]) {
    let rest = cursor.rest();
    let word = &rest[..name_len(rest, "")];
    match cursor.peek() {
        '"' => string(cursor),
        '/' => pattern(cursor),
        '[' => cursor.push(TokenKind::Open, 1),
        '{' => cursor.push(TokenKind::Call, 1),
        ']' | '}' => cursor.push(TokenKind::Close, 1),
        ',' => cursor.push(TokenKind::Comma, 1),
        '~' => cursor.push(TokenKind::Postfix, rest[..1 + count_len(&rest[1..])].trim_end().len()),
        '-' if rest.starts_with("->") => {
            let alias = rest[2..].trim_start_matches(is_blank);
            cursor.push(TokenKind::Action, rest[..rest.len() - alias.len() + name_len(alias, "")].trim_end().len());
        }
        // A backslash joins the next line to this one.
        '\\' if cursor.line().trim_end() == "\\" => {
            cursor.push(TokenKind::Keyword, 1);
            if cursor.finish_line() {
                cursor.skip_blanks();
                if !cursor.line().is_empty() && cursor.peek() != '\\' {
                    symbol(cursor, parameters);
                }
            }
        }
        _ if parameters.contains(&word) => cursor.push(TokenKind::Parameter, word.len()),
        _ if !word.is_empty() => cursor.push(TokenKind::Name, word.len()),
        _ => cursor.operator(),
    }
}

/// The `2..3` after a tilde.
fn count_len(text: &str) -> usize {
    run_len(text, |c| c.is_ascii_digit() || c == '.' || is_blank(c))
}

/// `"a"`, `"a".."z"`, or `"a"i`, which is a pattern as it matches in either case.
fn string(cursor: &mut Cursor<'_>) {
    let mark = cursor.mark();
    cursor.push_quoted(TokenKind::Literal, '"');
    if cursor.take(TokenKind::Literal, "i") {
        cursor.merge(mark, TokenKind::Pattern);
    } else if cursor.attempt(|cursor| cursor.range_end('"')) {
        cursor.merge(mark, TokenKind::Class);
    }
}

/// `/pattern/flags`. With the flag `x` it may run over several lines.
fn pattern(cursor: &mut Cursor<'_>) {
    let (rest, line) = (cursor.rest(), cursor.line());
    let flags = |len: usize| &rest[len..len + run_len(&rest[len..], |c| "imslux".contains(c))];
    let len = escaped_len(rest, '/');
    cursor.look(len.unwrap_or(rest.len()));
    match len.filter(|&len| len <= line.len() || flags(len).contains('x')) {
        Some(len) if flags(len).is_empty() && regex::class(&rest[..len]).is_some() => {
            cursor.push(TokenKind::Class, len)
        }
        Some(len) => cursor.push(TokenKind::Pattern, len + flags(len).len()),
        None => cursor.push_line(TokenKind::UnclosedLiteral),
    }
}

/// A backslash before any other character is itself.
fn escape(text: &str) -> Option<Character> {
    let mark = || escapes::punctuation(text).filter(|_| text[1..].starts_with(['\\', '"']));
    escapes::control(text, "tnfr").or_else(|| escapes::hexadecimal(text)).or_else(mark)
}

fn value(kind: TokenKind, text: &str) -> Result<Value, String> {
    if kind == TokenKind::Class {
        return regex::class(text).map_or_else(|| escapes::range(text, escape), Ok).map(Value::Class);
    }
    Ok(Value::exactly(escapes::unquoted(text, escape)))
}
