//! Tells a missing rule from a terminal that is simply named, and finds what a typo meant.

use std::cell::LazyCell;

use bnfls_grammar::RuleId;
use bnfls_model::{Code, Model, Slips, Undefined, bare, is_keyword, is_upper_case, wording::quoted};
use bnfls_syntax::{NodeKind, Undeclared, is_letter_name};

use crate::{Finding, Related, left_to_lexer::Lexer};

/// An undefined name that is written as a rule.
pub struct Suspect<'a> {
    pub undefined: &'a Undefined,
    pub meant: Option<RuleId>,
    /// The two rules whose names it joins.
    joined: Option<[RuleId; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    Letter,
    Upper,
    Capitalised,
    Lower,
}

fn case_of(name: &str) -> Case {
    match name {
        _ if is_letter_name(name) => Case::Letter,
        _ if is_upper_case(name) => Case::Upper,
        _ if name.starts_with(char::is_uppercase) => Case::Capitalised,
        _ => Case::Lower,
    }
}

pub fn suspects(model: &Model) -> Vec<Suspect<'_>> {
    // A file that could not be imported may define any name.
    if model.undefined.is_empty() || !model.is_complete() {
        return Vec::new();
    }
    let (document, grammar) = (model.document(), model.grammar());
    let mut cases = [0; 4];
    grammar.named_rules().for_each(|rule| cases[case_of(model.name(rule)) as usize] += 1);
    let mut missing = [0; 4];
    model.undefined.iter().for_each(|name| missing[case_of(document.word(name.word)) as usize] += 1);
    let is_usual = |case: Case| cases[case as usize] * 4 >= grammar.named_rules().len();
    // With no quotes to tell them apart, `Move`, `Turn`, `Until` and many more are keywords, beside a few rules.
    // So are all such names where `If`, `While` and `Or` have no rules.
    let is_capitalised_keyword = |name: &&str| case_of(name) == Case::Capitalised && is_keyword(&name.to_lowercase());
    let keywords = model.undefined.iter().map(|name| document.word(name.word)).filter(is_capitalised_keyword).count();
    let is_for_keywords = |case: Case| {
        let are_many = missing[case as usize] > 4.max(2 * cases[case as usize]);
        case == Case::Capitalised && (are_many || keywords >= 3)
    };
    let has_spaced_rules = LazyCell::new(|| grammar.named_rules().any(|rule| model.name(rule).contains(' ')));
    let headless =
        model.names.broken_blocks.iter().map(|&at| &document.blocks()[at].block).filter(|block| block.head().is_none());
    let headless: Vec<&str> = headless.take(20).map(|block| &*block.text).collect();
    let mut declared = model.steering.tokens.iter().map(|word| word.index()).collect::<Vec<_>>();
    declared.sort_unstable();
    let undeclared = model.semantics().undeclared;
    let has_tokens = !declared.is_empty() || model.names.rules.iter().any(|info| info.is_token);
    let has_angle_rules = LazyCell::new(|| has_angle_rules(model));
    let mut slips = Slips::new(grammar);
    let lexer = Lexer::new(model);
    let suspect = |undefined| {
        let &Undefined { word, angle, span, .. } = undefined;
        let (placed, notation) = (document.block_at(span.start)?, document.notation_at(span.start));
        let name = bare(&placed.block.text[(span.start - placed.start) as usize..(span.end - placed.start) as usize]);
        let case = case_of(name);
        // The definition may be the line that is being typed.
        if declared.binary_search(&word.index()).is_ok()
            || headless.iter().any(|text| text.contains(name))
            || !name.starts_with(char::is_alphabetic) && !angle
        {
            return None;
        }
        let is_written_as_rule = match case {
            _ if undeclared == Undeclared::Fault || undeclared == Undeclared::FaultBesideTokens && has_tokens => true,
            Case::Upper => angle && is_usual(Case::Upper),
            // Where no rule has brackets, `<any expression>` describes what it stands for.
            // So does `<more indentation than before>`, where no rule's name has a space.
            _ if angle => *has_angle_rules && (name.split(' ').count() < 3 || *has_spaced_rules),
            // `System.out.println`.
            _ if !notation.quoted && name.contains('.') => false,
            _ if ["True", "False", "None"].contains(&name) => false,
            _ if notation.angle_names || undeclared == Undeclared::Token => false,
            Case::Lower => notation.quoted && is_usual(case),
            _ => is_usual(case) && (notation.quoted || !is_for_keywords(case)),
        };
        // `ident` and `<char>` are left to the lexer, unless a rule that nothing uses has nearly that name.
        let is_primitive = undeclared == Undeclared::Unknown && lexer.knows(name, undefined);
        let is_part_of_word = || undeclared == Undeclared::Unknown && lexer.is_part_of_word(undefined);
        let is_missing = is_written_as_rule && !is_primitive && !is_part_of_word();
        let may_be_typo = is_written_as_rule || !notation.angle_names && cases[case as usize] > 0 && name.len() >= 5;
        let is_likely = |&rule: &RuleId| {
            let is_alike = is_written_as_rule || case_of(model.name(rule)) == case;
            // `digits = digit { digit }` has no typo.
            is_alike
                && (!is_primitive || rule != undefined.user && (!model.analysis().is_used(rule) || name.len() >= 6))
        };
        let meant = may_be_typo.then(|| slips.nearest(name, is_written_as_rule)).flatten().filter(is_likely);
        // `RETURN_STMT` could be a token, but not beside a rule `RETURN_STMTS` that nothing uses.
        let is_waiting = |&rule: &RuleId| {
            !model.analysis().is_used(rule) && case_of(model.name(rule)) == case && !model.names.info(rule).is_token
        };
        let meant = meant.or_else(|| {
            (may_be_typo && name.len() >= 6 && is_usual(case))
                .then(|| slips.nearest(name, true))
                .flatten()
                .filter(is_waiting)
        });
        let meant = meant.or_else(|| (!is_primitive && is_usual(case)).then(|| slips.abbreviated(name)).flatten());
        let is_bare_word = !angle && !notation.quoted && !notation.angle_names && case == Case::Lower;
        let is_open = meant.is_none() && is_bare_word && undeclared == Undeclared::Unknown;
        let meant = meant.or_else(|| is_open.then(|| same_phrase(model, name, undefined.user)).flatten());
        let is_other_case = notation.quoted && !angle && case == Case::Capitalised && cases[case as usize] == 0;
        let meant = meant.or_else(|| {
            model
                .find_rule(&name.to_lowercase())
                .filter(|&rule| is_other_case && !is_primitive && rule != undefined.user)
        });
        let meant =
            meant.or_else(|| (!is_primitive && angle == notation.angle_names).then(|| swapped(model, name)).flatten());
        let is_missing = is_missing || is_open && has_siblings(model, name);
        let may_be_joined = meant.is_none() && !is_primitive && !angle && !notation.quoted;
        let joined = may_be_joined.then(|| joined_rules(model, name, undefined.user)).flatten();
        (is_missing || meant.is_some() || joined.is_some()).then_some(Suspect { undefined, meant, joined })
    };
    model.undefined.iter().filter_map(suspect).collect()
}

