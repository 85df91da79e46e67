//! What a repair writes is spelled and laid out as the file is.

use expect_test::expect;

use crate::{program::bnfls, repairs::check};

#[test]
fn new_text_is_spelled_as_the_author_spells() {
    check(
        "g.abnf",
        "word = \"OK\" / size\nsize = \"big\" / \"bigot\"\n",
        expect![[r#"
        word = "OK" / size
        size = "big" [ "ot" ]
    "#]],
    );
    check(
        "g.bnf",
        "S → x y | x\nT → t S |\nU → T\n",
        expect![[r#"
        S → x S'
        S' → y |
        T → t S |
        U → T
    "#]],
    );
    check(
        "g.gbnf",
        "root ::= \"#\" hour\nhour ::= [0-9] | \"2\" [0-3]\n",
        expect![[r##"
        root ::= "#" hour
        hour ::= [0-13-9] | "2" [0-3]?
    "##]],
    );
}

#[test]
fn new_brackets_and_commas_are_the_author_s() {
    check(
        "g.txt",
        "call: NAME '(' args? ')' | NAME\nargs: NAME (',' NAME)*\n",
        expect![[r#"
        call: NAME ('(' args? ')')?
        args: NAME (',' NAME)*
    "#]],
    );
    check(
        "g.ebnf",
        "pair = key , '=' , key | key , '=' , key , '!' , key ;\nkey = 'k' , [ 'k' ] ;\n",
        expect![[r#"
        pair = key , '=' , key , [ '!' , key ] ;
        key = 'k' , [ 'k' ] ;
    "#]],
    );
}

#[test]
fn bare_parentheses_are_not_mixed_with_new_ones() {
    check(
        "g.bnf",
        "<stmt> ::= show ( <call> ) ; | wait ( ) ;\n<call> ::= <name> | <call> ( <name> {<arg>}* )\n<arg> ::= , <name>\n<name> ::= id | ( <call> )\n",
        expect![[r#"
            <stmt> ::= show ( <call> ) ; | wait ( ) ;
            <call> ::= <name> { ( <name> {<arg>}* ) }*
            <arg> ::= , <name>
            <name> ::= id | ( <call> )
        "#]],
    );
}

#[test]
fn a_long_alternative_goes_on_in_the_next_line() {
    check(
        "g.ebnf",
        "declaration = visibility, storage_class, declared_type, declared_name, initial_value, end_of_line\n  | visibility, storage_class, declared_type, declared_name, initial_value, trailing_remark, end_of_line ;\n",
        expect![[r#"
            declaration = visibility, storage_class, declared_type, declared_name, initial_value,
                          [ trailing_remark ], end_of_line ;
        "#]],
    );
}

#[test]
fn a_blank_alternative_takes_its_spaces_along() {
    let fixed = bnfls(&["fix"], "all = { item } ;\nitem = 'x' 'y'\n     |  ;\n").out;
    assert_eq!(fixed, "all = { item } ;\nitem = 'x' 'y' ;\n");
}

#[test]
fn a_fixed_indent_stays_under_a_longer_name() {
    check(
        "g.bnf",
        "items: item\n    | item ',' items\n    ;\nitem: NAME\n    | %empty\n    ;\n",
        expect![[r#"
        items: item items_rest
            ;
        items_rest: %empty
            | ',' items
            ;
        item: NAME
            | %empty
            ;
    "#]],
    );
    check(
        "g.bnf",
        "<path>\t::= <path> \"/\" NAME\n\t| NAME\n",
        expect![[r#"
        <path>	::= NAME <path-tail>
        <path-tail>	::= "/" NAME <path-tail>
        	| ε
    "#]],
    );
}

#[test]
fn a_rule_keeps_its_own_way_to_write_an_option() {
    let grammar = "page = title? line* END ;\ntitle = '#' TITLE? ;\nline = [ '-' ] WORD | '>' | '>' QUOTE ;\n";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        page = title? line* END ;
        title = '#' TITLE? ;
        line = [ '-' ] WORD | '>' [ QUOTE ] ;
    "#]],
    );
}

#[test]
fn a_name_is_spelled_as_it_first_was() {
    check(
        "g.bnf",
        "<sum> ::= <term> | <sum> + < term>\n<term> ::= x\n",
        expect![[r#"
        <sum> ::= <term> <sum-tail>
        <sum-tail> ::= + < term> <sum-tail> | ε
        <term> ::= x
    "#]],
    );
}

#[test]
fn symbols_are_joined_with_a_plus_where_the_author_does_so() {
    check(
        "g.bnf",
        "all ::= '[' + pair + pair + ']'\npair ::= '(' + one + one + ')' | '(' + one + ')'\none ::= 'x'\n",
        expect![[r#"
            all ::= '[' + pair + pair + ']'
            pair ::= '(' + one + one_opt + ')'
            one_opt ::= one | ε
            one ::= 'x'
        "#]],
    );
}

#[test]
fn a_file_that_repeats_with_braces_and_a_star_gets_more_of_those() {
    check(
        "g.bnf",
        "<sum> ::= <call> | <sum> + <call>\n<call> ::= NAME ( {<sum>}* ) | NUM | NUM !\n",
        expect![[r#"
        <sum> ::= <call> { + <call> }*
        <call> ::= NAME ( {<sum>}* ) | NUM { ! }?
    "#]],
    );
}

#[test]
fn a_new_rule_keeps_the_column_of_a_file_with_tabs() {
    check(
        "g.bnf",
        "<Decl>\t\t::= 'int' ID\n\t\t |  'int' '*' ID\n",
        expect![[r#"
        <Decl>		::= 'int' <DeclRest> ID
        <DeclRest>	::= ε
        		 |  '*'
    "#]],
    );
}

#[test]
fn the_literals_that_lark_keeps_in_its_trees_stay_there() {
    check(
        "g.lark",
        "start: sum\n!sum: sum \"+\" NUM | NUM\nNUM: \"1\"\n",
        expect![[r#"
        start: sum
        !sum: NUM ( "+" NUM )*
        NUM: "1"
    "#]],
    );
    let called = "start: call | NUM \"=\"\n!call: NUM \"!\"\nNUM: \"1\"\n";
    let fixed = |grammar: &str| bnfls(&["fix", "--notation", "lark"], grammar).status;
    assert_eq!((fixed(called), fixed(&called.replace("!call", "call"))), (1, 0));
}

#[test]
fn a_file_with_dots_and_no_braces_gets_no_braces_for_a_group() {
    let grammar = "\
<unit> ::= <line> ... [ <end> ]
<line> ::= 'set' 'width' NUM | 'set' 'height' NUM | 'say' [ <word> ... ] ';'
<word> ::= TEXT
<end> ::= 'end'
";
    check(
        "g.bnf",
        grammar,
        expect![[r#"
        <unit> ::= <line> ... [ <end> ]
        <line> ::= 'set' ( 'width' | 'height' ) NUM | 'say' [ <word> ... ] ';'
        <word> ::= TEXT
        <end> ::= 'end'
    "#]],
    );
}

#[test]
fn a_new_rule_is_used_in_angle_brackets_where_the_others_are() {
    let grammar = "\
step ::= <place> up | <place> down
place ::= here | ( <step> ) there
";
    check(
        "g.bnf",
        grammar,
        expect![[r#"
        step ::= <place> <step_rest>
        step_rest ::= up | down
        place ::= here | ( <step> ) there
    "#]],
    );
}

#[test]
fn a_paragraph_that_is_removed_takes_its_blank_line_along() {
    let grammar = "\
cell = read | write ;

read = ID ;
write = ID '=' value ;

value = NUM ;
";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        cell = ID [ '=' value ] ;

        value = NUM ;
    "#]],
    );
}

#[test]
fn a_title_that_loses_its_rule_keeps_one_blank_line() {
    let grammar = "\
cell = ID | write ;

(* --- Writing --- *)

write = ID '=' value ;

value = NUM ;
";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        cell = ID [ '=' value ] ;

        (* --- Writing --- *)

        value = NUM ;
    "#]],
    );
}
