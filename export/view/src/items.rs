//! Reads a prefix of symbols, and finds the LR state that it leads to.

use bnfls_classes::lr::{Conflict, Kind, Label, StateId};
use bnfls_grammar::{Symbol, TerminalKind};
use bnfls_model::{Model, wording::quoted};

use crate::lr::Parser;

/// The symbols of `text`, by longest match. They may be spelled as in the file, or without quotes and brackets.
pub fn read_prefix(model: &Model, text: &str) -> Result<Vec<Symbol>, String> {
    let grammar = model.grammar();
    let mut spellings: Vec<(&str, Symbol)> = Vec::new();
    for terminal in grammar.terminals() {
        let plain = match &grammar.terminal(terminal).kind {
            TerminalKind::Literal(text) | TerminalKind::Name(text) => text,
            TerminalKind::Token(rule) => model.name(*rule),
            _ => "",
        };
        spellings.extend([grammar.spelling(terminal), plain].map(|spelling| (spelling, Symbol::Terminal(terminal))));
    }
    let rules = grammar.named_rules().filter(|&rule| !model.is_token(rule));
    spellings
        .extend(rules.flat_map(|rule| [grammar.name(rule), model.name(rule)].map(|name| (name, Symbol::Rule(rule)))));
    let mut symbols = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() && rest != "ε" {
        let matches = spellings.iter().filter(|(spelling, _)| !spelling.is_empty() && rest.starts_with(spelling));
        let unknown =
            || format!("{} is not a symbol of the grammar", quoted(rest.split_whitespace().next().unwrap_or(rest)));
        let &(spelling, symbol) = matches.max_by_key(|(spelling, _)| spelling.len()).ok_or_else(unknown)?;
        symbols.push(symbol);
        rest = rest[spelling.len()..].trim_start();
    }
    Ok(symbols)
}

/// The state that `prefix` leads to. Fails with the index of the first symbol that no item allows.
pub fn state_after(parser: &Parser<'_>, prefix: &[Symbol]) -> Result<StateId, usize> {
    let (plain, automaton) = (parser.table.plain, parser.table.automaton);
    prefix.iter().enumerate().try_fold(StateId::default(), |state, (at, &symbol)| {
        Label::all_of(symbol, plain).find_map(|label| automaton[state].after(label)).ok_or(at)
    })
}

/// The first kind after the parser's own that does not have the conflict. The kinds up to LALR(1) share their states.
pub fn kind_that_settles(parser: &Parser<'_>, conflict: &Conflict) -> Option<Kind> {
    let is_same = |other: &Conflict| (other.reduction, other.rival) == (conflict.reduction, conflict.rival);
    [Kind::Slr1, Kind::Lalr1].into_iter().filter(|&kind| kind > parser.table.kind).find(|&kind| {
        let Ok(table) = parser.model.lr_table(kind) else { return false };
        !table.conflicts_in(conflict.state, &table.contested(conflict.state)).iter().any(is_same)
    })
}
