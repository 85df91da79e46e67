//! ABNF, by RFC 5234 and 7405, with the lists of RFC 9110. Also as it stands in the text of an RFC.

use bnfls_text::{BREAKS, CharSet, is_blank};

use super::{
    Dialect, Value,
    cursor::{Comments, Cursor, name_len, run_len},
    escapes,
    recognise::{Trial, has_token},
};
use crate::{
    notation::Family,
    scanned::{Shape, Zone},
    semantics::{Lexing, Predefined, Semantics, Undeclared},
    tree::{Block, Token, TokenKind},
};

pub(super) static DIALECT: Dialect = Dialect {
    family: Family::Abnf,
    extensions: &["abnf"],
    clues: &[" = ", "\t=", "=\t", "=/", "%x", "=\"", " =\n", " =\r", RFC_HEADINGS[0]],
    is_marked,
    comments: Comments { line: &[";"], block: None },
    block,
    value,
    is_name: |name| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
    },
    has_leading_bars: true,
    predefined: core_rule,
    semantics: Semantics {
        names_ignore_case: true,
        lexing: Lexing::None,
        undeclared: Undeclared::Fault,
        ..Semantics::DEFINED
    },
};

/// What a line at the top of an RFC or of a draft begins with.
const RFC_HEADINGS: [&str; 3] = ["Request for Comments:", "Internet-Draft", "Network Working Group"];

/// The rules that every grammar may use without defining them (RFC 5234, appendix B.1).
fn core_rule(name: &str) -> Option<Predefined> {
    let ranges: &[(u32, u32)] = match name.to_ascii_uppercase().as_str() {
        "ALPHA" => &[(0x41, 0x5a), (0x61, 0x7a)],
        "BIT" => &[(0x30, 0x31)],
        "CHAR" => &[(0x01, 0x7f)],
        "CR" => &[(0x0d, 0x0d)],
        "CTL" => &[(0x00, 0x1f), (0x7f, 0x7f)],
        "DIGIT" => &[(0x30, 0x39)],
        "DQUOTE" => &[(0x22, 0x22)],
        "HEXDIG" => &[(0x30, 0x39), (0x41, 0x46), (0x61, 0x66)],
        "HTAB" => &[(0x09, 0x09)],
        "LF" => &[(0x0a, 0x0a)],
        "OCTET" => &[(0x00, 0xff)],
        "SP" => &[(0x20, 0x20)],
        "VCHAR" => &[(0x21, 0x7e)],
        "WSP" => &[(0x09, 0x09), (0x20, 0x20)],
        "CRLF" => return Some(Predefined::Sequences { alternatives: &[&["CR", "LF"]], is_repeated: false }),
        "LWSP" => {
            return Some(Predefined::Sequences { alternatives: &[&["WSP"], &["CR", "LF", "WSP"]], is_repeated: true });
        }
        _ => return None,
    };
    Some(Predefined::Class(CharSet::new(ranges.iter().copied())))
}

/// `%x41`, `%s"a"` and `=/` are ABNF's alone. `*x` and `/` count only where little speaks against it.
fn is_marked(trial: &Trial) -> bool {
    if trial.zone == Zone::Rfc {
        let other_rules = trial.blocks.iter().filter(|block| block.text.contains("::=")).count();
        return trial.rules().count() >= other_rules;
    }
    let sure = trial.rules_with(|kind, text| match kind {
        TokenKind::Code => !text.starts_with("%de") && value(kind, text).is_ok(),
        TokenKind::Literal => text.starts_with('%'),
        kind => kind == TokenKind::Define && text == "=/",
    });
    let is_defined =
        |name: &str| trial.rules().filter_map(|rule| Some(rule.slice(rule.head()?.name))).any(|own| own == name);
    let is_core =
        |name: &str| ["SP", "WSP", "HTAB", "CRLF", "VCHAR", "DQUOTE", "HEXDIG"].contains(&name) && !is_defined(name);
    let counts = trial.rules().filter(|rule| has_prefix_count(rule)).count();
    let slashes = trial.rules_with(|kind, text| text == "/" || kind == TokenKind::Name && is_core(text));
    let foreign = trial.rules().filter(|rule| is_foreign(rule)).count();
    let has_literals =
        trial.rules_with(|kind, text| kind == TokenKind::Literal || text == "DIGIT" || text == "ALPHA") > 0;
    // In `a = b / c ;` the semicolon ends the rule, and begins no comment.
    let has_terminators = trial.rules_with(|_, text| text == ";") * 2 >= trial.rules().count();
    let is_likely = counts + slashes > foreign * 2
        && (has_literals || counts > 0)
        && (!has_terminators || counts > 0 && foreign == 0);
    (sure > 0 || is_likely) && !trial.is_plainly_wrong()
}

