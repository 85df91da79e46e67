//! Lays out rules. Only white space changes, and line breaks stay where the author put them.

use bnfls_text::{BREAKS, Edit, Span};

use crate::{
    document::{Document, Placed},
    notation::{Family, Notation},
    tree::{Block, Head, Node, NodeKind, TokenKind},
};

/// A longer name does not push the operators of its neighbours to the right.
const WIDEST_ALIGNED_HEAD: usize = 40;

/// The edits that format the document. Operators line up within each run of rules that no blank line divides.
pub fn format(document: &Document) -> Vec<Edit> {
    let is_rule = |placed: &Placed| placed.block.head().is_some() && placed.block.error.is_none();
    let joins = |before: &Placed, next: &Placed| is_rule(before) && is_rule(next) && !starts_paragraph(&next.block);
    let mut edits = Vec::new();
    let mut starts_line = true;
    for run in document.blocks().chunk_by(joins) {
        let widths = run.iter().filter_map(|placed| head_width(&placed.block, placed.block.head()?));
        let width = widths.filter(|&width| width <= WIDEST_ALIGNED_HEAD).max().unwrap_or(0);
        for placed in run {
            // Where the end of a line stands for a bar, the indentation says which lines go on with the one above.
            let has_own_layout = document.notation().habits.lines_are_alternatives
                || !document.notation().is_rewritable()
                || placed.block.tokens_of(TokenKind::Bar).any(Span::is_empty);
            if let Some(head) = placed.block.head().filter(|_| is_rule(placed) && !has_own_layout)
                && let Some(margin) = document.margin_at(placed.start)
            {
                let (width, margin) = if starts_line { (width, margin) } else { (0, 0) };
                let text = lay_out(&placed.block, head, width, margin, document.notation());
                edits.extend(Edit::between(placed.start, &placed.block.text, &text));
            }
            starts_line = placed.block.text.ends_with(BREAKS);
        }
    }
    edits
}

fn starts_paragraph(block: &Block) -> bool {
    let mut end = 0;
    block.tokens.iter().any(|token| {
        let breaks = line_breaks(&block.text[end..token.span.start as usize]).replace("\r\n", "\n").len();
        let is_blank_line =
            breaks > usize::from(end > 0) && block.head().is_some_and(|head| token.span.start <= head.name.start);
        end = token.span.end as usize;
        is_blank_line
    })
}

fn line_breaks(gap: &str) -> String {
    gap.chars().filter(|&c| BREAKS.contains(&c)).collect()
}

/// The width of what stands before the operator, if the name is on the operator's line.
fn head_width(block: &Block, head: &Head) -> Option<usize> {
    let line_start = block.line_start(head.define.start);
    let before =
        block.tokens.iter().filter(|token| token.span.start >= line_start && token.span.end <= head.define.start);
    let (mut width, mut end) = (0, None);
    for token in before {
        // Lark's `?rule` and Bison's `sum[result]` stay in one piece.
        width += block.slice(token.span).chars().count() + usize::from(end.is_some_and(|end| end < token.span.start));
        end = Some(token.span.end);
    }
    (line_start <= head.name.start).then_some(width)
}

fn lay_out(block: &Block, head: &Head, width: usize, margin: usize, notation: &Notation) -> String {
    let own_width = head_width(block, head);
    let is_tight_colon = matches!(notation.family, Family::Colon | Family::Lark | Family::Pegen)
        && block.tokens.iter().any(|token| token.span.end == head.define.start);
    let define_column = match own_width {
        Some(own) if is_tight_colon => own,
        Some(own) => width.max(own) + 1,
        None => 4,
    };
    let define_width = block.slice(head.define).chars().count();
    let body_column = if is_tight_colon { width.max(define_column) + 2 } else { define_column + define_width + 1 };
    let mut text = String::new();
    let (mut end, mut last, mut depth) = (0, TokenKind::Comment, 0usize);
    // An exception, a predicate or a range is one terminal, which is known by its spelling.
    let is_one_terminal = |node: &&Node| matches!(node.kind, NodeKind::Opaque(_) | NodeKind::Class(_));
    let mut spelled = block.nodes.iter().filter(is_one_terminal).map(|node| node.span).peekable();
    for token in &block.tokens {
        while spelled.next_if(|span| span.end <= token.span.start).is_some() {}
        let gap = &block.text[end..token.span.start as usize];
        let breaks = line_breaks(gap);
        depth = depth.saturating_sub(usize::from(token.kind == TokenKind::Close));
        let is_in_body = token.span.start > head.define.start;
        let spaces = match token.kind {
            _ if token.span == head.define => define_column - own_width.unwrap_or(0),
            _ if !is_in_body && (end == 0 || !breaks.is_empty()) => 0,
            TokenKind::Label if !breaks.is_empty() => 0,
            TokenKind::Bar | TokenKind::Terminator if !breaks.is_empty() => body_column - 2 + depth * 2,
            _ if !breaks.is_empty() => body_column + depth * 2,
            _ if spelled.peek().is_some_and(|span| span.start < token.span.start) => gap.chars().count(),
            TokenKind::Bar if last == TokenKind::Label => (body_column - 2)
                .saturating_sub(text.chars().rev().take_while(|&c| !BREAKS.contains(&c)).count())
                .max(1),
            TokenKind::Comment => gap.chars().count().min(2),
            _ if end == head.define.end as usize => body_column - define_column - define_width,
            TokenKind::Bar => 1,
            _ => usize::from(!gap.is_empty() || matches!(last, TokenKind::Bar | TokenKind::Comma)),
        };
        text.extend(gap.chars().filter(|&c| c == '\u{feff}' && end == 0));
        text.push_str(&breaks);
        let margin = if end == 0 || !breaks.is_empty() { margin } else { 0 };
        text.extend(std::iter::repeat_n(' ', margin + spaces));
        text.push_str(block.slice(token.span));
        depth += usize::from(token.kind == TokenKind::Open);
        (end, last) = (token.span.end as usize, token.kind);
    }
    let tail = &block.text[end..];
    text + &if tail.contains(BREAKS) || tail.is_empty() { line_breaks(tail) } else { " ".to_owned() }
}
