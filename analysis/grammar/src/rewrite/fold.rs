//! Folds up again what substitution has copied, so that each thing is written once.
//!
//! ```text
//! set  = ID ( "=" set | { "*" atom } { "+" term } )        set  = ID ( "=" set | term_tail sum_tail )
//!      | NUM { "*" atom } { "+" term }                          | NUM term_tail sum_tail
//! sum  = term { "+" term }                                 sum  = term sum_tail
//! term = atom { "*" atom }                                 term = atom term_tail
//! ```
//!
//! Each fold puts a rule's name in the place of its alternatives in another rule, which keeps the language.

use std::collections::BTreeMap;

use super::{
    draft::{Draft, Form},
    expr::{Expr, Group, Sequence, count_uses, each_list, edit_lists, replace_runs, symbol_count},
    remainders::keep_remainders,
    role::Role,
    tidy::{Written, join_neighbours, tidy},
    twins::{drop_aliases, merge_twins},
};
use crate::grammar::RuleId;

/// How many folds of one kind follow one substitution.
const MAX_FOLDS: usize = 24;
/// So many copied alternatives of a rule are worth a rule of their own.
const FEWEST_SPLIT_OFF: usize = 3;
/// The most items of a run that is named, and of a list that is searched.
const LONGEST_RUN: usize = 16;
const LONGEST_LIST: usize = 200;

/// `substituted` are the rules of `base` that were copied.
pub(super) fn fold(draft: &mut Draft, base: &Draft, substituted: &[RuleId], form: Form) {
    keep_remainders(draft, base, substituted);
    if form == Form::Operators {
        draft.live_changes(base).into_iter().for_each(|rule| close_a_loop(draft, base, rule));
    }
    tidy(draft, base, form);
    merge_twins(draft, base);
    let mut folder = Folder { draft, base, substituted };
    if form == Form::Operators {
        folder.go_on_with_the_owner();
        folder.name_lists();
    }
    folder.repeat(Folder::share_alternatives);
    // `( a | b ) x y` needs no rule for `x y`.
    if form == Form::Operators {
        join_neighbours(folder.draft, base);
    }
    folder.repeat(Folder::name_a_run);
    folder.name_the_tails_of_a_ladder();
    merge_twins(folder.draft, base);
    // With its twins gone, a list can turn out to be another's.
    folder.share_alternatives();
    if form == Form::Operators {
        draft.live_changes(base).into_iter().for_each(|rule| keep_a_repetition(draft, base, rule));
    }
    drop_aliases(draft, base, form);
    tidy(draft, base, form);
    if form == Form::Operators {
        join_neighbours(draft, base);
    }
}

/// The new `rest = "," x rest | ε` is `{ "," x }`.
fn close_a_loop(draft: &mut Draft, base: &Draft, rule: RuleId) {
    let alternatives = &draft.rule(rule).alternatives;
    let rounds: Vec<Sequence> =
        alternatives.iter().filter_map(|it| it.strip_suffix(&[Expr::Rule(rule)])).map(<[Expr]>::to_vec).collect();
    let is_a_loop = !rounds.is_empty()
        && rounds.len() + 1 == alternatives.len()
        && alternatives.contains(&Vec::new())
        && count_uses(&rounds, rule) == 0;
    if rule.index() >= base.len() && is_a_loop {
        *draft.alternatives_mut(rule) = vec![vec![Expr::Group(Group { alternatives: rounds, min: 0, max: None })]];
    }
}

/// The author's `list = { x "," } x` is unfolded to `x [ "," list ]`, and is better as `x { "," x }`.
fn keep_a_repetition(draft: &mut Draft, base: &Draft, rule: RuleId) {
    let was_recursive = rule.index() < base.len() && count_uses(&base.rule(rule).alternatives, rule) > 0;
    if !was_recursive
        && let [body] = draft.rule(rule).alternatives.as_slice()
        && let [item, Expr::Group(Group { alternatives, min: 0, max: Some(1) })] = body.as_slice()
        && let [more] = alternatives.as_slice()
        && let Some(separator) = more.strip_suffix(&[Expr::Rule(rule)])
    {
        let round = [separator, std::slice::from_ref(item)].concat();
        let repetition = Expr::Group(Group { alternatives: vec![round], min: 0, max: None });
        draft.alternatives_mut(rule)[0][1] = repetition;
    }
}

/// The `a b` of a sequence that is only `[ a b ]`.
fn inside_option(sequence: &[Expr]) -> Option<&[Expr]> {
    let [Expr::Group(Group { alternatives, min: 0, max: Some(1) })] = sequence else { return None };
    if let [only] = alternatives.as_slice() { Some(only) } else { None }
}

/// The `item rest` of `rest = [ "," [ item rest ] ]`.
fn round_of(alternatives: &[Sequence], rest: RuleId) -> Option<&[Expr]> {
    let [body] = alternatives else { return None };
    let more = inside_option(body)?;
    inside_option(&more[more.len().checked_sub(1)?..])
        .filter(|round| round.len() > 1 && round.ends_with(&[Expr::Rule(rest)]))
}

