//! Splits an ambiguous expression rule into levels of precedence: as declared, or else as is usual.
//!
//! ```text
//! E → E + E | E * E | id        E → E + T | T
//!                               T → T * F | F
//!                               F → id
//! ```

use super::{
    binders::{Reach, end_row_with, is_binder, names_binders, take_binders},
    draft::{Cost, Draft},
    expr::{Expr, Sequence, body_of},
    role::{Role, alone, lower_words_of},
};
use crate::grammar::{Associativity, Grammar, Precedence, RuleId, TerminalId, TerminalKind};

/// The usual operators, loosest first: a word for the level that they head, and whether they group to the right.
const LADDER: [(&str, bool, &[&str]); 17] = [
    ("assignment", true, &["=", ":=", "+=", "-=", "*=", "/=", "%="]),
    ("equivalence", false, &["<->", "<=>", "↔", "⇔", "iff"]),
    ("implication", true, &["->", "=>", "→", "⇒", "implies"]),
    ("conditional", true, &["?"]),
    ("pipeline", false, &["|>"]),
    ("coalescing", true, &["??"]),
    ("disjunction", false, &["or", "||", "∨", "xor", "orelse"]),
    ("conjunction", false, &["and", "&&", "∧", "andalso"]),
    ("union", false, &["|"]),
    ("exclusion", false, &["⊕"]),
    ("intersection", false, &["&"]),
    ("comparison", false, &COMPARISONS),
    ("range", false, &["..", "..=", "..<"]),
    ("shift", false, &["<<", ">>"]),
    ("sum", false, &["+", "-", "−", "plus", "minus"]),
    ("term", false, &["*", "/", "//", "%", "×", "÷", "·", "div", "mod", "modulo", "times", "mul", "divide", "star"]),
    ("power", true, &["^", "**", "↑", "exp"]),
];

#[rustfmt::skip]
const COMPARISONS: [&str; 27] = [
    "==", "!=", "===", "!==", "<>", "<", ">", "<=", ">=", "≤", "≥", "≠",
    "eq", "ne", "neq", "lt", "le", "leq", "lte", "gt", "ge", "geq", "gte", "in", "is", "like", "instanceof",
];

/// How the words in the names of operators begin, as in `RELOP` or `logicalOperator`, each with a mark of that level.
const NAME_BEGINNINGS: [(&str, &str); 15] = [
    ("assign", "="),
    ("logic", "and"),
    ("bool", "and"),
    ("compar", "<"),
    ("cmp", "<"),
    ("rel", "<"),
    ("equal", "<"),
    ("less", "<"),
    ("greater", "<"),
    ("shift", "<<"),
    ("add", "+"),
    ("sub", "+"),
    ("mul", "*"),
    ("div", "*"),
    ("pow", "^"),
];

/// The precedence that a split follows.
#[derive(Clone, Debug)]
pub struct Ladder {
    /// The loosest first.
    pub levels: Vec<Level>,
    /// Whether there are operators with one operand. They bind tightest, whatever is declared, but for a power.
    pub has_unary: bool,
    /// Whether the last level binds tighter than the prefix operators, as the `^` of `-a ^ b` does.
    pub has_power: bool,
    /// What stands before the operand, in each binder or loose prefix operator that a split has left with only one.
    pub cut_short: Vec<Sequence>,
}

#[derive(Clone, Debug)]
pub struct Level {
    /// What stands between the two operands, for each operator.
    pub operators: Vec<Sequence>,
    pub associativity: Associativity,
    pub is_declared: bool,
    /// What such a level is usually called.
    word: Option<&'static str>,
}

/// Declared levels are looser than the others.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Declared(u32),
    /// An index into [`LADDER`]. Operators that are not on it share one level, above it.
    Usual(usize),
}

struct Operator {
    between: Sequence,
    /// Its usual place, even if another is declared.
    rung: usize,
    declared: Option<Precedence>,
}

impl Operator {
    fn rank(&self) -> Rank {
        self.declared.map_or(Rank::Usual(self.rung), |declared| Rank::Declared(declared.level))
    }
}

fn middle(sequence: &[Expr], rule: RuleId) -> Option<&[Expr]> {
    sequence.strip_prefix(&[Expr::Rule(rule)])?.strip_suffix(&[Expr::Rule(rule)])
}

