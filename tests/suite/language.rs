//! `compare` and `sentences`.

use expect_test::expect;
use serde_json::{Value, json};

use crate::{
    editor::{Editor, able_client},
    program::{Folder, bnfls, column, each},
};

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
    let answer = compared("S → a S b S | b S a S | ε\n", "S → a B | b A | ε\nA → a S | b A A\nB → b S | a B B\n");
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

#[cfg(unix)]
#[test]
fn an_editor_compares_with_the_saved_file_the_last_commit_and_another_file() {
    let folder = Folder::with(&[("g.bnf", "S → a\n"), ("other.ebnf", "s = 'a', [ 'b' ] ;\n")]);
    let uri = |name: &str| format!("file://{}", folder.path(name).display());
    let mut editor = Editor::open_with(json!({ "capabilities": able_client() }), &uri("g.bnf"), "S → a T\nT → b | ε\n");
    let mut compare = |other: Value| {
        let mut params = json!({ "view": "compare" });
        params.as_object_mut().unwrap().extend(other.as_object().unwrap().clone());
        let response = editor.request("bnfls/text", params);
        response["result"]["text"].as_str().or(response["error"]["message"].as_str()).unwrap().to_owned()
    };
    assert!(compare(json!({ "with": "commit" })).starts_with("git has no last commit"));
    let git = "git init -q . && git add . && git -c user.name=a -c user.email=a@example.org -c commit.gpgsign=false commit -qm a";
    assert_eq!(folder.shell(git).status, 0);
    folder.write("g.bnf", "S → a | a b\n");
    assert!(compare(json!({ "with": "saved" })).starts_with("same: the saved file and this text"));
    assert!(compare(json!({ "with": "commit" })).contains("only in this text: a b\n"));
    assert!(compare(json!({ "with": "file", "uri": uri("other.ebnf") })).starts_with("same: other.ebnf"));
}

#[test]
fn an_editor_inserts_sentences_as_examples_that_hold() {
    let mut editor = Editor::open("(* a list *)\nlist = [ 'x', { ',', 'x' } ] ;\n");
    for params in [json!({ "count": 2 }), json!({ "count": 3 }), json!({ "count": 1, "rejected": true })] {
        let edit = editor.request("bnfls/examples", params)["result"].take();
        editor.apply(&edit);
    }
    expect![[r#"
        (* a list *)
        (* bnfls: accept ε *)
        (* bnfls: accept x *)
        (* bnfls: accept x , x *)
        (* bnfls: reject , *)
        list = [ 'x', { ',', 'x' } ] ;
    "#]]
    .assert_eq(&editor.text);
    assert_eq!(editor.diagnostics(), json!([]));
}

#[test]
fn a_token_that_is_one_literal_is_that_literal() {
    let grammar = |rules: &str| format!("grammar G;\n{rules}\nID : [a-z]+ ;\n");
    let (named, plain) = (grammar("s : LET ID ;\nLET : 'let' ;"), grammar("s : 'let' ID ;"));
    assert_eq!(verdict(&named, &plain), "same");
    assert_eq!(verdict(&named.replace("'let'", "'var'"), &plain), "different");
}

#[test]
fn an_ambiguous_grammar_is_the_same_under_names_in_another_case() {
    assert_eq!(verdict("E -> E + E | E * E | n\n", "top ::= e\ne ::= e '+' e | e '*' e | 'n'\n"), "same");
}

#[test]
fn a_difference_in_names_alone_is_explained() {
    let with = |name: &str| format!("// bnfls: token {name}\ns ::= 'n' {name}\n{name} ::= [0-9]+\n");
    let folder = Folder::with(&[("a.bnf", &with("COUNT")), ("b.bnf", &with("SIZE"))]);
    let output = folder.bnfls(&["compare", "a.bnf", "b.bnf"]);
    assert!(output.status == 1 && output.err.contains("both files may accept the text"), "{}", output.transcript());
}

#[test]
fn the_same_rules_with_another_lexer_get_a_note() {
    let note = |file: &str, a: &str, b: &str| {
        let names = ["a", "b"].map(|side| format!("{side}.{file}"));
        let output = Folder::with(&[(&names[0], a), (&names[1], b)]).bnfls(&["compare", &names[0], &names[1]]);
        assert!(output.out.starts_with("same"), "{}", output.transcript());
        output.err
    };
    let grammar = "grammar G;\ns : IF ID ;\nIF : 'if' ;\nID : [a-z]+ ;\nWS : ' ' -> skip ;\n";
    let changes = [
        ("IF : 'if' ;\nID : [a-z]+ ;", "ID : [a-z]+ ;\nIF : 'if' ;", "first accepts the text `if x`"),
        (" -> skip", "", "first accepts the text `if x`"),
        ("G;", "G;\noptions { caseInsensitive = true; }", "second accepts the text `IF X`"),
    ];
    for (old, new, expected) in changes {
        let note = note("g4", grammar, &grammar.replace(old, new));
        assert!(note.contains(expected), "{new}: {note}");
    }
    assert_eq!(note("g4", grammar, &grammar.replace("IF ID", "( IF ID )")), "");
    let patterns = note("lark", "start: N\nN: /[a-z]+/\n", "start: N\nN: /[a-z][a-z]*/\n");
    assert!(patterns.contains("`N` may differ"), "{patterns}");
}
