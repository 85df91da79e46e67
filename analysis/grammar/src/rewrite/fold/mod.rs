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

mod alternatives;
mod lists;
mod runs;

use self::lists::{close_a_loop, keep_a_repetition, take_the_option_out};
use super::{
    draft::{Draft, Form},
    expr::{Expr, edit_lists, replace_runs},
    remainders::keep_remainders,
    tidy::{Written, join_neighbours, tidy},
    twins::{drop_aliases, merge_twins},
};
use crate::grammar::RuleId;

/// How many folds of one kind follow one substitution.
const MAX_FOLDS: usize = 24;
/// The most items of a list or a sequence that is searched.
const LONGEST_LIST: usize = 200;

/// `substituted` are the rules of `base` that were copied.
pub(super) fn fold(draft: &mut Draft, base: &Draft, substituted: &[RuleId], form: Form) {
    keep_remainders(draft, base, substituted);
    Folder { draft, base, substituted }.name_copied_endings();
    if form == Form::Operators {
        draft.live_changes(base).into_iter().for_each(|rule| close_a_loop(draft, base, rule));
    }
    tidy(draft, base, form);
    merge_twins(draft, base);
    let mut folder = Folder { draft, base, substituted };
    if form == Form::Operators {
        folder.go_on_with_the_owner();
        folder.name_lists();
        for rule in folder.draft.live_changes(base) {
            take_the_option_out(folder.draft, base, rule);
        }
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
    drop_aliases(folder.draft, base, form);
    folder.repeat(Folder::share_alternatives);
    folder.climb_back();
    folder.share_two_alternatives();
    if form == Form::Operators {
        for rule in draft.live_changes(base) {
            close_a_loop(draft, base, rule);
            keep_a_repetition(draft, base, rule);
        }
    }
    drop_aliases(draft, base, form);
    tidy(draft, base, form);
    if form == Form::Operators {
        join_neighbours(draft, base);
    }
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
}
