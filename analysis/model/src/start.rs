//! Finds the start rule where the user has named none.

use bnfls_grammar::{Grammar, RuleId, RuleKind, StartName, Symbol, TerminalId, likely_start};
use bnfls_syntax::{Document, NodeKind, StartRule, bare};

use crate::{
    Undefined,
    names::{Names, is_upper_case},
    slips::Slips,
};

/// What authors call the start rule.
#[rustfmt::skip]
const USUAL_NAMES: [&str; 19] = [
    "s", "start", "root", "program", "goal", "programa", "programme", "prog", "translation_unit", "translation-unit",
    "compilation_unit", "compilation-unit", "compilationunit", "source_file", "sourcefile", "toprule", "top_rule",
    "startrule", "start_rule",
];

/// What they also call it, but other rules too.
#[rustfmt::skip]
const POSSIBLE_NAMES: [&str; 15] = [
    "file", "module", "document", "script", "source", "input", "grammar", "unit", "main", "code", "statements", "stmts",
    "template", "sourceblock", "toplevel",
];

/// What a grammar is about that has no rule for a whole text.
const GENERAL_NAMES: [(StartName, &[&str]); 3] = [
    (
        StartName::Unit,
        &["block", "function", "func", "fn", "proc", "item", "declaration", "definition", "class", "impl"],
    ),
    (StartName::Statement, &["statement", "stmt", "command"]),
    (StartName::Expression, &["expression", "expr", "exp"]),
];

pub(crate) fn start_name(grammar: &Grammar, rule: RuleId) -> StartName {
    let kinds = [(StartName::Usual, &USUAL_NAMES[..]), (StartName::Possible, &POSSIBLE_NAMES[..])];
    let is_among = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(bare(grammar.name(rule))));
    kinds.into_iter().chain(GENERAL_NAMES).find(|(_, names)| is_among(names)).map_or(StartName::Other, |(kind, _)| kind)
}

pub(crate) fn start(grammar: &Grammar, document: &Document, names: &Names, undefined: &[Undefined]) -> Option<RuleId> {
    let prescribed = match document.notation().semantics().start {
        StartRule::Likely => None,
        StartRule::EndsInput => ends_input(grammar),
        StartRule::First => grammar.named_rules().find(|&rule| !names.info(rule).is_token),
        StartRule::Usual(name) | StartRule::Required(name) => names.find(document, name),
    };
    let name_of = |rule: RuleId| start_name(grammar, rule);
    // A half-typed first rule leads nowhere yet, which is no reason to choose another.
    let steady = grammar.named_rules().next().filter(|&first| {
        name_of(first) == StartName::Usual || names.info(first).is_opaque && !is_a_leaf(document, names, first)
    });
    let meant = || {
        let mut slips = Slips::new(grammar);
        let meant = |name: &Undefined| {
            let text = document.word(name.word);
            // The keyword `MODULE` is no slip for `<module>`.
            let is_alike = |&rule: &RuleId| {
                names.info(rule).is_angle == name.angle && names.info(rule).is_upper == is_upper_case(text)
            };
            Some((name.user, slips.nearest(text, true).filter(is_alike)?))
        };
        undefined.iter().filter_map(meant).collect()
    };
    prescribed.or(steady).or_else(|| likely_start(grammar, &name_of, &meant))
}

/// The first rule, if it reads the end of input. Or else the first such rule that no other uses.
fn ends_input(grammar: &Grammar) -> Option<RuleId> {
    let (mut is_used, mut has_end) = (vec![false; grammar.named_rules().len()], Vec::new());
    for alt in grammar.all_alternatives() {
        let owner = grammar.rule(grammar.rule_of(alt)).owner;
        for &symbol in grammar.symbols(alt) {
            match symbol {
                Symbol::Rule(used) if grammar.is_named(used) && used != owner => is_used[used.index()] = true,
                Symbol::Terminal(TerminalId::END) if grammar.rule(owner).kind == RuleKind::Named => has_end.push(owner),
                _ => {}
            }
        }
    }
    has_end.into_iter().find(|rule| rule.index() == 0 || !is_used[rule.index()])
}

/// Whether a broken rule is plainly at the bottom of the grammar: others name it, and it names none.
fn is_a_leaf(document: &Document, names: &Names, rule: RuleId) -> bool {
    let info = names.info(rule);
    let mut nodes = document.blocks().iter().skip(info.block as usize + 1).flat_map(|placed| &placed.block.nodes);
    let is_own = |kind: NodeKind| matches!(kind, NodeKind::Name { word, .. } if word == info.word);

    let uses_rules = document.blocks()[info.block as usize]
        .block
        .nodes
        .iter()
        .any(|node| matches!(node.kind, NodeKind::Name { word, .. } if names.rule(word).is_some()));
    info.is_token || !uses_rules && nodes.any(|node| is_own(node.kind))
}
