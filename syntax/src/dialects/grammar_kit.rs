//! The grammars of JetBrains' Grammar-Kit, by its README and its own grammar.

use bnfls_text::{Span, is_blank};

use super::{
    Dialect, Value,
    cursor::{Comments, Cursor, name_len, run_len},
    escapes,
    recognise::Trial,
};
use crate::{
    declaration::Declaration,
    notation::Family,
    scanned::{Shape, Zone},
    semantics::{Semantics, StartRule, Undeclared},
    tree::{Token, TokenKind},
};

pub(super) static DIALECT: Dialect = Dialect {
    family: Family::GrammarKit,
    extensions: &[],
    clues: &[
        "private",
        "external",
        "meta ",
        "left ",
        "fake ",
        "pin",
        "recoverWhile",
        "extends",
        "tokens",
        "parserClass",
    ],
    is_marked,
    comments: Comments { line: &["//"], block: Some(("/*", "*/")) },
    block,
    value: |_, literal| {
        let escape = |text: &str| escapes::control(text, "tnr").or_else(|| escapes::punctuation(text));
        Ok(Value::exactly(escapes::unquoted(literal, escape)))
    },
    is_name: |name| !name.is_empty() && name_len(name, "-") == name.len(),
    has_leading_bars: false,
    predefined: |_| None,
    semantics: Semantics {
        tool: Some("Grammar-Kit"),
        is_ordered: true,
        start: StartRule::First,
        undeclared: Undeclared::Token,
        ..Semantics::DEFINED
    },
};

const MODIFIERS: [&str; 7] = ["private", "external", "meta", "inner", "left", "upper", "fake"];

/// The attributes whose value may name a rule, even in quotes.
const NAMING_ATTRIBUTES: [&str; 6] = ["recoverWhile", "recoverUntil", "extends", "implements", "elementType", "pin"];

/// An attribute that only Grammar-Kit has, or a modifier that is not the first word of a name such as `left paren`.
fn is_marked(trial: &Trial) -> bool {
    let has_attribute = trial.has(|kind, text| {
        let is_set = |name: &&str| text.split(name).skip(1).any(|after| after.trim_start().starts_with(['=', '(']));
        matches!(kind, TokenKind::Action | TokenKind::UnclosedComment)
            && text.starts_with('{')
            && NAMING_ATTRIBUTES.iter().chain(&["parserClass", "tokens"]).any(is_set)
    });
    let is_used_as = |kind: TokenKind, word: &str| trial.has(|other, text| other == kind && text == word);
    let has_modifier =
        MODIFIERS.iter().any(|word| is_used_as(TokenKind::Keyword, word) && !is_used_as(TokenKind::Name, word));
    (has_attribute || has_modifier) && (trial.rules().next().is_none() || !trial.is_plainly_wrong())
}

fn block(cursor: &mut Cursor<'_>, zone: Zone) -> (Shape, Zone) {
    if cursor.sees(begins_attributes) {
        attributes(cursor);
        cursor.finish_line();
        return (Shape::Declaration, zone);
    }
    if !cursor.attempt(head) {
        symbol(cursor, None);
        body(cursor, false);
        return (Shape::Stray, zone);
    }
    let has_modifier = |word: &str| {
        cursor.tokens().iter().any(|token| token.kind == TokenKind::Keyword && cursor.slice(token.span) == word)
    };
    let (is_meta, is_external, is_fake) = (has_modifier("meta"), has_modifier("external"), has_modifier("fake"));
    if is_external {
        cursor.declare(Declaration::External);
    }
    // A fake rule only shapes the generated classes, so nothing is meant to lead to it.
    if let Some(name) = cursor.tokens().iter().find(|token| is_fake && token.kind == TokenKind::Name) {
        cursor.declare(Declaration::Use { name: name.span });
    }
    body(cursor, is_meta);
    (Shape::Rule, Zone::Rules)
}

/// `private meta name ::=`.
fn head(cursor: &mut Cursor<'_>) -> bool {
    for _ in 0..=MODIFIERS.len() {
        let mark = cursor.mark();
        if !name(cursor) {
            return false;
        }
        let word = cursor.taken();
        let is_named = cursor.attempt(|cursor| {
            cursor.skip_trivia();
            cursor.take(TokenKind::Define, "::=")
        });
        if is_named || !MODIFIERS.contains(&cursor.slice(word)) {
            return is_named;
        }
        cursor.merge(mark, TokenKind::Keyword);
        cursor.skip_blanks();
    }
    false
}

/// `name`, or `<name with spaces>`.
fn name(cursor: &mut Cursor<'_>) -> bool {
    let rest = cursor.rest();
    if let Some(inner) = rest.strip_prefix('<') {
        let len = name_len(inner, "- ");
        return (len > 0 && inner[len..].starts_with('>'))
            .then(|| cursor.push(TokenKind::AngleName, len + 2))
            .is_some();
    }
    let len = name_len(rest, "-");
    (len > 0).then(|| cursor.push(TokenKind::Name, len)).is_some()
}

