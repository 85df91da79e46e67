//! Puts a conflict into words: what clashes, how the input gets there, and what kind of trouble it is.

use bnfls_grammar::{
    AltId, Conflict, ConflictKind, RuleId, RuleKind, Symbol, TerminalId,
    explain::{
        Ambiguity, FollowChain, Measure, Witness, ambiguity, least_lookahead, why_follow, witness, witness_within_rule,
    },
    rewrite::{Expr, body_of},
};
use bnfls_model::{
    Model,
    wording::{any_token, clip, example, quoted, token},
};
use bnfls_text::Span;

use crate::{Finding, Related};

/// How many alternatives, and how many links of a chain, are pointed at.
pub(crate) const POINTED_AT: usize = 12;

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
    let mut finding = describe(model, conflict);
    finding.facts.lookahead = conflict.tokens.clone();
    let mut is_dangling = false;
    if let Some((next, atom)) = conflict.example.filter(|_| wants_example) {
        if let Some(chain) = (conflict.kind == ConflictKind::FirstFollow)
            .then(|| why_follow(analysis, conflict.decision, atom, Measure::Input))
            .flatten()
        {
            finding.related.extend(links(model, &chain, next));
            is_dangling = self::is_dangling(model, conflict);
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
        match finding.facts.k {
            Some(k) => finding
                .notes
                .push(("note", format!("{k} tokens of lookahead settle this: the decision is strong LL({k})"))),
            None => ambiguity(analysis, &conflict.alternatives, budget)
                .into_iter()
                .for_each(|found| add_ambiguity(model, &mut finding, found)),
        }
    }
    let help = advice(model, conflict, is_dangling);
    finding.notes.extend(help.map(|help| ("help", help)));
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

fn describe(model: &Model, conflict: &Conflict) -> Finding {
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
        let others = conflict.alternatives.iter().filter(|&&alt| alt != leading).take(POINTED_AT);
        finding.related.extend(others.map(|&alt| Related::rival(visible(model, model.alt_span(alt)), role(alt))));
    }
    finding
}

/// Each use that passes the token down, and then the symbol that supplies it.
fn links(model: &Model, chain: &FollowChain, next: TerminalId) -> Vec<Related> {
    let grammar = model.grammar();
    let next = token(grammar, next);
    let mut links = Vec::new();
    for (at, &position) in chain.uses.iter().enumerate() {
        let Symbol::Rule(used) = grammar.symbol(position) else { continue };
        let owner = grammar.rule_of(grammar.alt_at(position));
        if grammar.is_named(used) && (at + 1 < chain.uses.len() || chain.source.is_none()) && links.len() < POINTED_AT {
            let (used, owner) = (quoted(grammar.name(used)), quoted(grammar.name(owner)));
            links.push(Related::context(
                model.symbol_span(position),
                format!("what follows {owner} can follow {used}, which can end it here"),
            ));
        }
    }
    let last = chain.uses.last().map(|&position| grammar.symbol(position));
    match (chain.source, last) {
        (Some(source), Some(last)) => {
            let is_next_round = matches!(grammar.symbol(source), Symbol::Rule(part) if !grammar.is_named(part) && model.rule_span(part).contains(model.symbol_span(chain.uses[chain.uses.len() - 1])));
            let place = if is_next_round { "in the next round" } else { "here" };
            links.push(Related::context(
                model.symbol_span(source),
                format!("{next} can come after {} {place}", quoted(&grammar.describe(last))),
            ));
        }
        _ => {
            if let Some(start) = model.start() {
                links.push(Related::context(model.rule_span(start), format!("{next} follows the start rule")));
            }
        }
    }
    links
}

