//! Gives a name to a new group that makes its alternative too long to read.
//!
//! ```text
//! decl = "let" ( ID "=" ( value | "new" type [ args ] ) | … ) ";"        decl      = "let" decl_rest ";"
//!                                                                        decl_rest = ID "=" ( … ) | …
//! ```

use super::{
    draft::Draft,
    expr::{Expr, Group, Sequence, each_list, edit_lists, symbol_count},
    role::Role,
    tidy::Written,
};
use crate::grammar::RuleId;

/// An alternative of more characters than this does not fit a line beside its rule's name.
const WIDEST: usize = 90;
/// A group with fewer brackets inside one another, its own among them, reads best where it stands.
const DEEPEST: usize = 3;
const MOST_NAMED: usize = 24;

/// `base` is the grammar of the file.
pub fn unnest(draft: &mut Draft, base: &Draft) {
    let mut pending = draft.live_changes(base);
    // A part has just been given a name of its own.
    pending.retain(|&rule| draft.rule(rule).role != Some(Role::Part));
    let most = draft.len() + MOST_NAMED;
    while let Some(rule) = pending.pop().filter(|_| draft.len() < most) {
        let Some(group) = too_wide(draft, base, rule) else { continue };
        let name = draft.add_rule(rule, Role::Rest);
        let named = if group.is_once() {
            Expr::Rule(name)
        } else {
            Expr::Group(Group { alternatives: vec![vec![Expr::Rule(name)]], ..group })
        };
        edit_lists(draft.alternatives_mut(rule), &mut |list| {
            let places = list.iter_mut().flatten().filter(|item| matches!(item, Expr::Group(it) if *it == group));
            places.for_each(|item| *item = named.clone());
        });
        *draft.alternatives_mut(name) = group.alternatives;
        pending.extend([rule, name]);
    }
}

/// In the outermost alternative of `rule` that is too wide, the largest new choice that nests deeply.
fn too_wide(draft: &Draft, base: &Draft, rule: RuleId) -> Option<Group> {
    let written = Written::of(&base.rule(draft.rule(rule).origin).alternatives);
    let mut found: Option<&Group> = None;
    each_list(&draft.rule(rule).alternatives, &mut |list| {
        // With only one symbol beside it, the group would be as wide in a rule of its own.
        let is_wide = |it: &&Sequence| it.len() > 2 && draft.width_of(it) > WIDEST && !written.has(it);
        let mut groups = Vec::new();
        for sequence in list.iter().filter(is_wide) {
            sequence.iter().for_each(|item| outermost_choices(item, &mut groups));
        }
        let is_new = |group: &&Group| !group.alternatives.iter().all(|it| written.has(it));
        let size = |group: &&Group| group.alternatives.iter().map(|it| symbol_count(it)).sum::<usize>();
        found = found.or(groups.into_iter().filter(is_new).filter(|it| depth(it) >= DEEPEST).max_by_key(size));
    });
    found.cloned()
}

fn outermost_choices<'a>(item: &'a Expr, found: &mut Vec<&'a Group>) {
    match item {
        Expr::Group(group) if group.alternatives.len() > 1 => found.push(group),
        Expr::Group(group) => group.alternatives.iter().flatten().for_each(|item| outermost_choices(item, found)),
        Expr::Rule(_) | Expr::Terminal(_) => {}
    }
}

fn depth(group: &Group) -> usize {
    let of_item = |item: &Expr| match item {
        Expr::Group(inner) if symbol_count(std::slice::from_ref(item)) > 1 => depth(inner),
        _ => 0,
    };
    1 + group.alternatives.iter().flatten().map(of_item).max().unwrap_or(0)
}
