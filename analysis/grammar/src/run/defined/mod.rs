//! The lexer of a grammar that defines every token itself, as ANTLR's and Lark's do.

mod lattice;
mod program;
mod table;

use bnfls_text::{CharSet, Pattern};

use self::program::{Matcher, Program, StepId};
use super::{Dfa, Lexeme};
use crate::{
    alphabet::Atom,
    analysis::Analysis,
    grammar::{RuleId, TerminalId},
};

/// More than this many at one place are modes that lead to one another for ever.
const MOST_EMPTY_TOKENS: usize = 100;

/// The tokens of a grammar, as its file defines them.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// Of two that match the same text, the earlier wins.
    pub tokens: Vec<Definition>,
    /// What [`Pattern::Named`] refers to.
    pub patterns: Vec<Pattern>,
    /// Whether a pattern matches what a backtracking engine finds first, as in Python, rather than all it can.
    pub takes_first_match: bool,
    /// Whether any token that the parser can take next may be read, even where another is longer.
    pub is_contextual: bool,
}

#[derive(Clone, Debug)]
pub struct Definition {
    /// What a message calls it.
    pub name: String,
    pub pattern: Pattern,
    pub result: Yield,
    /// A higher one wins, even against a longer match.
    pub priority: i32,
    /// It is tried only in this mode. The lexer begins in mode 0.
    pub mode: usize,
    pub switches: Vec<Switch>,
}

/// What becomes of the text that a definition matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Yield {
    Terminal(TerminalId),
    /// A token that no rule takes.
    Unused,
    Skipped,
    /// It is the beginning of the next token.
    More,
}

/// A change of the lexer's mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    To(usize),
    Push(usize),
    Pop,
}

/// A [`Lexicon`], ready to run.
#[derive(Clone, Debug)]
pub(super) struct Scanner {
    program: Program,
    tokens: Vec<Token>,
    /// For each ASCII character, the tokens that can begin with it.
    by_first: Vec<Vec<usize>>,
    pub is_contextual: bool,
}

#[derive(Clone, Debug)]
struct Token {
    name: String,
    entry: StepId,
    first: CharSet,
    /// `None` for the beginning of another token.
    atom: Option<Atom>,
    priority: i32,
    mode: usize,
    switches: Vec<Switch>,
}

/// A token, and where its text ends.
#[derive(Clone, Copy)]
struct Match<'a> {
    token: &'a Token,
    end: usize,
}

impl Scanner {
    /// A terminal that is not among `terminals`, which are sorted, counts as unused. Fails with the reason.
    pub fn new(analysis: &Analysis, terminals: &[TerminalId], lexicon: &Lexicon) -> Result<Self, String> {
        let mut program = Program::new(&lexicon.patterns, lexicon.takes_first_match)?;
        let mut tokens = Vec::new();
        for definition in &lexicon.tokens {
            for (pattern, atom) in by_atom(analysis, terminals, definition) {
                let unreadable = |why: String| format!("the token `{}` cannot be read: {why}", definition.name);
                let entry = program.add(&pattern).map_err(unreadable)?;
                let first = program.first_characters(entry).map_err(unreadable)?;
                let Definition { name, priority, mode, switches, .. } = definition.clone();
                tokens.push(Token { name, entry, first, atom, priority, mode, switches });
            }
        }
        let beginning_with = |c: char| (0..tokens.len()).filter(|&token| tokens[token].first.contains(c)).collect();
        let by_first = ('\0'..='\x7f').map(beginning_with).collect();
        Ok(Self { program, tokens, by_first, is_contextual: lexicon.is_contextual })
    }

