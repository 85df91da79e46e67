//! Lines that would hardly begin, end or be left out as the reading says.

use super::{Cost, Site, cost_if};
use crate::{
    loose::{
        judge::{
            facts::Facts,
            sketch::{Definition, Sketch},
        },
        scan::split_head,
    },
    spellings::{after_angle, bare},
    tree::{Block, BlockKind, NodeKind, NodeRef, TokenKind},
};

/// Nobody wraps a line after this few tokens for lack of room.
const SHORT_LINE: usize = 7;

pub(super) fn cost(site: Site<'_>) -> Cost {
    first_bar(site) + bars(site)
}

pub(super) fn of_file(sketch: &Sketch<'_>, facts: &Facts<'_>) -> Cost {
    let follows_rule = |at: usize| at > 0 && sketch.blocks[at - 1].head().is_some();
    // `x ; a remark`, with the `;` as the terminator, and `x ;` with it as a comment that says nothing.
    let is_beside_rule = |at: usize| {
        follows_rule(at) && !sketch.blocks[at - 1].text.ends_with('\n') && sketch.blocks[at].head().is_none()
    };
    let blank_remarks =
        |block: &Block| block.tokens_of(TokenKind::Comment).filter(|&span| block.slice(span) == ";").count();
    let skipped = sketch.blocks.iter().enumerate().map(|(at, block)| {
        skipped(sketch, facts, block, follows_rule(at)) + cost_if(is_beside_rule(at), 8) + 4 * blank_remarks(block)
    });
    // REx's `<?TOKENS?>` comes with the W3C's literals.
    let has_section = sketch.blocks.iter().any(|block| block.kind == BlockKind::TokenSection);
    lines_of_bodies(sketch, facts)
        + terminators(sketch, facts)
        + skipped.sum::<Cost>()
        + cost_if(has_section && sketch.notation.escapes != crate::notation::Escapes::Never, 2)
}

fn skipped(sketch: &Sketch<'_>, facts: &Facts<'_>, block: &Block, follows_rule: bool) -> Cost {
    let Some(span) = block.tokens_of(TokenKind::Prose).next() else { return 0 };
    let line = block.slice(span);
    if let Some(head) = split_head(line) {
        // `NUMBER = [0-9]+`, where the grammar uses `NUMBER`.
        let is_needed = facts.unquoted.contains(head.name) && !sketch.defines(head.name)
            || sketch.definitions.iter().any(|definition| {
                definition.body.iter().any(|token| {
                    token.kind == TokenKind::AngleName
                        && bare(definition.text(token)) == head.name
                        && !sketch.defines(definition.text(token))
                })
            });
        return 1
            + cost_if(head.operator == sketch.notation.define, 3)
            + cost_if(head.is_written_as(sketch.notation) && !sketch.notation.habits.asides.contains(head.name), 10)
            + cost_if(is_needed, 10)
            + cost_if(
                head.has_marks_of_grammar() && !(head.is_working_in(sketch.notation) && sketch.defines(head.name)),
                10 + head.literals(),
            );
    }
    // A line that stands right under a rule, and begins as a line of that rule would.
    let word = line.split_whitespace().next().unwrap_or("");
    let is_symbol =
        sketch.defines(word) || after_angle(word).is_some() || sketch.notation.quoted && word.starts_with(['"', '\'']);
    let is_under = follows_rule && !block.text[..span.start as usize].contains('\n');
    1 + cost_if(is_under, 2) + cost_if(span.start == 0 && is_symbol, 6)
}

