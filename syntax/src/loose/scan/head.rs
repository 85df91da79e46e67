//! Recognises `name operator` at the start of a line: the one dependable sign that a rule begins.

use std::sync::LazyLock;

use bnfls_text::{BREAKS, Span, is_blank};

use super::{Scanner, is_sentence, prose::explains_a_mark};
use crate::{
    literal::is_quote,
    notation::{Family, Notation},
    spellings::{DEFINES, NO_DEFINE, is_arrow, is_bracketed, is_double_arrow, is_everyday, is_legend},
    tree::TokenKind,
};

/// Whether `name = body` reads as part of a grammar's formal definition: `G = (V, Σ, P, S)`, `V = {S, A}`, `S = S`.
pub(crate) fn is_set_definition(name: &str, body: &str) -> bool {
    let body = body.lines().next().unwrap_or("").trim();
    let is_tuple = body.starts_with(['(', '<', '⟨']) && body.contains(',') && !body.contains(is_quote);
    name.chars().count() <= 2
        && name.starts_with(char::is_uppercase)
        && (is_tuple || body.starts_with('{') || body == name)
}

/// A line that begins as a rule of some notation would.
pub struct LineHead<'a> {
    pub name: &'a str,
    pub operator: &'static str,
    pub body: &'a str,
}

impl LineHead<'_> {
    /// `Terminals: "a" | "b"` is meant as no rule, whatever it holds.
    fn is_legend(&self) -> bool {
        is_everyday(self.operator) && is_legend(self.name)
    }

    /// Whether the body has what prose and programs seldom have: a bar, a name in angle brackets, ε, or a literal
    /// beside a name.
    pub fn has_marks_of_grammar(&self) -> bool {
        let words: Vec<&str> = self.body.split_whitespace().take(100).collect();
        let is_literal = |word: &str| word.len() > 2 && word.starts_with(is_quote) && word.ends_with(is_quote);
        let is_name = |word: &str| word.starts_with(char::is_alphabetic) && !word.contains(is_quote);
        let is_angle = |word: &str| is_bracketed(word) && word.ends_with('>') && !word.contains('/');
        let has_sequence = words
            .windows(2)
            .any(|pair| is_literal(pair[0]) && is_name(pair[1]) || is_name(pair[0]) && is_literal(pair[1]));
        let has_packed_bar = self.body.contains("\"|\"") && self.literals() > 1;
        let has_marks =
            has_sequence || has_packed_bar || words.iter().any(|&word| word == "|" || word == "ε" || is_angle(word));
        self.operator == "::=" || has_marks && !is_sentence(self.body.trim()) && !self.is_legend()
    }

    /// About how many literals the body has.
    pub fn literals(&self) -> usize {
        self.body.matches(['"', '\'']).count() / 2
    }

    /// Whether the body is written as those of `notation` are: with a literal, or with the terminator at its end.
    pub fn is_written_as(&self, notation: &Notation) -> bool {
        let body = self.body.trim();
        let has_literal = notation.quoted && body.starts_with(is_quote);
        self.operator == notation.define
            && !self.name.contains(char::is_numeric)
            && !self.is_legend()
            && (has_literal
                || self.name.contains(' ')
                    && !is_sentence(body)
                    && notation.terminator.is_some_and(|mark| body.ends_with(mark)))
    }

    /// Whether a line about a rule reads as a step of a derivation, or as a set below an exercise: `X: + ε`.
    pub fn is_working_in(&self, notation: &Notation) -> bool {
        let is_set = self.operator == ":" && is_arrow(notation.define) && !self.body.contains('|');
        is_set || is_double_arrow(self.operator) || self.body.contains(self.operator)
    }
}

/// Takes any name and any operator for a head.
pub(crate) static ANY_HEAD: LazyLock<Notation> =
    LazyLock::new(|| Notation { define: "", quoted: false, spaced_names: true, ..Notation::preset(Family::Bnf) });

/// The head that the first line of `text` begins with.
pub fn split_head(text: &str) -> Option<LineHead<'_>> {
    let line = text.split(BREAKS).next()?.trim_start();
    let head = Scanner::new(line, &ANY_HEAD).any_head_at(0)?;
    Some(LineHead { name: &line[head.name.range()], operator: head.operator, body: &line[head.define.end as usize..] })
}

