//! Writes literals, classes and opaque things in the target notation.

use bnfls_grammar::{
    TerminalId, TerminalKind,
    rewrite::{Expr, Sequence},
};
use bnfls_model::{bare, wording::quoted};
use bnfls_syntax::{Family, Printable, Spelled, quote};
use bnfls_text::CharSet;

use super::Converter;
use crate::edit::{Meaning, Shape};

/// The largest class that is written out character by character.
const LARGEST_LISTED_CLASS: usize = 128;

type Written = (Printable, Shape);

fn choice(mut options: Vec<Written>) -> Written {
    if options.len() == 1 {
        return options.remove(0);
    }
    let (alternatives, shapes) = options.into_iter().map(|(piece, shape)| (vec![piece], vec![shape])).unzip();
    (Printable::choice(alternatives), Shape::choice(shapes))
}

impl Converter<'_> {
    /// Fails with a name for what cannot be written.
    pub(super) fn terminal(&self, terminal: TerminalId) -> Result<Written, String> {
        let (grammar, family) = (self.model.grammar(), self.notation.family);
        let spelling = grammar.spelling(terminal);
        match &grammar.terminal(terminal).kind {
            TerminalKind::End => Ok((
                Spelled::atom(
                    if matches!(family, Family::Arrow | Family::Bnf)
                        || family != Family::Abnf && self.model.find_rule("EOF").is_some()
                    {
                        "$"
                    } else {
                        "EOF"
                    }
                    .to_owned(),
                ),
                Shape::Terminal(Meaning::End),
            )),
            TerminalKind::Token(rule) => Ok(self.rule(*rule)),
            TerminalKind::Name(_) => {
                let name = self.names.terminal(spelling);
                Ok((Spelled::atom(name.clone()), Shape::Terminal(Meaning::Text(bare(&name).into()))))
            }
            TerminalKind::Literal(text) => {
                self.literal(text).ok_or_else(|| format!("the literal {}", quoted(spelling)))
            }
            TerminalKind::Class(set) => self.class(set).ok_or_else(|| format!("the class {}", quoted(spelling))),
            TerminalKind::Opaque => self.opaque(spelling).map(|piece| (piece, Shape::Terminal(Meaning::Opaque))),
        }
    }

    fn literal(&self, text: &str) -> Option<Written> {
        let written = if self.notation.quoted { quote(text, self.notation)? } else { text.to_owned() };
        if !self.notation.family.is_scannerless() {
            return Some((Spelled::atom(written), Shape::Terminal(Meaning::Text(text.into()))));
        }
        Some((
            Spelled::atom(written),
            Shape::choice(vec![text.chars().map(|c| Shape::Terminal(Meaning::Text(c.to_string().into()))).collect()]),
        ))
    }

    fn class(&self, set: &CharSet) -> Option<Written> {
        let family = self.notation.family;
        let ranges = || {
            set.ranges()
                .iter()
                .map(|&(low, high)| (low, high, Shape::Terminal(Meaning::class(&CharSet::new([(low, high)])))))
        };
        match family {
            _ if set.is_empty() => None,
            _ if set.len() == 1 => self.literal(&set.single()?.to_string()),
            Family::W3c | Family::Gbnf => {
                Some((Spelled::atom(bracketed(set, family)), Shape::Terminal(Meaning::class(set))))
            }
            Family::Abnf => match set.chars().take(3).collect::<Vec<char>>()[..] {
                [upper, lower] if upper.is_ascii_uppercase() && upper.to_ascii_lowercase() == lower => {
                    Some((Spelled::atom(format!("\"{lower}\"")), Shape::Terminal(Meaning::class(set))))
                }
                _ => Some(choice(
                    ranges()
                        .map(|(low, high, shape)| {
                            (
                                Spelled::atom(if low == high {
                                    format!("%x{low:02X}")
                                } else {
                                    format!("%x{low:02X}-{high:02X}")
                                }),
                                shape,
                            )
                        })
                        .collect(),
                )),
            },
            Family::Wirth if set.len() <= LARGEST_LISTED_CLASS * 2 => {
                let end = |code: u32| quote(&char::from_u32(code)?.to_string(), self.notation);
                let range = |(low, high, shape): (u32, u32, Shape)| {
                    Some((
                        if low == high {
                            Spelled::atom(end(low)?)
                        } else {
                            Spelled::compound(format!("{} … {}", end(low)?, end(high)?))
                        },
                        shape,
                    ))
                };
                ranges().map(range).collect::<Option<_>>().map(choice)
            }
            Family::Yacc => None,
            _ if set.len() <= LARGEST_LISTED_CLASS => {
                set.chars().map(|c| self.literal(&c.to_string())).collect::<Option<_>>().map(choice)
            }
            _ => None,
        }
    }

    /// A rule that is nothing but prose, as W3C and Go write it: a comment for its body.
    pub(super) fn description(&self, body: &[Sequence]) -> Option<Written> {
        let ([only], Family::W3c | Family::Wirth) = (body, self.notation.family) else { return None };
        let [Expr::Terminal(terminal)] = only[..] else { return None };
        let terminal = self.model.grammar().terminal(terminal);
        let text = self.prose(&terminal.spelling).filter(|_| terminal.kind == TerminalKind::Opaque)?;
        (text.contains(' ') && !text.contains("*/"))
            .then(|| (Spelled::atom(format!("/* {text} */")), Shape::Terminal(Meaning::Opaque)))
    }

    /// The words of an opaque terminal that is prose.
    fn prose<'a>(&self, spelling: &'a str) -> Option<&'a str> {
        let marks = [("?", "?"), ("<", ">"), ("!!", ""), ("/*", "*/"), ("(*", "*)")];
        let text = marks.into_iter().find_map(|(open, close)| spelling.strip_prefix(open)?.strip_suffix(close))?;
        let is_call = spelling.starts_with("<<") || self.model.notation().angle_names && spelling.starts_with('<');
        (!is_call).then_some(text.trim())
    }

    fn opaque(&self, spelling: &str) -> Result<Printable, String> {
        let (from, to) = (self.model.notation().family, self.notation.family);
        let prose = self.prose(spelling);
        let unquoted = || spelling.split(['"', '\'']).step_by(2);
        let is_predicate = spelling.starts_with(['!', '&', '~']) && prose.is_none();
        let is_exception = prose.is_none()
            && !is_predicate
            && unquoted().any(|part| part.contains('-'))
            && !spelling.starts_with(['/', '^']);
        // An exception is copied as it stands, so it may use only what both notations write alike.
        let keeps_names = self.model.grammar().named_rules().all(|rule| {
            let name = self.model.grammar().name(rule);
            name == self.names.rule(rule) || !spelling.contains(name)
        });
        let is_simple = unquoted().all(|part| part.chars().all(|c| c.is_alphanumeric() || " -_|()".contains(c)));
        match (prose, to) {
            (Some(text), Family::Iso) if !text.contains('?') => Ok(Spelled::atom(format!("? {text} ?"))),
            (Some(text), Family::Abnf) if !text.contains('>') => Ok(Spelled::atom(format!("<{text}>"))),
            _ if from == to && keeps_names => Ok(Spelled::compound(spelling.to_owned())),
            (None, Family::Iso | Family::W3c) if is_exception && is_simple && keeps_names => {
                Ok(Spelled::compound(spelling.to_owned()))
            }
            _ if is_predicate => Err(format!("the predicate {}", quoted(spelling))),
            _ if is_exception => Err(format!("the exception {}", quoted(spelling))),
            _ => Err(format!("the prose or pattern {}", quoted(spelling))),
        }
    }
}

fn bracketed(set: &CharSet, family: Family) -> String {
    let is_negated = set.len() > 0x80000 && !set.complement().is_empty();
    let shown = if is_negated { set.complement() } else { set.clone() };
    let mut text = String::from(if is_negated { "[^" } else { "[" });
    let mut after_code = false;
    let mut write = |text: &mut String, code: u32| {
        // In W3C's notation a code would take in a hexadecimal digit that comes after it.
        let plain = char::from_u32(code).filter(|c| {
            c.is_ascii_graphic()
                && !"[]^-\\#".contains(*c)
                && !(after_code && c.is_ascii_hexdigit() && !text.ends_with('-'))
        });
        after_code = plain.is_none() && family == Family::W3c;
        text.push_str(&match (plain, family) {
            (Some(c), _) => c.to_string(),
            (None, Family::W3c) => format!("#x{code:X}"),
            (None, _) if code < 0x100 => format!("\\x{code:02X}"),
            (None, _) => format!("\\U{code:08X}"),
        });
    };
    for &(low, high) in shown.ranges() {
        write(&mut text, low);
        if high > low {
            text.push('-');
            write(&mut text, high);
        }
    }
    text + "]"
}
