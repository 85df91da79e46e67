//! The `bnfls/` requests, by which an editor gets its status line, the panel's views and results as text.

use bnfls_assists::convert::convert;
use bnfls_classes::lr::Kind;
use bnfls_generate::{Options, Refusal, generate};
use bnfls_model::{Model, run::STEP_BUDGET};
use bnfls_text::Span;
use bnfls_view::{Format, classes, lr::Parser, page, sentence, tables, working};
use lsp_types::{Position, Range, TextDocumentIdentifier};
use serde::Deserialize;
use serde_json::{Value, json};

use super::language;
use crate::snapshot::Snapshot;

/// The parser's steps for a sentence that is being typed.
const TYPED_BUDGET: usize = STEP_BUDGET / 20;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct StatusParams {
    pub text_document: TextDocumentIdentifier,
    /// Whether to wait for what takes a search.
    #[serde(default)]
    pub classify: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ViewsParams {
    pub text_document: TextDocumentIdentifier,
    pub position: Position,
    #[serde(default)]
    pub sentence: String,
    pub tab: Option<String>,
    pub kind: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TextParams {
    pub text_document: TextDocumentIdentifier,
    #[serde(flatten)]
    pub view: TextView,
}

#[derive(Deserialize)]
#[serde(tag = "view", rename_all = "camelCase")]
pub enum TextView {
    Sets,
    Steps,
    Classes,
    Table {
        kind: Option<String>,
    },
    Trace {
        input: String,
        kind: Option<String>,
    },
    Convert {
        to: Option<String>,
        #[serde(default)]
        plain: bool,
    },
    Compare(language::Other),
    Sentences(bnfls_model::sentences::Request),
    Generate {
        language: String,
        #[serde(default)]
        main: bool,
        #[serde(default)]
        recover: bool,
    },
}

pub fn status(snapshot: &Snapshot) -> Value {
    let model = &snapshot.model;
    let (open, close) = model.notation().comment;
    json!({
        "version": snapshot.version,
        "notation": model.notation().family.name(),
        "start": model.start().map(|start| model.name(start)),
        "ll1": model.is_ll1(),
        "target": model.target().name(),
        "meetsTarget": model.meets_target(),
        "conflicts": if model.is_verdict_pending() { 0 } else { model.conflict_count() },
        "verdict": model.verdict_so_far(),
        "classes": (model.is_well_formed() && model.has_classes_ready()).then(|| classes::summary(model)),
        "comment": { "open": open, "close": close },
    })
}

/// The status, with the classes and a verdict that is no longer pending.
pub fn classified_status(snapshot: &Snapshot) -> Value {
    let model = &snapshot.model;
    model.obstacles();
    if model.is_classified_unasked() {
        model.classes();
    }
    status(snapshot)
}

pub fn views(snapshot: &Snapshot, params: &ViewsParams) -> Value {
    let locate = |span: Span| {
        let Range { start, end } = snapshot.range(span);
        let place = format!("{}:{}:{}:{}", start.line, start.character, end.line, end.character);
        if snapshot.holds(span) { place } else { format!("{place} {}", snapshot.location(span).uri) }
    };
    let question = page::Question {
        cursor: snapshot.offset(params.position),
        tab: params.tab.as_deref(),
        sentence: &params.sentence,
        kind: params.kind.as_ref().and_then(|kind| kind.parse().ok()),
        budget: TYPED_BUDGET,
        locate: &locate,
    };
    page::views(&snapshot.model, snapshot.findings(), &question).into_iter().collect()
}

pub fn text(snapshot: &Snapshot, view: &TextView) -> Result<Value, String> {
    let model = &snapshot.model;
    let needs_whole = !matches!(view, TextView::Sets | TextView::Steps | TextView::Table { .. });
    if model.start().is_none() || needs_whole && !model.is_well_formed() {
        return Err(model.past_limit().map_or(format!("the grammar has {}", model.verdict()), str::to_owned));
    }
    let (mut bytes, mut remarks) = (Vec::new(), Vec::new());
    let written = match view {
        TextView::Sets => model.check_printable().map(|()| tables::sets(&mut bytes, model, Format::Human))?,
        TextView::Steps => working::handout(working::lines(model)?, Format::Human).write(&mut bytes, Format::Human),
        TextView::Classes => classes::write(&mut bytes, model),
        TextView::Table { kind } => match lr_kind(kind)? {
            Some(kind) => {
                let parser = Parser::new(model, kind)?;
                parser.check_printable()?;
                parser.handout(&parser.states(), Format::Human).write(&mut bytes, Format::Human)
            }
            None => {
                model.check_printable()?;
                tables::Table::new(model, Format::Human, tables::Entries::Numbers)?.write(&mut bytes)
            }
        },
        TextView::Trace { input, kind } => {
            let run = match lr_kind(kind)? {
                Some(kind) => model.run_on_table(kind, input, TYPED_BUDGET)?,
                None => model.run(None, input, TYPED_BUDGET)?,
            };
            remarks.extend(run.guess_note());
            sentence::trace(&mut bytes, &run).and_then(|()| sentence::outcome(&mut bytes, &run))
        }
        TextView::Convert { to, plain } => {
            let converted = convert(model, to.as_deref().map_or(Ok(model.notation().family), str::parse)?, *plain)?;
            return Ok(json!({ "text": converted.text, "remarks": converted.remarks }));
        }
        TextView::Compare(other) => return language::compare(snapshot, other),
        TextView::Sentences(request) => return language::sentences(snapshot, *request),
        TextView::Generate { language, main, recover } => {
            let options = Options { language: language.parse()?, has_main: *main, recovers: *recover };
            let code = generate(model, options).map_err(|refusal| reason(model, refusal))?;
            return Ok(json!({ "text": code, "remarks": model.lexing_notes() }));
        }
    };
    written.map_err(|error| error.to_string())?;
    Ok(json!({ "text": String::from_utf8_lossy(&bytes), "remarks": remarks }))
}

/// `None` for the predictive parser.
fn lr_kind(key: &Option<String>) -> Result<Option<Kind>, String> {
    key.as_deref().filter(|&key| key != "ll1").map(str::parse).transpose()
}

fn reason(model: &Model, refusal: Refusal) -> String {
    match refusal {
        Refusal::Limit(limit) => limit,
        Refusal::Findings(findings) => {
            let first =
                findings.first().map(|finding| format!("{}: {}", model.line_in_words(finding.span), finding.message));
            format!("no parser was generated: {}", first.unwrap_or_default())
        }
    }
}
