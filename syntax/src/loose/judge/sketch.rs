//! The grammar that one reading gives, in outline: which rule uses which, and which derive anything at all.

use bnfls_text::BREAKS;
use rustc_hash::FxHashMap;

use crate::{
    notation::Notation,
    tree::{Block, Head, NodeKind, NodeRef, Token, TokenKind, Word},
};

/// The sample is small. In a whole file, what takes more passes than this is left undecided.
const PASSES: usize = 50;

pub(super) struct Definition<'a> {
    pub block: &'a Block,
    pub head: &'a Head,
    /// An index into [`Sketch::rules`].
    pub rule: usize,
    /// The tokens after the operator, without comments and the like.
    pub body: Vec<Token>,
}

impl<'a> Definition<'a> {
    pub fn name(&self) -> &'a str {
        self.block.slice(self.head.name)
    }

    pub fn text(&self, token: &Token) -> &'a str {
        self.block.slice(token.span)
    }

    pub fn has(&self, kind: TokenKind) -> bool {
        self.body.iter().any(|token| token.kind == kind)
    }

    /// `"go" place` or `"go", place`: a program has an operator between the two.
    pub fn has_sequence(&self) -> bool {
        self.body.windows(2).any(|pair| {
            let kinds = [pair[0].kind, pair[1].kind];
            kinds.contains(&TokenKind::Literal)
                && (kinds.contains(&TokenKind::Name) || kinds.contains(&TokenKind::Comma))
        })
    }

    /// Whether a line ends between the token at `at` and the one before it.
    pub fn breaks_before(&self, at: usize) -> bool {
        let from = at.checked_sub(1).map_or(self.head.define.end, |before| self.body[before].span.end);
        self.block.text[from as usize..self.body[at].span.start as usize].contains(BREAKS)
    }

    /// Whether nothing stands between the token at `at` and the one before it.
    pub fn is_glued(&self, at: usize) -> bool {
        at > 0 && self.body.get(at).is_some_and(|token| token.span.start == self.body[at - 1].span.end)
    }
}

/// The texts of the alternatives that may spell nothing: those of the rule, and in brackets those such as `"λ"` and `E`.
pub(super) fn alternatives(block: &Block) -> impl Iterator<Item = &str> {
    let nested = block.roots().flat_map(|alt| alt.descendants()).filter(|node| node.kind == NodeKind::Alternative);
    let nested = nested.map(|node| block.slice(node.span)).filter(|text| !text.is_ascii() || *text == "E");
    block.roots().map(|alt| block.slice(alt.span())).chain(nested)
}

#[derive(Default)]
pub(super) struct Rule {
    /// Whether every definition writes the name in angle brackets.
    pub is_angle: bool,
    /// Whether another rule uses it.
    pub is_used: bool,
    /// Whether it names itself.
    pub is_recursive: bool,
    pub is_nullable: bool,
    pub is_productive: bool,
    /// The other rules that it names.
    pub uses: Vec<usize>,
}

pub(super) struct Sketch<'a> {
    pub notation: &'a Notation,
    pub blocks: Vec<&'a Block>,
    pub definitions: Vec<Definition<'a>>,
    pub rules: Vec<Rule>,
    by_word: FxHashMap<Word, usize>,
    by_name: FxHashMap<&'a str, usize>,
}

impl<'a> Sketch<'a> {
    pub fn of(blocks: impl Iterator<Item = &'a Block>, notation: &'a Notation) -> Self {
        let (by_word, by_name) = Default::default();
        let mut sketch =
            Self { notation, blocks: blocks.collect(), definitions: Vec::new(), rules: Vec::new(), by_word, by_name };
        for &block in &sketch.blocks {
            let Some(head) = block.head().filter(|head| !head.define.is_empty()) else { continue };
            let rule = *sketch.by_word.entry(head.word).or_insert(sketch.rules.len());
            if rule == sketch.rules.len() {
                sketch.rules.push(Rule { is_angle: true, ..Rule::default() });
            }
            sketch.by_name.insert(block.slice(head.name), rule);
            sketch.rules[rule].is_angle &= head.angle;
            let in_body = |token: &&Token| !token.kind.is_trivia() && token.span.start >= head.define.end;
            let body = block.tokens.iter().filter(in_body).copied().collect();
            sketch.definitions.push(Definition { block, head, rule, body });
        }
        for &Definition { block, rule: user, .. } in &sketch.definitions {
            for node in &block.nodes {
                match sketch.rule_of(node.kind) {
                    Some(used) if used == user => sketch.rules[user].is_recursive = true,
                    Some(used) => {
                        sketch.rules[used].is_used = true;
                        sketch.rules[user].uses.push(used);
                    }
                    None => {}
                }
            }
        }
        sketch.derive();
        sketch
    }

    /// Most grammars are written from the top down, so going through them backwards takes few passes.
    fn derive(&mut self) {
        for _ in 0..PASSES {
            let mut has_changed = false;
            for &Definition { block, rule, .. } in self.definitions.iter().rev() {
                let Rule { is_nullable, is_productive, .. } = self.rules[rule];
                let nullable = is_nullable || block.error.is_none() && block.roots().any(|alt| self.is_nullable(alt));
                let productive =
                    is_productive || block.error.is_some() || block.roots().any(|alt| self.is_productive(alt));
                has_changed |= (nullable, productive) != (is_nullable, is_productive);
                (self.rules[rule].is_nullable, self.rules[rule].is_productive) = (nullable, productive);
            }
            if !has_changed {
                return;
            }
        }
    }

    /// The rule that a node names. Among bare terminals, a bare word does not name a rule in angle brackets.
    pub fn rule_of(&self, kind: NodeKind) -> Option<usize> {
        let NodeKind::Name { word, angle } = kind else { return None };
        self.by_word.get(&word).copied().filter(|&rule| angle || self.notation.quoted || !self.rules[rule].is_angle)
    }

    /// Whether a rule has this name, as it is written.
    pub fn defines(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    pub fn names_rule(&self, definition: &Definition<'_>, token: &Token) -> bool {
        token.kind == TokenKind::AngleName || token.kind == TokenKind::Name && self.defines(definition.text(token))
    }

    /// The definitions that have a tree.
    pub fn sound(&self) -> impl Iterator<Item = &Definition<'a>> + Clone {
        self.definitions.iter().filter(|definition| definition.block.error.is_none())
    }

    pub fn is_nullable(&self, node: NodeRef<'_>) -> bool {
        match node.kind() {
            NodeKind::Empty | NodeKind::Repeat { min: 0, .. } => true,
            NodeKind::Alternative | NodeKind::Repeat { .. } => node.children().all(|child| self.is_nullable(child)),
            NodeKind::Group => node.children().any(|child| self.is_nullable(child)),
            kind => self.rule_of(kind).is_some_and(|rule| self.rules[rule].is_nullable),
        }
    }

    fn is_productive(&self, node: NodeRef<'_>) -> bool {
        match node.kind() {
            NodeKind::Repeat { min: 0, .. } => true,
            NodeKind::Alternative | NodeKind::Repeat { .. } => node.children().all(|child| self.is_productive(child)),
            NodeKind::Group => node.children().any(|child| self.is_productive(child)),
            kind => self.rule_of(kind).is_none_or(|rule| self.rules[rule].is_productive),
        }
    }
}
