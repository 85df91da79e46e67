//! Drops an alternative whose sentences another one has too.
//!
//! ```text
//! stmt = ID "(" [ args ] ")" ";" | expr ";"        stmt = expr ";"
//! expr = NUM | ID { "(" [ args ] ")" }
//! ```

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{
    draft::{Cost, Draft, Form, Place},
    expr::{Expr, Group, Sequence},
    tidy::tidy,
};
use crate::{
    analysis::Analysis,
    conflicts::{Conflict, ConflictKind},
    grammar::{AltId, RuleId},
};

/// The alternatives of a conflict are compared in pairs.
const MOST_COMPARED: usize = 20;
/// How many items may be matched for one conflict.
const BUDGET: usize = 4_000;
/// How many rules inside one another are gone into.
const MAX_DEPTH: usize = 40;
/// How many choices of the narrower alternative are taken apart.
const MOST_CHOICES: usize = 3;

pub(super) struct Covered {
    pub dropped: Sequence,
    /// The alternative that has it.
    pub wider: Sequence,
    pub cost: Cost,
}

/// `analysis` is that of `draft`. `spent` grows by the work done.
pub(super) fn drop_covered(
    draft: &mut Draft,
    analysis: &Analysis,
    conflict: &Conflict,
    spent: &mut usize,
) -> Option<Covered> {
    if conflict.kind != ConflictKind::FirstFirst || conflict.alternatives.len() > MOST_COMPARED {
        return None;
    }
    let place = Place::of(&analysis.grammar, conflict.decision)?;
    let (list, all) = (draft.at(&place)?, analysis.grammar.alternatives(conflict.decision));
    // A second way to be empty has a step of its own.
    let is_plain =
        |&&alt: &&AltId| !analysis.is_left_recursive_alt(alt) && !analysis.are_nullable(analysis.grammar.symbols(alt));
    let indices: Vec<usize> =
        conflict.alternatives.iter().filter(is_plain).filter_map(|alt| all.binary_search(alt).ok()).collect();
    let mut pairs = indices.iter().flat_map(|&narrow| indices.iter().map(move |&wide| (narrow, wide)));
    let mut budget = BUDGET;
    // Those that begin alike are left to factoring, which keeps both.
    let found = pairs.find(|&(narrow, wide)| {
        let (Some(narrow), Some(wide)) = (list.get(narrow), list.get(wide)) else { return false };
        narrow.first() != wide.first() && Prover { draft, dropped: narrow, budget: &mut budget }.is_covered_by(wide)
    });
    *spent += BUDGET - budget;
    let (narrow, wide) = found?;
    let (base, wider) = (draft.clone(), list[wide].clone());
    let dropped = draft.at_mut(&place)?.remove(narrow);
    // A group may be left with one alternative.
    tidy(draft, &base, Form::Rules);
    Some(Covered { dropped, wider, cost: Cost { substituted: Vec::new(), orphans: draft.remove_orphans(&base) } })
}

/// Shows that one sequence derives another, whose rules count as mere symbols. What it cannot show may still be so.
struct Prover<'a> {
    draft: &'a Draft,
    /// The very alternative in the draft, which a derivation may not use.
    dropped: &'a Sequence,
    budget: &'a mut usize,
}

/// Offsets in the narrower sequence.
type Offsets = BTreeSet<usize>;

/// The narrower sequence, and where each rule that begins at an offset in it can end.
struct Input<'a> {
    items: &'a [Expr],
    known: FxHashMap<(RuleId, usize), Offsets>,
    depth: usize,
}

impl Prover<'_> {
    /// Where the dropped alternative is only a name, each alternative of that rule will do too.
    fn is_covered_by(&mut self, wide: &[Expr]) -> bool {
        let (draft, narrow) = (self.draft, self.dropped);
        if self.includes(wide, narrow, MOST_CHOICES) {
            return true;
        }
        let [Expr::Rule(rule)] = narrow[..] else { return false };
        let alternatives = &draft.rule(rule).alternatives;
        !alternatives.is_empty() && alternatives.iter().all(|sequence| self.includes(wide, sequence, MOST_CHOICES))
    }

    fn includes(&mut self, wide: &[Expr], narrow: &[Expr], choices: usize) -> bool {
        let mut input = Input { items: narrow, known: FxHashMap::default(), depth: 0 };
        if self.after_sequence(wide, Offsets::from([0]), &mut input).contains(&narrow.len()) {
            return true;
        }
        let choice = narrow.iter().enumerate().find_map(|(at, item)| match item {
            Expr::Group(group) if group.max == Some(1) && choices > 0 => Some((at, group)),
            _ => None,
        });
        choice.is_some_and(|(at, group)| {
            let mut cases = group.unfold().into_iter().map(|case| [&narrow[..at], &case, &narrow[at + 1..]].concat());
            cases.all(|case| self.includes(wide, &case, choices - 1))
        })
    }

    fn after_sequence(&mut self, sequence: &[Expr], mut offsets: Offsets, input: &mut Input<'_>) -> Offsets {
        for item in sequence {
            offsets = offsets.into_iter().flat_map(|offset| self.after_item(item, offset, input)).collect();
        }
        offsets
    }

    fn after_choice(&mut self, alternatives: &[Sequence], offsets: &Offsets, input: &mut Input<'_>) -> Offsets {
        let dropped = self.dropped;
        let others = alternatives.iter().filter(|&sequence| !std::ptr::eq(sequence, dropped));
        others.flat_map(|sequence| self.after_sequence(sequence, offsets.clone(), input)).collect()
    }

    fn after_item(&mut self, item: &Expr, offset: usize, input: &mut Input<'_>) -> Offsets {
        let Some(budget) = self.budget.checked_sub(1) else { return Offsets::new() };
        *self.budget = budget;
        let mut ends = match item {
            Expr::Rule(rule) if input.depth < MAX_DEPTH => self.after_rule(*rule, offset, input),
            Expr::Group(group) => self.after_group(group, offset, input),
            Expr::Rule(_) | Expr::Terminal(_) => Offsets::new(),
        };
        if input.items.get(offset) == Some(item) {
            ends.insert(offset + 1);
        }
        ends
    }

    fn after_rule(&mut self, rule: RuleId, offset: usize, input: &mut Input<'_>) -> Offsets {
        if let Some(ends) = input.known.get(&(rule, offset)) {
            return ends.clone();
        }
        // A left recursion finds this, and ends.
        input.known.insert((rule, offset), Offsets::new());
        input.depth += 1;
        let draft = self.draft;
        let ends = self.after_choice(&draft.rule(rule).alternatives, &Offsets::from([offset]), input);
        input.depth -= 1;
        input.known.insert((rule, offset), ends.clone());
        ends
    }

    fn after_group(&mut self, group: &Group, offset: usize, input: &mut Input<'_>) -> Offsets {
        let (mut ends, mut latest) = (Offsets::new(), Offsets::from([offset]));
        for rounds in 0..=group.max.unwrap_or(u16::MAX) {
            if rounds >= group.min {
                latest.retain(|&end| ends.insert(end));
            }
            if latest.is_empty() || Some(rounds) == group.max {
                break;
            }
            latest = self.after_choice(&group.alternatives, &latest, input);
        }
        ends
    }
}
