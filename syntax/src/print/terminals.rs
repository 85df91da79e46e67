//! Spells classes, prose and the end of input in each notation, and literals in the defined formats.

use bnfls_text::CharSet;

use super::Spelled;
use crate::{
    literal::quote,
    notation::{Family, Notation},
};

/// The largest class that is written out character by character.
const LARGEST_LISTED_CLASS: usize = 128;

/// One terminal that matches a class, or a part of it.
pub struct ClassPart {
    pub spelled: Spelled,
    pub set: CharSet,
}

impl ClassPart {
    fn atom(text: String, set: CharSet) -> Self {
        Self { spelled: Spelled { text, is_compound: false }, set }
    }
}

impl Notation {
    /// The terminals whose choice is `set`. `None` if the notation cannot write it, or only at great length.
    pub fn class(&self, set: &CharSet) -> Option<Vec<ClassPart>> {
        let literal = |c: char| Some(ClassPart::atom(quote(&c.to_string(), self)?, CharSet::of([c])));
        let ranges = set.ranges().iter().copied();
        match self.family {
            _ if set.is_empty() => None,
            _ if set.len() == 1 => Some(vec![literal(set.single()?)?]),
            Family::W3c | Family::Gbnf | Family::Antlr | Family::Lark => {
                Some(vec![ClassPart::atom(self.bracketed(set), set.clone())])
            }
            Family::Abnf => Some(match set.chars().take(3).collect::<Vec<char>>()[..] {
                [upper, lower] if upper.is_ascii_uppercase() && upper.to_ascii_lowercase() == lower => {
                    vec![ClassPart::atom(format!("\"{lower}\""), set.clone())]
                }
                _ => ranges.map(abnf_range).collect(),
            }),
            Family::Wirth if set.len() <= LARGEST_LISTED_CLASS * 2 => {
                let range = |(low, high): (u32, u32)| {
                    let (first, last) = (literal(char::from_u32(low)?)?, literal(char::from_u32(high)?)?);
                    let text = format!("{} … {}", first.spelled.text, last.spelled.text);
                    let both =
                        ClassPart { spelled: Spelled { text, is_compound: true }, set: CharSet::new([(low, high)]) };
                    Some(if low == high { first } else { both })
                };
                ranges.map(range).collect()
            }
            _ if set.len() <= LARGEST_LISTED_CLASS => set.chars().map(literal).collect(),
            _ => None,
        }
    }

    /// `[a-z]` or `[^a-z]`, with this notation's escapes.
    pub fn bracketed(&self, set: &CharSet) -> String {
        let is_negated = set.len() > 0x80000 && !set.complement().is_empty();
        let shown = if is_negated { set.complement() } else { set.clone() };
        let mut members = String::new();
        let mut is_after_code = false;
        let mut write = |members: &mut String, code: u32| {
            // In W3C's notation a code would take in a hexadecimal digit that comes after it.
            let joins_code = |c: char| is_after_code && c.is_ascii_hexdigit() && !members.ends_with('-');
            let written = self.member(code, char::from_u32(code).is_some_and(joins_code));
            is_after_code = written.starts_with("#x");
            members.push_str(&written);
        };
        for &(low, high) in shown.ranges() {
            write(&mut members, low);
            if high > low {
                members.push('-');
                write(&mut members, high);
            }
        }
        match (self.family, if is_negated { "^" } else { "" }) {
            (Family::Antlr, _) if *set == CharSet::any() => ".".to_owned(),
            (Family::Antlr, "^") => format!("~[{members}]"),
            (Family::Lark, caret) => format!("/[{caret}{members}]/"),
            (_, caret) => format!("[{caret}{members}]"),
        }
    }

    fn member(&self, code: u32, needs_code: bool) -> String {
        match (self.family, char::from_u32(code).filter(|_| !needs_code).unwrap_or('\0')) {
            (Family::Antlr, c @ (']' | '-' | '\\')) | (Family::Lark, c @ ('[' | ']' | '^' | '-' | '\\' | '/')) => {
                format!("\\{c}")
            }
            (Family::Antlr | Family::Lark, c @ ' '..='~') => c.to_string(),
            (Family::Antlr | Family::Lark, c @ ('\t' | '\n' | '\r')) => c.escape_default().to_string(),
            (_, c) if c.is_ascii_graphic() && !"[]^-\\#".contains(c) => c.to_string(),
            (Family::Antlr | Family::Lark | Family::Gbnf, _) => self.coded(code),
            _ => format!("#x{code:X}"),
        }
    }

    /// A character by its number, after a backslash.
    fn coded(&self, code: u32) -> String {
        match self.family {
            Family::Yacc => format!("\\{code:03o}"),
            Family::Antlr if code <= 0xffff => format!("\\u{code:04X}"),
            Family::Antlr => format!("\\u{{{code:X}}}"),
            _ if code <= 0xff => format!("\\x{code:02X}"),
            _ => format!("\\U{code:08X}"),
        }
    }

    /// `value` as a literal of Bison, ANTLR or Lark, whose quotes leave no choice.
    pub(crate) fn strict_literal(&self, value: &str) -> Option<String> {
        // Bison's single quotes hold one byte, and it takes no NUL.
        let mark = match self.family {
            Family::Yacc if value.contains('\0') => return None,
            Family::Yacc if value.len() == 1 => '\'',
            Family::Antlr => '\'',
            _ => '"',
        };
        let escaped = |c: char| match c {
            '\n' | '\r' | '\t' | '\\' => c.escape_default().to_string(),
            _ if c == mark => format!("\\{c}"),
            _ if c.is_ascii_control() => self.coded(c.into()),
            _ => c.to_string(),
        };
        Some(format!("{mark}{}{mark}", value.chars().map(escaped).collect::<String>()))
    }

    /// `None` if the notation has no word for it.
    pub fn end_of_input(&self, has_rule_called_eof: bool) -> Option<&'static str> {
        match self.family {
            Family::Gbnf | Family::Lark => None,
            Family::Yacc => Some("YYEOF"),
            Family::Arrow | Family::Bnf => Some("$"),
            _ if has_rule_called_eof && !self.semantics().is_defined => Some("$"),
            _ => Some("EOF"),
        }
    }

    /// A terminal that is described in these words.
    pub fn prose(&self, words: &str) -> Option<String> {
        match self.family {
            Family::Iso if !words.contains('?') => Some(format!("? {words} ?")),
            Family::Abnf if !words.contains('>') => Some(format!("<{words}>")),
            _ => None,
        }
    }

    /// The body of a rule that is nothing but these words, as W3C and Go write it: a comment.
    pub fn description(&self, words: &str) -> Option<String> {
        let can_hold =
            matches!(self.family, Family::W3c | Family::Wirth) && words.contains(' ') && !words.contains("*/");
        can_hold.then(|| format!("/* {words} */"))
    }

    /// Whether there is `a - b`.
    pub fn has_exceptions(&self) -> bool {
        matches!(self.family, Family::Iso | Family::W3c)
    }
}

fn abnf_range((low, high): (u32, u32)) -> ClassPart {
    let text = if low == high { format!("%x{low:02X}") } else { format!("%x{low:02X}-{high:02X}") };
    ClassPart::atom(text, CharSet::new([(low, high)]))
}
