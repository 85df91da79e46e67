//! Positions, and a server that stays up and leaves when it should.

use std::process::Command;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::{
    client::{Client, frame},
    editor::{Editor, pulling_client},
    program::{BNFLS, column, read},
};

#[test]
fn ranges_are_right_after_wide_characters_with_any_line_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        let mut editor = Editor::open(&["// \u{2028} \u{c} \u{85}", "S → T | x", "T → 𝜀 ε a", ""].join(ending));
        assert_eq!(editor.diagnostics(), json!([]));
        let end = editor.text.len() - ending.len();
        editor.replace(end..end, " | ε 𝜀 b 𝜀 c | b");
        assert_eq!(
            editor.diagnostics()[0]["range"],
            json!({ "start": { "line": 2, "character": 13 }, "end": { "line": 2, "character": 24 } })
        );
    }
}

#[test]
fn columns_count_what_the_client_prefers() {
    for (encoding, column) in [("utf-8", 13), ("utf-16", 9), ("utf-32", 8)] {
        let mut editor = Editor::open_with(
            json!({ "capabilities": { "general": { "positionEncodings": [encoding, "utf-16"] } } }),
            "untitled:a",
            "S → 𝜀 | b | a\n",
        );
        assert_eq!(editor.capabilities["positionEncoding"], encoding);
        let range =
            json!({ "start": { "line": 0, "character": column }, "end": { "line": 0, "character": column + 1 } });
        editor.send_changes(json!([{ "range": range, "text": "a" }]));
        assert_eq!(editor.diagnostics()[0]["range"], range);
    }
}

#[test]
fn after_a_thousand_edits_without_a_pause_the_diagnostics_are_those_of_a_fresh_open() {
    for seed in 0..4 {
        let mut rng = Rng::with_seed(seed);
        let mut editor = Editor::open(&read("examples/statements.bnf"));
        for edit in 0..1_000 {
            let bounds: Vec<usize> = editor.text.char_indices().map(|(at, _)| at).collect();
            let at = rng.usize(..bounds.len() - 2);
            editor.replace(
                bounds[at]..bounds[at + rng.usize(..2)],
                ["", " ", "|", "𝜀", "→", "\n", "<sum>", "\"x\"", "\n<new> ::= "][rng.usize(..9)],
            );
            if edit % 100 == 0 {
                editor.client.send(
                    "textDocument/hover",
                    json!({ "textDocument": { "uri": editor.uri }, "position": editor.position(0) }),
                );
            }
        }
        let diagnostics = editor.diagnostics();
        assert!(diagnostics != json!([]));
        assert_eq!(diagnostics, Editor::open(&editor.text).diagnostics());
    }
}

#[test]
fn bad_messages_are_answered_and_the_server_goes_on() {
    let mut editor = Editor::open("$0S → 𝜀 | a\n");
    let code = |response: Value| response["error"]["code"].clone();
    assert_eq!(code(editor.client.request("no/such", json!({}))), -32601);
    assert_eq!(code(editor.client.request("$/noSuch", json!({}))), -32601);
    assert_eq!(code(editor.client.request("textDocument/hover", json!({ "position": "here" }))), -32602);
    assert_eq!(code(editor.client.request("workspace/executeCommand", json!({ "command": "other" }))), -32602);
    for (body, expected) in [("{not json", -32700), ("[1]", -32600)] {
        editor.client.write(&frame(body.as_bytes()));
        assert_eq!(code(editor.client.wait_for(|message| message["error"].is_object()).unwrap()), expected);
    }
    editor.client.write(b"no header\r\n\r\n");
    editor.client.notify("no/such", json!(null));
    editor.client.notify("textDocument/didChange", json!({ "textDocument": 3 }));
    editor.client.notify(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": "untitled:other", "version": 2 }, "contentChanges": [{ "text": "" }] }),
    );
    let elsewhere = json!({ "textDocument": { "uri": "untitled:other" }, "position": { "line": 0, "character": 0 } });
    assert_eq!(editor.client.request("textDocument/hover", elsewhere).get("result"), Some(&Value::Null));
    assert!(editor.hover().contains("FIRST"));
}

