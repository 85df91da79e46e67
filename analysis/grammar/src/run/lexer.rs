//! Cuts text into tokens: the longest match wins; in a tie a literal, then the token rule defined first.

use std::{cmp::Reverse, collections::BTreeSet};

use super::{
    defined::{Lexicon, Scanner},
    dfa::Dfa,
    nfa::Nfa,
};
use crate::{
    alphabet::Atom,
    analysis::Analysis,
    grammar::{RuleId, Symbol, TerminalId, TerminalKind},
    reach::spread,
};

/// What is skipped between tokens, where no token begins with it.
pub const SPACES: [char; 4] = [' ', '\t', '\r', '\n'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub atom: Atom,
    pub start: u32,
    pub end: u32,
}

impl Lexeme {
    /// The word or the character at `start`, which no terminal matches.
    pub(super) fn unknown(text: &str, start: usize) -> Self {
        let rest = &text[start..];
        let word = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
        let len = word.max(rest.chars().next().map_or(0, char::len_utf8));
        Self { atom: Atom::UNKNOWN, start: start as u32, end: (start + len) as u32 }
    }
}

#[derive(Clone, Debug)]
pub struct Lexer {
    /// The terminals that it can find.
    pub terminals: Vec<TerminalId>,
    /// Literals, and the terminals that are typed by their names. By first byte, and then longest first.
    pub literals: Vec<(String, Atom)>,
    pub patterns: Dfa,
    pub skips_spaces: bool,
    /// The token rules that are typed by their names, because no automaton can read them.
    pub unreadable: Vec<RuleId>,
    /// Where the grammar defines its own tokens, this reads in place of the literals and the automaton.
    defined: Option<Scanner>,
}

impl Lexer {
    /// The terminals that `roots` use, sorted.
    pub fn terminals_of(analysis: &Analysis, roots: &[RuleId]) -> Vec<TerminalId> {
        let grammar = &analysis.grammar;
        let mut reached = vec![false; grammar.rules.len()];
        spread(grammar, roots, &mut reached, false);
        let symbols = grammar
            .all_alternatives()
            .filter(|&alt| reached[grammar.rule_of(alt).index()])
            .flat_map(|alt| grammar.symbols(alt));
        let terminals: BTreeSet<TerminalId> = symbols
            .filter_map(|symbol| if let Symbol::Terminal(terminal) = symbol { Some(*terminal) } else { None })
            .collect();
        terminals.into_iter().collect()
    }

    /// A lexer for the terminals that `roots` use. `None` if its automaton would be too large.
    pub fn new(analysis: &Analysis, roots: &[RuleId], is_scannerless: bool) -> Option<Self> {
        let (grammar, alphabet) = (&analysis.grammar, &analysis.alphabet);
        let terminals = Self::terminals_of(analysis, roots);
        let (mut literals, mut names, mut tokens, mut intervals) =
            (Vec::new(), Vec::new(), Vec::new(), BTreeSet::new());
        let mut skips_spaces = !is_scannerless;
        for &terminal in &terminals {
            let atom = alphabet.atoms(terminal).next().unwrap_or(Atom::UNKNOWN);
            match &grammar.terminal(terminal).kind {
                TerminalKind::End => {}
                TerminalKind::Literal(text) => {
                    skips_spaces &= text != " ";
                    literals.push((text.to_string(), atom));
                }
                TerminalKind::Class(set) => {
                    skips_spaces &= !set.contains(' ');
                    intervals.extend(alphabet.atoms(terminal));
                }
                TerminalKind::Name(name) => names.push((name.to_string(), atom)),
                TerminalKind::Opaque => names.push((grammar.spelling(terminal).to_owned(), atom)),
                TerminalKind::Token(rule) => tokens.push((*rule, atom)),
            }
        }
        let mut nfa = Nfa::new();
        tokens.retain(|(rule, _)| !grammar.skipped.contains(rule));
        tokens.extend(grammar.skipped.iter().map(|&rule| (rule, Atom::SKIPPED)));
        tokens.sort_unstable();
        tokens.retain(|&(rule, atom)| !nfa.add_token(grammar, rule, atom));
        names.extend(
            tokens.iter().map(|&(rule, atom)| (grammar.name(rule).trim_matches(['<', '>', '⟨', '⟩']).to_owned(), atom)),
        );
        intervals
            .into_iter()
            .for_each(|atom| alphabet.interval(atom).into_iter().for_each(|interval| nfa.add_interval(interval, atom)));
        literals.extend(names.into_iter().filter(|(name, _)| !name.is_empty()));
        literals.sort_by_key(|(text, _)| literal_order(text));
        let unreadable = tokens.into_iter().map(|(rule, _)| rule).collect();
        Some(Self { terminals, literals, patterns: Dfa::new(&nfa)?, skips_spaces, unreadable, defined: None })
    }