/// The rules that end in a mark which is read as a symbol, and those that lack the terminator.
fn terminators(sketch: &Sketch<'_>, facts: &Facts<'_>) -> Cost {
    let notation = sketch.notation;
    let count = sketch.definitions.len();
    let ends_in = |definition: &Definition<'_>, mark: &str| {
        definition.body.last().is_some_and(|last| last.kind != TokenKind::Terminator && definition.text(last) == mark)
    };
    // `name = value ;`, as one of the lines below `statement:`.
    if notation.habits.lines_are_alternatives && notation.terminator.is_none() && is_plain_listing(facts) {
        return 0;
    }
    let mut cost = 0;
    for mark in [";", ".", ","] {
        let ending: Vec<&Definition<'_>> =
            sketch.definitions.iter().filter(|definition| ends_in(definition, mark)).collect();
        let each = match mark {
            "," => 5,
            "." if notation.quoted => 4,
            "." => 3,
            _ if notation.quoted && facts.is_formal && !facts.quotes_sparingly => 7,
            _ => 2,
        };
        // In `a | b | c ;` the mark would belong to one alternative only.
        let is_lopsided = |definition: &&&Definition<'_>| {
            definition.block.roots().count() > 2
                && definition.body.iter().filter(|token| definition.text(token) == mark).count() == 1
        };
        // Nobody gives the last terminal of a rule a line of its own.
        let stands_below = |definition: &&&Definition<'_>| {
            definition.breaks_before(definition.body.len() - 1) && definition.body.len() > 1
        };
        cost += cost_if(!notation.habits.lines_are_alternatives, 12 * ending.iter().filter(stands_below).count());
        let is_everywhere = ending.len() == count && (count > 1 || notation.quoted && count > 0);
        let lopsided = if facts.quoted.contains(mark) { 8 } else { 3 };
        cost += each * ending.len() + lopsided * ending.iter().filter(is_lopsided).count() + cost_if(is_everywhere, 8);
    }
    let Some(mark) = notation.terminator else {
        // `x  ; remark`, where other lines end in the terminal.
        return cost + cost_if(notation.habits.semicolon_comments && facts.unquoted.contains(";"), 8);
    };
    // Commas stand only between the rules.
    let ended = &sketch.definitions[..count.saturating_sub(usize::from(mark == ','))];
    let missing = ended.iter().filter(|definition| !definition.has(TokenKind::Terminator)).count();
    // Among literals, a terminator is soon forgotten, and most surely is one if the terminal is quoted elsewhere.
    let most = if mark == ';' && (facts.is_formal || facts.quoted.contains(";")) { 6 } else { 12 };
    cost + if notation.quoted && facts.with_literals > 0 && !facts.quotes_sparingly {
        missing.min(most) + cost_if(facts.terminated * 3 < count, 4)
    } else {
        3 * missing
    }
}

/// Whether bodies stand below their heads, with hardly a bar.
fn is_c_style(facts: &Facts<'_>) -> bool {
    facts.has_bodies_below && facts.with_bars * 6 <= facts.definitions
}

/// Whether they have neither a bar nor a quote.
fn is_plain_listing(facts: &Facts<'_>) -> bool {
    facts.has_bodies_below && facts.with_bars == 0 && facts.with_literals == 0
}

/// In any other style, short lines alone never settle that they are alternatives: there stays a doubt.
fn lines_of_bodies(sketch: &Sketch<'_>, facts: &Facts<'_>) -> Cost {
    let total: Cost = sketch.definitions.iter().map(|definition| line_breaks(Site { sketch, facts, definition })).sum();
    if is_c_style(facts) || sketch.notation.habits.lines_are_alternatives { total } else { total.min(9) }
}

/// The ends of lines inside a body.
fn line_breaks(site: Site<'_>) -> Cost {
    let Site { definition, sketch, facts } = site;
    let (notation, body) = (sketch.notation, &definition.body);
    let is_bar = |at: usize| body[at].kind == TokenKind::Bar && !body[at].span.is_empty();
    let (mut line_start, mut depth) = (0, 0usize);
    let (mut short, mut long, mut has_edge_bar, mut inner_bars) = (0, 0, false, 0);
    let mut indent = None;
    for at in 0..body.len() {
        if definition.breaks_before(at) {
            let column = body[at].span.start - definition.block.line_start(body[at].span.start);
            let is_level = column <= *indent.get_or_insert(column);
            let is_joined = |kind| matches!(kind, TokenKind::Comma | TokenKind::Define | TokenKind::Terminator);
            if at > 0 && depth == 0 && (is_bar(at) || is_bar(at - 1)) {
                has_edge_bar = true;
            } else if at > 0 && depth == 0 && is_level && !is_joined(body[at].kind) && !is_joined(body[at - 1].kind) {
                *(if at - line_start <= SHORT_LINE { &mut short } else { &mut long }) += 1;
            }
            line_start = at;
        }
        inner_bars += usize::from(depth == 0 && is_bar(at));
        depth = (depth + usize::from(body[at].kind == TokenKind::Open))
            .saturating_sub(usize::from(body[at].kind == TokenKind::Close));
    }
    let is_c_style = is_c_style(facts);
    // `a | b`, and below it `c | d`.
    let is_table = inner_bars > 1 && !has_edge_bar;
    if notation.habits.lines_are_alternatives {
        // Who puts bars at the ends of some lines, or a terminator after the last, wraps the others.
        let is_wrapped = has_edge_bar || notation.terminator.is_some();
        return cost_if(!is_c_style && !is_table, 3 * long) + cost_if(is_wrapped, 4 * (short + long));
    }
    let by_length =
        short.saturating_sub(2).min(7) + cost_if(facts.with_bars == 0 && (short > 1 || facts.redefinitions == 0), 4);
    match short {
        _ if has_edge_bar || notation.terminator.is_some() && !is_plain_listing(facts) => 0,
        _ if is_c_style => 4 * short + long,
        _ if is_table && short + long > 1 => 4 + short + long,
        0 => 0,
        // A bar is missing, or the line's end stands for one.
        _ if inner_bars > 0 => 4 + short.min(4),
        // Nobody wraps a line after each literal.
        _ if body.len() == short + 1 && body.iter().all(|token| token.kind == TokenKind::Literal) => 9,
        // One rule on each line is how a record is written too, though more often beside its head.
        _ if body.len() == short + 1 && body.iter().all(|token| sketch.names_rule(definition, token)) => {
            cost_if(definition.breaks_before(0), 1)
        }
        // Lines that begin alike are no sequence.
        _ if has_twin_lines(definition) => 6.max(by_length),
        _ => by_length,
    }
}

