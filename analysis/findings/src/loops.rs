//! What stands between a grammar and the parser that its author means: a loop that cannot tell how to go on, and an
//! alternative that an allowed conflict cuts off.

use std::collections::BTreeSet;

use bnfls_grammar::{AltId, Conflict, RuleId, RuleKind, explain::MAX_LOOKAHEAD, top_down::Loop};
use bnfls_model::{
    Code, Model, Target,
    wording::{any_token, quoted},
};

use crate::{Finding, Related, conflicts::visible};

/// How many rounds are pointed at.
const POINTED_AT: usize = 12;

pub(crate) fn conflict(model: &Model, of: &Loop, conflict: &Conflict, wants_search: bool) -> Finding {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let name = quoted(grammar.name(of.rule));
    let tokens = any_token(grammar, &conflict.tokens);
    let rounds: Vec<AltId> = conflict.alternatives.iter().copied().filter(|&alt| alt != of.exit).collect();
    let message = if rounds.len() < conflict.alternatives.len() {
        format!("on {tokens}, the loop for {name} cannot tell whether to go on or to end")
    } else {
        format!("on {tokens}, the loop for {name} cannot choose between its alternatives")
    };
    let role = format!("can go on with {tokens}");
    let mut finding = Finding::new(conflict.kind.into(), model.alt_span(rounds[0]), message);
    finding.label = format!("this {role}");
    finding.related =
        rounds[1..].iter().take(POINTED_AT).map(|&alt| Related::rival(model.alt_span(alt), role.clone())).collect();
    finding.facts.lookahead = conflict.tokens.to_vec();
    if wants_search {
        finding.facts.k = model.top_down().lookahead_for(analysis, conflict, MAX_LOOKAHEAD);
    }
    if let Some(k) = finding.facts.k {
        return finding.note("help", format!("{k} tokens of lookahead settle this: add `bnfls: target ll{k}`"));
    }
    if analysis.has_operators(of.rule) && !analysis.climbs(of.rule) {
        let unranked = any_token(grammar, &analysis.unranked_operators(of.rule));
        return finding.note("help", format!("no `bnfls: left`, `right` or `nonassoc` gives {unranked} a precedence"));
    }
    finding
}

/// The alternatives that a generated parser never takes, because a conflict that they lose is allowed.
pub(crate) fn dead_alternatives(model: &Model) -> Vec<Finding> {
    if !matches!(model.target(), Target::Ll(_)) || !model.is_well_formed() {
        return Vec::new();
    }
    let analysis = model.analysis();
    let mut decisions = BTreeSet::new();
    for conflict in analysis.conflicts() {
        if model.allows(conflict) && analysis.is_reached(conflict.decision) {
            decisions.insert((conflict.decision, conflict.decision));
        }
    }
    for (of, conflict) in model.loop_conflicts() {
        if model.is_allowed(conflict.kind.into(), of.rule) {
            decisions.insert((of.rule, of.decision));
        }
    }
    let mut findings = Vec::new();
    for (rule, decision) in decisions {
        // Without a loop there is no parser, and nothing to say of it.
        if !analysis.is_left_recursive(rule) || model.top_down().loop_of(rule).is_some() {
            let dead = model.top_down().dead_alternatives(analysis, decision);
            findings.extend(dead.into_iter().map(|alt| dead_alternative(model, rule, alt)));
        }
    }
    findings
}

fn dead_alternative(model: &Model, rule: RuleId, alt: AltId) -> Finding {
    let grammar = model.grammar();
    let name = quoted(grammar.name(rule));
    let is_exit = model.top_down().loop_of(rule).is_some_and(|of| of.exit == alt);
    let span = if is_exit { model.rule_span(rule) } else { visible(model, model.alt_span(alt)) };
    let never = match grammar.rule(rule).kind {
        _ if is_exit => format!("ends the loop for {name} where it could"),
        RuleKind::Repeat { .. } | RuleKind::More { .. } if !grammar.symbols(alt).is_empty() => {
            format!("enters this part of {name}")
        }
        RuleKind::Repeat { max: Some(1), .. } => format!("leaves out this option in {name}"),
        RuleKind::Repeat { .. } | RuleKind::More { .. } => format!("ends this repetition in {name} where it could"),
        _ => format!("takes this alternative of {name}"),
    };
    let mut finding = Finding::new(Code::DeadAlternative, span, format!("a generated parser never {never}"));
    finding.rule = Some(rule);
    let cause = "the conflict is allowed, so the first way wins, and it wins on every token that could lead here";
    let help = "settle the conflict, with a rewrite or with more lookahead, or remove what is never taken";
    finding.note("note", cause.to_owned()).note("help", help.to_owned())
}
