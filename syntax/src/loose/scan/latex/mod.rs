//! Reads rules that are written as LaTeX formulas. What is printed becomes tokens as anywhere else, and the markup
//! between them becomes labels.
//!
//! ```text
//! [\text{sum}] &\to \begin{cases} [\text{sum}] + \text{n} \\ \text{n} \end{cases}
//! ```

mod glyphs;

use std::ops::Range;

use bnfls_text::{BREAKS, Span};

use self::glyphs::{Glyph, Glyphs, Kind};
use super::{Scanner, brackets, classes::looks_like_class, is_known_word, is_letter_name};
use crate::{
    notation::{Bracket, Family, Notation},
    scanned::Shape,
    tree::{Token, TokenKind},
};

/// What stands around a name.
const NAME_BRACKETS: [(&str, &str); 5] =
    [("[", "]"), ("<", ">"), ("⟨", "⟩"), ("\\langle", "\\rangle"), ("\\lt", "\\gt")];
/// A head, or a name in its brackets, has no more glyphs than this.
const LONGEST_NAME: usize = 10;

/// The notation of `text`, if its rules are formulas. `plain_rules` is the number of its lines that begin otherwise as
/// rules do.
pub(crate) fn notation_of(text: &str, plain_rules: usize) -> Option<Notation> {
    let mut heads = Vec::new();
    for line in text.split(BREAKS).filter(|line| line.contains('\\')) {
        let head = Head::of(line, Glyphs::new(line, 0..line.len()));
        // Outside LaTeX, too, a rule may hold a backslash.
        let is_marked_up = |head: &Head| line[..head.define.end].contains(['\\', '&']);
        heads.extend(head.filter(is_marked_up).map(|head| (&line[head.name], head.bracket)));
    }
    let &(_, bracket) = heads.first().filter(|_| heads.len() > plain_rules)?;
    let mut notation = Notation {
        define: "\\to",
        quoted: false,
        angle_names: bracket.is_some(),
        letters: bracket.is_none() && heads.iter().all(|(name, _)| is_letter_name(&name.replace(['{', '}'], ""))),
        square: Bracket::Terminal,
        curly: Bracket::Terminal,
        comment: ("%", ""),
        ..Notation::preset(Family::Arrow)
    };
    notation.habits.is_latex = true;
    notation.habits.name_bracket = bracket.filter(|&bracket| bracket == "[");
    Some(notation)
}

struct Head<'a> {
    name: Range<usize>,
    bracket: Option<&'static str>,
    define: Range<usize>,
    /// Whether a `$` has opened the formula, so that the next one ends it.
    is_inline: bool,
    body: Glyphs<'a>,
}

impl<'a> Head<'a> {
    fn of(text: &str, mut glyphs: Glyphs<'a>) -> Option<Self> {
        let (mut printed, mut dollars) = (Vec::new(), Vec::new());
        let define = loop {
            let glyph = glyphs.next().filter(|_| printed.len() + dollars.len() < LONGEST_NAME)?;
            match glyph.kind {
                Kind::Define => break glyph.range,
                Kind::Dollar => dollars.push(printed.len()),
                Kind::Column | Kind::RowEnd => {}
                // The mark of a list.
                Kind::Mark if printed.is_empty() && matches!(&text[glyph.range.clone()], "-" | "*") => {}
                _ => printed.push(glyph),
            }
        };
        let (name, bracket) = match (&printed[..], Name::at(text, &printed)) {
            ([word], _) if word.kind == Kind::Word => (word.range.clone(), None),
            (_, Some(name)) if name.glyphs == printed.len() => (name.range, Some(name.bracket)),
            _ => return None,
        };
        Some(Self { name, bracket, define, is_inline: dollars == [0], body: glyphs })
    }
}

/// A name in brackets.
struct Name {
    range: Range<usize>,
    bracket: &'static str,
    /// The `*` of `[\text{item}^*]`.
    suffix: Option<Range<usize>>,
    glyphs: usize,
}

impl Name {
    fn at(text: &str, glyphs: &[Glyph]) -> Option<Self> {
        let slice = |glyph: &Glyph| &text[glyph.range.clone()];
        let (open, rest) = glyphs.split_first()?;
        let &(bracket, closing) = NAME_BRACKETS.iter().find(|(bracket, _)| *bracket == slice(open))?;
        let words = rest.iter().take(LONGEST_NAME).take_while(|glyph| glyph.kind == Kind::Word).count();
        let (words, rest) = rest.split_at(words);
        let range = words.first()?.range.start..words.last()?.range.end;
        let suffix = rest.first().filter(|glyph| glyph.kind == Kind::Raised).map(|glyph| glyph.range.clone());
        let inside = words.len() + usize::from(suffix.is_some());
        let is_closed = glyphs.get(1 + inside).is_some_and(|close| slice(close) == closing);
        (is_closed && text[range.clone()].starts_with(char::is_alphabetic) && !text[range.clone()].contains('}'))
            .then_some(Self { range, bracket, suffix, glyphs: inside + 2 })
    }
}

