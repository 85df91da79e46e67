//! A grammar without groups, options and repetitions, which has the LR conflicts of the written one and no others.
//!
//! The usual helper rules invent conflicts: with `A → "a" | ε` for the option, `S → [ "a" ] "b" | "b" "c"` has to
//! reduce before it can know. So options and groups are written out in place, and a repetition becomes a *tail*: a
//! right-recursive rule that takes the rest of the alternative with it.
//!
//! ```text
//! list → "(" [ x { "," x } ] ")"      list → "(" x list.1 | "(" ")"      list.1 → "," x list.1 | ")"
//! ```
//!
//! Nothing is then reduced before the written alternative ends, which is what ELR(1) asks. The trees of the two
//! grammars correspond one to one. As in Bison, what is in no sentence is left out.

use std::cmp::{Ordering, Reverse};

use bnfls_grammar::{AltId, Analysis, Builder, Grammar, RuleId, RuleKind, Symbol, TerminalId};

use crate::{Budget, Exhausted, Tokens};

/// Past so many productions, or so many symbols in all, the rest of an alternative becomes a tail.
const MOST_VARIANTS: usize = 24;
const MOST_COPIED: usize = 400;

/// A production of the plain grammar, with a dot in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Item {
    pub alt: AltId,
    pub dot: u32,
}

impl Item {
    pub fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

/// As a state lists them: the item that began first comes first.
impl Ord for Item {
    fn cmp(&self, other: &Self) -> Ordering {
        (Reverse(self.dot), self.alt).cmp(&(Reverse(other.dot), other.alt))
    }
}

impl PartialOrd for Item {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A production is a list of these, in the order of the written grammar's leftmost derivation.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Piece {
    /// The written grammar takes this alternative.
    Take(AltId),
    Symbol(Symbol),
}

#[derive(Debug)]
struct Origin {
    /// The alternative of a named rule that the production comes from.
    written: Option<AltId>,
    pieces: Vec<Piece>,
}

/// Named rules and terminals have the ids that they have in the written grammar; alternatives do not.
#[derive(Debug)]
pub struct Plain {
    analysis: Analysis,
    tokens: Tokens,
    origins: Vec<Origin>,
}

impl Plain {
    /// Each start rule `S` gets a rule `S' → S`, and these are the starts of the plain grammar.
    pub(crate) fn new(written: &Analysis, budget: &mut Budget) -> Result<Self, Exhausted> {
        let grammar = written.grammar();
        let mut builder = Builder::with_capacity(grammar.named_rules().len(), grammar.size());
        for rule in grammar.named_rules() {
            builder.declare(grammar.name(rule).into(), ());
        }
        for terminal in grammar.terminals().skip(1).map(|terminal| grammar.terminal(terminal)) {
            let id = builder.terminal(terminal.spelling.clone(), terminal.kind.clone());
            if let Some(precedence) = terminal.precedence {
                builder.set_precedence(id, precedence);
            }
        }
        let tail_counts = vec![0; grammar.named_rules().len()];
        let mut writer = Writer { written, builder, origins: Vec::new(), current: None, tail_counts, budget };
        let mut starts = Vec::new();
        for &start in grammar.starts() {
            let added = writer.builder.declare(primed(grammar, start).into(), ());
            writer.define(added, vec![vec![Piece::Symbol(Symbol::Rule(start))]])?;
            starts.push(added);
        }
        for alt in grammar.all_alternatives() {
            let rule = grammar.rule_of(alt);
            if grammar.is_named(rule) && written.is_reached(rule) {
                writer.current = Some(alt);
                let variants = writer.alternative(alt, vec![Vec::new()])?;
                writer.define(rule, variants)?;
            }
        }
        let Writer { builder, origins, .. } = writer;
        let mut plain = builder.finish().0;
        plain.set_starts(starts);
        let analysis = Analysis::of_sets_only(plain);
        if analysis.past_limit().is_some() {
            return Err(Exhausted);
        }
        let tokens = Tokens::new(&analysis, &used_terminals(&analysis), budget)?;
        Ok(Self { analysis, tokens, origins })
    }

    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    pub fn grammar(&self) -> &Grammar {
        self.analysis.grammar()
    }

    pub fn tokens(&self) -> &Tokens {
        &self.tokens
    }

