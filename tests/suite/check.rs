//! What `check` finds, and how it says so.

use expect_test::expect;
use serde_json::{Value, json};

use crate::program::{Folder, bnfls, checked, codes, column, each, sets};

const DANGLING_ELSE: &str =
    "<stmt> ::= \"if\" \"c\" \"then\" <stmt> <else> | \"skip\"\n<else> ::= \"else\" <stmt> | ε\n";

#[test]
fn json_has_the_promised_fields() {
    let grammar = "<S> ::= <A> \"a\"\n<A> ::= \"a\" | ε\n";
    let has = |value: &Value, fields: Value| {
        fields.as_object().unwrap().iter().for_each(|(key, field)| assert_eq!(value.get(key), Some(field), "{key}"))
    };
    let file = checked(grammar);
    has(&file, json!({ "path": "-", "notation": "bnf", "start": "S", "ll1": false }));
    has(
        &file["diagnostics"][0],
        json!({
            "code": "first-follow", "severity": "warning", "rule": "A",
            "range": { "start": { "line": 2, "column": 9 }, "end": { "line": 2, "column": 12 } },
            "lookahead": ["\"a\""], "example": { "prefix": [], "next": "\"a\"" }, "k": 2, "ambiguous": null,
        }),
    );
    has(
        &sets(grammar)["rules"][1],
        json!({
            "name": "A", "token": false, "nullable": true, "first": ["\"a\""], "follow": ["\"a\""],
            "alternatives": [{ "number": 2, "select": ["\"a\""] }, { "number": 3, "select": ["\"a\""] }],
        }),
    );
    has(
        &bnfls(&["table", "--format", "json"], grammar).json(),
        json!({ "table": { "S": { "\"a\"": [1] }, "A": { "\"a\"": [2, 3] } } }),
    );
    has(
        &bnfls(&["parse", "--format", "json", "--input", "a a"], grammar).json(),
        json!({ "accepted": true, "derivation": [1, 2], "error": null }),
    );
}

