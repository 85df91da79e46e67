//! How unusual a notation is, before its details are looked at. An unusual one has to explain more to be chosen.

use super::{Cost, ERROR, Trial, facts::Facts};
use crate::{
    choices::Choices,
    notation::{Bracket, Escapes, Family, Notation},
    tree::{Block, TokenKind},
};

/// Among bare terminals, what each rule costs that quotes one.
const QUOTED_AMONG_BARE: Cost = 8;

pub(super) fn cost(notation: &Notation, facts: &Facts<'_>, chosen: Choices) -> Cost {
    let habits = &notation.habits;
    let is_sql = notation.family == Family::Sql;
    let is_mixed = habits.stray_terminals && !is_sql;
    let has_literals = facts.with_literals > 0;
    let is_marked_as_formal = facts.is_formal && facts.terminated * 2 > facts.definitions;
    let quotes_signs = ["+", "*", "-"].iter().any(|sign| facts.quoted.contains(sign));
    let leaves_brackets_bare = facts.quotes_sparingly && !["(", "[", "{"].iter().any(|it| facts.quoted.contains(it));
    let has_few_bars = facts.with_bars == 0 || facts.has_bodies_below && facts.with_bars <= 2;
    let costs = [
        (!notation.quoted && has_literals && !facts.quotes_sparingly, 4 + QUOTED_AMONG_BARE * facts.with_literals),
        (!notation.quoted && facts.quotes_sparingly, if leaves_brackets_bare { 3 } else { 8 } + facts.with_literals),
        // Who quotes some terminals, and leaves nothing bare but brackets, means those as operators.
        (!notation.quoted && has_literals && !facts.has_stray_marks && !leaves_brackets_bare, 30),
        (!notation.quoted && is_marked_as_formal, 4),
        (notation.quoted && !has_literals && !is_sql && !is_marked_as_formal, if facts.is_formal { 5 } else { 16 }),
        // One unquoted `=` among literals is a slip. In a course's grammar two are a habit, and in a formal one, three.
        (is_mixed && !facts.quotes_sparingly, if facts.is_formal { 21 } else { 12 }),
        (is_mixed && facts.quotes_sparingly, 4),
        (is_sql, if facts.sql_marks > 0 { 2 } else { 100 }),
        (!is_sql && notation.angle_names && notation.define == "::=", 7 * facts.sql_marks),
        (notation.spaced_names, 2),
        (notation.letters, 2),
        (notation.separator == '/', 1),
        (notation.terminator.is_some() && !notation.quoted, 4),
        (notation.square == Bracket::Class && chosen.family != Some(Family::W3c), 1),
        (notation.square == Bracket::Group, 5),
        (notation.curly == Bracket::Group && !is_sql, 4),
        (notation.escapes == Escapes::Never, 1),
        (notation.letters && notation.postfix, 3),
        (habits.infix_signs && !habits.stray_terminals, if facts.is_formal { 12 } else { 1 }),
        // `factor → ( expr ) | 'id'`, in arithmetic that has no other use for brackets.
        (
            habits.terminal_parentheses && !habits.stray_terminals,
            if quotes_signs && !facts.has_operators { 4 } else { 40 },
        ),
        (habits.hiding_angles != facts.has_marks_of_hiding && notation.quoted, 3),
        (habits.joining_plus, 9),
        (habits.terminal_bars, 3),
        // A language may have an `||`, and a grammar an empty alternative, but not in rule after rule.
        (habits.double_bars, 10 + 6 * facts.with_bars),
        (habits.lines_are_alternatives, if has_few_bars && facts.has_bodies_below { 1 } else { 7 }),
        (habits.marked_actions, 5),
        (habits.optional.is_some(), 2),
        (habits.semicolon_comments, if facts.quotes_sparingly { 8 } else { 3 }),
        // Each of these could hide one broken rule, so it has to explain more than one.
        (habits.arrow_actions, 12),
        (habits.flush_continuations, 14),
        // With no rule, there is nothing to go on with.
        (habits.flush_continuations && facts.definitions == 0, 1_000 * ERROR),
        (true, habits.other_defines.len()),
    ];
    costs.into_iter().filter(|&(holds, _)| holds).map(|(_, cost)| cost).sum()
}

/// Whether it is a waste of time to begin at `start`: `best` quotes in several rules, and has few errors.
pub(super) fn is_hopeless(start: &Notation, best: &Trial) -> bool {
    let count = |is_wanted: fn(&&Block) -> bool| best.blocks.iter().filter(is_wanted).count();
    let with_literals = count(|block| block.tokens_of(TokenKind::Literal).any(|span| span.len() > 2));
    let is_strict = best.notation.quoted && !best.notation.habits.stray_terminals;
    !start.quoted && is_strict && with_literals >= 3 && count(|block| block.error.is_some()) * 3 < with_literals
}
