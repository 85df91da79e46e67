//! What some authors write and no notation defines: calls, subscripts, remarks and legends.

use serde_json::json;

use crate::program::{Folder, accepts, bnfls, checked, codes, sets, tokens};

#[test]
fn a_rule_with_parameters_is_written_out_where_it_is_called() {
    for (open, close) in [("(", ")"), ("<", ">")] {
        let grammar = format!(
            "row = '[' joined{open}cell, ';'{close} ']'\njoined{open}X, S{close} = X {{ S X }}\ncell = 'x' | 'y'\n"
        );
        assert_eq!(codes(&grammar), json!([]));
        assert!(accepts(&grammar, "[ x ; y ]") && !accepts(&grammar, "[ x y ]"));
    }
    let with_sets = "s = 'a' t\nt = 'b' | s\n\nFIRST(s) = { a }\nFIRST(t) = { b } + FIRST(s)\n";
    assert_eq!(codes(with_sets), json!([]));
}

#[test]
fn the_usual_combinators_need_no_definition() {
    let menhir = "call: NAME OPEN separated_list(COMMA, arg) CLOSE\narg: NAME | nonempty_list(DOT)\n";
    assert!(accepts(menhir, "NAME OPEN NAME COMMA DOT DOT CLOSE") && accepts(menhir, "NAME OPEN CLOSE"));
    assert!(accepts("tuple ::= '(' comma_sep(item) ')'\nitem ::= 'i' optional('!')\n", "( i ! , i )"));
    assert!(accepts("s ::= list('a' | 'b')\nlist ::= 'l'\n", "l b"));
    assert_eq!(codes("s ::= '(' separated_list(t) ')'\nt ::= 't'\n"), json!(["syntax"]));
}

#[test]
fn numbers_tell_the_uses_of_a_rule_apart() {
    let grammar = "c ::= if t then c1 else c2 | skip\nt ::= t₁ and t₂ | yes\n";
    assert!(accepts(grammar, "if yes and yes then skip else skip"));
    assert_eq!(codes("E → x E1\n"), json!(["undefined-rule"]));
}

#[test]
fn words_in_parentheses_at_the_end_of_a_line_are_a_remark() {
    assert!(accepts("s → 'go' t    (not used yet)\nt → 'x'\n", "go x"));
    assert!(accepts("<s> → go <t> (done)\n<t> → x <u> (done)\n<u> → y | empty (to do)\n", "go x"));
    assert!(accepts("s → 'go'  (t t)\nt → 'x'\n", "go x x"));
    assert!(accepts("<s> → print (id)\n", "print ( id )"));
}

#[test]
fn a_legend_is_no_rule() {
    let grammar =
        "Terminals: OPEN, CLOSE\nStart symbol: <pair>\n\n<all> ::= <pair> <all> | ε\n<pair> ::= OPEN <all> CLOSE\n";
    assert_eq!((codes(grammar), checked(grammar)["start"].take()), (json!([]), json!("pair")));
    assert_eq!(checked("Start: Item '!'\nItem: 'x'\n")["start"], "Start");
}

#[test]
fn markdown_s_emphasis_sets_off_names_and_tokens() {
    assert!(accepts("*sum* → *atom* + *sum* | *atom*\n*atom* → n\n", "n + n"));
    assert!(accepts("**sum** → **atom** + **sum** | **atom**\n**atom** → n\n", "n + n"));
    assert!(accepts("Let -> \"let\" *ID* \"=\" *NUM*\n", "let ID = NUM"));
}

#[test]
fn operators_and_ranges_are_read_whole() {
    for operator in ["|=", "|", "&="] {
        assert!(accepts("<op> ::= += | |= | &= | | | ^=\n", operator), "{operator}");
    }
    assert!(accepts("op ::= ( '<' || '>' ) 'x'\n", "> x") && !accepts("op ::= ( '<' || '>' ) 'x'\n", "x"));
    assert!(accepts("sign: \\+ | digit\ndigit: 0 - 9\n", "+") && accepts("sign: \\+ | digit\ndigit: 0 - 9\n", "7"));
    assert!(accepts("name ::= '$' [a-Z]+\n", "$aB"));
    assert_eq!(codes("text = '<' { any \\ '>' } '>' ;\n"), json!([]));
    assert_eq!(codes("value -> string | 0\nstring -> \"([^\"]|x)*\"\n"), json!([]));
}

#[test]
fn a_first_bar_follows_an_empty_alternative_where_the_other_rules_have_none() {
    let grammar = "list:\n  | item list\n  | 'z'\n  ;\nitem:\n  'a'\n  | pair\n  ;\npair:\n  'b'\n  | 'c'\n  ;\n";
    assert!(accepts(grammar, "a b"));
}

#[test]
fn words_may_have_prefixes_and_suffixes() {
    let grammar = "s ::= 'put' ( integer | string )+ newline\nnewline ::= ' '\ninteger ::= [0-9]+ ( 'u8' | 'i64' )?\n\
        string ::= 'b'? '\"' [^\"]* '\"'\n";
    assert_eq!(tokens(grammar), json!(["integer", "string"]));
    let lisp = "s ::= '(' ( s | name )* ')'\nname ::= [a-z]+\n";
    assert_eq!(tokens(lisp), json!([]));
    assert_eq!(tokens(&format!("{lisp}whitespace ::= ' '\n")), json!(["name"]));
}

