//! What plain BNF lacks: predefined names, aliases, lists, and rules with parameters.

use bnfls_grammar::{Precedence, RuleId, Symbol, TerminalId};
use bnfls_syntax::{Declaration, Node, NodeKind, NodeRef, Notation, Predefined, Undeclared, Word};
use bnfls_text::Span;
use rustc_hash::FxHashMap;

use super::{Lowerer, Site};
use crate::{limits::MAX_SYMBOLS, steering::Steering};

/// A call inside this many others is not written out. That also ends a rule that calls itself.
const DEEPEST_CALL: usize = 6;

/// What the declarations say of each word.
pub(super) struct Declared {
    pub literal_of: FxHashMap<Word, Word>,
    pub name_of: FxHashMap<Word, Word>,
    end_names: Vec<Word>,
    tokens: Vec<Word>,
    precedence: FxHashMap<Word, Precedence>,
    /// Whether no name means ε or the end of input by custom. Course notes in yacc's style, which declare no
    /// tokens, still write `epsilon`.
    pub is_strict: bool,
}

impl Declared {
    pub fn new(steering: &Steering, notation: &Notation) -> Self {
        let semantics = notation.semantics();
        let is_sketch = semantics.undeclared == Undeclared::FaultBesideTokens
            && !semantics.defines_tokens()
            && steering.tokens.is_empty();
        Self {
            literal_of: steering.aliases.iter().map(|alias| (alias.name, alias.literal)).collect(),
            name_of: steering.aliases.iter().map(|alias| (alias.literal, alias.name)).collect(),
            end_names: steering.end_names.clone(),
            tokens: steering.tokens.clone(),
            precedence: steering.operators.iter().map(|operator| (operator.word, operator.precedence)).collect(),
            is_strict: semantics.is_defined && !is_sketch,
        }
    }

    /// The precedence of a name or literal, which its alias may have been given.
    fn precedence(&self, word: Word) -> Option<Precedence> {
        let spellings = [Some(&word), self.literal_of.get(&word), self.name_of.get(&word)];
        spellings.into_iter().flatten().find_map(|word| self.precedence.get(word)).copied()
    }
}

/// A use of a rule with parameters.
pub(super) struct Call<'a> {
    caller: Site<'a>,
    arguments: Vec<NodeRef<'a>>,
    /// How many the rule has.
    parameters: usize,
    depth: usize,
}

