//! Drops the new rules that say nothing of their own: a twin of another rule, or only another's name.
//!
//! ```text
//! D → int id D' | real id D''        D  → int id D' | real id D'
//! D'  → ε | [ ]                      D' → ε | [ ]
//! D'' → ε | [ ]
//! ```

use rustc_hash::FxHashMap;

use super::{
    draft::{Draft, Form},
    expr::{Expr, Sequence, count_uses, symbol_count},
    inline::inline,
    role::Role,
};
use crate::grammar::RuleId;

/// Merging one pair can make twins of their users, so often at most.
const MAX_ROUNDS: usize = 16;
/// Stands for a rule in its own alternatives.
const ITSELF: RuleId = RuleId(u32::MAX);

/// Puts the older of two equal rules in the place of each one that `base` lacks.
pub(super) fn merge_twins(draft: &mut Draft, base: &Draft) {
    for _ in 0..MAX_ROUNDS {
        let twins = twins(draft, base);
        if twins.is_empty() {
            return;
        }
        let renamed = |rule: &RuleId| Expr::Rule(*twins.get(rule).unwrap_or(rule));
        for rule in draft.live_changes(base) {
            if twins.contains_key(&rule) {
                draft.remove(rule);
            } else {
                *draft.alternatives_mut(rule) =
                    Expr::map_all(&draft.rule(rule).alternatives, &renamed, &|&terminal| Expr::Terminal(terminal));
            }
        }
    }
}

/// For each new rule that has one, its older twin in the same file.
fn twins(draft: &Draft, base: &Draft) -> FxHashMap<RuleId, RuleId> {
    let mut twins = FxHashMap::default();
    if draft.len() == base.len() {
        return twins;
    }
    let is_reached = draft.reached();
    let has_comments =
        |rule: RuleId| base.rule(draft.rule(rule).origin).alternatives.iter().any(|it| base.is_commented(it));
    let mut known: FxHashMap<(u32, Vec<Sequence>), RuleId> = FxHashMap::default();
    for (id, rule) in draft.rules().filter(|(id, _)| is_reached[id.index()] || draft.is_new(*id)) {
        // A list may go on with itself, or with the rule that it was made from.
        let keys = [id, ITSELF].map(|name| {
            let renamed = |&used: &RuleId| Expr::Rule(if used == id { name } else { used });
            let mut alternatives = Expr::map_all(&rule.alternatives, &renamed, &|&terminal| Expr::Terminal(terminal));
            alternatives.sort_unstable();
            (rule.file, alternatives)
        });
        match keys.iter().find_map(|key| known.get(key)) {
            // What is left of `DROP TABLE name` stays below its heading, and is no `create_table_rest`.
            Some(_) if rule.role == Some(Role::Remainder) && draft.is_headed(rule.origin) => {}
            // Nor are the rests of two rules one, if that would mix the comments of their alternatives.
            Some(&older) if draft.is_new(older) && has_comments(id) && draft.rule(older).origin != rule.origin => {}
            Some(&older) if id.index() >= base.len() => {
                twins.insert(id, older);
            }
            Some(_) => {}
            None => known.extend(keys.map(|key| (key, id))),
        }
    }
    twins
}

/// Inlines the new rules that are one symbol, and the rests that have one use and can be written in its place.
pub(super) fn drop_aliases(draft: &mut Draft, base: &Draft, form: Form) {
    for rule in (base.len()..draft.len()).rev().map(|at| RuleId(at as u32)) {
        let is_needless = match draft.rule(rule).alternatives.as_slice() {
            [] => false,
            // The last level of precedence is where the next operand will go.
            _ if matches!(draft.rule(rule).role, Some(Role::Level(_))) => false,
            // It keeps a heading from seeming to be about the next rule.
            [only] if matches!(only[..], [Expr::Terminal(_)]) && draft.rule(rule).role == Some(Role::Remainder) => {
                false
            }
            [only] if matches!(only[..], [Expr::Rule(_) | Expr::Terminal(_)]) => true,
            [only] if draft.rule(rule).role == Some(Role::Rest) && symbol_count(only) == 1 => true,
            alternatives => {
                let uses = |user: RuleId| count_uses(&draft.rule(user).alternatives, rule);
                draft.rule(rule).role == Some(Role::Rest)
                    && (form == Form::Operators || alternatives.len() == 1)
                    && draft.changes(base).map(uses).sum::<usize>() == 1
            }
        };
        if is_needless {
            // A rule that uses itself stays a rule.
            let _ = inline(draft, rule, Form::Operators);
        }
    }
}

/// Brings back each removed rule of `base` that a new rule only repeats, in the place of that one. Returns them.
pub(super) fn revive_twins(draft: &mut Draft, base: &Draft) -> Vec<RuleId> {
    let key = |draft: &Draft, rule: RuleId| {
        let mut alternatives = draft.rule(rule).alternatives.clone();
        alternatives.sort_unstable();
        (draft.rule(rule).file, alternatives)
    };
    let removed = draft.changes(base).filter(|&rule| draft.rule(rule).is_removed);
    let mut removed: FxHashMap<_, RuleId> = removed.map(|rule| (key(base, rule), rule)).collect();
    let mut revived = Vec::new();
    for new in draft.live_changes(base).into_iter().filter(|rule| rule.index() >= base.len()) {
        let Some(old) = removed.remove(&key(draft, new)) else { continue };
        draft.restore(old, base);
        *draft.alternatives_mut(new) = vec![vec![Expr::Rule(old)]];
        revived.push(old);
    }
    revived
}
