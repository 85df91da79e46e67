//! What a student writes around the rules of an exercise is no part of them.

use serde_json::json;

use crate::program::{accepts, bnfls, checked, codes};

#[test]
fn the_first_rule_may_stand_behind_a_title_or_a_brace() {
    for grammar in [
        "G: S -> A b\n   A -> b A | ε\n",
        "Consider the grammar S -> Ab\nA -> bA | ε\n",
        "P = { S -> Ab\n      A -> bA\n      A -> ε }\n",
        "P = {\n  S -> Ab,\n  A -> bA | ε\n}\n",
        "S -> Ab, A -> bA, A -> ε\n",
    ] {
        assert_eq!(
            (&checked(grammar)["starts"], codes(grammar)),
            (&json!(["S"]), json!(["first-follow"])),
            "{grammar}"
        );
    }
}

#[test]
fn sets_languages_and_derivations_add_nothing() {
    for working in [
        "\nS -> aSb\n  -> aaSbb\n  -> aacbb\n",
        "Ableitung:\nS -> aSb\n",
        "  FIRST(S) = {a, c}\n  FOLLOW(S) = {b, $}\n",
        "L(G) = {a^n c b^n | n >= 0}\n",
        "FIRST:\nS -> a, c\n",
    ] {
        assert_eq!(codes(&format!("S -> aSb | c\n{working}")), json!([]), "{working}");
    }
    assert_eq!(codes("S -> A c\nA -> a | b\n\nS -> A c\n  -> a c\n"), json!([]));
    assert!(accepts("S -> a S | b    FIRST = {a, b}\n", "a b"));
}

#[test]
fn the_numbers_and_actions_of_productions_are_no_symbols() {
    assert!(accepts("S -> aA (1) | b (2)\nA -> cA (3) | ε (4)\n", "a c"));
    assert!(accepts("S -> a S   [1]\nS -> b     [2]\n", "a b"));
    let attributed =
        "E -> E1 + T   { E.val = E1.val + T.val }\nE -> T   { E.val = T.val }\nT -> digit   { T.val = 1 }\n";
    assert!(accepts(attributed, "digit + digit"));
}

#[test]
fn the_text_above_the_rules_may_state_the_start() {
    for above in ["G = ({E,T}, {a,+}, P, E)", "G = (N, A, E, P)", "E is the start symbol.", "The start rule is `E`."] {
        assert_eq!(checked(format!("{above}\nT -> a | (E)\nE -> T+E | T\n"))["starts"], json!(["E"]), "{above}");
    }
}

#[test]
fn words_and_operators_stay_whole_among_unspaced_symbols() {
    assert_eq!(codes("S -> Aa\nA -> aA | vacío\n"), json!(["first-follow"]));
    assert_eq!(codes("E -> TR\nR -> +TR | ε\nT -> (E) | имя | идент | str | stmt\n"), json!([]));
    assert_eq!(codes("C -> ER\nR -> ||E | <E | <=E\nE -> id\n"), json!([]));
    assert!(accepts("S₀ → S₁ | d\nS₁ → aS₁b | c\n", "a c b"));
}

#[test]
fn plain_unspaced_rules_get_no_note() {
    assert_eq!(codes("S -> aSb | aXb\nX -> c\n"), json!(["first-first"]));
}

#[test]
fn sets_items_and_tables_below_the_rules_add_no_alternative() {
    let rules = "S -> A A\nA -> x A | y\n\n";
    for working in [
        "FIRST:\nS: x y\nA: x y\n\nFOLLOW:\nS: $\nA: x y $\n",
        "I0:\nS -> .AA\nA -> .xA\nA -> •y, x/y\n",
        "  | x       | y\nS | S -> AA | S -> AA\nA | A -> xA | A -> y\n",
    ] {
        assert_eq!(bnfls(&["table"], format!("{rules}{working}")).out, bnfls(&["table"], rules).out, "{working}");
    }
    assert!(accepts("<set> -> <var> = <var>\n<var> -> A | B\n\nA = B\n", "A = B"));
}

#[test]
fn a_call_that_prints_is_an_action() {
    assert!(accepts("S → D R\nR → + D { print('+') } R | ε\nD → 0 { print('0') }\n", "0 + 0"));
}

#[test]
fn a_doubled_rule_and_a_mark_that_two_rules_share_are_read_as_in_a_textbook() {
    assert!(accepts("S -> (S) | SS | ε\n", "( ) ( )"));
    for mark in ["∈", "#", "@"] {
        assert!(accepts(&format!("S -> AaAb | BbBa\nA -> {mark}\nB -> {mark}\n"), "a b"), "{mark}");
    }
}

#[test]
fn a_slip_among_bare_terminals_is_pointed_out() {
    let with = |line: &str| codes(&format!("all -> set | show\n{line}\nshow -> print val ;\nval -> id | num\n"));
    assert_eq!(with("set - id = val ;"), json!(["skipped-text"]));
    assert_eq!(with("set id = val ;"), json!(["skipped-text"]));
    assert_eq!(with("set > id = val ;"), json!(["syntax"]));
    assert_eq!(codes("Top -> go Expr\nExpr -> expr\n"), json!([]));
    assert_eq!(codes("expr -> atom !\natom -> id | ( exp )\n"), json!(["undefined-rule"]));
    let forgotten = "stmt -> if_stmt | do_stmt | go_stmt\nif_stmt -> if stmt\ngo_stmt -> go\n";
    assert_eq!(codes(forgotten), json!(["undefined-rule"]));
}