#[test]
fn marks_and_constants_need_no_definition_unless_their_kin_have_one() {
    assert_eq!(codes("<s> ::= <lparen> <s> <rparen> | <comma>\n"), json!([]));
    assert_eq!(codes("<s> ::= <lparen> <s> <rparen> | 'x'\n<lparen> ::= '('\n"), json!(["undefined-rule"]));
    assert_eq!(codes("s ::= 'if' s | break | null | <any other statement>\n"), json!([]));
}

#[test]
fn rules_that_are_given_twice_are_taken_for_a_second_version() {
    let version = "s → a t\ns → b\nt → c\nt → d\nt → e\n";
    assert!(codes(&version.repeat(2)).as_array().unwrap().contains(&json!("other-reading")));
}

#[test]
fn brackets_are_terminals_where_an_option_would_repeat_an_alternative() {
    let grammar = "place -> name | name [ name ] | name [ num ]\n";
    assert!(accepts(grammar, "name [ num ]") && !accepts(grammar, "name num"));
}

#[test]
fn marks_that_belong_together_are_one_terminal() {
    assert!(accepts("list -> <(> <id> more <)>\nmore -> <,> <id> more | <||>\n", "<(> id <,> id <||> <)>"));
    assert!(accepts("<op> ::= <|>|=\n", ">"));
    assert_eq!(codes("<n> ::= %%<d> | %<d>\n<d> ::= 0 | 1\n"), json!([]));
    assert_eq!(codes("word = \\p{Letter} | \\p{Number} | '_'\n"), json!([]));
    assert_eq!(codes("s ::= 'int' n\nn ::= -?[0-9]+\n"), json!([]));
    assert!(accepts("s = 'a' t (. it isn't done .) .\nt = 'b' .\n", "a b"));
}

#[test]
fn an_epsilon_is_known_after_a_wrong_encoding() {
    for mark in ["î", "Îµ", "_empty_list_"] {
        assert!(accepts(&format!("<s> ::= a <s> | {mark}\n"), "a a"), "{mark}");
    }
}

#[test]
fn a_line_of_symbols_after_a_terminator_is_pointed_out() {
    let grammar = "s =\n  open \"x\" : t ;\n  shut \"x\" : t := t;\nt = \"y\" ;\n";
    assert!(codes(grammar).as_array().unwrap().contains(&json!("skipped-text")));
}

#[test]
fn files_with_calls_and_subscripts_are_repaired_and_converted() {
    let loose = "row = joined(cell) '.' | joined(cell) '!'\n# Any X.\njoined(X) = X { ';' X }\ncell = 'x' | 'x' comma_sep(NUM)\n";
    let lark = "start: joined{cell}\njoined{x}: x (\";\" x)*\ncell: \"x\" | \"x\" \"y\"\n";
    for (notation, grammar) in [("wirth", loose), ("lark", lark), ("arrow", "e → e1 + e2 | n\n")] {
        let fixed = bnfls(&["fix", "--notation", notation], grammar);
        assert_eq!(fixed.status, 0, "{fixed:?}");
    }
    assert!(bnfls(&["fix"], loose).out.contains("joined(X) = X { ';' X }\n"));
    let converted = bnfls(&["convert", "--to", "w3c"], loose).out;
    assert!(accepts(&converted, "x NUM , NUM ; x !") && converted.contains("Any X."), "{converted}");
}

#[test]
fn a_row_of_operators_or_digits_needs_no_bars() {
    let grammar = "sum → digit op digit\nop → + - <=\ndigit → 0 1 2 3 4 5 6 7\n";
    assert!(accepts(grammar, "1 <= 4"));
    assert!(accepts("S → a b c d\n", "a b c d") && accepts("S → + + -\n", "+ + -"));
}

#[test]
fn rules_with_no_operator_are_pointed_out() {
    let grammar = "LIST\tITEM\tMORE\nMORE\t,\tITEM\tMORE\n\nITEM -> x\n";
    assert_eq!(codes(grammar), json!(["skipped-text"]));
}

#[test]
fn gocc_s_actions_and_prologue_are_no_symbols() {
    let grammar = "!blank : ' ' ;\n\n<<\nimport (\n  \"tree\"\n)\n>>\n\nProgram : List ;\nList : \"x\" List << tree.Add($1) >>\n  | empty << nil, nil >> ;\n";
    assert!(accepts(grammar, "x x"));
    assert!(!codes(grammar).as_array().unwrap().contains(&json!("syntax")));
}

#[test]
fn classes_may_be_named_as_in_posix_or_list_their_digits() {
    assert_eq!(codes("call: name '(' ')'\nname: [:alpha:] [[:alnum:]]*\n"), json!([]));
    assert!(accepts("bits ::= [ '-' ] '#' [01]+ { '!' }\n", "#101"));
    assert!(accepts("<s> =:: a <s> | b\n", "a b"));
}

