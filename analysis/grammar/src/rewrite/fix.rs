//! "Make LL(1)": applies the rewrites, plainest first, and keeps what the analysis shows to help.
//!
//! A step is *gentle* if it neither copies nor removes a rule of the author's. The gentle steps are taken first. The
//! others are tried rule by rule, and kept where they leave that rule with no conflict. If conflicts are left even so,
//! one more search takes every step that helps, and its result is used only if that is LL(1).
//!
//! A grammar that cannot be finished is worth less: it gets the gentle steps that take a conflict away, and the steps
//! that only move a rule or two into their user.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    binders::Reach,
    covered::{Covered, drop_covered},
    cycle::Manner,
    dangling::is_dangling,
    draft::{Cost, Draft, Form, Place},
    expr::{Expr, Group, Sequence, each_list, size_of},
    ladder::Ladder,
    left_factor::{left_factor, outlasts_factoring, would_part_comments},
    left_recursion::remove_left_recursion,
    levels::{gather_operators, split_into_levels},
    needless::drop_needless_empty,
    role::Role,
    substitute::settle,
    twins::{drop_aliases, merge_twins, revive_twins},
};
use crate::{
    analysis::Analysis,
    conflicts::{Conflict, ConflictKind},
    grammar::{RuleId, TerminalId, TerminalKind},
};

/// The work that each of the two searches may take, in analysed symbols.
const BUDGET: usize = 60_000_000;
/// The most rules that one step may remove, unless that is the only way to LL(1).
const MOST_REMOVED: usize = 3;
/// With more new rules than this for the rests of one rule, a grammar is a parser's table, and nobody would keep it.
const MOST_RESTS: usize = 10;
/// So it is with more than this, if they make it nearly twice as long.
const MOST_RESTS_WHEN_GROWN: usize = 5;
/// The most rules that may be moved into one rule of a grammar that cannot be finished.
const MOST_MOVED: usize = 2;
/// A rule with more groups, options and repetitions is left alone: each step would have to go through them all.
pub const MAX_PARTS: usize = 2_000;
/// So is a rule with more alternatives, at any depth.
pub const MAX_ALTERNATIVES: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Only {
    LeftFactor,
    /// As the textbooks do it, keeping every rule.
    LeftRecursion,
    /// Splitting operators into levels, which a bottom-up parser needs too.
    Levels,
}

pub struct Goal<'a> {
    pub form: Form,
    pub only: Option<Only>,
    /// Whether to take only the gentle steps.
    pub is_gentle: bool,
    /// Whether a conflict may be settled by copying this rule of the file to where it is used.
    pub may_copy: &'a dyn Fn(RuleId) -> bool,
    /// Whether to repair a rule of the file: its left recursion (`None`), or a conflict in it or in a rule made from it.
    pub wants: &'a dyn Fn(RuleId, Option<&Conflict>) -> bool,
    /// Whether a draft spoils the text of a rule of the file, which is worth it only to finish the grammar.
    pub spoils: &'a dyn Fn(&Draft, RuleId) -> bool,
    /// Whether the step from one draft to the next can be written down.
    pub can_write: &'a dyn Fn(&Draft, &Draft) -> bool,
}

#[derive(Clone, Debug)]
pub enum Step {
    Levels {
        rule: RuleId,
        ladder: Ladder,
    },
    LeftRecursion {
        rules: Vec<RuleId>,
    },
    LeftFactor {
        rule: RuleId,
        prefixes: Vec<Sequence>,
    },
    NeedlessEmpty {
        rule: RuleId,
    },
    /// `rule` no longer lists `dropped`, which it has by way of `wider`.
    Covered {
        rule: RuleId,
        dropped: Sequence,
        wider: Sequence,
    },
    /// `rule` had `dropped` twice.
    Repeated {
        rule: RuleId,
        dropped: Sequence,
    },
    Substitute {
        rule: RuleId,
        substituted: Vec<RuleId>,
    },
    /// The rule lost its last use.
    Remove {
        rule: RuleId,
    },
}

/// What a fix did.
pub struct Fixed {
    pub steps: Vec<Step>,
    pub cost: Cost,
}

