use std::collections::BTreeSet;

use bnfls_assists::convert::convert;
use bnfls_oracle::{
    invariants::{actions_keep_the_language, assert_equivalent, conversion_is_readable, formatting_is_safe},
    naive::Plain,
    random::Random,
    read,
};
use bnfls_syntax::Family;
use bnfls_text::{Edit, Span};

#[test]
fn no_action_changes_the_sentences_or_drops_a_comment() {
    let mut verbs = BTreeSet::new();
    for (has_operators, mut rng) in crate::cases(160) {
        let grammar = Random::new(&mut rng, 3, has_operators);
        assert_eq!(Plain::of(&read(&grammar.text())).language(4), grammar.plain().language(4));
        let family = Family::WRITTEN[rng.usize(..Family::WRITTEN.len())];
        let Some(model) = conversion_is_readable(&grammar.text(), family, false) else { continue };
        let (text, grammar) = (model.document().rope().to_string(), model.grammar());
        let rule = rng.choice(grammar.named_rules()).unwrap();
        for selection in [Span::at(model.rule_span(rule).start), model.alt_span(grammar.alternatives(rule)[0])] {
            verbs.extend(
                actions_keep_the_language(&text, selection)
                    .iter()
                    .filter_map(|title| title.split(' ').next().map(str::to_owned)),
            );
        }
    }
    let all = ["Allow", "Delete", "Extract", "Inline", "Left-factor", "Make", "Remove", "Split", "Turn", "Unfold"];
    assert!(all.iter().all(|verb| verbs.contains(*verb)), "{verbs:?}");
}

#[test]
fn fix_brings_spoiled_grammars_back() {
    let (mut spoiled, mut repaired) = (0, 0);
    for (has_operators, mut rng) in crate::cases(300) {
        let mut grammar = Random::ll1(&mut rng, has_operators);
        (0..rng.usize(1..7)).for_each(|_| grammar.spoil(&mut rng));
        for _ in 0..20 {
            if grammar.plain().is_ll1() {
                grammar.spoil(&mut rng);
            }
        }
        if grammar.plain().is_ll1() {
            continue;
        }
        let text = grammar.text();
        let model = read(&text);
        let after = read(&Edit::apply(&bnfls_assists::repair::repair(&model, Default::default()).edits, &text));
        assert_equivalent(&model, &after, "fix");
        assert!(after.grammar().size() <= model.grammar().size() * 3, "{text}");
        let is_repaired = Plain::of(&after).is_ll1();
        if !is_repaired {
            println!("not repaired:\n{text}");
        }
        spoiled += 1;
        repaired += usize::from(is_repaired);
    }
    println!("{repaired} of {spoiled} repaired");
    assert!(spoiled > 150 && repaired * 100 >= spoiled * 95, "{repaired} of {spoiled}");
}

#[test]
fn every_conversion_keeps_the_sentences_and_the_verdict_and_can_be_formatted() {
    for (has_operators, mut rng) in crate::cases(100) {
        let grammar = Random::new(&mut rng, 4, has_operators);
        let (text, language) = (grammar.text(), grammar.plain().language(3));
        for family in Family::WRITTEN.iter().copied() {
            let is_plain = rng.bool();
            let Some(after) = conversion_is_readable(&text, family, is_plain) else {
                let refusal = convert(&read(&text), family, is_plain).err().unwrap();
                assert!(refusal.contains("would not load"), "{refusal}: {text}");
                continue;
            };
            let converted = after.document().rope().to_string();
            // ANTLR's start rule reads the end of input.
            let length = 3 + usize::from(after.end.is_some());
            let found = Plain::of(&after).language(length).into_iter().map(|word| word.replace('$', ""));
            assert_eq!(found.collect::<BTreeSet<_>>(), language, "{text} became {converted}");
            assert!(!grammar.plain().is_ll1() || after.is_ll1() == Some(true), "{text} became {converted}");
            assert!(!is_plain || !after.grammar().has_parts(), "{text} became {converted}");
            assert!(formatting_is_safe(&converted), "{converted}");
        }
    }
}
