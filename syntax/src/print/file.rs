//! Writes whole definitions, and what a format's tool wants above them.

use bnfls_text::Associativity;

use super::Printable;
use crate::notation::{Escapes, Family, Notation};

/// A rule longer than this gets a line for each alternative.
const LINE_WIDTH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleRole {
    Phrase,
    Token,
    /// Only a part of tokens.
    Fragment,
    /// A token that is dropped from the input.
    Skipped,
}

/// What the declarations above the rules say. Symbols are already spelled.
#[derive(Debug, Default)]
pub struct Preamble {
    /// The grammar's name.
    pub title: String,
    /// The start rule, unless it is the first.
    pub start: Option<String>,
    /// The tokens that no rule defines.
    pub tokens: Vec<String>,
    /// From the loosest to the tightest.
    pub levels: Vec<PrecedenceLevel>,
}

#[derive(Debug)]
pub struct PrecedenceLevel {
    pub associativity: Associativity,
    pub symbols: Vec<String>,
}

impl Notation {
    /// The ways to write this notation for a grammar that comes from `source`, the most usual first. Course notes
    /// keep their bare terminals, and W3C's backslash is a character like any other, but neither always reads back.
    pub fn styles_for(&self, source: &Self) -> Vec<Self> {
        match self.family {
            Family::Arrow if !source.quoted => vec![Self { quoted: false, ..self.clone() }, self.clone()],
            Family::W3c => vec![Self { escapes: Escapes::Never, ..self.clone() }, self.clone()],
            _ => vec![self.clone()],
        }
    }

    /// Whether the notation's definition quotes every terminal.
    pub fn is_formal(&self) -> bool {
        self.semantics().is_defined || matches!(self.family, Family::W3c | Family::Iso | Family::Wirth)
    }

    /// Whether precedence and the start rule are declared, rather than left to `bnfls:` comments.
    pub fn has_declarations(&self) -> bool {
        self.family == Family::Yacc
    }

    pub fn preamble(&self, preamble: &Preamble) -> String {
        let mut lines = Vec::new();
        if self.family == Family::Antlr {
            lines.push(format!("grammar {};\n", preamble.title));
        }
        if self.has_declarations() {
            lines.extend(preamble.tokens.iter().map(|name| format!("%token {name}")));
        }
        for level in &preamble.levels {
            let verb = match level.associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Unstated if self.has_declarations() => "precedence",
                Associativity::Forbidden | Associativity::Unstated => "nonassoc",
            };
            let line = format!("{verb} {}", level.symbols.join(" "));
            lines.push(if self.has_declarations() {
                format!("%{line}")
            } else {
                self.commented(&format!("bnfls: {line}"))
            });
        }
        if self.has_declarations() {
            lines.extend(preamble.start.iter().map(|name| format!("%start {name}")));
            lines.push("%%".to_owned());
        }
        lines.into_iter().map(|line| line + "\n").collect()
    }

    /// What gives an alternative the precedence of `symbol`, where that can be said.
    pub fn stated_precedence(&self, symbol: &str) -> Option<String> {
        self.has_declarations().then(|| format!("%prec {symbol}"))
    }

    /// A definition up to its first alternative. The name is padded to `width`.
    pub fn head(&self, name: &str, width: usize, role: RuleRole) -> String {
        match (self.family, role) {
            (Family::Colon | Family::Lark, _) => format!("{:width$} ", format!("{name}:"), width = width + 1),
            (Family::Antlr, RuleRole::Fragment) => format!("{:width$} : ", format!("fragment {name}")),
            _ => format!("{name:width$} {} ", self.define),
        }
    }

    /// A whole definition, with its line break. The name is padded to `width`.
    pub fn definition(&self, name: &str, width: usize, role: RuleRole, body: &[Vec<Printable>]) -> String {
        let head = self.head(name, width, role);
        let mut alternatives: Vec<String> =
            body.iter().map(|pieces| self.sequence(pieces, self.default_empty(), " ")).collect();
        if (self.family, role) == (Family::Antlr, RuleRole::Skipped) {
            let whole = if alternatives.len() == 1 {
                alternatives.concat()
            } else {
                format!("( {} )", alternatives.join(" | "))
            };
            alternatives = vec![format!("{whole} -> skip")];
        }
        let length = head.len() + alternatives.iter().map(|text| text.chars().count() + 3).sum::<usize>();
        let is_vertical = length > LINE_WIDTH && !alternatives[0].is_empty() && self.family != Family::Gbnf;
        let indent = (head.chars().count() - 2).min(LINE_WIDTH);
        let gap = if is_vertical { format!("\n{}", " ".repeat(indent)) } else { " ".to_owned() };
        let mut text = (head + &alternatives.join(&format!("{gap}{} ", self.separator))).trim_end().to_owned();
        text.extend(self.terminator.map(|mark| format!(" {mark}")));
        if (self.family, role) == (Family::Lark, RuleRole::Skipped) {
            text += &format!("\n%ignore {name}");
        }
        text + "\n"
    }

    /// Whether authors avoid empty alternatives, and write options in their place.
    pub fn shuns_empty(&self) -> bool {
        use Family::*;
        matches!(self.family, Iso | Wirth | Abnf | Gbnf | GrammarKit | Sql | Antlr | Lark | Pegen)
    }

    /// How an edit writes ε in a file that does not show it, and that has EBNF's operators or not.
    pub fn usual_empty(&self, has_operators: bool) -> &'static str {
        match self.family {
            Family::Yacc => "/* empty */",
            Family::W3c if !has_operators => "ε",
            _ => self.default_empty(),
        }
    }
}
