//! Finds how a token gets into a set, and a shortest input that leads to a conflict.

use std::{cmp::Reverse, collections::BinaryHeap};

use rustc_hash::FxHashMap;

use crate::{
    alphabet::Atom,
    analysis::Analysis,
    conflicts::Conflict,
    grammar::{AltId, Position, RuleId, RuleKind, Symbol, TerminalId},
};

/// How many alternatives of one conflict get a continuation.
const CONTINUED: usize = 4;
const END: Symbol = Symbol::Terminal(TerminalId::END);

/// Its symbols are terminals, and the names of rules that are only prose.
#[derive(Clone, Debug)]
pub struct Witness {
    /// The input up to the decision.
    pub prefix: Vec<Symbol>,
    pub next: TerminalId,
    /// For each clashing alternative, the rest of a sentence that takes it, beginning with `next`.
    pub continuations: Vec<(AltId, Vec<Symbol>)>,
}

/// How a token comes to follow a rule.
#[derive(Clone, Debug)]
pub struct FollowChain {
    /// Uses, innermost first: of the rule, then of the rule which that use ends, and so on.
    pub uses: Vec<Position>,
    /// The symbol after the last use that supplies the token. `None` if it is the end of input after a start rule.
    pub source: Option<Position>,
}

/// Which of several chains of rules to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The one with the shortest input. The first such question costs a pass over the whole grammar.
    Input,
    /// The one through the fewest rules.
    Rules,
}

impl Measure {
    /// The cost of a step that passes over `symbols`.
    fn step(self, analysis: &Analysis, symbols: &[Symbol]) -> u32 {
        if self == Self::Input { analysis.shortest().length(symbols) } else { 1 }
    }
}

/// By Dijkstra's algorithm, upward from the rule.
pub fn why_follow(analysis: &Analysis, rule: RuleId, atom: Atom, measure: Measure) -> Option<FollowChain> {
    let grammar = &analysis.grammar;
    let context =
        |rule: RuleId| if measure == Measure::Input { analysis.shortest().contexts[rule.index()].0 } else { 0 };
    // An entry is a chain: its last use, and the entry of the chain below that. The context is an exact lower
    // bound on what a chain still costs, so it guides the search.
    let mut links: Vec<(Option<Position>, usize)> = vec![(None, 0)];
    let mut heap = BinaryHeap::from([Reverse((context(rule), true, 0, 0u32, rule, None))]);
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(Reverse((_, is_open, link, inner, rule, source))) = heap.pop() {
        if !is_open || (atom == Atom::END && grammar.starts.contains(&rule)) {
            let chain = std::iter::successors(Some(links[link]), |&(_, below)| Some(links[below]))
                .map_while(|(position, _)| position);
            let mut uses: Vec<Position> = chain.collect();
            uses.reverse();
            return Some(FollowChain { uses, source });
        }
        if !seen.insert(rule) {
            continue;
        }
        for used in analysis.uses.of(rule.index()) {
            let user = grammar.rule_of(used.alt);
            if !analysis.is_reached(user) {
                continue;
            }
            let (before, after) = grammar.around(used.position);
            let supplier = analysis.leading(after).iter().position(|&symbol| analysis.can_begin(&[symbol], atom));
            if supplier.is_some()
                || (analysis.are_nullable(after) && analysis.set_has(analysis.follow[user.index()], atom))
            {
                let dead_end = if measure.step(analysis, after) == u32::MAX { u32::MAX } else { 0 };
                let inner = inner.saturating_add(measure.step(analysis, before)).saturating_add(dead_end);
                let source = supplier.map(|at| Position(used.position.0 + 1 + at as u32));
                links.push((Some(used.position), link));
                heap.push(Reverse((
                    inner.saturating_add(context(user)),
                    source.is_none(),
                    links.len() - 1,
                    inner,
                    user,
                    source,
                )));
            }
        }
    }
    None
}

