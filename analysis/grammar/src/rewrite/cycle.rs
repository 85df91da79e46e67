//! A cycle of left-recursive rules while it is rewritten: brings its members to the front of their alternatives, and
//! substitutes them in order (Paull's algorithm).

use rustc_hash::FxHashMap;

use super::{
    closing::nesting,
    draft::{Draft, Form},
    expr::{Expr, Sequence, common_ending, size_of, symbol_count, without_repeats},
    role::{Role, alone},
};
use crate::{analysis::Analysis, grammar::RuleId};

/// How many symbols a removal may write, beyond a few times the size of the cycle.
const SPARE_BUDGET: usize = 2_000;
/// Three or more alternatives with so many symbols are too long for a group before a repetition.
const LONG_BASES: usize = 7;
/// More alternatives than this do not each get a tail. They stay a list, and the tail follows its name.
const MOST_TAILS: usize = 7;

/// How a recursion is removed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// By the method that leaves the fewest conflicts. A rule that loses its last use goes.
    Best,
    /// By substitution in the order of the file, if that works. Every rule stays.
    Textbook,
}

pub(super) struct Cycle<'a> {
    pub draft: Draft,
    analysis: &'a Analysis,
    pub members: Vec<RuleId>,
    /// For a nullable member, the new rule that derives the same but ε.
    solid: FxHashMap<RuleId, RuleId>,
    nullable_additions: Vec<RuleId>,
    pub substituted: Vec<RuleId>,
    pub budget: usize,
}

impl<'a> Cycle<'a> {
    /// `analysis` is that of `draft`.
    pub fn new(draft: &Draft, analysis: &'a Analysis, members: &[RuleId]) -> Self {
        let size: usize = members.iter().map(|&member| size_of(&draft.rule(member).alternatives)).sum();
        Self {
            draft: draft.clone(),
            analysis,
            members: members.to_vec(),
            solid: FxHashMap::default(),
            nullable_additions: Vec::new(),
            substituted: Vec::new(),
            budget: SPARE_BUDGET + size * 20,
        }
    }

    fn is_nullable(&self, item: &Expr) -> bool {
        match item {
            Expr::Terminal(_) => false,
            Expr::Rule(rule) if self.analysis.grammar.is_named(*rule) => self.analysis.is_nullable(*rule),
            Expr::Rule(rule) => self.nullable_additions.contains(rule),
            Expr::Group(group) => {
                group.min == 0
                    || group.alternatives.iter().any(|sequence| sequence.iter().all(|item| self.is_nullable(item)))
            }
        }
    }

    /// Whether the sequence can begin with a member.
    fn leads_in(&self, sequence: &[Expr]) -> bool {
        let solid = sequence.iter().position(|item| !self.is_nullable(item)).map_or(sequence.len(), |at| at + 1);
        sequence[..solid].iter().any(|item| match item {
            Expr::Terminal(_) => false,
            Expr::Rule(rule) => self.members.contains(rule) || self.solid.contains_key(rule),
            Expr::Group(group) => group.alternatives.iter().any(|sequence| self.leads_in(sequence)),
        })
    }

    /// Replaces the first item by each of `heads`.
    fn replace_head(&mut self, sequence: &[Expr], heads: Vec<Sequence>) -> Option<Vec<Sequence>> {
        let result: Vec<Sequence> = heads.into_iter().map(|head| [&head, &sequence[1..]].concat()).collect();
        self.budget = self.budget.checked_sub(size_of(&result))?;
        Some(result)
    }

    fn unfold_head(&mut self, sequence: &[Expr]) -> Option<Vec<Sequence>> {
        let heads = match sequence.first()? {
            Expr::Rule(rule) => {
                self.substituted.push(*rule);
                self.draft.rule(*rule).alternatives.clone()
            }
            // A repetition of what can be empty would come back to the front for ever.
            Expr::Group(group)
                if group.max.is_none() && self.is_nullable(&Expr::Group(super::Group { min: 1, ..group.clone() })) =>
            {
                let alternatives = self.without_empty(group.alternatives.clone())?;
                vec![Expr::group(alternatives, 0, None)?]
            }
            Expr::Group(group) => group.unfold(),
            Expr::Terminal(_) => return None,
        };
        self.replace_head(sequence, heads)
    }

