//! A client that speaks the protocol to a language server over its standard streams.

use std::{
    collections::VecDeque,
    io::{BufRead, BufReader, Read, Write},
    process::{Child, ChildStdin, Command, Stdio},
    sync::mpsc::{Receiver, channel},
    time::Duration,
};

use serde_json::{Value, json};

pub struct Client {
    pub process: Child,
    pub input: Option<ChildStdin>,
    messages: Receiver<Value>,
    /// What came while something else was awaited.
    pub unread: VecDeque<Value>,
    pub patience: Duration,
    last_id: i64,
}

/// Anything but a well-formed message on standard output fails here.
fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        if output.read_line(&mut header).unwrap() == 0 {
            assert_eq!(header, "");
            return None;
        }
    }
    let length =
        header.strip_prefix("Content-Length: ").and_then(|rest| rest.lines().next()?.parse().ok()).expect(&header);
    let mut body = Vec::new();
    output.take(length).read_to_end(&mut body).unwrap();
    (body.len() as u64 == length).then(|| serde_json::from_slice(&body).unwrap())
}

pub fn frame(body: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

impl Client {
    pub fn spawn(command: &mut Command) -> std::io::Result<Self> {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let mut output = BufReader::new(process.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|message| sender.send(message).ok())
        });
        Ok(Self {
            input: process.stdin.take(),
            process,
            messages,
            unread: VecDeque::new(),
            patience: Duration::from_secs(60),
            last_id: 0,
        })
    }

    /// A server that has died shows when its answer is awaited.
    pub fn write(&mut self, bytes: &[u8]) {
        let _ = self.input.as_mut().unwrap().write_all(bytes);
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(&frame(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string().as_bytes()));
    }

    /// Returns the id, without waiting.
    pub fn send(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.write(&frame(
            json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params }).to_string().as_bytes(),
        ));
        self.last_id
    }

    /// `None` if the server has ended, or takes too long.
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Option<Value> {
        if let Some(at) = self.unread.iter().position(&is_wanted) {
            return self.unread.remove(at);
        }
        loop {
            let message = self.messages.recv_timeout(self.patience).ok()?;
            if is_wanted(&message) {
                return Some(message);
            }
            self.unread.push_back(message);
        }
    }

    pub fn response(&mut self, id: i64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none()).expect("a response")
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        self.response(id)
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
