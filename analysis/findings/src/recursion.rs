//! Puts left recursion into words.

use bnfls_grammar::{AltId, Position, RuleId, RuleKind, Symbol, explain::ambiguity, rewrite::binary_operators};
use bnfls_model::{
    Code, Model,
    wording::{any_token, list, quoted},
};

use crate::{Finding, Related, conflicts::add_ambiguity};

/// How many rules of a long cycle are named.
const NAMED: usize = 10;

pub(crate) fn finding(model: &Model, rule: RuleId, budget: Option<usize>) -> Finding {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let cycle = analysis.cycle(rule);
    let named = cycle.steps.iter().filter_map(|&step| match grammar.symbol(step) {
        Symbol::Rule(next) if grammar.is_named(next) => Some((step, next)),
        _ => None,
    });
    let named: Vec<_> = named.collect();
    let mut path: Vec<String> = named.iter().take(NAMED).map(|&(_, next)| quoted(grammar.name(next))).collect();
    if !cycle.is_whole || named.len() > NAMED {
        path.push("others".to_owned());
    } else {
        path.pop();
    }
    let through = if path.is_empty() { String::new() } else { format!(" through {}", path.join(", then ")) };
    let hiding: Vec<String> = cycle
        .steps
        .iter()
        .flat_map(|&step| grammar.around(step).0)
        .take(4)
        .map(|&symbol| quoted(&grammar.describe(symbol)))
        .collect();
    let behind = if hiding.is_empty() {
        String::new()
    } else {
        format!(", as {} can be empty", list(hiding.into_iter(), "and"))
    };
    let name = quoted(grammar.name(rule));
    let alt = cycle.steps.first().map(|&step| grammar.alt_at(step));
    let span = alt.map_or(model.rule_span(rule), |alt| model.alt_span(alt));
    let mut finding = Finding::new(
        Code::LeftRecursion,
        span,
        format!("{name} is left-recursive: it can begin with itself{through}{behind}"),
    );
    for (at, &(step, next)) in named.iter().enumerate().take(NAMED) {
        let (from, next) = (quoted(grammar.name(grammar.rule_of(grammar.alt_at(step)))), quoted(grammar.name(next)));
        match at {
            0 => finding.label = format!("this can begin with {next}"),
            _ => {
                finding.related.push(Related::context(model.symbol_span(step), format!("{from} can begin with {next}")))
            }
        }
    }
    let siblings = grammar.alternatives(rule).iter().copied().filter(|&other| Some(other) != alt);
    let (recursive, bases): (Vec<AltId>, Vec<AltId>) =
        siblings.take(200).partition(|&other| analysis.is_left_recursive_alt(other));
    finding.related.extend(
        recursive
            .iter()
            .take(NAMED)
            .map(|&other| Related::rival(model.alt_span(other), "is left-recursive too".to_owned())),
    );
    if let Some(budget) = budget {
        let rivals: Vec<AltId> = alt.into_iter().chain(bases.into_iter().take(4)).chain(recursive).collect();
        ambiguity(analysis, &rivals, budget / 4)
            .into_iter()
            .for_each(|found| add_ambiguity(model, &mut finding, found));
    }
    let help = match () {
        _ if !analysis.is_productive(rule) => "give the rule an alternative that does not lead back to it",
        _ if binary_operators(grammar, rule) > 0 => {
            "with the rule on both sides of an operator, nothing says which binds first; split it into one rule for each level of precedence"
        }
        _ => "a top-down parser would loop here without reading; write the recursion as a tail rule or a repetition",
    };
    let idle = cycle.steps.iter().take(NAMED * 2).find_map(|&step| idle_group(model, step));
    finding.notes.extend(idle.map(|text| {
        ("note", format!("{} is read as a group; if its parentheses are terminals, quote them", quoted(&text)))
    }));
    let has_ranks = || grammar.alternatives(rule).iter().any(|&alt| grammar.precedence(alt).is_some());
    if analysis.has_operators(rule) && has_ranks() {
        let unranked = any_token(grammar, &analysis.unranked_operators(rule));
        finding
            .notes
            .push(("note", format!("declared precedence would settle this, but there is none for {unranked}")));
    }
    finding.note("help", help.to_owned())
}

/// The text at `position` if it is `( E )`, which as a group says no more than `E`.
fn idle_group(model: &Model, position: Position) -> Option<String> {
    let grammar = model.grammar();
    let Symbol::Rule(part) = grammar.symbol(position) else { return None };
    let is_idle = grammar.rule(part).kind == RuleKind::Group
        && matches!(grammar.alternatives(part), &[only] if grammar.symbols(only).len() == 1);
    is_idle.then(|| model.document().slice(model.symbol_span(position))).filter(|text| text.starts_with('('))
}
