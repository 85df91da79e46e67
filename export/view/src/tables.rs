//! The sets and the predictive table as text.

use std::io::{self, Write};

use bnfls_grammar::{AltId, TerminalId};
use bnfls_model::{
    Model,
    limits::MAX_CELLS,
    tables::{Row, columns},
    wording::clip,
};

use crate::sheet::{Format, Sheet};

/// A table that is wider in a terminal is listed cell by cell.
pub(crate) const WIDEST_GRID: usize = 160;

fn set(model: &Model, terminals: impl IntoIterator<Item = TerminalId>) -> String {
    match model.spellings(terminals).as_slice() {
        [] => "∅".to_owned(),
        members => format!("{{ {} }}", members.join(" ")),
    }
}

fn number(model: &Model, alt: AltId) -> String {
    model.grammar().number(alt).unwrap_or(0).to_string()
}

fn summary(out: &mut dyn Write, model: &Model, format: Format) -> io::Result<()> {
    if format == Format::Human { writeln!(out, "{}: {}\n", model.reading(), model.verdict()) } else { Ok(()) }
}

/// [`Model::check_printable`] comes first.
pub fn sets(out: &mut dyn Write, model: &Model, format: Format) -> io::Result<()> {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let mut rules = Sheet::new(&["rule", "nullable", "FIRST", "FOLLOW"]);
    let mut alternatives = Sheet::new(&["number", "alternative", "select"]);
    // CSV has room for one table only.
    let mut joined = Sheet(vec![[&rules.0[0][..], &alternatives.0[0]].concat()]);
    for rule in model.table_rules() {
        let nullable = if analysis.is_nullable(rule) { "yes" } else { "no" };
        let own = vec![
            grammar.name(rule).to_owned(),
            nullable.to_owned(),
            set(model, analysis.first(rule)),
            set(model, analysis.follow(rule)),
        ];
        for (at, &alt) in grammar.alternatives(rule).iter().enumerate() {
            let production = if format == Format::Human {
                clip(&model.production_label(alt), 60)
            } else {
                model.production_label(alt)
            };
            let row = vec![number(model, alt), production, set(model, analysis.select(alt))];
            match format {
                Format::Csv if at == 0 => joined.0.push([&own[..], &row].concat()),
                Format::Csv => joined
                    .0
                    .push([&[model.row_label(rule), own[1].clone(), String::new(), String::new()], &row[..]].concat()),
                _ => alternatives.0.push(row),
            }
        }
        rules.0.push(own);
    }
    if format == Format::Csv {
        return joined.write(out, format);
    }
    summary(out, model, format)?;
    rules.write(out, format)?;
    writeln!(out)?;
    alternatives.write(out, format)
}

/// How a cell shows an alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entries {
    Numbers,
    Productions,
}

impl Entries {
    /// A comma could be a terminal of a production.
    fn joint(self) -> &'static str {
        if self == Self::Numbers { ", " } else { "  or  " }
    }
}

/// The table in the layout that fits a format.
pub struct Table<'a> {
    model: &'a Model,
    format: Format,
    entries: Entries,
    cells: Sheet,
}

impl<'a> Table<'a> {
    /// [`Model::check_printable`] comes first. Fails if a grid is needed, and would be too large.
    pub fn new(model: &'a Model, format: Format, entries: Entries) -> Result<Self, String> {
        let grammar = model.grammar();
        let mut decisions: Vec<_> = model.table_rules().chain(model.inner_decisions()).collect();
        decisions.sort_by_key(|&decision| grammar.rule(decision).owner);
        let rows: Vec<Row> = decisions.iter().map(|&decision| model.table_row(decision)).collect();
        let columns = columns(&rows);
        let entry = |&alt: &AltId| match entries {
            Entries::Productions if grammar.number(alt).is_some() => clip(&grammar.production(alt), 60),
            _ => model.cell_label(alt),
        };
        let cell = |alternatives: &Vec<AltId>| alternatives.iter().map(entry).collect::<Vec<_>>().join(entries.joint());
        let grid = || {
            let heading = std::iter::once("rule").chain(columns.iter().map(|&terminal| grammar.spelling(terminal)));
            let mut sheet = Sheet::new(&heading.collect::<Vec<_>>());
            for (&decision, row) in decisions.iter().zip(&rows) {
                let cells = columns.iter().map(|terminal| row.get(terminal).map(cell).unwrap_or_default());
                sheet.0.push(std::iter::once(model.row_label(decision)).chain(cells).collect());
            }
            sheet
        };
        let list = || {
            let mut sheet = Sheet::new(&["rule", "take", "on"]);
            for (&decision, row) in decisions.iter().zip(&rows) {
                let mut by_cell: Vec<(&Vec<AltId>, TerminalId)> =
                    row.iter().map(|(&terminal, alternatives)| (alternatives, terminal)).collect();
                by_cell.sort_unstable();
                let line = |run: &[(&Vec<AltId>, TerminalId)]| {
                    vec![
                        model.row_label(decision),
                        cell(run[0].0),
                        set(model, run.iter().map(|&(_, terminal)| terminal)),
                    ]
                };
                sheet.0.extend(by_cell.chunk_by(|a, b| a.0 == b.0).map(line));
            }
            sheet
        };
        let cells = match format {
            Format::Human => (columns.len() < WIDEST_GRID / 3)
                .then(grid)
                .filter(|grid| grid.width() <= WIDEST_GRID)
                .unwrap_or_else(list),
            _ if rows.len() * columns.len() <= MAX_CELLS => grid(),
            _ => {
                return Err(format!(
                    "the table has more than the limit of {MAX_CELLS} cells; JSON holds only the filled ones"
                ));
            }
        };
        Ok(Self { model, format, entries, cells })
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (model, grammar) = (self.model, self.model.grammar());
        summary(out, model, self.format)?;
        self.cells.write(out, self.format)?;
        if self.format == Format::Csv || self.entries == Entries::Productions {
            return Ok(());
        }
        let mut legend = Sheet::new(&["number", "alternative"]);
        let alternatives = model.table_rules().flat_map(|rule| grammar.alternatives(rule));
        legend.0.extend(alternatives.map(|&alt| vec![number(model, alt), model.production_label(alt)]));
        writeln!(out)?;
        legend.write(out, self.format)
    }
}