/// Whether three lines of the body begin with the same symbol.
fn has_twin_lines(definition: &Definition<'_>) -> bool {
    let starts = (0..definition.body.len()).filter(|&at| at == 0 || definition.breaks_before(at));
    let mut firsts: Vec<&str> = starts.map(|at| definition.text(&definition.body[at])).collect();
    firsts.retain(|first| !["(", "[", "{", ")", "]", "}"].contains(first));
    firsts.sort_unstable();
    firsts.windows(3).any(|three| three[0] == three[2])
}

/// A bar that opens the line below the head.
fn first_bar(site: Site<'_>) -> Cost {
    let Site { definition, sketch, facts } = site;
    let has_first_bar = |definition: &Definition<'_>| {
        definition.body.first().is_some_and(|first| first.kind == TokenKind::Bar) && definition.breaks_before(0)
    };
    if !has_first_bar(definition) {
        return 0;
    }
    if sketch.notation.habits.empty_before_bar {
        return if facts.spells_empty { 10 } else { 7 };
    }
    // A bar before the only alternative lays nothing out, unless it is the habit throughout.
    let is_rare =
        || sketch.definitions.iter().filter(|other| has_first_bar(other)).count() * 2 <= sketch.definitions.len();
    let is_odd_one = || {
        let lists_below = |other: &&Definition<'_>| other.has(TokenKind::Bar) && other.breaks_before(0);
        let lists: Vec<_> = sketch.definitions.iter().filter(lists_below).collect();
        lists.iter().filter(|other| !has_first_bar(other)).count() * 3 >= lists.len() * 2
    };
    // A list that only ever grows, `| lines line`, has to begin somewhere.
    let never_begins = || {
        let begins_with_itself = |alt: NodeRef<'_>| {
            alt.children().next().is_some_and(|it| sketch.rule_of(it.kind()) == Some(definition.rule))
        };
        definition.block.roots().all(begins_with_itself)
    };
    // Nor does it where the other rules begin their first line with none.
    let is_idle = definition.block.roots().count() == 1 && is_rare() || is_odd_one();
    cost_if(!facts.spells_empty && (is_idle || never_begins()), 10)
}

/// In a file that gives each alternative a line, a rare `|` is a terminal.
fn bars(site: Site<'_>) -> Cost {
    let Site { definition, sketch, facts } = site;
    let habits = &sketch.notation.habits;
    if !definition.body.iter().any(|token| definition.text(token) == "|") {
        return 0;
    }
    let is_rare = facts.with_bars * 8 <= facts.redefinitions
        || habits.lines_are_alternatives && facts.with_bars * 6 <= sketch.definitions.len();
    let has_blank =
        definition.block.nodes.iter().any(|node| node.kind == NodeKind::Alternative && node.span.is_empty());
    if habits.terminal_bars { cost_if(!is_rare, 20) + 1 } else { cost_if(is_rare && has_blank, 5) }
}
