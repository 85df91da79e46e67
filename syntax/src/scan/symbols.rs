//! Reads one token of a rule's body.

use super::{Scanner, is_blank, is_break, names::is_name_char};
use crate::{
    literal::{hash_code, is_quote, literal_len},
    notation::{Escapes, Family},
    tree::TokenKind::{self, *},
};

/// ε as LaTeX and HTML spell it, each before those that it begins with.
const MARKED_UP_EMPTY: [&str; 9] = [
    "$\\varepsilon$",
    "$\\epsilon$",
    "$\\lambda$",
    "$ \\varepsilon $",
    "$ \\epsilon $",
    "\\varepsilon",
    "\\epsilon",
    "\\lambda",
    "&epsilon;",
];

/// The bar, and what keyboards and PDFs give in its place.
pub(super) fn is_bar(c: char) -> bool {
    matches!(c, '|' | '∣' | '│' | '¦' | '｜' | '┃' | '⏐' | '❘' | '⎮')
}

/// `? * +`, typed or typeset.
fn is_suffix(c: char) -> bool {
    matches!(c, '?' | '*' | '+' | '∗' | '⁺')
}

impl Scanner<'_> {
    /// The token at the cursor. `last` is the kind of the one before it, and `depth` the number of open brackets.
    pub(super) fn symbol(&self, last: TokenKind, depth: usize) -> (TokenKind, usize) {
        let rest = self.rest();
        let notation = self.notation;
        let c = rest.chars().next().unwrap_or(' ');
        if let Some(token) = self.dialect_symbol(c, last, depth) {
            return token;
        }
        if let Some(len) = self.bare_range_len() {
            return (Class, len);
        }
        if matches!(c, '$' | '\\' | '&')
            && let Some(spelling) = MARKED_UP_EMPTY.iter().find(|spelling| rest.starts_with(**spelling))
        {
            return (Empty, spelling.len());
        }
        match c {
            'ε' | 'ϵ' | '𝜀' | 'ɛ' | 'Ɛ' | '𝜖' | '𝛆'
                if notation.letters.is_some() || self.word_len(self.at) == c.len_utf8() =>
            {
                (Empty, c.len_utf8())
            }
            _ if is_name_char(c) => self.word(),
            '<' | '⟨' if self.angle_len(self.at).is_some() => (AngleName, self.angle_len(self.at).unwrap_or(1)),
            '<' if notation.angle_names && self.description_len().is_some() => {
                (Special, self.description_len().unwrap_or(1))
            }
            '|' if !notation.quoted && notation.letters.is_none() && self.is_spaced_operator("||") => (Bare, 2),
            _ if is_bar(c) => (Bar, c.len_utf8()),
            _ if is_quote(c) => self.literal(last),
            '%' if rest.starts_with("%empty") => (Empty, 6),
            '#' if hash_code(rest).is_some() => (Code, hash_code(rest).map_or(1, |(_, len)| len)),
            '$' => (Bare, if rest.starts_with("$$") { 2 } else { 1 }),
            _ if notation.quoted && self.opens_block_comment(self.at).is_some() => {
                (UnclosedComment, self.line_end(self.at) - self.at)
            }
            '[' if self.class_len().is_some() => (Class, self.class_len().unwrap_or(1)),
            '(' | '[' | '{' => (Open, 1),
            ')' | ']' | '}' => (Close, 1),
            '…' => (Ellipsis, c.len_utf8()),
            '.' if rest.starts_with("...") => (Ellipsis, 3),
            '.' if rest.starts_with("..") && last == Literal => (Ellipsis, 2),
            _ if self.define_at(self.at).is_some_and(|define| define == notation.define && define.len() > 1) => {
                (Define, notation.define.len())
            }
            ':' if notation.define == ":" && last == Define => (Unexpected, 1),
            _ if notation.quoted => self.operator(c, last, depth),
            _ => self.bare_punctuation(c, last),
        }
    }

    /// The tokens that only some families have.
    fn dialect_symbol(&self, c: char, last: TokenKind, depth: usize) -> Option<(TokenKind, usize)> {
        let rest = self.rest();
        let line = || self.line(self.at);
        let through = |end: &str| line().find(end).map(|at| at + end.len());
        let run = |from: usize, is_part: fn(char) -> bool| rest.len() - rest[from..].trim_start_matches(is_part).len();
        match (self.notation.family, c) {
            (Family::Abnf, '*' | '0'..='9') => Some((Count, run(0, |c| c == '*' || c.is_ascii_digit()))),
            (Family::Abnf, '#') => Some((Unexpected, 1)),
            (Family::Abnf, '<') => Some(through(">").map_or((UnclosedName, line().len()), |len| (Special, len))),
            (Family::Abnf, '%') if rest.get(2..3) == Some("\"") => Some(
                literal_len(&rest[2..], Escapes::Never)
                    .map_or((UnclosedLiteral, line().len()), |len| (Literal, len + 2)),
            ),
            (Family::Abnf, '%') => Some((Code, run(1, |c| c.is_ascii_alphanumeric() || c == '-' || c == '.'))),
            (Family::Yacc, '{') => {
                Some(self.action_len(self.at).map_or((UnclosedComment, line().len()), |len| (Action, len)))
            }
            (Family::Yacc, '[') if self.is_glued() => through("]").map(|len| (Action, len)),
            (Family::Yacc, '%') if !rest.starts_with("%empty") => {
                let argument = self.after_blanks(self.at + 1 + self.word_len(self.at + 1));
                Some((
                    Action,
                    argument - self.at
                        + self.line(argument).find([' ', '\t', ';', '{']).unwrap_or(self.line(argument).len()),
                ))
            }
            (Family::GrammarKit, '{') => {
                let inner = self.text.len() - rest[1..].trim_start().len();
                self.touch(inner);
                let after = self.line(inner + self.word_len(inner)).trim_start();
                let is_attribute = after.starts_with('=') || (after.starts_with("(\"") && after.contains(")="));
                is_attribute.then(|| self.action_len(self.at)).flatten().map(|len| (Action, len))
            }
            (Family::GrammarKit, '<') if rest.starts_with("<<") => line()
                .rfind(">>")
                .map(|at| (Special, through(">>").filter(|&len| !rest[2..len].contains("<<")).unwrap_or(at + 2))),
            (Family::Sql, '!') if rest.starts_with("!!") => {
                let is_whole_alternative = matches!(last, Define | Bar);
                Some((
                    if is_whole_alternative { Special } else { Comment },
                    self.text[self.at..self.line_end(self.at)].trim_end().len(),
                ))
            }
            // The standard defines its punctuation bare, each mark as a whole rule.
            (Family::Sql, _) if last == Define && depth == 0 && c.is_ascii_punctuation() => {
                let mark = line().trim_end();
                let is_alone = mark.len() <= 3 && mark.chars().all(|c| c.is_ascii_punctuation());
                (is_alone && literal_len(mark, Escapes::Never).is_none() && self.ends_paragraph())
                    .then_some((Bare, mark.len()))
            }
            (_, '-') if self.notation.arrow_actions && rest.starts_with("->") => {
                let name = self.after_blanks(self.at + 2);
                Some((Action, name - self.at + self.word_len(name)))
            }
            (_, '{')
                if self.notation.quoted
                    && last.ends_operand()
                    && (self.is_glued() || self.notation.family == Family::Gbnf) =>
            {
                let len = run(1, |c| c.is_ascii_digit() || c == ',' || c == ' ');
                (rest[len..].starts_with('}') && rest[..len].contains(|c: char| c.is_ascii_digit()))
                    .then_some((Postfix, len + 1))
            }
            _ => None,
        }
    }

    /// The length of a description such as `<any character but "">`, which holds what no name can. A half-typed
    /// name is none: its `>` would be that of a later name, an arrow or a literal.
    fn description_len(&self) -> Option<usize> {
        let (inner, after) = self.line(self.at)[1..].split_once('>')?;
        let is_worded = inner.split_whitespace().take_while(|word| word.chars().all(char::is_alphabetic)).count() >= 2;
        let is_closed =
            !inner.ends_with([' ', '-', '=']) && !after.starts_with(|c| is_quote(c) || c == '=' || c == '>');
        (is_worded && is_closed && !inner.starts_with(' ') && !inner.contains(['<', '|'])).then_some(inner.len() + 2)
    }

    /// Whether no indented line follows the one at the cursor.
    fn ends_paragraph(&self) -> bool {
        let after = &self.text[self.line_end(self.at)..];
        let next = self.text.len() - after.strip_prefix("\r\n").or(after.strip_prefix(is_break)).unwrap_or(after).len();
        self.touch(next);
        !self.text[next..].starts_with(is_blank) || self.line(next).trim().is_empty()
    }

    pub(super) fn is_glued(&self) -> bool {
        self.tokens.last().is_some_and(|token| token.span.end as usize == self.at)
    }

    fn is_spaced_operator(&self, operator: &str) -> bool {
        !self.is_glued() && self.rest().strip_prefix(operator).is_some_and(|after| !after.starts_with('|'))
    }

    fn word(&self) -> (TokenKind, usize) {
        if let Some(rule_names) = &self.notation.letters {
            return (Name, self.letter_len(rule_names));
        }
        let rest = self.rest();
        let len = self.word_len(self.at);
        if !self.notation.quoted {
            return (Name, len);
        }
        if rest[..len].bytes().all(|byte| byte.is_ascii_digit()) {
            let star = self.after_blanks(self.at + len);
            let is_count = self.text[star..].starts_with('*') && self.notation.define == "=";
            return if is_count { (Count, star + 1 - self.at) } else { (Name, len) };
        }
        // Patterns: r"…" and REGEXP('…').
        let after = &rest[len..];
        let pattern = match &rest[..len] {
            "r" | "re" if after.starts_with('"') => literal_len(after, Escapes::Always),
            "REGEXP" | "REGEX" | "regex" | "regexp" if after.starts_with('(') && after[1..].starts_with(is_quote) => {
                literal_len(&after[1..], Escapes::Always)
                    .filter(|len| after[1 + len..].starts_with(')'))
                    .map(|len| len + 2)
            }
            _ => None,
        };
        pattern.map_or((Name, self.spaced_name_len(self.at)), |pattern| (Special, len + pattern))
    }

    fn literal(&self, last: TokenKind) -> (TokenKind, usize) {
        let rest = self.rest();
        let mark = rest.chars().next().map_or(1, char::len_utf8);
        let is_lenient = !self.notation.quoted || self.notation.stray_terminals;
        // Among bare terminals, `" <text> "` and `" | '` are quote marks as terminals.
        let encloses_symbols = |len: usize| {
            rest[mark..len].starts_with([' ', '<'])
                && len > 4
                && (rest[..len].contains(" | ")
                    || rest[..len].contains('<')
                        && rest[..len].contains(char::is_alphabetic)
                        && rest[..len].contains('>'))
        };
        match literal_len(rest, self.notation.escapes) {
            Some(len) if !(is_lenient && encloses_symbols(len)) => (Literal, len),
            Some(_) => (Bare, mark),
            None if is_lenient
                && (!rest[mark..].starts_with(|c: char| !c.is_whitespace())
                    || last == AngleName && self.is_glued()) =>
            {
                (Bare, mark)
            }
            None => (UnclosedLiteral, self.text[self.at..self.line_end(self.at)].trim_end().len()),
        }
    }

    /// Punctuation in a file that quotes its terminals.
    fn operator(&self, c: char, last: TokenKind, depth: usize) -> (TokenKind, usize) {
        let notation = self.notation;
        let rest = self.rest();
        let line = self.line(self.at);
        let after = &line[c.len_utf8()..];
        let follows_operand = last.ends_operand();
        let special = || after.find('?').filter(|&len| after[..len].contains(char::is_alphanumeric)).map(|len| len + 2);
        let is_last = || after.trim().is_empty() || self.comment_len(self.after_blanks(self.at + 1), true).is_some();
        let pattern = || {
            let close = after.match_indices('/').map(|(at, _)| at).find(|&at| !after[..at].ends_with('\\'))?;
            (!after.starts_with(' ') && after[..close].contains(['[', '\\', '.'])).then_some(close + 2)
        };
        match c {
            '?' if (!follows_operand || !self.is_glued() && !notation.prefers_postfix && !self.probing)
                && special().is_some() =>
            {
                (Special, special().unwrap_or(1))
            }
            _ if is_suffix(c)
                && follows_operand
                && notation.postfix
                && (self.is_glued() || c.is_ascii() && !notation.infix_signs) =>
            {
                (Postfix, c.len_utf8())
            }
            '/' if !follows_operand && pattern().is_some() => (Special, pattern().unwrap_or(1)),
            '<' if !notation.angle_names && after.starts_with(char::is_alphabetic) && after.contains('>') => {
                (Special, after.find('>').unwrap_or(0) + 2)
            }
            '<' if after.starts_with(is_name_char) && (!notation.stray_terminals || self.probing) => {
                (UnclosedName, 1 + self.word_len(self.at + 1))
            }
            '!' | '&' | '~'
                if after.trim_start().starts_with(|c| is_name_char(c) || is_quote(c) || "([{<.".contains(c))
                    && !notation.angle_names
                    && (!self.probing || !after.starts_with(' ')) =>
            {
                (Predicate, 1)
            }
            '^' if after.starts_with(char::is_alphabetic) => match follows_operand && self.is_glued() {
                true => (Action, 1 + self.word_len(self.at + 1)),
                false => (Special, 1 + self.word_len(self.at + 1)),
            },
            '-' if last == Literal && self.is_dash_of_range() => (Ellipsis, 1),
            _ if self.probing => (Bare, c.len_utf8()),
            ';' if notation.terminator == Some(';') || !notation.stray_terminals && is_last() => (Terminator, 1),
            '.' if notation.terminator == Some('.') && (depth == 0 || is_last()) => (Terminator, 1),
            '/' if !notation.stray_terminals || notation.separator == '/' => (Bar, 1),
            ',' if notation.commas => (Comma, 1),
            '-' if last == Close
                && notation.commas
                && self.text[..self.at].ends_with('}')
                && after.trim_start().chars().next().is_none_or(|c| ",;|)]}.".contains(c)) =>
            {
                (Postfix, 1)
            }
            '-' if follows_operand && !notation.stray_terminals && !rest.starts_with("->") => (Minus, 1),
            _ if notation.stray_terminals => self.bare_punctuation(c, last),
            '.' => (Class, 1),
            _ => (Unexpected, c.len_utf8()),
        }
    }

    /// Punctuation in a file of bare terminals: a terminal, unless its use shows otherwise.
    fn bare_punctuation(&self, c: char, last: TokenKind) -> (TokenKind, usize) {
        let notation = self.notation;
        let after = &self.rest()[c.len_utf8()..];
        let ends_symbol = after
            .chars()
            .next()
            .is_none_or(|c| c.is_whitespace() || "|)]}".contains(c) || Some(c) == notation.terminator);
        let is_last = || {
            self.line(self.at + 1).trim().is_empty() || self.comment_len(self.after_blanks(self.at + 1), true).is_some()
        };
        match c {
            _ if c == notation.separator => (Bar, 1),
            _ if Some(c) == notation.terminator && is_last() => (Terminator, 1),
            _ if is_suffix(c)
                && notation.postfix
                && last.ends_operand()
                && self.is_glued()
                && (ends_symbol || last == Class) =>
            {
                (Postfix, c.len_utf8())
            }
            '<' if notation.angle_names && !self.is_glued() && after.starts_with(char::is_alphabetic) => {
                (UnclosedName, 1 + self.word_len(self.at + 1))
            }
            _ if notation.letters.is_some() || !"=<>!&+-*/:%^~.@".contains(c) => (Bare, c.len_utf8()),
            _ => {
                let goes_on = |(at, c): &(usize, char)| {
                    "=<>!&+-*/:.".contains(*c) && *c != notation.separator && self.angle_len(self.at + 1 + at).is_none()
                };
                (Bare, 1 + after.char_indices().take_while(goes_on).count())
            }
        }
    }
}
