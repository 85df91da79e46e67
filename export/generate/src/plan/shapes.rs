//! Names for the rules and their alternatives, and the children that a node of each alternative has.

use std::collections::BTreeMap;

use bnfls_grammar::{AltId, RuleId, RuleKind, Symbol, TerminalKind};
use bnfls_model::{Model, wording::quoted};

use super::kinds::Kinds;
use crate::names::{Identifiers, literal_in_words, name_in_words};

/// Up to this many children of one sort get a field each. More are a list.
const MOST_FIELDS: usize = 4;

pub(crate) struct RuleShape {
    /// As the grammar has it.
    pub name: String,
    pub identifier: String,
    pub alternatives: Vec<Shape>,
}

pub(crate) struct Shape {
    /// Distinct within the rule: `plus`.
    pub identifier: String,
    /// Distinct in the file: `expr_plus`. That of the rule, if it has no other alternative.
    pub full_identifier: String,
    pub fields: Vec<Field>,
}

pub(crate) struct Field {
    pub identifier: String,
    pub item: Item,
    pub count: Count,
}

#[derive(Clone, Copy)]
pub(crate) enum Item {
    Rule(RuleId),
    /// With its kind.
    Token(usize),
}

/// An index counts the children of the field's item alone.
#[derive(Clone, Copy)]
pub(crate) enum Count {
    One(usize),
    Optional(usize),
    List,
}

pub(super) fn all(
    model: &Model,
    rules: &[RuleId],
    kinds: &mut Kinds<'_>,
) -> Result<BTreeMap<RuleId, RuleShape>, String> {
    let mut identifiers = Identifiers::default();
    let rule_identifiers: BTreeMap<RuleId, String> =
        rules.iter().map(|&rule| (rule, identifiers.fresh(&name_in_words(model.name(rule))))).collect();
    let mut shapes = BTreeMap::new();
    for (&rule, rule_identifier) in &rule_identifiers {
        let alternatives = model.grammar().alternatives(rule);
        if alternatives.len() > usize::from(u16::MAX) {
            return Err(format!("{} has more than the limit of {} alternatives", quoted(model.name(rule)), u16::MAX));
        }
        let mut in_rule = Identifiers::default();
        let shape = |&alt: &AltId| {
            let identifier = in_rule.fresh(&alternative_in_words(model, alt));
            let full_identifier = match alternatives {
                [_] => rule_identifier.clone(),
                _ => identifiers.fresh(&format!("{rule_identifier} {identifier}")),
            };
            Shape { identifier, full_identifier, fields: fields(model, alt, &rule_identifiers, kinds) }
        };
        let alternatives = alternatives.iter().map(shape).collect();
        let name = model.name(rule).to_owned();
        shapes.insert(rule, RuleShape { name, identifier: rule_identifier.clone(), alternatives });
    }
    Ok(shapes)
}

/// An alternative is named for its first literal, or else for what it begins with: `NAME "=" sum` is `equals`,
/// `call` is `call`, and `"-" sum` beside `sum "-" sum` is `prefix minus`.
fn alternative_in_words(model: &Model, alt: AltId) -> String {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let is_round = analysis.is_left_recursive_alt(alt);
    let is_prefix = !is_round && analysis.is_left_recursive(grammar.rule_of(alt)) && analysis.ends_in_operand(alt);
    let words = sequence_in_words(model, &grammar.symbols(alt)[usize::from(is_round)..]);
    if is_prefix { format!("prefix {words}") } else { words }
}

fn sequence_in_words(model: &Model, symbols: &[Symbol]) -> String {
    let grammar = model.grammar();
    for symbol in symbols {
        if let Symbol::Terminal(terminal) = *symbol
            && let TerminalKind::Literal(text) = &grammar.terminal(terminal).kind
        {
            return literal_in_words(text);
        }
    }
    match symbols.first() {
        None => "empty".to_owned(),
        Some(&Symbol::Terminal(terminal)) => name_in_words(grammar.spelling(terminal)),
        Some(&Symbol::Rule(rule)) if grammar.is_named(rule) => name_in_words(model.name(rule)),
        Some(&Symbol::Rule(part)) => sequence_in_words(model, grammar.symbols(grammar.alternatives(part)[0])),
    }
}

