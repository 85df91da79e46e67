//! The parse of a sentence as text: its trace, its derivation and its trees.

use std::io::{self, Write};

use bnfls_model::run::Run;

use crate::sheet::{Format, Sheet};

/// A longer trace is aligned a page at a time.
const PAGE_ROWS: usize = 10_000;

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

pub fn outcome(out: &mut dyn Write, run: &Run<'_>) -> io::Result<()> {
    if let Some(failure) = run.failure() {
        return writeln!(out, "rejected at line {}, column {}: {}", failure.line, failure.column, failure.message);
    }
    let is_ambiguous = run.trees().count() > 1;
    writeln!(out, "{}", if is_ambiguous { "accepted, and ambiguous: here are two of its trees" } else { "accepted" })?;
    for tree in run.trees() {
        write!(out, "{}derivation:", if is_ambiguous { "\n" } else { "" })?;
        run.numbers(tree).try_for_each(|number| write!(out, " {number}"))?;
        let mut written = writeln!(out);
        run.draw(tree, |line| {
            written = writeln!(out, "{line}");
            written.is_ok()
        });
        written?;
    }
    Ok(())
}
