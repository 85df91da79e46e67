//! The token rules of a grammar that defines its own lexer, and what their declarations say of each.

use bnfls_grammar::RuleId;
use bnfls_syntax::{Block, Command, Declaration, Document, NodeKind, NodeRef};

use crate::names::Names;

/// One definition of a token rule.
#[derive(Clone, Copy)]
pub(crate) struct TokenRule<'a> {
    pub rule: RuleId,
    pub block: &'a Block,
    /// Whether it is only a part of other tokens.
    pub is_fragment: bool,
    /// `None` for the mode in which the lexer begins.
    pub mode: Option<&'a str>,
    pub priority: i32,
    pub any_case: bool,
}

/// In the order of the text. Empty unless the format defines its tokens.
pub(crate) fn token_rules<'a>(document: &'a Document, names: &Names) -> Vec<TokenRule<'a>> {
    let mut rules = Vec::new();
    if !document.notation().semantics().defines_tokens() {
        return rules;
    }
    for file in document.files() {
        let (mut mode, mut file_any_case) = (None, is_any_case(document));
        for at in document.blocks_of(file) {
            let block = &*document.blocks()[at].block;
            let (mut is_fragment, mut priority, mut any_case) = (None, 0, file_any_case);
            for declaration in &block.declarations {
                match *declaration {
                    Declaration::Mode { name } => mode = Some(block.slice(name)),
                    Declaration::TokenRule { is_fragment: value } => is_fragment = Some(value),
                    Declaration::Priority(value) => priority = value,
                    Declaration::AnyCase(value) if block.head().is_some() => any_case = value,
                    Declaration::AnyCase(value) => file_any_case = value,
                    _ => {}
                }
            }
            let rule = block.head().and_then(|head| names.rule(head.word)).filter(|&rule| names.counts(at, rule));
            if let (Some(rule), Some(is_fragment)) = (rule, is_fragment) {
                rules.push(TokenRule { rule, block, is_fragment, mode, priority, any_case });
            }
        }
    }
    rules
}

/// Whether the main file's options have letters match in either case.
pub(crate) fn is_any_case(document: &Document) -> bool {
    let blocks = document.blocks()[document.blocks_of(document.main_file())].iter().map(|placed| &placed.block);
    blocks
        .take_while(|block| block.head().is_none())
        .any(|block| block.declarations.contains(&Declaration::AnyCase(true)))
}

impl<'a> TokenRule<'a> {
    /// Each alternative, with the commands at its end.
    pub fn alternatives(&self) -> Vec<(NodeRef<'a>, Vec<Command>)> {
        let mut alternatives: Vec<_> = self.block.roots().map(|alt| (alt, Vec::new())).collect();
        for declaration in &self.block.declarations {
            if let Declaration::Command { command, at } = *declaration
                && let Some((_, commands)) = alternatives.iter_mut().rfind(|(alt, _)| alt.span().start <= at)
            {
                commands.push(command);
            }
        }
        alternatives
    }

    pub fn has_commands(&self) -> bool {
        self.block.declarations.iter().any(|declaration| matches!(declaration, Declaration::Command { .. }))
    }

    pub fn is_skipped(&self) -> bool {
        self.has_commands() && self.alternatives().iter().all(|(_, commands)| commands.contains(&Command::Skip))
    }

    /// Whether the parser can meet this token under its own name.
    pub fn is_visible(&self) -> bool {
        let hides = |command: &Command| matches!(command, Command::Skip | Command::More | Command::Type(_));
        !self.is_fragment && self.alternatives().iter().any(|(_, commands)| !commands.iter().any(hides))
    }

    /// The literal or pattern that is its whole body. In the other rules, that is a way to write this token.
    pub fn alias(&self) -> Option<&'a str> {
        let [_, only] = &*self.block.nodes else { return None };
        let is_text = matches!(only.kind, NodeKind::Literal { .. } | NodeKind::Opaque(_));
        (is_text && !self.is_fragment).then(|| self.block.slice(only.span))
    }
}
