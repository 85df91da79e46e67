//! Decides what a rule's name stands for where it is written bare: the rule, or a terminal that is spelt alike.

use std::cell::LazyCell;

use bnfls_grammar::{Primitive, RuleId};
use bnfls_syntax::{Block, Document, Node, NodeKind, NodeRef};

use crate::{
    names::{BareName, Names, RuleInfo},
    primitives::{is_keyword, primitive},
};

/// How the bodies of rules write one rule's name.
#[derive(Clone, Copy, Default)]
struct Mentions {
    is_angled: bool,
    is_bare_in_own_body: bool,
    is_bare_elsewhere: bool,
    /// Whether it is a keyword, and another rule has it beside other symbols.
    is_in_sequence: bool,
    /// Whether it stands bare in a list of bare words that name no rule: `int | float | type`.
    is_among_keywords: bool,
    /// Whether one of its own alternatives begins with something else.
    begins_otherwise: bool,
}

pub(crate) fn settle(document: &Document, names: &mut Names) {
    let is_quoted = document.files().all(|file| file.document.notation().quoted);
    let may_be_keyword = |info: &RuleInfo| {
        !info.is_angle
            && begins_with_itself(&document.blocks()[info.block as usize].block)
            && opens_a_construct(&document.word(info.word).to_lowercase())
            && !document.notation().semantics().is_defined
    };
    let is_open = names.rules.iter().any(|info| info.is_angle || may_be_keyword(info));
    let mentions = if is_open { mentions(document, names) } else { Vec::new() };
    // `**list** → item | item list` has its names in bold only where it defines them.
    let is_bold = |info: &RuleInfo| {
        let block = &document.blocks()[info.block as usize].block;
        block.head().is_some_and(|head| block.slice(head.name).starts_with('*'))
    };
    let is_only_for_heads = is_open
        && is_bold(&names.rules[0])
        && mentions.iter().filter(|it| it.is_angled).count() * 4 < names.rules.len();
    let is_loosely_named = |info: &RuleInfo| {
        info.is_angle && mentions[info.id.index()].is_bare_elsewhere && !is_keyword(document.word(info.word))
    };
    // Who leaves the brackets off one rule's name in another rule does so within a rule too.
    let drops_brackets = is_quoted && names.rules.iter().any(is_loosely_named);
    for info in &mut names.rules {
        let mentions = mentions.get(info.id.index()).copied().unwrap_or_default();
        let is_only_used_bare = || {
            !mentions.is_angled
                && !mentions.is_bare_in_own_body
                && info.id.index() > 0
                && !is_keyword(&document.word(info.word).to_lowercase())
        };
        // No language has a keyword `stmt` or `digit`.
        let is_no_keyword = || {
            let name = document.word(info.word);
            ["stmt", "expr", "statement", "expression"].contains(&name)
                || matches!(primitive(name), Some(Primitive::Letter | Primitive::Digit))
                    && !mentions.is_bare_in_own_body
        };
        // `<sum> ::= <term> | sum "+" term`.
        let is_recursion = || {
            mentions.is_bare_in_own_body
                && mentions.begins_otherwise
                && (drops_brackets || is_no_keyword())
                && !is_keyword(document.word(info.word))
        };
        info.bare_name = match info.is_angle {
            true if is_only_for_heads && !is_keyword(document.word(info.word)) => BareName::Rule,
            true if mentions.is_angled && mentions.is_among_keywords && !is_no_keyword() => BareName::Terminal,
            true if is_recursion() => BareName::Rule,
            // Among bare terminals, `NUMBER` is the rule `<NUMBER>` only if nothing else leads there.
            true if is_quoted || is_only_used_bare() || is_no_keyword() => BareName::RuleElsewhere,
            true => BareName::Terminal,
            // `while → while test body` would never end. But in `stmt → while test`, either could be meant.
            false if is_open && !mentions.begins_otherwise && !mentions.is_in_sequence && may_be_keyword(info) => {
                BareName::RuleElsewhere
            }
            false => BareName::Rule,
        };
    }
}

/// Whether `word` may be both a rule and the keyword with which that begins: `program → program id ; block .`
fn opens_a_construct(word: &str) -> bool {
    is_keyword(word) || ["program", "procedure", "module", "package", "record"].contains(&word)
}

/// Whether each alternative of the block's rule begins with its bare name.
fn begins_with_itself(block: &Block) -> bool {
    let Some(head) = block.head().filter(|_| block.error.is_none()) else { return false };
    let own = NodeKind::Name { word: head.word, angle: false };
    block.roots().all(|alt| alt.descendants().first().is_some_and(|first| first.kind == own))
}

/// By rule.
fn mentions(document: &Document, names: &Names) -> Vec<Mentions> {
    let named = |node: &Node| -> Option<(RuleId, bool)> {
        let NodeKind::Name { word, angle } = node.kind else { return None };
        Some((names.rule(word)?, angle))
    };
    let is_bare_word = |alt: &NodeRef<'_>| {
        let [only] = alt.descendants() else { return false };
        matches!(only.kind, NodeKind::Name { angle: false, .. }) && named(only).is_none()
    };
    let mut all = vec![Mentions::default(); names.rules.len()];
    for block in document.blocks().iter().map(|placed| &placed.block) {
        let Some(owner) = block.head().and_then(|head| names.rule(head.word)) else { continue };
        all[owner.index()].begins_otherwise |= !begins_with_itself(block);
        let lists_keywords = LazyCell::new(|| block.roots().filter(is_bare_word).count() > 2);
        for node in &block.nodes {
            let Some((rule, angle)) = named(node) else { continue };
            let is_alone = || block.roots().any(|alt| alt.span() == node.span);
            let mentions = &mut all[rule.index()];
            mentions.is_angled |= angle && (rule != owner || !names.info(rule).is_upper);
            mentions.is_bare_in_own_body |= !angle && rule == owner;
            mentions.is_in_sequence |=
                !angle && rule != owner && is_keyword(&block.slice(node.span).to_lowercase()) && !is_alone();
            mentions.is_among_keywords |=
                !angle && block.slice(node.span).chars().all(char::is_alphabetic) && *lists_keywords && is_alone();
            mentions.is_bare_elsewhere |= !angle && rule != owner;
        }
    }
    all
}
