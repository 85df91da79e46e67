//! `convert`, the formats of `sets` and `table`, and the two views from the textbooks.

use expect_test::expect;
use serde_json::Value;

use crate::program::{bnfls, each, notation_samples, read, sets};

const TARGETS: [&str; 7] = ["bnf", "arrow", "w3c", "iso", "wirth", "colon", "abnf"];

#[test]
fn convert_writes_each_notation_with_the_same_sets() {
    let grammar = "// Sums.\n<sum> ::= <signed term> { ( \"+\" | \"-\" ) <signed term> }\n<signed term> ::= [ \"-\" ] \"1\"+ | '\"'\n";
    let plain = |text: &str| -> Vec<Value> {
        let unquoted = |set: &Value| set.to_string().replace("%x22", "").replace(['"', '\'', '\\'], "");
        each(&sets(text)["rules"])
            .map(|rule| ["nullable", "first", "follow"].map(|key| unquoted(&rule[key])).into())
            .collect()
    };
    let converted = TARGETS.map(|to| bnfls(&["convert", "--to", to], grammar).out);
    for (to, text) in TARGETS.iter().zip(&converted) {
        assert_eq!((plain(text), sets(text)["notation"].take()), (plain(grammar), (*to).into()), "{text}");
    }
    expect![[r#"
        // Sums.
        <sum>         ::= <signed term> { ( "+" | "-" ) <signed term> }
        <signed term> ::= [ "-" ] "1" { "1" } | '"'
        // Sums.
        sum         → signed_term { ( "+" | "-" ) signed_term }
        signed_term → [ "-" ] "1" { "1" } | '"'
        /* Sums. */
        sum         ::= signed_term ( ( "+" | "-" ) signed_term )*
        signed_term ::= "-"? "1"+ | '"'
        (* Sums. *)
        sum         = signed term, { ( "+" | "-" ), signed term } ;
        signed term = [ "-" ], "1", { "1" } | '"' ;
        (* Sums. *)
        sum         = signed_term { ( "+" | "-" ) signed_term } .
        signed_term = [ "-" ] "1" { "1" } | '"' .
        # Sums.
        sum:         signed_term ( ( '+' | '-' ) signed_term )*
        signed_term: [ '-' ] '1'+ | '"'
        ; Sums.
        sum         = signed-term *( ( "+" / "-" ) signed-term )
        signed-term = [ "-" ] 1*"1" / %x22
    "#]]
    .assert_eq(&converted.concat());
    expect![[r#"
        // Sums.
        <sum>              ::= <signed term> <sum list>
        <sum list>         ::= <sum part> <signed term> <sum list> | ε
        <sum part>         ::= "+" | "-"
        <signed term>      ::= <signed term opt> "1" <signed term list> | '"'
        <signed term opt>  ::= "-" | ε
        <signed term list> ::= "1" <signed term list> | ε
    "#]]
    .assert_eq(&bnfls(&["convert", "--to", "bnf", "--plain"], grammar).out);
}

#[test]
fn a_name_does_not_take_on_a_meaning_in_the_target() {
    assert!(bnfls(&["convert", "--to", "abnf"], "word ::= char 'x'\n").out.contains("word = char2 %s\"x\""));
    assert!(
        bnfls(&["convert", "--to", "w3c"], "s ::= 'x' EOF\n<?TOKENS?>\nEOF ::= $\n")
            .out
            .contains("'x' $".replace('\'', "\"").as_str())
    );
}

#[test]
fn backslashes_prose_and_classes_are_written_as_the_target_has_them() {
    let converted = |to: &str, grammar: &str| bnfls(&["convert", "--to", to], grammar).transcript();
    expect![[r#"
        s ::= "\\" | "\n" | #x9
        exit 0
        s    = name ";" .
        name = /* an identifier */ .
        exit 0
        s = ( "a" | "b" | "c" ), { ( "a" | "b" | "c" ) } ;
        note: classes such as `[a-c]` are written out as choices, so the sets list their parts
        exit 0
    "#]]
    .assert_eq(
        &[
            converted("w3c", "s ::= '\\\\' | '\\n' | #x9\n"),
            converted("wirth", "s = name, \";\" ;\nname = ? an identifier ? ;\n"),
            converted("iso", "s ::= [a-c]+\n"),
        ]
        .concat(),
    );
}

#[test]
fn what_a_target_cannot_express_is_refused_by_name() {
    let mut refusals = String::new();
    for (name, text) in notation_samples() {
        let output = bnfls(&["convert", "--to", "bnf"], &text);
        assert_eq!(output.status == 0, !output.out.is_empty(), "{name}");
        refusals.extend((output.status != 0).then(|| output.transcript()));
    }
    expect![[r#"
        error: <stdin>: bnf notation cannot express the predicate `!'x'`, in `item`
        exit 2
        error: <stdin>: bnf notation cannot express the prose or pattern `? any letter ?`, in `list item`
        exit 2
        error: <stdin>: bnf notation cannot express the prose or pattern `!! See the rules of the character set.`, in `<letter>`
        exit 2
    "#]].assert_eq(&refusals);
}

#[test]
fn the_grammar_s_text_stays_text_in_each_format() {
    let grammar = "S → = A | <b> | a_b\nA → + | % | \\ | & | '|'\n";
    expect![[r#"
        rule,'=,<b>,a_b,'+,%,\,&,'|'
        S,1,2,3,,,,,
        A,,,,4,5,6,7,8
        | rule | = | \<b\> | a\_b | + | % | \\ | \& | '\|' |
        |---|---|---|---|---|---|---|---|---|
        | S | 1 | 2 | 3 |  |  |  |  |  |
        | A |  |  |  | 4 | 5 | 6 | 7 | 8 |

        | number | alternative |
        |---|---|
        | 1 | S → = A |
        | 2 | S → \<b\> |
        | 3 | S → a\_b |
        | 4 | A → + |
        | 5 | A → % |
        | 6 | A → \\ |
        | 7 | A → \& |
        | 8 | A → '\|' |
        \begin{tabular}{lllllllll}
        rule & = & \textless{}b\textgreater{} & a\_b & + & \% & \textbackslash{} & \& & '\textbar{}' \\
        \hline
        S & 1 & 2 & 3 &  &  &  &  &  \\
        A &  &  &  & 4 & 5 & 6 & 7 & 8 \\
        \end{tabular}

        \begin{tabular}{ll}
        number & alternative \\
        \hline
        1 & S $\rightarrow$ = A \\
        2 & S $\rightarrow$ \textless{}b\textgreater{} \\
        3 & S $\rightarrow$ a\_b \\
        4 & A $\rightarrow$ + \\
        5 & A $\rightarrow$ \% \\
        6 & A $\rightarrow$ \textbackslash{} \\
        7 & A $\rightarrow$ \& \\
        8 & A $\rightarrow$ '\textbar{}' \\
        \end{tabular}
    "#]]
    .assert_eq(&["csv", "markdown", "latex"].map(|format| bnfls(&["table", "--format", format], grammar).out).concat());
    assert!(bnfls(&["table", "--format", "latex"], "T → λ x . T | x\n").out.contains("rule & $\\lambda$ & x"));
    expect![[r#"
        arrow notation, start S: LL(1)

        rule  nullable  FIRST  FOLLOW
        ────  ────────  ─────  ──────
        S     yes       { - }  { $ }

        number  alternative  select
        ──────  ───────────  ──────
        1       S → - S      { - }
        2       S → ε        { $ }
        rule,nullable,FIRST,FOLLOW,number,alternative,select
        S,yes,{ - },{ $ },1,S → - S,{ - }
        S,yes,,,2,S → ε,{ $ }
    "#]]
    .assert_eq(&["human", "csv"].map(|format| bnfls(&["sets", "--format", format], "S → - S | ε\n").out).concat());
}

#[test]
fn a_right_linear_grammar_is_drawn_and_another_is_named() {
    let grammar = "<s> ::= \"a\" <s> | \"b\" <s> | \"c\" \"d\" <t>\n<t> ::= \"e\" | ε\n";
    let transcripts = [
        bnfls(&["automaton"], grammar),
        bnfls(&["automaton", "--format", "mermaid"], grammar),
        bnfls(&["automaton"], "S → a T\nT → b T c | d\n"),
    ];
    expect![[r##"
        digraph {
            rankdir=LR;
            start [shape=point];
            q0 [label="s", shape=circle];
            q1 [label="t", shape=doublecircle];
            q2 [label="", shape=circle];
            q3 [label="", shape=doublecircle];
            start -> q0;
            q0 -> q0 [label="\"a\", \"b\""];
            q0 -> q2 [label="\"c\""];
            q1 -> q3 [label="\"e\""];
            q2 -> q1 [label="\"d\""];
        }
        exit 0
        flowchart LR
            start["start"] --> q0
            q0(("s"))
            q1((("t")))
            q2((" "))
            q3(((" ")))
            q0 -->|"#34;a#34;, #34;b#34;"| q0
            q0 -->|"#34;c#34;"| q2
            q1 -->|"#34;e#34;"| q3
            q2 -->|"#34;d#34;"| q1
        exit 0
        <stdin>:2: `T` is not right-linear: in `b T c`, a rule stands before the last symbol
        exit 1
    "##]]
    .assert_eq(&transcripts.map(|output| output.transcript()).concat());
}

#[test]
fn items_are_listed_for_a_viable_prefix_only() {
    let grammar = read("tests/textbook/expression.bnf");
    expect![[r#"
        T → T * • F
        F → • ( E )
        F → • id
        exit 0
        F → ( E • )
        E → E • + T
        exit 0
        `E + *` is not a viable prefix: `*` cannot come after `E +`
        exit 1
        error: `?` is not a symbol of the grammar
        exit 2
    "#]]
    .assert_eq(
        &["E + T *", "(E", "E + *", "E ? T"]
            .map(|prefix| bnfls(&["items", "--prefix", prefix], &grammar).transcript())
            .concat(),
    );
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(crate::program::Folder::with(&[]).bnfls(&["completions", shell]).out.contains("automaton"));
    }
}

#[test]
fn a_rule_for_the_end_of_input_is_renamed_in_abnf() {
    for name in ["eof", "EOF"] {
        let converted = bnfls(&["convert", "--to", "abnf"], format!("list ::= 'a' {name}\n{name} ::= $\n"));
        assert_eq!(converted.out, format!("list = %s\"a\" {name}2\n{name}2 = EOF\n"), "{converted:?}");
    }
}
