//! A repair keeps what its author meant beyond the language: the trees, the lists, and what a comment is about.

use expect_test::expect;

use crate::{program::bnfls, repairs::check};

#[test]
fn an_alternative_that_another_derives_is_dropped_and_no_ladder_is_cut_up() {
    check(
        "g.ebnf",
        "stmt = call_stmt | sum ';' | 'put' ( TEXT | sum ) ;
call_stmt = ID '(' [ sum ] ')' ';' ;
sum = term { '+' term } ;
term = atom { '*' atom } ;
atom = TEXT | ID { '(' [ sum ] ')' } ;
",
        expect![[r#"
            stmt = sum ';' | 'put' sum ;
            sum = term { '+' term } ;
            term = atom { '*' atom } ;
            atom = TEXT | ID { '(' [ sum ] ')' } ;
        "#]],
    );
}

#[test]
fn an_alternative_that_another_derives_only_in_part_stays() {
    check(
        "g.ebnf",
        "stmt = ID [ '!' | '?' ] ';' | atom ';' ;\natom = NUM | ID [ '!' ] ;\n",
        expect![[r#"
        stmt = ID [ '!' | '?' ] ';' | NUM ';' ;
    "#]],
    );
}

#[test]
fn a_lambda_takes_all_that_follows() {
    check(
        "g.ebnf",
        "term = '\\\\' ID '.' term | term term | ID | '(' term ')' ;\n",
        expect![[r#"
        term = binder | application [ binder ] ;
        binder = '\\' ID '.' term ;
        application = term_item { term_item } ;
        term_item = ID | '(' term ')' ;
    "#]],
    );
    check(
        "g.ebnf",
        "type = type '->' type | 'forall' ID '.' type | ID ;\n",
        expect![[r#"
        type = ID [ '->' type ] | 'forall' ID '.' type ;
    "#]],
    );
}

#[test]
fn a_binder_is_cut_short_only_to_finish_the_grammar_and_the_step_says_so() {
    let text = "e = e '+' e | 'let' ID '=' e 'in' e | NUM ;\n";
    check(
        "g.ebnf",
        text,
        expect![[r#"
        e = unary { '+' unary } ;
        unary = 'let' ID '=' e 'in' unary | NUM ;
    "#]],
    );
    assert!(bnfls(&["fix"], text).err.contains("`'let' ID '=' e 'in'` then takes only the next operand"));
    expect![[r#"
        e = factor { '+' factor } ;
        factor = 'let' ID '=' e 'in' e | NUM ;
    "#]]
    .assert_eq(&bnfls(&["fix", "--gentle"], text).out);
}

#[test]
fn a_repeated_alternative_is_dropped_with_a_question() {
    let run = bnfls(&["fix"], "axis = 'X' | 'Y' | 'X' ;\n");
    assert!(run.err.contains("dropped the second `'X'` of `axis`; was it meant to be another?"), "{}", run.err);
}

#[test]
fn a_list_of_operands_stays_a_list_before_a_repetition() {
    check(
        "g.ebnf",
        "value = 'new' ID [ '!' ]
      | value '[' value ']'
      | '(' value ')'
      | 'yes' | 'no'   (* truth *)
      | ID ;
",
        expect![[r#"
            value = primary { '[' value ']' } ;
            primary = 'new' ID [ '!' ]
                    | '(' value ')'
                    | 'yes' | 'no' (* truth *)
                    | ID ;
        "#]],
    );
}

#[test]
fn comments_stay_above_a_remainder_and_beside_its_name() {
    check(
        "g.ebnf",
        "item ::=
      func   // code
    | alias  // a type

// fn f() {}
func ::=
      [ 'pub' ] 'fn' ID '(' ')'

// type T = U
alias ::=
      [ 'pub' ] 'type' ID '=' ID
",
        expect![[r#"
            item ::=
                  [ 'pub' ] ( func_rest  // code
                            | alias_rest )  // a type

            // fn f() {}
            func_rest ::=
                  'fn' ID '(' ')'

            // type T = U
            alias_rest ::=
                  'type' ID '=' ID
        "#]],
    );
}

#[test]
fn the_title_of_a_section_stays_when_its_first_rule_goes() {
    check(
        "g.ebnf",
        "top = { entry } ;

(* Building blocks *)
pair = ID ':' NUM ;
map = '{' top '}' ;
entry = pair | ID map ;
",
        expect![[r#"
            top = { entry } ;

            (* Building blocks *)
            pair_rest = ':' NUM ;
            map = '{' top '}' ;
            entry = ID ( pair_rest | map ) ;
        "#]],
    );
}

#[test]
fn two_comments_for_one_line_follow_one_another() {
    let text = "atom = '(' ')'  // unit\n     | NUM      // number\n     | '(' ')'  // no arguments\n     | ID+\n";
    check(
        "g.ebnf",
        text,
        expect![[r#"
            atom = '(' ')'  // unit // no arguments
                 | NUM      // number
                 | ID+
        "#]],
    );
}

#[test]
fn a_terminator_on_its_own_line_stays_under_the_bars() {
    check(
        "g.bnf",
        "list : ID\n     | list ',' ID\n     ;\n",
        expect![[r#"
        list : ID list_tail
             ;
        list_tail : ',' ID list_tail
                  | ''
                  ;
    "#]],
    );
}

#[test]
fn a_rule_that_is_yet_to_be_written_is_not_removed() {
    let text = "page ::= gap field* gap 'end'\ngap ::= BLANK+\nfield ::=\n";
    assert_eq!(bnfls(&["fix"], text).out, text);
}

#[test]
fn what_is_left_of_a_rule_is_named_in_both_of_its_users() {
    check(
        "g.ebnf",
        "stmt = ID '=' atom ';' | call ';' ;\natom = NUM | ID | call ;\ncall = ID '(' [ atom { ',' atom } ] ')' ;\n",
        expect![[r#"
            stmt = ID ( '=' atom | call_rest ) ';' ;
            atom = NUM | ID [ call_rest ] ;
            call_rest = '(' [ atom { ',' atom } ] ')' ;
        "#]],
    );
}

#[test]
fn operators_in_angle_brackets_have_their_usual_levels() {
    let run = bnfls(&["fix"], "<T> -> <T> <&&> <T>\n<T> -> <T> <||> <T>\n<T> -> <id>\n");
    assert!(run.err.contains("assuming `<&&>` (left) before `<||>` (left)"), "{}", run.err);
}

#[test]
fn a_title_stays_though_it_speaks_of_the_rule_that_goes() {
    check(
        "g.ebnf",
        "item = func | ID ';' | '{' params '}' ;\n\n(* Functions *)\nfunc = ID params ;\n\nparams = '(' [ ID ] ')' ;\n",
        expect![[r#"
            item = ID ( params | ';' ) | '{' params '}' ;

            (* Functions *)

            params = '(' [ ID ] ')' ;
        "#]],
    );
}

#[test]
fn a_new_rule_that_only_loops_is_a_repetition() {
    check(
        "g.ebnf",
        "block = '{' { step } [ last ] '}' ;\nstep = last | 'go' ;\nlast = 'ret' ID ;\n",
        expect![[r#"
            block = '{' { last | 'go' } '}' ;
            last = 'ret' ID ;
        "#]],
    );
}

#[test]
fn substituting_a_rule_that_derives_nothing_is_pointed_out() {
    let run = bnfls(&["fix"], "go = 'stop' | up | down ;\nup = 'move' up ;\ndown = 'move' 'down' ;\n");
    assert!(run.err.contains("note: `up` was substituted, but derives no sentence"), "{}", run.err);
}

#[test]
fn the_mark_that_ends_a_statement_stays_with_its_beginning() {
    check(
        "g.bnf",
        "<stmt> ::= 'return' ';' | 'return' <sum> ';' | <use>\n<use> ::= ';' | <sum> ';'\n<sum> ::= NUM\n",
        expect![[r#"
            <stmt> ::= 'return' <sum-opt> ';' | <use>
            <sum-opt> ::= ε | <sum>
            <use> ::= ';' | <sum> ';'
            <sum> ::= NUM
        "#]],
    );
    check(
        "g.bnf",
        "<stmt> ::= 'if' X 'fi' | 'if' X 'else' X 'fi'\n",
        expect![[r#"
        <stmt> ::= 'if' X <stmt-rest> 'fi'
        <stmt-rest> ::= ε | 'else' X
    "#]],
    );
}

#[test]
fn the_operand_of_several_operators_is_written_once() {
    check(
        "g.ebnf",
        "sum = sum '+' term | sum '-' term | term ;\nterm = NUM [ '!' ] ;\n",
        expect![[r#"
        sum = term { ( '+' | '-' ) term } ;
        term = NUM [ '!' ] ;
    "#]],
    );
    check(
        "g.ebnf",
        "sum = sum '+' term // adds\n    | sum '-' term // takes\n    | term ;\nterm = NUM [ '!' ] ;\n",
        expect![[r#"
            sum = term { '+' term // adds
                       | '-' term } ; // takes
            term = NUM [ '!' ] ;
        "#]],
    );
}

#[test]
fn a_row_of_one_terminal_needs_no_rule_for_it() {
    check(
        "g.bnf",
        "<line> ::= <line> <line> | '-'\n",
        expect![[r#"
        <line> ::= '-' <line-tail>
        <line-tail> ::= '-' <line-tail> | ε
    "#]],
    );
}

#[test]
fn an_ending_that_is_copied_keeps_the_name_of_its_rule() {
    check(
        "g.bnf",
        "decl ::= field | method
field ::= type NAME ';'
method ::= result NAME '(' NAME ')' BODY
result ::= 'void' | type
type ::= 'int' | 'bool'
",
        expect![[r#"
            decl ::= type NAME decl_rest | 'void' NAME method_rest
            decl_rest ::= ';' | method_rest
            method_rest ::= '(' NAME ')' BODY
            type ::= 'int' | 'bool'
        "#]],
    );
}

#[test]
fn new_text_has_no_commas_where_the_file_has_hardly_any() {
    check(
        "g.ebnf",
        "trip = 'go' way 'now' | 'go' way 'later' 'on' ;\nway = 'up', 'hill' [ ',' 'fast' ] ;\n",
        expect![[r#"
            trip = 'go' way ( 'now' | 'later' 'on' ) ;
            way = 'up', 'hill' [ ',' 'fast' ] ;
        "#]],
    );
}

#[test]
fn what_instaparse_hides_stays_hidden() {
    let grammar = "trip = <'go'> way <( ',' 'then' )?> ',' way\nway = 'up' | 'up' #'[0-9]+'\n";
    let fixed = bnfls(&["fix"], grammar).out;
    assert_eq!(fixed, "trip = <'go'> way <( ',' 'then' )?> ',' way\nway = 'up' #'[0-9]+'?\n");
}

#[test]
fn a_phrase_for_gocc_gets_no_operator_from_its_lexer() {
    let lexer = "!whitespace : ' ' ;\n_digit : '0'-'9' ;\nnumber : _digit { _digit } ;\n";
    check(
        "g.bnf",
        &format!("{lexer}Sum : Sum \"+\" number | number ;\n"),
        expect![[r#"
        !whitespace : ' ' ;
        _digit : '0'-'9' ;
        number : _digit { _digit } ;
        Sum : number Sum_tail ;
        Sum_tail : "+" number Sum_tail | '' ;
    "#]],
    );
}

#[test]
fn every_named_comparison_has_one_level() {
    check(
        "g.ebnf",
        "e = e LT e | e GE e | e NE e | e TIMES e | [ MINUS ] NUM ;\n",
        expect![[r#"
        e = term { ( LT | GE | NE ) term } ;
        term = factor { TIMES factor } ;
        factor = [ MINUS ] NUM ;
    "#]],
    );
}

#[test]
fn no_group_is_added_where_a_parenthesis_is_a_bare_terminal() {
    check(
        "g.bnf",
        "<list> ::= <list> , <item> | <item> | top\n<item> ::= ( <list> ) | x { x }*\n",
        expect![[r#"
            <list> ::= <list-item> { , <item> }*
            <list-item> ::= <item> | top
            <item> ::= ( <list> ) | x { x }*
        "#]],
    );
}

#[test]
fn a_gentle_repair_cuts_no_binder_short_for_an_lr_target() {
    let grammar = "(* bnfls: target lalr1 *)\ne = e '+' e | 'let' ID '=' e 'in' e | NUM ;\n";
    assert!(bnfls(&["fix"], grammar).out.contains("'in' unary"));
    let gentle = bnfls(&["fix", "--gentle"], grammar).out;
    assert!(gentle.contains("'in' e |") && !gentle.contains("e '+' e"), "{gentle}");
}

#[test]
fn what_is_left_of_a_call_is_written_once_for_both_its_users() {
    check(
        "g.ebnf",
        "stmt = ID '=' atom | call | 'stop' ;\natom = NUM | ID | call ;\ncall = ID '(' [ atom ] ')' ;\n",
        expect![[r#"
            stmt = ID ( '=' atom | call_rest ) | 'stop' ;
            atom = NUM | ID [ call_rest ] ;
            call_rest = '(' [ atom ] ')' ;
        "#]],
    );
}

#[test]
fn a_power_binds_tighter_than_a_sign_unless_declared_otherwise() {
    check(
        "g.ebnf",
        "e = e '+' e | e '^' e | '-' e | NUM | '(' [ e ] ')' ;\n",
        expect![[r#"
        e = unary { '+' unary } ;
        unary = '-' unary | power ;
        power = primary [ '^' unary ] ;
        primary = NUM | '(' [ e ] ')' ;
    "#]],
    );
    let declared = |first: &str, second: &str| {
        format!("%token NUM\n%right {first}\n%right {second}\n%%\ne : e '^' e | '-' e %prec NEG | NUM ;\n")
    };
    check(
        "g.y",
        &declared("NEG", "'^'"),
        expect![[r#"
            %token NUM
            %right NEG
            %right '^'
            %%
            e : '-' e %prec NEG | power ;
            power : NUM power_rest ;
            power_rest : '^' e | /* empty */ ;
        "#]],
    );
    check(
        "g.y",
        &declared("'^'", "NEG"),
        expect![[r#"
        %token NUM
        %right '^'
        %right NEG
        %%
        e : unary e_rest ;
        e_rest : '^' e | /* empty */ ;
        unary : '-' unary | NUM ;
    "#]],
    );
}

#[test]
fn a_prefix_that_cannot_stay_as_loose_as_declared_is_named() {
    let run = bnfls(&["fix"], "%token ID NOT EQ\n%right NOT\n%left EQ\n%%\nc : NOT c | c EQ c | ID ;\n");
    assert!(run.err.contains("`NOT` then takes only the next operand"), "{}", run.err);
}

#[test]
fn declared_levels_that_cannot_be_written_are_not_flattened() {
    let grammar = "%token NUM\n%left '+'\n%left '*'\n%%\ne : e '+' e | e '*' e | '-' e { $$ = -$2; } | NUM ;\n";
    assert_eq!(bnfls(&["fix"], grammar).out, grammar);
}

#[test]
fn antlr_s_operators_bind_in_the_order_of_their_alternatives() {
    check(
        "g.g4",
        "grammar G;\ne : <assoc=right> e '?' e | e '&' e | e '==' e | ID ;\n",
        expect![[r#"
        grammar G;
        e : intersection ( '==' intersection )* ;
        intersection : conditional ( '&' conditional )* ;
        conditional : ID ( '?' conditional )? ;
    "#]],
    );
}

#[test]
fn beside_and_an_equals_sign_compares() {
    check(
        "g.ebnf",
        "c = c 'AND' c | c '=' c | c 'in' c | c '+' c | ID [ '!' ] ;\n",
        expect![[r#"
        c = comparison { 'AND' comparison } ;
        comparison = sum { ( '=' | 'in' ) sum } ;
        sum = factor { '+' factor } ;
        factor = ID [ '!' ] ;
    "#]],
    );
}

#[test]
fn independent_options_are_written_once() {
    check(
        "g.ebnf",
        "q = 'get' | 'get' from | 'get' to | 'get' from to ;\nfrom = 'from' ID ;\nto = 'to' [ ID ] ;\n",
        expect![[r#"
            q = 'get' [ from ] [ to ] ;
            from = 'from' ID ;
            to = 'to' [ ID ] ;
        "#]],
    );
}

#[test]
fn a_comment_above_the_colon_goes_with_the_first_alternative_if_others_have_theirs() {
    check(
        "g.y",
        "%token ID\n%%\nstmt\n    /* sets */\n    : ID '=' ID\n    /* calls */\n    | ID '(' ')'\n    ;\n",
        expect![[r#"
            %token ID
            %%
            stmt
                : ID stmt_rest
                ;
            stmt_rest
                /* sets */
                : '=' ID
                /* calls */
                | '(' ')'
                ;
        "#]],
    );
}

#[test]
fn a_list_that_has_one_item_in_two_ways_is_one_repetition() {
    check(
        "g.ebnf",
        "list = list item | item | ε ;\nitem = 'a' [ '!' ] | 'b' ;\n",
        expect![[r#"
        list = { item } ;
        item = 'a' [ '!' ] | 'b' ;
    "#]],
    );
}

#[test]
fn a_comment_beats_antlr_s_order() {
    let run = bnfls(&["fix"], "grammar G;\n// bnfls: left '&'\n// bnfls: left '=='\ne : e '&' e | e '==' e | ID ;\n");
    assert!(run.err.contains("as declared: `==` (left) before `&` (left)"), "{}", run.err);
}
