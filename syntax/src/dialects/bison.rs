//! Bison and yacc, by the chapter "Bison Grammar Files" of Bison's manual.

use bnfls_text::{Associativity, Span};

use super::{
    Dialect, Value, code,
    cursor::{Comments, Cursor, name_len, run_len},
    escapes::{self, Character},
    recognise::Trial,
};
use crate::{
    declaration::Declaration,
    notation::Family,
    scanned::{Shape, Zone},
    semantics::{Predefined, Refused, Semantics, StartRule, Undeclared},
    tree::TokenKind,
};

pub(super) static DIALECT: Dialect = Dialect {
    family: Family::Yacc,
    extensions: &["y", "yy", "ypp", "yxx", "yacc", "bison", "jison"],
    clues: &["%", "$$"],
    is_marked,
    comments: Comments { line: &["//", "#"], block: Some(("/*", "*/")) },
    block,
    value: |_, literal| Ok(Value::exactly(escapes::unquoted(literal, escape))),
    is_name: |name| name.is_ascii() && !name.is_empty() && name_len(name, NAME_MARKS) == name.len(),
    has_leading_bars: false,
    predefined: |name| match name {
        "YYEOF" => Some(Predefined::End),
        "error" | "YYerror" | "YYUNDEF" => Some(Predefined::Token),
        _ => None,
    },
    semantics: Semantics {
        tool: Some("Bison"),
        refuses: &[Refused::BarrenStart],
        start: StartRule::First,
        undeclared: Undeclared::FaultBesideTokens,
        ..Semantics::DEFINED
    },
};

const NAME_MARKS: &str = ".-";

/// The directives that stand inside an alternative.
const IN_RULES: [&str; 5] = ["%empty", "%prec", "%dprec", "%merge", "%?"];

fn is_marked(trial: &Trial) -> bool {
    // Below a title such as `Grammar:`, any other notation is one broken rule, and may hold a `%` or a `$$`.
    let has_sound_rule = trial.rules().any(|block| block.error.is_none()) || trial.rules().next().is_none();
    let has_mark = trial.has(|kind, text| match kind {
        TokenKind::Keyword => ["%%", "%token", "%start", "%left", "%right", "%union"].contains(&text),
        TokenKind::Action | TokenKind::UnclosedComment => {
            text.starts_with("%{") || text.contains("$$") && has_sound_rule
        }
        kind => kind == TokenKind::Empty && text == "%empty" && has_sound_rule,
    });
    // In LaTeX, `%%` begins a comment.
    let is_latex = trial.blocks.iter().any(|block| block.text.contains("\\begin{"));
    has_mark && !is_latex && !trial.is_plainly_wrong()
}

fn block(cursor: &mut Cursor<'_>, zone: Zone) -> (Shape, Zone) {
    if cursor.take(TokenKind::Keyword, "%%") {
        cursor.finish_line();
        return (Shape::Text, if zone == Zone::Top { Zone::Rules } else { Zone::Epilogue });
    }
    // The second pair holds the lexer of a Jison file.
    for (open, close) in [("%{", "%}"), ("%lex", "/lex")] {
        if directive(cursor) == open {
            cursor.push_through(TokenKind::Action, open, close);
            if open == "%lex" {
                declare_returned_tokens(cursor);
            }
            cursor.finish_line();
            return (Shape::Declaration, zone);
        }
    }
    if is_declaration(cursor) {
        declaration(cursor);
        return (Shape::Declaration, zone);
    }
    let mut labels = Vec::new();
    if cursor.attempt(|cursor| head(cursor, &mut labels)) {
        body(cursor, labels);
        return (Shape::Rule, Zone::Rules);
    }
    if zone == Zone::Top && !cursor.rest().starts_with("/*") {
        return (cursor.prose_line(), zone);
    }
    symbol(cursor, &mut labels);
    body(cursor, labels);
    (Shape::Stray, zone)
}

/// Jison needs no `%token`: the lexer that was just read has `return 'NUMBER'`.
fn declare_returned_tokens(cursor: &mut Cursor<'_>) {
    let lexer = cursor.taken();
    for (at, word) in cursor.slice(lexer).match_indices("return ") {
        let after = &cursor.slice(lexer)[at + word.len()..];
        let Some(name) = after.trim_start().strip_prefix(['\'', '"']) else { continue };
        let (start, len) = (lexer.end - name.len() as u32, name_len(name, ""));
        if len > 0 && name[len..].starts_with(['\'', '"']) && &name[..len] != "EOF" {
            cursor.declare(Declaration::Token { name: Span { start, end: start + len as u32 }, alias: None });
        }
    }
}