/// `*item` or `4DIGIT`, but not the `a*b` of a product or the `0S1` of a textbook.
fn has_prefix_count(rule: &Block) -> bool {
    rule.tokens.windows(3).any(|three| {
        let &[before, count, next] = three else { return false };
        count.kind == TokenKind::Count
            && (before.span.end < count.span.start || matches!(before.kind, TokenKind::Open | TokenKind::Define))
            && count.span.end == next.span.start
            // `#"[a-z]+"` is Instaparse's pattern.
            && (rule.slice(count.span), next.kind) != ("#", TokenKind::Literal)
            && (rule.slice(count.span).contains(['*', '#']) || core_rule(rule.slice(next.span)).is_some())
    })
}

fn is_foreign(rule: &Block) -> bool {
    let is_range = |name: &str| matches!(name.as_bytes(), [_, b'-', _]);
    let is_loose_star = |pair: &[Token]| pair[0].kind == TokenKind::Count && pair[0].span.end < pair[1].span.start;
    rule.error.is_some()
        || rule.tokens.windows(2).any(is_loose_star)
        || has_token(rule, |_, text| text == "|" || text.starts_with('\'') || is_range(text))
}

fn block(cursor: &mut Cursor<'_>, zone: Zone) -> (Shape, Zone) {
    let indent = cursor.indent().unwrap_or(0);
    let is_rule = cursor.attempt(|cursor| {
        if !head(cursor) {
            return false;
        }
        body(cursor, indent);
        // The paragraphs of an RFC hold examples and formulas with `=` too.
        zone != Zone::Rfc || is_sound(cursor.tokens())
    });
    let line = cursor.line();
    if is_rule {
        (Shape::Rule, if zone == Zone::Rfc { zone } else { Zone::Rules })
    } else if zone == Zone::Rfc || is_page_furniture(line) || RFC_HEADINGS.iter().any(|start| line.starts_with(start)) {
        (cursor.prose_line(), Zone::Rfc)
    } else if line.starts_with("//") || line.starts_with('#') {
        cursor.push_line(TokenKind::Comment);
        cursor.finish_line();
        (Shape::Text, zone)
    } else if is_piece_of_rule(line, zone) {
        symbol(cursor);
        body(cursor, indent);
        (Shape::Stray, zone)
    } else {
        (cursor.prose_line(), zone)
    }
}

/// Whether a line that is in no rule was meant for one: `/ "b"`, or `name "a"` with no `=`.
fn is_piece_of_rule(line: &str, zone: Zone) -> bool {
    let line = line.split(';').next().unwrap_or("").trim_end();
    let after_name = line[name_len(line, "-")..].trim_start();
    let is_ruler = line.len() > 2 && line.chars().all(|c| "=-*".contains(c));
    let is_lone_name = after_name.is_empty() && zone != Zone::Top && !line.starts_with(char::is_uppercase);
    !is_ruler && (is_lone_name || after_name.starts_with(['/', '=', '"', '%', '[']) || line.contains(" / "))
}

/// The footer and the header between two pages: `Crocker  Standards Track  [Page 5]`, `RFC 5234  ABNF  January 2008`.
fn is_page_furniture(line: &str) -> bool {
    let line = line.trim_end();
    let is_footer =
        line.rsplit_once("[Page ").is_some_and(|(_, number)| number.trim_end_matches(']').parse::<u16>().is_ok());
    let ends_in_year = line.rsplit_once(' ').is_some_and(|(_, year)| year.len() == 4 && year.parse::<u16>().is_ok());
    let is_header = (line.starts_with("RFC ") || line.starts_with("Internet-Draft ")) && ends_in_year;
    is_footer && !line.contains(';') || is_header
}

fn is_sound(tokens: &[Token]) -> bool {
    let is_fault = |token: &Token| {
        matches!(token.kind, TokenKind::Unexpected | TokenKind::UnclosedLiteral | TokenKind::UnclosedName)
    };
    let last = tokens.iter().rfind(|token| !token.kind.is_trivia());
    !tokens.iter().any(is_fault) && last.is_some_and(|last| !matches!(last.kind, TokenKind::Count | TokenKind::Define))
}

fn head(cursor: &mut Cursor<'_>) -> bool {
    let len = name_len(cursor.rest(), "-");
    if len == 0 {
        return false;
    }
    cursor.push(TokenKind::Name, len);
    cursor.skip_trivia();
    !cursor.rest().starts_with("==") && (cursor.take(TokenKind::Define, "=/") || cursor.take(TokenKind::Define, "="))
}

/// A rule goes on in the lines that are indented further than its name.
fn body(cursor: &mut Cursor<'_>, head_indent: usize) {
    while cursor.attempt(|cursor| next_symbol(cursor, head_indent)) {
        symbol(cursor);
    }
    cursor.finish_line();
}

