//! Turns the syntax trees into a [`Grammar`], settling what each name and literal stands for.

mod defined;
mod token_sets;

use std::sync::Arc;

use bnfls_grammar::{Builder, Grammar, Places, Primitive, RuleId, Symbol, TerminalId, TerminalKind};
use bnfls_syntax::{Block, Document, Node, NodeKind, NodeRef, Opaque, Word, quote};
use bnfls_text::{BREAKS, CharSet, Span};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::limits::{MAX_BLOCKS, MAX_CLASSES, MAX_RULES, MAX_SYMBOLS};
use crate::{
    exceptions::one_character,
    names::{BareName, Names, is_upper_case},
    primitives::primitive,
    steering::Steering,
};

/// The first use of a name that has no definition.
#[derive(Clone, Debug)]
pub struct Undefined {
    pub word: Word,
    pub angle: bool,
    pub span: Span,
    pub user: RuleId,
}

#[derive(Default)]
pub(crate) struct Lowered {
    pub spans: Places<Span>,
    pub undefined: Vec<Undefined>,
    pub empty: Option<String>,
    pub end: Option<String>,
}

/// Fails with the limit that the grammar is past.
pub(crate) fn lower(
    document: &Document,
    names: &Names,
    steering: &Steering,
    builder: Builder<Span>,
) -> Result<(Grammar, Lowered), String> {
    if names.rules.len() > MAX_RULES {
        return Err(format!("the grammar has more than the limit of {MAX_RULES} rules"));
    }
    if document.blocks().len() > MAX_BLOCKS {
        return Err(format!("the file has more than the limit of {MAX_BLOCKS} definitions and other pieces"));
    }
    let mut lowerer = Lowerer {
        document,
        names,
        builder,
        lowered: Lowered::default(),
        literals: vec![TerminalId::END; document.word_count()],
        symbols: vec![[None; 2]; document.word_count()],
        characters: FxHashMap::default(),
        classes: FxHashMap::default(),
        opaque: FxHashMap::default(),
        named: FxHashMap::default(),
        tokens: FxHashMap::default(),
        is_scannerless: document.notation().semantics().is_scannerless(),
        own_tokens: token_sets::OwnTokens::new(document, names),
        declared: defined::Declared::new(steering, document.notation()),
    };
    for (at, placed) in document.blocks().iter().enumerate() {
        let Some(head) = placed.block.head() else { continue };
        let Some(rule) = names.rule(head.word) else { continue };
        if head.define.is_empty() && !names.info(rule).is_opaque {
            continue;
        }
        let site = Site { block: &placed.block, offset: placed.start, rule, call: None };
        if !names.info(rule).is_opaque && !is_left_to_lexer(document, names, rule) {
            if names.counts(at, rule) {
                lowerer.definition(site);
            }
            continue;
        }
        lowerer.mention(site, &placed.block.nodes);
        if names.info(rule).block as usize == at {
            let (opened, span) = (lowerer.builder.open(), head.whole.shift(placed.start));
            let unknown = lowerer.builder.terminal(placed.block.slice(head.name).into(), TerminalKind::Opaque);
            lowerer.builder.push(Symbol::Terminal(unknown), span);
            lowerer.builder.close(opened, rule, span);
        }
    }
    if lowerer.builder.size() > MAX_SYMBOLS {
        return Err(format!("the grammar has more than the limit of {MAX_SYMBOLS} symbols"));
    }
    if lowerer.classes.len() > MAX_CLASSES {
        return Err(format!("the grammar has more than the limit of {MAX_CLASSES} different character classes"));
    }
    lowerer.declared_uses();
    lowerer.unnamed_tokens();
    steering.operators.iter().for_each(|operator| lowerer.rank(operator));
    steering.skipped.iter().for_each(|&rule| lowerer.builder.skip(rule));
    let (grammar, spans) = lowerer.builder.finish();
    Ok((grammar, Lowered { spans, ..lowerer.lowered }))
}