/// Words that other tools put before a rule's name.
const MODIFIERS: [&str; 6] = ["private", "public", "fragment", "terminal", "token", "rule"];

#[derive(Clone, Copy)]
pub(crate) struct HeadAt {
    pub(super) label_len: usize,
    pub name: Span,
    pub define: Span,
    pub operator: &'static str,
}

impl Scanner<'_> {
    pub(super) fn define_at(&self, at: usize) -> Option<&'static str> {
        let rest = &self.text[at..];
        if rest.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            return None;
        }
        // In `relop->=` and `op::==`, the file's own operator is followed by a terminal.
        let own = Some(self.notation.define).filter(|own| own.len() > 1 && rest.starts_with(own));
        // In `sign:-|+` the dash is a terminal too.
        let is_whole =
            |define: &str| !define.ends_with(":-") || !rest[define.len()..].starts_with(|c: char| !c.is_whitespace());
        own.or_else(|| DEFINES.into_iter().find(|define| rest.starts_with(define) && is_whole(define)))
    }

    /// The head of the rule that begins at `at`. `is_flush` says that the line is indented no more than a rule.
    pub(super) fn head_at(&self, at: usize, is_flush: bool) -> Option<HeadAt> {
        self.any_head_at(at).filter(|&head| self.accepts(head, is_flush))
    }

    /// A name and an operator at `at`, whether or not they begin a rule in this notation.
    pub(crate) fn any_head_at(&self, at: usize) -> Option<HeadAt> {
        let label_len = self.list_mark_len(at).unwrap_or_else(|| self.label_len(at));
        let mut start = self.after_blanks(at + label_len);
        if self.notation.define == NO_DEFINE {
            return self.head_of_row(label_len, start);
        }
        loop {
            let len = self.angle_len(start).unwrap_or_else(|| self.spaced_name_len(start));
            if len == 0 || self.text[start..].starts_with(|c: char| c.is_ascii_digit()) {
                return None;
            }
            let name = Span::new(start, start + len);
            let define = self.after_trivia(start + len + self.parameters_len(name));
            let define = self.arrow_below_colon(define).unwrap_or(define);
            if let Some(operator) = self.define_at(define) {
                return Some(HeadAt { label_len, name, define: Span::new(define, define + operator.len()), operator });
            }
            if !MODIFIERS.contains(&&self.text[name.range()]) {
                return None;
            }
            start = self.after_blanks(start + len);
        }
    }

    /// In a table of productions, the space after the first word of a line is its operator.
    fn head_of_row(&self, label_len: usize, start: usize) -> Option<HeadAt> {
        let end = start + self.word_len(start);
        let blank = self.text[end..].chars().next().filter(|&c| is_blank(c))?;
        // `stmt for id in list` has the small words of a sentence, but not its full stop.
        let line = self.line(start).trim_end();
        let is_prose = is_sentence(line) && line.starts_with(char::is_uppercase) && line.ends_with(['.', ':']);
        let (name, define) = (Span::new(start, end), Span::new(end, end + blank.len_utf8()));
        let is_head = line.starts_with(char::is_alphabetic) && !is_prose;
        is_head.then_some(HeadAt { label_len, name, define, operator: NO_DEFINE })
    }

    /// Where the arrow stands, in a rule whose name has a line and a colon to itself.
    fn arrow_below_colon(&self, colon: usize) -> Option<usize> {
        let below = (self.line(colon).trim_end() == ":").then(|| self.after_blanks(self.next_line(colon)))?;
        self.touch(below);
        self.define_at(below)
            .filter(|&define| matches!(define, "->" | "→") && self.notation.define != ":")
            .map(|_| below)
    }

    /// Another operator than the file's own is more often a terminal, or prose, than the start of a rule.
    fn accepts(&self, head: HeadAt, is_flush: bool) -> bool {
        let (name, operator) = (&self.text[head.name.range()], head.operator);
        let body = self.line(head.define.end as usize);
        let is_angle = is_bracketed(name);
        // `std::string`, `http://`.
        let is_path = operator == ":" && body.starts_with([':', '/']) && !body.starts_with("/*");
        // `KEYWORD:END`, on a line that goes on with a rule.
        let is_token = operator == ":" && !is_flush && self.typed_token_len(head.name.start as usize).is_some();
        let has_key_below = || {
            let below = self.next_line(head.define.end as usize);
            self.touch(below);
            body.trim().is_empty() && explains_a_mark(self.line(below))
        };
        let is_about_grammar =
            is_legend(name) && (operator != self.notation.define || name.contains(' ') || has_key_below());
        // `label : statement`, where each indented line is an alternative.
        let is_alternative =
            self.habits.lines_are_alternatives && !is_flush && (!body.trim().is_empty() || name == "default");
        if is_path || is_token || is_everyday(operator) && is_alternative {
            return false;
        }
        if is_everyday(operator) && (is_about_grammar || self.habits.asides.contains(name)) {
            return false;
        }
        let is_on_one_line = !self.text[head.name.start as usize..head.define.start as usize].contains(BREAKS);
        if operator == self.notation.define || operator == "::=" {
            // In a rule that repeats its operator on each line, a lone name is the end of the line above.
            let is_continuation = !is_on_one_line && !is_flush && self.notation.terminator.is_none();
            return !is_continuation && (!self.notation.angle_names || is_angle || !is_everyday(operator));
        }
        let may_be_heading = !is_angle || is_double_arrow(operator) || is_everyday(operator);
        if !is_flush
            || !is_on_one_line
            || body.trim().is_empty() && may_be_heading && !self.has_bar_below(head.define.end as usize)
        {
            return false;
        }
        let is_chosen = self.habits.other_defines.contains(operator);
        match operator {
            // `<a> :: <b>` has lost its `=`. In `<a> :: = <b>` that has strayed, which is an error.
            "::" if body.trim_start_matches([' ', '"']).starts_with('=') => false,
            // Beside `:`, some standards define their tokens so.
            "::" => is_angle || matches!(self.notation.define, ":" | "::=") && body.starts_with(is_blank),
            "===" | "|=" => false,
            "=" | ":" if is_angle => !is_sentence(body.trim()),
            "=" | ":" => is_chosen && !is_set_definition(name, body) && !is_sentence(body.trim()),
            // `expression -> term -> factor, from loose to tight`.
            _ if !is_angle && (is_sentence(body.trim()) || self.notation.angle_names && body.contains(operator)) => {
                false
            }
            _ => is_chosen || !is_double_arrow(operator) && (is_angle || operator != ":=" && operator != "<-"),
        }
    }

    /// Whether the line after that of `at` begins with a bar.
    pub(super) fn has_bar_below(&self, at: usize) -> bool {
        let below = self.after_blanks(self.next_line(at));
        self.touch(below);
        self.text[below..].starts_with('|')
    }

    /// Skips what may stand between a name and its operator.
    fn after_trivia(&self, mut at: usize) -> usize {
        let name_line_end = self.line_end(at);
        for _ in 0..8 {
            at = self.text.len() - self.text[at..].trim_start_matches(|c| is_blank(c) || BREAKS.contains(&c)).len();
            match self.comment_len(at, true) {
                Some(len) => at += len,
                None => break,
            }
        }
        self.touch(at);
        // A title is underlined, and is no name before `=`.
        if self.text[at..].starts_with("====") || at > name_line_end && self.text[at..].starts_with("===") {
            self.text.len()
        } else {
            at
        }
    }

    pub(super) fn push_head(&mut self, head: HeadAt) {
        let start = head.name.start as usize;
        if head.label_len > 0 {
            self.push(TokenKind::Label, head.label_len);
        }
        self.at = self.after_blanks(self.at);
        if self.at < start {
            self.push(TokenKind::Keyword, self.text[self.at..start].trim_end_matches(is_blank).len());
        }
        self.at = start;
        let kind = if self.angle_len(start).is_some() { TokenKind::AngleName } else { TokenKind::Name };
        self.push(kind, head.name.len() as usize);
        self.push_parameters(head.name);
        self.skip_lines();
        if self.at < head.define.start as usize && self.rest().starts_with(':') {
            self.push(TokenKind::Label, 1);
        }
        self.at = head.define.start as usize;
        self.push(TokenKind::Define, head.define.len() as usize);
    }
}
