//! Spells a plan in Rust.

use bnfls_grammar::RuleId;
use heck::ToUpperCamelCase;

use crate::{
    emit::{Line, Target, joined, rows, wrapped},
    names::avoiding,
    plan::{Alternative, Count, Field, Item, Plan, Row, RuleShape, State, Step},
};

pub(crate) struct Rust;

/// The keywords, and the methods that every node has.
const RESERVED: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super \
    trait true try type typeof unsafe unsized use virtual where while yield cast clone";

fn variant(identifier: &str) -> String {
    avoiding("Self", &identifier.to_upper_camel_case())
}

fn node_type(rule: &RuleShape) -> String {
    format!("{}Node", rule.identifier.to_upper_camel_case())
}

fn rule_and_number(plan: &Plan<'_>, alternative: Alternative) -> String {
    format!("Rule::{}, {}", variant(&plan.rules[&alternative.rule].identifier), alternative.number)
}

impl Rust {
    fn state(&self, plan: &Plan<'_>, state: &State<'_>) -> String {
        let moves = joined(state.moves.iter().map(|(low, high, next)| format!("({low:#x}, {high:#x}, {next})")));
        let accepts = state.accepts.map_or("None".to_owned(), |kind| format!("Some({})", self.kinds(plan, &[kind])));
        format!("({accepts}, &[{moves}]),")
    }

    fn field_type(&self, plan: &Plan<'_>, field: &Field) -> String {
        let item = match field.item {
            Item::Rule(rule) => format!("{}<'t>", node_type(&plan.rules[&rule])),
            Item::Token(_) => "Token<'t>".to_owned(),
        };
        match field.count {
            Count::One(_) => item,
            Count::Optional(_) => format!("Option<{item}>"),
            Count::List => format!("Vec<{item}>"),
        }
    }

    /// Finds the field among the children of `element`.
    fn field_value(&self, plan: &Plan<'_>, field: &Field, element: &str) -> String {
        let all = match field.item {
            Item::Rule(_) => format!("{element}.nodes()"),
            Item::Token(kind) => format!("{element}.tokens_of({})", self.kinds(plan, &[kind])),
        };
        match (field.count, field.item) {
            (Count::One(index), _) => format!("certain({all}, {index})"),
            (Count::Optional(0), _) => format!("{all}.next()"),
            (Count::Optional(index), _) => format!("{all}.nth({index})"),
            (Count::List, Item::Rule(rule)) => {
                format!("{element}.nodes::<{}>().collect()", node_type(&plan.rules[&rule]))
            }
            (Count::List, Item::Token(_)) => format!("{all}.collect()"),
        }
    }

    /// The type of a rule's nodes. It has a method for each field or, with several alternatives, an enum of them.
    fn node(&self, plan: &Plan<'_>, rule: &RuleShape) -> String {
        let node = node_type(rule);
        let declaration = format!("\nnode!({node}, Rule::{});\n", variant(&rule.identifier));
        if let [only] = rule.alternatives.as_slice() {
            let method = |field: &Field| {
                let (name, value) =
                    (avoiding(RESERVED, &field.identifier), self.field_value(plan, field, "self.element"));
                format!("pub fn {name}(self) -> {} {{\n    {value}\n}}", self.field_type(plan, field))
            };
            let methods: Vec<String> = only.fields.iter().map(method).collect();
            if methods.is_empty() {
                return declaration;
            }
            return format!("{declaration}\nimpl<'t> {node}<'t> {{\n{}}}\n", rows([methods.join("\n\n")]));
        }
        let kind = format!("{}Kind", rule.identifier.to_upper_camel_case());
        let (mut variants, mut arms) = (Vec::new(), Vec::new());
        for (at, shape) in rule.alternatives.iter().enumerate() {
            let with = |spell: &dyn Fn(&Field) -> String| {
                let field = |field: &Field| format!("{}: {}", avoiding(RESERVED, &field.identifier), spell(field));
                braced(&variant(&shape.identifier), shape.fields.iter().map(field).collect())
            };
            variants.push(format!("{},", with(&|field| self.field_type(plan, field))));
            arms.push(format!("{} => {kind}::{},", at + 1, with(&|field| self.field_value(plan, field, "element"))));
        }
        arms.push("_ => unreachable!(),".to_owned());
        let lifetime = if rule.alternatives.iter().all(|shape| shape.fields.is_empty()) { "" } else { "<'t>" };
        let body = format!("let element = self.element;\nmatch element.alternative() {{\n{}}}", rows(arms));
        let method = format!("pub fn kind(self) -> {kind}{lifetime} {{\n{}}}", rows([body]));
        let header = if lifetime.is_empty() { format!("impl {node}<'_>") } else { format!("impl<'t> {node}<'t>") };
        format!(
            "{declaration}\n#[derive(Clone, Debug)]\npub enum {kind}{lifetime} {{\n{}}}\n\n{header} {{\n{}}}\n",
            rows(variants),
            rows([method])
        )
    }

