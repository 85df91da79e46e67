//! Tells the bar between alternatives from one that is a terminal, or a part of one.

use bnfls_text::{BREAKS, is_blank};

use super::{Lexeme, Scanner, body::Place};
use crate::{
    literal::is_quote,
    spellings::{is_epsilon, says_empty},
    tree::{Token, TokenKind::*},
};

impl Scanner<'_> {
    /// What the `|` at the cursor begins.
    pub(super) fn bar(&self, place: Place) -> Lexeme {
        let (rest, notation) = (self.rest(), self.notation);
        if place.starts_line && rest.starts_with(notation.define) {
            return (Define, notation.define.len());
        }
        if self.habits.double_bars {
            return if rest.starts_with("||") { (Bar, 2) } else { (Bare, 1) };
        }
        let may_be_bare = !notation.quoted || self.habits.stray_terminals && place.last == Bar;
        // Among letters, `a||b` has an empty alternative. `E' → ||TE'` and `E → E||T` have an operator.
        let is_or = || {
            if notation.letters {
                rest.starts_with("||") && (place.last == Define || self.follows_own_name())
            } else {
                self.is_spaced_operator("||")
            }
        };
        if may_be_bare && is_or() {
            return (Bare, 2);
        }
        if let Some(len) = self.operator_with_bar_len().filter(|_| place.last == Bar) {
            return (Bare, len);
        }
        // `"==" || "!="`, from one who writes programs.
        if place.last == Literal && rest.starts_with("|| ") && rest[3..].starts_with(is_quote) {
            return (Bar, 2);
        }
        if !notation.quoted
            && (self.is_bar_around_name(place) || self.is_bar_after_own_name() || self.opens_a_tail(place))
        {
            return (Bare, 1);
        }
        if self.habits.terminal_bars { self.bare_punctuation('|', place) } else { (Bar, 1) }
    }

    /// Whether the alternative so far is only the name of its own rule.
    fn follows_own_name(&self) -> bool {
        let [.., opening, name] = self.tokens[..] else { return false };
        matches!(opening.kind, Define | Bar) && self.own_name() == Some(&self.text[name.span.range()])
    }

    fn is_spaced_operator(&self, operator: &str) -> bool {
        !self.is_glued() && self.rest().strip_prefix(operator).is_some_and(|after| !after.starts_with('|'))
    }

    /// In a list of unquoted operators, the `|=` of `&= | |= | ^=`, or the second bar of `& | | | ^`.
    fn operator_with_bar_len(&self) -> Option<usize> {
        let is_list = matches!(self.tokens[..], [.., before, _] if before.kind == Bare) && !self.is_glued();
        let len = if self.rest().starts_with("|=") { 2 } else { 1 };
        let after = self.line(self.at + len);
        (is_list && !self.notation.letters && (after.starts_with(" | ") || after.trim().is_empty())).then_some(len)
    }

    /// Whether the bar at the cursor is the second of a line `| bits | shift`, in the rule for `bits`. No rule has itself
    /// for an alternative.
    fn is_bar_after_own_name(&self) -> bool {
        let [.., opening, name] = self.tokens[..] else { return false };
        let own = || self.tokens.iter().find(|token| matches!(token.kind, Name | AngleName));
        let begins_line = || self.text[..opening.span.start as usize].trim_end_matches(is_blank).ends_with(BREAKS);
        opening.kind == Bar
            && own().is_some_and(|own| self.text[own.span.range()] == self.text[name.span.range()])
            && begins_line()
            && self.line(self.at + 1).split_whitespace().count() == 1
    }

    /// Whether the bar at the cursor is the first of `R' → | T R' | ε`. A rule that spells ε has no blank alternative too.
    fn opens_a_tail(&self, place: Place) -> bool {
        let is_first = place.last == Define && !place.starts_line;
        let spells_empty = |last: &str| says_empty(last) || last.chars().count() == 1 && last.starts_with(is_epsilon);
        is_first
            && self
                .line(self.at + 1)
                .rsplit_once('|')
                .is_some_and(|(tail, last)| !tail.trim().is_empty() && spells_empty(last.trim()))
    }

    /// Whether the bar at the cursor is one of those in `a | |x|`, which is an absolute value.
    fn is_bar_around_name(&self, place: Place) -> bool {
        let name = self.angle_len(self.at + 1).unwrap_or_else(|| self.word_len(self.at + 1));
        let opens = place.last == Bar && !self.is_glued() && name > 0 && self.rest()[1 + name..].starts_with('|');
        let is_opening = |token: &Token| token.kind == Bare && &self.text[token.span.range()] == "|";
        let closes =
            matches!(&self.tokens[..], [.., open, name] if is_opening(open) && open.span.end == name.span.start);
        opens || closes && self.is_glued()
    }
}
