//! Splits an ambiguous expression rule into levels of precedence: as declared, or else as is usual.
//!
//! ```text
//! E → E + E | E * E | id        E → E + T | T
//!                               T → T * F | F
//!                               F → id
//! ```

use super::{
    binders::{Reach, end_row_with, is_binder, names_binders, take_binders},
    draft::{Cost, Draft},
    expr::{Expr, Sequence},
    ladder::{Ladder, Level, has_several_levels, loose_prefixes, middle},
    role::{Role, alone},
};
use crate::grammar::{Associativity, RuleId, TerminalKind};

/// Brings in the operators that have rules of their own, as in `E → B | id` with `B → E + E`. `None` if no binary
/// operator has. A binder that takes all that follows keeps its rule.
pub fn gather_operators(draft: &mut Draft, rule: RuleId, reach: Reach) -> Option<Cost> {
    let base = draft.clone();
    let this = Some(&Expr::Rule(rule));
    let (mut alternatives, mut substituted, mut has_binary) = (Vec::new(), Vec::new(), false);
    for sequence in &base.rule(rule).alternatives {
        if let [Expr::Rule(used)] = sequence[..]
            && let body = &base.rule(used).alternatives
            && used != rule
            && body
                .iter()
                .all(|operation| operation.len() > 1 && (operation.first() == this || operation.last() == this))
            && !(reach == Reach::All && names_binders(&base, sequence, rule))
        {
            has_binary |= body.iter().any(|operation| middle(operation, rule).is_some());
            alternatives.extend(body.iter().cloned());
            substituted.push(used);
        } else {
            alternatives.push(sequence.clone());
        }
    }
    if !has_binary {
        return None;
    }
    *draft.alternatives_mut(rule) = alternatives;
    Some(Cost { substituted, orphans: draft.remove_orphans(&base) })
}

/// Writes out the `op` of `E → E op E` and `op → + | *`, if its operators belong on several levels.
pub(super) fn spread_operators(draft: &mut Draft, rule: RuleId) -> Option<Cost> {
    let base = draft.clone();
    let is_one_terminal = |sequence: &Sequence| matches!(sequence[..], [Expr::Terminal(_)]);
    let mut substituted = Vec::new();
    for sequence in draft.alternatives_mut(rule) {
        if let Some(&[Expr::Rule(sign)]) = middle(sequence, rule)
            && base.rule(sign).alternatives.iter().all(is_one_terminal)
            && has_several_levels(&base, &base.rule(sign).alternatives)
        {
            sequence[1] = Expr::choice(base.rule(sign).alternatives.clone());
            substituted.push(sign);
        }
    }
    (!substituted.is_empty()).then(|| Cost { substituted, orphans: draft.remove_orphans(&base) })
}

/// Returns the precedence that it followed. Only `nonassoc` changes the language: it takes out the chains.
pub fn split_into_levels(draft: &mut Draft, rule: RuleId, reach: Reach) -> Option<Ladder> {
    let mut ladder = Ladder::of(draft, rule)?;
    let alternatives = &draft.rule(rule).alternatives;
    let binders = alternatives.iter().filter(|sequence| reach == Reach::OneOperand && is_binder(draft, sequence, rule));
    ladder.cut_short = binders.map(|sequence| sequence[..sequence.len() - 1].to_vec()).collect();
    ladder.cut_short.extend(loose_prefixes(draft, rule, &ladder));
    // A binder that takes all that follows leaves a conflict, for which its precedence is still needed.
    if reach == Reach::OneOperand || !alternatives.iter().any(|sequence| is_binder(draft, sequence, rule)) {
        draft.set_has_levels(rule);
    }
    // Beside `E -> E` or `E E` alone, a binder can stand above the operators, where it leaves no conflict.
    let only = ladder.levels.first().filter(|_| ladder.levels.len() == 1 && !ladder.has_unary && reach == Reach::All);
    let is_right = only.is_some_and(|level| level.associativity == Associativity::Right);
    let is_row = only.is_some_and(|level| level.associativity == Associativity::Left && level.operators == [[]]);
    let binders = if is_right || is_row { take_binders(draft, rule) } else { Vec::new() };
    build_levels(draft, rule, &ladder, reach)?;
    if is_row && !binders.is_empty() {
        end_row_with(draft, rule, binders);
    } else {
        draft.alternatives_mut(rule).extend(binders);
    }
    Some(ladder)
}