    fn steps(&self, plan: &Plan<'_>, steps: &[Step]) -> String {
        let step = |step: &Step| match step {
            Step::Enter(alternative) => format!("Step::Enter({})", rule_and_number(plan, *alternative)),
            Step::Extend(alternative) => format!("Step::Extend({})", rule_and_number(plan, *alternative)),
            Step::Nest => "Step::Nest".to_owned(),
            Step::Leave => "Step::Leave".to_owned(),
            Step::Expect(set) => format!("Step::Expect(&[{}])", self.kinds(plan, set)),
            Step::Call { decision, floor } => format!("Step::Call({decision}, {floor})"),
            Step::Loop(decision) => format!("Step::Loop({decision})"),
            Step::Bind { power, forbids_chains } => format!("Step::Bind({power}, {forbids_chains})"),
        };
        format!("&[{}]", wrapped(steps.iter().map(step)))
    }

    fn decision(&self, plan: &Plan<'_>, index: usize, row: &Row) -> String {
        let branches = row.branches.iter().map(|(path, steps)| {
            let path = joined(path.iter().map(|set| format!("&[{}]", self.kinds(plan, set))));
            format!("(&[{path}], {}),", self.steps(plan, steps))
        });
        let fields = [
            format!("first: &[{}],", self.wrapped_kinds(plan, &row.first)),
            format!("branches: &[\n{}],", rows(branches)),
            format!("shortest: {},", self.steps(plan, &row.shortest)),
        ];
        format!("// {index}, in {}\nDecision {{\n{}}},", plan.rules[&row.owner].identifier, rows(fields))
    }
}

/// `Name { a: 1, b: 2 }`, on several lines if it is long.
fn braced(name: &str, fields: Vec<String>) -> String {
    match fields.iter().map(String::len).sum::<usize>() {
        0 => name.to_owned(),
        1..=72 => format!("{name} {{ {} }}", joined(fields)),
        _ => format!("{name} {{\n{}}}", rows(fields.into_iter().map(|field| field + ","))),
    }
}