    /// The tokens of `text`, whatever the parser expects. They stop after the first [`Atom::UNKNOWN`].
    pub fn read(&self, text: &str) -> Vec<Lexeme> {
        let mut matcher = Matcher::new(&self.program);
        let (mut mode, mut outer_modes) = (0, Vec::new());
        let mut lexemes = Vec::new();
        let (mut start, mut at) = (0, 0);
        let mut empty_in_a_row = 0;
        while at < text.len() && empty_in_a_row < MOST_EMPTY_TOKENS {
            let found = self.best(&mut matcher, text, at, mode).or_else(|| self.way_out(&mut matcher, text, at, mode));
            let Some(Match { token, end }) = found else { break };
            empty_in_a_row = if end == at { empty_in_a_row + 1 } else { 0 };
            for switch in &token.switches {
                mode = match *switch {
                    Switch::To(next) => next,
                    Switch::Push(next) => {
                        outer_modes.push(mode);
                        next
                    }
                    Switch::Pop => outer_modes.pop().unwrap_or(0),
                };
            }
            at = end;
            let Some(atom) = token.atom else { continue };
            if atom != Atom::SKIPPED {
                lexemes.push(Lexeme { atom, start: start as u32, end: end as u32 });
            }
            if atom == Atom::UNKNOWN {
                return lexemes;
            }
            start = end;
        }
        if start < text.len() {
            lexemes.push(Lexeme::unknown(text, start));
        }
        lexemes
    }

    /// The tokens that make `text` a sentence of `start` or, failing that, lead furthest into it. `None` if it
    /// takes more than `budget` steps.
    pub fn read_as_expected(
        &self,
        analysis: &Analysis,
        start: RuleId,
        text: &str,
        budget: usize,
    ) -> Option<Vec<Lexeme>> {
        lattice::read(self, analysis, start, text, budget)
    }

    /// The same lexer as a table. Fails with what no table can do.
    pub fn table(&self) -> Result<Dfa, String> {
        table::build(self)
    }

    /// The match with the highest priority, then the longest, then the first.
    fn best(&self, matcher: &mut Matcher<'_>, text: &str, at: usize, mode: usize) -> Option<Match<'_>> {
        let matches = self.matches(matcher, text, at, |token| token.mode == mode);
        matches.into_iter().rev().max_by_key(|found| (found.token.priority, found.end))
    }

    /// An empty token that leaves the mode when nothing else matches: `Done : -> popMode, skip ;`.
    fn way_out(&self, matcher: &mut Matcher<'_>, text: &str, at: usize, mode: usize) -> Option<Match<'_>> {
        let mut switching = self.tokens.iter().filter(|token| token.mode == mode && !token.switches.is_empty());
        switching
            .find(|token| matcher.end_of_match(token.entry, text, at) == Some(at))
            .map(|token| Match { token, end: at })
    }

    /// Those of the wanted tokens that match at `at`, and are not empty.
    fn matches(
        &self,
        matcher: &mut Matcher<'_>,
        text: &str,
        at: usize,
        is_wanted: impl Fn(&Token) -> bool,
    ) -> Vec<Match<'_>> {
        let Some(c) = text[at..].chars().next() else { return Vec::new() };
        let candidates: Vec<&Token> = match self.by_first.get(c as usize) {
            Some(known) => known.iter().map(|&token| &self.tokens[token]).collect(),
            None => self.tokens.iter().filter(|token| token.first.contains(c)).collect(),
        };
        let mut found = Vec::new();
        for token in candidates.into_iter().filter(|token| is_wanted(token)) {
            if let Some(end) = matcher.end_of_match(token.entry, text, at).filter(|&end| end > at) {
                found.push(Match { token, end });
            }
        }
        found
    }
}

/// The definition's pattern with its atom. A class is several atoms, and gives a pattern for each.
fn by_atom(analysis: &Analysis, terminals: &[TerminalId], definition: &Definition) -> Vec<(Pattern, Option<Atom>)> {
    let whole = |atom: Option<Atom>| vec![(definition.pattern.clone(), atom)];
    let alphabet = analysis.alphabet();
    match definition.result {
        Yield::Terminal(terminal) if terminals.binary_search(&terminal).is_ok() => {
            let atoms: Vec<Atom> = alphabet.atoms(terminal).collect();
            match atoms[..] {
                [atom] => whole(Some(atom)),
                _ => atoms
                    .into_iter()
                    .map(|atom| (Pattern::Set(CharSet::new(alphabet.interval(atom))), Some(atom)))
                    .collect(),
            }
        }
        Yield::Terminal(_) | Yield::Unused => whole(Some(Atom::UNKNOWN)),
        Yield::Skipped => whole(Some(Atom::SKIPPED)),
        Yield::More => whole(None),
    }
}
