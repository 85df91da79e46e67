//! Puts a [`Grammar`] together, symbol by symbol.

use std::sync::Arc;

use bnfls_text::Span;
use smol_str::SmolStr;

use crate::{
    digraph::Lists,
    grammar::{Alt, AltId, Grammar, Rule, RuleId, RuleKind, Symbol, Terminal, TerminalId, TerminalKind},
};

/// Declare every named rule first, then add alternatives in the order of the file.
pub struct Builder {
    grammar: Grammar,
    terminals: Vec<Terminal>,
    /// The symbols of the alternatives that are still open, innermost last.
    open: Vec<(Symbol, Span)>,
    numbered: u32,
}

impl Builder {
    /// `size` is a guess at the number of symbols.
    pub fn with_capacity(rules: usize, size: usize) -> Self {
        let grammar = Grammar {
            names: Vec::with_capacity(rules),
            rules: Vec::with_capacity(rules),
            alts: Vec::with_capacity(size / 2),
            symbols: Vec::with_capacity(size),
            symbol_spans: Vec::with_capacity(size),
            ..Grammar::default()
        };
        let end = Terminal { spelling: "$".into(), kind: TerminalKind::End };
        Self { grammar, terminals: vec![end], open: Vec::new(), numbered: 0 }
    }

    pub fn declare(&mut self, name: SmolStr, span: Span) -> RuleId {
        debug_assert!(!self.grammar.has_parts(), "named rules are declared before any part");
        let rule = RuleId(self.grammar.rules.len() as u32);
        self.grammar.names.push(name);
        self.grammar.rules.push(Rule { kind: RuleKind::Named, owner: rule, span });
        rule
    }

    pub fn make_token(&mut self, rule: RuleId) {
        self.grammar.rules[rule.index()].kind = RuleKind::Token;
    }

    pub fn terminal(&mut self, spelling: SmolStr, kind: TerminalKind) -> TerminalId {
        self.terminals.push(Terminal { spelling, kind });
        TerminalId(self.terminals.len() as u32 - 1)
    }

    /// Records that `user` names `used` in a way that the analysis cannot follow.
    pub fn mention(&mut self, user: RuleId, used: RuleId) {
        self.grammar.mentions.push((user, used));
    }

    /// Opens an alternative. Pass the result to [`Self::close`].
    pub fn open(&self) -> usize {
        self.open.len()
    }

    pub fn push(&mut self, symbol: Symbol, span: Span) {
        self.open.push((symbol, span));
    }

    pub fn close(&mut self, opened: usize, rule: RuleId, span: Span) {
        let grammar = &mut self.grammar;
        let start = grammar.symbols.len() as u32;
        for (symbol, span) in self.open.drain(opened..) {
            grammar.symbols.push(symbol);
            grammar.symbol_spans.push(span);
        }
        let is_numbered = grammar.is_named(rule);
        self.numbered += u32::from(is_numbered);
        let number = if is_numbered { self.numbered } else { 0 };
        grammar.alts.push(Alt { rule, symbols: start..grammar.symbols.len() as u32, span, number });
    }

    /// A group in `owner`, with no alternatives yet.
    pub fn group(&mut self, owner: RuleId, span: Span) -> RuleId {
        self.part(RuleKind::Group, owner, span)
    }

    /// An option or repetition of the group `body`. The copies of a counted one all share the body.
    pub fn repeat(&mut self, body: RuleId, min: u16, max: Option<u16>, span: Span) -> RuleId {
        let Rule { owner, span: body_span, .. } = *self.grammar.rule(body);
        let head = self.part(RuleKind::Repeat { body, min, max }, owner, span);
        let decisions = max.map_or(1, |max| max - min);
        let mut next =
            (decisions > 0).then(|| if min == 0 { head } else { self.part(RuleKind::More { body }, owner, span) });
        let add = |builder: &mut Self, rule: RuleId, copies: u16, tail: Option<RuleId>| {
            let opened = builder.open();
            builder.open.extend((0..copies).map(|_| (Symbol::Rule(body), body_span)));
            builder.open.extend(tail.map(|tail| (Symbol::Rule(tail), span)));
            builder.close(opened, rule, span);
        };
        if next != Some(head) {
            add(self, head, min, next);
        }
        for left in (0..decisions).rev() {
            let Some(decision) = next else { break };
            next =
                if max.is_none() { next } else { (left > 0).then(|| self.part(RuleKind::More { body }, owner, span)) };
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

    fn part(&mut self, kind: RuleKind, owner: RuleId, span: Span) -> RuleId {
        self.grammar.rules.push(Rule { kind, owner, span });
        RuleId(self.grammar.rules.len() as u32 - 1)
    }

    /// The grammar has no start rule until [`Grammar::set_starts`].
    pub fn finish(self) -> Grammar {
        let mut grammar = self.grammar;
        let owners = grammar.alts.iter().enumerate().map(|(at, alt)| (alt.rule.0, AltId(at as u32)));
        grammar.alts_by_rule = Lists::new(grammar.rules.len(), owners);
        grammar.terminals = Arc::new(self.terminals);
        grammar.mentions.sort_unstable();
        grammar
    }
}
