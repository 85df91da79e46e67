//! Finds where each kind of rewrite applies, and takes it as a step.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{BUDGET, Fixer, Only, Step};
use crate::{
    conflicts::{Conflict, ConflictKind},
    grammar::{RuleId, TerminalId, TerminalKind},
    rewrite::{
        binders::Reach,
        covered::{Covered, drop_covered},
        cycle::Manner,
        draft::{Cost, Form, Place},
        expr::{Expr, Group, Sequence, size_of},
        ladder::Ladder,
        left_factor::{left_factor, outlasts_factoring, would_part_comments},
        left_recursion::remove_left_recursion,
        levels::{gather_operators, split_into_levels, spread_operators},
        needless::drop_needless_empty,
        substitute::settle,
    },
};

/// The most rules that one step may remove, unless that is the only way to LL(1).
const MOST_REMOVED: usize = 3;

impl Fixer<'_> {
    pub(super) fn take_all_steps(&mut self) {
        // Settling one conflict can clear the way for another that failed before.
        for round in 0..3 {
            let steps = self.steps.len();
            if round == 0 {
                self.left_recursion();
            }
            self.plain_steps();
            self.substitutions();
            if self.steps.len() == steps {
                break;
            }
        }
    }

    pub(super) fn left_recursion(&mut self) {
        let mut tried = FxHashSet::default();
        while self.spent < BUDGET {
            let wanted =
                |cycle: &&Vec<RuleId>| !tried.contains(&cycle[0]) && cycle.iter().any(|&rule| self.wants(rule, None));
            let Some(rule) = self.analysis.cycles.iter().find(wanted).map(|cycle| cycle[0]) else { break };
            let rules: Vec<RuleId> = self.analysis.cycle_members(rule).collect();
            let wants_levels = self.task.goal.only != Some(Only::LeftRecursion);
            if wants_levels && rules.iter().any(|&rule| self.levels(rule)) {
                self.reanalyse();
                continue;
            }
            tried.insert(rule);
            // If its declared levels cannot be written, one tail for all its operators would only lose them.
            let is_ranked = wants_levels && Ladder::of(&self.draft, rule).is_some_and(|ladder| ladder.is_declared());
            if is_ranked || self.is_gentle && rules.len() > 1 || self.task.goal.only == Some(Only::Levels) {
                continue;
            }
            let mut next = self.draft.clone();
            self.spent += self.analysis.grammar.size() * rules.len().min(3) * 2;
            let manner = if self.task.goal.only.is_some() { Manner::Textbook } else { Manner::Best };
            if remove_left_recursion(&mut next, &self.analysis, rule, self.task.goal.form, manner)
                .is_some_and(|cost| self.accept(next, Step::LeftRecursion { rules }, cost))
            {
                self.reanalyse();
            }
        }
    }

    /// A copy in which the rules like `E → E op E` have a level for each kind of `op`. One level for all would make
    /// `1 + 2 * 3` a product. `None` if there is no such rule, or `op` has to stay.
    pub(super) fn with_operators_spread(&self) -> Option<Self> {
        let goal = self.task.goal;
        if goal.only.is_some() || goal.is_gentle {
            return None;
        }
        let mut spread = Self { is_gentle: false, ..self.clone() };
        for &rule in self.analysis.cycles.iter().flatten().filter(|&&rule| self.wants(rule, None)) {
            if spread.spent >= BUDGET || !self.analysis.grammar.is_named(rule) {
                continue;
            }
            let mut next = spread.draft.clone();
            spread.spent += next.len();
            if let Some(cost) = spread_operators(&mut next, rule)
                && cost.substituted.iter().copied().all(goal.may_copy)
                && let Some(ladder) = split_into_levels(&mut next, rule, Reach::All)
            {
                spread.accept(next, Step::Levels { rule, ladder }, cost);
            }
        }
        if spread.steps.is_empty() {
            return None;
        }
        spread.reanalyse();
        Some(Self { is_gentle: true, ..spread })
    }

    /// Whether `rule` was split into levels.
    fn levels(&mut self, rule: RuleId) -> bool {
        let mut next = self.draft.clone();
        self.spent += next.len();
        // A tree that the author did not mean is worth it only where nothing else ends the conflicts.
        let must_finish = self.is_bold() || self.task.goal.only.is_some();
        let reach = if must_finish && !self.task.goal.is_gentle { Reach::OneOperand } else { Reach::All };
        let cost = gather_operators(&mut next, rule, reach).unwrap_or_default();
        split_into_levels(&mut next, rule, reach)
            .is_some_and(|ladder| self.accept(next, Step::Levels { rule, ladder }, cost))
    }

    /// Left factoring and dropping a needless ε never make a grammar worse, so they need no trial.
    pub(super) fn plain_steps(&mut self) {
        while self.spent < BUDGET {
            let analysis = self.analysis.clone();
            let conflicts: Vec<&Conflict> =
                analysis.conflicts().iter().filter(|conflict| self.wants(conflict.decision, Some(conflict))).collect();
            // A change moves the other places of its rule, so those wait for the next round.
            let mut changed = FxHashSet::default();
            for conflicts in conflicts.chunk_by(|a, b| a.decision == b.decision) {
                let rule = analysis.grammar.rule(conflicts[0].decision).owner;
                if !changed.contains(&rule) && self.spent < BUDGET && self.plain_step(rule, conflicts).is_some() {
                    changed.insert(rule);
                }
            }
            if changed.is_empty() {
                break;
            }
            self.reanalyse();
        }
    }

    /// `conflicts` are those of one decision in `rule`.
    fn plain_step(&mut self, rule: RuleId, conflicts: &[&Conflict]) -> Option<()> {
        let (analysis, decision) = (self.analysis.clone(), conflicts[0].decision);
        let mut next = self.draft.clone();
        self.spent += next.len() + size_of(&next.rule(rule).alternatives);
        let is_dropped = self.task.goal.only.is_none()
            && conflicts.iter().any(|conflict| drop_needless_empty(&mut next, &analysis, conflict).is_some());
        if is_dropped {
            return self.accept(next, Step::NeedlessEmpty { rule }, Cost::default()).then_some(());
        }
        if self.drops_covered && self.task.goal.only.is_none() && conflicts.iter().any(|it| self.covered(rule, it)) {
            return Some(());
        }
        self.has_factored_idly |= conflicts.iter().any(|conflict| outlasts_factoring(&analysis, conflict));
        let mut wanted: Vec<usize> = conflicts
            .iter()
            .filter(|conflict| conflict.kind != ConflictKind::NullableBody)
            .filter(|conflict| self.factors_idly || !outlasts_factoring(&analysis, conflict))
            .flat_map(|conflict| &conflict.alternatives)
            .filter(|&&alt| !analysis.is_left_recursive_alt(alt))
            .filter_map(|alt| analysis.grammar.alternatives(decision).binary_search(alt).ok())
            .collect();
        wanted.sort_unstable();
        let place = Place::of(&analysis.grammar, decision)?;
        let form = if would_part_comments(&next, &place, &wanted) { Form::Rules } else { self.task.goal.form };
        let prefixes = left_factor(&mut next, &place, &wanted, form)?;
        let alternatives = self.draft.at(&place)?;
        let is_only_repeated =
            |prefix: &Sequence| alternatives.iter().all(|it| it.first() != prefix.first() || it == prefix);
        let step = match prefixes.as_slice() {
            [only] if is_only_repeated(only) => Step::Repeated { rule, dropped: only.clone() },
            _ => Step::LeftFactor { rule, prefixes },
        };
        self.accept(next, step, Cost::default()).then_some(())
    }

    /// Whether an alternative of the conflict was dropped, which another has too.
    fn covered(&mut self, rule: RuleId, conflict: &Conflict) -> bool {
        let mut next = self.draft.clone();
        self.spent += next.len();
        drop_covered(&mut next, &self.analysis, conflict, &mut self.spent).is_some_and(
            |Covered { dropped, wider, cost }| self.accept(next, Step::Covered { rule, dropped, wider }, cost),
        )
    }

    /// Whether `rule` begins with a class, a space, or one of many single letters or digits; or is mere filling,
    /// as `gap = { blank }` is.
    fn spells_a_word(&self, rule: RuleId) -> bool {
        const MANY: usize = 10;
        if let [only] = self.draft.rule(rule).alternatives.as_slice()
            && let [Expr::Group(Group { min: 0, max: None, .. })] = only[..]
        {
            return true;
        }
        let mut letters = 0;
        for terminal in self.analysis.first(rule) {
            match &self.analysis.grammar.terminal(terminal).kind {
                TerminalKind::Class(_) => return true,
                TerminalKind::Literal(text) if text == " " => return true,
                TerminalKind::Literal(text) if text.len() == 1 && text.chars().all(char::is_alphanumeric) => {
                    letters += 1
                }
                _ => {}
            }
        }
        letters >= MANY
    }

    fn substitutions(&mut self) {
        let mut tried: FxHashSet<(RuleId, Vec<TerminalId>)> = FxHashSet::default();
        while self.spent < BUDGET {
            let owner = |conflict: &Conflict| self.analysis.grammar.rule(conflict.decision).owner;
            let is_wanted = |conflict: &&Conflict| {
                self.wants(conflict.decision, Some(conflict))
                    && (self.task.goal.only.is_none() || conflict.kind == ConflictKind::FirstFirst)
                    && tried.insert((owner(conflict), conflict.tokens.to_vec()))
            };
            let Some(conflict) = self.analysis.conflicts().iter().rev().find(is_wanted) else { break };
            let rule = owner(conflict);
            let mut next = self.draft.clone();
            let form = self.task.goal.form;
            let Some(settled) = settle(&mut next, &self.analysis, conflict, form, self.is_gentle, &mut self.spent)
            else {
                continue;
            };
            if !settled.cost.substituted.iter().all(|&copied| (self.task.goal.may_copy)(next.rule(copied).origin)) {
                continue;
            }
            let mut touched: Vec<RuleId> =
                next.changes(&self.draft).chain(settled.cost.substituted.iter().copied()).collect();
            touched.retain(|rule| rule.index() < self.draft.len());
            let involved: usize = touched.into_iter().map(|rule| size_of(&self.draft.rule(rule).alternatives)).sum();
            // Only an LL(1) grammar is worth long rules, many lost ones, or words spelled out in letters.
            let is_bold = self.is_bold();
            let most_growth = if is_bold { involved * 2 + 12 } else { involved / 2 + 6 };
            let spells_words = || settled.cost.substituted.iter().any(|&rule| self.spells_a_word(rule));
            if !is_bold && (settled.cost.orphans.len() > MOST_REMOVED || spells_words()) {
                continue;
            }
            let step = Step::Substitute { rule, substituted: settled.cost.substituted.clone() };
            let mut cost = settled.cost;
            cost.substituted.retain(|&rule| !next.is_new(rule));
            if next.growth(&self.draft) <= most_growth as isize && self.accept(next, step, cost) {
                self.analysis = Rc::new(settled.analysis);
            }
        }
    }
}