impl Target for Rust {
    const TEMPLATE: &'static str = concat!(
        include_str!("../../templates/rust/interface.txt"),
        include_str!("../../templates/rust/tree.txt"),
        include_str!("../../templates/rust/builders.txt"),
        include_str!("../../templates/rust/lexer.txt"),
        include_str!("../../templates/rust/parser.txt"),
        include_str!("../../templates/rust/errors.txt"),
        include_str!("../../templates/rust/recovery.txt"),
        include_str!("../../templates/rust/main.txt"),
    );
    const DEPTH: usize = 1;
    const AND: &'static str = "&&";
    const OR: &'static str = "||";

    fn tables(&self, plan: &Plan<'_>) -> Vec<(&'static str, String)> {
        let lexicon = &plan.lexicon;
        let kind = |kind: usize| self.kinds(plan, &[kind]);
        let each_rule = |spell: &dyn Fn(&RuleShape) -> String| rows(plan.rules.values().map(spell));
        let phrases = plan.phrases.iter().map(|phrase| {
            format!("({:?}, {}, &[{}]),", phrase.text, phrase.needed, self.wrapped_kinds(plan, &phrase.kinds))
        });
        let visits = each_rule(&|rule| {
            format!("fn visit_{}(&mut self, _: {}<'t>) -> bool {{ true }}", rule.identifier, node_type(rule))
        });
        let dispatch = each_rule(&|rule| {
            let (name, node) = (&rule.identifier, node_type(rule));
            format!("    Rule::{} => visitor.visit_{name}({node} {{ element }}),", variant(name))
        });
        vec![
            ("KINDS", rows(plan.kinds.iter().map(|kind| format!("{},", kind.identifier.to_upper_camel_case())))),
            ("KIND_TEXTS", rows(plan.kinds.iter().map(|kind| format!("{:?},", kind.text)))),
            ("RULES", each_rule(&|rule| format!("{},", variant(&rule.identifier)))),
            ("RULE_NAMES", each_rule(&|rule| format!("{:?},", rule.name))),
            ("START_NODE", node_type(&plan.rules[&plan.start])),
            ("NODES", plan.rules.values().map(|rule| self.node(plan, rule)).collect()),
            ("VISITS", visits),
            ("DISPATCH", dispatch),
            ("LITERALS", rows(lexicon.literals.iter().map(|&(text, number)| format!("({text:?}, {}),", kind(number))))),
            ("STATES", rows(lexicon.states.iter().map(|state| self.state(plan, state)))),
            ("INSIDES", joined(lexicon.insides.iter().map(|&(state, number)| format!("({state}, {})", kind(number))))),
            ("PHRASES", rows(phrases)),
            ("DECISIONS", rows(plan.table.iter().enumerate().map(|(index, row)| self.decision(plan, index, row)))),
        ]
    }

    fn kind(&self, identifier: &str) -> String {
        format!("Kind::{}", identifier.to_upper_camel_case())
    }

    fn test(&self, ahead: usize, kinds: &str) -> String {
        if ahead == 0 { format!("self.at(&[{kinds}])") } else { format!("self.sees({ahead}, &[{kinds}])") }
    }

    // Not a doc comment, which tools would read as Markdown.
    fn comment(&self, text: &str) -> String {
        format!("// {text}")
    }

    fn frame(&self, plan: &Plan<'_>, rule: RuleId) -> [String; 2] {
        let floor = if plan.functions[&rule].has_floor { ", floor: u32" } else { "" };
        let opening = format!("fn parse_{}(&mut self{floor}) -> Parsed {{", plan.rules[&rule].identifier);
        [opening, "    self.leave()\n}".to_owned()]
    }

    fn line(&self, plan: &Plan<'_>, line: Line<'_>) -> String {
        match line {
            Line::Enter(alternative) => format!("self.enter({})?;", rule_and_number(plan, alternative)),
            Line::Extend(alternative) => format!("self.extend({})?;", rule_and_number(plan, alternative)),
            Line::Nest => "self.nest();".to_owned(),
            Line::Expect(set) => format!("self.expect(&[{set}])?;"),
            Line::Call(rule, floor) => {
                format!(
                    "self.parse_{}({})?;",
                    plan.rules[&rule].identifier,
                    joined(floor.map(|floor| floor.to_string()))
                )
            }
            Line::FailIfChained(floor) => format!("if floor == {floor} {{\n    return self.stop(Fault::Chained);\n}}"),
            Line::BreakIfFloorAbove(power) => format!("if floor > {power} {{\n    break;\n}}"),
            Line::Fail => "self.fail()?;".to_owned(),
            Line::Nothing => "// Nothing to read.".to_owned(),
            Line::If(test) => format!("if {test} {{"),
            Line::ElseIf(test) => format!("}} else if {test} {{"),
            Line::Else => "} else {".to_owned(),
            Line::While(test) => format!("while {test} {{"),
            Line::Loop => "loop {".to_owned(),
            Line::Break => "break;".to_owned(),
            Line::For(count, _) => format!("for _ in 0..{count} {{"),
            Line::BreakUnless(test) => format!("if !{test} {{\n    break;\n}}"),
            Line::Mark(variable) => format!("let {variable} = self.count;"),
            Line::BreakIfAt(variable) => format!("if self.count == {variable} {{\n    break;\n}}"),
            Line::Close => "}".to_owned(),
        }
    }
}
