//! Puts into words what the LR targets and `unambiguous` find.

use std::collections::BTreeMap;

use bnfls_classes::{
    Budget, Item, Token,
    ambiguity::{self, Found, Verdict},
    lr::{Conflict, Kind, Lr, Rival},
};
use bnfls_grammar::{AltId, RuleId, Symbol};
use bnfls_model::{
    Code, Model,
    bottom_up::{Clash, Obstacles, automaton_too_large},
    lr_wording::{self, any_token, quoted_item},
    wording::{clip, count, quoted, sentence},
};
use bnfls_text::Span;

use crate::{
    Cause, Finding, Related,
    conflicts::{POINTED_AT, add_ambiguity, ambiguous_sentence, tree_notes, visible},
};

/// The steps for the input that leads to one conflict.
const WITNESS_STEPS: usize = 200_000;

pub(crate) fn each_cause<'a>(model: &'a Model, add: &mut dyn FnMut(Code, Option<RuleId>, Cause<'a>)) {
    let at_start = model.start().map_or(Span::default(), |start| model.rule_span(start));
    match model.obstacles() {
        Some(Obstacles::Clashes(clashes)) => {
            for clash in clashes.iter().filter(|clash| !model.expects(clash)) {
                add(clash.code, Some(model.grammar().rule_of(clash.alt)), Cause::Clash(clash));
            }
        }
        Some(Obstacles::Ambiguity(Verdict::Undecided)) => add(Code::Limit, None, Cause::Undecided(at_start)),
        Some(Obstacles::Ambiguity(verdict)) => {
            for found in verdict.found() {
                add(Code::Ambiguous, Some(model.rule_to_blame(found)), Cause::Ambiguity(found));
            }
        }
        Some(Obstacles::PastLimit) => {
            add(Code::Limit, None, Cause::Worded(Box::new(Finding::new(Code::Limit, at_start, automaton_too_large()))))
        }
        None => {}
    }
}

/// Where a finding about `alt` sits.
pub fn span_of_alt(model: &Model, alt: AltId) -> Span {
    visible(model, model.alt_span(alt))
}

pub(crate) fn undecided(span: Span) -> Finding {
    let message = "the searches found no ambiguity, and no proof that there is none".to_owned();
    Finding::new(Code::Limit, span, message)
        .note("help", "`bnfls: target lr1` shows the conflicts that stand in the way of a proof".to_owned())
}

pub(crate) fn ambiguous(model: &Model, found: &Found) -> Finding {
    let [first, second] = found.culprits;
    let words = ambiguous_sentence(model, &found.ambiguity);
    let message = format!("the grammar is ambiguous: `{words}` has two parse trees");
    let mut finding = Finding::new(Code::Ambiguous, span_of_alt(model, first), message);
    if first == second {
        finding.label = "the trees share the text out differently here".to_owned();
    } else {
        finding.label = "one tree takes this".to_owned();
        finding.related.push(Related::rival(span_of_alt(model, second), "is taken by the other tree".to_owned()));
    }
    finding.notes = tree_notes(model, &found.ambiguity);
    finding.facts.ambiguous = Some(found.ambiguity.sentence.clone());
    finding
}

/// `budget` is for the search for an ambiguity; with none, there is no search.
pub(crate) fn clash(model: &Model, clash: &Clash, wants_example: bool, budget: Option<usize>) -> Finding {
    let mut finding = Finding::new(clash.code, span_of_alt(model, clash.alt), String::new());
    let (Ok(lr), Some(kind)) = (model.lr(), model.target().lr_kind()) else { return finding };
    let (plain, first) = (lr.plain(), &clash.conflicts[0]);
    let tokens = lr_wording::in_order(clash.conflicts.iter().flat_map(|conflict| conflict.tokens.iter().copied()));
    let choice = lr_wording::choice(model, &lr.table_of_conflicts(kind), first);
    finding.message = format!("on {}, the {} parser can {choice}", any_token(plain, tokens.clone()), kind.name());
    finding.facts.lookahead = tokens.iter().map(|&token| plain.tokens().terminal(token)).collect();
    finding.facts.lookahead.sort_unstable();
    finding.facts.lookahead.dedup();
    finding.label = "this can be complete".to_owned();
    for (alt, predicate) in rivals(lr, kind, clash) {
        if alt == clash.alt {
            finding.label = format!("this can be complete, and {predicate}");
        } else {
            finding.related.push(Related::rival(span_of_alt(model, alt), predicate));
        }
    }
    if wants_example {
        add_example(&mut finding, model, lr, first);
    }
    if let Some(found) = budget.and_then(|steps| ambiguity::behind(model.analysis(), lr, &clash.conflicts, steps)) {
        add_ambiguity(model, &mut finding, found.ambiguity);
    }
    if let Some(expected) = model.steering.expected.get(&clash.code) {
        let found = count(clash.total, &format!("{} conflict", clash.code.name()));
        finding.notes.push(("note", format!("the grammar has {found}, but is declared to expect {expected}")));
    }
    if let Some(help) = advice(lr, first) {
        finding.notes.push(("help", help));
    }
    finding
}

