//! Lines up the bar of a new alternative as it is typed.

use bnfls_syntax::{Document, Placed, TokenKind};
use bnfls_text::{BREAKS, Edit, Span};

/// The indentation for the line at `offset`, just after Enter or a bar was typed.
///
/// A line that begins with a bar goes under the rule's other bars, or else under its `::=`. An empty line does so
/// only in a rule that has such bars already: after `S → a | b`, the next line is more likely a rule of its own.
pub fn indentation(document: &Document, offset: u32) -> Option<Edit> {
    let rope = document.rope();
    let line = rope.byte_to_line(offset as usize);
    let (line_start, text) = (rope.line_to_byte(line), rope.line(line).to_string());
    let rest = text.trim_start_matches([' ', '\t']);
    let old = Span::new(line_start, line_start + text.len() - rest.len());
    let has_bar = rest.starts_with(document.notation().separator);
    if !has_bar && !rest.trim().is_empty() || offset > old.end + 1 {
        return None;
    }

    let above = rope.line(line.checked_sub(1)?).to_string();
    let last_above = above.trim_end().len().checked_sub(1)?;
    let placed = document.block_at((rope.line_to_byte(line - 1) + last_above) as u32)?;
    let head = placed.block.head()?;
    let has_ended = placed.block.tokens_of(TokenKind::Terminator).any(|end| end.start + placed.start < old.start);
    if has_ended || head.define.end + placed.start > old.start {
        return None;
    }
    let new = match leading_bar(placed, old.end) {
        Some(bar) => margin_before(placed, bar.start).to_owned(),
        None if has_bar => {
            let last_sign = placed.block.slice(head.define).chars().next_back()?;
            blank(margin_before(placed, head.define.end - last_sign.len_utf8() as u32))
        }
        None => return None,
    };
    (new != text[..old.len() as usize]).then(|| Edit::new(old, new))
}

/// The first bar of the rule that begins a line, apart from the one at `typed`.
fn leading_bar(placed: &Placed, typed: u32) -> Option<Span> {
    let mut others = placed.block.tokens_of(TokenKind::Bar).filter(|bar| bar.start + placed.start != typed);
    others.find(|bar| placed.block.text[..bar.start as usize].trim_end_matches([' ', '\t']).ends_with(BREAKS))
}

/// What stands on the line before an offset in the block.
fn margin_before(placed: &Placed, offset: u32) -> &str {
    placed.block.text[..offset as usize].rsplit(BREAKS).next().unwrap_or("")
}

/// White space of the same width.
fn blank(text: &str) -> String {
    text.chars().map(|c| if c == '\t' { c } else { ' ' }).collect()
}
