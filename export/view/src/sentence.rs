//! The parse of a sentence as text: its trace, its derivation and its trees.

use std::io::{self, Write};

use bnfls_grammar::run::Derivation;
use bnfls_model::{
    difference::Difference,
    run::{Failure, Run},
};

use crate::sheet::{Format, Sheet};

/// A longer trace is aligned a page at a time.
const PAGE_ROWS: usize = 10_000;
/// Nobody compares two derivations of more steps by eye.
const LONGEST_COMPARED: usize = 200;

pub fn trace(out: &mut dyn Write, run: &Run<'_>) -> io::Result<()> {
    let mut sheet = Sheet::new(&["stack", "input", "action"]);
    let mut written = Ok(());
    run.trace(|row| {
        if sheet.0.len() > PAGE_ROWS {
            written = sheet.write(out, Format::Human);
            sheet.0.truncate(1);
        }
        sheet.0.push(vec![row.stack, row.input, row.action]);
        written.is_ok()
    });
    written?;
    if sheet.0.len() > 1 { sheet.write(out, Format::Human).and_then(|()| writeln!(out)) } else { Ok(()) }
}

pub(crate) fn rejection(failure: &Failure<'_>) -> String {
    format!("rejected at line {}, column {}: {}", failure.line, failure.column, failure.message)
}

pub fn outcome(out: &mut dyn Write, run: &Run<'_>) -> io::Result<()> {
    if let Some(failure) = run.failure() {
        return writeln!(out, "{}", rejection(&failure));
    }
    if let Some(difference) = Difference::of(run) {
        return ambiguity(out, run, &difference);
    }
    writeln!(out, "accepted")?;
    derivation(out, run, run.derivation())?;
    let mut written = Ok(());
    run.draw(run.derivation(), |line| {
        written = writeln!(out, "{line}");
        written.is_ok()
    });
    written
}

fn derivation(out: &mut dyn Write, run: &Run<'_>, tree: &Derivation) -> io::Result<()> {
    write!(out, "derivation:")?;
    run.numbers(tree).try_for_each(|number| write!(out, " {number}"))?;
    writeln!(out)
}

fn ambiguity(out: &mut dyn Write, run: &Run<'_>, difference: &Difference) -> io::Result<()> {
    if difference.is_whole {
        writeln!(out, "accepted, and ambiguous: here are two of its trees")?;
    } else {
        writeln!(out, "accepted, and ambiguous: two of its trees differ in {}", difference.place())?;
    }
    for (tree, lines) in run.trees().zip(difference.lines()) {
        writeln!(out)?;
        if run.derivation().steps.len() <= LONGEST_COMPARED {
            derivation(out, run, tree)?;
        }
        writeln!(out, "{}", lines.join("\n"))?;
    }
    Ok(())
}
