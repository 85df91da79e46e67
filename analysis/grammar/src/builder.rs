//! Puts a [`Grammar`] together, symbol by symbol.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::{
    grammar::{
        Alt, AltId, Grammar, Position, Precedence, Rule, RuleId, RuleKind, Symbol, Terminal, TerminalId, TerminalKind,
    },
    lists::Lists,
};

/// Where each rule, alternative and symbol of a grammar came from. What a place is, only the caller knows.
#[derive(Clone, Debug, Default)]
pub struct Places<P> {
    rules: Vec<P>,
    alts: Vec<P>,
    symbols: Vec<P>,
}

impl<P: Copy> Places<P> {
    pub fn rule(&self, rule: RuleId) -> P {
        self.rules[rule.index()]
    }

    pub fn alt(&self, alt: AltId) -> P {
        self.alts[alt.index()]
    }

    pub fn symbol(&self, position: Position) -> P {
        self.symbols[position.index()]
    }
}

/// Declare every named rule first, then add alternatives in the order of the file. A grammar that no text stands
/// behind has `()` for its places.
pub struct Builder<P = ()> {
    grammar: Grammar,
    places: Places<P>,
    terminals: Vec<Terminal>,
    /// The symbols of the alternatives that are still open, innermost last.
    open: Vec<(Symbol, P)>,
    numbered: u32,
    prefixes: FxHashMap<TerminalId, Precedence>,
}

impl<P: Copy> Builder<P> {
    /// `size` is a guess at the number of symbols.
    pub fn with_capacity(rules: usize, size: usize) -> Self {
        let grammar = Grammar {
            names: Vec::with_capacity(rules),
            rules: Vec::with_capacity(rules),
            alts: Vec::with_capacity(size / 2),
            symbols: Vec::with_capacity(size),

            ..Grammar::default()
        };
        let end = Terminal { spelling: "$".into(), kind: TerminalKind::End, precedence: None };
        let places = Places {
            rules: Vec::with_capacity(rules),
            alts: Vec::with_capacity(size / 2),
            symbols: Vec::with_capacity(size),
        };
        Self { grammar, places, terminals: vec![end], open: Vec::new(), numbered: 0, prefixes: FxHashMap::default() }
    }

    pub fn declare(&mut self, name: SmolStr, place: P) -> RuleId {
        debug_assert!(!self.grammar.has_parts(), "named rules are declared before any part");
        let rule = RuleId(self.grammar.rules.len() as u32);
        self.grammar.names.push(name);
        self.grammar.rules.push(Rule { kind: RuleKind::Named, owner: rule });
        self.places.rules.push(place);
        rule
    }

    pub fn move_declaration(&mut self, rule: RuleId, name: SmolStr, place: P) {
        self.grammar.names[rule.index()] = name;
        self.places.rules[rule.index()] = place;
    }

    pub fn make_token(&mut self, rule: RuleId) {
        self.grammar.rules[rule.index()].kind = RuleKind::Token;
    }

    pub fn terminal(&mut self, spelling: SmolStr, kind: TerminalKind) -> TerminalId {
        self.terminals.push(Terminal { spelling, kind, precedence: None });
        TerminalId(self.terminals.len() as u32 - 1)
    }

    /// Has the lexer drop what a token rule reads.
    pub fn skip(&mut self, rule: RuleId) {
        if !self.grammar.skipped.contains(&rule) {
            self.grammar.skipped.push(rule);
        }
    }

    /// Has a rule count as used, though no start rule leads to it.
    pub fn keep(&mut self, rule: RuleId) {
        self.grammar.kept.push(rule);
    }

    pub fn set_precedence(&mut self, terminal: TerminalId, precedence: Precedence) {
        self.terminals[terminal.index()].precedence = Some(precedence);
    }

    /// Gives a precedence to the alternatives like `- E` of a rule `E`, in which the terminal is a prefix operator.
    pub fn set_prefix_precedence(&mut self, terminal: TerminalId, precedence: Precedence) {
        self.prefixes.insert(terminal, precedence);
    }

    /// Gives the alternative that was closed last a precedence of its own.
    pub fn state_precedence(&mut self, precedence: Precedence) {
        self.grammar.stated_precedence.push((AltId(self.grammar.alts.len() as u32 - 1), precedence));
    }

    /// Puts an action after the first `count` symbols of the alternative that was closed last.
    pub fn add_inner_action(&mut self, count: usize) {
        self.grammar.inner_actions.push((AltId(self.grammar.alts.len() as u32 - 1), count));
    }

