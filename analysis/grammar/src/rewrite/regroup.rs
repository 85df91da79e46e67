//! Keeps a list of names a list of names: what two of them have become together is one rule, named after both.
//!
//! ```text
//! stmt = if_stmt | ID ( "=" e | args ) | "(" e ")" args        stmt = if_stmt | set_or_call_stmt
//!                                                              set_or_call_stmt = ID ( "=" e | args ) | "(" e ")" args
//! ```

use smol_str::SmolStr;

use super::{
    draft::Draft,
    expr::{Expr, Sequence},
    role::{Role, extended, lower_words_of, without_brackets, words_of},
};
use crate::grammar::RuleId;

const LONGEST_NAME: usize = 40;

/// `base` is the grammar of the file.
pub fn regroup(draft: &mut Draft, base: &Draft) {
    for rule in draft.live_changes(base).into_iter().filter(|rule| rule.index() < base.len()) {
        regroup_rule(draft, base, rule);
    }
}

fn regroup_rule(draft: &mut Draft, base: &Draft, rule: RuleId) -> Option<()> {
    let (old, new) = (&base.rule(rule).alternatives, draft.rule(rule).alternatives.clone());
    if old.len() < 3 || old.iter().any(|sequence| sequence.len() > 1) {
        return None;
    }
    let lost: Vec<&[Expr]> = old.iter().filter(|sequence| !new.contains(sequence)).map(Vec::as_slice).collect();
    let [&[Expr::Rule(first)], &[Expr::Rule(second)]] = lost[..] else { return None };
    let made: Vec<Sequence> = new.iter().filter(|sequence| !old.contains(sequence)).cloned().collect();
    // `ID | call` is best as `ID [ args ]` where it stands, and `ID rest` needs no second name.
    let are_gone = draft.rule(first).is_removed && draft.rule(second).is_removed;
    let has_rest = matches!(made.first()?.last(), Some(Expr::Rule(last)) if draft.is_new(*last));
    if made.len() < 2 && (!are_gone || has_rest) || made.iter().all(|sequence| sequence.len() <= 1) {
        return None;
    }
    let name = joint_name(draft, first, second)?;
    let is_twin = |&other: &RuleId| draft.rule(other).name == name && draft.rule(other).alternatives == made;
    let group = match draft.live_changes(base).into_iter().find(is_twin) {
        Some(twin) if draft.rule(twin).file == draft.rule(rule).file => twin,
        _ => add_group(draft, base, rule, first, name)?,
    };
    let at = new.iter().position(|sequence| made.contains(sequence))?;
    let list = draft.alternatives_mut(rule);
    list.retain(|sequence| !made.contains(sequence));
    list.insert(at, vec![Expr::Rule(group)]);
    *draft.alternatives_mut(group) = made;
    Some(())
}

/// The rule stands where `first` did, and so do the other new rules of `rule`.
fn add_group(draft: &mut Draft, base: &Draft, rule: RuleId, first: RuleId, name: SmolStr) -> Option<RuleId> {
    let group = draft.add_rule(rule, Role::Part);
    if draft.rename(group, name).is_none() {
        draft.remove(group);
        return None;
    }
    if draft.rule(first).is_removed && draft.rule(first).file == draft.rule(rule).file {
        for new in draft.live_changes(base) {
            if draft.is_new(new) && draft.rule(new).origin == rule {
                draft.move_to(new, first);
            }
        }
    }
    Some(group)
}

/// `set_stmt` and `call_stmt` give `set_or_call_stmt`.
pub(super) fn joint_name(draft: &Draft, first: RuleId, second: RuleId) -> Option<SmolStr> {
    let (name, other) = (&draft.rule(first).name, lower_words_of(&draft.rule(second).name)?);
    let (whole, words) = (without_brackets(name), words_of(name)?);
    let mut own = whole;
    for (word, other) in words[1..].iter().rev().zip(other.iter().rev()) {
        if !word.eq_ignore_ascii_case(other) {
            break;
        }
        own = without_brackets(own.strip_suffix(word)?);
    }
    let more = [vec!["or".to_owned()], other].concat();
    extended(&draft.namer, &name.replacen(whole, own, 1), &more).filter(|name| name.len() <= LONGEST_NAME)
}
