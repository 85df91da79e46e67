//! `parse`, and examples in comments.

use expect_test::expect;
use serde_json::{Value, json};

use crate::{
    editor::Editor,
    program::{bnfls, column, read},
};

fn parsed(grammar: &str, input: &str) -> Value {
    bnfls(&["parse", "--format", "json", "--input", input], grammar).json()
}

#[test]
fn the_derivation_is_that_of_the_book() {
    for input in ["abbddc", "abbddc$", "a b b d d c $"] {
        assert_eq!(parsed(&read("tests/textbook/cytron.bnf"), input)["derivation"], json!([1, 4, 7, 7, 8, 3, 2]));
    }
}

#[test]
fn a_trace_ends_in_a_tree_or_in_what_was_expected() {
    let grammar = "S → id T\nT → + id T | ε\n";
    expect![[r#"
        stack     input      action
        ────────  ─────────  ─────────────
        $ S       id + id $  1: S → id T
        $ T id    id + id $  match id
        $ T       + id $     2: T → + id T
        $ T id +  + id $     match +
        $ T id    id $       match id
        $ T       $          3: T → ε
        $         $          accept

        accepted
        derivation: 1 2 3
        S
        ├─ id
        └─ T
           ├─ +
           ├─ id
           └─ T → ε
        exit 0
        stack   input    action
        ──────  ───────  ───────────────────────────────────────────────────
        $ S     id id $  1: S → id T
        $ T id  id id $  match id
        $ T     id $     error: expected `+` or the end of input, found `id`

        rejected at line 1, column 4: expected `+` or the end of input, found `id`
        exit 1
    "#]]
    .assert_eq(
        &["id + id", "id id"]
            .map(|input| bnfls(&["parse", "--trace", "--input", input], grammar).transcript())
            .concat(),
    );
    let error = parsed("S → é T\nT → + | ε\n", "é é")["error"].take();
    assert_eq!((&error["offset"], &error["found"], &error["expected"]), (&json!(2), &json!("é"), &json!(["+", "$"])));
}

#[test]
fn the_longest_match_wins_and_a_literal_wins_a_tie() {
    let grammar = "s ::= t*\nt ::= 'if' | NAME | '<' | '<=' | NUMBER\nu ::= t\nNAME ::= [a-z]+\n";
    assert_eq!(parsed(grammar, "if iffy<=< NUMBER")["derivation"], json!([1, 2, 3, 5, 4, 6]));
}

#[test]
fn a_grammar_of_characters_skips_no_spaces() {
    assert_eq!(
        ["aB 1", "ab1", "a b 1"].map(|input| parsed("s = \"ab\" SP DIGIT\n", input)["accepted"].take()),
        [true, false, false]
    );
}

#[test]
fn an_ambiguous_sentence_shows_both_trees() {
    expect![[r#"
        accepted, and ambiguous: here are two of its trees

        derivation: 1 1 2 2 2
        E
        ├─ E
        │  ├─ E
        │  │  └─ 1
        │  ├─ +
        │  └─ E
        │     └─ 1
        ├─ +
        └─ E
           └─ 1

        derivation: 1 2 1 2 2
        E
        ├─ E
        │  └─ 1
        ├─ +
        └─ E
           ├─ E
           │  └─ 1
           ├─ +
           └─ E
              └─ 1
        note: the grammar is not LL(1), so the general parser was used
        exit 0
    "#]]
    .assert_eq(&bnfls(&["parse", "--input", "1+1+1"], "E → E + E | 1\n").transcript());
    assert_eq!(parsed("S → A A A x\nA → a | ε\n", "x")["accepted"], true);
}

#[test]
fn a_failed_example_is_underlined_where_it_goes_wrong() {
    let grammar = "// bnfls: accept $0id + id\n// bnfls: accept id + + id\n// bnfls: reject id\nE → T + E | T\n// bnfls: reject id + id\nT → id\n";
    let mut editor = Editor::open(&format!("// bnfls: allow first-first dead-alternative\n{grammar}"));
    let diagnostics = editor.diagnostics();
    assert_eq!(column(&diagnostics, "code"), json!(["failed-example", "failed-example"]));
    assert_eq!(
        diagnostics[0]["range"],
        json!({ "start": { "line": 2, "character": 22 }, "end": { "line": 2, "character": 23 } })
    );
    expect![[r#"
        `E` accepts this:

        ```text
        E
        ├─ T
        │  └─ id
        ├─ +
        └─ E
           └─ T
              └─ id
        ```"#]]
    .assert_eq(&editor.hover());
    assert_eq!(bnfls(&["check"], &editor.text).status, 1);
}
