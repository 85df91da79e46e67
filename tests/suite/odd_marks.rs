//! A mark that no known reading explains is read plainly, and pointed out.

use serde_json::{Value, json};

use crate::program::{bnfls, checked, each};

/// The messages of `other-reading`.
fn notes(grammar: &str) -> Value {
    let report = checked(grammar);
    each(&report["diagnostics"]).filter(|it| it["code"] == "other-reading").map(|it| it["message"].clone()).collect()
}

#[test]
fn an_unquoted_mark_among_quoted_terminals_gets_one_note() {
    let grammar = "walk ::= 'go' place§ 'by' way§\nplace ::= 'home'§\nway ::= 'foot'\n";
    assert_eq!(
        notes(grammar),
        json!(["`§` has no quotes and no meaning that bnfls knows here, so it is read as a terminal"])
    );
    assert_eq!(notes(&format!("// bnfls: terminals mixed\n{grammar}")), json!([]));
    assert_eq!(notes("<walk> ::= 'go' <way> : 'stop'\n<way> ::= 'by' : 'foot' ','\n").as_array().unwrap().len(), 1);
}

#[test]
fn punctuation_that_is_bare_by_habit_gets_none() {
    assert_eq!(
        notes("<walk> ::= 'go' <way> , <way> : <way> ; <op>\n<way> ::= 'foot' = 'feet'\n<op> ::= + | -\n"),
        json!([])
    );
}

#[test]
fn a_sign_between_two_symbols_gets_a_note_unless_suffixes_stand_apart() {
    let grammar = "walk = 'go' + ( 'up' | 'down' )* 'stop' ;\n";
    assert_eq!(notes(grammar), json!(["`+` stands between two symbols, and is read as \"one or more\" of the first"]));
    assert_eq!(notes(&grammar.replace(")*", ") *")), json!([]));
}

#[test]
fn an_ellipsis_that_is_no_range_gets_a_note() {
    assert_eq!(
        notes("day = 'Mon' | 'Tue' | ... ;\n"),
        json!(["what `...` leaves out is not known, so it is read as one terminal"])
    );
    assert_eq!(notes("day = '1' | ... | '7' | name ;\nname = ... ;\n"), json!([]));
}

#[test]
fn a_call_of_no_rule_gets_a_note() {
    assert_eq!(
        notes("line ::= UNLESS('#', text) 'end'\ntext ::= 'x'\n"),
        json!(["`UNLESS` has no rule, so it is read as a terminal, and its arguments as a sequence"])
    );
    assert_eq!(notes("line ::= WORD(text | '#') 'end'\ntext ::= 'x'\n"), json!([]));
}

#[test]
fn a_second_blank_alternative_gets_a_note() {
    let message = "this rule has several blank alternatives, and each is read as the empty string";
    assert_eq!(notes("way = 'up' | 'down' |\nway = 'left' | 'right' |\n"), json!([message]));
    assert_eq!(notes("way = 'up' | 'down' |\n"), json!([]));
}

#[test]
fn parentheses_that_only_make_a_cycle_are_terminals_or_get_a_note() {
    let cycle = "<sum> ::= <atom> <more>\n<more> ::= '+' <sum> | ε\n<atom> ::= 'f' '(' ')' | ( <sum> )\n";
    assert_eq!(checked(cycle)["ll1"], true);
    assert_eq!(
        notes("<sum> ::= <atom> '!'\n<atom> ::= 'f' '(' ')' | ( <sum> )\n"),
        json!(["these brackets are not read as terminals, which makes the rule left-recursive"])
    );
}

#[test]
fn a_rule_that_has_its_choices_in_two_places_may_be_two_versions() {
    assert_eq!(
        notes("way → up | side\nside → left | right\nway → down | side now\n"),
        json!(["`way` is defined again (1 such rule in all); the alternatives of all definitions are read together"])
    );
}

#[test]
fn operators_in_a_row_and_a_dollar_before_a_rule_get_notes() {
    assert_eq!(notes("sum = 'n' [ '+' '-' 'n' ]* ;\n"), json!(["these operators are read as a sequence"]));
    assert_eq!(notes("step = 'n' [ '+' '+' ] ;\n"), json!([]));
    assert_eq!(notes("walk = 'go' $way\nway = 'up'\n").as_array().unwrap().len(), 1);
}

#[test]
fn fix_leaves_a_rule_alone_that_may_be_misread() {
    let odd = "<walk> ::= 'go' <way>§ | 'go' <stop>§ | 'run'§\n<stop> ::= 'home' <place>\n<place> ::= 'town' '.'\n";
    let grammar = format!("{odd}<way> ::= 'up' | 'up' 'high'\n");
    let fixed = bnfls(&["fix"], &grammar);
    assert_eq!(fixed.out, format!("{odd}<way> ::= 'up' <way-rest>\n<way-rest> ::= ε | 'high'\n"));
    assert!(fixed.err.contains("the rule may be misread"), "{}", fixed.err);
    assert_eq!(bnfls(&["fix"], format!("// bnfls: terminals mixed\n{grammar}")).status, 0);
    let nested = "let -> 'let' kind [ '=' value ] [ 'in' let ]\nkind -> NAME | [ kind ]\nvalue -> '0' | '1'\n";
    assert_eq!(bnfls(&["fix"], nested).out, nested);
}

#[test]
fn a_start_that_is_guessed_says_so_where_it_leaves_a_rule_out() {
    let grammar = "step ::= 'up'\nrow ::= step step\nwalk ::= 'go' row\nrest ::= 'sit'\n";
    assert!(bnfls(&["check"], grammar).out.contains("`walk` is only guessed to be the start"));
    assert!(!bnfls(&["check", "--start", "walk"], grammar).out.contains("guessed"));
}

