//! Writes rows of text as aligned columns, Markdown, CSV or LaTeX. The grammar's text stays text in each.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

/// A longer cell does not widen its column.
const WIDEST_ALIGNED: usize = 60;
/// About what a line and a page of LaTeX's `article` hold, in characters and in rows.
const LATEX_LINE: usize = 70;
const LATEX_PAGE: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Human,
    Markdown,
    Csv,
    Latex,
}

/// A cell of a sheet.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub row: usize,
    pub column: usize,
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
        self.write_marked(out, format, &[])
    }

    /// The `marked` cells, which are sorted, stand out in every format but CSV.
    pub fn write_marked(&self, out: &mut dyn Write, format: Format, marked: &[Place]) -> io::Result<()> {
        let cell = |place: Place, text: &str| match (format, marked.binary_search(&place).is_ok()) {
            (Format::Human, false) => text.to_owned(),
            (Format::Human, true) => format!("{text} !"),
            (Format::Markdown, false) => markdown(text),
            (Format::Markdown, true) => format!("**{}**", markdown(text)),
            (Format::Latex, false) => latex(text),
            (Format::Latex, true) => format!("\\fbox{{{}}}", latex(text)),
            (Format::Csv, _) => spreadsheet(text),
        };
        let mut rows = self.0.iter().enumerate().map(|(row, cells)| -> Vec<String> {
            cells.iter().enumerate().map(|(column, text)| cell(Place { row, column }, text)).collect()
        });
        match format {
            Format::Human if marked.is_empty() => self.aligned(out),
            Format::Human => Self(rows.collect()).aligned(out),
            Format::Markdown => {
                let heading = rows.next().unwrap_or_default();
                writeln!(out, "| {} |\n|{}", heading.join(" | "), "---|".repeat(heading.len()))?;
                rows.try_for_each(|row| writeln!(out, "| {} |", row.join(" | ")))
            }
            Format::Csv => {
                let mut writer = csv::Writer::from_writer(out);
                rows.try_for_each(|row| writer.write_record(row))?;
                writer.flush()
            }
            Format::Latex => self.tabular(out, rows),
        }
    }

    /// A `tabular` breaks neither lines nor pages. So long texts get columns that wrap, and a long table is cut up.
    fn tabular(&self, out: &mut dyn Write, mut rows: impl Iterator<Item = Vec<String>>) -> io::Result<()> {
        let widest = |column: usize| self.0.iter().map(|row| row[column].width()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.0[0].len()).map(widest).collect();
        let total: usize = widths.iter().map(|width| width + 2).sum();
        let wraps = total > LATEX_LINE && widths.len() <= 4;
        let columns = if wraps { wrapping_columns(&widths) } else { "l".repeat(widths.len()) };
        let (before, after) = match total {
            0..=LATEX_LINE => ("", ""),
            _ if wraps => ("\\noindent", ""),
            _ if total <= LATEX_LINE * 3 / 2 => ("\\noindent{\\scriptsize\\setlength{\\tabcolsep}{2pt}", "}"),
            _ => ("\\noindent{\\tiny\\setlength{\\tabcolsep}{2pt}", "}"),
        };
        let heading = rows.next().unwrap_or_default().join(" & ");
        let opening = format!("{before}\\begin{{tabular}}{{{columns}}}\n{heading} \\\\\n\\hline");
        writeln!(out, "{opening}")?;
        let mut lines = 0;
        for (row, texts) in rows.zip(&self.0[1..]) {
            if lines >= LATEX_PAGE {
                writeln!(out, "\\end{{tabular}}{after}\n\n{opening}")?;
                lines = 0;
            }
            lines += if wraps { 1 + texts.iter().map(|text| text.width()).sum::<usize>() / LATEX_LINE } else { 1 };
            writeln!(out, "{} \\\\", row.join(" & "))?;
        }
        writeln!(out, "\\end{{tabular}}{after}")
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

/// The widest column gets what the others leave of the line, and those get at most a fair share each.
fn wrapping_columns(widths: &[usize]) -> String {
    const GAP: f64 = 0.04;
    let widest = (0..widths.len()).max_by_key(|&column| widths[column]).unwrap_or(0);
    let fair = 1.0 / widths.len() as f64 - GAP;
    let mut shares: Vec<f64> = widths.iter().map(|&width| fair.min((width + 3) as f64 / LATEX_LINE as f64)).collect();
    shares[widest] += 1.0 - shares.iter().map(|share| share + GAP).sum::<f64>();
    shares.iter().map(|share| format!("p{{{share:.2}\\linewidth}}")).collect()
}

pub(crate) fn markdown(text: &str) -> String {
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
const MATH: [(char, &str); 35] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "varepsilon"), ('λ', "lambda"), ('μ', "mu"),
    ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"), ('φ', "varphi"), ('ψ', "psi"), ('ω', "omega"),
    ('Γ', "Gamma"), ('Λ', "Lambda"), ('Π', "Pi"), ('Σ', "Sigma"), ('→', "rightarrow"), ('↔', "leftrightarrow"),
    ('⇒', "Rightarrow"), ('∅', "emptyset"), ('∧', "wedge"), ('∨', "vee"), ('∀', "forall"), ('∃', "exists"),
    ('∪', "cup"), ('∩', "cap"), ('∈', "in"), ('≠', "neq"), ('≤', "leq"), ('≥', "geq"),
    ('•', "bullet"), ('⊇', "supseteq"), ('…', "ldots"),
];

pub(crate) fn latex(text: &str) -> String {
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
        '−' => "$-$".to_owned(),
        '′' | '´' => "'".to_owned(),
        _ if c.is_control() => " ".to_owned(),
        _ => MATH.iter().find(|(symbol, _)| *symbol == c).map_or(c.to_string(), |(_, name)| format!("$\\{name}$")),
    };
    text.chars().map(escape).collect()
}
