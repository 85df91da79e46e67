//! Spells a plan in Python.

use crate::{
    emit::{Line, Target, escaped, rows},
    plan::{Function, Plan, State, Statement},
};

pub(crate) struct Python;

/// What CPython can compile, with a margin: nested loops, nested blocks, and `elif`s, each of which nests too.
const LIMITS: [(usize, &str); 3] = [(18, "nested loops"), (90, "nested blocks"), (900, "branches in a row")];

/// The most of each of [`LIMITS`] on the way to one statement.
fn nesting(statements: &[Statement]) -> [usize; 3] {
    let most = |a: [usize; 3], b: [usize; 3]| [0, 1, 2].map(|at| a[at].max(b[at]));
    let inside = |own: [usize; 3], body: &[Statement]| {
        let inner = nesting(body);
        [0, 1, 2].map(|at| own[at] + inner[at])
    };
    let of = |statement: &Statement| match statement {
        Statement::While { body, .. } | Statement::Times(_, body) => inside([1, 1, 0], body),
        Statement::Choose { branches, otherwise } => {
            let bodies = branches.iter().map(|(_, body)| body).chain(otherwise);
            bodies.enumerate().map(|(at, body)| inside([0, 1, at], body)).fold([0; 3], most)
        }
        Statement::Expect(_) | Statement::Call(_) => [0; 3],
    };
    statements.iter().map(of).fold([0; 3], most)
}

/// Names the first rule that Python could not compile.
pub(crate) fn past_limit(plan: &Plan<'_>) -> Option<String> {
    plan.functions.values().find_map(|function| {
        let (_, (limit, what)) =
            nesting(&function.body).into_iter().zip(LIMITS).find(|&(found, (limit, _))| found > limit)?;
        Some(format!(
            "in Python, `{}` is past the limit of {limit} {what}: move some of it into another rule",
            function.rule_name
        ))
    })
}

fn string(text: &str) -> String {
    format!("\"{}\"", escaped(&text.replace('\\', "\\\\").replace('"', "\\\""), |c| format!("\\U{:08x}", c as u32)))
}

impl Target for Python {
    const TEMPLATE: &'static str = include_str!("../templates/python.txt");
    const DEPTH: usize = 1;

    fn tables(&self, plan: &Plan<'_>) -> Vec<(&'static str, String)> {
        let kind = |kind: usize| self.kind(&plan.kinds[kind].identifier);
        let state = |(accepts, moves): &State<'_>| {
            let moves: Vec<String> =
                moves.iter().map(|(low, high, next)| format!("(0x{low:X}, 0x{high:X}, {next})")).collect();
            format!("({}, [{}]),", accepts.map_or("None".to_owned(), kind), moves.join(", "))
        };
        let kinds = plan.kinds.iter().map(|kind| format!("{} = {}\n", self.kind(&kind.identifier), string(&kind.text)));
        vec![
            ("KINDS", kinds.collect()),
            (
                "LITERALS",
                rows(plan.literals.iter().map(|&(text, number)| format!("({}, {}),", string(text), kind(number)))),
            ),
            ("STATES", rows(plan.states.iter().map(state))),
            ("SKIPS_SPACES", if plan.skips_spaces { "True" } else { "False" }.to_owned()),
        ]
    }

    fn kind(&self, identifier: &str) -> String {
        format!("TOKEN_{}", identifier.to_uppercase())
    }

    fn set(&self, kinds: &str) -> String {
        kinds.to_owned()
    }

    // The bar keeps a rule named `type` or `noqa` from instructing a tool.
    fn comment(&self, text: &str) -> String {
        format!("#| {text}")
    }

    fn frame(&self, function: &Function) -> [String; 2] {
        [
            format!("def {}(self) -> None:\n    self.enter({})", function.identifier, string(&function.rule_name)),
            "    self.leave()".to_owned(),
        ]
    }

    fn line(&self, line: Line<'_>) -> String {
        match line {
            Line::Expect(set) => format!("self.expect({set})"),
            Line::Call(function) => format!("self.{function}()"),
            Line::Fail => "raise self.mismatch()".to_owned(),
            Line::Nothing => "pass".to_owned(),
            Line::If(set) => format!("if self.at({set}):"),
            Line::ElseIf(set) => format!("elif self.at({set}):"),
            Line::Else => "else:".to_owned(),
            Line::While(set) => format!("while self.at({set}):"),
            Line::For(count, _) => format!("for _ in range({count}):"),
            Line::BreakUnless(set) => format!("if not self.at({set}):\n    break"),
            Line::Mark(variable) => format!("{variable} = self.next.offset"),
            Line::BreakIfAt(variable) => format!("if self.next.offset == {variable}:\n    break"),
            Line::Close => String::new(),
        }
    }
}