#[test]
fn a_file_with_calls_is_converted_beside_prose_and_tokens() {
    let grammar = "// bnfls: token joined\nrow = joined(cell) ;\njoined(X) = X { ',' X } ;\ncell = ? a number ? ;\n";
    let converted = bnfls(&["convert", "--to", "iso"], grammar);
    assert!(converted.status == 0 && converted.out.contains("? a number ?"), "{converted:?}");
    let refused = bnfls(&["convert", "--to", "iso"], grammar.replace("token", "skip"));
    assert!(refused.status == 2 && refused.err.contains("`X`, in `joined`"), "{refused:?}");
}

/// Each grammar, with a sentence of it and one that another reading would accept.
fn reads(cases: &[(&str, &str, &str)]) {
    for (grammar, sentence, other) in cases {
        assert!(accepts(grammar, sentence) && !accepts(grammar, other), "{grammar}");
    }
}

#[test]
fn heads_have_many_shapes() {
    reads(&[
        ("all===GO rest\nrest===GO rest\nrest===eps\n", "GO GO", "GO eps"),
        ("sum |= N + sum\n    |= M\n", "N + M", "= M"),
        ("Sum:\n    -> n + Sum\n    -> m\n", "n + m", "-> m"),
        ("Rule1: <s> --> go <t>\nRule2: <t> --> x\n", "go x", "go"),
        ("1. s → go t\n1.5 t -> x\n", "go x", "go t"),
        ("语句 Step → `go` Place\n地点 Place → `home`\n", "go home", "go"),
        ("<s> <t> <u> <v>\n\n<s> -> go <t>\n<t> -> x\n", "go x", "go"),
    ]);
}

#[test]
fn operators_are_taken_from_other_notations() {
    reads(&[
        ("row = 'x', *( ',', 'x' ) ;\n", "x , x , x", "x * , x"),
        ("row = 'x' ( ',' 'x' ):* '.':?\n", "x , x", "x :"),
        ("row ::= '<' 1*2cell '>'\ncell ::= 'x'\n", "< x x >", "< x x x >"),
        ("row = <'('> 'x' <( ')' | ']' )>\n", "( x ]", "x"),
        ("s ::= 'a' {'b' | 'c'} {'d'}? t\nt ::= 'e' {'f'}? {'g'}*\n", "a b e g g", "a b b e"),
        ("s ::= 'n' d\nd ::= {\"0\", \"1\", \"2\", \"3\", \"4\"}\n", "n 3", "n"),
        ("d : 0 | . . . | 9\n", "4", "."),
        ("s ::= ['a'...'Z'] '!'\n", "Q !", ". !"),
    ]);
}

#[test]
fn marks_of_the_language_stay_terminals() {
    reads(&[
        ("E := n | ( E ) | |E|\n", "| n |", ""),
        ("<s> ::= <t> && <t>\n<t> ::= 'x' | 'y'\n", "x && y", "x y"),
        ("<p> ::= <p> <p> | go ; | loop { <p> }\n", "loop { go ; }", "loop go ;"),
        ("kind ::= WHOLE | REAL | VIDE\nall ::= kind ';'\n", "VIDE ;", ";"),
        ("gap = empty { empty } '.' ;\n", "empty empty .", "."),
        ("S->AB|KW_Skip|Num\nA->Num\nB->BA|A\n", "KW_Skip", "K"),
        ("S -> x System.out.println S | y\n", "x System.out.println y", "x y"),
    ]);
}

#[test]
fn nothing_has_further_spellings() {
    for nothing in ["\u{f065}", "∑", "[empty]", "{- empty -}"] {
        assert!(accepts(&format!("row ::= X rest\nrest ::= Y rest | {nothing}\n"), "X Y"), "{nothing}");
    }
    assert!(accepts("row = 'go', 'λ', ( 'λ' | stop ), ( stop | 'λ' ) ;\nstop = 'stop', ( 'λ' | '!' ) ;\n", "go"));
    assert!(accepts("L -> S L | @\nS -> M x T\nT -> y T | @\nM -> @\n", "x y x"));
}

#[test]
fn patterns_and_gaps_are_one_terminal() {
    for body in ["#'[0-9]+'", "^([0-9]+)(?=[;,])", "+?[0-9]+", "???"] {
        let grammar = format!("s = 'go' n 'x'\nn = {body}\n");
        assert_eq!((codes(&grammar), sets(&grammar)["rules"][1]["first"].take()), (json!([]), json!([body])));
    }
    assert!(!accepts("s ::= 'x' ( ',' ... )*\n", "x , ,"));
    assert_eq!(codes("s ::= '\"' ( ^'\"' )* '\"' | ‘[^’]’\n"), json!(["not-modelled"]));
}

#[test]
fn markdown_s_marks_are_no_symbols() {
    reads(&[("**all** -> item all | end<br>\n**item** -> x | y<br>\n", "x y end", "item all")]);
    assert_eq!(checked("````bnf\n<s> ::= 'a'\n```\n````\n")["ll1"], true);
}

#[test]
fn escapes_and_alphabets_keep_their_characters() {
    reads(&[
        ("s ::= '<' '\\x30-\\x39' '>'\n", "< 5 >", "< a >"),
        ("<s> ::= x \\> y\n", "x > y", "x \\ > y"),
        ("<s> ::= = <c>\n<c> ::= <lower>|<upper>|_\n<lower> ::= a|b\n<upper> ::= A|B\n", "= _", "="),
        ("<s> ::= \"[\" ( E | <n> ) \"]\"\n<n> ::= \"1\"\n", "[ ]", "[ E ]"),
        ("<map> --> ( <key> ) --> <key>\n<key> --> k\n", "( k ) --> k", "( k )"),
    ]);
}

