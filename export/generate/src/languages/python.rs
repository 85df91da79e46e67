//! Spells a plan in Python.

use bnfls_grammar::RuleId;
use heck::ToUpperCamelCase;

use crate::{
    emit::{Line, Target, escaped, joined, rows, wrapped},
    names::avoiding,
    plan::{Alternative, Count, Field, Item, Plan, Row, RuleShape, State, Statement, Step},
};

pub(crate) struct Python;

/// The keywords, what every node has, and the names that a class body uses.
const RESERVED: &str = "and as assert async await break class continue def del elif else except finally for from \
    global if import in is lambda nonlocal not or pass raise return try while with yield \
    alternative children end innermost list nodes property rule start tokens";

/// What CPython can compile, with a margin: nested loops, nested blocks, and `elif`s, each of which nests too.
const LIMITS: [(usize, &str); 3] = [(18, "nested loops"), (90, "nested blocks"), (900, "branches in a row")];

/// The most of each of [`LIMITS`] on the way to one statement.
fn nesting(statements: &[Statement]) -> [usize; 3] {
    let mut most = [0; 3];
    for statement in statements {
        for (branch, body) in statement.blocks().into_iter().enumerate() {
            let own = match statement {
                Statement::Choose { .. } => [0, 1, branch],
                Statement::Loop(_) => [1, 2, branch],
                _ => [1, 1, 0],
            };
            let inner = nesting(body);
            most = [0, 1, 2].map(|at| most[at].max(own[at] + inner[at]));
        }
    }
    most
}

/// Names the first rule that Python could not compile.
pub(crate) fn past_limit(plan: &Plan<'_>) -> Option<String> {
    plan.functions.iter().find_map(|(rule, function)| {
        let (_, (limit, what)) =
            nesting(&function.body).into_iter().zip(LIMITS).find(|&(found, (limit, _))| found > limit)?;
        Some(format!(
            "in Python, `{}` is past the limit of {limit} {what}: move some of it into another rule",
            plan.rules[rule].name
        ))
    })
}

fn string(text: &str) -> String {
    format!("\"{}\"", escaped(&text.replace('\\', "\\\\").replace('"', "\\\""), |c| format!("\\U{:08x}", c as u32)))
}

fn class(identifier: &str) -> String {
    format!("{}Node", identifier.to_upper_camel_case())
}

/// Linters take a lone `I` or `O` for a digit.
fn member(rule: &RuleShape) -> String {
    avoiding("I O", &rule.identifier.to_uppercase())
}

fn class_of(plan: &Plan<'_>, alternative: Alternative) -> String {
    class(&plan.shape(alternative).full_identifier)
}

impl Python {
    fn state(&self, plan: &Plan<'_>, state: &State<'_>) -> String {
        let moves = joined(state.moves.iter().map(|(low, high, next)| format!("(0x{low:X}, 0x{high:X}, {next})")));
        format!("({}, [{moves}]),", state.accepts.map_or("None".to_owned(), |kind| self.kinds(plan, &[kind])))
    }

    fn property(&self, plan: &Plan<'_>, field: &Field) -> String {
        let (item, all) = match field.item {
            Item::Rule(rule) => {
                let class = class(&plan.rules[&rule].identifier);
                (class.clone(), format!("self.nodes({class})"))
            }
            Item::Token(kind) => ("Token".to_owned(), format!("self.tokens({})", self.kinds(plan, &[kind]))),
        };
        let (result, value) = match field.count {
            Count::One(index) => (item, format!("{all}[{index}]")),
            Count::Optional(index) => (format!("{item} | None"), format!("optional({all}, {index})")),
            Count::List => (format!("list[{item}]"), all),
        };
        let name = avoiding(&format!("{RESERVED} l"), &field.identifier);
        format!("\n@property\ndef {name}(self) -> {result}:\n    return {value}")
    }

    /// A class for the rule and, if it has several alternatives, a subclass for each.
    fn classes(&self, plan: &Plan<'_>, rule: &RuleShape) -> String {
        let define = |name: &str, base: &str, body: Vec<String>| {
            format!("\n\nclass {name}({base}):\n    __slots__ = ()\n{}", rows(body))
        };
        let rule_class = class(&rule.identifier);
        let mut rule_body = vec![format!("rule = Rule.{}", member(rule))];
        let mut subclasses = String::new();
        for (at, shape) in rule.alternatives.iter().enumerate() {
            let mut body = vec![format!("alternative = {}", at + 1)];
            body.extend(shape.fields.iter().map(|field| self.property(plan, field)));
            if rule.alternatives.len() == 1 {
                rule_body.extend(body);
            } else {
                subclasses += &define(&class(&shape.full_identifier), &rule_class, body);
            }
        }
        define(&rule_class, "Element", rule_body) + &subclasses
    }

    fn set(&self, plan: &Plan<'_>, set: &[usize]) -> String {
        format!("[{}]", self.kinds(plan, set))
    }

    fn steps(&self, plan: &Plan<'_>, steps: &[Step]) -> String {
        let step = |step: &Step| match step {
            Step::Enter(alternative) => format!("(ENTER, {})", class_of(plan, *alternative)),
            Step::Extend(alternative) => format!("(EXTEND, {})", class_of(plan, *alternative)),
            Step::Nest => "(NEST,)".to_owned(),
            Step::Leave => "(LEAVE,)".to_owned(),
            Step::Expect(set) => format!("(EXPECT, {})", self.set(plan, set)),
            Step::Call { decision, floor } => format!("(CALL, {decision}, {floor})"),
            Step::Loop(decision) => format!("(LOOP, {decision})"),
            Step::Bind { power, forbids_chains } => {
                format!("(BIND, {power}, {})", if *forbids_chains { "True" } else { "False" })
            }
        };
        format!("[{}]", wrapped(steps.iter().map(step)))
    }