/// How many alternatives of `rule` both begin and end with it.
pub fn binary_operators(grammar: &Grammar, rule: RuleId) -> usize {
    body_of(grammar, rule).iter().filter(|sequence| middle(sequence, rule).is_some()).count()
}

impl Ladder {
    /// `None` if `rule` has no operator between two uses of itself.
    pub fn of(draft: &Draft, rule: RuleId) -> Option<Self> {
        let alternatives = &draft.rule(rule).alternatives;
        let mut operators: Vec<Operator> = Vec::new();
        for sequence in alternatives {
            let Some(between) = middle(sequence, rule) else { continue };
            let stated = draft.stated_precedence(sequence);
            // `E ( + | * ) E` has two operators, and `E ( + | - ) E` may stay one.
            let choices = match between {
                [Expr::Group(group)] if group.is_once() => group.alternatives.as_slice(),
                _ => &[],
            };
            let choices: Vec<Operator> = choices.iter().map(|choice| operator(draft, choice, stated)).collect();
            let are_known = choices.iter().all(|choice| choice.rank() != Rank::Usual(LADDER.len()));
            if are_known && choices.iter().any(|choice| choice.rank() != choices[0].rank()) {
                operators.extend(choices);
            } else {
                operators.push(operator(draft, between, stated));
            }
        }
        read_in_company(draft, &mut operators);
        operators.sort_by_key(Operator::rank);
        let level = |operators: &[Operator]| {
            let usual = LADDER.get(operators[0].rung);
            let is_right = usual.is_some_and(|&(_, is_right, _)| is_right);
            let declared = operators[0].declared.map(|it| it.associativity).filter(|&it| it != Associativity::Unstated);
            Level {
                operators: operators.iter().map(|operator| operator.between.clone()).collect(),
                associativity: declared.unwrap_or(if is_right { Associativity::Right } else { Associativity::Left }),
                is_declared: declared.is_some(),
                word: usual.map(|&(word, ..)| word),
            }
        };
        let levels: Vec<Level> = operators.chunk_by(|a, b| a.rank() == b.rank()).map(level).collect();
        let this = Some(&Expr::Rule(rule));
        let is_unary = |it: &Sequence| (it.first() == this) != (it.last() == this) && !is_binder(draft, it, rule);
        let has_unary = alternatives.iter().any(is_unary);
        let tightest = operators.last()?;
        let is_looser = |&(sequence, marks): &(&Sequence, &[Expr])| match tightest.declared {
            Some(power) => declared_level(draft, sequence, marks).is_some_and(|level| level < power.level),
            None => levels[levels.len() - 1].word == Some("power"),
        };
        let prefixes = prefix_operators(draft, rule);
        let is_right = levels[levels.len() - 1].associativity == Associativity::Right;
        let has_power = is_right && !prefixes.is_empty() && prefixes.iter().all(is_looser);
        Some(Self { levels, has_unary, has_power, cut_short: Vec::new() })
    }

    pub fn is_declared(&self) -> bool {
        self.levels.iter().all(|level| level.is_declared)
    }
}

fn operator(draft: &Draft, between: &[Expr], stated: Option<Precedence>) -> Operator {
    let mut precedence = None;
    for item in between {
        item.visit(&mut |leaf| {
            if let Expr::Terminal(terminal) = leaf {
                precedence = draft.terminal(*terminal).precedence.or(precedence);
            }
        });
    }
    Operator { between: between.to_vec(), rung: rung(draft, between), declared: stated.or(precedence) }
}

/// Two marks mean different things in different languages. Beside `<`, `and` or `:=` and with no `==`, `=` compares, as
/// in Pascal and SQL. Beside `&` and `|`, `^` is C's exclusive or.
fn read_in_company(draft: &Draft, operators: &mut [Operator]) {
    let marks: Vec<Option<&str>> = operators.iter().map(|operator| mark(draft, &operator.between)).collect();
    let has = |mark: &str| marks.contains(&Some(mark));
    let is_logical =
        |mark: &Option<&str>| mark.is_some_and(|it| ["and", "or"].iter().any(|word| word.eq_ignore_ascii_case(it)));
    let compares = (has("<") || has(":=") || marks.iter().any(is_logical)) && !has("==");
    let meanings = [("=", "<", compares), ("^", "⊕", has("&") && has("|"))];
    // Who writes `<+>` has every token in angle brackets, so that `<->` is a minus.
    let are_in_angles = has("<+>");
    let rung_of = |mark: &str| match meanings.iter().find(|&&(own, _, holds)| holds && mark == own) {
        Some((_, meant, _)) => of_mark(meant),
        None => {
            of_mark(mark.strip_prefix('<')?.strip_suffix('>')?).filter(|_| are_in_angles || of_mark(mark).is_none())
        }
    };
    let rungs: Vec<Option<usize>> = marks.iter().map(|&mark| rung_of(mark?)).collect();
    for (operator, rung) in operators.iter_mut().zip(rungs).filter(|(operator, _)| operator.declared.is_none()) {
        operator.rung = rung.unwrap_or(operator.rung);
    }
}

