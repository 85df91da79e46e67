//! Follows what changes on disk: `bnfls.toml`, imported files, and the files that import open ones.

use std::{sync::Arc, time::Duration};

use crate::session::{Session, off_thread};

/// How often the disk is looked at again. Not every editor watches files.
const INTERVAL: Duration = Duration::from_secs(1);

pub async fn follow(session: Arc<Session>) {
    loop {
        tokio::time::sleep(INTERVAL).await;
        look_again(session.clone(), Vec::new()).await;
    }
}

/// `changed` are the files that the editor has seen change.
pub async fn look_again(session: Arc<Session>, changed: Vec<std::path::PathBuf>) {
    session.reconfigure();
    let look = move || {
        let mut imports_changed = session.importers().refresh();
        for path in changed.iter().filter(|path| bnfls_files::may_hold_grammar(path)) {
            imports_changed |= session.importers().notice(path);
        }
        for file in session.files() {
            if imports_changed || file.sources.have_changed_on_disk() {
                file.touch();
            }
        }
    };
    // The next look makes up for one that has failed.
    let _ = off_thread(look).await;
}

/// Finds the importers that are too far from their parts to be found when a part is opened.
pub async fn search_workspace(session: Arc<Session>) {
    let search = move || {
        let folders = session.state().folders.clone();
        let paths = folders.iter().flat_map(|folder| bnfls_files::possible_importers_in(folder));
        let importers = paths.filter(|path| session.importers().notice(path)).count();
        if importers > 0 {
            session.touch_all_but(None);
        }
    };
    let _ = off_thread(search).await;
}
