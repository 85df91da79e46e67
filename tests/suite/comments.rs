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