/// The definition being read.
#[derive(Clone, Copy)]
struct Site<'a> {
    block: &'a Block,
    offset: u32,
    rule: RuleId,
    /// The call that has led here, if this is the body of a rule with parameters.
    call: Option<&'a defined::Call<'a>>,
}

struct Lowerer<'a> {
    document: &'a Document,
    names: &'a Names,
    builder: Builder<Span>,
    lowered: Lowered,
    /// By word: the literal with that value; `END` until it is met.
    literals: Vec<TerminalId>,
    /// By word, bare and in angle brackets: what the name stands for, where that is the same in every place.
    symbols: Vec<[Option<Symbol>; 2]>,
    characters: FxHashMap<char, TerminalId>,
    classes: FxHashMap<CharSet, TerminalId>,
    /// By their text, and for a `...` by its rule too.
    opaque: FxHashMap<(SmolStr, Option<RuleId>), TerminalId>,
    named: FxHashMap<Word, TerminalId>,
    tokens: FxHashMap<RuleId, TerminalId>,
    is_scannerless: bool,
    declared: defined::Declared,
    own_tokens: token_sets::OwnTokens<'a>,
}

impl Lowerer<'_> {
    fn alternative(&mut self, site: Site<'_>, alt: NodeRef<'_>, of: RuleId) {
        if self.builder.size() > MAX_SYMBOLS {
            return;
        }
        let opened = self.builder.open();
        alt.children().for_each(|node| self.node(site, node));
        self.builder.close(opened, of, alt.span().shift(site.offset));
    }

    fn node(&mut self, site: Site<'_>, node: NodeRef<'_>) {
        let span = node.span().shift(site.offset);
        let text = || site.block.slice(node.span());
        if matches!(node.kind(), NodeKind::Literal { .. } | NodeKind::Opaque(Opaque::Pattern))
            && let Some(token) = self.aliased_token(site.rule, text())
        {
            return self.builder.push(Symbol::Terminal(token), span);
        }
        let terminal = match node.kind() {
            NodeKind::Name { word, angle } => {
                return match self.symbols[word.index()][usize::from(angle)] {
                    Some(symbol) => self.builder.push(symbol, span),
                    None => self.name(site, node.span(), word, angle),
                };
            }
            NodeKind::Literal { value, any_case } if self.is_scannerless => {
                return self.characters(self.document.word(value), any_case, text(), span);
            }
            NodeKind::Literal { value, .. } if self.literals[value.index()] != TerminalId::END => {
                self.literals[value.index()]
            }
            NodeKind::Literal { value, .. } => self.literal(value, text()),
            NodeKind::Class(class) => self.class(site.block.classes[class as usize].clone(), text()),
            NodeKind::Opaque(why) => {
                self.mention(site, node.descendants());
                match one_character(self.document, self.names, site.block, node)
                    .filter(|set| why == Opaque::Exception && !set.is_empty())
                {
                    Some(set) => self.class(set, text()),
                    // Two rules that are each only `? see the lexer ?` describe two things.
                    None if why == Opaque::Prose && site.block.nodes.len() == 2 && !is_pattern(text()) => {
                        self.builder.terminal(one_line(text()), TerminalKind::Opaque)
                    }
                    // So do the `...` that end `lower = "a" | ...` and `upper = "A" | ...`.
                    None if text().chars().all(|c| ".…".contains(c)) && why == Opaque::Prose => {
                        self.opaque_in(text(), Some(site.rule))
                    }
                    None => self.opaque(text()),
                }
            }
            NodeKind::List { min, max } => return self.list(site, node, min, max),
            NodeKind::Call => return self.call(site, node),
            NodeKind::Parameter(number) => return self.parameter(site, node, number),
            NodeKind::AnyBut => return self.any_but(site, node),
            NodeKind::End => {
                self.lowered.end.get_or_insert_with(|| text().to_owned());
                TerminalId::END
            }
            NodeKind::Empty | NodeKind::Alternative => return self.empty(text()),
            NodeKind::Group => {
                let group = self.group(site, node);
                return self.builder.push(Symbol::Rule(group), span);
            }
            NodeKind::Repeat { min, max } => {
                let Some(inner) = node.children().next().filter(|_| self.builder.size() <= MAX_SYMBOLS) else { return };
                let body = self.group(site, inner);
                let repeat = self.builder.repeat(body, min, (max != Node::UNBOUNDED).then_some(max), span);
                return self.builder.push(Symbol::Rule(repeat), span);
            }
        };
        self.builder.push(Symbol::Terminal(terminal), span);
    }

    /// A group of `node`'s alternatives or, if it is no group, of `node` alone.
    fn group(&mut self, site: Site<'_>, node: NodeRef<'_>) -> RuleId {
        let span = node.span().shift(site.offset);
        let group = self.builder.group(site.rule, span);
        if node.kind() == NodeKind::Group {
            node.children().for_each(|alt| self.alternative(site, alt, group));
        } else {
            let opened = self.builder.open();
            self.node(site, node);
            self.builder.close(opened, group, span);
        }
        group
    }

    fn opaque(&mut self, text: &str) -> TerminalId {
        self.opaque_in(text, None)
    }

    fn opaque_in(&mut self, text: &str, rule: Option<RuleId>) -> TerminalId {
        let known = self.opaque.entry((one_line(text), rule));
        *known.or_insert_with_key(|(text, _)| self.builder.terminal(text.clone(), TerminalKind::Opaque))
    }

    fn empty(&mut self, text: &str) {
        self.lowered.empty.get_or_insert_with(|| text.to_owned());
    }

    fn name(&mut self, site: Site<'_>, relative: Span, word: Word, angle: bool) {
        let (text, span) = (site.block.slice(relative), relative.shift(site.offset));
        let symbol = match self.names.resolve(word, angle, Some(site.rule)) {
            Some(rule) if !self.names.info(rule).is_token => Symbol::Rule(rule),
            Some(rule) => Symbol::Terminal(self.token(rule, text)),
            None => match self.undefined_name(site, word, angle, text, span) {
                Some(terminal) => Symbol::Terminal(terminal),
                None => return,
            },
        };
        let depends_on_place =
            self.names.rule(word).is_some_and(|rule| !angle && self.names.info(rule).bare_name != BareName::Rule);
        self.symbols[word.index()][usize::from(angle)] = Some(symbol).filter(|_| !depends_on_place);
        self.builder.push(symbol, span);
    }

    fn token(&mut self, rule: RuleId, text: &str) -> TerminalId {
        let info = self.names.info(rule);
        if let [_, Node { kind: NodeKind::End, .. }] = *self.document.blocks()[info.block as usize].block.nodes {
            self.lowered.end.get_or_insert_with(|| text.to_owned());
            self.builder.mention(self.names.rules[0].id, rule);
            return TerminalId::END;
        }
        *self.tokens.entry(rule).or_insert_with(|| self.builder.terminal(text.into(), TerminalKind::Token(rule)))
    }

    /// `None` if the name stands for several symbols, which have then been pushed.
    fn undefined_name(
        &mut self,
        site: Site<'_>,
        word: Word,
        angle: bool,
        text: &str,
        span: Span,
    ) -> Option<TerminalId> {
        let (name, notation) = (self.document.word(word), self.document.notation_at(site.offset));
        if let Some(meaning) = self.predefined(word, text) {
            return self.push_predefined(meaning, site.rule, word, text, span);
        }
        let is_literal =
            !angle && (!notation.quoted && !is_upper_case(name) || name.starts_with(|c: char| c.is_ascii_digit()));
        let is_first_use =
            if is_literal { self.literals[word.index()] == TerminalId::END } else { !self.named.contains_key(&word) };
        if is_first_use {
            self.lowered.undefined.push(Undefined { word, angle, span, user: site.rule });
        }
        Some(if is_literal { self.literal(word, text) } else { self.named(word, text) })
    }

    fn named(&mut self, word: Word, text: &str) -> TerminalId {
        if let Some(&known) = self.named.get(&word) {
            return known;
        }
        let terminal = self.builder.terminal(text.into(), TerminalKind::Name(bnfls_syntax::bare(text).into()));
        self.named.insert(word, terminal);
        if let Some(alias) = self.declared.literal_of.get(&word) {
            self.literals[alias.index()] = terminal;
        }
        terminal
    }

    fn literal(&mut self, value: Word, text: &str) -> TerminalId {
        if self.literals[value.index()] == TerminalId::END {
            let terminal = self.builder.terminal(text.into(), TerminalKind::Literal(self.document.word(value).into()));
            self.literals[value.index()] = terminal;
            if let Some(&name) = self.declared.name_of.get(&value) {
                self.named.insert(name, terminal);
            }
        }
        self.literals[value.index()]
    }

    /// A literal of a notation with no lexer: one terminal for each character.
    fn characters(&mut self, value: &str, any_case: bool, text: &str, span: Span) {
        let is_single = value.chars().nth(1).is_none();
        for c in value.chars() {
            let terminal = if any_case && c.is_ascii_alphabetic() {
                self.class(CharSet::of([c.to_ascii_lowercase(), c.to_ascii_uppercase()]), &format!("\"{c}\""))
            } else {
                let spelling = || {
                    quote(&c.to_string(), self.document.notation())
                        .filter(|_| !is_single)
                        .unwrap_or_else(|| text.to_owned())
                };
                *self.characters.entry(c).or_insert_with(|| {
                    self.builder.terminal(spelling().into(), TerminalKind::Literal(c.to_string().into()))
                })
            };
            self.builder.push(Symbol::Terminal(terminal), span);
        }
    }

    fn class(&mut self, set: CharSet, text: &str) -> TerminalId {
        *self
            .classes
            .entry(set)
            .or_insert_with_key(|set| self.builder.terminal(one_line(text), TerminalKind::Class(Arc::new(set.clone()))))
    }

    fn rank(&mut self, operator: &crate::Operator) {
        let word = operator.word;
        let literal = Some(self.literals[word.index()]).filter(|&terminal| terminal != TerminalId::END);
        let token = self.names.rule(word).and_then(|rule| self.tokens.get(&rule));
        for terminal in literal.into_iter().chain(token.copied()).chain(self.named.get(&word).copied()) {
            if operator.is_prefix {
                self.builder.set_prefix_precedence(terminal, operator.precedence);
            } else {
                self.builder.set_precedence(terminal, operator.precedence);
            }
        }
    }

    fn mention(&mut self, site: Site<'_>, nodes: &[Node]) {
        for node in nodes {
            if let NodeKind::Name { word, angle } = node.kind
                && let Some(used) = self.names.resolve(word, angle, Some(site.rule))
            {
                self.builder.mention(site.rule, used);
            }
        }
    }
}

/// `letter = .`, `NUMBER ::=` or `<int> ::= <int>` leaves a primitive to the lexer.
fn is_left_to_lexer(document: &Document, names: &Names, rule: RuleId) -> bool {
    let info = names.info(rule);
    let says_nothing = match &*document.blocks()[info.block as usize].block.nodes {
        [_] => true,
        [_, only] => only.kind == NodeKind::Name { word: info.word, angle: info.is_angle },
        _ => false,
    };
    says_nothing
        && !info.is_redefined
        && !document.notation().semantics().is_defined
        && primitive(document.word(info.word)).is_some_and(|kind| kind != Primitive::Space)
}

fn one_line(text: &str) -> SmolStr {
    if text.contains(BREAKS) { text.split_whitespace().collect::<Vec<_>>().join(" ").into() } else { text.into() }
}

/// `/[0-9]+/` and `r"\d+"` say what they match, so two that are alike match the same.
fn is_pattern(text: &str) -> bool {
    text.starts_with('/') && !text.starts_with("/*") || text.ends_with(['"', '\''])
}
