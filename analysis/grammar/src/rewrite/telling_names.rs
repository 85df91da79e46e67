//! Names new rules by their place, where a number would say nothing.
//!
//! ```text
//! set_rest → "[" e "]" set_rest2        set_rest → "[" e "]" set_after_bracket
//!          | "=" set_rest3                       | "=" set_after_equals
//! ```

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{
    draft::Draft,
    expr::{Expr, Sequence, count_uses, each_list},
    role::{Role, alone, extended, is_worded, lower_words_of, without_brackets},
};
use crate::grammar::{RuleId, TerminalKind};

const LONGEST_NAME: usize = 48;
const LONGEST_WITH_STEM: usize = 24;
/// With more new rules from one rule, numbers will do.
const LARGEST_FAMILY: usize = 30;
const MARKS: [(&str, &str); 25] = [
    ("(", "paren"),
    (")", "parens"),
    ("[", "bracket"),
    ("]", "brackets"),
    ("{", "brace"),
    ("}", "braces"),
    (",", "comma"),
    (".", "dot"),
    (":", "colon"),
    (";", "semicolon"),
    ("=", "equals"),
    (":=", "assign"),
    ("+", "plus"),
    ("-", "minus"),
    ("*", "star"),
    ("**", "stars"),
    ("/", "slash"),
    ("!", "bang"),
    ("?", "question"),
    ("<", "less"),
    (">", "greater"),
    ("|", "bar"),
    ("@", "at"),
    ("#", "hash"),
    ("->", "arrow"),
];

/// Renames the rules that `base` lacks.
pub fn give_telling_names(draft: &mut Draft, base: &Draft) {
    let uses = uses_of_new_rules(draft, base);
    let mut families: BTreeMap<(RuleId, bool), Vec<RuleId>> = BTreeMap::new();
    for rule in draft.live_changes(base).into_iter().filter(|rule| rule.index() >= base.len()) {
        if name_by_item(draft, rule, &uses).is_some_and(|name| draft.rename(rule, name).is_some()) {
            continue;
        }
        let Some(role @ (Role::Rest | Role::Tail)) = draft.rule(rule).role else { continue };
        let name = name_for_operators(draft, rule, &uses).or_else(|| name_after_operand(draft, rule, &uses));
        let is_named = name.is_some_and(|name| draft.rename(rule, name).is_some());
        if !is_named {
            families.entry((draft.rule(rule).stem, role == Role::Rest)).or_default().push(rule);
        }
    }
    for ((stem, _), family) in families {
        let is_numbered = |&rule: &RuleId| without_brackets(&draft.rule(rule).name).ends_with(char::is_numeric);
        // What is left of a removed rule has the first claim to the plain name.
        let remainder = draft.remainder_of(stem).filter(is_numbered);
        if family.len() <= LARGEST_FAMILY && (remainder.is_some() || family.iter().any(is_numbered)) {
            name_family(draft, stem, &family, &uses);
            remainder.into_iter().for_each(|rule| draft.renumber(rule));
        }
    }
}

/// A place where a new rule is used.
struct Use {
    user: RuleId,
    /// What its alternative has before it.
    before: Sequence,
    is_last: bool,
}

type Uses = FxHashMap<RuleId, Vec<Use>>;

fn uses_of_new_rules(draft: &Draft, base: &Draft) -> Uses {
    let mut uses = Uses::default();
    for user in draft.live_changes(base) {
        each_list(&draft.rule(user).alternatives, &mut |list| {
            for sequence in list {
                for (at, item) in sequence.iter().enumerate() {
                    if let Expr::Rule(rule) = *item
                        && rule.index() >= base.len()
                        && rule != user
                    {
                        uses.entry(rule).or_default().push(Use {
                            user,
                            before: sequence[..at].to_vec(),
                            is_last: at + 1 == sequence.len(),
                        });
                    }
                }
            }
        });
    }
    uses
}

