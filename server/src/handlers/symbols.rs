//! The rules of a document, and of the whole workspace.
#![expect(deprecated, reason = "lsp-types makes the deprecated field `deprecated` one that must be given")]

use std::sync::Arc;

use bnfls_features::outline::definitions;
use bnfls_grammar::RuleId;
use bnfls_model::{Config, Model};
use bnfls_syntax::File;
use lsp_types::*;
use tower_lsp::jsonrpc::Result;

use crate::{
    positions::{Positions, Unit},
    session::{Session, off_thread},
    snapshot::Snapshot,
};

/// How many files on disk one search reads, and how many rules it returns.
const MOST_FILES: usize = 500;
const MOST_FOUND: usize = 1_000;

pub fn kind_of(model: &Model, rule: RuleId) -> SymbolKind {
    if model.is_token(rule) { SymbolKind::CONSTANT } else { SymbolKind::FUNCTION }
}

pub fn in_document(snapshot: &Snapshot) -> DocumentSymbolResponse {
    let model = &snapshot.model;
    if !snapshot.client.nested_symbols {
        return matching(model, snapshot.file(), &snapshot.uri, snapshot.client.unit, "").into();
    }
    let symbols = definitions(model, snapshot.file()).map(|definition| DocumentSymbol {
        name: model.name(definition.rule).to_owned(),
        detail: model.analysis().is_nullable(definition.rule).then(|| "nullable".to_owned()),
        kind: kind_of(model, definition.rule),
        tags: None,
        deprecated: None,
        range: snapshot.range(definition.whole),
        selection_range: snapshot.range(definition.name),
        children: None,
    });
    DocumentSymbolResponse::Nested(symbols.collect())
}

/// The rules whose names hold the letters of `query` in their order.
fn matching(model: &Model, file: File<'_>, uri: &Url, unit: Unit, query: &str) -> Vec<SymbolInformation> {
    let fits = |name: &str| {
        let mut letters = name.chars().flat_map(char::to_lowercase);
        query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
    };
    let symbols = definitions(model, file).filter(|definition| fits(model.name(definition.rule))).map(|definition| {
        SymbolInformation {
            name: model.name(definition.rule).to_owned(),
            kind: kind_of(model, definition.rule),
            tags: None,
            deprecated: None,
            location: Location::new(
                uri.clone(),
                Positions(file.document.rope(), unit).range(file.local(definition.whole)),
            ),
            container_name: None,
        }
    });
    symbols.collect()
}

/// Open files as they are in the editor, then the others on disk.
pub async fn in_workspace(session: &Session, query: String) -> Result<Vec<SymbolInformation>> {
    let mut snapshots = Vec::new();
    for file in session.files() {
        snapshots.extend(file.snapshot().await);
    }
    let (folders, unit) = {
        let state = session.state();
        (state.folders.clone(), state.abilities.unit)
    };
    let search = move || {
        let open: Vec<_> = snapshots.iter().filter_map(|snapshot| snapshot.uri.to_file_path().ok()).collect();
        let paths = folders
            .iter()
            .flat_map(|folder| bnfls_files::grammars_in(folder, &[]))
            .flatten()
            .filter(|path| !open.contains(path));
        let on_disk = paths.take(MOST_FILES).filter_map(|path| {
            let (text, _) = bnfls_files::read_file(&path).ok()?;
            let model = Model::read(&text, Arc::new(Config { path: Some(path.clone()), ..Config::default() }));
            Some(matching(&model, model.document().file(0), &Url::from_file_path(path).ok()?, unit, &query))
        });
        let in_editor =
            snapshots.iter().map(|snapshot| matching(&snapshot.model, snapshot.file(), &snapshot.uri, unit, &query));
        in_editor.chain(on_disk).flatten().take(MOST_FOUND).collect()
    };
    off_thread(search).await
}
