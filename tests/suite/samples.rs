//! `accept-files` and `reject-files`, on the command line and in an editor.

use expect_test::expect;
use serde_json::json;

use crate::{
    editor::{Editor, able_client},
    program::{Folder, column},
};

const GRAMMAR: &str = "\
// bnfls: accept-files good/**/*.txt
// bnfls: reject-files \"bad ones/*.txt\"
<list> ::= \"é\" { \",\" \"é\" }
";

fn folder() -> Folder {
    Folder::with(&[
        ("g/list.bnf", GRAMMAR),
        ("g/good/one.txt", "\u{feff}é\r\n"),
        ("g/good/more/two.txt", "é\n, é, é"),
        ("g/good/notes.md", "no sample"),
        ("g/bad ones/comma.txt", "é,"),
    ])
}

#[test]
fn check_says_which_sample_fails_and_where() {
    let folder = folder();
    expect![[r#"
        g/list.bnf: LL(1) (1 rule, 3 sample files, bnf notation, start <list>)
        exit 0
    "#]]
    .assert_eq(&folder.bnfls(&["check", "g/list.bnf"]).transcript());
    folder.write("g/good/more/two.txt", "é\n, é é");
    folder.write("g/bad ones/fine.txt", "é");
    expect![[r#"
        error[failed-example]: `<list>` does not accept `good/more/two.txt`, at line 2, column 5: expected `","` or the end of input, found `é`
         --> g/list.bnf:1:24
          |
        1 | // bnfls: accept-files good/**/*.txt
          |                        ^^^^^^^^^^^^^
          |
          = at: g/good/more/two.txt:2:5

        error[failed-example]: `<list>` accepts `bad ones/fine.txt`, which it should reject
         --> g/list.bnf:2:24
          |
        2 | // bnfls: reject-files "bad ones/*.txt"
          |                        ^^^^^^^^^^^^^^^^
          |
          = at: g/bad ones/fine.txt:1:1

        g/list.bnf: LL(1) (1 rule, 4 sample files, bnf notation, start <list>)
        exit 1
    "#]].assert_eq(&folder.bnfls(&["check", "g/list.bnf"]).transcript());
    let log = folder.bnfls(&["check", "g/list.bnf", "--format", "json"]).json();
    let place = &log["files"][0]["diagnostics"][0]["related"][0];
    assert_eq!(place["path"], "g/good/more/two.txt");
    assert_eq!(place["range"], json!({ "start": { "line": 2, "column": 5 }, "end": { "line": 2, "column": 6 } }));
}

#[test]
fn a_sample_that_cannot_be_checked_is_no_pass() {
    let folder =
        Folder::with(&[("g.bnf", "// bnfls: reject-files none/*.txt gone.txt *.bin [ .\nS → a\n"), ("x.bin", "\0")]);
    let log = folder.bnfls(&["check", "g.bnf", "--format", "json"]);
    assert_eq!(log.status, 1);
    expect![[r#"
        [
          "`none/*.txt` was not checked: no file matches it",
          "`gone.txt` was not checked: no such file or directory",
          "`x.bin` was not checked: it is binary data",
          "`[` was not checked: unclosed character class; missing ']'",
          "`.` was not checked: it is not an ordinary file"
        ]"#]]
    .assert_eq(&format!("{:#}", column(&log.json()["files"][0]["diagnostics"], "message")));
}

#[test]
fn an_edit_that_breaks_a_sample_links_to_it_until_the_sample_is_changed_too() {
    let folder = folder();
    let uri = format!("file://{}", folder.path("g/list.bnf").display());
    let mut editor = Editor::open_with(json!({ "capabilities": able_client() }), &uri, GRAMMAR);
    let brace = GRAMMAR.find('{').unwrap();
    editor.replace(brace..GRAMMAR.len(), "[ \",\" \"é\" ]\n");
    let diagnostics = editor.diagnostics_where(|diagnostics| *diagnostics != json!([]));
    assert_eq!(editor.slice(&diagnostics[0]["range"]), "good/**/*.txt");
    let link = &diagnostics[0]["relatedInformation"][0]["location"];
    assert!(link["uri"].as_str().unwrap().ends_with("/g/good/more/two.txt"), "{link}");
    assert_eq!(link["range"]["start"], json!({ "line": 1, "character": 3 }));
    folder.write("g/good/more/two.txt", "é, é");
    editor.diagnostics_where(|diagnostics| *diagnostics == json!([]));
}