/// How often a rule or a named token can occur among a node's children.
#[derive(Clone, Copy)]
struct Occurrences {
    /// Orders the fields as the alternative does.
    first_seen: usize,
    least: usize,
    most: usize,
    /// Whether one can stand after another that may be left out, so that an index does not say which is which.
    can_shift: bool,
}

type Census = BTreeMap<Symbol, Occurrences>;

fn fields(model: &Model, alt: AltId, identifiers: &BTreeMap<RuleId, String>, kinds: &mut Kinds<'_>) -> Vec<Field> {
    let mut census: Vec<_> = of_sequence(model, model.grammar().symbols(alt), &mut 0).into_iter().collect();
    census.sort_by_key(|(_, occurrences)| occurrences.first_seen);
    let is_infix = model.analysis().is_left_recursive_alt(alt) && model.analysis().ends_in_operand(alt);
    let own = Symbol::Rule(model.grammar().rule_of(alt));
    let mut in_alternative = Identifiers::default();
    let mut fields = Vec::new();
    for (symbol, Occurrences { least, most, can_shift, .. }) in census {
        let (item, name) = match symbol {
            Symbol::Rule(rule) => (Item::Rule(rule), identifiers[&rule].clone()),
            Symbol::Terminal(terminal) => {
                let kind = kinds.of_terminals([terminal])[0];
                (Item::Token(kind), kinds.all[kind].identifier.clone())
            }
        };
        if can_shift || most > MOST_FIELDS || most > least + 1 {
            fields.push(Field { identifier: in_alternative.fresh(&format!("{name} list")), item, count: Count::List });
            continue;
        }
        for index in 0..most {
            let name = if is_infix && symbol == own && most == 2 { ["left", "right"][index] } else { &name };
            let count = if index < least { Count::One(index) } else { Count::Optional(index) };
            fields.push(Field { identifier: in_alternative.fresh(name), item, count });
        }
    }
    fields
}

fn of_sequence(model: &Model, symbols: &[Symbol], seen: &mut usize) -> Census {
    let mut census = Census::new();
    for &symbol in symbols {
        for (symbol, later) in of_symbol(model, symbol, seen) {
            let sum = census.entry(symbol).or_insert(Occurrences { least: 0, most: 0, ..later });
            sum.can_shift |= later.can_shift || sum.least < sum.most;
            sum.least = sum.least.saturating_add(later.least);
            sum.most = sum.most.saturating_add(later.most);
        }
    }
    census
}

fn of_symbol(model: &Model, symbol: Symbol, seen: &mut usize) -> Census {
    let grammar = model.grammar();
    *seen += 1;
    let once = Census::from([(symbol, Occurrences { first_seen: *seen, least: 1, most: 1, can_shift: false })]);
    let rule = match symbol {
        Symbol::Rule(rule) => rule,
        Symbol::Terminal(terminal) => {
            let is_named = matches!(grammar.terminal(terminal).kind, TerminalKind::Name(_) | TerminalKind::Token(_));
            return if is_named { once } else { Census::new() };
        }
    };
    let (body, min, max) = match grammar.rule(rule).kind {
        RuleKind::Named | RuleKind::Token => return once,
        RuleKind::Group => return of_choice(model, grammar.alternatives(rule), seen),
        RuleKind::Repeat { max: Some(0), .. } => return Census::new(),
        RuleKind::Repeat { body, min, max } => (body, min, max),
        RuleKind::More { body } => (body, 0, None),
    };
    let mut census = of_symbol(model, Symbol::Rule(body), seen);
    for occurrences in census.values_mut() {
        occurrences.least = occurrences.least.saturating_mul(min.into());
        occurrences.most = occurrences.most.saturating_mul(max.map_or(usize::MAX, usize::from));
    }
    census
}

fn of_choice(model: &Model, alternatives: &[AltId], seen: &mut usize) -> Census {
    let mut census = Census::new();
    let mut holders: BTreeMap<Symbol, usize> = BTreeMap::new();
    for &alt in alternatives {
        for (symbol, here) in of_sequence(model, model.grammar().symbols(alt), seen) {
            *holders.entry(symbol).or_default() += 1;
            let all = census.entry(symbol).or_insert(here);
            all.least = all.least.min(here.least);
            all.most = all.most.max(here.most);
            all.can_shift |= here.can_shift;
        }
    }
    for (symbol, occurrences) in &mut census {
        if holders[symbol] < alternatives.len() {
            occurrences.least = 0;
        }
    }
    census
}
