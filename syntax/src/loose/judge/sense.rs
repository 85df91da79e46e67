//! What makes no sense as a grammar. Whether it is LL(1) plays no part, so a repair never changes the reading.

use rustc_hash::FxHashSet;

use super::{
    Cost,
    facts::Facts,
    sketch::{Definition, Sketch, alternatives},
};
use crate::{
    loose::scan::is_letter_name,
    spellings::{MaybeEmpty, is_prime, is_quoted_letter, maybe_empty},
    tree::{Node, NodeKind, NodeRef, Token, TokenKind},
};

/// Terminals that come in pairs.
const PAIRS: [(&str, &str); 4] = [("(", ")"), ("[", "]"), ("{", "}"), ("begin", "end")];

pub(super) fn cost(sketch: &Sketch<'_>, facts: &Facts<'_>) -> Cost {
    let unused = sketch.rules.iter().filter(|rule| !rule.is_used).count();
    let unproductive = sketch.rules.iter().filter(|rule| !rule.is_productive).count();
    let in_definitions = sketch.sound().map(|definition| {
        let blank = definition.block.roots().filter(|alt| alt.descendants().is_empty()).count();
        let nested: Cost = definition.block.roots().map(|alt| in_node(sketch, definition, alt)).sum();
        // `[ a ] | b` would be written `[ a | b ]`, if the brackets were operators.
        let is_whole =
            |alt: &NodeRef<'_>| alt.children().count() == 1 && is_bracketed_repeat(definition, alt.descendants()[0]);
        let whole =
            if definition.block.roots().count() > 1 { definition.block.roots().filter(is_whole).count() } else { 0 };
        blank + 4 * blank.saturating_sub(1) + nested + 3 * whole + 6 * covered_alternatives(definition)
    });
    // One rule that nothing uses is the start, and one rule that derives nothing spoils those above it.
    in_definitions.sum::<Cost>()
        + 4 * unused.saturating_sub(1)
        + if unproductive > 0 { 6 + unproductive.min(6) } else { 0 }
        + if facts.has_cycle { 8 } else { 0 }
        + if sketch.rules.is_empty() { 6 } else { 0 }
        + vocabulary(sketch)
        + doubtful_empties(sketch, facts)
}

fn is_bracketed_repeat(definition: &Definition<'_>, node: Node) -> bool {
    matches!(node.kind, NodeKind::Repeat { min: 0, .. }) && definition.block.slice(node.span).ends_with([']', '}'])
}

/// The `name` of `name | name [ index ]`, which says nothing new if the brackets make an option.
fn covered_alternatives(definition: &Definition<'_>) -> usize {
    const MOST_COMPARED: usize = 30;
    let block = definition.block;
    let is_given = |text: &str| block.roots().take(MOST_COMPARED).any(|alt| block.slice(alt.span()) == text);
    let covers_another = |alt: &NodeRef<'_>| {
        let Some(last) = alt.children().last() else { return false };
        let before = block.text[alt.span().start as usize..last.span().start as usize].trim_end();
        let is_bracketed =
            matches!(last.kind(), NodeKind::Repeat { min: 0, .. }) && block.slice(last.span()).ends_with([']', '}']);
        is_bracketed && !before.is_empty() && is_given(before)
    };
    block.roots().take(MOST_COMPARED).filter(covers_another).count()
}

fn in_node(sketch: &Sketch<'_>, definition: &Definition<'_>, node: NodeRef<'_>) -> Cost {
    let own = match node.kind() {
        // `{ a* }` and `[ a? ]`.
        NodeKind::Repeat { max, .. } if node.children().all(|child| sketch.is_nullable(child)) => {
            if max == Node::UNBOUNDED { 6 } else { 2 }
        }
        // `"(" expr`, with the `")"` in another alternative.
        NodeKind::Alternative => {
            let texts = || node.children().map(|child| definition.block.slice(child.span()).trim_matches(['"', '\'']));
            let count = |mark: &str| texts().filter(|text| text.eq_ignore_ascii_case(mark)).count();
            let may_open = texts().any(|text| text.len() == 1 || text.len() == 5);
            if may_open && PAIRS.iter().any(|(open, close)| count(open) > count(close)) { 4 } else { 0 }
        }
        _ => 0,
    };
    own + node.children().map(|child| in_node(sketch, definition, child)).sum::<Cost>()
}

