use bnfls_model::run::STEP_BUDGET;
use bnfls_oracle::{random::Random, read};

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
            let trees = model.run(None, &sentence, STEP_BUDGET).unwrap().trees().count();
            assert_eq!(trees as u32, plain.trees(&sentence), "{sentence:?} in {}", grammar.text());
            counts[trees] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}
