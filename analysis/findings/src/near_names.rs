//! The rules that a name with no definition may have been meant for, where the spelling alone says too little.

use bnfls_grammar::{Primitive, RuleId};
use bnfls_model::{Model, is_keyword, primitive};
use bnfls_syntax::NodeKind;
use heck::ToUpperCamelCase;

/// The names that authors give to one kind of phrase, and hardly to a keyword.
const PHRASE_NAMES: [&[&str]; 5] =
    [&["term"], &["factor"], &["exp", "expr", "expression"], &["stmt", "statement"], &["decl", "declaration"]];

/// The rule `expr`, `Exp` or `expression` for a bare `exp`. In `Expr → expr`, and in `exp ( Expr )`, it is a terminal.
pub(crate) fn same_phrase(model: &Model, name: &str, user: RuleId) -> Option<RuleId> {
    let names = PHRASE_NAMES.iter().find(|names| names.contains(&name))?;
    let is_alike = |&rule: &RuleId| names.iter().any(|name| name.eq_ignore_ascii_case(model.name(rule)));
    let is_function = || ["sin", "log", "ln", "sqrt"].iter().any(|name| model.document().find_name(name).is_some());
    model.grammar().named_rules().find(is_alike).filter(|&rule| rule != user && !is_function())
}

/// The rule `identifier` for an `id` or an `IDENTIFIER`, unless it is built on that name, as in `identifier = ID`.
pub(crate) fn same_word(model: &Model, name: &str) -> Option<RuleId> {
    const WORD_NAMES: [&[&str]; 2] = [&["id", "ident", "identifier"], &["num", "number"]];
    let is_among = |names: &[&str], name: &str| names.iter().any(|known| known.eq_ignore_ascii_case(name));
    let names = WORD_NAMES.iter().find(|names| is_among(names, name))?;
    let is_spelled = |rule: RuleId| {
        let nodes = model.definitions(rule).flat_map(|placed| &placed.block.nodes);
        let mut used = nodes.filter_map(|node| match node.kind {
            NodeKind::Name { word, .. } if model.names.rule(word) != Some(rule) => Some(model.document().word(word)),
            _ => None,
        });
        used.all(|used| matches!(primitive(used), Some(Primitive::Letter | Primitive::Digit | Primitive::Character)))
    };
    model.grammar().named_rules().find(|&rule| is_among(names, model.name(rule)) && is_spelled(rule))
}

/// The rule `Instr`, to which nothing leads, for a bare `instruction` in a rule that is in use.
pub(crate) fn shortened(model: &Model, name: &str, user: RuleId) -> Option<RuleId> {
    const SHORTEST: usize = 4;
    const FEWEST_CUT: usize = 3;
    if !model.analysis().is_used(user) || !name.chars().all(char::is_alphabetic) || is_keyword(name) {
        return None;
    }
    let cuts = name
        .char_indices()
        .map(|(at, _)| at)
        .filter(|at| (SHORTEST..=name.len().saturating_sub(FEWEST_CUT)).contains(at));
    let spellings = cuts.flat_map(|at| [name[..at].to_owned(), name[..at].to_upper_camel_case()]);
    spellings.filter_map(|short| model.find_rule(&short)).find(|&rule| !model.analysis().is_used(rule))
}

/// The rule `expr` for `exrp`. A slip in a longer name is found otherwise, and a shorter one may be any word.
pub(crate) fn swapped(model: &Model, name: &str) -> Option<RuleId> {
    let [a, b, c, d] = *name.as_bytes() else { return None };
    [[a, c, b, d], [a, b, d, c]]
        .iter()
        .filter(|it| **it != [a, b, c, d])
        .find_map(|it| model.find_rule(str::from_utf8(it).ok()?))
}

/// Whether `while_stmt` stands beside two rules such as `if_stmt` and `call_stmt`.
pub(crate) fn has_siblings(model: &Model, name: &str) -> bool {
    let Some(kind) = name.rfind(['_', '-']).map(|at| &name[at..]) else { return false };
    let is_phrase = PHRASE_NAMES.iter().any(|names| names.contains(&&kind[1..]));
    is_phrase && model.grammar().named_rules().filter(|&rule| model.name(rule).ends_with(kind)).nth(1).is_some()
}

/// `SG` lacks a space if `S` and `G` are rules, and nothing leads to one of them. In the rule for `sum`,
/// `sum-term` lacks two.
pub(crate) fn joined_rules(model: &Model, name: &str, user: RuleId) -> Option<[RuleId; 2]> {
    const LONGEST: usize = 40;
    let cuts = name.char_indices().take(LONGEST).skip(1).filter(|&(_, c)| c.is_uppercase() || c == '-');
    let second = |at: usize| model.find_rule(name[at..].trim_start_matches('-'));
    let mut pairs = cuts.filter_map(|(at, _)| Some([model.find_rule(&name[..at])?, second(at)?]));
    let is_operand = |rule: RuleId| rule == user && name.contains('-');
    pairs.find(|pair| pair.iter().any(|&rule| !model.analysis().is_used(rule) || is_operand(rule)))
}
