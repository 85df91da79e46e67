//! What a format's own declarations say of tokens, precedence and the start.

use bnfls_grammar::{Precedence, RuleId};
use bnfls_syntax::{Declaration, Document, Placed, Word};
use bnfls_text::Span;

use crate::{Code, names::Names, precedence::Operator, steering::Steering, wording::quoted};

/// A token's name, and the literal that is another way to write it.
#[derive(Clone, Copy, Debug)]
pub struct Alias {
    pub name: Word,
    pub literal: Word,
}

/// Adds what the block declares to `steering`, and returns the start rules that it names.
pub(crate) fn follow(placed: &Placed, document: &Document, names: &Names, steering: &mut Steering) -> Vec<RuleId> {
    let word = |symbol: Span| document.find_symbol(placed.block.slice(symbol));
    let mut starts = Vec::new();
    for declaration in &placed.block.declarations {
        match declaration {
            &Declaration::Token { name, alias } => {
                let Some(name) = word(name) else { continue };
                steering.tokens.push(name);
                steering.aliases.extend(alias.and_then(word).map(|literal| Alias { name, literal }));
            }
            &Declaration::Library { name, .. } => steering.tokens.extend(word(name)),
            &Declaration::End { name } => steering.end_names.extend(word(name)),
            Declaration::Precedence { associativity, symbols } => {
                let level = steering.operators.last().map_or(1, |last| last.precedence.level + 1);
                let precedence = Precedence { level, associativity: *associativity };
                let operator = |&span: &Span| {
                    Some(Operator { word: word(span)?, span: span.shift(placed.start), precedence, is_prefix: false })
                };
                steering.operators.extend(symbols.iter().filter_map(operator));
            }
            &Declaration::Expect { is_reduce_reduce, count } => {
                steering.expected.insert(if is_reduce_reduce { Code::ReduceReduce } else { Code::ShiftReduce }, count);
            }
            &Declaration::Start { name } => match word(name).and_then(|word| names.rule(word)) {
                Some(rule) => starts.push(rule),
                None => {
                    let problem = format!("there is no rule {} to start from", quoted(placed.block.slice(name)));
                    steering.problems.push((name.shift(placed.start), problem));
                }
            },
            _ => {}
        }
    }
    starts
}
