//! Carries comments, prose and actions over into the target's comment style.

use bnfls_grammar::RuleId;
use bnfls_model::Model;
use bnfls_syntax::{BlockKind, Declaration, Directive, Notation, RuleRole, TokenKind};
use bnfls_text::BREAKS;

use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::Rule;
use crate::edit::{Side, definitions};

/// Under a longer name, the bars are not lined up with its end.
const DEEPEST_INDENT: usize = 100;

/// The comments that are about single alternatives, in the rules that have several.
#[derive(Default)]
pub(super) struct ByAlternative {
    rules: FxHashMap<RuleId, Vec<Remarks>>,
    /// Where each of them begins in the text.
    offsets: FxHashSet<u32>,
}

/// The comments of one alternative, in the target's style.
#[derive(Clone, Default)]
struct Remarks {
    above: Vec<String>,
    beside: Option<String>,
}

impl ByAlternative {
    pub fn new(model: &Model, rules: &[Rule], notation: &Notation) -> Self {
        let mut all = Self::default();
        for written in rules.iter().filter(|rule| rule.role != RuleRole::Skipped) {
            let Some(rule) = written.source.filter(|&rule| !model.draft().is_new(rule)) else { continue };
            let count = model.grammar().alternatives(rule).len();
            let has_comments = model.definitions(rule).any(|placed| placed.block.has_comments);
            if count < 2 || !has_comments || written.body.len() != count {
                continue;
            }
            for definition in definitions(model, rule).unwrap_or_default() {
                let header = if definition.first > 0 { definition.header() } else { Vec::new() };
                for note in header.into_iter().chain(definition.notes()).filter(|note| note.owner.is_some()) {
                    all.offsets.insert(definition.placed.start + note.span.start);
                    let remarks = all.rules.entry(rule).or_insert_with(|| vec![Remarks::default(); count]);
                    let remarks = &mut remarks[definition.first + note.top];
                    for line in inside(&note.text).lines().map(str::trim).filter(|line| !line.is_empty()) {
                        // The lines of a longer comment stay in their order.
                        remarks.above.extend(remarks.beside.take());
                        if note.side == Side::Above {
                            remarks.above.push(notation.commented(line));
                        } else {
                            remarks.beside = Some(notation.commented(line));
                        }
                    }
                }
            }
        }
        all
    }

    /// The rule with a line for each alternative, if any of them has a comment. The name is padded to `width`.
    pub fn definition(&self, rule: &Rule, width: usize, notation: &Notation) -> Option<String> {
        let remarks = self.rules.get(&rule.source?)?;
        let head = notation.head(&rule.name, width, rule.role);
        let alternatives: Vec<String> =
            rule.body.iter().map(|pieces| notation.sequence(pieces, notation.default_empty(), " ")).collect();
        let (bar, is_bar_last) = (notation.separator, notation.ends_rules_at_line_breaks());
        let indent = " ".repeat(head.chars().count().saturating_sub(2).min(DEEPEST_INDENT));
        let mut text = String::new();
        for (at, (alternative, remarks)) in alternatives.iter().zip(remarks).enumerate() {
            for line in &remarks.above {
                text += &format!("{}{line}\n", if at == 0 { "" } else { &indent });
            }
            let mut line = match at {
                0 => format!("{head}{alternative}"),
                _ if is_bar_last => format!("{indent}  {alternative}"),
                _ => format!("{indent}{bar} {alternative}"),
            };
            let ending = if at + 1 == alternatives.len() { notation.terminator } else { is_bar_last.then_some(bar) };
            line.truncate(line.trim_end().len());
            line.extend(ending.map(|mark| format!(" {mark}")));
            line.extend(remarks.beside.iter().map(|comment| format!("  {comment}")));
            text += &(line + "\n");
        }
        Some(text)
    }
}

/// The lines to put above each named rule, and those for the end of the file.
pub(super) fn by_rule(model: &Model, notation: &Notation, placed_apart: &ByAlternative) -> (Vec<String>, String) {
    let mut above = vec![String::new(); model.grammar().named_rules().len()];
    let mut pending = String::new();
    for (at, placed) in model.document().blocks().iter().enumerate() {
        let block = &placed.block;
        if at > 0 && block.text.trim_start_matches([' ', '\t']).starts_with(BREAKS) && !block.tokens.is_empty() {
            pending.push('\n');
        }
        // How the file is read, its start and its tokens are said anew, where the result needs it.
        let outdated: FxHashSet<&str> = Directive::all_in(block)
            .filter(|directive| !matches!(directive.verb, "allow" | "accept" | "reject" | "severity"))
            .map(|directive| block.slice(directive.span))
            .collect();
        let is_outdated = |line: &str| line.find("bnfls:").is_some_and(|at| outdated.contains(line[at..].trim_end()));
        let is_declaration = block.head().is_none()
            && block.kind != BlockKind::TokenSection
            && block.tokens.iter().any(|token| token.kind == TokenKind::Keyword && block.slice(token.span) != "%%");
        let kept = block.tokens.iter().filter(|token| {
            matches!(token.kind, TokenKind::Comment | TokenKind::Prose | TokenKind::Action)
                || token.kind == TokenKind::Keyword && block.head().is_some()
        });
        let kept = kept.filter(|token| !placed_apart.offsets.contains(&(placed.start + token.span.start)));
        let is_declared_anew = notation.has_declarations()
            && !block.has_comments
            && matches!(
                block.declarations.first(),
                Some(
                    Declaration::Token { alias: None, .. } | Declaration::Precedence { .. } | Declaration::Start { .. }
                )
            );
        let texts: Vec<&str> = if is_declared_anew {
            Vec::new()
        } else if is_declaration {
            vec![block.text.trim()]
        } else {
            kept.map(|token| {
                if token.kind == TokenKind::Comment { inside(block.slice(token.span)) } else { block.slice(token.span) }
            })
            .collect()
        };
        for line in texts.into_iter().flat_map(|text| text.trim().split(BREAKS).filter(|line| !line.trim().is_empty()))
        {
            if !(line.trim_start().starts_with("```") || is_outdated(line)) {
                pending += &(notation.commented(line.trim()) + "\n");
            }
        }
        if let Some(rule) = model.rule_of(placed) {
            above[rule.index()] += &std::mem::take(&mut pending);
        }
    }
    (above, pending)
}

/// A comment without its marks.
fn inside(comment: &str) -> &str {
    let marks = [
        ("/*", "*/"),
        ("(*", "*)"),
        ("<!--", "-->"),
        ("//", ""),
        ("--", ""),
        ("!!", ""),
        ("#", ""),
        (";", ""),
        ("%", ""),
    ];
    marks.into_iter().find_map(|(open, close)| comment.strip_prefix(open)?.strip_suffix(close)).unwrap_or(comment)
}