#[test]
fn a_parenthesis_with_no_partner_is_an_error_among_quoted_ones() {
    assert_eq!(codes("<f> ::= \"fn\" \"(\"<p>(\",\"<p>)*)?\")\"\n<p> ::= \"p\"\n"), json!(["syntax"]));
}

#[test]
fn markdown_may_explain_its_marks_and_put_each_rule_in_backticks() {
    let text = "Marks\n| : a choice\n\n- `S -> go T`\n- `T -> x | y`\n\n`T` is a target.\n";
    let folder = Folder::with(&[("g.md", text)]);
    let report = folder.bnfls(&["check", "--format", "json", "g.md"]);
    assert!(report.status == 0 && report.out.contains("\"ll1\": true"), "{report:?}");
    assert_eq!(folder.bnfls(&["fmt", "g.md"]).out, text);
    folder.write("g.md", text.replace("x | y", "x | x y"));
    let fixed = folder.bnfls(&["fix", "g.md"]);
    assert!(fixed.out.contains("`T -> x | x y`") && fixed.err.contains("is read, but not rewritten"), "{fixed:?}");
}

#[test]
fn instaparse_s_angle_brackets_only_hide() {
    let grammar =
        "row ::= <'['> cells <gap ']'>\n<cells> ::= cell / cells <','> cell\n<cell> ::= 'x'\n<gap> ::=\n  #'[ ]+'\n";
    assert_eq!(codes(grammar), json!(["left-recursion"]));
    assert_eq!(sets(grammar)["rules"][1]["follow"], json!(["','", "#'[ ]+'"]));
    assert_eq!(checked("top = <'!'> word\n<word> = part+\n<part> = #'[a-z]'\n")["start"], "top");
    assert_eq!(checked("top : 'go' NAME\nNAME = #\"[a-z]+\"\nSTOP = \".\"\n")["start"], "top");
}

#[test]
fn a_grammar_may_stand_wholly_in_a_comment() {
    let plain = "/*\nwalk → 'go' way\nway → 'up' step*\n    | 'up'\nstep → '.'\n*/\n";
    let starred = "/* Walks\n * walk → 'go' way\n * way → 'up' step*\n *     | 'up'\n * step → '.'\n */\n";
    for grammar in [plain, starred] {
        assert_eq!(codes(grammar), json!(["first-first"]));
        assert!(accepts(grammar, "go up . ."));
        assert_eq!((bnfls(&["fix"], grammar).out, bnfls(&["fmt"], grammar).out), (grammar.into(), grammar.into()));
        assert_eq!(checked(format!("{grammar}stay → 'here'\n"))["start"], "stay");
    }
}

#[test]
fn marks_from_books_and_tools_are_known() {
    reads(&[
        ("s → 'a'^* ( 'b' 'c' )^+\n", "a a b c b c", "a"),
        ("P01  s -> go t\nP02  t -> up\nP03  t -> ε\n", "go up", "go t"),
        ("s : '-' s  %prec NEG\n  | 'n'\n", "- - n", "- n NEG"),
        ("s:\n: 'go' s\n| 'stop'\n;\n", "go stop", "go"),
        ("s -> go t  [# added for the second lab]\nt -> up\n", "go up", "go up ["),
        ("<s> ::= 'go' <t>\n<-- only outdoors -->\n    'far'\n<t> ::= 'up'\n", "go up far", "go up"),
        ("<s> ::= 'if' <op> ; <op>\n<op> ::= && | ||\n", "if || ; &&", "if ;"),
        ("list ::= sign ITEM more\nsign ::= MINUS | E\nmore ::= COMMA | E\n", "ITEM", "ITEM E"),
        ("STMT → PRINT | STOP\nPRINT → PRINT TEXT\n", "PRINT TEXT", "TEXT"),
        ("<sum> ::= <one> | sum '+' one\n<one> ::= '1'\n", "1 + 1 + 1", "sum + 1"),
    ]);
}

#[test]
fn descriptions_and_patterns_are_one_terminal() {
    let first = |grammar: &str| sets(grammar)["rules"][1]["first"].take();
    assert_eq!(first("s = '#' t ;\nt = ? \\d+(\\.\\d+)? ? ;\n"), json!(["? \\d+(\\.\\d+)? ?"]));
    assert_eq!(first("s = '#' t ;\nt = /yes|no/ ;\n"), json!(["/yes|no/"]));
    assert_eq!(sets("s = t ?NAME? ':' ;\nt = 'let' ;\n")["rules"][1]["follow"], json!(["?NAME?"]));
    assert_eq!(codes("<s> ::= ':' <in>\n<in> ::= <more indentation than before>\n"), json!([]));
    assert_eq!(codes("Stmt -> If Test Then Stmt | While Test | Assign\nTest -> Value\n"), json!([]));
}

