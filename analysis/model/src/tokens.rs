//! Decides which rules describe tokens. A wrong guess hides conflicts, so in doubt a rule is an ordinary one.

use bnfls_grammar::{Builder, Primitive, RuleId};
use bnfls_syntax::{Document, NodeKind, NodeRef, Opaque, Word};
use bnfls_text::Span;
use rustc_hash::FxHashMap;

use crate::{names::Names, primitives::primitive, steering::Steering};

/// The longest chain of rules that a token may be built through.
const MAX_DEPTH: usize = 40;

pub(crate) fn classify(
    document: &Document,
    names: &mut Names,
    steering: &Steering,
    word_rules: &[RuleId],
    builder: &mut Builder<Span>,
) {
    // Such a format leaves no choice: a rule is a token by its name, even if parsing starts there.
    if document.notation().semantics().defines_tokens() {
        return names.rules.iter().filter(|info| info.is_token).for_each(|info| builder.make_token(info.id));
    }
    let upper = names.rules.iter().filter(|info| info.is_upper).count();
    let has_section = names.rules.iter().any(|info| info.is_token);
    let has_convention =
        upper > 0 && !has_section && !steering.ignores_token_convention && !document.notation().semantics().is_defined;
    let mut tokens: Vec<RuleId> = steering.tokens.iter().filter_map(|&word| names.rule(word)).collect();
    if has_convention {
        let mut judge = Judge { document, names, verdicts: FxHashMap::default() };
        let spelled = names.rules.iter().filter(|info| info.is_upper && judge.is_of_characters(info.id, 0));
        let spelled: Vec<RuleId> = spelled.map(|info| info.id).collect();
        // A long list of keywords may outnumber the other rules, if it is all that is in upper case.
        let is_keyword_list = spelled.len() == upper && names.rules.len() - upper >= 5 && !names.rules[0].is_upper;
        if upper * 2 < names.rules.len() || is_keyword_list {
            tokens.extend(spelled);
        }
        // The first rule is the start, unless it is one of the words of the others.
        let first = names.rules[0];
        let is_used = || {
            document
                .blocks()
                .iter()
                .flat_map(|placed| &placed.block.nodes)
                .any(|node| matches!(node.kind, NodeKind::Name { word, .. } if word == first.word))
        };
        if tokens.contains(&first.id) && !steering.tokens.contains(&first.word) && !is_used() {
            tokens.retain(|&rule| rule != first.id);
        }
    }
    tokens.iter().chain(word_rules).for_each(|rule| names.rules[rule.index()].is_token = true);
    steering.starts.iter().for_each(|rule| names.rules[rule.index()].is_token = false);
    if names.rules.iter().all(|info| info.is_token) {
        names.rules.iter_mut().take(1).for_each(|info| info.is_token = false);
    }
    names.rules.iter().filter(|info| info.is_token).for_each(|info| builder.make_token(info.id));
}

struct Judge<'a> {
    document: &'a Document,
    names: &'a Names,
    verdicts: FxHashMap<RuleId, bool>,
}

impl Judge<'_> {
    fn is_of_characters(&mut self, rule: RuleId, depth: usize) -> bool {
        if let Some(&verdict) = self.verdicts.get(&rule) {
            return verdict;
        }
        // Until the verdict is in, coming back here is recursion through other rules, which no token has.
        self.verdicts.insert(rule, false);
        let info = self.names.info(rule);
        let blocks =
            self.document.blocks()[info.block as usize..].iter().take(if info.is_redefined { 1_000 } else { 1 });
        let mut definitions = blocks.filter(|placed| placed.block.head().is_some_and(|head| head.word == info.word));
        // A broken UPPER_CASE rule is given the benefit of the doubt: it is one terminal either way.
        let verdict = depth < MAX_DEPTH
            && if info.is_opaque {
                info.is_upper
            } else {
                definitions.all(|placed| placed.block.roots().all(|alt| self.is_spelling(alt, rule, depth)))
            };
        self.verdicts.insert(rule, verdict);
        verdict
    }

    /// `ID "," ID_LIST` or `NUM "+" NUM`, in a rule that is not named as a number or an identifier itself.
    fn joins_words(&self, three: &[NodeRef<'_>], rule: RuleId) -> bool {
        let is_word =
            |word: Word| matches!(primitive(self.document.word(word)), Some(Primitive::Identifier | Primitive::Value));
        let own = self.names.info(rule).word;
        let is_operand =
            |node: NodeRef<'_>| matches!(node.kind(), NodeKind::Name { word, .. } if word == own || is_word(word));
        let is_mark = |text: &str| [",", ";", "+", "*", "<", ">", "="].contains(&text);
        matches!(three[1].kind(), NodeKind::Literal { value, .. } if is_mark(self.document.word(value)))
            && is_operand(three[0])
            && is_operand(three[2])
            && !is_word(own)
    }

    /// What an exception takes from is often left undefined: `any - '"'`.
    fn is_spelling_or_open(&mut self, node: NodeRef<'_>, rule: RuleId, depth: usize) -> bool {
        let is_open = matches!(node.kind(), NodeKind::Name { word, .. } if self.names.rule(word).is_none());
        is_open || self.is_spelling(node, rule, depth + 1)
    }

    /// Whether `node` spells out part of one word, rather than arranging words.
    fn is_spelling(&mut self, node: NodeRef<'_>, rule: RuleId, depth: usize) -> bool {
        let (document, names) = (self.document, self.names);
        let is_quoted = document.notation().quoted;
        let is_word = |node: NodeRef<'_>| match node.kind() {
            NodeKind::Literal { value, .. } => document.word(value).chars().filter(|c| c.is_alphabetic()).count() > 1,
            _ => false,
        };
        match node.kind() {
            NodeKind::Name { word, angle } => match self.names.resolve(word, angle, Some(rule)) {
                Some(used) => used == rule || self.is_of_characters(used, depth + 1),
                None => !angle && self.document.word(word).chars().count() == 1,
            },
            NodeKind::Literal { .. } => self.names.info(rule).is_upper || !is_word(node),
            // `statement - block` is no character, though it is opaque.
            NodeKind::Opaque(Opaque::Exception) => {
                node.children().take(1).all(|from| self.is_spelling_or_open(from, rule, depth))
            }
            NodeKind::Opaque(_) | NodeKind::Class(_) | NodeKind::Empty | NodeKind::End => true,
            NodeKind::List { .. } | NodeKind::Call | NodeKind::Parameter(_) | NodeKind::AnyBut => false,
            NodeKind::Alternative | NodeKind::Group | NodeKind::Repeat { .. } => {
                let children: Vec<NodeRef<'_>> = node.children().collect();
                let is_self = |node: &NodeRef<'_>| match node.kind() {
                    NodeKind::Name { word, .. } => names.rule(word) == Some(rule),
                    _ => false,
                };
                // `ARGS → ( rest`, from one who quotes nothing.
                let is_bracket = |node: NodeRef<'_>| match node.kind() {
                    NodeKind::Literal { value, .. } => !is_quoted && ["(", ")"].contains(&document.word(value)),
                    _ => false,
                };
                let is_phrase = node.kind() == NodeKind::Alternative
                    && children.len() > 1
                    && children.iter().any(|&child| is_word(child) || is_bracket(child));
                let nests = children.len() > 2 && children[1..children.len() - 1].iter().any(is_self);
                let joins_words =
                    node.kind() == NodeKind::Alternative && children.windows(3).any(|it| self.joins_words(it, rule));
                !is_phrase
                    && !nests
                    && !joins_words
                    && children.into_iter().all(|child| self.is_spelling(child, rule, depth + 1))
            }
        }
    }
}
