//! Reads one token of a rule's body.

use bnfls_text::is_blank;

use super::{Scanner, body::Place, classes::posix_class_len, names::is_name_char};
use crate::{
    literal::{character_code, is_quote, literal_len},
    notation::{Escapes, Family},
    spellings::{ellipsis_len, emphasised_len, is_bar, is_escapable, is_subscript, is_suffix},
    tree::TokenKind::{self, *},
};

/// The length of `<(>` or `<;>`, from one who puts every token in angle brackets. `<|>` is two alternatives.
fn marks_in_angles_len(text: &str) -> Option<usize> {
    let word = text.get(..text.len().min(5))?.split(char::is_whitespace).next().filter(|word| word.len() <= 4)?;
    let marks = word.strip_prefix('<')?.strip_suffix('>')?;
    let is_mark = |c: char| c.is_ascii_punctuation() && c != '|';
    (!marks.is_empty() && marks.chars().all(is_mark) || marks == "||").then_some(word.len())
}

impl Scanner<'_> {
    /// The kind and the length of the token at the cursor.
    pub(super) fn symbol(&self, place: Place) -> (TokenKind, usize) {
        let (rest, notation) = (self.rest(), self.notation);
        let c = rest.chars().next().unwrap_or(' ');
        if let Some(token) = self.part_of_call(c).or_else(|| self.habitual_symbol(c, place)) {
            return token;
        }
        if let Some(len) = place.starts_alternative().then(|| self.unquoted_pattern_len()).flatten() {
            return (Special, len);
        }
        if let Some(len) = self.bare_range_len(place) {
            return (Class, len);
        }
        if let Some(len) = self.empty_len(place.starts_alternative()) {
            return (Empty, len);
        }
        if let Some((_, len)) = character_code(rest) {
            return (Code, len);
        }
        if let Some(len) = self.numeral_len(place.starts_alternative()) {
            return (Bare, len);
        }
        if is_name_char(c) {
            return self.word(place);
        }
        if matches!(c, '<' | '*')
            && !(c == '*' && self.is_glued())
            && self.angle_len(self.at).is_none_or(|_| c == '<')
            && let Some(len) = emphasised_len(self.line(self.at))
        {
            return (Bare, len);
        }
        if let Some(len) = self.angle_len(self.at) {
            return (AngleName, len);
        }
        let repeats_define = (notation.define.len() > 1 || place.starts_line && !self.habits.lines_are_alternatives)
            && rest.starts_with(notation.define);
        match c {
            '<' if notation.angle_names && self.description_len().is_some() => {
                (Special, self.description_len().unwrap_or(1))
            }
            '<' if !notation.quoted && marks_in_angles_len(rest).is_some() => {
                (Bare, marks_in_angles_len(rest).unwrap_or(1))
            }
            '|' if self.habits.double_bars => {
                if rest.starts_with("||") {
                    (Bar, 2)
                } else {
                    (Bare, 1)
                }
            }
            '|' if !notation.quoted && !notation.letters && self.is_spaced_operator("||") => (Bare, 2),
            '|' if place.last == Bar && self.operator_with_bar_len().is_some() => {
                (Bare, self.operator_with_bar_len().unwrap_or(1))
            }
            // `"==" || "!="`, from one who writes programs.
            '|' if place.last == Literal && rest.starts_with("|| ") && rest[3..].starts_with(is_quote) => (Bar, 2),
            '|' if self.habits.terminal_bars => self.bare_punctuation(c, place),
            _ if is_bar(c) => (Bar, c.len_utf8()),
            _ if is_quote(c) => {
                self.quoted_ellipsis_len().map_or_else(|| self.literal(place.last), |len| (Ellipsis, len))
            }
            '\\' if rest[1..].starts_with(['w', 'd', 's']) && self.word_len(self.at + 1) == 1 => (Special, 2),
            '\\' if rest.starts_with("\\p{") && rest[3 + self.word_len(self.at + 3)..].starts_with('}') => {
                (Special, 4 + self.word_len(self.at + 3))
            }
            '\\' if rest[1..].starts_with(is_escapable) => (Bare, 2),
            '$' => (Bare, if rest.starts_with("$$") { 2 } else { 1 }),
            _ if notation.quoted && self.opens_block_comment(self.at).is_some() => {
                (UnclosedComment, self.line_end(self.at) - self.at)
            }
            '[' if self.class_len().is_some() => (Class, self.class_len().unwrap_or(1)),
            '(' | '[' | '{' => (Open, 1),
            ')' | ']' | '}' => (Close, 1),
            _ if ellipsis_len(rest).is_some() => (Ellipsis, ellipsis_len(rest).unwrap_or(1)),
            '.' if rest.starts_with("..") && self.is_in_range(place) => (Ellipsis, 2),
            _ if repeats_define && !self.is_define_a_terminal(place) => (Define, notation.define.len()),
            ':' if notation.define == ":" && place.last == Define && notation.quoted => (Unexpected, 1),
            _ if notation.quoted => self.operator(c, place),
            _ => self.bare_punctuation(c, place),
        }
    }

    /// The tokens that only some files have.
    fn habitual_symbol(&self, c: char, place: Place) -> Option<(TokenKind, usize)> {
        let (rest, notation) = (self.rest(), self.notation);
        if let Some(suffix) = self.habits.optional.filter(|suffix| rest.starts_with(suffix))
            && !place.starts_alternative()
            && !rest[suffix.len()..].starts_with(is_name_char)
        {
            return Some((Postfix, suffix.len()));
        }
        if let Some(len) = self.weight_len() {
            return Some((Action, len));
        }
        if !self.habits.subscripted.is_empty() && is_subscript(c) && place.last == Name && self.is_glued() {
            return Some((Label, self.word_len(self.at)));
        }
        let is_iso = notation.quoted && !self.habits.stray_terminals && notation.define == "=";
        let is_sql = notation.family == Family::Sql;
        match c {
            '!' if is_sql && rest.starts_with("!!") => {
                let remark = self.text[self.at..self.line_end(self.at)].trim_end_matches([' ', '\t']);
                Some((if place.starts_alternative() { Special } else { Comment }, remark.len()))
            }
            // The SQL standard defines its punctuation bare, each mark as a whole rule.
            _ if is_sql && place.last == Define && c.is_ascii_punctuation() => {
                let mark = self.line(self.at).trim_end();
                let is_alone = mark.len() <= 3 && mark.chars().all(|c| c.is_ascii_punctuation());
                (is_alone && literal_len(mark, Escapes::Never).is_none() && self.ends_paragraph())
                    .then_some((Bare, mark.len()))
            }
            // Coco/R's actions, which its users take to other files.
            '(' if notation.quoted && rest.starts_with("(. ") => Some((Action, self.line(self.at).find(" .)")? + 3)),
            // gocc's actions.
            '<' if notation.quoted && notation.define == ":" && rest.starts_with("<< ") => {
                Some((Action, self.line(self.at).find(" >>")? + 3))
            }
            '[' if posix_class_len(rest).is_some() => Some((Special, posix_class_len(rest)?)),
            // ISO 14977 lets `(: :)` stand for `{ }`, and `(/ /)` for `[ ]`.
            '(' if is_iso && (rest.starts_with("(:") || rest.starts_with("(/ ")) => Some((Open, 2)),
            ':' | '/' if is_iso && place.depth > 0 && rest[1..].starts_with(')') => Some((Close, 2)),
            '#' | '@' if self.is_marked_action(self.at) => Some((Action, 1 + self.word_len(self.at + 1))),
            '-' if self.habits.arrow_actions && rest.starts_with("->") => {
                let name = self.after_blanks(self.at + 2);
                let len = name - self.at + self.word_len(name);
                (len > name - self.at && self.is_last_on_line(len)).then_some((Action, len))
            }
            // `{ name }+,` is a list with commas between its items, as compiler courses write it.
            '+' if self.is_glued() && matches!(place.last, Close | AngleName) && self.is_before_separator() => {
                Some((Separated, 1))
            }
            ',' | ';' if place.last == Separated && self.is_glued() => Some((Bare, 1)),
            // The `(name)` of `Ident(name)` is what the token carries, in a file whose rules are in angle brackets.
            '(' if notation.angle_names && place.last == Name && self.is_glued() && self.follows_capitalised_name() => {
                self.payload_len(self.at).map(|len| (Action, len))
            }
            // `digit{2,3}`.
            '{' if (notation.quoted || place.last == Class) && place.last.ends_operand() && self.is_glued() => {
                let len =
                    rest.len() - rest[1..].trim_start_matches(|c: char| c.is_ascii_digit() || ", ".contains(c)).len();
                (rest[len..].starts_with('}') && rest[..len].contains(|c: char| c.is_ascii_digit()))
                    .then_some((Postfix, len + 1))
            }
            _ => None,
        }
    }

    /// The length of the `(name)` or `("if")` at `at`, where parentheses group, and so would do nothing.
    fn payload_len(&self, at: usize) -> Option<usize> {
        let groups = self.notation.quoted && !self.habits.stray_terminals && !self.habits.terminal_parentheses;
        let inner = self.text[at..].strip_prefix('(').filter(|_| groups)?;
        let len = if inner.starts_with(is_quote) {
            literal_len(inner, self.notation.escapes)?
        } else {
            self.word_len(at + 1)
        };
        let after = inner[len..].strip_prefix(')')?;
        (len > 0 && !after.starts_with(is_suffix)).then_some(len + 2)
    }

    fn follows_capitalised_name(&self) -> bool {
        self.tokens.last().is_some_and(|name| self.text[name.span.range()].starts_with(char::is_uppercase))
    }

    /// Whether a `,` or `;` hangs on the mark at the cursor, and is not needed to join symbols or to end the rule.
    fn is_before_separator(&self) -> bool {
        let mut after = self.rest()[1..].chars();
        let is_free = match after.next() {
            Some(',') => !self.notation.commas && self.notation.terminator != Some(','),
            Some(';') => self.notation.quoted && self.notation.terminator != Some(';') && !self.is_last_on_line(2),
            _ => false,
        };
        is_free && after.next().is_none_or(|c| c.is_whitespace() || c == ']')
    }

    /// Among bare terminals, the operator in `type -> type -> type` or `assign := id := value` is one of them.
    fn is_define_a_terminal(&self, place: Place) -> bool {
        let is_likely = matches!(self.notation.define, "->" | "=>" | ":=" | "<-");
        let is_lenient = !self.notation.quoted || self.habits.stray_terminals;
        is_likely && is_lenient && !place.starts_line && self.text[..self.at].ends_with(is_blank) && {
            // In `S -> a A  A -> b` it is a second rule.
            let before = self.tokens.iter().rev().take(2).map(|token| token.span).collect::<Vec<_>>();
            !matches!(before[..], [name, earlier] if name.start > earlier.end + 1 || name.len() == 1)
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

    /// The length of a description such as `<any character but "">`, which holds what no name can. A half-typed
    /// name is none: its `>` would be that of a later name, an arrow or a literal.
    fn description_len(&self) -> Option<usize> {
        let Some((inner, after)) = self.line(self.at)[1..].split_once('>') else { return self.long_description_len() };
        let words = inner.split([' ', '_', '-']).filter(|word| !word.is_empty());
        let is_worded = words.take_while(|word| word.chars().all(char::is_alphabetic)).count() >= 2;
        let is_closed =
            !inner.ends_with([' ', '-', '=']) && !after.starts_with(|c| is_quote(c) || c == '=' || c == '>');
        (is_worded && is_closed && !inner.starts_with(' ') && !inner.contains(['<', '|'])).then_some(inner.len() + 2)
    }

    /// The length of a description that goes on in the next lines, and closes at the end of one.
    fn long_description_len(&self) -> Option<usize> {
        let is_worded = self.line(self.at).split_whitespace().count() > 5;
        let mut at = self.at;
        for _ in 0..4 {
            let line = self.line(at).trim_end();
            self.touch(at);
            if !is_worded || line.get(1..)?.contains(['<', '|']) {
                return None;
            }
            if line.ends_with('>') {
                return Some(at + line.len() - self.at);
            }
            at = self.next_line(at);
            if !self.text[at..].starts_with(is_blank) {
                self.touch(at);
                return None;
            }
        }
        None
    }

    /// Whether no indented line follows the one at the cursor.
    fn ends_paragraph(&self) -> bool {
        let next = self.next_line(self.at);
        self.touch(next);
        !self.text[next..].starts_with(is_blank) || self.line(next).trim().is_empty()
    }

    pub(super) fn is_glued(&self) -> bool {
        self.tokens.last().is_some_and(|token| token.span.end as usize == self.at)
    }

    /// In a list of unquoted operators, the `|=` of `&= | |= | ^=`, or the second bar of `& | | | ^`.
    fn operator_with_bar_len(&self) -> Option<usize> {
        let is_list = matches!(self.tokens[..], [.., before, _] if before.kind == Bare) && !self.is_glued();
        let len = if self.rest().starts_with("|=") { 2 } else { 1 };
        let after = self.line(self.at + len);
        (is_list && !self.notation.letters && (after.starts_with(" | ") || after.trim().is_empty())).then_some(len)
    }

    fn is_spaced_operator(&self, operator: &str) -> bool {
        !self.is_glued() && self.rest().strip_prefix(operator).is_some_and(|after| !after.starts_with('|'))
    }

    fn word(&self, place: Place) -> (TokenKind, usize) {
        let (rest, notation) = (self.rest(), self.notation);
        if notation.letters {
            return (Name, self.letter_len());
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
            let star = self.after_blanks(self.at + len);
            let is_count = self.text[star..].starts_with('*') && notation.define == "=";
            return if is_count { (Count, star + 1 - self.at) } else { (Name, len) };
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

    fn is_label(&self, after: &str) -> bool {
        let opens_operand = |c: char| c.is_alphabetic() || is_quote(c) || "([{/".contains(c);
        after.strip_prefix(':').is_some_and(|part| part.starts_with(opens_operand))
            && !self.habits.stray_terminals
            && self.notation.define != ":"
    }

    fn literal(&self, last: TokenKind) -> (TokenKind, usize) {
        let rest = self.rest();
        let mark = rest.chars().next().map_or(1, char::len_utf8);
        // The pattern of a string, `"[^"]*"`, holds its own quote.
        if rest[mark..].starts_with("[^") {
            let word = self.line(self.at).split(is_blank).next().unwrap_or("");
            let quote = &rest[..mark];
            let closes = |close: usize| Some(close + word[close..].find(quote)? + mark);
            if let Some(len) = word.find(']').filter(|&close| word[mark..close].contains(quote)).and_then(closes) {
                return (Special, len);
            }
        }
        let is_lenient = !self.notation.quoted || self.habits.stray_terminals;
        // Among bare terminals, `" <text> "` and `" | '` are quote marks as terminals.
        let encloses_symbols = |literal: &str| {
            let has_name = literal.contains('<') && literal.contains(char::is_alphabetic) && literal.contains('>');
            literal[mark..].starts_with([' ', '<', '{']) && literal.len() > 4 && (literal.contains(" | ") || has_name)
        };
        // The second mark of `'<letter>'` closes what the first has opened.
        if let [.., open, name] = self.tokens[..]
            && (open.kind, name.kind) == (Bare, AngleName)
            && self.text[open.span.range()] == rest[..mark]
            && self.is_glued()
        {
            return (Bare, mark);
        }
        match literal_len(rest, self.notation.escapes) {
            Some(len) if !(is_lenient && encloses_symbols(&rest[..len])) => {
                (Self::quoted_set(&rest[..len]).unwrap_or(Literal), len)
            }
            Some(_) => (Bare, mark),
            None if is_lenient && self.is_lone_quote(mark, last) => (Bare, mark),
            None => (UnclosedLiteral, self.text[self.at..self.line_end(self.at)].trim_end().len()),
        }
    }

    fn is_lone_quote(&self, len: usize, last: TokenKind) -> bool {
        let ends_symbol = !self.rest()[len..].starts_with(|c: char| !c.is_whitespace() && c != '|');
        ends_symbol || matches!(last, AngleName | Close | Postfix) && self.is_glued()
    }
}
