//! Takes needless brackets out of what a rewrite wrote, and writes a shared ending once. What the author wrote is
//! left as it is.
//!
//! ```text
//! name ( "=" value ";" | ";" )        name [ "=" value ] ";"
//! [ digit { digit } ]                 { digit }
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    draft::{Draft, Form},
    expr::{Expr, Group, Sequence, common_ending, each_list, edit_lists, symbol_count},
    role::Role,
};
use crate::grammar::RuleId;

/// Tidies the rules that differ from `base`.
pub(super) fn tidy(draft: &mut Draft, base: &Draft, form: Form) {
    let mut written: FxHashMap<RuleId, Written<'_>> = FxHashMap::default();
    for rule in draft.live_changes(base) {
        let is_new = rule.index() >= base.len();
        let source = if is_new { draft.rule(rule).origin } else { rule };
        let old = &base.rule(source).alternatives;
        let tidier = Tidier { draft, written: written.entry(source).or_insert_with(|| Written::of(old)), form };
        let mut alternatives = match (old.as_slice(), draft.rule(rule).alternatives.as_slice()) {
            // Brackets around a whole body are the author's layout.
            ([old], [new]) if !is_new && old.len() == 1 => vec![tidier.whole_body(old, new)],
            (_, new) if is_new => open_options(tidier.list(new)),
            (_, new) => tidier.list(new),
        };
        if form == Form::Operators
            && (draft.rule(rule).role == Some(Role::Rest)
                || !is_new && !alternatives.iter().any(|it| tidier.written.has(it)))
            && alternatives.iter().any(Vec::is_empty)
            && let Some(option) = Expr::group(alternatives.clone(), 1, Some(1))
        {
            alternatives = vec![option];
        }
        *draft.alternatives_mut(rule) = alternatives;
    }
}

/// Makes `( a | b ) x y` of the new neighbours `a x y` and `b x y`, in the rules that differ from `base`.
pub(super) fn join_neighbours(draft: &mut Draft, base: &Draft) {
    for rule in draft.live_changes(base) {
        let written =
            if rule.index() < base.len() { Written::of(&base.rule(rule).alternatives) } else { Written::default() };
        let is_authors = |sequence: &Sequence| written.has(sequence) || base.is_commented(sequence);
        edit_lists(draft.alternatives_mut(rule), &mut |list| {
            list.dedup_by(|next, last| !is_authors(last) && !is_authors(next) && join(last, next));
        });
    }
}

fn join(last: &mut Sequence, next: &Sequence) -> bool {
    let (Some((head, ending)), Some((other, other_ending))) = (last.split_first(), next.split_first()) else {
        return false;
    };
    if ending != other_ending || symbol_count(ending) < 2 || head == other {
        return false;
    }
    let choices = |head: &Expr| match head {
        Expr::Group(group) if group.is_once() => group.alternatives.clone(),
        _ => vec![vec![head.clone()]],
    };
    last[0] = Expr::choice([choices(head), choices(other)].concat());
    true
}

/// The alternatives and groups of a rule, at any depth.
#[derive(Default)]
pub(super) struct Written<'a> {
    sequences: FxHashSet<&'a [Expr]>,
    groups: FxHashSet<&'a Group>,
}

impl<'a> Written<'a> {
    pub fn of(alternatives: &'a [Sequence]) -> Self {
        let mut written = Self::default();
        each_list(alternatives, &mut |list| {
            written.sequences.extend(list.iter().map(Vec::as_slice));
            for item in list.iter().flatten() {
                if let Expr::Group(group) = item {
                    written.groups.insert(group);
                }
            }
        });
        written
    }

    pub fn has(&self, sequence: &[Expr]) -> bool {
        self.sequences.contains(sequence)
    }
}

struct Tidier<'a> {
    draft: &'a Draft,
    written: &'a Written<'a>,
    form: Form,
}

