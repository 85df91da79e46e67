//! ANTLR 4, by its documentation and its own grammar.

use bnfls_text::{CharSet, Span};

use super::{
    Dialect, Value, code,
    cursor::{Comments, Cursor, name_len, run_len},
    escapes::{self, Character},
    recognise::Trial,
    regex,
};
use crate::{
    declaration::{Command, Declaration, Import},
    notation::Family,
    scanned::{Shape, Zone},
    semantics::{Lexing, Predefined, Refused, Semantics, StartRule, Undeclared},
    tree::TokenKind,
};

pub(super) static DIALECT: Dialect = Dialect {
    family: Family::Antlr,
    extensions: &["g4"],
    clues: &["grammar", "fragment", "skip"],
    is_marked,
    comments: Comments { line: &["//"], block: Some(("/*", "*/")) },
    block,
    value,
    is_name: |name| {
        name.starts_with(char::is_alphabetic) && name_len(name, "") == name.len() && !RESERVED.contains(&name)
    },
    has_leading_bars: false,
    predefined: |name| (name == "EOF").then_some(Predefined::End),
    semantics: Semantics {
        tool: Some("ANTLR"),
        lexing: Lexing::Longest,
        refuses: &[Refused::UnusualLeftRecursion, Refused::EmptyLoop, Refused::RuleInToken],
        ranks_by_order: true,
        start: StartRule::EndsInput,
        undeclared: Undeclared::FaultBesideTokens,
        ..Semantics::DEFINED
    },
};

#[rustfmt::skip]
const RESERVED: [&str; 17] = [
    "import", "fragment", "lexer", "parser", "grammar", "returns", "locals", "throws", "catch", "finally", "mode",
    "options", "tokens", "channels", "public", "private", "protected",
];

const MODIFIERS: [&str; 4] = ["fragment", "public", "private", "protected"];

/// `grammar X;`, or in a piece of a grammar, `fragment` or `-> skip`.
fn is_marked(trial: &Trial) -> bool {
    let has_header = trial.has(|kind, text| kind == TokenKind::Keyword && text == "grammar");
    let has_lexer_marks = trial.has(|kind, text| match kind {
        TokenKind::Keyword => text == "fragment",
        kind => kind == TokenKind::Action && text.strip_prefix("->").is_some_and(|rest| rest.trim() == "skip"),
    });
    let is_terminated = trial.rules_with(|kind, _| kind == TokenKind::Terminator) * 2 > trial.rules().count();
    (has_header || has_lexer_marks && is_terminated) && !trial.is_plainly_wrong()
}

fn word<'a>(cursor: &Cursor<'a>) -> &'a str {
    &cursor.rest()[..name_len(cursor.rest(), "")]
}

/// Takes the word at the cursor, and what lies between it and the next token.
fn take_word(cursor: &mut Cursor<'_>, kind: TokenKind) -> Option<Span> {
    let len = Some(word(cursor).len()).filter(|&len| len > 0)?;
    cursor.push(kind, len);
    let span = cursor.taken();
    cursor.skip_trivia();
    Some(span)
}

fn block(cursor: &mut Cursor<'_>, zone: Zone) -> (Shape, Zone) {
    if cursor.attempt(declaration) {
        cursor.finish_line();
        return (Shape::Declaration, zone);
    }
    let has_head = cursor.attempt(head);
    let name = cursor.tokens().iter().find(|token| token.kind == TokenKind::Name);
    let is_token = name.is_some_and(|name| cursor.slice(name.span).starts_with(char::is_uppercase));
    let mut labels = Vec::new();
    if is_token {
        let is_fragment = cursor.tokens().iter().any(|token| cursor.slice(token.span) == "fragment");
        cursor.declare(Declaration::TokenRule { is_fragment });
    } else if !has_head {
        symbol(cursor, false, &mut labels);
    }
    while cursor.goes_on(|cursor| cursor.indent().is_some() && head(cursor)) {
        if cursor.take(TokenKind::Terminator, ";") {
            while cursor.attempt(handler) {}
            cursor.finish_line();
            break;
        }
        symbol(cursor, is_token, &mut labels);
    }
    code::declare_mentions(cursor, &labels);
    (if has_head { Shape::Rule } else { Shape::Stray }, Zone::Rules)
}

