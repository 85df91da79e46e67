//! What an author would keep: comments in their places, the file's own style, few copies, and costs that are named.

use expect_test::{Expect, expect};
use serde_json::json;

use crate::{
    editor::Editor,
    program::{Folder, bnfls, column},
};

/// `fix` makes it LL(1), and `compare` proves that it kept the language.
#[track_caller]
pub fn check(file: &str, grammar: &str, expected: Expect) {
    let folder = Folder::with(&[(file, grammar)]);
    let output = folder.bnfls(&["fix", file]);
    expected.assert_eq(&output.out);
    assert_eq!(output.status, 0, "{}", output.err);
    let fixed = format!("fixed-{file}");
    folder.write(&fixed, &output.out);
    assert_eq!(folder.bnfls(&["compare", "--format", "json", file, &fixed]).json()["verdict"], "same");
    folder.write(file, grammar.replace('\n', "\r\n"));
    assert_eq!(folder.bnfls(&["fix", file]).out, output.out.replace('\n', "\r\n"));
}

const COMMANDS: &str = r#"<command> ::= "go" <place>            // walks
            | "look"                  // around
            // by the way given
            | "go" <place> "via" WAY  // takes a detour
            | "quit"                  // ends the game
<place> ::= NAME
"#;

#[test]
fn comments_go_with_their_alternatives() {
    check(
        "g.bnf",
        COMMANDS,
        expect![[r#"
        <command> ::= "go" <place> <command-rest>
                    | "look"                  // around
                    | "quit"                  // ends the game
        <command-rest> ::= ε                  // walks
                         // by the way given
                         | "via" WAY          // takes a detour
        <place> ::= NAME
    "#]],
    );
    check(
        "g.bnf",
        "// joins\nL → L , x\n// ends\nL → L ;\nL → x\n",
        expect![[r#"
        L → x L'
        // joins
        L' → , x L'
        // ends
        L' → ; L'
        L' → ε
    "#]],
    );
    check(
        "g.ebnf",
        "sum = sum, '+', term  (* adds *)\n    | sum, '-', term  (* subtracts *)\n    | term ;\nterm = 'n'  (* a name *)\n     | 'n', '(', sum, ')' ;  (* a call *)\n",
        expect![[r#"
            sum = term, { '+', term  (* adds *)
                        | '-', term } ;  (* subtracts *)
            term = 'n',  (* a name *)
                   [ '(', sum, ')' ] ;  (* a call *)
        "#]],
    );
}

#[test]
fn convert_keeps_comments_at_their_alternatives() {
    expect![[r#"
        command = "go", place  (* walks *)
                | "look"  (* around *)
                (* by the way given *)
                | "go", place, "via", WAY  (* takes a detour *)
                | "quit" ;  (* ends the game *)
        place   = NAME ;
        # bnfls: notation gbnf
        root    ::= command
        command ::= "go" place |  # walks
                    "look" |  # around
                  # by the way given
                    "go" place "via" WAY |  # takes a detour
                    "quit"  # ends the game
        place   ::= NAME
        WAY     ::= "WAY"
        NAME    ::= "NAME"
    "#]]
    .assert_eq(&["iso", "gbnf"].map(|to| bnfls(&["convert", "--to", to], COMMANDS).out).concat());
}

#[test]
fn only_the_lines_that_must_change_do() {
    let grammar = "call ::= NAME  '('   // opens\n         ( 'a'\n         | 'b' 'c'   // short\n         |   'd'\t// other\n         | 'b' 'e'   // long\n         )\n         ')'   // closes\n";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        call ::= NAME  '('   // opens
                 ( 'a'
                 | 'b' ( 'c' // short
                       | 'e' )  // long
                 |   'd'	// other
                 )
                 ')'   // closes
    "#]],
    );
}

#[test]
fn there_are_no_twins_aliases_or_needless_copies() {
    check(
        "g.bnf",
        "D → int id | int id [ ] | real id | real id [ ]\n",
        expect![[r#"
        D → int id D' | real id D'
        D' → ε | [ ]
    "#]],
    );
    check(
        "g.ebnf",
        "list = list, ';', list | item ;\nitem = 'x', [ marks ] ;\nmarks = { '!' } ;\n",
        expect![[r#"
        list = item, { ';', item } ;
        item = 'x', marks ;
        marks = { '!' } ;
    "#]],
    );
    check(
        "g.ebnf",
        "args ::= arg (',' arg)* ','?\narg ::= 'x'\n",
        expect![[r#"
            args ::= arg (',' args?)?
            arg ::= 'x'
        "#]],
    );
}

const LADDER: &str = r#"set     = ID "=" set | compare ;
compare = sum ( "<" sum )? ;
sum     = product ( "+" product )* ;
product = value ( "*" value )* ;
value   = ID | INT | TEXT | "nil" | "(" set ")" ;
"#;

#[test]
fn a_ladder_is_not_copied() {
    check(
        "g.ebnf",
        LADDER,
        expect![[r#"
            set     = ID ( "=" set | after_value ) | value_other after_value ;
            after_value = product_tail sum_tail compare_tail ;
            compare_tail = ( "<" sum )? ;
            sum     = product sum_tail ;
            sum_tail = ( "+" product )* ;
            product = value product_tail ;
            product_tail = ( "*" value )* ;
            value   = ID | value_other ;
            value_other = INT | TEXT | "nil" | "(" set ")" ;
        "#]],
    );
}

#[test]
fn only_left_recursion_gives_the_textbook_s_answer() {
    let output = bnfls(&["fix", "--only", "left-recursion"], "S → A x | y\nA → S z | w\n");
    assert_eq!(output.out, "S → A x | y\nA → y z A' | w A'\nA' → x z A' | ε\n");
}

#[test]
fn a_rule_is_copied_or_removed_only_if_that_finishes_a_rule() {
    let grammar = "S → A | B | L\nA → id = e\nB → id !\nL → n | n L\n";
    expect![[r#"
        S → A | B | L
        A → id = e
        B → id !
        L → n L'
        L' → ε | L
        step: left-factored `n` out of `L`
        remains: on `id`, the parser cannot choose between two alternatives of `S`
          why: the rewrite for it copies or removes rules; an editor offers it
        <stdin>: 1 conflict left after 1 step
        exit 1
    "#]]
    .assert_eq(&bnfls(&["fix", "--gentle"], grammar).transcript());
    assert_eq!(bnfls(&["fix"], grammar).status, 0);
    let endless = "S → T | go | if S | if S else S\nT → S !\n";
    let output = bnfls(&["fix"], endless);
    assert!(output.out.ends_with("T → S !\n") && output.err.contains("copies or removes"), "{output:?}");
}

#[test]
fn the_gentle_actions_come_first_and_the_others_name_their_cost() {
    let mut editor = Editor::open(&format!("$0{LADDER}"));
    expect![[r#"
        Array [
            String("Left-factor through `compare`, `sum`, `product` and `value`, with a group or option (removes `compare`; copies `sum`, `product` and `value`)"),
            String("Left-factor through `compare`, `sum`, `product` and `value`, with a new rule (removes `compare`; copies `sum`, `product` and `value`)"),
            String("Make LL(1): rule `set` (removes `compare`; copies `sum`, `product` and `value`)"),
            String("Make LL(1): whole file, in 2 steps (removes `compare`; copies `sum`, `product` and `value`)"),
            String("Accept more: any `compare` before `\"=\"`, which adds `INT \"=\" ID`"),
            String("Look 2 tokens ahead where one is too few: `bnfls: target ll2`"),
            String("Allow this conflict: add `bnfls: allow first-first`"),
            String("Turn the recursion of `set` into a repetition"),
        ]
    "#]].assert_debug_eq(&column(&editor.actions(), "title"));
    editor.choose("Accept more");
    assert!(editor.text.starts_with("set     = compare ( \"=\" set )? ;\n"), "{}", editor.text);
    let titles = column(&Editor::open("$0S → A | id ! | n | n x\nA → id = e\n").actions(), "title");
    expect![[r#"
        Array [
            String("Left-factor `n`, with a new rule"),
            String("Make LL(1): whole file, gently, in 1 step, leaving 1 conflict"),
            String("Left-factor through `A`, with a new rule (removes `A`)"),
            String("Make LL(1): rule `S` (removes `A`)"),
            String("Make LL(1): whole file, in 3 steps (removes `A`)"),
            String("Look 2 tokens ahead where one is too few: `bnfls: target ll2`"),
            String("Allow this conflict: add `bnfls: allow first-first`"),
        ]
    "#]]
    .assert_debug_eq(&titles);
    // `ID ID` is no `sum`, so the cure would lose sentences.
    let titles =
        column(&Editor::open("$0set = ID ID \"=\" set | sum ;\nsum = ID ( \"+\" ID )* ;\n").actions(), "title");
    assert!(!titles.to_string().contains("Accept more"), "{titles}");
}

#[test]
fn a_rule_with_too_many_options_is_refused_by_name() {
    let output = bnfls(&["fix"], format!("s ::= {}\n", "'a'? ".repeat(2_001)));
    assert_eq!(json!([output.status, output.err.contains("the limit of 2000 groups")]), json!([1, true]));
}

#[test]
fn a_grammar_that_keeps_a_conflict_has_no_word_spelled_out() {
    let grammar =
        "root ::= word \"!\" | \"x\" \"?\" | \"(\" twice\nword ::= [a-z] [a-z]\ntwice ::= \"a\" twice \"a\" | \"\"\n";
    let output = Folder::with(&[("g.gbnf", grammar)]).bnfls(&["fix", "g.gbnf"]);
    assert!(output.status == 1 && output.out.starts_with("root ::= word \"!\" | "), "{output:?}");
}

#[test]
fn new_rules_are_named_by_their_place_and_not_numbered() {
    check(
        "g.bnf",
        "<move> ::= 'go' DIR\n         | 'go' DIR 'by' WAY\n         | 'put' '[' BOX ']'\n         | 'put' '[' BOX ']' '!'\n         | 'put' '=' N\n         | 'put' '=' WORD\n",
        expect![[r#"
            <move> ::= 'go' DIR <move-by>
                     | 'put' <move-after-put>
            <move-by> ::= ε
                        | 'by' WAY
            <move-after-put> ::= '[' BOX ']' <move-after-bracket>
                               | '=' <move-after-equals>
            <move-after-bracket> ::= ε
                                   | '!'
            <move-after-equals> ::= N
                                  | WORD
        "#]],
    );
    check(
        "g.bnf",
        "S → a b | a c | d e | d f\n",
        expect![[r#"
        S → a S' | d S''
        S' → b | c
        S'' → e | f
    "#]],
    );
}

#[test]
fn two_names_of_a_list_become_one_rule_where_the_first_stood() {
    check(
        "g.ebnf",
        "step = wait_step | fill_step | pour_step ;\nwait_step = 'wait' ;\n\n(* Pots *)\n\nfill_step = POT 'gets' FOOD ;\npour_step = POT 'into' POT ;\n",
        expect![[r#"
            step = wait_step | fill_or_pour_step ;
            wait_step = 'wait' ;

            (* Pots *)

            fill_or_pour_step = POT ( 'gets' FOOD | 'into' POT ) ;
        "#]],
    );
}

#[test]
fn an_ending_that_all_share_stays_where_it_was() {
    check(
        "g.ebnf",
        "tag ::= '<' NAME ( GAP KEY )* GAP? '>'\n",
        expect![[r#"
        tag ::= '<' NAME tag_rest '>'
        tag_rest ::= ( GAP ( KEY tag_rest )? )?
    "#]],
    );
    check(
        "g.ebnf",
        "kind ::= 'text' ( '(' N ')' )? | 'text' 'wide' ( '(' N ')' )?\n",
        expect![[r#"
        kind ::= 'text' 'wide'? ( '(' N ')' )?
    "#]],
    );
}

#[test]
fn a_list_stays_a_repetition() {
    check(
        "g.ebnf",
        "send ::= 'to' ( NAME ',' )* NAME ';'\n",
        expect![[r#"
        send ::= 'to' NAME ( ',' NAME )* ';'
    "#]],
    );
    check(
        "g.ebnf",
        "path = { NAME, '/' }, NAME ;\n",
        expect![[r#"
        path = NAME, { '/', NAME } ;
    "#]],
    );
    check(
        "g.ebnf",
        "row ::= '[' CELL ( ',' CELL )* ( ',' CELL )? ']'\n",
        expect![[r#"
        row ::= '[' CELL ( ',' CELL )* ']'
    "#]],
    );
    check(
        "g.ebnf",
        "song ::= song verse | verse\nverse ::= LINE+ BREAK\n",
        expect![[r#"
        song ::= verse+
        verse ::= LINE+ BREAK
    "#]],
    );
    check(
        "g.ebnf",
        "size ::= DIGIT* 'x' | DIGIT+\n",
        expect![[r#"
        size ::= DIGIT+ 'x'? | 'x'
    "#]],
    );
    check(
        "g.bnf",
        "L → ε | L x\n",
        expect![[r#"
        L → ε | x L
    "#]],
    );
}

#[test]
fn a_removed_rule_comes_back_if_a_new_one_would_repeat_it() {
    check(
        "g.bnf",
        "<go> ::= 'go' <how> | 'go' 'up'\n<how> ::= 'up' | 'down' | ε\n",
        expect![[r#"
        <go> ::= 'go' <how>
        <how> ::= 'up' | 'down' | ε
    "#]],
    );
}

#[test]
fn a_name_that_another_alternative_has_is_dropped_and_nothing_is_copied() {
    check(
        "g.bnf",
        "line → simple | call | stop\nsimple → set | call\nset → let id\ncall → do id\n",
        expect![[r#"
        line → simple | stop
        simple → set | call
        set → let id
        call → do id
    "#]],
    );
}

/// What `fix` makes of `rules`, beside a rule that has no LL(1) form.
#[track_caller]
fn check_unfinished(file: &str, rules: &str, expected: Expect) {
    const MIRROR: &str = "mirror ::= \"a\" mirror \"a\" | \"a\"\n";
    let output = Folder::with(&[(file, &format!("{rules}{MIRROR}"))]).bnfls(&["fix", file]);
    assert_eq!(output.status, 1, "{}", output.err);
    expected.assert_eq(output.out.strip_suffix(MIRROR).expect("its conflict would only be moved"));
}

#[test]
fn a_grammar_that_cannot_be_finished_has_rules_moved_and_never_copied() {
    let rules = "top ::= atom | '@' mirror\natom ::= ID | call\ncall ::= ID '(' ')'\n";
    check_unfinished(
        "g.ebnf",
        rules,
        expect![[r#"
        top ::= atom | '@' mirror
        atom ::= ID atom_rest
        atom_rest ::= ε | '(' ')'
    "#]],
    );
    check_unfinished(
        "g.ebnf",
        &rules.replace("mirror", "call mirror"),
        expect![[r#"
        top ::= atom | '@' call mirror
        atom ::= ID | call
        call ::= ID '(' ')'
    "#]],
    );
    check_unfinished(
        "g.ebnf",
        &rules.replace("call ::=", "/* Calls */\ncall ::="),
        expect![[r#"
        top ::= atom | '@' mirror
        atom ::= ID | call
        /* Calls */
        call ::= ID '(' ')'
    "#]],
    );
}

#[test]
fn a_grammar_that_cannot_be_finished_keeps_its_literals_whole() {
    let rules = "root ::= sign order mirror\nsign ::= \"<\" | \"<>\"\norder ::= \"up\" \"!\" | \"up\" \"?\"\n";
    check_unfinished(
        "g.gbnf",
        rules,
        expect![[r#"
        root ::= sign order mirror
        sign ::= "<" | "<>"
        order ::= "up" ( "!" | "?" )
    "#]],
    );
}

#[test]
fn a_dangling_else_does_not_keep_the_rest_from_being_finished() {
    let grammar = "stmt = 'if' ID stmt [ 'else' stmt ] | ID '=' sum ';' | sum ';' ;\nsum = ID { '+' ID } ;\n";
    expect![[r#"
        stmt = 'if' ID stmt [ 'else' stmt ] | ID ( '=' sum | { '+' ID } ) ';' ;
        sum = ID { '+' ID } ;
        step: settled a conflict of `stmt` by substituting `sum` and left-factoring
        remains: on `'else'`, the parser cannot tell whether this option in `stmt` is there or left out
          why: it is the dangling else, which no LL(1) grammar describes
        <stdin>: 1 conflict left after 1 step
        exit 1
    "#]]
    .assert_eq(&bnfls(&["fix"], grammar).transcript());
}

#[test]
fn bars_that_may_be_an_operator_are_left_alone() {
    let grammar = "<test> ::= <name> <or> <name>\n<name> ::= 'n'\n<or> ::= | |\n";
    expect![[r#"
        <test> ::= <name> <or> <name>
        <name> ::= 'n'
        <or> ::= | |
        remains: on `'n'`, the parser cannot choose between 3 alternatives of `<or>`: more than one can be empty
          why: the rule has several blank alternatives; if `|` or `||` is meant as a terminal, put it in quotes
        <stdin>: 1 conflict left after 0 steps
        exit 1
    "#]]
    .assert_eq(&bnfls(&["fix"], grammar).transcript());
}

#[test]
fn what_meets_the_target_is_not_rewritten() {
    let rules = "S → a b | a c | T\nT → x y z | x y w\n";
    expect![[r#"
        // bnfls: target ll2
        S → a b | a c | T
        T → x y T'
        T' → z | w
        step: left-factored `x y` out of `T`
        <stdin>: strong LL(2) after 1 step
        exit 0
    "#]]
    .assert_eq(&bnfls(&["fix"], format!("// bnfls: target ll2\n{rules}")).transcript());
    for target in ["ll3", "lalr1", "unambiguous"] {
        let grammar = format!("// bnfls: target {target}\n{rules}");
        let output = bnfls(&["fix"], &grammar);
        assert_eq!((output.status, &output.out), (0, &grammar), "{}", output.err);
        assert!(bnfls(&["fix", "--only", "left-factor"], &grammar).out.contains("S'"));
    }
}

#[test]
fn a_bottom_up_target_gets_levels_and_keeps_its_left_recursion() {
    let grammar = "// bnfls: target lalr1\nL → L ; E | E\nE → E + E | E * E | id\n";
    expect![[r#"
        // bnfls: target lalr1
        L → L ; E | E
        E → E + T | T
        T → T * F | F
        F → id
        step: split `E` into levels, assuming `*` (left) before `+` (left)
        note: for another precedence, first give each level a comment such as `bnfls: left +`, the loosest first
        <stdin>: LALR(1) after 1 step
        exit 0
    "#]]
    .assert_eq(&bnfls(&["fix"], grammar).transcript());
    expect![[r#"
        // bnfls: target lalr1
        S → A | B
        A → x
        B → x
        remains: on the end of input, the LALR(1) parser can reduce by `A → x`, or reduce by `B → x`
          why: for the target `lalr1`, operators are split into levels and no more
        <stdin>: 1 conflict left after 0 steps
        exit 1
    "#]]
    .assert_eq(&bnfls(&["fix"], "// bnfls: target lalr1\nS → A | B\nA → x\nB → x\n").transcript());
}

#[test]
fn rules_that_lose_only_their_beginning_stay_apart() {
    let grammar = "item = func | field ;\n// Has a body.\nfunc = kind ID '(' ')' BLOCK ;\nfield = kind '*' ID ';' ; // a pointer\nkind = 'int' | 'real' ;\n";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
            item = kind ( func_rest | field_rest ) ;
            // Has a body.
            func_rest = ID '(' ')' BLOCK ;
            field_rest = '*' ID ';' ; // a pointer
            kind = 'int' | 'real' ;
        "#]],
    );
}

#[test]
fn brackets_stay_in_one_rule() {
    check(
        "g.bnf",
        "<call> ::= ID \"(\" \")\" \";\" | ID \"(\" <args> \")\" \";\"\n<args> ::= NUM\n",
        expect![[r#"
        <call> ::= ID "(" <args-opt> ")" ";"
        <args-opt> ::= ε | <args>
        <args> ::= NUM
    "#]],
    );
    check(
        "g.bnf",
        "F → ( ) | ( F )\n",
        expect![[r#"
        F → ( F'
        F' → ) | F )
    "#]],
    );
}

#[test]
fn a_list_with_a_last_separator_becomes_a_rule() {
    check(
        "g.ebnf",
        "record = '{' [ field { ',' field } [ ',' ] ] '}' ;\nfield = ID ':' NUM ;\n",
        expect![[r#"
        record = '{' [ field_list ] '}' ;
        field_list = field [ ',' [ field_list ] ] ;
        field = ID ':' NUM ;
    "#]],
    );
    check(
        "g.ebnf",
        "row = '(' cells ')' ;\ncells = [ ID { ',' ID } [ ',' ] ] ;\n",
        expect![[r#"
        row = '(' cells ')' ;
        cells = [ ID [ ',' cells ] ] ;
    "#]],
    );
}

#[test]
fn operators_share_their_operand() {
    check(
        "g.ebnf",
        "set = ID '=' value | ID '+=' value | ID '-=' value ;\nvalue = NUM { '!' } ;\n",
        expect![[r#"
        set = ID ( '=' | '+=' | '-=' ) value ;
        value = NUM { '!' } ;
    "#]],
    );
}

#[test]
fn a_repeated_rule_loses_its_empty_alternative_and_keeps_its_name() {
    check(
        "g.ebnf",
        "file = { entry } ;\nentry = 'set' ID | 'get' ID | ;\n",
        expect![[r#"
        file = { entry } ;
        entry = 'set' ID | 'get' ID ;
    "#]],
    );
}

#[test]
fn a_costly_repair_points_to_the_cure_that_accepts_more() {
    let note = "note: it is shorter to allow any `compare` before `\"=\"`";
    assert!(bnfls(&["fix"], LADDER).err.contains(note));
    assert!(!bnfls(&["fix"], "set = ID ID '=' set | sum ;\nsum = ID ( '+' ID )* ;\n").err.contains("shorter"));
}

#[test]
fn what_follows_a_split_operand_is_named_after_it() {
    let grammar = "set = [ path '.' ] ID '=' set | sum ;\nsum = path { '+' path } ;\npath = atom { '.' ID } ;\n\
                   atom = ID | NUM | TEXT | '(' set ')' ;\n";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        set = ID after_id | atom_other after_atom ;
        after_id = after_atom | '=' set ;
        after_atom = '.' ID after_id | { '+' path } ;
        path = atom { '.' ID } ;
        atom = ID | atom_other ;
        atom_other = NUM | TEXT | '(' set ')' ;
    "#]],
    );
}

#[test]
fn a_wide_group_that_nests_deeply_gets_a_name() {
    check(
        "g.ebnf",
        "entry = 'entry' GAP source [ GAP ] ';' ;\n\
         source = 'from_file' GAP FILE_NAME | 'from_catalogue' GAP CATALOGUE_NAME [ GAP CATALOGUE_EDITION ] ;\n",
        expect![[r#"
            entry = 'entry' GAP entry_rest ';' ;
            entry_rest = 'from_file' GAP FILE_NAME [ GAP ]
                       | 'from_catalogue' GAP CATALOGUE_NAME [ GAP [ CATALOGUE_EDITION [ GAP ] ] ] ;
        "#]],
    );
}

#[test]
fn a_rule_that_is_moved_goes_though_its_user_is_not_in_use() {
    check(
        "g.ebnf",
        "top = 'go' ;\natom = call | ID ;\ncall = ID '(' ')' ;\n",
        expect![[r#"
        top = 'go' ;
        atom = ID [ '(' ')' ] ;
    "#]],
    );
}

#[test]
fn a_shared_operand_is_not_unfolded() {
    let grammar = "test = less | more ;\nless = [ '!' ] operand '<' NUM ;\nmore = [ '-' ] operand '+' NUM ;\n\
                   operand = ID | NUM | TEXT ;\n";
    check(
        "g.ebnf",
        grammar,
        expect![[r#"
        test = '!' operand '<' NUM | operand ( '<' | '+' ) NUM | '-' operand '+' NUM ;
        operand = ID | NUM | TEXT ;
    "#]],
    );
}

#[test]
fn an_unfinished_grammar_keeps_a_commented_rule_and_a_prefix_that_decides_nothing() {
    let rules = "top ::= step | '@' mirror | '#' names\n\
                 step ::= 'for' ID '=' NUM | 'for' names 'in' atom | 'let' ID | 'let' '*'\n\
                 names ::= ID ( ',' ID )*\n\
                 atom ::= ID | record\n\
                 record ::= ID '{' '}' /* more to come */\n";
    check_unfinished(
        "g.ebnf",
        rules,
        expect![[r#"
            top ::= step | '@' mirror | '#' names
            step ::= 'for' ID '=' NUM | 'for' names 'in' atom | 'let' ( ID | '*' )
            names ::= ID ( ',' ID )*
            atom ::= ID | record
            record ::= ID '{' '}' /* more to come */
        "#]],
    );
}

#[test]
fn rules_that_end_up_inside_one_another_keep_their_names() {
    check(
        "g.ebnf",
        "part = steps | range | NUM ;\nrange = NUM '-' NUM UNIT ;\nsteps = range '/' NUM ;\n",
        expect![[r#"
            part = NUM [ range_rest [ steps_rest ] ] ;
            range_rest = '-' NUM UNIT ;
            steps_rest = '/' NUM ;
        "#]],
    );
}

#[test]
fn a_bracket_that_another_alternative_closes_is_pointed_out_and_not_buried() {
    let grammar = "text = '[' CHAR | text ']' ;\n";
    let output = bnfls(&["fix"], grammar);
    assert!(output.out == grammar && output.err.contains("put it in parentheses"), "{output:?}");
    assert_eq!(bnfls(&["fix", "--only", "left-recursion"], grammar).status, 0);
}

#[test]
fn brackets_that_are_named_tokens_stay_in_one_rule() {
    check(
        "g.bnf",
        "<call> ::= ID T_LEFT_PAR <args> T_RIGHT_PAR | ID T_LEFT_PAR T_RIGHT_PAR\n<args> ::= ID\n",
        expect![[r#"
        <call> ::= ID T_LEFT_PAR <args-opt> T_RIGHT_PAR
        <args-opt> ::= <args> | ε
        <args> ::= ID
    "#]],
    );
}

#[test]
fn what_is_left_of_a_rule_gets_the_plain_name() {
    let grammar = "<shape> ::= <circle> | <square>
<circle> ::= draw circle NUM | draw circle NUM filled
<square> ::= draw square NUM NUM
";
    check(
        "g.bnf",
        grammar,
        expect![[r#"
        <shape> ::= draw <shape-rest>
        <shape-rest> ::= <circle-rest> | <square-rest>
        <circle-rest> ::= circle NUM <circle-after-circle>
        <circle-after-circle> ::= ε | filled
        <square-rest> ::= square NUM NUM
    "#]],
    );
}

#[test]
fn rules_that_may_be_versions_are_not_mixed() {
    let grammar = "<sum> ::= <sum> <sum> <op> | NUM\n<op> ::= + | -\n\n<tag> ::= NAME\n\n<op> ::= * | /\n<sum> ::= <op> <sum> <sum> | <tag>\n";
    let folder = Folder::with(&[("g.bnf", grammar)]);
    let output = folder.bnfls(&["fix", "g.bnf"]);
    assert_eq!(output.out, grammar);
    assert!(output.err.contains("its definitions may be versions"), "{}", output.err);
    folder.write("g.bnf", format!("// bnfls: versions merged\n{grammar}"));
    assert!(folder.bnfls(&["fix", "g.bnf"]).err.contains("removed the left recursion of `<sum>`"));
}

#[test]
fn new_levels_and_lists_get_names_that_are_free_and_say_what_they_hold() {
    check(
        "g.ebnf",
        "factor = factor '^' factor | '(' factor ')' | { '#' } NUM ;\n",
        expect![[r#"
        factor = primary [ '^' factor ] ;
        primary = '(' factor ')' | { '#' } NUM ;
    "#]],
    );
    check(
        "g.ebnf",
        "enum = 'enum' '{' name { ',' name } [ ',' ] '}' ;\n",
        expect![[r#"
            enum = 'enum' '{' name_list '}' ;
            name_list = name [ ',' [ name_list ] ] ;
        "#]],
    );
}

#[test]
fn an_action_stops_only_the_substitution_of_its_own_rule() {
    let rules = "stmt : set | call ;\nset : ID '=' ID ;\ncall : ID '(' ')' ;\n";
    check(
        "G.g4",
        &format!("grammar G;\n{rules}ID : [a-z]+ ;\nWS : ' ' -> skip ;\n"),
        expect![[r#"
        grammar G;
        stmt : ID ( '=' ID | '(' ')' ) ;
        ID : [a-z]+ ;
        WS : ' ' -> skip ;
    "#]],
    );
    let copied = "%token ID\n%%\ntop : stmt call ;\nstmt : ID '=' ID | call ;\ncall : ID '(' ')' { run(); } ;\n";
    let output = bnfls(&["fix"], copied);
    assert_eq!(output.out, copied);
    assert!(output.err.contains("copies a rule that has actions"), "{}", output.err);
}

#[test]
fn steps_that_would_be_misread_do_not_crowd_out_the_others() {
    let grammar = "\
<row> ::= <cell> | <cell> , <row>
<cell> ::= <identifier> | <other>
<identifier> ::= <letter> | <letter>[<num>| <letter>]+
<letter> ::= [a-z][a-z0-9]*
<num> ::= [0-9]+
<guard> ::= if <cond> then <arm> else { <steps>}| if <cond> then { <steps> }
<arm> ::= <nested> | { <steps>}
";
    let fixed = bnfls(&["fix"], grammar);
    assert!(fixed.out.starts_with("<row> ::= <cell> ( , <row> )?\n"), "{fixed:?}");
}

#[test]
fn the_textbook_s_answer_is_given_though_it_is_long() {
    let grammar = "S -> A x | B y | c\nA -> S a\nB -> S b\n";
    let fixed = bnfls(&["fix", "--only", "left-recursion"], grammar);
    assert!(fixed.out.contains("A' -> x a A' | ε") && !fixed.err.contains("is left-recursive"), "{fixed:?}");
}
