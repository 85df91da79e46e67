//! Whether a piece of text holds a grammar at all, rather than a program or settings.

use std::collections::BTreeSet;

use super::{
    judge,
    sketch::{Definition, Sketch},
};
use crate::{
    choices::Choices,
    parser::Words,
    reader::Reader,
    scanned::Zone,
    spellings::{bare, is_arrow},
    tree::{NodeKind, TokenKind},
};

pub(crate) struct Likeness {
    pub define: &'static str,
    pub is_grammar: bool,
    /// Whether it may be one: its rules use each other, and it has nothing that only a program would.
    pub may_be_grammar: bool,
    /// Whether it has rules, and at least half of them have no error.
    pub is_sound: bool,
    pub defined: BTreeSet<String>,
    pub used: BTreeSet<String>,
}

impl Likeness {
    pub fn of(text: &str) -> Self {
        let notation = judge(text, Choices::default()).notation;
        let blocks = Reader::new(text, &notation, Zone::Top).all(&mut Words::new());
        let sketch = Sketch::of(blocks.iter(), &notation);
        let has = |kind: TokenKind| sketch.sound().any(|definition| definition.has(kind));
        let is_linked = sketch.rules.iter().any(|rule| rule.is_used || rule.is_recursive);
        let has_sequence = sketch.sound().any(Definition::has_sequence);
        let has_choice = has(TokenKind::Bar);
        let is_grammar = match notation.define {
            "::=" | "→" => true,
            _ if notation.angle_names => true,
            "=" | ":" | "::" | ":=" | "=>" | "<-" => {
                is_linked && (has_choice || has_sequence) || has_choice && has(TokenKind::Literal)
            }
            define => is_arrow(define) && (is_linked || has_choice || has(TokenKind::Literal) || has(TokenKind::Empty)),
        };
        let (rules, sound) = (sketch.definitions.len(), sketch.sound().count());
        let is_sound = rules > 0 && (sound * 2 >= rules || notation.define == "::=");
        let mentions = sketch.definitions.iter().flat_map(|definition| {
            let names = definition.block.nodes.iter().filter(|node| matches!(node.kind, NodeKind::Name { .. }));
            names.map(|node| bare(definition.block.slice(node.span)).to_owned())
        });
        Self {
            define: notation.define,
            is_grammar: is_grammar && is_sound,
            may_be_grammar: is_sound && is_grammar
                || is_linked
                    && sound == blocks.iter().filter(|block| !block.tokens.is_empty()).count()
                    && !text.contains(|c: char| c.is_ascii_digit()),
            is_sound,
            defined: sketch.definitions.iter().map(|definition| bare(definition.name()).to_owned()).collect(),
            used: mentions.collect(),
        }
    }
}
