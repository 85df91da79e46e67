use std::collections::BTreeSet;

use bnfls_findings::Depth;
use bnfls_grammar::TerminalId;
use bnfls_model::{Code, Model};
use bnfls_oracle::{
    naive::letter,
    random::{Part, Random},
    read,
};

fn check(grammar: &Random) {
    let text = grammar.text();
    let (model, plain) = (read(&text), grammar.plain());
    let (analysis, naive) = (model.analysis(), plain.sets());
    let letters = |terminals: Vec<TerminalId>| {
        terminals.into_iter().map(|terminal| letter(&model, terminal)).collect::<BTreeSet<char>>()
    };
    assert_eq!(model.is_ll1(), Some(plain.is_ll1()), "{text}");
    let findings = bnfls_findings::findings(&model, Depth::Quick).shown;
    let is_recursive = (0..grammar.0.len()).any(|rule| naive.is_left_recursive(rule));
    for rule in model.grammar().named_rules() {
        let at = rule.index();
        let has = |code: Code| findings.iter().any(|finding| finding.code == code && finding.rule == Some(rule));
        assert_eq!(analysis.is_nullable(rule), naive.nullable[at], "{text}");
        assert_eq!(letters(analysis.first(rule).collect()), naive.first[at], "{text}");
        assert_eq!(letters(analysis.follow(rule).collect()), naive.follow[at], "{text}");
        assert_eq!(has(Code::LeftRecursion), naive.is_left_recursive(at), "{text}");
        assert_eq!(has(Code::UnproductiveRule), !naive.productive[at], "{text}");
        assert_eq!(has(Code::UnreachableRule), !naive.reached[at], "{text}");
        for (&alt, symbols) in model.grammar().alternatives(rule).iter().zip(&plain.rules[at]) {
            assert_eq!(letters(analysis.select(alt)), naive.select(at, symbols), "{text}");
        }
        let reported = analysis
            .conflicts()
            .iter()
            .filter(|conflict| conflict.decision == rule)
            .flat_map(|conflict| conflict.tokens.clone());
        let (reported, open) = (letters(reported.collect()), naive.open_tokens(&plain, at));
        assert!(if is_recursive { reported.is_subset(&open) } else { reported == open }, "{text}");
    }
    assert!(plain.is_ll1() || findings.iter().any(|finding| finding.code.is_conflict()), "{text}");
}

#[test]
fn sets_and_verdicts_equal_the_naive_ones() {
    for (has_operators, mut rng) in crate::cases(3000) {
        let terminals = rng.u8(2..9);
        check(&Random::new(&mut rng, terminals, has_operators));
    }
}

#[test]
fn follow_looks_past_a_nullable_symbol() {
    let (rule, terminal) = (Part::Rule, Part::Terminal);
    let grammar = Random(vec![
        vec![vec![rule(1), rule(2), terminal('c')]],
        vec![vec![terminal('a')]],
        vec![vec![terminal('b')], vec![]],
    ]);
    assert_eq!(grammar.plain().sets().follow[1], BTreeSet::from(['b', 'c']));
    check(&grammar);
}

#[test]
fn an_analysis_that_is_kept_up_to_date_equals_a_fresh_one() {
    let describe = |model: &Model| {
        let (analysis, grammar) = (model.analysis(), model.grammar());
        let sets = grammar.all_rules().map(|rule| {
            (Vec::from_iter(analysis.first(rule)), Vec::from_iter(analysis.follow(rule)), analysis.is_used(rule))
        });
        let selects = grammar.all_alternatives().map(|alt| analysis.select(alt));
        (Vec::from_iter(sets), Vec::from_iter(selects), analysis.conflicts().to_vec())
    };
    for (has_operators, mut rng) in crate::cases(500) {
        let mut text = Random::new(&mut rng, 5, has_operators).text();
        text += ["", "<r0> ::= [a-c] | \"d\"{1,3} \"d\"\n", "<r0> ::= WORD\nWORD ::= \"w\"\n"][rng.usize(..3)];
        let mut model = read(&text);
        for _ in 0..8 {
            let quotes: Vec<usize> = text.match_indices('"').map(|(at, _)| at).step_by(2).collect();
            let at = rng.choice(quotes).unwrap() + 1;
            text.replace_range(at..at + 1, &rng.char('a'..='g').to_string());
            let fresh = read(&text);
            model = Model::reusing(Some(&model), fresh.document().clone(), fresh.config().clone());
            assert_eq!(describe(&model), describe(&fresh), "{text}");
        }
    }
}
