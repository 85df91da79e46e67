//! Compares the text in the editor with another grammar, lists its sentences, and adds them as examples.

use std::{path::Path, sync::Arc};

use bnfls_features::compare::{self, on_one_line};
use bnfls_files::{nearest_settings, read_committed, read_ordinary, with_imports};
use bnfls_model::{
    Config, Model,
    sentences::{self, Request},
};
use lsp_types::{TextDocumentIdentifier, Url, WorkspaceEdit};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{session::path_of, snapshot::Snapshot};

/// What the text in the editor is compared with.
#[derive(Deserialize)]
#[serde(tag = "with", rename_all = "camelCase")]
pub enum Other {
    Saved,
    Commit,
    File { uri: Url },
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ExamplesParams {
    pub text_document: TextDocumentIdentifier,
    #[serde(flatten)]
    pub request: Request,
}

pub fn compare(snapshot: &Snapshot, other: &Other) -> Result<Value, String> {
    let own_path = || path_of(&snapshot.uri).ok_or("this text has not been saved as a file yet");
    let on_disk =
        |path: &Path| read_ordinary(path).map(|(text, _)| text).map_err(|error| format!("{}: {error}", path.display()));
    let mut config = Config::clone(snapshot.model.config());
    let (name, text) = match other {
        Other::Saved => ("the saved file".to_owned(), on_disk(&own_path()?)?),
        Other::Commit => ("the last commit".to_owned(), read_committed(&own_path()?)?),
        Other::File { uri } => {
            let path = path_of(uri).ok_or_else(|| format!("{uri} is not a file on disk"))?;
            let (name, text) = (on_one_line(&path.file_name().unwrap_or_default().to_string_lossy()), on_disk(&path)?);
            config = Config { surroundings: nearest_settings(&path)?, path: Some(path), ..Config::default() };
            (name, text)
        }
    };
    let mut open = |path: &Path, config: &Config| Ok(Model::parse(&read_ordinary(path)?.0, config));
    let model = Model::new(with_imports(Model::parse(&text, &config), &config, &mut open), Arc::new(config));
    if !model.is_well_formed() {
        return Err(format!("{name} has {}, so nothing is compared", model.verdict()));
    }
    let mut comparison = compare::compare([&model, &snapshot.model]);
    if matches!(other, Other::Commit) && model.document().files().nth(1).is_some() {
        comparison.notes.push("the imported files are taken as they are saved, not as they were committed".to_owned());
    }
    Ok(with_notes(comparison.report([&name, "this text"]), &comparison.notes))
}

pub fn sentences(snapshot: &Snapshot, request: Request) -> Result<Value, String> {
    let found = sentences::sentences(&snapshot.model, request)?;
    let line = |sentence: &sentences::Sentence| {
        if sentence.text.is_empty() { "ε\n".to_owned() } else { on_one_line(&sentence.text) + "\n" }
    };
    Ok(with_notes(found.sentences.iter().map(line).collect(), &found.notes))
}

/// The notes go into the text, as they are part of the answer.
fn with_notes(text: String, notes: &[String]) -> Value {
    let notes: String = notes.iter().map(|note| format!("\nnote: {note}")).collect();
    json!({ "text": text + &notes, "remarks": [] })
}

pub fn examples(snapshot: &Snapshot, request: Request) -> Result<WorkspaceEdit, String> {
    Ok(snapshot.workspace_edit(bnfls_assists::examples::insert_examples(&snapshot.model, request)?))
}
