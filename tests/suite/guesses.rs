//! Where a guess could drop real symbols or hide a conflict, it is not made.

use serde_json::json;

use crate::program::{accepts, bnfls, checked, codes, tokens};

#[test]
fn square_brackets_are_told_apart_by_their_place() {
    let index = "<s> ::= if <v> then <s> [ else <s> ] | go [ , <v> ] [ ! ]\n<v> ::= id | id [ num ]\n";
    assert!(accepts(index, "if id [ num ] then go"));
    assert!(accepts("<d> ::= <t> id ; | <t> id [ num ] ;\n<t> ::= int\n", "int id [ num ] ;"));
    let call = "<call> ::= id ( [ <args> ] )\n<args> ::= <e> { , <e> }\n<e> ::= num | [ <args> ]\n";
    assert!(accepts(call, "id ( )") && accepts(call, "id ( num , [ num ] )"));
}

#[test]
fn braces_around_a_rule_that_repeats_are_terminals() {
    let grammar = "<block> ::= { <stmts> }\n<stmts> ::= <stmt> { <stmt> }\n<stmt> ::= id { + id } ; | <block>\n";
    assert!(accepts(grammar, "{ id + id ; id ; }"));
}

#[test]
fn a_suffix_is_told_from_a_terminal() {
    assert!(accepts("<decl> ::= <type> id <more>*\n<type> ::= int | char*\n<more> ::= , id\n", "char * id , id"));
    assert!(accepts("<loop> ::= for <set>?; <set>? do\n<set> ::= id = num\n", "for ; do"));
    assert!(accepts("<pick> ::= PICK <col> [, <col>]... FROM id\n<col> ::= id\n", "PICK id , id , id FROM id"));
}

#[test]
fn symbols_that_look_like_remarks_or_actions_stay() {
    assert!(accepts("stmt -> read (id)\nstmt -> write (id)\nstmt -> show (num)\n", "show ( num )"));
    assert!(accepts("<ask> ::= list       tables\n        | list       views\n", "list views"));
    let table = bnfls(&["table"], "<loop> ::= while <e> { print(<e>) } | ε\n<e> ::= id\n").out;
    assert!(table.contains("while <e> { print ( <e> ) }"), "{table}");
}

#[test]
fn lines_without_a_bar_are_alternatives_or_get_a_note() {
    assert!(accepts("<stmt> ::= 'show' <e>\n           'read' ID\n<e> ::= ID\n        NUM\n", "show NUM"));
    let names = "<all> ::= <s> <all> | ''\n<s> ::=\n    <set>\n    <call>\n<set> ::= ID '='\n<call> ::= ID '!'\n";
    assert_eq!(codes(names), json!(["other-reading"]));
    assert!(accepts("label:\n    case e :\n    default :\ne:\n    id\n    num\n", "default :"));
    assert!(accepts("sum -> n sign n\nsign -> + - && ||\n", "n || n"));
}

#[test]
fn a_phrase_of_words_is_no_token() {
    let list = "all ::= stmt+\nstmt ::= 'var' ID_LIST | show\nshow ::= 'show' ID\nID_LIST ::= ID | ID ',' ID_LIST\nID ::= [a-z]+\n";
    assert_eq!((tokens(list), codes(list)), (json!(["ID"]), json!(["first-first"])));
    let letters = "<def> ::= 'def' <params> '=' <var>\n<params> ::= <var> | <var> <params>\n<var> ::= 'x' | 'y'\n";
    assert_eq!(codes(letters), json!(["first-first"]));
}

#[test]
fn a_slip_in_case_or_in_a_short_name_is_reported_and_a_token_is_not() {
    for grammar in ["stmt = ID '=' sum | Sum ';' ;\nsum = NUM ;\n", "stmt -> id = expr | exrp ;\nexpr -> num\n"] {
        assert_eq!(codes(grammar), json!(["undefined-rule"]), "{grammar}");
    }
    assert_eq!(codes("atom = floatlit | kw_nil | '(' atom ')' ;\n"), json!([]));
}