    /// Records that `user` names `used` in a way that the analysis cannot follow.
    pub fn mention(&mut self, user: RuleId, used: RuleId) {
        self.grammar.mentions.push((user, used));
    }

    /// Opens an alternative. Pass the result to [`Self::close`].
    pub fn open(&self) -> usize {
        self.open.len()
    }

    pub fn push(&mut self, symbol: Symbol, place: P) {
        self.open.push((symbol, place));
    }

    pub fn close(&mut self, opened: usize, rule: RuleId, place: P) {
        let grammar = &mut self.grammar;
        let start = grammar.symbols.len() as u32;
        for (symbol, place) in self.open.drain(opened..) {
            grammar.symbols.push(symbol);
            self.places.symbols.push(place);
        }
        let is_numbered = grammar.is_named(rule);
        self.numbered += u32::from(is_numbered);
        let number = if is_numbered { self.numbered } else { 0 };
        grammar.alts.push(Alt { rule, symbols: start..grammar.symbols.len() as u32, number });
        self.places.alts.push(place);
    }

    /// A group in `owner`, with no alternatives yet.
    pub fn group(&mut self, owner: RuleId, place: P) -> RuleId {
        self.part(RuleKind::Group, owner, place)
    }

    /// An option or repetition of the group `body`. The copies of a counted one all share the body.
    pub fn repeat(&mut self, body: RuleId, min: u16, max: Option<u16>, place: P) -> RuleId {
        let (owner, body_place) = (self.grammar.rule(body).owner, self.places.rule(body));
        let head = self.part(RuleKind::Repeat { body, min, max }, owner, place);
        let decisions = max.map_or(1, |max| max - min);
        let mut next =
            (decisions > 0).then(|| if min == 0 { head } else { self.part(RuleKind::More { body }, owner, place) });
        let add = |builder: &mut Self, rule: RuleId, copies: u16, tail: Option<RuleId>| {
            let opened = builder.open();
            builder.open.extend((0..copies).map(|_| (Symbol::Rule(body), body_place)));
            builder.open.extend(tail.map(|tail| (Symbol::Rule(tail), place)));
            builder.close(opened, rule, place);
        };
        if next != Some(head) {
            add(self, head, min, next);
        }
        for left in (0..decisions).rev() {
            let Some(decision) = next else { break };
            next =
                if max.is_none() { next } else { (left > 0).then(|| self.part(RuleKind::More { body }, owner, place)) };
            add(self, decision, 1, next);
            add(self, decision, 0, None);
        }
        if max == Some(0) {
            self.mention(head, body);
        }
        head
    }

    /// The number of symbols and alternatives so far.
    pub fn size(&self) -> usize {
        self.grammar.size()
    }

    fn part(&mut self, kind: RuleKind, owner: RuleId, place: P) -> RuleId {
        self.grammar.rules.push(Rule { kind, owner });
        self.places.rules.push(place);
        RuleId(self.grammar.rules.len() as u32 - 1)
    }

    /// The grammar has no start rule until [`Grammar::set_starts`].
    pub fn finish(self) -> (Grammar, Places<P>) {
        let mut grammar = self.grammar;
        let owners = grammar.alts.iter().enumerate().map(|(at, alt)| (alt.rule.0, AltId(at as u32)));
        grammar.alts_by_rule = Lists::new(grammar.rules.len(), owners);
        grammar.terminals = Arc::new(self.terminals);
        grammar.mentions.sort_unstable();
        if !self.prefixes.is_empty() {
            let stated =
                |alt: AltId| grammar.stated_precedence(alt).or_else(|| as_prefix(&grammar, alt, &self.prefixes));
            grammar.stated_precedence =
                grammar.all_alternatives().filter_map(|alt| Some((alt, stated(alt)?))).collect();
        }
        (grammar, self.places)
    }
}

/// The precedence of `- E`; or of `sign E`, if all that `sign` stands for are prefix operators of one level.
fn as_prefix(grammar: &Grammar, alt: AltId, prefixes: &FxHashMap<TerminalId, Precedence>) -> Option<Precedence> {
    let &[first, .., last] = grammar.symbols(alt) else { return None };
    if last != Symbol::Rule(grammar.rule_of(alt)) {
        return None;
    }
    let of = |symbols: &[Symbol]| match symbols {
        [Symbol::Terminal(terminal)] => prefixes.get(terminal).copied(),
        _ => None,
    };
    let Symbol::Rule(operators) = first else { return of(&[first]) };
    let mut all = grammar.alternatives(operators).iter().map(|&alt| of(grammar.symbols(alt)));
    let precedence = all.next()??;
    all.all(|other| other == Some(precedence)).then_some(precedence)
}
