//! What makes no difference to the reading, but tells how new text should look: the family's name, comments, suffixes.

use super::{Trial, survey::Survey};
use crate::{
    choices::Choices,
    loose::Choice,
    notation::{Bracket, Family, Notation},
    spellings::{COMMENTS, comment_style, is_arrow},
    tree::{Block, Token, TokenKind},
};

pub(super) fn family_of(define: &str, has_angle_names: bool) -> Family {
    match define {
        _ if has_angle_names => Family::Bnf,
        _ if is_arrow(define) => Family::Arrow,
        ":" | "::" => Family::Colon,
        "=" => Family::Wirth,
        _ => Family::W3c,
    }
}

pub(super) fn finish(best: &Trial, survey: &Survey, chosen: Choices) -> Notation {
    let mut notation = best.notation.clone();
    let has_iso_marks = notation.commas || notation.spaced_names && notation.terminator == Some(';');
    if chosen.family.is_none() && notation.family == Family::Wirth && has_iso_marks {
        notation.family = Family::Iso;
    }
    notation.habits.has_chosen_marks = chosen.made().any(|choice| {
        matches!(
            choice,
            Choice::Terminals(_)
                | Choice::InfixSigns(_)
                | Choice::TerminalParentheses(_)
                | Choice::Operators(_)
                | Choice::Square(_)
                | Choice::Curly(_)
        )
    });
    let preset = Notation::preset(notation.family);
    let beside_rules =
        best.blocks.iter().find_map(|block| comment_style(block.slice(block.tokens_of(TokenKind::Comment).next()?)));
    // A `;` is a safe comment only where the file has it after symbols too.
    let is_safe =
        |&style: &usize| COMMENTS[style].0 != "<!--" && (COMMENTS[style].0 != ";" || notation.terminator != Some(';'));
    notation.comment = survey.comment.or(beside_rules).filter(is_safe).map_or(preset.comment, |style| COMMENTS[style]);

    let rules_with = |kind: TokenKind, marks: &[&str]| {
        let has = |block: &&Block| block.tokens_of(kind).any(|span| marks.contains(&block.slice(span)));
        best.blocks.iter().filter(has).count()
    };
    let suffixes = rules_with(TokenKind::Postfix, &["?", "*", "+", "∗", "⁺"]);
    let (squares, braces) = (rules_with(TokenKind::Open, &["["]), rules_with(TokenKind::Open, &["{"]));
    let is_skipped_token = |block: &Block| block.tokens_of(TokenKind::Label).any(|span| block.slice(span) == "!");
    let is_phrase =
        |block: &Block| block.head().is_some_and(|head| block.slice(head.name).starts_with(char::is_uppercase));
    notation.habits.small_names_are_tokens =
        best.blocks.iter().any(is_skipped_token) && best.blocks.iter().any(is_phrase);
    let has_suffix_after = |closing: &str| {
        best.blocks.iter().any(|block| {
            let is_pair = |pair: &[Token]| pair[1].kind == TokenKind::Postfix && block.slice(pair[0].span) == closing;
            block.tokens.windows(2).any(is_pair)
        })
    };
    notation.habits.suffixes_braces = !notation.quoted && has_suffix_after("}") && !has_suffix_after(")");
    notation.habits.lacks_braces = notation.family == Family::Sql && braces == 0 && survey.is_whole;
    notation.prefers_postfix = match notation.family {
        _ if !notation.quoted => {
            suffixes > 0 && notation.square == Bracket::Terminal && notation.curly == Bracket::Terminal
        }
        Family::Sql => false,
        Family::Colon if braces == 0 => true,
        _ => suffixes >= squares + braces && (suffixes > 0 || preset.prefers_postfix),
    };
    notation
}
