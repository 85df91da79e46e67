//! Rules with parameters, and their calls: `list(X) = X { "," X }` and `list(name)`.

use bnfls_text::Span;

use super::{Lexeme, Scanner, names::is_name_char};
use crate::{
    declaration::Declaration,
    spellings::combinator,
    tree::{Token, TokenKind},
};

/// The length of the `(A, B)` or `<A>` that begins `text`, and the names in it.
pub(crate) fn parameter_list(text: &str) -> Option<(usize, impl Iterator<Item = &str> + Clone)> {
    let closing = match text.chars().next()? {
        '(' => ')',
        '<' => '>',
        _ => return None,
    };
    let after = text[1..].trim_start_matches(|c| is_name_char(c) || c == ',' || c == ' ').strip_prefix(closing)?;
    let len = text.len() - after.len();
    let names = text[1..len - 1].split(',').map(str::trim);
    names.clone().all(|name| name.starts_with(char::is_alphabetic) && !name.contains(' ')).then_some((len, names))
}

impl Scanner<'_> {
    /// The length of the parameters after the name of a head.
    pub(super) fn parameters_len(&self, name: Span) -> usize {
        let has_parameters =
            !self.habits.templates.is_empty() && self.habits.templates.contains(&self.text[name.range()]);
        has_parameters.then(|| parameter_list(self.line(name.end as usize))).flatten().map_or(0, |(len, _)| len)
    }

    pub(super) fn push_parameters(&mut self, name: Span) {
        let len = self.parameters_len(name);
        let mut from = self.at;
        for parameter in parameter_list(&self.rest()[..len]).into_iter().flat_map(|(_, names)| names) {
            from += self.text[from..].find(parameter).unwrap_or(0) + parameter.len();
            self.parameters.push(Span::new(from - parameter.len(), from));
        }
        if len > 0 {
            self.push(TokenKind::Label, len);
        }
    }

    /// What the block that begins at `start` declares.
    pub fn declarations(&self, start: usize) -> Vec<Declaration> {
        let declare = |span: &Span| Declaration::Parameter {
            name: Span::new(span.start as usize - start, span.end as usize - start),
        };
        self.parameters.iter().map(declare).collect()
    }

    /// A parameter, or one of the marks of a call.
    pub(super) fn part_of_call(&self, c: char) -> Option<Lexeme> {
        match c {
            '(' | '<' if self.is_glued() && self.tokens.last().is_some_and(|last| self.is_callable(last, c)) => {
                Some((TokenKind::Call, 1))
            }
            ',' if !self.calls.is_empty() => Some((TokenKind::Comma, 1)),
            '>' if self.calls.last().is_some_and(|&(open, _)| open == '<') => Some((TokenKind::Close, 1)),
            _ if self.parameters.is_empty() => None,
            _ => {
                let word = &self.rest()[..self.word_len(self.at)];
                let is_parameter = self.parameters.iter().any(|span| &self.text[span.range()] == word);
                is_parameter.then_some((TokenKind::Parameter, word.len()))
            }
        }
    }

    fn is_callable(&self, token: &Token, open: char) -> bool {
        let name = &self.text[token.span.range()];
        // Among bare terminals, `list(item)` may be four of them.
        let is_known = || {
            let is_plain_word = name.len() <= "optional".len() && !name.contains('_');
            combinator(name).is_some() && !self.habits.names.contains(name) && (self.notation.quoted || !is_plain_word)
        };
        token.kind == TokenKind::Name && (self.habits.templates.contains(name) || open == '(' && is_known())
    }
}
