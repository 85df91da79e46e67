//! Terminals and remarks that look like notation. Each is read as it is meant, or gets a note; none vanishes.

use serde_json::{Value, json};

use crate::program::{accepts, checked, codes, column};

fn messages(grammar: &str) -> Value {
    column(&checked(grammar)["diagnostics"], "message")
}

#[test]
fn a_remark_after_epsilon_leaves_the_alternative_empty() {
    for empty in ["ε (empty)", "ε     where ε is nothing", "ε    % none", "empty string"] {
        assert_eq!(codes(&format!("S -> A a\nA -> a A | {empty}\n")), json!(["first-follow"]), "{empty}");
    }
    assert_eq!(
        messages("S -> a S | ε nothing\n"),
        json!(["what follows `ε` is read as symbols, so this alternative is not empty"])
    );
}

#[test]
fn a_column_of_remarks_holds_no_terminals() {
    assert!(accepts("S -> a S     % more\n   | b       % last\n", "a b"));
    let remarked = "sum -> id rest     (start)\nrest -> + sum\n     | end\n";
    assert!(accepts(remarked, "id end") && accepts(&remarked.replace(' ', "\u{a0}"), "id end"));
    assert!(accepts("term -> term   %   id | id\n", "id % id"));
}

#[test]
fn a_full_stop_ends_the_last_of_rules_that_end_in_commas() {
    assert_eq!(codes("S -> A b,\nA -> a A | B,\nB -> b | ε.\n"), json!(["first-follow"]));
}

#[test]
fn a_comment_that_may_be_symbols_gets_a_note() {
    let note = |text: &str| {
        json!(format!("`{text}` is read as a comment, which leaves its alternative empty or the same as another"))
    };
    assert_eq!(messages("stmt -> PUSH operand\noperand -> reg\noperand -> # num\n"), json!([note("# num")]));
    assert!(messages("line -> instr\n      | instr # remark\n").as_array().unwrap().contains(&note("# remark")));
    assert_eq!(messages("stmt -> PUSH operand\noperand -> reg\noperand -> # empty\n"), json!([]));
}

#[test]
fn a_bar_between_twins_or_before_a_tail_is_a_terminal() {
    assert!(accepts("test -> p | ( test | test )\n", "( p | p )"));
    assert!(accepts("R -> a R'\nR' -> | a R' | ε\n", "a | a"));
}

#[test]
fn angle_brackets_and_quotes_around_a_rule_get_a_note_where_they_may_be_terminals() {
    assert_eq!(
        messages("type -> int | list<type>\n"),
        json!(["`<type>` is read as the name of a rule, and its brackets as no symbols"])
    );
    assert_eq!(
        messages("text -> \" chars \"\nchars -> char chars | ε\n")[0],
        "`\" chars \"` is read as one literal, and not as a rule between two quotes"
    );
}

#[test]
fn an_indented_alternative_that_looks_like_a_rule_is_none() {
    assert!(accepts("expr:\n    term\n    term -> expr\nterm:\n    id\n    ( expr )\n", "id -> ( id )"));
    assert!(accepts("member:\n    id\n    id : type\ntype:\n    int\n    bool\n", "id : int"));
    assert!(accepts("type -> base |\n        base -> type\nbase -> int | bool\n", "int -> bool"));
}

#[test]
fn null_beside_one_terminal_in_several_rules_gets_a_note() {
    assert_eq!(codes("S -> A a\nA -> B D\nB -> b | null\nD -> a | null\n"), json!(["other-reading"]));
}

#[test]
fn an_alternative_with_the_wrong_operator_is_pointed_out() {
    let above = "S -> A | B\nA -> a\nB -> b\n";
    assert_eq!(codes(&format!("{above}B = a b\n")), json!(["skipped-text"]));
    assert_eq!(codes(&format!("{above}B > a b\n")), json!(["syntax"]));
    assert_eq!(codes(&format!("{above}S => A\n  => a\n")), json!([]));
}

#[test]
fn a_word_for_nothing_that_is_a_symbol_too_gets_a_note() {
    let note = "`leer` has no rule, so it is read as the empty string";
    assert_eq!(messages("orden -> leer | escribir id | leer id\n"), json!([note]));
}

#[test]
fn an_unspaced_minus_after_the_rule_s_own_name_is_pointed_out() {
    let warning = "`expr-term` is not defined; did you mean `expr - term`?";
    assert_eq!(messages("expr -> expr-term | term\nterm -> id\n"), json!([warning]));
}

#[test]
fn symbols_after_a_semicolon_do_not_pass_for_a_comment_in_silence() {
    let angles = "<stmts> ::= <stmt> ; <stmts> | <stmt>\n<stmt> ::= \"skip\"\n";
    assert!(codes(angles).as_array().unwrap().contains(&json!("syntax")));
    let note = "the text after this `;` is read as a comment, though it looks like symbols";
    assert_eq!(messages("stmt = \"for\" \"(\" expr ; expr ; expr \")\" stmt | \"skip\" ;\nexpr = ID ;\n")[0], note);
}

#[test]
fn a_comment_that_is_left_open_gets_a_note() {
    let grammar = "stmt = 'print' NUM  (* a number\n     | 'print' TEXT (* a text *)\n     | 'skip' ;\n";
    let note = "this comment is not closed before the next one, and so takes in the alternatives between them";
    assert_eq!(messages(grammar), json!([note]));
}

#[test]
fn operators_in_words_are_read_or_pointed_out() {
    assert!(accepts("digit = \"0\" to \"9\" ;\n", "7"));
    assert_eq!(messages("sign = \"+\" or \"-\" ;\n"), json!(["`or` has no rule, so it is read as a terminal"]));
    assert_eq!(
        messages("sum ::= NUM op NUM\nop ::= '+', '-', '*'\n"),
        json!(["these operators are read as a sequence"])
    );
}

#[test]
fn a_doubled_quote_is_one_quote() {
    assert!(accepts("text = '''' 'a' \"\"\"\" ;\n", "' a \""));
}

#[test]
fn lines_of_one_literal_each_are_alternatives() {
    assert!(accepts("test ::= 'not' bool\nbool ::= 'true'\n         'false'\n", "not false"));
}

#[test]
fn a_wildcard_does_not_end_its_rule() {
    assert!(accepts("note ::= '<' .* '>' .\npage ::= note .\n", "< a >"));
    assert!(!accepts("note ::= '<' .* '>' .\npage ::= note .\n", "<"));
}

#[test]
fn epsilon_may_be_in_italics() {
    assert!(accepts("steps -> **go** steps | *epsilon*\n", "go go"));
}
