//! Detects the features of files that quote their terminals.

use super::{
    sample::{Sample, is_glued},
    signs,
};
use crate::{
    brackets::pairs,
    notation::{Bracket, Choices, Escapes, Family, Notation},
    scan::is_arrow,
    tree::{Token, TokenKind},
};

fn is_upper_case(word: &str) -> bool {
    word.contains(char::is_uppercase) && !word.contains(char::is_lowercase)
}

fn starts_operand(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Name | TokenKind::AngleName | TokenKind::Literal | TokenKind::Open)
}

/// The number of rules with punctuation that makes sense only as a terminal.
fn rules_with_bare_terminals(sample: &Sample, notation: &Notation) -> usize {
    let is_formal = !notation.angle_names && !is_arrow(notation.define);
    let has_commas = has_commas(sample);
    let has_evidence = |body: &&[Token]| {
        body.iter().enumerate().any(|(at, token)| match (token.kind, sample.slice(token)) {
            (TokenKind::Bare, "$" | "/" | ".") => false,
            (TokenKind::Bare, ";") => at + 1 < body.len() && !is_formal,
            (TokenKind::Bare, "-" | ">") if notation.arrow_actions => false,
            (TokenKind::Bare, ",") => !has_commas,
            (TokenKind::Bare, "-") => !is_formal || at == 0 || !body[at - 1].kind.ends_operand(),
            (TokenKind::Bare, _) => true,
            (TokenKind::Postfix, "+" | "*") => {
                !is_formal && !is_glued(&body[at - 1], token) && body.get(at + 1).is_some_and(starts_operand)
            }
            _ => false,
        })
    };
    sample.bodies().filter(has_evidence).count()
}

pub(super) fn quotes_terminals(sample: &Sample, notation: &Notation) -> bool {
    let is_quoted = |token: &Token, text: &str| match token.kind {
        TokenKind::Literal => text.chars().count() > 2,
        TokenKind::Special if notation.angle_names && text.starts_with('<') => false,
        kind => matches!(kind, TokenKind::Code | TokenKind::Special | TokenKind::UnclosedLiteral),
    };
    let (quoted, bare) = (sample.rules_with(is_quoted), rules_with_bare_terminals(sample, notation));
    if quoted > 0 {
        return quoted >= bare;
    }
    // With no terminals but names, a file in a formal notation still means its operators.
    let is_formal = !notation.angle_names && !is_arrow(notation.define);
    let is_infix = |body: &&[Token]| {
        body.windows(3).any(|three| {
            matches!(sample.slice(&three[1]), "+" | "*" | "∗")
                && starts_operand(&three[2])
                && is_glued(&three[0], &three[1]) == is_glued(&three[1], &three[2])
        })
    };
    let has_idle_parentheses = |body: &&[Token]| {
        pairs(sample.text, body)
            .iter()
            .any(|pair| sample.slice(&body[pair.open]) == "(" && !pair.has_choice && !pair.has_postfix)
    };
    let has_own_marks = notation.family == Family::Iso || sample.terminator().is_some() && sample.len() > 1;
    let informal = sample.bodies().filter(|body| is_infix(body) || has_idle_parentheses(body)).count();
    let suffixes = sample.rules_with_pair(|close, next| {
        close.kind == TokenKind::Close && next.kind == TokenKind::Postfix && is_glued(close, next)
    });
    is_formal && has_own_marks && ((bare + informal) * 5 < sample.len() || suffixes > bare + informal)
}

pub(super) fn has_commas(sample: &Sample) -> bool {
    let commas = sample.rules_with_pair(|before, comma| before.kind.ends_operand() && sample.slice(comma) == ",");
    commas > 0 && commas >= sample.rules_with_pair(|before, next| before.kind.ends_operand() && starts_operand(next))
}

/// `*x` and `1*x` repeat what follows them; `/` alone is also PEG's, so it needs the absence of everything else.
pub(super) fn is_abnf(sample: &Sample) -> bool {
    let is_prefix_count = |body: &&[Token]| {
        (0..body.len().saturating_sub(1)).any(|at| {
            let stands_apart = at == 0 || !is_glued(&body[at - 1], &body[at]) || body[at - 1].kind == TokenKind::Open;
            let is_count = sample.slice(&body[at]).ends_with('*') && !sample.slice(&body[at]).contains(' ');
            is_count && stands_apart && is_glued(&body[at], &body[at + 1]) && starts_operand(&body[at + 1])
        })
    };
    let counts = sample.bodies().filter(is_prefix_count).count();
    let is_core_rule = |text: &str| {
        ["SP", "WSP", "HTAB", "CRLF", "VCHAR", "DQUOTE", "HEXDIG"].contains(&text) && !sample.names.contains(text)
    };
    let slashes = sample.rules_with(|_, text| text == "/" || is_core_rule(text));
    let foreign = sample.rules_with(|token, text| {
        matches!(token.kind, TokenKind::Bar | TokenKind::Class)
            || text.starts_with('\'')
            || text == ","
            || text == "?"
            || text == "+"
    });
    let has_literals =
        sample.rules_with(|token, text| token.kind == TokenKind::Literal || text == "DIGIT" || text == "ALPHA") > 0;
    counts + slashes > foreign * 2
        && (has_literals || counts > 0)
        && (sample.terminator().is_none() || counts > 0 && foreign == 0)
}

