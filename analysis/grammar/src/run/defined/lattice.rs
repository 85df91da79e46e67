//! Cuts text into tokens as Lark's Earley parser does: at each place, every token that can come next is tried.
//!
//! This is Earley's recogniser with a set of items for each offset at which some token ends. It only chooses the
//! tokens. The trees and the message of a rejection are then the usual parsers' work.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Match, Scanner, Token, program::Matcher};
use crate::{
    alphabet::Atom,
    analysis::Analysis,
    grammar::{AltId, RuleId, Symbol, TerminalId},
    run::Lexeme,
};

/// An index into [`Chart::items`].
type ItemId = usize;

#[derive(Clone, Copy)]
struct Item {
    alt: AltId,
    dot: usize,
    /// The offset at which its rule began.
    origin: usize,
    cause: Cause,
}

/// The first way in which an item was reached.
#[derive(Clone, Copy)]
enum Cause {
    Start,
    Predicted {
        by: ItemId,
    },
    Read {
        previous: ItemId,
        lexeme: Lexeme,
    },
    /// Skipped text, or the end of input, lies between the two.
    Carried {
        previous: ItemId,
    },
    Completed {
        previous: ItemId,
        child: ItemId,
    },
}

struct Chart<'a> {
    analysis: &'a Analysis,
    items: Vec<Item>,
    /// By offset and rule, the items that wait for that rule to be read from there.
    waiting: FxHashMap<(usize, RuleId), Vec<ItemId>>,
    budget: usize,
}

/// The items at one offset that the rest of the text bears on.
#[derive(Default)]
struct Frontier {
    expecting: Vec<(ItemId, TerminalId)>,
    /// A whole sentence.
    sentence: Option<ItemId>,
}

pub(super) fn read(
    scanner: &Scanner,
    analysis: &Analysis,
    start: RuleId,
    text: &str,
    budget: usize,
) -> Option<Vec<Lexeme>> {
    let mut chart = Chart { analysis, items: Vec::new(), waiting: FxHashMap::default(), budget };
    let mut matcher = Matcher::new(&scanner.program);
    let first = |&alt: &AltId| Item { alt, dot: 0, origin: 0, cause: Cause::Start };
    let mut ahead = BTreeMap::from([(0, analysis.grammar.alternatives(start).iter().map(first).collect::<Vec<_>>())]);
    let (mut furthest, mut witness) = (0, None);
    while let Some((at, seeds)) = ahead.pop_first() {
        let frontier = chart.close(seeds, start, at, at == text.len())?;
        if let Some(sentence) = frontier.sentence.filter(|_| at == text.len()) {
            return Some(chart.lexemes_before(sentence));
        }
        let alive = || frontier.expecting.iter().map(|&(item, _)| item).chain(frontier.sentence);
        if let Some(item) = alive().next() {
            (furthest, witness) = (at, Some(item));
        }
        let takes = |terminal: TerminalId, token: &Token| {
            token.atom.is_some_and(|atom| analysis.alphabet.matches(terminal, atom))
        };
        let is_skipped = |token: &Token| token.atom == Some(Atom::SKIPPED);
        let is_wanted =
            |token: &Token| is_skipped(token) || frontier.expecting.iter().any(|&(_, terminal)| takes(terminal, token));
        for Match { token, end } in scanner.matches(&mut matcher, text, at, is_wanted) {
            let seeds = ahead.entry(end).or_default();
            if is_skipped(token) {
                seeds.extend(
                    alive().map(|previous| Item { cause: Cause::Carried { previous }, ..chart.items[previous] }),
                );
                continue;
            }
            let lexeme = Lexeme { atom: token.atom?, start: at as u32, end: end as u32 };
            for &(previous, _) in frontier.expecting.iter().filter(|&&(_, terminal)| takes(terminal, token)) {
                seeds.push(chart.advanced(previous, Cause::Read { previous, lexeme }));
            }
        }
    }
    let mut lexemes = witness.map_or(Vec::new(), |item| chart.lexemes_before(item));
    if furthest < text.len() {
        let end = scanner.best(&mut matcher, text, furthest, 0).map(|found| found.end as u32);
        let unknown = Lexeme::unknown(text, furthest);
        lexemes.push(Lexeme { end: end.unwrap_or(unknown.end), ..unknown });
    }
    Some(lexemes)
}

impl Chart<'_> {
    fn advanced(&self, previous: ItemId, cause: Cause) -> Item {
        Item { dot: self.items[previous].dot + 1, cause, ..self.items[previous] }
    }

    /// Adds the `pending` items at offset `at`, and all that they predict and complete.
    fn close(&mut self, mut pending: Vec<Item>, start: RuleId, at: usize, is_at_end: bool) -> Option<Frontier> {
        let grammar = &self.analysis.grammar;
        let mut frontier = Frontier::default();
        let mut seen = FxHashSet::default();
        let mut empty: FxHashMap<RuleId, ItemId> = FxHashMap::default();
        pending.reverse();
        while let Some(item) = pending.pop() {
            self.budget = self.budget.checked_sub(1)?;
            if !seen.insert((item.alt, item.dot, item.origin)) {
                continue;
            }
            let id = self.items.len();
            self.items.push(item);
            match grammar.symbols(item.alt).get(item.dot) {
                Some(&Symbol::Terminal(TerminalId::END)) if is_at_end => {
                    pending.push(self.advanced(id, Cause::Carried { previous: id }));
                }
                Some(&Symbol::Terminal(terminal)) => frontier.expecting.push((id, terminal)),
                Some(&Symbol::Rule(rule)) => {
                    let waiting = self.waiting.entry((at, rule)).or_default();
                    if waiting.is_empty() {
                        let predicted =
                            |&alt: &AltId| Item { alt, dot: 0, origin: at, cause: Cause::Predicted { by: id } };
                        pending.extend(grammar.alternatives(rule).iter().map(predicted));
                    }
                    waiting.push(id);
                    if let Some(&child) = empty.get(&rule) {
                        pending.push(self.advanced(id, Cause::Completed { previous: id, child }));
                    }
                }
                None => {
                    let rule = grammar.rule_of(item.alt);
                    if rule == start && item.origin == 0 {
                        frontier.sentence.get_or_insert(id);
                    }
                    if item.origin == at {
                        empty.entry(rule).or_insert(id);
                    }
                    for &previous in self.waiting.get(&(item.origin, rule)).into_iter().flatten() {
                        pending.push(self.advanced(previous, Cause::Completed { previous, child: id }));
                    }
                }
            }
        }
        Some(frontier)
    }

    /// The tokens from the start of the text up to the item's dot.
    fn lexemes_before(&self, item: ItemId) -> Vec<Lexeme> {
        /// An item, and whether what stands before its rule is wanted too.
        struct Visit {
            item: ItemId,
            with_context: bool,
        }
        let mut lexemes = Vec::new();
        let mut pending = vec![Visit { item, with_context: true }];
        while let Some(Visit { item, with_context }) = pending.pop() {
            match self.items[item].cause {
                Cause::Predicted { by } if with_context => pending.push(Visit { item: by, with_context }),
                Cause::Start | Cause::Predicted { .. } => {}
                Cause::Carried { previous } => pending.push(Visit { item: previous, with_context }),
                Cause::Read { previous, lexeme } => {
                    lexemes.push(lexeme);
                    pending.push(Visit { item: previous, with_context });
                }
                Cause::Completed { previous, child } => {
                    pending.push(Visit { item: previous, with_context });
                    pending.push(Visit { item: child, with_context: false });
                }
            }
        }
        lexemes.reverse();
        lexemes
    }
}