/// The written alternatives on the other side, each with what it can do.
fn rivals(lr: &Lr, kind: Kind, clash: &Clash) -> BTreeMap<AltId, String> {
    let (plain, table) = (lr.plain(), lr.table_of_conflicts(kind));
    let mut rivals = BTreeMap::new();
    let items = clash.conflicts.iter().take(POINTED_AT).flat_map(|conflict| table.rival_items(conflict));
    for item in items {
        let Some(alt) = plain.written_alt(item.alt).filter(|_| rivals.len() < POINTED_AT) else { continue };
        rivals.entry(alt).or_insert_with(|| match plain.next(item) {
            Some(next) if item.dot == 0 => format!("can begin with {}", quoted(&plain.grammar().describe(next))),
            Some(_) => format!("can go on: {}", quoted_item(plain, item)),
            None if alt == clash.alt => "in two ways".to_owned(),
            None => "can be complete too".to_owned(),
        });
    }
    rivals
}

fn add_example(finding: &mut Finding, model: &Model, lr: &Lr, conflict: &Conflict) {
    let plain = lr.plain();
    let Ok(witness) = lr.witness(conflict, &mut Budget::new(WITNESS_STEPS)) else { return };
    let next = clip(&lr_wording::token(plain, witness.next), 40);
    if let Some(prefix) = witness.prefix {
        let before = if prefix.is_empty() { String::new() } else { sentence(model.grammar(), &prefix) + " " };
        finding.notes.push(("example", format!("{before}• {next}")));
        finding.facts.example = Some((prefix, plain.tokens().terminal(witness.next)));
    }
    if !witness.stack.is_empty() {
        finding.notes.push(("note", format!("the stack then holds: {}", lr_wording::labels(plain, &witness.stack))));
    }
    if !witness.allows_both {
        let cause = match model.target().lr_kind() {
            Some(Kind::Slr1) => "SLR(1) reduces on all that can follow the rule anywhere",
            _ => "LALR(1) merges states that LR(1) keeps apart",
        };
        let next = any_token(plain, [witness.next]);
        finding.notes.push(("note", format!("no input leaves both open on {next}, but {cause}")));
    }
}

/// Precedence helps where an alternative with a terminal in it ends in a rule that could also go on.
fn advice(lr: &Lr, conflict: &Conflict) -> Option<String> {
    let (plain, token) = (lr.plain(), conflict.example_token());
    let symbols = plain.grammar().symbols(conflict.reduction);
    let operator = symbols.iter().rev().find(|symbol| matches!(symbol, Symbol::Terminal(_)))?;
    let goes_on = |item: &Item| item.dot > 0;
    let is_rankable = conflict.rival == Rival::Shift
        && token != Token::END
        && matches!(symbols.last(), Some(Symbol::Rule(_)))
        && lr.table_of_conflicts(Kind::Lalr1).rival_items(conflict).iter().any(goes_on);
    let (operator, next) = (quoted(&plain.grammar().describe(*operator)), any_token(plain, [token]));
    let question = if operator == next {
        format!("which way {next} groups")
    } else {
        format!("which of {operator} and {next} binds tighter")
    };
    is_rankable.then(|| format!("to say {question}, declare precedence: `bnfls: left`, `right` or `nonassoc`"))
}