/// The uses, outermost first, through which `rule` begins with the token. The last is the terminal itself.
pub fn why_first(analysis: &Analysis, rule: RuleId, atom: Atom, measure: Measure) -> Option<Vec<Position>> {
    let grammar = &analysis.grammar;
    let mut came_from: FxHashMap<Symbol, Option<Position>> = FxHashMap::default();
    let mut heap = BinaryHeap::from([Reverse((0u32, Symbol::Rule(rule), None))]);
    while let Some(Reverse((cost, symbol, via))) = heap.pop() {
        if came_from.contains_key(&symbol) {
            continue;
        }
        came_from.insert(symbol, via);
        let Symbol::Rule(from) = symbol else {
            let above = |&position: &Position| came_from[&Symbol::Rule(grammar.rule_of(grammar.alt_at(position)))];
            let mut path: Vec<Position> = std::iter::successors(via, above).collect();
            path.reverse();
            return Some(path);
        };
        for &alt in
            grammar.alternatives(from).iter().filter(|alt| analysis.set_has(analysis.alt_first[alt.index()], atom))
        {
            let symbols = grammar.symbols(alt);
            for (at, (position, &next)) in grammar.positions(alt).zip(analysis.leading(symbols)).enumerate() {
                if analysis.can_begin(&[next], atom) {
                    heap.push(Reverse((
                        cost.saturating_add(measure.step(analysis, &symbols[at + 1..])),
                        next,
                        Some(position),
                    )));
                }
            }
        }
    }
    None
}

/// A short sentence of `symbols` that begins with the token.
fn beginning_with(analysis: &Analysis, symbols: &[Symbol], token: TerminalId, atom: Atom) -> Option<Vec<Symbol>> {
    let candidates =
        analysis.leading(symbols).iter().enumerate().filter(|&(_, &symbol)| analysis.can_begin(&[symbol], atom));
    let sentences = candidates.take(4).filter_map(|(at, &symbol)| {
        let mut form = vec![Symbol::Terminal(token)];
        if let Symbol::Rule(rule) = symbol {
            let grammar = &analysis.grammar;
            let uses = why_first(analysis, rule, atom, Measure::Input)?;
            let innermost = grammar.rule_of(grammar.alt_at(*uses.last()?));
            if grammar.prose(innermost) == Some(token) {
                form[0] = Symbol::Rule(innermost);
            }
            form.extend(uses.iter().rev().flat_map(|&position| grammar.around(position).1));
        }
        form.extend(&symbols[at + 1..]);
        analysis.example(&form)
    });
    sentences.min_by_key(Vec::len)
}

/// `None` if no sentence reaches the conflict, or the shortest is too long to show.
pub fn witness(analysis: &Analysis, conflict: &Conflict) -> Option<Witness> {
    let (_, atom) = conflict.example?;
    let needs_follow =
        conflict.alternatives.iter().any(|&alt| !analysis.can_begin(analysis.grammar.symbols(alt), atom));
    let uses =
        if needs_follow { why_follow(analysis, conflict.decision, atom, Measure::Input)?.uses } else { Vec::new() };
    between(analysis, conflict, analysis.surroundings(conflict.decision, &uses)?)
}

/// A witness made of sentences of the rule that the conflict is written in, for where [`witness`] has none.
pub fn witness_within_rule(analysis: &Analysis, conflict: &Conflict) -> Option<Witness> {
    let grammar = &analysis.grammar;
    let (mut part, mut before, mut after) = (conflict.decision, Vec::new(), Vec::new());
    while !grammar.is_named(part) {
        // The first round of a repetition has less before it than a later one.
        let outer = analysis.uses.of(part.index()).iter().filter(|used| grammar.rule_of(used.alt) != part);
        let used =
            outer.min_by_key(|used| matches!(grammar.rule(grammar.rule_of(used.alt)).kind, RuleKind::More { .. }))?;
        let (left, right) = grammar.around(used.position);
        before = [left, &before].concat();
        after.extend(right);
        part = grammar.rule_of(used.alt);
    }
    between(analysis, conflict, (before, after))
}

/// The witness for a decision that has these symbols before and after it.
fn between(
    analysis: &Analysis,
    conflict: &Conflict,
    (before, mut after): (Vec<Symbol>, Vec<Symbol>),
) -> Option<Witness> {
    let grammar = &analysis.grammar;
    let (next, atom) = conflict.example?;
    let alternatives = &conflict.alternatives[..conflict.alternatives.len().min(CONTINUED)];
    after.push(END);
    let continuation = |&alt: &AltId| {
        let mut sentence = beginning_with(analysis, &[grammar.symbols(alt), &after].concat(), next, atom)?;
        // Nothing but more ends can come after the end of input.
        let end = sentence.iter().position(|&symbol| symbol == END)?;
        sentence.split_off(end).iter().all(|&symbol| symbol == END).then_some((alt, sentence))
    };
    let prefix = analysis.example(&before).filter(|prefix| !prefix.contains(&END))?;
    Some(Witness { prefix, next, continuations: alternatives.iter().map(continuation).collect::<Option<_>>()? })
}
