//! Reads a rule's body, and decides at each new line whether the rule goes on.

use bnfls_text::BREAKS;

use super::{Gap, Scanner, gives_a_set};
use crate::{
    literal::{is_quote, literal_len},
    spellings::is_bar,
    tree::TokenKind,
};

/// Where the scanner is in a body.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The kind of the last token that counts.
    pub last: TokenKind,
    /// The number of open brackets.
    pub depth: usize,
    pub starts_line: bool,
}

impl Place {
    pub fn starts_alternative(self) -> bool {
        matches!(self.last, TokenKind::Define | TokenKind::Bar)
    }
}

impl Scanner<'_> {
    pub(super) fn body(&mut self, head_indent: usize) {
        let mut is_list = self.one_of() || self.lacks_only_bars();
        let mut place = Place { last: TokenKind::Define, depth: 0, starts_line: false };
        // That of the first line below the head. A line that is indented further goes on with the one above it.
        let mut body_indent = None;
        loop {
            self.at = self.after_blanks(self.at);
            if self.at == self.text.len() {
                return;
            }
            if self.rest().starts_with(BREAKS) {
                let is_open = place.starts_alternative()
                    || matches!(place.last, TokenKind::Comma | TokenKind::Minus)
                    || (place.depth > 0 && self.notation.quoted);
                let Some(gap) = self.next_line_if(|scanner, gap| scanner.continues(gap, head_indent, is_open)) else {
                    return;
                };
                place.starts_line = true;
                let is_level = gap.indent <= *body_indent.get_or_insert(gap.indent);
                if let Some(len) = self.alternative_label() {
                    self.push(TokenKind::Label, len);
                } else if self.habits.bullets && self.rest().starts_with("- ") {
                    self.push(TokenKind::Bar, 1);
                    place.last = TokenKind::Bar;
                } else if place.last == TokenKind::Define && !is_list && self.one_of() {
                    is_list = true;
                } else if self.habits.lines_are_alternatives && is_level && !is_open && !self.is_at_bar_or_end() {
                    self.push(TokenKind::Bar, 0);
                    place.last = TokenKind::Bar;
                }
                continue;
            }
            if is_list {
                self.member(&mut place);
                continue;
            }
            let (kind, len) = match self.comment_len(self.at, false) {
                Some(len) => (TokenKind::Comment, len),
                None => self.symbol(place),
            };
            self.push(kind, len);
            match kind {
                TokenKind::Terminator if self.ends_only_its_line(head_indent) => continue,
                TokenKind::Terminator => return self.finish_line(),
                TokenKind::Open => place.depth += 1,
                TokenKind::Call => {
                    self.calls.push((char::from(self.text.as_bytes()[self.at - 1]), place.depth));
                    place.depth += 1;
                }
                TokenKind::Close => {
                    place.depth = place.depth.saturating_sub(1);
                    self.calls.pop_if(|&mut (_, depth)| depth == place.depth);
                }
                _ => {}
            }
            if !kind.is_trivia() {
                place = Place { last: kind, starts_line: false, ..place };
            }
        }
    }

    /// Goes from the end of a line to the next token if `is_wanted` holds there, and else to the start of the next line.
    fn next_line_if(&mut self, is_wanted: impl FnOnce(&Self, Gap) -> bool) -> Option<Gap> {
        self.eat_break();
        let (end, count) = (self.at, self.tokens.len());
        let gap = self.skip_lines();
        if is_wanted(self, gap) {
            return Some(gap);
        }
        self.at = end;
        self.tokens.truncate(count);
        None
    }

    /// Some end each line of a rule with the terminator, and go on with a bar. The terminator is then passed over.
    fn ends_only_its_line(&mut self, head_indent: usize) -> bool {
        let (end, count) = (self.at, self.tokens.len());
        self.at = self.after_blanks(end);
        let is_followed = |scanner: &Self, gap: Gap| {
            gap.indent > head_indent && !gap.has_blank_line && scanner.rest().starts_with(is_bar)
        };
        let goes_on = self.rest().starts_with(BREAKS) && self.next_line_if(is_followed).is_some();
        self.at = end;
        self.tokens.truncate(count);
        if goes_on {
            self.tokens[count - 1].kind = TokenKind::Action;
        }
        goes_on
    }

    /// Takes the `one of` with which the C standard lists terminals.
    fn one_of(&mut self) -> bool {
        let at = self.after_blanks(self.at);
        let line = self.line(at);
        let Some(mark) = ["one of:", "one of", "(one of)"].into_iter().find(|mark| line.starts_with(mark)) else {
            return false;
        };
        let is_sentence = line.starts_with("one of the") || line.contains(" | ");
        let is_list = !is_sentence && !line[mark.len()..].starts_with(|c: char| !c.is_whitespace());
        if is_list && !self.habits.names.contains("one") {
            self.at = at;
            self.push(TokenKind::Keyword, mark.len());
            return true;
        }
        false
    }

    /// Whether the body is a row of terminals that nobody would mean as a sequence: `+ - * /`, `0 1 2 3 4 5 6 7`.
    fn lacks_only_bars(&self) -> bool {
        let line = self.line(self.after_blanks(self.at));
        let is_operator = |c: char| "+-*/%^<>=!&".contains(c);
        if self.notation.quoted || !line.starts_with(|c| is_operator(c) || "01aA".contains(c)) {
            return false;
        }
        let words: Vec<&[u8]> = line.split_whitespace().map(str::as_bytes).collect();
        let is_next = |pair: &[&[u8]]| matches!(*pair, [&[a], &[b]] if a.is_ascii_alphanumeric() && a + 1 == b);
        let is_new_operator = |(at, word): (usize, &&[u8])| {
            let is_one = *word == b"||" || word.len() <= 2 && word.iter().all(|&byte| is_operator(byte.into()));
            is_one && !words[..at].contains(word)
        };
        // `S → A B C D E` and `S → 0 1 2` are what they seem.
        let fewest = if line.starts_with(['a', 'A']) { 26 } else { 8 };
        words.len() >= fewest && words.windows(2).all(is_next)
            || words.len() >= 3 && words.iter().enumerate().all(is_new_operator)
    }

    /// Takes one terminal of a `one of` list, whatever it looks like.
    fn member(&mut self, place: &mut Place) {
        let rest = self.rest();
        let word = &rest[..rest.find(char::is_whitespace).unwrap_or(rest.len())];
        if self.notation.terminator.is_some_and(|mark| word.chars().eq([mark])) && self.is_last_on_line(1) {
            return self.push(TokenKind::Terminator, 1);
        }
        if !place.starts_alternative() {
            self.push(TokenKind::Bar, 0);
        }
        let is_literal = word.len() > 2 && word.starts_with(is_quote);
        match literal_len(rest, self.notation.escapes).filter(|_| is_literal) {
            Some(len) => self.push(TokenKind::Literal, len),
            None => self.push(TokenKind::Bare, word.len()),
        }
        place.last = TokenKind::Bare;
    }

    /// The `3` of `3 | ε`, in a rule that is numbered itself.
    fn alternative_label(&self) -> Option<usize> {
        let len = self.label_len(self.at);
        let first = self.tokens.iter().find(|token| token.kind != TokenKind::Comment)?;
        let is_numbered = len > 0 && first.kind == TokenKind::Label;
        (is_numbered && self.opens_alternative(self.after_blanks(self.at + len))).then_some(len)
    }

    /// A bar, or the defining operator written again below itself.
    fn opens_alternative(&self, at: usize) -> bool {
        let is_separator = |c| is_bar(c) && !self.habits.terminal_bars || c == self.notation.separator && c != '|';
        self.text[at..].starts_with(is_separator)
            || self.define_at(at) == Some(self.notation.define) && !self.habits.lines_are_alternatives
    }

    fn is_at_bar_or_end(&self) -> bool {
        self.opens_alternative(self.at) || self.notation.terminator.is_some_and(|mark| self.rest().starts_with(mark))
    }

    fn continues(&self, gap: Gap, head_indent: usize, is_open: bool) -> bool {
        let (rest, notation) = (self.rest(), self.notation);
        let is_flush = gap.indent <= head_indent && !is_open || gap.indent == 0;
        // `type -> base |`, and indented below it, `base -> type`.
        let is_awaited = self.tokens.last().is_some_and(|last| last.kind == TokenKind::Bar)
            && gap.indent > head_indent + 3
            && !gap.has_blank_line
            && (!notation.quoted || self.habits.stray_terminals)
            && matches!(notation.define, "->" | "=" | ":" | "=>" | ":=");
        if rest.is_empty()
            || self.section_mark().is_some()
            || self.is_under_legend()
            || gives_a_set(self.line(self.at))
            || is_flush && self.has_slip_in_operator()
            || !is_awaited && self.head_at(self.at, is_flush).is_some()
        {
            return false;
        }
        let is_indented = gap.indent > head_indent;
        let line = self.line(self.at).trim_end();
        if self.is_ruler_or_table(line) && (!is_indented || gap.has_blank_line) {
            return false;
        }
        let is_again = self.define_at(self.at) == Some(notation.define);
        if self.opens_alternative(self.at) && (is_indented || !is_again) || self.alternative_label().is_some() {
            return true;
        }
        // A brace alone is the rule's only if the rule has opened one. Otherwise it closes `P = {`.
        if line == "}" {
            let count = |mark| self.tokens.iter().filter(|token| &self.text[token.span.range()] == mark).count();
            return count("{") > count("}");
        }
        if (!is_indented || gap.has_blank_line) && self.is_prose_in_rule(line, is_indented, gap.has_blank_line) {
            return false;
        }
        let is_punctuation = notation.quoted && rest.starts_with(|c| is_quote(c) || "()[]{},;.".contains(c));
        if gap.has_blank_line {
            // A sample program is set off by a blank line, and may well be indented.
            let is_grammar = is_punctuation
                || notation.angle_names && self.angle_len(self.at).is_some()
                || line.contains(" | ")
                || self.habits.lines_are_alternatives;
            let awaits_end = notation.terminator.is_some() && notation.quoted;
            return is_indented && (is_open || is_grammar || awaits_end) || is_open && is_grammar;
        }
        // `A|B|C|D`, below the small letters.
        let is_row = line[self.word_len(self.at).min(line.len())..].trim_start().starts_with('|')
            && line.matches('|').count() > 2;
        is_indented
            || is_open
            || is_punctuation
            || is_row
            || self.habits.flush_continuations
            || notation.terminator.is_some()
    }
}
