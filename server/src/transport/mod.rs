//! Carries messages between the streams and tower-lsp's service.
//!
//! tower-lsp's own loop ends at the first malformed message or panic, notices `exit` only when more input comes,
//! and makes an edit wait for slow requests. This one starts each message before it takes the next.

mod framing;
mod outbox;
mod parent;
mod spelling;

use std::{
    io::{BufReader, Read, Write},
    panic::AssertUnwindSafe,
    task::Poll,
    time::Duration,
};

use futures::{FutureExt, SinkExt, StreamExt, future::BoxFuture, stream::FuturesUnordered};
use serde_json::Value;
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use tower::{Service, ServiceExt};
use tower_lsp::{
    ClientSocket, LanguageServer, LspService,
    jsonrpc::{Error, Id, Request, Response},
};

pub use self::outbox::{Notification, Outbox};
use self::{framing::Incoming, spelling::Spellings};

/// How long the requests that came before `exit` may still take.
const GRACE: Duration = Duration::from_secs(2);

/// Reads on a thread of its own, so that a client can always write, whatever it has yet to read.
pub fn spawn_reader(input: impl Read + Send + 'static) -> std::io::Result<UnboundedReceiver<Incoming>> {
    let (sender, receiver) = unbounded_channel();
    let mut input = BufReader::with_capacity(1 << 16, input);
    let read =
        move || std::iter::from_fn(|| framing::read(&mut input)).try_for_each(|message| sender.send(message).ok());
    std::thread::Builder::new().name("reader".to_owned()).spawn(read)?;
    Ok(receiver)
}

/// A server that writes the results of some requests itself. tower-lsp first builds a tree of values for each, on the
/// thread that takes the edits, which for a thousand diagnostics takes longer than finding them.
pub trait Shortcuts {
    /// The result as JSON. `None` leaves the request to tower-lsp.
    fn shortcut(&self, request: &Request) -> Option<BoxFuture<'static, Result<String, Error>>>;
}

/// Returns whether `shutdown` came before the end.
pub async fn run<S: LanguageServer + Shortcuts>(
    mut service: LspService<S>,
    socket: ClientSocket,
    mut input: UnboundedReceiver<Incoming>,
    mut notifications: UnboundedReceiver<Notification>,
    mut output: impl Write,
) -> bool {
    let (mut to_client, mut from_client) = socket.split();
    let mut running = FuturesUnordered::new();
    let mut parent = parent::Watch::default();
    let mut spellings = Spellings::default();
    let (mut has_shut_down, mut deadline) = (false, None);
    while deadline.is_none() || !running.is_empty() {
        let outgoing = tokio::select! {
            biased;
            Some(notification) = notifications.recv() => Some(notification.0),
            // After `shutdown` the client's new requests would be refused, and Neovim shows each refusal as an error.
            Some(request) = to_client.next() => match has_shut_down && request.method().ends_with("/refresh") {
                true => None,
                false => json(request),
            },
            Some(response) = running.next() => response,
            message = input.recv(), if deadline.is_none() => match message {
                Some(Incoming::Request(request)) if request.method() != "exit" => {
                    has_shut_down |= request.method() == "shutdown";
                    parent.notice(&request);
                    spellings.notice(&request);
                    let mut call = match shortcut(service.inner(), &request).filter(|_| !has_shut_down) {
                        Some(call) => call,
                        None => call(&mut service, request).await,
                    };
                    match futures::poll!(&mut call) {
                        Poll::Ready(response) => response,
                        Poll::Pending => {
                            running.push(call);
                            None
                        }
                    }
                }
                Some(Incoming::Response(response)) => from_client.send(response).await.ok().and(None),
                Some(Incoming::Invalid(id, error)) => json(Response::from_error(id, error)),
                Some(Incoming::Request(_)) | None => {
                    deadline = Some(tokio::time::Instant::now() + GRACE);
                    None
                }
            },
            () = async { tokio::time::sleep_until(deadline.unwrap_or_else(tokio::time::Instant::now)).await }, if deadline.is_some() => break,
            () = parent.death() => return false,
        };
        if outgoing.is_some_and(|body| framing::write(&mut output, &spellings.restore(body)).is_err()) {
            return false;
        }
    }
    has_shut_down
}

