//! Keeps rules apart that have only lost their common beginning to their user. Their names still say what they were.
//!
//! ```text
//! decl     = function | variable                 decl          = type ( function_rest | variable_rest )
//! function = type ID "(" params ")" block        function_rest = ID "(" params ")" block
//! variable = type "*" ID ";"                     variable_rest = "*" ID ";"
//! ```

use super::{
    closing::{is_balanced, nesting},
    draft::Draft,
    expr::{Expr, Group, Sequence, count_runs, each_list, edit_lists, replace_all_runs, symbol_count},
    role::{Role, is_textbook, is_worded},
    tidy::Written,
};
use crate::grammar::RuleId;

/// A shorter remainder reads best where it stands.
pub(super) const FEWEST_SYMBOLS: usize = 3;

/// So long a remainder gets its name back even if no other does.
const LONG: usize = 5;

struct Remainder {
    /// The removed rule that ended so.
    of: RuleId,
    ending: Sequence,
}

/// `substituted` are the rules of `base` that were copied.
pub(super) fn keep_remainders(draft: &mut Draft, base: &Draft, substituted: &[RuleId]) {
    let is_lost =
        |&rule: &RuleId| draft.rule(rule).is_removed && !draft.is_new(rule) && is_worded(&base.rule(rule).name);
    let mut lost: Vec<RuleId> = substituted.iter().copied().filter(is_lost).collect();
    let users = draft.live_changes(base);
    for &user in &users {
        let (mut remainders, written) = (Vec::new(), Written::of(&base.rule(draft.rule(user).origin).alternatives));
        each_list(&draft.rule(user).alternatives, &mut |list| {
            let nearby = lost.iter().filter(|&&rule| base.rule(rule).file == draft.rule(user).file);
            let mut found: Vec<Remainder> = nearby.filter_map(|&rule| remainder_in(list, base, rule)).collect();
            // A short ending may fit by chance, if it stands in two places or stood there before.
            let is_unique = |ending: &Sequence| !written.has(ending) && whole_copies(draft, &users, ending) == 1;
            found.retain(|it| symbol_count(&it.ending) >= FEWEST_SYMBOLS || is_unique(&it.ending));
            if found.len() > remainders.len()
                && (found.len() > 1 || base.is_headed(found[0].of) || is_worth_a_lone_name(list, &found[0]))
            {
                remainders = found;
            }
        });
        drop_shared(&mut remainders);
        for Remainder { of, ending } in remainders {
            lost.retain(|&rule| rule != of);
            let name = draft.add_rule(of, Role::Remainder);
            move_alternative(draft, base, user, ending, name);
        }
    }
}

/// Where two rules ended alike, neither name would fit.
fn drop_shared(remainders: &mut Vec<Remainder>) {
    let endings: Vec<Sequence> = remainders.iter().map(|it| it.ending.clone()).collect();
    remainders.retain(|it| endings.iter().filter(|&ending| *ending == it.ending).count() == 1);
}

/// Makes `sequence` the body of the new rule `name`, and writes that name wherever `user` has it as an alternative, or
/// as the end of one that the author did not write.
pub(super) fn move_alternative(draft: &mut Draft, base: &Draft, user: RuleId, sequence: Sequence, name: RuleId) {
    let written = Written::of(&base.rule(draft.rule(user).origin).alternatives);
    let is_telling = symbol_count(&sequence) > 1;
    edit_lists(draft.alternatives_mut(user), &mut |list| {
        for copy in
            list.iter_mut().filter(|it| **it == sequence || is_telling && it.ends_with(&sequence) && !written.has(it))
        {
            copy.splice(copy.len() - sequence.len().., [Expr::Rule(name)]);
        }
    });
    *draft.alternatives_mut(name) = vec![sequence];
}

/// `ID [ "(" args ")" ]` is best as it is. A long remainder gets its name, and so does one among names.
fn is_worth_a_lone_name(list: &[Sequence], remainder: &Remainder) -> bool {
    let names = list.iter().filter(|it| matches!(it[..], [Expr::Rule(_)])).count();
    names > 0 && names + 1 == list.len() || symbol_count(&remainder.ending) >= LONG
}

