//! Headings, lines, tables and diagrams in a row, as a course hands them out: for a terminal, Markdown or LaTeX.

use std::io::{self, Write};

use bnfls_model::wording::visible;

use crate::{
    lr::drawing::Drawing,
    sheet::{Format, Place, Sheet, latex, markdown},
};

pub(crate) enum Block {
    Heading(String),
    /// A line that begins with spaces is indented.
    Lines(Vec<String>),
    Table {
        sheet: Sheet,
        /// The cells that hold a conflict, sorted.
        marked: Vec<Place>,
    },
    Diagram(Drawing),
}

#[derive(Default)]
pub struct Handout {
    pub(crate) blocks: Vec<Block>,
}

impl Handout {
    pub(crate) fn heading(&mut self, title: &str) {
        self.blocks.push(Block::Heading(title.to_owned()));
    }

    pub(crate) fn lines(&mut self, lines: Vec<String>) {
        self.blocks.push(Block::Lines(lines));
    }

    pub(crate) fn table(&mut self, sheet: Sheet) {
        self.blocks.push(Block::Table { sheet, marked: Vec::new() });
    }

    /// CSV has room for tables only, and for one heading. So whoever offers it makes a handout of one table.
    pub fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let mut gap = "";
        for block in &self.blocks {
            let text = match (block, format) {
                (Block::Table { sheet, marked }, _) => {
                    write!(out, "{gap}")?;
                    sheet.write_marked(out, format, marked)?;
                    gap = "\n";
                    continue;
                }
                (_, Format::Csv) => continue,
                (Block::Heading(title), Format::Human) => title.clone(),
                (Block::Heading(title), Format::Markdown) => format!("### {}", markdown(title)),
                (Block::Heading(title), Format::Latex) => format!("\\subsection*{{{}}}", latex(title)),
                (Block::Lines(lines), _) => paragraph(lines, format),
                (Block::Diagram(drawing), Format::Human) => drawing.text(),
                (Block::Diagram(drawing), Format::Markdown) => format!("```mermaid\n{}```", drawing.graph.mermaid()),
                (Block::Diagram(drawing), Format::Latex) => drawing.latex(),
            };
            writeln!(out, "{gap}{text}")?;
            gap = "\n";
        }
        Ok(())
    }
}

fn paragraph(lines: &[String], format: Format) -> String {
    let line = |line: &String| {
        let is_indented = line.starts_with(' ');
        match format {
            Format::Markdown => format!("{}{}", if is_indented { "&emsp;" } else { "" }, markdown(line.trim_start())),
            Format::Latex => {
                format!("\\noindent {}{}", if is_indented { "\\quad " } else { "" }, latex(line.trim_start()))
            }
            Format::Human | Format::Csv => visible(line).into_owned(),
        }
    };
    let joint = match format {
        Format::Markdown => "\\\n",
        Format::Latex => "\\par\n",
        Format::Human | Format::Csv => "\n",
    };
    lines.iter().map(line).collect::<Vec<_>>().join(joint)
}
