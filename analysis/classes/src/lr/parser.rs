//! The shift-reduce parser. Where precedence leaves a conflict it does as yacc does: it shifts, or else reduces by the
//! earlier production.

use bnfls_grammar::{
    AltId, Atom, RuleId, Symbol,
    run::{Derivation, Outcome, Rejection},
};
use rustc_hash::FxHashMap;

use super::{Action, Cell, StateId, Table};
use crate::{Budget, Exhausted, Plain, Token, plain::Piece};

/// A row of the trace.
pub struct Step<'a> {
    /// The top is last.
    pub stack: &'a [StateId],
    /// The index of the next token.
    pub at: usize,
    /// `None` is an error.
    pub action: Option<Action>,
    /// Whether the cell held other actions too.
    pub is_guess: bool,
}

/// A reduction that was made.
struct Node {
    alt: AltId,
    /// The nodes of the production's rules, the last first.
    children: Vec<usize>,
}

impl Table<'_> {
    /// Parses `input` as a sentence of the written grammar's rule `start`, which is one of its start rules. It
    /// also fails once `watch` returns false.
    pub fn parse(
        &self,
        start: RuleId,
        input: &[Atom],
        budget: &mut Budget,
        mut watch: impl FnMut(Step<'_>) -> bool,
    ) -> Result<Outcome, Exhausted> {
        let (plain, grammar) = (self.plain, self.plain.grammar());
        let begins = |&state: &StateId| plain.next(self.automaton[state].kernel[0]) == Some(Symbol::Rule(start));
        let mut stack = vec![self.automaton.starts().find(begins).unwrap_or_default()];
        let mut rows: FxHashMap<StateId, Vec<Cell>> = FxHashMap::default();
        let mut nodes: Vec<Node> = Vec::new();
        let mut orphans: Vec<usize> = Vec::new();
        let mut at = 0;
        loop {
            budget.spend(1)?;
            let top = stack[stack.len() - 1];
            let settled = || self.row(top).into_iter().map(|cell| self.settle(cell)).collect();
            let row = rows.entry(top).or_insert_with(settled);
            let token = input.get(at).map_or(Some(Token::END), |&atom| plain.tokens().of_atom(atom));
            let cell = token.and_then(|token| row.binary_search_by_key(&token, |cell| cell.token).ok());
            let actions = cell.map_or(&[][..], |cell| &row[cell].actions);
            let action = actions.first().copied();
            if !watch(Step { stack: &stack, at, action, is_guess: actions.len() > 1 }) {
                return Err(Exhausted);
            }
            match action {
                Some(Action::Shift(to)) => {
                    stack.push(to);
                    at = input.len().min(at + 1);
                }
                Some(Action::Reduce(alt)) => {
                    let symbols = grammar.symbols(alt);
                    stack.truncate(stack.len() - symbols.len());
                    stack.extend(self.automaton[stack[stack.len() - 1]].goto(grammar.rule_of(alt)));
                    let rules = symbols.iter().filter(|symbol| matches!(symbol, Symbol::Rule(_))).count();
                    let children = orphans.drain(orphans.len() - rules..).rev().collect();
                    orphans.push(nodes.len());
                    nodes.push(Node { alt, children });
                }
                Some(Action::Accept) => {
                    let derivation = Derivation { start, steps: written_steps(plain, nodes), tokens: at };
                    return Ok(Outcome { derivation, second: None, rejection: None });
                }
                None => {
                    let filled = row.iter().filter(|cell| !cell.actions.is_empty());
                    let expected = filled.map(|cell| plain.tokens().terminal(cell.token)).collect();
                    let derivation = Derivation { start, steps: Vec::new(), tokens: 0 };
                    return Ok(Outcome { derivation, second: None, rejection: Some(Rejection::new(at, expected)) });
                }
            }
        }
    }
}

/// The leftmost derivation, in the written grammar, of the tree whose root is the last node.
fn written_steps(plain: &Plain, mut nodes: Vec<Node>) -> Vec<AltId> {
    let mut steps = Vec::new();
    let mut open = Vec::from_iter(nodes.last().map(|root| (nodes.len() - 1, plain.pieces(root.alt).iter())));
    while let Some((node, pieces)) = open.last_mut() {
        match pieces.next() {
            None => drop(open.pop()),
            Some(Piece::Take(alt)) => steps.push(*alt),
            Some(Piece::Symbol(Symbol::Terminal(_))) => {}
            Some(Piece::Symbol(Symbol::Rule(_))) => {
                let child = nodes[*node].children.pop();
                open.extend(child.map(|child| (child, plain.pieces(nodes[child].alt).iter())));
            }
        }
    }
    steps
}
