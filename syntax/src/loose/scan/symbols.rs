//! Reads one token of a rule's body.

use bnfls_text::{BREAKS, is_blank};

use super::{Lexeme, Scanner, body::Place, names::is_name_char};
use crate::{
    literal::{character_code, is_quote, literal_len},
    notation::Escapes,
    spellings::{ellipsis_len, emphasised_len, is_bar, is_escapable, is_subscript},
    tree::TokenKind::*,
};

/// The length of `<(>` or `<;>`, from one who puts every token in angle brackets. `<|>` is two alternatives.
fn marks_in_angles_len(text: &str) -> Option<usize> {
    let word = text.get(..text.len().min(5))?.split(char::is_whitespace).next().filter(|word| word.len() <= 4)?;
    let marks = word.strip_prefix('<')?.strip_suffix('>')?;
    let is_mark = |c: char| c.is_ascii_punctuation() && c != '|';
    (!marks.is_empty() && marks.chars().all(is_mark) || marks == "||").then_some(word.len())
}

impl Scanner<'_> {
    /// The token at the cursor. What only some files have is asked first, since it could pass for something commoner.
    pub(super) fn symbol(&self, place: Place) -> Lexeme {
        let c = self.rest().chars().next().unwrap_or(' ');
        let is_first = place.starts_alternative();
        self.part_of_call(c)
            .or_else(|| self.sql_mark(c, place))
            .or_else(|| Some((Bare, self.listed_word_len(self.at)?)))
            .or_else(|| Some((Action, self.action_len(c, place)?)))
            .or_else(|| self.borrowed_operator(c, place))
            .or_else(|| Some((Label, self.subscript_len(c, place)?)))
            .or_else(|| Some((Special, self.opaque_len(c, place)?)))
            .or_else(|| Some((Class, self.braced_set_len(place).or_else(|| self.bare_range_len(place))?)))
            .or_else(|| Some((Empty, self.empty_len(is_first)?)))
            .or_else(|| Some((Code, character_code(self.rest())?.1)))
            .or_else(|| Some((Bare, self.numeral_len(is_first)?)))
            .or_else(|| is_name_char(c).then(|| self.word(place)))
            .or_else(|| self.in_brackets(c))
            .unwrap_or_else(|| self.mark(c, place))
    }

    fn subscript_len(&self, c: char, place: Place) -> Option<usize> {
        let is_one = !self.habits.subscripted.is_empty() && is_subscript(c) && place.last == Name && self.is_glued();
        is_one.then(|| self.word_len(self.at))
    }

    /// A terminal in bold, a name, a description or a class.
    fn in_brackets(&self, c: char) -> Option<Lexeme> {
        let name = self.angle_len(self.at);
        let may_be_emphasis = c == '<' || c == '*' && !self.is_glued() && name.is_none();
        if may_be_emphasis && let Some(len) = emphasised_len(self.line(self.at)) {
            return Some((Bare, len));
        }
        match (c, name) {
            (_, Some(len)) => Some((AngleName, len)),
            ('<', None) => {
                let description = self.notation.angle_names.then(|| self.description_len()).flatten();
                let marks = marks_in_angles_len(self.rest()).filter(|_| !self.notation.quoted);
                description.map(|len| (Special, len)).or(marks.map(|len| (Bare, len)))
            }
            ('[', None) => Some((Class, self.class_len()?)),
            _ => None,
        }
    }

    fn mark(&self, c: char, place: Place) -> Lexeme {
        let (rest, notation) = (self.rest(), self.notation);
        if let Some(len) = ellipsis_len(rest).or_else(|| self.quoted_ellipsis_len()) {
            // `[, column]...`, as the manuals of databases repeat.
            let repeats = self.text[..self.at].trim_end_matches(' ').ends_with(']') && place.last == Close;
            return (if repeats && rest.starts_with("...") && len == 3 { Postfix } else { Ellipsis }, len);
        }
        let repeats_define = (notation.define.len() > 1 || place.starts_line && !self.habits.lines_are_alternatives)
            && rest.strip_prefix(notation.define).is_some_and(|after| !after.starts_with('='));
        match c {
            '|' => self.bar(place),
            _ if is_bar(c) => (Bar, c.len_utf8()),
            _ if is_quote(c) => self.literal(place.last),
            '\\' if rest[1..].starts_with(is_escapable) => (Bare, 2),
            '\\' if self.is_line_break_mark(place) => (Label, 1),
            '$' => (Bare, if rest.starts_with("$$") { 2 } else { 1 }),
            _ if notation.quoted && self.opens_block_comment(self.at).is_some() => {
                (UnclosedComment, self.line_end(self.at) - self.at)
            }
            '(' | '[' | '{' | '［' | '｛' => (Open, c.len_utf8()),
            '}' if self.habits.is_in_braces && place.depth == 0 && self.is_last_on_line(1) => (Label, 1),
            ')' | ']' | '}' | '］' | '｝' => (Close, c.len_utf8()),
            '.' if rest.starts_with("..") && self.is_in_range(place) => (Ellipsis, 2),
            // A bar at the end of one line, and the operator again at the start of the next, part two alternatives once.
            _ if repeats_define && place.starts_line && place.last == Bar => (Label, notation.define.len()),
            _ if repeats_define && !self.is_define_a_terminal(place) => (Define, notation.define.len()),
            ':' if notation.define == ":" && place.last == Define && notation.quoted => (Unexpected, 1),
            _ if notation.quoted => self.operator(c, place),
            _ => self.bare_punctuation(c, place),
        }
    }

    /// Whether the backslash at the cursor ends its line as in a shell script or in Markdown. After unquoted punctuation,
    /// and as a whole alternative, it is a terminal.
    fn is_line_break_mark(&self, place: Place) -> bool {
        let follows_symbol = place.last.ends_operand() || place.last == Empty;
        follows_symbol
            && (self.notation.quoted
                || self.notation.angle_names
                || matches!(place.last, Name | Empty) && !self.is_glued())
            && self.line(self.at + 1).trim().is_empty()
    }

    /// Among bare terminals, the operator in `type -> type -> type` or `assign := id := value` is one of them.
    fn is_define_a_terminal(&self, place: Place) -> bool {
        let is_likely = matches!(self.notation.define, "->" | "-->" | "=>" | ":=" | "<-");
        let is_lenient = !self.notation.quoted || self.habits.stray_terminals;
        is_likely && is_lenient && !place.starts_line && self.text[..self.at].ends_with(is_blank) && {
            // In `S -> a A  A -> b` it is a second rule.
            let [.., earlier, name] = self.tokens[..] else { return true };
            let may_be_head = name.span.start > earlier.span.end + 1 || name.span.len() == 1;
            let opens_its_line =
                earlier.kind == Bar && self.text[earlier.span.end as usize..name.span.start as usize].contains(BREAKS);
            !may_be_head || opens_its_line || !matches!(name.kind, Name | AngleName)
        }
    }

    /// Whether the `..` at the cursor stands in `"a".."z"` or `a | .. | z`.
    fn is_in_range(&self, place: Place) -> bool {
        matches!(place.last, Literal | Code) || place.last == Bar && self.is_elision()
    }

    /// Among letters or names, `..` leaves some out. Among operators it is one.
    fn is_elision(&self) -> bool {
        let before =
            self.tokens.iter().rev().nth(1).is_some_and(|token| matches!(token.kind, Name | AngleName | Literal));
        before && !self.line(self.at + 2).trim_start().starts_with(|c| c != '|')
    }

    /// The first name without brackets in the rule that is being read, which is its own unless that has brackets.
    pub(super) fn own_name(&self) -> Option<&str> {
        self.tokens.iter().find(|token| token.kind == Name).map(|name| &self.text[name.span.range()])
    }

    pub(super) fn is_glued(&self) -> bool {
        self.tokens.last().is_some_and(|token| token.span.end as usize == self.at)
    }

    fn word(&self, place: Place) -> Lexeme {
        let (rest, notation) = (self.rest(), self.notation);
        if notation.letters {
            return (Name, self.letter_len());
        }
        if let Some(len) = self.word_of_range_len().filter(|_| place.last == Literal) {
            return (Ellipsis, len);
        }
        if (notation.quoted || notation.angle_names)
            && (place.starts_alternative() || place.last == Open)
            && let Some(len) = self.worded_terminal_len(place.depth)
        {
            return (Special, len);
        }
        let len = self.word_len(self.at);
        if rest[len..].starts_with(':')
            && let Some(len) = self.typed_token_len(self.at)
        {
            return (Name, len);
        }
        let (word, after) = rest.split_at(len);
        if let Some(stem) = self.habits.optional.and_then(|suffix| word.strip_suffix(suffix))
            && !stem.is_empty()
            && !self.habits.names.contains(word)
        {
            return (Name, stem.len());
        }
        if self.habits.subscripted.contains(word.trim_end_matches(is_subscript)) {
            return (Name, word.trim_end_matches(is_subscript).len());
        }
        if !notation.quoted {
            return (Name, self.name_in_body_len());
        }
        if word.bytes().all(|byte| byte.is_ascii_digit()) {
            return self.count_len(len).map_or((Name, len), |len| (Count, len));
        }
        let is_glued_to_operand = self.is_glued() && place.last.ends_operand();
        match word {
            // `"select"i` and `[a-f]i` take either case.
            "i" if is_glued_to_operand && matches!(place.last, Literal | Special | Class) => (Action, 1),
            // A Markdown formatter has taken a `*` for emphasis.
            "_" if is_glued_to_operand => (Unexpected, 1),
            "r" | "re" if after.starts_with('"') => {
                literal_len(after, Escapes::Always).map_or((Name, len), |pattern| (Special, len + pattern))
            }
            "RE" | "REGEXP" | "REGEX" | "regex" | "regexp"
                if after.starts_with('(') && after[1..].starts_with(is_quote) =>
            {
                let pattern = literal_len(&after[1..], Escapes::Always).filter(|len| after[1 + len..].starts_with(')'));
                pattern.map_or((Name, len), |pattern| (Special, len + pattern + 2))
            }
            // `Keyword("if")` is one terminal.
            _ if self.payload_len(self.at + len).is_some()
                && word.starts_with(char::is_uppercase)
                && after[1..].starts_with(is_quote) =>
            {
                (Name, len + self.payload_len(self.at + len).unwrap_or(0))
            }
            // `left:expr` names a part for another tool.
            _ if self.is_label(after) => (Action, len + 1),
            _ => (Name, self.name_in_body_len()),
        }
    }
}
