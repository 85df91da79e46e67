//! Derives sentences at random, from a seed: of a rule, through one alternative, or enough to take them all.
//!
//! A derivation has some *slack*: the number of terminals that it may spend beyond the fewest. An alternative is
//! open to it if the slack pays for it, and what is left is shared out among that alternative's rules.

use fastrand::Rng;

use super::Sentence;
use crate::{
    analysis::Analysis,
    grammar::{AltId, Position, RuleId, Symbol, TerminalId},
    shortest::{ENDLESS, LONGEST},
};

/// The slack of a sentence of a cover. More gives fewer sentences, which are harder to read.
const COVER_SLACK: u32 = 12;
/// The free choices that a derivation has for each terminal of slack. Cycles that cost no terminal end with them.
const CHOICES_PER_TERMINAL: u32 = 40;
/// A rule with more alternatives shows a derivation only so many.
const MOST_WEIGHED: usize = 64;

#[derive(Clone, Debug, Default)]
pub struct Sample {
    /// Without the end of input.
    pub terminals: Sentence,
    /// The alternatives taken. Those below a rule that is left empty may be missing.
    pub alternatives: Vec<AltId>,
}

pub struct Sampler<'a> {
    analysis: &'a Analysis,
    rng: Rng,
    /// While a cover is made: for each rule, the alternatives that it has yet to take, the next one last.
    untaken: Option<Vec<Vec<AltId>>>,
}

/// A symbol that is yet to be derived.
struct Goal {
    symbol: Symbol,
    slack: u32,
    /// Whether it lies on the way to the alternative that must be taken.
    is_on_route: bool,
}

/// An alternative that must be taken, and the use in it that leads on to the next.
struct Turn {
    alt: AltId,
    onward: Option<Position>,
}

impl<'a> Sampler<'a> {
    pub fn new(analysis: &'a Analysis, seed: u64) -> Self {
        Self { analysis, rng: Rng::with_seed(seed), untaken: None }
    }

    /// A sentence of `rule` with at most `slack` more terminals than its shortest. `None` if that is too long to show.
    pub fn of_rule(&mut self, rule: RuleId, slack: u32) -> Option<Sample> {
        self.derive(rule, Vec::new(), slack)
    }

    /// A sentence of a start rule whose tree has `alt` in it.
    pub fn through(&mut self, alt: AltId, slack: u32) -> Option<Sample> {
        let grammar = &self.analysis.grammar;
        let mut route = vec![Turn { alt, onward: None }];
        let mut rule = grammar.rule_of(alt);
        loop {
            match self.analysis.shortest().contexts[rule.index()] {
                (ENDLESS, _) => return None,
                (_, None) => return self.derive(rule, route, slack),
                (_, Some(position)) => {
                    let alt = grammar.alt_at(position);
                    route.push(Turn { alt, onward: Some(position) });
                    rule = grammar.rule_of(alt);
                }
            }
        }
    }

    /// Up to `most` sentences that between them take every alternative that is in any sentence, and enter and skip
    /// every option and repetition. None of them can be spared.
    pub fn cover(&mut self, most: usize) -> Vec<Sample> {
        let grammar = &self.analysis.grammar;
        let reversed = |rule: RuleId| grammar.alternatives(rule).iter().rev().copied().collect();
        self.untaken = Some(grammar.all_rules().map(reversed).collect());
        let mut takers = vec![0usize; grammar.alts.len()];
        let mut samples: Vec<Sample> = Vec::new();
        for alt in grammar.all_alternatives() {
            if takers[alt.index()] > 0 || samples.len() == most {
                continue;
            }
            let Some(mut sample) = self.through(alt, COVER_SLACK) else { continue };
            sample.alternatives.sort_unstable();
            sample.alternatives.dedup();
            for taken in &sample.alternatives {
                takers[taken.index()] += 1;
            }
            samples.push(sample);
        }
        self.untaken = None;
        samples.retain(|sample| {
            let is_needed = sample.alternatives.iter().any(|alt| takers[alt.index()] == 1);
            if !is_needed {
                sample.alternatives.iter().for_each(|alt| takers[alt.index()] -= 1);
            }
            is_needed
        });
        samples
    }