fn build_levels(draft: &mut Draft, rule: RuleId, ladder: &Ladder, reach: Reach) -> Option<()> {
    let this = Expr::Rule(rule);
    let others = draft.rule(rule).alternatives.iter().filter(|sequence| middle(sequence, rule).is_none()).cloned();
    let (postfix, others): (Vec<Sequence>, Vec<Sequence>) =
        others.partition(|sequence| sequence.first() == Some(&this));
    let is_prefix = |it: &Sequence| it.last() == Some(&this) && !(reach == Reach::All && is_binder(draft, it, rule));
    let (prefix, atoms): (Vec<Sequence>, Vec<Sequence>) = others.into_iter().partition(is_prefix);
    if atoms.is_empty() || postfix.iter().any(|sequence| sequence.len() == 1) {
        return None;
    }
    // A last level that would be only a name, or only empty, is left out: `S → S a S | ε` becomes `S → S a | ε`.
    // So is the one terminal of a row, which no other operand will join: `L → L L | "-"`.
    let is_row = ladder.levels.iter().all(|level| level.operators == [[]]);
    let is_a_name = |atom: &Sequence| match atom[..] {
        [] | [Expr::Rule(_)] => true,
        [Expr::Terminal(terminal)] => {
            is_row || matches!(draft.terminal(terminal).kind, TerminalKind::Name(_) | TerminalKind::Token(_))
        }
        _ => false,
    };
    let is_one_name = atoms.len() == 1 && postfix.is_empty() && is_a_name(&atoms[0]);
    let only_atom = atoms.first().filter(|_| is_one_name && prefix.is_empty());
    let is_arithmetic = |level: &Level| matches!(level.word, Some("sum" | "term" | "power"));
    let is_logical =
        |level: &Level| matches!(level.word, Some("equivalence" | "implication" | "disjunction" | "conjunction"));
    let mut current = rule;
    let (levels, power) = ladder.split_at_prefixes();
    for (at, level) in levels.iter().enumerate() {
        let word = match levels.get(at + 1) {
            Some(tighter) => tighter.word.unwrap_or("operation"),
            None if !prefix.is_empty() && !ladder.levels.iter().all(is_logical) => "unary",
            None if ladder.levels.iter().any(is_arithmetic) => {
                let is_free = |word: &&str| alone(&draft.namer, &draft.rule(rule).name, word).is_some();
                ["factor", "primary", "operand"].into_iter().find(is_free).unwrap_or("factor")
            }
            None => Role::ITEM,
        };
        let this = [Expr::Rule(current)];
        let (next, operand) = match only_atom.filter(|_| at + 1 == ladder.levels.len()) {
            Some(atom) => (None, atom.clone()),
            None => {
                let next = draft.add_rule(rule, Role::Level(word));
                (Some(next), vec![Expr::Rule(next)])
            }
        };
        let (left, right): (&[Expr], &[Expr]) = match level.associativity {
            Associativity::Right => (&operand, &this),
            Associativity::Forbidden => (&operand, &operand),
            Associativity::Left | Associativity::Unstated => (&this, &operand),
        };
        let operations = level.operators.iter().map(|operator| [left, operator, right].concat());
        *draft.alternatives_mut(current) = operations.chain([operand.clone()]).collect();
        let Some(next) = next else { return Some(()) };
        current = next;
    }
    let prefixed = prefix.iter().map(|sequence| [&sequence[..sequence.len() - 1], &[Expr::Rule(current)]].concat());
    *draft.alternatives_mut(current) = prefixed.collect();
    if let [power] = power {
        // `unary → - unary | power` and `power → primary ^ unary | primary`, which keeps `a ^ -b`.
        let level = draft.add_rule(rule, Role::Level(power.word.unwrap_or("operation")));
        draft.alternatives_mut(current).push(vec![Expr::Rule(level)]);
        let primary = (!is_one_name).then(|| draft.add_rule(rule, Role::Level("primary")));
        let operand = primary.map_or_else(|| atoms[0].clone(), |primary| vec![Expr::Rule(primary)]);
        let operations = power.operators.iter().map(|it| [&operand[..], it, &[Expr::Rule(current)]].concat());
        *draft.alternatives_mut(level) = operations.chain([operand.clone()]).collect();
        let Some(primary) = primary else { return Some(()) };
        current = primary;
    } else if !prefix.is_empty() && !postfix.is_empty() {
        let next = draft.add_rule(rule, Role::Level("primary"));
        draft.alternatives_mut(current).push(vec![Expr::Rule(next)]);
        current = next;
    }
    let suffixed = postfix.iter().map(|sequence| [&[Expr::Rule(current)], &sequence[1..]].concat());
    draft.alternatives_mut(current).extend(suffixed.chain(atoms));
    Some(())
}
