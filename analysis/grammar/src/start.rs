//! Which rule is likely the start.

use std::cmp::Reverse;

use crate::{
    grammar::{Grammar, RuleId, RuleKind, Symbol, TerminalId},
    reach::spread,
};

/// How many rules are tried in place of the first.
const CANDIDATES: usize = 24;

/// What one rule leads to.
struct Reach {
    count: usize,
    marks: Vec<bool>,
}

fn reach(grammar: &Grammar, rule: RuleId) -> Reach {
    let mut marks = vec![false; grammar.rules.len()];
    Reach { count: spread(grammar, &[rule], &mut marks, true), marks }
}

/// What the name of a rule says, from the least like a start to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum StartName {
    Other,
    Expression,
    /// `statement`, `command`.
    Statement,
    /// `block`, `function`, `declaration`.
    Unit,
    /// `file` or `module`, which is the start if nothing uses it.
    Possible,
    /// `program`, `start`.
    Usual,
}

/// The first rule, unless the grammar is built on it or leaves it aside. `slips` gives the rules that a misspelt name
/// was meant to lead from and to.
pub fn likely_start(
    grammar: &Grammar,
    name_of: &dyn Fn(RuleId) -> StartName,
    slips: &dyn Fn() -> Vec<(RuleId, RuleId)>,
) -> Option<RuleId> {
    let has_usual_name = &|rule| name_of(rule) == StartName::Usual;
    let first = candidates(grammar).find(|&rule| !grammar.is_only_described(rule)).or(candidates(grammar).next());
    let first = first.or(grammar.named_rules().next())?;
    let own = reach(grammar, first);
    // `factor`, `term`, `expr`.
    let rises_to_top = || {
        named_top(grammar, first, name_of)
            .filter(|&top| last_of_rising_cycle(grammar, first, has_usual_name) == Some(top))
    };
    if own.count == grammar.names.len()
        || own.count * 2 > grammar.names.len()
            && !candidates(grammar).any(|rule| !own.marks[rule.index()] && has_usual_name(rule))
            && users(grammar, first).all(|user| user == first)
    {
        return Some(top_of_cycle(grammar, first, has_usual_name).or_else(rises_to_top).unwrap_or(first));
    }
    let slips = slips();
    let rival = if slips.is_empty() {
        best_rival(grammar, first, own, name_of)
    } else {
        let mut mended = grammar.clone();
        mended.mentions.extend(slips);
        mended.mentions.sort_unstable();
        best_rival(&mended, first, reach(&mended, first), name_of)
    };
    let likeliest =
        rival.map(|rival| named_top(grammar, rival, name_of).unwrap_or(rival)).or_else(rises_to_top).unwrap_or(first);
    let likeliest = top_of_cycle(grammar, likeliest, has_usual_name).unwrap_or(likeliest);
    // `statements` is the start beside an unused `argument list`, unless it is only a corner of the grammar.
    let is_whole_text = |other: RuleId| {
        name_of(other) == StartName::Possible && reach(grammar, other).count * 2 > reach(grammar, likeliest).count
    };
    let other = other_start(grammar, likeliest, name_of)
        .filter(|&other| is_whole_text(other) || is_stray_part(grammar, likeliest, other));
    Some(other.unwrap_or(likeliest))
}

/// The last rule, if it is on a cycle with `member` and either name says which is the top: `expr`, or not `primary`.
fn named_top(grammar: &Grammar, member: RuleId, name_of: &dyn Fn(RuleId) -> StartName) -> Option<RuleId> {
    let last = candidates(grammar).last()?;
    let leads = |from: RuleId, to: RuleId| reach(grammar, from).marks[to.index()];
    let is_operand =
        ["factor", "atom", "primary"].contains(&&*grammar.name(member).trim_matches(['<', '>']).to_lowercase());
    let is_named = name_of(member) == StartName::Other && (is_operand || name_of(last) != StartName::Other);
    // An `element` that gathers the rules above it is a top itself, if a whole section follows.
    let is_a_top = is_choice_of(grammar, member, &|only| only < member) && last.index() > member.index() + 2;
    (is_named && !is_a_top && leads(member, last) && leads(last, member)).then_some(last)
}

