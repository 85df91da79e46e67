use bnfls_model::run::{Node, STEP_BUDGET};
use bnfls_oracle::{naive::letter, random::Random, read};

#[test]
fn parse_accepts_the_sentences_and_finds_the_ambiguous_ones() {
    let mut counts = [0; 3];
    for (has_operators, mut rng) in crate::cases(400) {
        let grammar = if rng.u8(..4) == 0 {
            Random::ll1(&mut rng, has_operators)
        } else {
            Random::new(&mut rng, 3, has_operators)
        };
        let (model, plain) = (read(&grammar.text()), grammar.plain());
        for _ in 0..6 {
            let mut sentence = grammar.sentence(&mut rng).unwrap_or_default();
            sentence.truncate(7);
            if rng.bool() {
                sentence.insert(rng.usize(..=sentence.len()), rng.char('a'..='c'));
            }
            let run = model.run(None, &sentence, STEP_BUDGET).unwrap();
            let trees = run.trees().count();
            if let Some(failure) = run.failure() {
                let matched = run.nodes(run.derivation()).map_while(|node| match node {
                    Node::Token { offset, .. } if offset >= failure.range.start => None,
                    Node::Token { terminal, .. } => Some(Some(letter(&model, terminal))),
                    _ => Some(None),
                });
                assert_eq!(String::from_iter(matched.flatten()), sentence[..failure.range.start], "{}", grammar.text());
            }
            assert_eq!(trees as u32, plain.trees(&sentence), "{sentence:?} in {}", grammar.text());
            counts[trees] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}