#[test]
fn markdown_s_grammar_is_found_beside_examples_and_under_any_tag() {
    let start = |text: &str| {
        let report = Folder::with(&[("g.md", text)]).bnfls(&["check", "--format", "json", "g.md"]).json();
        (report["files"][0]["start"].clone(), report["files"][0]["diagnostics"][0]["code"].clone())
    };
    assert_eq!(start("```html\n<walk> ::= 'go' <way>\n<way> ::= 'up'\n```\n"), (json!("walk"), json!(null)));
    let beside = "map = { road } ;\nroad = town, '->', town ;\ntown = 'A' | name ;\nname = 'B' | 'C' ;\n\n```\nA -> B | C\n```\n";
    assert_eq!(start(beside).0, "map");
    let mistagged = "```ebnf\nword = 'a' | 'b' ;\n```\n```enbf\nline = { word } ;\n```\n";
    assert_eq!(start(mistagged), (json!("word"), json!("skipped-text")));
}

#[test]
fn ranges_tokens_and_titles_are_read_as_they_are_typed() {
    reads(&[
        ("<s> ::= = <c>\n<c> ::= a | b ... | z | 0 | 1 | ... 9\n", "= 7", "= ..."),
        ("<s> ::= = <c>\n<c> ::= a|b|....|z\n", "= q", "= ."),
        ("call ::= 'f' OPEN CLOSE\nOPEN ::= (\nCLOSE ::= )\n", "f ( )", "f"),
        ("- 语句 Stmt → 'go' Way\n- 方向 Way → 'up'\n", "go up", "go"),
    ]);
    assert_eq!(codes("text = '\"' { 'x' | '\\\"' } '\"' ;\n"), json!([]));
    assert_eq!(codes("say ::= 'say' TEXT\nTEXT ::= \\\"[^\"]*\\\"\n"), json!([]));
}

#[test]
fn the_last_parameter_takes_the_arguments_that_are_left() {
    reads(&[(
        "all = '(', row(key, value), ')' ;\nrow(X) = X, { ';', X } ;\nkey = 'k' ;\nvalue = 'v' ;\n",
        "( k v ; k v )",
        "( k )",
    )]);
}

#[test]
fn an_accent_that_is_saved_apart_belongs_to_its_name() {
    let grammar = "frase ::= 'o' me\u{301}dico\nme\u{301}dico ::= 'm'\n";
    assert!(codes(grammar) == json!([]) && accepts(grammar, "o m"));
}

#[test]
fn brackets_of_full_width_are_brackets() {
    let grammar = "<数> ::= ［'-'］ <位> ｛<位>｝\n<位> ::= '0' | '1'\n";
    assert_eq!(codes(grammar), json!([]));
    assert!(accepts(grammar, "- 1 0 0") && accepts(grammar, "1") && !accepts(grammar, "- - 1"));
}

#[test]
fn two_slashes_divide_beside_the_rules_own_name() {
    assert!(accepts("term -> term // atom\nterm -> atom\natom -> x\n", "x // x"));
    assert!(accepts("term -> atom more\nmore -> // atom more\nmore -> ε\natom -> x\n", "x // x // x"));
    assert!(accepts("term -> atom // single\natom -> x\n", "x"));
}

#[test]
fn the_small_names_of_gocc_are_tokens() {
    let grammar = "go : 'g' 'o' ;\nget : 'g' 'e' 't' ;\n!whitespace : ' ' ;\n\nOrder : go | get Order ;\n";
    assert_eq!((codes(grammar), checked(grammar)["ll1"].take()), (json!([]), json!(true)));
    assert_eq!(checked(grammar.replace('!', ""))["ll1"], false);
}

#[test]
fn a_primitive_that_is_defined_as_itself_is_a_terminal_and_no_start() {
    let grammar = "<int> ::= <int>\n<pair> ::= <int> ',' <int> | <int>\n";
    assert_eq!((codes(grammar), checked(grammar)["start"].take()), (json!(["first-first"]), json!("pair")));
    assert_eq!(checked("letter = ? any letter ? ;\nword = 'a' | 'a' 'b' ;\n")["start"], "word");
}

#[test]
fn a_quoted_letter_that_is_read_as_nothing_gets_a_note() {
    let grammar = "s ::= a b\na ::= 'x' a | \"e\"\nb ::= 'y' b | \"e\"\n";
    assert!(accepts(grammar, "x y"));
    assert_eq!(codes(grammar), json!(["other-reading"]));
    assert!(accepts(&grammar.replace('x', "d"), "d e e"));
}

#[test]
fn a_predicate_is_pointed_out_beside_conflicts_too() {
    let grammar = "line ::= !blank text | blank | blank '!'\nblank ::= 'SPACE'\ntext ::= 'WORD'\n";
    assert_eq!(codes(grammar), json!(["not-modelled", "first-first"]));
}

#[test]
fn an_unquoted_dot_before_digits_is_a_decimal_point() {
    let grammar = "price ::= '$' [0-9]+ (.[0-9]+)?\n";
    assert_eq!(checked(grammar)["ll1"], true);
    assert!(accepts(grammar, "$1.50") && !accepts(grammar, "$1x50"));
}

#[test]
fn two_names_with_no_space_between_them_are_pointed_out() {
    let report = checked("Prog → LineProg | end\nLine → run it\n");
    assert_eq!(report["diagnostics"][0]["message"], "`LineProg` is not defined; did you mean `Line Prog`?");
}

