//! `classify`, and the targets `slr1`, `lalr1`, `lr1` and `unambiguous`.

use serde_json::{Value, json};

use crate::{
    editor::Editor,
    program::{Folder, bnfls, checked, codes, column, each},
};

const EXPRESSIONS: &str = "E → E + T | T\nT → T * F | F\nF → ( E ) | id\n";
const ASSIGNMENTS: &str = "S → L = R | R\nL → * R | id\nR → L\n";
const CROSSED: &str = "S → a A c | a B d | b A d | b B c\nA → x\nB → x\n";
const DANGLING: &str = "S → if c then S | if c then S else S | go\n";
const PALINDROMES: &str = "P → a P a | b P b | a | b | ε\n";

fn classes(grammar: &str) -> Value {
    bnfls(&["classify", "--format", "json"], grammar).json()
}

fn under(target: &str, grammar: &str) -> String {
    format!("// bnfls: target {target}\n{grammar}")
}

#[test]
fn each_class_has_a_grammar_that_is_in_it_and_in_none_before() {
    let kinds = ["lr0", "slr1", "lalr1", "lr1"];
    for (first, grammar) in ["S → ( S ) | x\n", EXPRESSIONS, ASSIGNMENTS, CROSSED, DANGLING].into_iter().enumerate() {
        let answers = classes(grammar);
        for (at, kind) in kinds.into_iter().enumerate() {
            assert_eq!(answers[kind], at >= first, "{kind} of {grammar}");
            assert_eq!(answers["reasons"][kind].is_string(), at < first, "{kind} of {grammar}");
        }
    }
    assert_eq!(classes("S → a b c | a b d\n")["ll_k"], 3);
    assert_eq!(classes(EXPRESSIONS)["ll_k"], Value::Null);
}

#[test]
fn options_and_repetitions_invent_no_conflict() {
    for body in [r#"[ "a" ] "b" "x" | "b" "y""#, r#"{ "a" } "b" | { "a" } "c""#, r#"{ "a" } "b" | "a" "a" "c""#] {
        assert_eq!(classes(&format!("<s> ::= {body}\n"))["lr0"], true, "{body}");
    }
    let options: String = (0..40).map(|at| format!("[ \"o{at}\" ] ")).collect();
    assert_eq!(classes(&format!("<s> ::= {options}\"x\" | \"o7\" \"y\"\n"))["lr0"], true);
    assert_eq!(classes("s = 1*5000\"a\" \"b\"\n")["lr0"], true);
    assert_eq!(classes("<s> ::= { \"a\" } { \"a\" }\n")["sentence"], json!(["\"a\""]));
}

#[test]
fn classes_that_overlap_are_compared_by_their_characters() {
    assert_eq!(classes("s ::= [a-m] 'x' | [h-z] 'y'\n")["lr0"], true);
    assert_eq!(classes("s ::= [a-m] | [h-z]\n")["ambiguous"], true);
    assert_eq!(classes("s ::= [a-m] | [n-z]\n")["ambiguous"], false);
}

#[test]
fn an_ambiguity_has_a_sentence_and_the_alternatives_to_blame() {
    let answers = classes(DANGLING);
    assert_eq!(answers["sentence"], json!(["if", "c", "then", "if", "c", "then", "go", "else", "go"]));
    assert_eq!(column(&answers["blame"], "alternative"), json!([1, 2]));
    assert_eq!(column(&classes("S → x E\nE → E + E | id\n")["blame"], "alternative"), json!([2]));
    // The shortest has 77 tokens.
    let multiples = classes("S → A | B\nA → a a a a a a a A | a a a a a a a\nB → C B | C\nC → a a a a a a a a a a a\n");
    assert_eq!(each(&multiples["sentence"]).len(), 77);
}

#[test]
fn an_ambiguity_is_found_behind_hundreds_of_harmless_conflicts() {
    let harmless: String = (0..300)
        .map(|at| format!("s ::= 'k{at}' a{at} 'x' 'c' | 'k{at}' b{at} 'x' 'd'\na{at} ::= 'y'\nb{at} ::= 'y'\n"))
        .collect();
    let answers = classes(&format!("{harmless}s ::= 'p' 'q' 'r' 'if' s | 'p' 'q' 'r' 'if' s 'else' s\n"));
    assert_eq!(column(&answers["blame"], "alternative"), json!([1201, 1202]));
}

#[test]
fn grammars_past_lr1_are_proved_unambiguous() {
    let proofs = [
        ("S → A x x x x c | B x x x x d\nA → y\nB → y\n", "later in the input"),
        ("S → A E c | B E d\nA → y\nB → y\nE → E + T | T\nT → id | ( E )\n", "later in the input"),
        (PALINDROMES, "same text"),
        ("S → A | B\nA → a A b | a b\nB → a B b b | a b b\n", "same text"),
    ];
    for (grammar, words) in proofs {
        let answers = classes(grammar);
        assert_eq!([&answers["lr1"], &answers["ambiguous"]], [false; 2], "{grammar}");
        assert!(answers["reasons"]["ambiguous"].as_str().unwrap().contains(words), "{answers}");
    }
}

