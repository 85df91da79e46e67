//! What substitution has copied is written once again, under the author's names.

use expect_test::expect;

use crate::{program::bnfls, repairs::check};

#[test]
fn the_copied_ending_of_a_rule_that_stays_is_shared() {
    check(
        "g.ebnf",
        "cell = test | sum | '?' test sum ;
test = [ NEGATION ] NUMBER COMPARISON_SIGN [ NEGATION ] NUMBER ;
sum = [ MINUS_SIGN ] NUMBER ARITHMETIC_SIGN [ MINUS_SIGN ] NUMBER ;
",
        expect![[r#"
            cell = NEGATION NUMBER test_rest
                 | NUMBER ( test_rest | sum_rest )
                 | MINUS_SIGN NUMBER sum_rest
                 | '?' test sum ;
            test = [ NEGATION ] NUMBER test_rest ;
            test_rest = COMPARISON_SIGN [ NEGATION ] NUMBER ;
            sum = [ MINUS_SIGN ] NUMBER sum_rest ;
            sum_rest = ARITHMETIC_SIGN [ MINUS_SIGN ] NUMBER ;
        "#]],
    );
}

#[test]
fn a_short_run_that_has_tripled_gets_a_name() {
    check(
        "g.ebnf",
        "seat = 'S' [ ROW ] [ NUM ] [ '-' ] ROW NUM ;\n",
        expect![[r#"
        seat = 'S' ( ROW ( NUM [ seat_tail ] | seat_tail ) | NUM seat_tail | '-' ROW NUM ) ;
        seat_tail = [ '-' ] ROW NUM ;
    "#]],
    );
}

#[test]
fn a_ladder_that_was_unfolded_for_nothing_is_its_top_again() {
    check(
        "g.bnf",
        "<value> ::= <sum> | <text>
<text> ::= STRING | ID
<sum> ::= <term> | <sum> '+' <term>
<term> ::= <atom> | <term> '*' <atom>
<atom> ::= ID | NUM | '(' <sum> ')'
",
        expect![[r#"
            <value> ::= <sum> | STRING
            <sum> ::= <term> <sum-tail>
            <sum-tail> ::= '+' <term> <sum-tail> | ε
            <term> ::= <atom> <term-tail>
            <term-tail> ::= '*' <atom> <term-tail> | ε
            <atom> ::= ID | NUM | '(' <sum> ')'
        "#]],
    );
}

#[test]
fn an_unfolded_list_is_the_authors_list_where_there_is_one() {
    check(
        "g.ebnf",
        "file = '[' row ']' '(' pairs ')' ;
row = ID ( '..' ID | { ',' ID '=' NUM } [ ',' ] ) ;
pairs = ID '=' NUM [ ',' [ pairs ] ] ;
",
        expect![[r#"
            file = '[' row ']' '(' pairs ')' ;
            row = ID [ '..' ID | ',' [ pairs ] ] ;
            pairs = ID '=' NUM [ ',' [ pairs ] ] ;
        "#]],
    );
}

#[test]
fn each_branch_is_named_after_the_rules_that_it_was() {
    check(
        "g.ebnf",
        "step = move | turn | set | mark | [ 'stop' ] '.' ;
move = ID 'to' X Y ;
turn = ID 'by' X UNIT ;
set  = ID '=' X ;
mark = ID '=' 'mark' X ;
",
        expect![[r#"
            step = ID ( move_rest | turn_rest | set_or_mark_rest ) | [ 'stop' ] '.' ;
            move_rest = 'to' X Y ;
            turn_rest = 'by' X UNIT ;
            set_or_mark_rest = '=' ( X | mark_rest ) ;
            mark_rest = 'mark' X ;
        "#]],
    );
    check(
        "g.ebnf",
        "tag = open | note ;\nopen = '<' ID { ID '=' TEXT } '>' ;\nnote = '<' '!' TEXT '!' '>' ;\n",
        expect![[r#"
            tag = '<' ( open_rest | note_rest ) '>' ;
            open_rest = ID { ID '=' TEXT } ;
            note_rest = '!' TEXT '!' ;
        "#]],
    );
}

#[test]
fn a_lone_remainder_keeps_its_name_if_it_is_long() {
    check(
        "g.ebnf",
        "atom = ID | call ;\ncall = ID '(' [ atom { ',' atom } ] ')' ;\n",
        expect![[r#"
        atom = ID [ call_rest ] ;
        call_rest = '(' [ atom { ',' atom } ] ')' ;
    "#]],
    );
}

#[test]
fn commented_alternatives_that_differ_in_the_middle_get_a_line_each() {
    check(
        "g.ebnf",
        "test = NUM { '!' }\n     | ID '==' ID // equal\n     | ID 'in' ID // member\n",
        expect![[r#"
        test = NUM { '!' }
             | ID test_rest
        test_rest = '==' ID // equal
                  | 'in' ID // member
    "#]],
    );
}

#[test]
fn an_option_in_the_middle_becomes_a_rule_with_a_line_for_each_comment() {
    check(
        "g.ebnf",
        "atom = NUM { '!' }\n     | '(' atom ')' // plain\n     | '(' '-' atom ')' // negated\n",
        expect![[r#"
            atom = NUM { '!' }
                 | '(' atom_rest ')'
            atom_rest = atom // plain
                      | '-' atom // negated
        "#]],
    );
}

#[test]
fn a_new_name_is_spelled_as_the_last_version_spells_its_names() {
    check(
        "g.bnf",
        "list ::= item | item ',' list
item ::= 'a' 'b' | 'c'

<list> ::= <item> | <item> ';' <list>
<item> ::= 'a' 'b' | 'c'
",
        expect![[r#"
            list ::= item | item ',' list
            item ::= 'a' 'b' | 'c'

            <list> ::= <item> <list_rest>
            <list_rest> ::= ε | ';' <list>
            <item> ::= 'a' 'b' | 'c'
        "#]],
    );
}

#[test]
fn a_line_that_was_long_is_not_broken_for_being_long() {
    let long = "sentence_of_the_example = first_word_of_the_example second_word_of_the_example third_word_of_the_example last_word";
    let fixed = bnfls(&["fix"], format!("{long} {{ 'x' }} 'x' ;\n")).out;
    assert_eq!(fixed, format!("{long} 'x' {{ 'x' }} ;\n"));
}

#[test]
fn the_comments_of_two_rules_go_to_the_branch_that_they_share() {
    check(
        "g.ebnf",
        "step = move | turn | set | mark | [ 'stop' ] '.' ;
move = ID 'to' X Y ;  // moves
turn = ID 'by' X UNIT ;
set  = ID '=' X ;  // sets
mark = ID '=' 'mark' X ;  // marks
",
        expect![[r#"
            step = ID ( move_rest | turn_rest | set_or_mark_rest ) | [ 'stop' ] '.' ;
            move_rest = 'to' X Y ;  // moves
            turn_rest = 'by' X UNIT ;
            set_or_mark_rest = '=' ( X  // sets
                                   | mark_rest ) ;
            mark_rest = 'mark' X ;  // marks
        "#]],
    );
}

#[test]
fn last_alternatives_that_stand_three_times_get_a_name() {
    check(
        "g.ebnf",
        "args = ID { ',' ID } ',' '/' { ',' ID } [ ',' ( '*' ID ':' ID | '**' ID '!' ) ]
     | ID { ',' ID } [ ',' ( '*' ID ':' ID | '**' ID '!' ) ]
     | '*' ID ':' ID
     | '**' ID '!' ;
",
        expect![[r#"
            args = ID args_rest
                 | args_other ;
            args_rest = [ ',' ( ID args_rest | '/' args_after_slash | args_other ) ] ;
            args_after_slash = [ ',' ( ID args_after_slash | args_other ) ] ;
            args_other = '*' ID ':' ID
                       | '**' ID '!' ;
        "#]],
    );
}

#[test]
fn remainders_of_two_symbols_get_no_rules() {
    check(
        "g.ebnf",
        "sum = plus | minus | NUM ;\nplus = NUM '+' sum ;\nminus = NUM '-' sum ;\n",
        expect![[r#"
        sum = NUM [ '+' sum | '-' sum ] ;
    "#]],
    );
}

#[test]
fn a_stray_snake_is_not_followed_among_camel_case() {
    check(
        "g.bnf",
        "topLevel ::= letStmt | putStmt | getStmt
letStmt ::= 'let' logic_or
putStmt ::= 'put' logic_or
getStmt ::= 'get' ID
logic_or ::= logic_or 'or' ID | ID
",
        expect![[r#"
            topLevel ::= letStmt | putStmt | getStmt
            letStmt ::= 'let' logic_or
            putStmt ::= 'put' logic_or
            getStmt ::= 'get' ID
            logic_or ::= ID logicOrTail
            logicOrTail ::= 'or' ID logicOrTail | ε
        "#]],
    );
}

#[test]
fn the_repetition_of_a_removed_recursive_rule_is_written_once() {
    check(
        "g.ebnf",
        "act   = place ':=' value | ID '(' value ')' ;
place = ID | place '[' value ']' | place '.' ID ;
value = place | NUM | ID '(' value ')' ;
",
        expect![[r#"
            act   = ID ( place_rest ':=' value | '(' value ')' ) ;
            place_rest = { '[' value ']' | '.' ID } ;
            value = ID ( place_rest | '(' value ')' ) | NUM ;
        "#]],
    );
}

#[test]
fn forms_in_brackets_keep_their_names_though_they_end_alike() {
    let grammar = "\
tag = TEXT | bold | slant | link ;
bold = '(', 'b', { ATTR }, { tag }, ')' ;
slant = '(', 'i', { ATTR }, { tag }, ')' ;
link = '(', 'a', URL, TITLE, ')' ;
";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
            tag = TEXT | '(', ( bold_rest | slant_rest | link_rest ), ')' ;
            bold_rest = 'b', { ATTR }, { tag } ;
            slant_rest = 'i', { ATTR }, { tag } ;
            link_rest = 'a', URL, TITLE ;
        "#]],
    );
}

#[test]
fn what_a_rule_had_anyway_is_not_named_after_a_removed_one() {
    let grammar = "\
choice = 'if' TEST '{' BODY '}' { else_if } [ otherwise ] ;
else_if = 'else' 'if' TEST '{' BODY '}' ;
otherwise = 'else' '{' BODY '}' ;
";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        choice = 'if' TEST '{' BODY '}' [ 'else' ( choice | '{' BODY '}' ) ] ;
    "#]],
    );
}

#[test]
fn a_long_list_before_a_tail_stays_a_list() {
    let grammar = "\
<value> ::= <value> '!' | A | B | C | D | E | F | G | H
";
    check(
        "g.bnf",
        grammar,
        expect![[r#"
        <value> ::= <value-item> <value-tail>
        <value-tail> ::= '!' <value-tail> | ε
        <value-item> ::= A | B | C | D | E | F | G | H
    "#]],
    );
}

#[test]
fn an_unfinished_repair_unrolls_no_repetition_to_move_a_rule() {
    let grammar = "\
file = head { item | ';' } ;
head = [ TITLE ] { USE | ';' } ;
item = round | square ;
round = '(' round ')' | 'a' ;
square = '(' square ']' | 'b' ;
";
    assert_eq!(bnfls(&["fix"], grammar).out, grammar);
}
