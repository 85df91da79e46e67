//! Unfolds the rules at the front of some alternatives, and factors them, until one token tells them apart.
//!
//! A set of rests that comes up again becomes a use of the rule that was made for it, so lists are handled too:
//! unfolding and folding, after Burstall and Darlington (1977). For a language that is not LL(1) this would
//! never end; the budgets stop it.

use std::rc::Rc;

use bnfls_text::CharSet;
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    draft::{Draft, Form, Place},
    expr::{Expr, Group, Sequence, common_ending, size_of, without_repeats},
    left_factor::{common_prefix, families},
    role::Role,
    twins::drop_aliases,
};
use crate::{
    alphabet::{Atom, characters},
    analysis::Analysis,
    digraph::{Source, solve},
    grammar::{RuleId, Symbol, TerminalId},
    token_set::{SetId, Sets},
};

/// How many symbols one place may unfold to, and how many rules it may add.
const UNFOLD_BUDGET: usize = 1_500;
const MAX_NEW_RULES: usize = 24;
/// Alternatives are compared in pairs, so a place with more is left alone.
const MAX_ALTERNATIVES: usize = 1_000;

/// What one symbol or sequence can begin with, and what it can go on with where it could also end.
#[derive(Clone)]
struct Edges {
    first: FixedBitSet,
    open: FixedBitSet,
    is_nullable: bool,
}

/// What keeps one token from choosing among some alternatives.
enum Obstacle {
    /// A first item that must be unfolded.
    Head(Expr),
    /// Two first terminals that share characters.
    Overlap(TerminalId, TerminalId),
}

/// One try at a conflict.
pub(super) struct Attempt {
    pub form: Form,
    /// Whether the rules of the file must stay whole.
    pub is_gentle: bool,
    /// Whether an ending that all rests share stays out of their rule.
    pub spares_endings: bool,
    pub has_spared_an_ending: bool,
}

pub(super) struct Unfolder<'a> {
    draft: &'a mut Draft,
    /// The rules as they were: those that are unfolded.
    base: Draft,
    analysis: &'a Analysis,
    place: Place,
    sets: Sets,
    open: Vec<SetId>,
    edges: FxHashMap<Expr, Rc<Edges>>,
    /// The rule that stands for each sorted set of rests.
    known: FxHashMap<Vec<Sequence>, RuleId>,
    pub substituted: Vec<RuleId>,
    attempt: &'a mut Attempt,
    budget: usize,
}

impl<'a> Unfolder<'a> {
    pub fn new(draft: &'a mut Draft, analysis: &'a Analysis, place: Place, attempt: &'a mut Attempt) -> Self {
        let grammar = &analysis.grammar;
        let nullable = grammar.all_rules().filter(|&rule| analysis.is_nullable(rule));
        let mut graph: Vec<(u32, Source)> =
            nullable.map(|rule| (rule.0, Source::Set(analysis.first[rule.index()]))).collect();
        for alt in grammar.all_alternatives() {
            for &symbol in grammar.symbols(alt).iter().rev() {
                let Symbol::Rule(last) = symbol else { break };
                graph.push((grammar.rule_of(alt).0, Source::Rule(last)));
                if !analysis.is_nullable(last) {
                    break;
                }
            }
        }
        let mut sets = analysis.sets.clone();
        let open = solve(grammar.rules.len(), &graph, &mut sets).sets;
        let (edges, known) = Default::default();
        Self {
            base: draft.clone(),
            draft,
            analysis,
            place,
            sets,
            open,
            edges,
            known,
            substituted: Vec::new(),
            attempt,
            budget: UNFOLD_BUDGET,
        }
    }

    pub fn run(&mut self) -> Option<()> {
        let alternatives =
            self.base.at(&self.place).filter(|alternatives| alternatives.len() <= MAX_ALTERNATIVES)?.clone();
        self.budget += size_of(&alternatives);
        if self.place.path.is_empty() {
            self.known.insert(sorted(&alternatives), self.place.rule);
        }
        let result = self.deterministic(alternatives)?;
        *self.draft.at_mut(&self.place)? = result;
        drop_aliases(self.draft, &self.base, self.attempt.form);
        Some(())
    }

