//! Knows the dangling else by its shape. No rewrite settles it, so a grammar with no other conflict is finished.

use crate::{
    analysis::Analysis,
    conflicts::{Conflict, ConflictKind},
    explain::{FollowChain, Measure, why_follow},
    grammar::Symbol,
};

/// Whether the optional end of a construct is followed by that of an outer one: `if c if c s • else`.
pub(super) fn is_dangling(analysis: &Analysis, conflict: &Conflict) -> bool {
    let (ConflictKind::FirstFollow, 1, Some((_, atom))) = (conflict.kind, conflict.tokens.len(), conflict.example)
    else {
        return false;
    };
    let Some(FollowChain { source: Some(source), .. }) = why_follow(analysis, conflict.decision, atom, Measure::Input)
    else {
        return false;
    };
    let (construct, _) = analysis.grammar.around(source);
    analysis.grammar.symbol(source) == Symbol::Rule(conflict.decision) && construct.len() > 2
}