    /// `route` has its first turn last.
    fn derive(&mut self, rule: RuleId, mut route: Vec<Turn>, slack: u32) -> Option<Sample> {
        let (grammar, shortest) = (&self.analysis.grammar, self.analysis.shortest());
        crate::cancel::checkpoint();
        let mut sample = Sample::default();
        let mut goals = vec![Goal { symbol: Symbol::Rule(rule), slack, is_on_route: !route.is_empty() }];
        let mut choices = (slack + 1) * CHOICES_PER_TERMINAL;
        // The slack that a symbol leaves goes to the next.
        let mut spare = 0;
        while let Some(goal) = goals.pop() {
            spare += goal.slack;
            let length = shortest.length(&[goal.symbol]);
            if length.saturating_add(sample.terminals.len() as u32) > LONGEST {
                return None;
            }
            let rule = match goal.symbol {
                Symbol::Terminal(TerminalId::END) => continue,
                Symbol::Terminal(terminal) => {
                    sample.terminals.push(terminal);
                    continue;
                }
                Symbol::Rule(rule) => rule,
            };
            let turn = if goal.is_on_route {
                route.pop()?
            } else if choices > 0 {
                choices -= 1;
                let alt = self.choose(rule, spare);
                spare -= shortest.length(grammar.symbols(alt)) - length;
                Turn { alt, onward: None }
            } else if length > 0 {
                Turn { alt: shortest.best(rule), onward: None }
            } else {
                continue;
            };
            sample.alternatives.push(turn.alt);
            if let Some(untaken) = &mut self.untaken
                && let Some(at) = untaken[rule.index()].iter().rev().take(MOST_WEIGHED).position(|&alt| alt == turn.alt)
            {
                let last = untaken[rule.index()].len() - 1;
                untaken[rule.index()].remove(last - at);
            }
            let is_rule = |symbol: Symbol| matches!(symbol, Symbol::Rule(_));
            let mut sharers = grammar.symbols(turn.alt).iter().filter(|&&symbol| is_rule(symbol)).count() as u32;
            for position in grammar.positions(turn.alt).rev() {
                let symbol = grammar.symbol(position);
                let mut slack = 0;
                if is_rule(symbol) && self.untaken.is_none() {
                    slack = self.rng.u32(..=spare * 2 / sharers).min(spare);
                    sharers -= 1;
                }
                spare -= slack;
                goals.push(Goal { symbol, slack, is_on_route: turn.onward == Some(position) });
            }
        }
        Some(sample)
    }

    /// An alternative that costs at most `slack` more than the shortest.
    fn choose(&mut self, rule: RuleId, slack: u32) -> AltId {
        let (grammar, shortest) = (&self.analysis.grammar, self.analysis.shortest());
        let least = shortest.length(&[Symbol::Rule(rule)]);
        let cost = |alt: AltId| shortest.length(grammar.symbols(alt)) - least;
        if let Some(untaken) = &self.untaken {
            let mut next = untaken[rule.index()].iter().rev().take(MOST_WEIGHED).copied();
            return next.find(|&alt| cost(alt) <= slack).unwrap_or(shortest.best(rule));
        }
        // With slack to spend, an alternative that can spend it is likelier.
        let weight = |alt: AltId| {
            let has_rules = grammar.symbols(alt).iter().any(|symbol| matches!(symbol, Symbol::Rule(_)));
            if has_rules { 1 + (slack - cost(alt)).min(12) / 3 } else { 1 }
        };
        let all = grammar.alternatives(rule);
        let first = if all.len() > MOST_WEIGHED { self.rng.u32(..all.len() as u32) as usize } else { 0 };
        let shown = all[first..].iter().chain(&all[..first]).take(MOST_WEIGHED);
        let (mut chosen, mut total) = (shortest.best(rule), 0);
        for &alt in shown.filter(|&&alt| cost(alt) <= slack) {
            total += weight(alt);
            if self.rng.u32(..total) < weight(alt) {
                chosen = alt;
            }
        }
        chosen
    }
}