#[test]
fn the_last_rule_is_the_start_if_it_is_named_so_and_stands_above_the_others() {
    let statement = "expr = term { '+' term } ;\nterm = ID | '(' expr ')' ;\nstatement = 'show' expr ;\n";
    assert_eq!(checked(statement)["start"], "statement");
    let cycle = "digit = '0' | '1' ;\nsign = '+' | '-' ;\nnest = '(' expr ')' ;\natom = digit | nest ;\nexpr = atom [ sign atom ] ;\n";
    assert_eq!(checked(cycle)["start"], "expr");
}

#[test]
fn an_escaped_dash_and_the_head_of_a_table_are_no_errors() {
    assert!(accepts("name ::= [a-z_\\-$]+ #x21\n", "a-$!"));
    assert_eq!(codes("Mark here | Its meaning\n-----------------------\n\nall -> x all | ε\n"), json!([]));
}

#[test]
fn two_elisions_are_not_factored_as_one_terminal() {
    let grammar = "stmt = 'if' ... 'fi' | 'if' ... 'else' ID ;\n";
    assert_eq!(bnfls(&["fix"], grammar).out, grammar);
}

#[test]
fn each_rule_leaves_out_something_of_its_own() {
    let letters = "letter = lower | upper ;\nlower = 'a' | 'b' | ... ;\nupper = 'A' | 'B' | ... ;\n";
    assert_eq!(codes(letters), json!(["other-reading"]));
    let phrases = "show = 'show' word ;\nword = letter | letter word ;\n";
    assert_eq!(tokens(&format!("{phrases}{letters}")), json!(["word"]));
}

#[test]
fn a_number_may_be_built_of_patterns() {
    let numbers = "<show> ::= 'show' <number>\n<number> ::= <int> | <float>\n<int> ::= /[0-9]+/\n";
    assert_eq!(tokens(&format!("{numbers}<float> ::= /[0-9]+/ '.' /[0-9]*/\n")), json!(["float"]));
    assert_eq!(codes("<show> ::= 'show' <sum>\n<sum> ::= /[0-9]+/ | /[0-9]+/ '+' <sum>\n"), json!(["first-first"]));
}

#[test]
fn primitives_are_known_in_other_languages() {
    for [name, number] in [["标识符", "无符号整数"], ["Bezeichner", "Zahl"], ["идентификатор", "константа"]]
    {
        assert_eq!(codes(&format!("<a> ::= <{name}> = <b>\n<b> ::= <{number}> | ( <b> )\n")), json!([]), "{name}");
    }
}

#[test]
fn no_repair_builds_on_an_unwritten_rule_or_a_slip() {
    let unwritten = "call ::= ID '(' args? ')'\nargs ::= arg\narg ::=\nend ::= '.'\n";
    let slip = "<value> ::= <value> '+' <value> | <value> '*' <vaule> | NUM\n";
    for (grammar, reason) in
        [(unwritten, "rely on `arg` being empty"), (slip, "`<vaule>` seems to mean the rule itself")]
    {
        let output = bnfls(&["fix"], grammar);
        assert!(output.out == grammar && output.err.contains(reason), "{}", output.transcript());
    }
}

#[test]
fn one_who_quotes_only_brackets_leaves_other_punctuation_bare() {
    let script =
        "stmt ::= show '(' args ')' ;\n       | name = value ;\nargs ::= value | value , args\nvalue ::= num\n";
    assert!(accepts(script, "show ( num , num ) ;") && accepts(script, "name = num ;"));
    assert!(accepts("either -> both '||' either | both\nboth -> x && both | x\n", "x && x || x"));
    assert!(accepts("<unit> -> def id ( <args> ) '->' <args>\n<args> -> id <args> | ε\n", "def id ( id ) -> id"));
}

#[test]
fn an_operator_may_begin_a_line_below_a_bar() {
    assert!(accepts("<e> ::= x <op> x\n<op> ::= * |\n         %\n", "x % x"));
    assert!(accepts("e ::= x more\nmore ::= * x more |\n         % x more |\n         ε\n", "x % x"));
    assert!(accepts("test = x sign x\nsign =\n    ==\n  | !=\n", "x == x"));
    assert!(accepts("<e>: x <shift> x '|'\n<shift>: << | >>\n", "x >> x |"));
}

#[test]
fn a_remainder_sign_and_an_epsilon_make_no_yacc_file() {
    let grammar = "product: x more\nmore: % x more | ε\nall: product\nmany: all\n";
    assert_eq!(checked(grammar)["notation"], "colon");
}

