//! An LR automaton as boxes and arrows, and as DOT or Mermaid, which lay it out themselves.

use bnfls_model::{
    lr_wording,
    wording::{clip, visible},
};

use super::Parser;
use crate::automaton::{dot_escape, mermaid_escape};

/// A box shows the closure only if it then has at most so many items, and never more.
const MOST_ITEMS: usize = 16;
/// In characters.
const LONGEST_ITEM: usize = 60;

pub(crate) struct Node {
    /// The state's number, and its items.
    pub lines: Vec<String>,
    pub has_conflict: bool,
    pub arrows: Vec<Arrow>,
}

pub(crate) struct Arrow {
    pub label: String,
    pub to: usize,
}

pub struct Graph {
    /// By state.
    pub(crate) nodes: Vec<Node>,
}

impl Graph {
    pub fn new(parser: &Parser<'_>) -> Self {
        let (plain, automaton) = (parser.table.plain, parser.table.automaton);
        let shown = |text: &str| visible(&clip(text, LONGEST_ITEM)).into_owned();
        let mut nodes = Vec::new();
        for state in automaton.states() {
            let (items, has_conflict) = (parser.items(state), !parser.conflicts(state).is_empty());
            let kept =
                if items.len() > MOST_ITEMS { automaton[state].kernel.len().min(MOST_ITEMS) } else { items.len() };
            let mut lines = vec![format!("{}{}", state.index(), if has_conflict { " (conflict)" } else { "" })];
            lines.extend(items[..kept].iter().map(|&item| shown(&parser.item_with_lookahead(state, item))));
            if kept < items.len() {
                lines.push(format!("and {} more", items.len() - kept));
            }
            let mut moves: Vec<_> = automaton[state].moves().collect();
            moves.sort_by_key(|step| step.to);
            let mut arrows = Vec::new();
            for alike in moves.chunk_by(|a, b| a.to == b.to) {
                let labels: Vec<String> = alike.iter().map(|step| lr_wording::label(plain, step.on)).collect();
                arrows.push(Arrow { label: shown(&labels.join(", ")), to: alike[0].to.index() });
            }
            nodes.push(Node { lines, has_conflict, arrows });
        }
        Self { nodes }
    }

    pub fn dot(&self) -> String {
        let mut text = String::from("digraph {\n    rankdir=LR;\n    node [shape=box];\n");
        for (at, node) in self.nodes.iter().enumerate() {
            let label: String = node.lines.iter().map(|line| dot_escape(line) + "\\l").collect();
            let mark = if node.has_conflict { ", color=red, penwidth=2" } else { "" };
            text += &format!("    q{at} [label=\"{label}\"{mark}];\n");
            for arrow in &node.arrows {
                text += &format!("    q{at} -> q{} [label=\"{}\"];\n", arrow.to, dot_escape(&arrow.label));
            }
        }
        text + "}\n"
    }

    pub fn mermaid(&self) -> String {
        let mut text = String::from("flowchart LR\n");
        for (at, node) in self.nodes.iter().enumerate() {
            let lines: Vec<String> = node.lines.iter().map(|line| mermaid_escape(line)).collect();
            text += &format!("    q{at}[\"{}\"]\n", lines.join("<br>"));
            if node.has_conflict {
                text += &format!("    style q{at} stroke:red,stroke-width:3px\n");
            }
            for arrow in &node.arrows {
                text += &format!("    q{at} -->|\"{}\"| q{}\n", mermaid_escape(&arrow.label), arrow.to);
            }
        }
        text
    }
}
