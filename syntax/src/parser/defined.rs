//! What only the defined formats have: their own escapes, lists with separators, and rules with parameters.

use super::{Parsed, Parser, errors::error};
use crate::{
    declaration::Declaration,
    dialects::{Dialect, Value},
    tree::{Node, NodeKind, Token, TokenKind},
};

impl Parser<'_> {
    /// A literal, a class or a character code.
    pub(super) fn valued(&mut self, token: Token, dialect: &Dialect) -> Parsed {
        match (dialect.value)(token.kind, self.slice(token)) {
            Ok(Value::Text { text, any_case }) => self.literal(&text, any_case, token.span),
            Ok(Value::Class(set)) => self.class(set, token.span),
            Err(message) => return error(token.span, message),
        }
        Ok(())
    }

    /// Fails on the first token that has no place in a declaration.
    pub(super) fn declaration(&self) -> Parsed {
        let is_fault = |token: &&Token| {
            matches!(token.kind, TokenKind::Unexpected | TokenKind::UnclosedLiteral | TokenKind::UnclosedComment)
        };
        match self.tokens.iter().find(is_fault) {
            Some(&token) if token.span.is_empty() => error(token.span, "this declaration is not complete".to_owned()),
            Some(&token) if token.kind == TokenKind::Unexpected => {
                error(token.span, format!("unexpected `{}` in this declaration", self.slice(token).escape_debug()))
            }
            Some(&token) => self.unexpected(token),
            None => Ok(()),
        }
    }

    /// The body of a declaration such as `%ignore`.
    pub(super) fn expression(&mut self) -> Parsed {
        self.alternatives(0)?;
        self.bump().map_or(Ok(()), |token| self.unexpected(token))
    }

    pub(super) fn parameter(&mut self, token: Token) {
        let name = self.slice(token).trim_matches(['<', '>']);
        let mut declared = self.declarations.iter().filter_map(|declaration| match declaration {
            Declaration::Parameter { name } => Some(&self.text[name.range()]),
            _ => None,
        });
        let number = declared.position(|other| other == name).unwrap_or(0);
        self.leaf(NodeKind::Parameter(number as u16), token.span);
    }

    /// `~'a'` or `~( A | B )`. It binds tighter than a `*` after it.
    pub(super) fn complement(&mut self, tilde: Token, depth: usize) -> Parsed<usize> {
        let index = self.nodes.len();
        let mut height = 0;
        match self.bump() {
            Some(open) if open.kind == TokenKind::Open => height = self.bracketed(open, depth + 1)?,
            Some(token) if token.kind != TokenKind::Terminator => self.atom(token)?,
            _ => return error(tilde.span, "expected a symbol after `~`".to_owned()),
        }
        self.wrap(index, NodeKind::AnyBut, tilde.span.start);
        Ok(height + 1)
    }

    /// Reads the arguments or the list that may follow the symbol at `index`.
    pub(super) fn continued(&mut self, index: usize, depth: usize) -> Parsed<usize> {
        match self.peek() {
            Some(open) if open.kind == TokenKind::Call && self.slice(open) == "{" => {
                self.bump();
                self.call(open, index, self.nodes[index].span.start, depth)
            }
            Some(open) if open.kind == TokenKind::Call && self.dialect.is_none() => {
                self.bump();
                self.arguments(open, index, depth)
            }
            Some(dot) if dot.kind == TokenKind::Gather => {
                self.bump();
                self.gather(dot, index, depth)
            }
            _ => Ok(0),
        }
    }

    /// Gives a word to what only a declaration names, so that it can be looked up.
    pub(super) fn intern_declared(&mut self) {
        for symbol in self.declarations.iter().flat_map(Declaration::symbols) {
            let text = &self.text[symbol.range()];
            let is_literal = text.starts_with(['"', '\'']);
            self.intern(&if is_literal { self.notation.literal_value(text) } else { text.into() });
        }
    }

    /// The rest of `<<list item ','>>` or of `list{item, ","}`, whose first node is at `index`.
    pub(super) fn call(&mut self, open: Token, index: usize, start: u32, depth: usize) -> Parsed<usize> {
        let closing = if self.slice(open) == "<<" { ">>" } else { "}" };
        let mut height = 0;
        loop {
            match self.peek() {
                Some(token) if self.slice(token) == closing && self.nodes.len() > index => break,
                Some(token) if token.kind == TokenKind::Comma => drop(self.bump()),
                Some(token) if token.kind != TokenKind::Terminator => height = height.max(self.factor(depth + 1)?),
                _ => {
                    return error(
                        open.span,
                        format!("this `{}` is never closed: expected `{closing}`", self.slice(open)),
                    );
                }
            }
        }
        self.bump();
        self.wrap(index, NodeKind::Call, start);
        Ok(height + 1)
    }

    /// The rest of `','.item+`, whose separator is at `index`.
    fn gather(&mut self, dot: Token, index: usize, depth: usize) -> Parsed<usize> {
        let item = self.nodes.len();
        let height = self.operand(dot, depth + 1)?;
        let Some(NodeKind::Repeat { min: min @ (0 | 1), max: Node::UNBOUNDED }) =
            self.nodes.get(item).map(|it| it.kind)
        else {
            return error(dot.span, "expected a separator, a dot, an item and `+`".to_owned());
        };
        self.nodes.remove(item);
        self.wrap(index, NodeKind::List { min, max: Node::UNBOUNDED }, self.nodes[index].span.start);
        Ok(height + 1)
    }
}
