//! Calls in the notations that people make up: `pair(key, value)`, `separated_list(",", item)`.

use super::{Parsed, Parser, errors::error};
use crate::{
    spellings::{Separator, combinator},
    tree::{NodeKind, Token, TokenKind},
};

impl Parser<'_> {
    /// The arguments of the name at `index`. A function that any reader knows becomes what it stands for.
    pub(super) fn arguments(&mut self, open: Token, index: usize, depth: usize) -> Parsed<usize> {
        let (callee, closing) = (self.nodes[index].span, if self.slice(open) == "<" { ">" } else { ")" });
        let (mut height, mut count) = (0, 0);
        loop {
            height = height.max(self.operand(open, depth + 1)?);
            count += 1;
            match self.bump() {
                Some(token) if self.slice(token) == closing => break,
                Some(token) if token.kind == TokenKind::Comma => {}
                Some(token) if token.kind != TokenKind::Terminator => {
                    let message =
                        format!("expected `,` or `{closing}`: put an argument of several symbols in brackets");
                    return error(token.span, message);
                }
                _ => return error(open.span, format!("this call is never closed: expected `{closing}`")),
            }
        }
        let name = &self.text[callee.range()];
        let Some(known) = combinator(name).filter(|_| !self.notation.habits.templates.contains(name)) else {
            self.wrap(index, NodeKind::Call, callee.start);
            return Ok(height + 1);
        };
        let (min, max) = known.bounds;
        let kind = match (known.separator, count) {
            (Separator::None, 1) => NodeKind::Repeat { min, max },
            (Separator::Comma, 1) | (Separator::FirstArgument, 2) => NodeKind::List { min, max },
            _ => return error(callee, format!("`{name}` does not take this number of arguments")),
        };
        // A list with no separator of its own has commas.
        self.intern(",");
        self.nodes.remove(index);
        self.wrap(index, kind, callee.start);
        Ok(height + 1)
    }
}