#[test]
fn a_plus_on_a_group_repeats_it_among_quoted_terminals_even_if_the_group_can_be_empty() {
    let grammar =
        "<s> ::= { <s> 'b' | <s> <s> } 'a' | ( <s> | ε ) ( ( 'c' | 'b' <s> | ε )+ | 'a' )+ { 'a' <s> | <s> }\n";
    assert!(accepts(grammar, "c c"));
}

#[test]
fn a_table_of_productions_needs_no_operator() {
    for gap in ["\t", " ", "\u{a0}"] {
        let table = "sum term more\nmore + term more\nmore eps\nterm NUM\nterm ( sum )\nterm for all in term\n"
            .replace(' ', gap);
        assert_eq!(codes(&table), json!([]));
        assert!(accepts(&table, "NUM + ( NUM )") && accepts(&table, "for all in NUM") && !accepts(&table, "NUM +"));
    }
    let unfinished = checked("sum term more\nmore + term more\nterm NUM\nterm ( sum )\nmore eps\nmore\n");
    assert_eq!(unfinished["diagnostics"][0]["message"], "expected symbols, or `ε` for none, after `more`");
    let diary = "Monday was wet\nMonday ended early\nTuesday came late\nFriday never did\nSunday rested well\n";
    assert_eq!(codes(diary), json!(["syntax"]));
}

#[test]
fn a_keyword_may_begin_with_a_mark() {
    assert_eq!(codes("<kind> -> i32 | ?i32 | ?f64 | %end | %rules <kind>\n"), json!([]));
    assert!(accepts("test -> id ?rest :rest | no\nrest -> yes | maybe\n", "id ? yes : maybe"));
}

#[test]
fn nearleys_tokens_and_actions_are_read() {
    let grammar = "Main -> \"go\" Place\nPlace -> %name {% id %}\n | %number:+ {% sum %}\n";
    assert_eq!(sets(grammar)["rules"][1]["first"], json!(["%name", "%number"]));
}

#[test]
fn a_reference_to_another_document_is_one_terminal() {
    assert_eq!(codes("text ::= '\"' [http://example.org/chars#NT-Char] '\"'\n"), json!([]));
}

#[test]
fn a_dot_may_end_a_rule_among_semicolons() {
    let grammar = "sum = term { '+' term } ;\nterm = atom { '*' atom }.\natom = 'x' ;\nall = sum ;\n";
    assert!(accepts(grammar, "x * x + x"));
}

#[test]
fn commas_between_most_symbols_are_no_terminals() {
    assert!(accepts(
        "field = NAME, COLON, kind, SEMI\nkind = OPEN, NAME, CLOSE NAME\n",
        "NAME COLON OPEN NAME CLOSE NAME SEMI"
    ));
}

#[test]
fn a_mark_is_nothing_where_it_ends_a_recursion_through_two_rules() {
    assert!(accepts("steps -> step more\nmore -> THEN steps\nmore -> e\nstep -> WALK\n", "WALK THEN WALK"));
}

#[test]
fn the_lists_of_symbols_below_the_rules_are_skipped() {
    let grammar = "#rules\nS -> a T\nT -> b T\nT -> eps\n#start\nS\n#non terminals\nS\nT\n#terminals\na\nb\n";
    assert_eq!(codes(grammar), json!([]));
    assert!(accepts(grammar, "a b"));
}

#[test]
fn a_rule_in_backticks_goes_on_in_the_next_span() {
    let page =
        "# Moves\n\n`move -> 'go' place | 'stop'`\n`      | 'wait' time`\n\n`place -> 'home'`\n`time -> 'long'`\n";
    for text in [page.to_owned(), page.replace('\n', "\r\n")] {
        let sets = Folder::with(&[("g.md", &text)]).bnfls(&["sets", "--format", "json", "g.md"]).json();
        assert_eq!(sets["rules"][0]["first"], json!(["'go'", "'stop'", "'wait'"]));
    }
}

#[test]
fn a_bare_word_among_keywords_is_one_though_a_rule_has_its_name() {
    assert_eq!(
        codes("<type> ::= <base> \"[\" \"]\"\n<base> ::= int | char | float | type | \"(\" <type> \")\"\n"),
        json!([])
    );
}

#[test]
fn a_described_letter_spells_words() {
    let grammar = "pair = 'let', name, name ;\nname = letter, { letter } ;\nletter = ? a-z ? ;\n";
    assert_eq!(codes(grammar), json!(["other-reading"]));
}

#[test]
fn a_second_start_rule_is_pointed_out() {
    let grammar = "<program> ::= <data>\n<data> ::= 'a' | 'b'\n\n<program> ::= <forms>\n<forms> ::= 'c' | 'd'\n";
    assert_eq!(codes(grammar), json!(["other-reading"]));
}

#[test]
fn two_percent_signs_in_latex_begin_a_comment() {
    let formulas = "$$\n\\begin{array}{l}\n%% lists\n\\text{L} \\rightarrow \\text{id L} \\mid \\epsilon \\\\\n%% done\n\\end{array}\n$$\n";
    assert_eq!(checked(formulas)["ll1"], true);
}

#[test]
fn the_unquoted_comma_of_a_list_is_a_terminal_with_a_note() {
    let grammar = "call ::= NAME '(' args ')'\nargs ::= NAME {, NAME}\n";
    assert_eq!(codes(grammar), json!(["other-reading"]));
    assert!(accepts(grammar, "NAME ( NAME , NAME )"));
}