/// The names that authors give to one kind of phrase, and hardly to a keyword.
const PHRASE_NAMES: [&[&str]; 5] =
    [&["term"], &["factor"], &["exp", "expr", "expression"], &["stmt", "statement"], &["decl", "declaration"]];

/// The rule `expr`, `Exp` or `expression` for a bare `exp`. In `Expr → expr`, and in `exp ( Expr )`, it is a terminal.
fn same_phrase(model: &Model, name: &str, user: RuleId) -> Option<RuleId> {
    let names = PHRASE_NAMES.iter().find(|names| names.contains(&name))?;
    let is_alike = |&rule: &RuleId| names.iter().any(|name| name.eq_ignore_ascii_case(model.name(rule)));
    let is_function = || ["sin", "log", "ln", "sqrt"].iter().any(|name| model.document().find_name(name).is_some());
    model.grammar().named_rules().find(is_alike).filter(|&rule| rule != user && !is_function())
}

/// The rule `expr` for `exrp`. A slip in a longer name is found otherwise, and a shorter one may be any word.
fn swapped(model: &Model, name: &str) -> Option<RuleId> {
    let [a, b, c, d] = *name.as_bytes() else { return None };
    [[a, c, b, d], [a, b, d, c]]
        .iter()
        .filter(|it| **it != [a, b, c, d])
        .find_map(|it| model.find_rule(str::from_utf8(it).ok()?))
}

/// Whether `while_stmt` stands beside two rules such as `if_stmt` and `call_stmt`.
fn has_siblings(model: &Model, name: &str) -> bool {
    let Some(kind) = name.rfind(['_', '-']).map(|at| &name[at..]) else { return false };
    let is_phrase = PHRASE_NAMES.iter().any(|names| names.contains(&&kind[1..]));
    is_phrase && model.grammar().named_rules().filter(|&rule| model.name(rule).ends_with(kind)).nth(1).is_some()
}

/// `SG` lacks a space if `S` and `G` are rules, and nothing leads to one of them. In the rule for `sum`,
/// `sum-term` lacks two.
fn joined_rules(model: &Model, name: &str, user: RuleId) -> Option<[RuleId; 2]> {
    const LONGEST: usize = 40;
    let cuts = name.char_indices().take(LONGEST).skip(1).filter(|&(_, c)| c.is_uppercase() || c == '-');
    let second = |at: usize| model.find_rule(name[at..].trim_start_matches('-'));
    let mut pairs = cuts.filter_map(|(at, _)| Some([model.find_rule(&name[..at])?, second(at)?]));
    let is_operand = |rule: RuleId| rule == user && name.contains('-');
    pairs.find(|pair| pair.iter().any(|&rule| !model.analysis().is_used(rule) || is_operand(rule)))
}

/// Whether any rule is named in angle brackets, where it is defined or where it is used.
fn has_angle_rules(model: &Model) -> bool {
    let mut nodes = model.document().blocks().iter().flat_map(|placed| &placed.block.nodes);
    model.names.rules.iter().any(|info| info.is_angle)
        || nodes
            .any(|node| matches!(node.kind, NodeKind::Name { word, angle: true } if model.names.rule(word).is_some()))
}

pub(crate) fn finding(model: &Model, suspect: &Suspect<'_>) -> Finding {
    let span = suspect.undefined.span;
    let name = model.document().slice(span);
    let mut message = format!("{} is not defined", quoted(&name));
    message.extend(suspect.meant.map(|rule| format!("; did you mean {}?", quoted(model.grammar().name(rule)))));
    let apart = suspect.joined.map(|pair| pair.map(|rule| model.grammar().name(rule))).map(|[first, second]| {
        let between = if name.len() > first.len() + second.len() && name.contains('-') { " - " } else { " " };
        format!("{first}{between}{second}")
    });
    message.extend(apart.map(|apart| format!("; did you mean {}?", quoted(&apart))));
    let mut finding = Finding::new(Code::UndefinedRule, span, message);
    finding.label = "analysed as a terminal".to_owned();
    finding.related.extend(
        suspect.meant.map(|rule| Related::context(model.rule_span(rule), "a rule with a similar name".to_owned())),
    );
    if suspect.meant.is_some() {
        return finding;
    }
    finding.note("help", format!("define it, or declare it with {}", quoted(&format!("bnfls: token {name}"))))
}