#[test]
fn the_dangling_else_is_explained() {
    expect![[r#"
        warning[first-follow]: on `"else"`, the parser cannot tell whether `<else>` is there or empty
         --> <stdin>:2:12
          |
        1 | <stmt> ::= "if" "c" "then" <stmt> <else> | "skip"
          |                                   ------
          |                                   |
          |                                   what follows `<stmt>` can follow `<else>`, which can end it here
          |                                   `"else"` can come after `<stmt>` here
        2 | <else> ::= "else" <stmt> | ε
          |            ^^^^^^^^^^^^^   - and this can be empty
          |            |
          |            this can begin with `"else"`
          |
          = example: "if" "c" "then" "if" "c" "then" "skip" • "else"
          = note: taking `"else" <stmt>`, it can go on: • "else" "skip"
          = note: taking `ε`, it can go on: • "else" "skip"
          = note: the grammar is ambiguous: `"if" "c" "then" "if" "c" "then" "skip" "else" "skip"` has two parse trees
          = tree 1: <stmt>⟦"if" "c" "then" <stmt>⟦"if" "c" "then" <stmt>⟦"skip"⟧ <else>⟦ε⟧⟧ <else>⟦"else" <stmt>⟦"skip"⟧⟧⟧
          = tree 2: <stmt>⟦"if" "c" "then" <stmt>⟦"if" "c" "then" <stmt>⟦"skip"⟧ <else>⟦"else" <stmt>⟦"skip"⟧⟧⟧ <else>⟦ε⟧⟧
          = help: this is the dangling else; most languages bind `"else"` to the nearest open construct; to say so, add `bnfls: allow first-follow`

        <stdin>: 1 conflict (2 rules, bnf notation, start <stmt>)
        exit 1
    "#]].assert_eq(&bnfls(&["check"], DANGLING_ELSE).transcript());
}

#[test]
fn cycles_are_spelled_out_and_ambiguous_operators_recognised() {
    expect![[r#"
        warning[left-recursion]: `A` is left-recursive: it can begin with itself through `B`, as `N` can be empty
         --> <stdin>:1:5
          |
        1 | A → B x | y
          |     ^^^ this can begin with `B`
        2 | B → N A z | E
          |       - `B` can begin with `A`
          |
          = help: a top-down parser would loop here without reading; write the recursion as a tail rule or a repetition

        warning[left-recursion]: `B` is left-recursive: it can begin with itself through `A`, as `N` can be empty
         --> <stdin>:2:5
          |
        1 | A → B x | y
          |     - `A` can begin with `B`
        2 | B → N A z | E
          |     ^^^^^ this can begin with `A`
          |
          = help: a top-down parser would loop here without reading; write the recursion as a tail rule or a repetition

        warning[left-recursion]: `E` is left-recursive: it can begin with itself
         --> <stdin>:4:5
          |
        4 | E → E + E | id
          |     ^^^^^ this can begin with `E`
          |
          = note: the grammar is ambiguous: `id + id + id x` has two parse trees
          = tree 1: A⟦B⟦E⟦E⟦E⟦id⟧ + E⟦id⟧⟧ + E⟦id⟧⟧⟧ x⟧
          = tree 2: A⟦B⟦E⟦E⟦id⟧ + E⟦E⟦id⟧ + E⟦id⟧⟧⟧⟧ x⟧
          = help: with the rule on both sides of an operator, nothing says which binds first; split it into one rule for each level of precedence

        <stdin>: 3 conflicts (4 rules, arrow notation, start A)
        exit 1
    "#]].assert_eq(&bnfls(&["check"], "A → B x | y\nB → N A z | E\nN → n | ε\nE → E + E | id\n").transcript());
}

#[test]
fn the_least_lookahead_is_given_up_to_four_and_otherwise_nothing_is_claimed() {
    for (grammar, k) in [
        ("S → a b | a c", json!(2)),
        ("S → a a a b | a a a c", json!(4)),
        ("S → a a a a b | a a a a c", json!(null)),
        ("C → ε | 0 C 0", json!(null)),
    ] {
        let found = &checked(grammar)["diagnostics"][0];
        assert_eq!((&found["k"], &found["ambiguous"]), (&k, &json!(null)), "{grammar}");
    }
}

#[test]
fn one_diagnostic_for_each_set_of_clashing_alternatives() {
    let file = checked("S → A x | A y | c | c d\nA → a | b\n");
    assert_eq!(column(&file["diagnostics"], "lookahead"), json!([["a", "b"], ["c"]]));
}

#[test]
fn terminals_overlap_by_their_characters() {
    assert_eq!(codes(r#"s ::= "if" | "in" | [a-z]"#), json!([]));
    assert_eq!(codes(r#"s ::= 'a' "x" | "a" "y""#), json!(["first-first"]));
    assert_eq!(checked(r#"s ::= [a-z] | "x" "y""#)["diagnostics"][0]["lookahead"], json!(["\"x\""]));
    assert_eq!(codes("s = \"if\" / \"IN\" / %x30\n"), json!(["first-first"]));
}

#[test]
fn a_rule_that_is_not_reached_gets_the_warnings_that_need_no_follow() {
    let file = checked("S → a\nT → U b | x | x y\nU → b | ε\n");
    assert_eq!(file["ll1"], true);
    assert_eq!(column(&file["diagnostics"], "code"), json!(["unreachable-rule", "first-first", "unreachable-rule"]));
}

#[test]
fn a_repetition_of_nothing_is_not_called_left_recursion() {
    assert_eq!(codes("<s> ::= { \"a\" | ε } \"b\"")[0], "nullable-body");
    assert!(!codes("<s> ::= { \"a\" | ε } \"b\"").to_string().contains("left-recursion"));
}

#[test]
fn a_half_typed_rule_gets_one_error_and_the_rest_is_served() {
    for half in ["<b", "<b>", "<b> :", "<b> ::", "<b> ::= \"x", "<b> ::= ( \"x\"", "<b> ::= <c", "<b> ::= \"x\" ]"] {
        let file = checked(format!("<a> ::= <b> <c>\n{half}\n<c> ::= \"z\" | \"z\" \"w\"\n"));
        assert_eq!(column(&file["diagnostics"], "code"), json!(["syntax", "first-first"]), "{half}");
        assert_eq!(
            (&file["ll1"], &file["diagnostics"][0]["range"]["start"]["line"]),
            (&json!(null), &json!(2)),
            "{half}"
        );
    }
}

#[test]
fn what_is_no_grammar_gets_one_message() {
    let folder = Folder::with(&[
        ("empty.bnf", ""),
        ("prose.bnf", "Dear reader,\n\nthis file has no rules in it. Not one (really).\nYours: nobody\nand so on\n"),
    ]);
    folder.write("binary.bnf", b"\x7fELF\x02\x01\0\0\xff\xfe\x80a ::= b");
    let transcripts =
        ["empty.bnf", "prose.bnf", "binary.bnf", "missing.bnf"].map(|file| folder.bnfls(&["check", file]).transcript());
    expect![[r#"
        error[syntax]: the file has no rules
         |
         = at: empty.bnf:1:1
         = help: a rule looks like `<sum> ::= <term> "+" <term>` or `S → a S b`

        exit 1
        error[syntax]: no rules found in this text
         --> prose.bnf:1:1
          |
        1 | Dear reader,
          | ^^^^^^^^^^^^
          |
          = help: a rule looks like `<sum> ::= <term> "+" <term>` or `S → a S b`

        exit 1
        error: binary.bnf: this is binary data, not a grammar
        exit 2
        error: missing.bnf: cannot be read: no such file or directory
        exit 2
    "#]]
    .assert_eq(&transcripts.concat());
    for command in ["sets", "table", "fix", "fmt", "report"] {
        for file in ["empty.bnf", "binary.bnf", "missing.bnf"] {
            let output = folder.bnfls(&[command, file]);
            assert_eq!(
                (output.status, output.out.as_str(), output.err.matches("error").count()),
                (2, "", 1),
                "{command} {output:?}"
            );
        }
    }
}

#[test]
fn folders_are_walked_and_ignore_files_honoured() {
    let files =
        ["a.bnf", "sub/b.ebnf", "build/c.bnf", "old.bnf", "notes.txt", ".hidden/d.bnf"].map(|name| (name, "S → a\n"));
    let folder = Folder::with(&[&files[..], &[(".gitignore", "build/\n"), (".bnflsignore", "old.bnf\n")]].concat());
    let output = folder.bnfls(&["check", ".", "--format", "json"]);
    assert_eq!((column(&output.json()["files"], "path"), output.status), (json!(["./a.bnf", "./sub/b.ebnf"]), 0));
    let output = folder.bnfls(&["check", "missing.bnf", "old.bnf", "--format", "json"]);
    assert_eq!((column(&output.json()["files"], "path"), output.status), (json!(["old.bnf"]), 2));
}

#[test]
fn sarif_locates_each_result() {
    let folder = Folder::with(&[("my grammar.bnf", "S → 𝜀 | a | a b\nT → t\n")]);
    let log = folder.bnfls(&["check", ".", "--format", "sarif"]).json();
    let (run, result) = (&log["runs"][0], &log["runs"][0]["results"][0]);
    assert_eq!((&log["version"], column(&run["results"], "level")), (&json!("2.1.0"), json!(["warning", "note"])));
    assert!(
        each(&run["results"])
            .all(|result| run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize]["id"]
                == result["ruleId"])
    );
    let place = json!({ "artifactLocation": { "uri": "my%20grammar.bnf" }, "region": { "startLine": 1, "startColumn": 9, "endLine": 1, "endColumn": 10 } });
    assert_eq!(result["locations"][0]["physicalLocation"], place);
}

#[test]
fn colour_is_used_when_asked_for_and_the_grammar_cannot_bring_its_own() {
    let folder = Folder::with(&[("g.bnf", "<s> ::= \"\x1b[31m\" | \"\x1b[31m\" \"x\"\n")]);
    assert!(folder.shell("env -u NO_COLOR CLICOLOR_FORCE=1 bnfls check g.bnf").out.starts_with("\x1b["));
    for command in ["check", "sets", "table"] {
        assert!(!folder.bnfls(&[command, "g.bnf"]).transcript().contains('\x1b'), "{command}");
    }
}

#[test]
fn a_conflict_that_no_sentence_reaches_has_an_example_from_its_own_rule() {
    let conflict = checked("s ::= 'x'\nt ::= 'a' ( 'b' 'c' | 'b' 'd' )+ 'e'\n")["diagnostics"][1].take();
    assert_eq!(conflict["example"], json!(null));
    expect![[r#"
        [
          "example: within `t`: 'a' • 'b'",
          "note: taking `'b' 'c'`, it can go on: • 'b' 'c' 'e'",
          "note: taking `'b' 'd'`, it can go on: • 'b' 'd' 'e'",
          "help: left-factor the common prefix"
        ]"#]]
    .assert_eq(&format!("{:#}", conflict["notes"]));
}
