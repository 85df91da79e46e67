//! `bnfls automaton` and `bnfls items`.

use std::io::Write;

use bnfls_model::wording::{quoted, visible};
use bnfls_view::{
    automaton, items,
    lr::{Parser, graph::Graph},
};
use serde_json::json;

use crate::{
    Answer, Failure,
    args::{Automaton, Drawing, Items, TextOrJson},
    remark,
    render::{json, lr},
    source::Source,
};

pub fn automaton(out: &mut dyn Write, arguments: &Automaton) -> Answer {
    let source = Source::well_formed(&arguments.input, "it is not drawn")?;
    let (model, grammar) = (&source.model, source.model.grammar());
    if let Some(kind) = arguments.kind {
        let parser = Parser::new(model, kind).and_then(|parser| parser.check_printable().map(|()| parser));
        let graph = Graph::new(&parser.map_err(|limit| source.failure(&limit))?);
        match arguments.format {
            Drawing::Dot => out.write_all(graph.dot().as_bytes())?,
            Drawing::Mermaid => out.write_all(graph.mermaid().as_bytes())?,
        }
        return Ok(true);
    }
    match (
        bnfls_grammar::automaton::automaton(model.analysis(), model.start().ok_or(Failure::Reported)?),
        arguments.format,
    ) {
        (Ok(machine), Drawing::Dot) => out.write_all(automaton::dot(model, &machine).as_bytes())?,
        (Ok(machine), Drawing::Mermaid) => out.write_all(automaton::mermaid(model, &machine).as_bytes())?,
        (Err(alt), _) => {
            let line = model.line_of(model.alt_span(alt));
            let (name, body) =
                (quoted(grammar.name(grammar.rule_of(alt))), quoted(&grammar.describe_all(grammar.symbols(alt))));
            remark(&format!(
                "{}:{line}: {name} is not right-linear: in {body}, a rule stands before the last symbol",
                source.name
            ));
            return Ok(false);
        }
    }
    Ok(true)
}

pub fn items(out: &mut dyn Write, arguments: &Items) -> Answer {
    let source = Source::well_formed(&arguments.input, "it has no items")?;
    let (model, grammar) = (&source.model, source.model.grammar());
    if grammar.has_parts() {
        return Err(source.failure(
            "LR(0) items need plain rules: rewrite the groups, options and repetitions with `bnfls convert --plain`",
        ));
    }
    let prefix = items::read_prefix(model, &arguments.prefix)?;
    let parser = Parser::new(model, arguments.kind).map_err(|limit| source.failure(&limit))?;
    let found = items::state_after(&parser, &prefix);
    let (mut lines, mut conflicts) = (Vec::new(), Vec::new());
    if let Ok(state) = found {
        lines.extend(parser.items(state).into_iter().map(|item| parser.item_with_lookahead(state, item)));
        conflicts = parser.conflicts(state);
    }
    match found {
        _ if arguments.format == TextOrJson::Json => {
            let conflicts: Vec<_> = conflicts.iter().map(|conflict| lr::conflict(&parser, conflict)).collect();
            let state = found.ok().map(|state| state.index());
            json::print(
                out,
                &json!({ "viable": found.is_ok(), "items": lines, "state": state, "conflicts": conflicts }),
            )?
        }
        Ok(state) => {
            lines.iter().try_for_each(|line| writeln!(out, "{}", visible(line)))?;
            for conflict in &conflicts {
                let (kind, what) = (arguments.kind.name(), parser.conflict_in_words(conflict));
                let settling = items::kind_that_settles(&parser, conflict);
                let cure = settling.map_or(String::new(), |kind| format!("; {} settles it", kind.name()));
                writeln!(out, "\n{kind} conflict in state {}, {what}{cure}", state.index())?;
            }
        }
        Err(at) => {
            let place = if at == 0 {
                "come first".to_owned()
            } else {
                format!("come after {}", quoted(&grammar.describe_all(&prefix[..at])))
            };
            writeln!(
                out,
                "{} is not a viable prefix: {} cannot {place}",
                quoted(arguments.prefix.trim()),
                quoted(&grammar.describe(prefix[at]))
            )?;
        }
    }
    Ok(!lines.is_empty())
}
