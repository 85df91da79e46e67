//! Puts a rule's name in the place of its copied alternatives.
//!
//! ```text
//! stmt = ID rest | NUM tail | STR tail | "(" e ")" tail        stmt       = ID rest | atom_other tail
//! atom = ID | NUM | STR | "(" e ")"                            atom       = ID | atom_other
//!                                                              atom_other = NUM | STR | "(" e ")"
//! ```

use std::collections::BTreeMap;

use super::{Folder, LONGEST_LIST};
use crate::{
    grammar::RuleId,
    rewrite::{
        expr::{Expr, Sequence, each_list, edit_lists, symbol_count},
        role::Role,
    },
};

/// So many copied alternatives of a rule are worth a rule of their own.
const FEWEST_SPLIT_OFF: usize = 3;
/// So are two, if their copies have so many symbols.
const FEWEST_SYMBOLS_SPLIT_OFF: usize = 6;

struct Copies {
    heads: Vec<Sequence>,
    ending: Sequence,
}

impl Folder<'_> {
    /// Finds alternatives that are those of another rule with one ending, and writes that rule's name for them. If
    /// they are only some of an author's rule, they are first split off from it.
    pub(super) fn share_alternatives(&mut self) -> Option<()> {
        self.share(FEWEST_SPLIT_OFF)
    }

    /// Two long copies are worth a split too, if it is the only one.
    pub(super) fn share_two_alternatives(&mut self) {
        if self.draft.rules().all(|(_, rule)| rule.role != Some(Role::Other)) {
            self.share(2);
        }
    }

    fn share(&mut self, fewest_split_off: usize) -> Option<()> {
        let changed = self.draft.live_changes(self.base);
        let new = changed.iter().filter(|rule| rule.index() >= self.base.len());
        let repaired = self.repaired_earlier();
        for &source in new.chain(self.substituted).chain(&repaired) {
            let heads = self.draft.rule(source).alternatives.clone();
            if !(2..=LONGEST_LIST).contains(&heads.len()) {
                continue;
            }
            let is_authors = !self.draft.is_new(source) && self.substituted.contains(&source);
            let fewest = if is_authors { fewest_split_off } else { heads.len() };
            for &user in changed.iter().filter(|&&user| user != source) {
                let Some(copies) = self.copies(user, &heads, fewest) else { continue };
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

    /// Writes `sum` again for a new `atom term_tail sum_tail`, also where the tails have become one rule.
    pub(super) fn climb_back(&mut self) {
        let is_level = |&&rule: &&RuleId| matches!(&self.draft.rule(rule).alternatives[..], [body] if !body.is_empty());
        let levels: Vec<RuleId> = self.substituted.iter().filter(is_level).copied().collect();
        if levels.is_empty() {
            return;
        }
        for user in self.draft.live_changes(self.base).into_iter().filter(|user| !levels.contains(user)) {
            let (written, mut alternatives) = (self.written(user), self.draft.rule(user).alternatives.clone());
            edit_lists(&mut alternatives, &mut |list| {
                for sequence in list.iter_mut().filter(|sequence| !written.has(sequence)) {
                    if let Some(shorter) = self.climbed(user, sequence, &levels) {
                        *sequence = shorter;
                    }
                }
            });
            *self.draft.alternatives_mut(user) = alternatives;
        }
    }

    /// `sequence` with the highest of the `levels` that it begins with, if that is shorter.
    fn climbed(&self, user: RuleId, sequence: &[Expr], levels: &[RuleId]) -> Option<Sequence> {
        let mut items = sequence.to_vec();
        if let [Expr::Rule(_), Expr::Rule(tails), ..] = *sequence
            && self.draft.is_new(tails)
            && tails != user
            && let [all] = self.draft.rule(tails).alternatives.as_slice()
            && all.len() > 1
        {
            items.splice(1..2, all.iter().cloned());
        }
        for _ in levels {
            let body = |level: RuleId| &self.draft.rule(level).alternatives[0];
            let Some(&level) = levels.iter().find(|&&level| body(level).len() > 1 && items.starts_with(body(level)))
            else {
                break;
            };
            items.splice(..body(level).len(), [Expr::Rule(level)]);
        }
        (items.len() < sequence.len()).then_some(items)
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

    /// New alternatives of `user` that are all of `heads` with one ending or at least the `fewest` of them.
    fn copies(&self, user: RuleId, heads: &[Sequence], fewest: usize) -> Option<Copies> {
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
            let is_worth_a_rule = |copied: &[Sequence], ending: &[Expr]| {
                let symbols: usize = copied.iter().map(|head| symbol_count(head) + symbol_count(ending)).sum();
                copied.len() >= FEWEST_SPLIT_OFF || symbols >= FEWEST_SYMBOLS_SPLIT_OFF
            };
            let mut candidates = by_ending.into_iter().filter(|(ending, copied)| {
                copied.len() == heads.len() || copied.len() >= fewest && is_worth_a_rule(copied, ending)
            });
            found = candidates.next().map(|(ending, heads)| Copies { heads, ending: ending.to_vec() });
        });
        found
    }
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