    /// The same language, such that one token chooses among the alternatives.
    fn deterministic(&mut self, alternatives: Vec<Sequence>) -> Option<Vec<Sequence>> {
        let mut alternatives = without_repeats(alternatives);
        while let Some(obstacle) = self.obstacle(&alternatives)? {
            let (head, heads) = match obstacle {
                Obstacle::Head(head) => {
                    let heads = self.unfolded(&head)?;
                    (head, heads)
                }
                Obstacle::Overlap(a, b) => self.split(a, b).or_else(|| self.split(b, a))?,
            };
            let mut unfolded = Vec::new();
            for sequence in alternatives {
                if sequence.first() != Some(&head) {
                    unfolded.push(sequence);
                    continue;
                }
                let copies: Vec<Sequence> = heads.iter().map(|start| [start, &sequence[1..]].concat()).collect();
                self.budget = self.budget.checked_sub(size_of(&copies))?;
                unfolded.extend(copies);
            }
            alternatives = without_repeats(unfolded);
        }
        families(&alternatives)
            .into_iter()
            .map(|family| self.merge(family.into_iter().map(|at| alternatives[at].clone()).collect()))
            .collect()
    }

    /// The alternatives that `head` stands for.
    fn unfolded(&mut self, head: &Expr) -> Option<Vec<Sequence>> {
        match head {
            Expr::Rule(rule) if !self.analysis.is_left_recursive(*rule) => self.substitute(*rule),
            Expr::Group(group) if self.has_nullable_body(head) => Some(vec![self.solid_repetition(group)?]),
            Expr::Group(group) => Some(group.unfold()),
            _ => None,
        }
    }

    fn substitute(&mut self, rule: RuleId) -> Option<Vec<Sequence>> {
        if self.attempt.is_gentle && !self.base.is_new(rule) {
            return None;
        }
        self.substituted.push(rule);
        Some(self.base.rule(rule).alternatives.clone())
    }

    /// Cuts `wide` into the characters that `other` lacks and those that it has: `[1-9]` and `"1"` give `[2-9]` and
    /// `"1"`. `None` if `other` has them all.
    fn split(&mut self, wide: TerminalId, other: TerminalId) -> Option<(Expr, Vec<Sequence>)> {
        let all = characters(self.draft.terminal(wide))?;
        let own = all.minus(&characters(self.draft.terminal(other))?);
        if own.is_empty() {
            return None;
        }
        let shared = all.minus(&own);
        let is_other = characters(self.draft.terminal(other)).as_ref() == Some(&shared);
        let parts = [self.draft.terminal_for(own), if is_other { other } else { self.draft.terminal_for(shared) }];
        Some((Expr::Terminal(wide), parts.map(|part| vec![Expr::Terminal(part)]).to_vec()))
    }

    /// One alternative for a family that begins alike: the prefix that is safe to read, then a rule for the rests.
    fn merge(&mut self, family: Vec<Sequence>) -> Option<Sequence> {
        // `"if" test stmt [ "else" stmt ]`, in `stmt` itself, would be unfolded for ever.
        if let [only] = family.as_slice()
            && let [_, .., Expr::Rule(inner), Expr::Group(Group { min: 0, max: Some(1), .. })] = only.as_slice()
            && *inner == self.place.rule
        {
            return Some(only.clone());
        }
        let shared = common_prefix(&family).len();
        let cut = (1..shared)
            .find(|&at| family.iter().any(|sequence| self.runs_into_rest(&sequence[at..])))
            .unwrap_or(shared);
        let mut merged = family[0][..cut].to_vec();
        if family.len() == 1 && cut == shared {
            return Some(merged);
        }
        let mut rests: Vec<Sequence> = family.iter().map(|sequence| sequence[cut..].to_vec()).collect();
        let mut ending = Vec::new();
        if self.attempt.spares_endings && !self.known.contains_key(&sorted(&rests)) {
            ending = self.ending_apart(&rests);
            rests.iter_mut().for_each(|rest| rest.truncate(rest.len() - ending.len()));
            self.attempt.has_spared_an_ending |= !ending.is_empty();
        }
        let rule = match self.known.get(&sorted(&rests)) {
            Some(&rule) => rule,
            None if self.known.len() > MAX_NEW_RULES => return None,
            None => {
                let rule = self.draft.add_rule(self.place.rule, Role::Rest);
                self.known.insert(sorted(&rests), rule);
                *self.draft.alternatives_mut(rule) = self.deterministic(rests)?;
                rule
            }
        };
        merged.push(Expr::Rule(rule));
        merged.extend(ending);
        Some(merged)
    }

