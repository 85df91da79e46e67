//! A parse tree, stored as its leftmost derivation, so that no tree is too deep to build, walk or drop.

use crate::grammar::{AltId, Grammar, RuleId, Symbol, TerminalId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub start: RuleId,
    /// The alternatives taken, those of parts included.
    pub steps: Vec<AltId>,
    /// How many tokens it derives, or had matched when the parser gave up.
    pub tokens: usize,
}

/// One step of a walk over the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Open(AltId),
    /// A terminal, and the index of its token. The end of input has the index after the last.
    Token(TerminalId, usize),
    Close(AltId),
}

/// One move of a predictive parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Expand(AltId),
    Match(TerminalId),
    Stop,
}

impl Derivation {
    /// The numbers of the alternatives that the user wrote.
    pub fn numbers<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = u32> + 'a {
        self.steps.iter().filter_map(|&alt| grammar.number(alt))
    }

    /// Walks a complete derivation in preorder.
    pub fn events<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = Event> + 'a {
        let mut steps = self.steps.iter();
        let mut open: Vec<(AltId, &[Symbol])> = Vec::new();
        let mut token = 0;
        std::iter::from_fn(move || {
            if let Some((alt, rest)) = open.last_mut() {
                match rest.split_off_first() {
                    None => {
                        let alt = *alt;
                        open.pop();
                        return Some(Event::Close(alt));
                    }
                    Some(&Symbol::Terminal(terminal)) => {
                        let index = token;
                        token += usize::from(terminal != TerminalId::END);
                        return Some(Event::Token(terminal, index));
                    }
                    Some(Symbol::Rule(_)) => {}
                }
            }
            let alt = *steps.next()?;
            open.push((alt, grammar.symbols(alt)));
            Some(Event::Open(alt))
        })
    }

    /// The sentence, in which a rule that is only prose is left as its name.
    pub fn example(&self, grammar: &Grammar) -> Vec<Symbol> {
        let mut example = Vec::new();
        let mut prose = None;
        for event in self.events(grammar) {
            match event {
                Event::Open(alt) => prose = Some(grammar.rule_of(alt)).filter(|&rule| grammar.prose(rule).is_some()),
                Event::Token(TerminalId::END, _) | Event::Close(_) => {}
                Event::Token(terminal, _) => {
                    example.push(prose.take().map_or(Symbol::Terminal(terminal), Symbol::Rule))
                }
            }
        }
        example
    }

    /// Replays the parser: calls `row` with the stack (top last), the index of the next token, and the move made,
    /// for as long as it returns true. `input` is the number of tokens.
    pub fn trace(&self, grammar: &Grammar, input: usize, mut row: impl FnMut(&[Symbol], usize, Action) -> bool) {
        let mut stack = vec![Symbol::Rule(self.start)];
        let mut steps = self.steps.iter();
        let mut at = 0;
        loop {
            let action = match stack.last() {
                Some(Symbol::Rule(_)) => steps.next().map_or(Action::Stop, |&alt| Action::Expand(alt)),
                Some(&Symbol::Terminal(TerminalId::END)) if at == input => Action::Match(TerminalId::END),
                Some(&Symbol::Terminal(terminal)) if at < self.tokens => Action::Match(terminal),
                _ => Action::Stop,
            };
            if !row(&stack, at, action) {
                return;
            }
            stack.pop();
            match action {
                Action::Expand(alt) => stack.extend(grammar.symbols(alt).iter().rev()),
                Action::Match(terminal) => at += usize::from(terminal != TerminalId::END),
                Action::Stop => return,
            }
        }
    }

    /// The tree on one line: `E⟦T⟦id⟧ + T⟦id⟧⟧`. Parts are shown, as bare brackets, only if `with_parts`.
    pub fn outline(&self, grammar: &Grammar, with_parts: bool, token: impl Fn(TerminalId, usize) -> String) -> String {
        let mut text = String::new();
        let is_shown = |alt: AltId| with_parts || grammar.number(alt).is_some();
        for event in self.events(grammar) {
            let piece = match event {
                Event::Open(alt) if grammar.number(alt).is_some() => format!("{}⟦", grammar.name(grammar.rule_of(alt))),
                Event::Open(alt) if is_shown(alt) => "⟦".to_owned(),
                Event::Token(terminal, at) => token(terminal, at),
                Event::Close(alt) if is_shown(alt) => {
                    text.push_str(if text.ends_with('⟦') { "ε⟧" } else { "⟧" });
                    continue;
                }
                _ => continue,
            };
            if !text.is_empty() && !text.ends_with('⟦') {
                text.push(' ');
            }
            text.push_str(&piece);
        }
        text
    }
}
