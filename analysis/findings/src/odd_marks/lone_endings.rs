//! Finds a terminal that is used as ε would be, whatever its spelling.
//!
//! ```text
//! items → item items | 3
//! more  → , item more | 3
//! sign  → - | 3
//! ```

use bnfls_grammar::{AltId, RuleId, Symbol, TerminalId, TerminalKind};
use bnfls_model::Model;
use rustc_hash::FxHashMap;

use super::{Mark, oddity::Oddity};

/// In fewer rules it may well be a terminal that ends a list, as `;` does.
const FEWEST_RULES: usize = 3;
const FEWEST_LISTS: usize = 2;

/// `None` if anything in the grammar can be empty: its author then has a way to write that.
pub(super) fn find(model: &Model) -> Option<Mark<'_>> {
    let (grammar, analysis) = (model.grammar(), model.analysis());
    if grammar.all_rules().any(|rule| analysis.is_nullable(rule)) {
        return None;
    }
    let mut alone: FxHashMap<TerminalId, Vec<AltId>> = FxHashMap::default();
    for alt in grammar.all_alternatives() {
        if let [Symbol::Terminal(terminal)] = *grammar.symbols(alt) {
            alone.entry(terminal).or_default().push(alt);
        }
    }
    let ends_a_list = |&&alt: &&AltId| {
        let rule = grammar.rule_of(alt);
        let goes_on = |&other: &AltId| other == alt || grammar.symbols(other).last() == Some(&Symbol::Rule(rule));
        grammar.alternatives(rule).len() > 1 && grammar.alternatives(rule).iter().all(goes_on)
    };
    let is_only_alone = |terminal: TerminalId, alts: &[AltId]| {
        let symbols = grammar.all_alternatives().flat_map(|alt| grammar.symbols(alt));
        symbols.filter(|&&symbol| symbol == Symbol::Terminal(terminal)).count() == alts.len()
    };
    // `args → list | " "`, from one who means nothing by it.
    let is_space =
        |terminal: TerminalId| matches!(&grammar.terminal(terminal).kind, TerminalKind::Literal(text) if text == " ");
    let is_suspect = |terminal: TerminalId, alts: &[AltId]| {
        if is_space(terminal) {
            return alts.iter().filter(|&&alt| has_phrase(model, grammar.rule_of(alt))).count() >= FEWEST_LISTS;
        }
        alts.len() >= FEWEST_RULES && alts.iter().filter(ends_a_list).count() >= FEWEST_LISTS
    };
    let (terminal, alts) = alone
        .into_iter()
        .filter(|(terminal, alts)| is_suspect(*terminal, alts))
        .max_by_key(|(terminal, alts)| (alts.len(), *terminal))
        .filter(|(terminal, alts)| is_only_alone(*terminal, alts))?;
    let oddity = if is_space(terminal) { Oddity::LoneSpace } else { Oddity::LoneEnding };
    Some(Mark { oddity, span: model.alt_span(alts[0]), text: grammar.spelling(terminal) })
}

/// Whether `rule` has an alternative of several symbols, itself or by a name. That is not so in `blank → " " | tab`.
fn has_phrase(model: &Model, rule: RuleId) -> bool {
    let grammar = model.grammar();
    let is_phrase = |&alt: &AltId| match *grammar.symbols(alt) {
        [Symbol::Terminal(_)] => false,
        [Symbol::Rule(used)] => grammar.alternatives(used).iter().any(|&inner| grammar.symbols(inner).len() > 1),
        _ => true,
    };
    !model.analysis().is_lexical(rule) && grammar.alternatives(rule).iter().any(is_phrase)
}