    /// Unfolds the heads of the alternatives for which `is_wanted` holds, until it holds for none.
    fn unfold_while(
        &mut self,
        alternatives: Vec<Sequence>,
        is_wanted: impl Fn(&Self, &[Expr]) -> bool,
    ) -> Option<Vec<Sequence>> {
        let mut pending: Vec<Sequence> = alternatives.into_iter().rev().collect();
        let mut result = Vec::new();
        while let Some(sequence) = pending.pop() {
            if !sequence.is_empty() && is_wanted(self, &sequence) {
                pending.extend(self.unfold_head(&sequence)?.into_iter().rev());
            } else {
                result.push(sequence);
            }
        }
        Some(without_repeats(result))
    }

    /// The same language without ε.
    fn without_empty(&mut self, alternatives: Vec<Sequence>) -> Option<Vec<Sequence>> {
        let mut result =
            self.unfold_while(alternatives, |cycle, sequence| sequence.iter().all(|item| cycle.is_nullable(item)))?;
        result.retain(|sequence| !sequence.is_empty());
        Some(result)
    }

    /// The alternatives of `rule`, such that each begins with a member that is not in `done`, or leads to none.
    pub fn exposed(&mut self, rule: RuleId, done: &[RuleId]) -> Option<Vec<Sequence>> {
        self.unfold_while(self.draft.rule(rule).alternatives.clone(), |cycle, sequence| match sequence[0] {
            Expr::Rule(head) if cycle.members.contains(&head) => done.contains(&head),
            _ => cycle.leads_in(sequence),
        })
    }

    /// Makes each nullable member `N → N⁺ | ε`, and puts `N⁺` in its place on the cycle.
    pub fn split_off_empty(&mut self) -> Option<()> {
        let mut bodies = Vec::new();
        for at in 0..self.members.len() {
            let member = self.members[at];
            if self.analysis.is_nullable(member) {
                let solid = self.draft.add_rule(member, Role::Part);
                bodies.push((
                    solid,
                    std::mem::replace(self.draft.alternatives_mut(member), vec![vec![Expr::Rule(solid)], Vec::new()]),
                ));
                self.solid.insert(member, solid);
                self.members[at] = solid;
            }
        }
        for (solid, body) in bodies {
            *self.draft.alternatives_mut(solid) = self.without_empty(body)?;
        }
        (!self.solid.is_empty()).then_some(())
    }

    pub fn substitute_in_order(&mut self, form: Form, manner: Manner) -> Option<()> {
        let members = self.members.clone();
        for (at, &rule) in members.iter().enumerate() {
            let alternatives = self.exposed(rule, &members[..at])?;
            let (recursive, bases): (Vec<Sequence>, Vec<Sequence>) =
                alternatives.into_iter().partition(|sequence| sequence.first() == Some(&Expr::Rule(rule)));
            let rounds = self.without_empty(recursive.into_iter().map(|sequence| sequence[1..].to_vec()).collect())?;
            // In `E → - E | E ! | id`, the `E` after `-` takes any `!` itself. To offer it again would be a conflict.
            let is_prefixed = |base: &Sequence| {
                manner == Manner::Best && !rounds.is_empty() && base.last() == Some(&Expr::Rule(rule))
            };
            let leads = bases.first().is_some_and(is_prefixed);
            let (prefixed, mut bases): (Vec<Sequence>, Vec<Sequence>) = bases.into_iter().partition(is_prefixed);
            // In `L → L x | x | ε`, the `x` alone is one round after nothing.
            if manner == Manner::Best && bases.contains(&Vec::new()) {
                bases.retain(|base| !rounds.contains(base));
            }
            if bases.is_empty() {
                return None;
            }
            // With no other alternative, the rule can be its own tail.
            let is_only_rounds = bases == [Vec::new()] && prefixed.is_empty();
            let others = match form {
                _ if rounds.is_empty() => bases,
                Form::Operators if bases == rounds && self.draft.has_plus => vec![Expr::group(rounds, 1, None)?],
                Form::Operators => {
                    let is_a_list = bases == rounds;
                    let first = self.first_round(rule, bases, &rounds)?;
                    let rounds =
                        if is_a_list && matches!(first[..], [Expr::Rule(_)]) { vec![first.clone()] } else { rounds };
                    // An operator with a comment keeps its line.
                    let has_comments = self.draft.rule(rule).alternatives.iter().any(|it| self.draft.is_commented(it));
                    let rounds = if has_comments { rounds } else { with_one_operand(&self.draft, rounds) };
                    vec![[first, Expr::group(rounds, 0, None)?].concat()]
                }
                // `L → ε | L x` keeps its ε first.
                Form::Rules if is_only_rounds && self.draft.rule(rule).alternatives[0].is_empty() => {
                    [bases, followed_by(rounds, rule)].concat()
                }
                Form::Rules if is_only_rounds => looping(rounds, rule),
                Form::Rules => {
                    if manner == Manner::Best && bases.len() > MOST_TAILS && self.may_name(&bases) {
                        bases = vec![self.first_round(rule, bases, &rounds)?];
                    }
                    let tail = self.draft.add_rule(rule, Role::Tail);
                    self.nullable_additions.push(tail);
                    *self.draft.alternatives_mut(tail) = looping(rounds, tail);
                    followed_by(bases, tail)
                }
            };
            *self.draft.alternatives_mut(rule) = if leads { [prefixed, others] } else { [others, prefixed] }.concat();
        }
        Some(())
    }

