//! The one tree form of a rule's body. Rewriting, converting, printing and comparing differ only in its leaves.

/// A rule known as an `R`, a terminal known as a `T`, or a group of alternatives.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Expr<R, T> {
    Terminal(T),
    /// A named rule.
    Rule(R),
    Group(Group<R, T>),
}

/// Alternatives, taken between `min` and `max` times.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Group<R, T> {
    pub alternatives: Vec<Vec<Expr<R, T>>>,
    pub min: u16,
    pub max: Option<u16>,
}

impl<R: Clone, T: Clone> Group<R, T> {
    pub fn is_once(&self) -> bool {
        self.min == 1 && self.max == Some(1)
    }

    /// The same language as alternatives that show the first round: `{ a }` is `a { a }`, or nothing.
    pub fn unfold(&self) -> Vec<Vec<Expr<R, T>>> {
        if self.max == Some(0) {
            return vec![Vec::new()];
        }
        let (min, max) = (self.min.saturating_sub(1), self.max.map(|max| max - 1));
        let rest = Expr::group(self.alternatives.clone(), min, max).filter(|_| max != Some(0)).unwrap_or_default();
        let rounds = self.alternatives.iter().map(|sequence| [sequence.as_slice(), &rest].concat());
        rounds.chain((self.min == 0).then(Vec::new)).collect()
    }
}

impl<R, T> Expr<R, T> {
    /// `( a | b )`.
    pub fn choice(alternatives: Vec<Vec<Self>>) -> Self {
        Self::Group(Group { alternatives, min: 1, max: Some(1) })
    }

    /// A group in its simplest form. `None` if it has no alternatives but must be taken.
    pub fn group(mut alternatives: Vec<Vec<Self>>, mut min: u16, max: Option<u16>) -> Option<Vec<Self>> {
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

    /// The same tree with other leaves. A leaf may become a group.
    pub fn map<R2, T2>(
        &self,
        rule: &impl Fn(&R) -> Expr<R2, T2>,
        terminal: &impl Fn(&T) -> Expr<R2, T2>,
    ) -> Expr<R2, T2> {
        match self {
            Self::Rule(leaf) => rule(leaf),
            Self::Terminal(leaf) => terminal(leaf),
            Self::Group(Group { alternatives, min, max }) => {
                let alternatives = Self::map_all(alternatives, rule, terminal);
                Expr::Group(Group { alternatives, min: *min, max: *max })
            }
        }
    }

    /// [`Self::map`] for a list of alternatives.
    pub fn map_all<R2, T2>(
        alternatives: &[Vec<Self>],
        rule: &impl Fn(&R) -> Expr<R2, T2>,
        terminal: &impl Fn(&T) -> Expr<R2, T2>,
    ) -> Vec<Vec<Expr<R2, T2>>> {
        alternatives.iter().map(|sequence| sequence.iter().map(|item| item.map(rule, terminal)).collect()).collect()
    }
}