/// Brings in the operators that have rules of their own, as in `E → B | id` with `B → E + E`. `None` if no binary
/// operator has. A binder that takes all that follows keeps its rule.
pub fn gather_operators(draft: &mut Draft, rule: RuleId, reach: Reach) -> Option<Cost> {
    let base = draft.clone();
    let this = Some(&Expr::Rule(rule));
    let (mut alternatives, mut substituted, mut has_binary) = (Vec::new(), Vec::new(), false);
    for sequence in &base.rule(rule).alternatives {
        if let [Expr::Rule(used)] = sequence[..]
            && let body = &base.rule(used).alternatives
            && used != rule
            && body
                .iter()
                .all(|operation| operation.len() > 1 && (operation.first() == this || operation.last() == this))
            && !(reach == Reach::All && names_binders(&base, sequence, rule))
        {
            has_binary |= body.iter().any(|operation| middle(operation, rule).is_some());
            alternatives.extend(body.iter().cloned());
            substituted.push(used);
        } else {
            alternatives.push(sequence.clone());
        }
    }
    if !has_binary {
        return None;
    }
    *draft.alternatives_mut(rule) = alternatives;
    Some(Cost { substituted, orphans: draft.remove_orphans(&base) })
}

/// Returns the precedence that it followed. Only `nonassoc` changes the language: it takes out the chains.
pub fn split_into_levels(draft: &mut Draft, rule: RuleId, reach: Reach) -> Option<Ladder> {
    let mut ladder = Ladder::of(draft, rule)?;
    let alternatives = &draft.rule(rule).alternatives;
    let binders = alternatives.iter().filter(|sequence| reach == Reach::OneOperand && is_binder(draft, sequence, rule));
    ladder.cut_short = binders.map(|sequence| sequence[..sequence.len() - 1].to_vec()).collect();
    ladder.cut_short.extend(loose_prefixes(draft, rule, &ladder));
    // A binder that takes all that follows leaves a conflict, for which its precedence is still needed.
    if reach == Reach::OneOperand || !alternatives.iter().any(|sequence| is_binder(draft, sequence, rule)) {
        draft.set_has_levels(rule);
    }
    // Beside `E -> E` or `E E` alone, a binder can stand above the operators, where it leaves no conflict.
    let only = ladder.levels.first().filter(|_| ladder.levels.len() == 1 && !ladder.has_unary && reach == Reach::All);
    let is_right = only.is_some_and(|level| level.associativity == Associativity::Right);
    let is_row = only.is_some_and(|level| level.associativity == Associativity::Left && level.operators == [[]]);
    let binders = if is_right || is_row { take_binders(draft, rule) } else { Vec::new() };
    build_levels(draft, rule, &ladder, reach)?;
    if is_row && !binders.is_empty() {
        end_row_with(draft, rule, binders);
    } else {
        draft.alternatives_mut(rule).extend(binders);
    }
    Some(ladder)
}

/// The alternatives like `- E`, each with what stands before its operand. Binders are not among them.
fn prefix_operators(draft: &Draft, rule: RuleId) -> Vec<(&Sequence, &[Expr])> {
    let this = [Expr::Rule(rule)];
    let unary = draft.rule(rule).alternatives.iter().filter(|it| !it.starts_with(&this) && !is_binder(draft, it, rule));
    unary.filter_map(|sequence| Some((sequence, sequence.strip_suffix(&this)?))).collect()
}

/// `marks` are the operator of the alternative `sequence`.
fn declared_level(draft: &Draft, sequence: &Sequence, marks: &[Expr]) -> Option<u32> {
    operator(draft, marks, draft.stated_precedence(sequence)).declared.map(|declared| declared.level)
}

