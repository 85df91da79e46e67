//! Comments, `bnfls.toml`, the editor's settings and flags, and which of them wins.

use serde_json::{Value, json};

use crate::{
    editor::{Editor, able_client},
    program::{Folder, bnfls, checked, codes, column},
};

const TWO_CONFLICTS: &str = "S → a | a T\nT → b | b c\n";

#[test]
fn allow_holds_for_one_rule_and_leaves_the_verdict() {
    for grammar in [
        "// bnfls: allow first-first\nS → a | a T\nT → b | b c\n",
        "S → a\n  | a T  # bnfls: allow first-first\nT → b | b c\n",
    ] {
        let file = checked(grammar);
        assert_eq!(column(&file["diagnostics"], "code"), json!(["dead-alternative", "first-first"]));
        assert_eq!((column(&file["diagnostics"], "rule"), &file["ll1"]), (json!(["S", "T"]), &json!(false)));
    }
}

#[test]
fn a_comment_that_cannot_be_followed_is_reported() {
    for comment in ["start nowhere", "notation klingon", "allow everything", "frobnicate", "severity syntax loud"] {
        assert_eq!(codes(&format!("// bnfls: {comment}\nS → a\n")), json!(["bad-directive"]), "{comment}");
    }
    assert_eq!(codes("// bnfls: token word\ns ::= word 'x'\n"), json!([]));
}

#[test]
fn a_flag_beats_a_comment_and_a_comment_the_nearest_file() {
    let rules = "A → a\nB → b\nC → c\nD → d\n";
    let commented = format!("// bnfls: start C\n{rules}");
    let folder = Folder::with(&[
        ("bnfls.toml", "start = \"A\""),
        ("in/bnfls.toml", "start = \"B\""),
        ("in/deep/g.bnf", rules),
        ("in/h.bnf", &commented),
    ]);
    let start =
        |arguments: &[&str]| folder.bnfls(&[&["sets", "--format", "json"], arguments].concat()).json()["start"].take();
    assert_eq!(
        [start(&["in/deep/g.bnf"]), start(&["in/h.bnf"]), start(&["in/h.bnf", "--start", "D"])],
        ["B", "C", "D"]
    );
    assert_eq!(bnfls(&["check", "--start", "Z"], rules).status, 2);
}

#[test]
fn the_author_of_an_lr_grammar_turns_conflicts_off_and_keeps_the_rest() {
    let settings = "[severity]\nleft-recursion = \"off\"\nfirst-first = \"off\"\nunreachable-rule = \"error\"\n";
    let folder = Folder::with(&[("bnfls.toml", settings), ("g.bnf", "S → S a | b | b c\nT → t\n")]);
    let output = folder.bnfls(&["check", "g.bnf", "--format", "json"]);
    assert_eq!((column(&output.json()["files"][0]["diagnostics"], "severity"), output.status), (json!(["error"]), 1));
    folder.write("bnfls.toml", "\nstrat = \"S\"\n");
    let output = folder.bnfls(&["check", "g.bnf"]);
    assert!(output.status == 2 && output.err.contains("bnfls.toml:2: unknown field `strat`"), "{output:?}");
}

#[test]
fn settings_apply_without_a_restart_and_the_file_beats_the_editor() {
    let folder = Folder::with(&[]);
    let uri = format!("file://{}", folder.path("g.bnf").display());
    let mut editor = Editor::open_with(json!({ "capabilities": able_client() }), &uri, TWO_CONFLICTS);
    let severities_become = |editor: &mut Editor, wanted: Value| {
        editor.diagnostics_where(|diagnostics| column(diagnostics, "severity") == wanted)
    };
    severities_become(&mut editor, json!([2, 2]));
    let settings =
        json!({ "bnfls": { "severity": { "first-first": "hint" }, "notation": "klingon", "server": { "path": "" } } });
    editor.client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    severities_become(&mut editor, json!([4, 4]));
    let message = editor.client.wait_for(|message| message["method"] == "window/showMessage").unwrap();
    assert!(message["params"]["message"].as_str().unwrap().contains("bnfls.notation"), "{message}");
    folder.write("bnfls.toml", "severity = { first-first = \"error\" }");
    severities_become(&mut editor, json!([1, 1]));
}

#[test]
fn settings_are_fetched_from_a_client_that_offers_them() {
    let mut editor = Editor::open_with(
        json!({ "capabilities": { "workspace": { "configuration": true } } }),
        "untitled:a",
        TWO_CONFLICTS,
    );
    let request = editor.client.wait_for(|message| message["method"] == "workspace/configuration").unwrap();
    let response =
        json!({ "jsonrpc": "2.0", "id": request["id"], "result": [{ "allow": ["first-first", "dead-alternative"] }] });
    editor.client.write(&crate::client::frame(response.to_string().as_bytes()));
    editor.diagnostics_where(|diagnostics| *diagnostics == json!([]));
}
