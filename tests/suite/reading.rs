//! The reading that makes the most sense is chosen, and what is doubtful or skipped is pointed out.

use expect_test::expect;
use serde_json::{Value, json};

use crate::{
    editor::Editor,
    program::{Folder, accepts, bnfls, checked, codes, column, each, sets, tokens},
};

fn nullable(grammar: &str) -> Value {
    each(&sets(grammar)["rules"]).filter(|rule| rule["nullable"] == true).map(|rule| rule["name"].clone()).collect()
}

fn first(grammar: &str) -> Value {
    sets(grammar)["rules"][0]["first"].take()
}

fn messages(grammar: &str) -> Value {
    column(&checked(grammar)["diagnostics"], "message")
}

#[test]
fn brackets_are_what_makes_sense() {
    assert_eq!(nullable("Path ::= Path / Step | Step\nStep ::= key | key [ Path ] | { Path }\n"), json!([]));
    assert!(accepts("<call> ::= f ( <arg> { , <arg> } ) [ ! ]\n<arg> ::= x\n", "f ( x , x )"));
    let blocks = "<block> ::= { <lines> }\n<lines> ::= <line> | <line> <lines>\n<line> ::= say x { , x }\n";
    assert!(accepts(blocks, "{ say x , x }"));
    assert!(accepts("sum -> atom '+' sum | atom\natom -> ( sum ) | 'n'\n", "( n )"));
    assert!(accepts("<size> ::= cut [fine] <mm>\n<mm> ::= [0-9]+[,][0-9]\n", "cut 1,5"));
    assert_eq!(codes("<s> ::= { <s> } | \"x\"\n").as_array().unwrap().first(), Some(&json!("left-recursion")));
}

#[test]
fn a_mark_is_nothing_where_it_ends_a_recursion() {
    for mark in ["e", "#", "@", "$", "'λ'", "EMPTY", "<null>", "∈", "e (empty)"] {
        assert_eq!(
            nullable(&format!("<row> ::= x <rest>\n<rest> ::= , x <rest> | {mark}\n")),
            json!(["rest"]),
            "{mark}"
        );
    }
    assert_eq!(nullable("cell ::= EMPTY | FULL | Pair\nPair ::= '(' cell cell ')'\n"), json!([]));
    assert_eq!(nullable("<op> ::= + | - | ^\n"), json!([]));
    assert_eq!(nullable("binder = 'λ' | 'fn' ;\n"), json!([]));
    assert_eq!(nullable("s ::= empty 'x'\nempty ::= 'none'\n"), json!([]));
}

#[test]
fn a_line_is_an_alternative_as_in_the_c_standard() {
    let grammar = "label:\n    case constant_opt :\n    default\n        :\nconstant:\n    mask\n    constant | mask\n\
                   mask: one of\n    [ 1\n    ~\nunused-a:\n    a\nunused-b:\n    b\nunused-c:\n    c\n";
    assert_eq!(first(grammar), json!(["case", "default"]));
    assert!(accepts(grammar, "case :") && accepts(grammar, "case [ | ~ :") && accepts(grammar, "default :"));
    assert_eq!(bnfls(&["fmt"], grammar).out, grammar);
    assert_eq!(first("pair ::= key '='\n    value\n"), json!(["key"]));
}

#[test]
fn rarer_spellings_are_read() {
    assert!(accepts("row = cell % ';'\ncell = 'u' | 'v'\n", "u ; v ; u"));
    assert_eq!(first("Go -> #enter run Far #leave\nFar -> #mark far\n"), json!(["run"]));
    assert_eq!(first("set ::= `{´ Name `}´\n"), json!(["`{´"]));
    assert_eq!(first("S → aLRb\nL → l m\nR → r\n"), json!(["a"]));
    for grammar in [
        "<say> ::= SAY <text>\n<text> ::= '[^']*'\n",
        "tag ::= '<' ? .+ ? '>'\n",
        "s: \"on\"i HEX\nHEX: /[0-9a-f/]+/i\n",
        "\\<s\\> ::= \"a\" \\<t\\>\\*\n\\<t\\> ::= \"b\"\n",
        "<s> ::= \"#\" <c>\n<c> ::= any character, except a line break\n",
        "S -> aA; A -> b;\n",
        "list :: item rest\nrest :: ',' list | '.'\nitem :: 'x'\n",
        "<op> ::= << | >> | '|'\n",
        "<s> ::= ':' <rest>\n<rest> ::= <Any *run* of bytes up to a line\n    break, or ':'>\n",
        "let ::= 'let' NAME = 'x'\n",
        "s : KEYWORD:IF s\n  : KEYWORD:END\n",
    ] {
        assert_eq!(codes(grammar), json!([]), "{grammar}");
    }
    let class: String = (0..90).map(|at| format!("#x{:X}-#x{:X}", 0x200 + at * 4, 0x201 + at * 4)).collect();
    assert_eq!(nullable(&format!("s ::= [{class}]\n")), json!([]));
}

