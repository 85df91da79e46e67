//! Gives each rule and named terminal a name that is legal in the target notation, and still its own.

use bnfls_grammar::{RuleId, Symbol, TerminalId, TerminalKind, rewrite::Draft};
use bnfls_model::{Model, bare, is_upper_case};
use bnfls_syntax::{Family, Notation, is_name, is_prime};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct NewNames {
    rules: FxHashMap<RuleId, String>,
    /// By their spellings in the source.
    terminals: FxHashMap<String, String>,
}

impl NewNames {
    pub fn new(model: &Model, draft: &Draft, notation: &Notation) -> Self {
        let grammar = model.grammar();
        let key = |name: &str| if notation.family == Family::Abnf { name.to_lowercase() } else { name.to_owned() };
        let terminals: Vec<&str> = grammar
            .terminals()
            .filter(|&terminal| matches!(grammar.terminal(terminal).kind, TerminalKind::Name(_)))
            .map(|terminal| grammar.spelling(terminal))
            .collect();
        let old: Vec<&str> =
            draft.rules().map(|(_, rule)| rule.name.as_str()).chain(terminals.iter().copied()).collect();
        // The names that can stay are served first.
        let mut taken: FxHashSet<String> = FxHashSet::default();
        if notation.family == Family::Abnf && model.notation().family != Family::Abnf {
            // With no definition, these would be read as ABNF's core rules.
            taken.extend(
                terminals.iter().map(|name| key(bare(name))).filter(|name| notation.predefined(name).is_some()),
            );
            // ABNF has no `$`, and a rule called `eof` would capture the `EOF` that stands for it.
            let has_end = |alt| grammar.symbols(alt).contains(&Symbol::Terminal(TerminalId::END));
            taken.extend(grammar.all_alternatives().any(has_end).then(|| key("EOF")));
        }
        let stays: Vec<bool> =
            old.iter().map(|name| legal(bare(name), notation) == bare(name) && taken.insert(key(bare(name)))).collect();
        let rule_count = old.len() - terminals.len();
        let mut new = old.iter().zip(stays).enumerate().map(|(at, (old, stays))| {
            let base = legal(bare(old), notation);
            let mut candidates = std::iter::once(base.clone()).chain((2..).map(|number| format!("{base}{number}")));
            let name = candidates.find(|name| stays || taken.insert(key(name))).unwrap_or_default();
            let is_token =
                at >= rule_count && is_upper_case(&name) && !old.starts_with('<') && is_name(&name, false, notation);
            if notation.angle_names && !is_token { format!("<{name}>") } else { name }
        });
        let rules = draft.rules().map(|(id, _)| id).zip(&mut new).collect();
        Self { rules, terminals: terminals.iter().map(|&old| old.to_owned()).zip(new).collect() }
    }

    pub fn rule(&self, rule: RuleId) -> &str {
        &self.rules[&rule]
    }

    pub fn terminal(&self, spelling: &str) -> String {
        self.terminals.get(spelling).map_or(spelling, String::as_str).to_owned()
    }
}

/// By the notation's own definition, which is stricter than what bnfls reads.
fn legal(name: &str, notation: &Notation) -> String {
    let family = notation.family;
    let is_allowed = |c: char| match family {
        Family::Bnf | Family::Sql => true,
        Family::Arrow => c.is_alphanumeric() || "_-'".contains(c),
        Family::Abnf | Family::Gbnf => c.is_ascii_alphanumeric() || c == '-',
        Family::Iso => c.is_alphanumeric() || c == '_' || c == ' ',
        Family::W3c | Family::GrammarKit => c.is_alphanumeric() || c == '_' || c == '-',
        _ => c.is_alphanumeric() || c == '_',
    };
    if name.chars().all(is_allowed) && is_name(name, notation.angle_names, notation) {
        return name.to_owned();
    }
    let joint = if family.is_scannerless() { "-" } else { "_" };
    let spelled = name.replace(is_prime, " prime ");
    let words: Vec<&str> =
        spelled.split(|c: char| !c.is_alphanumeric() || !is_allowed(c)).filter(|word| !word.is_empty()).collect();
    let name = words.join(joint);
    if name.starts_with(char::is_alphabetic) {
        name
    } else {
        format!("rule{joint}{name}").trim_end_matches(joint).to_owned()
    }
}