    /// The longest ending of all `rests` that nothing before it could be taken for: the `">"` of `{ S attr } [ S ] ">"`.
    fn ending_apart(&mut self, rests: &[Sequence]) -> Sequence {
        let shared = if let [only] = rests { only.clone() } else { common_ending(rests) };
        for at in 0..shared.len() {
            let head = self.of_sequence(&shared[at..]);
            let mut before = rests.iter().flat_map(|rest| &rest[..rest.len() - (shared.len() - at)]).peekable();
            let is_apart = !head.is_nullable
                && before.peek().is_some()
                && before.all(|item| {
                    let edges = self.of_item(item);
                    edges.first.is_disjoint(&head.first) && edges.open.is_disjoint(&head.first)
                });
            if is_apart {
                return shared[at..].to_vec();
            }
        }
        Vec::new()
    }

    /// What to clear away next, if anything. Fails past the budget.
    fn obstacle(&mut self, alternatives: &[Sequence]) -> Option<Option<Obstacle>> {
        self.budget = self.budget.checked_sub(alternatives.len() / 4)?;
        if let Some(sequence) = alternatives.iter().find(|sequence| self.runs_into_rest(sequence)) {
            return Some(sequence.first().cloned().map(Obstacle::Head));
        }
        let edges: Vec<Edges> = alternatives.iter().map(|sequence| self.of_sequence(sequence)).collect();
        let mut seen = self.of_sequence(&[]).first;
        for (at, these) in edges.iter().enumerate() {
            let clashes = |other: usize| {
                alternatives[other].first() != alternatives[at].first()
                    && (!edges[other].first.is_disjoint(&these.first) || edges[other].is_nullable && these.is_nullable)
            };
            if let Some(other) =
                (0..at).filter(|_| these.is_nullable || !seen.is_disjoint(&these.first)).find(|&other| clashes(other))
            {
                if let ([Expr::Terminal(a), ..], [Expr::Terminal(b), ..]) = (&*alternatives[other], &*alternatives[at])
                {
                    return Some(Some(Obstacle::Overlap(*a, *b)));
                }
                let heads = [other, at]
                    .into_iter()
                    .filter_map(|at| alternatives[at].first())
                    .filter(|head| !matches!(head, Expr::Terminal(_)));
                // The higher of the two goes first, as it may come down to the lower.
                let heads: Vec<&Expr> = heads.collect();
                let is_lower = heads.len() == 2 && self.begins_with(&alternatives[at], heads[0]);
                return heads.get(usize::from(is_lower)).map(|&head| Some(Obstacle::Head(head.clone())));
            }
            seen.union_with(&these.first);
        }
        Some(None)
    }

    /// Whether the first item can go on with a token that can also begin what comes after it.
    fn runs_into_rest(&mut self, sequence: &[Expr]) -> bool {
        let Some((head, rest)) = sequence.split_first() else { return false };
        let open = self.of_item(head);
        self.has_nullable_body(head) || !open.open.is_clear() && !open.open.is_disjoint(&self.of_sequence(rest).first)
    }

    fn has_nullable_body(&mut self, item: &Expr) -> bool {
        matches!(item, Expr::Group(group) if group.max != Some(group.min) && group.alternatives.iter().any(|sequence| self.of_sequence(sequence).is_nullable))
    }

    /// An option or repetition of what can be empty, with ε taken out of its body.
    fn solid_repetition(&mut self, group: &Group) -> Option<Sequence> {
        let mut pending: Vec<Sequence> = group.alternatives.iter().rev().cloned().collect();
        let (mut solid, mut opened) = (Vec::new(), FxHashSet::default());
        while let Some(sequence) = pending.pop() {
            self.budget = self.budget.checked_sub(1 + sequence.len())?;
            if !self.of_sequence(&sequence).is_nullable {
                solid.push(sequence);
                continue;
            }
            // Any number of `[ a ] { b }` is any number of `a` or `b`.
            let is_endless = group.max.is_none();
            let heads = match sequence.as_slice() {
                [] => continue,
                [_, _, ..] if is_endless => {
                    pending.extend(sequence.into_iter().rev().map(|item| vec![item]));
                    continue;
                }
                [Expr::Rule(rule)] if is_endless && !opened.insert(*rule) => continue,
                [Expr::Group(inner)] if is_endless && inner.max != Some(0) => inner.alternatives.clone(),
                [Expr::Rule(rule), ..] => self.substitute(*rule)?,
                [Expr::Group(inner), ..] => inner.unfold(),
                [Expr::Terminal(_), ..] => return None,
            };
            pending.extend(heads.iter().rev().map(|head| [head, &sequence[1..]].concat()));
        }
        Expr::group(without_repeats(solid), 0, group.max)
    }

