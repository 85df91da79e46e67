//! The JSON that the commands print. What can be large is written piece by piece.

use std::io::{self, Write};

use bnfls_classes::{LeastK, ambiguity::Found};
use bnfls_findings::{Finding, Related};
use bnfls_grammar::{AltId, RuleId, TerminalId, run::Derivation};
use bnfls_model::{
    Model,
    run::{Node, Run},
};
use bnfls_syntax::File;
use bnfls_text::Span;
use bnfls_view::{classes, working};
use serde_json::{Map, Value, json};

use crate::source::Source;

pub fn print(out: &mut dyn Write, value: &Value) -> io::Result<()> {
    writeln!(out, "{value:#}")
}

fn range(model: &Model, span: Span) -> Value {
    let [start, end] = [span.start, span.end]
        .map(|offset| model.line_and_column(offset))
        .map(|(line, column)| json!({ "line": line, "column": column }));
    json!({ "start": start, "end": end })
}

fn summary(model: &Model) -> [(&'static str, Value); 5] {
    let starts: Vec<&str> = model.grammar().starts().iter().map(|&start| model.name(start)).collect();
    [
        ("notation", json!(model.notation().family.name())),
        ("start", json!(starts.first())),
        ("starts", json!(starts)),
        ("ll1", json!(model.is_ll1())),
        ("not_modelled", model.unmodelled().iter().map(|(kind, _)| kind.name()).collect()),
    ]
}

/// What `check` says of one file. The summary is that of the whole grammar.
pub fn checked(source: &Source, file: File<'_>, findings: &[Finding], omitted: usize) -> Value {
    let diagnostics = findings.iter().map(|finding| diagnostic(source, finding)).collect();
    let mut entry = vec![("path", json!(source.path_at(file.start).to_string_lossy()))];
    if file.index > 0 {
        entry.push(("part_of", json!(source.path.to_string_lossy())));
    }
    entry.extend(summary(&source.model));
    entry.extend([("diagnostics", diagnostics), ("omitted", json!(omitted))]);
    entry.into_iter().collect()
}

/// The bytes of the names and terminals that [`checked`] writes in full.
pub fn spelled_size(model: &Model, findings: &[Finding]) -> usize {
    let size = |finding: &Finding| {
        let facts = &finding.facts;
        let example = facts.example.iter().flat_map(|(prefix, next)| prefix.iter().chain([next]));
        let terminals = facts.lookahead.iter().chain(example).chain(facts.ambiguous.iter().flatten());
        let spelled: usize = terminals.map(|&terminal| model.grammar().spelling(terminal).len()).sum();
        spelled + finding.rule.map_or(0, |rule| model.name(rule).len())
    };
    findings.iter().map(size).sum()
}

fn diagnostic(source: &Source, finding: &Finding) -> Value {
    let model = &source.model;
    let related = |related: &Related| {
        let mut place = json!({ "message": related.message(), "range": range(model, related.span) });
        let path = source.path_at(related.span.start);
        if path != source.path_at(finding.span.start) {
            place["path"] = json!(path.to_string_lossy());
        }
        place
    };
    let sentence = |terminals: &[TerminalId]| -> Value {
        terminals.iter().map(|&terminal| model.grammar().spelling(terminal)).collect()
    };
    let in_sample = finding.sample.iter().map(|place| {
        let (start, end) = place.columns();
        let [start, end] = [start, end].map(|column| json!({ "line": place.line, "column": column }));
        json!({ "message": place.message, "range": { "start": start, "end": end }, "path": place.path.to_string_lossy() })
    });
    let facts = &finding.facts;
    json!({
        "code": finding.code.name(),
        "severity": finding.severity.name(),
        "rule": finding.rule.map(|rule| model.name(rule)),
        "message": finding.message,
        "range": range(model, finding.span),
        "lookahead": model.spellings(facts.lookahead.iter().copied()),
        "example": facts.example.as_ref().map(|(prefix, next)| json!({ "prefix": sentence(prefix), "next": model.grammar().spelling(*next) })),
        "k": facts.k,
        "ambiguous": facts.ambiguous.as_deref().map(sentence),
        "related": finding.listed().map(related).chain(in_sample).collect::<Value>(),
        "notes": finding.notes.iter().map(|(heading, text)| format!("{heading}: {text}")).collect::<Value>(),
    })
}

pub fn classes(model: &Model) -> Value {
    let (grammar, classes, answers) = (model.grammar(), model.classes(), classes::answers(model));
    let mut object: Map<String, Value> = summary(model).into_iter().map(|(key, value)| (key.into(), value)).collect();
    object.extend(answers.iter().map(|answer| (answer.key.into(), json!(answer.is_yes))));
    object["ll_k"] = if let LeastK::Is(k) = classes.least_k { json!(k) } else { Value::Null };
    let found = classes.ambiguity.found().first();
    let culprit = |&alt: &AltId| {
        json!({
            "rule": model.name(grammar.rule_of(alt)),
            "alternative": grammar.number(alt),
            "range": range(model, model.alt_span(alt)),
        })
    };
    let spelled = |found: &Found| -> Value {
        found.ambiguity.sentence.iter().map(|&terminal| grammar.spelling(terminal)).collect()
    };
    let derivations = |found: &Found| -> Value {
        found.ambiguity.derivations.iter().map(|tree| tree.numbers(grammar).collect::<Value>()).collect()
    };
    let reasons = answers.iter().filter(|answer| !answer.reason.is_empty());
    object.extend([
        ("sentence".into(), json!(found.map(spelled))),
        ("derivations".into(), json!(found.map(derivations))),
        ("blame".into(), found.map_or(&[][..], classes::culprits).iter().map(culprit).collect()),
        ("reasons".into(), reasons.map(|answer| (answer.key, answer.located_reason(model))).collect()),
        ("notes".into(), json!(classes::remarks(model))),
    ]);
    Value::Object(object)
}

/// Writes `items` with commas between them, and `gap` before each.
pub fn list(out: &mut dyn Write, gap: &str, items: impl Iterator<Item = impl std::fmt::Display>) -> io::Result<()> {
    items.enumerate().try_for_each(|(at, item)| write!(out, "{}{gap}{item}", if at > 0 { "," } else { "" }))
}

pub fn open_with_summary(out: &mut dyn Write, model: &Model) -> io::Result<()> {
    write!(out, "{{")?;
    summary(model).iter().try_for_each(|(key, value)| write!(out, "\"{key}\": {value}, "))
}

pub fn sets(out: &mut dyn Write, model: &Model, steps: Option<&[working::Line]>) -> io::Result<()> {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let alternative =
        |&alt: &AltId| json!({ "number": grammar.number(alt), "select": model.spellings(analysis.select(alt)) });
    let rule = |rule: RuleId| {
        json!({
            "name": model.name(rule),
            "token": model.is_token(rule),
            "nullable": analysis.is_nullable(rule),
            "first": model.spellings(analysis.first(rule)),
            "follow": model.spellings(analysis.follow(rule)),
            "alternatives": grammar.alternatives(rule).iter().map(alternative).collect::<Value>(),
        })
    };
    open_with_summary(out, model)?;
    if let Some(steps) = steps {
        write!(out, "\"steps\": [")?;
        list(
            out,
            "\n  ",
            steps.iter().map(|line| json!({ "sets": line.section, "from": line.from, "text": line.claim })),
        )?;
        write!(out, "\n], ")?;
    }
    write!(out, "\"rules\": [")?;
    list(out, "\n  ", grammar.named_rules().map(rule))?;
    writeln!(out, "\n]}}")
}

pub fn table(out: &mut dyn Write, model: &Model) -> io::Result<()> {
    let grammar = model.grammar();
    let row = |rule: RuleId| {
        let cell = |(terminal, alternatives): (TerminalId, Vec<AltId>)| {
            (
                grammar.spelling(terminal).to_owned(),
                alternatives.into_iter().filter_map(|alt| grammar.number(alt)).collect(),
            )
        };
        format!(
            "{}: {}",
            json!(model.name(rule)),
            Value::Object(model.table_row(rule).into_iter().map(cell).collect::<Map<_, _>>())
        )
    };
    open_with_summary(out, model)?;
    write!(out, "\"table\": {{")?;
    list(out, "\n  ", model.table_rules().map(row))?;
    writeln!(out, "\n}}}}")
}

pub fn parsed(
    out: &mut dyn Write,
    model: &Model,
    run: &Run<'_>,
    text: &str,
    has_trace: bool,
    forms: Option<Vec<Vec<String>>>,
) -> io::Result<()> {
    write!(out, "{{\"accepted\": {}, \"derivation\": [", run.is_accepted())?;
    list(out, "", run.numbers(run.derivation()))?;
    write!(out, "]")?;
    let mut trees = run.trees();
    for key in ["tree", "second_tree"] {
        write!(out, ", \"{key}\": ")?;
        match trees.next() {
            Some(derivation) => tree(out, model, run, derivation, text)?,
            None => write!(out, "null")?,
        }
    }
    let error = run.failure().map(|failure| {
        json!({
            "offset": text[..failure.range.start].chars().count(),
            "line": failure.line,
            "column": failure.column,
            "found": failure.found.unwrap_or("$"),
            "expected": model.spellings(failure.expected.iter().copied()),
            "message": failure.message,
        })
    });
    write!(out, ", \"ambiguous\": {}, \"error\": {}", run.trees().count() > 1, json!(error))?;
    if let Some(forms) = forms {
        write!(out, ", \"forms\": {}", json!(forms))?;
    }
    if has_trace {
        let mut written = write!(out, ", \"trace\": [");
        let mut comma = "";
        run.trace(|row| {
            written =
                write!(out, "{comma}\n  {}", json!({ "stack": row.stack, "input": row.input, "action": row.action }));
            comma = ",";
            written.is_ok()
        });
        written?;
        write!(out, "]")?;
    }
    writeln!(out, "}}")
}

/// A tree may be far too deep for a value, which is written and dropped by recursion.
fn tree(out: &mut dyn Write, model: &Model, run: &Run<'_>, derivation: &Derivation, text: &str) -> io::Result<()> {
    let grammar = model.grammar();
    let (mut comma, mut bytes, mut characters) = ("", 0, 0);
    for node in run.nodes(derivation) {
        match node {
            Node::Open { alt, .. } => {
                let (name, number) = (json!(model.name(grammar.rule_of(alt))), json!(grammar.number(alt)));
                write!(out, "{comma}{{\"rule\":{name},\"alternative\":{number},\"children\":[")?;
            }
            Node::Token { terminal, text: typed, offset, .. } => {
                characters += text[std::mem::replace(&mut bytes, offset)..offset].chars().count();
                write!(
                    out,
                    "{comma}{{\"terminal\":{},\"text\":{},\"offset\":{characters}}}",
                    json!(grammar.spelling(terminal)),
                    json!(typed)
                )?;
            }
            Node::Close => write!(out, "]}}")?,
        }
        comma = if matches!(node, Node::Open { .. }) { "" } else { "," };
    }
    Ok(())
}
