//! Brings a grammar into the forms that the target has, and settles what must be added for its tool.

use std::collections::BTreeSet;

use bnfls_grammar::{
    Atom, RuleId, Symbol, TerminalId, TerminalKind,
    rewrite::{Draft, Expr, spell_out_counts, to_operators, to_plain},
};
use bnfls_model::{Model, wording::quoted};
use bnfls_syntax::{Command, Declaration, Lexing, Notation, RuleRole, Undeclared};
use bnfls_text::CharSet;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub(super) struct Prepared {
    pub draft: Draft,
    /// The token rules that the other rules use.
    in_phrases: BTreeSet<RuleId>,
    /// Whether the target's tool refuses a name with no definition.
    pub defines_every_name: bool,
    /// Whether the target must be told to skip the spaces that the source skips by itself.
    pub needs_spaces: bool,
    /// Where only token rules can hold classes: the pieces into which the other rules' classes cut one another.
    pub class_tokens: Vec<(Atom, CharSet)>,
    /// Where there are no groups: the classes, which become rules.
    pub class_rules: Vec<TerminalId>,
    /// Where the target defines its tokens: the token rules that are nothing but a literal, by that.
    pub token_of_literal: FxHashMap<SmolStr, RuleId>,
}

impl Prepared {
    /// Fails with what the target cannot express.
    pub fn new(model: &Model, mut draft: Draft, notation: &Notation, is_plain: bool) -> Result<Self, String> {
        let (grammar, analysis, semantics) = (model.grammar(), model.analysis(), notation.semantics());
        if let Some(feature) = lexer_feature(model) {
            return Err(format!("a conversion cannot keep {feature}"));
        }
        // Each call has been written out.
        for (placed, _) in model.declarations().filter(|(_, it)| matches!(it, Declaration::Parameter { .. })) {
            let is_only_called = |rule: &RuleId| {
                analysis.uses(*rule).next().is_none()
                    && !grammar.starts().contains(rule)
                    && !grammar.skipped().contains(rule)
            };
            if let Some(rule) = model.rule_of(placed).filter(is_only_called) {
                draft.remove(rule);
            }
        }
        for rule in draft.rules().map(|(id, _)| id).collect::<Vec<_>>() {
            let origin = draft.rule(rule).origin;
            let is_pattern = semantics.defines_tokens() && analysis.is_lexical(origin);
            if is_pattern && draft.rule(rule).alternatives.iter().flatten().any(|item| refers_to(model, item, rule)) {
                spell_without_recursion(model, &mut draft, rule);
            }
            let done = if !is_pattern && (is_plain || !notation.has_operators()) {
                to_plain(&mut draft, rule)
            } else {
                spell_out_counts(&mut draft, rule, |min, max| notation.has_count(min, max))
            };
            done.ok_or_else(|| {
                format!(
                    "a count in {} is too large to write out in {} notation",
                    quoted(grammar.name(origin)),
                    notation.family
                )
            })?;
        }
        if notation.end_of_input(false).is_none() {
            drop_final_ends(model, &mut draft);
        }
        let mut in_phrases = BTreeSet::new();
        for alt in
            grammar.all_alternatives().filter(|&alt| !analysis.is_lexical(grammar.rule(grammar.rule_of(alt)).owner))
        {
            for symbol in grammar.symbols(alt) {
                if let Symbol::Terminal(terminal) = symbol {
                    in_phrases.insert(*terminal);
                }
            }
        }
        let class_tokens =
            if semantics.lexing == Lexing::Longest { class_pieces(model, &in_phrases) } else { Vec::new() };
        let token_rule = |&terminal: &TerminalId| match grammar.terminal(terminal).kind {
            TerminalKind::Token(rule) => Some(rule),
            _ => None,
        };
        let is_class = |&terminal: &TerminalId| matches!(&grammar.terminal(terminal).kind, TerminalKind::Class(set) if set.len() > 1);
        let mut prepared = Self {
            draft,
            in_phrases: in_phrases.iter().filter_map(token_rule).collect(),
            token_of_literal: FxHashMap::default(),
            defines_every_name: semantics.tool.is_some() && semantics.undeclared == Undeclared::Fault
                || semantics.defines_tokens(),
            needs_spaces: semantics.defines_tokens() && skips_spaces_unasked(model),
            class_tokens,
            class_rules: grammar.terminals().filter(is_class).filter(|_| !notation.has_operators()).collect(),
        };
        for rule in grammar.named_rules().rev().filter(|_| semantics.defines_tokens()) {
            let is_read = match prepared.role(model, rule) {
                RuleRole::Phrase => false,
                RuleRole::Fragment => semantics.lexing == Lexing::Contextual,
                RuleRole::Token | RuleRole::Skipped => true,
            };
            if let [only] = &prepared.draft.rule(rule).alternatives[..]
                && let [Expr::Terminal(terminal)] = only[..]
                && let TerminalKind::Literal(text) = &grammar.terminal(terminal).kind
                && is_read
            {
                prepared.token_of_literal.insert(text.clone(), rule);
            }
        }
        Ok(prepared)
    }

