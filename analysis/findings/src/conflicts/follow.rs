//! Points at the places through which a token comes to follow a rule.

use bnfls_grammar::{Position, Symbol, TerminalId, explain::FollowChain};
use bnfls_model::{
    Model,
    wording::{quoted, token},
};

use super::POINTED_AT;
use crate::Related;

/// Each use that passes the token down, and then the symbol that supplies it.
pub(super) fn links(model: &Model, chain: &FollowChain, next: TerminalId) -> Vec<Related> {
    let next = token(model.grammar(), next);
    let links_through = |uses: &[Position]| -> Vec<Related> {
        uses.iter().filter_map(|&position| passing_on(model, position)).take(POINTED_AT).collect()
    };
    if let (Some(source), Some((&last, before))) = (chain.source, chain.uses.split_last()) {
        let mut links = links_through(before);
        links.push(supplying(model, source, last, &next));
        return links;
    }
    let mut links = links_through(&chain.uses);
    if let Some(start) = model.start() {
        links.push(Related::context(model.rule_span(start), format!("{next} follows the start rule")));
    }
    links
}

fn passing_on(model: &Model, position: Position) -> Option<Related> {
    let grammar = model.grammar();
    let Symbol::Rule(used) = grammar.symbol(position) else { return None };
    if !grammar.is_named(used) {
        return None;
    }
    let (used, owner) = (quoted(grammar.name(used)), quoted(grammar.name(grammar.rule_of(grammar.alt_at(position)))));
    let words = format!("what follows {owner} can follow {used}, which can end it here");
    Some(Related::context(model.symbol_span(position), words))
}

fn supplying(model: &Model, source: Position, before: Position, next: &str) -> Related {
    let grammar = model.grammar();
    // In `{ x A }`, what comes after `A` is the repetition that holds it.
    let is_next_round = match grammar.symbol(source) {
        Symbol::Rule(part) => !grammar.is_named(part) && model.rule_span(part).contains(model.symbol_span(before)),
        Symbol::Terminal(_) => false,
    };
    let place = if is_next_round { "in the next round" } else { "here" };
    let before = quoted(&grammar.describe(grammar.symbol(before)));
    Related::context(model.symbol_span(source), format!("{next} can come after {before} {place}"))
}
