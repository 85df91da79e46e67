//! Operators are split into levels as declared, or else as is usual.

use expect_test::expect;

use crate::{editor::Editor, program::bnfls, repairs::check};

#[test]
fn declared_precedence_is_followed_and_a_guess_is_named() {
    let declared = "// bnfls: nonassoc <\n// bnfls: left *\n// bnfls: right +\nE → E + E | E * E | E < E | id\n";
    expect![[r#"
        // bnfls: nonassoc <
        // bnfls: left *
        // bnfls: right +
        E → T E'
        E' → < T | ε
        T → F T'
        T' → * F T' | ε
        F → P F'
        F' → + F | ε
        P → id
        step: split `E` into levels, as declared: `+` (right) before `*` (left) before `<` (no chains, which the rules allowed)
        step: removed the left recursion of `T`
        step: left-factored `T` out of `E`
        step: left-factored `P` out of `F`
        <stdin>: LL(1) after 4 steps
        exit 0
    "#]].assert_eq(&bnfls(&["fix"], declared).transcript());
    let mut editor = Editor::open("E → $0E * E | E + E | E ^ E | id\n");
    editor.choose("Declare the precedence");
    assert_eq!(editor.text, "// bnfls: left +\n// bnfls: left *\n// bnfls: right ^\nE → E * E | E + E | E ^ E | id\n");
}

#[test]
fn operators_are_ranked_by_their_names_and_rules() {
    check(
        "g.ebnf",
        "e ::= e MULOP e | e test e | e T_PLUS e | '(' e ')' | N\ntest ::= '=' | '<'\n",
        expect![[r#"
            e ::= sum e_tail
            e_tail ::= '=' sum e_tail | '<' sum e_tail | ε
            sum ::= term sum_tail
            sum_tail ::= T_PLUS term sum_tail | ε
            term ::= factor term_tail
            term_tail ::= MULOP factor term_tail | ε
            factor ::= '(' e ')' | N
        "#]],
    );
}

#[test]
fn a_mark_takes_its_precedence_from_the_company_it_keeps() {
    check(
        "g.ebnf",
        "test = test '=' test | test '<' test | test 'and' test | { '!' } NAME ;\n",
        expect![[r#"
            test = comparison { 'and' comparison } ;
            comparison = test_item { ( '=' | '<' ) test_item } ;
            test_item = { '!' } NAME ;
        "#]],
    );
    check(
        "g.ebnf",
        "bits = bits '^' bits | bits '&' bits | bits '|' bits | { '~' } NAME ;\n",
        expect![[r#"
            bits = exclusion { '|' exclusion } ;
            exclusion = intersection { '^' intersection } ;
            intersection = bits_item { '&' bits_item } ;
            bits_item = { '~' } NAME ;
        "#]],
    );
    check(
        "g.ebnf",
        "claim = claim '<->' claim | claim '->' claim | claim 'or' claim | { '~' } NAME ;\n",
        expect![[r#"
        claim = implication { '<->' implication } ;
        implication = disjunction [ '->' implication ] ;
        disjunction = claim_item { 'or' claim_item } ;
        claim_item = { '~' } NAME ;
    "#]],
    );
}

#[test]
fn a_prefix_operator_gets_no_tail_of_its_own() {
    check(
        "g.ebnf",
        "place = NAME [ '?' ] | place '.' NAME | '*' place ;\n",
        expect![[r#"
        place = NAME [ '?' ] { '.' NAME } | '*' place ;
    "#]],
    );
    check(
        "g.bnf",
        "T → not T | T ! | id\n",
        expect![[r#"
        T → not T | id T'
        T' → ! T' | ε
    "#]],
    );
    check(
        "g.bnf",
        "T → ε | not T | T !\n",
        expect![[r#"
        T → T' | not T
        T' → ! T' | ε
    "#]],
    );
    let textbook = bnfls(&["fix", "--only", "left-recursion"], "T → not T | T ! | id\n");
    assert_eq!(textbook.out, "T → not T T' | id T'\nT' → ! T' | ε\n");
}

#[test]
fn a_step_names_every_prefix_and_every_loose_operator() {
    let steps = bnfls(&["fix"], "<o> ::= 'go' N | 'go' 'to' | 'pen' 'up' | 'pen' 'down'\n").err;
    assert!(steps.contains("left-factored `'go'` and `'pen'` out of `<o>`"), "{steps}");
    let steps = bnfls(&["fix"], "c = c '=' c | c 'AND' c | 'NOT' c | ID ;\n").err;
    assert!(steps.contains("`'NOT'` then takes only the next operand"), "{steps}");
}

#[test]
fn an_undeclared_operator_takes_its_usual_place_among_the_declared() {
    let rule = "<e> ::= <e> '+' <e> | <e> '*' <e> | <e> '**' <e> | ID\n";
    for declared in ["// bnfls: left '+'\n// bnfls: right '**'\n", "// bnfls: left '*'\n"] {
        let steps = bnfls(&["fix"], format!("{declared}{rule}")).err;
        assert!(steps.contains("`**` (right) before `*` (left) before `+` (left)"), "{steps}");
    }
}

#[test]
fn left_recursion_that_precedence_settles_is_not_passed_over_in_silence() {
    let only = |rule: &str| bnfls(&["fix", "--only", "left-recursion"], format!("%left '+'\n%right NEG\n%%\n{rule}"));
    let stated = only("e : e '+' e | '-' e %prec NEG | 'n' ;\n");
    assert!(stated.status == 1 && stated.err.contains("remains: `e` is left-recursive"), "{}", stated.err);
    assert!(only("e : e '+' e | 'n' ;\n").err.contains("a tail does not keep precedence"));
}

#[test]
fn an_undeclared_operator_joins_a_declared_one_of_its_kind() {
    let rule = "%%\ne: e '+' e | e '-' e | e '*' e | e '/' e | e '<' e | e '>' e | 'n' ;\n";
    let steps = bnfls(&["fix"], format!("%nonassoc '<'\n%left '+'\n%left '*'\n{rule}")).err;
    let order = "assuming `*` `/` (left) before `+` `-` (left) before `>` (left) before `<` (no chains";
    assert!(steps.contains(order), "{steps}");
}

#[test]
fn a_rule_of_operators_is_spread_over_their_levels() {
    let grammar = "sum = sum sign sum | NUM [ '%' ] ;\nsign = '+' | '-' | '*' ;\n";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        sum = term { ( '+' | '-' ) term } ;
        term = factor { '*' factor } ;
        factor = NUM [ '%' ] ;
    "#]],
    );
    assert!(bnfls(&["fix", "--gentle"], grammar).out.contains("sign = '+' | '-' | '*' ;"));
}

#[test]
fn a_dangling_else_that_precedence_settles_is_not_factored() {
    let rules = "%%\ns: IF 'c' THEN s | IF 'c' THEN s ELSE s | 'x' ;\n";
    let settled = format!("%token IF\n%nonassoc THEN\n%nonassoc ELSE\n{rules}");
    let output = bnfls(&["fix"], &settled);
    assert_eq!(output.out, settled);
    assert!(output.err.contains("declared precedence settles its dangling else"), "{}", output.err);
    assert!(bnfls(&["fix"], format!("%token IF THEN ELSE\n{rules}")).out.contains("s_rest"));
}

#[test]
fn convert_says_that_the_order_of_antlr_is_lost() {
    let notes = |body: &str| bnfls(&["convert", "--to", "bnf"], format!("grammar G;\ne : {body} | 'x' ;\n")).err;
    assert!(notes("e '|' e | e '+' e").contains("earlier alternatives bind tighter"));
    assert!(!notes("e '+' e").contains("earlier alternatives"));
}

#[test]
fn the_operators_of_logic_and_joining_have_their_usual_levels() {
    let steps = |one: &str, other: &str| bnfls(&["fix"], format!("e = e '{one}' e | e '{other}' e | ID ;\n")).err;
    assert!(steps("\\/", "/\\").contains("(left) before"));
    assert!(steps("++", "*").contains("`*` (left) before `++`"));
}