/// The `%word` at the cursor, or nothing.
fn directive<'a>(cursor: &Cursor<'a>) -> &'a str {
    let rest = cursor.rest();
    match rest.as_bytes() {
        [b'%', b'%' | b'{' | b'?', ..] => &rest[..2],
        [b'%', ..] => &rest[..1 + name_len(&rest[1..], "-")],
        _ => "",
    }
}

fn is_declaration(cursor: &Cursor<'_>) -> bool {
    directive(cursor).len() > 1 && !IN_RULES.contains(&directive(cursor))
}

fn begins_another(cursor: &mut Cursor<'_>) -> bool {
    is_declaration(cursor) || head(cursor, &mut Vec::new())
}

/// `name :`, or `name[label] :`.
fn head(cursor: &mut Cursor<'_>, labels: &mut Vec<Span>) -> bool {
    let len = name_len(cursor.rest(), NAME_MARKS);
    if len == 0 {
        return false;
    }
    cursor.push(TokenKind::Name, len);
    cursor.skip_trivia();
    if label(cursor, labels) {
        cursor.skip_trivia();
    }
    !cursor.rest().starts_with("::") && !cursor.rest().starts_with(":=") && cursor.take(TokenKind::Define, ":")
}

/// A named reference: `[left]`.
fn label(cursor: &mut Cursor<'_>, labels: &mut Vec<Span>) -> bool {
    let Some(inner) = cursor.rest().strip_prefix('[') else { return false };
    let len = name_len(inner, NAME_MARKS);
    let is_label = len > 0 && inner[len..].starts_with(']');
    if is_label {
        labels.push(cursor.span(len).shift(1));
        cursor.push(TokenKind::Action, len + 2);
    }
    is_label
}

fn body(cursor: &mut Cursor<'_>, mut labels: Vec<Span>) {
    let mut last_action = None;
    while cursor.goes_on(begins_another) {
        if cursor.peek() != ';' {
            let is_action = cursor.peek() == '{';
            symbol(cursor, &mut labels);
            let kind = cursor.tokens().last().map(|token| token.kind);
            if is_action || matches!(kind, Some(TokenKind::Name | TokenKind::Literal | TokenKind::Bar)) {
                let followed = std::mem::replace(&mut last_action, is_action.then(|| cursor.taken()));
                if let Some(span) = followed.filter(|_| kind != Some(TokenKind::Bar)) {
                    cursor.declare(Declaration::MidRuleAction { span });
                }
            }
        } else if !cursor.attempt(inner_semicolon) {
            cursor.push(TokenKind::Terminator, 1);
            cursor.finish_line();
            break;
        }
    }
    code::declare_mentions(cursor, &labels);
}

/// In `a : b ; | c ;` the first semicolon ends nothing.
fn inner_semicolon(cursor: &mut Cursor<'_>) -> bool {
    cursor.push(TokenKind::Keyword, 1);
    cursor.sees(|cursor| {
        cursor.skip_trivia();
        matches!(cursor.peek(), '|' | ';')
    })
}

fn symbol(cursor: &mut Cursor<'_>, labels: &mut Vec<Span>) {
    if name_or_literal(cursor).is_some() || label(cursor, labels) || tag(cursor) {
        return;
    }
    match (cursor.peek(), directive(cursor)) {
        ('{', _) => code::action(cursor),
        (_, "%empty") => cursor.push(TokenKind::Empty, "%empty".len()),
        (_, word) if IN_RULES.contains(&word) => annotation(cursor, word),
        ('ε', _) => cursor.push_char(TokenKind::Empty),
        ('(' | ')' | '?' | '*' | '+', _) => {
            cursor.refuse(cursor.span(1), "it has no groups, options or repetitions");
            cursor.operator();
        }
        _ => cursor.operator(),
    }
}

fn name_or_literal(cursor: &mut Cursor<'_>) -> Option<Span> {
    match (cursor.peek(), name_len(cursor.rest(), NAME_MARKS)) {
        (quote @ ('\'' | '"'), _) => cursor.push_quoted(TokenKind::Literal, quote),
        ('ε', 2) | (_, 0) => return None,
        (_, len) => cursor.push(TokenKind::Name, len),
    }
    Some(cursor.taken())
}

/// A type: `<int>`, `<std::vector<int>>`.
fn tag(cursor: &mut Cursor<'_>) -> bool {
    if cursor.peek() != '<' {
        return false;
    }
    let mut depth = 0;
    let close = cursor.line().bytes().take(400).position(|byte| {
        depth += i32::from(byte == b'<') - i32::from(byte == b'>');
        depth == 0
    });
    close.map(|close| cursor.push(TokenKind::Action, close + 1)).is_some()
}