fn declaration(cursor: &mut Cursor<'_>) -> bool {
    if cursor.peek() == '@' {
        return named_action(cursor);
    }
    let keyword = word(cursor);
    if keyword == "options" {
        return options(cursor);
    }
    take_word(cursor, TokenKind::Keyword);
    match keyword {
        "lexer" | "parser" => word(cursor) == "grammar" && declaration(cursor),
        "grammar" => take_word(cursor, TokenKind::Action).is_some() && cursor.take(TokenKind::Keyword, ";"),
        "mode" => {
            let Some(name) = take_word(cursor, TokenKind::Action) else { return false };
            cursor.declare(Declaration::Mode { name });
            cursor.take(TokenKind::Keyword, ";")
        }
        "import" => imports(cursor),
        "tokens" | "channels" => names_in_braces(cursor, keyword == "tokens"),
        _ => false,
    }
}

fn import(cursor: &mut Cursor<'_>, span: Span) {
    let path = format!("{}.g4", cursor.slice(span).trim_matches('\''));
    cursor.declare(Declaration::Import(Import { span, path, names: Vec::new() }));
}

/// The rest of `import A, B = C;`.
fn imports(cursor: &mut Cursor<'_>) -> bool {
    while let Some(name) = take_word(cursor, TokenKind::Action) {
        if !cursor.take(TokenKind::Action, "=") {
            import(cursor, name);
            cursor.take(TokenKind::Action, ",");
        }
        cursor.skip_trivia();
    }
    cursor.take(TokenKind::Keyword, ";")
}

/// The rest of `tokens { A, B }` or `channels { A, B }`.
fn names_in_braces(cursor: &mut Cursor<'_>, are_tokens: bool) -> bool {
    if !cursor.take(TokenKind::Action, "{") {
        return false;
    }
    cursor.skip_trivia();
    while let Some(name) = take_word(cursor, if are_tokens { TokenKind::Name } else { TokenKind::Action }) {
        if are_tokens {
            cursor.declare(Declaration::Token { name, alias: None });
        }
        cursor.take(TokenKind::Action, ",");
        cursor.skip_trivia();
    }
    cursor.take(TokenKind::Action, "}")
}

/// `options { name = value; … }`.
fn options(cursor: &mut Cursor<'_>) -> bool {
    take_word(cursor, TokenKind::Action);
    if !cursor.take(TokenKind::Action, "{") {
        return false;
    }
    cursor.skip_trivia();
    while let Some(name) = take_word(cursor, TokenKind::Action) {
        if !cursor.take(TokenKind::Action, "=") {
            return false;
        }
        cursor.skip_trivia();
        match cursor.peek() {
            '\'' => cursor.push_quoted(TokenKind::Action, '\''),
            '{' => code::action(cursor),
            c if c.is_alphanumeric() || c == '_' => {
                cursor.push(TokenKind::Action, run_len(cursor.rest(), |c| c.is_alphanumeric() || "_.".contains(c)));
            }
            _ => return false,
        }
        let value = cursor.taken();
        match cursor.slice(name) {
            "tokenVocab" => import(cursor, value),
            "caseInsensitive" => cursor.declare(Declaration::AnyCase(cursor.slice(value) == "true")),
            _ => {}
        }
        cursor.skip_trivia();
        cursor.take(TokenKind::Action, ";");
        cursor.skip_trivia();
    }
    cursor.take(TokenKind::Action, "}")
}

/// `@init { … }` or `@lexer::members { … }`.
fn named_action(cursor: &mut Cursor<'_>) -> bool {
    let name_len = run_len(&cursor.rest()[1..], |c| c.is_alphanumeric() || "_: ".contains(c));
    cursor.push(TokenKind::Action, cursor.rest()[..1 + name_len].trim_end().len());
    cursor.skip_trivia();
    bracketed_code(cursor, '{')
}

