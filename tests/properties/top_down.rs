use bnfls_grammar::run::earley;
use bnfls_model::run::STEP_BUDGET;
use bnfls_oracle::{
    random::Random,
    read,
    top_down::{Operators, grown, printed, steered},
};

#[test]
fn a_target_leaves_a_conflict_exactly_where_the_lookahead_sets_overlap() {
    let mut verdicts = [0; 2];
    for (has_operators, mut rng) in crate::cases(300) {
        let (grammar, k) = (Random::reduced(&mut rng, 3, has_operators), rng.usize(2..4));
        let (model, plain) = (read(&steered(&grammar, k)), grammar.plain());
        if plain.rules.len() > 8 || plain.is_ll1() || model.left_recursive_rules().next().is_some() {
            continue;
        }
        let is_settled = (0..plain.rules.len()).all(|rule| {
            let sets = plain.lookaheads(rule, k);
            sets.iter().enumerate().all(|(at, set)| sets[..at].iter().all(|earlier| earlier.is_disjoint(set)))
        });
        assert_eq!(model.conflict_count() == 0, is_settled, "{}", steered(&grammar, k));
        verdicts[usize::from(is_settled)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 3), "{verdicts:?}");
}

#[test]
fn lookahead_and_loops_give_the_trees_of_the_general_parser() {
    let mut accepted = 0;
    for (has_operators, mut rng) in crate::cases(60) {
        let k = rng.usize(1..5);
        let grammar = grown(&mut rng, k, has_operators);
        let model = read(&steered(&grammar, k));
        let start = model.start().unwrap();
        for _ in 0..20 {
            let mut input = grammar.sentence(&mut rng).unwrap_or_default();
            if rng.u8(..3) == 0 {
                input.insert(rng.usize(..=input.len()), rng.char('a'..='j'));
            }
            let context = format!("{input:?} in {}", steered(&grammar, k));
            let atoms: Vec<_> = model.lexer(start).unwrap().read(&input).iter().map(|lexeme| lexeme.atom).collect();
            let general = earley(model.analysis(), start, &atoms, STEP_BUDGET).unwrap();
            let run = model.run(None, &input, STEP_BUDGET).unwrap();
            let failure = run.failure().map(|failure| (failure.range.start, failure.expected.to_vec()));
            assert_eq!(failure, general.rejection.map(|rejection| (rejection.at, rejection.expected)), "{context}");
            if run.is_accepted() {
                assert!(run.is_predictive && general.second.is_none(), "{context}");
                assert_eq!(run.derivation(), &general.derivation, "{context}");
                accepted += usize::from(model.is_ll1() == Some(false));
            }
        }
    }
    assert!(accepted > 300, "{accepted}");
}

#[test]
fn precedence_gives_the_trees_of_yacc() {
    let mut verdicts = [0; 2];
    for (_, mut rng) in crate::cases(200) {
        let operators = Operators::new(&mut rng);
        let model = read(&operators.text());
        assert_eq!(model.verdict(), "LL(1) with precedence", "{}", operators.text());
        for _ in 0..10 {
            let input = operators.expression(&mut rng, 4);
            let run = model.run(None, &input, STEP_BUDGET).unwrap();
            let tree = run.trees().next().map(|tree| printed(&model, tree, &input));
            assert_eq!(tree, operators.tree(&input), "{input:?} in {}", operators.text());
            verdicts[usize::from(tree.is_some())] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}
