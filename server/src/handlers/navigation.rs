//! Definition, references and highlights: the requests about the name at the cursor.

use bnfls_model::{
    limits::MAX_PLACES,
    references::{Occurrence, definitions, name_at, occurrences},
};
use lsp_types::*;

use crate::snapshot::Snapshot;

pub fn definition(snapshot: &Snapshot, position: Position) -> Option<GotoDefinitionResponse> {
    let rule = name_at(&snapshot.model, snapshot.offset(position))?.rule?;
    Some(GotoDefinitionResponse::Array(
        definitions(&snapshot.model, rule).into_iter().map(|span| snapshot.location(span)).collect(),
    ))
}

fn same_names(snapshot: &Snapshot, position: Position) -> Option<impl Iterator<Item = Occurrence>> {
    Some(
        occurrences(&snapshot.model, &name_at(&snapshot.model, snapshot.offset(position))?)
            .into_iter()
            .take(MAX_PLACES),
    )
}

pub fn references(snapshot: &Snapshot, position: Position, with_definitions: bool) -> Option<Vec<Location>> {
    let wanted = same_names(snapshot, position)?.filter(|name| with_definitions || !name.is_definition);
    Some(wanted.map(|name| snapshot.location(name.span)).collect())
}

pub fn highlights(snapshot: &Snapshot, position: Position) -> Option<Vec<DocumentHighlight>> {
    let highlight = |name: Occurrence| DocumentHighlight {
        range: snapshot.range(name.span),
        kind: Some(if name.is_definition { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
    };
    Some(same_names(snapshot, position)?.filter(|name| snapshot.holds(name.span)).map(highlight).collect())
}
