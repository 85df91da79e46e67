//! Confirms an ambiguity, and finds the two alternatives that are to blame.

use bnfls_grammar::{
    AltId, Analysis, Atom, Grammar, RuleId, Symbol, TerminalId,
    explain::Ambiguity,
    run::{Derivation, Event, earley},
};
use rustc_hash::FxHashSet;

use crate::{Plain, lr::Label};

/// The steps of the general parser on one sentence.
const CONFIRMING_STEPS: usize = 1_000_000;

#[derive(Clone, Debug)]
pub struct Found {
    pub ambiguity: Ambiguity,
    /// Where the two trees first differ, in the order of the file. In `E → E + E` both are one alternative.
    pub culprits: [AltId; 2],
}

/// A token of a sentence.
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub terminal: TerminalId,
    pub atom: Atom,
}

/// An alternative, and the tokens that it covers in a tree.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    alt: AltId,
    from: usize,
    to: usize,
}

impl Found {
    pub(super) fn new(grammar: &Grammar, ambiguity: Ambiguity) -> Self {
        let [first, second] = ambiguity.derivations.each_ref().map(|tree| nodes(grammar, tree));
        // The highest node of each tree that the other lacks; or, if one lacks none, where their steps part.
        let own = |these: &[Node], those: &[Node]| {
            let those: FxHashSet<&Node> = those.iter().collect();
            these.iter().find(|node| !those.contains(node)).map(|node| node.alt)
        };
        let parting = || first.iter().zip(&second).map(|(a, b)| [a.alt, b.alt]).find(|[a, b]| a != b);
        let culprits = own(&first, &second).zip(own(&second, &first)).map(<[AltId; 2]>::from);
        let mut culprits = culprits.or_else(parting).unwrap_or_default();
        culprits.sort_unstable();
        Self { ambiguity, culprits }
    }

    /// Puts `words`, which seem to have two trees as the plain grammar's `rule`, into a shortest sentence, and has the
    /// general parser find two trees of that in the written grammar.
    pub(super) fn confirm(written: &Analysis, plain: &Plain, rule: RuleId, words: &[Word]) -> Option<Self> {
        let (before, after) = plain.analysis().surroundings(rule, &[])?;
        let mut words = [&spell(plain, &before)?, words, &spell(plain, &after)?].concat();
        while words.pop_if(|word| word.terminal == TerminalId::END).is_some() {}
        let atoms: Vec<Atom> = words.iter().map(|word| word.atom).collect();
        if atoms.contains(&Atom::END) {
            return None;
        }
        written.grammar().starts().iter().find_map(|&start| {
            let outcome = earley(written, start, &atoms, CONFIRMING_STEPS)?;
            let sentence = words.iter().map(|word| word.terminal).collect();
            let ambiguity = Ambiguity { sentence, derivations: [outcome.derivation, outcome.second?] };
            Some(Self::new(written.grammar(), ambiguity))
        })
    }
}

/// In preorder.
fn nodes(grammar: &Grammar, tree: &Derivation) -> Vec<Node> {
    let (mut nodes, mut open) = (Vec::<Node>::new(), Vec::new());
    let mut tokens = 0;
    for event in tree.events(grammar) {
        match event {
            Event::Open(alt) => {
                open.push(nodes.len());
                nodes.push(Node { alt, from: tokens, to: tokens });
            }
            Event::Token(..) => tokens += 1,
            Event::Close(_) => nodes[open.pop().unwrap_or_default()].to = tokens,
        }
    }
    nodes
}

pub(super) fn words_of(plain: &Plain, terminals: &[TerminalId]) -> Option<Vec<Word>> {
    let word = |&terminal| Some(Word { terminal, atom: plain.analysis().alphabet().atoms(terminal).next()? });
    terminals.iter().map(word).collect()
}

fn spell(plain: &Plain, symbols: &[Symbol]) -> Option<Vec<Word>> {
    words_of(plain, &plain.analysis().spell(symbols)?)
}

/// A shortest sentence of `labels`.
pub(super) fn spell_labels(plain: &Plain, labels: &[Label]) -> Option<Vec<Word>> {
    let mut words = Vec::new();
    for &label in labels {
        match label {
            Label::Token(token) => {
                words.push(Word { terminal: plain.tokens().terminal(token), atom: plain.tokens().atoms(token)[0] })
            }
            Label::Rule(rule) => words.extend(spell(plain, &[Symbol::Rule(rule)])?),
        }
    }
    Some(words)
}
