//! Spells a plan in Python.

use crate::{
    emit::{Line, Target, escaped, rows},
    plan::{Function, Plan, State},
};

pub(crate) struct Python;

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