/// Whether this is the dangling else: an optional tail that ends a construct, right after the construct itself.
pub fn is_dangling(model: &Model, conflict: &Conflict) -> bool {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let Some((next, atom)) = conflict.example else { return false };
    let is_else =
        ["else", "elif", "elsif", "otherwise"].iter().any(|word| grammar.spelling(next).to_lowercase().contains(word));
    if conflict.kind == ConflictKind::FirstFirst {
        // Not yet factored: one alternative is another with a tail, and ends in the rule itself.
        let alternatives = body_of(grammar, conflict.decision);
        let ends_in_itself = |short: &&Vec<Expr>| {
            short.len() > 2
                && short.last() == Some(&Expr::Rule(conflict.decision))
                && matches!(short[0], Expr::Terminal(first) if first == next)
        };
        return alternatives.iter().take(50).filter(ends_in_itself).any(|short| {
            alternatives.iter().any(|long| {
                long.len() > short.len() + 1
                    && long.starts_with(short)
                    && matches!(long[short.len()], Expr::Terminal(_))
            })
        });
    }
    let Some(FollowChain { uses, source: Some(source) }) =
        why_follow(analysis, conflict.decision, atom, Measure::Input)
    else {
        return false;
    };
    let comes_from_itself = grammar.symbol(source) == Symbol::Rule(conflict.decision) && uses.len() > 1;
    let is_option = operator_of(model, conflict.decision) == Some("option")
        || grammar.is_named(conflict.decision)
            && conflict.alternatives.len() == grammar.alternatives(conflict.decision).len()
            && !conflict
                .alternatives
                .iter()
                .any(|&alt| grammar.symbols(alt).last() == Some(&Symbol::Rule(conflict.decision)));
    comes_from_itself && (is_else || is_option && grammar.around(source).0.len() > 2)
}

fn advice(model: &Model, conflict: &Conflict, is_dangling: bool) -> Option<String> {
    let grammar = model.grammar();
    let firsts: Vec<Option<&Symbol>> = conflict.alternatives.iter().map(|&alt| grammar.symbols(alt).first()).collect();
    Some(match conflict.kind {
        ConflictKind::FirstFollow if is_dangling => {
            let word = conflict.example.map_or(String::new(), |(next, _)| token(grammar, next));
            let order = if is_nullable(model, conflict.alternatives[0]) { "put the empty alternative last and " } else { "" };
            format!("this is the dangling else; most languages bind {word} to the nearest open construct; to say so, {order}add `bnfls: allow first-follow`")
        }
        ConflictKind::FirstFirst if self::is_dangling(model, conflict) => {
            "this is the dangling else; left-factor it, bind the tail to the nearest open construct, and say so with `bnfls: allow first-follow`".to_owned()
        }
        ConflictKind::FirstFirst if firsts.iter().all(|first| *first == firsts[0]) => "left-factor the common prefix".to_owned(),
        ConflictKind::NullableBody => "the brackets already allow nothing; make the body take at least one token".to_owned(),
        _ => return None,
    })
}

pub(crate) fn add_ambiguity(model: &Model, finding: &mut Finding, found: Ambiguity) {
    let words = ambiguous_sentence(model, &found);
    finding.notes.push(("note", format!("the grammar is ambiguous: `{words}` has two parse trees")));
    finding.notes.extend(tree_notes(model, &found));
    finding.facts.ambiguous = Some(found.sentence);
}

/// The two trees, each on one line and with a heading.
pub fn tree_notes(model: &Model, found: &Ambiguity) -> Vec<(&'static str, String)> {
    let grammar = model.grammar();
    let trees = |with_parts: bool| {
        found
            .derivations
            .each_ref()
            .map(|tree| tree.outline(grammar, with_parts, |terminal, _| grammar.spelling(terminal).to_owned()))
    };
    let trees = Some(trees(false)).filter(|[first, second]| first != second).unwrap_or_else(|| trees(true));
    if trees[0] == trees[1] {
        return vec![("note", "they differ only in which of two equal alternatives they take".to_owned())];
    }
    // A long tree is cut down to where the two differ.
    let shared = trees[0].chars().zip(trees[1].chars()).take_while(|(a, b)| a == b).count();
    let skip = if trees[0].chars().count() > 200 { shared.saturating_sub(40) } else { 0 };
    let excerpt = |tree: &str| {
        format!("{}{}", if skip > 0 { "…" } else { "" }, clip(&tree.chars().skip(skip).collect::<String>(), 200))
    };
    vec![("tree 1", excerpt(&trees[0])), ("tree 2", excerpt(&trees[1]))]
}

/// The sentence that has the two trees, as a message shows it.
pub fn ambiguous_sentence(model: &Model, found: &Ambiguity) -> String {
    example(model.grammar(), &found.derivations[0].example(model.grammar()))
}
