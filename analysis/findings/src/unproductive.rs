//! Puts recursion with no way out into words, and tells its cause from the rules that it spoils.

use bnfls_grammar::{Position, RuleId, Symbol, TerminalKind};
use bnfls_model::{
    Code, Model, bare, is_keyword,
    wording::{list, quoted},
};
use bnfls_text::BREAKS;

use crate::{Finding, Related};

/// How many alternatives are pointed at.
const POINTED_AT: usize = 10;
/// If more rules than this are spoilt by others, their errors would bury the cause, so they get hints.
const MOST_ECHOES: usize = 3;

/// The rules that derive no sentence.
pub(crate) struct Barren {
    count: usize,
    /// Those that are at fault themselves.
    causes: Vec<RuleId>,
}

impl Barren {
    pub fn of(model: &Model) -> Self {
        let analysis = model.analysis();
        let count = model.grammar().named_rules().filter(|&rule| !analysis.is_productive(rule)).count();
        Self { count, causes: if count == 0 { Vec::new() } else { analysis.dead_ends() } }
    }

    fn is_echo(&self, model: &Model, rule: RuleId) -> bool {
        !model.analysis().is_productive(rule) && !self.causes.is_empty() && self.causes.binary_search(&rule).is_err()
    }

    /// Whether the finding on `rule` is at most a hint. A cause that a comment allows leaves the others as they are.
    pub fn is_muted(&self, model: &Model, rule: RuleId) -> bool {
        self.is_echo(model, rule)
            && self.count - self.causes.len() > MOST_ECHOES
            && !model.is_allowed(Code::UnproductiveRule, self.causes[0])
    }

    pub fn finding(&self, model: &Model, rule: RuleId) -> Finding {
        let (analysis, grammar) = (model.analysis(), model.grammar());
        let name = quoted(grammar.name(rule));
        let mut finding =
            Finding::new(Code::UnproductiveRule, model.rule_span(rule), format!("{name} derives no finite sentence"));
        let never_ends = |&position: &Position| match grammar.symbol(position) {
            Symbol::Rule(used) => !analysis.is_productive(used),
            symbol => is_token_of(model, symbol, rule),
        };
        let blockers = grammar
            .alternatives(rule)
            .iter()
            .take(POINTED_AT)
            .filter_map(|&alt| grammar.positions(alt).find(never_ends));
        finding.label = "every alternative needs a rule that never ends".to_owned();
        finding.related.extend(
            blockers.map(|position| Related::context(model.symbol_span(position), "this never ends".to_owned())),
        );
        if self.is_echo(model, rule) {
            let causes = list(self.causes.iter().map(|&cause| quoted(grammar.name(cause))), "or");
            return finding.note("note", format!("the fault is in {causes}"));
        }
        finding.notes.extend(advice(model, rule).map(|help| ("help", help)));
        finding
    }
}

/// Whether each alternative of a token rule holds that token: `DIGITS = digit DIGITS`. To the analysis it is a terminal.
pub(crate) fn is_endless_token(model: &Model, rule: RuleId) -> bool {
    let grammar = model.grammar();
    let holds_itself = |&alt: &_| grammar.symbols(alt).iter().any(|&symbol| is_token_of(model, symbol, rule));
    let alternatives = grammar.alternatives(rule);
    model.is_token(rule) && !model.names.info(rule).is_opaque && alternatives.iter().all(holds_itself)
}

fn is_token_of(model: &Model, symbol: Symbol, rule: RuleId) -> bool {
    matches!(symbol, Symbol::Terminal(it) if model.grammar().terminal(it).kind == TerminalKind::Token(rule))
}

fn advice(model: &Model, rule: RuleId) -> Option<String> {
    let grammar = model.grammar();
    let &[only] = grammar.alternatives(rule) else { return None };
    let (name, text) = (grammar.name(rule), model.document().slice(model.alt_span(only)));
    if text.contains(BREAKS) {
        let bar = model.notation().separator;
        return Some(format!("its lines are read as one sequence; if they are alternatives, put `{bar}` between them"));
    }
    (is_keyword(bare(name)) && text.starts_with(name))
        .then(|| format!("{} is read as this rule; where it is the keyword, quote it", quoted(name)))
}
