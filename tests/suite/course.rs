//! The working that courses ask for: sets step by step, derivations, LR tables and shift-reduce traces.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::program::{bnfls, column, each, read};

const EXPRESSIONS: &str = "E → E + T | T\nT → T * F | F\nF → ( E ) | id\n";

fn table(kind: &str, grammar: &str) -> Value {
    bnfls(&["table", "--kind", kind, "--format", "json"], grammar).json()
}

#[test]
fn the_slr_table_of_expressions_is_that_of_the_textbooks() {
    let table = bnfls(&["table", "--kind", "slr1", "--format", "csv"], EXPRESSIONS).out;
    let right = "state,'+,*,(,),id,$,E,T,F 0,,,s4,,s5,,1,2,3 1,s6,,,,,acc,,, 2,r2,s7,,r2,,r2,,, 3,r4,r4,,r4,,r4,,, \
        4,,,s4,,s5,,8,2,3 5,r6,r6,,r6,,r6,,, 6,,,s4,,s5,,,9,3 7,,,s4,,s5,,,,10 8,s6,,,s11,,,,, 9,r1,s7,,r1,,r1,,, \
        10,r3,r3,,r3,,r3,,, 11,r5,r5,,r5,,r5,,,";
    assert_eq!(Vec::from_iter(table.lines()), Vec::from_iter(right.split(' ')));
}

#[test]
fn lalr_merges_the_canonical_states_that_differ_only_in_lookahead() {
    let pairs = "S → C C\nC → c C | d\n";
    let [canonical, merged] = ["lr1", "lalr1"].map(|kind| table(kind, pairs)["states"].take());
    assert_eq!([&canonical, &merged].map(|states| each(states).len()), [10, 7]);
    assert_eq!([&canonical[4]["items"], &canonical[7]["items"]], [&json!(["C → d •"]); 2]);
    let lookaheads = [&canonical[4], &canonical[7], &merged[4]].map(|state| state["lookaheads"][0].clone());
    assert_eq!(lookaheads, [json!(["c", "d"]), json!(["$"]), json!(["c", "d", "$"])]);
}

#[test]
fn a_conflict_is_marked_in_every_format() {
    assert_eq!(column(&table("lr0", EXPRESSIONS)["conflicts"], "state"), json!([2, 9]));
    for (format, mark) in [("human", "s7/r2 !"), ("markdown", "**s7/r2**"), ("latex", "\\fbox{s7/r2}")] {
        let shown = bnfls(&["table", "--kind", "lr0", "--format", format], EXPRESSIONS).out;
        assert!(shown.contains(mark) && shown.contains("2 (conflict)") != (format == "markdown"), "{shown}");
    }
    assert_eq!(bnfls(&["automaton", "--kind", "lr0"], EXPRESSIONS).out.matches("color=red").count(), 2);
    let items = bnfls(&["items", "--prefix", "T", "--format", "json"], EXPRESSIONS).json();
    assert_eq!(column(&items["conflicts"], "lookahead"), json!([["*"]]));
}

#[test]
fn the_shift_reduce_parser_follows_precedence_and_owns_up_to_a_guess() {
    let sums = "E → E + E | E < E | id\n";
    let parse =
        |input, grammar: &str| bnfls(&["parse", "--kind", "lalr1", "--format", "json", "--input", input], grammar);
    let ranked = format!("// bnfls: nonassoc <\n// bnfls: left +\n{sums}");
    let (settled, guessed) = (parse("id + id + id", &ranked), parse("id + id + id", sums));
    assert_eq!(
        [settled.json()["derivation"].take(), guessed.json()["derivation"].take()],
        [json!([1, 1, 3, 3, 3]), json!([1, 3, 1, 3, 3])]
    );
    assert!(settled.err.is_empty() && guessed.err.contains("meets a conflict"), "{settled:?} {guessed:?}");
    assert_eq!(parse("id < id < id", &ranked).json()["error"]["column"], 9);
    let misled = parse("y x d", "S → A x c | B x d\nA → y\nB → y\n");
    assert!(misled.status == 1 && misled.err.contains("may be a sentence after all"), "{misled:?}");
}

#[test]
fn a_derivation_replaces_the_leftmost_or_the_rightmost_rule() {
    let forms = |order: &str| -> Vec<String> {
        let parsed =
            bnfls(&["parse", "--input", "id * id", "--derivation", order, "--format", "json"], EXPRESSIONS).json();
        each(&parsed["forms"])
            .map(|form| Vec::from_iter(each(form).map(|word| word.as_str().unwrap())).join(" "))
            .collect()
    };
    assert_eq!(forms("leftmost"), ["E", "T", "T * F", "F * F", "id * F", "id * id"]);
    assert_eq!(forms("rightmost"), ["E", "T", "T * F", "T * id", "F * id", "id * id"]);
}

#[test]
fn the_working_arrives_at_the_right_sets_in_every_textbook_example() {
    let answers: BTreeMap<String, Value> = serde_json::from_str(&read("tests/textbook/answers.json")).unwrap();
    for (file, answer) in answers {
        let working = bnfls(&["sets", "--steps", "--format", "json"], read(format!("tests/textbook/{file}"))).json();
        for (rule, right) in answer["rules"].as_object().unwrap() {
            for set in ["FIRST", "FOLLOW"] {
                let openings = [format!("so {set}({rule}) = "), format!("so {set}(<{rule}>) = ")];
                let mut lines = each(&working["steps"]).map(|step| step["text"].as_str().unwrap());
                let result = lines.find_map(|line| openings.iter().find_map(|opening| line.strip_prefix(opening)));
                let result = result.unwrap_or_else(|| panic!("no {set} of {rule} in {file}"));
                let inside = result.strip_prefix("{ ").and_then(|rest| rest.strip_suffix(" }")).unwrap_or("");
                let found: BTreeSet<&str> = inside.split_whitespace().map(|word| word.trim_matches('"')).collect();
                let mut members: BTreeSet<&str> =
                    each(&right[set.to_lowercase()]).map(|word| word.as_str().unwrap()).collect();
                members.extend((set == "FIRST" && right["nullable"] == true).then_some("ε"));
                assert_eq!(found, members, "{set} of {rule} in {file}");
            }
        }
    }
}

#[test]
fn the_latex_is_plain_ascii_with_balanced_braces() {
    let grammar = "s_1 ::= '{' s_1 '%' | '\\\\' | '#' '$' | ε\n";
    let commands: [&[&str]; 4] = [
        &["sets", "--steps"],
        &["table", "--productions"],
        &["table", "--kind", "lr1"],
        &["parse", "--kind", "slr1", "--input", "{ %"],
    ];
    for command in commands {
        let latex = bnfls(&[command, &["--format", "latex"]].concat(), grammar).out;
        let bare = latex.replace("\\{", "").replace("\\}", "");
        assert!(latex.contains("s\\_1") && latex.is_ascii(), "{latex}");
        assert_eq!(bare.matches('{').count(), bare.matches('}').count(), "{latex}");
    }
}
