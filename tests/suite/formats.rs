//! Other tools' grammars mean what those tools say, and stay valid for them.

use std::sync::Arc;

use bnfls_assists::{actions::actions, rename::rename};
use bnfls_model::{Config, Model};
use bnfls_text::{Edit, Span};
use expect_test::expect;
use serde_json::{Value, json};

use crate::program::{Folder, Output, bnfls, checked, column, each, read, sets};

/// A grammar file with a name, as its extension counts.
struct File {
    folder: Folder,
    name: &'static str,
}

impl File {
    fn new(name: &'static str, text: &str) -> Self {
        Self { folder: Folder::with(&[(name, text)]), name }
    }

    fn run(&self, arguments: &[&str]) -> Output {
        self.folder.bnfls(&[arguments, &[self.name]].concat())
    }

    fn report(&self) -> Value {
        self.run(&["check", "--format", "json"]).json()["files"][0].take()
    }

    /// The messages of its errors and warnings.
    fn faults(&self) -> Vec<String> {
        let report = self.report();
        let faults =
            each(&report["diagnostics"]).filter(|found| found["severity"] == "error" || found["severity"] == "warning");
        faults.map(|found| found["message"].as_str().unwrap().to_owned()).collect()
    }

    #[track_caller]
    fn parses(&self, accepted: &[&str], rejected: &[&str]) {
        for (inputs, status) in [(accepted, 0), (rejected, 1)] {
            for input in inputs {
                let output = self.run(&["parse", &format!("--input={input}")]);
                assert_eq!(output.status, status, "{input:?}: {output:?}");
            }
        }
    }
}

#[test]
fn a_mark_selects_the_format_but_not_from_a_comment_or_a_literal() {
    for (text, notation) in [
        ("%token A\n%%\ns : A ;\n", "yacc"),
        ("s : 'a' { $$ = 1; } ;\n", "yacc"),
        ("grammar G;\ns : 'a' ;\n", "antlr"),
        ("?start: \"a\"\n", "lark"),
        ("s = 1*DIGIT\n", "abnf"),
        ("root ::= [a-z]+\n", "gbnf"),
        ("private s ::= 'a'\n", "grammar-kit"),
        ("s: ','.NAME+\n", "pegen"),
        ("s = '(' @:n ')' ;\nn = /[0-9]/ ;\n", "tatsu"),
        ("/*\n%token A\n*/\ns : '%%' ;\n", "colon"),
        ("s ::= 'a' // {pin=1}\n", "w3c"),
        ("root ::= [a-z] | 'b'\n", "w3c"),
    ] {
        assert_eq!(checked(text)["notation"], notation, "{text}");
    }
}

#[test]
fn the_extension_selects_the_format_unless_the_file_is_plainly_in_another() {
    assert_eq!(File::new("g.abnf", "s = \"ok\"\n").report()["notation"], "abnf");
    assert_eq!(File::new("g.abnf", "<s> ::= \"a\" <t>\n<t> ::= \"b\"\n").report()["notation"], "bnf");
    assert_eq!(File::new("g.y", "S -> a S | b\n").report()["notation"], "arrow");
    assert_eq!(File::new("g.ebnf", "root ::= [a-z]+\n").report()["notation"], "w3c");
}

#[test]
fn a_format_that_is_not_read_is_named_and_gets_no_verdict() {
    for (text, format) in [
        ("pair = { key ~ \"=\" ~ key }\nkey = { \"k\" }\n", "pest"),
        ("PARSER_BEGIN(P)\nclass P {}\nPARSER_END(P)\n", "JavaCC"),
        ("COMPILER P\nPRODUCTIONS\nP = \"a\" .\nEND P.\n", "Coco/R"),
        ("EAdd. Exp ::= Exp \"+\" Exp ;\nEInt. Exp ::= Integer ;\n", "BNFC"),
        ("module.exports = grammar({\n  rules: { a: $ => 'a' }\n});\n", "tree-sitter"),
    ] {
        let report = checked(text);
        let message = format!("this is a grammar for {format}, which bnfls does not read, so it gets no verdict");
        assert_eq!((column(&report["diagnostics"], "message"), &report["ll1"]), (json!([message]), &Value::Null));
    }
}

