//! Types into a language server, and times its answers.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::{
    BNFLS,
    client::Client,
    process::{PATIENCE, capped, milliseconds, percentile},
};

pub const URI: &str = "file:///benchmark/grammar";
const KEYSTROKES: usize = 200;
/// A slow server gets fewer keystrokes.
const TIME_FOR_TYPING: Duration = Duration::from_secs(6);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Server {
    Bnfls,
    Lelwel,
}

/// Medians, but for one percentile and the peak of memory.
#[derive(Default)]
pub struct Typing {
    pub open: f64,
    pub keystroke: f64,
    pub keystroke_p99: f64,
    pub idle_hover: f64,
    pub busy_hover: f64,
    pub memory: f64,
}

impl Typing {
    pub fn median(rounds: [&Self; 3]) -> Self {
        let of = |figure: fn(&Self) -> f64| percentile(&mut rounds.map(figure), 50);
        Self {
            open: of(|round| round.open),
            keystroke: of(|round| round.keystroke),
            keystroke_p99: of(|round| round.keystroke_p99),
            idle_hover: of(|round| round.idle_hover),
            busy_hover: of(|round| round.busy_hover),
            memory: of(|round| round.memory),
        }
    }
}

pub struct Session {
    server: Server,
    pub client: Client,
    text: String,
    version: usize,
    /// The id of the last diagnostics, if the client pulls them.
    pulled: Option<Value>,
    /// Inside terminals that begin alternatives: line, column and offset.
    places: Vec<(usize, usize, usize)>,
}

impl Session {
    /// Also returns the time from `didOpen` to the diagnostics.
    fn open(server: Server, text: &str) -> Option<(Self, f64)> {
        Self::open_with(server, text, json!({}))
    }

    pub fn open_with(server: Server, text: &str, capabilities: Value) -> Option<(Self, f64)> {
        let pulled = capabilities["textDocument"]["diagnostic"].is_object().then_some(Value::Null);
        let mut client =
            Client::spawn(&mut capped(&[if server == Server::Bnfls { BNFLS } else { "lelwel-ls" }], 600)).ok()?;
        client.patience = PATIENCE;
        let id = client.send("initialize", json!({ "capabilities": capabilities }));
        client.wait_for(|message| message["id"] == id)?;
        client.notify("initialized", json!({}));
        let mut session =
            Self { server, client, text: text.to_owned(), version: 0, pulled, places: places(server, text) };
        let params = json!({ "textDocument": { "uri": URI, "languageId": "bnf", "version": 0, "text": text } });
        let message = crate::client::frame(
            json!({ "jsonrpc": "2.0", "method": "textDocument/didOpen", "params": params }).to_string().as_bytes(),
        );
        let began = Instant::now();
        session.client.write(&message);
        session.await_diagnostics()?;
        Some((session, milliseconds(began)))
    }

    /// Types a letter into a terminal, or takes the last one out again. Either changes FIRST sets.
    pub fn keystroke(&mut self, letters: &str) {
        // The places are visited in a stride, so that a few keystrokes cover the whole file.
        let (line, column, offset) = self.places[(self.version / 2 * 7919 + self.places.len() / 2) % self.places.len()];
        let (removed, text) = if self.version.is_multiple_of(2) { (0, letters) } else { (letters.len(), "") };
        self.version += 1;
        let change = if self.server == Server::Bnfls {
            json!({ "range": { "start": { "line": line, "character": column }, "end": { "line": line, "character": column + removed } }, "text": text })
        } else {
            self.text.replace_range(offset..offset + removed, text);
            json!({ "text": self.text })
        };
        self.client.notify(
            "textDocument/didChange",
            json!({ "textDocument": { "uri": URI, "version": self.version }, "contentChanges": [change] }),
        );
    }

    pub fn await_diagnostics(&mut self) -> Option<()> {
        if let Some(previous) = &mut self.pulled {
            let params = json!({ "textDocument": { "uri": URI }, "previousResultId": previous });
            let mut report = self.client.request("textDocument/diagnostic", params);
            *previous = Some(report["result"]["resultId"].take()).filter(Value::is_string)?;
            self.client.unread.clear();
            return Some(());
        }
        let version = self.version;
        let is_current =
            |message: &Value| message["params"]["version"].is_null() || message["params"]["version"] == version;
        self.client
            .wait_for(|message| message["method"] == "textDocument/publishDiagnostics" && is_current(message))?;
        self.client.unread.clear();
        Some(())
    }

