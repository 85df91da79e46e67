//! Analyses a file whenever it has changed, skipping the versions that are outdated already, and publishes what
//! it finds: first what is known at once, then what takes a search.

use std::sync::{Arc, OnceLock};

use bnfls_findings::{Depth, Findings};
use bnfls_model::{Model, limits::MAX_FILE_BYTES};
use lsp_types::{Diagnostic, MessageType};
use tower_lsp::Client;

use super::{Analysed, OpenFile, Text};
use crate::{handlers::diagnostics::diagnostics, session::off_thread, snapshot::Snapshot};

pub(super) async fn run(file: Arc<OpenFile>, client: Client) {
    loop {
        let text = {
            let mut text = file.text();
            let taken = text.clone();
            text.edits.get_or_insert_default();
            taken
        };
        if text.is_closed {
            file.analysed.send_replace(Analysed { revision: u64::MAX, snapshot: None });
            return;
        }
        let (revision, taken_edits) = (text.revision, text.edits.as_ref().map(Vec::len));
        // The edits that were lost lead up to this text, so the last analysis is of no more use.
        if taken_edits.is_none() {
            file.analysed.send_modify(|analysed| analysed.snapshot = None);
        }
        let (previous, analysing) = (file.analysed.borrow().snapshot.clone(), file.clone());
        let snapshot = off_thread(move || Arc::new(analyse(&analysing, &text, previous.as_deref()))).await.ok();
        if let Some(edits) = &mut file.text().edits {
            edits.drain(..taken_edits.unwrap_or(0));
        }
        let outdated = file.analysed.send_replace(Analysed { revision, snapshot: snapshot.clone() });
        match snapshot {
            Some(snapshot) => {
                publish(&file, &client, revision, &snapshot).await;
                tokio::spawn(search(file.clone(), client.clone(), revision, snapshot));
            }
            None => {
                client
                    .show_message(
                        MessageType::ERROR,
                        format!("bnfls failed on {}. This is a bug; its log has the details.", file.uri),
                    )
                    .await
            }
        }
        // The diagnostics go out before the old analysis is freed.
        tokio::task::yield_now().await;
        drop(outdated);
        file.changed.notified().await;
    }
}

fn analyse(file: &OpenFile, text: &Text, previous: Option<&Snapshot>) -> Snapshot {
    let previous = previous.map(|snapshot| &snapshot.model);
    let previous = previous.filter(|model| Arc::ptr_eq(model.config(), &text.config) && model.past_limit().is_none());
    let model = match (previous, &text.edits) {
        _ if text.rope.len_bytes() > MAX_FILE_BYTES => Model::too_large(text.config.clone()),
        (Some(previous), Some(edits)) if edits.iter().all(|edit| edit.text.len() < MAX_FILE_BYTES / 64) => {
            previous.after(edits.iter())
        }
        _ => Model::read(&text.rope.to_string(), text.config.clone()),
    };
    // Most Markdown holds no grammar, and that is no fault.
    let is_silent = file.is_markdown && (!model.notation().is_markdown() || model.start().is_none());
    let first_findings = if is_silent { Findings::default() } else { bnfls_findings::findings(&model, Depth::Quick) };
    Snapshot {
        uri: file.uri.clone(),
        version: text.version,
        client: file.client,
        model,
        first_findings,
        full_findings: OnceLock::new(),
    }
}

async fn publish(file: &OpenFile, client: &Client, revision: u64, snapshot: &Snapshot) {
    if !file.client.pulls_diagnostics && file.text().revision == revision {
        let diagnostics: Vec<Diagnostic> = diagnostics(snapshot);
        client.publish_diagnostics(file.uri.clone(), diagnostics, Some(snapshot.version)).await;
    }
}

async fn search(file: Arc<OpenFile>, client: Client, revision: u64, snapshot: Arc<Snapshot>) {
    if !snapshot.first_findings.shown.iter().any(|finding| finding.code.is_conflict())
        || file.text().revision != revision
    {
        return;
    }
    let (watched, searched) = (file.clone(), snapshot.clone());
    let found = off_thread(move || {
        bnfls_findings::findings_unless(&searched.model, Depth::Full, &|| watched.text().revision != revision)
    })
    .await;
    let Ok(Some(findings)) = found else { return };
    if *snapshot.full_findings.get_or_init(|| findings) == snapshot.first_findings {
        return;
    }
    publish(&file, &client, revision, &snapshot).await;
    drop(snapshot);
    if file.client.pulls_diagnostics && file.client.refreshes_diagnostics {
        // A client that fails to refresh keeps the first diagnostics, which are right too.
        let _ = client.workspace_diagnostic_refresh().await;
    }
}
