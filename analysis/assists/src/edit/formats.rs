//! What an edit must mind, so that a file in a defined format still loads in its tool and means the same there.

use bnfls_grammar::{RuleId, rewrite::Draft};
use bnfls_model::{Model, references::uses_of_word};
use bnfls_syntax::{BlockKind, Declaration, Lexing, NodeKind, Placed, TokenKind};
use bnfls_text::{Edit, Span};

/// The rules of the file that `draft` changes or removes.
fn touched<'a>(model: &'a Model, draft: &'a Draft) -> impl Iterator<Item = RuleId> + 'a {
    draft.changes(model.draft()).filter(|&rule| !draft.is_new(rule))
}

/// Whether the rules that `draft` touches mean no more than their alternatives say.
///
/// A token rule of ANTLR or Lark does: its order and its greed count. Even one that no rule uses takes its text
/// away from the other tokens in ANTLR. So does a rule with parameters.
pub(super) fn is_in_the_rules_alone(model: &Model, draft: &Draft) -> bool {
    let semantics = model.semantics();
    touched(model, draft).all(|rule| {
        let is_removed = draft.rule(rule).alternatives.is_empty();
        let mut declarations = model.definitions(rule).flat_map(|placed| &placed.block.declarations);
        declarations.all(|declaration| match *declaration {
            Declaration::TokenRule { is_fragment } => {
                is_removed && (is_fragment || semantics.lexing != Lexing::Longest)
            }
            Declaration::Parameter { .. } => is_removed,
            _ => true,
        })
    })
}

/// `edits`, and those that take the rules which `draft` removes out of lists such as `%type`.
pub(super) fn with_lists(model: &Model, draft: &Draft, mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.extend(unlisted(model, draft));
    edits.sort_by_key(|edit| edit.span);
    edits
}

fn unlisted(model: &Model, draft: &Draft) -> Vec<Edit> {
    let removed: Vec<RuleId> = touched(model, draft).filter(|&rule| draft.rule(rule).alternatives.is_empty()).collect();
    if removed.is_empty() || !model.semantics().is_defined {
        return Vec::new();
    }
    let is_list =
        |placed: &&Placed| placed.block.kind == BlockKind::Declaration && placed.block.declarations.is_empty();
    let mut edits = Vec::new();
    for placed in model.document().blocks().iter().filter(is_list) {
        let block = &placed.block;
        let is_removed = |kind: NodeKind| matches!(kind, NodeKind::Name { word, .. } if model.names.rule(word).is_some_and(|rule| removed.contains(&rule)));
        let names: Vec<Span> = block.nodes.iter().filter(|node| is_removed(node.kind)).map(|node| node.span).collect();
        let mut own_tokens =
            block.tokens.iter().filter(|token| token.kind != TokenKind::Comment).map(|token| token.span);
        let is_emptied =
            !names.is_empty() && names.len() == block.nodes.len() && block.tokens_of(TokenKind::Literal).count() == 0;
        if let Some(first) = own_tokens.next().filter(|_| is_emptied) {
            let whole = own_tokens.fold(first, Span::cover);
            let after = &block.text[whole.end as usize..];
            let end = if after.trim().is_empty() { block.text.len() as u32 } else { whole.end };
            edits.push(Edit::new(Span { end, ..whole }.shift(placed.start), ""));
            continue;
        }
        for name in names {
            let start = block.text[..name.start as usize].trim_end_matches([' ', '\t']).len() as u32;
            edits.push(Edit::new(Span { start, ..name }.shift(placed.start), ""));
        }
    }
    edits
}

/// Whether `after` names no rule that has gone, has its fragments where they were, and gives its tool no new
/// reason to refuse it.
pub(crate) fn stays_valid(before: &Model, after: &Model) -> bool {
    if !before.semantics().is_defined {
        return true;
    }
    let is_still_named = |rule: RuleId| {
        let word = after.document().find_name(before.name(rule));
        word.is_some_and(|word| after.names.rule(word).is_none() && !uses_of_word(after, word, false).is_empty())
    };
    let is_fragment = |model: &Model, rule: RuleId| {
        let fragment = Declaration::TokenRule { is_fragment: true };
        model.definitions(rule).any(|placed| placed.block.declarations.contains(&fragment))
    };
    let is_as_before = |rule: RuleId| match after.find_rule(before.name(rule)) {
        Some(same) => is_fragment(before, rule) == is_fragment(after, same),
        None => !is_still_named(rule),
    };
    before.grammar().named_rules().all(is_as_before)
        && bnfls_findings::refusals(after).len() <= bnfls_findings::refusals(before).len()
}
