//! Which choices are worth trying. A text without a `[` raises no question about square brackets.

use super::{facts::is_mark_of_hiding, sketch::alternatives, survey::Survey};
use crate::{
    loose::{Choice, Terminals, scan::split_head},
    notation::{Bracket, Escapes, Family, Notation},
    spellings::{OPTIONAL, is_everyday, is_suffix, maybe_empty},
    tree::{Block, BlockKind, Token, TokenKind},
};

/// For each new question that the rest of a long file raises, the judge reads so many of the blocks that raise it.
const BLOCKS_FOR_NEWS: usize = 5;

pub(super) fn by_survey(survey: &Survey, notation: &Notation) -> Vec<Choice> {
    let choices = [
        (survey.has_spaced_heads, Choice::SpacedNames(false)),
        (survey.has_letter_names && !notation.quoted, Choice::Letters(true)),
        (notation.square == Bracket::Class, Choice::Square(Bracket::Option)),
        (notation.terminator.is_some(), Choice::Terminator(None)),
    ];
    choices.into_iter().filter(|&(holds, _)| holds).map(|(_, choice)| choice).collect()
}

/// The blocks that suggest a choice which has not been `weighed`.
pub(super) fn blocks_with_news<'a>(
    blocks: impl Iterator<Item = &'a Block>,
    notation: &Notation,
    weighed: &[Choice],
) -> Vec<&'a Block> {
    let mut news: Vec<(Choice, usize)> = Vec::new();
    let has_news = |block: &&Block| {
        let mut is_wanted = false;
        by_block(block, notation, &mut |choice| {
            if weighed.contains(&choice) {
                return;
            }
            match news.iter_mut().find(|(known, _)| *known == choice) {
                Some((_, count)) if is_wanted || *count == BLOCKS_FOR_NEWS => {}
                Some((_, count)) => (*count, is_wanted) = (*count + 1, true),
                None => {
                    news.push((choice, 1));
                    is_wanted = true;
                }
            }
        });
        is_wanted
    };
    blocks.filter(has_news).collect()
}

pub(super) fn by_block(block: &Block, notation: &Notation, suggest: &mut dyn FnMut(Choice)) {
    let Some(head) = block.head().filter(|head| !head.define.is_empty()) else {
        return by_headless(block, suggest);
    };
    if block.error.is_some() && block.text.contains('\\') {
        suggest(Choice::Escapes(Escapes::Never));
    }
    let mut depth = 0usize;
    let mut before = Token { kind: TokenKind::Define, span: head.define };
    for &token in block.tokens.iter().filter(|token| token.span.start >= head.define.end) {
        if token.kind == TokenKind::Comment && !notation.quoted {
            by_mark(block, token, notation, suggest);
        }
        if token.kind.is_trivia() {
            continue;
        }
        let gap = &block.text.as_bytes()[before.span.end as usize..token.span.start as usize];
        if gap.contains(&b'\n') || gap.contains(&b'\r') {
            match (before.kind, token.kind) {
                (TokenKind::Define, TokenKind::Bar) => suggest(Choice::EmptyBeforeBar(true)),
                (TokenKind::Define | TokenKind::Bar | TokenKind::Comma, _)
                | (_, TokenKind::Bar | TokenKind::Terminator) => {}
                _ if notation.terminator.is_none() && depth == 0 => suggest(Choice::LinesAreAlternatives(true)),
                _ => {}
            }
        }
        by_token(block, before, token, notation, suggest);
        // `S -> a A, A -> b`.
        if matches!(block.slice(before.span), "," | ";")
            && split_head(&block.text[token.span.start as usize..])
                .is_some_and(|head| head.operator == notation.define && !is_everyday(head.operator))
        {
            suggest(Choice::Terminator(block.slice(before.span).chars().next()));
        }
        depth = (depth + usize::from(token.kind == TokenKind::Open && notation.quoted))
            .saturating_sub(usize::from(token.kind == TokenKind::Close));
        before = token;
    }
    match block.slice(before.span) {
        mark @ (";" | "." | ",") => suggest(Choice::Terminator(mark.chars().next())),
        _ if block.error.is_some() && notation.quoted && block.text.contains('[') => {
            suggest(Choice::Square(Bracket::Class))
        }
        _ => {}
    }
    if let Some(mark) = alternatives(block).find_map(maybe_empty) {
        suggest(Choice::Empty(Some(mark.spelling)));
    }
}

fn by_headless(block: &Block, suggest: &mut dyn FnMut(Choice)) {
    if block.kind == BlockKind::TokenSection {
        suggest(Choice::Escapes(Escapes::Never));
    }
    let Some(first) = block.tokens.iter().find(|token| token.kind != TokenKind::Comment) else { return };
    match split_head(&block.text[first.span.start as usize..]) {
        Some(head) if !head.name.contains(' ') => suggest(Choice::OtherDefine(head.operator)),
        _ if first.span.start == 0 => suggest(Choice::FlushContinuations(true)),
        _ => {}
    }
}