impl Tidier<'_> {
    /// `a | ( b | c )` is `a | b | c`.
    fn list(&self, alternatives: &[Sequence]) -> Vec<Sequence> {
        let mut result = Vec::new();
        for old in alternatives {
            let sequence = self.sequence(old);
            match sequence.as_slice() {
                [Expr::Group(group)] if group.is_once() && !self.written.has(old) => {
                    result.extend(group.alternatives.iter().cloned());
                }
                _ => result.push(sequence),
            }
        }
        result
    }

    /// The author's `( a b )` stays in its brackets, which may be what holds its lines together.
    fn whole_body(&self, old: &[Expr], new: &[Expr]) -> Sequence {
        let is_bracketed =
            |body: &[Expr]| matches!(body, [Expr::Group(it)] if it.is_once() && it.alternatives.len() == 1);
        let tidied = self.sequence(new);
        if is_bracketed(old) && is_bracketed(new) && tidied.len() > 1 {
            return vec![Expr::Group(Group { alternatives: vec![tidied], min: 1, max: Some(1) })];
        }
        tidied
    }

    fn sequence(&self, sequence: &[Expr]) -> Sequence {
        if self.written.has(sequence) {
            return sequence.to_vec();
        }
        let mut result = Vec::new();
        for item in sequence {
            match item {
                Expr::Group(group) if !self.written.groups.contains(group) => result.extend(self.group(group)),
                _ => result.push(item.clone()),
            }
            self.restore_plus(&mut result);
        }
        result
    }

    /// Where the author has `x+`, a sequence that ends in `x x*` is given that back.
    fn restore_plus(&self, sequence: &mut Sequence) {
        let Some((Expr::Group(star @ Group { min: 0, max: None, .. }), before)) = sequence.split_last() else { return };
        let plus = Group { min: 1, ..star.clone() };
        if (self.written.groups.contains(&plus)
            || self.draft.has_plus && !self.written.sequences.iter().any(|it| it.ends_with(sequence)))
            && let Some(once) = Expr::group(plus.alternatives.clone(), 1, Some(1))
            && before.ends_with(&once)
        {
            sequence.truncate(before.len() - once.len());
            sequence.push(Expr::Group(plus));
        }
    }

    fn group(&self, group: &Group) -> Sequence {
        let is_choice = group.max == Some(1);
        // The options stay closed in `[ x ] | a [ x ]`, which is `[ a ] [ x ]`.
        let closed = self.list(&group.alternatives);
        let opens_options = is_choice && (self.form != Form::Operators || symbol_count(&common_ending(&closed)) < 2);
        let mut alternatives = if opens_options { open_options(closed) } else { closed };
        let ending = if is_choice && self.form == Form::Operators { common_ending(&alternatives) } else { Vec::new() };
        // That `a X | b c X | d X` all end in one name is likely chance. For `"=" X | "+=" X | "-=" X` it is not.
        let are_operators =
            alternatives.iter().all(|it| it.len() == ending.len() + 1 && self.draft.is_one_token(&it[0]));
        let is_telling =
            alternatives.len() == 2 || ending.iter().any(|item| self.draft.is_literal(item)) || are_operators;
        if symbol_count(&ending) > usize::from(group.min == 0 || !is_telling) {
            alternatives.iter_mut().for_each(|sequence| sequence.truncate(sequence.len() - ending.len()));
            let choice = self.group(&Group { alternatives, min: 1, max: Some(1) });
            alternatives = vec![[choice, ending].concat()];
        }
        let tidied =
            Expr::group(alternatives, group.min, group.max).unwrap_or_else(|| vec![Expr::Group(group.clone())]);
        if let [Expr::Group(Group { alternatives, min: 0, max: Some(1) })] = tidied.as_slice()
            && let [only] = alternatives.as_slice()
            && let Some((last @ Expr::Group(round @ Group { min: 0, max: None, .. }), before)) = only.split_last()
            && (before.is_empty() || round.alternatives == [before])
        {
            return vec![last.clone()];
        }
        if let [Expr::Group(Group { alternatives, min: 0, max: Some(1) })] = tidied.as_slice()
            && let [only] = alternatives.as_slice()
            && let [Expr::Group(plus @ Group { min: 1, max: None, .. })] = only.as_slice()
        {
            return vec![Expr::Group(Group { min: 0, ..plus.clone() })];
        }
        match tidied.as_slice() {
            [Expr::Group(Group { alternatives, min: 0, max: Some(1) })] => {
                independent_options(alternatives).unwrap_or(tidied)
            }
            _ => tidied,
        }
    }
}

/// For the inside of `[ a [ b ] | b ]`, which is `[ a ] [ b ]`.
fn independent_options(alternatives: &[Sequence]) -> Option<Sequence> {
    let [one, other] = alternatives else { return None };
    [(one, other), (other, one)].into_iter().find_map(|(both, second)| {
        let (last @ Expr::Group(Group { alternatives, min: 0, max: Some(1) }), first) = both.split_last()? else {
            return None;
        };
        let options = [Expr::group(vec![first.to_vec()], 0, Some(1))?, vec![last.clone()]].concat();
        (!first.is_empty() && *alternatives == [second.as_slice()]).then_some(options)
    })
}

/// `a | [ b ]` is `a | b | ε`.
fn open_options(alternatives: Vec<Sequence>) -> Vec<Sequence> {
    if alternatives.len() < 2 {
        return alternatives;
    }
    let opened = |sequence: Sequence| match sequence.as_slice() {
        [Expr::Group(group)] if group.max == Some(1) => group.unfold(),
        _ => vec![sequence],
    };
    alternatives.into_iter().flat_map(opened).collect()
}
