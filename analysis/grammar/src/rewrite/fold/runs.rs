//! Makes a rule of a run of symbols that is now written more than once.

use std::collections::BTreeMap;

use super::{Folder, LONGEST_LIST};
use crate::{
    grammar::RuleId,
    rewrite::{
        closing::is_balanced,
        expr::{Expr, Group, Sequence, count_runs, each_list, replace_all_runs, symbol_count},
        role::{Role, is_worded},
    },
};

/// The fewest symbols of a run that is named, and its most items.
const SHORTEST_RUN: usize = 3;
const LONGEST_RUN: usize = 16;
/// The ending of an author's rule gets a name if that saves so many characters in two or more copies, or if it has so many symbols.
const FEWEST_CHARACTERS_SAVED: usize = 32;
const LONG_ENDING: usize = 8;

struct Run {
    /// The first rule that has it.
    rule: RuleId,
    count: usize,
    /// Whether it ends some alternative.
    is_last: bool,
}

impl Folder<'_> {
    /// Where the ending of a rule that stays was copied, it becomes a rule that both use.
    ///
    /// ```text
    /// test = NUM ( "<" [ "-" ] NUM | "?" ) | "-" NUM "<" [ "-" ] NUM        test      = NUM ( less_rest | "?" ) | …
    /// less = [ "-" ] NUM "<" [ "-" ] NUM                                    less      = [ "-" ] NUM less_rest
    ///                                                                       less_rest = "<" [ "-" ] NUM
    /// ```
    pub(super) fn name_copied_endings(&mut self) {
        for &source in self.substituted {
            let changed = self.draft.live_changes(self.base);
            let stays = !self.draft.is_new(source) && !self.draft.rule(source).is_removed && !changed.contains(&source);
            let is_near = changed.iter().all(|&user| self.draft.rule(user).file == self.draft.rule(source).file);
            if !stays || !is_near || !is_worded(&self.draft.rule(source).name) {
                continue;
            }
            let Some(ending) = self.copied_ending(source, &changed) else { continue };
            let name = self.draft.add_rule(source, Role::Rest);
            changed.iter().for_each(|&user| self.replace_run(user, &ending, name));
            replace_all_runs(self.draft.alternatives_mut(source), &ending, name);
            *self.draft.alternatives_mut(name) = vec![ending];
        }
    }

    /// Of the endings of `source` whose name would shorten the `users` by enough, the one that they have most often.
    fn copied_ending(&self, source: RuleId, users: &[RuleId]) -> Option<Sequence> {
        let name_width = self.draft.rule(source).name.len() + " _rest".len();
        let mut endings: Vec<&[Expr]> = Vec::new();
        each_list(&self.base.rule(source).alternatives, &mut |list| {
            let sequences = list.iter().filter(|it| list.len() <= LONGEST_LIST && it.len() <= LONGEST_RUN);
            endings.extend(sequences.flat_map(|it| (1..it.len()).map(|start| &it[start..])));
        });
        // A loop alone is the tail of a level.
        endings.retain(|ending| ending.len() > 1 && symbol_count(ending) >= SHORTEST_RUN);
        let is_worthwhile = |&(ending, copies): &(&[Expr], usize)| match copies {
            0 => false,
            _ if symbol_count(ending) >= LONG_ENDING => true,
            1 => false,
            _ if !is_balanced(self.draft, ending) => false,
            _ => copies * self.draft.width_of(ending).saturating_sub(name_width) >= FEWEST_CHARACTERS_SAVED,
        };
        let new: Vec<&Sequence> = users.iter().flat_map(|&user| self.new_sequences(user)).collect();
        let copied = endings.into_iter().map(|ending| (ending, copies_of(ending, &new)));
        let (ending, _) = copied.filter(is_worthwhile).max_by_key(|&(ending, copies)| (copies, ending.len()))?;
        Some(ending.to_vec())
    }

    /// The alternatives of `rule`, at any depth, that the author did not write.
    fn new_sequences(&self, rule: RuleId) -> Vec<&Sequence> {
        let (written, mut new) = (self.written(rule), Vec::new());
        each_list(&self.draft.rule(rule).alternatives, &mut |list| {
            new.extend(list.iter().filter(|sequence| !written.has(sequence)));
        });
        new
    }

    /// Makes a rule of the repeated run of symbols for which that saves most.
    pub(super) fn name_a_run(&mut self) -> Option<()> {
        let changed = self.draft.live_changes(self.base);
        let mut runs: BTreeMap<&[Expr], Run> = BTreeMap::new();
        for &rule in &changed {
            for sequence in self.new_sequences(rule).into_iter().filter(|sequence| sequence.len() <= LONGEST_LIST) {
                for start in 0..sequence.len() {
                    for end in start + 1..=sequence.len().min(start + LONGEST_RUN) {
                        let run = runs.entry(&sequence[start..end]).or_insert(Run { rule, count: 0, is_last: false });
                        run.count += 1;
                        run.is_last |= end == sequence.len();
                    }
                }
            }
        }
        // Each use still costs a name, and the rule a line.
        let saving = |items: &[Expr], run: &Run| ((run.count - 1) * symbol_count(items)).saturating_sub(run.count + 2);
        // A short one is worth a name where it has tripled within the author's rule, which it would clutter.
        let clutters = |items: &[Expr], run: &Run| {
            let is_authors = run.count > 2 && items.len() > 1 && !self.draft.is_new(run.rule);
            is_authors
                && copies_of(items, &self.new_sequences(run.rule)) > 2
                && count_runs(&self.base.rule(run.rule).alternatives, items) == 1
        };
        let is_worthwhile = |items: &[Expr], run: &Run| {
            symbol_count(items) >= SHORTEST_RUN && (saving(items, run) >= 2 || clutters(items, run))
        };
        let worthwhile = runs.into_iter().filter(|(items, run)| is_worthwhile(items, run));
        let (items, run) = worthwhile.max_by_key(|(items, run)| saving(items, run))?;
        let items = items.to_vec();
        let name = self.draft.add_rule(run.rule, if run.is_last { Role::Tail } else { Role::Part });
        changed.into_iter().for_each(|rule| self.replace_run(rule, &items, name));
        *self.draft.alternatives_mut(name) = vec![items];
        Some(())
    }

    /// Where the operators of several levels were copied, each level gets a rule for them, which both places use.
    pub(super) fn name_the_tails_of_a_ladder(&mut self) {
        let changed = self.draft.live_changes(self.base);
        let mut copied: Vec<(RuleId, Expr)> = Vec::new();
        for &level in self.substituted.iter().filter(|level| !changed.contains(level)) {
            if let [body] = self.base.rule(level).alternatives.as_slice()
                && let [Expr::Rule(_), tail @ Expr::Group(Group { min: 0, .. })] = body.as_slice()
                && symbol_count(&body[1..]) > 1
                && changed.iter().any(|&rule| count_runs(&self.draft.rule(rule).alternatives, &body[1..]) > 0)
            {
                copied.push((level, tail.clone()));
            }
        }
        if copied.len() < 2 {
            return;
        }
        for (level, tail) in copied {
            let name = self.draft.add_rule(level, Role::Tail);
            changed.iter().for_each(|&rule| self.replace_run(rule, std::slice::from_ref(&tail), name));
            // The loosest level may have lost its last use.
            if !self.draft.rule(level).is_removed {
                self.draft.alternatives_mut(level)[0][1] = Expr::Rule(name);
            }
            *self.draft.alternatives_mut(name) = vec![vec![tail]];
        }
    }
}

/// How often `run` stands in the `sequences` themselves, their groups aside.
fn copies_of(run: &[Expr], sequences: &[&Sequence]) -> usize {
    sequences.iter().flat_map(|it| it.windows(run.len())).filter(|window| *window == run).count()
}
