//! Turns token rules into a nondeterministic automaton over characters, by Thompson's construction.

use bnfls_text::CharSet;

use crate::{
    alphabet::Atom,
    grammar::{Grammar, RuleId, Symbol, TerminalKind},
};

const MAX_STATES: usize = 100_000;
const MAX_DEPTH: usize = 300;

#[derive(Clone, Default)]
pub(super) struct NfaState {
    pub empty_moves: Vec<usize>,
    /// First and last code point, and the next state.
    pub moves: Vec<(u32, u32, usize)>,
    pub accepts: Option<Atom>,
}

/// State 0 is the start. An accepting state with a lower number wins a tie.
pub(super) struct Nfa(pub Vec<NfaState>);

/// A rule being compiled.
struct Frame {
    rule: RuleId,
    entry: usize,
    /// Whether nothing comes after it in the rule that uses it.
    is_last: bool,
}

impl Nfa {
    pub fn new() -> Self {
        Self(vec![NfaState::default()])
    }

    fn state(&mut self) -> usize {
        self.0.push(NfaState::default());
        self.0.len() - 1
    }

    pub fn add_interval(&mut self, (low, high): (u32, u32), atom: Atom) {
        let end = self.state();
        self.0[end].accepts = Some(atom);
        self.0[0].moves.push((low, high, end));
    }

    /// False, and nothing is added, if the rule is not regular or holds something with no definition.
    pub fn add_token(&mut self, grammar: &Grammar, rule: RuleId, atom: Atom) -> bool {
        let start = self.state();
        match self.rule(grammar, rule, start, false, &mut Vec::new()) {
            Some(end) => {
                self.0[end].accepts = Some(atom);
                self.0[0].empty_moves.push(start);
            }
            None => self.0.truncate(start),
        }
        self.0.len() > start
    }

    /// Returns the state after the rule. Recursion at either end of an alternative becomes a loop.
    fn rule(
        &mut self,
        grammar: &Grammar,
        rule: RuleId,
        from: usize,
        is_last: bool,
        frames: &mut Vec<Frame>,
    ) -> Option<usize> {
        // Where a token rule names itself, it does so as a terminal.
        let begins_with = |symbols: &[Symbol], rule: RuleId| match symbols.first() {
            Some(&Symbol::Terminal(terminal)) => grammar.terminal(terminal).kind == TerminalKind::Token(rule),
            first => first == Some(&Symbol::Rule(rule)),
        };
        let begins_with_itself =
            |rule: RuleId| grammar.alternatives(rule).iter().any(|&alt| begins_with(grammar.symbols(alt), rule));
        if let Some(at) = frames.iter().position(|frame| frame.rule == rule) {
            let is_loop =
                is_last && frames[at + 1..].iter().all(|frame| frame.is_last && !begins_with_itself(frame.rule));
            self.0[from].empty_moves.push(frames[at].entry);
            return is_loop.then(|| self.state());
        }
        if frames.len() > MAX_DEPTH || self.0.len() > MAX_STATES {
            return None;
        }
        let (entry, exit) = (self.state(), self.state());
        self.0[from].empty_moves.push(entry);
        frames.push(Frame { rule, entry, is_last });
        for &alt in grammar.alternatives(rule) {
            let symbols = grammar.symbols(alt);
            let (mut at, symbols) = if begins_with(symbols, rule) { (exit, &symbols[1..]) } else { (entry, symbols) };
            for (index, &symbol) in symbols.iter().enumerate() {
                at = match symbol {
                    Symbol::Rule(used) => self.rule(grammar, used, at, index + 1 == symbols.len(), frames)?,
                    Symbol::Terminal(terminal) => match &grammar.terminal(terminal).kind {
                        TerminalKind::Literal(text) => text.chars().fold(at, |at, c| self.step(at, &CharSet::of([c]))),
                        TerminalKind::Class(set) => self.step(at, set),
                        TerminalKind::Token(used) => {
                            self.rule(grammar, *used, at, index + 1 == symbols.len(), frames)?
                        }
                        TerminalKind::End | TerminalKind::Name(_) | TerminalKind::Opaque => return None,
                    },
                };
            }
            self.0[at].empty_moves.push(exit);
        }
        frames.pop();
        let end = self.state();
        self.0[exit].empty_moves.push(end);
        Some(end)
    }

    fn step(&mut self, from: usize, set: &CharSet) -> usize {
        let next = self.state();
        self.0[from].moves.extend(set.ranges().iter().map(|&(low, high)| (low, high, next)));
        next
    }
}