impl<'a> Scanner<'a> {
    /// Reads the rule at the cursor, or else its line as prose.
    pub(super) fn latex_item(&mut self) -> Shape {
        let Some(head) = Head::of(self.text, self.glyphs_from(self.at)) else {
            self.push_prose(self.line_end(self.at));
            self.eat_break();
            return Shape::Text;
        };
        self.push_printed(if head.bracket.is_some() { TokenKind::AngleName } else { TokenKind::Name }, head.name);
        self.push_printed(TokenKind::Define, head.define.clone());
        let (glyphs, end) = self.body_glyphs(head.body, head.define.end, head.is_inline);
        let cases = self.push_glyphs(&glyphs);
        self.push_markup(end);
        self.at = end;
        self.eat_break();
        brackets::resolve(self.text, &mut self.tokens, self.notation);
        cases.into_iter().for_each(|(at, kind)| self.tokens[at].kind = kind);
        self.resolve_empty_words();
        Shape::Rule
    }

    fn glyphs_from(&self, at: usize) -> Glyphs<'a> {
        self.touch(at);
        Glyphs::new(self.text, at..self.line_end(at))
    }

    /// The glyphs of a body that begins at `from`, and where it ends. The rows of `cases` get bars between them.
    fn body_glyphs(&self, mut line: Glyphs<'a>, mut from: usize, is_inline: bool) -> (Vec<Glyph>, usize) {
        let mut body: Vec<Glyph> = Vec::new();
        let (mut cases, mut is_remark, mut is_new_row) = (0usize, false, false);
        loop {
            let Some(mut glyph) = line.next() else {
                let is_open = !is_new_row && body.last().is_none_or(|last| last.kind == Kind::Bar);
                match self.line_that_goes_on(from, cases > 0 || is_open) {
                    Some(next) => (line, from) = (self.glyphs_from(next), next),
                    None => return (body, self.line_end(from)),
                }
                continue;
            };
            match glyph.kind {
                Kind::End => return (body, glyph.range.start),
                Kind::Dollar if is_inline || glyph.range.len() == 2 => return (body, glyph.range.start),
                Kind::RowEnd if cases == 0 && Head::of(self.text, line.clone()).is_some() => {
                    return (body, glyph.range.end);
                }
                Kind::RowEnd => (is_remark, is_new_row) = (false, true),
                // `a + b & \text{binds loosest}`.
                Kind::Column if cases > 0 => is_remark = !is_new_row,
                // Elsewhere, columns may also line up bars and alternatives.
                Kind::Column => {
                    let ends_alternative = !is_new_row && body.last().is_some_and(|last| last.kind != Kind::Bar);
                    let next = line.clone().take(LONGEST_NAME).find(|next| next.kind != Kind::Column);
                    is_remark = ends_alternative && next.is_some_and(|next| next.is_text);
                }
                Kind::Dollar => {}
                Kind::Comment => body.push(glyph),
                Kind::BeginCases | Kind::EndCases => {
                    cases = if glyph.kind == Kind::BeginCases { cases + 1 } else { cases.saturating_sub(1) };
                    (is_remark, is_new_row) = (false, false);
                    body.push(glyph);
                }
                _ if is_remark => {}
                _ => {
                    if is_new_row && glyph.kind == Kind::Define {
                        glyph.kind = Kind::Bar;
                    } else if is_new_row && cases > 0 && glyph.kind != Kind::Bar {
                        body.push(Glyph { kind: Kind::Bar, range: glyph.range.start..glyph.range.start, ..glyph });
                    }
                    is_new_row = false;
                    body.push(glyph);
                }
            }
        }
    }

    /// The start of the next line that prints anything, if it belongs to the rule of the line of `at`.
    fn line_that_goes_on(&self, mut at: usize, is_open: bool) -> Option<usize> {
        loop {
            at = Some(self.next_line(at)).filter(|&next| next < self.text.len()).or_else(|| {
                self.touch(self.text.len());
                None
            })?;
            let glyphs = self.glyphs_from(at);
            let Some(first) = glyphs.clone().find(|glyph| !matches!(glyph.kind, Kind::RowEnd | Kind::Comment)) else {
                continue;
            };
            let goes_on = match first.kind {
                Kind::End | Kind::Dollar => false,
                Kind::Bar | Kind::Define | Kind::Column | Kind::BeginCases => true,
                _ => is_open,
            };
            return (goes_on && Head::of(self.text, glyphs).is_none()).then_some(at);
        }
    }

    /// Returns the tokens that open and close `cases` in the midst of a body, which are to become a group's brackets.
    fn push_glyphs(&mut self, glyphs: &[Glyph]) -> Vec<(usize, TokenKind)> {
        let is_cases = |glyph: &&Glyph| matches!(glyph.kind, Kind::BeginCases | Kind::EndCases);
        let is_all_cases = glyphs.iter().filter(is_cases).count() == 2
            && [glyphs.first(), glyphs.last()].iter().flatten().all(is_cases);
        let (mut cases, mut next) = (Vec::new(), 0);
        while let Some(glyph) = glyphs.get(next) {
            if let Some(count) = self.push_bracketed(&glyphs[next..]) {
                next += count;
                continue;
            }
            next += 1;
            let range = glyph.range.clone();
            match glyph.kind {
                Kind::BeginCases | Kind::EndCases if is_all_cases => {}
                Kind::BeginCases => {
                    self.push_printed(TokenKind::Keyword, range);
                    cases.push((self.tokens.len() - 1, TokenKind::Open));
                }
                Kind::EndCases => {
                    self.push_printed(TokenKind::Keyword, range.end - 1..range.end);
                    cases.push((self.tokens.len() - 1, TokenKind::Close));
                }
                Kind::Word if self.notation.letters && !glyph.is_text => self.push_letters(range),
                _ => self.push_printed(self.kind_of(glyph), range),
            }
        }
        cases
    }

    /// Takes the name or the class that begins `glyphs`, and returns how many of them that is.
    fn push_bracketed(&mut self, glyphs: &[Glyph]) -> Option<usize> {
        let start = glyphs[0].range.start;
        if let Some((inner, _)) = self.line(start).strip_prefix('[').and_then(|rest| rest.split_once(']'))
            && inner.contains('-')
            && looks_like_class(inner)
        {
            let end = start + inner.len() + 2;
            self.push_printed(TokenKind::Class, start..end);
            return Some(glyphs.iter().take_while(|glyph| glyph.range.start < end).count());
        }
        let name = Name::at(self.text, glyphs).filter(|_| self.notation.angle_names)?;
        ((name.bracket == "[") == self.habits.name_bracket.is_some()).then_some(())?;
        self.push_printed(TokenKind::AngleName, name.range);
        name.suffix.into_iter().for_each(|suffix| self.push_printed(TokenKind::Postfix, suffix));
        Some(name.glyphs)
    }

    fn kind_of(&self, glyph: &Glyph) -> TokenKind {
        let last = self.tokens.iter().rfind(|token| !token.kind.is_trivia());
        match (glyph.kind, &self.text[glyph.range.clone()]) {
            (Kind::Word, _) | (_, "\\lambda") => TokenKind::Name,
            (Kind::Raised, _) => TokenKind::Postfix,
            (Kind::Bar, _) => TokenKind::Bar,
            (Kind::Empty, _) => TokenKind::Empty,
            (Kind::Ellipsis, _) => TokenKind::Ellipsis,
            (Kind::Comment, _) => TokenKind::Comment,
            (_, "(" | "[" | "{") => TokenKind::Open,
            (_, ")" | "]" | "}") => TokenKind::Close,
            // `[\text{sign}]?`, with no space before the mark.
            (_, "?")
                if last.is_some_and(|last| last.kind == TokenKind::AngleName)
                    && !self.text[..glyph.range.start].ends_with(' ') =>
            {
                TokenKind::Postfix
            }
            _ => TokenKind::Bare,
        }
    }

    /// In a formula `aSb` is three symbols. A letter keeps its subscript and its primes.
    fn push_letters(&mut self, range: Range<usize>) {
        let word = &self.text[range.clone()];
        if is_known_word(word) {
            return self.push_printed(TokenKind::Name, range);
        }
        let begins_symbol = |&(at, c): &(usize, char)| {
            let before = &word[..at];
            let is_in_braces = before.bytes().rev().take(12).find(|byte| b"{}".contains(byte)) == Some(b'{');
            at > 0 && c.is_alphanumeric() && !before.ends_with('_') && !is_in_braces
        };
        let mut start = range.start;
        for end in word.char_indices().filter(begins_symbol).map(|(at, _)| range.start + at).chain([range.end]) {
            self.push_printed(TokenKind::Name, start..end);
            start = end;
        }
    }

    fn push_printed(&mut self, kind: TokenKind, range: Range<usize>) {
        self.push_markup(range.start);
        self.tokens.push(Token { kind, span: Span::new(range.start, range.end) });
        self.at = range.end;
    }

    /// Makes a label of what stands between the cursor and `end`.
    fn push_markup(&mut self, end: usize) {
        let gap = &self.text[self.at..end];
        if !gap.trim().is_empty() {
            self.at = end - gap.trim_start().len();
            self.push(TokenKind::Label, gap.trim().len());
        }
    }
}