/// The prefix operators that are declared looser than a level which they will be put below, as `NOT` is beside `=`.
fn loose_prefixes(draft: &Draft, rule: RuleId, ladder: &Ladder) -> Vec<Sequence> {
    let above =
        || ladder.levels[..ladder.levels.len() - usize::from(ladder.has_power)].iter().flat_map(|it| &it.operators);
    let level_of = |between: &Sequence| {
        let this = [Expr::Rule(rule)];
        declared_level(draft, &[&this, &between[..], &this].concat(), between)
    };
    let tightest = above().filter_map(level_of).max();
    let is_loose = |&(sequence, marks): &(&Sequence, &[Expr])| {
        // A `-` that has only the precedence of the binary one is meant to bind tightly.
        let is_binary_too = draft.stated_precedence(sequence).is_none() && above().any(|between| between == marks);
        !is_binary_too && declared_level(draft, sequence, marks).is_some_and(|own| Some(own) < tightest)
    };
    prefix_operators(draft, rule).into_iter().filter(is_loose).map(|(_, marks)| marks.to_vec()).collect()
}

fn build_levels(draft: &mut Draft, rule: RuleId, ladder: &Ladder, reach: Reach) -> Option<()> {
    let this = Expr::Rule(rule);
    let others = draft.rule(rule).alternatives.iter().filter(|sequence| middle(sequence, rule).is_none()).cloned();
    let (postfix, others): (Vec<Sequence>, Vec<Sequence>) =
        others.partition(|sequence| sequence.first() == Some(&this));
    let is_prefix = |it: &Sequence| it.last() == Some(&this) && !(reach == Reach::All && is_binder(draft, it, rule));
    let (prefix, atoms): (Vec<Sequence>, Vec<Sequence>) = others.into_iter().partition(is_prefix);
    if atoms.is_empty() || postfix.iter().any(|sequence| sequence.len() == 1) {
        return None;
    }
    // A last level that would be only a name, or only empty, is left out: `S → S a S | ε` becomes `S → S a | ε`.
    // So is the one terminal of a row, which no other operand will join: `L → L L | "-"`.
    let is_row = ladder.levels.iter().all(|level| level.operators == [[]]);
    let is_a_name = |atom: &Sequence| match atom[..] {
        [] | [Expr::Rule(_)] => true,
        [Expr::Terminal(terminal)] => {
            is_row || matches!(draft.terminal(terminal).kind, TerminalKind::Name(_) | TerminalKind::Token(_))
        }
        _ => false,
    };
    let is_one_name = atoms.len() == 1 && postfix.is_empty() && is_a_name(&atoms[0]);
    let only_atom = atoms.first().filter(|_| is_one_name && prefix.is_empty());
    let is_arithmetic = |level: &Level| matches!(level.word, Some("sum" | "term" | "power"));
    let is_logical =
        |level: &Level| matches!(level.word, Some("equivalence" | "implication" | "disjunction" | "conjunction"));
    let mut current = rule;
    let (levels, power) = ladder.levels.split_at(ladder.levels.len() - usize::from(ladder.has_power));
    for (at, level) in levels.iter().enumerate() {
        let word = match levels.get(at + 1) {
            Some(tighter) => tighter.word.unwrap_or("operation"),
            None if !prefix.is_empty() && !ladder.levels.iter().all(is_logical) => "unary",
            None if ladder.levels.iter().any(is_arithmetic) => {
                let is_free = |word: &&str| alone(&draft.namer, &draft.rule(rule).name, word).is_some();
                ["factor", "primary", "operand"].into_iter().find(is_free).unwrap_or("factor")
            }
            None => Role::ITEM,
        };
        let this = [Expr::Rule(current)];
        let (next, operand) = match only_atom.filter(|_| at + 1 == ladder.levels.len()) {
            Some(atom) => (None, atom.clone()),
            None => {
                let next = draft.add_rule(rule, Role::Level(word));
                (Some(next), vec![Expr::Rule(next)])
            }
        };
        let (left, right): (&[Expr], &[Expr]) = match level.associativity {
            Associativity::Right => (&operand, &this),
            Associativity::Forbidden => (&operand, &operand),
            Associativity::Left | Associativity::Unstated => (&this, &operand),
        };
        let operations = level.operators.iter().map(|operator| [left, operator, right].concat());
        *draft.alternatives_mut(current) = operations.chain([operand.clone()]).collect();
        let Some(next) = next else { return Some(()) };
        current = next;
    }
    let prefixed = prefix.iter().map(|sequence| [&sequence[..sequence.len() - 1], &[Expr::Rule(current)]].concat());
    *draft.alternatives_mut(current) = prefixed.collect();
    if let [power] = power {
        // `unary → - unary | power` and `power → primary ^ unary | primary`, which keeps `a ^ -b`.
        let level = draft.add_rule(rule, Role::Level(power.word.unwrap_or("operation")));
        draft.alternatives_mut(current).push(vec![Expr::Rule(level)]);
        let primary = (!is_one_name).then(|| draft.add_rule(rule, Role::Level("primary")));
        let operand = primary.map_or_else(|| atoms[0].clone(), |primary| vec![Expr::Rule(primary)]);
        let operations = power.operators.iter().map(|it| [&operand[..], it, &[Expr::Rule(current)]].concat());
        *draft.alternatives_mut(level) = operations.chain([operand.clone()]).collect();
        let Some(primary) = primary else { return Some(()) };
        current = primary;
    } else if !prefix.is_empty() && !postfix.is_empty() {
        let next = draft.add_rule(rule, Role::Level("primary"));
        draft.alternatives_mut(current).push(vec![Expr::Rule(next)]);
        current = next;
    }
    let suffixed = postfix.iter().map(|sequence| [&[Expr::Rule(current)], &sequence[1..]].concat());
    draft.alternatives_mut(current).extend(suffixed.chain(atoms));
    Some(())
}

