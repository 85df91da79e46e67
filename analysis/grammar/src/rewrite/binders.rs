//! Forms such as `ID = E` and `fun ID -> E`, which are meant to take all that follows them.
//!
//! ```text
//! E → λ ID . E | E E | ID        E → B | T | T B
//!                                T → T ID | ID
//!                                B → λ ID . E
//! ```

use super::{
    closing::nesting,
    draft::Draft,
    expr::{Expr, Group, Sequence},
    role::Role,
};
use crate::grammar::RuleId;

/// How much of what follows a binder takes, once its rule is split into levels. The language is the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// `a = b + c` is `a = (b + c)`. Beside most operators that leaves a conflict, as a dangling else does.
    All,
    /// `a = b + c` is `(a = b) + c`, and no conflict is left.
    OneOperand,
}

/// Whether `sequence` ends in `rule` after more than a sign: `ID = E` or `if E then E else E`, but no cast `( T ) E`.
pub(super) fn is_binder(draft: &Draft, sequence: &[Expr], rule: RuleId) -> bool {
    let required: Vec<&Expr> =
        sequence.iter().filter(|item| !matches!(item, Expr::Group(Group { min: 0, .. }))).collect();
    let [first, .., last, _] = required[..] else { return false };
    let is_cast = nesting(draft, first) > 0 && nesting(draft, last) < 0;
    let this = Some(&Expr::Rule(rule));
    sequence.last() == this && sequence.first() != this && !is_cast
}

/// Whether `sequence` names a rule that has only binders.
pub(super) fn names_binders(draft: &Draft, sequence: &[Expr], rule: RuleId) -> bool {
    let [Expr::Rule(used)] = *sequence else { return false };
    let alternatives = &draft.rule(used).alternatives;
    !alternatives.is_empty() && alternatives.iter().all(|sequence| is_binder(draft, sequence, rule))
}

/// Takes the binders out of `rule`.
pub(super) fn take_binders(draft: &mut Draft, rule: RuleId) -> Vec<Sequence> {
    let binds = |sequence: &Sequence| is_binder(draft, sequence, rule) || names_binders(draft, sequence, rule);
    let (binders, others) = draft.rule(rule).alternatives.iter().cloned().partition(binds);
    *draft.alternatives_mut(rule) = others;
    binders
}

/// Where `rule` is a row of operands, `E → E A | A`, lets a binder be the last of them.
pub(super) fn end_row_with(draft: &mut Draft, rule: RuleId, binders: Vec<Sequence>) {
    let row = draft.add_rule(rule, Role::Level("application"));
    let renamed = |&used: &RuleId| Expr::Rule(if used == rule { row } else { used });
    *draft.alternatives_mut(row) = Expr::map_all(&draft.rule(rule).alternatives, &renamed, &|&it| Expr::Terminal(it));
    let binder = if let [only] = binders.as_slice()
        && let [name] = only.as_slice()
    {
        name.clone()
    } else {
        let name = draft.add_rule(rule, Role::Level("binder"));
        *draft.alternatives_mut(name) = binders;
        Expr::Rule(name)
    };
    *draft.alternatives_mut(rule) = vec![vec![binder.clone()], vec![Expr::Rule(row)], vec![Expr::Rule(row), binder]];
}
