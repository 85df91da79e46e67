//! Huge and hostile input, under a cap of 1 GB.
#![cfg(target_os = "linux")]

use serde_json::json;

use crate::{
    editor::Editor,
    program::{Folder, Output, column, each},
};

fn capped(grammar: &str, command: &str) -> Output {
    Folder::with(&[("g.bnf", grammar)]).shell(&format!("ulimit -v 1000000; timeout 300 bnfls {command} g.bnf"))
}

fn rules(count: usize, rule: impl Fn(usize, usize) -> String) -> String {
    (0..count)
        .map(|at| format!("<r{at}> ::= {}\n", rule(at, at + 1)))
        .chain([format!("<r{count}> ::= \"end\"\n")])
        .collect()
}

fn nested(depth: usize) -> String {
    format!("<s> ::= {}\"x\"{}\n", "( \"a\" | \"a\" [ ".repeat(depth / 2), " ] )".repeat(depth / 2))
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    let cases = [
        ("// ".repeat(3 << 20), "8 MiB"),
        (nested(100_000), "200 levels"),
        (format!("s ::= 'x'{}", "?".repeat(100_000)), "200 levels"),
        (rules(100_001, |_, _| "\"x\"".to_owned()), "100000 rules"),
        ("s = 99999%x41\n".to_owned(), "limit of 10000"),
        (format!("s = {}\n", "1*9999%x41 ".repeat(5_000)), "2000000 symbols"),
        ("<\n".repeat(4_000_000), "300000 definitions"),
        (rules(99_000, |at, next| format!("<r{next}> | \"t{at}\"")), "64 MiB"),
        (rules(4_000, |at, next| format!("<r{next}> | <r{next}> \"x\" | \"t{at}\"")), "3000000 members"),
    ];
    for (grammar, limit) in cases {
        for command in ["check", "fix"] {
            let output = capped(&grammar, command);
            assert!(output.status == 2 && output.transcript().contains(limit), "{limit}: {}", output.err);
        }
    }
    let output = Folder::with(&[]).shell("ulimit -v 1000000; bnfls check /dev/zero");
    assert!(output.status == 2 && output.err.contains("8 MiB"), "{output:?}");
}

#[test]
fn below_the_limits_nothing_overflows_or_runs_away() {
    let grammars = [
        nested(198),
        rules(20_000, |at, next| format!("<r{next}> \"t{}\"", at % 9)),
        rules(3_000, |_, next| format!("<r{next}> \"a\" | <r0> \"b\"")),
        rules(60, |_, next| format!("<r{next}> <r{next}> | <r{next}> \"x\"")),
    ];
    for grammar in grammars {
        for command in
            ["check", "fix", "fmt", "sets", "report", "convert --to w3c", "generate --lang c", "parse --input x"]
        {
            let output = capped(&grammar, command);
            assert!(
                output.status < 2 || output.status == 2 && output.err.contains("limit"),
                "{command} on {}: {}",
                &grammar[..60],
                output.err
            );
        }
    }
}

#[test]
fn a_huge_literal_or_name_among_many_rules_is_cut_short_or_refused() {
    let huge = "x".repeat(150_000);
    let literal = rules(3_000, |_, next| format!("<q> \"a\" <r{next}> | <q> \"b\"")) + &format!("<q> ::= \"{huge}\"\n");
    for command in ["sets", "table", "report", "check --format json"] {
        let output = capped(&literal, command);
        assert!(output.status == 2 && output.err.contains("200 MiB"), "{command}: {}", output.err);
    }
    assert_eq!(capped(&literal, "check").status, 1);
    let alternatives: Vec<String> = (0..3_000).map(|at| format!("'t{at}' 'o'?")).collect();
    let name = format!("{huge} ::= {}\n", alternatives.join("\n | "));
    for command in ["sets", "sets --format csv", "table", "convert --to iso", "convert --plain"] {
        let output = capped(&name, command);
        assert!(output.status == 0 && output.out.len() < 5 << 20, "{command}: {}", output.err);
    }
}

#[test]
fn diagnostics_past_the_limit_are_counted_and_errors_come_first() {
    let grammar = rules(1_200, |_, next| format!("\"a\" | \"a\" <r{next}>")) + "<broken> ::= \"x\n";
    let file = capped(&grammar, "check --format json").json()["files"][0].take();
    assert_eq!(
        (each(&file["diagnostics"]).len(), &file["omitted"], &file["diagnostics"][999]["code"]),
        (1_000, &json!(201), &json!("syntax"))
    );
    assert!(Editor::open(&grammar).diagnostics()[1_000]["message"].as_str().unwrap().starts_with("201 more"));
}

#[test]
fn the_server_names_the_limit_and_recovers() {
    let mut editor = Editor::open(&"// ".repeat(3 << 20));
    assert_eq!(column(&editor.diagnostics(), "code"), json!(["limit"]));
    editor.send_changes(json!([{ "text": nested(198) }]));
    assert_eq!(editor.diagnostics()[0]["code"], "first-first");
    editor.text = nested(198);
    assert!(editor.actions().is_array() && editor.request("bnfls/views", json!({}))["result"]["diagrams"].is_string());
}