struct Folder<'a> {
    draft: &'a mut Draft,
    base: &'a Draft,
    substituted: &'a [RuleId],
}

impl<'a> Folder<'a> {
    fn repeat(&mut self, fold: fn(&mut Self) -> Option<()>) {
        for _ in 0..MAX_FOLDS {
            if fold(self).is_none() {
                break;
            }
        }
    }

    /// What the author wrote in `rule`.
    fn written(&self, rule: RuleId) -> Written<'a> {
        if rule.index() < self.base.len() {
            Written::of(&self.base.rule(rule).alternatives)
        } else {
            Written::default()
        }
    }

    /// Replaces `run` by `name` in what is new in `rule`.
    fn replace_run(&mut self, rule: RuleId, run: &[Expr], name: RuleId) {
        let written = self.written(rule);
        edit_lists(self.draft.alternatives_mut(rule), &mut |list| {
            for sequence in list.iter_mut().filter(|sequence| !written.has(sequence)) {
                replace_runs(sequence, run, name);
            }
        });
    }

    /// With `list = item rest`, the rule `rest = [ "," [ item rest ] ]` becomes `[ "," [ list ] ]`. With
    /// `list = [ item rest ]`, it becomes `[ "," list ]`.
    fn go_on_with_the_owner(&mut self) {
        for owner in self.draft.live_changes(self.base) {
            if let [body] = self.draft.rule(owner).alternatives.clone().as_slice()
                && let [_, .., Expr::Rule(rest)] = *inside_option(body).unwrap_or(body)
                && rest != owner
                && rest.index() >= self.base.len()
            {
                self.replace_run(rest, body, owner);
            }
        }
    }

    /// Where `rest = [ "," [ item rest ] ]` always follows `item`, the two are one rule: `list = item [ "," [ list ] ]`.
    fn name_lists(&mut self) {
        let changed = self.draft.live_changes(self.base);
        for &rest in changed.iter().filter(|rule| rule.index() >= self.base.len()) {
            let Some(round) = round_of(&self.draft.rule(rest).alternatives, rest).map(<[Expr]>::to_vec) else {
                continue;
            };
            let (mut uses, mut rounds) = (0, 0);
            for &user in &changed {
                uses += count_uses(&self.draft.rule(user).alternatives, rest);
                each_list(&self.draft.rule(user).alternatives, &mut |list| {
                    rounds += list.iter().flat_map(|it| it.windows(round.len())).filter(|it| *it == round).count();
                });
            }
            // In `rest = [ item [ "," rest ] ]` it is the separator that comes first.
            if uses > rounds || rounds < 2 || self.draft.is_literal(&round[0]) {
                continue;
            }
            let list = self.draft.add_rule(rest, Role::List);
            changed.iter().for_each(|&user| self.replace_run(user, &round, list));
            let body = [&round[..round.len() - 1], &self.draft.rule(rest).alternatives[0]].concat();
            *self.draft.alternatives_mut(list) = vec![body];
            self.draft.remove(rest);
        }
    }

    /// Finds alternatives that are those of another rule with one ending, and writes that rule's name for them. If
    /// they are only some of an author's rule, they are first split off from it.
    fn share_alternatives(&mut self) -> Option<()> {
        let changed = self.draft.live_changes(self.base);
        let new = changed.iter().filter(|rule| rule.index() >= self.base.len());
        let repaired = self.repaired_earlier();
        for &source in new.chain(self.substituted).chain(&repaired) {
            let heads = self.draft.rule(source).alternatives.clone();
            if !(2..=LONGEST_LIST).contains(&heads.len()) {
                continue;
            }
            let is_authors = !self.draft.is_new(source) && self.substituted.contains(&source);
            for &user in changed.iter().filter(|&&user| user != source) {
                let Some(copies) = self.copies(user, &heads, is_authors) else { continue };
                let mut name = source;
                if copies.heads.len() < heads.len() {
                    name = self.draft.add_rule(source, Role::Other);
                    *self.draft.alternatives_mut(name) = copies.heads.clone();
                    let rest = self.draft.alternatives_mut(source);
                    rest.retain(|sequence| !copies.heads.contains(sequence));
                    rest.push(vec![Expr::Rule(name)]);
                }
                edit_lists(self.draft.alternatives_mut(user), &mut |list| {
                    replace_alternatives(list, &copies.heads, &copies.ending, name);
                });
                return Some(());
            }
        }
        None
    }

    /// The author's rules that use a new rule which this step uses too. The same conflict may have been settled there.
    fn repaired_earlier(&self) -> Vec<RuleId> {
        let changed = self.draft.live_changes(self.base);
        let mut origins = Vec::new();
        for item in changed.iter().flat_map(|&rule| self.draft.rule(rule).alternatives.iter().flatten()) {
            item.visit(&mut |leaf| {
                if let Expr::Rule(used) = *leaf
                    && self.draft.is_new(used)
                {
                    origins.push(self.draft.rule(used).origin);
                }
            });
        }
        origins.sort_unstable();
        origins.dedup();
        let file = changed.first().map(|&rule| self.draft.rule(rule).file);
        origins.retain(|origin| !changed.contains(origin) && Some(self.draft.rule(*origin).file) == file);
        origins
    }

    /// New alternatives of `user` that are all of `heads` with one ending or, if `may_split`, many of them.
    fn copies(&self, user: RuleId, heads: &[Sequence], may_split: bool) -> Option<Copies> {
        let written = self.written(user);
        let mut found = None;
        each_list(&self.draft.rule(user).alternatives, &mut |list| {
            if found.is_some() || list.len() > LONGEST_LIST {
                return;
            }
            let mut by_ending: BTreeMap<&[Expr], Vec<Sequence>> = BTreeMap::new();
            for head in heads {
                for sequence in list.iter().filter(|sequence| !written.has(sequence)) {
                    if let Some(ending) = sequence.strip_prefix(head.as_slice()) {
                        by_ending.entry(ending).or_default().push(head.clone());
                    }
                }
            }
            let is_enough = |count: usize| count == heads.len() || may_split && count >= FEWEST_SPLIT_OFF;
            let mut candidates = by_ending.into_iter().filter(|(_, copied)| is_enough(copied.len()));
            found = candidates.next().map(|(ending, heads)| Copies { heads, ending: ending.to_vec() });
        });
        found
    }

    /// Makes a rule of the repeated run of symbols for which that saves most.
    fn name_a_run(&mut self) -> Option<()> {
        let changed = self.draft.live_changes(self.base);
        let mut runs: BTreeMap<&[Expr], Run> = BTreeMap::new();
        for &rule in &changed {
            let written = self.written(rule);
            each_list(&self.draft.rule(rule).alternatives, &mut |list| {
                for sequence in list.iter().filter(|sequence| !written.has(sequence) && sequence.len() <= LONGEST_LIST)
                {
                    for start in 0..sequence.len() {
                        for end in start + 1..=sequence.len().min(start + LONGEST_RUN) {
                            let run =
                                runs.entry(&sequence[start..end]).or_insert(Run { rule, count: 0, is_last: false });
                            run.count += 1;
                            run.is_last |= end == sequence.len();
                        }
                    }
                }
            });
        }
        // Each use still costs a name, and the rule a line.
        let saving = |items: &[Expr], run: &Run| ((run.count - 1) * symbol_count(items)).saturating_sub(run.count + 2);
        let worthwhile = runs.into_iter().filter(|(items, run)| symbol_count(items) >= 3 && saving(items, run) >= 2);
        let (items, run) = worthwhile.max_by_key(|(items, run)| saving(items, run))?;
        let items = items.to_vec();
        let name = self.draft.add_rule(run.rule, if run.is_last { Role::Tail } else { Role::Part });
        changed.into_iter().for_each(|rule| self.replace_run(rule, &items, name));
        *self.draft.alternatives_mut(name) = vec![items];
        Some(())
    }

    /// Where the operators of several levels were copied, each level gets a rule for them, which both places use.
    fn name_the_tails_of_a_ladder(&mut self) {
        let changed = self.draft.live_changes(self.base);
        let mut copied: Vec<(RuleId, Expr)> = Vec::new();
        for &level in self.substituted.iter().filter(|level| !changed.contains(level)) {
            if let [body] = self.base.rule(level).alternatives.as_slice()
                && let [Expr::Rule(_), tail @ Expr::Group(Group { min: 0, .. })] = body.as_slice()
            {
                let mut is_copied = false;
                for &rule in &changed {
                    each_list(&self.draft.rule(rule).alternatives, &mut |list| {
                        is_copied |= list.iter().any(|sequence| sequence.contains(tail));
                    });
                }
                if is_copied {
                    copied.push((level, tail.clone()));
                }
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

struct Copies {
    heads: Vec<Sequence>,
    ending: Sequence,
}

struct Run {
    /// The first rule that has it.
    rule: RuleId,
    count: usize,
    /// Whether it ends some alternative.
    is_last: bool,
}

/// If `list` has each of `heads` followed by `ending`, those become one alternative: `name` and the ending.
fn replace_alternatives(list: &mut Vec<Sequence>, heads: &[Sequence], ending: &[Expr], name: RuleId) {
    let copies: Vec<Sequence> = heads.iter().map(|head| [head, ending].concat()).collect();
    let first = list.iter().position(|sequence| copies.contains(sequence));
    if let Some(first) = first.filter(|_| copies.iter().all(|copy| list.contains(copy))) {
        list.retain(|sequence| !copies.contains(sequence));
        list.insert(first, [&[Expr::Rule(name)], ending].concat());
    }
}
