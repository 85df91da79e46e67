//! Which branches of the diagrams are at fault, and what is written over them.

use std::collections::{BTreeMap, BTreeSet};

use bnfls_grammar::{AltId, RuleId, TerminalId};
use bnfls_model::{Model, wording::clip};

/// How many of the tokens that clash are named.
const NAMED: usize = 3;

#[derive(Default)]
pub(crate) struct Marks(BTreeMap<AltId, String>);

impl Marks {
    /// The conflicts and left recursions of `rules`, which are sorted.
    pub fn of(model: &Model, rules: &[RuleId]) -> Self {
        let (analysis, grammar) = (model.analysis(), model.grammar());
        let mut clashes: BTreeMap<AltId, BTreeSet<TerminalId>> = BTreeMap::new();
        for conflict in analysis.conflicts() {
            if rules.binary_search(&grammar.rule(conflict.decision).owner).is_ok() {
                for &alt in &conflict.alternatives {
                    clashes.entry(alt).or_default().extend(conflict.tokens.iter().take(NAMED + 1));
                }
            }
        }
        let mut marks = BTreeMap::new();
        for &rule in rules.iter().filter(|&&rule| !analysis.is_lexical(rule)) {
            for &alt in grammar.alternatives(rule).iter().filter(|&&alt| analysis.is_left_recursive_alt(alt)) {
                marks.insert(alt, "left recursion".to_owned());
            }
        }
        marks.extend(clashes.into_iter().map(|(alt, tokens)| (alt, clash(model, tokens))));
        Self(marks)
    }

    pub fn on(&self, alt: AltId) -> Option<&str> {
        self.0.get(&alt).map(String::as_str)
    }
}

fn clash(model: &Model, tokens: BTreeSet<TerminalId>) -> String {
    let spellings = model.spellings(tokens);
    if spellings.is_empty() {
        return "clash".to_owned();
    }
    let named: Vec<String> = spellings.iter().take(NAMED).map(|spelling| clip(spelling, 16)).collect();
    format!("clash on {}{}", named.join(" "), if spellings.len() > NAMED { " …" } else { "" })
}
