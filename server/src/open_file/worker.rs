//! Analyses a file whenever it has changed, skipping the versions that are outdated already, and publishes what
//! it finds: first what is known at once, then, once the typing pauses, what takes a search.

use std::{sync::Arc, time::Duration};

use bnfls_findings::{Depth, Findings, Samples};
use bnfls_grammar::cancel::Cancel;
use bnfls_text::Span;
use lsp_types::MessageType;
use tower_lsp::jsonrpc;

use super::{Analysed, OpenFile, Parsed};
use crate::{
    assembly::assemble,
    handlers::{
        diagnostics::{diagnostics, in_view},
        pull,
    },
    session::{Session, off_thread},
    snapshot::Snapshot,
    transport::Notification,
    turns::Lane,
};

/// How long after an edit the searches begin.
const PAUSE: Duration = Duration::from_millis(50);
/// The size of a grammar, in symbols, from which freeing it takes longer than handing it to another thread.
const SLOW_TO_FREE: usize = 5_000;
/// How long after the searches the sample files are parsed.
const LONG_PAUSE: Duration = Duration::from_millis(300);

/// One revision of one file, on its way through the passes.
struct Pass {
    file: Arc<OpenFile>,
    session: Arc<Session>,
    revision: u64,
    outdated: Cancel,
}

pub(super) async fn run(file: Arc<OpenFile>, session: Arc<Session>) {
    loop {
        let turn = session.turns.wait(Lane::Analysis, &file.uri).await;
        if file.state().is_closed {
            file.analysed.send_replace(Analysed { revision: u64::MAX, snapshot: None });
            return;
        }
        let pass = {
            let state = file.state();
            Pass {
                file: file.clone(),
                session: session.clone(),
                revision: state.revision,
                outdated: state.outdated.clone(),
            }
        };
        let (analysed, host) = (file.clone(), session.clone());
        let work = move || {
            let snapshot = Arc::new(analyse(&analysed, &host));
            (notification(&snapshot, in_view(&snapshot)), snapshot)
        };
        let outcome = off_thread(work).await.ok();
        drop(turn);
        let snapshot = outcome.as_ref().map(|(_, snapshot)| snapshot.clone());
        let previous = file.analysed.send_replace(Analysed { revision: pass.revision, snapshot });
        match outcome {
            Some((notification, snapshot)) => {
                pass.publish(&snapshot, notification);
                if pass.is_current() && std::mem::take(&mut file.state().needs_refresh) {
                    session.refresh_client();
                }
                tokio::spawn(pass.search());
            }
            None => {
                let message = format!("bnfls failed on {}. This is a bug; its log has the details.", file.uri);
                session.client.show_message(MessageType::ERROR, message).await;
            }
        }
        // The diagnostics go out before the old analysis is freed, and no message waits while a large one is.
        tokio::task::yield_now().await;
        if let Some(large) = previous.snapshot.filter(|snapshot| snapshot.model.grammar().size() > SLOW_TO_FREE) {
            tokio::task::spawn_blocking(|| drop(large));
        }
        let revision = file.analysed.borrow().revision;
        while file.state().revision == revision {
            file.changed.notified().await;
        }
    }
}

fn analyse(file: &OpenFile, session: &Session) -> Snapshot {
    let parsed = file.parsed();
    let Parsed { edit_count, edited_at, .. } = parsed;
    let earlier = file.analysed.borrow().snapshot.clone();
    let grammar = assemble(session, file, parsed, earlier.as_ref().map(|snapshot| &snapshot.model));
    let mut snapshot = Snapshot { edit_count, edited_at, ..Snapshot::new(grammar, file.client) };
    // Most Markdown holds no grammar, and that is no fault.
    snapshot.is_silent = file.is_markdown && !snapshot.model.is_markdown_grammar();
    if !snapshot.is_silent {
        snapshot.first_findings = bnfls_findings::findings(&snapshot.model, Depth::Quick);
    }
    if file.client.pulls_diagnostics {
        pull::first_digest(&snapshot);
    }
    snapshot
}

