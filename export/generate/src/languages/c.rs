//! Spells a plan in C99.

use bnfls_grammar::RuleId;

use crate::{
    emit::{Line, Target, joined, rows, wrapped},
    names::Identifiers,
    plan::{Alternative, Count, Item, Plan, Row, RuleShape, Step},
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

fn rule_constant(rule: &RuleShape) -> String {
    format!("RULE_{}", rule.identifier.to_uppercase())
}

fn rule_and_number(plan: &Plan<'_>, alternative: Alternative) -> String {
    format!("{}, {}", rule_constant(&plan.rules[&alternative.rule]), alternative.number)
}

fn signature(plan: &Plan<'_>, rule: RuleId) -> String {
    let floor = if plan.functions[&rule].has_floor { ", unsigned floor" } else { "" };
    format!("static bool parse_{}(Parser *p{floor})", plan.rules[&rule].identifier)
}

impl C {
    /// For each rule, the numbers of its alternatives, and a function for each field of each.
    fn accessors(&self, plan: &Plan<'_>) -> String {
        let mut identifiers = Identifiers::default();
        let mut text = String::new();
        for rule in plan.rules.values() {
            let mut lines = String::new();
            if rule.alternatives.len() > 1 {
                let constants = rule.alternatives.iter().enumerate().map(|(at, shape)| {
                    format!("ALT_{}{},", shape.full_identifier.to_uppercase(), if at == 0 { " = 1" } else { "" })
                });
                lines += &format!("enum {{\n{}}};\n", rows(constants));
            }
            for shape in &rule.alternatives {
                for field in &shape.fields {
                    let name = identifiers.fresh(&format!("{} {}", shape.full_identifier, field.identifier));
                    let (finder, sort) = match field.item {
                        Item::Rule(rule) => ("find_rule", rule_constant(&plan.rules[&rule])),
                        Item::Token(kind) => ("find_token", self.kinds(plan, &[kind])),
                    };
                    let index = match field.count {
                        Count::One(index) | Count::Optional(index) => index,
                        Count::List => 0,
                    };
                    lines += &format!(
                        "Node *get_{name}(const Node *node) {{ return {finder}(node->first_child, {sort}, {index}); }}\n"
                    );
                }
            }
            if !lines.is_empty() {
                text += &format!("\n{lines}");
            }
        }
        text
    }

    fn set(&self, plan: &Plan<'_>, set: &[usize]) -> String {
        if set.is_empty() { "SET(KIND_COUNT)".to_owned() } else { format!("SET({})", self.kinds(plan, set)) }
    }

    fn steps(&self, plan: &Plan<'_>, steps: &[Step]) -> String {
        let step = |step: &Step| match step {
            Step::Enter(alternative) => format!("DO(ENTER, {})", rule_and_number(plan, *alternative)),
            Step::Extend(alternative) => format!("DO(EXTEND, {})", rule_and_number(plan, *alternative)),
            Step::Nest => "DO(NEST, 0, 0)".to_owned(),
            Step::Leave => "DO(LEAVE, 0, 0)".to_owned(),
            Step::Expect(set) => format!("READ({})", self.kinds(plan, set)),
            Step::Call { decision, floor } => format!("DO(CALL, {decision}, {floor})"),
            Step::Loop(decision) => format!("DO(LOOP, {decision}, 0)"),
            Step::Bind { power, forbids_chains } => format!("DO(BIND, {power}, {forbids_chains})"),
        };
        if steps.is_empty() { "NO_STEPS".to_owned() } else { format!("STEPS({})", wrapped(steps.iter().map(step))) }
    }

    fn decision(&self, plan: &Plan<'_>, index: usize, row: &Row) -> String {
        let branches = row.branches.iter().map(|(path, steps)| {
            let sets =
                if path.is_empty() { "NULL".to_owned() } else { joined(path.iter().map(|set| self.set(plan, set))) };
            format!("{{{{{sets}}}, {}}},", self.steps(plan, steps))
        });
        let fields = [
            format!("{},", self.set(plan, &row.first)),
            format!("(const Branch[]){{\n{}}},", rows(branches.chain(["{{NULL}, NULL},".to_owned()]))),
            format!("{},", self.steps(plan, &row.shortest)),
        ];
        format!("/* {index}, in {} */\n{{\n{}}},", plan.rules[&row.owner].identifier, rows(fields))
    }
}

impl Target for C {
    const TEMPLATE: &'static str = concat!(
        include_str!("../../templates/c/interface.txt"),
        include_str!("../../templates/c/tree.txt"),
        include_str!("../../templates/c/lexer.txt"),
        include_str!("../../templates/c/errors.txt"),
        include_str!("../../templates/c/parser.txt"),
        include_str!("../../templates/c/recovery.txt"),
        include_str!("../../templates/c/main.txt"),
    );
    const DEPTH: usize = 0;
    const AND: &'static str = "&&";
    const OR: &'static str = "||";

    fn tables(&self, plan: &Plan<'_>) -> Vec<(&'static str, String)> {
        let lexicon = &plan.lexicon;
        let kind = |kind: usize| self.kinds(plan, &[kind]);
        let (mut states, mut moves, mut first_move) = (Vec::new(), Vec::new(), 0);
        for state in &lexicon.states {
            let accepts = state.accepts.map_or("TOKEN_UNKNOWN".to_owned(), kind);
            states.push(format!("{{{accepts}, {first_move}, {}}},", state.moves.len()));
            first_move += state.moves.len();
            let own = state.moves.iter().map(|(low, high, next)| format!("{{{low:#x}, {high:#x}, {next}}},"));
            moves.push(own.collect::<Vec<_>>().join(" "));
        }
        let literals = lexicon
            .literals
            .iter()
            .map(|&(text, number)| format!("{{{}, {}, {}}},", string(text), text.len(), kind(number)));
        let insides = lexicon.insides.iter().map(|&(state, number)| format!("{{{state}, {}}}", kind(number)));
        let phrases = plan.phrases.iter().map(|phrase| {
            format!(
                "{{{}, {}, SET({})}},",
                string(&phrase.text),
                phrase.needed,
                self.wrapped_kinds(plan, &phrase.kinds)
            )
        });
        vec![
            ("KINDS", rows(plan.kinds.iter().map(|kind| format!("{},", self.kind(&kind.identifier))))),
            ("KIND_TEXTS", rows(plan.kinds.iter().map(|kind| format!("{},", string(&kind.text))))),
            ("RULES", rows(plan.rules.values().map(|rule| format!("{},", rule_constant(rule))))),
            ("RULE_NAMES", rows(plan.rules.values().map(|rule| format!("{},", string(&rule.name))))),
            ("NODES", self.accessors(plan)),
            ("LITERALS", rows(literals)),
            ("MOVES", rows(moves)),
            ("STATES", rows(states)),
            ("INSIDES", joined(insides)),
            ("PHRASES", rows(phrases)),
            ("PROTOTYPES", plan.functions.keys().map(|&rule| signature(plan, rule) + ";\n").collect()),
            ("DECISIONS", rows(plan.table.iter().enumerate().map(|(index, row)| self.decision(plan, index, row)))),
        ]
    }

    fn kind(&self, identifier: &str) -> String {
        format!("TOKEN_{}", identifier.to_uppercase())
    }

    fn test(&self, ahead: usize, kinds: &str) -> String {
        match (ahead, kinds.starts_with('\n')) {
            (0, _) => format!("AT({kinds})"),
            (_, true) => format!("SEES({ahead},{kinds})"),
            (_, false) => format!("SEES({ahead}, {kinds})"),
        }
    }

    // Not `//`, which a backslash at the end of the rule would carry over into the code.
    fn comment(&self, text: &str) -> String {
        format!("/* {} */", text.replace("*/", "*\\/").replace("/*", "/\\*").replace("??", "?\\?"))
    }

    fn frame(&self, plan: &Plan<'_>, rule: RuleId) -> [String; 2] {
        [signature(plan, rule) + " {", "    return leave(p);\n}".to_owned()]
    }

    fn line(&self, plan: &Plan<'_>, line: Line<'_>) -> String {
        match line {
            Line::Enter(alternative) => format!("TRY(enter(p, {}));", rule_and_number(plan, alternative)),
            Line::Extend(alternative) => {
                format!("TRY(extend_rule(&p->builder, {}));", rule_and_number(plan, alternative))
            }
            Line::Nest => "nest_rule(p);".to_owned(),
            Line::Expect(set) => format!("EXPECT({set});"),
            Line::Call(rule, None) => format!("TRY(parse_{}(p));", plan.rules[&rule].identifier),
            Line::Call(rule, Some(floor)) => format!("TRY(parse_{}(p, {floor}));", plan.rules[&rule].identifier),
            Line::FailIfChained(floor) => format!("if (floor == {floor}) return stop_at(p, FAULT_CHAINED);"),
            Line::BreakIfFloorAbove(power) => format!("if (floor > {power}) break;"),
            Line::Fail => "return false;".to_owned(),
            Line::Nothing => "/* Nothing to read. */".to_owned(),
            Line::If(test) => format!("if ({test}) {{"),
            Line::ElseIf(test) => format!("}} else if ({test}) {{"),
            Line::Else => "} else {".to_owned(),
            Line::While(test) => format!("while ({test}) {{"),
            Line::Loop => "for (;;) {".to_owned(),
            Line::Break => "break;".to_owned(),
            Line::For(count, variable) => format!("for (int {variable} = 0; {variable} < {count}; {variable}++) {{"),
            Line::BreakUnless(test) => format!("if (!{test}) break;"),
            Line::Mark(variable) => format!("size_t {variable} = p->count;"),
            Line::BreakIfAt(variable) => format!("if (p->count == {variable}) break;"),
            Line::Close => "}".to_owned(),
        }
    }
}
