//! Decides, among bare terminals, which brackets are operators: `( a | b )` groups, but `( E )` is three terminals.

use crate::{
    notation::{Bracket, Notation},
    tree::{Token, TokenKind},
};

/// Rules by these names hold a language's own braces or square brackets.
const BRACKETED_THINGS: [(&str, &str); 6] =
    [("{", "block"), ("{", "compound"), ("{", "object"), ("{", "dict"), ("[", "array"), ("[", "index")];

pub(crate) fn closing(open: &str) -> &'static str {
    match open {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

/// A matched pair of brackets, as indices of tokens.
pub(crate) struct Pair {
    pub open: usize,
    pub close: usize,
    /// Whether bars divide the inside into alternatives, none of them blank.
    pub has_choice: bool,
    pub has_postfix: bool,
}

pub(crate) fn pairs(text: &str, tokens: &[Token]) -> Vec<Pair> {
    let slice = |at: usize| &text[tokens[at].span.range()];
    let mut open: Vec<(usize, bool, bool)> = Vec::new();
    let mut found = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            TokenKind::Open => open.push((at, false, false)),
            TokenKind::Bar => {
                if let Some((start, has_bar, has_blank)) = open.last_mut() {
                    *has_bar = true;
                    *has_blank |=
                        *start + 1 == at || tokens.get(at + 1).is_some_and(|next| next.kind == TokenKind::Close);
                }
            }
            TokenKind::Close => {
                if let Some((start, has_bar, has_blank)) =
                    open.pop_if(|(start, ..)| closing(slice(*start)) == slice(at))
                    && !has_blank
                {
                    let has_postfix = tokens.get(at + 1).is_some_and(|next| next.kind == TokenKind::Postfix);
                    found.push(Pair { open: start, close: at, has_choice: has_bar, has_postfix });
                }
            }
            _ => {}
        }
    }
    found
}

/// Turns the brackets that are terminals into [`TokenKind::Bare`].
pub(crate) fn resolve(text: &str, tokens: &mut [Token], rule_name: &str, notation: &Notation) {
    let is_bracket = |token: &Token| matches!(token.kind, TokenKind::Open | TokenKind::Close);
    if !tokens.iter().any(is_bracket) {
        return;
    }
    let means_operator = |mark: &str| match mark {
        "[" | "]" => notation.square != Bracket::Terminal,
        "{" | "}" => notation.curly != Bracket::Terminal,
        _ => false,
    };
    let is_edge = |at: Option<usize>| {
        at.and_then(|at| tokens.get(at)).is_none_or(|token| {
            matches!(token.kind, TokenKind::Define | TokenKind::Bar | TokenKind::Terminator | TokenKind::Comment)
        })
    };
    // Where a bracket is an operator, an unmatched one is an error, unless it is an alternative by itself.
    let mut is_operator: Vec<bool> = (0..tokens.len())
        .map(|at| {
            means_operator(&text[tokens[at].span.range()]) && !(is_edge(at.checked_sub(1)) && is_edge(Some(at + 1)))
        })
        .collect();
    let rule_name = rule_name.to_lowercase();
    for pair in pairs(text, tokens) {
        let mark = &text[tokens[pair.open].span.range()];
        let is_the_thing = is_edge(pair.open.checked_sub(1))
            && is_edge(Some(pair.close + 1))
            && !notation.doubts.is_empty()
            && BRACKETED_THINGS.iter().any(|&(open, word)| open == mark && rule_name.contains(word));
        let verdict = pair.close > pair.open + 1
            && (pair.has_choice || pair.has_postfix || (means_operator(mark) && !is_the_thing));
        is_operator[pair.open] = verdict;
        is_operator[pair.close] = verdict;
    }
    for at in 0..tokens.len() {
        let follows_terminal =
            tokens[at].kind == TokenKind::Postfix && at > 0 && tokens[at - 1].kind == TokenKind::Bare;
        if follows_terminal || (is_bracket(&tokens[at]) && !is_operator[at]) {
            tokens[at].kind = TokenKind::Bare;
        }
    }
}
