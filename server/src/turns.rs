//! Decides whose work runs. The file that the user is in never waits; the others take turns.

use lsp_types::Url;
use tokio::sync::{Semaphore, SemaphorePermit, watch};

/// A long search for one file does not hold up the first diagnostics of the next.
#[derive(Clone, Copy)]
pub enum Lane {
    Analysis,
    Search,
}

pub struct Turns {
    focus: watch::Sender<Option<Url>>,
    analysis: Semaphore,
    search: Semaphore,
}

/// Another file's work waits until this is dropped.
pub type Turn<'a> = Option<SemaphorePermit<'a>>;

impl Turns {
    pub fn new() -> Self {
        Self { focus: watch::Sender::default(), analysis: Semaphore::new(1), search: Semaphore::new(1) }
    }

    /// Notes that the user types or points in this file.
    pub fn focus_on(&self, uri: &Url) {
        if self.focus.borrow().as_ref() != Some(uri) {
            self.focus.send_replace(Some(uri.clone()));
        }
    }

    pub async fn wait(&self, lane: Lane, uri: &Url) -> Turn<'_> {
        let queue = match lane {
            Lane::Analysis => &self.analysis,
            Lane::Search => &self.search,
        };
        let mut focus = self.focus.subscribe();
        tokio::select! {
            biased;
            permit = queue.acquire() => permit.ok(),
            _ = focus.wait_for(|focus| focus.as_ref() == Some(uri)) => None,
        }
    }
}
