//! Drops a second way to be empty.
//!
//! ```text
//! page  = "title" [ lines ]        page  = "title" lines
//! lines = { "line" }               lines = { "line" }
//! ```

use super::{
    draft::{Draft, Place},
    expr::Expr,
};
use crate::{
    analysis::Analysis,
    conflicts::Conflict,
    grammar::{AltId, RuleKind, Symbol},
};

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
