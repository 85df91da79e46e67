//! The language server. Knows documents, scheduling and the protocol; never a grammar algorithm.
//!
//! One thread takes the messages in order and applies each edit at once. Each [`open_file`] has a worker that
//! analyses its newest text on another thread, and handlers answer from the [`snapshot`] that this leaves.

mod abilities;
mod assembly;
mod backend;
mod capabilities;
mod closed_files;
mod disk;
mod handlers;
mod open_file;
mod positions;
mod session;
mod settings;
mod snapshot;
mod transport;
mod turns;

use std::io;

/// Serves standard input and output. Returns whether the client asked for a shutdown before it left.
pub fn serve() -> io::Result<bool> {
    let mut builder = tokio::runtime::Builder::new_current_thread();
    let runtime = builder.enable_time().max_blocking_threads(16).thread_stack_size(8 << 20).build()?;
    let input = transport::spawn_reader(io::stdin())?;
    let (outbox, notifications) = transport::Outbox::new();
    let (service, socket) = backend::service(outbox);
    let is_orderly = runtime.block_on(transport::run(service, socket, input, notifications, io::stdout()));
    // A search that is still running has nobody to answer.
    runtime.shutdown_background();
    Ok(is_orderly)
}