    /// The symbol after the dot.
    pub fn next(&self, item: Item) -> Option<Symbol> {
        self.grammar().symbols(item.alt).get(item.dot as usize).copied()
    }

    /// The item of `alt` with the dot at its end.
    pub fn complete(&self, alt: AltId) -> Item {
        Item { alt, dot: self.grammar().symbols(alt).len() as u32 }
    }

    /// The alternative of a named rule that a production comes from. `None` for an added rule `S' → S`.
    pub fn written_alt(&self, alt: AltId) -> Option<AltId> {
        self.origins[alt.index()].written
    }

    pub fn is_added(&self, alt: AltId) -> bool {
        self.written_alt(alt).is_none()
    }

    pub(crate) fn pieces(&self, alt: AltId) -> &[Piece] {
        &self.origins[alt.index()].pieces
    }
}

/// `S'`, with as many primes as make it a new name.
fn primed(grammar: &Grammar, start: RuleId) -> String {
    let bare = |rule: RuleId| grammar.name(rule).trim_start_matches('<').trim_end_matches('>');
    let mut name = format!("{}'", bare(start));
    while grammar.named_rules().any(|rule| bare(rule) == name) {
        name.push('\'');
    }
    name
}

fn used_terminals(analysis: &Analysis) -> Vec<TerminalId> {
    let grammar = analysis.grammar();
    let mut terminals = vec![TerminalId::END];
    for alt in grammar.all_alternatives().filter(|&alt| analysis.is_reached(grammar.rule_of(alt))) {
        for symbol in grammar.symbols(alt) {
            if let Symbol::Terminal(terminal) = *symbol {
                terminals.push(terminal);
            }
        }
    }
    terminals.sort_unstable();
    terminals.dedup();
    terminals
}

/// The ways in which an alternative can go on from some place to its end. Each is backwards, last piece first.
type Variants = Vec<Vec<Piece>>;

/// Writes an alternative out from its end to its beginning. Each method puts something before `rest`.
struct Writer<'a> {
    written: &'a Analysis,
    builder: Builder,
    origins: Vec<Origin>,
    current: Option<AltId>,
    /// How many tails each named rule has so far.
    tail_counts: Vec<usize>,
    budget: &'a mut Budget,
}