/// The alternative in `list` with which `rule` ended. The bracket or the `;` that closed it may have stayed outside.
fn remainder_in(list: &[Sequence], base: &Draft, rule: RuleId) -> Option<Remainder> {
    let [body] = base.rule(rule).alternatives.as_slice() else { return None };
    let fewest = if base.is_headed(rule) { 1 } else { FEWEST_SYMBOLS };
    let ending_of = |body: &[Expr]| {
        let endings = list.iter().filter(|it| it.len() < body.len() && body.ends_with(it));
        endings.filter(|it| symbol_count(it) >= fewest).max_by_key(|it| it.len())
    };
    let (last, inside) = body.split_last()?;
    let ending =
        ending_of(body).or_else(|| ending_of(inside).filter(|_| nesting(base, last) < 0 || base.is_headed(rule)))?;
    Some(Remainder { of: rule, ending: ending.clone() })
}

/// Where several removed rules have ended up inside one, what is left of each gets its name back.
///
/// ```text
/// slot = NUM [ "to" NUM unit [ "by" NUM unit ] ]        slot = NUM [ range_rest [ steps_rest ] ]
/// ```
pub fn keep_names(draft: &mut Draft, base: &Draft) {
    let mut lost = lost_rules(draft, base);
    lost.retain(|&rule| draft.remainder_of(rule).is_none());
    for family in if lost.is_empty() { Vec::new() } else { draft.families(base) } {
        let moved = moved_into(draft, base, draft.rule(family[0]).origin);
        let mut found: Vec<Remainder> = lost
            .iter()
            .filter(|rule| moved.contains(rule))
            .filter_map(|&rule| remainder_among(draft, base, &family, rule))
            .collect();
        drop_shared(&mut found);
        // If its last symbols stand elsewhere too, the name would cover only one of the copies.
        let is_long_and_single = |Remainder { ending, .. }: &Remainder| {
            symbol_count(ending) >= LONG && copies(draft, &family, &ending[ending.len() - 2..]) == 1
        };
        // An ending that is written out twice is worth its name sooner.
        let is_repeated = |Remainder { ending, .. }: &Remainder| {
            symbol_count(ending) > FEWEST_SYMBOLS && copies(draft, &family, ending) > 1 && is_balanced(draft, ending)
        };
        // `term [ "+" sum | "-" sum ]` is best as it is.
        let are_stubs = found.iter().all(|it| symbol_count(&it.ending) < FEWEST_SYMBOLS);
        if are_stubs || found.len() < 2 && !found.iter().any(|it| is_long_and_single(it) || is_repeated(it)) {
            continue;
        }
        found.sort_by_key(|remainder| std::cmp::Reverse(symbol_count(&remainder.ending)));
        for Remainder { of, .. } in found {
            // A longer one may have taken it away.
            let Some(Remainder { ending, .. }) = remainder_among(draft, base, &family, of) else { continue };
            lost.retain(|&rule| rule != of);
            let name = draft.add_rule(of, Role::Remainder);
            for &user in &family {
                replace_all_runs(draft.alternatives_mut(user), &ending, name);
            }
            *draft.alternatives_mut(name) = vec![ending];
        }
    }
}

/// Where a removed rule went into two users, both write the name of what is left of it.
///
/// ```text
/// atom = ID [ call_rest ]
/// stmt = ID ( "=" sum | "(" args ")" )        stmt = ID ( "=" sum | call_rest )
/// ```
pub fn share_remainders(draft: &mut Draft, base: &Draft) {
    for lost in lost_rules(draft, base) {
        let Some(name) = draft.remainder_of(lost).or_else(|| name_copied_ending(draft, base, lost)) else { continue };
        let [body] = draft.rule(name).alternatives.as_slice() else { continue };
        let body = body.clone();
        if !is_worth_sharing(base, &body) {
            continue;
        }
        for user in draft.live_changes(base) {
            let rule = draft.rule(user);
            if rule.file == draft.rule(name).file && rule.alternatives != [body.as_slice()] {
                replace_all_runs(draft.alternatives_mut(user), &body, name);
            }
        }
    }
}

/// If another rule had the same symbols, a copy may be of that.
fn is_worth_sharing(base: &Draft, ending: &[Expr]) -> bool {
    let sources = || base.rules().filter(|(_, rule)| count_runs(&rule.alternatives, ending) > 0).count();
    match ending {
        [Expr::Group(Group { max: None, .. })] => symbol_count(ending) >= LONG && sources() <= 1,
        _ => ending.len() > 1 && symbol_count(ending) >= FEWEST_SYMBOLS && sources() == 1,
    }
}