/// The number of different terminals. Of two readings, the one that needs fewer explains more. Broken rules count too,
/// so that nothing is gained by breaking one.
fn vocabulary(sketch: &Sketch<'_>) -> Cost {
    let mut terminals = FxHashSet::default();
    for block in &sketch.blocks {
        let is_terminal = |token: &&Token| match token.kind {
            TokenKind::Name | TokenKind::AngleName => !sketch.defines(block.slice(token.span)),
            kind => matches!(kind, TokenKind::Literal | TokenKind::Bare | TokenKind::Unexpected),
        };
        terminals.extend(block.tokens.iter().filter(is_terminal).map(|token| block.slice(token.span)));
    }
    terminals.len()
}

/// Whether a rule derives itself and nothing more, as `E → T`, `T → ( E )` does if the parentheses only group.
pub(super) fn has_cycle(sketch: &Sketch<'_>) -> bool {
    let mut alone: Vec<Vec<usize>> = vec![Vec::new(); sketch.rules.len()];
    for definition in sketch.sound() {
        // `S → S S | ε` is how textbooks write a row.
        let is_row = |alt: &NodeRef<'_>| {
            alt.descendants().len() == 2
                && alt.descendants().iter().all(|it| sketch.rule_of(it.kind) == Some(definition.rule))
        };
        for alt in definition.block.roots().filter(|alt| !is_row(alt)) {
            derived_alone(sketch, alt, &mut alone[definition.rule]);
        }
    }
    // Take away the rules that lead nowhere, until none is left or only those that lead into a cycle.
    let mut is_left = vec![true; alone.len()];
    loop {
        let before = is_left.clone();
        for rule in (0..alone.len()).rev() {
            is_left[rule] = alone[rule].iter().any(|&next| is_left[next]);
        }
        if is_left == before {
            return is_left.contains(&true);
        }
    }
}

/// Adds the rules that `node` can derive with nothing beside them.
fn derived_alone(sketch: &Sketch<'_>, node: NodeRef<'_>, found: &mut Vec<usize>) {
    match node.kind() {
        NodeKind::Alternative => {
            let mut solid = node.children().filter(|&child| !sketch.is_nullable(child));
            match (solid.next(), solid.next()) {
                (None, _) => node.children().for_each(|child| derived_alone(sketch, child, found)),
                (Some(only), None) => derived_alone(sketch, only, found),
                _ => {}
            }
        }
        NodeKind::Group | NodeKind::Repeat { .. } => {
            node.children().for_each(|child| derived_alone(sketch, child, found))
        }
        kind => found.extend(sketch.rule_of(kind)),
    }
}

/// The cost of reading each mark such as `e` or `#` against the way that its use leans.
fn doubtful_empties(sketch: &Sketch<'_>, facts: &Facts<'_>) -> Cost {
    let texts = sketch.sound().flat_map(|definition| alternatives(definition.block));
    let mut marks: Vec<&MaybeEmpty> =
        texts.filter_map(maybe_empty).filter(|mark| !sketch.defines(mark.spelling)).collect();
    marks.sort_by_key(|mark| mark.spelling);
    marks.dedup_by_key(|mark| mark.spelling);
    let against = |mark: &&MaybeEmpty| {
        let leaning = leaning_to_empty(sketch, facts, mark);
        (if sketch.notation.habits.empty == Some(mark.spelling) { -leaning } else { leaning }).max(0) as Cost
    };
    marks.iter().map(against).sum()
}

