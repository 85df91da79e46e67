//! Generated parsers, compiled and run.

use std::process::Command;

use bnfls_oracle::random::Random;
use expect_test::expect;
use fastrand::Rng;

use crate::program::{Folder, Output, bnfls, read, run};

/// Names that are keywords or clash once made identifiers, literals that could end a string or a comment, counts,
/// and conflicts that are allowed.
const AWKWARD: &str = r#"// bnfls: allow first-follow first-first nullable-body
<self> ::= <fn main> { <int> | <Int> } [ "!" ] [ "!" "?" ] { [ "~" ] } <type: ignore> ( <é> | <é> "x" )
<fn main> ::= "*/" | "/*" | '"' | "\\" | "??/" | "@START@" | "{}" | "%s" | "Self" | "\u202e" | "\n\n" /* \ */
<int> ::= "1"{2,3} ";" | "end" | "End"
<Int> ::= "é𝜀" | [α-ω] | ( "(" | "[" ) [ [ "." ] ] ")"  // bnfls: allow nullable-body
<type: ignore> ::= <rule>
<rule> ::= <names>
<names> ::= ε
<é> ::= "'''"
"#;

/// The three programs for one grammar.
struct Parsers(Folder);

impl Parsers {
    fn generate(grammar: &str) -> Self {
        let folder = Folder::with(&[("g.bnf", grammar)]);
        // A repetition whose rounds can be empty rules out recovery.
        let module_flags = if grammar.contains("nullable-body") { &[][..] } else { &["--recover"] };
        for (language, extension) in [("rust", "rs"), ("c", "c"), ("python", "py")] {
            for (name, flags) in [("program", &["--main"][..]), ("module", module_flags)] {
                let output = bnfls(&[&["generate", "--lang", language], flags].concat(), grammar);
                assert_eq!(output.status, 0, "{grammar}\n{}", output.err);
                folder.write(&format!("{name}.{extension}"), output.out);
            }
        }
        Self(folder)
    }

    #[track_caller]
    fn tool(&self, script: &str) {
        let output = self.0.shell(script);
        assert_eq!(output.status, 0, "{}{}{}", read(self.0.path("g.bnf")), output.out, output.err);
    }

    fn build(grammar: &str) -> Self {
        let parsers = Self::generate(grammar);
        // Without a flag, rustc takes the oldest edition. The linters try the newer ones.
        parsers.tool("rustc -D warnings program.rs -o rust && cc -std=c99 -Wall -Wextra -Werror program.c -o c");
        parsers
    }

    /// `bnfls parse`, then Rust, C and Python.
    fn run(&self, input: &str) -> [Output; 4] {
        let commands: [&[&str]; 4] = [
            &[crate::program::BNFLS, "parse", "g.bnf", "--input-file", "-"],
            &["./rust"],
            &["./c"],
            &["python3", "-S", "program.py"],
        ];
        commands.map(|words| run(Command::new(words[0]).args(&words[1..]).current_dir(&self.0.0), input))
    }

    /// The generated parsers also give the same tree, or stop at the same place as `parse`.
    #[track_caller]
    fn assert_all(&self, input: &str, is_sentence: bool) {
        let outputs = self.run(input);
        let context = format!("{input:?} in {}: {outputs:#?}", read(self.0.path("g.bnf")));
        assert!(outputs.iter().all(|output| output.status == i32::from(!is_sentence)), "{context}");
        let place = |output: &Output| output.err.split(": ").next().map(str::to_owned);
        assert!(
            outputs[2..].iter().all(
                |output| place(output) == place(&outputs[1]) && (output.out == outputs[1].out || !input.is_ascii())
            ),
            "{context}"
        );
        let place = place(&outputs[1]).unwrap().replace(':', ", column ");
        assert!(is_sentence || outputs[0].out.starts_with(&format!("rejected at line {place}:")), "{context}");
    }
}

fn random_grammars() -> impl Iterator<Item = (Random, Rng)> {
    let factor: u64 = std::env::var("BNFLS_CASES").map_or(1, |factor| factor.parse().unwrap());
    (0..8 * factor).map(Rng::with_seed).enumerate().map(|(at, mut rng)| (Random::ll1(&mut rng, at % 4 > 0), rng))
}