    fn hover(&mut self, line: usize) -> f64 {
        let began = Instant::now();
        let answer = self.client.request(
            "textDocument/hover",
            json!({ "textDocument": { "uri": URI }, "position": { "line": line, "character": 1 } }),
        );
        assert!(answer["result"]["contents"]["value"].as_str().is_some_and(|text| text.contains("FIRST")), "{answer}");
        milliseconds(began)
    }

    /// In milliseconds, to the kernel's tick of ten.
    pub fn processor_time(&self) -> f64 {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", self.client.process.id())).unwrap();
        let fields = stat.rsplit_once(')').unwrap().1.split_whitespace();
        fields.skip(11).take(2).map(|ticks| ticks.parse::<f64>().unwrap() * 10.0).sum()
    }

    /// Waits until the server has nothing more to do, and returns its processor time.
    pub fn await_rest(&self) -> f64 {
        loop {
            let before = self.processor_time();
            std::thread::sleep(Duration::from_millis(300));
            if self.processor_time() == before {
                return before;
            }
        }
    }

    fn memory(&self, field: &str) -> Option<f64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.client.process.id())).ok()?;
        Some(status.split(field).nth(1)?.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
    }
}

/// lelwel knows only the tokens that are declared, so there the edit is always from `T1` to `Tx1`.
fn places(server: Server, text: &str) -> Vec<(usize, usize, usize)> {
    let openings: &[&str] =
        if server == Server::Bnfls { &["= \"", "| \"", "= '", "| '", ": '"] } else { &[": T", "[ T", "| T"] };
    let mut offset = 0;
    let place = |(number, line): (usize, &str)| {
        offset += line.len();
        let mut columns =
            openings.iter().flat_map(|opening| line.match_indices(opening).map(|(at, opening)| at + opening.len()));
        let column = columns
            .find(|&at| server == Server::Bnfls || line[at..].starts_with("1 ") || line[at..].starts_with("1;"))?;
        line[..column].is_ascii().then_some((number, column, offset - line.len() + column))
    };
    text.split_inclusive('\n').enumerate().filter_map(place).collect()
}

/// `None` if the server dies, or takes too long.
pub fn measure(server: Server, text: &str) -> Option<Typing> {
    let mut opens = Vec::new();
    for _ in 0..if server == Server::Bnfls { 2 } else { 0 } {
        opens.push(Session::open(server, text)?.1);
    }
    let (mut session, open) = Session::open(server, text)?;
    opens.push(open);
    let (began, mut keystrokes) = (Instant::now(), Vec::new());
    while keystrokes.len() < KEYSTROKES && (keystrokes.len() < 4 || began.elapsed() < TIME_FOR_TYPING) {
        let typed = Instant::now();
        session.keystroke("x");
        session.await_diagnostics()?;
        keystrokes.push(milliseconds(typed));
    }
    let mut typing = Typing {
        open: percentile(&mut opens, 50),
        keystroke: percentile(&mut keystrokes, 50),
        keystroke_p99: percentile(&mut keystrokes, 99),
        ..Typing::default()
    };
    if server == Server::Bnfls {
        let heads: Vec<usize> = text
            .lines()
            .enumerate()
            .filter(|(_, line)| line.contains("::=") && !line.starts_with([' ', '/']))
            .map(|(number, _)| number)
            .collect();
        let lines = || (0..40).map(|at| heads[at * heads.len() / 40]);
        let pause = Duration::from_secs_f64(typing.keystroke / 1000.0);
        let mut idle: Vec<f64> =
            lines().inspect(|_| std::thread::sleep(pause)).map(|line| session.hover(line)).collect();
        let mut busy = Vec::new();
        for line in lines() {
            session.keystroke("x");
            busy.push(session.hover(line));
            session.await_diagnostics()?;
        }
        (typing.idle_hover, typing.busy_hover) = (percentile(&mut idle, 50), percentile(&mut busy, 50));
    }
    typing.memory = session.memory("VmHWM:")?;
    Some(typing)
}

/// Reports the resident memory along 100,000 edits, each of which types a word that is new.
pub fn endure(text: &str, report: impl Fn(usize, f64)) {
    let (mut session, _) = Session::open(Server::Bnfls, text).expect("bnfls answers");
    for edit in 1..=100_000 {
        session.keystroke(&format!("x{}", (edit - 1) / 2));
        session.await_diagnostics().expect("bnfls answers");
        if [1_000, 10_000, 50_000, 100_000].contains(&edit) {
            report(edit, session.memory("VmRSS:").unwrap());
        }
    }
}
