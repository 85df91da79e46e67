//! The columns of an ACTION table, and sets of them.
//!
//! Most terminals are one token. Terminals that overlap are cut apart: `[a-z]` beside `"x"` is two tokens, `"x"` and
//! the other letters.

use std::collections::BTreeMap;

use bnfls_grammar::{Analysis, Atom, TerminalId};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::{Budget, Exhausted};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Token(u32);

impl Token {
    pub const END: Self = Self(0);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

pub(crate) type TokenSet = FixedBitSet;

pub(crate) fn members(set: &TokenSet) -> impl Iterator<Item = Token> + '_ {
    set.ones().map(|index| Token(index as u32))
}

#[derive(Debug)]
struct Column {
    /// The narrowest terminal that matches the token.
    terminal: TerminalId,
    atoms: Vec<Atom>,
}

#[derive(Debug)]
pub struct Tokens {
    columns: Vec<Column>,
    by_terminal: Vec<Vec<Token>>,
    by_atom: FxHashMap<Atom, Token>,
}

impl Tokens {
    /// The tokens of `terminals`, which are sorted and begin with the end of input.
    pub(crate) fn new(analysis: &Analysis, terminals: &[TerminalId], budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut matching: BTreeMap<Atom, Vec<TerminalId>> = BTreeMap::new();
        let mut widths = vec![0; analysis.grammar().terminals().len()];
        for &terminal in terminals {
            for atom in analysis.alphabet().atoms(terminal) {
                budget.spend(1)?;
                matching.entry(atom).or_default().push(terminal);
                widths[terminal.index()] += 1;
            }
        }
        // Atoms that the same terminals match are one token.
        let mut groups: BTreeMap<(TerminalId, Vec<TerminalId>), Vec<Atom>> = BTreeMap::new();
        for (atom, terminals) in matching {
            let narrowest = terminals.iter().copied().min_by_key(|terminal| widths[terminal.index()]);
            groups.entry((narrowest.unwrap_or_default(), terminals)).or_default().push(atom);
        }
        let mut tokens =
            Self { columns: Vec::new(), by_terminal: vec![Vec::new(); widths.len()], by_atom: FxHashMap::default() };
        for ((narrowest, terminals), atoms) in groups {
            let token = Token(tokens.columns.len() as u32);
            for terminal in terminals {
                tokens.by_terminal[terminal.index()].push(token);
            }
            tokens.by_atom.extend(atoms.iter().map(|&atom| (atom, token)));
            tokens.columns.push(Column { terminal: narrowest, atoms });
        }
        Ok(tokens)
    }

    /// The end of input, and then the others in the order of the file.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = Token> + ExactSizeIterator + use<> {
        (0..self.columns.len() as u32).map(Token)
    }

    pub fn of(&self, terminal: TerminalId) -> &[Token] {
        &self.by_terminal[terminal.index()]
    }

    pub fn of_atom(&self, atom: Atom) -> Option<Token> {
        self.by_atom.get(&atom).copied()
    }

    /// The narrowest terminal that matches the token.
    pub fn terminal(&self, token: Token) -> TerminalId {
        self.columns[token.index()].terminal
    }

    pub fn atoms(&self, token: Token) -> &[Atom] {
        &self.columns[token.index()].atoms
    }

    pub(crate) fn empty_set(&self) -> TokenSet {
        TokenSet::with_capacity(self.columns.len())
    }

    pub(crate) fn set_of(&self, terminals: impl Iterator<Item = TerminalId>) -> TokenSet {
        let mut set = self.empty_set();
        set.extend(terminals.flat_map(|terminal| self.of(terminal)).map(|token| token.index()));
        set
    }

    /// What it costs to keep one set, in steps.
    pub(crate) fn set_cost(&self) -> usize {
        1 + self.columns.len() / 128
    }
}

/// Stands for a set in a [`SetPool`]. The default is the empty set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SetId(u32);

/// Sets of tokens, each kept once. Most lookahead sets are equal to many others.
#[derive(Clone, Debug)]
pub(crate) struct SetPool {
    sets: Vec<TokenSet>,
    ids: FxHashMap<TokenSet, SetId>,
    cost: usize,
}

impl SetPool {
    pub fn new(tokens: &Tokens) -> Self {
        let ids = FxHashMap::from_iter([(tokens.empty_set(), SetId::default())]);
        Self { sets: vec![tokens.empty_set()], ids, cost: 2 * tokens.set_cost() }
    }

    pub fn get(&self, id: SetId) -> &TokenSet {
        &self.sets[id.0 as usize]
    }

    pub fn add(&mut self, set: &TokenSet, budget: &mut Budget) -> Result<SetId, Exhausted> {
        if let Some(&id) = self.ids.get(set) {
            return Ok(id);
        }
        budget.spend(self.cost)?;
        let id = SetId(self.sets.len() as u32);
        self.sets.push(set.clone());
        self.ids.insert(set.clone(), id);
        Ok(id)
    }

    pub fn union(&mut self, ids: &[SetId], budget: &mut Budget) -> Result<SetId, Exhausted> {
        let Some((&first, others)) = ids.split_first() else { return Ok(SetId::default()) };
        if others.iter().all(|&other| other == first) {
            return Ok(first);
        }
        budget.spend(others.len() * self.cost / 32)?;
        let mut union = self.get(first).clone();
        for &other in others {
            union.union_with(self.get(other));
        }
        self.add(&union, budget)
    }
}
