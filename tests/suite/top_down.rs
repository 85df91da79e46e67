//! Keeping the natural grammar: lookahead, loops and precedence in `check`, `parse` and the quick fixes.

use expect_test::{Expect, expect};
use serde_json::json;

use crate::{
    editor::Editor,
    program::{bnfls, checked, codes, column, each},
};

#[track_caller]
fn check_fix(grammar: &str, words: &str, expected: Expect) {
    let mut editor = Editor::open(grammar);
    let title = editor.choose(words);
    expected.assert_eq(&format!("{title}\n{}{}", editor.text, bnfls(&["check"], &editor.text).transcript()));
}

#[test]
fn a_target_leaves_only_what_its_lookahead_does_not_settle() {
    let file = |k: usize| checked(format!("// bnfls: target ll{k}\nS → a b | a c T\nT → x y z | x y\n"));
    let rules = [1, 2, 3].map(|k| column(&file(k)["diagnostics"], "rule"));
    assert_eq!(rules, [json!(["S", "T"]), json!(["T"]), json!([])]);
    assert_eq!(file(3)["ll1"], false);
}

#[test]
fn each_round_of_a_count_looks_ahead_for_itself() {
    let grammar = "// bnfls: target ll2\n<s> ::= \"a\"{0,3} \"a\" \"b\"\n";
    assert_eq!(codes(grammar), json!([]));
    let folder =
        crate::program::Folder::with(&[("p.py", &bnfls(&["generate", "--lang", "python", "--main"], grammar).out)]);
    let status = |count: usize| folder.shell(&format!("echo {}b | python3 p.py", "a".repeat(count))).status;
    assert_eq!([0, 1, 2, 4, 5].map(status), [1, 0, 0, 0, 1]);
}

#[test]
fn the_rounds_of_a_loop_can_clash() {
    let grammar = "// bnfls: allow left-recursion\nP → P . id | P . * | id\n";
    expect![[r#"
        info[first-first]: on `.`, the loop for `P` cannot choose between its alternatives
         --> <stdin>:2:5
          |
        2 | P → P . id | P . * | id
          |     ^^^^^^   ----- and this can go on with `.`
          |     |
          |     this can go on with `.`
          |
          = help: 2 tokens of lookahead settle this: add `bnfls: target ll2`

        <stdin>: 1 conflict (1 rule, arrow notation, start P)
        exit 0
    "#]]
    .assert_eq(&bnfls(&["check"], grammar).transcript());
    assert_eq!(codes(&format!("// bnfls: target ll2\n{grammar}")), json!([]));
}

#[test]
fn an_operator_with_no_precedence_is_named() {
    let notes = checked("// bnfls: left +\nE → E + E | E * E | id\n")["diagnostics"][0]["notes"].to_string();
    assert!(notes.contains("there is none for `*`"), "{notes}");
}

#[test]
fn parse_follows_yaccs_precedence() {
    let grammar = "%left '-'\n%left '*'\n%right NEG\n%%\ne : e '-' e | e '*' e | '-' e %prec NEG | 'n' ;\n";
    let parsed = bnfls(&["parse", "--format", "json", "--input", "-n*n-n-n"], grammar).json();
    assert_eq!((&parsed["derivation"], &parsed["ambiguous"]), (&json!([1, 1, 2, 3, 4, 4, 4, 4]), &json!(false)));
}

#[test]
fn an_allowed_conflict_that_cuts_an_alternative_off_is_reported() {
    let allowed = |rules: &str| format!("// bnfls: allow first-first first-follow\n{rules}\n");
    expect![[r#"
        warning[dead-alternative]: a generated parser never takes this alternative of `S`
         --> <stdin>:2:11
          |
        2 | S → a b | a c
          |           ^^^
          |
          = note: the conflict is allowed, so the first way wins, and it wins on every token that could lead here
          = help: settle the conflict, with a rewrite or with more lookahead, or remove what is never taken

        <stdin>: not LL(1), conflicts allowed (1 rule, arrow notation, start S)
        exit 1
    "#]]
    .assert_eq(&bnfls(&["check"], allowed("S → a b | a c")).transcript());
    assert_eq!(codes(&allowed("<s> ::= { \"a\" } \"a\"")), json!(["dead-alternative"]));
    // The dangling else still ends without one.
    assert_eq!(codes(&allowed("<s> ::= \"if\" <s> [ \"else\" <s> ] | \"x\"")), json!([]));
    assert!(bnfls(&["generate", "--lang", "c"], allowed("S → a b | a c")).err.contains("[dead-alternative]"));
}

#[test]
fn lookahead_a_loop_and_precedence_are_quick_fixes() {
    check_fix(
        "S → $0a b | a c\n",
        "target ll2",
        expect![[r#"
        Look 2 tokens ahead where one is too few: `bnfls: target ll2`
        // bnfls: target ll2
        S → a b | a c
        <stdin>: strong LL(2) (1 rule, arrow notation, start S)
        exit 0
    "#]],
    );
    check_fix(
        "// bnfls: target ll2\n// bnfls: allow left-recursion\nP → $0P . a b | P . a c | id\n",
        "target ll3",
        expect![[r#"
            Look 3 tokens ahead where one is too few: `bnfls: target ll3`
            // bnfls: target ll3
            // bnfls: allow left-recursion
            P → P . a b | P . a c | id
            <stdin>: strong LL(3) with loops (1 rule, arrow notation, start P)
            exit 0
        "#]],
    );
    check_fix(
        "E → $0E + id | id\n",
        "loop",
        expect![[r#"
            Allow this conflict: add `bnfls: allow left-recursion`, to parse it with a loop
            // bnfls: allow left-recursion
            E → E + id | id
            <stdin>: not LL(1), conflicts allowed (1 rule, arrow notation, start E)
            exit 0
        "#]],
    );
    check_fix(
        "E → $0E + E | E - E | E * E | - E | id\n",
        "Declare the precedence",
        expect![[r#"
            Declare the precedence in `E`, to choose it yourself
            // bnfls: left + -
            // bnfls: left *
            // bnfls: prefix -
            E → E + E | E - E | E * E | - E | id
            <stdin>: LL(1) with precedence (1 rule, arrow notation, start E)
            exit 0
        "#]],
    );
}

#[test]
fn an_operator_that_derives_nothing_settles_no_left_recursion() {
    let report = checked("<e> ::= <e> <op> <e> | 'n'\n<op> ::= <op> '+'\n");
    let is_about_e = |it: &&serde_json::Value| it["code"] == "left-recursion" && it["rule"] == "e";
    assert_eq!(each(&report["diagnostics"]).filter(is_about_e).count(), 1);
}
