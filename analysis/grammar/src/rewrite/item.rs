//! Alternatives as trees of symbols and groups.

use rustc_hash::FxHashSet;

use crate::grammar::{Grammar, RuleId, RuleKind, Symbol, TerminalId};

pub type Sequence = Vec<Item>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Item {
    Terminal(TerminalId),
    /// A named rule.
    Rule(RuleId),
    Group(Group),
}

/// Alternatives, taken between `min` and `max` times.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Group {
    pub alternatives: Vec<Sequence>,
    pub min: u16,
    pub max: Option<u16>,
}

impl Group {
    pub fn is_once(&self) -> bool {
        self.min == 1 && self.max == Some(1)
    }

    /// The same language as alternatives that show the first round: `{ a }` is `a { a }`, or nothing.
    pub(super) fn unfold(&self) -> Vec<Sequence> {
        if self.max == Some(0) {
            return vec![Vec::new()];
        }
        let (min, max) = (self.min.saturating_sub(1), self.max.map(|max| max - 1));
        let rest = Item::group(self.alternatives.clone(), min, max).filter(|_| max != Some(0)).unwrap_or_default();
        let rounds = self.alternatives.iter().map(|sequence| [sequence.as_slice(), &rest].concat());
        rounds.chain((self.min == 0).then(Vec::new)).collect()
    }
}

impl Item {
    /// A group in its simplest form. `None` if it has no alternatives but must be taken.
    pub(super) fn group(mut alternatives: Vec<Sequence>, mut min: u16, max: Option<u16>) -> Option<Sequence> {
        if max == Some(1) && alternatives.iter().any(Vec::is_empty) {
            alternatives.retain(|sequence| !sequence.is_empty());
            min = 0;
        }
        match alternatives.len() {
            0 => (min == 0).then(Vec::new),
            1 if (min, max) == (1, Some(1)) => alternatives.pop(),
            _ => Some(vec![Self::Group(Group { alternatives, min, max })]),
        }
    }

    /// Calls `visit` on every terminal and rule inside.
    pub fn visit(&self, visit: &mut impl FnMut(&Self)) {
        match self {
            Self::Group(group) => group.alternatives.iter().flatten().for_each(|item| item.visit(visit)),
            _ => visit(self),
        }
    }
}

/// The number of symbols and alternatives.
pub(super) fn size_of(alternatives: &[Sequence]) -> usize {
    let size = |item: &Item| if let Item::Group(group) = item { size_of(&group.alternatives) } else { 1 };
    alternatives.iter().map(|sequence| 1 + sequence.iter().map(size).sum::<usize>()).sum()
}

pub(super) fn count_uses(alternatives: &[Sequence], rule: RuleId) -> usize {
    let mut count = 0;
    alternatives
        .iter()
        .flatten()
        .for_each(|item| item.visit(&mut |item| count += usize::from(*item == Item::Rule(rule))));
    count
}

/// Drops the alternatives that repeat an earlier one.
pub(super) fn without_repeats(mut alternatives: Vec<Sequence>) -> Vec<Sequence> {
    let mut seen = FxHashSet::default();
    alternatives.retain(|sequence| seen.insert(sequence.clone()));
    alternatives
}

/// The alternatives of a named rule or a group, as written.
pub fn items_of(grammar: &Grammar, rule: RuleId) -> Vec<Sequence> {
    let item = |&symbol: &Symbol| match symbol {
        Symbol::Terminal(terminal) => Item::Terminal(terminal),
        Symbol::Rule(used) => match grammar.rule(used).kind {
            RuleKind::Named | RuleKind::Token => Item::Rule(used),
            RuleKind::Group => Item::Group(Group { alternatives: items_of(grammar, used), min: 1, max: Some(1) }),
            RuleKind::Repeat { body, min, max } => {
                Item::Group(Group { alternatives: items_of(grammar, body), min, max })
            }
            RuleKind::More { body } => Item::Group(Group { alternatives: items_of(grammar, body), min: 0, max: None }),
        },
    };
    grammar.alternatives(rule).iter().map(|&alt| grammar.symbols(alt).iter().map(item).collect()).collect()
}
