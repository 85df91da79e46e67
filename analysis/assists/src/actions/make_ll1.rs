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
    Action, Kind, Offers,
    conflicts::{conflicts_of, has_any},
};

const PARTLY: &str = ", as far as possible";

/// `chosen` is the conflict under the cursor.
pub(super) fn one_rule(offers: &mut Offers<'_>, rule: RuleId, chosen: Option<&Conflict>, fixes: Option<(Code, Span)>) {
    let model = offers.model;
    let search = || crate::repair::repair_where(model, None, &|other, _| other == rule).edits;
    if !offers.may_search() {
        if model.is_well_formed() {
            let title = format!("Make LL(1): rule {}{PARTLY}", quoted(model.grammar().name(rule)));
            offers.offer_edits(title, Kind::MakeLl1, fixes, search);
        }
        return;
    }
    let edits = search();
    if edits.is_empty() {
        return;
    }
    offers.actions.extend(chosen.and_then(|conflict| one_conflict(model, rule, conflict, &edits)));
    let after = model.edited(&edits);
    let is_done = !after.find_rule(model.name(rule)).is_some_and(|rule| has_any(&after, rule))
        && after.conflict_count() < model.conflict_count();
    let title = format!("Make LL(1): rule {}{}", quoted(model.grammar().name(rule)), if is_done { "" } else { PARTLY });
    offers.actions.push(Action { title, kind: Kind::MakeLl1, edits, fixes });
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
    let edits = Some(crate::repair::repair_where(model, None, &is_wanted).edits)
        .filter(|edits| !edits.is_empty() && edits != whole_rule)?;
    let is_done = model.edited(&edits).conflict_count() < model.conflict_count();
    let token = quoted(model.grammar().spelling(*chosen.tokens.first()?));
    Some(Action {
        title: format!("Make LL(1): the conflict on {token}{}", if is_done { "" } else { PARTLY }),
        kind: Kind::MakeLl1,
        edits,
        fixes: Some((chosen.kind.into(), span_of(model, chosen))),
    })
}

pub(super) fn whole_file(offers: &mut Offers<'_>) {
    let repair = crate::repair::repair(offers.model, None);
    if repair.edits.is_empty() {
        return;
    }
    let outcome = match offers.model.edited(&repair.edits).conflict_count() {
        0 => String::new(),
        left => format!(", leaving {}", count(left, "conflict")),
    };
    let title = format!("Make LL(1): whole file, in {}{outcome}", count(repair.steps.len(), "step"));
    // Beside the repair of one rule, and before the actions that only allow a conflict.
    let last = offers.actions.iter().rposition(|action| action.kind == Kind::MakeLl1);
    let fixes = last.and_then(|at| offers.actions[at].fixes);
    let action = Action { title, kind: Kind::MakeLl1, edits: repair.edits, fixes };
    offers.actions.insert(last.map_or(offers.actions.len(), |at| at + 1), action);
}
