//! "Make LL(1)" for one conflict, one rule and the whole file. Unlike the other actions, it is offered even where it
//! is the same as one step: it is what users look for.

use bnfls_findings::span_of;
use bnfls_grammar::{Conflict, RuleId};
use bnfls_model::{
    Code, Model,
    wording::{count, quoted},
};
use bnfls_text::{Edit, Span};

use super::{
    Action, Kind, Offers, Price,
    troubles::{conflicts_of, has_any},
};
use crate::repair::{Options, Repair, describe_cost, repair_where};

const PARTLY: &str = ", as far as possible";

fn action(model: &Model, title: String, repair: Repair, fixes: Option<(Code, Span)>) -> Action {
    let price = if repair.cost.is_gentle() { Price::Gentle } else { Price::Rules };
    let surprise = repair.surprise.map_or(String::new(), |surprise| format!("; {surprise}"));
    Action {
        title: title + &describe_cost(model, &repair.cost) + &surprise,
        kind: Kind::MakeLl1,
        price,
        edits: repair.edits,
        fixes,
    }
}

/// `chosen` is the conflict under the cursor.
pub(super) fn one_rule(offers: &mut Offers<'_>, rule: RuleId, chosen: Option<&Conflict>, fixes: Option<(Code, Span)>) {
    let (model, class) = (offers.model, offers.model.target().class());
    let search = || repair_where(model, Options::default(), &|other, _| other == rule);
    if !offers.may_search() {
        if model.is_well_formed() {
            let title =
                format!("Make {class}: rule {}{PARTLY} (may copy or remove rules)", quoted(model.grammar().name(rule)));
            offers.at_price(|offers| {
                offers.offer_edits(title, Kind::MakeLl1, fixes, || search().edits);
                Price::Rules
            });
        }
        return;
    }
    let repair = search();
    if repair.edits.is_empty() {
        return;
    }
    offers.actions.extend(chosen.and_then(|conflict| one_conflict(model, rule, conflict, &repair.edits)));
    let after = model.edited(&repair.edits);
    let is_done = !after.find_rule(model.name(rule)).is_some_and(|rule| has_any(&after, rule))
        && after.conflict_count() < model.conflict_count();
    let title =
        format!("Make {class}: rule {}{}", quoted(model.grammar().name(rule)), if is_done { "" } else { PARTLY });
    offers.actions.push(action(model, title, repair, fixes));
}

/// Leaves the rule's other conflicts alone. There is no action if it comes to the same as `whole_rule`.
fn one_conflict(model: &Model, rule: RuleId, chosen: &Conflict, whole_rule: &[Edit]) -> Option<Action> {
    // A rewrite moves conflicts about, so they are known again by their tokens.
    let others: Vec<&Conflict> = conflicts_of(model, rule).filter(|other| other.tokens != chosen.tokens).collect();
    if others.is_empty() && !model.analysis().is_left_recursive(rule) {
        return None;
    }
    let is_wanted = |owner: RuleId, conflict: Option<&Conflict>| {
        owner == rule && conflict.is_some_and(|conflict| others.iter().all(|other| other.tokens != conflict.tokens))
    };
    let repair = repair_where(model, Options::default(), &is_wanted);
    if repair.edits.is_empty() || repair.edits == whole_rule {
        return None;
    }
    let is_done = model.edited(&repair.edits).conflict_count() < model.conflict_count();
    let class = model.target().class();
    let token = quoted(model.grammar().spelling(*chosen.tokens.first()?));
    let title = format!("Make {class}: the conflict on {token}{}", if is_done { "" } else { PARTLY });
    Some(action(model, title, repair, Some((chosen.kind.into(), span_of(model, chosen)))))
}

/// Where the repair copies or removes rules, the gentle one is offered too.
pub(super) fn whole_file(offers: &mut Offers<'_>) {
    let (model, class) = (offers.model, offers.model.target().class());
    let everywhere = |options: Options| repair_where(model, options, &|_, _| true);
    let full = everywhere(Options::default());
    let gentle = (!full.cost.is_gentle()).then(|| everywhere(Options { is_gentle: true, only: None }));
    for (manner, repair) in gentle.map(|gentle| (", gently", gentle)).into_iter().chain([("", full)]) {
        if repair.edits.is_empty() {
            continue;
        }
        let outcome = match model.edited(&repair.edits).conflict_count() {
            0 => String::new(),
            left => format!(", leaving {}", count(left, "conflict")),
        };
        let title = format!("Make {class}: whole file{manner}, in {}{outcome}", count(repair.steps.len(), "step"));
        let fixes = offers.actions.iter().rfind(|other| other.kind == Kind::MakeLl1).and_then(|other| other.fixes);
        let action = action(model, title, repair, fixes);
        // After the repairs of one rule that cost no more, and before the actions that only allow a conflict.
        let dearer = offers.actions.iter().position(|other| other.price > action.price);
        let beside = offers.actions.iter().rposition(|other| other.kind == Kind::MakeLl1).map(|at| at + 1);
        offers.actions.insert(dearer.or(beside).unwrap_or(offers.actions.len()), action);
    }
}
