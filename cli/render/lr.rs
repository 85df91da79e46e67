//! An LR table as JSON, written a state at a time.

use std::io::{self, Write};

use bnfls_classes::lr::{Conflict, StateId};
use bnfls_model::{bare, lr_wording};
use bnfls_view::lr::{Parser, conflict_name};
use serde_json::{Value, json};

use super::json::{list, open_with_summary};

pub fn table(out: &mut dyn Write, parser: &Parser<'_>) -> io::Result<()> {
    let grammar = parser.table.plain.grammar();
    let production = |alt| {
        let (rule, length) = (bare(grammar.name(grammar.rule_of(alt))), grammar.symbols(alt).len());
        json!({ "number": parser.number(alt), "rule": rule, "length": length, "text": grammar.production(alt) })
    };
    let states = parser.states();
    open_with_summary(out, parser.model)?;
    write!(out, "\"kind\": \"{}\", \"productions\": [", parser.table.kind.key())?;
    list(out, "\n  ", parser.productions().map(production))?;
    write!(out, "\n], \"states\": [")?;
    list(out, "\n  ", states.iter().map(|&id| state(parser, id)))?;
    write!(out, "\n], \"conflicts\": [")?;
    list(out, "\n  ", states.iter().flat_map(|&id| parser.conflicts(id)).map(|found| conflict(parser, &found)))?;
    writeln!(out, "\n]}}")
}

fn state(parser: &Parser<'_>, id: StateId) -> Value {
    let (plain, items) = (parser.table.plain, parser.items(id));
    let cells = parser.row(id).into_iter().map(|cell| {
        let actions: Value = cell.actions.iter().map(|&action| parser.action(action)).collect();
        (lr_wording::token(plain, cell.token), actions)
    });
    let gotos = parser.table.automaton[id].gotos.iter();
    json!({
        "number": id.index(),
        "items": items.iter().map(|&item| lr_wording::item(plain, item)).collect::<Value>(),
        "lookaheads": items.iter().map(|&item| parser.lookahead(id, item)).collect::<Value>(),
        "action": cells.collect::<Value>(),
        "goto": gotos.map(|goto| (bare(plain.grammar().name(goto.on)), goto.to.index())).collect::<Value>(),
    })
}

pub fn conflict(parser: &Parser<'_>, conflict: &Conflict) -> Value {
    json!({
        "state": conflict.state.index(),
        "code": conflict_name(conflict),
        "lookahead": parser.tokens(conflict.tokens.iter().copied()),
        "reductions": conflict.reductions().map(|alt| parser.number(alt)).collect::<Value>(),
        "message": parser.conflict_in_words(conflict),
    })
}
