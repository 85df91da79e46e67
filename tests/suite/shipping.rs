//! Generated parsers as libraries, driven by the programs of `tests/drivers`: lookahead, loops and precedence, typed
//! trees, one's own lexer, and recovery.

use std::{process::Command, sync::LazyLock};

use bnfls_grammar::run::earley;
use bnfls_model::run::STEP_BUDGET;
use bnfls_oracle::top_down::{Operators, grown, printed, steered};
use expect_test::expect;
use fastrand::Rng;

use crate::program::{Folder, bnfls, read, run};

/// One driver, built in each language on the parser of one grammar.
struct Drivers(Folder);

/// What `batch` prints for one input.
#[derive(Debug)]
struct Report {
    /// The tree of `parse`, or its error.
    plain: String,
    recovered: String,
    errors: Vec<String>,
}

impl Drivers {
    fn build(grammar: &str, driver: &str) -> Self {
        let folder = Folder::with(&[("g.bnf", grammar)]);
        for (language, extension) in [("rust", "rs"), ("c", "c"), ("python", "py")] {
            let output = bnfls(&["generate", "--recover", "--lang", language], grammar);
            assert_eq!(output.status, 0, "{grammar}\n{}", output.err);
            folder.write(&format!("module.{extension}"), output.out);
            folder.write(&format!("driver.{extension}"), read(format!("tests/drivers/{driver}.{extension}")));
        }
        let output = folder
            .shell("rustc --edition 2021 -D warnings driver.rs -o rust && cc -Wall -Wextra -Werror driver.c -o c");
        assert_eq!(output.status, 0, "{grammar}\n{}", output.err);
        Self(folder)
    }

    fn run(&self, input: &str) -> [String; 3] {
        [&["./rust"][..], &["./c"], &["python3", "-S", "driver.py"]].map(|words| {
            let output = run(Command::new(words[0]).args(&words[1..]).current_dir(&self.0.0), input);
            assert_eq!(output.status, 0, "{words:?} on {}: {}", read(self.0.path("g.bnf")), output.err);
            output.out
        })
    }

    /// Rust's reports, once C and Python are seen to agree, and recovery to agree with the plain parser.
    fn reports(&self, inputs: &[String]) -> Vec<Report> {
        let [rust, c, python] = self.run(&inputs.iter().map(|input| format!("{input}\0")).collect::<String>());
        assert_eq!([&rust, &c, &python].map(|output| output.lines().count()), [inputs.len(); 3]);
        // Python lists the expected tokens in another order.
        let words = |line: &str| {
            let mut words: Vec<String> = line.split([' ', ',', '\t']).map(str::to_owned).collect();
            words.sort();
            (words, line.split('\t').nth(1).map(str::to_owned))
        };
        let mut reports = Vec::new();
        for (((rust, c), python), input) in rust.lines().zip(c.lines()).zip(python.lines()).zip(inputs) {
            let context = format!("{input:?} in {}", read(self.0.path("g.bnf")));
            assert_eq!(rust, c, "{context}");
            assert_eq!(words(rust), words(python), "{context}");
            let mut fields = rust.split('\t').map(str::to_owned);
            let report =
                Report { plain: fields.next().unwrap(), recovered: fields.next().unwrap(), errors: fields.collect() };
            assert_eq!(&report.plain, report.errors.first().unwrap_or(&report.recovered), "{context}");
            reports.push(report);
        }
        reports
    }
}

static PEBBLE: LazyLock<String> = LazyLock::new(|| read("examples/pebble/pebble.ebnf"));

fn seeds(count: u64) -> impl Iterator<Item = Rng> {
    let factor: u64 = std::env::var("BNFLS_CASES").map_or(1, |factor| factor.parse().unwrap());
    (0..count * factor).map(Rng::with_seed)
}

