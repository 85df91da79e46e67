//! What kind of grammar it is: an answer for each class, with its reason.

use std::io::{self, Write};

use bnfls_classes::{
    Budget, LeastK, Membership,
    ambiguity::{Found, Proof, Verdict},
    lr::{Conflict, Kind},
};
use bnfls_findings::{ambiguous_sentence, span_of, span_of_alt, tree_notes};
use bnfls_grammar::{AltId, Symbol, TerminalKind, explain::MAX_LOOKAHEAD};
use bnfls_model::{
    Model,
    bottom_up::automaton_too_large,
    lr_wording::{any_token, choice, labels},
    wording::{self, clip, list, quoted},
};
use bnfls_text::Span;

use crate::sheet::{Format, Sheet};

/// The steps for the stack that leads to a conflict.
const WITNESS_STEPS: usize = 200_000;

pub struct Answer {
    /// As in JSON.
    pub key: &'static str,
    pub question: &'static str,
    /// `None` is undecided.
    pub is_yes: Option<bool>,
    /// Empty if a yes speaks for itself.
    pub reason: String,
    /// What the reason is about.
    pub place: Option<Span>,
}

impl Answer {
    pub fn word(&self) -> &'static str {
        self.is_yes.map_or("undecided", |is_yes| if is_yes { "yes" } else { "no" })
    }

    /// The reason, and its line.
    pub fn located_reason(&self, model: &Model) -> String {
        self.place.map_or(self.reason.clone(), |place| format!("{} ({})", self.reason, model.line_in_words(place)))
    }
}

/// For a well-formed grammar. The last is about ambiguity.
pub fn answers(model: &Model) -> Vec<Answer> {
    let mut answers = vec![ll1(model), strong_ll(model)];
    answers.extend(Kind::ALL.map(|kind| lr(model, kind)));
    answers.push(ambiguous(model));
    answers
}

fn ll1(model: &Model) -> Answer {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let answer = Answer { key: "ll1", question: "LL(1)", is_yes: model.is_ll1(), reason: String::new(), place: None };
    if let LeastK::LeftRecursive(rule) = model.classes().least_k {
        let reason = format!("{} is left-recursive", quoted(grammar.name(rule)));
        return Answer { reason, place: Some(model.rule_span(rule)), ..answer };
    }
    let mut conflicts = analysis.conflicts().iter();
    match conflicts.find(|conflict| analysis.is_reached(conflict.decision) && !conflict.tokens.is_empty()) {
        Some(conflict) => {
            let (name, tokens) =
                (quoted(grammar.name(conflict.decision)), wording::any_token(grammar, &conflict.tokens));
            let reason = format!("on {tokens}, {name} has more than one way to go on");
            Answer { reason, place: Some(span_of(model, conflict)), ..answer }
        }
        None => answer,
    }
}

fn strong_ll(model: &Model) -> Answer {
    let classes = model.classes();
    let answer = |is_yes, reason: &str, place| Answer {
        key: "ll_k",
        question: "strong LL(k)",
        is_yes,
        reason: reason.to_owned(),
        place,
    };
    match classes.least_k {
        LeastK::Is(k) => answer(Some(true), &format!("the least k is {k}"), None),
        LeastK::LeftRecursive(_) => answer(Some(false), "no lookahead settles a left recursion", None),
        _ if classes.ambiguity.is_ambiguous() == Some(true) => answer(Some(false), "it is ambiguous", None),
        LeastK::Unsettled(decision) => {
            let name = quoted(model.grammar().name(decision));
            let reason = format!("no k up to {MAX_LOOKAHEAD} was found that settles {name}");
            answer(None, &reason, Some(model.rule_span(decision)))
        }
    }
}

fn lr(model: &Model, kind: Kind) -> Answer {
    let classes = model.classes();
    let answer =
        Answer { key: kind.key(), question: kind.name(), is_yes: classes.is(kind), reason: String::new(), place: None };
    match classes.membership(kind) {
        Membership::Yes => answer,
        Membership::No(conflict) => {
            let written = model.lr().ok().and_then(|lr| lr.plain().written_alt(conflict.reduction));
            let reason = in_words(model, kind, conflict).unwrap_or_default();
            Answer { reason, place: written.map(|alt| span_of_alt(model, alt)), ..answer }
        }
        Membership::Undecided if answer.is_yes.is_some() => Answer { reason: "it is ambiguous".to_owned(), ..answer },
        Membership::Undecided => Answer { reason: automaton_too_large(), ..answer },
    }
}

/// `` after `T`, on `*`: reduce by `E → T`, or shift for `T → T • * F` ``.
fn in_words(model: &Model, kind: Kind, conflict: &Conflict) -> Option<String> {
    let lr = model.lr().ok()?;
    let witness = lr.witness(conflict, &mut Budget::new(WITNESS_STEPS)).ok().filter(|_| kind != Kind::Lr0);
    let stack = witness.map_or_else(|| lr.shortest_path(conflict.state), |witness| witness.stack);
    let place =
        if stack.is_empty() { "at the start".to_owned() } else { format!("after `{}`", labels(lr.plain(), &stack)) };
    let token = any_token(lr.plain(), [conflict.example_token()]);
    Some(format!("{place}, on {token}: {}", choice(model, &lr.table_of_conflicts(kind), conflict)))
}

