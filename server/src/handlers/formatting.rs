//! Formatting, which looks at one file by itself.

use bnfls_model::Model;
use lsp_types::TextEdit;

use crate::snapshot::Snapshot;

pub fn format(snapshot: &Snapshot) -> Option<Vec<TextEdit>> {
    let (model, file) = (&snapshot.model, snapshot.file());
    let edits = if model.document().is_joined() {
        bnfls_assists::format(&Model::new(file.document.clone(), model.config().clone()))
    } else {
        bnfls_assists::format(model)
    };
    Some(snapshot.text_edits(file, edits.ok()?))
}