#[test]
fn empty_square_brackets_are_pointed_out() {
    assert_eq!(
        notes("value = 'true' | 'false' | []\n"),
        json!(["these brackets hold nothing, so they are read as the empty string"])
    );
}

#[test]
fn rules_that_never_name_one_another_are_pointed_out() {
    let titled = [
        "Trip\tTR = LG { LG } .",
        "Leg\tLG = 'go' PL .",
        "Place\tPL = TW | HM .",
        "Town\tTW = 't' .",
        "Home\tHM = 'h' TR .",
    ];
    assert_eq!(
        notes(&titled.join("\n")),
        json!(["no rule uses another, so every name in a body is read as a terminal"])
    );
}

#[test]
fn a_rare_comma_between_two_names_gets_a_note() {
    let grammar = "trip ::= 'from' place 'to' places 'by' way ','?\nplaces ::= place | place, places\nplace ::= 'home' NAME\nway ::= 'foot'\n";
    assert_eq!(
        notes(grammar),
        json!(["this comma is read as joining two symbols, as a space does elsewhere in the file"])
    );
    assert_eq!(notes("trip = 'from', place, way ;\nplace = 'home' NAME ;\nway = 'foot' ;\n"), json!([]));
}

#[test]
fn a_possible_reading_with_other_conflicts_gets_a_note() {
    let grammar = "turn = 'left' | 'left' 'again' | steps 'stop' ;\nsteps = nil | 'step' NUM | 'skip' NUM ;\nback = turn 'undo' ;\n";
    assert_eq!(
        notes(&grammar.replace("'stop'", "'step'")),
        json!(["`nil` is read as a terminal; read as the empty string, the grammar would have more conflicts"])
    );
    assert_eq!(notes(grammar), json!([]));
}

#[test]
fn a_terminal_that_is_used_as_epsilon_would_be_gets_a_note() {
    let grammar = "trip -> go steps stops sign\nsteps -> step steps | 3\nstops -> stop stops | 3\nsign -> done | 3\n";
    let message = "`3` is read as a terminal, though it only stands alone and ends lists, as the empty string would";
    assert_eq!(notes(grammar), json!([message]));
    assert_eq!(notes(&grammar.replace("go steps", "go 3 steps")), json!([]));
}

#[test]
fn a_lone_lambda_in_a_long_list_gets_a_note() {
    let grammar = "call = 'call' value ;\nvalue = NUM | TEXT | lambda ;\n";
    assert_eq!(notes(grammar), json!(["`lambda` has no rule, so it is read as the empty string"]));
    assert_eq!(notes(&format!("{grammar}more = ',' more | lambda ;\n")), json!([]));
    assert_eq!(notes(&grammar.replace("TEXT | ", "")), json!([]));
}

#[test]
fn dots_that_may_leave_something_out_and_spaced_angles_get_a_note() {
    let one_or_more = json!(["`...` is read as \"one or more\" of the symbol before it"]);
    assert_eq!(notes("decl ::= kind NAME\nkind ::= 'int' | 'real' ...\n"), one_or_more);
    assert_eq!(notes("all ::= item* '.'\nitem ::= 'def' NAME ... ';'\n"), one_or_more);
    assert_eq!(notes("all ::= item ... '.'\nitem ::= 'def' NAME ';'\n"), json!([]));
    assert_eq!(
        notes("form = 'a' | '(' form < form > ')'\n"),
        json!(["`< form >` is read as the name of a rule, and its brackets as no symbols"])
    );
}

#[test]
fn a_space_that_only_stands_alone_gets_a_note() {
    let grammar = "<call> ::= 'call' <args> <body>\n<args> ::= '(' ID ')' | ' '\n<body> ::= 'do' <call> | ' '\n";
    let message = "`' '` is read as a space in the input, though it only stands alone, as the empty string would";
    assert_eq!(notes(grammar), json!([message]));
    assert_eq!(notes("<line> ::= <gap> 'go' <pad>\n<gap> ::= ' ' | '_'\n<pad> ::= ' ' | '.'\n"), json!([]));
}

#[test]
fn a_file_with_the_codes_of_abnf_has_no_other_reading() {
    assert_eq!(notes("path = 1*( word / \"/\" )\nword = 1*letter\nletter = %x61-7A\n"), json!([]));
}

#[test]
fn a_choice_by_two_words_that_are_spelled_alike_gets_a_note() {
    let words = "cell = letter | cell letter ;\ntask = letter | task letter ;\n";
    let message =
        "`cell` and `task` are spelled alike, but read as two tokens; read as one, `step` would have a conflict";
    assert_eq!(notes(&format!("step = cell '=' NUM | task '(' ')' | 'stop' ;\n{words}"))[0], message);
    assert_eq!(notes(&format!("step = 'set' cell | 'run' task ;\n{words}")).as_array().unwrap().len(), 1);
}

#[test]
fn a_bar_or_an_angle_that_seems_to_be_missing_gets_a_note() {
    assert_eq!(
        notes("S -> if c then S Else | go\nElse -> else S ε\n"),
        json!(["`ε` follows other symbols, so it adds nothing, and this alternative is not empty"])
    );
    assert_eq!(
        notes("test = ID sign ID ;\nsign = '<' | '<=' | '>' '>=' | '==' ;\n"),
        json!(["`'>'` and `'>='` are read as one sequence, in a list of single symbols"])
    );
    assert_eq!(notes("test = ID sign ID ;\nsign = '<' | '<=' | '>' '>' | '==' ;\n"), json!([]));
    assert_eq!(
        notes("<step> ::= say sum> ; | set <sum>\n<sum> ::= id | num\n"),
        json!(["`>` is read as a terminal, though it may close the name before it"])
    );
}
