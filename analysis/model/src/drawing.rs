//! Draws a parse tree as text, with a line for each node.

use bnfls_grammar::{AltId, Grammar, TerminalId};

use crate::{limits::LONGEST_REPEATED, wording::clip};

/// Deeper levels are not indented further, but numbered.
const DEEPEST: usize = 32;

/// `nodes` has the depth and the label of each node in preorder, and `depths` the same depths again. The lines go to
/// `line` for as long as it returns true.
pub(crate) fn draw(
    depths: impl Iterator<Item = usize>,
    nodes: impl Iterator<Item = (usize, String)>,
    mut line: impl FnMut(String) -> bool,
) {
    // For the node and each above it, whether it is the last of its siblings.
    let mut path: Vec<bool> = Vec::new();
    for ((depth, label), is_last) in nodes.zip(last_siblings(depths)) {
        path.truncate(depth);
        let mut text: String =
            path.iter().skip(1).take(DEEPEST).map(|&is_last| if is_last { "   " } else { "│  " }).collect();
        if depth > DEEPEST + 1 {
            text += &format!("({depth}) ");
        }
        if depth > 0 {
            text += if is_last { "└─ " } else { "├─ " };
        }
        path.push(is_last);
        if !line(text + &label) {
            return;
        }
    }
}

/// Whether each node is the last of its siblings.
fn last_siblings(depths: impl Iterator<Item = usize>) -> Vec<bool> {
    let mut is_last = Vec::new();
    let mut latest_at_depth: Vec<usize> = Vec::new();
    for (at, depth) in depths.enumerate() {
        if let Some(&sibling) = latest_at_depth.get(depth) {
            is_last[sibling] = false;
        }
        latest_at_depth.truncate(depth);
        latest_at_depth.push(at);
        is_last.push(true);
    }
    is_last
}

pub(crate) fn rule_label(grammar: &Grammar, alt: AltId, is_empty: bool) -> String {
    let name = clip(grammar.name(grammar.rule_of(alt)), LONGEST_REPEATED);
    if is_empty { format!("{name} → ε") } else { name }
}

/// `"+"` for a literal, and `NUMBER "12"` for a token that has many spellings.
pub(crate) fn token_label(grammar: &Grammar, terminal: TerminalId, text: &str) -> String {
    let spelling = grammar.spelling(terminal);
    let label = clip(spelling, LONGEST_REPEATED);
    if text.is_empty() || spelling.trim_matches(['"', '\'']) == text {
        label
    } else {
        format!("{label} {}", escaped(text))
    }
}

/// The beginning of `text` in quotes, with its white space spelled out.
pub(crate) fn escaped(text: &str) -> String {
    format!("{:?}", text.chars().take(60).collect::<String>())
}
