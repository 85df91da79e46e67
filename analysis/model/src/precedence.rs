//! Declared precedence: `bnfls: left "+" "-"` and its kin, later lines binding tighter.

use bnfls_grammar::{Associativity, Precedence, rewrite::Draft};
use bnfls_syntax::{Document, TokenKind, Word, literal_value, states_precedence};
use bnfls_text::Span;

use crate::{Model, wording::quoted};

/// One operator of a declaration.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    /// A literal's value, or a token's name.
    pub word: Word,
    pub span: Span,
    pub precedence: Precedence,
    /// Whether this is only about the terminal where it stands before its operand, as in `- E`.
    pub is_prefix: bool,
}

/// Adds the operators in a comment's `argument`, which stands at `offset`, one level above those `declared`.
pub(crate) fn declare(
    declared: &mut Vec<Operator>,
    verb: &str,
    argument: &str,
    offset: u32,
    document: &Document,
) -> Result<(), String> {
    let associativity = match verb {
        "left" => Associativity::Left,
        "nonassoc" => Associativity::Forbidden,
        _ => Associativity::Right,
    };
    let level = declared.last().map_or(1, |last| last.precedence.level + 1);
    let mut problem = Ok(());
    let mut at = 0;
    for piece in argument.split_inclusive(char::is_whitespace) {
        let text = piece.trim_end();
        let span = Span::new(at, at + text.len()).shift(offset);
        at += piece.len();
        match word_of(text, document) {
            Some(word) => declared.push(Operator {
                word,
                span,
                precedence: Precedence { level, associativity },
                is_prefix: verb == "prefix",
            }),
            None if text.is_empty() => {}
            None => problem = Err(format!("the grammar has no terminal {}", quoted(text))),
        }
    }
    problem
}

/// Gives the alternatives of each left-recursive rule the precedence of their order, as ANTLR does. They group to the
/// left, but for those with `<assoc=right>`.
pub(crate) fn rank_by_order(model: &Model, draft: &mut Draft) {
    let grammar = model.grammar();
    for rule in grammar.named_rules().filter(|&rule| model.analysis().is_left_recursive(rule)) {
        let Some(placed) = model.definitions(rule).next() else { continue };
        let says_right =
            |&span: &Span| states_precedence(placed.block.slice(span)) && placed.block.slice(span).contains("right");
        let alts = grammar.alternatives(rule);
        // Each option stands before its alternative.
        let alt_after =
            |option: Span| alts.partition_point(|&alt| model.alt_span(alt).end <= placed.start + option.start);
        let right: Vec<usize> = placed.block.tokens_of(TokenKind::Action).filter(says_right).map(alt_after).collect();
        for (at, sequence) in draft.rule(rule).alternatives.clone().into_iter().enumerate() {
            let associativity = if right.contains(&at) { Associativity::Right } else { Associativity::Left };
            draft.state_precedence(sequence, Precedence { level: (alts.len() - at) as u32, associativity });
        }
    }
}

fn word_of(text: &str, document: &Document) -> Option<Word> {
    let is_quoted = text.len() > 2 && ['"', '\''].iter().any(|&mark| text.starts_with(mark) && text.ends_with(mark));
    if is_quoted {
        return document.find_word(&literal_value(text, document.notation().escapes));
    }
    document.find_word(text).or_else(|| document.find_name(text))
}
