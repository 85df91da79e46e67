//! What keeps one rule from its top-down target.

use bnfls_grammar::{Conflict, RuleId};
use bnfls_model::Model;

pub(super) fn conflicts_of(model: &Model, rule: RuleId) -> impl Iterator<Item = &Conflict> {
    model
        .open_conflicts()
        .filter(move |conflict| model.grammar().rule(conflict.decision).owner == rule && !model.allows(conflict))
}

pub(super) fn loop_conflicts_of(model: &Model, rule: RuleId) -> impl Iterator<Item = &Conflict> {
    let all = model.is_loop(rule).then(|| model.top_down().loop_conflicts()).into_iter().flatten();
    all.filter(move |(of, conflict)| of.rule == rule && !model.is_allowed(conflict.kind.into(), rule))
        .map(|(_, conflict)| conflict)
}

pub(super) fn is_recursive(model: &Model, rule: RuleId) -> bool {
    model.analysis().is_left_recursive(rule) && !model.analysis().is_lexical(rule) && !model.analysis().climbs(rule)
}

pub(super) fn has_any(model: &Model, rule: RuleId) -> bool {
    model.target().is_top_down()
        && (is_recursive(model, rule)
            || conflicts_of(model, rule).chain(loop_conflicts_of(model, rule)).next().is_some())
}