#[test]
fn the_braces_of_a_block_are_terminals_beside_those_that_repeat() {
    let grammar = "<stmt> ::= while ( id ) { <stmt> } | show id { , id } { + id } ;\n";
    assert!(accepts(grammar, "while ( id ) { show id , id , id ; }"));
    assert!(accepts("<n> ::= <d> { <d> }\n<d> ::= 0\n<d> ::= 1\n", "1 0 1"));
}

#[test]
fn the_mark_of_an_exponent_is_no_empty_string() {
    let grammar = "<real> ::= NUM '.' NUM ( e | E ) NUM\n";
    assert!(accepts(grammar, "NUM . NUM E NUM") && !accepts(grammar, "NUM . NUM NUM"));
}

#[test]
fn a_name_and_what_follows_it_are_two_tokens() {
    let words = "name ::= [a-z] { [a-z] | digit }\ndigit ::= [0-9]\n";
    let grammar = format!("all ::= 'let' sized | 'let' name '!'\nsized ::= name digit\n{words}");
    assert_eq!(tokens(&grammar.replace("'let' name", "'use' name name")), json!(["name"]));
    assert_eq!(checked(grammar.replace("'let' ", "").replace("'!'", "'end'"))["ll1"], false);
}

#[test]
fn a_row_of_the_alphabet_in_brackets_is_a_class() {
    let grammar = "<pin> ::= 'pin' <digit> [ <digit> ]\n<digit> ::= [0123456789]\n";
    assert!(accepts(grammar, "pin 4 7") && !accepts(grammar, "pin"));
}

#[test]
fn two_pluses_after_a_rule_are_an_increment() {
    let grammar = "<step> ::= <place>++ | --<place> | go <place>+\n<place> ::= here\n";
    assert!(accepts(grammar, "here ++") && accepts(grammar, "go here here") && !accepts(grammar, "here here"));
}

#[test]
fn a_dollar_that_stands_alone_in_several_rules_is_nothing() {
    let grammar = "trip -> 'go' way sign 'now'\nway -> $ | 'far'\nsign -> $ | '!'\n";
    assert!(accepts(grammar, "go now"));
}

#[test]
fn a_small_name_among_tokens_in_capitals_is_a_missing_rule() {
    let grammar = "form: OPEN LET NAME body CLOSE | OPEN IF choice CLOSE | NUM\nbody: form | QUOTE form\n";
    assert_eq!(codes(&grammar.replace("OPEN IF", "IF")), json!(["undefined-rule"]));
    assert_eq!(codes(&grammar.replace("OPEN IF choice", "IF while")), json!([]));
}

#[test]
fn a_word_is_reported_beside_the_unused_rule_that_shortens_it() {
    let report = checked("script -> command ; script | ε\nComm -> go | stop\n");
    assert_eq!(report["diagnostics"][0]["message"], "`command` is not defined; did you mean `Comm`?");
    assert_eq!(codes("script -> command Comm ; script | ε\nComm -> go | stop\n"), json!([]));
}

#[test]
fn a_rule_that_arranges_words_is_no_word() {
    let words = "identifier = letter { letter | digit } ;\nnumber = digit { digit } ;\nkind = identifier ;\n";
    for phrase in ["'#' number | '#' identifier", "part '!' | number", "[ kind ] identifier"] {
        let grammar = format!("all = 'push' part ';' ;\npart = {phrase} ;\n{words}");
        assert_eq!(checked(&grammar)["ll1"], false, "{phrase}");
    }
}

#[test]
fn a_syntax_error_above_the_words_leaves_them_tokens() {
    let grammar = "<step> ::= 'set' <id> '=' <num\n<id> ::= <letter> | <id> <letter>\n";
    assert_eq!(codes(grammar), json!(["syntax", "other-reading"]));
}

#[test]
fn a_number_with_a_signed_exponent_is_one_token() {
    let grammar = "all = 'say' number ;\nnumber = digits | digits power ;\npower = ( 'e' | 'e+' | 'e-' ) digits ;\n\
                   digits = digit { digit } ;\n";
    assert_eq!(tokens(grammar), json!(["number"]));
}

