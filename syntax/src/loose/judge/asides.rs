//! What only the whole grammar shows about a name: that it heads no rule after all, or that its rule is a list.

use std::collections::BTreeSet;

use super::sketch::{Definition, Sketch};
use crate::{
    loose::scan::{is_sentence, is_set_definition},
    notation::Notation,
    spellings::{bare, is_everyday, is_legend},
    tree::{Block, NodeKind, NodeRef, TokenKind},
};

/// Parts of the words that announce a sample, in a few languages.
const SAMPLE_HEADINGS: [&str; 6] = ["xample", "ample", "xemplo", "jemplo", "xemple", "eispiel"];

/// What heads a line at the top of a page or a hand-in.
#[rustfmt::skip]
const HEADERS: [&str; 14] = [
    "author", "authors", "name", "student", "course", "date", "version", "license", "copyright", "title", "layout",
    "description", "usage", "source",
];

/// Tells `notation` what the sample, which it has read as `blocks`, shows.
pub(super) fn learn(notation: &mut Notation, blocks: &[Block], is_whole: bool) {
    if is_whole {
        notation.habits.asides = among(blocks.iter(), notation);
    }
    if !notation.quoted && blocks.iter().any(|block| block.text.contains('{')) {
        notation.habits.lists = Some(lists(&Sketch::of(blocks.iter(), notation)));
    }
}

/// The rules that can be empty, or that begin or end with their own name and have no operator: `list → item list`.
fn lists(sketch: &Sketch<'_>) -> BTreeSet<String> {
    let is_list = |definition: &&Definition<'_>| {
        let is_own = |kind: NodeKind| sketch.rule_of(kind) == Some(definition.rule);
        let chains = definition.block.roots().any(|alt| match alt.descendants() {
            [first, second] => {
                is_own(first.kind) != is_own(second.kind)
                    && [first, second].iter().all(|node| matches!(node.kind, NodeKind::Name { .. }))
            }
            [first, mark, last] => {
                is_own(first.kind) != is_own(last.kind) && matches!(definition.block.slice(mark.span), "," | ";")
            }
            _ => false,
        });
        // One that is only `item | item list`, or a longer one's `| ε`; not a statement that may be a sequence.
        let is_named_so = || ["list", "List", "seq", "s"].iter().any(|end| bare(definition.name()).ends_with(end));
        let rule = &sketch.rules[definition.rule];
        let is_doubled = |alt: NodeRef<'_>| matches!(alt.descendants(), [a, b] if is_own(a.kind) && is_own(b.kind));
        // `stmts → stmt { stmt }` or `program → { stmt }`.
        let has_braces = definition.body.last().is_some_and(|last| definition.text(last) == "}")
            && (is_named_so() || bare(definition.name()).eq_ignore_ascii_case("program"));
        rule.is_nullable
            || has_braces
            || definition.block.roots().any(is_doubled)
            || chains && definition.block.roots().count() <= 2
            || rule.is_recursive && is_named_so()
    };
    sketch.sound().filter(is_list).map(|definition| bare(definition.name()).to_owned()).collect()
}

/// The names before `=` or `:` that begin a heading, a sentence or a line of a sample program.
pub(super) fn among<'a>(blocks: impl Iterator<Item = &'a Block>, notation: &Notation) -> BTreeSet<String> {
    if !is_everyday(notation.define) {
        return BTreeSet::new();
    }
    let blocks: Vec<&Block> = blocks.collect();
    let sketch = Sketch::of(blocks.into_iter(), notation);
    let is_apart = |definition: &Definition<'_>| {
        let rule = &sketch.rules[definition.rule];
        !rule.is_used && !rule.is_recursive && rule.uses.is_empty() && !definition.has(TokenKind::Bar)
    };
    let is_prose = |definition: &&Definition<'_>| {
        let body = definition.block.text[definition.head.define.end as usize..].trim();
        let line = body.lines().next().unwrap_or("");
        let is_worded =
            is_sentence(line) && line.split_whitespace().nth(2).is_some() && !definition.has(TokenKind::Literal);
        let is_among_others = sketch.rules.len() > 2 && definition.name().starts_with(char::is_uppercase);
        let is_heading =
            definition.body.is_empty() && notation.define == ":" || is_set_definition(definition.name(), body);
        is_apart(definition) && (is_worded && !definition.has(TokenKind::Special) || is_heading && is_among_others)
    };
    // A letter has colons too: `Yours: Ada`.
    let has_sentence = || {
        sketch.blocks.iter().any(|block| block.tokens_of(TokenKind::Prose).any(|span| is_sentence(block.slice(span))))
    };
    let is_all_prose = notation.define == ":"
        && sketch.definitions.iter().all(|definition| is_apart(definition) && !definition.has(TokenKind::Literal))
        && has_sentence();
    let prose = sketch
        .definitions
        .iter()
        .filter(|definition| is_all_prose || is_prose(definition) || is_about_the_file(&sketch, definition));
    prose.chain(sample_program(&sketch)).map(|definition| definition.name().to_owned()).collect()
}