fn bracketed_code(cursor: &mut Cursor<'_>, open: char) -> bool {
    let is_next = cursor.peek() == open;
    if is_next {
        code::action(cursor);
    }
    is_next
}

/// `fragment Name :`, or `name[int x] returns [int y] locals [int z] options { … } @init { … } :`.
fn head(cursor: &mut Cursor<'_>) -> bool {
    for _ in MODIFIERS {
        if MODIFIERS.contains(&word(cursor)) {
            take_word(cursor, TokenKind::Keyword);
        }
    }
    let is_parser_rule = cursor.peek().is_lowercase();
    if take_word(cursor, TokenKind::Name).is_none() {
        return false;
    }
    loop {
        let has_more = match (cursor.peek(), word(cursor)) {
            (':', _) => return !cursor.rest().starts_with("::=") && cursor.take(TokenKind::Define, ":"),
            ('[', _) => is_parser_rule && bracketed_code(cursor, '['),
            ('@', _) => named_action(cursor),
            (_, "options") => options(cursor),
            (_, "returns" | "locals") => take_word(cursor, TokenKind::Action).is_some() && bracketed_code(cursor, '['),
            (_, "throws") => {
                let len = run_len(cursor.rest(), |c| c.is_alphanumeric() || "_., ".contains(c));
                cursor.push(TokenKind::Action, cursor.rest()[..len].trim_end().len());
                true
            }
            _ => false,
        };
        if !has_more {
            return false;
        }
        cursor.skip_trivia();
    }
}

/// `catch [ … ] { … }` or `finally { … }`, after a rule.
fn handler(cursor: &mut Cursor<'_>) -> bool {
    cursor.skip_trivia();
    if !matches!(word(cursor), "catch" | "finally") {
        return false;
    }
    take_word(cursor, TokenKind::Action);
    bracketed_code(cursor, '[');
    cursor.skip_trivia();
    bracketed_code(cursor, '{')
}

fn symbol(cursor: &mut Cursor<'_>, is_in_token: bool, labels: &mut Vec<Span>) {
    let rest = cursor.rest();
    match cursor.peek() {
        '\'' => literal_or_range(cursor),
        '[' if is_in_token => cursor.push_quoted(TokenKind::Class, ']'),
        '[' => code::action(cursor),
        '{' => action_or_guard(cursor),
        '.' => cursor.push(TokenKind::Wildcard, 1),
        '~' => cursor.push(TokenKind::Complement, 1),
        '?' | '*' | '+' if rest[1..].starts_with('?') => cursor.push(TokenKind::Postfix, 2),
        // `( : a | b )` is a group with no options before its colon.
        ':' if cursor.last().is_some_and(|last| last.kind == TokenKind::Open) => cursor.push(TokenKind::Action, 1),
        '<' => cursor.push_quoted(TokenKind::Action, '>'),
        '#' => alternative_label(cursor),
        '-' if is_in_token && rest.starts_with("->") => commands(cursor),
        _ if word(cursor) == "options" && cursor.attempt(options) => {}
        _ if word(cursor).is_empty() => cursor.operator(),
        _ => name_or_label(cursor, labels),
    }
}

/// `# Name`.
fn alternative_label(cursor: &mut Cursor<'_>) {
    cursor.push(TokenKind::Action, 1);
    cursor.skip_trivia();
    if !word(cursor).is_empty() {
        cursor.push(TokenKind::Action, word(cursor).len());
    }
}

/// `expr`, or the `left=` or `items+=` before one.
fn name_or_label(cursor: &mut Cursor<'_>, labels: &mut Vec<Span>) {
    let name = cursor.span(word(cursor).len());
    let is_label = cursor.attempt(|cursor| {
        take_word(cursor, TokenKind::Action);
        cursor.take(TokenKind::Action, "=") || cursor.take(TokenKind::Action, "+=")
    });
    if is_label {
        labels.push(name);
    } else {
        cursor.push(TokenKind::Name, name.len() as usize);
    }
}