#[test]
fn a_spelled_out_end_of_input_and_several_starts_are_no_conflict() {
    assert_eq!(classes("S → E $\nE → E + id | id\n")["lr0"], true);
    assert_eq!(classes("// bnfls: start S T\nS → a\nT → a\n")["lr0"], true);
    assert_eq!(classes("S → a | a $\n")["ambiguous"], true);
}

#[test]
fn a_target_reports_the_conflicts_of_its_class_and_no_others() {
    let expected = [
        (EXPRESSIONS, [json!([]), json!([]), json!([]), json!([])]),
        (ASSIGNMENTS, [json!(["shift-reduce"]), json!([]), json!([]), json!([])]),
        (CROSSED, [json!(["reduce-reduce"]), json!(["reduce-reduce"]), json!([]), json!([])]),
        (DANGLING, [json!(["shift-reduce"]), json!(["shift-reduce"]), json!(["shift-reduce"]), json!(["ambiguous"])]),
    ];
    for (grammar, expected) in expected {
        assert_eq!(["slr1", "lalr1", "lr1", "unambiguous"].map(|target| codes(&under(target, grammar))), expected);
    }
    let report = checked(under("lalr1", DANGLING));
    assert_eq!(report["ll1"], false);
    let example = json!({ "prefix": ["if", "c", "then", "if", "c", "then", "go"], "next": "else" });
    assert_eq!(report["diagnostics"][0]["example"], example);
}

#[test]
fn precedence_and_expect_settle_conflicts() {
    let sums = "E → E + E | E * E | id\n";
    assert_eq!(codes(&under("lalr1", sums)), json!(["shift-reduce", "shift-reduce"]));
    for target in ["lalr1", "unambiguous"] {
        let ranked = bnfls(&["check"], under(target, &format!("// bnfls: left +\n// bnfls: left *\n{sums}")));
        assert!(ranked.status == 0 && ranked.err.contains(" with precedence ("), "{ranked:?}");
    }
    let bison = |declaration: &str| {
        let text = format!("%token IF ELSE GO\n{declaration}\n%%\ns : IF s | IF s ELSE s | GO ;\n");
        Folder::with(&[("g.y", &under("lalr1", &text))]).bnfls(&["check", "g.y"])
    };
    assert_eq!(["", "%expect 1", "%precedence IF\n%precedence ELSE"].map(|text| bison(text).status), [1, 0, 0]);
    assert!(bison("%expect 2").out.contains("has 1 shift-reduce conflict, but is declared to expect 2"));
}

#[test]
fn the_editor_underlines_lr_conflicts_as_they_are_typed() {
    let mut editor = Editor::open(&under("lalr1", "S → if c then S | go\n"));
    assert_eq!(editor.diagnostics(), json!([]));
    let end = editor.text.len() - 1;
    editor.replace(end..end, " | if c then S else S");
    let marks = editor.marks_where(|_| true);
    assert_eq!(
        Vec::from_iter(each(&marks).map(|mark| editor.slice(&mark["range"]))),
        ["if c then S", "if c then S else S"]
    );
    assert!(marks[0]["message"].as_str().unwrap().contains("if c then if c then go • else"), "{marks}");
}

#[test]
fn a_quick_fix_offers_the_nearest_target_that_is_met() {
    let cases =
        [(EXPRESSIONS, "slr1"), (ASSIGNMENTS, "lalr1"), (PALINDROMES, "unambiguous"), ("S → a b | a c\n", "ll2")];
    for (grammar, target) in cases {
        let mut editor = Editor::open(grammar);
        editor.choose("bnfls: target");
        assert!(editor.text.contains(&format!("bnfls: target {target}\n")), "{}", editor.text);
        assert_eq!(codes(&editor.text), json!([]));
    }
    assert!(!Editor::open(DANGLING).actions().to_string().contains("bnfls: target"));
    let mut editor = Editor::open(&under("slr1", &ASSIGNMENTS.replace("R → L", "R → $0L")));
    editor.choose("bnfls: target");
    assert_eq!(editor.text, under("lalr1", ASSIGNMENTS));
}

#[test]
fn the_status_has_the_classes_only_once_they_are_asked_for() {
    let mut editor = Editor::open(&under("unambiguous", PALINDROMES));
    assert_eq!(editor.request("bnfls/status", json!({}))["result"]["classes"], Value::Null);
    let status = editor.request("bnfls/status", json!({ "classify": true }))["result"].take();
    assert_eq!(status["classes"], "not LL(1), not LR(1), unambiguous");
    assert_eq!([&status["verdict"], &status["meetsTarget"]], [&json!("unambiguous"), &json!(true)]);
    let views = editor.request("bnfls/views", json!({ "tab": "lr", "kind": "slr1", "sentence": "a" }))["result"].take();
    let html = views["lr"].as_str().unwrap();
    assert!(
        ["<td class=\"clash\">", "<rect class=\"clash\"", "shift 2"].iter().all(|piece| html.contains(piece)),
        "{html}"
    );
}
