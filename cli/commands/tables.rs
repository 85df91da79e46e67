//! `bnfls sets` and `bnfls table`.

use std::io::Write;

use bnfls_view::{
    Format,
    lr::Parser,
    tables::{self, Entries},
    working,
};

use crate::{
    Answer,
    args::{Sets, Table, TableFormat},
    render::{json, lr},
    source::Source,
};

/// `None` for JSON.
fn text_format(format: TableFormat) -> Option<Format> {
    match format {
        TableFormat::Json => None,
        TableFormat::Human => Some(Format::Human),
        TableFormat::Markdown => Some(Format::Markdown),
        TableFormat::Csv => Some(Format::Csv),
        TableFormat::Latex => Some(Format::Latex),
    }
}

pub fn sets(out: &mut dyn Write, arguments: &Sets) -> Answer {
    let source = Source::with_rules(&arguments.tabular.input)?;
    let model = &source.model;
    model.check_printable().map_err(|limit| source.failure(&limit))?;
    let steps = arguments.steps.then(|| working::lines(model)).transpose().map_err(|limit| source.failure(&limit))?;
    match (text_format(arguments.tabular.format), steps) {
        (Some(format), Some(steps)) => working::handout(steps, format).write(out, format)?,
        (Some(format), None) => tables::sets(out, model, format)?,
        (None, steps) => json::sets(out, model, steps.as_deref())?,
    }
    Ok(true)
}

pub fn table(out: &mut dyn Write, arguments: &Table) -> Answer {
    let source = Source::with_rules(&arguments.tabular.input)?;
    let (model, format) = (&source.model, text_format(arguments.tabular.format));
    let past = |limit: String| source.failure(&limit);
    if let Some(kind) = arguments.kind.lr() {
        let parser = Parser::new(model, kind).map_err(past)?;
        parser.check_printable().map_err(past)?;
        match format {
            Some(format) => parser.handout(&parser.states(), format).write(out, format)?,
            None => lr::table(out, &parser)?,
        }
        return Ok(true);
    }
    model.check_printable().map_err(past)?;
    let entries = if arguments.productions { Entries::Productions } else { Entries::Numbers };
    match format {
        Some(format) => tables::Table::new(model, format, entries).map_err(past)?.write(out)?,
        None => json::table(out, model)?,
    }
    Ok(true)
}