/// `'a'`, or `'a'..'z'`.
fn literal_or_range(cursor: &mut Cursor<'_>) {
    let mark = cursor.mark();
    cursor.push_quoted(TokenKind::Literal, '\'');
    if cursor.attempt(|cursor| cursor.range_end('\'')) {
        cursor.merge(mark, TokenKind::Class);
    }
}

fn action_or_guard(cursor: &mut Cursor<'_>) {
    let mark = cursor.mark();
    code::action(cursor);
    if cursor.take(TokenKind::Action, "?") {
        cursor.merge(mark, TokenKind::Action);
        cursor.declare(Declaration::Guard { span: cursor.taken() });
    }
}

/// `-> type(NAME), popMode`.
fn commands(cursor: &mut Cursor<'_>) {
    let mark = cursor.mark();
    cursor.push(TokenKind::Action, "->".len());
    let mut is_sound = cursor.attempt(command);
    while is_sound && cursor.attempt(|cursor| cursor.take_after_trivia(TokenKind::Action, ",")) {
        is_sound = cursor.attempt(command);
    }
    cursor.merge(mark, if is_sound { TokenKind::Action } else { TokenKind::Unexpected });
}

fn command(cursor: &mut Cursor<'_>) -> bool {
    cursor.skip_trivia();
    let verb = word(cursor);
    cursor.push(TokenKind::Action, verb.len());
    let mut argument = None;
    cursor.attempt(|cursor| {
        if !cursor.take_after_trivia(TokenKind::Action, "(") {
            return false;
        }
        cursor.skip_trivia();
        cursor.push(TokenKind::Action, run_len(cursor.rest(), |c| c.is_alphanumeric() || c == '_'));
        argument = Some(cursor.taken()).filter(|name| !name.is_empty());
        cursor.take_after_trivia(TokenKind::Action, ")")
    });
    let command = match (verb, argument) {
        ("channel", Some(name)) if matches!(cursor.slice(name), "0" | "DEFAULT_TOKEN_CHANNEL") => return true,
        ("skip", None) | ("channel", Some(_)) => Command::Skip,
        ("more", None) => Command::More,
        ("popMode", None) => Command::PopMode,
        ("type", Some(name)) => Command::Type(name),
        ("mode", Some(name)) => Command::Mode(name),
        ("pushMode", Some(name)) => Command::PushMode(name),
        _ => return false,
    };
    cursor.declare(Declaration::Command { command, at: cursor.taken().start });
    true
}

fn escape(text: &str) -> Option<Character> {
    if let Some((digits, _)) = text.strip_prefix("\\u{").and_then(|rest| rest.split_once('}')) {
        return Some(Character { code: u32::from_str_radix(digits, 16).ok()?, len: digits.len() + 4 });
    }
    let unicode = || escapes::hexadecimal(text).filter(|_| text.starts_with("\\u"));
    escapes::control(text, "btnfr").or_else(unicode).or_else(|| escapes::punctuation(text))
}

fn value(kind: TokenKind, text: &str) -> Result<Value, String> {
    match (kind, text.strip_prefix('[')) {
        (TokenKind::Literal, _) => Ok(Value::exactly(escapes::unquoted(text, escape))),
        (_, Some(rest)) => set(&rest[..rest.len() - 1]).map(Value::Class),
        _ => escapes::range(text, escape).map(Value::Class),
    }
}

/// The inside of `[a-z\p{Nd}]`.
fn set(mut inner: &str) -> Result<CharSet, String> {
    let mut set = CharSet::default();
    let mut at = 0;
    while let Some(next) = escapes::first(&inner[at..], escape) {
        let is_property = inner[at..].starts_with("\\p{") || inner[at..].starts_with("\\P{");
        match is_property.then(|| inner[at..].find('}')).flatten() {
            Some(close) => {
                let (before, property) = (&inner[..at], &inner[at..=at + close]);
                set = set.union(&escapes::members(before, escape)?).union(&regex::property(property)?);
                (inner, at) = (&inner[at + close + 1..], 0);
            }
            None => at += next.len,
        }
    }
    Ok(set.union(&escapes::members(inner, escape)?))
}