impl Lowerer<'_> {
    /// The alternatives of one definition, each with its `%prec` and the actions inside it.
    pub(super) fn definition(&mut self, site: Site<'_>) {
        let in_alternatives = site.block.declarations.iter().filter_map(|declaration| match declaration {
            Declaration::StatedPrecedence { symbol: span } | Declaration::MidRuleAction { span } => {
                Some((*span, declaration))
            }
            _ => None,
        });
        let mut in_alternatives = in_alternatives.peekable();
        let mut alternatives = site.block.roots().peekable();
        while let Some(alt) = alternatives.next() {
            self.alternative(site, alt, site.rule);
            if in_alternatives.peek().is_none() || self.builder.size() > MAX_SYMBOLS {
                continue;
            }
            let end = alternatives.peek().map_or(u32::MAX, |next| site.block.bar_before(next.span().start));
            let mut symbols = alt.children().filter(|node| node.kind() != NodeKind::Empty).peekable();
            let mut passed = 0;
            while let Some((span, declaration)) = in_alternatives.next_if(|(span, _)| span.start < end) {
                if matches!(declaration, Declaration::MidRuleAction { .. }) {
                    while symbols.next_if(|node| node.span().start < span.start).is_some() {
                        passed += 1;
                    }
                    self.builder.add_inner_action(passed);
                } else if let Some(word) = self.document.find_symbol(site.block.slice(span))
                    && let Some(precedence) = self.declared.precedence(word)
                {
                    self.builder.state_precedence(precedence);
                }
            }
        }
    }

    /// Has the rules that attributes name count as used.
    pub(super) fn declared_uses(&mut self) {
        for &at in &self.names.steering_blocks {
            let block = &self.document.blocks()[at].block;
            let owner = block.head().and_then(|head| self.names.rule(head.word));
            for declaration in &block.declarations {
                if let Declaration::Use { name } = declaration
                    && let Some(used) = self.names.find(self.document, block.slice(*name))
                {
                    match owner.filter(|&owner| owner != used) {
                        Some(owner) => self.builder.mention(owner, used),
                        None => self.builder.keep(used),
                    }
                }
            }
        }
    }

    /// What a name that no rule defines stands for, by the format or by custom.
    pub(super) fn predefined(&self, word: Word, text: &str) -> Option<Predefined> {
        let is_customary_end = text == "EOF" && !(self.declared.is_strict && self.declared.tokens.contains(&word));
        if is_customary_end
            || self.document.word(word) == "EOF" && !self.declared.is_strict
            || self.declared.end_names.contains(&word)
        {
            return Some(Predefined::End);
        }
        self.document.notation().predefined(text)
    }

    /// `None` if the name stands for several symbols, which have then been pushed.
    pub(super) fn push_predefined(
        &mut self,
        meaning: Predefined,
        owner: RuleId,
        word: Word,
        text: &str,
        span: Span,
    ) -> Option<TerminalId> {
        match meaning {
            Predefined::End => {
                self.lowered.end.get_or_insert_with(|| text.to_owned());
                return Some(TerminalId::END);
            }
            Predefined::Token => return Some(self.named(word, text)),
            Predefined::Class(set) => return Some(self.class(set, text)),
            Predefined::Sequences { alternatives: [only], is_repeated: false } => self.push_classes(only, span),
            Predefined::Sequences { alternatives, is_repeated } => {
                let (min, max) = if is_repeated { (0, None) } else { (1, Some(1)) };
                self.push_repeated(owner, span, min, max, alternatives.iter(), |this, names| {
                    this.push_classes(names, span)
                });
            }
        }
        None
    }

    fn push_classes(&mut self, names: &[&str], span: Span) {
        for name in names {
            if let Some(Predefined::Class(set)) = self.document.notation().predefined(name) {
                let terminal = self.class(set, name);
                self.builder.push(Symbol::Terminal(terminal), span);
            }
        }
    }

    /// Pushes a repetition with one alternative for each of `alternatives`, whose symbols `fill` pushes.
    fn push_repeated<T>(
        &mut self,
        owner: RuleId,
        span: Span,
        min: u16,
        max: Option<u16>,
        alternatives: impl IntoIterator<Item = T>,
        mut fill: impl FnMut(&mut Self, T),
    ) {
        let body = self.builder.group(owner, span);
        for alternative in alternatives {
            let opened = self.builder.open();
            fill(self, alternative);
            self.builder.close(opened, body, span);
        }
        let repeat = self.builder.repeat(body, min, max, span);
        self.builder.push(Symbol::Rule(repeat), span);
    }

    /// `1#item` is `item *( separator item )`, and `#item` is an option of that.
    pub(super) fn list(&mut self, site: Site<'_>, node: NodeRef<'_>, min: u16, max: u16) {
        let span = node.span().shift(site.offset);
        if max == 0 || self.builder.size() > MAX_SYMBOLS {
            return self.mention(site, node.descendants());
        }
        if min == 0 {
            return self.push_repeated(site.rule, span, 0, Some(1), [node], |this, node| this.list(site, node, 1, max));
        }
        let (separator, item) = match node.children().collect::<Vec<_>>()[..] {
            [separator, item] => (Some(separator), item),
            [item] => (None, item),
            _ => return,
        };
        self.node(site, item);
        let more = (max != Node::UNBOUNDED).then(|| max - 1);
        self.push_repeated(site.rule, span, min - 1, more, [item], |this, item| {
            match separator {
                Some(separator) => this.node(site, separator),
                None => this.push_comma(site.rule, span),
            }
            this.node(site, item);
        });
    }

    /// A comma or, where there is no lexer, RFC 9110's `OWS "," OWS`.
    fn push_comma(&mut self, owner: RuleId, span: Span) {
        if let Some(comma) = self.document.find_word(",").filter(|_| !self.is_scannerless) {
            let terminal = self.literal(comma, "\",\"");
            return self.builder.push(Symbol::Terminal(terminal), span);
        }
        let push_spaces = |this: &mut Self| {
            this.push_repeated(owner, span, 0, None, ["WSP"], |this, name| this.push_classes(&[name], span));
        };
        push_spaces(self);
        self.characters(",", false, "\",\"", span);
        push_spaces(self);
    }

    /// Writes out the body of the rule that is called, with the arguments in the place of its parameters. A call
    /// of outside code is opaque.
    pub(super) fn call(&mut self, site: Site<'_>, node: NodeRef<'_>) {
        let span = node.span().shift(site.offset);
        self.mention(site, node.descendants());
        let mut children = node.children();
        let callee = match children.next().map(NodeRef::kind) {
            Some(NodeKind::Name { word, .. }) => self.names.rule(word).map(|rule| self.names.info(rule)),
            _ => None,
        };
        let depth = site.call.map_or(0, |call| call.depth + 1);
        let Some(callee) = callee.filter(|callee| !callee.is_opaque && depth < DEEPEST_CALL) else {
            let terminal = self.opaque(site.block.slice(node.span()));
            return self.builder.push(Symbol::Terminal(terminal), span);
        };
        let placed = &self.document.blocks()[callee.block as usize];
        let is_parameter = |it: &&Declaration| matches!(it, Declaration::Parameter { .. });
        let parameters = placed.block.declarations.iter().filter(is_parameter).count();
        let call = Call { caller: site, arguments: children.collect(), parameters, depth };
        let inside = Site { block: &placed.block, offset: placed.start, rule: site.rule, call: Some(&call) };
        let group = self.builder.group(site.rule, span);
        for alt in placed.block.roots() {
            self.alternative(inside, alt, group);
        }
        self.builder.push(Symbol::Rule(group), span);
    }

    pub(super) fn parameter(&mut self, site: Site<'_>, node: NodeRef<'_>, number: u16) {
        let number = usize::from(number);
        let Some(call) = site.call.filter(|call| number < call.arguments.len()) else {
            let terminal = self.opaque(site.block.slice(node.span()));
            return self.builder.push(Symbol::Terminal(terminal), node.span().shift(site.offset));
        };
        // Where commas join symbols, `list(name, type)` has one argument. So the last parameter takes all that are left.
        let end = if number + 1 == call.parameters { call.arguments.len() } else { number + 1 };
        call.arguments[number..end].iter().for_each(|&argument| self.node(call.caller, argument));
    }
}
