//! What an author would keep: comments in their places, the file's own style, few copies, and costs that are named.

use expect_test::{Expect, expect};
use serde_json::json;

use crate::{
    editor::Editor,
    program::{Folder, bnfls, column},
};

/// `fix` makes it LL(1), and `compare` proves that it kept the language.
#[track_caller]
fn check(file: &str, grammar: &str, expected: Expect) {
    let folder = Folder::with(&[(file, grammar)]);
    let output = folder.bnfls(&["fix", file]);
    expected.assert_eq(&output.out);
    assert_eq!(output.status, 0, "{}", output.err);
    let fixed = format!("fixed-{file}");
    folder.write(&fixed, &output.out);
    assert_eq!(folder.bnfls(&["compare", "--format", "json", file, &fixed]).json()["verdict"], "same");
    folder.write(file, grammar.replace('\n', "\r\n"));
    assert_eq!(folder.bnfls(&["fix", file]).out, output.out.replace('\n', "\r\n"));
}

const COMMANDS: &str = r#"<command> ::= "go" <place>            // walks
            | "look"                  // around
            // by the way given
            | "go" <place> "via" WAY  // takes a detour
            | "quit"                  // ends the game
<place> ::= NAME
"#;

#[test]
fn comments_go_with_their_alternatives() {
    check(
        "g.bnf",
        COMMANDS,
        expect![[r#"
        <command> ::= "go" <place> <command-rest>
                    | "look"                  // around
                    | "quit"                  // ends the game
        <command-rest> ::= ε                  // walks
                         // by the way given
                         | "via" WAY          // takes a detour
        <place> ::= NAME
    "#]],
    );
    check(
        "g.bnf",
        "// joins\nL → L , x\n// ends\nL → L ;\nL → x\n",
        expect![[r#"
        L → x L'
        // joins
        L' → , x L'
        // ends
        L' → ; L'
        L' → ε
    "#]],
    );
    check(
        "g.ebnf",
        "sum = sum, '+', term  (* adds *)\n    | sum, '-', term  (* subtracts *)\n    | term ;\nterm = 'n'  (* a name *)\n     | 'n', '(', sum, ')' ;  (* a call *)\n",
        expect![[r#"
            sum = term, { '+', term  (* adds *)
                        | '-', term } ;  (* subtracts *)
            term = 'n',  (* a name *)
                   [ '(', sum, ')' ] ;  (* a call *)
        "#]],
    );
}

#[test]
fn the_comments_of_a_removed_rule_go_where_it_went() {
    check(
        "g.bnf",
        "stmt → set | call | skip\n// stores a value\nset → id = id\ncall → id ( )  // runs a routine\n",
        expect![[r#"
            stmt → id stmt' | skip
            // stores a value
            stmt' → = id
                  | ( )  // runs a routine
        "#]],
    );
}

#[test]
fn convert_keeps_comments_at_their_alternatives() {
    expect![[r#"
        command = "go", place  (* walks *)
                | "look"  (* around *)
                (* by the way given *)
                | "go", place, "via", WAY  (* takes a detour *)
                | "quit" ;  (* ends the game *)
        place   = NAME ;
        # bnfls: notation gbnf
        root    ::= command
        command ::= "go" place |  # walks
                    "look" |  # around
                  # by the way given
                    "go" place "via" WAY |  # takes a detour
                    "quit"  # ends the game
        place   ::= NAME
        WAY     ::= "WAY"
        NAME    ::= "NAME"
    "#]]
    .assert_eq(&["iso", "gbnf"].map(|to| bnfls(&["convert", "--to", to], COMMANDS).out).concat());
}

#[test]
fn only_the_lines_that_must_change_do() {
    let grammar = "call ::= NAME  '('   // opens\n         ( 'a'\n         | 'b' 'c'   // short\n         |   'd'\t// other\n         | 'b' 'e'   // long\n         )\n         ')'   // closes\n";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        call ::= NAME  '('   // opens
                 ( 'a'
                 | 'b' ( 'c' // short
                       | 'e' )  // long
                 |   'd'	// other
                 )
                 ')'   // closes
    "#]],
    );
}

#[test]
fn new_text_is_spelled_as_the_author_spells() {
    check(
        "g.abnf",
        "word = \"OK\" / size\nsize = \"big\" / \"bigot\"\n",
        expect![[r#"
        word = "OK" / size
        size = "big" [ "ot" ]
    "#]],
    );
    check(
        "g.bnf",
        "S → x y | x\nT → t S |\nU → T\n",
        expect![[r#"
        S → x S'
        S' → y |
        T → t S |
        U → T
    "#]],
    );
    check(
        "g.gbnf",
        "root ::= \"#\" hour\nhour ::= [0-9] | \"2\" [0-3]\n",
        expect![[r##"
        root ::= "#" hour
        hour ::= [0-13-9] | "2" [0-3]?
    "##]],
    );
}

#[test]
fn there_are_no_twins_aliases_or_needless_copies() {
    check(
        "g.bnf",
        "D → int id | int id [ ] | real id | real id [ ]\n",
        expect![[r#"
        D → int id D' | real id D'
        D' → ε | [ ]
    "#]],
    );
    check(
        "g.ebnf",
        "list = list, ';', list | item ;\nitem = 'x', [ marks ] ;\nmarks = { '!' } ;\n",
        expect![[r#"
        list = item, { ';', item } ;
        item = 'x', marks ;
        marks = { '!' } ;
    "#]],
    );
    check(
        "g.ebnf",
        "args ::= arg (',' arg)* ','?\narg ::= 'x'\n",
        expect![[r#"
        args ::= arg ( ',' args? )?
        arg ::= 'x'
    "#]],
    );
}

const LADDER: &str = r#"set     = ID "=" set | compare ;
compare = sum ( "<" sum )? ;
sum     = product ( "+" product )* ;
product = value ( "*" value )* ;
value   = ID | INT | TEXT | "nil" | "(" set ")" ;
"#;

#[test]
fn a_ladder_is_not_copied() {
    check(
        "g.ebnf",
        LADDER,
        expect![[r#"
        set     = ID ( "=" set | set_tail ) | value_other set_tail ;
        set_tail = product_tail sum_tail ( "<" sum )? ;
        sum     = product sum_tail ;
        sum_tail = ( "+" product )* ;
        product = value product_tail ;
        product_tail = ( "*" value )* ;
        value   = ID | value_other ;
        value_other = INT | TEXT | "nil" | "(" set ")" ;
    "#]],
    );
}

#[test]
fn declared_precedence_is_followed_and_a_guess_is_named() {
    let declared = "// bnfls: nonassoc <\n// bnfls: left *\n// bnfls: right +\nE → E + E | E * E | E < E | id\n";
    expect![[r#"
        // bnfls: nonassoc <
        // bnfls: left *
        // bnfls: right +
        E → T E'
        E' → < T | ε
        T → F T'
        T' → * F T' | ε
        F → P F'
        F' → + F | ε
        P → id
        step: split `E` into levels, as declared: `+` (right) before `*` (left) before `<` (no chains, which the rules allowed)
        step: removed the left recursion of `T`
        step: left-factored `T` out of `E`
        step: left-factored `P` out of `F`
        <stdin>: LL(1) after 4 steps
        exit 0
    "#]].assert_eq(&bnfls(&["fix"], declared).transcript());
    let mut editor = Editor::open("E → $0E * E | E + E | E ^ E | id\n");
    editor.choose("Declare the precedence");
    assert_eq!(editor.text, "// bnfls: left +\n// bnfls: left *\n// bnfls: right ^\nE → E * E | E + E | E ^ E | id\n");
}

#[test]
fn only_left_recursion_gives_the_textbook_s_answer() {
    let output = bnfls(&["fix", "--only", "left-recursion"], "S → A x | y\nA → S z | w\n");
    assert_eq!(output.out, "S → A x | y\nA → y z A' | w A'\nA' → x z A' | ε\n");
}

#[test]
fn a_rule_is_copied_or_removed_only_if_that_finishes_a_rule() {
    let grammar = "S → A | B | L\nA → id = e\nB → id !\nL → n | n L\n";
    expect![[r#"
        S → A | B | L
        A → id = e
        B → id !
        L → n L'
        L' → ε | L
        step: left-factored `n` out of `L`
        remains: on `id`, the parser cannot choose between two alternatives of `S`
          why: the rewrite for it copies or removes rules; an editor offers it
        <stdin>: 1 conflict left after 1 step
        exit 1
    "#]]
    .assert_eq(&bnfls(&["fix", "--gentle"], grammar).transcript());
    assert_eq!(bnfls(&["fix"], grammar).status, 0);
    let endless = "S → T | go | if S | if S else S\nT → S !\n";
    let output = bnfls(&["fix"], endless);
    assert!(output.out.ends_with("T → S !\n") && output.err.contains("copies or removes"), "{output:?}");
}

#[test]
fn the_gentle_actions_come_first_and_the_others_name_their_cost() {
    let mut editor = Editor::open(&format!("$0{LADDER}"));
    expect![[r#"
        Array [
            String("Left-factor through `compare`, `sum`, `product` and `value`, with a group or option (removes `compare`; copies `sum`, `product` and `value`)"),
            String("Left-factor through `compare`, `sum`, `product` and `value`, with a new rule (removes `compare`; copies `sum`, `product` and `value`)"),
            String("Make LL(1): rule `set` (removes `compare`; copies `sum`, `product` and `value`)"),
            String("Make LL(1): whole file, in 2 steps (removes `compare`; copies `sum`, `product` and `value`)"),
            String("Accept more: any `compare` before `\"=\"`, which adds `INT \"=\" ID`"),
            String("Look 2 tokens ahead where one is too few: `bnfls: target ll2`"),
            String("Allow this conflict: add `bnfls: allow first-first`"),
            String("Turn the recursion of `set` into a repetition"),
        ]
    "#]].assert_debug_eq(&column(&editor.actions(), "title"));
    editor.choose("Accept more");
    assert!(editor.text.starts_with("set     = compare ( \"=\" set )? ;\n"), "{}", editor.text);
    let titles = column(&Editor::open("$0S → A | id ! | n | n x\nA → id = e\n").actions(), "title");
    expect![[r#"
        Array [
            String("Left-factor `n`, with a new rule"),
            String("Make LL(1): whole file, gently, in 1 step, leaving 1 conflict"),
            String("Left-factor through `A`, with a new rule (removes `A`)"),
            String("Make LL(1): rule `S` (removes `A`)"),
            String("Make LL(1): whole file, in 3 steps (removes `A`)"),
            String("Look 2 tokens ahead where one is too few: `bnfls: target ll2`"),
            String("Allow this conflict: add `bnfls: allow first-first`"),
        ]
    "#]]
    .assert_debug_eq(&titles);
    // `ID ID` is no `sum`, so the cure would lose sentences.
    let titles =
        column(&Editor::open("$0set = ID ID \"=\" set | sum ;\nsum = ID ( \"+\" ID )* ;\n").actions(), "title");
    assert!(!titles.to_string().contains("Accept more"), "{titles}");
}

#[test]
fn a_rule_with_too_many_options_is_refused_by_name() {
    let output = bnfls(&["fix"], format!("s ::= {}\n", "'a'? ".repeat(2_001)));
    assert_eq!(json!([output.status, output.err.contains("the limit of 2000 groups")]), json!([1, true]));
}

#[test]
fn a_grammar_that_keeps_a_conflict_has_no_word_spelled_out() {
    let grammar =
        "root ::= word \"!\" | \"x\" \"?\" | \"(\" twice\nword ::= [a-z] [a-z]\ntwice ::= \"a\" twice \"a\" | \"\"\n";
    let output = Folder::with(&[("g.gbnf", grammar)]).bnfls(&["fix", "g.gbnf"]);
    assert!(output.status == 1 && output.out.starts_with("root ::= word \"!\" | "), "{output:?}");
}
