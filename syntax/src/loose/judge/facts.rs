//! What an author does throughout a file, which says what to make of any one place in it.

use rustc_hash::FxHashSet;

use super::{
    sense::has_cycle,
    sketch::{Definition, Sketch},
};
use crate::{
    literal::{is_quote, literal_len},
    loose::scan::{
        brackets::{Pair, pairs},
        is_known_word,
    },
    notation::Escapes,
    spellings::is_arrow,
    tree::{Block, Token, TokenKind},
};

/// Terminals of many languages, which no notation needs inside a rule.
const COMMON_MARKS: [&str; 12] = ["=", ":=", ";", ",", ":", "-", "/", "%", "&&", "==", "<", ">"];

#[derive(Default)]
pub(super) struct Facts<'a> {
    /// Whether the heads are those of a standard or a tool, `name ::=` or `name =`, and not a course's `<name>` or `→`.
    pub is_formal: bool,
    /// The number of definitions that hold a literal, a character code or a special sequence.
    pub with_literals: usize,
    /// The number of definitions that hold a `|`, whatever it means.
    pub with_bars: usize,
    /// The number of definitions of a rule that has one already.
    pub redefinitions: usize,
    /// What stands between quotes.
    pub quoted: FxHashSet<&'a str>,
    /// Whether it quotes only what would be mistaken otherwise, such as `'('` and `'|'`, and leaves its keywords bare.
    /// Its quotes then say nothing about the punctuation that has none.
    pub quotes_sparingly: bool,
    /// The bare words and marks.
    pub unquoted: FxHashSet<&'a str>,
    /// Whether the file spells ε in a way that leaves no doubt.
    pub spells_empty: bool,
    /// Whether it has `x?`.
    pub has_option_suffix: bool,
    /// Whether it has `x*` or `x+`.
    pub has_repeat_suffix: bool,
    /// Whether it has `x +` at the end of an alternative, where the sign can only be a suffix.
    pub has_detached_suffix: bool,
    pub has_classes: bool,
    /// See [`has_cycle`].
    pub has_cycle: bool,
    /// Whether it has Instaparse's `#'…'` or `<'…'>`.
    pub has_marks_of_hiding: bool,
    /// Whether brackets do something in it that needs them: `( a | b )`, `[ a ]`.
    pub has_operators: bool,
    /// Whether it has unquoted punctuation other than brackets.
    pub has_stray_marks: bool,
    /// Whether its punctuation has names instead, such as `SEMICOLON`, so that it needs no bare bracket as a terminal.
    pub names_its_marks: bool,
    /// The number of the SQL standard's marks: `<column>...`, `{ … }...`, `!!`.
    pub sql_marks: usize,
    /// The number of definitions that end in the terminator.
    pub terminated: usize,
    pub definitions: usize,
    /// Whether most bodies begin on the line below their head, as in the C standard.
    pub has_bodies_below: bool,
}

