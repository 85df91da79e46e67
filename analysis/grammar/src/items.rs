//! The LR(0) items that are valid for a viable prefix.

use rustc_hash::FxHashSet;

use crate::{
    analysis::Analysis,
    grammar::{AltId, RuleId, Symbol},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item {
    /// `None` is the added rule `S' → S`.
    pub alt: Option<AltId>,
    pub dot: usize,
}

/// Fails with the index of the first symbol that no item allows.
pub fn valid_items(analysis: &Analysis, start: RuleId, prefix: &[Symbol]) -> Result<Vec<Item>, usize> {
    let grammar = &analysis.grammar;
    let next = |item: &Item| match item.alt {
        Some(alt) => grammar.symbols(alt).get(item.dot).copied(),
        None => (item.dot == 0).then_some(Symbol::Rule(start)),
    };
    // An alternative that derives no sentence is in no rightmost derivation of one.
    let is_live = |alt: &&AltId| {
        grammar
            .symbols(**alt)
            .iter()
            .all(|symbol| !matches!(symbol, Symbol::Rule(rule) if !analysis.is_productive(*rule)))
    };
    let close = |mut items: Vec<Item>| {
        let mut seen = FxHashSet::default();
        let mut at = 0;
        while let Some(item) = items.get(at) {
            at += 1;
            if let Some(Symbol::Rule(rule)) = next(item)
                && seen.insert(rule)
            {
                items.extend(
                    grammar.alternatives(rule).iter().filter(is_live).map(|&alt| Item { alt: Some(alt), dot: 0 }),
                );
            }
        }
        items
    };
    prefix.iter().enumerate().try_fold(close(vec![Item { alt: None, dot: 0 }]), |items, (at, &symbol)| {
        let kernel: Vec<Item> = items
            .iter()
            .filter(|item| next(item) == Some(symbol))
            .map(|item| Item { dot: item.dot + 1, ..*item })
            .collect();
        if kernel.is_empty() { Err(at) } else { Ok(close(kernel)) }
    })
}