fn ambiguous(model: &Model) -> Answer {
    let verdict = &model.classes().ambiguity;
    let reason = match verdict {
        Verdict::Ambiguous(found) => {
            format!("`{}` has two parse trees", ambiguous_sentence(model, &found[0].ambiguity))
        }
        Verdict::Unambiguous(Proof::Ll(1)) => "no LL(1) grammar is".to_owned(),
        Verdict::Unambiguous(Proof::Ll(k)) => format!("no strong LL({k}) grammar is"),
        Verdict::Unambiguous(Proof::Lr(kind)) => format!("no {} grammar is", kind.name()),
        Verdict::Unambiguous(Proof::Lookahead) => {
            "what comes later in the input settles each LR(1) conflict".to_owned()
        }
        Verdict::Unambiguous(Proof::NoOverlap) => {
            "no two alternatives match the same text, and none can split a text in two ways".to_owned()
        }
        Verdict::Undecided => {
            "the searches found no sentence with two trees, and no proof that there is none".to_owned()
        }
    };
    Answer { key: "ambiguous", question: "ambiguous", is_yes: verdict.is_ambiguous(), reason, place: None }
}

/// The one or two alternatives that are to blame for an ambiguity.
pub fn culprits(found: &Found) -> &[AltId] {
    let [first, second] = found.culprits;
    &found.culprits[..if first == second { 1 } else { 2 }]
}

/// An alternative of a rule or, after the rule's name, of a part of it.
pub fn culprit_text(model: &Model, alt: AltId) -> String {
    let grammar = model.grammar();
    let rule = grammar.rule_of(alt);
    if grammar.is_named(rule) {
        clip(&grammar.production(alt), 120)
    } else {
        format!("{} ({})", model.row_label(rule), model.cell_label(alt))
    }
}

/// What the answers leave out of account.
pub fn remarks(model: &Model) -> Vec<String> {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let mut remarks = Vec::new();
    if model.declares_precedence() && model.classes().is(Kind::Lalr1) != Some(true) {
        let settled = Kind::ALL[1..].iter().find(|&&kind| model.is_settled_as(kind) == Some(true));
        let effect = settled.map_or("does not settle every LR(1) conflict".to_owned(), |kind| {
            format!("settles every {} conflict", kind.name())
        });
        remarks.push(format!("the answers are for the rules alone; the declared precedence {effect}"));
    }
    let reached = grammar.all_alternatives().filter(|&alt| analysis.is_reached(grammar.rule_of(alt)));
    let mut opaque: Vec<Symbol> = reached.flat_map(|alt| grammar.symbols(alt)).copied().collect();
    opaque
        .retain(|symbol| matches!(symbol, Symbol::Terminal(id) if grammar.terminal(*id).kind == TerminalKind::Opaque));
    opaque.sort_unstable();
    opaque.dedup();
    if let Some(things) = model.unmodelled_in_words() {
        remarks.push(format!("the answers leave out the grammar's {things}, so its own tool may find otherwise"));
    }
    if !opaque.is_empty() {
        let pieces = list(opaque.iter().map(|&symbol| quoted(&grammar.describe(symbol))), "and");
        remarks.push(format!("the answers take for a terminal of its own what bnfls cannot look into: {pieces}"));
    }
    let dead: Vec<_> =
        grammar.named_rules().filter(|&rule| analysis.is_reached(rule) && !analysis.is_productive(rule)).collect();
    if !dead.is_empty() {
        let names = list(dead.iter().map(|&rule| quoted(grammar.name(rule))), "and");
        remarks.push(format!("the LR classes and ambiguity leave out what derives no sentence: {names}"));
    }
    remarks
}

/// The narrowest classes, on one line: `strong LL(2), SLR(1), unambiguous`.
pub fn summary(model: &Model) -> String {
    let classes = model.classes();
    let top_down = match classes.least_k {
        LeastK::Is(1) => "LL(1)".to_owned(),
        LeastK::Is(k) => format!("strong LL({k})"),
        _ => "not LL(1)".to_owned(),
    };
    let bottom_up = match Kind::ALL.into_iter().find(|&kind| classes.is(kind) == Some(true)) {
        Some(kind) => kind.name(),
        None if classes.is(Kind::Lr1).is_some() => "not LR(1)",
        None => "LR(1) undecided",
    };
    let ambiguity = match classes.ambiguity.is_ambiguous() {
        Some(true) => "ambiguous",
        Some(false) => "unambiguous",
        None => "ambiguity undecided",
    };
    format!("{top_down}, {bottom_up}, {ambiguity}")
}

pub fn write(out: &mut dyn Write, model: &Model) -> io::Result<()> {
    let mut sheet = Sheet::new(&["class", "answer", "why"]);
    for answer in answers(model) {
        sheet.0.push(vec![answer.question.to_owned(), answer.word().to_owned(), answer.located_reason(model)]);
    }
    writeln!(out, "{}: {}\n", model.reading(), summary(model))?;
    sheet.write(out, Format::Human)?;
    let mut notes: Vec<(&str, String)> = Vec::new();
    for found in model.classes().ambiguity.found() {
        notes.extend(tree_notes(model, &found.ambiguity));
        for &alt in culprits(found) {
            notes.push((
                "to blame",
                format!("{}: {}", model.line_in_words(model.alt_span(alt)), culprit_text(model, alt)),
            ));
        }
    }
    notes.extend(remarks(model).into_iter().map(|remark| ("note", remark)));
    if !notes.is_empty() {
        writeln!(out)?;
    }
    notes.iter().try_for_each(|(heading, text)| writeln!(out, "{heading}: {text}"))
}