/// Whether `rule` is past [`MAX_PARTS`] or [`MAX_ALTERNATIVES`].
pub fn is_oversized(draft: &Draft, rule: RuleId) -> bool {
    let (mut lists, mut alternatives) = (0, 0);
    each_list(&draft.rule(rule).alternatives, &mut |list| {
        lists += 1;
        alternatives += list.len();
    });
    lists > MAX_PARTS + 1 || alternatives > MAX_ALTERNATIVES
}

/// Repairs as much of `draft` as it can.
pub fn fix(draft: &mut Draft, goal: &Goal<'_>) -> Fixed {
    let analysis = Rc::new(draft.analyse());
    let original = draft.clone();
    let oversized = original.rules().map(|(rule, _)| rule).filter(|&rule| is_oversized(&original, rule)).collect();
    let task = Task { goal, original: &original, size: analysis.grammar.size(), oversized };
    let (steps, cost) = (Vec::new(), Cost::default());
    let start = Fixer {
        task: &task,
        draft: draft.clone(),
        analysis,
        steps,
        cost,
        spent: 0,
        is_gentle: true,
        drops_covered: false,
        factors_idly: true,
        has_factored_idly: false,
        focus: None,
    };
    let mut fixer = start;
    if let Some(Only::LeftRecursion | Only::Levels) = goal.only {
        fixer.is_gentle = goal.is_gentle;
        fixer.left_recursion();
    } else {
        fixer = search(fixer);
    }
    let Fixer { draft: fixed, mut steps, mut cost, .. } = fixer;
    *draft = fixed;
    merge_twins(draft, &original);
    let revived = revive_twins(draft, &original);
    drop_aliases(draft, &original, Form::Rules);
    draft.rename_new_rules(&original);
    steps.retain(|step| !matches!(step, Step::Remove { rule } if revived.contains(rule)));
    cost.orphans.retain(|rule| !revived.contains(rule));
    cost.substituted.retain(|&rule| !draft.is_new(rule));
    Fixed { steps, cost }
}

/// The least drastic search that finishes the grammar or, if none does, what is worth doing even so.
fn search(start: Fixer<'_>) -> Fixer<'_> {
    let goal = start.task.goal;
    let mut gentle = start.clone();
    gentle.take_all_steps();
    let mut thorough = gentle.clone();
    let mut moved_into = Vec::new();
    if !goal.is_gentle {
        thorough.drops_covered = true;
        thorough.plain_steps();
        moved_into = thorough.finish_rules(None);
        if thorough.spent < BUDGET && !thorough.troubled_rules().is_empty() {
            let mut bold = Fixer { is_gentle: false, drops_covered: true, ..start.clone() };
            bold.take_all_steps();
            if bold.troubled_rules().is_empty() && !bold.is_a_table() {
                return bold;
            }
        }
    }
    if goal.only.is_some() || thorough.is_finished() {
        return thorough;
    }
    if gentle.has_factored_idly {
        gentle = Fixer { factors_idly: false, ..start.clone() };
        gentle.take_all_steps();
        gentle.factors_idly = true;
    }
    gentle.undo_idle_steps(&start);
    gentle.finish_rules(Some(&moved_into));
    gentle
}

struct Task<'a> {
    goal: &'a Goal<'a>,
    original: &'a Draft,
    size: usize,
    oversized: FxHashSet<RuleId>,
}

/// One search, as far as it has come. A copy can try something without harm.
#[derive(Clone)]
struct Fixer<'a> {
    task: &'a Task<'a>,
    draft: Draft,
    /// Always that of `draft`.
    analysis: Rc<Analysis>,
    steps: Vec<Step>,
    cost: Cost,
    spent: usize,
    is_gentle: bool,
    /// What a rule has by two ways may be a slip, so it stays in a grammar that cannot be finished.
    drops_covered: bool,
    /// Whether to factor two alternatives that still conflict afterwards, which only a later step can make good.
    factors_idly: bool,
    has_factored_idly: bool,
    /// The rules of the file to work on, if not all.
    focus: Option<Vec<RuleId>>,
}

