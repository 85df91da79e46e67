//! Which rule is the start in an unfinished file, and when the author is told that it is a guess.

use serde_json::json;

use crate::program::{checked, codes};

#[test]
fn a_part_that_its_author_forgot_to_use_is_not_the_start() {
    let forgotten = "digit = '0' | '1' ;
call_expression = NAME '(' arguments ')' ;
arguments = expression { ',' expression } ;
expression = digit | group ;
group = '(' expression ')' ;
";
    assert_eq!(checked(forgotten)["starts"], json!(["expression"]));
    assert_eq!(codes(forgotten), json!(["unreachable-rule", "unreachable-rule"]));
    let below_the_first = "expr = term { '+' term } ;\nterm = NUM ;\npower = atom '^' term ;\natom = '(' expr ')' ;\n";
    assert_eq!(checked(below_the_first)["starts"], json!(["expr"]));
}

#[test]
fn a_list_above_its_items_stays_the_start() {
    assert_eq!(checked("stmt = 'go' place ;\nplace = NAME ;\nscene = { stmt } ;\n")["starts"], json!(["scene"]));
}

#[test]
fn a_start_that_nothing_speaks_for_is_said_to_be_a_guess() {
    let unfinished = "unit_name = 'm' | 's' ;
amount = NUM unit_name ;
range = amount '..' amount ;
slider = 'slide' range ;
statement = 'stop' ;
";
    let file = checked(unfinished);
    assert_eq!(file["starts"], json!(["slider"]));
    assert_eq!(
        file["diagnostics"][0]["message"],
        "`slider` is taken as the start rule, as it leads to the most others; read from `statement`, the sets would differ"
    );
    assert_eq!(codes(&format!("(* bnfls: start slider *)\n{unfinished}")), json!(["unreachable-rule"]));
}

#[test]
fn a_rule_for_a_whole_text_is_the_start_beside_an_unused_part_that_reaches_more() {
    let grammar = "amount = NUM ;
step = 'go' amount | 'repeat' statements 'end' ;
statements = step { step } ;
pause = 'wait' amount ;
routine = 'to' NAME pause statements 'end' ;
colour = 'red' ;
";
    assert_eq!(checked(grammar)["starts"], json!(["statements"]));
}

#[test]
fn a_last_rule_that_only_names_the_cycle_above_it_is_the_start() {
    assert_eq!(
        checked("list = '[' { value } ']' ;\nvalue = list | NUM ;\njson = value ;\n")["starts"],
        json!(["json"])
    );
}

#[test]
fn a_cycle_that_rises_to_an_expression_starts_there() {
    let grammar = "atom -> n | ( expr )\nterm -> atom | term * atom\nexpr -> term | expr + term\n";
    assert_eq!(checked(grammar)["start"], "expr");
}
