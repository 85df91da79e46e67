//! The kinds of token that a generated parser names, numbered as they are first needed.

use std::collections::BTreeSet;

use bnfls_grammar::{Analysis, Atom, TerminalId, TerminalKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::names::{Identifiers, literal_in_words, name_in_words};

const MOST_MEMBERS: usize = 1_000_000;

/// Indices of kinds.
pub(crate) type Set = Vec<usize>;

pub(crate) struct Kind {
    pub identifier: String,
    /// What an error message calls it.
    pub text: String,
}

pub(crate) struct Kinds<'a> {
    analysis: &'a Analysis,
    /// For each atom, the terminal that it is the whole of.
    whole: FxHashMap<Atom, TerminalId>,
    numbers: FxHashMap<Atom, usize>,
    identifiers: Identifiers,
    texts: FxHashSet<String>,
    pub all: Vec<Kind>,
    /// The members of all the sets that were handed out.
    members: usize,
}

impl<'a> Kinds<'a> {
    pub fn new(analysis: &'a Analysis, terminals: &[TerminalId]) -> Self {
        let only_atom = |&terminal: &TerminalId| {
            let mut atoms = analysis.alphabet().atoms(terminal);
            Some((atoms.next().filter(|_| atoms.next().is_none())?, terminal))
        };
        let whole = terminals.iter().filter_map(only_atom).collect();
        let (numbers, identifiers, texts, all) = Default::default();
        let mut kinds = Self { analysis, whole, numbers, identifiers, texts, all, members: 0 };
        // `Self` can name nothing in Rust.
        kinds.identifiers.fresh("self");
        kinds.add(Atom::END, "end", "the end of input".to_owned());
        kinds.add(Atom::UNKNOWN, "unknown", "unknown text".to_owned());
        kinds
    }

    pub fn number(&mut self, atom: Atom) -> usize {
        if let Some(&number) = self.numbers.get(&atom) {
            return number;
        }
        if atom == Atom::SKIPPED {
            return self.add(atom, "skipped", "comment".to_owned());
        }
        let Some(terminal) = self.whole.get(&atom).map(|&terminal| self.analysis.grammar().terminal(terminal)) else {
            return self.add_interval(atom, None);
        };
        let spelling = terminal.spelling.to_string();
        match &terminal.kind {
            TerminalKind::Class(_) => self.add_interval(atom, Some(spelling)),
            TerminalKind::Literal(text) => self.add(atom, &literal_in_words(text), spelling),
            _ => self.add(atom, &name_in_words(&spelling), spelling),
        }
    }

    pub fn set(&mut self, atoms: impl IntoIterator<Item = Atom>) -> Set {
        let set: Set = atoms.into_iter().map(|atom| self.number(atom)).collect();
        self.members += set.len();
        set
    }

    /// Fails once the parser has grown too large to write.
    pub fn check_size(&self) -> Result<(), String> {
        if self.members > MOST_MEMBERS {
            return Err(format!("the parser would name tokens more than the limit of {MOST_MEMBERS} times"));
        }
        Ok(())
    }

    pub fn of_terminals(&mut self, terminals: impl IntoIterator<Item = TerminalId>) -> Set {
        let alphabet = self.analysis.alphabet();
        self.set(terminals.into_iter().flat_map(|terminal| alphabet.atoms(terminal)).collect::<BTreeSet<_>>())
    }

    fn add_interval(&mut self, atom: Atom, spelling: Option<String>) -> usize {
        let (low, high) = self.analysis.alphabet().interval(atom).unwrap_or_default();
        let [low, high] = [low, high].map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER));
        let words = |c: char| literal_in_words(&c.to_string());
        let (words, text) = if low == high {
            (words(low), format!("{low:?}"))
        } else {
            (format!("{} to {}", words(low), words(high)), format!("{low:?}-{high:?}"))
        };
        self.add(atom, &words, spelling.unwrap_or(text))
    }

    fn add(&mut self, atom: Atom, words: &str, mut text: String) -> usize {
        // In Python the text is the kind, so no two may share one.
        while !self.texts.insert(text.clone()) {
            text.push(' ');
        }
        self.numbers.insert(atom, self.all.len());
        self.all.push(Kind { identifier: self.identifiers.fresh(words), text });
        self.all.len() - 1
    }
}
