//! Puts a conflict into words: what clashes, how the input gets there, and what kind of trouble it is.

mod ambiguity;
mod dangling;
mod follow;

use bnfls_grammar::{
    AltId, Conflict, ConflictKind, RuleId, RuleKind, Symbol, TerminalId,
    explain::{self, Measure, Witness, least_lookahead, why_follow, witness, witness_within_rule},
};
use bnfls_model::{
    Model,
    wording::{any_token, example, quoted, token},
};
use bnfls_text::Span;

pub(crate) use self::ambiguity::add_ambiguity;
pub use self::{
    ambiguity::{ambiguous_sentence, tree_notes},
    dangling::is_dangling,
};
use crate::{Finding, Related};

/// How many alternatives, and how many links of a chain, are pointed at.
pub(crate) const POINTED_AT: usize = 12;
/// How many alternatives an editor marks, once there is time for searches.
const MOST_MARKED: usize = 200;

/// `option` or `repetition`, if the decision is whether to enter one.
fn operator_of(model: &Model, decision: RuleId) -> Option<&'static str> {
    match model.grammar().rule(decision).kind {
        RuleKind::Repeat { max: Some(1), .. } => Some("option"),
        RuleKind::Repeat { .. } | RuleKind::More { .. } => Some("repetition"),
        _ => None,
    }
}

fn is_nullable(model: &Model, alt: AltId) -> bool {
    model.analysis().are_nullable(model.grammar().symbols(alt))
}

/// The alternative that the finding sits on: the first that begins with the token.
fn leading_alt(model: &Model, conflict: &Conflict) -> AltId {
    let begins = |&alt: &AltId| {
        conflict.example.is_some_and(|(_, atom)| model.analysis().can_begin(model.grammar().symbols(alt), atom))
    };
    conflict.alternatives.iter().copied().find(begins).unwrap_or(conflict.alternatives[0])
}

/// An alternative that is written as nothing is shown by the mark before it.
pub(crate) fn visible(model: &Model, span: Span) -> Span {
    let rope = model.document().rope();
    if span.is_empty() && span.start > 0 {
        Span::new(rope.char_to_byte(rope.byte_to_char(span.start as usize) - 1), span.end as usize)
    } else {
        span
    }
}

pub fn span_of(model: &Model, conflict: &Conflict) -> Span {
    visible(model, model.alt_span(leading_alt(model, conflict)))
}

/// `budget` is for each search; with none, there are no searches.
pub(crate) fn finding(model: &Model, conflict: &Conflict, wants_example: bool, budget: Option<usize>) -> Finding {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let mut finding = describe(model, conflict, if budget.is_some() { MOST_MARKED } else { POINTED_AT });
    finding.facts.lookahead = conflict.tokens.to_vec();
    if let Some((next, atom)) = conflict.example.filter(|_| wants_example) {
        if conflict.kind == ConflictKind::FirstFollow
            && let Some(chain) = why_follow(analysis, conflict.decision, atom, Measure::Input)
        {
            finding.related.extend(follow::links(model, &chain, next));
        }
        if let Some(witness) = witness(analysis, conflict) {
            finding.notes.extend(witness_notes(model, conflict, &witness, ""));
            finding.facts.example = Some((grammar.terminals_of(&witness.prefix), witness.next));
        } else if let Some(witness) = witness_within_rule(analysis, conflict) {
            let scope = format!("within {}: ", quoted(grammar.name(conflict.decision)));
            finding.notes.extend(witness_notes(model, conflict, &witness, &scope));
        }
    }
    if let Some(budget) = budget {
        finding.facts.k = least_lookahead(analysis, conflict, budget * 4);
        if let Some(k) = finding.facts.k {
            finding
                .notes
                .push(("note", format!("{k} tokens of lookahead settle this: the decision is strong LL({k})")));
        } else if let Some(found) = explain::ambiguity(analysis, &conflict.alternatives, budget) {
            add_ambiguity(model, &mut finding, found);
        }
    }
    // Recognising it by what follows costs as much as an example.
    let is_dangling = (wants_example || conflict.kind == ConflictKind::FirstFirst) && is_dangling(model, conflict);
    if let Some(help) = advice(model, conflict, is_dangling) {
        finding.notes.push(("help", help));
    }
    finding
}