#[test]
fn with_lookahead_and_loops_all_three_give_the_trees_of_the_general_parser() {
    let mut verdicts = [0; 2];
    for (at, mut rng) in seeds(3).enumerate() {
        let k = 2 + at % 3;
        let needs_both = |grammar: &_| {
            let model = bnfls_oracle::read(&steered(grammar, k));
            !model.analysis().conflicts().is_empty() && model.left_recursive_rules().next().is_some()
        };
        let grammar = std::iter::repeat_with(|| grown(&mut rng, k, at % 2 == 0)).find(needs_both).unwrap();
        let model = bnfls_oracle::read(&steered(&grammar, k));
        let start = model.start().unwrap();
        let mut inputs: Vec<String> = (0..150).filter_map(|_| grammar.sentence(&mut rng)).collect();
        for input in inputs.iter_mut().step_by(2) {
            for _ in 0..rng.usize(1..4) {
                input.insert(rng.usize(..=input.len()), rng.char('a'..='j'));
            }
        }
        for (input, report) in inputs.iter().zip(Drivers::build(&steered(&grammar, k), "batch").reports(&inputs)) {
            let atoms: Vec<_> = model.lexer(start).unwrap().read(input).iter().map(|lexeme| lexeme.atom).collect();
            let general = earley(model.analysis(), start, &atoms, STEP_BUDGET).unwrap();
            let tree = general.rejection.is_none().then(|| printed(&model, &general.derivation, input));
            verdicts[usize::from(tree.is_some())] += 1;
            let leaves: String = report.recovered.split('"').skip(1).step_by(2).collect();
            assert_eq!(&leaves, input, "recovery loses no token");
            assert_eq!(report.errors.is_empty().then_some(report.plain), tree, "{input:?} in {}", steered(&grammar, k));
        }
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}

#[test]
fn with_precedence_all_three_give_the_trees_of_yacc() {
    for mut rng in seeds(2) {
        let operators = Operators::new(&mut rng);
        let inputs: Vec<String> = (0..100).map(|_| operators.expression(&mut rng, 4)).collect();
        for (input, report) in inputs.iter().zip(Drivers::build(&operators.text(), "batch").reports(&inputs)) {
            let tree = report.errors.is_empty().then_some(report.plain);
            assert_eq!(tree, operators.tree(input), "{input:?} in {}", operators.text());
        }
    }
}

#[test]
fn one_fault_is_one_error() {
    let (drivers, model) = (Drivers::build(&PEBBLE, "batch"), bnfls_oracle::read(&PEBBLE));
    let mut rng = Rng::with_seed(0);
    let mut inputs = Vec::new();
    for name in ["primes", "numbers"] {
        let program = read(format!("examples/pebble/programs/{name}.pebble"));
        let tokens: Vec<_> = model.run(None, &program, STEP_BUDGET).unwrap().token_ranges().collect();
        for _ in 0..75 {
            let [place, other] = [(); 2].map(|()| tokens[rng.usize(..tokens.len())].clone());
            inputs.push(format!("{} {}", &program[..place.start], &program[place.end..]));
            inputs.push(format!("{} {} {}", &program[..place.start], &program[other], &program[place.start..]));
        }
    }
    let counts: Vec<usize> = drivers.reports(&inputs).iter().map(|report| report.errors.len()).collect();
    let with = |is_counted: fn(&&usize) -> bool| counts.iter().filter(is_counted).count();
    assert!(with(|&&count| count == 1) > 270 && with(|&&count| count > 1) == 0, "{counts:?}");

    let inputs = [
        read("examples/pebble/mistakes/three.pebble"),
        "x = 1 < 2 < 3;".to_owned(),
        "x 1;".to_owned(),
        ") ) ) x = 1; while ) ] @ { y = ; }".to_owned(),
        "x = 1; $".to_owned(),
        "fn f(".to_owned(),
    ];
    let lines =
        drivers.reports(&inputs).into_iter().flat_map(|report| report.errors.into_iter().chain([report.recovered]));
    expect![[r#"
        2:1: expected an operator or ";", found "let"
        3:15: expected "(" or "-" or "not" or NUMBER or NAME or STRING, found "*"
        4:7: unterminated STRING
        (program (statement "let" "width" "=" (expression "3") (error)) (statement "let" "height" "=" (expression "4") ";") (statement (call "print" "(" (expression (expression "width") "*" (error "*") (expression "height")) ")") ";") (statement (call "print" "(" (error "\"done);") (error)) (error)))
        1:11: "<" cannot be chained
        (program (statement (assignment "x" "=" (expression (expression "1") "<" (expression (expression "2" (error "<")) (error) (expression "3"))) ";")))
        1:3: expected "(" or "=", found "1"
        (program (statement (assignment "x" (error) (expression "1") ";")))
        1:1: expected the end of input or "fn" or "if" or "let" or "return" or "while" or NAME, found ")"
        1:20: expected "(" or "-" or "not" or NUMBER or NAME or STRING, found ")"
        1:32: expected "(" or "-" or "not" or NUMBER or NAME or STRING, found ";"
        (program (error ")" ")" ")") (statement (assignment "x" "=" (expression "1") ";")) (statement "while" (error ")" "]" "@") (expression (error)) (block "{" (statement (assignment "y" "=" (expression (error)) ";")) "}")))
        1:8: expected the end of input or "fn" or "if" or "let" or "return" or "while" or NAME, found "$"
        (program (statement (assignment "x" "=" (expression "1") ";" (error "$"))))
        1:6: expected ")" or NAME, found the end of input
        (program (statement (function "fn" "f" "(" (parameters) (error) (block (error) (error)))))
    "#]].assert_eq(&lines.map(|line| line + "\n").collect::<String>());
}

#[test]
fn trees_have_names_spans_and_comments_and_can_come_from_ones_own_lexer() {
    let input = "# first\nlet x = 1 - 2 - 3 * 4;\n{- a {- nested -} comment -} if x { x = f(g(1), 2); } # last\n";
    let [rust, c, python] = Drivers::build(&PEBBLE, "trees").run(input);
    assert_eq!([&c, &python], [&rust; 2]);
    expect![[r#"
        statement 1 8..30
        after # first
        x is [1 - 2] and [3 * 4]
        statement 2 60..84
        after {- a {- nested -} comment -}
        else: 0
        assignment 1 67..82
        f takes 2
        3 comments
    "#]]
    .assert_eq(&rust);
}
