//! What an editor waits for on real grammars: a keystroke and the list of actions, beside opening the file and an
//! empty round trip. And how other work gets out of the way.

use std::{
    path::Path,
    time::{Duration, Instant},
};

use serde_json::{Value, json};

use crate::{
    cell,
    editor::{Server, Session, URI},
    heading,
    process::{milliseconds, percentile},
    row,
    shapes::{Dialect, Shape},
};

const SAMPLES: usize = 200;

/// What VS Code and Neovim declare, as far as it matters here. They pull diagnostics.
fn capabilities(pulls: bool) -> Value {
    let mut capabilities = json!({
        "textDocument": {
            "publishDiagnostics": { "relatedInformation": true },
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } },
                "dataSupport": true,
                "resolveSupport": { "properties": ["edit"] },
            },
        },
        "workspace": { "applyEdit": true, "diagnostics": { "refreshSupport": true } },
    });
    if pulls {
        capabilities["textDocument"]["diagnostic"] = json!({});
    }
    capabilities
}

fn timed(work: impl FnOnce()) -> f64 {
    let began = Instant::now();
    work();
    milliseconds(began)
}

fn open(text: &str, pulls: bool) -> (Session, f64) {
    Session::open_with(Server::Bnfls, text, capabilities(pulls)).expect("bnfls answers")
}

fn keystroke(session: &mut Session) -> f64 {
    timed(|| {
        session.keystroke("x");
        session.await_diagnostics().expect("bnfls answers");
    })
}

/// A request that the server answers without looking at any grammar.
fn empty_round_trip(session: &mut Session) -> f64 {
    let params = json!({ "textDocument": { "uri": "untitled:none" }, "position": { "line": 0, "character": 0 } });
    timed(|| drop(session.client.request("textDocument/hover", params)))
}

/// The times of the lists of actions at the start of lines all over the file.
fn actions(session: &mut Session, text: &str) -> Vec<f64> {
    let is_head = |line: &str| line.starts_with(|c: char| c.is_alphabetic() || c == '<');
    let heads: Vec<usize> = text.lines().enumerate().filter(|(_, line)| is_head(line)).map(|(at, _)| at).collect();
    let list = |sample: usize| {
        let cursor = json!({ "line": heads[sample * heads.len() / SAMPLES], "character": 1 });
        let context = json!({ "diagnostics": [], "triggerKind": 2 });
        let params =
            json!({ "textDocument": { "uri": URI }, "range": { "start": cursor, "end": cursor }, "context": context });
        timed(|| assert!(session.client.request("textDocument/codeAction", params)["result"].is_array()))
    };
    (0..SAMPLES).map(list).collect()
}

fn measure(name: &str, text: &str) {
    let mut opens: Vec<f64> = (0..7).map(|_| open(text, true).1).collect();
    let (mut pulling, mut pushed_to) = (open(text, true).0, open(text, false).0);
    // Each sample has an empty round trip beside it, since a machine's speed drifts.
    let (mut pulled, mut empty) = (Vec::new(), Vec::new());
    pushed_to.await_rest();
    for _ in 0..SAMPLES {
        pulled.push(keystroke(&mut pulling));
        empty.push(empty_round_trip(&mut pulling));
    }
    pulling.await_rest();
    let listing = percentile(&mut actions(&mut pulling, text), 95);
    let mut pushed: Vec<f64> = (0..SAMPLES).map(|_| keystroke(&mut pushed_to)).collect();
    let [open, pulled, pushed, empty] =
        [&mut opens, &mut pulled, &mut pushed, &mut empty].map(|times| percentile(times, 50));
    let figures = [open, pulled, pushed, listing, empty, open / pulled, open / listing, pulled / empty];
    row(&[vec![name.to_owned()], figures.map(Some).map(cell).to_vec()].concat());
}

pub fn on_real_grammars(files: &[String]) {
    let columns = [
        "Grammar",
        "Open",
        "Keystroke",
        "Keystroke, pushed",
        "Actions, 95th",
        "Empty",
        "Open / keystroke",
        "Open / actions",
        "Keystroke / empty",
    ];
    heading("Typing (ms)", &columns);
    for rules in [1_000, 10_000] {
        measure(&format!("conflicts, {rules} rules"), &Shape::Conflicts.text(rules, Dialect::Bnf));
    }
    for file in std::iter::once("examples/json.ebnf").chain(files.iter().map(String::as_str)) {
        measure(&Path::new(file).file_name().unwrap().to_string_lossy(), &std::fs::read_to_string(file).unwrap());
    }
}

pub fn beside_other_work() {
    heading("Beside other work (ms)", &["Measure", "Alone", "Beside"]);
    let large = Shape::Conflicts.text(10_000, Dialect::Bnf);
    let (mut session, _) = open(&Shape::Language.text(1_000, Dialect::Bnf), true);
    let typing = |session: &mut Session| percentile(&mut [(); 20].map(|()| keystroke(session)), 95);
    let alone = typing(&mut session);
    for other in 0..20 {
        let document = json!({ "uri": format!("untitled:{other}"), "languageId": "bnf", "version": 0, "text": large });
        session.client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }
    // The messages have been read, and their work has hardly begun.
    empty_round_trip(&mut session);
    let beside = typing(&mut session);
    row(&["Keystroke, 95th, just after 20 large files were opened".to_owned(), cell(Some(alone)), cell(Some(beside))]);

    let (mut session, _) = open(&large, true);
    let repair = json!({ "command": "bnfls.repair", "arguments": [URI] });
    let idle = session.await_rest();
    session.client.send("workspace/executeCommand", repair.clone());
    session.client.wait_for(|message| message["method"] == "workspace/applyEdit").expect("a repair");
    let repaired = session.await_rest();
    let id = session.client.send("workspace/executeCommand", repair);
    std::thread::sleep(Duration::from_millis(50));
    let before = session.processor_time();
    session.client.notify("$/cancelRequest", json!({ "id": id }));
    let after = session.await_rest();
    let name = "Processor time of a whole repair, and of one after it is cancelled".to_owned();
    row(&[name, cell(Some(repaired - idle)), cell(Some(after - before))]);
}