    pub fn role(&self, model: &Model, rule: RuleId) -> RuleRole {
        let (grammar, origin) = (model.grammar(), self.draft.rule(rule).origin);
        if !model.analysis().is_lexical(origin) {
            RuleRole::Phrase
        } else if grammar.skipped().contains(&rule) {
            RuleRole::Skipped
        } else if self.in_phrases.contains(&rule) {
            RuleRole::Token
        } else {
            RuleRole::Fragment
        }
    }
}

/// The first thing that the source's lexer does which is not in its rules' bodies.
fn lexer_feature(model: &Model) -> Option<String> {
    let declared = model.declarations().find_map(|(placed, declaration)| {
        let what = match declaration {
            Declaration::Mode { .. } => "the lexer's modes",
            Declaration::Command { command, .. } if *command != Command::Skip => "the lexer's commands",
            Declaration::AnyCase(true) => "the option `caseInsensitive`",
            Declaration::Guard { .. } => "a predicate",
            _ => return None,
        };
        Some(model.rule_of(placed).map_or(what.to_owned(), |rule| format!("{what}, in {}", quoted(model.name(rule)))))
    });
    let reluctant = || {
        model.document().blocks().iter().find_map(|placed| {
            let rule = model.rule_of(placed).filter(|&rule| model.analysis().is_lexical(rule))?;
            let has_one = placed.block.nodes.iter().any(|node| placed.block.is_reluctant(node.span));
            has_one.then(|| format!("a loop that is not greedy, in {}", quoted(model.name(rule))))
        })
    };
    declared.or_else(reluctant)
}

fn refers_to(model: &Model, item: &Expr, rule: RuleId) -> bool {
    match *item {
        Expr::Rule(used) => used == rule,
        Expr::Terminal(terminal) => model.grammar().terminal(terminal).kind == TerminalKind::Token(rule),
        Expr::Group(_) => false,
    }
}

/// `DIGITS → DIGIT | DIGITS DIGIT` becomes a repetition, as lexers have no left recursion.
fn spell_without_recursion(model: &Model, draft: &mut Draft, rule: RuleId) {
    for item in draft.alternatives_mut(rule).iter_mut().flatten().filter(|item| refers_to(model, item, rule)) {
        *item = Expr::Rule(rule);
    }
    to_operators(draft, rule);
}

/// The end of input says nothing at the end of a start rule that no rule uses.
fn drop_final_ends(model: &Model, draft: &mut Draft) {
    for &start in model.grammar().starts().iter().filter(|&&start| model.analysis().uses(start).next().is_none()) {
        for sequence in draft.alternatives_mut(start) {
            sequence.pop_if(|last| *last == Expr::Terminal(TerminalId::END));
        }
    }
}

/// Whether spaces are skipped, and no rule that is converted says so.
fn skips_spaces_unasked(model: &Model) -> bool {
    let Some(lexer) = model.start().and_then(|start| model.lexer(start).ok()) else { return false };
    let ignores = model.declarations().any(|(_, declaration)| *declaration == Declaration::Skip);
    lexer.skips_spaces || ignores && lexer.read(" ").is_empty()
}

/// A piece of one character is left out: it is written as a literal.
fn class_pieces(model: &Model, terminals: &BTreeSet<TerminalId>) -> Vec<(Atom, CharSet)> {
    let alphabet = model.analysis().alphabet();
    let is_class = |&&terminal: &&TerminalId| matches!(model.grammar().terminal(terminal).kind, TerminalKind::Class(_));
    let atoms: BTreeSet<Atom> = terminals.iter().filter(is_class).flat_map(|&class| alphabet.atoms(class)).collect();
    let pieces = atoms.into_iter().map(|atom| (atom, CharSet::new(alphabet.interval(atom))));
    pieces.filter(|(_, set)| set.len() > 1).collect()
}
