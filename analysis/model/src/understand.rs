//! The steps from the trees of a document to an analysed grammar.

use bnfls_grammar::{Analysis, Builder, Primitive, RuleId, TerminalKind, word_rules};
use bnfls_syntax::{BlockKind, Document, bare};

use crate::{
    Config, bare_names,
    lower::{Lowered, lower},
    names::Names,
    primitives::{kind_of_name, primitive},
    start::start,
    steering::Steering,
    tokens, versions,
};

pub(crate) struct Understood {
    pub names: Names,
    pub steering: Steering,
    pub lowered: Lowered,
    pub analysis: Analysis,
    pub word_rules: Vec<RuleId>,
}

impl Default for Understood {
    /// A grammar with no rules.
    fn default() -> Self {
        let (names, steering, lowered, word_rules) = Default::default();
        Self {
            names,
            steering,
            lowered,
            analysis: Analysis::new(Builder::<()>::with_capacity(0, 0).finish().0),
            word_rules,
        }
    }
}

/// `earlier` is the analysis of another version, which may save work. Fails with the limit that the grammar is past.
pub(crate) fn understand(
    document: &Document,
    config: &Config,
    earlier: Option<&Analysis>,
) -> Result<Understood, String> {
    let plain = with_tokens(document, config, Vec::new(), None, earlier)?;
    let has_section = || {
        plain.names.rules.iter().any(|info| info.is_token)
            && document.blocks().iter().any(|placed| placed.block.kind == BlockKind::TokenSection)
    };
    let is_decided = document.notation().semantics().is_defined || plain.steering.ignores_token_convention;
    if is_decided || !has_conflict_of_characters(&plain.analysis) || has_section() {
        return Ok(plain);
    }
    let grammar = plain.analysis.grammar();
    let words = word_rules(grammar, &|name| kind_of_name(bare(name)));
    if words.is_empty() {
        return Ok(plain);
    }
    let lexed = with_tokens(document, config, words, Some(grammar.starts()), earlier)?;
    Ok(if troubles(&lexed.analysis) < troubles(&plain.analysis) { lexed } else { plain })
}

fn with_tokens(
    document: &Document,
    config: &Config,
    word_rules: Vec<RuleId>,
    starts: Option<&[RuleId]>,
    earlier: Option<&Analysis>,
) -> Result<Understood, String> {
    let (mut names, mut builder) = Names::declare(document);
    versions::prefer_last(document, &mut names, &mut builder);
    bare_names::settle(document, &mut names);
    let steering = Steering::read(document, &names, config);
    tokens::classify(document, &mut names, &steering, &word_rules, &mut builder);
    let (mut grammar, lowered) = lower(document, &names, &steering, builder)?;
    grammar.set_starts(match starts.unwrap_or(&steering.starts) {
        [] => start(&grammar, document, &names, &lowered.undefined).into_iter().collect(),
        starts => starts.to_vec(),
    });
    let analysis = match earlier {
        Some(earlier) => earlier.for_edited(grammar),
        None => Analysis::new(grammar),
    };
    analysis.past_limit().map_or(Ok(Understood { names, steering, lowered, analysis, word_rules }), Err)
}

/// A conflict between keywords is none that a lexer would settle.
fn has_conflict_of_characters(analysis: &Analysis) -> bool {
    let grammar = analysis.grammar();
    let is_keyword = |terminal| match &grammar.terminal(terminal).kind {
        // An unquoted `letter` or `digit`.
        TerminalKind::Literal(text)
            if text == grammar.spelling(terminal)
                && matches!(primitive(text), Some(Primitive::Letter | Primitive::Digit)) =>
        {
            false
        }
        TerminalKind::Literal(text) => {
            text.len() > 4 || text.len() > 1 && text.starts_with(|c: char| c.is_ascii_alphabetic())
        }
        _ => false,
    };
    let is_recursive = |rule| analysis.is_left_recursive(rule) && !analysis.first(rule).any(is_keyword);
    analysis.conflicts().iter().any(|conflict| !conflict.tokens.iter().copied().all(is_keyword))
        || grammar.named_rules().any(is_recursive)
}

/// How many conflicts and left-recursive rules there are.
pub(crate) fn troubles(analysis: &Analysis) -> usize {
    let is_recursive = |&rule: &RuleId| analysis.is_left_recursive(rule) && !analysis.is_lexical(rule);
    analysis.conflicts().len() + analysis.grammar().named_rules().filter(is_recursive).count()
}