/// `field [ "," [ … ] ]` is `field_list`. Between brackets, `ε | args` is no rest, but `args_opt`.
fn name_by_item(draft: &Draft, rule: RuleId, uses: &Uses) -> Option<SmolStr> {
    let (item, role) = match (draft.rule(rule).role?, draft.rule(rule).alternatives.as_slice()) {
        (Role::List, [list]) if list.len() == 2 => (&list[0], Role::List),
        (Role::Rest, [empty, only] | [only, empty]) if empty.is_empty() && only.len() == 1 => {
            (uses.get(&rule)?.iter().any(|used| !used.is_last).then_some(&only[0])?, Role::Option)
        }
        _ => return None,
    };
    let item = match *item {
        Expr::Rule(item) => item,
        // A list of `ID` would pass for a token, if it were named after that.
        Expr::Terminal(token) if role == Role::List && !draft.is_literal(item) => {
            let name = &draft.terminal(token).spelling;
            let is_telling = name.contains(char::is_lowercase)
                && lower_words_of(name).is_some()
                && name.starts_with(char::is_alphabetic);
            return is_telling.then(|| (draft.namer)(name, role, 0)).flatten();
        }
        _ => return None,
    };
    let is_telling = !draft.is_new(item) && is_worded(&draft.rule(item).name);
    is_telling.then(|| (draft.namer)(&draft.rule(item).name, role, 0)).flatten()
}

/// With `product = unary product_tail`, the rule for `product_tail sum_tail` is `after_unary`.
fn name_for_operators(draft: &Draft, rule: RuleId, uses: &Uses) -> Option<SmolStr> {
    let [only] = draft.rule(rule).alternatives.as_slice() else { return None };
    let [Expr::Rule(tail), _, ..] = only[..] else { return None };
    if draft.rule(tail).role != Some(Role::Tail) {
        return None;
    }
    let level = draft.rule(tail).stem;
    let [Expr::Rule(operand)] = uses.get(&tail)?.iter().find(|used| used.user == level)?.before[..] else {
        return None;
    };
    let after = alone(&draft.namer, &draft.rule(level).name, "after")?;
    extended(&draft.namer, &after, &lower_words_of(&draft.rule(operand).name)?)
}

/// Where `atom` has been split into `ID | atom_other`, what follows the two is `after_id` and `after_atom`.
fn name_after_operand(draft: &Draft, rule: RuleId, uses: &Uses) -> Option<SmolStr> {
    let user = draft.rule(rule).origin;
    let is_other = |item: &Expr| matches!(*item, Expr::Rule(it) if draft.rule(it).role == Some(Role::Other));
    let other = draft.rule(user).alternatives.iter().filter_map(|it| it.first()).find(|it| is_other(it))?;
    let &Expr::Rule(other) = other else { return None };
    let operand = draft.rule(other).stem;
    let direct = uses.get(&rule)?.iter().find(|used| used.user == user && used.is_last)?;
    let words = match direct.before.as_slice() {
        [only] if is_other(only) => lower_words_of(&draft.rule(operand).name)?,
        [_] if draft.rule(operand).alternatives.contains(&direct.before) => words_for(draft, &direct.before[0])?,
        _ => return None,
    };
    extended(&draft.namer, &alone(&draft.namer, &draft.rule(user).name, "after")?, &words)
}

