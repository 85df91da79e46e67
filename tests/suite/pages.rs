//! Reports, diagrams and the panel's views, as text. `tests/editors` has them in a browser.

use expect_test::expect;
use serde_json::json;

use crate::{
    editor::Editor,
    program::{Folder, bnfls, read},
};

fn view(marked: &str, tab: &str, sentence: &str) -> String {
    let views = Editor::open(marked).request("bnfls/views", json!({ "tab": tab, "sentence": sentence }));
    views["result"][if tab == "try" { "parse" } else { tab }].as_str().unwrap().to_owned()
}

/// The page without its style and its script.
fn body(page: &str) -> &str {
    &page[page.find("<body>").unwrap()..page.rfind("<script>").unwrap()]
}

#[test]
fn a_report_leaves_nothing_out() {
    let words: Vec<String> = (0..1_500).map(|at| format!("\"w{at}\"")).collect();
    let page = bnfls(&["report"], format!("<s> ::= <word>\n<word> ::= {}\n", words.join(" | "))).out;
    for section in body(&page).split("<section").filter(|section| !section.starts_with(" id=\"conflicts")).skip(1) {
        assert!(section.contains("w1499") || section.starts_with(" id=\"try"), "{}", &section[..30]);
        assert!(!section.contains(" more"), "{}", &section[..30]);
    }
}

#[test]
fn a_clean_report_has_no_findings_and_no_notes_to_the_author() {
    let grammar = "// Lists.\n// bnfls: reject y\n/* Of x.\n   bnfls: allow first-follow */\nL → x | x L\nUnused → z\n";
    let [full, clean] = [&["report"][..], &["report", "--clean"]].map(|command| bnfls(command, grammar).out);
    for word in ["conflict", "clash", "never reached", "bnfls", "Rejected"] {
        assert!(body(&full).contains(word) && !body(&clean).contains(word), "{word}");
    }
    assert!(["Lists.", "Of x.", "id=\"rule-Unused\""].iter().all(|kept| clean.contains(kept)));
}

#[test]
fn a_report_has_the_rules_of_every_file() {
    let folder = Folder::with(&[("a.bnf", "// bnfls: import b.bnf\n<a> ::= <b>"), ("b.bnf", "\r\n<b> ::= \"x\"\r\n")]);
    let page = folder.bnfls(&["report", "a.bnf"]).out;
    let (_, after) =
        page.split_once("\">line 2 of <code>b.bnf").map(|(before, _)| before.rsplit_once("#line-").unwrap()).unwrap();
    assert!(page.contains(&format!("id=\"line-{after}\" tabindex=\"-1\"><a href=\"#rule-b\">")), "{}", body(&page));
}

#[test]
fn each_rule_gets_a_file_of_its_own_inside_the_folder() {
    let folder = Folder::with(&[(
        "g.bnf",
        "<a> ::= <A> <a b> <a-b> <a'> <con>\n<A> ::= \"\u{1b}\"\n<a b> ::= \"2\"\n<a-b> ::= \"3\"\n<a'> ::= \"4\"\n<con> ::= <x/../y>\n<x/../y> ::= \"5\"\n",
    )]);
    expect![[r#"
        A-2.svg
        a-b-2.svg
        a-b.svg
        a-prime.svg
        a.svg
        con-2.svg
        x____y.svg
        g.bnf: 7 diagrams in out/svg
        exit 0
    "#]]
    .assert_eq(&folder.shell("bnfls diagram g.bnf -o out/svg && LC_ALL=C ls out/svg").transcript());
    assert!(read(folder.path("out/svg/A-2.svg")).contains('␛'));
    let one = folder.bnfls(&["diagram", "g.bnf", "--rule", "a"]);
    assert!(one.out.starts_with("<svg") && one.out.contains("<style") && !one.out.contains("href"), "{one:?}");
    let missing = folder.bnfls(&["diagram", "g.bnf", "--rule", "b"]);
    assert!(missing.status == 2 && missing.err.contains("no rule `b`"), "{missing:?}");
}

#[test]
fn conflicts_come_before_hints() {
    let html = view("S → A\nUnused → z\nA → a | a b\n", "conflicts", "");
    assert!(html.find("first-first").unwrap() < html.find("unreachable-rule").unwrap());
}

#[test]
fn a_cell_says_whether_first_or_follow_put_it_there() {
    let html = view("S → A b\nA → a | ε\n", "table", "");
    assert!(html.contains("On a, take A → a: it can begin with a (FIRST)."));
    assert!(html.contains("On b, take A → ε: it can be empty, and b can come after it (FOLLOW)."));
}

#[test]
fn a_fault_far_into_a_sentence_is_among_the_steps_shown() {
    let html = view("L → x L | ;\n", "try", &("x ".repeat(1_000) + "y"));
    assert!(html.contains("x <mark>y</mark>") && html.contains("class=\"failed\"") && html.contains("the last 600"));
}

#[test]
fn two_trees_are_shown_only_where_they_differ() {
    let grammar = "<p> ::= { <s> }\n<s> ::= <e> \";\"\n<e> ::= <e> \"+\" <e> | \"(\" <e> \")\" | \"1\"\n";
    let filler = "( 1 + 1 ) ;\n".repeat(2_000);
    let input = format!("{filler}( ( 1 ) + 1 + 1 ) ;\n{filler}");
    expect![[r#"
        accepted, and ambiguous: two of its trees differ in `( 1 ) + 1 + 1`, at line 2001, column 3

        <e>
        ├─ <e>
        │  ├─ <e> ⟦( 1 )⟧
        │  ├─ "+"
        │  └─ <e>
        │     └─ "1"
        ├─ "+"
        └─ <e>
           └─ "1"

        <e>
        ├─ <e> ⟦( 1 )⟧
        ├─ "+"
        └─ <e>
           ├─ <e>
           │  └─ "1"
           ├─ "+"
           └─ <e>
              └─ "1"
    "#]]
    .assert_eq(&bnfls(&["parse", "--input", &input], grammar).out);
    // Here every level differs.
    let output = bnfls(&["parse", "--input", &vec!["1"; 60].join("+")], "E → E + E | 1\n").out;
    assert!(output.contains("ambiguous") && output.lines().count() < 170, "{output}");
    expect![[r#"
        accepted, and ambiguous: here are two of its trees

        derivation: 1
        <s>
        └─ [ "a" ]
           └─ "a"

        derivation: 1
        <s>
        ├─ [ "a" ] → ε
        └─ { "a" }
           └─ "a"
    "#]]
    .assert_eq(&bnfls(&["parse", "--input", "a"], "<s> ::= [ \"a\" ] { \"a\" }\n").out);
}

#[test]
fn a_rejection_has_a_failing_step_though_the_grammar_is_not_ll1() {
    let page = bnfls(&["report", "--input", "n + n + )"], "E → E + T | T\nT → n | ( E )\n").out;
    let failed = page.split("<tr class=\"failed\">").nth(1).expect("a failing step");
    assert!(failed.starts_with("<td><bdo dir=\"ltr\">$ T</bdo><td>) $<td>error: expected"), "{}", &failed[..99]);
}
