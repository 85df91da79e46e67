//! What an editor shows and does at the place where one types.

use serde_json::{Value, json};

use crate::{
    editor::Editor,
    program::{bnfls, column, each},
};

#[test]
fn each_clashing_alternative_is_marked_and_explained_but_only_one_is_a_problem() {
    let mut editor = Editor::open("S → a x\n  | b\n  | a y\n  | $0a z\n");
    let marks = editor.marks_where(|marks| marks.to_string().contains("LL(2)"));
    let marked: Vec<&str> = each(&marks).map(|mark| editor.slice(&mark["range"])).collect();
    assert_eq!((marked, column(&marks, "severity")), (vec!["a x", "a y", "a z"], json!([2, 4, 4])));
    assert_eq!(marks[2]["message"], marks[0]["message"]);
    assert_eq!(marks[2]["relatedInformation"][0]["location"]["range"], marks[0]["range"]);
    assert_eq!(marks[0]["relatedInformation"][1]["message"], "this alternative can begin with `a`");
    assert!(editor.hover().ends_with("**LL(1) conflict** with `a x` (line 1) and `a y` (line 3) on { `a` }"));
    editor.choose("Left-factor");
}

#[test]
fn the_last_of_many_clashing_alternatives_is_marked_but_not_listed() {
    let alternatives: Vec<String> = (0..30).map(|at| format!("a t{at}")).collect();
    let mut editor = Editor::open(&format!("S → {}\n", alternatives.join(" | ")));
    let marks = editor.marks_where(|marks| each(marks).len() == 30);
    assert_eq!((editor.slice(&marks[29]["range"]), each(&marks[0]["relatedInformation"]).len()), ("a t29", 12));
}

#[test]
fn hover_has_epsilon_in_the_first_set_of_a_nullable_rule() {
    assert!(Editor::open("S → $0A b\nA → a | ε\n").hover().contains("**FIRST** = { `a`, ε }"));
    assert!(Editor::open("S → $0A b\nA → ε\n").hover().contains("**FIRST** = { ε }"));
}

#[test]
fn an_example_names_the_prose_rule_that_it_goes_through() {
    let grammar = "s = name, ( text, 'a' | text, 'b' ) ;\nname = ? see the annex ? ;\ntext = ? see the annex ? ;\n";
    let output = bnfls(&["check"], grammar).out;
    assert!(output.contains("example: name • text\n") && output.contains("it can go on: • text 'b'"), "{output}");
    assert!(Editor::open(&format!("$0{grammar}")).hover().contains("`name text 'a'`"));
}

#[test]
fn a_file_with_nothing_but_comments_has_no_diagnostics() {
    for text in ["", " \r\n", "// Sums.\n"] {
        assert_eq!(Editor::open(text).diagnostics(), json!([]), "{text:?}");
    }
    assert_eq!(column(&Editor::open("Dear reader, these are words.\n").diagnostics(), "code"), json!(["syntax"]));
}

/// `$0` is the cursor, just after the key.
fn after_key(marked: &str) -> String {
    let mut editor = Editor::open(marked);
    let key = editor.text[..editor.selection.start].trim_end_matches(' ').chars().next_back().unwrap();
    let edits = editor.ask("onTypeFormatting", json!({ "ch": key, "options": { "tabSize": 4, "insertSpaces": true } }));
    if edits != Value::Null {
        editor.apply_edits(&edits);
    }
    editor.text
}

#[test]
fn a_new_alternative_goes_under_the_bar() {
    assert_eq!(after_key("<a> ::= x\n$0\n      | y\n"), "<a> ::= x\n      \n      | y\n");
    assert_eq!(after_key("<a> ::= x\r\n\t| y\r\n$0"), "<a> ::= x\r\n\t| y\r\n\t");
    assert_eq!(after_key("<a> ::= x\n$0| y\n"), "<a> ::= x\n      | y\n");
    assert_eq!(after_key("// Sums.\nSum → x\n|$0\nT → y\n"), "// Sums.\nSum → x\n    |\nT → y\n");
}

#[test]
fn other_lines_are_left_alone() {
    for marked in [
        "S → a | b\n$0",
        "s = 'a'\n  | 'b' ;\n$0",
        "S → a\n  | b\n\n$0",
        "S → a\n  | b\n$0T → c\n",
        "S → a\n  | b\n| c |$0\n",
        "\n$0",
    ] {
        assert_eq!(after_key(marked), marked.replace("$0", ""));
    }
}

#[test]
fn among_many_conflicts_a_keystroke_marks_the_rivals_nearby_and_the_pause_all() {
    let rules: String = (0..400).map(|at| format!("<r{at}> ::= \"a\" <r{}> | \"a\" \"stop here\"\n", at + 1)).collect();
    let mut editor = Editor::open(&format!("{rules}<r400> ::= \"z\"\n"));

    editor.replace(0..0, " ");
    let hinted_lines = |marks: &Value| -> Vec<u64> {
        let hints = each(marks).filter(|mark| mark["severity"] == 4);
        hints.map(|mark| mark["range"]["start"]["line"].as_u64().unwrap()).collect()
    };
    let first = editor.marks_where(|_| true);
    let nearby = hinted_lines(&first);
    assert!(nearby.starts_with(&[0, 1, 2]) && nearby.len() < 200, "{nearby:?}");
    assert_eq!(each(&first).len(), 400 + nearby.len());
    editor.marks_where(|marks| hinted_lines(marks).len() == 400);
}