/// All but the first symbol of `rule`. For `var = ID | var "." ID`, that is `{ "." ID }`.
fn ending_of(base: &Draft, rule: RuleId) -> Option<Sequence> {
    let alternatives = &base.rule(rule).alternatives;
    if let [body] = alternatives.as_slice() {
        return Some(body.get(1..)?.to_vec());
    }
    let rounds = alternatives.iter().filter_map(|it| it.strip_prefix(&[Expr::Rule(rule)]));
    let rounds: Vec<Sequence> = rounds.map(<[Expr]>::to_vec).collect();
    (!rounds.is_empty()).then(|| Expr::group(rounds, 0, None))?
}

/// A new rule for the [`ending_of`] the `lost` rule, if that is now written more than once.
fn name_copied_ending(draft: &mut Draft, base: &Draft, lost: RuleId) -> Option<RuleId> {
    let ending = &ending_of(base, lost).filter(|ending| is_worth_sharing(base, ending))?[..];
    let mut users = draft.live_changes(base);
    users.retain(|&user| draft.rule(user).file == base.rule(lost).file);
    let has_a_name = users.iter().any(|&user| draft.rule(user).alternatives == [ending]);
    if has_a_name || copies(draft, &users, ending) < 2 {
        return None;
    }
    let name = draft.add_rule(lost, Role::Remainder);
    *draft.alternatives_mut(name) = vec![ending.to_vec()];
    Some(name)
}

/// The removed rules whose names are worth keeping.
pub(super) fn lost_rules(draft: &Draft, base: &Draft) -> Vec<RuleId> {
    const MOST_LOST: usize = 50;
    let is_lost = |&rule: &RuleId| {
        let name = &draft.rule(rule).name;
        let has_word = || (draft.namer)(name, Role::Remainder, 0).is_none_or(|it| !is_textbook(&it));
        draft.rule(rule).is_removed && is_worded(name) && has_word()
    };
    draft.changes(base).filter(is_lost).take(MOST_LOST).collect()
}

/// The removed rules that `user` named in `base`, itself or through others of them.
pub(super) fn moved_into(draft: &Draft, base: &Draft, user: RuleId) -> Vec<RuleId> {
    let (mut moved, mut pending) = (Vec::new(), vec![user]);
    while let Some(rule) = pending.pop() {
        for item in base.rule(rule).alternatives.iter().flatten() {
            item.visit(&mut |leaf| {
                if let Expr::Rule(used) = *leaf
                    && draft.rule(used).is_removed
                    && !moved.contains(&used)
                {
                    moved.push(used);
                    pending.push(used);
                }
            });
        }
    }
    moved
}

/// How often `sequence` is a whole alternative in the `users`, at any depth.
fn whole_copies(draft: &Draft, users: &[RuleId], sequence: &Sequence) -> usize {
    let mut count = 0;
    for &user in users {
        each_list(&draft.rule(user).alternatives, &mut |list| {
            count += list.iter().filter(|it| *it == sequence).count()
        });
    }
    count
}

fn copies(draft: &Draft, users: &[RuleId], run: &[Expr]) -> usize {
    users.iter().map(|&user| count_runs(&draft.rule(user).alternatives, run)).sum()
}

/// An alternative of `rule` without its first symbol or two, if one of the `users` has that beside other symbols.
fn remainder_among(draft: &Draft, base: &Draft, users: &[RuleId], rule: RuleId) -> Option<Remainder> {
    let is_inside = |user: RuleId, ending: &[Expr]| {
        let body = &draft.rule(user).alternatives;
        count_runs(body, ending) > 0 && *body != [ending] && draft.rule(user).file == base.rule(rule).file
    };
    let bodies =
        base.rule(rule).alternatives.iter().filter(|body| body.len() > 2 && !matches!(body[0], Expr::Group(_)));
    // An alternative that is still whole, such as `"(" sum ")"`, has no remainder.
    let bodies = bodies.filter(|body| copies(draft, users, body) == 0);
    let endings = bodies.flat_map(|body| [&body[1..], &body[2..]]).filter(|ending| ending.len() > 1);
    // What the user had anyway is no remainder: the `"if" test body` of `else_if = "else" "if" test body`.
    let is_own = |ending: &[Expr]| count_runs(&base.rule(draft.rule(users[0]).origin).alternatives, ending) > 0;
    let inside = endings.filter(|ending| users.iter().any(|&user| is_inside(user, ending)) && !is_own(ending));
    let ending = inside.max_by_key(|ending| (copies(draft, users, ending), ending.len()))?;
    Some(Remainder { of: rule, ending: ending.to_vec() })
}