fn leaning_to_empty(sketch: &Sketch<'_>, facts: &Facts<'_>, mark: &MaybeEmpty) -> i32 {
    let spelling = mark.spelling;
    let (mut rules, mut tails, mut lists, mut pairs, mut elsewhere, mut whole) = (0, 0, 0, 0, 0, 0);
    let mut is_among_characters = false;
    for definition in sketch.sound() {
        let block = definition.block;
        let alone = alternatives(block).filter(|&alt| alt == spelling).count();
        let uses = definition.body.iter().filter(|token| definition.text(token) == spelling).count();
        // A Greek letter is a terminal where it opens a phrase, as in `"λ" name "." body`.
        let opens = alternatives(block).filter(|alt| alt.starts_with(spelling)).count();
        elsewhere += (if is_quoted_letter(spelling) { opens } else { uses }).saturating_sub(alone);
        if alone == 0 {
            continue;
        }
        let blocks = sketch.sound().filter(|other| other.rule == definition.rule).map(|other| other.block);
        let siblings = blocks.clone().flat_map(|block| block.roots());
        let names_characters = |alt: NodeRef<'_>| {
            let text = block.slice(alt.span()).to_lowercase();
            ["letter", "digit", "lower", "upper", "alpha"].iter().any(|word| text.contains(word))
        };
        is_among_characters |= block.roots().any(names_characters);
        let is_one_terminal =
            |alt: &NodeRef<'_>| matches!(alt.descendants(), [only] if sketch.rule_of(only.kind).is_none());
        whole += usize::from(siblings.clone().count() == 1 && definition.body.len() <= 2);
        let own = blocks.flat_map(alternatives).filter(|&alt| alt == spelling).count();
        let terminals = siblings.filter(is_one_terminal).count().saturating_sub(own);
        let rule = &sketch.rules[definition.rule];
        let leads_back = rule.uses.iter().any(|&used| sketch.rules[used].uses.contains(&definition.rule));
        let is_tail = rule.is_recursive
            || leads_back && terminals == 0
            || crate::spellings::bare(definition.name()).ends_with(is_prime);
        rules += 1;
        pairs += i32::from(terminals == 1 && !is_tail);
        tails += i32::from(is_tail && terminals == 0);
        lists += i32::from(
            terminals > 1 || terminals == 1 && spelling.len() > 2 && spelling.starts_with(char::is_alphabetic),
        );
    }
    let has = |word: &str| facts.unquoted.contains(word) || facts.quoted.contains(word);
    let unquoted = spelling.trim_matches(['"', '\'']);
    let is_letter = unquoted.len() == 1 && unquoted.starts_with(char::is_alphabetic);
    let other_case = if unquoted == "E" { "e" } else { "E" };
    let is_only_letter = spelling == "E" && facts.unquoted.iter().filter(|word| is_letter_name(word)).count() == 1;
    // `A → #` and `B → #`. Nobody names one mark twice.
    let is_shared_mark = whole > 1 && !is_letter && spelling == unquoted;
    let signs = [
        // `COMMA | E`, where all other names are words.
        (is_only_letter, 8),
        // It ends a recursion, as in `list → item list | #`.
        (tails > 0, 6),
        (tails > 1, 6),
        // Several rules have it.
        (rules > 1, 3),
        (rules > 3, 6),
        // It is the only thing that is not quoted. One `$` may be the end of the input.
        (sketch.notation.quoted && spelling.chars().count() == 1 && (spelling != "$" || rules > 1), 8),
        // It stands in a list of terminals, as in `+ | - | ^`.
        (lists > 0 && pairs < 2, -7),
        // `"λ" | "\\"`.
        (pairs > 0 && spelling.starts_with(['"', '\'']), -4),
        // It is also one symbol among others; or all that a rule has, unless that marks a place for an action.
        (elsewhere > 0 || whole > 0 && tails < 2 && !is_only_letter && !is_shared_mark, -20),
        (is_shared_mark, 6),
        // The wildcard of `pattern → NAME | _`.
        (spelling == "_" && tails == 0 && rules == 1, -4),
        (facts.spells_empty, -12),
        // `letter | digit | _`.
        (spelling == "_" && is_among_characters, -12),
        // The `e | E` of an exponent.
        (unquoted.eq_ignore_ascii_case("e") && has(other_case) && !sketch.defines(other_case), -24),
        // The alphabet goes up to it, or it is a constant beside `true`.
        (is_letter && (has("d") || has("f") || has("D")), -8),
        (
            spelling.len() > 2
                && spelling.starts_with(['n', 'N'])
                && tails < 2
                && (has("true") || has("TRUE") || has("True")),
            -8,
        ),
    ];
    mark.leaning + signs.into_iter().filter(|&(holds, _)| holds).map(|(_, weight)| weight).sum::<i32>()
}