/// Whether `part` reaches hardly more than `whole`, and belongs below it: a `call_expression` that `expression` has left
/// out, a `power` that the first rule has, or a `term` on a cycle with the `expression` above it.
fn is_stray_part(grammar: &Grammar, part: RuleId, whole: RuleId) -> bool {
    let [part_name, whole_name] =
        [part, whole].map(|rule| grammar.name(rule).trim_matches(['<', '>', '_']).to_lowercase());
    let below = reach(grammar, whole);
    let is_above = candidates(grammar).next() == Some(whole) || whole < part && below.marks[part.index()];
    below.count + 2 >= reach(grammar, part).count && (is_above || part_name.ends_with(&whole_name))
}

/// Where neither its name nor its place speaks for `start`, the rule whose name speaks most for it instead.
pub fn other_start(grammar: &Grammar, start: RuleId, name_of: &dyn Fn(RuleId) -> StartName) -> Option<RuleId> {
    let is_at_an_end = || [candidates(grammar).next(), candidates(grammar).last()].contains(&Some(start));
    if name_of(start) != StartName::Other || is_at_an_end() {
        return None;
    }
    let named = candidates(grammar).filter(|&rule| name_of(rule) != StartName::Other).take(CANDIDATES);
    let is_for_a_text = |rule: RuleId| name_of(rule) >= StartName::Possible;
    named.max_by_key(|&rule| (is_for_a_text(rule), reach(grammar, rule).count, name_of(rule), Reverse(rule)))
}

fn candidates(grammar: &Grammar) -> impl Iterator<Item = RuleId> + '_ {
    grammar.named_rules().filter(|&rule| grammar.rule(rule).kind == RuleKind::Named)
}

/// The named rules that use `rule`.
fn users(grammar: &Grammar, rule: RuleId) -> impl Iterator<Item = RuleId> + '_ {
    let using = grammar.all_alternatives().filter(move |&alt| grammar.symbols(alt).contains(&Symbol::Rule(rule)));
    using.map(|alt| grammar.rule(grammar.rule_of(alt)).owner)
}

fn best_rival(grammar: &Grammar, first: RuleId, own: Reach, name_of: &dyn Fn(RuleId) -> StartName) -> Option<RuleId> {
    let has_usual_name = &|rule| name_of(rule) == StartName::Usual;
    // A rule that an earlier one reaches cannot reach more. The gain of a rule ranks it cheaply.
    let mut seen = own.marks.clone();
    let mut gains: Vec<(usize, RuleId)> =
        candidates(grammar).map(|rule| (spread(grammar, &[rule], &mut seen, true), rule)).collect();
    gains.retain(|&(gain, _)| gain > 0);
    let last = gains.split_off(gains.len().saturating_sub(CANDIDATES / 2));
    gains.sort_by_key(|&(gain, rule)| Reverse((has_usual_name(rule), gain)));
    gains.truncate(CANDIDATES / 2);
    let is_in_cycle = users(grammar, first).any(|user| own.marks[user.index()]);
    let rivals = gains.into_iter().chain(last).filter_map(|(_, rule)| {
        let Reach { count, marks } = reach(grammar, rule);
        let ends_input = grammar
            .alternatives(rule)
            .iter()
            .any(|&alt| grammar.symbols(alt).last() == Some(&Symbol::Terminal(TerminalId::END)));
        let is_unused = || users(grammar, rule).all(|user| user == rule);
        let is_marked = ends_input || has_usual_name(rule) || name_of(rule) == StartName::Possible && is_unused();
        // A `program` is the start even while it is unfinished. An `S` may be any rule.
        let is_program = has_usual_name(rule) && grammar.name(rule).len() > 3;
        let is_better = match marks[first.index()] {
            _ if is_marked => count > own.count || is_program && count > 1,
            // Above `expression`, a rule `arguments` that nothing uses yet is no start.
            true if is_in_cycle => {
                // Nor is a `loop` that its author forgot to use, with most of the grammar below it.
                let closes_file = count == grammar.names.len() && rule.index() * 2 >= count;
                // A last rule that only names the cycle, as `json = value` does, is there to be the start.
                let is_its_name = matches!(grammar.alternatives(rule), &[only] if grammar.symbols(only).len() == 1);
                // So is a `statement` below `expression` and its operands.
                let is_above_it = name_of(first) == StartName::Expression && name_of(rule) == StartName::Statement;
                closes_file && (is_its_name || is_above_it) && is_unused()
                    || count >= own.count + 2 && (count >= own.count * 2 || closes_file)
            }
            true => count >= own.count + 2 || count == grammar.names.len(),
            false => count >= own.count * 3 && count > own.count + usize::from(own.count > 1) + 1,
        };
        // Of two that reach about as much, the one that says it is the start is. An unused `program` always is.
        let is_unused_program = is_program && is_unused();
        is_better.then_some((is_unused_program, if is_marked { count * 2 } else { count }, Reverse(rule)))
    });
    let (_, _, Reverse(best)) = rivals.max()?;
    Some(closing_choice(grammar, best).or_else(|| last_of_rising_cycle(grammar, best, has_usual_name)).unwrap_or(best))
}