#[test]
fn edits_out_of_range_or_not_in_unicode_are_taken_as_near_as_they_can_be() {
    let mut editor = Editor::open("$0S → 𝜀 | a\n");
    let change = |from: [u32; 2], to: [u32; 2], text: &str| json!({ "range": { "start": { "line": from[0], "character": from[1] }, "end": { "line": to[0], "character": to[1] } }, "text": text });
    editor.send_changes(json!([
        change([0, 99], [0, 99], " T"),
        change([7, 7], [u32::MAX, u32::MAX], "T → t"),
        change([0, 6], [0, 5], "b")
    ]));
    assert!(editor.hover().contains("Shortest sentences**: `b` · `a t`"), "{}", editor.hover());
    let params = json!({ "textDocument": { "uri": editor.uri, "version": 9 }, "contentChanges": [{ "text": "S → \"HALF\" | \"BYTE\"" }] });
    let body = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params })
        .to_string()
        .replace("HALF", "\\ud835\\udf00\\ud835");
    editor.client.write(&frame(
        &body.replace("BYTE", "\0").bytes().map(|byte| if byte == 0 { 0xff } else { byte }).collect::<Vec<u8>>(),
    ));
    assert!(editor.hover().contains("{ `\"𝜀\u{fffd}\"`, `\"\u{fffd}\"` }"), "{}", editor.hover());
}

#[test]
fn a_cancelled_request_is_answered_so() {
    let mut editor = Editor::open("");
    editor.diagnostics();
    editor.replace(0..0, "S → a | a b\n");
    // This waits for the client to apply its edit, which it never does.
    let id =
        editor.client.send("workspace/executeCommand", json!({ "command": "bnfls.repair", "arguments": [editor.uri] }));
    editor.client.wait_for(|message| message["method"] == "workspace/applyEdit").unwrap();
    editor.client.notify("$/cancelRequest", json!({ "id": id }));
    editor.client.notify("$/cancelRequest", json!({ "id": 999 }));
    assert_eq!(editor.client.response(id)["error"]["code"], -32800);
    assert!(editor.hover().contains("FIRST"));
}

#[test]
fn a_late_answer_to_a_cancelled_command_does_no_harm() {
    let mut editor = Editor::open("S → a | a b\n");
    let id =
        editor.client.send("workspace/executeCommand", json!({ "command": "bnfls.repair", "arguments": [editor.uri] }));
    let request = editor.client.wait_for(|message| message["method"] == "workspace/applyEdit").unwrap();
    editor.client.notify("$/cancelRequest", json!({ "id": id }));
    editor.client.response(id);
    editor.client.write(&frame(
        json!({ "jsonrpc": "2.0", "id": request["id"], "result": { "applied": false } }).to_string().as_bytes(),
    ));
    assert!(editor.hover().contains("FIRST"));
}

#[test]
fn closing_clears_the_diagnostics() {
    let mut editor = Editor::open("S → a | a b\n");
    assert_eq!(column(&editor.diagnostics(), "code"), json!(["first-first"]));
    editor.client.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri } }));
    editor.client.wait_for(|message| message["params"]["diagnostics"] == json!([])).unwrap();
}

fn exit_status(client: &mut Client) -> Option<i32> {
    assert_eq!(client.wait_for(|_| false), None);
    (0..500)
        .find_map(|_| {
            client.process.try_wait().unwrap().or_else(|| {
                std::thread::sleep(std::time::Duration::from_millis(10));
                None
            })
        })?
        .code()
}

#[test]
fn the_exit_status_says_whether_there_was_a_shutdown() {
    for (has_shutdown, has_exit) in [(true, true), (false, true), (true, false), (false, false)] {
        let mut editor = Editor::open("S → a\n");
        if has_shutdown {
            assert_eq!(editor.client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
        }
        match has_exit {
            true => editor.client.notify("exit", Value::Null),
            false => editor.client.input = None,
        }
        assert_eq!(exit_status(&mut editor.client), Some(i32::from(!has_shutdown)));
    }
}

#[test]
fn a_client_that_has_shut_down_is_not_told_to_ask_again() {
    let mut editor = Editor::open_with(json!({ "capabilities": pulling_client() }), "untitled:a", "S → a\n");
    editor.replace(7..7, " | a b");
    editor.client.request("shutdown", Value::Null);
    editor.client.unread.clear();
    // The search that the edit has started ends meanwhile.
    editor.client.patience = std::time::Duration::from_secs(1);
    assert_eq!(editor.client.wait_for(|message| message["method"] == "workspace/diagnostic/refresh"), None);
}

#[test]
fn each_way_of_starting_serves_and_waits_for_initialize() {
    for arguments in [&[][..], &["lsp"], &["lsp", "--stdio"], &["--stdio", "--clientProcessId=1"]] {
        let mut client = Client::spawn(Command::new(BNFLS).args(arguments)).unwrap();
        assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    }
}

#[cfg(unix)]
#[test]
fn the_server_leaves_when_its_client_dies() {
    let mut parent = Command::new("sleep").arg("60").spawn().unwrap();
    let mut editor = Editor::open_with(json!({ "capabilities": {}, "processId": parent.id() }), "untitled:a", "");
    parent.kill().unwrap();
    parent.wait().unwrap();
    assert_eq!(exit_status(&mut editor.client), Some(1));
}
