//! Turns each decision into tests that are tried in order.

use std::collections::BTreeMap;

use bnfls_grammar::{
    AltId, Atom, RuleId, Symbol,
    top_down::{Binding, Choice},
};
use bnfls_model::{Model, wording::quoted};

use super::kinds::{Kinds, Set};

/// A set for the next token, one for the token after it, and so on.
pub(crate) type Path = Vec<Set>;

pub(super) struct Way {
    pub alt: AltId,
    /// It is taken if one of these fits, and none of an earlier way does.
    pub paths: Vec<Path>,
    pub binding: Binding,
    /// Whether the alternative ends in its rule and is run as a loop, so that a long list needs no deep stack.
    pub is_tail_round: bool,
}

pub(super) struct Fork {
    /// Tail rounds come first.
    pub ways: Vec<Way>,
    /// Taken if no way is. Without it, that is an error.
    pub otherwise: Option<AltId>,
}

pub(super) type Forks = BTreeMap<RuleId, Fork>;

/// The fork of each rule, part and loop that `start` leads to.
pub(super) fn all(model: &Model, start: RuleId, kinds: &mut Kinds<'_>) -> Result<Forks, String> {
    let grammar = model.grammar();
    let mut forks = Forks::new();
    let mut pending = vec![start];
    while let Some(rule) = pending.pop() {
        if forks.contains_key(&rule) {
            continue;
        }
        forks.insert(rule, fork(model, rule, rule, kinds)?);
        kinds.check_size()?;
        if let Some(of) = model.top_down().loop_of(rule) {
            forks.insert(of.decision, fork(model, rule, of.decision, kinds)?);
        }
        for symbol in grammar.alternatives(rule).iter().flat_map(|&alt| grammar.symbols(alt)) {
            if let Symbol::Rule(used) = *symbol {
                pending.push(used);
            }
        }
    }
    Ok(forks)
}

/// `decision` is `rule` itself, or its loop.
fn fork(model: &Model, rule: RuleId, decision: RuleId, kinds: &mut Kinds<'_>) -> Result<Fork, String> {
    let analysis = model.analysis();
    let Some(decided) = model.top_down().decision(analysis, decision) else {
        return Err(format!("working out the lookahead for {} takes too many steps", quoted(model.name(rule))));
    };
    let loop_of_rule = model.top_down().loop_of(rule);
    let at_end = decided.choices.get(&Atom::END).map(Choice::outcomes).unwrap_or_default();
    let is_tail_round = |alt: AltId| {
        let may_loop = loop_of_rule.is_none() && model.grammar().is_named(rule);
        may_loop && analysis.ends_in_operand(alt) && decided.otherwise != Some(alt) && !at_end.contains(&alt)
    };
    let rank = |alt: AltId| (decided.otherwise == Some(alt), !is_tail_round(alt), alt);
    // The next tokens of each way, by what must come after them.
    let mut ways: BTreeMap<_, BTreeMap<Vec<&[Atom]>, Vec<Atom>>> = BTreeMap::new();
    for (&next, choice) in &decided.choices {
        let mut add = |alt: AltId, later: &[_]| {
            if decided.otherwise != Some(alt) {
                let binding = loop_of_rule.map(|_| analysis.binding(alt, next)).unwrap_or_default();
                ways.entry((rank(alt), alt, binding)).or_default().entry(later.to_vec()).or_default().push(next);
            }
        };
        each_path(choice, &mut Vec::new(), None, &rank, &mut add);
    }
    let mut fork = Fork { ways: Vec::new(), otherwise: decided.otherwise };
    for ((_, alt, binding), groups) in ways {
        let mut paths = Vec::new();
        for (later, next) in groups {
            let sets = [next.as_slice()].into_iter().chain(later);
            paths.push(sets.map(|atoms| kinds.set(atoms.iter().copied())).collect());
        }
        fork.ways.push(Way { alt, paths, binding, is_tail_round: is_tail_round(alt) });
    }
    Ok(fork)
}

/// Calls `add` with each alternative and the tokens after the next that lead to it.
///
/// Of `id = …` and `id ( …`, only the one that is tested first looks at the second token. The other is the `fallback`
/// for any `id`, and so a wrong second token is reported where it stands.
fn each_path<'a, R: Ord>(
    choice: &'a Choice,
    later: &mut Vec<&'a [Atom]>,
    fallback: Option<AltId>,
    rank: &impl Fn(AltId) -> R,
    add: &mut impl FnMut(AltId, &[&'a [Atom]]),
) {
    let last = choice.outcomes().into_iter().max_by_key(|&alt| rank(alt));
    if let Some(last) = last.filter(|&last| Some(last) != fallback) {
        add(last, later);
    }
    if let Choice::Peek(cases) = choice {
        for (atoms, choice) in cases {
            later.push(atoms);
            each_path(choice, later, last, rank, add);
            later.pop();
        }
    }
}
