//! The layouts of language manuals, papers and pages.

use serde_json::json;

use crate::program::{Folder, accepts, checked, codes, column, sets, tokens};

#[test]
fn a_listed_alternative_may_look_like_a_rule_or_end_in_a_semicolon() {
    for grammar in [
        "Order:\n    Set\n    Show\n\nShow:\n    show name ;\n\nSet:\n    name = value ;\n",
        "order:\n    set\n    show name ;\n\nset:\n    name = value ;\n",
        "order:  # see <x> | y\n    set\n    show name ;\n\nset:\n    name = value ;\n",
    ] {
        assert_eq!(codes(grammar), json!([]), "{grammar}");
        assert!(accepts(grammar, "show name ;") && accepts(grammar, "name = value ;"), "{grammar}");
    }
    assert!(accepts("path:\n    name\n    path -> name\n", "name -> name -> name"));
    assert!(accepts("proc:\n    fn result\n\nresult:\n    -> kind\n\nkind:\n    int\n", "fn -> int"));
}

#[test]
fn a_title_above_indented_rules_is_none() {
    let grammar = "Sums:\n    sum -> term + sum | ε\nterm:\n    term -> n\n";
    assert_eq!((checked(grammar)["start"].take(), codes(grammar)), (json!("sum"), json!([])));
}

#[test]
fn alternatives_may_be_bullets_or_follow_one_of_on_its_own_line() {
    let bullets = "Order :\n  - Show\n  - Set\n\nShow : `show` NAME\n\nSet : NAME `=` NAME\n";
    assert!(accepts(bullets, "show NAME") && accepts(bullets, "NAME = NAME"));
    let list = "Field:\n    Access name\n\nAccess:\n    (one of)\n    open shut hidden\n";
    assert!(accepts(list, "shut name"));
}

#[test]
fn words_far_right_in_several_lines_are_remarks() {
    let paper = "t ::= n          number\n    | ( t t )    application\n";
    assert!(accepts(paper, "( n n )"));
    assert!(accepts("s -> go t      <- the top\nt -> x         <- an operand\n", "go x"));
    assert!(accepts("s -> go        home\n   | leave     home\n", "go home"));
}

#[test]
fn braces_around_keywords_choose_one_and_doubled_brackets_only_group() {
    let sql = "make ::= MAKE { TABLE | VIEW } name { NOW | LATER }\n";
    assert!(accepts(sql, "MAKE VIEW name NOW") && !accepts(sql, "MAKE name"));
    assert!(accepts("word ::= LETTER { LETTER | DIGIT } end { LETTER | DIGIT }\n", "LETTER end"));
    assert_eq!(codes("all ::= [[unit; ]]+\nunit ::= go | stop\n"), json!([]));
}

#[test]
fn the_header_of_a_file_with_colons_is_no_rule() {
    let rules = "sum: term '+' sum | term\nterm: NUM\n";
    for text in [
        format!("Name: Ada Byron\nDate: 1/2/1843\n\n{rules}\nNote: sum is not factored\n"),
        format!("Terminals: NUM, PLUS\n{rules}"),
    ] {
        assert_eq!(
            (column(&sets(&text)["rules"], "name"), codes(&text)),
            (json!(["sum", "term"]), json!(["first-first"])),
            "{text}"
        );
    }
    assert_eq!(checked("date: day '/' day\nday: NUM\n")["start"], "date");
    assert_eq!(codes("Grammar:\nall -> list $$\nlist -> x % list | ε\n"), json!([]));
}

#[test]
fn a_page_may_have_bold_names_in_a_list_and_hard_line_breaks() {
    for page in ["- **all** → step all | ε\n- **step** → go\n", "all -> step all \\\nall -> ε \\\nstep -> go\n"] {
        let output = Folder::with(&[("g.md", page)]).bnfls(&["parse", "g.md", "--input", "go go"]);
        assert_eq!(output.status, 0, "{}", output.transcript());
    }
}

#[test]
fn bare_letters_and_digits_spell_words() {
    let grammar = "Order ::= show Word | hide Word\nWord ::= Letter | Word Letter | Word Digit\n";
    assert_eq!(tokens(grammar), json!(["Word"]));
}

#[test]
fn a_wildcard_is_a_terminal() {
    assert!(accepts("bind ::= 'let' shape\nshape ::= ID | _\n", "let _"));
}

#[test]
fn a_database_manual_has_lists_with_dots() {
    assert!(accepts("pick ::= PICK col [, ...] FROM id\ncol ::= id\n", "PICK id , id , id FROM id"));
    assert!(accepts("pick ::= 'PICK' col [',' col]...\ncol ::= ID\n", "PICK ID , ID , ID"));
}