    /// Whether unfolding `high` can bring `low` to its front.
    fn begins_with(&self, high: &[Expr], low: &Expr) -> bool {
        fn leading(sequence: &[Expr]) -> impl Iterator<Item = &Expr> {
            let options = sequence.iter().take_while(|item| matches!(item, Expr::Group(Group { min: 0, .. }))).count();
            sequence.iter().take(options + 1).filter(|item| !matches!(item, Expr::Terminal(_)))
        }
        let mut pending: Vec<&Expr> = leading(high).collect();
        for _ in 0..200 {
            let alternatives = match pending.pop() {
                Some(item) if item == low => return true,
                Some(Expr::Rule(rule)) => &self.base.rule(*rule).alternatives,
                Some(Expr::Group(group)) => &group.alternatives,
                Some(Expr::Terminal(_)) | None => break,
            };
            pending.extend(alternatives.iter().flat_map(|sequence| leading(sequence)));
        }
        false
    }

    fn atoms(&self, set: SetId) -> FixedBitSet {
        let alphabet = &self.analysis.alphabet;
        let mut atoms = FixedBitSet::with_capacity(alphabet.len());
        atoms.extend(self.sets.members(set).flat_map(|terminal| alphabet.atoms(terminal)).map(|atom| atom.0 as usize));
        atoms
    }

    /// For a terminal that [`Self::split`] has made.
    fn atoms_in(&self, set: &CharSet) -> FixedBitSet {
        let alphabet = &self.analysis.alphabet;
        let is_inside = |&atom: &usize| {
            let low = alphabet.interval(Atom(atom as u32)).map(|(low, _)| low);
            low.is_some_and(|low| set.ranges().iter().any(|&(first, last)| (first..=last).contains(&low)))
        };
        let mut atoms = FixedBitSet::with_capacity(alphabet.len());
        atoms.extend((0..alphabet.len()).filter(is_inside));
        atoms
    }

    fn of_sequence(&mut self, sequence: &[Expr]) -> Edges {
        let mut result = Edges { first: self.atoms(SetId::EMPTY), open: self.atoms(SetId::EMPTY), is_nullable: true };
        for item in sequence {
            let edges = self.of_item(item);
            if result.is_nullable {
                result.first.union_with(&edges.first);
            }
            if !edges.is_nullable {
                result.is_nullable = false;
                result.open.clear();
            }
            result.open.union_with(&edges.open);
        }
        result
    }

    fn of_item(&mut self, item: &Expr) -> Rc<Edges> {
        if let Some(edges) = self.edges.get(item) {
            return edges.clone();
        }
        let edges = Rc::new(match item {
            Expr::Terminal(terminal) => {
                let is_new = terminal.index() >= self.analysis.grammar.terminals.len();
                let first = match characters(self.draft.terminal(*terminal)).filter(|_| is_new) {
                    Some(set) => self.atoms_in(&set),
                    None => self.atoms(SetId::of(*terminal)),
                };
                Edges { first, open: self.atoms(SetId::EMPTY), is_nullable: false }
            }
            Expr::Rule(rule) => Edges {
                first: self.atoms(self.analysis.first[rule.index()]),
                open: self.atoms(self.open[rule.index()]),
                is_nullable: self.analysis.is_nullable(*rule),
            },
            Expr::Group(group) => {
                let mut all = Edges { is_nullable: group.min == 0, ..self.of_sequence(&[]) };
                for sequence in &group.alternatives {
                    let edges = self.of_sequence(sequence);
                    all.first.union_with(&edges.first);
                    all.open.union_with(&edges.open);
                    all.is_nullable |= edges.is_nullable;
                }
                if all.is_nullable || group.max != Some(group.min) {
                    all.open.union_with(&all.first);
                }
                all
            }
        });
        self.edges.insert(item.clone(), edges.clone());
        edges
    }
}

fn sorted(alternatives: &[Sequence]) -> Vec<Sequence> {
    let mut key = alternatives.to_vec();
    key.sort_unstable();
    key
}
