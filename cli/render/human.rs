//! Findings for a terminal, with excerpts of the source.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use anstream::{AutoStream, ColorChoice};
use bnfls_findings::{Finding, Related};
use bnfls_model::{Severity, wording::visible};
use bnfls_text::{BREAKS, Span};

use crate::source::Source;

/// A span that runs over more lines is marked on its first line only.
const MOST_MARKED_LINES: usize = 8;
/// A longer line is not shown, but its columns are named. In bytes.
const LONGEST_LINE: usize = 2_000;

/// `out` is taken to lead to standard output.
pub fn print(out: &mut dyn Write, source: &Source, findings: &[Finding]) -> io::Result<()> {
    write(out, AutoStream::choice(&io::stdout()), source, findings)
}

pub fn remark_on(source: &Source, findings: &[Finding]) {
    // As in `remark`, a failure here has nowhere to go.
    let _ = write(&mut io::stderr(), AutoStream::choice(&io::stderr()), source, findings);
}

fn write(out: &mut dyn Write, colour: ColorChoice, source: &Source, findings: &[Finding]) -> io::Result<()> {
    let renderer = if colour == ColorChoice::Never { Renderer::plain() } else { Renderer::styled() };
    findings.iter().try_for_each(|finding| writeln!(out, "{}\n", renderer.render(&[group(source, finding)])))
}

fn group<'a>(source: &'a Source, finding: &'a Finding) -> Group<'a> {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let document = source.model.document();
    let rope = document.rope();
    let line_of = |offset: u32| rope.byte_to_line(offset as usize);
    let primary = (finding.span, AnnotationKind::Primary, finding.label.as_str());
    let labels: Vec<String> = finding.listed().map(Related::label).collect();
    let related = finding.listed().zip(&labels);
    let related = related.map(|(related, label)| (related.span, AnnotationKind::Context, label.as_str()));
    let mut marks: Vec<_> = std::iter::once(primary).chain(related).collect();
    for (span, ..) in marks.iter_mut().filter(|(span, ..)| line_of(span.end) > line_of(span.start) + MOST_MARKED_LINES)
    {
        span.end = span.start + document.slice(*span).find(BREAKS).unwrap_or(0) as u32;
    }
    let is_showable =
        |span: Span| (line_of(span.start)..=line_of(span.end)).all(|line| rope.line(line).len_bytes() <= LONGEST_LINE);
    let (mut shown, hidden): (Vec<_>, Vec<_>) =
        marks.into_iter().partition(|&(span, ..)| is_showable(span) && !document.file_at(span.start).span().is_empty());
    shown.sort_by_key(|&(span, ..)| span);
    // The renderer reads all that it is given, so marks that lie far apart get excerpts of their own.
    let is_near =
        |a: Span, b: Span| document.file_at(a.start).span().touches(b.start) && line_of(b.start) <= line_of(a.end) + 40;
    let mut excerpts: Vec<_> = shown.chunk_by(|a, b| is_near(a.0, b.0)).collect();
    excerpts.sort_by_key(|marks| !marks.contains(&primary));
    let snippets = excerpts.into_iter().map(|marks| {
        let file = document.file_at(marks[0].0.start);
        let (rope, all) =
            (file.document.rope(), file.local(marks.iter().fold(marks[0].0, |all, mark| all.cover(mark.0))));
        let (first, last) = (rope.byte_to_line(all.start as usize), rope.byte_to_line(all.end as usize));
        let start = file.start as usize + rope.line_to_byte(first);
        let text = rope.byte_slice(rope.line_to_byte(first)..rope.line_to_byte(last + 1)).to_string();
        let text = if text.contains('\n') { text } else { text.replace('\r', "\n") };
        // The renderer shows ASCII's control characters, but not those that follow ASCII. `¿` is as long as they are.
        let text = text.replace(|c: char| c.is_control() && !c.is_ascii(), "¿");
        let annotations = marks.iter().map(|&(span, kind, label)| {
            kind.span(span.start as usize - start..span.end as usize - start)
                .label((!label.is_empty()).then(|| visible(label).into_owned()))
        });
        Snippet::source(text).path(source.name_at(file.start)).line_start(first + 1).annotations(annotations)
    });
    let places = hidden.iter().map(|&(span, _, label)| {
        let (line, column) = source.model.line_and_column(span.start);
        Level::NOTE
            .with_name("at")
            .message(format!("{}:{line}:{column} {}", source.name_at(span.start), visible(label)).trim_end().to_owned())
    });
    let in_sample = finding.sample.iter().map(|place| {
        Level::NOTE.with_name("at").message(format!("{}:{}:{}", place.path.display(), place.line, place.columns().0))
    });
    let notes = finding.notes.iter().map(|(heading, text)| Level::NOTE.with_name(*heading).message(visible(text)));
    level
        .primary_title(visible(&finding.message))
        .id(finding.code.name())
        .elements(snippets)
        .elements(places.chain(in_sample))
        .elements(notes)
}
