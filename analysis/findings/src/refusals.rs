//! What a format's own tool would refuse to load, though bnfls can read it.

use bnfls_grammar::{RuleId, RuleKind, Symbol, TerminalKind};
use bnfls_model::{Code, Model, wording::quoted};
use bnfls_syntax::{Declaration, Refused, StartRule};
use bnfls_text::Span;

use crate::Finding;

/// How many rules the search for a token's way back to itself may visit.
const SEARCH_BUDGET: usize = 1_000_000;

pub struct Refusal {
    pub tool: &'static str,
    pub span: Span,
    pub reason: String,
    /// Whether a finding of another kind reports it already.
    is_reported: bool,
}

/// Where the format was only guessed from the text, the file may not be meant for the tool, and there are none.
pub(crate) fn findings(model: &Model) -> Vec<Finding> {
    if model.notation().is_guessed {
        return Vec::new();
    }
    let finding = |Refusal { tool, span, reason, .. }| Finding {
        rule: model.rule_at(span.start),
        ..Finding::new(Code::Unloadable, span, format!("{tool} would refuse this: {reason}"))
    };
    refusals(model).into_iter().filter(|refusal| !refusal.is_reported).map(finding).collect()
}

pub fn refusals(model: &Model) -> Vec<Refusal> {
    let semantics = model.semantics();
    let Some(tool) = semantics.tool else { return Vec::new() };
    let mut refusals = Vec::new();
    let mut add =
        |span: Span, reason: String, is_reported: bool| refusals.push(Refusal { tool, span, reason, is_reported });
    for (placed, declaration) in model.declarations().filter(|(placed, _)| placed.block.error.is_none()) {
        if let Declaration::Refusal { span, reason } = declaration {
            add(span.shift(placed.start), (*reason).to_owned(), false);
        }
    }
    let Some(start) = model.start().filter(|_| model.is_well_formed()) else { return refusals };
    if let StartRule::Required(name) = semantics.start
        && model.find_rule(name).is_none()
    {
        add(model.rule_span(start), format!("no rule is called {}", quoted(name)), false);
    }
    let mut budget = SEARCH_BUDGET;
    for &refused in semantics.refuses {
        for rule in model.grammar().all_rules() {
            if let Some(what) = fault(model, rule, refused, &mut budget) {
                let is_reported = matches!(refused, Refused::LeftRecursion | Refused::BarrenStart);
                add(model.rule_span(rule), format!("{} {what}", quoted(model.name(rule))), is_reported);
            }
        }
    }
    refusals
}

/// What is wrong with a rule or a part, in words that follow the rule's name.
fn fault(model: &Model, rule: RuleId, refused: Refused, budget: &mut usize) -> Option<&'static str> {
    let (grammar, analysis) = (model.grammar(), model.analysis());
    let kind = grammar.rule(rule).kind;
    let is_left_recursive = grammar.is_named(rule) && analysis.is_left_recursive(rule);
    match refused {
        Refused::LeftRecursion => is_left_recursive.then_some("is left recursive"),
        Refused::UnusualLeftRecursion if is_left_recursive => unusual_left_recursion(model, rule),
        Refused::EmptyLoop => {
            let is_empty_loop = matches!(kind, RuleKind::Repeat { body, max: None, .. } if analysis.is_nullable(body));
            is_empty_loop.then_some("repeats something that can be empty")
        }
        Refused::BarrenStart => {
            (model.start() == Some(rule) && !analysis.is_productive(rule)).then_some("derives no sentence")
        }
        Refused::EmptyToken if kind == RuleKind::Token && analysis.is_nullable(rule) => {
            let is_read = model.start().and_then(|start| model.lexer(start).ok()).is_some_and(|lexer| {
                lexer.terminals.iter().any(|&terminal| grammar.terminal(terminal).kind == TerminalKind::Token(rule))
            });
            is_read.then_some("is a token that can be empty")
        }
        Refused::RecursiveToken if kind == RuleKind::Token => {
            holds_itself(model, rule, budget).then_some("is a token that holds itself")
        }
        Refused::RuleInToken if model.is_token(grammar.rule(rule).owner) => {
            let is_named_rule = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(used) if grammar.is_named(used));
            let mut symbols = grammar.alternatives(rule).iter().flat_map(|&alt| grammar.symbols(alt));
            symbols.any(is_named_rule).then_some("is a token, but uses a rule that is none")
        }
        _ => None,
    }
}

/// ANTLR takes `a : a x | y`, where `x` is not empty, and no other left recursion.
fn unusual_left_recursion(model: &Model, rule: RuleId) -> Option<&'static str> {
    let (grammar, analysis) = (model.grammar(), model.analysis());
    let leads_back = |symbol: &Symbol| matches!(*symbol, Symbol::Rule(used) if analysis.share_cycle(rule, used));
    let mut has_base = false;
    for &alt in grammar.alternatives(rule) {
        match grammar.symbols(alt).strip_prefix(&[Symbol::Rule(rule)]) {
            Some(rest) if analysis.are_nullable(rest) => return Some("begins with itself, and nothing need follow"),
            Some(rest) if analysis.is_nullable(rule) && analysis.leading(rest).iter().any(leads_back) => {
                return Some("begins with itself after something that can be empty");
            }
            Some(_) => {}
            None if analysis.leading(grammar.symbols(alt)).iter().any(leads_back) => {
                return Some("begins with itself through another rule or a group");
            }
            None => has_base = true,
        }
    }
    (!has_base).then_some("begins with itself in every alternative")
}

fn holds_itself(model: &Model, token: RuleId, budget: &mut usize) -> bool {
    let grammar = model.grammar();
    let mut seen = rustc_hash::FxHashSet::default();
    let mut pending = vec![token];
    while let Some(rule) = pending.pop().filter(|_| *budget > 0) {
        *budget -= 1;
        for &symbol in grammar.alternatives(rule).iter().flat_map(|&alt| grammar.symbols(alt)) {
            let used = match symbol {
                Symbol::Rule(used) => used,
                Symbol::Terminal(terminal) => match grammar.terminal(terminal).kind {
                    TerminalKind::Token(used) => used,
                    _ => continue,
                },
            };
            if seen.insert(used) {
                pending.push(used);
            }
        }
    }
    seen.contains(&token)
}
