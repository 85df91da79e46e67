//! One grammar, written in random mixtures of the usual styles, is always read as that grammar.

use bnfls_grammar::{
    TerminalKind,
    rewrite::{Draft, Expr},
};
use bnfls_model::bare;
use bnfls_oracle::read;
use fastrand::Rng;

/// A word that names no rule is a terminal.
#[rustfmt::skip]
const RULES: [(&str, &[&str]); 8] = [
    ("program", &["begin orders end ."]),
    ("orders", &["order ; orders", ""]),
    ("order", &["name = test", "while ( test ) { orders }", "show values"]),
    ("values", &["test", "test , values"]),
    ("test", &["product", "product == product", "product && test"]),
    ("product", &["atom", "product sign atom"]),
    ("sign", &["*", "/", "%"]),
    ("atom", &["name", "name [ test ]", "( test )", "- atom"]),
];

#[derive(Clone, Copy)]
enum Quoted {
    All,
    Punctuation,
    /// Only what is an operator in EBNF.
    Operators,
    Nothing,
}

fn written(rng: &mut Rng) -> String {
    let define = rng.choice([" ::=", " ->", " →", " :=", ":"]).unwrap();
    let (open, close) = rng.choice([("<", ">"), ("", "")]).unwrap();
    let quoted = rng.choice([Quoted::All, Quoted::Punctuation, Quoted::Operators, Quoted::Nothing]).unwrap();
    let (quote, empty) = (rng.choice(['"', '\'']).unwrap(), rng.choice(["ε", "λ", "epsilon"]).unwrap());
    let (layout, gap) = (rng.u8(..5), rng.choice(["\n", "\n\n", "\n// the next part\n"]).unwrap());
    let symbol = |word: &str| {
        let is_quoted = match quoted {
            Quoted::All => true,
            Quoted::Punctuation => !word.contains(char::is_alphabetic),
            Quoted::Operators => "()[]{}*".contains(word),
            Quoted::Nothing => false,
        };
        match word {
            "" => empty.to_owned(),
            _ if RULES.iter().any(|&(rule, _)| rule == word) => format!("{open}{word}{close}"),
            _ if is_quoted => format!("{quote}{word}{quote}"),
            _ => word.to_owned(),
        }
    };
    let mut text = String::new();
    for (rule, alternatives) in RULES {
        let head = symbol(rule) + define;
        let (lead, bar) = match layout {
            0 => (" ", " | ".to_owned()),
            1 => (" ", "\n        | ".to_owned()),
            2 => (" ", " |\n        ".to_owned()),
            3 => ("\n    ", "\n  | ".to_owned()),
            _ => (" ", format!("\n{head} ")),
        };
        let sequence = |words: &&str| words.split(' ').map(symbol).collect::<Vec<_>>().join(" ");
        text += &format!("{head}{lead}{}{gap}", alternatives.iter().map(sequence).collect::<Vec<_>>().join(&bar));
    }
    text
}

fn word<'a>(draft: &'a Draft, item: &Expr) -> &'a str {
    match *item {
        Expr::Rule(rule) => bare(&draft.rule(rule).name),
        Expr::Terminal(terminal) => match &draft.terminal(terminal).kind {
            TerminalKind::Literal(text) => text,
            _ => &draft.terminal(terminal).spelling,
        },
        Expr::Group(_) => "(a group)",
    }
}

#[test]
fn a_grammar_is_read_alike_in_every_usual_style() {
    for (_, mut rng) in crate::cases(400) {
        let text = written(&mut rng);
        let model = read(&text);
        let draft = model.draft();
        assert_eq!(draft.rules().count(), RULES.len(), "{text}");
        for ((_, rule), (_, expected)) in draft.rules().zip(RULES) {
            let spelled = |items: &Vec<Expr>| items.iter().map(|it| word(draft, it)).collect::<Vec<_>>().join(" ");
            assert_eq!(rule.alternatives.iter().map(spelled).collect::<Vec<_>>(), expected, "{text}");
        }
    }
}
