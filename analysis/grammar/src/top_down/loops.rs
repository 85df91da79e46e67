//! Direct left recursion as a loop: `A → A x | y` is run as `y`, and then any number of rounds of `x`.

use rustc_hash::FxHashMap;

use crate::{
    analysis::Analysis,
    grammar::{Alt, AltId, Grammar, Rule, RuleId, RuleKind, Symbol},
    lists::Lists,
};

#[derive(Clone, Debug)]
pub struct Loop {
    pub rule: RuleId,
    /// The alternatives that begin with the rule itself.
    pub rounds: Vec<AltId>,
    /// The decision between the rounds and `exit`. Neither is in the grammar: only [`super::TopDown`] knows them.
    pub decision: RuleId,
    pub exit: AltId,
}

impl Analysis {
    /// Whether the rule is left-recursive only by alternatives that begin with its name, and go on to read a token.
    pub fn can_loop(&self, rule: RuleId) -> bool {
        let is_alone = self.cycle_of[rule.index()].is_some_and(|cycle| self.cycles[cycle as usize] == [rule]);
        let is_round = |alt: AltId| match self.grammar.symbols(alt).split_first() {
            Some((&first, rest)) if first == Symbol::Rule(rule) => {
                let is_recursive_twice = self.is_nullable(rule) && self.leading(rest).contains(&first);
                !is_recursive_twice && !self.are_nullable(rest) && !self.can_begin(rest, crate::Atom::END)
            }
            _ => false,
        };
        is_alone && self.is_productive(rule) && self.recursive_alternatives(rule).all(is_round)
    }

    pub(super) fn recursive_alternatives(&self, rule: RuleId) -> impl Iterator<Item = AltId> + '_ {
        self.grammar.alternatives(rule).iter().copied().filter(|&alt| self.is_left_recursive_alt(alt))
    }
}

/// The loops of a grammar, and if there are any, the analysis of a grammar that has tail rules for them.
///
/// There `A → A x | y` is `A → y` and `A' → x A' | ε`, and each use of `A` is `A A'`. An operand that precedence
/// bounds is a bare `A`, as in `E' → + E E'`: which operators it takes shapes the tree, but is no choice of tokens.
pub(super) fn unroll(analysis: &Analysis) -> (FxHashMap<RuleId, Loop>, Option<Analysis>) {
    let original = &analysis.grammar;
    let rules: Vec<RuleId> =
        original.named_rules().filter(|&rule| analysis.is_reached(rule) && analysis.can_loop(rule)).collect();
    if rules.is_empty() {
        return (FxHashMap::default(), None);
    }
    let mut grammar = Grammar { alts: Vec::new(), symbols: Vec::new(), ..original.clone() };
    let mut loops = FxHashMap::default();
    for (at, &rule) in rules.iter().enumerate() {
        let rounds = analysis.recursive_alternatives(rule).collect();
        let exit = AltId((original.alts.len() + at) as u32);
        loops.insert(rule, Loop { rule, rounds, decision: add_part(&mut grammar, rule), exit });
    }
    let climbing: Vec<RuleId> = rules.iter().copied().filter(|&rule| analysis.climbs(rule)).collect();
    for alt in original.all_alternatives() {
        let rule = original.rule_of(alt);
        let round_of = loops.get(&rule).filter(|_| analysis.is_left_recursive_alt(alt));
        let mut symbols = Vec::new();
        for &symbol in &original.symbols(alt)[usize::from(round_of.is_some())..] {
            symbols.push(symbol);
            if let Symbol::Rule(used) = symbol
                && let Some(found) = loops.get(&used)
            {
                symbols.push(Symbol::Rule(found.decision));
            }
        }
        if analysis.ends_in_operand(alt) && climbing.binary_search(&rule).is_ok() {
            symbols.pop();
        }
        symbols.extend(round_of.map(|found| Symbol::Rule(found.decision)));
        add_alternative(&mut grammar, round_of.map_or(rule, |found| found.decision), &symbols);
    }
    for rule in &rules {
        add_alternative(&mut grammar, loops[rule].decision, &[]);
    }
    for (at, &start) in original.starts.iter().enumerate() {
        if let Some(found) = loops.get(&start) {
            let whole = add_part(&mut grammar, start);
            add_alternative(&mut grammar, whole, &[Symbol::Rule(start), Symbol::Rule(found.decision)]);
            grammar.starts[at] = whole;
        }
    }
    let owners = grammar.alts.iter().enumerate().map(|(at, alt)| (alt.rule.0, AltId(at as u32)));
    grammar.alts_by_rule = Lists::new(grammar.rules.len(), owners);
    (loops, Some(Analysis::new(grammar)))
}

fn add_part(grammar: &mut Grammar, owner: RuleId) -> RuleId {
    grammar.rules.push(Rule { kind: RuleKind::Group, owner });
    RuleId(grammar.rules.len() as u32 - 1)
}

fn add_alternative(grammar: &mut Grammar, rule: RuleId, symbols: &[Symbol]) {
    let start = grammar.symbols.len() as u32;
    grammar.symbols.extend(symbols);
    grammar.alts.push(Alt { rule, symbols: start..grammar.symbols.len() as u32, number: 0 });
}