impl Writer<'_> {
    fn alternative(&mut self, alt: AltId, mut rest: Variants) -> Result<Variants, Exhausted> {
        let grammar = self.written.grammar();
        for (at, &symbol) in grammar.symbols(alt).iter().enumerate().rev() {
            rest = self.inner_actions(grammar.inner_actions(alt, at + 1), rest)?;
            rest = match symbol {
                Symbol::Rule(rule) if rest.is_empty() || !self.written.is_productive(rule) => return Ok(Vec::new()),
                Symbol::Rule(part) if !grammar.is_named(part) => self.part(part, rest)?,
                _ => {
                    let rest = if rest.len() > MOST_VARIANTS { self.as_tail(rest)? } else { rest };
                    self.put(Piece::Symbol(symbol), rest)?
                }
            };
        }
        let rest = self.inner_actions(grammar.inner_actions(alt, 0), rest)?;
        self.put(Piece::Take(alt), rest)
    }

    /// As in Bison, an action inside an alternative is an empty rule of its own, which has no precedence.
    fn inner_actions(&mut self, count: usize, mut rest: Variants) -> Result<Variants, Exhausted> {
        for _ in 0..count {
            let (action, opened) = (self.new_tail(), self.builder.open());
            self.builder.close(opened, action, ());
            self.origins.push(Origin { written: self.current, pieces: Vec::new() });
            rest = self.put(Piece::Symbol(Symbol::Rule(action)), rest)?;
        }
        Ok(rest)
    }

    fn part(&mut self, part: RuleId, rest: Variants) -> Result<Variants, Exhausted> {
        let grammar = self.written.grammar();
        match (grammar.rule(part).kind, grammar.alternatives(part)) {
            (_, &[only]) => self.alternative(only, rest),
            (RuleKind::Repeat { body, .. } | RuleKind::More { body }, _) => self.rounds(part, body, rest),
            (_, alternatives) => {
                let rest = self.fit_for_copies(rest, alternatives.len())?;
                let mut variants = Vec::new();
                for &alt in alternatives {
                    let copy = self.copy(&rest)?;
                    variants.extend(self.alternative(alt, copy)?);
                }
                Ok(variants)
            }
        }
    }

    /// The optional rounds of `body`. A count has a chain of decisions, one for each round, which can be too long
    /// for recursion.
    fn rounds(&mut self, first: RuleId, body: RuleId, rest: Variants) -> Result<Variants, Exhausted> {
        let grammar = self.written.grammar();
        let enter = |decision: RuleId| grammar.alternatives(decision)[0];
        let skip = |decision: RuleId| grammar.alternatives(decision)[1];
        let next = |&decision: &RuleId| match grammar.symbols(enter(decision)) {
            [_, Symbol::Rule(next)] => Some(*next),
            _ => None,
        };
        if next(&first) == Some(first) {
            let tail = self.new_tail();
            let round = self.part(body, use_of(tail))?;
            let round = self.put(Piece::Take(enter(first)), round)?;
            let exit = self.put(Piece::Take(skip(first)), rest)?;
            self.define(tail, [round, exit].concat())?;
            return Ok(use_of(tail));
        }
        let decisions: Vec<RuleId> = std::iter::successors(Some(first), next).collect();
        let rest = self.fit_for_copies(rest, decisions.len() + 1)?;
        let mut variants = self.copy(&rest)?;
        for &decision in decisions.iter().rev() {
            let round = self.fit_for_copies(variants, 1)?;
            let round = self.part(body, round)?;
            variants = self.put(Piece::Take(enter(decision)), round)?;
            let exit = self.copy(&rest)?;
            variants.extend(self.put(Piece::Take(skip(decision)), exit)?);
        }
        Ok(variants)
    }

    fn put(&mut self, piece: Piece, mut rest: Variants) -> Result<Variants, Exhausted> {
        self.budget.spend(rest.len())?;
        for variant in &mut rest {
            variant.push(piece);
        }
        Ok(rest)
    }

    fn copy(&mut self, rest: &Variants) -> Result<Variants, Exhausted> {
        self.budget.spend(rest.iter().map(Vec::len).sum())?;
        Ok(rest.clone())
    }

    fn fit_for_copies(&mut self, rest: Variants, copies: usize) -> Result<Variants, Exhausted> {
        let size: usize = rest.iter().map(Vec::len).sum();
        let is_large = rest.len() > 1 && rest.len() * copies > MOST_VARIANTS || size > 8 && size * copies > MOST_COPIED;
        if is_large { self.as_tail(rest) } else { Ok(rest) }
    }

    fn as_tail(&mut self, rest: Variants) -> Result<Variants, Exhausted> {
        let tail = self.new_tail();
        self.define(tail, rest)?;
        Ok(use_of(tail))
    }

    fn new_tail(&mut self) -> RuleId {
        let grammar = self.written.grammar();
        let owner = grammar.rule_of(self.current.unwrap_or_default());
        self.tail_counts[owner.index()] += 1;
        self.builder.declare(format!("{}.{}", grammar.name(owner), self.tail_counts[owner.index()]).into(), ())
    }

    fn define(&mut self, rule: RuleId, variants: Variants) -> Result<(), Exhausted> {
        let grammar = self.written.grammar();
        for mut pieces in variants {
            self.budget.spend(4 + pieces.len())?;
            pieces.reverse();
            let opened = self.builder.open();
            let mut has_terminal = false;
            let mut stated = self.current.and_then(|alt| grammar.stated_precedence(alt));
            for &piece in &pieces {
                match piece {
                    Piece::Take(alt) => stated = grammar.stated_precedence(alt).or(stated),
                    Piece::Symbol(symbol) => {
                        has_terminal |= matches!(symbol, Symbol::Terminal(_));
                        self.builder.push(symbol, ());
                    }
                }
            }
            self.builder.close(opened, rule, ());
            // In `e → "-" { note } e`, the tail ends with no terminal, and still binds as `"-"` does.
            let inherited = self.current.filter(|_| !has_terminal).and_then(|alt| grammar.precedence(alt));
            if let Some(precedence) = stated.or(inherited) {
                self.builder.state_precedence(precedence);
            }
            self.origins.push(Origin { written: self.current, pieces });
        }
        Ok(())
    }
}

fn use_of(tail: RuleId) -> Variants {
    vec![vec![Piece::Symbol(Symbol::Rule(tail))]]
}
