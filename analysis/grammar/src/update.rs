//! Brings an analysis up to date after an edit that has changed at most some terminals, as most keystrokes do.
//!
//! Which rules are nullable, productive, reached or left-recursive then stays as it was. Only the sets that a changed
//! terminal can flow into are solved again, and only the rules that have such a set are searched for conflicts.

use fixedbitset::FixedBitSet;

use crate::{
    alphabet::Alphabet,
    analysis::Analysis,
    conflicts,
    digraph::{Source, solve},
    grammar::{AltId, Grammar, Position, RuleId, Symbol, TerminalId, TerminalKind},
    token_set::{SetId, Sets},
};

/// After so many updates in a row the analysis is made afresh, which frees the sets that they left behind.
const MOST_UPDATES: usize = 100;
/// Where more symbols than this are changed, or can begin with one that is, starting afresh is quicker.
const MOST_CHANGES: usize = 1_000;

impl Analysis {
    /// The same as [`Analysis::new`], with what can be kept of `self`, the analysis of an earlier version.
    pub fn for_edited(&self, grammar: Grammar) -> Self {
        let alphabet = Alphabet::new(&grammar);
        let has_classes = alphabet.has_classes() || self.alphabet.has_classes();
        let is_fit = self.updates < MOST_UPDATES
            && self.past_limit().is_none()
            && grammar.terminals.len() <= self.sets.capacity()
            && (!has_classes || alphabet == self.alphabet);
        let changes = is_fit.then(|| changed_terminals(&self.grammar, &grammar)).flatten();
        let Some((stale_first, changes)) = changes.and_then(|changes| self.stale_first(changes)) else {
            return Self::new(grammar);
        };
        let mut analysis = self.copy_for(grammar, alphabet);
        if !changes.is_empty() {
            analysis.update(stale_first, &changes);
        }
        // Only a fresh analysis can say that the grammar is past a limit.
        if analysis.past_limit().is_some() { Self::new(analysis.grammar) } else { analysis }
    }

    fn update(&mut self, stale_first: Stale, changes: &[Position]) {
        self.updates += 1;
        let alts = stale_first.rules.iter().flat_map(|&rule| self.grammar.alternatives(rule));
        let edges = self.first_edges(alts.copied());
        stale_first.solve(edges, &mut self.first, &mut self.sets);
        for &position in changes {
            let alt = self.grammar.alt_at(position);
            self.alt_first[alt.index()] = self.find_first_of_alt(alt);
        }

        let stale_follow = self.stale_follow(changes);
        let uses = stale_follow.rules.iter().flat_map(|rule| self.uses.of(rule.index()));
        let mut alts: Vec<AltId> = uses.map(|used| used.alt).collect();
        alts.sort_unstable();
        alts.dedup();
        let edges = self.follow_edges(alts.iter().copied(), false);
        stale_follow.solve(edges, &mut self.follow, &mut self.sets);
        if let Some(mut follow) = self.follow_without_echoes.take() {
            let edges = self.follow_edges(alts.iter().copied(), true);
            stale_follow.solve(edges, &mut follow, &mut self.sets);
            self.follow_without_echoes = Some(follow);
        }

        self.update_conflicts(stale_first.rules.into_iter().chain(stale_follow.rules));
    }

    /// The rules that can begin with a changed symbol. Also returns `changes` with all uses of those rules.
    fn stale_first(&self, mut changes: Vec<Position>) -> Option<(Stale, Vec<Position>)> {
        let mut stale = Stale::none_of(&self.grammar);
        let mut next = 0;
        while let Some(&position) = changes.get(next) {
            next += 1;
            let rule = self.grammar.rule_of(self.grammar.alt_at(position));
            if self.are_nullable(self.grammar.around(position).0) && stale.insert(rule) {
                changes.extend(self.uses(rule));
            }
            if changes.len() > MOST_CHANGES {
                return None;
            }
        }
        Some((stale, changes))
    }