impl Level {
    /// What each operator is called. Juxtaposition has no mark.
    pub fn marks<'a>(&'a self, draft: &'a Draft) -> impl Iterator<Item = Option<&'a str>> {
        self.operators.iter().map(|operator| mark(draft, operator))
    }

    /// The terminals that a declaration of this level would list. `None` if an operator has none.
    pub fn terminals(&self) -> Option<Vec<TerminalId>> {
        let mut terminals = Vec::new();
        for operator in &self.operators {
            let before = terminals.len();
            operator.first()?.visit(&mut |leaf| {
                if let Expr::Terminal(terminal) = leaf {
                    terminals.push(*terminal);
                }
            });
            if terminals.len() == before {
                return None;
            }
        }
        Some(terminals)
    }
}

fn mark<'a>(draft: &'a Draft, operator: &[Expr]) -> Option<&'a str> {
    match operator.first()? {
        Expr::Terminal(terminal) => match &draft.terminal(*terminal).kind {
            TerminalKind::Literal(text) => Some(text),
            _ => Some(&draft.terminal(*terminal).spelling),
        },
        Expr::Rule(rule) => Some(&draft.rule(*rule).name),
        Expr::Group(group) => mark(draft, group.alternatives.first()?),
    }
}

fn of_mark(mark: &str) -> Option<usize> {
    LADDER.iter().position(|(.., marks)| marks.contains(&mark.to_lowercase().as_str()))
}

/// An index into [`LADDER`], or its length. An operator is known by its mark, by the marks of its rule,
/// or by a word of its name: `"+"`, `op → "+" | "-"`, `T_PLUS`, `ADDOP`.
fn rung(draft: &Draft, operator: &[Expr]) -> usize {
    let of_word = |word: &String| {
        let known = NAME_BEGINNINGS.iter().find(|(beginning, _)| word.starts_with(beginning));
        of_mark(word).or_else(|| of_mark(known?.1))
    };
    let own = mark(draft, operator).unwrap_or("");
    let of_rule = || {
        let [Expr::Rule(rule)] = *operator else { return None };
        // Beside `<`, `=` is a comparison; and `^` does not make `+` group to the right.
        let rungs = draft.rule(rule).alternatives.iter().filter_map(|choice| of_mark(mark(draft, choice)?));
        rungs.max_by_key(|&rung| {
            let (_, is_right, _) = LADDER[rung];
            (!is_right, rung)
        })
    };
    of_mark(own).or_else(of_rule).or_else(|| lower_words_of(own)?.iter().find_map(of_word)).unwrap_or(LADDER.len())
}
