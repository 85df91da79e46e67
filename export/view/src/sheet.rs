//! Writes rows of text as aligned columns, Markdown, CSV or LaTeX. The grammar's text stays text in each.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

/// A longer cell does not widen its column.
const WIDEST_ALIGNED: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Human,
    Markdown,
    Csv,
    Latex,
}

/// The first row is the heading.
#[derive(Default)]
pub(crate) struct Sheet(pub Vec<Vec<String>>);

impl Sheet {
    pub fn new(heading: &[&str]) -> Self {
        Self(vec![heading.iter().map(|&title| title.to_owned()).collect()])
    }

    fn widths(&self) -> Vec<usize> {
        let widths = |column: usize| self.0.iter().map(move |row| row[column].width());
        (0..self.0[0].len())
            .map(|column| widths(column).filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0))
            .collect()
    }

    /// How many columns of a terminal it takes.
    pub fn width(&self) -> usize {
        self.widths().iter().map(|width| width + 2).sum()
    }

    pub fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        match format {
            Format::Human => self.aligned(out),
            Format::Markdown => {
                let line = |row: &[String]| {
                    format!("| {} |", row.iter().map(|cell| markdown(cell)).collect::<Vec<_>>().join(" | "))
                };
                writeln!(out, "{}\n|{}", line(&self.0[0]), "---|".repeat(self.0[0].len()))?;
                self.0[1..].iter().try_for_each(|row| writeln!(out, "{}", line(row)))
            }
            Format::Csv => {
                let mut writer = csv::Writer::from_writer(out);
                self.0.iter().try_for_each(|row| writer.write_record(row.iter().map(|cell| spreadsheet(cell))))?;
                writer.flush()
            }
            Format::Latex => {
                let line = |row: &[String]| row.iter().map(|cell| latex(cell)).collect::<Vec<_>>().join(" & ");
                writeln!(
                    out,
                    "\\begin{{tabular}}{{{}}}\n{} \\\\\n\\hline",
                    "l".repeat(self.0[0].len()),
                    line(&self.0[0])
                )?;
                self.0[1..].iter().try_for_each(|row| writeln!(out, "{} \\\\", line(row)))?;
                writeln!(out, "\\end{{tabular}}")
            }
        }
    }

    fn aligned(&self, out: &mut dyn Write) -> io::Result<()> {
        let widths = self.widths();
        let ruler: Vec<String> = widths.iter().map(|&width| "─".repeat(width)).collect();
        for row in [&self.0[0], &ruler].into_iter().chain(&self.0[1..]) {
            let padded = row
                .iter()
                .zip(&widths)
                .map(|(cell, width)| format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width()) + 2)));
            writeln!(out, "{}", padded.collect::<String>().trim_end().replace(char::is_control, "\u{fffd}"))?;
        }
        Ok(())
    }
}

fn markdown(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '<' | '>' | '&' => format!("\\{c}"),
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

/// A spreadsheet takes these first characters for a formula, unless an apostrophe comes before.
fn spreadsheet(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.to_owned() }
}

/// The Greek and the logic of course grammars, which pdfLaTeX knows only by name.
#[rustfmt::skip]
const MATH: [(char, &str); 32] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "varepsilon"), ('λ', "lambda"), ('μ', "mu"),
    ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"), ('φ', "varphi"), ('ψ', "psi"), ('ω', "omega"),
    ('Γ', "Gamma"), ('Λ', "Lambda"), ('Π', "Pi"), ('Σ', "Sigma"), ('→', "rightarrow"), ('↔', "leftrightarrow"),
    ('⇒', "Rightarrow"), ('∅', "emptyset"), ('∧', "wedge"), ('∨', "vee"), ('∀', "forall"), ('∃', "exists"),
    ('∪', "cup"), ('∩', "cap"), ('∈', "in"), ('≠', "neq"), ('≤', "leq"), ('≥', "geq"),
];

fn latex(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        '"' => "\\texttt{\\char34}".to_owned(),
        // Braces keep these from forming a ligature, or an argument of the row's end.
        '[' | ']' | '*' | '-' | '`' => format!("{{{c}}}"),
        '′' | '´' => "'".to_owned(),
        _ if c.is_control() => " ".to_owned(),
        _ => MATH.iter().find(|(symbol, _)| *symbol == c).map_or(c.to_string(), |(_, name)| format!("$\\{name}$")),
    };
    text.chars().map(escape).collect()
}