#[test]
fn a_pattern_may_be_an_anchor_or_have_only_an_option() {
    let grammar = "text : /^/ <word>* /$/ ;\nword : 'a' | /B?C#/ '!' ;\n";
    assert_eq!(codes(grammar), json!([]));
    assert_eq!(sets(grammar)["rules"][1]["first"], json!(["'a'", "/B?C#/"]));
}

#[test]
fn a_quote_may_be_written_with_a_backslash() {
    assert!(accepts("<text> ::= \\\" <word> \\\"\n<word> ::= \"a\" | \"b\"\n", "\" a \""));
}

#[test]
fn titles_in_double_angles_and_a_key_to_the_marks_are_no_rules() {
    assert_eq!(codes("<<top>>\n<s> ::= \"a\" <t>\n\n<<parts>>\n<t> ::= \"b\"\n"), json!([]));
    let keyed = "Key:\n    | \"?\" : At Most Once\n\nfile:\n    | \"a\" part?\n\npart:\n    | \"b\"\n";
    assert_eq!(checked(keyed)["starts"], json!(["file"]));
}

#[test]
fn rules_in_capitals_may_be_a_list_of_bullets() {
    assert!(accepts("- TRIP = LEG, { LEG } ;\n- LEG = \"go\", PLACE ;\n- PLACE = \"home\" ;\n", "go home go home"));
}

#[test]
fn a_rule_whose_name_has_a_suffix_does_not_vanish() {
    assert_eq!(codes("line = 'say' words ;\nword* = { word } ;\nwords = word ;\nword = 'w' ;\n"), json!(["syntax"]));
}

#[test]
fn a_bar_after_the_rules_own_name_is_an_operator() {
    let grammar = "bits = bits & shift\n     | bits | shift\n     | shift\nshift = NUM\n";
    assert!(accepts(grammar, "NUM | NUM & NUM"));
}

#[test]
fn a_bar_and_the_operator_again_part_two_alternatives_once() {
    let grammar = "<answer> ::= 'yes' |\n    ::= 'no' |\n    ::= 'maybe'\n";
    assert_eq!(sets(grammar)["rules"][0]["nullable"], false);
}

#[test]
fn a_list_that_only_grows_begins_with_the_blank_before_its_first_bar() {
    let grammar = "<lines> :\n        | <lines> \"\\n\"\n        | <lines> <item> \"\\n\"\n\n<item> : A\n       | B\n";
    assert_eq!(sets(grammar)["rules"][0]["nullable"], true);
}

#[test]
fn a_remark_may_stand_in_angle_brackets_far_right() {
    assert!(accepts("W := wire\n   | ! W        <negation>\n   | after W    <time after it>\n", "! after wire"));
}

#[test]
fn an_unquoted_line_break_is_a_terminal() {
    assert_eq!(sets("rows = row { \\n row }\nrow = 'a' | 'b'\n")["rules"][1]["follow"], json!(["\\n", "$"]));
}

#[test]
fn operators_listed_with_commas_are_pointed_out() {
    assert_eq!(codes("sum ::= NUM, op, NUM\nop ::= (\"+\", \"-\", \"*\")\n"), json!(["other-reading"]));
}

#[test]
fn an_operator_that_no_notation_has_is_a_terminal_without_its_quotes() {
    let grammar = "<step> ::= 'go' <way> @ <way> | 'if' <way> => <way> | 'far' <way> ** <way>\n<way> ::= 'up'\n";
    assert!(["go up @ up", "if up => up", "far up ** up"].iter().all(|input| accepts(grammar, input)));
    assert!(accepts("test => name sign name\nsign => =< | => | ==\n", "name => name"));
}

#[test]
fn parentheses_around_a_bare_range_are_no_terminals() {
    assert!(accepts("mark = go letter\nletter = (A-Z) | (a-z)\n", "go q"));
}

#[test]
fn parentheses_that_would_close_a_cycle_are_terminals_beside_real_groups() {
    let grammar = "sum = atom (('+' | '-') atom)*\natom = (sum) | NUM\n";
    assert!(accepts(grammar, "( NUM + NUM ) - NUM"));
    assert_eq!(checked(grammar)["ll1"], true);
}

#[test]
fn a_bulleted_rule_in_backticks_may_have_any_operator_after_angle_brackets() {
    let page = "# Trips\n\n* `<trip> := go <way>`\n* a remark\n\n## Ways\n\n* `<way> := up | down`\n";
    let report = Folder::with(&[("g.md", page)]).bnfls(&["check", "--format", "json", "g.md"]).json();
    assert_eq!((&report["files"][0]["starts"], &report["files"][0]["ll1"]), (&json!(["trip"]), &json!(true)));
}

#[test]
fn a_rule_with_an_arrow_in_it_is_no_derivation() {
    let above = "<value> -> x : <type>\n\n";
    assert!(accepts(&format!("{above}<type> -> int\n\n<type> -> int -> <type>\n"), "x : int -> int"));
    assert!(accepts(&format!("{above}<type> -> int -> int\n<type> -> bool\n"), "x : int -> int"));
    assert!(accepts(&format!("{above}<type> ->  ->\n"), "x : ->"));
    let derived = format!("{above}<type> -> int\n\n<value> -> x : <type> -> x : int\n");
    assert_eq!((codes(&derived), &checked(&derived)["ll1"]), (json!([]), &json!(true)));
}

