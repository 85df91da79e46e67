//! A comment on one alternative never comes to describe another, in a repair or a conversion.

use expect_test::expect;

use crate::{program::bnfls, repairs::check};

#[test]
fn a_lone_comment_keeps_a_line_for_its_alternative() {
    check(
        "g.ebnf",
        "row = CELL '!'\n    | CELL ';'  (* old *)\n    | { BLANK } '.' ;\n",
        expect![[r#"
        row = CELL ( '!'
                   | ';' )  (* old *)
            | { BLANK } '.' ;
    "#]],
    );
    check(
        "g.ebnf",
        "all = all 'and' WORD\n    | all WORD  (* the same *)\n    | WORD [ '?' ] ;\n",
        expect![[r#"
        all = WORD [ '?' ] { 'and' WORD
                           | WORD } ;  (* the same *)
    "#]],
    );
    check(
        "g.ebnf",
        "kind = '(' kind ')'\n     | '(' ')'  (* unit *)\n     | 'int' [ '?' ] ;\n",
        expect![[r#"
        kind = '(' kind_opt ')'
             | 'int' [ '?' ] ;
        kind_opt = kind
                 | "" ;  (* unit *)
    "#]],
    );
}

#[test]
fn titles_stay_above_their_groups_of_alternatives() {
    let grammar = "<order> ::=
    // walking
      'go' N
    | 'go' 'to' PLACE
    // drawing
    | 'pen' 'up'
    | 'pen' 'down'
";
    check(
        "g.bnf",
        grammar,
        expect![[r#"
        <order> ::=
            // walking
              'go' <order-after-go>
            // drawing
            | 'pen' <order-after-pen>
        <order-after-go> ::=
              N
            | 'to' PLACE
        <order-after-pen> ::=
              'up'
            | 'down'
    "#]],
    );
}

#[test]
fn the_comment_of_a_merged_rule_does_not_head_the_whole() {
    let grammar = "stmt  ::= table | index | 'DONE'
# Rows.
table ::= 'NEW' 'TABLE' NAME '(' NAME+ ')'
# Keys.
index ::= 'NEW' 'SOLE'? 'INDEX' NAME 'ON' NAME '(' NAME+ ')'
";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        stmt  ::= table_or_index | 'DONE'
        table_or_index ::= 'NEW' ( 'TABLE'  # Rows.
                                 | 'SOLE'? 'INDEX' NAME 'ON' ) NAME '(' NAME+ ')'  # Keys.
    "#]],
    );
}

#[test]
fn convert_keeps_comments_beside_the_alternatives_of_a_group() {
    let grammar = "jobs ::= JOB ( ';' JOB     /* in turn */\n             | '&' JOB )*  /* at once */\n";
    let converted = ["iso", "yacc", "gbnf"].map(|to| bnfls(&["convert", "--to", to], grammar).out);
    expect![[r#"
        jobs = JOB, { ";", JOB  (* in turn *)
                    | "&", JOB } ;  (* at once *)

        %token JOB
        %%
        jobs      : JOB jobs_list ;
        jobs_list : ';' JOB jobs_list  /* in turn */
                  | '&' JOB jobs_list  /* at once */
                  | %empty ;

        # bnfls: notation gbnf
        root ::= jobs
        jobs ::= JOB ( ";" JOB |  # in turn
                       "&" JOB )*  # at once
        JOB  ::= "JOB"
    "#]]
    .assert_eq(&converted.join("\n"));
}

#[test]
fn convert_keeps_the_lines_of_a_comment_together() {
    let grammar = "/*
 * An operand.
 * It has no sign.
 */
<atom> ::= NUM
         | '!' NUM  // factorial;
                    // whole numbers only
         | '(' <atom> ')'
";
    expect![[r#"
        (* An operand. *)
        (* It has no sign. *)
        atom = NUM
             | "!", NUM  (* factorial; *)
                         (* whole numbers only *)
             | "(", atom, ")" ;
    "#]]
    .assert_eq(&bnfls(&["convert", "--to", "iso"], grammar).out);
}

#[test]
fn the_comments_of_a_removed_rule_go_where_it_went() {
    check(
        "g.bnf",
        "stmt → set | call | skip\n// stores a value\nset → id = id\ncall → id ( )  // runs a routine\n",
        expect![[r#"
            stmt → id stmt' | skip
            stmt' → = id  // stores a value
                  | ( )  // runs a routine
        "#]],
    );
}

#[test]
fn a_comment_goes_with_what_only_its_alternative_has() {
    check(
        "g.ebnf",
        "put = [ 'at' N ] 'is' N  (* a cell *)\n    | 'is' N  (* the whole *)\n    | 'no' ;\n",
        expect![[r#"
            put = 'at' N 'is' N  (* a cell *)
                | 'is' N  (* the whole *)
                | 'no' ;
        "#]],
    );
    check(
        "g.ebnf",
        "let = 'let' ID  (* bare *)\n    | 'let' ID [ '=' N ]  (* with a value *)\n    | 'no' ;\n",
        expect![[r#"
            let = 'let' ID [ '=' N ]  (* with a value *) (* bare *)
                | 'no' ;
        "#]],
    );
}

#[test]
fn a_comment_that_is_indented_under_an_alternative_goes_with_it() {
    let grammar = r#"order = "buy" thing
      | "sell" thing
          (* at any price *)
      | "buy" thing "from" NAME ;
thing = NAME ;
"#;
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        order = "buy" thing [ "from" NAME ]
              | "sell" thing ;
                  (* at any price *)
        thing = NAME ;
    "#]],
    );
}

#[test]
fn a_comment_after_a_bar_is_about_the_alternative_below() {
    let grammar = "%token ID SHOW STOP
%%
stmt: /* one */
      SHOW ID
    | /* halts */
      STOP
    | /* two */
      SHOW ID ',' ID
    ;
";
    check(
        "g.y",
        grammar,
        expect![[r#"
        %token ID SHOW STOP
        %%
        stmt:
              SHOW ID stmt_rest
            | /* halts */
              STOP
            ;
        stmt_rest: /* one */
              /* empty */
            | /* two */
              ',' ID
            ;
    "#]],
    );
    expect![[r#"
        (* bnfls: token SHOW, ID, STOP *)
        (* %token ID SHOW STOP *)
        stmt = SHOW, ID  (* one *)
             | STOP  (* halts *)
             | SHOW, ID, ",", ID ;  (* two *)
    "#]]
    .assert_eq(&bnfls(&["convert", "--to", "iso"], grammar).out);
}

#[test]
fn a_title_stays_with_its_section_when_an_earlier_one_takes_an_alternative() {
    let grammar = "stmt =
    (* declarations *)
    ID ':' TYPE
  | 'const' ID
    (* actions *)
  | ID '=' NUM
  | 'show' ID [ '!' ]
  ;
";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        stmt =
            (* declarations *)
            ID ( ':' TYPE | '=' NUM )
          | 'const' ID
            (* actions *)
          | 'show' ID [ '!' ]
          ;
    "#]],
    );
}

#[test]
fn a_comment_does_not_come_to_cover_what_is_merged_with_its_alternative() {
    check(
        "g.ebnf",
        "num ::= NUM  // whole\n      | NUM '.' NUM\n      | 'nan' '!'?\n",
        expect![[r#"
        num ::= NUM  // whole
                ( '.' NUM )?
              | 'nan' '!'?
    "#]],
    );
    let grammar = "all  ::= stmt call+
stmt ::= call
       | ID '=' ID  // sets
call ::= ID '(' ')' | '@' ID
";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        all  ::= stmt call+
        stmt ::= ID ( '(' ')'
                    | '=' ID )  // sets
               | '@' ID
        call ::= ID '(' ')' | '@' ID
    "#]],
    );
}

#[test]
fn convert_gives_the_comments_of_a_declaration_new_marks() {
    let grammar = "/** Sums. */\n%token NUM /* a number */\n%%\nsum: NUM ;\n";
    expect![[r#"
        (* bnfls: token NUM *)
        (* bnfls: notation iso *)
        (* Sums. *)
        (* %token NUM *)
        (* a number *)
        sum = NUM ;
    "#]]
    .assert_eq(&bnfls(&["convert", "--to", "iso"], grammar).out);
}

#[test]
fn the_heading_of_a_rule_that_went_through_others_stays_where_it_was() {
    let grammar = "\
top = step [ spare ] ;

step = move | ID '=' NUM ;

move = walk ;

(* Either gait will do.
   The second is faster. *)
walk = ID 'slowly' | 'run' ID ;

spare = 'x' top ;
";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
            top = step [ spare ] ;

            step = ID ( 'slowly' | '=' NUM ) | 'run' ID ;

            (* Either gait will do.
               The second is faster. *)

            spare = 'x' top ;
        "#]],
    );
}

#[test]
fn the_comment_of_an_alternative_that_passes_on_stays_on_its_level() {
    let grammar = "\
<sum> ::= <sum> '+' <term>  // adds
        | <term>            // passes on
<term> ::= <term> '*' NUM | NUM
";
    check(
        "g.bnf",
        grammar,
        expect![[r#"
        <sum> ::= <term> <sum-tail> // passes on
        <sum-tail> ::= '+' <term> <sum-tail>  // adds
                     | ε
        <term> ::= NUM <term-tail>
        <term-tail> ::= '*' NUM <term-tail> | ε
    "#]],
    );
}

#[test]
fn the_comment_of_the_shortest_alternative_goes_to_the_empty_rest() {
    let grammar = "\
test = sum 'in' sum        (* member *)
     | sum 'in' 'all' sum  (* of each *)
     | sum '<' sum         (* less *)
     | sum ;               (* plain *)
sum = ID ;
";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        test = sum test_rest ;
        test_rest = 'in' test_after_in
                  | '<' sum        (* less *)
                  | "" ;           (* plain *)
        test_after_in = sum        (* member *)
                      | 'all' sum ;  (* of each *)
        sum = ID ;
    "#]],
    );
}

#[test]
fn rules_under_titles_leave_their_rests_there() {
    let grammar = "\
<decl> ::= <flag> | <hook>

// --- Flags ---
<flag> ::= 'let' ID '!'

// --- Hooks ---
<hook> ::= 'let' ID '(' ')'
";
    check(
        "g.bnf",
        grammar,
        expect![[r#"
        <decl> ::= 'let' ID <decl-rest>

        <decl-rest> ::= <flag-rest> | <hook-rest>

        // --- Flags ---
        <flag-rest> ::= '!'

        // --- Hooks ---
        <hook-rest> ::= '(' ')'
    "#]],
    );
}

#[test]
fn rules_with_doc_comments_leave_their_rests_there() {
    let grammar = "\
grammar G;
step : store | run ;
/** Stores a value. */
store : ID '=' ID ';' ;
/** Runs a task. */
run : ID '(' ')' ';' ;
ID : [a-z]+ ;
";
    check(
        "g.g4",
        grammar,
        expect![[r#"
        grammar G;
        step : ID ( store_rest | run_rest ) ';' ;
        /** Stores a value. */
        store_rest : '=' ID ;
        /** Runs a task. */
        run_rest : '(' ')' ;
        ID : [a-z]+ ;
    "#]],
    );
}

#[test]
fn no_fenced_block_is_left_empty() {
    let grammar = "\
```bnf
<step> ::= <store> | <run>
```

## Storing

```bnf
<store> ::= ID '=' NUM
```

## Running

```bnf
<run> ::= ID '(' ')'
```
";
    check(
        "g.md",
        grammar,
        expect![[r#"
        ```bnf
        <step> ::= ID <step-rest>
        <step-rest> ::= <store-rest> | <run-rest>
        ```

        ## Storing

        ```bnf
        <store-rest> ::= '=' NUM
        ```

        ## Running

        ```bnf
        <run-rest> ::= '(' ')'
        ```
    "#]],
    );
}

#[test]
fn the_remark_on_a_removed_rule_goes_with_its_first_alternative() {
    let grammar = "\
A -> B x | y    # first
B -> A z | w    # second
";
    check(
        "g.txt",
        grammar,
        expect![[r#"
        A -> w x A' | y A'  # first
        A' -> z x A'    # second
            | ε
    "#]],
    );
}

#[test]
fn an_alternative_that_is_commented_out_stays_with_its_rule() {
    let grammar = "\
<step> ::= 'say' <text> '.'
//       | 'say' '.'
         | 'say' <text> 'to' ID '.'
         | 'stop'
<text> ::= TEXT
";
    check(
        "g.bnf",
        grammar,
        expect![[r#"
        <step> ::= 'say' <text> <step-rest> '.'
                 //       | 'say' '.'
                 | 'stop'
        <step-rest> ::= ε
                      | 'to' ID
        <text> ::= TEXT
    "#]],
    );
}

#[test]
fn convert_keeps_an_indented_comment_below_a_rule_with_that_rule() {
    let grammar = "row = cell *( \",\" cell )\n      ; with no spaces\ncell = %x31\n";
    let converted = bnfls(&["convert", "--to", "iso"], grammar).out;
    assert!(converted.contains("(* with no spaces *)\nrow "), "{converted}");
}

#[test]
fn the_comment_of_a_list_stays_out_of_its_item() {
    let grammar = "\
grammar G;
steps : step  // one
      | steps step  // several
      ;
step : 'go' ID | 'go' ID '!' | 'stop' ;
ID : [a-z]+ ;
";
    check(
        "g.g4",
        grammar,
        expect![[r#"
        grammar G;
        steps : step+  // one // several
              ;
        step : 'go' ID '!'? | 'stop' ;
        ID : [a-z]+ ;
    "#]],
    );
}

#[test]
fn a_blank_alternative_keeps_its_comment_on_its_line() {
    let grammar = "\
%token ID
%%
all : | step ';' all ;
step : ID         /* reads */
     | ID '=' ID  /* writes */
     ;
";
    check(
        "g.y",
        grammar,
        expect![[r#"
        %token ID
        %%
        all : | step ';' all ;
        step : ID step_rest
             ;
        step_rest :       /* reads */
                  | '=' ID  /* writes */
                  ;
    "#]],
    );
}

#[test]
fn in_lark_a_commented_prefix_gets_an_alternative() {
    let grammar = "\
start: \"x\"           // alone
     | \"x\" \"<\" \"x\"   // less
     | \"x\" \">\" \"x\"   // more
";
    check(
        "g.lark",
        grammar,
        expect![[r#"
            start: "x" start_rest
            start_rest:          // alone
                      | "<" "x"  // less
                      | ">" "x"  // more
        "#]],
    );
}

#[test]
fn the_heading_of_a_removed_rule_does_not_head_its_user() {
    let grammar = "\
amount = whole | mixed ;
(* No fraction. *)
whole = count ;
(* With a fraction. *)
mixed = count '/' count ;
count = TALLY { TALLY } ;
";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        amount = count  (* No fraction. *)
                 [ '/' count ] ;  (* With a fraction. *)
        count = TALLY { TALLY } ;
    "#]],
    );
}

#[test]
fn the_comment_of_a_removed_rule_goes_to_what_sets_it_apart() {
    let grammar = "\
step = store | run ;
store = ID ':=' NUM ;        (* x := 1 *)
run = ID [ '(' NUM ')' ] ;   (* p(1) *)
";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        step = ID [ ':=' NUM         (* x := 1 *)
                  | '(' NUM ')' ] ;  (* p(1) *)
    "#]],
    );
}

#[test]
fn the_heading_of_a_factored_rule_goes_to_its_rest() {
    let grammar = "\
%token ID NUM
%%
item : cell | hook ;

/* named values */
cell : ID ID ';' | ID ID '=' NUM ';' ;

/* named calls */
hook : ID ID '(' ')' ';' ;
";
    check(
        "g.y",
        grammar,
        expect![[r#"
        %token ID NUM
        %%
        item : ID ID item_rest ';' ;

        item_rest : cell_rest | hook_rest ;

        /* named values */
        cell_rest : /* empty */ | '=' NUM ;

        /* named calls */
        hook_rest : '(' ')' ;
    "#]],
    );
}

#[test]
fn convert_keeps_the_comment_of_a_first_alternative_off_the_head() {
    let grammar = "step :\n    /* leave */\n    'quit'\n    /* go on */\n  | 'next'\n  ;\n";
    let converted = bnfls(&["convert", "--to", "w3c"], grammar).out;
    assert!(converted.contains("\"quit\"  /* leave */\n"), "{converted}");
}

#[test]
fn a_rest_is_not_named_after_one_of_two_rules_that_ended_alike() {
    let grammar = "\
<sql> ::= <add-row> | <add-key> | <cut-row> | <cut-key>
-- Adding things
<add-row> ::= ADD ROW name
<add-key> ::= ADD KEY name ON name
-- Cutting things
<cut-row> ::= CUT ROW name
<cut-key> ::= CUT KEY name
";
    check(
        "g.bnf",
        grammar,
        expect![[r#"
        <sql> ::= ADD <sql-after-add> | CUT <sql-after-cut>
        <sql-after-add> ::= ROW name | <add-key-rest>
        <sql-after-cut> ::= ROW name | <cut-key-rest>
        -- Adding things
        <add-key-rest> ::= KEY name ON name
        -- Cutting things
        <cut-key-rest> ::= KEY name
    "#]],
    );
}
