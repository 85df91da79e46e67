//! Cuts the two trees of an ambiguous input down to the first place where they differ.
//!
//! That place is the smallest named node which covers the same tokens in both. Within it, what the trees share is
//! folded into a line.

use std::ops::Range;

use bnfls_grammar::{
    AltId, Grammar, Symbol, TerminalId,
    run::{Derivation, Event},
};
use rustc_hash::FxHashSet;

use crate::{
    drawing,
    run::Run,
    wording::{clip, quoted},
};

/// Below this depth every node is folded, and after this many branches a tree ends.
const DEEPEST: usize = 10;
const MOST_BRANCHES: usize = 80;
/// A shared subtree of no more nodes is as short unfolded.
const SMALLEST_FOLDED: usize = 2;
/// Of a longer run of shared siblings, only this many at each end are shown.
const KEPT_AT_ENDS: usize = 3;

pub struct Difference {
    /// Each in preorder.
    pub trees: [Vec<Branch>; 2],
    /// Whether nothing of the two is left out.
    pub is_whole: bool,
    excerpt: String,
    line: usize,
    column: usize,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Branch {
    pub depth: usize,
    pub label: String,
    /// `None` for a token, and for what is left out.
    pub alt: Option<AltId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Rule(AltId),
    Token(TerminalId),
}

/// A node of a tree that is stored in preorder, parts included.
struct Node {
    kind: Kind,
    tokens: Range<usize>,
    parent: usize,
    /// The index after the last node below it.
    end: usize,
}

impl Difference {
    /// `None` unless the run found two trees.
    pub fn of(run: &Run<'_>) -> Option<Self> {
        let grammar = run.model.grammar();
        let second = flatten(grammar, run.trees().nth(1)?);
        let first = flatten(grammar, run.derivation());
        // Up to this node the trees are equal, and so those above it have the same index in both.
        let mut root = first.iter().zip(&second).position(|(a, b)| a.kind != b.kind).unwrap_or(0);
        while root > 0 && !(is_named(grammar, &first[root]) && first[root].tokens == second[root].tokens) {
            root = first[root].parent;
        }
        let cut = |shows_parts: bool| {
            [(&first, &second), (&second, &first)].map(|(own, other)| Cutter::cut(run, own, other, root, shows_parts))
        };
        let mut cutters = cut(false);
        if cutters[0].branches == cutters[1].branches {
            cutters = cut(true);
        }
        let bytes = bytes_of(run, &first[root].tokens);
        let before = &run.text[..bytes.start];
        Some(Self {
            is_whole: root == 0 && cutters.iter().all(|cutter| cutter.is_whole),
            trees: cutters.map(|cutter| cutter.branches),
            excerpt: excerpt(&run.text[bytes]),
            line: 1 + before.matches('\n').count(),
            column: 1 + before.chars().rev().take_while(|&c| c != '\n').count(),
        })
    }

    /// `` `1 + 1 + 1`, at line 1, column 5 ``.
    pub fn place(&self) -> String {
        format!("{}, at line {}, column {}", quoted(&self.excerpt), self.line, self.column)
    }

    /// Each tree as text.
    pub fn lines(&self) -> [Vec<String>; 2] {
        self.trees.each_ref().map(|tree| {
            let mut lines = Vec::new();
            let labelled = tree.iter().map(|branch| (branch.depth, branch.label.clone()));
            drawing::draw(tree.iter().map(|branch| branch.depth), labelled, |line| {
                lines.push(line);
                true
            });
            lines
        })
    }
}

fn flatten(grammar: &Grammar, tree: &Derivation) -> Vec<Node> {
    let mut nodes: Vec<Node> = Vec::new();
    let (mut open, mut token) = (0, 0);
    for event in tree.events(grammar) {
        let (at, start) = (nodes.len(), token);
        match event {
            Event::Open(alt) => {
                nodes.push(Node { kind: Kind::Rule(alt), tokens: start..start, parent: open, end: at });
                open = at;
            }
            Event::Token(terminal, _) => {
                token += usize::from(terminal != TerminalId::END);
                nodes.push(Node { kind: Kind::Token(terminal), tokens: start..token, parent: open, end: at + 1 });
            }
            Event::Close(_) => {
                nodes[open].tokens.end = token;
                nodes[open].end = at;
                open = nodes[open].parent;
            }
        }
    }
    nodes
}

fn is_named(grammar: &Grammar, node: &Node) -> bool {
    matches!(node.kind, Kind::Rule(alt) if grammar.number(alt).is_some())
}

fn bytes_of(run: &Run<'_>, tokens: &Range<usize>) -> Range<usize> {
    let start = run.range(tokens.start).start;
    start..if tokens.is_empty() { start } else { run.range(tokens.end - 1).end }
}

/// The two ends of a long text.
fn excerpt(text: &str) -> String {
    const KEPT: usize = 20;
    match text.char_indices().nth_back(KEPT) {
        _ if text.is_empty() => "ε".to_owned(),
        Some((at, _)) if text.chars().nth(KEPT * 2 + 4).is_some() => clip(text, KEPT) + &clip(&text[at..], KEPT + 1),
        _ => clip(text, KEPT * 3),
    }
}

/// Picks the branches of one tree that are shown.
struct Cutter<'a> {
    run: &'a Run<'a>,
    nodes: &'a [Node],
    /// The nodes that the other tree has.
    other: FxHashSet<(Kind, Range<usize>)>,
    shows_parts: bool,
    branches: Vec<Branch>,
    is_whole: bool,
}

