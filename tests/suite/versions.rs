//! Files that go through their rules more than once.

use serde_json::json;

use crate::{
    editor::Editor,
    program::{accepts, bnfls, checked, codes},
};

const BEFORE: &str = "e ::= e '+' t | t\nt ::= 'n' | '(' e ')'\n\n";
const AFTER: &str = "e ::= t r\nr ::= '+' t r | ε\nt ::= 'n' | '(' e ')'\n";

#[test]
fn the_last_version_counts_and_a_note_says_so() {
    let report = checked(format!("{BEFORE}{AFTER}"));
    assert_eq!((&report["ll1"], codes(&format!("{BEFORE}{AFTER}"))), (&json!(true), json!(["other-reading"])));
    assert!(report["diagnostics"][0]["message"].as_str().unwrap().starts_with("a new version of the grammar begins"));
    assert_eq!(checked(format!("{AFTER}\n{BEFORE}"))["ll1"], false);
}

#[test]
fn a_comment_settles_it_either_way() {
    assert_eq!(codes(&format!("// bnfls: versions last\n{BEFORE}{AFTER}")), json!([]));
    assert_eq!(checked(format!("// bnfls: versions merged\n{BEFORE}{AFTER}"))["ll1"], false);
}

#[test]
fn rules_that_only_gain_alternatives_keep_the_earlier_ones() {
    assert_eq!(codes("S -> a A\nA -> b\nS -> c\nA -> d\n"), json!([]));
    let extended = "s ::= 'a' t | 'b'\nt ::= 'c' | 'd'\n\ns ::= 'e' t | 'f'\nt ::= 'g' | 'h'\n";
    assert!(accepts(extended, "a g") && accepts(extended, "e c"));
    assert!(checked(extended).to_string().contains("`s` is defined again (2 such rules in all)"));
}

#[test]
fn a_repair_leaves_the_earlier_version_alone() {
    let output = bnfls(&["fix"], format!("{AFTER}\n{BEFORE}"));
    assert!(output.out.starts_with(AFTER) && !output.out.contains("e ::= e"), "{output:?}");
    assert!(output.err.contains("note: a new version of the grammar begins with `e`"), "{output:?}");
}

#[test]
fn convert_says_that_it_leaves_the_earlier_version_out() {
    let output = bnfls(&["convert", "--to", "iso"], format!("{BEFORE}{AFTER}"));
    assert!(output.err.contains("only the last version"), "{output:?}");
}

#[test]
fn an_editor_dims_the_earlier_version_renames_in_both_and_offers_the_other_reading() {
    let mut editor = Editor::open(&format!("{BEFORE}$0{AFTER}"));
    let types = editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
    let data: Vec<usize> = serde_json::from_value(editor.ask("semanticTokens/full", json!({}))["data"].take()).unwrap();
    let dimmed = data.chunks(5).take_while(|token| types[token[3]] == "comment").count();
    assert_eq!(dimmed, BEFORE.split_whitespace().count());
    editor.choose("with all versions as one");
    assert!(editor.text.contains("bnfls: versions merged"), "{}", editor.text);

    let mut editor = Editor::open(&format!("{BEFORE}$0{AFTER}"));
    let edit = editor.request("textDocument/rename", json!({ "newName": "sum" }))["result"].take();
    editor.apply(&edit);
    assert_eq!(editor.text, format!("{BEFORE}{AFTER}").replace("e ", "sum "));
}

#[test]
fn a_rule_that_is_given_again_with_an_old_alternative_is_replaced() {
    let grammar = "trip = 'go' way ;\nway = 'up' | 'down' ;\nplace = 'home' ;\nway = 'up' | place ;\n";
    assert_eq!(codes(grammar), json!(["other-reading"]));
    assert!(accepts(grammar, "go home") && !accepts(grammar, "go down"));
    assert!(accepts(&grammar.replace("'up' | place", "'left' | place"), "go down"));
}

#[test]
fn a_grammar_that_begins_anew_and_needs_no_old_rule_replaces_the_first() {
    let first = "expr = expr '+' expr | sign | NUM ;\nsign = '-' expr ;\nword = NAME ;\n\n";
    let rewritten = format!("{first}expr = sum ;\nsum = sign {{ '+' sign }} ;\nsign = '-' sign | NUM ;\n");
    assert_eq!(checked(&rewritten)["ll1"], true);
    let extended = format!("{first}expr = call ;\ncall = word '!' ;\nsign = '~' expr ;\n");
    assert!(accepts(&extended, "NUM + NAME !"));
}

#[test]
fn an_exercise_begins_anew_below_a_heading_but_a_specification_adds_to_its_rule() {
    let exercise = "S -> a b | a c\n\nLeft factored:\nS -> a X\nX -> b | c\n";
    assert_eq!((codes(exercise), &checked(exercise)["ll1"]), (json!(["other-reading"]), &json!(true)));
    let sections = "stmt -> go | stop\n\nThe loops of the language:\nstmt -> repeat stmt\n";
    assert!(accepts(sections, "repeat go"));
}

#[test]
fn a_rule_that_is_recalled_has_no_conflict_with_itself() {
    let file = checked("sum = term { \"+\" term } ;\nterm = NUM ;\nsum = term { '+' term } ;\n");
    assert_eq!(file["ll1"], true);
    assert!(file["diagnostics"][0]["message"].as_str().unwrap().starts_with("`sum` is given anew"));
}