fn body(cursor: &mut Cursor<'_>, is_meta: bool) {
    let mut parameters = Vec::new();
    while cursor.goes_on(head) {
        if cursor.take(TokenKind::Terminator, ";") {
            cursor.finish_line();
            return;
        }
        symbol(cursor, is_meta.then_some(&mut parameters));
    }
}

/// `parameters` are those met so far, in a meta rule.
fn symbol<'a>(cursor: &mut Cursor<'a>, parameters: Option<&mut Vec<&'a str>>) {
    let rest = cursor.rest();
    if cursor.sees(begins_attributes) {
        return attributes(cursor);
    }
    if let Some(inner) = rest.strip_prefix("<<") {
        let name = &inner[..name_len(inner, "-")];
        match parameters.filter(|_| inner[name.len()..].starts_with(">>")) {
            Some(known) => {
                if !known.contains(&name) {
                    known.push(name);
                    cursor.declare(Declaration::Parameter { name: cursor.span(name.len()).shift(2) });
                }
                cursor.push(TokenKind::Parameter, name.len() + 4)
            }
            None => cursor.push(TokenKind::Call, 2),
        }
        return;
    }
    if name(cursor) || cursor.take(TokenKind::Close, ">>") {
        return;
    }
    match cursor.peek() {
        quote @ ('"' | '\'') => cursor.push_quoted(TokenKind::Literal, quote),
        '[' | '{' => cursor.push(TokenKind::Open, 1),
        ']' | '}' => cursor.push(TokenKind::Close, 1),
        '&' | '!' => cursor.push(TokenKind::Predicate, 1),
        '0'..='9' => cursor.push(TokenKind::Bare, run_len(rest, |c| c.is_ascii_digit())),
        _ => cursor.operator(),
    }
}

/// `{ name =` or `{ name("pattern") =`. Any other brace opens a group.
fn begins_attributes(cursor: &mut Cursor<'_>) -> bool {
    if !cursor.take(TokenKind::Open, "{") {
        return false;
    }
    cursor.skip_trivia();
    if cursor.peek() == '}' {
        return true;
    }
    if !name(cursor) {
        return false;
    }
    cursor.skip_blanks();
    if cursor.take(TokenKind::Open, "(") {
        cursor.skip_blanks();
        let quote @ ('"' | '\'') = cursor.peek() else { return false };
        cursor.push_quoted(TokenKind::Literal, quote);
        return cursor.rest().trim_start_matches(|c| is_blank(c) || c == ')').starts_with('=');
    }
    cursor.peek() == '='
}

/// Takes `{ … }` as one token, and declares the tokens and rules that it names.
fn attributes(cursor: &mut Cursor<'_>) {
    let (mark, first) = (cursor.mark(), cursor.tokens().len());
    let mut is_closed = false;
    while !is_closed && !cursor.is_at_end() && !cursor.sees(head) {
        match cursor.peek() {
            quote @ ('"' | '\'') => cursor.push_quoted(TokenKind::Literal, quote),
            _ if name(cursor) => {}
            c => {
                is_closed = c == '}';
                cursor.push_char(TokenKind::Bare);
            }
        }
        if !is_closed {
            cursor.skip_trivia();
        }
    }
    let inside: Vec<Token> = cursor.tokens()[first..].iter().filter(|token| !token.kind.is_trivia()).copied().collect();
    cursor.merge(mark, if is_closed { TokenKind::Action } else { TokenKind::UnclosedComment });
    declare_named(cursor, &inside);
}

fn declare_named(cursor: &mut Cursor<'_>, tokens: &[Token]) {
    let (mut attribute, mut is_in_list) = ("", false);
    for (at, token) in tokens.iter().enumerate().skip(1) {
        let text = cursor.slice(token.span);
        let is_value = cursor.slice(tokens[at - 1].span) == "=";
        match token.kind {
            TokenKind::Bare if text == "[" || text == "]" => is_in_list = text == "[",
            TokenKind::Name if !is_value && !is_in_list => attribute = text,
            TokenKind::Name if attribute == "tokens" && !is_value => {
                // A pattern describes the token, and is no way to write it.
                let is_alias = |value: &&Token| {
                    value.kind == TokenKind::Literal
                        && cursor.slice(tokens[at + 1].span) == "="
                        && !cursor.slice(value.span)[1..].starts_with("regexp:")
                };
                let alias = tokens.get(at + 2).filter(is_alias).map(|value| value.span);
                cursor.declare(Declaration::Token { name: token.span, alias });
            }
            TokenKind::Name if is_value && NAMING_ATTRIBUTES.contains(&attribute) => {
                cursor.declare(Declaration::Use { name: token.span });
            }
            TokenKind::Literal if is_value && (NAMING_ATTRIBUTES.contains(&attribute) || attribute == "methods") => {
                let name = Span { start: token.span.start + 1, end: token.span.end - 1 };
                if (DIALECT.is_name)(cursor.slice(name)) {
                    cursor.declare(Declaration::Use { name });
                }
            }
            _ => {}
        }
    }
}
