//! Writes literals, classes and opaque things in the target notation.

use bnfls_grammar::{
    TerminalId, TerminalKind,
    rewrite::{Expr, Sequence},
};
use bnfls_model::{bare, wording::quoted};
use bnfls_syntax::{ClassPart, Declaration, Lexing, Printable, RuleRole, Spelled, quote};
use bnfls_text::CharSet;

use super::{Converter, rules::Written};
use crate::edit::{Meaning, Shape};

fn written(printable: Printable, meaning: Meaning) -> Written {
    Written { printable, shape: Shape::Terminal(meaning) }
}

impl Converter<'_> {
    /// The terminal as it stands in a rule of this `role`. Fails with a name for what cannot be written.
    pub(super) fn terminal(&self, terminal: TerminalId, role: RuleRole) -> Result<Written, String> {
        let grammar = self.model.grammar();
        let spelling = grammar.spelling(terminal);
        let is_in_phrase = role == RuleRole::Phrase;
        match &grammar.terminal(terminal).kind {
            TerminalKind::End => {
                let end =
                    self.notation.end_of_input(self.model.find_rule("EOF").is_some()).ok_or("the end of input")?;
                Ok(written(Spelled::atom(end), Meaning::End))
            }
            TerminalKind::Token(rule) => Ok(Written::name(self.names.rule(*rule))),
            TerminalKind::Name(_) if self.prepared.defines_every_name => match self.is_from_library(spelling) {
                true => Err(format!("the library's token {}", quoted(spelling))),
                false => Ok(Written::name(self.names.terminal(terminal))),
            },
            TerminalKind::Name(_) => {
                let name = self.names.terminal(terminal);
                Ok(written(Spelled::atom(name), Meaning::Text(bare(name).into())))
            }
            TerminalKind::Literal(text) => {
                let literal = if is_in_phrase { self.literal_in_phrase(text) } else { self.literal(text) };
                literal.ok_or_else(|| format!("the literal {}", quoted(spelling)))
            }
            TerminalKind::Class(set) => {
                let needs_tokens = is_in_phrase && self.notation.semantics().lexing == Lexing::Longest;
                let class = match self.names.class_rules.get(&terminal) {
                    Some(name) => self.class_members(terminal).map(|_| Written::name(name)),
                    None if needs_tokens => self.class_as_tokens(terminal),
                    None => self.class(set),
                };
                class.ok_or_else(|| format!("the class {}", quoted(spelling)))
            }
            TerminalKind::Opaque => self.opaque(spelling).map(|printable| written(printable, Meaning::Opaque)),
        }
    }

    fn is_from_library(&self, name: &str) -> bool {
        self.model.declarations().any(|(placed, declaration)| {
            matches!(declaration, Declaration::Library { name: own, .. } if placed.block.slice(*own) == name)
        })
    }

    pub(super) fn literal(&self, text: &str) -> Option<Written> {
        let printable = Spelled::atom(if self.notation.quoted { quote(text, self.notation)? } else { text.to_owned() });
        if !self.notation.semantics().is_scannerless() {
            return Some(written(printable, Meaning::Text(text.into())));
        }
        let characters = text.chars().map(|c| Shape::Terminal(Meaning::Text(c.to_string().into())));
        Some(Written { printable, shape: Shape::choice(vec![characters.collect()]) })
    }

    /// Where the target defines its tokens, a literal that is the whole of a token rule is that token.
    fn literal_in_phrase(&self, text: &str) -> Option<Written> {
        let literal = self.literal(text)?;
        Some(match self.prepared.token_of_literal.get(text) {
            Some(&token) => Written { shape: Written::name(self.names.rule(token)).shape, ..literal },
            None => literal,
        })
    }

    pub(super) fn class(&self, set: &CharSet) -> Option<Written> {
        self.class_parts(set).map(Written::choice)
    }

    /// The terminals whose choice is the `class`.
    pub(super) fn class_members(&self, class: TerminalId) -> Option<Vec<Written>> {
        let TerminalKind::Class(set) = &self.model.grammar().terminal(class).kind else { return None };
        self.class_parts(set)
    }

    fn class_parts(&self, set: &CharSet) -> Option<Vec<Written>> {
        let part = |ClassPart { spelled, set }| written(Printable::Terminal(spelled), Meaning::class(&set));
        Some(self.notation.class(set)?.into_iter().map(part).collect())
    }

    /// A choice of the tokens and literals that the class has been cut into.
    fn class_as_tokens(&self, class: TerminalId) -> Option<Written> {
        let alphabet = self.model.analysis().alphabet();
        let piece = |atom| match self.names.class_tokens.get(&atom) {
            Some(name) => Some(Written::name(name)),
            None => self.literal_in_phrase(&char::from_u32(alphabet.interval(atom)?.0)?.to_string()),
        };
        alphabet.atoms(class).map(piece).collect::<Option<_>>().map(Written::choice)
    }

    /// A rule that is nothing but prose, where the target writes that as a comment.
    pub(super) fn description(&self, body: &[Sequence]) -> Option<Written> {
        let [only] = body else { return None };
        let [Expr::Terminal(terminal)] = only[..] else { return None };
        let terminal = self.model.grammar().terminal(terminal);
        let words = self.prose(&terminal.spelling).filter(|_| terminal.kind == TerminalKind::Opaque)?;
        Some(written(Spelled::atom(self.notation.description(words)?), Meaning::Opaque))
    }

    /// The words of an opaque terminal that is prose.
    fn prose<'a>(&self, spelling: &'a str) -> Option<&'a str> {
        let marks = [("?", "?"), ("<", ">"), ("!!", ""), ("/*", "*/"), ("(*", "*)")];
        let text = marks.into_iter().find_map(|(open, close)| spelling.strip_prefix(open)?.strip_suffix(close))?;
        let is_call = spelling.starts_with("<<") || self.model.notation().angle_names && spelling.starts_with('<');
        (!is_call).then_some(text.trim())
    }

    fn opaque(&self, spelling: &str) -> Result<Printable, String> {
        let prose = self.prose(spelling);
        if let Some(text) = prose.and_then(|words| self.notation.prose(words)) {
            return Ok(Spelled::atom(text));
        }
        let unquoted = || spelling.split(['"', '\'']).step_by(2);
        let is_predicate = spelling.starts_with(['!', '&', '~']) && prose.is_none();
        let is_exception = prose.is_none()
            && !is_predicate
            && unquoted().any(|part| part.contains('-'))
            && !spelling.starts_with(['/', '^']);
        // An exception is copied as it stands, so it may use only what both notations write alike.
        let keeps_names = self.model.grammar().named_rules().all(|rule| {
            let name = self.model.grammar().name(rule);
            !spelling.contains(name) || self.names.is_named(rule, name)
        });
        let is_simple = unquoted().all(|part| part.chars().all(|c| c.is_alphanumeric() || " -_|()".contains(c)));
        let is_same_notation = self.model.notation().family == self.notation.family;
        if keeps_names && (is_same_notation || is_exception && is_simple && self.notation.has_exceptions()) {
            return Ok(Spelled::compound(spelling));
        }
        let what = if is_predicate {
            "predicate"
        } else if is_exception {
            "exception"
        } else {
            "prose or pattern"
        };
        Err(format!("the {what} {}", quoted(spelling)))
    }
}