#[test]
fn bison_s_declarations_count() {
    let aliased = File::new("g.y", "%token MINUS \"-\" N\n%%\ns : MINUS N | \"-\" ;\n");
    assert_eq!(aliased.report()["ll1"], false);
    aliased.parses(&["- N", "MINUS"], &["N"]);
    File::new("g.y", "%token EMPTY\n%%\ns : 'a' t ;\nt : EMPTY ;\n").parses(&["a EMPTY"], &["a"]);
    File::new("g.y", "%%\ns[r] : t[x] { go('}'); } '\\101' ; | 'z' ;\nt :\n | 'b' ;\n%%\nint a: b;\n")
        .parses(&["A", "bA", "z"], &["b"]);
    assert_eq!(
        File::new("g.y", "%token A\n%start top\n%%\ns : A error B ;\n").faults(),
        ["there is no rule `top` to start from", "`B` is not defined"]
    );
}

#[test]
fn an_action_inside_an_alternative_is_an_empty_rule_to_an_lr_parser() {
    let is_lalr1 = |rules: &str| {
        File::new("g.y", &format!("%%\n{rules}")).run(&["classify", "--format", "json"]).json()["lalr1"].take()
    };
    assert_eq!(is_lalr1("s : 'a' 'b' { one(); } | 'a' 'b' 'c' ;"), true);
    assert_eq!(is_lalr1("s : 'a' { one(); } 'b' | 'a' 'b' 'c' ;"), false);
    assert_eq!(is_lalr1("s : 'a' { one(); } 'b' | 'a' 'c' ;"), true);
}

#[test]
fn each_sample_is_read_without_a_fault_and_however_it_is_saved() {
    for (name, notation) in [
        ("antlr.g4", "antlr"),
        ("bison.y", "yacc"),
        ("lark.lark", "lark"),
        ("pegen.gram", "pegen"),
        ("rfc.txt", "abnf"),
        ("tatsu.ebnf", "tatsu"),
    ] {
        let text = read(format!("tests/formats/{name}"));
        assert_eq!((File::new(name, &text).faults(), checked(&text)["notation"].take()), (vec![], json!(notation)));
        let saved = format!("\u{feff}{}", text.trim_end().replace('\n', "\r\n"));
        assert_eq!(sets(saved), sets(&text), "{name}");
        assert_eq!(bnfls(&["fmt"], &text).status, 0, "{name}");
    }
}

#[test]
fn tatsu_s_lists_and_labels_are_read_as_it_reads_them() {
    let file =
        File::new("g.tatsu", "start = a:','.{ item }+ ';'%{ 'x' } $ ;\nitem = | 'i' ~ `one` | 'j' ( 'k' | () ) ;\n");
    file.parses(&["i , j", "j k x ; x"], &["", "i ,", "i x x", "i one"]);
}

#[test]
fn a_file_of_token_rules_alone_has_no_fault() {
    let file = File::new("g.lark", "DIGIT: \"0\"..\"9\"\nNUMBER: DIGIT+\n");
    assert_eq!(file.report()["diagnostics"], json!([]));
    assert_eq!(file.run(&["parse", "--start", "NUMBER", "--input", "42"]).status, 0);
}

#[test]
fn abnf_is_read_from_the_pages_of_an_rfc() {
    let text = "Request for Comments: 9999\n\n   A value is given as follows, where\n   n = 2, or more.\n\n   \
                pair = 1#word \"=\"\n\nAuthor      Informational      [Page 1]\n\x0c\nRFC 9999      Pairs      May 2031\n\n\n          \
                2DIGIT  ; its value\n\n   That is all, but for this:\n\n   word = %s\"a\" / \"b\"\n";
    let file = File::new("rfc9999.txt", text);
    assert_eq!(file.faults(), [""; 0]);
    file.parses(&["a=12", "a , B=00"], &["A=12", "=12", "a=1"]);
}

