//! Notices that the client has died, even where another process holds its end of the pipe open.

use std::time::Duration;

use tokio::time::{Interval, interval};
use tower_lsp::jsonrpc::Request;

#[derive(Default)]
pub struct Watch(Option<(i32, Interval)>);

impl Watch {
    /// Takes the process from `initialize`. One that cannot be seen, as from inside a container, is not watched.
    pub fn notice(&mut self, request: &Request) {
        if request.method() == "initialize" && self.0.is_none() {
            let process = request.params().and_then(|params| i32::try_from(params.get("processId")?.as_i64()?).ok());
            self.0 =
                process.filter(|&process| is_alive(process)).map(|process| (process, interval(Duration::from_secs(1))));
        }
    }

    pub async fn death(&mut self) {
        let Some((process, ticks)) = &mut self.0 else { return std::future::pending().await };
        loop {
            ticks.tick().await;
            if !is_alive(*process) {
                return;
            }
        }
    }
}

#[cfg(unix)]
fn is_alive(process: i32) -> bool {
    use rustix::{
        io::Errno,
        process::{Pid, test_kill_process},
    };
    Pid::from_raw(process.max(0)).is_some_and(|process| test_kill_process(process) != Err(Errno::SRCH))
}

/// Elsewhere the end of input is the only sign.
#[cfg(not(unix))]
fn is_alive(_: i32) -> bool {
    false
}
