//! Carries comments, prose and actions over into the target's comment style.

use bnfls_model::Model;
use bnfls_syntax::{BlockKind, Directive, Notation, TokenKind};

/// The lines to put above each named rule, and those for the end of the file.
pub(super) fn by_rule(model: &Model, notation: &Notation) -> (Vec<String>, String) {
    let mut above = vec![String::new(); model.grammar().named_rules().len()];
    let mut pending = String::new();
    for (at, placed) in model.document().blocks().iter().enumerate() {
        let block = &placed.block;
        if at > 0 && block.text.trim_start_matches([' ', '\t']).starts_with(['\n', '\r']) && !block.tokens.is_empty() {
            pending.push('\n');
        }
        // How the file is read, its start and its tokens are said anew, where the result needs it.
        let is_outdated = |line: &str| {
            Directive::all_in(block).any(|directive| {
                !matches!(directive.verb, "allow" | "accept" | "reject" | "severity")
                    && line.contains(block.slice(directive.span))
            })
        };
        let is_declaration = block.head().is_none()
            && block.kind != BlockKind::TokenSection
            && block.tokens.iter().any(|token| token.kind == TokenKind::Keyword && block.slice(token.span) != "%%");
        let kept = block.tokens.iter().filter(|token| {
            matches!(token.kind, TokenKind::Comment | TokenKind::Prose | TokenKind::Action)
                || token.kind == TokenKind::Keyword && block.head().is_some()
        });
        let texts: Vec<&str> = if is_declaration {
            vec![block.text.trim()]
        } else {
            kept.map(|token| {
                if token.kind == TokenKind::Comment { inside(block.slice(token.span)) } else { block.slice(token.span) }
            })
            .collect()
        };
        for line in
            texts.into_iter().flat_map(|text| text.trim().split(['\n', '\r']).filter(|line| !line.trim().is_empty()))
        {
            if !(line.trim_start().starts_with("```") || line.contains("bnfls:") && is_outdated(line)) {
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
