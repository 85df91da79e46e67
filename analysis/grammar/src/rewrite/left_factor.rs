//! Factors out the longest prefix that alternatives share.
//!
//! ```text
//! list → id | id , list        list  → id list'
//!                              list' → ε | , list
//! ```

use rustc_hash::FxHashMap;

use super::{
    closing::take_closing,
    draft::{Draft, Form, Place},
    expr::{Expr, Sequence, common_ending, without_repeats},
    role::{Role, is_textbook},
    tidy::{join_neighbours, tidy},
};
use crate::{
    analysis::Analysis,
    conflicts::Conflict,
    grammar::{RuleId, Symbol},
};

/// How often the rests are factored in turn.
const MAX_DEPTH: usize = 50;
/// How many prefixes are taken out at a time.
const MAX_FAMILIES: usize = 100;

/// Factors the alternatives at `place` that begin alike, where one of them has an index in the sorted `wanted`.
/// Returns the prefixes that it took out.
pub fn left_factor(draft: &mut Draft, place: &Place, wanted: &[usize], form: Form) -> Option<Vec<Sequence>> {
    let alternatives = draft.at(place)?.clone();
    let families = families(&alternatives);
    let is_wanted = |family: &Vec<usize>| family.len() > 1 && family.iter().any(|at| wanted.binary_search(at).is_ok());
    let members = |family: &[usize]| -> Vec<Sequence> { family.iter().map(|&at| alternatives[at].clone()).collect() };
    let families: Vec<&Vec<usize>> = families.iter().filter(|family| is_wanted(family)).take(MAX_FAMILIES).collect();
    if families.is_empty() {
        return None;
    }
    let base = draft.clone();
    let mut result: Vec<Option<Sequence>> = alternatives.iter().cloned().map(Some).collect();
    for family in &families {
        family.iter().for_each(|&at| result[at] = None);
        result[family[0]] = Some(merge(draft, place.rule, members(family), form, 0)?);
    }
    *draft.at_mut(place)? = result.into_iter().flatten().collect();
    tidy(draft, &base, form);
    if form == Form::Operators {
        join_neighbours(draft, &base);
    }
    Some(families.iter().map(|family| common_prefix(&members(family)).to_vec()).collect())
}

/// Whether the conflict is between two alternatives that begin alike again after their common prefix, as those of
/// `for ID "=" … | for names "in" …` do.
pub(super) fn outlasts_factoring(analysis: &Analysis, conflict: &Conflict) -> bool {
    let grammar = &analysis.grammar;
    let [one, other] = conflict.alternatives[..] else { return false };
    let mut pairs = grammar.symbols(one).iter().zip(grammar.symbols(other)).enumerate();
    let firsts = |symbol: Symbol| match symbol {
        Symbol::Terminal(terminal) => Some(vec![terminal]),
        Symbol::Rule(rule) => grammar.is_named(rule).then(|| analysis.first(rule).collect()),
    };
    let Some((1.., (&a, &b))) = pairs.find(|(_, (a, b))| a != b) else { return false };
    firsts(a).zip(firsts(b)).is_some_and(|(a, b)| a.iter().any(|terminal| b.contains(terminal)))
}

/// Whether the `wanted` alternatives at `place` have comments, and are a choice only in the middle. In a group, the
/// lines would have to be cut in odd places; in a new rule, each comment has its alternative.
///
/// ```text
/// e "==" e      // equal          e test_rest        test_rest = "==" e      // equal
/// e "in" e      // member                                      | "in" e      // member
/// ```
pub(super) fn would_part_comments(draft: &Draft, place: &Place, wanted: &[usize]) -> bool {
    let Some(all) = draft.at(place) else { return false };
    let commented = wanted.iter().filter_map(|&at| all.get(at)).filter(|sequence| draft.is_commented(sequence));
    let commented: Vec<Sequence> = without_repeats(commented.cloned().collect());
    let ends_alike = |family: &Vec<usize>| {
        let members: Vec<Sequence> = family.iter().map(|&at| commented[at].clone()).collect();
        let (prefix, ending) = (common_prefix(&members).len(), common_ending(&members).len());
        ending > 0 && members.iter().all(|sequence| sequence.len() > prefix + ending)
    };
    let is_a_prefix = |short: &Sequence| all.iter().any(|other| other.len() > short.len() && other.starts_with(short));
    draft.breaks_only_at_bars && commented.iter().any(is_a_prefix)
        || families(&commented).iter().any(ends_alike)
        || commented.iter().any(|short| is_lost_in_another(all, short))
}

/// Whether one of `all` is `short` with something put in. The two would become one line with an option, and a comment on
/// `short` would seem to be about both: `"(" ")"  // unit`, beside `"(" type ")"`.
fn is_lost_in_another(all: &[Sequence], short: &Sequence) -> bool {
    all.iter().filter(|other| other.len() > short.len()).any(|other| {
        let pair = [short.clone(), other.clone()];
        let prefix = common_prefix(&pair).len();
        (1..short.len()).contains(&prefix) && other.ends_with(&short[prefix..])
    })
}

/// The indices of the alternatives, grouped by their first item.
pub(super) fn families(alternatives: &[Sequence]) -> Vec<Vec<usize>> {
    let mut by_first: FxHashMap<Option<&Expr>, usize> = FxHashMap::default();
    let mut families: Vec<Vec<usize>> = Vec::new();
    for (at, sequence) in alternatives.iter().enumerate() {
        let index = *by_first.entry(sequence.first()).or_insert(families.len());
        match families.get_mut(index) {
            Some(family) => family.push(at),
            None => families.push(vec![at]),
        }
    }
    families
}

pub(super) fn common_prefix(family: &[Sequence]) -> &[Expr] {
    let shared = |other: &Sequence| family[0].iter().zip(other).take_while(|(a, b)| a == b).count();
    &family[0][..family.iter().map(shared).min().unwrap_or(0)]
}

fn merge(draft: &mut Draft, rule: RuleId, family: Vec<Sequence>, form: Form, depth: usize) -> Option<Sequence> {
    let family = without_repeats(family);
    let mut merged = common_prefix(&family).to_vec();
    if family.len() == 1 {
        return Some(merged);
    }
    let mut rests: Vec<Sequence> = family.iter().map(|sequence| sequence[merged.len()..].to_vec()).collect();
    let new_rule = (form == Form::Rules).then(|| draft.add_rule(rule, Role::Rest));
    let keeps_closing = new_rule.is_none_or(|new| is_textbook(&draft.rule(new).name));
    let closing = if keeps_closing { Vec::new() } else { take_closing(draft, &merged, &mut rests) };
    let factor = |family: Vec<usize>| {
        merge(draft, rule, family.into_iter().map(|at| rests[at].clone()).collect(), form, depth + 1)
    };
    let rests =
        if depth < MAX_DEPTH { families(&rests).into_iter().map(factor).collect::<Option<_>>()? } else { rests };
    match new_rule {
        Some(new_rule) => {
            *draft.alternatives_mut(new_rule) = rests;
            merged.push(Expr::Rule(new_rule));
        }
        None => merged.extend(Expr::group(rests, 1, Some(1))?),
    }
    merged.extend(closing);
    Some(merged)
}