#[test]
fn a_backslash_that_ends_a_line_is_no_symbol() {
    let grammar = "<trip> ::= 'go' <way> \\\n  | 'stay'\n<way> ::= 'up' \\\n";
    assert_eq!(codes(grammar), json!([]));
    assert!(accepts(grammar, "go up"));
    assert!(accepts("<sign> ::= / | \\\n", "\\"));
}

#[test]
fn a_count_may_stand_before_a_literal() {
    let grammar = "<wait> := 'wait' 1*3\".\"\n";
    assert!(accepts(grammar, "wait . . .") && !accepts(grammar, "wait . . . ."));
}

#[test]
fn epsilon_may_have_the_prefix_of_the_tokens() {
    assert!(accepts("steps -> TK_GO steps | TK_EPS\n", "TK_GO TK_GO"));
}

#[test]
fn brackets_are_operators_where_all_punctuation_has_names() {
    let grammar = "trip : GO {leg} SEMICOLON\nleg : (VIA NAME) stop\nstop : STOP\n";
    assert!(accepts(grammar, "GO VIA NAME STOP VIA NAME STOP SEMICOLON"));
}

#[test]
fn a_fence_may_define_its_rules_with_two_colons() {
    let page = "# Trips\n\n```\nTrip ::\n\t'go' Way |\n\t'stay'\n\nWay ::\n\t'up'\n```\n";
    let report = Folder::with(&[("g.md", page)]).bnfls(&["check", "--format", "json", "g.md"]).json();
    assert_eq!(report["files"][0]["starts"], json!(["Trip"]));
}

#[test]
fn the_error_token_needs_no_rule() {
    assert_eq!(codes("<trip> ::= GO <way> | <error> SEMI\n<way> ::= UP\n"), json!([]));
}

#[test]
fn a_sign_beside_the_rule_s_own_name_is_a_terminal_though_it_is_quoted_elsewhere() {
    assert!(accepts("sum ::= term | sum + term\nterm ::= 'x' | '(' '+' term ')'\n", "x + x"));
}

#[test]
fn decimals_that_are_whole_alternatives_are_no_weights() {
    let grammar = "<mix> ::= add <rate>\n<rate> ::= 0.1 | 0.2 | 0.5 | 1.0\n";
    assert_eq!(codes(grammar), json!([]));
    assert!(accepts(grammar, "add 0.5") && !accepts(grammar, "add"));
}

#[test]
fn a_semicolon_before_a_bar_hides_no_alternative() {
    let grammar = "trip -> 'go' way;\nway -> 'up'; | 'down'\nplace -> 'home' ; where it ends\n";
    assert!(accepts(grammar, "go down"));
    assert_eq!(codes(grammar), json!(["other-reading", "unreachable-rule"]));
}

#[test]
fn the_number_of_a_broken_rule_is_not_its_name() {
    let file = checked("1. %top -> trip\n2. trip -> 'go' way\n3. way -> 'up'\n");
    assert_eq!(file["starts"], json!(["trip"]));
    assert_eq!(file["diagnostics"][0]["message"], "expected a rule: a name, then `->`");
}

#[test]
fn no_rule_of_a_page_is_left_out_in_silence() {
    let report = |more: &str| {
        let page = format!("```ebnf\ntoken = '0' | number ;\n```\n\n{more}");
        Folder::with(&[("g.md", &page)]).bnfls(&["check", "--format", "json", "g.md"]).json()["files"][0].clone()
    };
    let chain = report("```\nnumber = digit { digit } ;\n```\n\n```\ndigit = '0' | '1' ;\n```\n");
    assert_eq!(chain["ll1"], false);
    for more in ["- `token = '1' NAME ;`\n", "```\ntoken = '1' ;\n```\n", "```\n  | '1' NAME\n```\n"] {
        assert_eq!(report(more)["diagnostics"].as_array().unwrap().last().unwrap()["code"], "skipped-text", "{more}");
    }
}

#[test]
fn a_sum_of_letters_is_no_word_and_neither_is_an_exception_among_phrases() {
    let sum = "<stmt> ::= 'show' <sum>\n<sum> ::= <var> '+' <var> | <var>\n<var> ::= 'a' | 'b' | 'c'\n";
    assert_eq!(codes(sum), json!(["first-first"]));
    let block =
        "all = { decl } ;\ndecl = proc | 'var' ID ;\nproc = 'proc' BODY ;\nBODY = '{', { decl - proc }, '}' ;\n";
    assert_eq!(tokens(block), json!([]));
}

#[test]
fn bold_heads_commands_of_latex_and_a_leading_star_are_read() {
    assert!(accepts("**ALL** = { STEP } ;\n**STEP** = 'go' | 'stop' ;\n", "go stop"));
    assert_eq!(codes("form -> sign P\nsign -> \\exists | \\forall\n"), json!([]));
    assert!(accepts("all ::= *step\nstep ::= 'go' | 'stop' | '(' all ')'\n", "go ( stop )"));
    assert_eq!(codes("atom ::= stringliteral | floatnumber | '(' atom ')'\n"), json!([]));
}
