//! Points out a terminal that is used as ε would be, whatever its spelling.
//!
//! ```text
//! items → item items | 3
//! more  → , item more | 3
//! sign  → - | 3
//! ```

use bnfls_grammar::{AltId, Symbol, TerminalId};
use bnfls_model::{Code, Model, wording::quoted};
use rustc_hash::FxHashMap;

use crate::Finding;

/// In fewer rules it may well be a terminal that ends a list, as `;` does.
const FEWEST_RULES: usize = 3;
const FEWEST_LISTS: usize = 2;

/// `None` in a file that has a way to write ε, or a rule that can be empty.
pub(crate) fn finding(model: &Model) -> Option<Finding> {
    let (grammar, analysis) = (model.grammar(), model.analysis());
    if model.semantics().is_defined || grammar.all_rules().any(|rule| analysis.is_nullable(rule)) {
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
    let (terminal, alts) = alone
        .into_iter()
        .filter(|(_, alts)| alts.len() >= FEWEST_RULES && alts.iter().filter(ends_a_list).count() >= FEWEST_LISTS)
        .max_by_key(|(terminal, alts)| (alts.len(), *terminal))
        .filter(|(terminal, alts)| is_only_alone(*terminal, alts))?;
    let message = format!(
        "{} is read as a terminal, though it only stands alone and ends lists, as the empty string would",
        quoted(grammar.spelling(terminal))
    );
    let finding = Finding::new(Code::OtherReading, model.alt_span(alts[0]), message);
    Some(finding.note("help", "if it means nothing, write `ε`".to_owned()))
}
