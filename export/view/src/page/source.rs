//! The grammar's own text in a report, with each name linked to its diagram.

use bnfls_grammar::RuleId;
use bnfls_model::references::occurrences_in;
use bnfls_syntax::{Directive, Placed, TokenKind};
use bnfls_text::{BREAKS, Span};

use super::{Page, text};

impl Page<'_> {
    /// Each of the grammar's files, a line to an item. The ids count through all of them.
    pub(super) fn source(&self) -> String {
        let document = self.model.document();
        let mut html = String::new();
        for file in document.files() {
            if let Some(name) = file.path.and_then(|path| path.file_name()).filter(|_| document.is_joined()) {
                html += &format!("<h2>{}</h2>", text(&name.to_string_lossy()));
            }
            let blocks = document.blocks().iter().filter(|placed| file.span().contains(placed.span()));
            let linked: String = blocks.map(|placed| self.excerpt(placed, placed.span())).collect();
            html += "<ol>";
            for (number, line) in (document.rope().byte_to_line(file.start as usize) + 1..).zip(linked.lines()) {
                html += &format!("<li id=\"line-{number}\" tabindex=\"-1\">{}</li>", line.trim_end());
            }
            html += "</ol>";
        }
        html
    }

    /// A rule as it is written, with the comments right above it.
    pub(super) fn definitions(&self, rule: RuleId) -> String {
        let definition = |placed: &Placed| Some(self.excerpt(placed, with_comments(placed)?));
        let html: Vec<String> = self.model.definitions(rule).filter_map(definition).collect();
        let lines: Vec<&str> =
            html.iter().flat_map(|html| html.lines()).filter(|line| !line.trim().is_empty()).collect();
        format!("<pre>{}</pre>", lines.join("\n"))
    }

    /// The HTML for a span of a block. It has as many lines as the span.
    fn excerpt(&self, placed: &Placed, span: Span) -> String {
        let slice =
            |start: u32, end: u32| &placed.block.text[(start - placed.start) as usize..(end - placed.start) as usize];
        let names = occurrences_in(self.model, placed).into_iter();
        let mut pieces: Vec<(Span, Option<RuleId>)> =
            names.filter(|name| name.rule.is_some()).map(|name| (name.span, name.rule)).collect();
        if !self.is_for_author() {
            pieces.extend(steering_comments(placed).into_iter().map(|comment| (comment, None)));
        }
        pieces.sort_by_key(|(piece, _)| piece.start);
        let mut html = String::new();
        let mut done = span.start;
        for (piece, rule) in pieces {
            if piece.start < done || piece.end > span.end {
                continue;
            }
            html += &lines(slice(done, piece.start), text);
            html += &match rule {
                Some(rule) => lines(slice(piece.start, piece.end), |name| self.link_to_rule(rule, &text(name))),
                None => lines(slice(piece.start, piece.end), |_| String::new()),
            };
            done = piece.end;
        }
        html + &lines(slice(done, span.end), text)
    }
}

/// The span of a block's rule, and of the comments above it up to the first blank line.
fn with_comments(placed: &Placed) -> Option<Span> {
    let block = &placed.block;
    let mut span = block.head()?.whole;
    let above = &block.tokens[..block.tokens.partition_point(|token| token.span.start < span.start)];
    for token in above.iter().rev() {
        let gap = block.slice(Span { start: token.span.end, end: span.start });
        if token.kind != TokenKind::Comment || lines(gap, |_| String::new()).len() > 1 {
            break;
        }
        span.start = token.span.start;
    }
    Some(span.shift(placed.start))
}

/// Each line through `render`, with line feeds between them whatever the file has.
fn lines(source: &str, render: impl Fn(&str) -> String) -> String {
    source.replace("\r\n", "\n").split(BREAKS).map(render).collect::<Vec<_>>().join("\n")
}

/// What is addressed to bnfls: a whole comment of one line, and of a longer one those lines.
fn steering_comments(placed: &Placed) -> Vec<Span> {
    let block = &placed.block;
    let comments: Vec<Span> = block.tokens_of(TokenKind::Comment).collect();
    let widened = |directive: Directive<'_>| {
        let comment = comments[comments.partition_point(|comment| comment.end <= directive.span.start)];
        let is_one_line = !block.slice(comment).trim_end().contains(BREAKS);
        if is_one_line { comment } else { directive.span }
    };
    Directive::all_in(block).map(|directive| widened(directive).shift(placed.start)).collect()
}
