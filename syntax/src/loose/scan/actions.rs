//! What stands in a body and derives nothing: actions, weights, and the names that other tools give to parts.

use super::{Scanner, body::Place, is_letter_name};
use crate::{
    literal::{is_quote, literal_len},
    spellings::is_suffix,
    tree::TokenKind::Name,
};

/// Whether `line` is in braces, and begins by giving a value to a rule's attribute.
fn sets_an_attribute(line: &str) -> bool {
    let Some(inner) = line.trim_end().strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) else { return false };
    let target = inner.split_once('=').map_or("", |(target, _)| target.trim_matches([' ', ':']));
    target.split_once('.').is_some_and(|(rule, field)| is_letter_name(rule) && field.chars().all(char::is_alphabetic))
}

/// The length of a textbook's `{ print('+') }` or `{ emit(E.val) }`. `{ print(x) }` may be a block of the language.
fn printing_action_len(line: &str) -> Option<usize> {
    let inner = line[1..].trim_start_matches(' ');
    let call = ["print(", "emit(", "gen("].iter().find_map(|name| inner.strip_prefix(name))?;
    let argument = call.split_once('}')?.0.trim_end().strip_suffix(')')?;
    let is_value = argument.contains(|c| is_quote(c) || c == '.') || !argument.contains(char::is_alphabetic);
    is_value.then(|| Some(line.find('}')? + 1))?
}

impl Scanner<'_> {
    /// The length of the action that begins with `c`.
    pub(super) fn action_len(&self, c: char, place: Place) -> Option<usize> {
        let (rest, notation) = (self.rest(), self.notation);
        if let Some(len) = self.weight_len() {
            return Some(len);
        }
        match c {
            // Coco/R's `(. … .)`, which its users take to other files.
            '(' if notation.quoted && rest.starts_with("(. ") => Some(self.line(self.at).find(" .)")? + 3),
            // The `(name)` of `Ident(name)` is what the token carries, in a file whose rules are in angle brackets.
            '(' if notation.angle_names && place.last == Name && self.is_glued() && self.follows_capitalised_name() => {
                self.payload_len(self.at)
            }
            // nearley's `{% … %}`.
            '{' if rest.starts_with("{%") => Some(self.line(self.at).find("%}")? + 2),
            // A textbook's `{ E.val = E1.val + T.val }`.
            '{' if !self.is_glued() && sets_an_attribute(self.line(self.at)) => {
                Some(self.line(self.at).trim_end().len())
            }
            '{' => printing_action_len(self.line(self.at)),
            // gocc's `<< … >>`.
            '<' if notation.quoted
                && notation.define == ":"
                && rest.starts_with("<< ")
                && !rest.starts_with("<< |") =>
            {
                Some(self.line(self.at).find(" >>")? + 3)
            }
            // yacc's `%prec NEG`.
            '%' if rest.starts_with("%prec ") => {
                let name = self.after_blanks(self.at + "%prec".len());
                Some(name - self.at + self.word_len(name))
            }
            // Markdown's line break.
            '<' if rest.starts_with("<br") && !place.starts_alternative() => {
                let tag = self.line(self.at).trim_end();
                ["<br>", "<br/>", "<br />"].contains(&tag).then_some(tag.len())
            }
            '#' | '@' if self.is_marked_action(self.at) => Some(1 + self.word_len(self.at + 1)),
            '-' if self.habits.arrow_actions && rest.starts_with("->") => {
                let name = self.after_blanks(self.at + 2);
                let len = name - self.at + self.word_len(name);
                (len > name - self.at && self.is_last_on_line(len)).then_some(len)
            }
            _ => None,
        }
    }

    /// The length of the `(name)` or `("if")` at `at`, where parentheses group, and so would do nothing.
    pub(super) fn payload_len(&self, at: usize) -> Option<usize> {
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

    /// Whether `after`, which follows a name, makes a label of it, as in `left:expr`.
    pub(super) fn is_label(&self, after: &str) -> bool {
        let opens_operand = |c: char| c.is_alphabetic() || is_quote(c) || "([{/".contains(c);
        after.strip_prefix(':').is_some_and(|part| part.starts_with(opens_operand))
            && !self.habits.stray_terminals
            && self.notation.define != ":"
    }
}
