//! Seeded grammars that need lookahead, loops or precedence, and the trees that their sentences should have.
//!
//! A tree is written as generated programs print it: `(e (e "a") "+" (e "a"))`.

use bnfls_grammar::{
    Symbol,
    run::{Derivation, Event},
};
use bnfls_model::Model;
use fastrand::Rng;

use crate::{
    random::{Part, Random},
    read,
};

/// The grammar's text, with a target and with every left recursion allowed.
pub fn steered(grammar: &Random, k: usize) -> String {
    format!("// bnfls: target ll{k}\n{}", grammar.text().replace("// rule", "// bnfls: allow left-recursion in rule"))
}

/// An LL(1) grammar, grown by rounds and by alternatives that begin like others, while bnfls finds no conflict.
pub fn grown(rng: &mut Rng, k: usize, has_operators: bool) -> Random {
    let mut grammar = Random::ll1(rng, has_operators);
    for _ in 0..12 {
        let mut next = grammar.clone();
        let rule = rng.usize(..next.0.len());
        let sibling = &next.0[rule][rng.usize(..next.0[rule].len())];
        let mut parts =
            if rng.u8(..3) == 0 { vec![Part::Rule(rule)] } else { sibling[..sibling.len().min(k - 1)].to_vec() };
        parts.push(Part::Terminal(rng.char('a'..='j')));
        if rng.bool() {
            parts.push(Part::Rule(rng.usize(..next.0.len())));
        }
        let place = rng.usize(..=next.0[rule].len());
        next.0[rule].insert(place, parts);
        let model = read(&steered(&next, k));
        if model.conflict_count() == 0 && model.left_recursive_rules().all(|rule| model.is_loop(rule)) {
            grammar = next;
        }
    }
    grammar
}

/// The tree of a derivation whose tokens are the characters of `input`. The rounds of a rule that ends in itself are
/// siblings, unless it is left-recursive too.
pub fn printed(model: &Model, derivation: &Derivation, input: &str) -> String {
    struct Open {
        is_shown: bool,
        ends_in_round: bool,
        symbols_left: usize,
    }
    let grammar = model.grammar();
    let mut text = String::new();
    let mut open: Vec<Open> = Vec::new();
    for event in derivation.events(grammar) {
        let mut is_round = false;
        if let Some(parent) = open.last_mut().filter(|_| !matches!(event, Event::Close(_))) {
            parent.symbols_left -= 1;
            is_round = parent.ends_in_round && parent.symbols_left == 0;
        }
        match event {
            Event::Open(alt) => {
                let (rule, symbols) = (grammar.rule_of(alt), grammar.symbols(alt));
                let is_shown = grammar.is_named(rule) && !is_round;
                if is_shown {
                    text += &format!(" ({}", model.name(rule));
                }
                let is_tail = symbols.last() == Some(&Symbol::Rule(rule)) && grammar.is_named(rule);
                let ends_in_round = is_tail && !model.analysis().is_left_recursive(rule);
                open.push(Open { is_shown, ends_in_round, symbols_left: symbols.len() });
            }
            Event::Token(_, at) => text += &format!(" {:?}", &input[at..=at]),
            Event::Close(_) => text += if open.pop().is_some_and(|node| node.is_shown) { ")" } else { "" },
        }
    }
    text.split_off(1)
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Infix,
    Prefix,
    Postfix,
}

#[derive(Clone, Copy)]
struct Operator {
    sign: char,
    place: Place,
    level: usize,
}

/// One rule `e` of operators, with `a` and parentheses for its operands. `-` is both infix and prefix.
pub struct Operators {
    /// The verb that declares each level, from the loosest.
    levels: Vec<&'static str>,
    operators: Vec<Operator>,
}

impl Operators {
    pub fn new(rng: &mut Rng) -> Self {
        let mut levels: Vec<_> = (0..rng.usize(1..5)).map(|_| ["left", "right", "nonassoc"][rng.usize(..3)]).collect();
        let prefix_level = rng.usize(..=levels.len());
        levels.insert(prefix_level, "prefix");
        let mut operators = vec![Operator { sign: '-', place: Place::Prefix, level: prefix_level }];
        for (at, sign) in "-+*^<!~".chars().enumerate() {
            let places = [Place::Infix, Place::Infix, Place::Prefix, Place::Postfix];
            let place = if at == 0 { Place::Infix } else { places[rng.usize(..4)] };
            let level = (prefix_level + rng.usize(1..levels.len())) % levels.len();
            operators.push(Operator { sign, place, level });
        }
        rng.shuffle(&mut operators);
        Self { levels, operators }
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for (level, verb) in self.levels.iter().enumerate() {
            let own = self.operators.iter().filter(|operator| operator.level == level);
            let signs: String = own.map(|operator| format!(" \"{}\"", operator.sign)).collect();
            if !signs.is_empty() {
                text += &format!("// bnfls: {verb}{signs}\n");
            }
        }
        text += "<e> ::= \"a\" | \"(\" <e> \")\"";
        for Operator { sign, place, .. } in &self.operators {
            text += &match place {
                Place::Infix => format!(" | <e> \"{sign}\" <e>"),
                Place::Prefix => format!(" | \"{sign}\" <e>"),
                Place::Postfix => format!(" | <e> \"{sign}\""),
            };
        }
        text + "\n"
    }

    /// A sentence but for chains that `nonassoc` forbids.
    pub fn expression(&self, rng: &mut Rng, depth: usize) -> String {
        let Operator { sign, place, .. } = self.operators[rng.usize(..self.operators.len())];
        match place {
            _ if depth == 0 => "a".to_owned(),
            _ if rng.u8(..8) == 0 => format!("({})", self.expression(rng, depth - 1)),
            Place::Infix => format!("{}{sign}{}", self.expression(rng, depth - 1), self.expression(rng, depth - 1)),
            Place::Prefix => format!("{sign}{}", self.expression(rng, depth - 1)),
            Place::Postfix => format!("{}{sign}", self.expression(rng, depth - 1)),
        }
    }

    /// The tree of an [`Self::expression`], by shifting and reducing as yacc does. `None` at a forbidden chain.
    pub fn tree(&self, input: &str) -> Option<String> {
        // Each operator that waits for its operand, with the text of its node so far. `None` is a parenthesis.
        let mut waiting: Vec<(Option<Operator>, String)> = Vec::new();
        let mut operand: Option<String> = None;
        for sign in input.chars().chain(['$']) {
            let is_fitting =
                |operator: &&Operator| operator.sign == sign && (operator.place == Place::Prefix) == operand.is_none();
            let next = self.operators.iter().find(is_fitting).copied();
            let Some(mut left) = operand.take() else {
                match sign {
                    'a' => operand = Some("(e \"a\")".to_owned()),
                    _ => waiting.push((next, format!("(e \"{sign}\""))),
                }
                continue;
            };
            while let Some((Some(top), text)) = waiting.last() {
                match next.map(|next| (next.level.cmp(&top.level), self.levels[next.level])) {
                    Some((std::cmp::Ordering::Greater, _) | (std::cmp::Ordering::Equal, "right")) => break,
                    Some((std::cmp::Ordering::Equal, "nonassoc")) => return None,
                    _ => left = format!("{text} {left})"),
                }
                waiting.pop();
            }
            match next.map(|next| next.place) {
                Some(Place::Infix) => waiting.push((next, format!("(e {left} \"{sign}\""))),
                Some(_) => operand = Some(format!("(e {left} \"{sign}\")")),
                None if sign == ')' => operand = Some(format!("{} {left} \")\")", waiting.pop()?.1)),
                None => operand = Some(left),
            }
        }
        operand
    }
}
