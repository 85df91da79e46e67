//! Publishes the diagnostics of files that are not open, but belong to the grammar of one that is.

use std::{
    collections::{HashMap, HashSet},
    sync::Mutex,
};

use lsp_types::{Diagnostic, Url};

use crate::{
    handlers::diagnostics::diagnostics_in,
    session::lock,
    snapshot::Snapshot,
    transport::{Notification, Outbox},
};

#[derive(Default)]
pub struct ClosedFiles {
    published: Mutex<HashMap<Url, Published>>,
}

#[derive(Default)]
struct Published {
    /// The open files whose grammars it belongs to. The last one analysed has the say.
    owners: HashSet<Url>,
    diagnostics: Vec<Diagnostic>,
}

impl ClosedFiles {
    pub fn publish(&self, outbox: &Outbox, snapshot: &Snapshot) {
        let mut found = HashMap::new();
        for (file, origin) in snapshot.model.document().files().zip(&snapshot.origins) {
            if origin.version.is_none() {
                found.insert(origin.uri.clone(), diagnostics_in(snapshot, &snapshot.findings().shown, file, None));
            }
        }
        self.replace(outbox, &snapshot.uri, found);
    }

    /// Takes back what was published for the sake of a file that is now closed.
    pub fn release(&self, outbox: &Outbox, owner: &Url) {
        self.replace(outbox, owner, HashMap::new());
    }

    /// Takes back what was published for a file that is now open, and so speaks for itself.
    pub fn hand_over(&self, outbox: &Outbox, opened: &Url) {
        let identity = |uri: &Url| uri.to_file_path().ok().map(|path| bnfls_files::identity(&path));
        let handed: Vec<(Url, Published)> =
            lock(&self.published).extract_if(|uri, _| identity(uri) == identity(opened)).collect();
        for (uri, published) in handed {
            if !published.diagnostics.is_empty() {
                outbox.send(Notification::diagnostics(uri, Vec::new(), None));
            }
        }
    }

    fn replace(&self, outbox: &Outbox, owner: &Url, found: HashMap<Url, Vec<Diagnostic>>) {
        for (uri, diagnostics) in self.changes(owner, found) {
            outbox.send(Notification::diagnostics(uri, diagnostics, None));
        }
    }

    fn changes(&self, owner: &Url, found: HashMap<Url, Vec<Diagnostic>>) -> Vec<(Url, Vec<Diagnostic>)> {
        let mut changes = Vec::new();
        let mut all = lock(&self.published);
        all.retain(|uri, published| {
            published.owners.remove(owner);
            let is_kept = !published.owners.is_empty() || found.contains_key(uri);
            if !is_kept && !published.diagnostics.is_empty() {
                changes.push((uri.clone(), Vec::new()));
            }
            is_kept
        });
        for (uri, diagnostics) in found {
            let published = all.entry(uri.clone()).or_default();
            published.owners.insert(owner.clone());
            if published.diagnostics != diagnostics {
                published.diagnostics.clone_from(&diagnostics);
                changes.push((uri, diagnostics));
            }
        }
        changes
    }
}