/// All rules of a cycle reach as much. If `member` is in one, this is the rule there that is named `program` or the like,
/// or else the one that is a choice among most of the rules above it, as `statement` is after `if`, `while` and `call`.
fn top_of_cycle(grammar: &Grammar, member: RuleId, has_usual_name: &dyn Fn(RuleId) -> bool) -> Option<RuleId> {
    let users: Vec<RuleId> = users(grammar, member).filter(|&user| user != member).take(CANDIDATES).collect();
    if users.is_empty() || has_usual_name(member) {
        return None;
    }
    let below = reach(grammar, member).marks;
    let is_named_so = |&rule: &RuleId| grammar.name(rule).len() > 3 && has_usual_name(rule) && below[rule.index()];
    let named = candidates(grammar).find(is_named_so).filter(|&rule| reach(grammar, rule).marks[member.index()]);
    let gathers = |&user: &RuleId| {
        let sole = grammar.alternatives(user).iter().filter_map(|&alt| match *grammar.symbols(alt) {
            [Symbol::Rule(only)] if only < user => Some(only),
            _ => None,
        });
        let gathered: Vec<RuleId> = sole.collect();
        // An `if statement` is one kind of `statement`. A `compound statement` may well be a whole program.
        let [kind, all] = [member, user].map(|rule| grammar.name(rule).trim_matches(['<', '>']).to_lowercase());
        let is_kind = kind.ends_with(&all) && all.len() > 3 && !kind.contains("compound") && !kind.contains("block");
        below[user.index()]
            && gathered.contains(&member)
            && (is_kind || gathered.len() > 2 && gathered.len() * 3 > user.index() * 2)
    };
    named.or_else(|| users.into_iter().find(gathers))
}

/// Where the top of a grammar that is written bottom-up is a cycle, the author's start is the rule that gathers those
/// above it: `element → text | code | echo`.
fn closing_choice(grammar: &Grammar, member: RuleId) -> Option<RuleId> {
    if is_choice_of(grammar, member, &|_| true) {
        return None;
    }
    let below = reach(grammar, member).marks;
    users(grammar, member)
        .take(CANDIDATES)
        .find(|&user| below[user.index()] && is_choice_of(grammar, user, &|only| only < user))
}

/// Whether `rule` has several alternatives, and each is one rule that `is_wanted`.
fn is_choice_of(grammar: &Grammar, rule: RuleId, is_wanted: &dyn Fn(RuleId) -> bool) -> bool {
    let is_one_rule = |&alt| matches!(*grammar.symbols(alt), [Symbol::Rule(only)] if is_wanted(only));
    grammar.alternatives(rule).len() > 1 && grammar.alternatives(rule).iter().all(is_one_rule)
}

/// The last rule of the cycle that `member` begins, if the rules in between mostly use those above them.
fn last_of_rising_cycle(grammar: &Grammar, member: RuleId, has_usual_name: &dyn Fn(RuleId) -> bool) -> Option<RuleId> {
    let below = reach(grammar, member).marks;
    let between: Vec<RuleId> = candidates(grammar).filter(|&rule| rule >= member && below[rule.index()]).collect();
    let last =
        *between.last().filter(|&&last| !has_usual_name(member) && reach(grammar, last).marks[member.index()])?;
    let (mut upward, mut downward) = (0, 0);
    for &rule in between.iter().take(CANDIDATES) {
        let mut users: Vec<RuleId> = users(grammar, rule).filter(|user| between.binary_search(user).is_ok()).collect();
        users.sort_unstable();
        users.dedup();
        upward += users.iter().filter(|&&user| user > rule).count();
        downward += users.iter().filter(|&&user| user < rule).count();
    }
    (upward > downward).then_some(last)
}
