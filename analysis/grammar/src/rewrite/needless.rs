//! Drops a second way to be empty, or to the same rule.
//!
//! ```text
//! page  = "title" [ lines ]        page  = "title" lines
//! lines = { "line" }               lines = { "line" }
//! ```

use super::{
    draft::{Draft, Form, Place},
    expr::Expr,
    tidy::tidy,
};
use crate::{
    analysis::Analysis,
    conflicts::{Conflict, ConflictKind},
    grammar::{AltId, RuleId, RuleKind, Symbol},
};

/// The alternatives of a conflict are compared in pairs.
const MOST_COMPARED: usize = 20;

/// Drops the brackets of an option whose body can be empty, or an empty alternative beside another that can be.
/// `analysis` is that of `draft`.
pub fn drop_needless_empty(draft: &mut Draft, analysis: &Analysis, conflict: &Conflict) -> Option<()> {
    let grammar = &analysis.grammar;
    let is_nullable = |alt: &&AltId| analysis.are_nullable(grammar.symbols(**alt));
    if conflict.alternatives.iter().filter(is_nullable).count() < 2 {
        return None;
    }
    let mut place = Place::of(grammar, conflict.decision)?;
    match grammar.rule(conflict.decision).kind {
        RuleKind::Repeat { min: 0, max: Some(1), .. } => {
            let body = draft.at(&place)?.clone();
            let (alt, item) = place.path.pop()?;
            draft.at_mut(&place)?.get_mut(alt)?.splice(item..=item, Expr::group(body, 1, Some(1))?);
        }
        // `{ item }` may be empty anyway, so an `item` that nothing else uses need not be.
        RuleKind::Repeat { min: 0, max: None, body } => {
            let [only] = *grammar.alternatives(body) else { return None };
            let [Symbol::Rule(item)] = *grammar.symbols(only) else { return None };
            if !grammar.is_named(item) || draft.is_pinned(item) || analysis.uses(item).count() > 1 {
                return None;
            }
            let list = &draft.rule(item).alternatives;
            let empty = list.iter().rposition(Vec::is_empty).filter(|_| list.len() > 1)?;
            draft.alternatives_mut(item).remove(empty);
        }
        RuleKind::Named | RuleKind::Group if !analysis.is_left_recursive(conflict.decision) => {
            let list = draft.at_mut(&place)?;
            list.remove(list.iter().rposition(Vec::is_empty)?);
        }
        _ => return None,
    }
    Some(())
}

/// Drops the name from `statement = simple | call`, where `simple = set | call` has it too. Returns the two rules: the
/// one that was dropped, and the one that has it.
pub(super) fn drop_covered_name(draft: &mut Draft, analysis: &Analysis, conflict: &Conflict) -> Option<[RuleId; 2]> {
    let place = Place::of(&analysis.grammar, conflict.decision)?;
    if conflict.kind != ConflictKind::FirstFirst || conflict.alternatives.len() > MOST_COMPARED {
        return None;
    }
    let name = |&alt: &AltId| match *analysis.grammar.symbols(alt) {
        [Symbol::Rule(rule)] if analysis.grammar.is_named(rule) && !analysis.is_left_recursive(rule) => Some(rule),
        _ => None,
    };
    let names: Vec<RuleId> = conflict.alternatives.iter().filter_map(name).collect();
    let mut pairs = names.iter().flat_map(|&narrow| names.iter().map(move |&wide| [narrow, wide]));
    let pair = pairs.find(|&[narrow, wide]| draft.rule(wide).alternatives.contains(&vec![Expr::Rule(narrow)]))?;
    let base = draft.clone();
    draft.at_mut(&place)?.retain(|sequence| sequence[..] != [Expr::Rule(pair[0])]);
    // A group may be left with one name.
    tidy(draft, &base, Form::Rules);
    Some(pair)
}