impl<'a> Cutter<'a> {
    fn cut(run: &'a Run<'a>, nodes: &'a [Node], other: &[Node], root: usize, shows_parts: bool) -> Self {
        let other = other[root + 1..other[root].end].iter().map(|node| (node.kind, node.tokens.clone())).collect();
        let mut cutter = Self { run, nodes, other, shows_parts, branches: Vec::new(), is_whole: true };
        cutter.add(root, 0);
        cutter
    }

    fn is_shared(&self, at: usize) -> bool {
        self.other.contains(&(self.nodes[at].kind, self.nodes[at].tokens.clone()))
    }

    /// Parts are shown only where the trees differ in nothing else, and then only those that make a choice of their own.
    fn is_hidden(&self, at: usize) -> bool {
        let grammar = self.run.model.grammar();
        let Kind::Rule(alt) = self.nodes[at].kind else { return false };
        let is_choice = grammar.alternatives(grammar.rule_of(alt)).len() > 1;
        !is_named(grammar, &self.nodes[at]) && (!self.shows_parts || !is_choice || self.is_shared(at))
    }

    /// A hidden part gives its children to its parent.
    fn children(&self, parent: usize) -> Vec<usize> {
        let mut children = Vec::new();
        let mut at = parent + 1;
        while at < self.nodes[parent].end {
            if self.is_hidden(at) {
                at += 1;
            } else {
                children.push(at);
                at = self.nodes[at].end;
            }
        }
        children
    }

    fn add(&mut self, at: usize, depth: usize) {
        let (grammar, node) = (self.run.model.grammar(), &self.nodes[at]);
        let text = &self.run.text[bytes_of(self.run, &node.tokens)];
        let alt = match node.kind {
            Kind::Rule(alt) => alt,
            Kind::Token(terminal) => {
                let label = drawing::token_label(grammar, terminal, text);
                return self.branches.push(Branch { depth, label, alt: None });
            }
        };
        let is_folded = depth == DEEPEST || depth > 0 && self.is_shared(at) && node.end - at > SMALLEST_FOLDED;
        let children = if is_folded { Vec::new() } else { self.children(at) };
        let mut label = if is_named(grammar, node) {
            drawing::rule_label(grammar, alt, children.is_empty() && !is_folded)
        } else {
            let empty = if node.tokens.is_empty() && !is_folded { " → ε" } else { "" };
            clip(&grammar.describe(Symbol::Rule(grammar.rule_of(alt))), 40) + empty
        };
        if is_folded {
            label += &format!(" ⟦{}⟧", excerpt(text));
            self.is_whole = false;
        }
        self.branches.push(Branch { depth, label, alt: Some(alt) });
        self.add_children(&children, depth + 1);
    }

    fn add_children(&mut self, children: &[usize], depth: usize) {
        let runs: Vec<&[usize]> = children.chunk_by(|&a, &b| self.is_shared(a) && self.is_shared(b)).collect();
        for run in runs {
            let is_long = run.len() > KEPT_AT_ENDS * 2 + 1;
            for (at, &child) in run.iter().enumerate() {
                if self.branches.len() >= MOST_BRANCHES {
                    return self.leave_out(depth);
                }
                if !is_long || at < KEPT_AT_ENDS || at >= run.len() - KEPT_AT_ENDS {
                    self.add(child, depth);
                } else if at == KEPT_AT_ENDS {
                    self.leave_out(depth);
                }
            }
        }
    }

    fn leave_out(&mut self, depth: usize) {
        self.branches.push(Branch { depth, label: "…".to_owned(), alt: None });
        self.is_whole = false;
    }
}
