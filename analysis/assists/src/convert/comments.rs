//! Carries comments, prose and actions over into the target's comment style.

use bnfls_model::Model;
use bnfls_syntax::{Block, BlockKind, Declaration, Directive, Notation, Token, TokenKind};
use bnfls_text::BREAKS;
use rustc_hash::FxHashSet;

/// The lines to put above each named rule, and those for the end of the file. `placed_apart` are the offsets of the
/// comments that go with an alternative.
pub(super) fn by_rule(model: &Model, notation: &Notation, placed_apart: &FxHashSet<u32>) -> (Vec<String>, String) {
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
        let mut kept = kept.filter(|token| !placed_apart.contains(&(placed.start + token.span.start))).peekable();
        if let Some(previous) = at.checked_sub(1).and_then(|at| model.rule_of(&model.document().blocks()[at])) {
            let end = end_of_afterword(block);
            while let Some(comment) = kept.next_if(|token| token.span.end <= end) {
                let lines = lines_of_comment(block.slice(comment.span)).into_iter().filter(|line| !is_outdated(line));
                above[previous.index()].extend(lines.map(|line| notation.commented(line) + "\n"));
            }
        }
        let is_declared_anew = notation.has_declarations()
            && !block.has_comments
            && matches!(
                block.declarations.first(),
                Some(
                    Declaration::Token { alias: None, .. } | Declaration::Precedence { .. } | Declaration::Start { .. }
                )
            );
        let lines_of_token = |token: &Token| match token.kind {
            TokenKind::Comment => lines_of_comment(block.slice(token.span)),
            _ => lines_of(block.slice(token.span)),
        };
        let lines: Vec<&str> = if is_declared_anew {
            Vec::new()
        } else if is_declaration {
            lines_of_declaration(block)
        } else {
            kept.flat_map(lines_of_token).collect()
        };
        for line in lines.into_iter().filter(|line| !line.starts_with("```") && !is_outdated(line)) {
            pending += &(notation.commented(line) + "\n");
        }
        if let Some(rule) = model.rule_of(placed) {
            above[rule.index()] += &std::mem::take(&mut pending);
        }
    }
    (above, pending)
}

/// Where the comments end that open `block` but are about the rule before it: they follow that with no blank line, and
/// are indented past the block's own rule.
fn end_of_afterword(block: &Block) -> u32 {
    let indent = |start: u32| start - block.line_start(start);
    let (margin, mut end) = (block.head().map_or(0, |head| indent(head.whole.start)), 0);
    for token in block.tokens.iter().take_while(|token| token.kind == TokenKind::Comment) {
        let line_breaks =
            block.text[end as usize..token.span.start as usize].replace("\r\n", "\n").matches(BREAKS).count();
        if line_breaks > usize::from(end > 0) || indent(token.span.start) < margin + 2 {
            break;
        }
        end = token.span.end;
    }
    end
}

/// The text of a declaration, and in their places those of its comments.
fn lines_of_declaration(block: &Block) -> Vec<&str> {
    let (mut lines, mut from) = (Vec::new(), 0);
    for comment in block.tokens_of(TokenKind::Comment) {
        lines.extend(lines_of(&block.text[from..comment.start as usize]));
        lines.extend(lines_of_comment(block.slice(comment)));
        from = comment.end as usize;
    }
    lines.extend(lines_of(&block.text[from..]));
    lines
}

/// Those that are not blank, trimmed.
fn lines_of(text: &str) -> Vec<&str> {
    text.split(BREAKS).map(str::trim).filter(|line| !line.is_empty()).collect()
}

/// The lines of a comment without its marks, and without a column of stars down its left side.
pub(super) fn lines_of_comment(comment: &str) -> Vec<&str> {
    let lines = lines_of(inside(comment));
    let has_stars = comment.contains(BREAKS) && comment.lines().skip(1).all(|line| line.trim_start().starts_with('*'));
    if !has_stars {
        return lines;
    }
    lines.into_iter().flat_map(|line| lines_of(line.strip_prefix('*').unwrap_or(line))).collect()
}

/// A comment without its marks.
fn inside(comment: &str) -> &str {
    let marks = [
        ("/**", "*/"),
        ("/*", "*/"),
        ("(*", "*)"),
        ("<!--", "-->"),
        ("/// ", ""),
        ("//", ""),
        ("--", ""),
        ("!!", ""),
        ("#", ""),
        (";", ""),
        ("%", ""),
    ];
    marks.into_iter().find_map(|(open, close)| comment.strip_prefix(open)?.strip_suffix(close)).unwrap_or(comment)
}