impl Fixer<'_> {
    /// The rule of the file that a rule or a part comes from.
    fn origin(&self, rule: RuleId) -> RuleId {
        self.draft.rule(self.analysis.grammar.rule(rule).owner).origin
    }

    /// Whether this is the search that takes every step.
    fn is_bold(&self) -> bool {
        !self.is_gentle && self.focus.is_none()
    }

    fn wants(&self, rule: RuleId, conflict: Option<&Conflict>) -> bool {
        let origin = self.origin(rule);
        !self.analysis.is_lexical(rule)
            && !self.task.oversized.contains(&origin)
            && self.focus.as_ref().is_none_or(|focus| focus.contains(&origin))
            && (conflict.is_some() || self.task.goal.only != Some(Only::LeftFactor))
            && (self.task.goal.wants)(origin, conflict)
    }

    /// The rules of the file that still need work. Later rules tend to be lower ones, whose repair may spare those
    /// above, so they come first.
    fn troubled_rules(&self) -> Vec<RuleId> {
        let recursive = self.analysis.cycles.iter().flatten().copied().filter(|&rule| self.wants(rule, None));
        let conflicts =
            self.analysis.conflicts().iter().filter(|conflict| self.wants(conflict.decision, Some(conflict)));
        let mut rules: Vec<RuleId> =
            recursive.chain(conflicts.map(|conflict| conflict.decision)).map(|rule| self.origin(rule)).collect();
        rules.sort_unstable_by(|a, b| b.cmp(a));
        rules.dedup();
        rules
    }

    /// Whether one rule has become too many rests, tails and parts.
    fn is_a_table(&self) -> bool {
        let mut broods: FxHashMap<RuleId, usize> = FxHashMap::default();
        for (_, rule) in
            self.draft.rules().filter(|(_, it)| matches!(it.role, Some(Role::Rest | Role::Tail | Role::Part)))
        {
            *broods.entry(rule.stem).or_default() += 1;
        }
        let has_grown = self.draft.width() * 4 > self.task.original.width() * 7;
        broods.into_values().any(|count| count > if has_grown { MOST_RESTS_WHEN_GROWN } else { MOST_RESTS })
    }

    fn take_all_steps(&mut self) {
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

    /// The wanted conflicts that a rewrite might settle.
    fn open_conflicts(&self) -> impl Iterator<Item = &Conflict> {
        self.analysis
            .conflicts()
            .iter()
            .filter(|conflict| self.wants(conflict.decision, Some(conflict)) && !is_dangling(&self.analysis, conflict))
    }

    /// Whether nothing is left but dangling elses.
    fn is_finished(&self) -> bool {
        !self.analysis.cycles.iter().flatten().any(|&rule| self.wants(rule, None))
            && self.open_conflicts().next().is_none()
    }

    /// How many open conflicts each rule of the file has, with the rules made from it.
    fn conflict_counts(&self) -> FxHashMap<RuleId, usize> {
        let mut counts = FxHashMap::default();
        for conflict in self.open_conflicts() {
            *counts.entry(self.origin(conflict.decision)).or_default() += 1;
        }
        counts
    }

    /// Puts back the rules that gentle steps have spoiled, or in which they have only moved the conflicts:
    /// `a ( X | Y )` is no better than `a X | a Y` while `X` and `Y` begin alike.
    fn undo_idle_steps(&mut self, start: &Self) {
        let (before, after) = (start.conflict_counts(), self.conflict_counts());
        let is_idle = |rule: &RuleId| {
            let is_no_better = before.get(rule).is_some_and(|before| after.get(rule).unwrap_or(&0) >= before);
            !self.draft.is_new(*rule)
                && !start.analysis.is_left_recursive(*rule)
                && (is_no_better || (self.task.goal.spoils)(&self.draft, *rule))
        };
        let idle: FxHashSet<RuleId> = self.draft.changes(&start.draft).filter(is_idle).collect();
        if idle.is_empty() {
            return;
        }
        let draft = &mut self.draft;
        self.steps.retain(|step| match step {
            Step::LeftFactor { rule, .. }
            | Step::Repeated { rule, .. }
            | Step::NeedlessEmpty { rule }
            | Step::Substitute { rule, .. } => !idle.contains(&draft.rule(*rule).origin),
            Step::Levels { .. } | Step::LeftRecursion { .. } | Step::Covered { .. } | Step::Remove { .. } => true,
        });
        idle.iter().for_each(|&rule| draft.restore(rule, &start.draft));
        draft.remove_orphans(&start.draft);
        self.reanalyse();
    }

    /// Takes the steps that are not gentle, for each rule that they finish, while the grammar stays within one and a
    /// half times its length. Returns the rules for which that was a mere move. Given `moves`, takes only such steps,
    /// and only for those rules.
    fn finish_rules(&mut self, moves: Option<&[RuleId]>) -> Vec<RuleId> {
        let longest = self.task.original.width() * 3 / 2;
        let mut moved_into = Vec::new();
        for _ in 0..2 {
            let steps = self.steps.len();
            for rule in self.troubled_rules() {
                if self.spent >= BUDGET || moves.is_some_and(|moves| !moves.contains(&rule)) {
                    continue;
                }
                let cycle = self.analysis.cycle_members(rule).map(|member| self.origin(member));
                let focus = Some(cycle.chain([rule]).collect());
                let mut trial = Fixer { is_gentle: false, focus, cost: Cost::default(), ..self.clone() };
                trial.spent += self.draft.len() + self.analysis.conflicts().len() * 8;
                trial.take_all_steps();
                self.spent = trial.spent;
                if trial.steps.len() == self.steps.len() || !trial.is_finished() || trial.draft.width() > longest {
                    continue;
                }
                // What has been moved once is not moved on: its rules would all end up in one.
                let is_moved_on = trial.cost.orphans.iter().any(|orphan| moved_into.contains(orphan));
                if !is_moved_on && self.is_mere_move(rule, &trial) {
                    moved_into.push(rule);
                } else if moves.is_some() {
                    continue;
                }
                trial.cost.add(self.cost.clone());
                *self = Fixer { is_gentle: true, focus: None, ..trial };
            }
            if self.steps.len() == steps {
                break;
            }
        }
        moved_into
    }

    /// Whether `trial` has finished `rule` by moving a rule or two into it and factoring them, with nothing written
    /// twice: `atom = ID | call` and `call = ID args` give `atom = ID [ args ]`. Operators may come from any number.
    fn is_mere_move(&self, rule: RuleId, trial: &Self) -> bool {
        let Cost { substituted, orphans } = &trial.cost;
        if substituted.iter().any(|moved| !orphans.contains(moved) && !self.draft.is_new(*moved)) {
            return false;
        }
        let is_spoiled = |rule: RuleId| !trial.draft.is_new(rule) && (self.task.goal.spoils)(&trial.draft, rule);
        if trial.draft.changes(&self.draft).any(is_spoiled) {
            return false;
        }
        // If no alternative is new, one was there twice. That is more often a slip than a thing to hide.
        let is_old = |sequence: &Sequence| {
            orphans.iter().chain([&rule]).any(|&source| self.draft.rule(source).alternatives.contains(sequence))
        };
        let is_factored =
            trial.draft.changes(&self.draft).any(|it| !trial.draft.rule(it).alternatives.iter().all(is_old));
        self.analysis.is_left_recursive(rule) || is_factored && orphans.len() <= MOST_MOVED
    }

    /// Takes `next` as the draft, if it can be written and the grammar stays within three times its size.
    fn accept(&mut self, next: Draft, step: Step, cost: Cost) -> bool {
        let original = self.task.original;
        let is_small = next.growth(original) <= (self.task.size * 2).max(24) as isize;
        // Naming a rule looks at all the new ones.
        self.spent += next.len() + (next.len() - self.draft.len()) * (next.len() - original.len()) * 4;
        if !is_small || self.is_gentle && !cost.is_gentle() || !(self.task.goal.can_write)(&self.draft, &next) {
            return false;
        }
        self.draft = next;
        self.steps.push(step);
        self.steps.extend(cost.orphans.iter().map(|&rule| Step::Remove { rule }));
        self.cost.add(cost);
        true
    }

    fn reanalyse(&mut self) {
        self.analysis = Rc::new(self.draft.analyse());
        self.spent += self.analysis.grammar.size();
    }

    fn left_recursion(&mut self) {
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
    fn plain_steps(&mut self) {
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
