//! Python's regular expressions, as Lark writes them, and Unicode's properties. The crate `regex-syntax` reads both.

use bnfls_text::{CharSet, Look, Pattern};
use regex_syntax::{
    ParserBuilder,
    hir::{self, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind},
};

use crate::notation::{Family, Notation};

/// `regex-syntax` has no lookarounds, so each is given to it as a group whose name says which it is.
const LOOKAROUNDS: [(&str, &str); 4] =
    [("(?=", "ahead"), ("(?!", "not_ahead"), ("(?<=", "behind"), ("(?<!", "not_behind")];

impl Notation {
    /// Whether `token` is a regular expression, or a string that matches in either case.
    pub fn is_pattern(&self, token: &str) -> bool {
        self.family == Family::Lark && (token.starts_with('/') || token.starts_with('"') && token.ends_with('i'))
    }

    /// What `/[a-z]+/i` or `"if"i` matches.
    pub fn pattern(&self, token: &str) -> Result<Pattern, String> {
        let Some((source, flags)) = token.strip_prefix('/').and_then(|rest| rest.rsplit_once('/')) else {
            let literal = self.literal_value(token.trim_end_matches('i'));
            return Ok(Pattern::Sequence(
                literal.chars().map(|c| Pattern::Set(in_any_case(&CharSet::of([c])))).collect(),
            ));
        };
        let mut parser = ParserBuilder::new()
            .case_insensitive(flags.contains('i'))
            .multi_line(flags.contains('m'))
            .dot_matches_new_line(flags.contains('s'))
            .ignore_whitespace(flags.contains('x'))
            .build();
        match parser.parse(&from_python(source)) {
            Ok(hir) => Ok(pattern(&hir)),
            Err(regex_syntax::Error::Parse(error)) => Err(error.kind().to_string()),
            Err(regex_syntax::Error::Translate(error)) => Err(error.kind().to_string()),
            Err(error) => Err(error.to_string()),
        }
    }
}

/// The set with the other case of each of its letters.
pub fn in_any_case(set: &CharSet) -> CharSet {
    let range = |&(low, high): &(u32, u32)| Some(ClassUnicodeRange::new(char::from_u32(low)?, char::from_u32(high)?));
    let mut class = ClassUnicode::new(set.ranges().iter().filter_map(range));
    class.case_fold_simple();
    set.union(&characters(&class))
}

/// The characters of a pattern that is one pair of brackets: `/[a-z]/`.
pub(super) fn class(token: &str) -> Option<CharSet> {
    let source =
        token.strip_prefix('/')?.strip_suffix('/').filter(|source| source.starts_with('[') && source.ends_with(']'))?;
    match pattern(&regex_syntax::parse(&from_python(source)).ok()?) {
        Pattern::Set(set) => Some(set),
        _ => None,
    }
}

/// The characters of `\p{Lu}` or `\P{Script=Greek}`.
pub(super) fn property(text: &str) -> Result<CharSet, String> {
    match regex_syntax::parse(text).map(|hir| pattern(&hir)) {
        Ok(Pattern::Set(set)) => Ok(set),
        _ => Err(format!("`{text}` is no Unicode property that bnfls knows")),
    }
}

