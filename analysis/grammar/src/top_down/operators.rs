//! Precedence climbing (Richards, 1979) for rules like `E → E + E | - E | id`, with the trees that yacc builds.
//!
//! Each operator has a *power*, and each operand a *floor*. An operand takes in the operators whose power reaches its
//! floor. With `+` left-associative at power 2, its right operand has the floor 3, and so leaves the next `+` alone.

use crate::{
    alphabet::Atom,
    analysis::Analysis,
    grammar::{AltId, Associativity, Precedence, RuleId, Symbol, TerminalId},
};

/// What precedence says of one alternative of a loop's rule, when it is taken on a certain token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Binding {
    /// Of a round's operator. Without one, the round is always taken.
    pub power: Option<u32>,
    /// Whether the operator is `nonassoc`: it is an error in an operand whose floor is `power + 1`.
    pub forbids_chains: bool,
    /// Of the operand that ends the alternative. With 0, that takes every operator.
    pub floor: u32,
}

impl Analysis {
    /// Whether the alternative ends in its own rule, as `E + E` and `- E` do.
    pub fn ends_in_operand(&self, alt: AltId) -> bool {
        self.grammar.symbols(alt).last() == Some(&Symbol::Rule(self.grammar.rule_of(alt)))
    }

    /// Whether the rule is one of operators, and declared precedence says how each binds.
    pub fn climbs(&self, rule: RuleId) -> bool {
        self.has_operators(rule) && self.unranked_operators(rule).is_empty()
    }

    /// Whether the rule can be a loop, and has an operand that could take the next round as well.
    pub fn has_operators(&self, rule: RuleId) -> bool {
        // An operator that derives nothing has no token to give a precedence to.
        let has_operator = |&alt: &AltId| self.ends_in_operand(alt) && self.operators(alt).next().is_some();
        self.can_loop(rule) && self.grammar.alternatives(rule).iter().any(has_operator)
    }

    /// The operators of a rule that climbing needs a precedence for, and that have none, as the file orders them.
    pub fn unranked_operators(&self, rule: RuleId) -> Vec<TerminalId> {
        let mut unranked = Vec::new();
        let mut operand_levels = Vec::new();
        for &alt in self.grammar.alternatives(rule).iter().filter(|&&alt| self.ends_in_operand(alt)) {
            for operator in self.operators(alt) {
                match self.operand_precedence(alt, operator) {
                    Some(precedence) => operand_levels.push(precedence.level),
                    None => unranked.push(operator),
                }
            }
        }
        for alt in self.recursive_alternatives(rule) {
            for operator in self.operators(alt) {
                // `%precedence "+"` does not say how `a + b + c` groups.
                let is_ranked = self.operator_precedence(alt, operator).is_some_and(|precedence| {
                    precedence.associativity != Associativity::Unstated || !operand_levels.contains(&precedence.level)
                });
                if !is_ranked {
                    unranked.push(operator);
                }
            }
        }
        unranked.sort_unstable();
        unranked.dedup();
        unranked
    }

    /// `alt` belongs to a rule that [can loop](Self::can_loop), and is taken on `next`.
    pub fn binding(&self, alt: AltId, next: Atom) -> Binding {
        let is_round = self.is_left_recursive_alt(alt);
        if !is_round && !self.ends_in_operand(alt) {
            return Binding::default();
        }
        let matching = self.operators(alt).filter(|&operator| self.alphabet.matches(operator, next));
        let Some(operator) = matching.max_by_key(|&operator| self.grammar.terminal(operator).precedence.is_some())
        else {
            return Binding::default();
        };
        let own = self.operator_precedence(alt, operator).filter(|_| is_round);
        let floor = match self.operand_precedence(alt, operator).filter(|_| self.ends_in_operand(alt)) {
            Some(Precedence { level, associativity: Associativity::Left | Associativity::Forbidden }) => 2 * level + 1,
            Some(Precedence { level, .. }) => 2 * level,
            None => 0,
        };
        Binding {
            power: own.map(|precedence| 2 * precedence.level),
            forbids_chains: own.is_some_and(|precedence| precedence.associativity == Associativity::Forbidden),
            floor,
        }
    }

    /// The terminals that can stand first in an alternative, or in a round after its left operand.
    pub fn operators(&self, alt: AltId) -> impl Iterator<Item = TerminalId> + '_ {
        let rest = &self.grammar.symbols(alt)[usize::from(self.is_left_recursive_alt(alt))..];
        self.leading(rest).iter().flat_map(|&symbol| self.sets.members(self.first_set(symbol)))
    }

    fn operator_precedence(&self, alt: AltId, operator: TerminalId) -> Option<Precedence> {
        self.grammar.terminal(operator).precedence.or_else(|| self.grammar.stated_precedence(alt))
    }

    /// In `E op E` the alternative has no terminal of its own, and so takes the precedence of the one that was read.
    fn operand_precedence(&self, alt: AltId, operator: TerminalId) -> Option<Precedence> {
        self.grammar.precedence(alt).or(self.grammar.terminal(operator).precedence)
    }
}