    fn decision(&self, plan: &Plan<'_>, index: usize, row: &Row) -> String {
        let branches = row.branches.iter().map(|(path, steps)| {
            format!("([{}], {}),", joined(path.iter().map(|set| self.set(plan, set))), self.steps(plan, steps))
        });
        let fields = [
            format!("first=[{}],", self.wrapped_kinds(plan, &row.first)),
            format!("branches=[\n{}],", rows(branches)),
            format!("shortest={},", self.steps(plan, &row.shortest)),
        ];
        format!("# {index}, in {}\nDecision(\n{}),", plan.rules[&row.owner].identifier, rows(fields))
    }
}

impl Target for Python {
    const TEMPLATE: &'static str = concat!(
        include_str!("../../templates/python/interface.txt"),
        include_str!("../../templates/python/tree.txt"),
        include_str!("../../templates/python/lexer.txt"),
        include_str!("../../templates/python/errors.txt"),
        include_str!("../../templates/python/parser.txt"),
        include_str!("../../templates/python/recovery.txt"),
        include_str!("../../templates/python/main.txt"),
    );
    const DEPTH: usize = 1;
    const AND: &'static str = "and";
    const OR: &'static str = "or";

    fn tables(&self, plan: &Plan<'_>) -> Vec<(&'static str, String)> {
        let lexicon = &plan.lexicon;
        let kind = |kind: usize| self.kinds(plan, &[kind]);
        let kinds = plan.kinds.iter().map(|kind| format!("{} = {}\n", self.kind(&kind.identifier), string(&kind.text)));
        let literals = lexicon.literals.iter().map(|&(text, number)| format!("({}, {}),", string(text), kind(number)));
        let phrases = plan.phrases.iter().map(|phrase| {
            format!("({}, {}, [{}]),", string(&phrase.text), phrase.needed, self.wrapped_kinds(plan, &phrase.kinds))
        });
        let classes: String = plan.rules.values().map(|rule| self.classes(plan, rule)).collect();
        vec![
            ("KINDS", kinds.collect()),
            ("RULES", rows(plan.rules.values().map(|rule| format!("{} = {}", member(rule), string(&rule.name))))),
            ("START_NODE", class(&plan.rules[&plan.start].identifier)),
            ("NODES", classes.trim().to_owned()),
            ("LITERALS", rows(literals)),
            ("STATES", rows(lexicon.states.iter().map(|state| self.state(plan, state)))),
            ("INSIDES", joined(lexicon.insides.iter().map(|&(state, number)| format!("{state}: {}", kind(number))))),
            ("PHRASES", rows(phrases)),
            ("DECISIONS", rows(plan.table.iter().enumerate().map(|(index, row)| self.decision(plan, index, row)))),
        ]
    }

    fn kind(&self, identifier: &str) -> String {
        format!("TOKEN_{}", identifier.to_uppercase())
    }

    fn test(&self, ahead: usize, kinds: &str) -> String {
        match (ahead, kinds.starts_with('\n')) {
            (0, _) => format!("self.at({kinds})"),
            (_, true) => format!("self.sees({ahead},{kinds})"),
            (_, false) => format!("self.sees({ahead}, {kinds})"),
        }
    }

    fn long_test(&self, alternatives: &[String]) -> String {
        format!("(\n    {}\n)", alternatives.join("\n    or "))
    }

    // The bar keeps a rule named `type` or `noqa` from instructing a tool.
    fn comment(&self, text: &str) -> String {
        format!("#| {text}")
    }

    fn frame(&self, plan: &Plan<'_>, rule: RuleId) -> [String; 2] {
        let floor = if plan.functions[&rule].has_floor { ", floor: int" } else { "" };
        [format!("def parse_{}(self{floor}) -> None:", plan.rules[&rule].identifier), "    self.leave()".to_owned()]
    }

    fn line(&self, plan: &Plan<'_>, line: Line<'_>) -> String {
        match line {
            Line::Enter(alternative) => format!("self.enter({})", class_of(plan, alternative)),
            Line::Extend(alternative) => format!("self.extend({})", class_of(plan, alternative)),
            Line::Nest => "self.nest()".to_owned(),
            Line::Expect(set) => format!("self.expect({set})"),
            Line::Call(rule, floor) => {
                format!("self.parse_{}({})", plan.rules[&rule].identifier, joined(floor.map(|floor| floor.to_string())))
            }
            Line::FailIfChained(floor) => format!("if floor == {floor}:\n    raise self.error(CHAINED)"),
            Line::BreakIfFloorAbove(power) => format!("if floor > {power}:\n    break"),
            Line::Fail => "raise self.error(MISMATCH)".to_owned(),
            Line::Nothing => "pass".to_owned(),
            Line::If(test) => format!("if {test}:"),
            Line::ElseIf(test) => format!("elif {test}:"),
            Line::Else => "else:".to_owned(),
            Line::While(test) => format!("while {test}:"),
            Line::Loop => "while True:".to_owned(),
            Line::Break => "break".to_owned(),
            Line::For(count, _) => format!("for _ in range({count}):"),
            Line::BreakUnless(test) => format!("if not {test}:\n    break"),
            Line::Mark(variable) => format!("{variable} = self.count"),
            Line::BreakIfAt(variable) => format!("if self.count == {variable}:\n    break"),
            Line::Close => String::new(),
        }
    }
}
