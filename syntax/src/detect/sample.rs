//! The rules of a file's first pages, scanned with as few assumptions as possible, and ways to count in them.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::layout::COMMENT_STYLES;
use crate::{
    notation::Notation,
    scan::{Scanner, Shape, Zone},
    tree::{Token, TokenKind},
};

pub(super) fn is_glued(before: &Token, after: &Token) -> bool {
    before.span.end == after.span.start
}

pub(super) struct Sample<'a> {
    pub text: &'a str,
    /// The defined names, as written.
    pub names: FxHashSet<&'a str>,
    tokens: Vec<Token>,
    /// Each definition's name, and the tokens of its body.
    bodies: Vec<(&'a str, Range<usize>)>,
    /// Comments, and the modifiers before a name.
    asides: Vec<Token>,
}

impl<'a> Sample<'a> {
    pub fn read(text: &'a str, probe: &Notation) -> Self {
        let mut sample =
            Self { text, names: FxHashSet::default(), tokens: Vec::new(), bodies: Vec::new(), asides: Vec::new() };
        let mut scanner = Scanner::new(text, probe, true);
        let (mut at, mut zone) = (0, if probe.fences.is_some() { Zone::Outside } else { Zone::Top });
        while at < text.len() {
            let scanned = scanner.block(at, zone);
            (at, zone) = (scanned.end, scanned.next_zone);
            let is_aside = |token: &&Token| matches!(token.kind, TokenKind::Comment | TokenKind::Keyword);
            sample.asides.extend(scanner.tokens.iter().filter(is_aside));
            let mut significant = scanner.tokens.iter().filter(|token| !token.kind.is_trivia());
            if let (Shape::Rule, Some(name)) = (scanned.shape, significant.next()) {
                sample.names.insert(&text[name.span.range()]);
                let start = sample.tokens.len();
                sample.tokens.extend(significant.skip(1));
                sample.bodies.push((&text[name.span.range()], start..sample.tokens.len()));
            }
        }
        sample
    }

    /// The number of definitions.
    pub fn len(&self) -> usize {
        self.bodies.len()
    }

    pub fn slice(&self, token: &Token) -> &'a str {
        &self.text[token.span.range()]
    }

    pub fn rules(&self) -> impl Iterator<Item = (&'a str, &[Token])> {
        self.bodies.iter().map(|(name, range)| (*name, &self.tokens[range.clone()]))
    }

    pub fn bodies(&self) -> impl Iterator<Item = &[Token]> {
        self.rules().map(|(_, body)| body)
    }

    pub fn has_aside(&self, is_wanted: impl Fn(TokenKind, &str) -> bool) -> bool {
        self.asides.iter().any(|token| is_wanted(token.kind, self.slice(token)))
    }

    pub fn rules_with(&self, is_wanted: impl Fn(&Token, &str) -> bool) -> usize {
        self.bodies().filter(|body| body.iter().any(|token| is_wanted(token, self.slice(token)))).count()
    }

    pub fn rules_with_mark(&self, mark: &str) -> usize {
        self.rules_with(|_, text| text == mark)
    }

    pub fn rules_with_pair(&self, is_wanted: impl Fn(&Token, &Token) -> bool) -> usize {
        self.bodies().filter(|body| body.windows(2).any(|pair| is_wanted(&pair[0], &pair[1]))).count()
    }

    pub fn rules_ending_in(&self, mark: char) -> usize {
        self.bodies().filter(|body| body.last().is_some_and(|last| self.slice(last).chars().eq([mark]))).count()
    }

    /// The mark that ends at least half of the rules.
    pub fn terminator(&self) -> Option<char> {
        [';', '.'].into_iter().find(|&mark| self.rules_ending_in(mark) * 2 >= self.len().max(1))
    }

    pub fn is_rule_name(&self, token: &Token) -> bool {
        token.kind == TokenKind::AngleName || self.names.contains(self.slice(token))
    }

    pub fn comment_style(&self) -> Option<(&'static str, &'static str)> {
        let comment = self.slice(self.asides.iter().find(|token| token.kind == TokenKind::Comment)?);
        COMMENT_STYLES
            .into_iter()
            .find(|style| comment.starts_with(style.0))
            .map(|(open, close)| (open.trim_end(), close))
    }

    /// Whether alternatives end in `-> name`, as in the input of some parser generators.
    pub fn has_arrow_actions(&self) -> bool {
        let is_action = |three: &[Token]| {
            self.text[three[0].span.start as usize..].starts_with("-> ")
                && three[2].kind == TokenKind::Name
                && !self.is_rule_name(&three[2])
                && self.text[three[2].span.end as usize..].starts_with(['\n', '\r'])
        };
        self.bodies().filter(|body| body.windows(3).any(is_action)).count() >= 3
    }

    /// The number of rules that go on with a name in the first column, where they could have ended.
    pub fn flush_continuations(&self) -> usize {
        self.rules_with_pair(|before, token| {
            before.kind.ends_operand()
                && matches!(token.kind, TokenKind::Name | TokenKind::AngleName)
                && self.text[..token.span.start as usize].ends_with(['\n', '\r'])
        })
    }
}
