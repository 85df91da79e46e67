//! What differs from one editor to another, and work that must not stand in the user's way.

use serde_json::{Value, json};

use crate::{
    editor::{Editor, able_client, pulling_client},
    program::{column, each},
};

/// `head`, whose first rule must be `<s>`, followed by enough rules to make the grammar a large one.
fn large(head: &str) -> String {
    let ladder: String = (0..400).map(|at| format!("<r{at}> ::= \"k{at}\" <r{}> | \"end\"\n", at + 1)).collect();
    format!("{head}{ladder}<r400> ::= \"last\"\n")
}

fn resolving_editor(text: &str) -> Editor {
    let mut capabilities = able_client();
    capabilities["textDocument"]["codeAction"]["dataSupport"] = json!(true);
    capabilities["textDocument"]["codeAction"]["resolveSupport"] = json!({ "properties": ["edit"] });
    Editor::open_with(json!({ "capabilities": capabilities }), "untitled:a", text)
}

#[test]
fn in_a_large_grammar_an_action_gets_its_edit_when_it_is_chosen() {
    let text = large("<s> ::= $0\"a\" <r0> | \"a\" \"b\"\n");
    let (mut editor, worked_out) = (resolving_editor(&text), Editor::open(&text).actions());
    let proposed = editor.actions();
    assert!(each(&proposed).all(|action| action["edit"].is_null()));
    let mut compared = 0;
    for action in each(&proposed).filter(|action| action["command"].is_null()) {
        let resolved = editor.client.request("codeAction/resolve", action.clone());
        let edits = |action: &Value| action["edit"]["documentChanges"][0]["edits"].clone();
        assert!(each(&worked_out).any(|other| edits(other) == edits(&resolved["result"])), "{resolved}");
        compared += 1;
    }
    assert!(compared >= 3, "{proposed}");
    editor.replace(0..0, "\n");
    let late = editor.client.request("codeAction/resolve", proposed[0].clone());
    assert_eq!(late["error"]["message"], "the file has changed since this action was offered");
}

#[test]
fn a_proposed_repair_that_finds_nothing_says_so() {
    let mut editor = resolving_editor(&large("<s> ::= <p> <r0>\n<p> ::= $0\"a\" <p> \"a\" | \"b\" <p> \"b\" | ε\n"));
    let proposed = editor.actions();
    let repair = each(&proposed).find(|action| action["title"].as_str().unwrap().starts_with("Make LL(1): rule"));
    let resolved = editor.client.request("codeAction/resolve", repair.unwrap().clone());
    assert!(
        resolved["error"]["message"].as_str().is_some_and(|why| why.starts_with("no rewrite was found")),
        "{resolved}"
    );
}

#[test]
fn a_client_that_declares_no_action_literals_gets_commands() {
    let mut capabilities = able_client();
    capabilities["textDocument"]["codeAction"] = json!({});
    let mut editor = Editor::open_with(json!({ "capabilities": capabilities }), "untitled:a", "S → $0a | a b\n");
    let commands = editor.actions();
    assert!(each(&commands).all(|command| command["command"].is_string() && command["edit"].is_null()));
    editor.client.send("workspace/executeCommand", commands[0].clone());
    let request = editor.client.wait_for(|message| message["method"] == "workspace/applyEdit").unwrap();
    editor.apply(&request["params"]["edit"]);
    assert_eq!(editor.diagnostics(), json!([]));
}

#[test]
fn a_uri_comes_back_as_the_client_spells_it() {
    for uri in ["file://", "file://localhost/no/such.bnf", "file:///no/such folder/é.bnf"] {
        let mut editor = Editor::open_with(json!({ "capabilities": {} }), uri, "$0S → a | a S\n");
        let published = editor.client.wait_for(|message| message["params"]["version"] == 1).unwrap();
        assert_eq!(published["params"]["uri"], uri);
        assert_eq!(column(&editor.ask("definition", json!({})), "uri"), json!([uri]));
        assert!(editor.ask("rename", json!({ "newName": "T" }))["changes"][uri].is_array());
    }
}

#[test]
fn a_client_that_pulls_is_sent_only_what_has_changed() {
    let mut editor = Editor::open_with(json!({ "capabilities": pulling_client() }), "untitled:a", "S → a | a b\n");
    let after_search = |editor: &mut Editor, previous: &Value| {
        editor.client.wait_for(|message| message["method"] == "workspace/diagnostic/refresh").unwrap();
        editor.ask("diagnostic", json!({ "previousResultId": previous["resultId"] }))
    };
    let first = after_search(&mut editor, &Value::Null);
    assert!(first.to_string().contains("LL(2)"));
    let end = editor.text.len();
    editor.replace(end..end, "// a comment\n");
    assert_eq!(editor.ask("diagnostic", json!({ "previousResultId": first["resultId"] }))["kind"], "unchanged");
    assert_eq!(after_search(&mut editor, &first)["kind"], "unchanged");
    editor.replace(0..0, "\n");
    let moved = editor.ask("diagnostic", json!({ "previousResultId": first["resultId"] }));
    assert_eq!(moved["items"][0]["range"]["start"]["line"], 1);
}
