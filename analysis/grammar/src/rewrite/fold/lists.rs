//! Gives a list that was unfolded the shape that its author would write.

use super::Folder;
use crate::{
    grammar::RuleId,
    rewrite::{
        draft::{Draft, Form},
        expr::{Expr, Group, Sequence, count_runs, count_uses},
        inline::inline,
        role::Role,
    },
};

/// The new `rest = "," x rest | ε` or `rest = [ "," x rest ]` is `{ "," x }`.
pub(super) fn close_a_loop(draft: &mut Draft, base: &Draft, rule: RuleId) {
    if rule.index() < base.len() {
        return;
    }
    let mut alternatives = draft.rule(rule).alternatives.clone();
    if let [body] = alternatives.as_slice()
        && let [Expr::Group(option @ Group { min: 0, max: Some(1), .. })] = body.as_slice()
    {
        alternatives = option.unfold();
    }
    let rounds: Vec<Sequence> =
        alternatives.iter().filter_map(|it| it.strip_suffix(&[Expr::Rule(rule)])).map(<[Expr]>::to_vec).collect();
    let is_a_loop = !rounds.is_empty()
        && rounds.len() + 1 == alternatives.len()
        && alternatives.contains(&Vec::new())
        && count_uses(&rounds, rule) == 0;
    if is_a_loop {
        *draft.alternatives_mut(rule) = vec![vec![Expr::Group(Group { alternatives: rounds, min: 0, max: None })]];
    }
}

/// The author's `list = { x "," } x` is unfolded to `x [ "," list ]`, and is better as `x { "," x }`.
pub(super) fn keep_a_repetition(draft: &mut Draft, base: &Draft, rule: RuleId) {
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

/// The new `rest = [ item [ "," rest ] ]` is better as `list = item [ "," [ list ] ]`, which the author may have.
pub(super) fn take_the_option_out(draft: &mut Draft, base: &Draft, rest: RuleId) -> Option<()> {
    let [body] = draft.rule(rest).alternatives.as_slice() else { return None };
    let list = inside_option(body)?.to_vec();
    let (more, item) = list.split_last()?;
    let [separator, again] = inside_option(std::slice::from_ref(more))? else { return None };
    let is_a_list = *again == Expr::Rule(rest) && draft.is_literal(separator);
    if rest.index() < base.len() || !is_a_list || draft.is_literal(item.first()?) {
        return None;
    }
    let name = draft.add_rule(rest, Role::List);
    let option = Expr::group(vec![vec![Expr::Rule(name)]], 0, Some(1))?;
    *draft.alternatives_mut(name) = vec![list];
    *draft.alternatives_mut(rest) = vec![option];
    inline(draft, rest, Form::Operators)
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

impl Folder<'_> {
    /// With `list = item rest`, the rule `rest = [ "," [ item rest ] ]` becomes `[ "," [ list ] ]`. With
    /// `list = [ item rest ]`, it becomes `[ "," list ]`.
    pub(super) fn go_on_with_the_owner(&mut self) {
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
    pub(super) fn name_lists(&mut self) {
        let changed = self.draft.live_changes(self.base);
        for &rest in changed.iter().filter(|rule| rule.index() >= self.base.len()) {
            let Some(round) = round_of(&self.draft.rule(rest).alternatives, rest).map(<[Expr]>::to_vec) else {
                continue;
            };
            let (mut uses, mut rounds) = (0, 0);
            for &user in &changed {
                uses += count_uses(&self.draft.rule(user).alternatives, rest);
                rounds += count_runs(&self.draft.rule(user).alternatives, &round);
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
}