#[test]
fn comments_and_literals_have_no_say() {
    assert_eq!(checked("// as in <s>...\n<s> ::= { \"a\" } \"a\"\n")["ll1"], false);
    assert_eq!(checked("(* 50%x41 *)\ns = \"in\" | \"if\" .\n")["notation"], "wirth");
    assert_eq!(checked("s ::= \"// bnfls: notation abnf\"\n")["notation"], "w3c");
    let late = format!("S → [ a ] a\n{}// bnfls: brackets operators\n", "// filler\n".repeat(9_000));
    assert_eq!(codes(&late), json!(["first-follow"]));
}

#[test]
fn a_close_reading_is_pointed_out_at_any_size() {
    expect![[r#"
        info[other-reading]: `#` is read as a terminal; read as the empty string, the grammar would not be LL(1)
         --> <stdin>:2:10
          |
        2 | A -> a | #
          |          ^
          |
          = help: to choose that reading, add `// bnfls: empty #`

        <stdin>: LL(1) (2 rules, arrow notation, start S)
        exit 0
    "#]]
    .assert_eq(&bnfls(&["check"], "S -> A a\nA -> a | #\n").transcript());
    assert_eq!(messages("S -> A b\nA -> a | #\n"), json!([]));
    assert_eq!(
        messages("S -> A B c\nA -> a | @\nB -> b | @\n"),
        json!(["`@` is read as a terminal; read as the empty string, the sets would differ"])
    );
    let chain: String = (0..1_200).map(|at| format!("<r{at}> ::= step{at} <r{}>\n", at + 1)).collect();
    assert_eq!(codes(&format!("{chain}<r1200> ::= <end> a\n<end> ::= a | #\n")), json!(["other-reading"]));
}

#[test]
fn a_quick_fix_settles_a_doubt_either_way() {
    let mut editor = Editor::open("S -> A a\nA -> a | $0#\n");
    editor.choose("Read this as the empty string");
    assert_eq!(editor.text, "// bnfls: empty #\nS -> A a\nA -> a | #\n");
    assert_eq!(codes("// bnfls: empty #\nS -> A a\nA -> a | #\n"), json!(["first-follow"]));
    let mut editor = Editor::open("S -> A a\nA -> a | $0#\n");
    editor.choose("Keep this reading");
    assert_eq!(codes(&editor.text), json!([]));
}

#[test]
fn a_sample_or_a_derivation_after_the_grammar_changes_nothing() {
    let cases = [
        ("<go> ::= 'walk' <way>\n<way> ::= 'in' | 'out'\n", "walk in {\n}\n"),
        ("<go> ::= 'walk' <way>\n<way> ::= 'in' | 'out'\n", "    walk in\n    walk out\n"),
        ("<go> ::= 'walk' <way>\n<way> ::= 'in' | 'out'\n", "<go> => 'walk' <way>\n<way> =>\n"),
        ("plan ::= step*\nstep ::= 'step' WORD '.'\n", "step north .\n"),
        ("S -> a S | b\n", "S -> a S -> a b\n"),
        ("S -> a S | b\n", "Derivation of a b:\nS -> a S\n  -> a b\n"),
        ("let = NAME, '=', sum ;\nsum = NUM, { '+', NUM } ;\n", "Example:\ntotal = 1 + 2;\nshow(total);\n"),
    ];
    for (grammar, sample) in cases {
        let text = format!("{grammar}\n{sample}");
        assert_eq!((sets(&text), codes(&text)), (sets(grammar), json!([])), "{text}");
    }
}

#[test]
fn a_broken_rule_never_vanishes() {
    for broken in ["<top> ::\"=\" <b>", "<top> :: = <b>", "<top> ;:= <b>", "<top ::= <b>", "<top> <b> | <b>"] {
        assert_eq!(codes(&format!("// about\n{broken}\n<b> ::= \"x\"\n"))[0], "syntax", "{broken}");
    }
    assert_eq!(codes("s ::= t u\nt ::= 'a'\nu ::= 'b'\n\nMore:\nv t u\n"), json!(["skipped-text"]));
}

#[test]
fn two_rules_with_the_same_prose_are_two_terminals() {
    assert_eq!(checked("key = tag | code ;\ntag = ? as scanned ? ;\ncode = ? as scanned ? ;\n")["ll1"], true);
    assert_eq!(checked("key = ? as scanned ?, 'a' | ? as scanned ? ;\n")["ll1"], false);
    assert_eq!(checked("key = a | b\na = /[0-9]+/\nb = /[0-9]+/\n")["ll1"], false);
    let grammar = "top = ada, 'x' | ada, 'y' | pl ;\nada = ? a host's name ? ;\npl = ? a host's name ? ;\n";
    let fixed = bnfls(&["fix"], grammar);
    assert!(fixed.status == 0 && fixed.out.ends_with(grammar.split_once('\n').unwrap().1), "{fixed:?}");
}

#[test]
fn rules_that_only_spell_words_are_tokens_where_that_spares_conflicts() {
    let words = "<name> ::= <l> | <name> <l>\n<size> ::= <d> | <d> <size>\n<l> ::= 'p' | 'q'\n<d> ::= '1' | '2'\n";
    let grammar = format!("<order> ::= 'buy' <size> <name>\n{words}");
    assert_eq!((tokens(&grammar), codes(&grammar)), (json!(["name", "size"]), json!(["other-reading"])));
    assert!(accepts(&grammar, "buy 21 pqp"));
    assert_eq!(codes(&format!("// bnfls: token none\n{grammar}")), json!(["left-recursion", "first-first"]));
    // It mentions white space, it is all characters, and it has no such conflict.
    for plain in [
        format!("<order> ::= 'buy' ' ' <size> <name>\n{words}"),
        format!("<order> ::= <size> ':' <name>\n{words}"),
        "<order> ::= 'buy' <size> '!'\n<size> ::= <d> { <d> }\n<d> ::= '1' | '2'\n".to_owned(),
        "<order> ::= 'buy' <kind>\n<kind> ::= 'a' | 'a' 'b'\n".to_owned(),
    ] {
        assert_eq!(tokens(&plain), json!([]), "{plain}");
    }
    let sum = format!("<order> ::= 'buy' <sum> <name>\n<sum> ::= <sum> '+' <size> | <size>\n{words}");
    assert_eq!((tokens(&sum), codes(&sum)), (json!(["name", "size"]), json!(["left-recursion", "other-reading"])));
}

#[test]
fn a_primitive_needs_no_rule_but_a_slip_is_caught() {
    assert_eq!(codes("<s> ::= <ident> \"=\" <string literal> <hex-digit> <char> <userName>\n"), json!([]));
    assert_eq!(messages("s ::= 'n' numbre\nnumber ::= 'x'\n")[0], "`numbre` is not defined; did you mean `number`?");
    assert_eq!(messages("s ::= 'n' digit\ndigits ::= 'x'\n")[0], "`digit` is not defined; did you mean `digits`?");
    let grammar = "Hello ::= 'hi' comma Who cmoma\nWho ::= Me | You\nMe ::= 'me'\nYou ::= 'you'\ncomma ::= ','\n";
    assert_eq!(messages(grammar), json!(["`cmoma` is not defined; did you mean `comma`?"]));
}

#[test]
fn the_start_is_found_at_the_bottom_and_past_a_typo() {
    let start = |grammar: &str| checked(grammar)["start"].take();
    assert_eq!(
        start("bit = 'o' | 'i'\nbyte = bit bit\nframe = '<' byte '>'\nburst = '[' frmae ']'\nlog = burst '.'\n"),
        "log"
    );
    assert_eq!(start("term → N | '(' list ')' ;\nunit → list EOF ;\nlist → term* ;\n"), "unit");
    assert_eq!(start("Axioma = B\nA -> a\nB -> b\n"), "B");
    assert_eq!(start("sum → N | '(' sum '+' sum ')'\nargs → sum ',' sum\n"), "sum");
}

#[test]
fn markdown_is_read_as_commonmark() {
    let rule = "s ::= \"a\" | \"a\" \"b\"";
    for text in [
        format!("* ```ebnf\n  {rule}\n  ```\n"),
        format!("> ```ebnf\n> {}\n> ```\n", rule.replace(" |", "\n>   |")),
        format!("````text\n```\n````\n\n~~~bnf\n{rule}\n~~~\n"),
        format!("```js\n{rule}\n```\n\n```\nx = 1\n```\n"),
        format!("\u{feff}```ebnf\r\n{rule}\r\n```\r\n"),
    ] {
        assert_eq!(codes(&text), json!(["first-first"]), "{text}");
    }
    assert_eq!(codes("```bnf\nS -> a\n```\n\n<!-- bnfls: reject a -->\n"), json!(["failed-example"]));
    assert_eq!(codes("```\nS -> a T\nT -> b\n```\n\n```\nx: 'a' y\ny: 'b' | 'c'\n```\n"), json!(["skipped-text"]));
}

#[test]
fn formatting_leaves_alone_what_is_not_the_grammar() {
    let folder = Folder::with(&[]);
    let formatted = |text: &str| {
        folder.write("notes.md", text);
        folder.bnfls(&["fmt", "--write", "notes.md"]);
        std::fs::read_to_string(folder.path("notes.md")).unwrap()
    };
    for text in [
        "- Menus\n  - Edit -> Undo\n  - View   -> Zoom\n",
        "```\nbuild:\n  target: x\n  name: \"y\"\n```\n",
        "> ```bnf\n> s   ::= 'a'\n> ```\n",
    ] {
        assert_eq!(formatted(text), text);
    }
    assert_eq!(
        formatted("1. So:\n\n   ```bnf\n   s  ::=  t\n     | 'b'\n   ```\n"),
        "1. So:\n\n   ```bnf\n   s ::= t\n       | 'b'\n   ```\n"
    );
    folder.write("latin.bnf", b"s  ::= 'a' // voil\xe0\xa0\n");
    assert_eq!(folder.bnfls(&["fmt", "--write", "latin.bnf"]).status, 0);
    assert_eq!(std::fs::read(folder.path("latin.bnf")).unwrap(), b"s ::= 'a' // voil\xe0\xa0\n");
}

#[test]
fn what_an_author_has_left_unfinished_is_said() {
    assert_eq!(
        messages("s ::= t 'x' ;\nt ::=\nu ::= 'y' ;\n")[0],
        "this rule has no body: if it is empty, end it with `;`"
    );
}

#[test]
fn unused_rules_with_spaced_names_are_rules() {
    let grammar = "top = 'a', { 'b' };\nleft brace = '{';\nright brace = '}';\n";
    assert_eq!(column(&sets(grammar)["rules"], "name"), json!(["top", "left brace", "right brace"]));
}

#[test]
fn a_comment_before_the_first_bar_is_an_alternative_only_if_it_says_so() {
    assert_eq!(nullable("s ::=\n  // the usual way\n  | 'a'\n  | 'b'\n"), json!([]));
    assert_eq!(nullable("s ::=\n  /* empty */\n  | 'a'\n  | 'b'\n"), json!(["s"]));
    assert_eq!(nullable("s ::= '<' c\nc ::= // whatever the lexer gives\n"), json!([]));
}

#[test]
fn small_liberties_mean_what_they_seem_to() {
    assert!(accepts("word ::= ( 'a-z' | '0-9' )+\n", "x1"));
    assert!(accepts("(* a (* b *) c *)\nrun = 'x', (: 'y' :), (/ 'z' /) ;\n", "x y y z"));
    assert_eq!(first("pair = Tok::Key, Tok::Value ;\n"), json!(["Tok::Key"]));
    assert!(accepts("<letter> ::= a | ... | Z\n", "Q"));
    assert!(accepts("<move> ::= mov $ <r> , $ <r>\n<r> ::= t0\n", "mov $ t0 , $ t0"));
    assert!(accepts("call ::= 'f' '(' ?'x' ')'\n", "f ( )"));
    assert!(accepts("sum : sum + n\n    | n\n    ;\nn : ( sum )\n  | 1\nm : 2\nk : 3\n", "1 + 1"));
    assert_eq!(codes("text = \"\"\" name \"\"\".\nname = \\w+ .\n"), json!([]));
    assert_eq!(
        checked("kind = 'int' | size ;\nsize = 'n' ;\nprogram = { line } ;\nline = 'x' ;\n")["start"],
        "program"
    );
}

#[test]
fn lines_among_bars_are_never_taken_for_alternatives_in_silence() {
    let table = "<e> ::= a | b\n        c | d\n        f | g\n        h | i\n        j\n";
    assert_eq!((each(&first(table)).len(), codes(table)), (9, json!(["other-reading"])));
    let record = "<r> ::= <a>\n   <b>\n   <a>\n   <b>\n   <a>\n   <b>\n   <a>\n   <b>\n<a> ::= x | y\n<b> ::= z\n";
    assert_eq!((first(record), codes(record)), (json!(["x", "y"]), json!([])));
}

#[test]
fn home_made_marks_are_read() {
    for (grammar, sentence) in [
        ("pair :- key rest\nkey :- K\nrest :- V | key\n", "K V"),
        ("sign:-|+\nsum: sign one\ntop: sum sum\n", "- one + one"),
        ("row --> row cell || cell\ncell --> x || y || gap\ngap --> ( row ) || -\n", "x ( - )"),
        ("call ::= <b>run</b> name <u>|</u> **now**\nname ::= a | b\n", "run a | now"),
        ("<set> ::= \\{ <item> { , <item> } \\}\n<item> ::= x [ ! ]\n", "{ x , x ! }"),
        ("<decl> -> var {ID}+, ':' <type>\n<type> -> 'int' | '(' <type>+; ')'\n", "var ID , ID : ( int ; int )"),
        ("S -> N V [0.9] | V [0.1]\nN -> 'ink' [1.0]\nV -> 'dries' [1.0]\n", "ink dries"),
        ("<sum> ::= <item(s)> 'end'\n<item(s)> ::= 'x' <item(s)> | ' λ'\n", "x x end"),
        (
            "s = a b, a ;\na = 'x' ',' b ;\nb = 'y' c c ;\nc = 'z' d ;\nd = 'w' 'w' ;\n",
            "x , y z w w z w w y z w w z w w x , y z w w z w w",
        ),
        ("s -> op ';' op\nop -> '+' | '-' | '%';\n", "% ; %"),
        ("tag ::= '#' (a-zA-Z_)\n", "# Q"),
        ("tag ::= '#' [a..f] [A-z0-9] ['!']\n", "# c Q"),
        ("<let> ::= 'let' Name(left) '=' Name(right)\n", "let Name = Name"),
        ("s ::= t u\nt ::= 'x'\nu :: 'y'\n", "x y"),
        ("P = {\n  <s> --> 'a' <t>\n  <t> --> 'b'\n}\n", "a b"),
        ("top := go list\nlist :=\n  |\n  item list\n", "go"),
        ("<s> ::= <t> <u>\n<t> ::= x\n<u> :: y\n", "x y"),
        ("s ::= t u\nt ::= 'x' | 'z'\nu =\n  | 'y'\n  | t\n", "x y"),
        ("# ROW = 'x' MORE\n# MORE = ',' CELL MORE\n| '\\L'\n# CELL = 'y'\n", "x , y"),
    ] {
        assert!(accepts(grammar, sentence), "{grammar}");
    }
    assert_eq!(first("s ::= Key('on') | Key('off')\n"), json!(["Key('on')", "Key('off')"]));
    assert_eq!(codes("s ::= ( 'a' 'b' )*? 'c'\n"), json!([]));
    assert_eq!(first("s ::= /[a-z]+/si\n"), json!(["/[a-z]+/si"]));
    let tabs = "label:\n\tcase n\n    default\nn:\n\tone\n    two\ntop:\n\tlabel\n\tlabel top\n";
    assert!(accepts(tabs, "default case two"));
}

#[test]
fn headings_and_samples_between_rules_hide_none() {
    assert_eq!(codes("s ::= a b\n\n1. first:\n  a ::= 'x'\n\n2. second:\n  b ::= 'y'\n"), json!([]));
    let grammar = "s = t, ',', t ;\nt = u, 'x' ;\nu = 'u' ;\n\nshow(x) {\n}\n\nlate = 'do', ID, '!' ;\n";
    assert_eq!(column(&sets(grammar)["rules"], "name"), json!(["s", "t", "u", "late"]));
}

#[test]
fn a_bare_name_is_the_rule_or_a_keyword_by_its_use() {
    assert!(accepts("stmt -> while | go\nwhile -> while test stmt\n", "while test go"));
    assert!(accepts("<s> ::= set LEVEL\n<LEVEL> ::= low | high\n", "set high"));
    assert!(accepts("<s> ::= level <level>\n<level> ::= low | high\n", "level low"));
    let unsure = checked("s ::= function NAME | function\nfunction ::= function '(' ')'\n");
    assert!(unsure.to_string().contains("where it is the keyword, quote it"), "{unsure}");
    let keywords = "Order -> Go n | Stop | Turn n | Until n Do Order | Draw n\nn -> 1 | 2\n";
    assert_eq!(codes(keywords), json!([]));
}

#[test]
fn a_primitive_with_no_body_is_not_empty() {
    assert_eq!(nullable("name = letter { letter } rest .\nletter = .\nrest = .\nx = 'x' .\n"), json!(["rest"]));
    assert_eq!(codes("<s> ::= <u32> <path string>\n"), json!([]));
}

#[test]
fn a_word_is_told_by_its_name_too_and_never_holds_another() {
    let words = "d ::= '1' | '2'\nl ::= 'p' | 'q'\nname ::= l+\n";
    assert_eq!(tokens(&format!("s ::= 'buy' number number name\nnumber ::= d*\n{words}")), json!(["number", "name"]));
    let grammar = format!(
        "s ::= 'buy' signed field name\nsigned ::= '-'? ( size | name )\nfield ::= '.' name\nsize ::= d+\n{words}"
    );
    assert_eq!(tokens(&grammar), json!(["size", "name"]));
    assert_eq!(
        tokens("<s> ::= 'buy' <name> <name>\n<name> ::= <l> | <name> <l>\n<l> ::= p | q | 'r'\n"),
        json!(["name"])
    );
    let spaced = format!("s ::= 'buy' name spaces? name\nspaces ::= ? a gap ?\n{words}");
    assert_eq!(tokens(&spaced), json!([]));
}

#[test]
fn the_start_of_a_cycle_is_the_rule_that_gathers_it() {
    let start = |grammar: &str| checked(grammar)["start"].take();
    let steps = "go = 'go' ;\nwait = 'wait' ;\nstep = loop | go | wait ;\n";
    assert_eq!(start(&format!("loop = 'again' step ;\n{steps}")), "step");
    assert_eq!(start("if_step = 'if' test step ;\ntest = 'on' | 'off' ;\nstep = if_step | 'go' ;\n"), "step");
    assert_eq!(
        start(
            "bit = '0' | '1'\natom = bit | '(' sum ')'\nproduct = atom { '*' atom }\nsum = product { '+' product }\n"
        ),
        "sum"
    );
    assert_eq!(start("def = 'def' program 'end' ;\nprogram = { def } ;\n"), "program");
    assert_eq!(
        start("block = '{' { step } '}' ;\nstep = block | go | wait ;\ngo = 'go' ;\nwait = 'wait' ;\n"),
        "block"
    );
}

#[test]
fn a_bar_that_is_missing_at_the_end_of_a_line_is_pointed_out() {
    let grammar = "s ::= 'x' op\n  'y' ;\nop ::= '+' | '-' | '*'\n  '<' | '>' ;\n";
    assert_eq!(messages(grammar), json!(["`'*'` and `'<'` are read as one sequence, in a list of single symbols"]));
    assert_eq!(codes("op ::= '+' | '-' | '*' '<' | '>'\n"), json!([]));
}

#[test]
fn one_dead_end_is_one_error_however_many_rules_it_spoils() {
    let found = checked("a ::= 'a' b\nb ::= 'b' c\nc ::= 'c' d\nd ::= 'd' e\ne ::= 'e' e\n")["diagnostics"].take();
    assert_eq!(column(&found, "severity"), json!(["hint", "hint", "hint", "hint", "error"]));
    assert!(found[0].to_string().contains("the fault is in `e`"), "{found}");
    assert_eq!(column(&checked("d ::= 'd' e\ne ::= 'e' e\n")["diagnostics"], "severity"), json!(["error", "error"]));
}

#[test]
fn a_rule_that_lacks_its_body_or_its_operator_is_pointed_out() {
    assert_eq!(
        messages("<s> ::= 'a' <todo>\n<todo> ::=\n"),
        json!(["`<todo>` has no body, and is read as the empty string"])
    );
    assert_eq!(codes("<s> ::= 'a' <empty-list>\n<empty-list> ::=\n"), json!([]));
    assert_eq!(messages("s : 'a' CLOSE ;\n\nCLOSE\n  | ']'\n  ;\n"), json!(["expected `:` after `CLOSE`"]));
}

#[test]
fn a_slip_in_capitals_is_caught_beside_a_rule_that_nothing_uses() {
    let grammar = "BLOCK = '{', GO_STEP, TIMES, '}' ;\nGO_STEPS = 'go', BLOCK | 'stop' ;\n";
    assert_eq!(messages(grammar)[0], "`GO_STEP` is not defined; did you mean `GO_STEPS`?");
}

#[test]
fn a_name_that_breaks_off_is_caught() {
    let grammar = "TEST = 'if', BOOL_EXP, CONST | BOOL_EXPRESSION ;\nBOOL_EXPRESSION = CONSTANT ;\nCONSTANT = 'yes' | '!', TEST ;\n";
    assert_eq!(messages(grammar), json!(["`BOOL_EXP` is not defined; did you mean `BOOL_EXPRESSION`?"]));
}

#[test]
fn a_remark_with_arrows_is_no_rule() {
    let grammar = "sum -> term -> atom is the order of binding:\n\n<sum> = <term> { \"+\" <term> }\n<term> = <atom> { \"*\" <atom> }\n<atom> = ID | \"(\" <sum> \")\"\n";
    assert_eq!(checked(grammar)["ll1"], true);
}

#[test]
fn an_unused_program_is_the_start_while_it_is_unfinished() {
    let grammar = "a = 'a';\nb = 'b';\nc = 'c';\nd = 'd';\nkind = a | b | c | d;\nstep = 'go';\nprogram = { step };\n";
    assert_eq!(checked(grammar)["start"], "program");
}

#[test]
fn one_quoted_keyword_does_not_make_the_bare_ones_missing_rules() {
    let grammar = "step ::= if test then step else step end | while test do step end | 'new' ';'\ntest ::= '?'\n";
    assert_eq!(codes(grammar), json!([]));
}

#[test]
fn a_rule_that_is_named_as_a_word_is_one_in_more_shapes() {
    let lexical = "name = letter { letter } ;\nletter = 'a' | 'b' ;\ndigits = digit { digit } ;\ndigit = '0' | '1' ;\n";
    let words = |rules: &str| tokens(&format!("s = 'go' ( digits '!' | word ) name ;\n{rules}\n{lexical}"));
    for (name, body) in [
        ("real", "digits ',' digits"),
        ("float", "digits exponent"),
        ("identifier", "letter { letter | digits } | digits letter"),
        ("line_comment", "'//' { letter | ' ' } | digits '//'"),
    ] {
        let found = words(&format!("word = {name} ;\n{name} = {body} ;"));
        assert!(each(&found).any(|token| token == name), "{name}: {found}");
    }
    for (name, body) in [("identifier", "name { '.' name } | digits"), ("number", "digits | '(' digits ',' digits ')'")]
    {
        let found = words(&format!("word = {name} ;\n{name} = {body} ;"));
        assert!(each(&found).all(|token| token != name), "{name}: {found}");
    }
}

#[test]
fn a_name_is_left_to_the_lexer_where_the_file_shows_it() {
    for quiet in [
        "say ::= 'say' name message\n",
        "word ::= 'w' letter_or_underscore\n",
        "// Tokens:\n// heredoc: from one tag to the next\nsay ::= 'say' heredoc\n",
        "def ::= function name '(' ')'\n",
        "test ::= 'if' name 'then' name [ else name ]\n",
        "<test> ::= <if> <id> <then> <id>\n",
        "key ::= '+' ( a | b | ... | z )\n",
    ] {
        assert_eq!(codes(quiet), json!([]), "{quiet}");
    }
    for missing in [
        "say ::= 'say' number message\nnumber ::= [0-9]\n",
        "word ::= 'w' letter_list\n",
        "// Tokens:\n// heredoc ::= '<<'\nsay ::= 'say' heredoc\n",
        "all ::= '!' function*\n",
        "<step> ::= <if> | <while>\n",
    ] {
        assert!(each(&codes(missing)).any(|code| code == "undefined-rule"), "{missing}");
    }
}

#[test]
fn a_forgotten_rule_is_no_start() {
    let lower = "cond = 'c' more ;\nmore = 'm' last ;\nlast = 'l' ;\n";
    let forgotten =
        format!("block = '{{' step '}}' ;\nstep = 'if' cond block ;\nloop = mark block ;\nmark = 'o' ;\n{lower}");
    assert_eq!(checked(&forgotten)["start"], "block");
    let bottom_up = "a = 'a' ;\nb = a 'b' ;\nstep = b 'c' ;\nx = 'x' ;\nmethod = x step ;\nfile = { step } ;\n";
    assert_eq!(checked(bottom_up)["start"], "file");
}

#[test]
fn headings_that_are_read_as_rules_get_a_note() {
    let text = "Letters: S, A\nBegin_At: S\n\nS, AA\nA, a\nA, b\n";
    assert!(messages(text).to_string().contains("this may not be the grammar"), "{}", messages(text));
}

#[test]
fn an_option_of_many_symbols_is_no_class_though_the_grammar_is_odd() {
    let grammar = "<s> ::= [ \"a\" \"c\" { <s> \"a\" | <s> } | ( <s> \"d\" <s> | \"b\" | <s> )+ <s> ] ( <t> | ( ε ) ) \"a\" | <t> <t>\n\
                   <t> ::= \"a\" | ε\n";
    assert!(accepts(grammar, "a c a") && !accepts(grammar, "{ a"));
}

#[test]
fn an_upper_case_rule_with_a_bare_parenthesis_is_a_phrase() {
    let grammar = "item := OPEN item close | num\nOPEN := ( again\nagain := ( | lambda\nclose := )\n";
    assert_eq!(codes(grammar), json!(["first-follow"]));
}

#[test]
fn a_keyword_in_an_unused_phrase_shows_that_there_is_a_lexer() {
    let grammar = "sum = number { '+' number } ;\nnumber = digit | digit number ;\ndigit = '0' | '1' ;\n";
    assert_eq!(codes(grammar), json!(["first-first"]));
    assert_eq!(codes(&format!("{grammar}wait = 'wait' number ;\n")), json!(["other-reading", "unreachable-rule"]));
}

#[test]
fn the_parts_of_an_identifier_need_no_rules_but_a_typo_is_caught() {
    let grammar = "<call> ::= 'call' <identifier>\n<identifier> ::= <initial> { <subsequent> }\n";
    assert_eq!(codes(grammar), json!([]));
    assert_eq!(codes(&format!("{grammar}<initail> ::= 'a'\n")), json!(["undefined-rule", "unreachable-rule"]));
}

#[test]
fn a_token_that_never_ends_is_an_error() {
    let grammar = "trip = 'go' STEPS way ;\nway = 'up' end ;\nend = 'stop' ;\nSTEPS = '1' STEPS ;\n";
    assert_eq!(codes(grammar), json!(["unproductive-rule"]));
    assert_eq!(codes(&grammar.replace("'1' STEPS", "'1' STEPS | '1'")), json!([]));
}
