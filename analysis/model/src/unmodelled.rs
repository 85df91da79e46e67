//! What a grammar says that the analysis leaves out. A verdict that rests on it must not be given bare.

use bnfls_grammar::TerminalKind;
use bnfls_syntax::{Declaration, NodeKind, Opaque, Placed};
use bnfls_text::Span;

use crate::{Model, wording::list};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unmodelled {
    /// `!x`, `&x`, a cut, or code that decides.
    Predicates,
    /// A rule that outside code defines.
    ExternalRules,
    /// The first alternative that matches is taken.
    OrderedChoice,
}

impl Unmodelled {
    pub fn name(self) -> &'static str {
        match self {
            Self::Predicates => "predicates",
            Self::ExternalRules => "external rules",
            Self::OrderedChoice => "ordered choice",
        }
    }
}

impl Model {
    /// Each kind that the rules in use have, with its first place.
    pub fn unmodelled(&self) -> Vec<(Unmodelled, Span)> {
        let Some(start) = self.start() else { return Vec::new() };
        let is_used = |placed: &&Placed| self.rule_of(placed).is_some_and(|rule| self.analysis().is_reached(rule));
        // Nearly every grammar has no opaque terminal and few declarations, which spares a walk over all its rules.
        let (grammar, blocks) = (self.grammar(), self.document().blocks());
        let has_opaque = grammar.terminals().any(|terminal| grammar.terminal(terminal).kind == TerminalKind::Opaque);
        let declaring = || self.names.steering_blocks.iter().map(|&at| &blocks[at]);
        let predicate = match has_opaque {
            true => blocks.iter().filter(is_used).find_map(first_predicate),
            false => declaring().filter(is_used).find_map(first_predicate),
        };
        let mut found = Vec::from_iter(predicate.map(|span| (Unmodelled::Predicates, span)));
        let is_external = |placed: &&Placed| placed.block.declarations.contains(&Declaration::External);
        let external = declaring().filter(is_external).find(is_used).and_then(|placed| self.rule_of(placed));
        found.extend(external.map(|rule| (Unmodelled::ExternalRules, self.rule_span(rule))));
        if self.notation().has_ordered_choice() {
            found.push((Unmodelled::OrderedChoice, self.rule_span(start)));
        }
        found
    }

    /// `predicates and ordered choice`, if there is any such thing.
    pub fn unmodelled_in_words(&self) -> Option<String> {
        let kinds = self.unmodelled();
        (!kinds.is_empty()).then(|| list(kinds.iter().map(|(kind, _)| kind.name().to_owned()), "and"))
    }
}

fn first_predicate(placed: &Placed) -> Option<Span> {
    let lookahead = placed.block.nodes.iter().find(|node| node.kind == NodeKind::Opaque(Opaque::Predicate));
    let guard = placed.block.declarations.iter().find_map(|declaration| match declaration {
        Declaration::Guard { span } => Some(*span),
        _ => None,
    });
    lookahead.map(|node| node.span).or(guard).map(|span| span.shift(placed.start))
}