/// `Author: Ada`, `Terminals: id, num` or `Note: rest may be empty`, beside rules that make no use of that name.
fn is_about_the_file(sketch: &Sketch<'_>, definition: &Definition<'_>) -> bool {
    let (name, rule) = (definition.name(), &sketch.rules[definition.rule]);
    let is_header = HEADERS.iter().any(|header| header.eq_ignore_ascii_case(name));
    let has_marks = definition.has(TokenKind::Literal) || definition.body.iter().any(|it| definition.text(it) == "|");
    let is_list = is_legend(name) && definition.body.iter().any(|token| definition.text(token) == ",");
    let is_worded =
        ["note", "todo"].iter().any(|it| it.eq_ignore_ascii_case(name)) && rule.uses.len() * 2 < definition.body.len();
    sketch.notation.define == ":"
        && sketch.rules.iter().any(|other| other.is_used)
        && !rule.is_used
        && !has_marks
        && (is_header && rule.uses.is_empty() || is_list || is_worded)
}

/// The definitions after the grammar that have nothing to do with it, if something there shows a program.
fn sample_program<'s, 'a>(sketch: &'s Sketch<'a>) -> impl Iterator<Item = &'s Definition<'a>> {
    let in_grammar = largest_component(sketch);
    let first =
        sketch.definitions.iter().rposition(|definition| in_grammar[definition.rule]).map_or(0, |last| last + 1);
    let last_block = first.checked_sub(1).map(|last| sketch.definitions[last].block);
    let tail =
        sketch.blocks.iter().rev().take_while(|&&block| last_block.is_none_or(|last| !std::ptr::eq(last, block)));
    let shows_program = |block: &&Block| {
        block.tokens.iter().any(|token| {
            let text = block.slice(token.span);
            match token.kind {
                TokenKind::Prose => {
                    text.contains(['(', '{', '}', ';']) || SAMPLE_HEADINGS.iter().any(|word| text.contains(word))
                }
                TokenKind::Name => sketch.notation.quoted && text.bytes().all(|byte| byte.is_ascii_digit()),
                _ => false,
            }
        })
    };
    // `call = "do", name, "!"`: a program would have brackets around its commas.
    let is_rule = |definition: &Definition<'_>| {
        let has_commas = definition
            .body
            .iter()
            .take_while(|token| token.kind != TokenKind::Open)
            .any(|token| definition.text(token) == ",");
        definition.body.len() > 4 && definition.has(TokenKind::Literal) && (has_commas || definition.has_sequence())
    };
    let is_program = in_grammar.iter().filter(|&&is_in| is_in).count() > 1
        && { tail }.any(shows_program)
        && !sketch.definitions[first..].iter().any(is_rule);
    sketch.definitions[first..].iter().filter(move |definition| is_program && !definition.has(TokenKind::Bar))
}

/// For each rule, whether it is in the largest set of rules that use one another, or the first of the largest.
fn largest_component(sketch: &Sketch<'_>) -> Vec<bool> {
    let mut neighbours: Vec<Vec<usize>> = sketch.rules.iter().map(|rule| rule.uses.clone()).collect();
    for (user, rule) in sketch.rules.iter().enumerate() {
        rule.uses.iter().for_each(|&used| neighbours[used].push(user));
    }
    let mut is_seen = vec![false; neighbours.len()];
    let mut largest: Vec<usize> = Vec::new();
    for root in 0..neighbours.len() {
        let (mut members, mut pending) = (Vec::new(), vec![root]);
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut is_seen[rule], true) {
                members.push(rule);
                pending.extend(&neighbours[rule]);
            }
        }
        if members.len() > largest.len() {
            largest = members;
        }
    }
    let mut is_in = vec![false; neighbours.len()];
    largest.into_iter().for_each(|rule| is_in[rule] = true);
    is_in
}
