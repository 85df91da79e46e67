//! Repairs for the conflicts and the left recursion of one rule.

use bnfls_findings::span_of;
use bnfls_grammar::{
    Conflict, ConflictKind, RuleId,
    rewrite::{Form, Manner, Place, drop_needless_empty, is_oversized, left_factor, remove_left_recursion, settle},
};
use bnfls_model::{
    Code,
    wording::{list, quoted},
};
use bnfls_text::Span;

use super::{
    Kind, Offers,
    allow::allow,
    lookahead, make_ll1, precedence,
    troubles::{conflicts_of, is_recursive, loop_conflicts_of},
    widen,
};

/// How many conflicts of one rule get actions at a time.
const MAX_CONFLICTS: usize = 4;

pub(super) fn offer(offers: &mut Offers<'_>, rule: RuleId) {
    let (model, grammar) = (offers.model, offers.model.grammar());
    let mut findings: Vec<(Code, Span)> = Vec::new();
    let (first, may_rewrite) = (offers.actions.len(), !is_oversized(model.draft(), rule));
    if let Some(&step) =
        is_recursive(model, rule).then(|| model.analysis().cycle(rule)).as_ref().and_then(|cycle| cycle.steps.first())
    {
        findings.push((Code::LeftRecursion, model.alt_span(grammar.alt_at(step))));
        if may_rewrite {
            recursion(offers, rule, findings.last().copied());
        }
    }
    // The conflicts under the cursor or, if there are none, those of the whole rule.
    let is_near =
        |conflict: &&Conflict| conflict.alternatives.iter().any(|&alt| model.alt_span(alt).meets(offers.selection));
    let near: Vec<&Conflict> = conflicts_of(model, rule).filter(is_near).collect();
    let chosen = near.first().copied();
    let mut answered = if near.is_empty() { conflicts_of(model, rule).collect() } else { near };
    answered.truncate(MAX_CONFLICTS);
    for &conflict in &answered {
        findings.push((conflict.kind.into(), span_of(model, conflict)));
        if may_rewrite {
            clash(offers, conflict, findings.last().copied());
            widen::offer(offers, conflict, findings.last().copied());
        }
    }
    if may_rewrite {
        make_ll1::one_rule(offers, rule, chosen, findings.first().copied());
    }
    offers.actions[first..].sort_by_key(|action| action.price);
    for conflict in answered {
        lookahead::for_conflict(offers, conflict, (conflict.kind.into(), span_of(model, conflict)));
    }
    for conflict in loop_conflicts_of(model, rule).take(MAX_CONFLICTS) {
        let finding = (conflict.kind.into(), model.alt_span(conflict.alternatives[0]));
        lookahead::for_loop_conflict(offers, conflict, finding);
        findings.push(finding);
    }
    if let Some(&first) = findings.first() {
        super::target::offer_nearest(offers, first);
    }
    findings.dedup_by_key(|(code, _)| *code);
    findings.into_iter().for_each(|finding| allow(offers, rule, finding));
}

fn recursion(offers: &mut Offers<'_>, rule: RuleId, fixes: Option<(Code, Span)>) {
    let model = offers.model;
    precedence::split(offers, rule, fixes);
    let members: Vec<RuleId> = model.analysis().cycle_members(rule).collect();
    let members = list(members.iter().map(|&member| quoted(model.grammar().name(member))), "and");
    for &form in crate::edit::forms(model) {
        offers.offer_with_cost(fixes, |draft| {
            let cost = remove_left_recursion(draft, model.analysis(), rule, form, Manner::Best)?;
            let means = if form == Form::Rules { "tail rule" } else { "repetition" };
            Some((format!("Remove left recursion from {members}, with a {means}"), cost))
        });
    }
    precedence::declare(offers, rule, fixes);
}

fn clash(offers: &mut Offers<'_>, conflict: &Conflict, fixes: Option<(Code, Span)>) {
    let (model, grammar) = (offers.model, offers.model.grammar());
    let how = |form: Form| if form == Form::Rules { "a new rule" } else { "a group or option" };
    let alternatives = grammar.alternatives(conflict.decision);
    let wanted: Vec<usize> =
        conflict.alternatives.iter().filter_map(|alt| alternatives.binary_search(alt).ok()).collect();
    offers.offer(Kind::QuickFix, fixes, |draft| {
        drop_needless_empty(draft, model.analysis(), conflict)?;
        Some("Drop the second way to be empty".to_owned())
    });
    let place = Place::of(grammar, conflict.decision).filter(|_| conflict.kind == ConflictKind::FirstFirst);
    for &form in crate::edit::forms(model) {
        offers.offer(Kind::QuickFix, fixes, |draft| {
            let prefixes = left_factor(draft, place.as_ref()?, &wanted, form)?;
            Some(format!("Left-factor {}, with {}", crate::repair::describe_each(draft, &prefixes), how(form)))
        });
    }
    if !offers.may_search() {
        return;
    }
    for &form in crate::edit::forms(model) {
        offers.offer_with_cost(fixes, |draft| {
            let cost = settle(draft, model.analysis(), conflict, form, false, &mut 0)?.cost;
            if cost.substituted.iter().any(|&rule| !crate::edit::can_be_copied(model, rule)) {
                return None;
            }
            let rules = list(cost.substituted.iter().map(|&rule| quoted(grammar.name(rule))), "and");
            let title = match conflict.kind {
                _ if cost.substituted.is_empty() => format!("Unfold and left-factor, with {}", how(form)),
                ConflictKind::FirstFirst => format!("Left-factor through {rules}, with {}", how(form)),
                _ => format!("Substitute {rules} and left-factor, with {}", how(form)),
            };
            Some((title, cost))
        });
    }
}
