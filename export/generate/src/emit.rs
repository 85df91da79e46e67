//! Walks a plan, and writes it in the words of a [`Target`] into that language's templates.

use bnfls_grammar::RuleId;

use crate::{
    plan::{Alternative, Branch, LONGEST_LIST, Path, Plan, Statement},
    template,
};

/// The width past which a set or a test gets lines of its own.
const WIDTH: usize = 84;

/// A line of a function, or the opening of a block. Sets and tests arrive spelled.
pub(crate) enum Line<'a> {
    Enter(Alternative),
    Extend(Alternative),
    Nest,
    Expect(&'a str),
    /// With the floor, if the function takes one.
    Call(RuleId, Option<u32>),
    FailIfChained(u32),
    BreakIfFloorAbove(u32),
    Fail,
    Nothing,
    If(&'a str),
    ElseIf(&'a str),
    Else,
    While(&'a str),
    Loop,
    Break,
    /// Runs this many times, counting in a variable of this name where the language needs one.
    For(u16, &'a str),
    BreakUnless(&'a str),
    /// Keeps the position in a variable.
    Mark(&'a str),
    BreakIfAt(&'a str),
    Close,
}

pub(crate) trait Target {
    /// See [`template`]. Its texts are those of [`Self::tables`], and a few that all languages share.
    const TEMPLATE: &'static str;
    /// How deep the functions stand.
    const DEPTH: usize;
    const AND: &'static str;
    const OR: &'static str;

    fn tables(&self, plan: &Plan<'_>) -> Vec<(&'static str, String)>;
    fn kind(&self, identifier: &str) -> String;
    /// Whether the token that is `ahead` of the next is one of `kinds`.
    fn test(&self, ahead: usize, kinds: &str) -> String;
    /// A test that runs over several lines, each of which is one of `alternatives`.
    fn long_test(&self, alternatives: &[String]) -> String {
        alternatives.join(&format!("\n    {} ", Self::OR))
    }
    fn comment(&self, text: &str) -> String;
    /// The lines before the statements of a rule's function, and those after.
    fn frame(&self, plan: &Plan<'_>, rule: RuleId) -> [String; 2];
    fn line(&self, plan: &Plan<'_>, line: Line<'_>) -> String;

    /// Kinds with commas between them, on one line.
    fn kinds(&self, plan: &Plan<'_>, set: &[usize]) -> String {
        joined(set.iter().map(|&kind| self.kind(&plan.kinds[kind].identifier)))
    }

    /// The same, but a long set gets lines of its own.
    fn wrapped_kinds(&self, plan: &Plan<'_>, set: &[usize]) -> String {
        wrapped(set.iter().map(|&kind| self.kind(&plan.kinds[kind].identifier)))
    }
}

pub(crate) fn file<T: Target>(target: &T, plan: &Plan<'_>, has_main: bool) -> String {
    let mut writer = Writer { target, plan, text: String::new() };
    for (&rule, function) in &plan.functions {
        writer.text.push('\n');
        for line in &function.comment {
            writer.write(T::DEPTH, &target.comment(&escaped(line, |c| format!("\\u{{{:x}}}", c as u32))));
        }
        let [opening, closing] = target.frame(plan, rule);
        writer.write(T::DEPTH, &opening);
        writer.statements(&function.body, T::DEPTH + 1);
        writer.write(T::DEPTH, &closing);
    }
    let lexicon = &plan.lexicon;
    let real_kinds: Vec<usize> = (2..plan.kinds.len()).filter(|&kind| Some(kind) != lexicon.skipped).collect();
    let start_call = writer.call(plan.start, 0);
    let mut texts = target.tables(plan);
    texts.extend([
        ("FUNCTIONS", writer.text.trim_end().to_owned()),
        ("START_CALL", target.line(plan, start_call)),
        ("LOOKAHEAD", plan.lookahead.to_string()),
        ("LONGEST_LIST", LONGEST_LIST.to_string()),
        ("SKIPPED", target.kinds(plan, lexicon.skipped.as_slice())),
        ("INSERTABLE", target.wrapped_kinds(plan, &real_kinds)),
    ]);
    let has_tails = plan.has(|statement| matches!(statement, Statement::Nest));
    let flags = [
        ("main", has_main),
        ("recovers", !plan.table.is_empty()),
        ("skips", lexicon.skipped.is_some()),
        ("spaces", lexicon.skips_spaces),
        ("dollar", lexicon.ends_with_dollar),
        ("strings", !lexicon.insides.is_empty()),
        ("phrases", !plan.phrases.is_empty()),
        ("peeks", plan.lookahead > 1),
        // Recovery knows every kind of step.
        ("extends", !plan.table.is_empty() || plan.has(|statement| matches!(statement, Statement::Extend(_)))),
        ("nests", !plan.table.is_empty() || has_tails),
        ("tails", has_tails),
    ];
    template::fill(T::TEMPLATE, &flags, &texts)
}

/// `text` with the characters that could end a line, or reorder it on screen, spelled by `escape`.
pub(crate) fn escaped(text: &str, escape: impl Fn(char) -> String) -> String {
    let is_plain = |c: char| matches!(c, ' '..='~') || c.escape_debug().len() == 1;
    text.chars().map(|c| if is_plain(c) { c.to_string() } else { escape(c) }).collect()
}

/// The rows of a table, each on lines of its own, indented once.
pub(crate) fn rows(rows: impl IntoIterator<Item = String>) -> String {
    let mut text = String::new();
    for row in rows {
        for line in row.lines() {
            text += &format!("{}{line}\n", if line.is_empty() { "" } else { "    " });
        }
    }
    text
}

pub(crate) fn joined(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

/// As [`joined`], but many items get lines of their own.
pub(crate) fn wrapped(items: impl IntoIterator<Item = String>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < WIDTH => *line += &format!(", {item}"),
            _ => lines.push(item),
        }
    }
    if lines.len() > 1 { format!("\n    {}\n", lines.join(",\n    ")) } else { lines.concat() }
}

struct Writer<'a, T> {
    target: &'a T,
    plan: &'a Plan<'a>,
    text: String,
}

impl<T: Target> Writer<'_, T> {
    fn write(&mut self, depth: usize, lines: &str) {
        for line in lines.lines() {
            self.text += &format!("{}{line}\n", "    ".repeat(depth));
        }
    }

    fn line(&mut self, depth: usize, line: Line<'_>) {
        self.write(depth, &self.target.line(self.plan, line));
    }

    fn call(&self, rule: RuleId, floor: u32) -> Line<'static> {
        Line::Call(rule, self.plan.functions[&rule].has_floor.then_some(floor))
    }

    fn test(&self, paths: &[Path]) -> String {
        let mut alternatives = Vec::new();
        for path in paths {
            let sets = path.iter().map(|set| self.target.wrapped_kinds(self.plan, set));
            let tests: Vec<String> = sets.enumerate().map(|(ahead, set)| self.target.test(ahead, &set)).collect();
            let all = tests.join(&format!(" {} ", T::AND));
            alternatives.push(if paths.len() > 1 && path.len() > 1 { format!("({all})") } else { all });
        }
        let one_line = alternatives.join(&format!(" {} ", T::OR));
        if paths.len() > 1 && one_line.len() > WIDTH { self.target.long_test(&alternatives) } else { one_line }
    }

    fn block(&mut self, opening: Line<'_>, body: &[Statement], depth: usize) {
        self.line(depth, opening);
        if body.is_empty() {
            self.line(depth + 1, Line::Nothing);
        }
        self.statements(body, depth + 1);
    }

    fn statements(&mut self, statements: &[Statement], depth: usize) {
        for statement in statements {
            match statement {
                Statement::Enter(alternative) => self.line(depth, Line::Enter(*alternative)),
                Statement::Extend(alternative) => self.line(depth, Line::Extend(*alternative)),
                Statement::Nest => self.line(depth, Line::Nest),
                Statement::Expect(set) => self.line(depth, Line::Expect(&self.target.wrapped_kinds(self.plan, set))),
                Statement::Call(rule, floor) => self.line(depth, self.call(*rule, *floor)),
                Statement::Bind { power, forbids_chains } => {
                    if *forbids_chains {
                        self.line(depth, Line::FailIfChained(power + 1));
                    }
                    self.line(depth, Line::BreakIfFloorAbove(*power));
                }
                Statement::Choose { branches, .. } if branches.is_empty() => self.line(depth, Line::Fail),
                Statement::Choose { branches, otherwise } => {
                    self.branches(branches, depth);
                    match otherwise.as_deref() {
                        Some([]) => {}
                        Some(body) => self.block(Line::Else, body, depth),
                        None => self.last_branch(Line::Fail, depth),
                    }
                    self.line(depth, Line::Close);
                }
                Statement::Loop(branches) => {
                    self.line(depth, Line::Loop);
                    self.branches(branches, depth + 1);
                    self.last_branch(Line::Break, depth + 1);
                    self.line(depth + 1, Line::Close);
                    self.line(depth, Line::Close);
                }
                Statement::While { round, most, may_stall } => self.repetition(round, *most, *may_stall, depth),
                Statement::DoWhile(round) => {
                    self.block(Line::Loop, &round.body, depth);
                    let test = self.test(&round.test);
                    let is_plain = matches!(round.test.as_slice(), [path] if path.len() == 1);
                    self.line(depth + 1, Line::BreakUnless(&if is_plain { test } else { format!("({test})") }));
                    self.line(depth, Line::Close);
                }
                Statement::Times(count, body) => {
                    self.block(Line::For(*count, &format!("round{depth}")), body, depth);
                    self.line(depth, Line::Close);
                }
            }
        }
    }

    fn branches(&mut self, branches: &[Branch], depth: usize) {
        for (at, branch) in branches.iter().enumerate() {
            let test = self.test(&branch.test);
            self.block(if at == 0 { Line::If(&test) } else { Line::ElseIf(&test) }, &branch.body, depth);
        }
    }

    fn last_branch(&mut self, line: Line<'_>, depth: usize) {
        self.line(depth, Line::Else);
        self.line(depth + 1, line);
    }

    fn repetition(&mut self, round: &Branch, most: Option<u16>, may_stall: bool, depth: usize) {
        let (test, variable) = (self.test(&round.test), format!("round{depth}"));
        self.line(depth, most.map_or(Line::While(&test), |most| Line::For(most, &variable)));
        match most {
            Some(_) => self.line(depth + 1, Line::BreakUnless(&test)),
            None if may_stall => self.line(depth + 1, Line::Mark(&variable)),
            None => {}
        }
        self.statements(&round.body, depth + 1);
        if may_stall {
            self.line(depth + 1, Line::BreakIfAt(&variable));
        }
        self.line(depth, Line::Close);
    }
}
