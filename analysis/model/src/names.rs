//! Which rule each name stands for.

use bnfls_grammar::{Builder, RuleId};
use bnfls_syntax::{Block, BlockKind, Declaration, Document, Head, Word};
use bnfls_text::Span;
use smol_str::SmolStr;

#[derive(Clone, Copy, Debug)]
pub struct RuleInfo {
    pub id: RuleId,
    pub word: Word,
    /// The block of its first definition that no later one replaces.
    pub block: u32,
    /// Whether every definition writes the name in angle brackets.
    pub is_angle: bool,
    pub bare_name: BareName,
    pub is_redefined: bool,
    /// Broken, or defined by outside code: it is analysed as one unknown terminal.
    pub is_opaque: bool,
    pub is_token: bool,
    /// Whether the name is in UPPER_CASE.
    pub is_upper: bool,
}

/// What the name of a rule stands for in a body, where it has no angle brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BareName {
    Rule,
    /// In `<if> ::= if <condition>` it is a terminal, and elsewhere the rule.
    RuleElsewhere,
    Terminal,
}

#[derive(Debug, Default)]
pub struct Names {
    by_word: Vec<Option<RuleId>>,
    pub rules: Vec<RuleInfo>,
    pub broken_blocks: Vec<usize>,
    /// The blocks with comments or declarations, and the text above the first rule.
    pub steering_blocks: Vec<usize>,
    /// The rules that a later version of the grammar defines anew, in the order of that version.
    pub renewed: Vec<RuleId>,
}

/// `NUMBER` and `IDENT_2`, but not a textbook's `A` or `S1`.
pub fn is_upper_case(name: &str) -> bool {
    !name.contains(char::is_lowercase) && name.chars().filter(|c| c.is_uppercase()).nth(1).is_some()
}

impl Names {
    /// Also returns a builder in which the rules are declared.
    pub fn declare(document: &Document) -> (Self, Builder<Span>) {
        let blocks = document.blocks();
        let mut builder = Builder::with_capacity(blocks.len(), document.rope().len_bytes() / 8);
        let mut names = Self {
            by_word: vec![None; document.word_count()],
            rules: Vec::with_capacity(blocks.len()),

            ..Self::default()
        };
        let mut in_token_section = false;
        for (at, placed) in blocks.iter().enumerate() {
            let block = &placed.block;
            names.broken_blocks.extend(block.error.is_some().then_some(at));
            let is_preface = names.rules.is_empty() && block.kind == BlockKind::Text;
            names
                .steering_blocks
                .extend((block.has_comments || is_preface || !block.declarations.is_empty()).then_some(at));
            in_token_section &= document.file_at(placed.start).start != placed.start;
            in_token_section |= block.kind == BlockKind::TokenSection;
            let Some(head) = block.head() else { continue };
            // A stray line that begins with a rule's name leaves that rule as it is.
            if head.define.is_empty() && names.by_word[head.word.index()].is_some() {
                continue;
            }
            let is_opaque = block.error.is_some() || block.declarations.contains(&Declaration::External);
            let is_token = in_token_section
                || document.notation().is_lexers_name(block.slice(head.name))
                || block.declarations.iter().any(|declaration| matches!(declaration, Declaration::TokenRule { .. }));
            if let Some(rule) = names.by_word[head.word.index()] {
                let info = &mut names.rules[rule.index()];
                info.is_angle &= head.angle;
                info.is_opaque |= is_opaque;
                info.is_redefined = true;
                if block.declarations.contains(&Declaration::Override) {
                    info.block = at as u32;
                }
                info.is_token |= in_token_section;
                continue;
            }
            let name = written_name(document, block, head);
            let id = builder.declare(name.clone(), head.name.shift(placed.start));
            names.by_word[head.word.index()] = Some(id);
            names.rules.push(RuleInfo {
                id,
                word: head.word,
                block: at as u32,
                is_angle: head.angle,
                bare_name: BareName::Rule,
                is_redefined: false,
                is_opaque,
                is_token,
                is_upper: is_upper_case(&name),
            });
        }
        (names, builder)
    }

    pub fn rule(&self, word: Word) -> Option<RuleId> {
        *self.by_word.get(word.index())?
    }

    /// Whether the definition of `rule` in the block at index `at` counts, rather than being replaced by another.
    pub fn counts(&self, at: usize, rule: RuleId) -> bool {
        at >= self.info(rule).block as usize
    }

    pub fn info(&self, rule: RuleId) -> &RuleInfo {
        &self.rules[rule.index()]
    }

    pub fn find(&self, document: &Document, name: &str) -> Option<RuleId> {
        self.rule(document.find_name(name)?)
    }

    /// The rule that a name in the body of `owner` refers to.
    pub fn resolve(&self, word: Word, angle: bool, owner: Option<RuleId>) -> Option<RuleId> {
        let rule = self.rule(word)?;
        let is_meant = match self.info(rule).bare_name {
            BareName::Rule => true,
            BareName::RuleElsewhere => angle || Some(rule) != owner,
            BareName::Terminal => angle,
        };
        is_meant.then_some(rule)
    }
}

/// The name of a rule as this definition writes it. A pasted no-break space is a space.
pub(crate) fn written_name(document: &Document, block: &Block, head: &Head) -> SmolStr {
    let name = document.new_name(head.word).unwrap_or(block.slice(head.name));
    if name.is_ascii() { name.into() } else { name.replace(char::is_whitespace, " ").into() }
}
