//! Code actions through the protocol. `$0` is the cursor, and `$1` the end of a selection.

use expect_test::{Expect, expect};
use serde_json::json;

use crate::{
    editor::Editor,
    program::{checked, column, each, notation_samples},
};

#[track_caller]
fn check(grammar: &str, words: &str, expected: Expect) {
    let mut editor = Editor::open(grammar);
    let title = editor.choose(words);
    expected.assert_eq(&format!("{title}\n{}", editor.text));
}

#[test]
fn factors_the_longest_common_prefix() {
    check(
        "call → $0id ( ) | id ( args ) | new\n",
        "Left-factor",
        expect![[r#"
        Left-factor `id (`, with a new rule
        call → id ( call' | new
        call' → ) | args )
    "#]],
    );
    check(
        "<if> ::= $0\"if\" <c> <s> | \"if\" <c> <s> \"else\" <s>\n",
        "group or option",
        expect![[r#"
        Left-factor `"if" <c> <s>`, with a group or option
        <if> ::= "if" <c> <s> [ "else" <s> ]
    "#]],
    );
}

#[test]
fn makes_one_conflict_ll1_and_leaves_the_other() {
    check(
        "S → a b | a c | $0x B | x C\nB → y 1\nC → y 2\n",
        "Make LL(1): the conflict",
        expect![[r#"
            Make LL(1): the conflict on `x` (removes `B` and `C`)
            S → a b | a c | x y S'
            S' → 1 | 2
        "#]],
    );
}

#[test]
fn factors_through_rules() {
    check(
        "stmt → $0assign | call\nassign → id = e\ncall → id ( )\n",
        "Left-factor through",
        expect![[r#"
            Left-factor through `assign` and `call`, with a new rule (removes `assign` and `call`)
            stmt → id stmt'
            stmt' → = e | ( )
        "#]],
    );
}

#[test]
fn leaves_the_rests_of_rules_under_their_titles() {
    let grammar = "\
step = $0store | run ;

(* --- Storing --- *)
store = ID '=' value ;

(* --- Running --- *)
run = ID '(' ')' ;

value = NUM ;
";
    check(
        grammar,
        "with a group or option",
        expect![[r#"
        Left-factor through `store` and `run`, with a group or option (removes `store` and `run`)
        step = ID ( store_rest | run_rest ) ;

        (* --- Storing --- *)
        store_rest = '=' value ;

        (* --- Running --- *)
        run_rest = '(' ')' ;

        value = NUM ;
    "#]],
    );
}

#[test]
fn keeps_every_comment_and_the_layout() {
    let grammar = "# Lists.\n<list> ::= $0<item>            # one\n         | <item> \",\" <list> # more\n         | \"nil\"             # none\n\n<item> ::= \"x\"\n";
    check(
        grammar,
        "Left-factor",
        expect![[r#"
            Left-factor `<item>`, with a new rule
            # Lists.
            <list> ::= <item> <list-rest>
                     | "nil"             # none

            <list-rest> ::= ε            # one
                          | "," <list>   # more

            <item> ::= "x"
        "#]],
    );
}

#[test]
fn removes_left_recursion() {
    check(
        "E → $0E + T | T\nT → id\n",
        "tail rule",
        expect![[r#"
        Remove left recursion from `E`, with a tail rule
        E → T E'
        E' → + T E' | ε
        T → id
    "#]],
    );
    check(
        "sum ::= $0sum '+' NUM | NUM\n",
        "repetition",
        expect![[r#"
        Remove left recursion from `sum`, with a repetition
        sum ::= NUM ( '+' NUM )*
    "#]],
    );
    check(
        "S → $0A a | b\nA → S d | c\n",
        "Remove left recursion",
        expect![[r#"
            Remove left recursion from `S` and `A`, with a tail rule (removes `A`)
            S → c a S' | b S'
            S' → d a S' | ε
        "#]],
    );
    check(
        "S → $0N S a | b\nN → n | ε\n",
        "Remove left recursion",
        expect![[r#"
            Remove left recursion from `S`, with a tail rule (removes `N`)
            S → n S a S' | b S'
            S' → a S' | ε
        "#]],
    );
}

#[test]
fn settles_first_follow_by_substitution() {
    check(
        "S → A a\nA → $0a | ε\n",
        "Substitute",
        expect![[r#"
            Substitute `A` and left-factor, with a new rule (removes `A`)
            S → a S'
            S' → a | ε
        "#]],
    );
}

#[test]
fn splits_into_levels_and_says_what_it_assumes() {
    check(
        "E → $0E + E | E * E | id\n",
        "Split",
        expect![[r#"
        Split `E` into precedence levels, assuming `*` (left) before `+` (left)
        E → E + T | T
        T → T * F | F
        F → id
    "#]],
    );
}

#[test]
fn inlines_and_extracts() {
    check(
        "S → $0A c\nA → a | b\n",
        "Inline",
        expect![[r#"
        Inline rule `A`
        S → a c | b c
    "#]],
    );
    check(
        "<s> ::= \"a\" $0\"b\" \"c\"$1 | \"d\"\n",
        "Extract",
        expect![[r#"
        Extract as rule `<s-part>`
        <s> ::= "a" <s-part> | "d"
        <s-part> ::= "b" "c"
    "#]],
    );
}

#[test]
fn goes_between_recursion_and_operators() {
    check(
        "$0<list> ::= \"x\" <list> | ε\n",
        "repetition",
        expect![[r#"
        Turn the recursion of `<list>` into a repetition
        <list> ::= { "x" }
    "#]],
    );
    check(
        "$0<sign> ::= \"-\" | ε\n",
        "option",
        expect![[r#"
        Turn the empty alternative of `<sign>` into an option
        <sign> ::= [ "-" ]
    "#]],
    );
    check(
        "$0<list> ::= \"x\" { \",\" \"x\" } [ \";\" ]\n",
        "plain rules",
        expect![[r#"
        Turn the groups, options and repetitions of `<list>` into plain rules
        <list> ::= "x" <list-list> <list-opt>
        <list-list> ::= "," "x" <list-list> | ε
        <list-opt> ::= ";" | ε
    "#]],
    );
}

#[test]
fn repairs_names() {
    check(
        "<s> ::= $0<body> \"end\"\n",
        "Create",
        expect![[r#"
        Create rule `<body>`
        <s> ::= <body> "end"
        <body> ::= "body"
    "#]],
    );
    check(
        "s ::= $0expresion ';' expresion\nexpression ::= 'x'\n",
        "Change",
        expect![[r#"
        Change `expresion` to `expression`
        s ::= expression ';' expression
        expression ::= 'x'
    "#]],
    );
    check(
        "S → a\n// kept\n$0T → U\nU → u\n",
        "Delete 2",
        expect![[r#"
        Delete 2 unreachable rules
        S → a
        // kept
    "#]],
    );
}

#[test]
fn allows_a_conflict_in_the_file_s_comment_style() {
    check(
        "s = \"a\", t ;\nt = $0\"b\" | \"b\", \"c\" ;\n",
        "Allow",
        expect![[r#"
        Allow this conflict: add `bnfls: allow first-first`
        s = "a", t ;
        (* bnfls: allow first-first *)
        t = "b" | "b", "c" ;
    "#]],
    );
}

#[test]
fn makes_one_rule_or_the_file_ll1() {
    let grammar = "E → $0E + T | T\nT → id | id !\n";
    check(
        grammar,
        "Make LL(1): rule",
        expect![[r#"
        Make LL(1): rule `E`
        E → T E'
        E' → + T E' | ε
        T → id | id !
    "#]],
    );
    check(
        grammar,
        "whole file",
        expect![[r#"
        Make LL(1): whole file, in 2 steps
        E → T E'
        E' → + T E' | ε
        T → id T'
        T' → ε | !
    "#]],
    );
}

#[test]
fn offers_nothing_that_does_not_apply() {
    let titles = |grammar: &str| column(&Editor::open(grammar).actions(), "title");
    assert_eq!(titles("S → $0a | b\n"), json!([]));
    assert_eq!(titles("loop → $0loop x | loop y\n"), json!(["Allow this conflict: add `bnfls: allow left-recursion`"]));
    assert!(!titles("%%\ns : $0'a' { one(); } | 'a' 'b' { two(); } ;\n").to_string().contains("factor"));
    let only = Editor::open("S → $0a | a b\n")
        .ask("codeAction", json!({ "context": { "diagnostics": [], "only": ["refactor"] } }));
    assert_eq!(only, json!([]));
}

#[test]
fn writes_each_notation() {
    let mut changed = String::new();
    for (name, text) in notation_samples() {
        let mut editor = Editor::open(&text.replace('\n', "\r\n"));
        let range = editor.diagnostics()[0]["range"].take();
        let actions = editor.client.request(
            "textDocument/codeAction",
            json!({ "textDocument": { "uri": editor.uri }, "range": range, "context": { "diagnostics": [] } }),
        );
        let action = &actions["result"][0];
        assert_eq!(action["diagnostics"][0]["range"], range, "{name}");
        editor.apply(&action["edit"]);
        // That a format's ordered choice is not modelled is said of any grammar in it.
        let left: Vec<_> =
            each(&editor.diagnostics()).filter(|found| found["code"] != "not-modelled").cloned().collect();
        assert_eq!(
            (json!(left), checked(&editor.text)["notation"].take()),
            (json!([]), checked(&text)["notation"].take()),
            "{name}"
        );
        assert!(!editor.text.replace("\r\n", "").contains('\n'), "{name}");
        changed.extend(
            editor
                .text
                .lines()
                .filter(|line| !text.lines().any(|old| old == *line))
                .map(|line| format!("{name}: {line}\n")),
        );
    }
    expect![[r#"
        abnf.abnf: list = item ["," list]
        arrow.bnf: 1. list -> item list'
        arrow.bnf:    list' -> ε
        arrow.bnf:    list' -> , list
        bare-names.bnf: list ::= item list_rest
        bare-names.bnf: list_rest ::= ε | "," list
        bnf-bare.bnf: <list> ::= <item> <list-rest>
        bnf-bare.bnf: <list-rest> ::= ε
        bnf-bare.bnf:               | , <list>
        bnf-quoted.bnf: <list> ::= <item> <list-rest>
        bnf-quoted.bnf: <list-rest> ::= ε | "," <list>
        colon.bnf: list: item [',' list]
        equals.ebnf: list = item ( "," list )?
        gbnf.gbnf: root ::= item ( "," root )?
        grammar-kit.bnf: list ::= item (',' list)?
        iso.ebnf: item list = list item, [ ",", item list ] ;
        markdown.md: list ::= item list_rest
        markdown.md: list_rest ::= ε | "," list
        sql.bnf: <item list> ::= <list item> [ <comma> <item list> ]
        w3c.ebnf: [1] list ::= item (',' list)?
        wirth.ebnf: List = Item [ "," List ] .
        yacc.bnf: list : item list_rest
        yacc.bnf: list_rest : /* empty */
        yacc.bnf:           | ',' list
        yacc.bnf:           ;
    "#]]
    .assert_eq(&changed);
}

#[test]
fn a_large_file_is_repaired_by_a_command() {
    let rules: String = (0..400).map(|rule| format!("<r{rule}> ::= \"k\" <r{}> | \"z\"\n", rule + 1)).collect();
    let mut editor = Editor::open(&format!("<s> ::= $0\"a\" | \"a\" <r0>\n{rules}<r400> ::= \"x\"\n"));
    let actions = editor.actions();
    let command = each(&actions).find_map(|action| action.get("command")).unwrap();
    let id = editor.client.send("workspace/executeCommand", command.clone());
    let request = editor.client.wait_for(|message| message["method"] == "workspace/applyEdit").unwrap();
    editor.apply(&request["params"]["edit"]);
    editor.client.write(&crate::client::frame(
        json!({ "jsonrpc": "2.0", "id": request["id"], "result": { "applied": true } }).to_string().as_bytes(),
    ));
    assert_eq!((editor.client.response(id)["result"]["remaining"].take(), editor.diagnostics()), (json!(0), json!([])));
}

#[test]
fn one_action_keeps_the_names_of_the_rules_that_it_takes_apart() {
    check(
        "stmt = $0move | turn | [ 'stop' ] '.' ;\nmove = ID 'to' X Y ;\nturn = ID 'by' X ;\n",
        "Left-factor through",
        expect![[r#"
            Left-factor through `move` and `turn`, with a group or option (removes `move` and `turn`)
            stmt = ID ( move_rest | turn_rest ) | [ 'stop' ] '.' ;
            move_rest = 'to' X Y ;
            turn_rest = 'by' X ;
        "#]],
    );
}

#[test]
fn a_title_says_that_a_binder_is_cut_short() {
    check(
        "e = $0e '+' e | 'let' ID '=' e | NUM ;\n",
        "Make LL(1): rule",
        expect![[r#"
        Make LL(1): rule `e`; `'let' ID '='` then takes only the next operand
        e = unary { '+' unary } ;
        unary = 'let' ID '=' unary | NUM ;
    "#]],
    );
}