/// `family` are the rules with one role that are named after `stem`. If `stem` uses only one, that is simply its rest.
fn name_family(draft: &mut Draft, stem: RuleId, family: &[RuleId], uses: &Uses) {
    let is_direct = |&rule: &RuleId| count_uses(&draft.rule(stem).alternatives, rule) > 0;
    let direct: Vec<RuleId> = family.iter().copied().filter(is_direct).collect();
    let mut plain = Vec::new();
    for &rule in family {
        let candidates = if direct == [rule] { Vec::new() } else { descriptions(draft, rule, uses) };
        let is_named = candidates.iter().any(|words| {
            let name = extended(&draft.namer, &draft.rule(stem).name, words);
            let is_long = name.as_ref().is_some_and(|name| without_brackets(name).len() > LONGEST_WITH_STEM);
            let short = is_long.then(|| without_stem(draft, stem, words)).flatten();
            if short.is_some_and(|name| draft.rename(rule, name).is_some()) {
                return true;
            }
            name.filter(|name| name.len() <= LONGEST_NAME).is_some_and(|name| draft.rename(rule, name).is_some())
        });
        if !is_named {
            plain.push(rule);
        }
    }
    if plain.len() < family.len() {
        plain.into_iter().for_each(|rule| draft.renumber(rule));
    }
}

/// `after_identifier`, in place of `assignment_statement_after_identifier`.
fn without_stem(draft: &Draft, stem: RuleId, words: &[String]) -> Option<SmolStr> {
    let (first, more) = words.split_first().filter(|(first, _)| *first == "after")?;
    extended(&draft.namer, &alone(&draft.namer, &draft.rule(stem).name, first)?, more)
}

/// The words that could follow the stem in the rule's name, the best first.
fn descriptions(draft: &Draft, rule: RuleId, uses: &Uses) -> Vec<Vec<String>> {
    let uses = uses.get(&rule).map_or(&[][..], Vec::as_slice);
    let firsts: Option<Vec<&Expr>> = uses.iter().map(|used| used.before.first()).collect();
    let lasts: Option<Vec<&Expr>> = uses.iter().map(|used| used.before.last()).collect();
    let mut by_place = [firsts, lasts].map(|items| after(draft, &items?));
    by_place.sort_by_key(|words| words.as_ref().is_some_and(|words| words.iter().any(|word| word == "or")));
    [keyword(draft, rule)].into_iter().chain(by_place).flatten().collect()
}

/// `ε | "else" block` is the `else` of its rule.
fn keyword(draft: &Draft, rule: RuleId) -> Option<Vec<String>> {
    let only = match draft.rule(rule).alternatives.as_slice() {
        [empty, only] | [only, empty] if empty.is_empty() => only,
        _ => return None,
    };
    let [Expr::Terminal(first), _, ..] = only[..] else { return None };
    let TerminalKind::Literal(text) = &draft.terminal(first).kind else { return None };
    lower_words_of(text)
}

/// `after id`, or `after plus or minus`. `None` for more than two different symbols.
fn after(draft: &Draft, items: &[&Expr]) -> Option<Vec<String>> {
    let mut symbols: Vec<&Expr> = Vec::new();
    for &item in items {
        let choices = match item {
            Expr::Group(group) if group.is_once() => group.alternatives.iter().filter_map(|it| it.first()).collect(),
            _ => vec![item],
        };
        for symbol in choices {
            if symbols.len() < 3 && !symbols.contains(&symbol) {
                symbols.push(symbol);
            }
        }
    }
    let word = |word: &str| vec![word.to_owned()];
    match symbols[..] {
        [only] => Some([word("after"), words_for(draft, only)?].concat()),
        [one, other] => Some([word("after"), words_for(draft, one)?, word("or"), words_for(draft, other)?].concat()),
        _ => None,
    }
}

fn words_for(draft: &Draft, symbol: &Expr) -> Option<Vec<String>> {
    let text = match symbol {
        Expr::Rule(rule) if !draft.is_new(*rule) => &draft.rule(*rule).name,
        Expr::Terminal(terminal) => match &draft.terminal(*terminal).kind {
            TerminalKind::Literal(text) | TerminalKind::Name(text) => text,
            TerminalKind::Token(rule) => &draft.rule(*rule).name,
            _ => return None,
        },
        _ => return None,
    };
    match MARKS.iter().find(|(mark, _)| mark == text) {
        Some((_, word)) => Some(vec![(*word).to_owned()]),
        None => lower_words_of(text),
    }
}