#[test]
fn all_four_parsers_agree_with_a_general_one_on_sentences_and_near_misses() {
    let mut verdicts = [0, 0];
    for (grammar, mut rng) in random_grammars() {
        let (parsers, plain) = (Parsers::build(&grammar.text()), grammar.plain());
        let sentences: Vec<String> = (0..60)
            .filter_map(|_| grammar.sentence(&mut rng))
            .filter(|sentence| sentence.len() < 20)
            .take(10)
            .collect();
        for (at, mut input) in sentences.into_iter().enumerate() {
            let place = rng.usize(..=input.len());
            match at % 4 {
                1 => input.insert(place, rng.char('a'..='j')),
                3 => input.replace_range(place.saturating_sub(1)..place, ""),
                _ => {}
            }
            let is_sentence = plain.trees(&input) > 0;
            parsers.assert_all(&input, is_sentence);
            verdicts[usize::from(is_sentence)] += 1;
        }
    }
    assert!(verdicts[0] > 10 && verdicts[1] > 10, "{verdicts:?}");
}

#[test]
fn all_four_parsers_read_json() {
    let parsers = Parsers::build(&read("examples/json.ebnf"));
    for file in
        ["editors/vscode/package.json", "editors/vscode/syntaxes/bnf.tmLanguage.json", "tests/textbook/answers.json"]
    {
        assert!(parsers.run(&read(file)).iter().all(|output| output.status == 0), "{file}");
    }
    for input in [
        "-0.5E+3",
        " [ ] ",
        "\"\\u00e9\\\\ é𝜀\"",
        "",
        "[1,]",
        "{\"a\":\n 01}",
        "\"\t\"",
        "\"\\x\"",
        "[\"é\" tru]",
        "1.",
        "{} {}",
    ] {
        parsers.assert_all(input, serde_json::from_str::<serde_json::Value>(input).is_ok());
    }
    let deep = parsers.run(&"[".repeat(100_000));
    assert!(deep[1..].iter().all(|output| output.status == 1 && output.err.contains("nested deeper")), "{deep:?}");
    parsers.assert_all(&("[".repeat(2_400) + &"]".repeat(2_400)), true);
    expect![[r#"
        rejected at line 1, column 4: expected `","` or `"]"`, found `2`
        exit 1
        1:4: expected "," or "]", found "2"
        exit 1
        1:4: expected "," or "]", found "2"
        exit 1
        1:4: expected "," or "]", found "2"
        exit 1
    "#]]
    .assert_eq(&parsers.run("[1 2]").map(|output| output.transcript()).concat());
}

#[test]
fn a_wide_rule_survives_deep_input() {
    let keywords: String = (0..800).map(|keyword| format!(" | \"k{keyword}\" \";\"")).collect();
    let deep = Parsers::build(&format!("<s> ::= \"(\" <s> \")\"{keywords}\n")).run(&"(".repeat(10_000));
    assert!(deep[1..].iter().all(|output| output.status == 1 && output.err.contains("nested deeper")), "{deep:?}");
}

#[test]
fn what_python_cannot_compile_is_refused() {
    let loops = |depth: usize| format!("<s> ::= {}\"b\"{}\n", "\"a\" { ".repeat(depth), " } \"c\"".repeat(depth));
    assert_eq!(Parsers::generate(&loops(18)).0.shell("echo a c | python3 program.py").status, 0);
    let output = bnfls(&["generate", "--lang", "python"], loops(21));
    assert!(output.status == 2 && output.err.contains("18 nested loops"), "{output:?}");
}

#[test]
fn a_list_by_tail_recursion_is_a_loop() {
    let grammar = "E → id E'\nE' → + id E' | ε\n";
    Parsers::build(grammar).assert_all(&format!("id{}", "+id".repeat(6_000)), true);
    let code = bnfls(&["generate", "--lang", "python"], grammar).out;
    expect![[r#"
            #| E → id E'
            def parse_e(self) -> None:
                self.enter(ENode)
                self.expect(TOKEN_ID)
                self.parse_e_prime()
                self.leave()

            #| E' → + id E' | ε
            def parse_e_prime(self) -> None:
                while self.at(TOKEN_PLUS):
                    self.enter(EPrimePlusNode)
                    self.expect(TOKEN_PLUS)
                    self.expect(TOKEN_ID)
                    self.nest()
                self.enter(EPrimeEmptyNode)
                self.leave()
    "#]]
    .assert_eq(&code[code.find("#| E →").unwrap()..].replace("\n    ", "\n"));
}

#[test]
fn awkward_names_and_literals_are_safe_and_allowed_conflicts_are_greedy() {
    let parsers = Parsers::build(AWKWARD);
    let verdicts = |input: &str| parsers.run(input)[1..].iter().map(|output| output.status).collect::<Vec<_>>();
    for input in
        ["*/'''", "\" 11; 111; '''", "\\ End é𝜀 λ (.) '''", "??/ ! ! ? ~~ '''", "@START@'''", "\u{202e}'''", "\n\n'''"]
    {
        assert_eq!(verdicts(input), [0; 3], "{input}");
    }
    // The grammar has the last two, but the greedy option takes the `!`, and the first alternative wins.
    for input in ["*/ 1; '''", "*/ 1111; '''", "*/ ! ? '''", "*/ ''' x"] {
        assert_eq!(verdicts(input), [1; 3], "{input}");
    }
}

#[test]
fn a_long_left_recursive_list_and_an_open_comment_are_handled() {
    let parsers = Parsers::build(concat!(
        "// bnfls: skip COMMENT\n// bnfls: allow left-recursion\n",
        "sum ::= sum \"/\" \"1\" | sum \"*\" \"1\" | \"1\"\nCOMMENT ::= \"/*\" [^*]* \"*/\"\n"
    ));
    parsers.assert_all(&format!("1 /* one */ {}", "/1".repeat(100_000)), true);
    assert!(parsers.run("1 /* open\n/ 1")[1..].iter().all(|output| output.err == "1:3: unterminated comment\n"));
}

#[test]
fn many_names_that_begin_alike_stay_distinct_and_nested_lists_are_written_once() {
    let names: Vec<String> = (0..500).map(|number| format!("<{}{number}>", "x".repeat(50))).collect();
    let rules: String = names.iter().map(|name| format!("{name} ::= \"a\"\n")).collect();
    let code = bnfls(&["generate", "--lang", "python"], format!("<s> ::= {}\n{rules}", names.join(" "))).out;
    let functions: std::collections::HashSet<&str> = code.lines().filter(|line| line.contains("def parse_x")).collect();
    assert_eq!(functions.len(), 500);
    let nested = format!("<s> ::= {}\"b\"{}\n", "( \"a\" ".repeat(40), " \"c\" )+".repeat(40));
    assert_eq!(bnfls(&["generate", "--lang", "c"], nested).out.matches("EXPECT(TOKEN_B)").count(), 1);
}

#[test]
fn a_final_dollar_is_the_end_only_where_the_grammar_says_so() {
    let status = |grammar: &str| Parsers::generate(grammar).0.shell("echo 'a $' | python3 program.py").status;
    assert_eq!([status("S → a\n"), status("S → a $\n")], [1, 0]);
}

#[test]
fn a_conflict_is_refused_with_its_diagnostic() {
    for (grammar, code) in [
        ("S → a | a b\n", "first-first"),
        ("%%\ns : 'a' | 'a' 'b' ;\n", "first-first"),
        ("S → S a | b\n", "left-recursion"),
        ("// bnfls: allow left-recursion\nS → T a | b\nT → S c\n", "left-recursion"),
        ("// bnfls: allow left-recursion\nS → S + S | b\n", "first-follow"),
        ("// bnfls: target ll2\nS → a b c | a b d\n", "first-first"),
        ("<s> ::= \"a", "syntax"),
    ] {
        let output = bnfls(&["generate", "--lang", "c"], grammar);
        assert!(output.status == 1 && output.out.is_empty() && output.err.contains(&format!("[{code}]")), "{output:?}");
    }
}

#[test]
#[ignore = "needs clippy and ruff"]
fn linters_find_nothing() {
    let grammars = random_grammars().map(|(grammar, _)| grammar.text());
    for grammar in grammars.chain([
        AWKWARD.to_owned(),
        read("examples/json.ebnf"),
        read("examples/pebble/pebble.ebnf"),
        "S → ε\n".to_owned(),
        "// bnfls: allow first-follow nullable-body\n<s> ::= [ ε | \"a\" | \"b\" ] \"a\"\n".to_owned(),
        "s = 1*DIGIT [\"e\"]\n".to_owned(),
    ]) {
        Parsers::generate(&grammar).tool(
            "clippy-driver --edition 2024 -D warnings --emit metadata program.rs \
             && clippy-driver --edition 2021 -D warnings --emit metadata --crate-type lib module.rs \
             && rustc -D warnings --emit metadata --crate-type lib module.rs \
             && cc -O2 -Wall -Wextra -pedantic -Werror -c program.c module.c \
             && ruff check --isolated --no-cache program.py module.py",
        );
    }
}