/// `%prec UMINUS`, `%dprec 1`, `%merge <pick>` or `%?{ code }`, as one token.
fn annotation(cursor: &mut Cursor<'_>, word: &str) {
    let mark = cursor.mark();
    cursor.push(TokenKind::Keyword, word.len());
    cursor.skip_blanks();
    let digits = run_len(cursor.rest(), |c| c.is_ascii_digit());
    let has_argument = match word {
        "%prec" => name_or_literal(cursor).map(|symbol| cursor.declare(Declaration::StatedPrecedence { symbol })),
        "%merge" => tag(cursor).then_some(()),
        "%dprec" => (digits > 0).then(|| cursor.push(TokenKind::Label, digits)),
        _ => (cursor.peek() == '{').then(|| {
            code::action(cursor);
            cursor.declare(Declaration::Guard { span: cursor.taken() });
        }),
    };
    cursor.merge(mark, if has_argument.is_some() { TokenKind::Action } else { TokenKind::Unexpected });
}

/// One symbol of a declaration, with what follows it: `END 0 "end of file"`.
struct Listed {
    symbol: Span,
    is_end: bool,
    alias: Option<Span>,
}

fn declaration(cursor: &mut Cursor<'_>) {
    let word = directive(cursor);
    cursor.push(TokenKind::Keyword, word.len());
    let number = cursor.rest().trim_start();
    if let ("%expect" | "%expect-rr", Ok(count)) = (word, number[..run_len(number, |c| c.is_ascii_digit())].parse()) {
        cursor.declare(Declaration::Expect { is_reduce_reduce: word == "%expect-rr", count });
    }
    let associativity = match word {
        "%left" => Some(Associativity::Left),
        "%right" => Some(Associativity::Right),
        "%nonassoc" | "%binary" => Some(Associativity::Forbidden),
        "%precedence" => Some(Associativity::Unstated),
        _ => None,
    };
    let declares_tokens = associativity.is_some() || matches!(word, "%token" | "%term");
    let lists_symbols = declares_tokens || matches!(word, "%start" | "%type" | "%nterm" | "%destructor" | "%printer");
    let listed = arguments(cursor, lists_symbols, declares_tokens && associativity.is_none());
    for &Listed { symbol: name, is_end, alias } in &listed {
        if word == "%start" {
            cursor.declare(Declaration::Start { name });
        } else if declares_tokens && !cursor.slice(name).starts_with(['\'', '"']) {
            cursor.declare(Declaration::Token { name, alias });
        }
        if is_end {
            cursor.declare(Declaration::End { name });
        }
    }
    if let Some(associativity) = associativity {
        let symbols = listed.iter().map(|listed| listed.symbol).collect();
        cursor.declare(Declaration::Precedence { associativity, symbols });
    }
}

/// Reads to the end of a declaration. Unless it `lists_symbols`, its words are none of the grammar's.
fn arguments(cursor: &mut Cursor<'_>, lists_symbols: bool, has_aliases: bool) -> Vec<Listed> {
    let mut listed: Vec<Listed> = Vec::new();
    while cursor.goes_on(begins_another) {
        let (rest, c) = (cursor.rest(), cursor.peek());
        if cursor.take(TokenKind::Keyword, ";") {
            cursor.finish_line();
            break;
        }
        if c == '{' {
            code::action(cursor);
        } else if c.is_ascii_digit() {
            cursor.push(TokenKind::Action, run_len(rest, |c| c.is_ascii_alphanumeric()));
            if let Some(last) = listed.last_mut() {
                last.is_end = cursor.slice(cursor.taken()) == "0";
            }
        } else if tag(cursor) || cursor.take(TokenKind::Action, "_(") {
            // The second wraps an alias that is to be translated.
        } else if let (mark, Some(symbol)) = (cursor.mark(), name_or_literal(cursor)) {
            match listed.last_mut() {
                _ if !lists_symbols => cursor.merge(mark, TokenKind::Action),
                Some(last) if has_aliases && c == '"' && last.alias.is_none() => last.alias = Some(symbol),
                _ => listed.push(Listed { symbol, is_end: false, alias: None }),
            }
        } else if lists_symbols && !matches!(c, ',' | ')') {
            cursor.unexpected();
        } else {
            cursor.push_char(TokenKind::Action);
        }
    }
    listed
}

/// C's escapes.
fn escape(text: &str) -> Option<Character> {
    let number = |from: usize, radix: u32, most: usize| {
        let digits = text[from..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        Some(Character { code: u32::from_str_radix(&text[from..from + digits], radix).ok()?, len: from + digits })
    };
    if text.starts_with("\\x") {
        return number(2, 16, 8);
    }
    escapes::control(text, "abtnvfr")
        .or_else(|| number(1, 8, 3))
        .or_else(|| escapes::hexadecimal(text))
        .or_else(|| escapes::punctuation(text))
}