    /// In a rule of their own, the `bases` must neither hide a member of the cycle nor be empty.
    fn may_name(&self, bases: &[Sequence]) -> bool {
        self.members.len() == 1 && !bases.iter().any(|base| base.iter().all(|it| self.is_nullable(it)))
    }

    /// What comes before the `rounds` of `rule`. A long list of `bases` stays a list, in a rule of its own.
    ///
    /// ```text
    /// e = e "[" e "]" | ID | "new" ID ID | "(" e ")"        e       = primary { "[" e "]" }
    ///                                                       primary = ID | "new" ID ID | "(" e ")"
    /// ```
    fn first_round(&mut self, rule: RuleId, bases: Vec<Sequence>, rounds: &[Sequence]) -> Option<Sequence> {
        let is_long = bases.len() > 2 && symbol_count(&bases.concat()) >= LONG_BASES;
        // Where a parenthesis is a bare terminal, a group would be misread.
        let needs_name = is_long || bases.len() > 1 && self.draft.has_bare_parenthesis();
        if !needs_name || !self.may_name(&bases) {
            return Expr::group(bases, 1, Some(1));
        }
        let is_suffix = |round: &Sequence| round.len() > 1 && nesting(&self.draft, &round[0]) > 0;
        let is_free = alone(&self.draft.namer, &self.draft.rule(rule).name, "primary").is_some();
        let word = if is_free && rounds.iter().any(is_suffix) { "primary" } else { Role::ITEM };
        let name = self.draft.add_rule(rule, Role::Level(word));
        *self.draft.alternatives_mut(name) = bases;
        Some(vec![Expr::Rule(name)])
    }
}

/// Writes the operand of several operators once: `"+" term | "-" term` is `( "+" | "-" ) term`.
fn with_one_operand(draft: &Draft, rounds: Vec<Sequence>) -> Vec<Sequence> {
    let operand = common_ending(&rounds);
    let is_operation = |round: &Sequence| round.len() == 2 && draft.is_one_token(&round[0]);
    // Where a parenthesis is a bare terminal, one more group would be misread.
    if rounds.len() < 2 || operand.len() != 1 || !rounds.iter().all(is_operation) || draft.has_bare_parenthesis() {
        return rounds;
    }
    let operators = rounds.iter().map(|round| round[..1].to_vec()).collect();
    vec![[vec![Expr::choice(operators)], operand].concat()]
}

fn followed_by(mut alternatives: Vec<Sequence>, rule: RuleId) -> Vec<Sequence> {
    alternatives.iter_mut().for_each(|sequence| sequence.push(Expr::Rule(rule)));
    alternatives
}

/// The alternatives of a `rule` that takes any number of `rounds`.
pub(super) fn looping(rounds: Vec<Sequence>, rule: RuleId) -> Vec<Sequence> {
    [followed_by(rounds, rule), vec![Vec::new()]].concat()
}
