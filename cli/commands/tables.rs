//! `bnfls sets` and `bnfls table`.

use std::io::Write;

use bnfls_view::{Format, tables};

use crate::{
    Answer,
    args::{TableFormat, Tabular},
    render::json,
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

pub fn sets(out: &mut dyn Write, arguments: &Tabular) -> Answer {
    let source = Source::with_rules(&arguments.input)?;
    source.model.check_printable().map_err(|limit| source.failure(&limit))?;
    match text_format(arguments.format) {
        Some(format) => tables::sets(out, &source.model, format)?,
        None => json::sets(out, &source.model)?,
    }
    Ok(true)
}

pub fn table(out: &mut dyn Write, arguments: &Tabular) -> Answer {
    let source = Source::with_rules(&arguments.input)?;
    source.model.check_printable().map_err(|limit| source.failure(&limit))?;
    match text_format(arguments.format) {
        Some(format) => {
            tables::Table::new(&source.model, format).map_err(|limit| source.failure(&limit))?.write(out)?
        }
        None => json::table(out, &source.model)?,
    }
    Ok(true)
}