pub(super) fn is_gbnf(sample: &Sample) -> bool {
    let is_foreign = |token: &Token, text: &str| match token.kind {
        TokenKind::Name => is_upper_case(text) && !sample.text[..token.span.start as usize].ends_with('['),
        TokenKind::Literal => !text.starts_with('"'),
        kind => matches!(kind, TokenKind::Code | TokenKind::Empty | TokenKind::AngleName),
    };
    sample.names.contains("root")
        && sample.terminator().is_none()
        && sample.rules_with(is_foreign) == 0
        && !sample.has_aside(|_, text| !text.starts_with('#'))
        && (sample.has_aside(|_, _| true)
            || sample.rules_with(|token, text| token.kind == TokenKind::Class || text.contains("\\n")) > 0)
}

pub(super) fn has_yacc_actions(sample: &Sample) -> bool {
    sample.rules_with(|_, text| text == "$$" || text == "%empty") > 0
}

pub(super) fn refine(notation: &mut Notation, sample: &Sample, choices: Choices) {
    let family = notation.family;
    if matches!(family, Family::Yacc | Family::Gbnf) {
        return;
    }
    let is_informal = matches!(family, Family::Bnf | Family::Arrow | Family::Sql);
    let has_literals = sample.rules_with(|token, _| token.kind == TokenKind::Literal) > 0;
    notation.stray_terminals |= (is_informal || !has_literals) && rules_with_bare_terminals(sample, notation) >= 2;
    notation.infix_signs = signs::are_terminals(sample, is_informal);
    notation.stray_terminals |= notation.infix_signs;
    notation.commas = has_commas(sample) || family == Family::Iso;
    notation.terminator =
        sample.terminator().or(notation.terminator.filter(|_| choices.family.is_some() || sample.len() == 0));
    if sample.rules_with_mark("/") > sample.rules_with_mark("|") && !notation.stray_terminals {
        notation.separator = '/';
    }
    let postfix = sample.rules_with(|token, _| token.kind == TokenKind::Postfix);
    let (mut classes, mut options, mut groups, mut repetitions) =
        (sample.rules_with(|token, _| token.kind == TokenKind::Class), 0, 0, 0);
    for body in sample.bodies() {
        for pair in pairs(sample.text, body) {
            let inside = &body[pair.open + 1..pair.close];
            let is_tight = body[pair.open..=pair.close].windows(2).all(|two| is_glued(&two[0], &two[1]));
            let is_symbol = |token: &Token| {
                sample.is_rule_name(token)
                    || token.kind == TokenKind::Literal
                    || sample.slice(token).len() > 1
                        && token.kind == TokenKind::Name
                        && !sample.slice(token).contains(char::is_lowercase)
                        && !pair.has_postfix
                        && postfix == 0
            };
            match sample.slice(&body[pair.open]) {
                "{" if !pair.has_postfix => repetitions += 1,
                "[" if is_tight && !inside.iter().any(is_symbol) => {
                    classes += usize::from(
                        family == Family::W3c && postfix > 0
                            || inside.iter().all(|token| !matches!(token.kind, TokenKind::Name | TokenKind::Ellipsis)),
                    )
                }
                "[" if pair.has_postfix => groups += 1,
                "[" => options += 1,
                _ => {}
            }
        }
    }
    let has_codes = sample.text.contains("#x") && sample.rules_with(|_, text| text.contains("#x")) > 0;
    notation.square = match family {
        Family::Sql | Family::GrammarKit => Bracket::Option,
        Family::W3c if choices.family.is_some() && options <= classes => Bracket::Class,
        _ if groups >= 2 && sample.rules_with_mark("?") >= 2 => Bracket::Group,
        _ if classes > (options + groups) * 4 => Bracket::Class,
        Family::W3c if options + groups + repetitions == 0 => Bracket::Class,
        _ => Bracket::Option,
    };
    let is_bracketed = options + repetitions > postfix;
    notation.prefers_postfix = family != Family::Sql && !is_bracketed && (postfix > 0 || notation.prefers_postfix)
        || family == Family::Colon && repetitions == 0;
    if has_codes && family == Family::W3c || sample.text.contains("<?TOKENS?>") {
        notation.escapes = Escapes::Never;
    }
}
