//! Writes rules in a notation's own style.

mod file;
mod names;
mod terminals;

use bnfls_text::{Expr, Group};

pub use self::{
    file::{Preamble, PrecedenceLevel, RuleRole},
    terminals::ClassPart,
};
use crate::notation::{Bracket, Family, Notation};

/// A terminal as it is to be written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spelled {
    pub text: String,
    /// Whether it needs brackets before an operator applies to it, as `a - b` does.
    pub is_compound: bool,
}

/// A body whose symbols are already spelled.
pub type Printable = Expr<String, Spelled>;

impl Spelled {
    pub fn atom(text: impl Into<String>) -> Printable {
        Expr::Terminal(Self { text: text.into(), is_compound: false })
    }

    pub fn compound(text: impl Into<String>) -> Printable {
        Expr::Terminal(Self { text: text.into(), is_compound: true })
    }
}

impl Notation {
    /// How ε is written when the file does not show it.
    pub fn default_empty(&self) -> &'static str {
        match self.family {
            Family::Bnf | Family::Arrow => "ε",
            Family::W3c if !self.quoted => "ε",
            Family::Yacc => "%empty",
            Family::Iso | Family::Antlr | Family::Lark => "",
            Family::Colon => "''",
            _ => "\"\"",
        }
    }

    /// Whether a line break ends a rule, unless a bar or an open bracket comes before it.
    pub fn ends_rules_at_line_breaks(&self) -> bool {
        self.family == Family::Gbnf
    }

    /// Whether a sequence cannot go on in the next line.
    pub fn breaks_only_at_bars(&self) -> bool {
        self.ends_rules_at_line_breaks() || self.family == Family::Lark
    }

    /// Whether the family's definition has an operator for this many times.
    pub fn has_count(&self, min: u16, max: Option<u16>) -> bool {
        match (self.family, min, max) {
            (Family::Abnf | Family::Gbnf, ..) | (_, 0 | 1, Some(1)) | (_, 0, None) => true,
            (Family::Iso, ..) => max == Some(min),
            (family, 1, None) => self.prefers_postfix || family == Family::Sql,
            _ => false,
        }
    }

    /// Writes a sequence; `empty` is the spelling of ε, and `gap` what goes between symbols.
    pub fn sequence(&self, pieces: &[Printable], empty: &str, gap: &str) -> String {
        if pieces.is_empty() {
            return empty.to_owned();
        }
        let mut parts: Vec<String> = Vec::new();
        for piece in pieces {
            let part = self.piece(piece, empty, gap);
            if !(self.semantics().is_scannerless() && parts.last_mut().is_some_and(|last| join_literals(last, &part))) {
                parts.push(part);
            }
        }
        let joint = if self.habits.joining_plus { " + " } else { gap };
        parts.join(if self.commas { ", " } else { joint })
    }

    fn piece(&self, piece: &Printable, empty: &str, gap: &str) -> String {
        let (alternatives, min, max) = match piece {
            Expr::Rule(text) | Expr::Terminal(Spelled { text, .. }) => return text.clone(),
            Expr::Group(Group { alternatives, min, max }) => (alternatives, *min, *max),
        };
        let sequences: Vec<String> = alternatives.iter().map(|pieces| self.sequence(pieces, empty, gap)).collect();
        let inside = sequences.join(&format!(" {} ", self.separator));
        let groups_with_braces = self.family == Family::Sql && !self.habits.lacks_braces;
        let grouped = if groups_with_braces { format!("{{ {inside} }}") } else { format!("( {inside} )") };
        let is_atom = match alternatives.as_slice() {
            [only] => {
                matches!(only.as_slice(), [Expr::Rule(text) | Expr::Terminal(Spelled { text, is_compound: false })] if self.quoted || text.ends_with(|c: char| c.is_alphanumeric() || c == '>' || c == '\''))
            }
            _ => false,
        };
        let braced = self.habits.suffixes_braces.then(|| format!("{{ {inside} }}"));
        let operand = braced.as_ref().unwrap_or(if is_atom { &inside } else { &grouped });
        let bound = |count: Option<u16>| count.map_or(String::new(), |count| count.to_string());
        let uses_postfix = self.prefers_postfix || self.square == Bracket::Class && self.curly != Bracket::Repetition;
        match (self.family, min, max) {
            (_, 1, Some(1)) if !self.quoted && alternatives.len() == 1 => inside,
            (_, 1, Some(1)) => grouped,
            (_, 0, Some(1)) if alternatives.iter().flatten().count() == 1 && self.habits.optional.is_some() => {
                inside + self.habits.optional.unwrap_or("")
            }
            (family, 0, Some(1)) if self.square == Bracket::Option && (!uses_postfix || family == Family::Colon) => {
                format!("[ {inside} ]")
            }
            (_, 0, Some(1)) => format!("{operand}?"),
            (Family::Abnf, _, _) if max == Some(min) => format!("{min}{operand}"),
            (Family::Abnf, _, _) => format!("{}*{}{operand}", bound(Some(min).filter(|&min| min > 0)), bound(max)),
            (Family::Sql, 0, None) => format!("[ {operand}... ]"),
            (Family::Sql, 1, None) => format!("{operand}..."),
            (_, 0, None) if uses_postfix => format!("{operand}*"),
            (_, 0, None) => format!("{{ {inside} }}"),
            (_, 1, None) => format!("{operand}+"),
            (Family::Iso, _, _) if max == Some(min) => format!("{min} * {operand}"),
            _ => format!("{operand}{{{min},{}}}", bound(max)),
        }
    }
}

/// Where literals are read a character at a time, `"a" "b"` is written `"ab"` again.
fn join_literals(last: &mut String, next: &str) -> bool {
    let is_one = |text: &str, opening: &str| {
        text.strip_prefix(opening)
            .and_then(|rest| rest.strip_suffix('"'))
            .is_some_and(|inner| !inner.replace("\\\"", "").contains('"'))
    };
    let Some(opening) = ["\"", "%s\""].into_iter().find(|opening| is_one(last, opening) && is_one(next, opening))
    else {
        return false;
    };
    last.pop();
    last.push_str(&next[opening.len()..]);
    true
}