#[test]
fn what_a_tool_would_refuse_is_a_warning() {
    let faults = [
        File::new("g.gbnf", "top ::= \"a\"\n  | my_word\nmy_word ::= \"\\.\" (\"b\"?)*\n"),
        File::new("g.g4", "grammar g;\na : b 'x' | 'y' ;\nb : a ;\n"),
        File::new("g.lark", "start: A\nA: \"a\" A?\n"),
    ]
    .map(|file| file.faults().join("\n") + "\n");
    expect![[r#"
        llama.cpp would refuse this: no rule is called `root`
        llama.cpp would refuse this: a rule ends with its line, so the bar belongs at the end of the line above
        llama.cpp would refuse this: a name has only ASCII letters, digits and `-`
        llama.cpp would refuse this: it has no such escape
        llama.cpp would refuse this: `my_word` repeats something that can be empty
        ANTLR would refuse this: `a` begins with itself through another rule or a group
        ANTLR would refuse this: `b` begins with itself through another rule or a group
        Lark would refuse this: `A` is a token that holds itself
    "#]]
    .assert_eq(&faults.concat());
    assert_eq!(File::new("g.gbnf", "root ::= root \"a\" | \"b\"\n").report()["diagnostics"][0]["severity"], "warning");
}

#[test]
fn grammar_kit_s_meta_rules_are_written_out() {
    let text = "{ tokens=[ COMMA=',' ] }\ns ::= <<pair 'a' t>> {recoverWhile=stop}\nmeta pair ::= <<x>> COMMA <<y>>\n\
                t ::= 'b'\nprivate stop ::= !';'\n";
    let file = File::new("g.bnf", text);
    file.parses(&["a , b"], &["b , a"]);
    assert_eq!(column(&file.report()["diagnostics"], "code"), json!(["not-modelled"]));
}

#[test]
fn python_s_grammar_has_lists_labels_and_actions() {
    let text = "@trailer '''\nx: y\n'''\nstart[mod]: a=','.item+ &&';' { f(a, \"}\") }\nitem (memo):\n    | 'x'\n    | 'y' ['!']\n";
    File::new("g.gram", text).parses(&["x;", "x, y!;"], &[";", ",x;"]);
}

#[test]
fn ordered_choice_and_predicates_never_give_a_bare_verdict() {
    for (text, left_out) in [
        ("s <- 'a' t / 'b'\nt <- 'c'\n", "ordered choice"),
        ("s ::= !'a' t\nt ::= 'a' | 'b'\n", "predicates"),
        ("grammar G;\ns : {isOn()}? 'a' ;\n", "predicates"),
    ] {
        assert!(bnfls(&["check"], text).err.contains(&format!("LL(1) without its {left_out} (")), "{text}");
        assert_eq!(checked(text)["not_modelled"], json!([left_out]));
    }
}

#[test]
fn antlr_takes_the_longest_token_and_then_the_first() {
    let text = "grammar g;\noptions { caseInsensitive = true; }\ns : 'let' name=ID '=' ~(EQ | 'let')+ EOF # Let ;\n\
                EQ : '=' ;\nRESERVED : 'goto' ;\nID : LETTER+ ;\nfragment LETTER : [a-z\\p{Greek}] ;\n\
                NOTE : '/*' ( NOTE | . )*? '*/' -> channel(HIDDEN) ;\nSPACE : ' ' -> skip ;\n";
    let file = File::new("g.g4", text);
    assert_eq!(file.faults(), [""; 0]);
    file.parses(
        &["LET letter = goto λ", "let a /* /* */ = */ = /**/ b /**/"],
        &["let goto = a", "let a = =", "let a =\tb"],
    );
}

#[test]
fn antlr_s_modes_and_commands_steer_the_lexer() {
    let lexer = "lexer grammar L;\ntokens { TEXT }\nOPEN : '<' -> pushMode(Tag) ;\nWORD : [a-z]+ -> type(TEXT) ;\n\
                 mode Tag;\nCLOSE : '>' -> popMode ;\nSIGN : '#' -> more ;\nNAME : [a-z]+ ;\n\
                 QUOTE : '!' -> pushMode(Note), skip ;\nmode Note;\nDOT : '.' -> skip ;\nDONE : -> popMode, skip ;\n";
    let file =
        File::new("P.g4", "parser grammar P;\noptions { tokenVocab = L; }\ns : ( TEXT | '<' NAME '>' )* EOF ;\n");
    file.folder.write("L.g4", lexer);
    file.parses(&["a<b>c<#d>", "<!..b>"], &["<>", "#a", "<a<"]);
    assert!(file.run(&["generate", "--lang", "c"]).err.contains("cannot read `OPEN`"));
}

#[test]
fn lark_reads_the_token_that_can_come_next() {
    let file = File::new("g.lark", "start: KEY \"=\" VALUE\nKEY: /\\w+/\nVALUE: /[^#]+/\n%ignore /#.*/\n");
    file.parses(&["a=b=c # note"], &["a b=c"]);
    assert!(file.run(&["parse", "--input", "a b=c"]).transcript().contains("expected `\"=\"`"));
    let repeated = File::new("g.lark", "start: /(a)\\1/\n").run(&["parse", "--input", "aa"]);
    assert!(repeated.status == 2 && repeated.err.contains("backreferences"), "{repeated:?}");
}

#[test]
fn a_generated_parser_skips_what_parse_skips() {
    for (name, text) in [
        ("g.bnf", "// bnfls: skip NOTE\n// bnfls: token WORD\ns ::= WORD+\nWORD ::= [a-z]+\nNOTE ::= '{' [^}]* '}'\n"),
        ("g.g4", "grammar g;\ns : WORD+ EOF ;\nWORD : [a-z]+ ;\nNOTE : '{' .*? '}' -> skip ;\nSPACE : ' ' -> skip ;\n"),
        ("g.lark", "start: WORD+\n%import common.WORD\n%ignore /\\{.*?\\}/ | \" \"\n"),
    ] {
        let file = File::new(name, text);
        let (sentence, other) = ("a {1} b{2}", "a {1} } b");
        file.parses(&[sentence], &[other]);
        file.folder.write("parser.py", file.run(&["generate", "--lang", "python", "--main"]).out);
        let status = |input: &str| file.folder.shell(&format!("printf '{input}' | python3 parser.py")).status;
        assert_eq!((status(sentence), status(other)), (0, 1), "{name}");
    }
}

/// The model of a file whose cursor is at `@@`, with its text and that place.
fn open(name: &str, marked: &str) -> (Model, String, u32) {
    let text = marked.replace("@@", "");
    let config = Config { path: Some(name.into()), ..Config::default() };
    (Model::read(&text, Arc::new(config)), text, marked.find("@@").unwrap() as u32)
}

fn renamed(name: &str, marked: &str, new_name: &str) -> String {
    let (model, text, cursor) = open(name, marked);
    rename(&model, cursor, new_name).map_or_else(|refusal| refusal + "\n", |edits| Edit::apply(&edits, &text))
}

#[test]
fn rename_sees_every_mention_and_refuses_what_the_format_fixes() {
    let bison = "%left NEG\n%type <n> e\n%%\n@@e : '-' e[x] %prec NEG { $e = -$x; } | 'n' ;\n";
    let results = [
        renamed("g.y", bison, "sum"),
        renamed("g.y", &bison.replace("@@", "").replace("%left ", "%left @@"), "MINUS"),
        renamed("g.y", bison, "my-sum"),
        renamed("g.bnf", "s ::= 'a' {recoverWhile=\"stop\"}\nprivate @@stop ::= !';'\n", "until"),
        renamed("g.g4", "grammar g;\ns : @@A { $A.text } ;\nA : 'a' ;\nB : 'b' -> type(A) ;\n", "Word"),
        renamed("g.g4", "grammar g;\ns : @@A ;\nA : 'a' ;\n", "word"),
        renamed("g.abnf", "s = 1*@@DIGIT\n", "figure"),
        renamed("g.abnf", "s = t DIGIT\n@@t = \"a\"\n", "digit"),
        renamed("g.gbnf", "@@root ::= \"a\"\n", "top"),
        renamed("g.lark", "start: @@INT\n%import common.INT\n", "NUMBER"),
    ];
    expect![[r#"
        %left NEG
        %type <n> sum
        %%
        sum : '-' sum[x] %prec NEG { $sum = -$x; } | 'n' ;
        %left MINUS
        %type <n> e
        %%
        e : '-' e[x] %prec MINUS { $e = -$x; } | 'n' ;
        the name `my-sum` would not be understood in every place
        s ::= 'a' {recoverWhile="until"}
        private until ::= !';'
        grammar g;
        s : Word { $Word.text } ;
        Word : 'a' ;
        B : 'b' -> type(Word) ;
        in antlr notation, the case of a name tells a token from a rule
        `DIGIT` is defined by abnf notation itself, and cannot be renamed
        the name `digit` has a meaning of its own in abnf notation
        in gbnf notation, parsing begins at the rule called `root`
        `INT` is defined by lark notation itself, and cannot be renamed
    "#]]
    .assert_eq(&results.concat());
}

/// The text after the action whose title begins with `verb`, if that is offered.
fn after(verb: &str, name: &str, marked: &str) -> Option<String> {
    let (model, text, cursor) = open(name, marked);
    let action = actions(&model, Span::at(cursor), true).into_iter().find(|action| action.title.starts_with(verb))?;
    Some(Edit::apply(&action.edits, &text))
}

#[test]
fn a_rule_that_goes_leaves_no_mention_behind() {
    let deleted = after("Delete", "g.y", "%type <n> s old\n%type <m> old\n%%\ns : 'a' ;\n@@old : 'b' ;\n");
    assert_eq!(deleted.unwrap(), "%type <n> s\n%%\ns : 'a' ;\n");
    let inlined = after("Inline", "g.y", "%type <n> s t\n%%\ns : t 'a' ;\n@@t : 'b' ;\n");
    assert_eq!(inlined.unwrap(), "%type <n> s\n%%\ns : 'b' 'a' ;\n");
    assert_eq!(after("Inline", "g.bnf", "s ::= t u\nu ::= 'a' {recoverWhile=t}\nprivate @@t ::= 'b'\n"), None);
    // Without it, `if` would be an ID.
    assert_eq!(after("Delete", "g.g4", "grammar g;\ns : ID ;\n@@IF : 'if' ;\nID : [a-z]+ ;\n"), None);
}

#[test]
fn convert_adds_what_the_tool_needs_or_refuses_by_name() {
    let grammar = "// bnfls: skip NOTE\n// bnfls: left '+'\nExpr ::= Term ( '+' Term )*\nTerm ::= NUMBER | ID | [a-c] '==' | 'a'\n\
                   NUMBER ::= DIGIT+\nDIGIT ::= [0-9]\nNOTE ::= '#' [^#] '#'\nif ::= 'x'\nin ::= 'x'\nto ::= 'x'\n";
    let mut transcript =
        ["antlr", "lark", "gbnf", "yacc"].map(|to| bnfls(&["convert", "--to", to], grammar).transcript()).concat();
    let precedence = "%left '-'\n%right NEG\n%start e\n%%\nn : \"one\" ;\ne : e '-' e | '-' e %prec NEG | n ;\n";
    transcript += &["yacc", "gbnf"].map(|to| bnfls(&["convert", "--to", to], precedence).transcript()).concat();
    transcript += &bnfls(&["convert", "--to", "lark"], "grammar g;\ns : A ;\nA : '<' .*? '>' ;\n").transcript();
    expect![[r##"
        grammar Grammar;

        // bnfls: left '+'
        start  : expr EOF ;
        expr   : term ( '+' term )* ;
        term   : NUMBER | ID | ( 'a' | CHARS ) '==' | 'a' ;
        NUMBER : DIGIT+ ;
        fragment DIGIT : [0-9] ;
        NOTE   : '#' ~[#] '#' -> skip ;
        if_    : 'x' ;
        in     : 'x' ;
        to     : 'x' ;
        ID     : 'ID' ;
        CHARS  : [b-c] ;
        SPACE  : [\t-\n\r ] -> skip ;
        note: what had no definition now matches its own name: `ID`
        note: ANTLR needs the file to be called `Grammar.g4`
        exit 0
        // bnfls: left "+"
        start:  expr
        expr:   term ( "+" term )*
        term:   NUMBER | ID | /[a-c]/ "==" | "a"
        NUMBER: DIGIT+
        DIGIT:  /[0-9]/
        NOTE:   "#" /[^#]/ "#"
        %ignore NOTE
        if:     "x"
        in:     "x"
        to:     "x"
        ID:     "ID"
        SPACE:  /[\t-\n\r ]/
        %ignore SPACE
        note: Lark tries each token that can come next, so it may accept text that the longest match does not
        note: what had no definition now matches its own name: `ID`
        exit 0
        # bnfls: notation gbnf
        # bnfls: token NUMBER, DIGIT, NOTE
        root   ::= Expr
        Expr   ::= Term ( "+" Term )*
        Term   ::= NUMBER | ID | [a-c] "==" | "a"
        NUMBER ::= DIGIT+
        DIGIT  ::= [0-9]
        NOTE   ::= "#" [^\x23] "#"
        if     ::= "x"
        in     ::= "x"
        to     ::= "x"
        ID     ::= "ID"
        note: gbnf has no lexer: literals are read a character at a time, and no spaces are skipped
        note: what had no definition now matches its own name: `ID`
        exit 0
        error: <stdin>: yacc notation cannot express the class `[^#]`, in `NOTE`
        exit 2
        %left '-'
        %right PRECEDENCE_2
        %start e
        %%
        n : "one" ;
        /* %prec NEG */
        e : e '-' e | '-' e %prec PRECEDENCE_2 | n ;
        note: actions and attributes are kept as comments above their rules
        exit 0
        # bnfls: notation gbnf
        root   ::= e
        # %left '-'
        # %right NEG
        # %start e
        n      ::= "one"
        # %prec NEG
        e      ::= "-" e e-tail | n e-tail
        e-tail ::= "-" e e-tail | ""
        note: gbnf has no lexer: literals are read a character at a time, and no spaces are skipped
        note: the precedence that an alternative has of its own is not carried over
        note: actions and attributes are kept as comments above their rules
        note: for gbnf notation, left recursion and repetitions of what can be empty were rewritten
        exit 0
        error: <stdin>: a conversion cannot keep a loop that is not greedy, in `A`
        exit 2
    "##]]
    .assert_eq(&transcript);
}

#[test]
fn a_repeated_option_of_lark_may_be_empty() {
    let file = File::new("g.lark", "start: \"a\" [\"b\"]+\n");
    assert_eq!(file.run(&["sentences", "--count", "1"]).out.trim(), "a");
}

#[test]
fn the_lexer_of_a_jison_file_declares_its_tokens() {
    let text = "%lex\n%%\n[0-9]+ return 'NUM'\n/lex\n%left PLUS\n%%\nsum : NUM | NAME PLUS sum ;\n";
    let report = File::new("g.jison", text).report();
    assert_eq!(column(&report["diagnostics"], "message"), json!(["`NAME` is not defined"]));
}

#[test]
fn convert_says_what_it_renames_and_what_antlr_will_not_follow() {
    let renamed = bnfls(&["convert", "--to", "abnf"], "span = cell ':' cell ;\ncell = CELL ;\n").err;
    assert!(renamed.contains("`CELL` has become `CELL2`"), "{renamed}");
    let ranked = bnfls(&["convert", "--to", "antlr"], "%left '+'\n%left '*'\n%%\ne : e '+' e | e '*' e | 'n' ;\n").err;
    assert!(ranked.contains("ANTLR does not follow the precedence comments"), "{ranked}");
}
