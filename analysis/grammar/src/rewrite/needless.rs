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
    grammar::{AltId, RuleKind},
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
        RuleKind::Named | RuleKind::Group if !analysis.is_left_recursive(conflict.decision) => {
            let list = draft.at_mut(&place)?;
            list.remove(list.iter().rposition(Vec::is_empty)?);
        }
        _ => return None,
    }
    Some(())
}
