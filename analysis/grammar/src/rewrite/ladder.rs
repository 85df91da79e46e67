//! The order in which the operators of a rule bind: as declared, or else as is usual for their marks and names.

use super::{
    binders::is_binder,
    draft::Draft,
    expr::{Expr, Sequence, body_of},
    role::lower_words_of,
};
use crate::grammar::{Associativity, Grammar, Precedence, RuleId, TerminalId, TerminalKind};

/// The usual operators, loosest first: a word for the level that they head, and whether they group to the right.
const LADDER: [(&str, bool, &[&str]); 18] = [
    ("assignment", true, &["=", ":=", "+=", "-=", "*=", "/=", "%="]),
    ("equivalence", false, &["<->", "<=>", "↔", "⇔", "iff"]),
    ("implication", true, &["->", "=>", "→", "⇒", "implies"]),
    ("conditional", true, &["?"]),
    ("pipeline", false, &["|>"]),
    ("coalescing", true, &["??"]),
    ("disjunction", false, &["or", "||", "∨", "\\/", "xor", "orelse"]),
    ("conjunction", false, &["and", "&&", "∧", "/\\", "andalso"]),
    ("union", false, &["|"]),
    ("exclusion", false, &["⊕"]),
    ("intersection", false, &["&"]),
    ("comparison", false, &COMPARISONS),
    ("cons", true, &["::"]),
    ("range", false, &["..", "..=", "..<"]),
    ("shift", false, &["<<", ">>"]),
    ("sum", false, &["+", "-", "−", "++", "plus", "minus"]),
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
    pub(super) word: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The operator's declared level or, if it has none, the one that it comes right after.
    level: Option<u32>,
    /// For one that has none, an index into [`LADDER`]. Operators that are not on it share one level, above it.
    rung: Option<usize>,
}

struct Operator {
    between: Sequence,
    /// Its usual place, even if another is declared.
    rung: usize,
    declared: Option<Precedence>,
    /// If it has no declared level, the one that it takes from the others.
    place: Option<Rank>,
}

impl Operator {
    fn rank(&self) -> Rank {
        match self.declared {
            Some(declared) => Rank { level: Some(declared.level), rung: None },
            None => self.place.unwrap_or(Rank { level: None, rung: Some(self.rung) }),
        }
    }
}

/// Where only `+` and `**` are declared, `-` still stands beside `+`, and `*` between the two.
fn place_among_the_declared(operators: &mut [Operator]) {
    let declared: Vec<(usize, Precedence)> = operators.iter().filter_map(|it| Some((it.rung, it.declared?))).collect();
    for operator in operators {
        // A level that forbids chains would take sentences away from an operator that joins it.
        let is_peer = |&&(rung, precedence): &&(usize, Precedence)| {
            rung == operator.rung && rung < LADDER.len() && precedence.associativity != Associativity::Forbidden
        };
        let looser = declared.iter().filter(|&&(rung, _)| rung <= operator.rung).map(|(_, it)| it.level).max();
        operator.place = Some(match declared.iter().find(is_peer) {
            Some((_, peer)) => Rank { level: Some(peer.level), rung: None },
            None => Rank { level: looser, rung: Some(operator.rung) },
        });
    }
}

/// What stands between two uses of `rule`, if `sequence` begins and ends with one.
pub(super) fn middle(sequence: &[Expr], rule: RuleId) -> Option<&[Expr]> {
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
            if has_several_levels(draft, choices) && stated.is_none() {
                operators.extend(choices.iter().map(|choice| operator(draft, choice, None)));
            } else {
                operators.push(operator(draft, between, stated));
            }
        }
        read_in_company(draft, &mut operators);
        place_among_the_declared(&mut operators);
        operators.sort_by_key(Operator::rank);
        let level = |operators: &[Operator]| {
            let usual = LADDER.get(operators[0].rung);
            let is_right = usual.is_some_and(|&(_, is_right, _)| is_right);
            let declared = operators.iter().find_map(|it| it.declared).map(|it| it.associativity);
            let are_all_declared = operators.iter().all(|it| it.declared.is_some());
            let declared = declared.filter(|&it| it != Associativity::Unstated);
            Level {
                operators: operators.iter().map(|operator| operator.between.clone()).collect(),
                associativity: declared.unwrap_or(if is_right { Associativity::Right } else { Associativity::Left }),
                is_declared: declared.is_some() && are_all_declared,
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

    /// The levels that are looser than the prefix operators, and the power that is tighter, if there is one.
    pub(super) fn split_at_prefixes(&self) -> (&[Level], &[Level]) {
        self.levels.split_at(self.levels.len() - usize::from(self.has_power))
    }

    pub fn is_declared(&self) -> bool {
        self.levels.iter().all(|level| level.is_declared)
    }
}

/// Whether the place of each of these operators is declared or known, and is not the same for all.
pub(super) fn has_several_levels(draft: &Draft, choices: &[Sequence]) -> bool {
    let ranks: Vec<Rank> = choices.iter().map(|choice| operator(draft, choice, None).rank()).collect();
    ranks.iter().all(|rank| rank.rung != Some(LADDER.len())) && ranks.iter().any(|rank| *rank != ranks[0])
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
    Operator { between: between.to_vec(), rung: rung(draft, between), declared: stated.or(precedence), place: None }
}

/// Some marks mean different things in different languages. Beside `<`, `and` or `:=` and with no `==`, `=` compares, as
/// in Pascal and SQL. Beside `&` and `|`, `^` is C's exclusive or. Beside `->`, `&` and `|` are those of logic.
fn read_in_company(draft: &Draft, operators: &mut [Operator]) {
    let marks: Vec<Option<&str>> = operators.iter().map(|operator| mark(draft, &operator.between)).collect();
    let has = |mark: &str| marks.contains(&Some(mark));
    let is_logical =
        |mark: &Option<&str>| mark.is_some_and(|it| ["and", "or"].iter().any(|word| word.eq_ignore_ascii_case(it)));
    let compares = (has("<") || has(":=") || marks.iter().any(is_logical)) && !has("==");
    let is_logic = ["->", "=>", "→", "<->"].into_iter().any(has) && !has("+");
    let meanings = [
        ("=", "<", compares),
        ("^", "⊕", has("&") && has("|") && !is_logic),
        ("|", "or", is_logic),
        ("&", "and", is_logic),
    ];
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

/// The prefix operators that are declared or known to be looser than a level which they will be put below, as `NOT` is beside `=`.
pub(super) fn loose_prefixes(draft: &Draft, rule: RuleId, ladder: &Ladder) -> Vec<Sequence> {
    let (looser, _) = ladder.split_at_prefixes();
    let above = || looser.iter().flat_map(|level| &level.operators);
    let level_of = |between: &Sequence| {
        let this = [Expr::Rule(rule)];
        declared_level(draft, &[&this, &between[..], &this].concat(), between)
    };
    let tightest = above().filter_map(level_of).max();
    let is_loose = |&(sequence, marks): &(&Sequence, &[Expr])| {
        // A `-` that has only the precedence of the binary one is meant to bind tightly.
        let is_binary_too = draft.stated_precedence(sequence).is_none() && above().any(|between| between == marks);
        let is_negation = mark(draft, marks).is_some_and(|it| it.eq_ignore_ascii_case("not"));
        let usually = is_negation && looser.iter().any(|level| level.word == Some("comparison"));
        !is_binary_too && declared_level(draft, sequence, marks).map_or(usually, |own| Some(own) < tightest)
    };
    prefix_operators(draft, rule).into_iter().filter(is_loose).map(|(_, marks)| marks.to_vec()).collect()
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
