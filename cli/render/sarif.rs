//! Findings as SARIF 2.1.0.

use std::path::Path;

use bnfls_findings::{Finding, Related};
use bnfls_model::{Code, Severity};
use bnfls_text::Span;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::source::Source;

const ESCAPED_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// `failures` are the files that could not be read.
pub fn log(results: Vec<Value>, failures: &[String]) -> Value {
    let rules = Code::ALL.map(rule);
    let notifications: Value =
        failures.iter().map(|reason| json!({ "level": "error", "message": message(reason) })).collect();
    json!({
        "version": "2.1.0",
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "runs": [{
            "tool": { "driver": { "name": "bnfls", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "invocations": [{ "executionSuccessful": failures.is_empty(), "toolExecutionNotifications": notifications }],
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}

fn rule(code: Code) -> Value {
    let help = doubled(help(code).unwrap_or(code.meaning()));
    json!({
        "id": code.name(),
        "shortDescription": { "text": code.meaning() },
        "fullDescription": { "text": help.lines().take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ") },
        "help": { "text": help, "markdown": help },
    })
}

/// The manual's section on a code.
fn help(code: Code) -> Option<&'static str> {
    let sections = include_str!("../../docs/diagnostics.md").split("\n## ").skip(1);
    let mut sections = sections.filter_map(|section| section.split_once('\n'));
    sections.find(|(heading, _)| heading.contains(&format!("`{}`", code.name()))).map(|(_, body)| body.trim())
}

/// In a message, square brackets make a link unless they are escaped.
fn message(text: &str) -> Value {
    json!({ "text": doubled(text).replace("](", "\\](") })
}

/// A single brace would begin a placeholder, such as `{0}`.
fn doubled(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

fn location(source: &Source, span: Span) -> Value {
    let [start, end] = [span.start, span.end].map(|offset| source.model.line_and_column(offset));
    region_of(source.path_at(span.start), start, end)
}

/// `start` and `end` are each a line and a column.
fn region_of(file: &Path, start: (usize, usize), end: (usize, usize)) -> Value {
    let path = file.strip_prefix(".").unwrap_or(file).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let scheme = match (file.is_absolute(), path.starts_with('/')) {
        (false, _) => "",
        (true, true) => "file://",
        (true, false) => "file:///",
    };
    json!({
        "artifactLocation": { "uri": format!("{scheme}{}", utf8_percent_encode(&path, ESCAPED_IN_PATH)) },
        "region": { "startLine": start.0, "startColumn": start.1, "endLine": end.0, "endColumn": end.1 },
    })
}

pub fn result(source: &Source, finding: &Finding) -> Value {
    let related = |(id, related): (usize, &Related)| {
        let place = location(source, related.span);
        json!({ "id": id, "physicalLocation": place, "message": message(&related.message()) })
    };
    let in_sample = finding.sample.iter().map(|place| {
        let (start, end) = place.columns();
        let region = region_of(&place.path, (place.line, start), (place.line, end));
        json!({ "id": finding.related.len(), "physicalLocation": region, "message": message(&place.message) })
    });
    json!({
        "ruleId": finding.code.name(),
        "ruleIndex": Code::ALL.iter().position(|&code| code == finding.code),
        "level": if finding.severity > Severity::Warning { "note" } else { finding.severity.name() },
        "message": message(&finding.with_notes()),
        "locations": [{ "physicalLocation": location(source, finding.span) }],
        "relatedLocations": finding.listed().enumerate().map(related).chain(in_sample).collect::<Value>(),
    })
}
