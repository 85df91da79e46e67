//! A way out for diagnostics beside tower-lsp's, which first builds a tree of values for each message, and does so
//! on the thread that takes the edits. For a thousand diagnostics that takes longer than finding them.

use lsp_types::{Diagnostic, PublishDiagnosticsParams, Url};
use serde::Serialize;
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

/// A message that is ready to be written.
pub struct Notification(pub(super) String);

impl Notification {
    pub fn diagnostics(uri: Url, diagnostics: Vec<Diagnostic>, version: Option<i32>) -> Self {
        #[derive(Serialize)]
        struct Message {
            jsonrpc: &'static str,
            method: &'static str,
            params: PublishDiagnosticsParams,
        }
        let params = PublishDiagnosticsParams { uri, diagnostics, version };
        let message = Message { jsonrpc: "2.0", method: "textDocument/publishDiagnostics", params };
        Self(serde_json::to_string(&message).expect("diagnostics have no map whose keys are not strings"))
    }
}

pub struct Outbox(UnboundedSender<Notification>);

impl Outbox {
    pub fn new() -> (Self, UnboundedReceiver<Notification>) {
        let (sender, receiver) = unbounded_channel();
        (Self(sender), receiver)
    }

    pub fn send(&self, notification: Notification) {
        // This fails only once the client has left.
        let _ = self.0.send(notification);
    }
}