    /// A lexer for `terminals`, as [`Self::terminals_of`] gives them, that reads only what `lexicon` defines. Fails
    /// with the reason why a token cannot be read.
    pub fn defined(analysis: &Analysis, terminals: Vec<TerminalId>, lexicon: &Lexicon) -> Result<Self, String> {
        let defined = Some(Scanner::new(analysis, &terminals, lexicon)?);
        let (literals, unreadable) = Default::default();
        Ok(Self { terminals, literals, patterns: Dfa(Vec::new()), skips_spaces: false, unreadable, defined })
    }

    /// The same lexer, with all that it does in its literals and its automaton. Fails with what those cannot do.
    pub fn tabled(&self) -> Result<Self, String> {
        match &self.defined {
            Some(scanner) => Ok(Self { patterns: scanner.table()?, defined: None, ..self.clone() }),
            None => Ok(self.clone()),
        }
    }

    /// Has `text` be read as `terminal` too, unless it already means something.
    pub fn add_spelling(&mut self, analysis: &Analysis, terminal: TerminalId, text: &str) {
        if !text.is_empty() && self.literals.iter().all(|(known, _)| known != text) {
            let at = self.literals.partition_point(|(known, _)| literal_order(known) <= literal_order(text));
            let atom = analysis.alphabet.atoms(terminal).next().unwrap_or(Atom::UNKNOWN);
            self.literals.insert(at, (text.to_owned(), atom));
        }
    }

    /// Whether a text that is rejected as [`Self::read`] cuts it may be accepted as [`Self::read_as_expected`] does.
    pub fn is_contextual(&self) -> bool {
        self.defined.as_ref().is_some_and(|scanner| scanner.is_contextual)
    }

    /// The tokens that make `text` a sentence of `start` or, failing that, lead furthest into it. `None` past `budget`.
    pub fn read_as_expected(
        &self,
        analysis: &Analysis,
        start: RuleId,
        text: &str,
        budget: usize,
    ) -> Option<Vec<Lexeme>> {
        self.defined.as_ref()?.read_as_expected(analysis, start, text, budget)
    }

    /// The tokens of `text`. They stop after the first [`Atom::UNKNOWN`]. A final `$` that is no terminal is taken
    /// as the end of input.
    pub fn read(&self, text: &str) -> Vec<Lexeme> {
        if let Some(scanner) = &self.defined {
            return scanner.read(text);
        }
        let mut lexemes = Vec::new();
        let mut at = 0;
        while let Some(c) = text[at..].chars().next() {
            let rest = &text[at..];
            let byte = rest.as_bytes()[0];
            let bucket =
                self.literals[self.literals.partition_point(|(literal, _)| literal.as_bytes()[0] < byte)..].iter();
            let literal = bucket
                .take_while(|(literal, _)| literal.as_bytes()[0] == byte)
                .find(|(literal, _)| rest.starts_with(literal));
            let candidates =
                self.patterns.longest(rest).into_iter().chain(literal.map(|(literal, atom)| (literal.len(), *atom)));
            let (len, atom) = match candidates.max_by_key(|&(len, _)| len) {
                Some(found) => found,
                None if self.skips_spaces && SPACES.contains(&c) => {
                    at += 1;
                    continue;
                }
                None if self.skips_spaces && rest.trim_end_matches(SPACES) == "$" => break,
                None => (Lexeme::unknown(text, at).end as usize - at, Atom::UNKNOWN),
            };
            if atom != Atom::SKIPPED {
                lexemes.push(Lexeme { atom, start: at as u32, end: (at + len) as u32 });
            }
            at = if atom == Atom::UNKNOWN { text.len() } else { at + len };
        }
        lexemes
    }
}

/// By first byte, and then longest first. `text` is not empty.
fn literal_order(text: &str) -> (u8, Reverse<usize>) {
    (text.as_bytes()[0], Reverse(text.len()))
}