/// The library's messages are made of JSON values, which can always be written.
fn json(message: impl serde::Serialize) -> Option<String> {
    serde_json::to_string(&message).ok()
}

fn shortcut(server: &impl Shortcuts, request: &Request) -> Option<BoxFuture<'static, Option<String>>> {
    let id = request.id()?.clone();
    let answer = move |result| match result {
        Ok(result) => Some(format!(r#"{{"jsonrpc":"2.0","id":{},"result":{result}}}"#, json(id)?)),
        Err(error) => json(Response::from_error(id, error)),
    };
    Some(server.shortcut(request)?.map(answer).boxed())
}

/// The answer to `request`, also where its handler panics or there is none.
async fn call<S: LanguageServer>(service: &mut LspService<S>, request: Request) -> BoxFuture<'static, Option<String>> {
    let id: Option<Id> = request.id().cloned();
    let Ok(service) = service.ready().await else { return async { None }.boxed() };
    let handled = AssertUnwindSafe(service.call(mended(request))).catch_unwind();
    let answer = move |handled| match handled {
        Ok(Ok(Some(response))) => Some(response),
        Ok(_) => Some(Response::from_error(id?, Error::method_not_found())),
        Err(_) => Some(Response::from_error(id?, Error::internal_error())),
    };
    handled.map(answer).map(|response| json(response?)).boxed()
}

/// Puts right what clients send by the specification, and the libraries would misread.
fn mended(request: Request) -> Request {
    let (method, id, mut params) = request.into_parts();
    match (&*method, &mut params) {
        ("shutdown", _) => params = None,
        // lsp-types 0.94 looks for this under the singular.
        ("initialize", Some(params)) => {
            if let Some(Value::Object(workspace)) = params.pointer_mut("/capabilities/workspace") {
                workspace.extend(workspace.get("diagnostics").cloned().map(|value| ("diagnostic".to_owned(), value)));
            }
        }
        _ => {}
    }
    let builder = id.into_iter().fold(Request::build(method), |builder, id| builder.id(id));
    params.into_iter().fold(builder, |builder, params| builder.params(params)).finish()
}

#[cfg(test)]
mod tests {
    use lsp_types::{Hover, HoverParams, InitializeParams, InitializeResult};
    use serde_json::json;
    use tower_lsp::jsonrpc::Result;

    use super::*;

    struct Faulty;

    impl Shortcuts for Faulty {
        fn shortcut(&self, _: &Request) -> Option<BoxFuture<'static, Result<String>>> {
            None
        }
    }

    #[tower_lsp::async_trait]
    impl LanguageServer for Faulty {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }

        async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
            match params.text_document_position_params.position.line {
                0 => panic!("at once"),
                1 => crate::session::off_thread(|| panic!("on another thread")).await,
                _ => Ok(None),
            }
        }
    }

    #[tokio::test]
    async fn a_panic_fails_its_request_alone() {
        let hover = |line: u32| {
            (
                "textDocument/hover",
                json!({ "textDocument": { "uri": "untitled:a" }, "position": { "line": line, "character": 0 } }),
            )
        };
        let mut input = Vec::new();
        for (id, (method, params)) in
            [("initialize", json!({ "capabilities": {} })), hover(0), hover(1), hover(2), ("shutdown", json!(null))]
                .into_iter()
                .enumerate()
        {
            let request = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
            framing::write(&mut input, &request.to_string()).unwrap();
        }
        let (service, socket) = LspService::new(|_| Faulty);
        let mut output = Vec::new();
        let input = spawn_reader(std::io::Cursor::new(input)).unwrap();
        assert!(run(service, socket, input, Outbox::new().1, &mut output).await);
        let mut output = output.as_slice();
        let mut errors = [None; 5];
        while let Some(Incoming::Response(response)) = framing::read(&mut output) {
            let Id::Number(id) = *response.id() else { panic!("the id was a number") };
            errors[id as usize] = Some(response.error().map_or(0, |error| error.code.code()));
        }
        assert_eq!(errors, [0, -32603, -32603, 0, 0].map(Some));
    }
}
