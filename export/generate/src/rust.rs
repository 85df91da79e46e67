//! Spells a plan in Rust.

use heck::ToUpperCamelCase;

use crate::{
    emit::{Line, Target, rows},
    plan::{Function, Plan, State},
};

pub(crate) struct Rust;

impl Target for Rust {
    const TEMPLATE: &'static str = include_str!("../templates/rust.txt");
    const DEPTH: usize = 1;

    fn tables(&self, plan: &Plan<'_>) -> Vec<(&'static str, String)> {
        let kind = |kind: usize| self.kind(&plan.kinds[kind].identifier);
        let state = |(accepts, moves): &State<'_>| {
            let moves: Vec<String> =
                moves.iter().map(|(low, high, next)| format!("({low:#x}, {high:#x}, {next})")).collect();
            format!(
                "({}, &[{}]),",
                accepts.map_or("None".to_owned(), |accepts| format!("Some({})", kind(accepts))),
                moves.join(", ")
            )
        };
        vec![
            ("KINDS", rows(plan.kinds.iter().map(|kind| format!("{},", kind.identifier.to_upper_camel_case())))),
            ("KIND_TEXTS", rows(plan.kinds.iter().map(|kind| format!("{:?},", kind.text)))),
            ("LITERALS", rows(plan.literals.iter().map(|&(text, number)| format!("({text:?}, {}),", kind(number))))),
            ("STATES", rows(plan.states.iter().map(state))),
            ("SKIPS_SPACES", plan.skips_spaces.to_string()),
        ]
    }

    fn kind(&self, identifier: &str) -> String {
        format!("Kind::{}", identifier.to_upper_camel_case())
    }

    fn set(&self, kinds: &str) -> String {
        format!("&[{kinds}]")
    }

    // Not a doc comment, which tools would read as Markdown.
    fn comment(&self, text: &str) -> String {
        format!("// {text}")
    }

    fn frame(&self, function: &Function) -> [String; 2] {
        let opening =
            format!("fn {}(&mut self) -> Parsed {{\n    self.enter({:?})?;", function.identifier, function.rule_name);
        [opening, "    self.leave()\n}".to_owned()]
    }

    fn line(&self, line: Line<'_>) -> String {
        match line {
            Line::Expect(set) => format!("self.expect({set})?;"),
            Line::Call(function) => format!("self.{function}()?;"),
            Line::Fail => "self.expect(&[])?;".to_owned(),
            Line::Nothing => "// Nothing to read.".to_owned(),
            Line::If(set) => format!("if self.at({set}) {{"),
            Line::ElseIf(set) => format!("}} else if self.at({set}) {{"),
            Line::Else => "} else {".to_owned(),
            Line::While(set) => format!("while self.at({set}) {{"),
            Line::For(count, _) => format!("for _ in 0..{count} {{"),
            Line::BreakUnless(set) => format!("if !self.at({set}) {{\n    break;\n}}"),
            Line::Mark(variable) => format!("let {variable} = self.next.offset;"),
            Line::BreakIfAt(variable) => format!("if self.next.offset == {variable} {{\n    break;\n}}"),
            Line::Close => "}".to_owned(),
        }
    }
}
