//! The editor's questions, through the protocol.

use expect_test::expect;
use serde_json::{Value, json};

use crate::{
    editor::{Editor, able_client, problems, pulling_client},
    program::{Folder, checked, column, each, notation_samples},
};

const SUMS: &str = "// Sums of\n// terms.\n<sum>  ::= <term> <more>\n<more> ::= \"+\" $0<term> <more>\n         | ε\n<term> ::= NUMBER | \"(\" <sum> \")\"\n";

fn texts(editor: &Editor, items: &Value) -> Vec<String> {
    each(items).map(|item| format!("{} {}", item["range"]["start"]["line"], editor.slice(&item["range"]))).collect()
}

#[test]
fn hover_gives_the_sets_and_why() {
    expect![[r#"
        `<term>`: not nullable

        **FIRST** = { `NUMBER`, `"("` }

        **FOLLOW** = { `"+"`, `")"`, `$` }

        **Shortest sentences**: `NUMBER` · `"(" NUMBER ")"` · `"(" "(" NUMBER ")" ")"` · `"(" NUMBER "+" NUMBER ")"`

        **Why**

        - `$` follows `<sum>`, the start rule, which can end in `<term>`
        - `"+"` follows `<term>` in `<sum>` (line 3)
        - `")"` follows `<sum>` in `<term>` (line 6), which can end in `<term>`

        **Select set** of alternative 2 = { `"+"` }"#]]
    .assert_eq(&Editor::open(SUMS).hover());
    expect!["**Select set** of alternative 3, which can be empty, = { `b` }"]
        .assert_eq(&Editor::open("S → A b\nA → a | $0ε\n").hover());
    expect!["An exception is opaque to the analysis: `word - 'if'` counts as one terminal."].assert_eq(
        Editor::open("s ::= $0word - 'if'\nword ::= [a-z]+\n")
            .hover()
            .lines()
            .find(|line| line.contains("opaque"))
            .unwrap_or_default(),
    );
    assert!(Editor::open("$0E → E + E | E E | id | ε\n").hover().contains("Shortest sentences"));
}

#[test]
fn hover_keeps_the_grammar_s_text_as_text() {
    let hover = Editor::open("$0<s> ::= \"`[a](b)`\" | \"<img>\"\n").hover();
    assert!(hover.contains("{ `` \"`[a](b)`\" ``, `\"<img>\"` }"), "{hover}");
}

#[test]
fn a_diagnostic_links_to_the_other_side_and_along_the_chain() {
    let mut editor = Editor::open("S → A x\nA → y B\nB → x | ε\nT → t\n");
    let diagnostics = editor.diagnostics();
    assert_eq!(texts(&editor, &column(&diagnostics[0]["relatedInformation"], "location")), ["2 ε", "1 B", "0 x"]);
    assert_eq!(diagnostics[1]["tags"], json!([1]));
    assert!(!diagnostics.to_string().contains("LL(2)"), "a search must not come before the first diagnostics");
    editor.diagnostics_where(|diagnostics| diagnostics.to_string().contains("LL(2)"));
}

#[test]
fn navigation_and_rename_work_in_each_notation() {
    for (name, text) in notation_samples() {
        let mut editor = Editor::open(&text);
        let symbols = editor.ask("documentSymbol", json!({}));
        let symbol =
            each(&symbols).find(|symbol| symbol["name"].as_str().unwrap().to_lowercase().ends_with("item")).unwrap();
        let at = json!({ "textDocument": { "uri": editor.uri }, "position": symbol["selectionRange"]["start"], "context": { "includeDeclaration": false } });
        let uses = editor.client.request("textDocument/references", at.clone())["result"].take();
        assert_eq!(each(&uses).len(), 2, "{name}");
        let used = json!({ "textDocument": { "uri": editor.uri }, "position": uses[1]["range"]["start"], "newName": "element" });
        assert_eq!(
            editor.client.request("textDocument/definition", used.clone())["result"][0]["range"],
            symbol["selectionRange"],
            "{name}"
        );
        assert!(
            each(&editor.client.request("textDocument/completion", used.clone())["result"]["items"]).len() >= 2,
            "{name}"
        );
        assert!(each(&editor.ask("semanticTokens/full", json!({}))["data"]).len() >= 50, "{name}");
        let edit = editor.client.request("textDocument/rename", used)["result"].take();
        editor.apply(&edit);
        assert!(editor.text.matches("element").count() >= 3, "{name}");
        assert_eq!(column(&checked(&editor.text)["diagnostics"], "code"), json!(["first-first"]), "{name}");
    }
}

#[test]
fn rename_refuses_a_name_that_is_taken_or_illegal() {
    let mut editor = Editor::open("// bnfls: start sum\n$0sum → term + sum | x\nterm → y\n");
    assert_eq!(editor.ask("prepareRename", json!({})), editor.range(20..23));
    let refusals = ["term", "x", "a b", "a|b", "", "ε"].map(|name| {
        format!("{}\n", editor.request("textDocument/rename", json!({ "newName": name }))["error"]["message"])
    });
    expect![[r#"
        "the name `term` is taken"
        "the name `x` is taken"
        "`a b` is not a legal name in arrow notation"
        "`a|b` is not a legal name in arrow notation"
        "`` is not a legal name in arrow notation"
        "the name `ε` would change how the grammar is read: which rules are tokens, or the start"
    "#]]
    .assert_eq(&refusals.concat());
    let edit = editor.ask("rename", json!({ "newName": "total" }));
    editor.apply(&edit);
    assert_eq!(editor.text, "// bnfls: start total\ntotal → term + total | x\nterm → y\n");
}

#[test]
fn highlights_folds_selections_and_calls() {
    let mut editor = Editor::open(SUMS);
    let highlights = editor.ask("documentHighlight", json!({}));
    assert_eq!(
        (texts(&editor, &highlights), column(&highlights, "kind")),
        (["2 <term>", "3 <term>", "5 <term>"].map(str::to_owned).to_vec(), json!([2, 2, 3]))
    );
    assert_eq!(
        editor.ask("foldingRange", json!({})),
        json!([{ "startLine": 0, "endLine": 1, "kind": "comment" }, { "startLine": 3, "endLine": 4 }])
    );
    let selection = editor.ask("selectionRange", json!({ "positions": [editor.position(editor.selection.start)] }));
    assert_eq!(
        [&selection[0], &selection[0]["parent"]].map(|it| editor.slice(&it["range"])),
        ["<term>", "\"+\" <term> <more>"]
    );
    let item = json!({ "item": editor.ask("prepareCallHierarchy", json!({}))[0] });
    let mut names = |method: &str, side: &str| {
        column(&column(&editor.client.request(method, item.clone())["result"], side), "name")
    };
    assert_eq!(
        (names("callHierarchy/incomingCalls", "from"), names("callHierarchy/outgoingCalls", "to")),
        (json!(["sum", "more"]), json!(["sum"]))
    );
}

#[test]
fn completion_finishes_a_name_or_a_comment() {
    let mut editor = Editor::open("<sum> ::= <te$0\n<term> ::= \"x\"\n");
    let items = editor.ask("completion", json!({}))["items"].take();
    editor.apply_edits(&json!([each(&items).find(|item| item["label"] == "<term>").unwrap()["textEdit"]]));
    assert!(editor.text.starts_with("<sum> ::= <term>\n"));
    let items = Editor::open("// bnfls: allow $0\nS → a\n").ask("completion", json!({}))["items"].take();
    assert!(each(&items).any(|item| item["label"] == "first-follow"));
}

#[test]
fn semantic_tokens_tell_rules_tokens_literals_and_nullable_rules_apart() {
    let mut editor = Editor::open("/* two\r\nlines */ <s> ::= \"𝜀\" NAME <t>\r\n<t> ::= ε\r\n");
    let legend = editor.capabilities["semanticTokensProvider"]["legend"].clone();
    let data: Vec<u64> = serde_json::from_value(editor.ask("semanticTokens/full", json!({}))["data"].take()).unwrap();
    let (mut line, mut start, mut listing) = (0, 0, String::new());
    for token in data.chunks(5) {
        (line, start) = (line + token[0], if token[0] == 0 { start + token[1] } else { token[1] });
        let text = editor.slice(&json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": start + token[2] } }));
        let modifiers: Value = each(&legend["tokenModifiers"])
            .enumerate()
            .filter(|(bit, _)| token[4] >> bit & 1 == 1)
            .map(|(_, name)| name.clone())
            .collect();
        listing += &format!("{text} {} {modifiers}\n", legend["tokenTypes"][token[3] as usize]);
    }
    expect![[r#"
        /* two "comment" []
        lines */ "comment" []
        <s> "function" ["definition"]
        ::= "operator" []
        "𝜀" "string" []
        NAME "enumMember" []
        <t> "function" ["nullable"]
        <t> "function" ["definition","nullable"]
        ::= "operator" []
        ε "keyword" []
    "#]]
    .assert_eq(&listing);
}

#[test]
fn inlay_hints_are_off_until_asked_for() {
    let mut editor = Editor::open("$0S → a S | ε$1\n");
    assert_eq!(editor.ask("inlayHint", json!({})), json!([]));
    editor
        .client
        .notify("workspace/didChangeConfiguration", json!({ "settings": { "bnfls": { "inlayHints": true } } }));
    assert_eq!(column(&editor.ask("inlayHint", json!({})), "label"), json!(["{ a }", "{ $ }"]));
}

#[test]
fn workspace_symbols_come_from_the_editor_and_from_disk() {
    let folder =
        Folder::with(&[("open.bnf", "stale → x\n"), ("sub/closed.ebnf", "statement = \"x\" ;\nother = \"y\" ;\n")]);
    let root = format!("file://{}", folder.0.path().display());
    let mut editor = Editor::open_with(
        json!({ "capabilities": able_client(), "rootUri": root }),
        &format!("{root}/open.bnf"),
        "start → x\n",
    );
    assert_eq!(
        column(&editor.client.request("workspace/symbol", json!({ "query": "STa" }))["result"], "name"),
        json!(["start", "statement"])
    );
}

#[test]
fn a_plain_client_gets_plain_answers() {
    let mut editor = Editor::open_with(json!({ "capabilities": {} }), "untitled:a", "$0S → a | a b\n");
    let diagnostic = editor.diagnostics()[0].take();
    assert!(
        diagnostic.get("relatedInformation").is_none()
            && diagnostic["message"].as_str().unwrap().contains("\nline 1: "),
        "{diagnostic}"
    );
    assert_eq!(editor.ask("hover", json!({}))["contents"]["kind"], "plaintext");
    assert!(editor.hover().contains("\nFIRST = { a }\n"));
    assert!(editor.actions()[0]["arguments"][0]["changes"]["untitled:a"].is_array());
    assert_eq!(editor.ask("documentSymbol", json!({}))[0]["location"]["uri"], "untitled:a");
}

#[test]
fn a_client_that_pulls_gets_no_push() {
    let mut editor = Editor::open_with(json!({ "capabilities": pulling_client() }), "untitled:a", "S → a\n");
    assert!(editor.capabilities["diagnosticProvider"].is_object());
    editor.replace(7..7, " | a b");
    assert_eq!(column(&problems(&editor.ask("diagnostic", json!({}))["items"]), "code"), json!(["first-first"]));
    editor.client.wait_for(|message| message["method"] == "workspace/diagnostic/refresh").unwrap();
    assert!(editor.ask("diagnostic", json!({})).to_string().contains("LL(2)"));
    assert!(editor.client.unread.iter().all(|message| message["method"] != "textDocument/publishDiagnostics"));
}

#[test]
fn hover_in_a_large_grammar_is_about_the_right_rule_while_typing_and_fresh_after() {
    let rules: String = (0..6_000).map(|rule| format!("<r{rule}> ::= \"a{rule}\" <r{}> | \"z\"\n", rule + 1)).collect();
    let mut editor = Editor::open(&format!("{rules}<r6000> ::= \"end\"\n"));
    editor.diagnostics();
    editor.replace(0..0, "// one\n// two\n");
    let at = editor.text.find("\"a3000\"").unwrap();
    editor.replace(at + 1..at + 2, "b");
    editor.selection = at - 8..at - 8;
    assert!(editor.hover().starts_with("`<r3000>`"));
    editor.diagnostics();
    let hover = editor.hover();
    assert!(
        hover.contains("`\"b3000\"`") && hover.contains("Short sentences**: `\"z\"` · `\"b3000\" \"z\"`"),
        "{hover}"
    );
}