fn by_token(block: &Block, before: Token, token: Token, notation: &Notation, suggest: &mut dyn FnMut(Choice)) {
    let text = block.slice(token.span);
    let is_glued = before.span.end == token.span.start;
    if text == "||" || text == "|" && is_glued && before.kind == TokenKind::Bar {
        suggest(Choice::DoubleBars(true));
    }
    if text == "+" && !is_glued && before.kind == TokenKind::Literal && notation.quoted {
        suggest(Choice::JoiningPlus(true));
    }
    if notation.quoted && is_mark_of_hiding(block, token) {
        suggest(Choice::HidingAngles(true));
    }
    match token.kind {
        TokenKind::Name if text.ends_with(['t', 'ₜ']) => {
            let suffix = OPTIONAL.into_iter().find(|suffix| text.ends_with(suffix));
            let is_in_parentheses = text == "opt" && is_glued && block.slice(before.span) == "(";
            suffix
                .into_iter()
                .for_each(|suffix| suggest(Choice::Optional(Some(if is_in_parentheses { "(opt)" } else { suffix }))));
        }
        TokenKind::AngleName | TokenKind::Special if text == "<sub>" => suggest(Choice::Optional(Some(OPTIONAL[0]))),
        TokenKind::Literal if text == r#"'\"'"# => suggest(Choice::Escapes(Escapes::Never)),
        TokenKind::Code | TokenKind::Class if text.contains("#x") => suggest(Choice::Escapes(Escapes::Never)),
        TokenKind::Postfix if !notation.quoted && text == "?" && block.slice(before.span) == "]" => {
            [Choice::Operators(false), Choice::Square(Bracket::Group)].into_iter().for_each(suggest)
        }
        TokenKind::Postfix if !notation.quoted => suggest(Choice::Operators(false)),
        TokenKind::Postfix if block.slice(before.span) == "]" => suggest(Choice::Square(Bracket::Group)),
        TokenKind::Postfix if block.slice(before.span) == "}" && text == "?" => suggest(Choice::Curly(Bracket::Group)),
        TokenKind::Postfix | TokenKind::Minus if !is_glued && text != "?" => suggest(Choice::InfixSigns(true)),
        TokenKind::Bar if text == "|" && !notation.quoted => suggest(Choice::TerminalBars(true)),
        TokenKind::Bar if text == "/" => {
            [Choice::Separator('/'), Choice::InfixSigns(true)].into_iter().for_each(suggest)
        }
        TokenKind::Open | TokenKind::Bare | TokenKind::Unexpected => by_mark(block, token, notation, suggest),
        _ => {}
    }
}

fn by_mark(block: &Block, token: Token, notation: &Notation, suggest: &mut dyn FnMut(Choice)) {
    let (text, rest) = (block.slice(token.span), &block.text[token.span.start as usize..]);
    let is_lenient = !notation.quoted || notation.habits.stray_terminals;
    let is_unexpected = token.kind == TokenKind::Unexpected;
    let choices: &[Choice] = match text {
        "[" if !notation.quoted => {
            &[Choice::Operators(true), Choice::Square(Bracket::Option), Choice::Square(Bracket::Terminal)]
        }
        "{" if !notation.quoted && rest[1..].trim_start().starts_with(char::is_uppercase) && rest.contains('|') => &[
            Choice::Operators(true),
            Choice::Curly(Bracket::Repetition),
            Choice::Curly(Bracket::Terminal),
            Choice::Curly(Bracket::Group),
        ],
        "{" if !notation.quoted => {
            &[Choice::Operators(true), Choice::Curly(Bracket::Repetition), Choice::Curly(Bracket::Terminal)]
        }
        "[" | "{" if notation.family == Family::Sql => &[],
        "[" if is_lenient => &[Choice::Square(Bracket::Terminal)],
        "{" if is_lenient => &[Choice::Curly(Bracket::Terminal)],
        "[" if may_be_class(rest) => &[Choice::Square(Bracket::Class)],
        "(" if notation.quoted && (is_lenient || encloses_one_name(rest)) => &[Choice::TerminalParentheses(true)],
        "," if notation.quoted => &[Choice::Commas(true)],
        ";" if is_unexpected => &[Choice::Terminator(Some(';')), Choice::SemicolonComments(true)],
        ";" if rest.starts_with("; ") => &[Choice::SemicolonComments(true)],
        "/" => &[Choice::Separator('/')],
        "*" | "+" | "?" if notation.letters => &[Choice::Suffixes(true)],
        "-" | "->" if rest.starts_with("->") && notation.quoted => &[Choice::ArrowActions(true)],
        ">" if is_unexpected => &[Choice::ArrowActions(true)],
        "+" | "-" | "*" if is_unexpected => &[Choice::InfixSigns(true)],
        _ if rest.starts_with(['#', '@']) && rest[1..].starts_with(char::is_alphabetic) => {
            &[Choice::MarkedActions(true)]
        }
        _ => &[],
    };
    choices.iter().copied().for_each(&mut *suggest);
    if is_unexpected {
        suggest(Choice::Terminals(Terminals::Mixed));
    }
    if notation.quoted && is_lenient {
        suggest(Choice::InfixSigns(true));
    }
}

/// `( expr )`, with no suffix.
fn encloses_one_name(text: &str) -> bool {
    let after =
        text[1..].trim_start_matches(' ').trim_start_matches(|c: char| c.is_alphanumeric() || "_-<>'".contains(c));
    after
        .trim_start_matches(' ')
        .strip_prefix(')')
        .is_some_and(|rest| !rest.trim_start_matches(' ').starts_with(is_suffix))
}

/// `[abc]`, `[ \t]` or `['a'-'z']`; but not `[ "else" block ]` or `[<sign>]`.
fn may_be_class(text: &str) -> bool {
    let inner = &text[1..text.bytes().take(80).position(|byte| byte == b']').unwrap_or(1).max(1)];
    let words = inner.split(' ').filter(|word| !word.is_empty()).count();
    !inner.starts_with('<') && (words <= 1 && !inner.ends_with(' ') || inner.contains(['\\', '-']))
}
