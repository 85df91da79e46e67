use bnfls_model::Model;
use bnfls_oracle::read;
use bnfls_text::{Edit, Span};

use crate::editing::samples;

/// Each has a mark of some notation.
const REMARKS: [&str; 10] = [
    "as in <a>... or { b }...",
    "%x41 and %s\"b\" =/ c",
    "%token A %% B",
    "root ::= [a-z]+",
    "S -> aSb / ε",
    "a, b, c ;",
    "{pin=1} !! see",
    "it's \"open",
    "x = y .",
    "#push e",
];

/// The rules as they are analysed, and what else a reader would notice.
fn reading(model: &Model) -> String {
    let grammar = model.grammar();
    let productions: Vec<String> = grammar.all_alternatives().map(|alt| grammar.production(alt)).collect();
    let tokens: Vec<bool> = grammar.named_rules().map(|rule| model.is_token(rule)).collect();
    format!("{} {:?} {tokens:?} {productions:?}", model.notation().family, grammar.starts())
}

#[test]
fn a_comment_never_changes_the_reading() {
    let samples = samples();
    for (_, mut rng) in crate::cases(300) {
        let text = rng.choice(&samples).unwrap();
        let model = read(text);
        let rules: Vec<_> = model.document().blocks().iter().filter(|placed| placed.block.head().is_some()).collect();
        let comment = model.notation().commented(rng.choice(REMARKS).unwrap()) + "\n";
        let edit = Edit::new(Span::at(rng.choice(rules).unwrap().start), comment);
        let commented = Edit::apply(&[edit], text);
        assert_eq!(reading(&read(&commented)), reading(&model), "{commented}");
    }
}

#[test]
fn renaming_a_rule_never_changes_the_reading() {
    let samples = samples();
    let mut renamed = 0;
    for (_, mut rng) in crate::cases(200) {
        let text = rng.choice(&samples).unwrap();
        let model = read(text);
        let rule = rng.choice(model.grammar().named_rules()).unwrap();
        let name = rng.choice(["block", "array", "empty", "any", "stopt", "one", "Z"]).unwrap();
        let Ok(edits) = bnfls_assists::rename::rename(&model, model.rule_span(rule).start, name) else { continue };
        let after = read(&Edit::apply(&edits, text));
        let shape = |model: &Model| {
            let grammar = model.grammar();
            let symbols: Vec<_> = grammar.all_alternatives().map(|alt| grammar.symbols(alt).to_vec()).collect();
            (symbols, grammar.starts().to_vec(), model.is_ll1())
        };
        assert_eq!(shape(&after), shape(&model), "{}", after.document().rope());
        renamed += 1;
    }
    assert!(renamed > 100, "only {renamed} names were accepted");
}

#[test]
fn typing_a_file_shows_no_error_on_a_finished_line() {
    for text in samples().iter().filter(|text| !text.contains("```") && !text.starts_with(['{', '%'])) {
        let mut document = read("").document().clone();
        for (at, c) in text.char_indices() {
            document.edit(&Edit::new(Span::at(at as u32), c));
            // A rule is finished once the next one has its head.
            let blocks = document.blocks();
            let last_rule = blocks.iter().rposition(|placed| placed.block.head().is_some()).unwrap_or(0);
            let error = blocks[..last_rule].iter().find_map(|placed| placed.block.error.as_ref());
            assert_eq!(error, None, "{}", document.rope());
        }
    }
}
