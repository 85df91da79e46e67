//! Spells a plan in C99.

use crate::{
    emit::{Line, Target, rows},
    plan::{Function, Plan, State},
};

pub(crate) struct C;

/// Octal escapes take in no digit after them, and an escaped `?` begins no trigraph.
fn string(text: &str) -> String {
    let bytes = text.as_bytes();
    let escape = |(at, &byte): (usize, &u8)| match byte {
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b'?' if at > 0 && bytes[at - 1] == b'?' => "\\?".to_owned(),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", bytes.iter().enumerate().map(escape).collect::<String>())
}

impl Target for C {
    const TEMPLATE: &'static str = include_str!("../templates/c.txt");
    const DEPTH: usize = 0;

    fn tables(&self, plan: &Plan<'_>) -> Vec<(&'static str, String)> {
        let kind = |kind: usize| self.kind(&plan.kinds[kind].identifier);
        let mut first = 0;
        let state = |(accepts, moves): &State<'_>| {
            first += moves.len();
            format!(
                "{{{}, {}, {}}},",
                accepts.map_or("TOKEN_UNKNOWN".to_owned(), kind),
                first - moves.len(),
                moves.len()
            )
        };
        let moves = plan.states.iter().filter(|(_, moves)| !moves.is_empty()).map(|(_, moves)| {
            moves
                .iter()
                .map(|(low, high, next)| format!("{{{low:#x}, {high:#x}, {next}}},"))
                .collect::<Vec<_>>()
                .join(" ")
        });
        let prototypes =
            plan.functions.values().map(|function| format!("static bool {}(Parser *p);\n", function.identifier));
        vec![
            ("KINDS", rows(plan.kinds.iter().map(|kind| format!("{},", self.kind(&kind.identifier))))),
            ("KIND_TEXTS", rows(plan.kinds.iter().map(|kind| format!("{},", string(&kind.text))))),
            (
                "LITERALS",
                rows(
                    plan.literals
                        .iter()
                        .map(|&(text, number)| format!("{{{}, {}, {}}},", string(text), text.len(), kind(number))),
                ),
            ),
            ("MOVES", rows(moves)),
            ("STATES", rows(plan.states.iter().map(state))),
            ("SKIPS_SPACES", plan.skips_spaces.to_string()),
            ("PROTOTYPES", prototypes.collect()),
        ]
    }

    fn kind(&self, identifier: &str) -> String {
        format!("TOKEN_{}", identifier.to_uppercase())
    }

    fn set(&self, kinds: &str) -> String {
        kinds.to_owned()
    }

    // Not `//`, which a backslash at the end of the rule would carry over into the code.
    fn comment(&self, text: &str) -> String {
        format!("/* {} */", text.replace("*/", "*\\/").replace("/*", "/\\*").replace("??", "?\\?"))
    }

    fn frame(&self, function: &Function) -> [String; 2] {
        let opening = format!(
            "static bool {}(Parser *p) {{\n    TRY(enter(p, {}));",
            function.identifier,
            string(&function.rule_name)
        );
        [opening, "    return leave(p);\n}".to_owned()]
    }

    fn line(&self, line: Line<'_>) -> String {
        match line {
            Line::Expect(set) => format!("EXPECT({set});"),
            Line::Call(function) => format!("TRY({function}(p));"),
            Line::Fail => "return false;".to_owned(),
            Line::Nothing => "/* Nothing to read. */".to_owned(),
            Line::If(set) => format!("if (AT({set})) {{"),
            Line::ElseIf(set) => format!("}} else if (AT({set})) {{"),
            Line::Else => "} else {".to_owned(),
            Line::While(set) => format!("while (AT({set})) {{"),
            Line::For(count, variable) => format!("for (int {variable} = 0; {variable} < {count}; {variable}++) {{"),
            Line::BreakUnless(set) => format!("if (!AT({set})) break;"),
            Line::Mark(variable) => format!("size_t {variable} = p->next.offset;"),
            Line::BreakIfAt(variable) => format!("if (p->next.offset == {variable}) break;"),
            Line::Close => "}".to_owned(),
        }
    }
}