impl<'a> Facts<'a> {
    pub fn of(sketch: &Sketch<'a>) -> Self {
        let notation = sketch.notation;
        let mut facts = Self {
            is_formal: !notation.angle_names && !is_arrow(notation.define),
            redefinitions: sketch.definitions.len() - sketch.rules.len(),
            definitions: sketch.definitions.len(),
            has_cycle: has_cycle(sketch),
            ..Self::default()
        };
        let mut below = 0;
        for definition in &sketch.definitions {
            let (mut has_literal, mut has_bar) = (false, false);
            for (at, token) in definition.body.iter().enumerate() {
                let text = definition.text(token);
                has_bar |= text == "|";
                facts.has_marks_of_hiding |= is_mark_of_hiding(definition.block, *token);
                match token.kind {
                    TokenKind::Literal => {
                        let mut inner = text.chars();
                        inner.next();
                        inner.next_back();
                        has_literal |= !inner.as_str().is_empty();
                        facts.spells_empty |= inner.as_str().is_empty();
                        facts.quoted.insert(inner.as_str());
                    }
                    TokenKind::Code | TokenKind::UnclosedLiteral => has_literal = true,
                    TokenKind::Special => has_literal |= text.starts_with('?') || text.ends_with(is_quote),
                    TokenKind::Name | TokenKind::Bare => drop(facts.unquoted.insert(text)),
                    TokenKind::Empty => facts.spells_empty |= !notation.habits.takes_for_empty(text),
                    TokenKind::Class => facts.has_classes |= text.starts_with('['),
                    TokenKind::Postfix => {
                        let follows_class = at > 0 && definition.body[at - 1].kind == TokenKind::Class;
                        facts.has_option_suffix |= text == "?" && !follows_class;
                        facts.has_repeat_suffix |= matches!(text, "*" | "+") && !follows_class;
                    }
                    _ => {}
                }
                // The `+` of `( a | b )+` belongs with its brackets.
                let is_suffix_of_group = matches!(text, "*" | "+" | "?")
                    && definition.is_glued(at)
                    && matches!(definition.text(&definition.body[at - 1]), ")" | "]" | "}");
                facts.has_stray_marks |=
                    token.kind == TokenKind::Bare && !"()[]{}$".contains(text) && !is_suffix_of_group;
                facts.sql_marks += usize::from(is_sql_mark(definition, at));
                let is_last = definition.body.get(at + 1).is_none_or(|next| !next.kind.starts_operand());
                let follows_operand = at > 0 && definition.body[at - 1].kind.ends_operand() && !definition.is_glued(at);
                facts.has_detached_suffix |= matches!(text, "*" | "+") && is_last && follows_operand;
            }
            facts.with_literals += usize::from(has_literal);
            let is_operator = |pair: &Pair| {
                pair.has_choice
                    || pair.has_postfix
                    || definition.body[pair.open].kind == TokenKind::Open
                        && definition.text(&definition.body[pair.open]) != "("
            };
            facts.has_operators =
                facts.has_operators || pairs(&definition.block.text, &definition.body).iter().any(is_operator);
            facts.sql_marks += definition
                .block
                .tokens
                .iter()
                .filter(|token| definition.block.text[token.span.start as usize..].starts_with("!! "))
                .count();
            facts.terminated += usize::from(definition.has(TokenKind::Terminator));
            facts.with_bars += usize::from(has_bar);
            below += usize::from(!definition.body.is_empty() && definition.breaks_before(0));
        }
        let names_a_mark = |word: &&str| {
            let is_known = ["PAREN", "BRACE", "BRACKET", "COLON", "COMMA"].iter().any(|name| word.contains(name));
            is_known && !word.contains(char::is_lowercase)
        };
        facts.names_its_marks = !facts.has_stray_marks && facts.unquoted.iter().any(names_a_mark);
        let needs_quotes = |text: &&str| {
            text.contains(|c| "|()[]{}?*+#".contains(c)) || *text == notation.define || sketch.defines(text)
        };
        let is_terminal = |word: &&str| is_known_word(word) && !sketch.defines(word) || COMMON_MARKS.contains(word);
        facts.quotes_sparingly =
            facts.with_literals > 0 && facts.quoted.iter().all(needs_quotes) && facts.unquoted.iter().any(is_terminal);
        facts.has_bodies_below = below * 2 > sketch.definitions.len();
        facts
    }
}

/// Whether the token at `at` is the `...` that repeats a name or a group. In `<a>...<z>` it is a range.
fn is_sql_mark(definition: &Definition<'_>, at: usize) -> bool {
    let body = &definition.body;
    if body[at].kind != TokenKind::Ellipsis || at == 0 {
        return false;
    }
    let before = definition.text(&body[at - 1]);
    let is_range = definition.is_glued(at + 1) && body[at + 1].kind == TokenKind::AngleName;
    let ends_option = body.get(at + 1).is_some_and(|next| definition.text(next) == "]");
    !is_range && (before == "}" || before.ends_with(['>', ']']) && (definition.is_glued(at) || ends_option))
}

/// Whether `token` is a pattern such as `#'[a-z]+'`, or begins a literal in angle brackets.
pub(super) fn is_mark_of_hiding(block: &Block, token: Token) -> bool {
    let rest = &block.text[token.span.start as usize..];
    let inner = rest.strip_prefix('<').filter(|inner| inner.starts_with(['"', '\'']));
    let in_angles = inner.and_then(|inner| inner.get(literal_len(inner, Escapes::Always)?..));
    token.kind == TokenKind::Special && rest.starts_with('#') || in_angles.is_some_and(|after| after.starts_with('>'))
}
