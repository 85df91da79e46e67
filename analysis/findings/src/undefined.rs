//! Tells a missing rule from a terminal that is simply named, and finds what a typo meant.

use std::cell::LazyCell;

use bnfls_grammar::{RuleId, TerminalKind};
use bnfls_model::{Code, Model, Undefined, bare, is_upper_case, wording::quoted};
use bnfls_syntax::{TokenKind, Undeclared, is_letter_name};
use bnfls_text::Span;
use rustc_hash::FxHashMap;

use crate::{Finding, Related};

/// How many pairs of names are compared in the search for typos.
const COMPARISONS: usize = 200_000;

/// Keywords of many languages, which their manuals set in bold instead of quoting them.
#[rustfmt::skip]
const KEYWORDS: [&str; 42] = [
    "and", "begin", "break", "case", "class", "const", "continue", "def", "do", "elif", "else", "elseif", "end",
    "false", "fi", "for", "fun", "function", "goto", "if", "import", "in", "let", "local", "new", "nil", "not", "null",
    "od", "of", "or", "print", "read", "repeat", "return", "skip", "then", "true", "until", "var", "void", "while",
];

/// An undefined name that is written as a rule.
pub struct Suspect<'a> {
    pub undefined: &'a Undefined,
    pub meant: Option<RuleId>,
    /// The name, where it begins a line that was taken for prose.
    skipped: Option<Span>,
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
    let (document, grammar, notation) = (model.document(), model.grammar(), model.notation());
    let mut cases = [0; 4];
    grammar.named_rules().for_each(|rule| cases[case_of(model.name(rule)) as usize] += 1);
    let is_usual = |case: Case| cases[case as usize] * 4 >= grammar.named_rules().len();
    let headless =
        model.names.broken_blocks.iter().map(|&at| &document.blocks()[at].block).filter(|block| block.head().is_none());
    let headless: Vec<&str> = headless.take(20).map(|block| &*block.text).collect();
    let mut declared = model.steering.tokens.iter().map(|word| word.index()).collect::<Vec<_>>();
    declared.sort_unstable();
    let undeclared = model.semantics().undeclared;
    let has_tokens = !declared.is_empty() || model.names.rules.iter().any(|info| info.is_token);
    let mut budget = COMPARISONS;
    let (has_bare_keywords, prose) = (LazyCell::new(|| has_bare_keywords(model)), LazyCell::new(|| prose_heads(model)));
    let suspect = |undefined| {
        let &Undefined { word, angle, span, .. } = undefined;
        let placed = document.block_at(span.start)?;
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
            _ if angle => true,
            _ if notation.angle_names || undeclared == Undeclared::Token => false,
            Case::Lower => notation.quoted && is_usual(case) && !(KEYWORDS.contains(&name) && *has_bare_keywords),
            _ => is_usual(case),
        };
        let may_be_typo = !notation.angle_names && is_usual(case) && name.len() >= 5;
        let meant = (is_written_as_rule || may_be_typo)
            .then(|| nearest(model, name, is_written_as_rule, &mut budget))
            .flatten();
        (is_written_as_rule || meant.is_some()).then(|| Suspect { undefined, meant, skipped: prose.get(name).copied() })
    };
    model.undefined.iter().filter_map(suspect).collect()
}

/// Whether the file quotes its punctuation only, and leaves several keywords bare.
fn has_bare_keywords(model: &Model) -> bool {
    let grammar = model.grammar();
    let mut bare = 0;
    for terminal in grammar.terminals() {
        match &grammar.terminal(terminal).kind {
            TerminalKind::Literal(text) if KEYWORDS.contains(&text.as_str()) => return false,
            TerminalKind::Name(text) if KEYWORDS.contains(&text.as_str()) => bare += 1,
            _ => {}
        }
    }
    bare >= 2
}

/// The first word of each line of prose.
fn prose_heads(model: &Model) -> FxHashMap<&str, Span> {
    let texts = model.document().blocks().iter().filter(|placed| placed.block.head().is_none());
    let lines = texts.flat_map(|placed| placed.block.tokens_of(TokenKind::Prose).map(move |span| (placed, span)));
    let heads = lines.filter_map(|(placed, span)| {
        let word = placed.block.slice(span).split(|c: char| !c.is_alphanumeric() && !"_-'".contains(c)).next()?;
        Some((word, Span::new(0, word.len()).shift(placed.start + span.start)))
    });
    heads.collect()
}

/// The rule whose name is a slip away from `name`. Unless the name `is_surely_wrong`, it must be a slip inside
/// the word: `stmts` beside `stmt` is no typo.
fn nearest(model: &Model, name: &str, is_surely_wrong: bool, budget: &mut usize) -> Option<RuleId> {
    let rules = model.grammar().named_rules();
    *budget = budget.checked_sub(rules.len())?;
    let allowed = if is_surely_wrong && name.len() >= 10 { 2 } else { usize::from(name.len() >= 4) };
    let letters = |name: &str| name.chars().filter(|c| c.is_alphabetic()).collect::<String>();
    let near = rules.filter_map(|rule| {
        let other = model.name(rule);
        let (a, b) = (name.as_bytes(), other.as_bytes());
        let (same_start, same_end) =
            (a.first()?.eq_ignore_ascii_case(b.first()?), a.last()?.eq_ignore_ascii_case(b.last()?));
        if a.len().abs_diff(b.len()) > allowed
            || a.len() > 100
            || !(if is_surely_wrong { same_start || same_end } else { same_start && same_end })
        {
            return None;
        }
        let distance = if is_surely_wrong && name.len() > 1 && name.eq_ignore_ascii_case(other) {
            0
        } else {
            strsim::osa_distance(name, other)
        };
        // `expr1` is not a misspelt `expr2`.
        let is_numbered_apart = letters(name) == letters(other)
            && (name.contains(|c: char| c.is_numeric() || c == '\'')
                || other.contains(|c: char| c.is_numeric() || c == '\''));
        (distance <= allowed && !is_numbered_apart && name != other).then_some((distance, rule))
    });
    near.min().map(|(_, rule)| rule)
}

pub(crate) fn finding(model: &Model, suspect: &Suspect<'_>) -> Finding {
    let span = suspect.undefined.span;
    let name = model.document().slice(span);
    let mut message = format!("{} is not defined", quoted(&name));
    message.extend(suspect.meant.map(|rule| format!("; did you mean {}?", quoted(model.grammar().name(rule)))));
    let mut finding = Finding::new(Code::UndefinedRule, span, message);
    finding.label = "analysed as a terminal".to_owned();
    finding.related.extend(
        suspect.meant.map(|rule| Related::context(model.rule_span(rule), "a rule with a similar name".to_owned())),
    );
    finding.related.extend(
        suspect.skipped.map(|span| Related::context(span, "this line is read as prose, and skipped".to_owned())),
    );
    match (suspect.meant, suspect.skipped) {
        (_, Some(_)) => finding.note(
            "help",
            format!("if that line is its rule, write {} after the name", quoted(model.notation().define)),
        ),
        (Some(_), None) => finding,
        (None, None) => {
            finding.note("help", format!("define it, or declare it with {}", quoted(&format!("bnfls: token {name}"))))
        }
    }
}
