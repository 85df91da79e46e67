//! `bnfls automaton` and `bnfls items`.

use std::io::Write;

use bnfls_grammar::items::valid_items;
use bnfls_model::wording::{quoted, visible};
use bnfls_view::{automaton, items};
use serde_json::json;

use crate::{
    Answer, Failure,
    args::{Automaton, Drawing, Items, TextOrJson},
    remark,
    render::json,
    source::Source,
};

pub fn automaton(out: &mut dyn Write, arguments: &Automaton) -> Answer {
    let source = Source::well_formed(&arguments.input, "it is not drawn")?;
    let (model, grammar) = (&source.model, source.model.grammar());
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
    let start = model.start().ok_or(Failure::Reported)?;
    let prefix = items::read_prefix(model, &arguments.prefix)?;
    let found = valid_items(model.analysis(), start, &prefix);
    let lines: Vec<String> = found.iter().flatten().map(|&item| items::item(model, start, item)).collect();
    match found {
        _ if arguments.format == TextOrJson::Json => {
            json::print(out, &json!({ "viable": found.is_ok(), "items": lines }))?
        }
        Ok(_) => lines.iter().try_for_each(|line| writeln!(out, "{}", visible(line)))?,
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