/// Moves to the rule's next symbol, over comments and page breaks. False if there is none.
fn next_symbol(cursor: &mut Cursor<'_>, head_indent: usize) -> bool {
    let is_open = cursor.last().is_some_and(|last| matches!(last.kind, TokenKind::Define | TokenKind::Bar));
    let mut is_after_gap = false;
    while cursor.finish_line() {
        cursor.skip_blanks();
        if is_page_furniture(cursor.line()) {
            cursor.push_line(TokenKind::Prose);
        }
        is_after_gap |= cursor.rest().starts_with(BREAKS);
    }
    let Some(indent) = cursor.indent() else { return !cursor.is_at_end() };
    if cursor.is_at_end() || cursor.sees(head) || cursor.rest().starts_with("//") {
        return false;
    }
    let may_go_on = indent > head_indent || is_open || matches!(cursor.peek(), '/' | '|' | ')' | ']');
    may_go_on && (!is_after_gap || cursor.sees(paragraph_is_sound))
}

/// Whether the lines up to the next blank line or rule hold nothing but ABNF, as no sentence does.
fn paragraph_is_sound(cursor: &mut Cursor<'_>) -> bool {
    let first = cursor.tokens().len();
    loop {
        symbol(cursor);
        let has_new_line = cursor.finish_line();
        cursor.skip_blanks();
        if cursor.is_at_end() || has_new_line && (cursor.line().is_empty() || cursor.sees(head)) {
            return cursor.tokens()[first..].iter().all(|token| token.kind != TokenKind::Unexpected);
        }
        cursor.skip_trivia();
        if cursor.is_at_end() {
            return true;
        }
    }
}

fn symbol(cursor: &mut Cursor<'_>) {
    let rest = cursor.rest();
    let (kind, len) = match cursor.peek() {
        '"' => return enclosed(cursor, TokenKind::Literal, 1, '"'),
        '\'' => return enclosed(cursor, TokenKind::Literal, 1, '\''),
        '<' => return enclosed(cursor, TokenKind::Special, 1, '>'),
        '%' if matches!(rest.as_bytes(), [_, b's' | b'S' | b'i' | b'I', b'"', ..]) => {
            return enclosed(cursor, TokenKind::Literal, 3, '"');
        }
        '%' => (TokenKind::Code, 1 + run_len(&rest[1..], |c| c.is_ascii_alphanumeric() || c == '-' || c == '.')),
        '0'..='9' | '*' | '#' => (TokenKind::Count, run_len(rest, |c| c.is_ascii_digit() || c == '*' || c == '#')),
        // The RFCs before 5234 also write `|`.
        '/' | '|' => (TokenKind::Bar, 1),
        '(' | '[' => (TokenKind::Open, 1),
        ')' | ']' => (TokenKind::Close, 1),
        _ if name_len(rest, "-") > 0 => (TokenKind::Name, name_len(rest, "-")),
        _ => return cursor.unexpected(),
    };
    cursor.push(kind, len);
}

/// A string or a description. ABNF has no escapes.
fn enclosed(cursor: &mut Cursor<'_>, kind: TokenKind, opening_len: usize, close: char) {
    match cursor.line()[opening_len..].find(close) {
        Some(at) => cursor.push(kind, opening_len + at + 1),
        None if close == '>' => {
            // A long description is wrapped, like any other text of an RFC.
            let rest = cursor.rest();
            let next_line = rest[cursor.line().len()..].trim_start_matches(BREAKS);
            let end = rest.len() - next_line.len() + next_line.find(BREAKS).unwrap_or(next_line.len());
            cursor.look(end);
            match rest[1..end].find(['<', '>', '=']).filter(|&at| rest[1 + at..].starts_with('>')) {
                Some(at) if next_line.starts_with(is_blank) => cursor.push(kind, at + 2),
                _ => cursor.push_line(TokenKind::UnclosedName),
            }
        }
        None => cursor.push_line(TokenKind::UnclosedLiteral),
    }
}

fn value(kind: TokenKind, text: &str) -> Result<Value, String> {
    if kind == TokenKind::Code {
        return code(text).ok_or_else(|| format!("`{text}` is not a character code"));
    }
    let quoted = text.trim_start_matches(['%', 's', 'S', 'i', 'I']);
    let any_case = !text.starts_with("%s") && !text.starts_with("%S");
    Ok(Value::Text { text: escapes::unquoted(quoted, |_| None), any_case })
}

/// `%x41`, `%x41-5A` or `%d13.10`.
fn code(text: &str) -> Option<Value> {
    let radix = match text.get(1..2)? {
        "x" | "X" => 16,
        "d" | "D" => 10,
        "b" | "B" => 2,
        _ => return None,
    };
    let number = |digits: &str| u32::from_str_radix(digits, radix).ok();
    if let Some((low, high)) = text[2..].split_once('-') {
        let set = CharSet::new([(number(low)?, number(high)?)]);
        return (!set.is_empty()).then_some(Value::Class(set));
    }
    text[2..].split('.').map(|digits| char::from_u32(number(digits)?)).collect::<Option<_>>().map(Value::exactly)
}