/// Escapes what is a plain character to Python, but an operator or an error to `regex-syntax`.
fn from_python(source: &str) -> String {
    let mut result = String::new();
    // Inside a class, the offset of its first member.
    let mut class_start: Option<usize> = None;
    let mut at = 0;
    while let Some(c) = source[at..].chars().next() {
        let rest = &source[at..];
        let lookaround = LOOKAROUNDS.iter().find(|(mark, _)| rest.starts_with(mark) && class_start.is_none());
        let escaped = rest.strip_prefix('\\').and_then(|after| after.chars().next());
        let (written, len) = match (c, escaped, lookaround) {
            (_, _, Some((mark, name))) => (format!("(?P<{name}.{at}>"), mark.len()),
            (_, Some('Z'), _) => ("\\z".to_owned(), 2),
            (_, Some('0'), _) => ("\\x00".to_owned(), 2),
            (_, Some('b'), _) if class_start.is_some() => ("\\x08".to_owned(), 2),
            (_, Some(mark), _) if !mark.is_ascii_alphanumeric() => (coded(mark), 1 + mark.len_utf8()),
            (_, Some(letter), _) => (format!("\\{letter}"), 2),
            (']', ..) if class_start.is_some_and(|start| at > start) => {
                class_start = None;
                (c.to_string(), 1)
            }
            ('[' | ']' | '&' | '~' | ' ' | '#', ..) if class_start.is_some() => (coded(c), 1),
            ('[', ..) => {
                class_start = Some(at + 1 + usize::from(rest.starts_with("[^")));
                (c.to_string(), 1)
            }
            ('{', ..) if class_start.is_none() && !result.ends_with("\\p") => (brace(rest).to_owned(), 1),
            _ => (c.to_string(), c.len_utf8()),
        };
        result.push_str(&written);
        at += len;
    }
    result
}

fn coded(c: char) -> String {
    format!("\\x{{{:X}}}", u32::from(c))
}

/// How to write the `{` that begins `text`: `{,3}` counts from none, and a brace before no count is itself.
fn brace(text: &str) -> &'static str {
    let after = text[1..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ',');
    match after.starts_with('}') && !text.starts_with("{}") {
        true if text.starts_with("{,") => "{0",
        true => "{",
        false => "\\{",
    }
}

fn characters(class: &ClassUnicode) -> CharSet {
    CharSet::new(class.ranges().iter().map(|range| (range.start().into(), range.end().into())))
}

fn pattern(hir: &Hir) -> Pattern {
    match hir.kind() {
        HirKind::Empty => Pattern::Sequence(Vec::new()),
        HirKind::Literal(bytes) => Pattern::text(&String::from_utf8_lossy(&bytes.0)),
        HirKind::Class(Class::Unicode(class)) => Pattern::Set(characters(class)),
        HirKind::Class(Class::Bytes(class)) => {
            Pattern::Set(class.to_unicode_class().as_ref().map(characters).unwrap_or_default())
        }
        HirKind::Concat(parts) => Pattern::Sequence(parts.iter().map(pattern).collect()),
        HirKind::Alternation(parts) => Pattern::Choice(parts.iter().map(pattern).collect()),
        HirKind::Repetition(repetition) => Pattern::Repeat {
            inner: Box::new(pattern(&repetition.sub)),
            min: repetition.min,
            max: repetition.max,
            is_greedy: repetition.greedy,
        },
        HirKind::Capture(group) => {
            let inner = pattern(&group.sub);
            match group.name.as_deref().and_then(|name| name.split_once('.')) {
                Some((name, _)) => {
                    Look { is_behind: name.ends_with("behind"), is_negated: name.starts_with("not") }.at(inner)
                }
                None => inner,
            }
        }
        HirKind::Look(look) => anchor(*look),
    }
}

/// `^`, `$`, `\b` and `\B`, as lookarounds.
fn anchor(look: hir::Look) -> Pattern {
    let around =
        |is_behind: bool, is_negated: bool, set: &CharSet| Look { is_behind, is_negated }.at(Pattern::Set(set.clone()));
    let in_line = CharSet::of(['\n']).complement();
    match look {
        hir::Look::Start => around(true, true, &CharSet::any()),
        hir::Look::End => Pattern::End,
        hir::Look::StartLF | hir::Look::StartCRLF => around(true, true, &in_line),
        hir::Look::EndLF | hir::Look::EndCRLF => around(false, true, &in_line),
        _ => {
            let word = property(r"\w").unwrap_or_default();
            let is_boundary = !matches!(look, hir::Look::WordUnicodeNegate | hir::Look::WordAsciiNegate);
            let side = |is_after_word: bool| {
                Pattern::Sequence(vec![
                    around(true, !is_after_word, &word),
                    around(false, is_after_word == is_boundary, &word),
                ])
            };
            Pattern::Choice(vec![side(true), side(false)])
        }
    }
}