    /// The rules that a changed symbol can follow.
    fn stale_follow(&self, changes: &[Position]) -> Stale {
        let mut stale = Stale::none_of(&self.grammar);
        let insert_trailing = |symbols: &[Symbol], stale: &mut Stale| {
            for &symbol in symbols.iter().rev() {
                let Symbol::Rule(rule) = symbol else { break };
                stale.insert(rule);
                if !self.is_nullable(rule) {
                    break;
                }
            }
        };
        changes.iter().for_each(|&position| insert_trailing(self.grammar.around(position).0, &mut stale));
        let mut next = 0;
        while let Some(&rule) = stale.rules.get(next) {
            next += 1;
            for &alt in self.grammar.alternatives(rule) {
                insert_trailing(self.grammar.symbols(alt), &mut stale);
            }
        }
        stale
    }

    /// The parts of one repetition share a conflict, so a named rule is searched with all its parts.
    fn update_conflicts(&mut self, stale: impl Iterator<Item = RuleId>) {
        let mut owners = Stale::none_of(&self.grammar);
        for rule in stale {
            owners.insert(self.grammar.rule(rule).owner);
        }
        let decisions: Vec<RuleId> =
            self.grammar.all_rules().filter(|&rule| owners.has(self.grammar.rule(rule).owner)).collect();
        let found = conflicts::find(self, decisions.into_iter());
        self.conflicts = self.conflicts.take().zip(found).map(|(mut all, found)| {
            all.retain(|conflict| !owners.has(self.grammar.rule(conflict.decision).owner));
            all.extend(found);
            all.sort_by_key(|conflict| conflict.decision);
            all
        });
    }
}

/// Where `new` has another terminal than `old`. `None` if they differ in more than a few of those. A token rule's
/// terminal counts as a rule, since it keeps that rule in use.
fn changed_terminals(old: &Grammar, new: &Grammar) -> Option<Vec<Position>> {
    let token_rule = |grammar: &Grammar, terminal: TerminalId| match grammar.terminal(terminal).kind {
        TerminalKind::Token(rule) => Some(rule),
        _ => None,
    };
    let is_alike = old.names.len() == new.names.len()
        && (&old.rules, &old.alts, &old.mentions) == (&new.rules, &new.alts, &new.mentions)
        && (&old.starts, &old.skipped, &old.kept) == (&new.starts, &new.skipped, &new.kept)
        && old.terminals().zip(new.terminals()).all(|(a, b)| token_rule(old, a) == token_rule(new, b));
    is_alike.then_some(())?;
    let differing = old.symbols.iter().zip(&new.symbols).enumerate().filter(|(_, (a, b))| a != b);
    let mut changes = Vec::new();
    for (at, pair) in differing {
        let (&Symbol::Terminal(a), &Symbol::Terminal(b)) = pair else { return None };
        if token_rule(old, a).or(token_rule(new, b)).is_some() || changes.len() == MOST_CHANGES {
            return None;
        }
        changes.push(Position(at as u32));
    }
    Some(changes)
}

/// The rules whose sets may have changed.
struct Stale {
    rules: Vec<RuleId>,
    marks: FixedBitSet,
}

impl Stale {
    fn none_of(grammar: &Grammar) -> Self {
        Self { rules: Vec::new(), marks: FixedBitSet::with_capacity(grammar.rules.len()) }
    }

    fn has(&self, rule: RuleId) -> bool {
        self.marks.contains(rule.index())
    }

    /// Returns whether the rule is new here.
    fn insert(&mut self, rule: RuleId) -> bool {
        let is_new = !self.marks.put(rule.index());
        self.rules.extend(is_new.then_some(rule));
        is_new
    }

    /// Solves the stale rules' entries in `known` again. `edges` must hold all that flows into them.
    fn solve(&self, mut edges: Vec<(u32, Source)>, known: &mut [SetId], sets: &mut Sets) {
        if self.rules.is_empty() {
            return;
        }
        edges.retain(|&(rule, _)| self.has(RuleId(rule)));
        for (_, source) in &mut edges {
            if let Source::Rule(rule) = *source
                && !self.has(rule)
            {
                *source = Source::Set(known[rule.index()]);
            }
        }
        let solved = solve(known.len(), &edges, sets).sets;
        self.rules.iter().for_each(|rule| known[rule.index()] = solved[rule.index()]);
    }
}
