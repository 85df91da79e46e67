//! Walks a plan, and writes it in the words of a [`Target`] into that language's template.

use crate::plan::{Function, Plan, Statement};

/// A line of a function, or the opening of a block. Sets arrive spelled.
pub(crate) enum Line<'a> {
    Expect(&'a str),
    Call(&'a str),
    Fail,
    Nothing,
    If(&'a str),
    ElseIf(&'a str),
    Else,
    While(&'a str),
    /// Runs this many times, counting in a variable of this name where the language needs one.
    For(u16, &'a str),
    BreakUnless(&'a str),
    /// Keeps the position in a variable.
    Mark(&'a str),
    BreakIfAt(&'a str),
    Close,
}

pub(crate) trait Target {
    /// `@NAME@` stands for what [`Self::tables`] gives. What follows a line `@MAIN@` is the program.
    const TEMPLATE: &'static str;
    /// How deep the functions stand.
    const DEPTH: usize;

    /// Every part of the template but the functions.
    fn tables(&self, plan: &Plan<'_>) -> Vec<(&'static str, String)>;
    fn kind(&self, identifier: &str) -> String;
    fn set(&self, kinds: &str) -> String;
    fn comment(&self, text: &str) -> String;
    /// The lines before the statements, and those after.
    fn frame(&self, function: &Function) -> [String; 2];
    fn line(&self, line: Line<'_>) -> String;
}

pub(crate) fn file<T: Target>(target: &T, plan: &Plan<'_>, has_main: bool) -> String {
    let mut writer = Writer { target, plan, text: String::new() };
    for function in plan.functions.values() {
        writer.text.push('\n');
        function.comment.iter().for_each(|line| {
            writer.write(T::DEPTH, &target.comment(&escaped(line, |c| format!("\\u{{{:x}}}", c as u32))))
        });
        let [opening, closing] = target.frame(function);
        writer.write(T::DEPTH, &opening);
        writer.statements(&function.body, T::DEPTH + 1);
        writer.write(T::DEPTH, &closing);
    }
    let mut parts = target.tables(plan);
    parts.extend([
        ("FUNCTIONS", writer.text.trim_end().to_owned()),
        ("START", plan.functions[&plan.start].identifier.clone()),
    ]);
    let template = T::TEMPLATE.replace('\r', "");
    let (library, program) = template.split_once("@MAIN@\n").unwrap_or((&template, ""));
    // In one pass, so that nothing in the grammar is taken for a placeholder.
    let pieces =
        library.split('@').enumerate().map(|(at, piece)| match parts.iter().find(|(name, _)| *name == piece) {
            Some((_, text)) if at % 2 == 1 => text,
            _ => piece,
        });
    pieces.chain(has_main.then_some(program)).collect()
}

/// `text` with the characters that could end a line, or reorder it on screen, spelled by `escape`.
pub(crate) fn escaped(text: &str, escape: impl Fn(char) -> String) -> String {
    let is_plain = |c: char| matches!(c, ' '..='~') || c.escape_debug().len() == 1;
    text.chars().map(|c| if is_plain(c) { c.to_string() } else { escape(c) }).collect()
}

/// One row of a table to a line, indented once.
pub(crate) fn rows(rows: impl Iterator<Item = String>) -> String {
    rows.map(|row| format!("    {row}\n")).collect()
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
        self.write(depth, &self.target.line(line));
    }

    /// A long set gets lines of its own.
    fn set(&self, set: &[usize]) -> String {
        const WIDTH: usize = 72;
        let mut lines = vec![String::new()];
        for kind in set.iter().map(|&kind| self.target.kind(&self.plan.kinds[kind].identifier)) {
            match lines.last_mut() {
                Some(line) if line.is_empty() => *line = kind,
                Some(line) if line.len() + kind.len() < WIDTH => *line += &format!(", {kind}"),
                _ => lines.push(kind),
            }
        }
        self.target.set(&if lines.len() == 1 { lines.concat() } else { format!("\n    {}\n", lines.join(",\n    ")) })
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
                Statement::Expect(set) => self.line(depth, Line::Expect(&self.set(set))),
                Statement::Call(rule) => self.line(depth, Line::Call(&self.plan.functions[rule].identifier)),
                Statement::Choose { branches, .. } if branches.is_empty() => self.line(depth, Line::Fail),
                Statement::Choose { branches, otherwise } => self.choose(branches, otherwise.as_deref(), depth),
                Statement::While { set, most, may_stall, body } => {
                    let (set, variable) = (self.set(set), format!("round{depth}"));
                    self.line(depth, most.map_or(Line::While(&set), |most| Line::For(most, &variable)));
                    match most {
                        Some(_) => self.line(depth + 1, Line::BreakUnless(&set)),
                        None if *may_stall => self.line(depth + 1, Line::Mark(&variable)),
                        None => {}
                    }
                    self.statements(body, depth + 1);
                    if *may_stall {
                        self.line(depth + 1, Line::BreakIfAt(&variable));
                    }
                    self.line(depth, Line::Close);
                }
                Statement::Times(count, body) => {
                    self.block(Line::For(*count, &format!("round{depth}")), body, depth);
                    self.line(depth, Line::Close);
                }
            }
        }
    }

    fn choose(&mut self, branches: &[(Vec<usize>, Vec<Statement>)], otherwise: Option<&[Statement]>, depth: usize) {
        for (at, (set, body)) in branches.iter().enumerate() {
            let set = self.set(set);
            self.block(if at == 0 { Line::If(&set) } else { Line::ElseIf(&set) }, body, depth);
        }
        match otherwise {
            Some([]) => {}
            Some(body) => self.block(Line::Else, body, depth),
            None => {
                self.line(depth, Line::Else);
                self.line(depth + 1, Line::Fail);
            }
        }
        self.line(depth, Line::Close);
    }
}