/// The open file's diagnostics, unless the client asks for them itself.
fn notification(snapshot: &Snapshot, hinted: Option<Span>) -> Option<Notification> {
    (!snapshot.client.pulls_diagnostics).then(|| {
        Notification::diagnostics(
            snapshot.uri.clone(),
            diagnostics(snapshot, snapshot.findings(), hinted),
            Some(snapshot.version),
        )
    })
}

impl OpenFile {
    /// Does slow `work` as the second pass does: after the first diagnostics, and once the typing pauses. The next
    /// revision stops it, and there is then no result.
    pub async fn after_pause<T: Send + 'static>(
        &self,
        session: &Session,
        work: fn(&Snapshot) -> T,
    ) -> jsonrpc::Result<Option<T>> {
        let outdated = self.state().outdated.clone();
        let Some(snapshot) = self.snapshot().await else { return Ok(None) };
        tokio::time::sleep(PAUSE).await;
        let _turn = session.turns.wait(Lane::Search, &self.uri).await;
        off_thread(move || outdated.run(|| work(&snapshot))).await
    }
}

impl Pass {
    fn is_current(&self) -> bool {
        !self.outdated.is_cancelled()
    }

    fn publish(&self, snapshot: &Snapshot, notification: Option<Notification>) {
        if !self.is_current() {
            return;
        }
        if let Some(notification) = notification {
            self.session.outbox.send(notification);
        }
        self.session.closed_files.publish(&self.session.outbox, snapshot);
    }

    /// The second pass, which the next revision stops.
    async fn search(self) {
        if self.file.state().text.edit_count > 0 {
            tokio::time::sleep(PAUSE).await;
            let file = self.file.clone();
            if self.is_current() && off_thread(move || file.settle()).await == Ok(true) {
                self.file.touch();
                self.session.touch_readers_of(&self.file);
            }
        }
        if !self.is_current() {
            return;
        }
        let turn = self.session.turns.wait(Lane::Search, &self.file.uri).await;
        let Some(snapshot) = self.file.analysed.borrow().snapshot.clone().filter(|_| self.is_current()) else { return };
        let (outdated, searched) = (self.outdated.clone(), snapshot.clone());
        let search = move || {
            if searched.is_silent {
                searched.full_findings.get_or_init(Findings::default);
                return None;
            }
            if searched.client.resolves_actions {
                // The list of actions needs this, and is asked for as soon as the cursor rests.
                searched.model.draft();
            }
            let findings =
                searched.full_findings.get_or_init(|| bnfls_findings::findings(&searched.model, Depth::Full));
            let is_new = *findings != searched.first_findings || in_view(&searched).is_some();
            is_new.then(|| notification(&searched, None))
        };
        let outcome = off_thread(move || outdated.run(search).flatten()).await;
        drop(turn);
        if let Ok(Some(notification)) = outcome {
            self.publish(&snapshot, notification);
        }
        // Even if this search has found nothing, the client may still show what the last one found.
        if self.is_current() {
            self.session.refresh_diagnostics();
        }
        self.test_samples(snapshot).await;
    }

    /// The last pass, which reads the files that `accept-files` and `reject-files` name.
    async fn test_samples(&self, snapshot: Arc<Snapshot>) {
        if !snapshot.has_samples() {
            return;
        }
        if snapshot.edit_count > 0 {
            tokio::time::sleep(LONG_PAUSE).await;
        }
        let turn = self.session.turns.wait(Lane::Search, &self.file.uri).await;
        let (outdated, file, tested) = (self.outdated.clone(), self.file.clone(), snapshot.clone());
        let test = move || {
            let samples = Samples::find(&tested.model);
            file.sources.watch_samples(samples.paths());
            let mut findings = tested.findings().clone();
            samples.check(&mut findings, &mut |_| {});
            let is_new = findings != *tested.findings();
            tested.tested_findings.get_or_init(|| findings);
            is_new.then(|| notification(&tested, None))
        };
        let outcome = off_thread(move || outdated.run(test).flatten()).await;
        drop(turn);
        if let Ok(Some(notification)) = outcome {
            self.publish(&snapshot, notification);
        }
        if self.is_current() {
            self.session.refresh_diagnostics();
        }
    }
}
