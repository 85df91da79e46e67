//! Alternatives as trees of symbols and groups.

use rustc_hash::FxHashSet;

use crate::grammar::{Grammar, RuleId, RuleKind, Symbol, TerminalId};

pub type Expr = bnfls_text::Expr<RuleId, TerminalId>;
pub type Group = bnfls_text::Group<RuleId, TerminalId>;
pub type Sequence = Vec<Expr>;

/// The number of symbols and alternatives.
pub(super) fn size_of(alternatives: &[Sequence]) -> usize {
    let size = |item: &Expr| if let Expr::Group(group) = item { size_of(&group.alternatives) } else { 1 };
    alternatives.iter().map(|sequence| 1 + sequence.iter().map(size).sum::<usize>()).sum()
}

/// The number of terminals and uses of rules.
pub(super) fn symbol_count(items: &[Expr]) -> usize {
    let mut count = 0;
    items.iter().for_each(|item| item.visit(&mut |_| count += 1));
    count
}

/// Calls `visit` with the alternatives, and with those of every group in them.
pub(super) fn each_list<'a>(alternatives: &'a [Sequence], visit: &mut impl FnMut(&'a [Sequence])) {
    visit(alternatives);
    for item in alternatives.iter().flatten() {
        if let Expr::Group(group) = item {
            each_list(&group.alternatives, visit);
        }
    }
}

/// [`each_list`], to change them.
pub(super) fn edit_lists(alternatives: &mut Vec<Sequence>, edit: &mut impl FnMut(&mut Vec<Sequence>)) {
    edit(alternatives);
    for item in alternatives.iter_mut().flatten() {
        if let Expr::Group(group) = item {
            edit_lists(&mut group.alternatives, edit);
        }
    }
}

/// Puts `name` in the place of each `run`.
pub(super) fn replace_runs(sequence: &mut Sequence, run: &[Expr], name: RuleId) {
    while let Some(at) = sequence.windows(run.len()).position(|window| window == run) {
        sequence.splice(at..at + run.len(), [Expr::Rule(name)]);
    }
}

/// Puts `name` in the place of each `run`, at any depth.
pub(super) fn replace_all_runs(alternatives: &mut Vec<Sequence>, run: &[Expr], name: RuleId) {
    edit_lists(alternatives, &mut |list| list.iter_mut().for_each(|sequence| replace_runs(sequence, run, name)));
}

/// How often the alternatives have `run`, at any depth.
pub fn count_runs(alternatives: &[Sequence], run: &[Expr]) -> usize {
    let mut count = 0;
    each_list(alternatives, &mut |list| {
        count += list.iter().flat_map(|it| it.windows(run.len())).filter(|window| *window == run).count();
    });
    count
}

pub(super) fn count_uses(alternatives: &[Sequence], rule: RuleId) -> usize {
    let mut count = 0;
    alternatives
        .iter()
        .flatten()
        .for_each(|item| item.visit(&mut |item| count += usize::from(*item == Expr::Rule(rule))));
    count
}

/// Drops the alternatives that repeat an earlier one.
pub(super) fn without_repeats(mut alternatives: Vec<Sequence>) -> Vec<Sequence> {
    let mut seen = FxHashSet::default();
    alternatives.retain(|sequence| seen.insert(sequence.clone()));
    alternatives
}

/// The alternatives of a named rule or a group, as written.
pub fn body_of(grammar: &Grammar, rule: RuleId) -> Vec<Sequence> {
    let item = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(terminal) => Expr::Terminal(terminal),
        Symbol::Rule(used) => match grammar.rule(used).kind {
            RuleKind::Named | RuleKind::Token => Expr::Rule(used),
            RuleKind::Group => Expr::Group(Group { alternatives: body_of(grammar, used), min: 1, max: Some(1) }),
            RuleKind::Repeat { body, min, max } => {
                Expr::Group(Group { alternatives: body_of(grammar, body), min, max })
            }
            RuleKind::More { body } => Expr::Group(Group { alternatives: body_of(grammar, body), min: 0, max: None }),
        },
    };
    grammar.alternatives(rule).iter().map(|&alt| grammar.symbols(alt).iter().map(item).collect()).collect()
}

/// What two or more alternatives all end with.
pub(super) fn common_ending(alternatives: &[Sequence]) -> Sequence {
    let Some((first, others)) = alternatives.split_first() else { return Vec::new() };
    let shared = |other: &Sequence| first.iter().rev().zip(other.iter().rev()).take_while(|(a, b)| a == b).count();
    first[first.len() - others.iter().map(shared).min().unwrap_or(0)..].to_vec()
}
