//! Rename, which reaches every grammar that imports the rule's file.

use bnfls_assists::rename::{renamable, rename as rename_in};
use bnfls_model::references::rule_named_at;
use lsp_types::*;

use crate::{
    assembly::assemble_from,
    session::{Session, path_of},
    snapshot::{FileEdits, Snapshot},
};

pub fn prepare(snapshot: &Snapshot, position: Position) -> Option<PrepareRenameResponse> {
    Some(PrepareRenameResponse::Range(snapshot.range(renamable(&snapshot.model, snapshot.offset(position))?)))
}

pub fn rename(
    session: &Session,
    snapshot: &Snapshot,
    position: Position,
    new_name: &str,
) -> Result<WorkspaceEdit, String> {
    let offset = snapshot.offset(position);
    let mut all = snapshot.by_file(&rename_in(&snapshot.model, offset, new_name)?);
    if let Some((rule, _)) = rule_named_at(&snapshot.model, offset) {
        let definition = snapshot.location(snapshot.model.rule_span(rule));
        for other in other_grammars(session, snapshot, &definition.uri) {
            let edits = rename_in(&other.model, other.offset(definition.range.start), new_name);
            let root = other.origins[0].uri.path_segments().and_then(Iterator::last).unwrap_or_default();
            let edits = edits.map_err(|reason| format!("in {root}, which imports this rule too, {reason}"))?;
            // A file that both grammars hold has its edits already.
            let mut more: Vec<FileEdits> = other.by_file(&edits);
            more.retain(|file| all.iter().all(|known| known.origin.uri != file.origin.uri));
            all.extend(more);
        }
    }
    Ok(snapshot.edit_of_files(all))
}

/// The grammars beside that of `snapshot` which hold the file at `uri`, each as seen from that file.
fn other_grammars(session: &Session, snapshot: &Snapshot, uri: &Url) -> Vec<Snapshot> {
    let identity = |uri: &Url| path_of(uri).map(|path| bnfls_files::identity(&path));
    let Some(shared) = identity(uri) else { return Vec::new() };
    let mut roots = session.importers().roots_of(&shared);
    roots.retain(|root| Some(root) != identity(&snapshot.origins[0].uri).as_ref());
    let grammars = roots.iter().filter_map(|root| assemble_from(session, root, &shared));
    grammars.map(|grammar| Snapshot::new(grammar, snapshot.client)).collect()
}
