//! The `bnfls/` requests, by which an editor gets its status line, the panel's views and results as text.

use bnfls_assists::convert::convert;
use bnfls_generate::{Options, Refusal, generate};
use bnfls_model::{Model, run::STEP_BUDGET};
use bnfls_text::Span;
use bnfls_view::{Format, page, sentence, tables};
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
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ViewsParams {
    pub text_document: TextDocumentIdentifier,
    pub position: Position,
    #[serde(default)]
    pub sentence: String,
    pub tab: Option<String>,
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
    Table,
    Trace {
        input: String,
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
        "conflicts": model.conflict_count(),
        "verdict": model.verdict(),
        "comment": { "open": open, "close": close },
    })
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
        budget: TYPED_BUDGET,
        locate: &locate,
    };
    page::views(&snapshot.model, snapshot.findings(), &question).into_iter().collect()
}

pub fn text(snapshot: &Snapshot, view: &TextView) -> Result<Value, String> {
    let model = &snapshot.model;
    let needs_whole = !matches!(view, TextView::Sets | TextView::Table);
    if model.start().is_none() || needs_whole && !model.is_well_formed() {
        return Err(model.past_limit().map_or(format!("the grammar has {}", model.verdict()), str::to_owned));
    }
    let mut bytes = Vec::new();
    let written = match view {
        TextView::Sets => model.check_printable().map(|()| tables::sets(&mut bytes, model, Format::Human))?,
        TextView::Table => {
            model.check_printable().and_then(|()| tables::Table::new(model, Format::Human))?.write(&mut bytes)
        }
        TextView::Trace { input } => {
            let run = model.run(None, input, TYPED_BUDGET)?;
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
    Ok(json!({ "text": String::from_utf8_lossy(&bytes), "remarks": [] }))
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
