//! `compare` and `sentences`.

use expect_test::expect;
use serde_json::{Value, json};

use crate::program::{Folder, bnfls, column, each};

fn compared(first: &str, second: &str) -> Value {
    Folder::with(&[("a.bnf", first), ("b.bnf", second)])
        .bnfls(&["compare", "--format", "json", "a.bnf", "b.bnf"])
        .json()
}

fn verdict(first: &str, second: &str) -> Value {
    compared(first, second)["verdict"].take()
}

#[test]
fn compare_shows_a_shortest_sentence_of_each_side_with_its_tree() {
    let folder = Folder::with(&[("a.bnf", "L → x , L | x\n"), ("b.bnf", "L → x , L | ε\n")]);
    expect![[r#"
        different: a.bnf and b.bnf do not have one language

        only in a.bnf: x
          L
          └─ x
          in b.bnf: expected `,`, found the end of input

        only in b.bnf: ε
          L → ε
          in a.bnf: expected `x`, found the end of input
        exit 1
    "#]]
    .assert_eq(&folder.bnfls(&["compare", "a.bnf", "b.bnf"]).transcript());
    let answer = compared("s ::= \"a\" \"b\"?\n", "s ::= 'a'\n");
    assert_eq!(
        [&answer["only_first"], &answer["only_second"], &answer["checked_up_to"]],
        [&json!(["\"a\"", "\"b\""]), &json!(null), &json!(2)]
    );
}

#[test]
fn compare_proves_one_language_under_other_names_shapes_and_notations() {
    let ambiguous = "E → E + E | E * E | ( E ) | id\n";
    let textbook = "E → T E'\nE' → + T E' | ε\nT → F T'\nT' → * F T' | ε\nF → ( E ) | id\n";
    let iso = "sum = product, { '+', product } ;\nproduct = atom, { '*', atom } ;\natom = 'id' | '(', sum, ')' ;\n";
    for (first, second) in [(ambiguous, textbook), (textbook, iso), (iso, ambiguous)] {
        assert_eq!(verdict(first, second), "same", "{first}{second}");
    }
    assert_eq!(verdict("s ::= 'a'* EOF\n", "S → a S | ε\n"), "same");
    assert_eq!(verdict("s ::= line*\nline ::= 'x' (';' | EOF)\n", "s ::= ('x' ';')* 'x'?\n"), "same");
}

#[test]
fn compare_takes_classes_by_their_characters_and_tokens_by_name() {
    assert_eq!(verdict("s ::= [a-c] 'x'\n", "s ::= ('a' | [b-c]) 'x'\n"), "same");
    assert_eq!(compared("s ::= [a-z] 'x'\n", "s ::= [a-y] 'x'\n")["only_first_text"], "z x");
    let answer = compared(
        "// bnfls: token NUM\ns ::= NUM '+' NUM\nNUM ::= [0-9]+\n",
        "// bnfls: token NUM\ns ::= NUM '+' NUM\nNUM ::= [1-9]+\n",
    );
    assert_eq!(answer["verdict"], "same");
    assert_eq!(answer["notes"], json!(["tokens are compared by name, but only the first reads `0` as `NUM`"]));
}

#[test]
fn compare_claims_no_more_than_it_has_shown() {
    // Both have as many `a` as `b`, in any order.
    let answer = compared("S → a S b S | b S a S | ε\n", "S → S S | a S b | b S a | ε\n");
    assert_eq!(answer["verdict"], "unknown");
    assert!(answer["checked_up_to"].as_u64().unwrap() >= 8, "{answer}");
    let with_keywords = |keywords: &str| format!("s ::= word - key\nword ::= 'a' 'b'+\nkey ::= {keywords}\n");
    assert_eq!(verdict(&with_keywords("'a' 'b'"), &with_keywords("'a' 'b' 'b'")), "unknown");
    let folder = Folder::with(&[("a.bnf", "<s> ::= \"a\n"), ("b.bnf", "S → a\n")]);
    assert_eq!(folder.bnfls(&["compare", "a.bnf", "b.bnf"]).status, 2);
    assert_eq!(bnfls(&["compare", "-"], "S → a\n").status, 2);
}

const ASSIGNMENTS: &str = r#"// bnfls: token NAME NUMBER STRING COLOUR
program ::= statement+
statement ::= NAME "=" value ";" | "print" value ";"
value ::= NAME | NUMBER | STRING | COLOUR
NAME ::= [a-z]+
NUMBER ::= [0-9]+
STRING ::= '"' [^"]* '"'
COLOUR ::= '~' [0-9] [0-9]
"#;

#[test]
fn sentences_have_plausible_text() {
    expect![[r#"
        print x ;
        print 1 ;
        print "text" ;
        print ~11 ;
        x = x ;
        exit 0
    "#]]
    .assert_eq(&bnfls(&["sentences", "--count", "5"], ASSIGNMENTS).transcript());
    let first = &bnfls(&["sentences", "--format", "json"], ASSIGNMENTS).json()["sentences"][0];
    assert_eq!(*first, json!({ "text": "print x ;", "terminals": ["\"print\"", "NAME", "\";\""] }));
}

#[test]
fn parse_accepts_the_sentences_and_rejects_the_near_misses() {
    let texts = |flags: &[&str]| {
        let output = bnfls(&[&["sentences", "--format", "json", "--count", "3"], flags].concat(), ASSIGNMENTS);
        column(&output.json()["sentences"], "text")
    };
    for (flags, status) in [(&["--order", "random"][..], 0), (&["--order", "cover"], 0), (&["--rejected"], 1)] {
        let texts = texts(flags);
        assert_ne!(texts, json!([]));
        for text in each(&texts) {
            assert_eq!(bnfls(&["parse", "--input", text.as_str().unwrap()], ASSIGNMENTS).status, status, "{text}");
        }
    }
    let random = |seed: &str| texts(&["--order", "random", "--seed", seed]);
    assert_eq!(random("1"), random("1"));
    assert_ne!(random("1"), random("2"));
}

#[test]
fn sentences_says_why_there_are_few() {
    expect![[r#"
        a
        b
        note: no more were found
        exit 0
        note: the grammar has no sentence
        exit 1
    "#]]
    .assert_eq(
        &["S → a | b\n", "S → a S\n"].map(|text| bnfls(&["sentences", "--count", "5"], text).transcript()).concat(),
    );
    assert_eq!(bnfls(&["sentences", "--count", "10001"], "S → a\n").status, 2);
}
