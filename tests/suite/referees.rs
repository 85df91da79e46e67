//! Bison and Lark say whether what `convert` writes for them loads, and has the sentences that it should.

use std::process::Command;

use bnfls_oracle::random::Random;
use fastrand::Rng;
use serde_json::{Value, json};

use crate::program::{Folder, bnfls, run};

const LONGEST_WORD: usize = 4;

/// A grammar as `convert` has written it, and the truth about every short word.
struct Case {
    converted: String,
    words: Vec<String>,
    accepted: Vec<bool>,
}

/// Every other grammar is LL(1), and every other pair has the operators of EBNF.
fn cases(to: &str, count: u64) -> Vec<Case> {
    let case = |seed: u64| {
        let (mut rng, has_operators) = (Rng::with_seed(seed), seed % 4 >= 2);
        let is_ll1 = seed.is_multiple_of(2);
        let grammar =
            if is_ll1 { Random::ll1(&mut rng, has_operators) } else { Random::new(&mut rng, 3, has_operators) };
        let output = bnfls(&["convert", "--to", to], grammar.text());
        if output.status != 0 {
            assert!(output.err.contains("derives no sentence"), "{output:?}");
            return None;
        }
        let language = grammar.plain().language(LONGEST_WORD);
        let near_misses =
            language.iter().flat_map(|word| [word.chars().rev().collect(), word.chars().skip(1).collect()]);
        let words: Vec<String> = language.iter().take(20).cloned().chain(near_misses.take(40)).collect();
        let accepted = words.iter().map(|word| language.contains(word)).collect();
        Some(Case { converted: output.out, words, accepted })
    };
    (0..count).filter_map(case).collect()
}

/// Prints 1 for each argument that is a sentence, and 0 for each that is none.
const BISON_DRIVER: &str = r#"%%
static const char *rest;
int yylex(void) { return *rest ? *rest++ : 0; }
void yyerror(const char *message) { (void)message; }
int main(int count, char **words) {
    for (int at = 1; at < count; at++) { rest = words[at]; putchar(yyparse() ? '0' : '1'); }
}
"#;

#[test]
#[ignore = "needs bison"]
fn bison_loads_what_is_written_for_it_and_accepts_the_same_words() {
    let folder = Folder::with(&[]);
    let (cases, mut compiled) = (cases("yacc", 40), 0);
    for Case { converted, words, accepted } in &cases {
        let prologue = "%{\n#include <stdio.h>\nint yylex(void);\nvoid yyerror(const char *);\n%}\n";
        folder.write("g.y", format!("{prologue}{converted}{BISON_DRIVER}"));
        let loaded = folder.shell("bison -o g.c g.y");
        assert_eq!(loaded.status, 0, "{converted}{}", loaded.err);
        // Where Bison settles a conflict, its parser accepts less than the grammar.
        if !loaded.err.contains("conflict") && compiled < 12 {
            assert_eq!(folder.shell("cc -o g g.c").status, 0);
            let expected: String = accepted.iter().map(|&is_accepted| if is_accepted { '1' } else { '0' }).collect();
            assert_eq!(run(Command::new(folder.path("g")).args(words), "").out, expected, "{converted}{words:?}");
            compiled += 1;
        }
    }
    assert!(cases.len() >= 30 && compiled == 12, "{} were written, and {compiled} run", cases.len());
}

#[test]
#[ignore = "needs bison"]
fn bison_loads_each_worked_example_of_the_textbook() {
    let folder = Folder::with(&[]);
    let paths = std::fs::read_dir("tests/textbook").unwrap().map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| !path.ends_with("answers.json")) {
        let converted = bnfls(&["convert", "--to", "yacc"], crate::program::read(&path));
        if converted.err.contains("derives no sentence") {
            continue;
        }
        assert_eq!(converted.status, 0, "{path:?}: {converted:?}");
        folder.write("g.y", &converted.out);
        let loaded = folder.shell("bison -o g.c g.y");
        assert_eq!(loaded.status, 0, "{}{}", converted.out, loaded.err);
    }
}

const LARK_DRIVER: &str = r#"
import json, sys
import lark

def accepts(parser: lark.Lark, word: str) -> bool:
    try:
        parser.parse(word)
    except lark.UnexpectedInput:
        return False
    return True

answers = []
for case in json.load(sys.stdin):
    parser = lark.Lark(case["grammar"], ambiguity="forest")
    answers.append([accepts(parser, word) for word in case["words"]])
json.dump(answers, sys.stdout)
"#;

/// For each grammar with its words, which of them Lark accepts.
fn ask_lark(questions: Value) -> Value {
    run(Command::new("python3").args(["-c", LARK_DRIVER]), questions.to_string()).json()
}

#[test]
#[ignore = "needs lark"]
fn lark_loads_what_is_written_for_it_and_accepts_the_same_words() {
    let cases = cases("lark", 40);
    let answers =
        ask_lark(cases.iter().map(|case| json!({ "grammar": case.converted, "words": case.words })).collect());
    assert_eq!(cases.len(), 40);
    for (at, Case { converted, words, accepted }) in cases.iter().enumerate() {
        assert_eq!(answers[at], json!(accepted), "{converted}{words:?}");
    }
}

#[test]
#[ignore = "needs lark"]
fn lark_s_tokens_match_what_lark_matches() {
    let words = [
        "",
        "a",
        "ab",
        "AB",
        "a b",
        "1",
        "-1.5e3",
        ".5",
        "1.",
        "=",
        "==",
        "a=b",
        "\"a\\\"\"",
        "\"a\"b\"",
        "/* a */",
        "/**/*/",
    ];
    let bodies = [
        "X\nX: /a|ab/",
        "X\nX: \"=\" | \"==\"",
        "\"ab\"i",
        "/\\w+(?<!b)/",
        "/a(?!b)/ /./*",
        "/a\\b/ /.+/",
        "KEY \"=\" VALUE\nKEY: /\\w+/\nVALUE: /.+/",
        "(\"a\"..\"b\")~1..2\n%ignore \" \"",
        "pair{\"a\", \"b\"}\npair{left, right}: left \"=\"? right",
        "SIGNED_NUMBER\n%import common.SIGNED_NUMBER",
        "FLOAT\n%import common (FLOAT, WS)",
        "TEXT\n%import common.ESCAPED_STRING -> TEXT",
        "C_COMMENT\n%import common.C_COMMENT",
    ];
    let grammars = bodies.map(|body| format!("start: {body}\n"));
    let answers = ask_lark(grammars.iter().map(|grammar| json!({ "grammar": grammar, "words": words })).collect());
    for (at, grammar) in grammars.iter().enumerate() {
        let accepts =
            |word: &str| bnfls(&["parse", "--notation", "lark", &format!("--input={word}")], grammar).status == 0;
        assert_eq!(json!(words.map(accepts)), answers[at], "{grammar}{words:?}");
    }
}
