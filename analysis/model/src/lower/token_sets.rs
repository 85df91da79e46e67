//! Where a grammar defines its own tokens: literals that stand for a token rule, skipped tokens, and `.` and `~`.

use bnfls_grammar::{RuleId, Symbol, TerminalId};
use bnfls_syntax::{Declaration, Document, NodeKind, NodeRef, Word};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Lowerer, Site};
use crate::{
    exceptions::one_character,
    limits::MAX_SYMBOLS,
    names::Names,
    token_rules::{TokenRule, token_rules},
};

pub(super) struct OwnTokens<'a> {
    rules: Vec<TokenRule<'a>>,
    is_token_rule: FxHashSet<RuleId>,
    /// By the literal or pattern, as it is written.
    aliased: FxHashMap<&'a str, RuleId>,
    /// Every token that the parser can meet, once a rule has asked for any.
    all: Option<Vec<TerminalId>>,
}

impl<'a> OwnTokens<'a> {
    pub fn new(document: &'a Document, names: &Names) -> Self {
        let rules = token_rules(document, names);
        let aliased = rules.iter().rev().filter_map(|token| Some((token.alias()?, token.rule))).collect();
        Self { is_token_rule: rules.iter().map(|token| token.rule).collect(), aliased, rules, all: None }
    }
}

impl Lowerer<'_> {
    /// The token that a literal or pattern in `owner` stands for, if it is the whole body of a token rule.
    pub(super) fn aliased_token(&mut self, owner: RuleId, text: &str) -> Option<TerminalId> {
        let rule = *self.own_tokens.aliased.get(text).filter(|_| !self.own_tokens.is_token_rule.contains(&owner))?;
        Some(self.token(rule, text))
    }

    /// Tells the grammar which tokens are skipped, and which matter to the lexer though no rule names them.
    pub(super) fn unnamed_tokens(&mut self) {
        let is_only_a_lexer = self.own_tokens.is_token_rule.len() == self.names.rules.len();
        for token in &self.own_tokens.rules {
            if token.is_skipped() {
                self.builder.skip(token.rule);
            } else if token.has_commands() || !token.is_fragment && (is_only_a_lexer || token.mode.is_some()) {
                self.builder.keep(token.rule);
            }
        }
        let blocks = self.names.steering_blocks.iter().map(|&at| &self.document.blocks()[at].block);
        for block in blocks.filter(|block| block.declarations.contains(&Declaration::Skip)) {
            for alt in block.roots() {
                for node in alt.descendants() {
                    let NodeKind::Name { word, .. } = node.kind else { continue };
                    match self.names.rule(word) {
                        Some(rule) if alt.descendants().len() == 1 => self.builder.skip(rule),
                        Some(rule) => self.builder.keep(rule),
                        None => {}
                    }
                }
            }
        }
    }

    /// In a token rule, a class. Elsewhere, a choice of all the tokens that are not left out.
    pub(super) fn any_but(&mut self, site: Site<'_>, node: NodeRef<'_>) {
        let (span, text) = (node.span().shift(site.offset), site.block.slice(node.span()));
        if self.own_tokens.is_token_rule.contains(&site.rule) {
            self.mention(site, node.descendants());
            let terminal = match one_character(self.document, self.names, site.block, node) {
                Some(set) => self.class(set, text),
                None => self.opaque(text),
            };
            return self.builder.push(Symbol::Terminal(terminal), span);
        }
        let mut left_out = Vec::new();
        for inner in node.descendants() {
            left_out.extend(self.terminal_of(site.rule, inner.kind, site.block.slice(inner.span)));
        }
        let group = self.builder.group(site.rule, span);
        for terminal in self.all_tokens(site.rule).into_iter().filter(|terminal| !left_out.contains(terminal)) {
            if self.builder.size() <= MAX_SYMBOLS {
                let opened = self.builder.open();
                self.builder.push(Symbol::Terminal(terminal), span);
                self.builder.close(opened, group, span);
            }
        }
        self.builder.push(Symbol::Rule(group), span);
    }

    /// What a literal or a token's name stands for, in a rule that is no token.
    fn terminal_of(&mut self, owner: RuleId, kind: NodeKind, text: &str) -> Option<TerminalId> {
        match kind {
            NodeKind::Literal { value, .. } => {
                Some(self.aliased_token(owner, text).unwrap_or_else(|| self.literal(value, text)))
            }
            NodeKind::Name { word, .. } => self.named_token(word, text),
            _ => None,
        }
    }

    fn named_token(&mut self, word: Word, text: &str) -> Option<TerminalId> {
        match self.names.rule(word) {
            Some(rule) => self.own_tokens.is_token_rule.contains(&rule).then(|| self.token(rule, text)),
            None => self.predefined(word, text).is_none().then(|| self.named(word, text)),
        }
    }

    fn all_tokens(&mut self, owner: RuleId) -> Vec<TerminalId> {
        if let Some(known) = &self.own_tokens.all {
            return known.clone();
        }
        let (document, names) = (self.document, self.names);
        let mut all = Vec::new();
        for block in document.blocks().iter().map(|placed| &placed.block) {
            let rule = block.head().and_then(|head| names.rule(head.word));
            if rule.is_none_or(|rule| !self.own_tokens.is_token_rule.contains(&rule)) {
                for node in &block.nodes {
                    all.extend(self.terminal_of(owner, node.kind, block.slice(node.span)));
                }
            }
        }
        let visible: Vec<RuleId> =
            self.own_tokens.rules.iter().filter(|token| token.is_visible()).map(|token| token.rule).collect();
        for rule in visible {
            all.push(self.token(rule, document.word(names.info(rule).word)));
        }
        all.sort_unstable();
        all.dedup();
        self.own_tokens.all.insert(all).clone()
    }
}