#[test]
fn another_name_for_the_identifier_is_a_slip() {
    let grammar = "<step> ::= <identifier> '=' NUM | <id> '(' ')'\n<identifier> ::= [a-z]+\n";
    assert_eq!(checked(grammar)["diagnostics"][0]["message"], "`<id>` is not defined; did you mean `<identifier>`?");
    assert_eq!(codes("<step> ::= <identifier> '=' NUM | 'run' <id>\n<identifier> ::= <id> | 'it'\n"), json!([]));
}

#[test]
fn a_rule_with_an_equals_sign_and_no_operator_is_an_error() {
    assert_eq!(codes("<all> ::= { <step> }\n<step> \"set\" ID \"=\" NUM\n"), json!(["syntax"]));
}

#[test]
fn a_dollar_in_a_list_of_marks_is_a_terminal() {
    assert!(accepts("<sign> ::= mark <mark> end\n<mark> ::= ! | @ | $ | %\n", "mark $ end"));
}

#[test]
fn a_factor_is_not_the_start_of_the_rules_below_it() {
    let grammar = "factor = NUM | '(' sum ')' ;\nterm = factor { '*' factor } ;\nsum = term { '+' term } ;\n";
    assert_eq!(checked(grammar)["start"], "sum");
}

#[test]
fn keywords_with_a_mark_are_whole_in_a_list() {
    for list in [".text | .data", "$t0 | $sp", "-l | --all", "#t | #f", ".EQ. | .NE.", ".text\n  | .data"] {
        let report = checked(format!("<line> ::= use <word> now\n<word> ::= {list}\n"));
        assert_eq!((&report["ll1"], &report["diagnostics"]), (&json!(true), &json!([])), "{list}");
    }
    assert_eq!(checked("value -> -term | -num | term\nterm -> x\n")["ll1"], false);
}

#[test]
fn a_name_in_the_wrong_case_is_a_slip() {
    let report = checked("Step = 'say' sum ;\nSum = Part { '+' Part } ;\nPart = ident ;\n");
    assert_eq!(report["diagnostics"][0]["message"], "`sum` is not defined; did you mean `Sum`?");
}

#[test]
fn a_name_in_capitals_among_small_terminals_is_a_missing_rule() {
    let grammar = "STEP -> go PLACE | wait here | say word | LOOP\nPLACE -> home | away\n";
    assert_eq!(codes(grammar), json!(["undefined-rule"]));
    assert_eq!(codes(&grammar.replace("LOOP", "NUM")), json!([]));
}

#[test]
fn a_program_may_begin_with_its_keyword() {
    assert!(accepts("program -> program id ; block\nblock -> begin end\n", "program id ; begin end"));
}

#[test]
fn braces_around_a_separated_list_are_terminals() {
    let grammar = "<all> ::= <block> { <block> }\n<block> ::= { <step> { ; <step> } }\n<step> ::= go | <block>\n";
    assert!(accepts(grammar, "{ go ; go } { go }"));
}

#[test]
fn a_product_of_lisp_begins_no_comment() {
    let grammar = "<form> ::= x\n  | (* <form> <form>)\n  | (let (<pair>*) <form>)\n<pair> ::= (x <form>)\n";
    assert!(accepts(grammar, "( * x x )"));
}

#[test]
fn a_first_rule_with_no_operator_is_pointed_out() {
    assert_eq!(codes("script { step } .\nstep = 'go' | 'stop' .\n"), json!(["skipped-text"]));
    assert_eq!(codes("Robot step grammar\nstep = 'go' | 'stop' .\n"), json!([]));
}

#[test]
fn an_error_on_a_line_with_odd_quotes_says_so() {
    let report = checked("all = { step } ;\nstep = \"go\" | \"( all \")\" ;\n");
    assert!(report["diagnostics"][0]["notes"].to_string().contains("odd number of quotes"), "{report}");
}

#[test]
fn an_arrow_with_nothing_after_it_is_an_empty_alternative() {
    let grammar = "<call> -> go ( <args> )\n<args>\n    ->\n    -> id\n    -> id , <args>\n";
    assert!(accepts(grammar, "go ( )") && accepts(grammar, "go ( id , id )"));
}

#[test]
fn square_brackets_are_an_option_in_instaparse_also_before_a_plus() {
    assert!(accepts("block = <'{'> [ step ]+ <'}'>\nstep = <'go'> 'on'\n", "{ }"));
}
