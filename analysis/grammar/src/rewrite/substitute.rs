//! Settles a conflict by substituting rules until the common prefix shows, and factoring that.
//!
//! ```text
//! stmt → name | call        stmt  → name stmt'          S → A a         S  → a S'
//! call → name args          stmt' → ε | args            A → a | ε       S' → a | ε
//! ```

use super::{
    draft::{Cost, Draft, Form, Place},
    fold::fold,
    unfold::{Attempt, Unfolder},
};
use crate::{
    analysis::Analysis,
    conflicts::{Conflict, ConflictKind},
    explain::{Measure, why_follow},
    grammar::{RuleId, RuleKind},
};

/// How many places may be rewritten for one conflict.
const MAX_ROUNDS: usize = 12;

/// What settling a conflict did, and what it cost.
pub struct Settled {
    pub cost: Cost,
    pub(super) analysis: Analysis,
}

/// Rewrites until the conflict is gone and the rewritten rules have no new one. `analysis` is that of `draft`.
/// If `is_gentle`, no rule of the file is substituted. `spent` grows by the size of each analysis that this makes.
pub fn settle(
    draft: &mut Draft,
    analysis: &Analysis,
    conflict: &Conflict,
    form: Form,
    is_gentle: bool,
    spent: &mut usize,
) -> Option<Settled> {
    let base = draft.clone();
    let mut attempt = Attempt { form, is_gentle, spares_endings: true, has_spared_an_ending: false };
    let settled = try_to_settle(draft, analysis, conflict, &mut attempt, spent);
    if !attempt.has_spared_an_ending {
        return settled;
    }
    // What is unfolded later can turn out to begin like the ending, and a rest that keeps it can be one of the author's.
    let mut other = base.clone();
    attempt.spares_endings = false;
    let Some(second) = try_to_settle(&mut other, analysis, conflict, &mut attempt, spent) else { return settled };
    let origin = base.rule(analysis.grammar.rule(conflict.decision).owner).origin;
    let family = |draft: &Draft| draft.rules().filter(|(_, rule)| rule.origin == origin).count();
    let is_plainer = other.growth(&base) < draft.growth(&base) && family(&other) <= family(draft);
    if settled.is_some() && (second.cost.is_gentle() || !is_plainer) {
        return settled;
    }
    *draft = other;
    Some(second)
}

fn try_to_settle(
    draft: &mut Draft,
    analysis: &Analysis,
    conflict: &Conflict,
    attempt: &mut Attempt,
    spent: &mut usize,
) -> Option<Settled> {
    let (base, form) = (draft.clone(), attempt.form);
    let owner = |analysis: &Analysis, conflict: &Conflict| analysis.grammar.rule(conflict.decision).owner;
    let identity = |analysis: &Analysis, conflict: &Conflict| (owner(analysis, conflict), conflict.tokens.clone());
    let mut bystanders: Vec<_> =
        analysis.conflicts().iter().filter(|other| *other != conflict).map(|other| identity(analysis, other)).collect();
    bystanders.retain(|other| *other != identity(analysis, conflict));
    bystanders.sort_unstable();
    let mut cost = Cost::default();
    let mut latest: Option<(Analysis, Conflict)> = None;
    for _ in 0..MAX_ROUNDS {
        let (current, open) = latest.as_ref().map_or((analysis, conflict), |(analysis, conflict)| (analysis, conflict));
        let before = draft.clone();
        *spent += current.grammar.size() / 2;
        let mut unfolder = Unfolder::new(draft, current, culprit(current, open)?, attempt);
        unfolder.run()?;
        let substituted = unfolder.substituted.into_iter().filter(|rule| rule.index() < base.len()).collect();
        cost.add(Cost { substituted, orphans: draft.remove_orphans(&base) });
        draft.changes(&before).next()?;
        let after = draft.analyse();
        *spent += after.grammar.size() * 2;
        // A conflict that has only lost tokens is not new.
        let is_old = |conflict: &&Conflict| {
            let known = identity(&after, conflict);
            if bystanders.binary_search(&known).is_ok() {
                return true;
            }
            let (rule, tokens) = known;
            let same_rule = bystanders[bystanders.partition_point(|other| other.0 < rule)..]
                .iter()
                .take_while(|other| other.0 == rule);
            same_rule.into_iter().any(|other| tokens.iter().all(|token| other.1.contains(token)))
        };
        let Some(open) = after.conflicts().iter().find(|conflict| !is_old(conflict)).cloned() else {
            let is_better = |draft: &Draft, after: &Analysis, most: usize| {
                after.conflicts().len() <= most && !draft.changes(&base).any(|rule| after.is_left_recursive(rule))
            };
            if !is_better(draft, &after, analysis.conflicts().len() - 1) {
                return None;
            }
            let mut folded = draft.clone();
            fold(&mut folded, &base, &cost.substituted, form);
            let after_folding = folded.analyse();
            *spent += after.grammar.size() * 3;
            if !is_better(&folded, &after_folding, after.conflicts().len()) {
                return Some(Settled { cost, analysis: after });
            }
            *draft = folded;
            draft.rename_new_rules(&base);
            return Some(Settled { cost, analysis: after_folding });
        };
        latest = Some((after, open));
    }
    None
}

/// Where to rewrite: the decision itself, or else the sequence that puts the token after it.
fn culprit(analysis: &Analysis, conflict: &Conflict) -> Option<Place> {
    let grammar = &analysis.grammar;
    let nullable = conflict.alternatives.iter().filter(|&&alt| analysis.are_nullable(grammar.symbols(alt))).count();
    let is_choice = |rule: RuleId| matches!(grammar.rule(rule).kind, RuleKind::Named | RuleKind::Group);
    let rule = match conflict.kind {
        ConflictKind::NullableBody => grammar.rule_of(grammar.alt_at(
            analysis.uses(conflict.decision).find(|&position| is_choice(grammar.rule_of(grammar.alt_at(position))))?,
        )),
        ConflictKind::FirstFollow if nullable < 2 => {
            let chain = why_follow(analysis, conflict.decision, conflict.example?.1, Measure::Input)?;
            grammar.rule_of(grammar.alt_at(chain.source?))
        }
        _ => conflict.decision,
    };
    Place::of(grammar, rule).filter(|_| is_choice(rule))
}