/// `scope` stands before the example.
fn witness_notes(model: &Model, conflict: &Conflict, witness: &Witness, scope: &str) -> Vec<(&'static str, String)> {
    let grammar = model.grammar();
    let before = if witness.prefix.is_empty() { String::new() } else { example(grammar, &witness.prefix) + " " };
    let next = witness.continuations.first().and_then(|(_, rest)| rest.first().copied());
    let next = example(grammar, &[next.unwrap_or(Symbol::Terminal(witness.next))]);
    let mut notes = vec![("example", format!("{scope}{before}• {next}"))];
    for (at, (alt, rest)) in witness.continuations.iter().enumerate() {
        let way = match operator_of(model, conflict.decision) {
            Some(operator) => format!("{} the {operator}", if at == 0 { "entering" } else { "leaving" }),
            None => format!("taking {}", quoted(&grammar.describe_all(grammar.symbols(*alt)))),
        };
        let rest = if rest.is_empty() { "$".to_owned() } else { example(grammar, rest) };
        notes.push(("note", format!("{way}, it can go on: • {rest}")));
    }
    notes
}

fn describe(model: &Model, conflict: &Conflict, most_rivals: usize) -> Finding {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let name = quoted(grammar.name(conflict.decision));
    let tokens = any_token(grammar, &conflict.tokens);
    let operator = operator_of(model, conflict.decision);
    let subject = if grammar.is_named(conflict.decision) { name.clone() } else { format!("this group in {name}") };
    let nullable = conflict.alternatives.iter().filter(|&&alt| is_nullable(model, alt)).count();
    let count = match conflict.alternatives.len() {
        2 => "two".to_owned(),
        count => count.to_string(),
    };
    let message = match (conflict.kind, operator) {
        (ConflictKind::NullableBody, _) => {
            format!("the body of this {} in {name} can be empty", operator.unwrap_or("part"))
        }
        (_, Some("option")) => {
            format!("on {tokens}, the parser cannot tell whether this option in {name} is there or left out")
        }
        (_, Some(_)) => {
            format!("on {tokens}, the parser cannot tell whether this repetition in {name} goes on or ends")
        }
        (ConflictKind::FirstFirst, None) => {
            format!("on {tokens}, the parser cannot choose between {count} alternatives of {subject}")
        }
        _ if conflict.tokens.is_empty() => format!("{count} alternatives of {subject} can be empty"),
        _ if nullable > 1 => format!(
            "on {tokens}, the parser cannot choose between {count} alternatives of {subject}: more than one can be empty"
        ),
        _ => format!("on {tokens}, the parser cannot tell whether {subject} is there or empty"),
    };
    let role = |alt: AltId| {
        let firsts: Vec<TerminalId> = analysis.first_of_alt(alt).collect();
        let overlaps = |&&token: &&TerminalId| {
            firsts.binary_search(&token).is_ok()
                || analysis.alphabet().atoms(token).take(1).any(|atom| analysis.can_begin(grammar.symbols(alt), atom))
        };
        let shared: Vec<TerminalId> = conflict.tokens.iter().filter(overlaps).copied().collect();
        match (shared.is_empty(), is_nullable(model, alt) && conflict.kind != ConflictKind::FirstFirst) {
            (true, _) => "can be empty".to_owned(),
            (false, true) => format!("can be empty, or begin with {}", any_token(grammar, &shared)),
            (false, false) => format!("can begin with {}", any_token(grammar, &shared)),
        }
    };
    let leading = leading_alt(model, conflict);
    let mut finding = Finding::new(conflict.kind.into(), span_of(model, conflict), message);
    if conflict.kind != ConflictKind::NullableBody {
        finding.label = format!("this {}", role(leading));
    }
    if operator.is_none() {
        let others = conflict.alternatives.iter().filter(|&&alt| alt != leading).take(most_rivals);
        finding.related.extend(others.map(|&alt| Related::rival(visible(model, model.alt_span(alt)), role(alt))));
    }
    finding
}

fn advice(model: &Model, conflict: &Conflict, is_dangling: bool) -> Option<String> {
    let grammar = model.grammar();
    let first_symbol = |alt: AltId| grammar.symbols(alt).first();
    let leading = conflict.alternatives[0];
    match conflict.kind {
        ConflictKind::FirstFollow if is_dangling => {
            let word = token(grammar, conflict.example?.0);
            let order = if is_nullable(model, leading) { "put the empty alternative last and " } else { "" };
            Some(format!(
                "this is the dangling else; most languages bind {word} to the nearest open construct; to say so, \
                 {order}add `bnfls: allow first-follow`"
            ))
        }
        ConflictKind::FirstFirst if is_dangling => Some(
            "this is the dangling else; left-factor it, bind the tail to the nearest open construct, and say so with \
             `bnfls: allow first-follow`"
                .to_owned(),
        ),
        ConflictKind::FirstFirst
            if conflict.alternatives.iter().all(|&alt| first_symbol(alt) == first_symbol(leading)) =>
        {
            Some("left-factor the common prefix".to_owned())
        }
        ConflictKind::NullableBody => {
            Some("the brackets already allow nothing; make the body take at least one token".to_owned())
        }
        _ => None,
    }
}
