use std::collections::BTreeSet;

use bnfls_features::compare::{Verdict, compare};
use bnfls_grammar::language::{Sampler, shortest_sentences};
use bnfls_model::sentences::{Order, Request, sentences};
use bnfls_oracle::{
    naive::letter,
    random::{Alternatives, Part, Random},
    read,
};
use bnfls_text::Edit;
use fastrand::Rng;

/// The oracle lists the sentences of up to this length.
const LENGTH: usize = 4;

/// Changes, drops or adds one symbol, at any depth.
fn mutate(alternatives: &mut Alternatives, rules: usize, rng: &mut Rng) {
    let alt = rng.usize(..alternatives.len());
    let parts = &mut alternatives[alt];
    let at = rng.usize(..=parts.len());
    let new = if rng.bool() { Part::Terminal(rng.char('a'..='c')) } else { Part::Rule(rng.usize(..rules)) };
    match (parts.get_mut(at), rng.u8(..3)) {
        (Some(Part::Group(inner, _)), _) => mutate(inner, rules, rng),
        (Some(part), 0) => *part = new,
        (Some(_), 1) => {
            parts.remove(at);
        }
        _ => parts.insert(at, new),
    }
}

#[test]
fn compare_finds_a_shortest_difference_of_a_mutant_and_never_a_false_one() {
    let (mut differing, mut proved) = (0, 0);
    for (has_operators, mut rng) in crate::cases(80) {
        let original = Random::reduced(&mut rng, 3, has_operators);
        let mut mutant = original.clone();
        if rng.u8(..3) == 0 {
            mutant.spoil(&mut rng);
        }
        let (rules, rule) = (mutant.0.len(), rng.usize(..mutant.0.len()));
        mutate(&mut mutant.0[rule], rules, &mut rng);
        let texts = [original.text(), mutant.text()];
        if !texts[1].contains('"') {
            continue;
        }
        let plains = [original.plain(), mutant.plain()];
        let languages = plains.each_ref().map(|plain| plain.language(LENGTH));
        let shortest = (&languages[0] ^ &languages[1]).iter().map(String::len).min();
        // Most of the time goes to pairs that differ in nothing and have no proof, so only some of those are tried.
        if shortest.is_none() && rng.u8(..8) > 0 {
            continue;
        }
        let comparison = compare([&read(&texts[0]), &read(&texts[1])]);
        let context = format!("{}\n{}\n{}", texts[0], texts[1], comparison.report(["first", "second"]));
        for (at, witness) in comparison.only.iter().enumerate() {
            let Some(witness) = witness else { continue };
            let word = witness.text.replace(' ', "");
            assert!(plains[at].trees(&word) > 0 && plains[1 - at].trees(&word) == 0, "{context}");
        }
        let found = comparison.only.iter().flatten().map(|witness| witness.terminals.len()).min();
        assert_eq!(found.filter(|&length| length <= LENGTH), shortest, "{context}");
        assert_eq!(found.is_some(), comparison.verdict == Verdict::Different, "{context}");
        differing += usize::from(shortest.is_some());
        proved += usize::from(comparison.verdict == Verdict::Same);
    }
    println!("{differing} mutants differ, and {proved} are proved the same");
    assert!(differing > 30);
}

#[test]
fn compare_proves_a_spoiled_grammar_and_its_repair_the_same() {
    let (mut pairs, mut proved) = (0, 0);
    for (has_operators, mut rng) in crate::cases(150) {
        let mut grammar = Random::ll1(&mut rng, has_operators);
        (0..rng.usize(2..12)).for_each(|_| grammar.spoil(&mut rng));
        let text = grammar.text();
        let model = read(&text);
        let edits = bnfls_assists::repair::repair(&model, Default::default()).edits;
        if edits.is_empty() {
            continue;
        }
        let repaired = Edit::apply(&edits, &text);
        let verdict = compare([&model, &read(&repaired)]).verdict;
        assert_ne!(verdict, Verdict::Different, "{text}\n{repaired}");
        if verdict == Verdict::Unknown {
            println!("not proved:\n{text}\n{repaired}");
        }
        pairs += 1;
        proved += usize::from(verdict == Verdict::Same);
    }
    println!("{proved} of {pairs} proved");
    assert!(pairs > 75 && proved * 100 >= pairs * 95, "{proved} of {pairs}");
}

#[test]
fn the_shortest_sentences_are_the_oracle_s() {
    for (has_operators, mut rng) in crate::cases(200) {
        let grammar = Random::new(&mut rng, 3, has_operators);
        let (model, language) = (read(&grammar.text()), grammar.plain().language(4));
        let listed = shortest_sentences(model.grammar(), model.start().unwrap(), language.len() + 1);
        let words: Vec<String> =
            listed.iter().map(|sentence| sentence.iter().map(|&terminal| letter(&model, terminal)).collect()).collect();
        assert!(words.is_sorted_by_key(String::len), "{}", grammar.text());
        assert_eq!(words.into_iter().filter(|word| word.len() <= 4).collect::<BTreeSet<_>>(), language);
    }
}

#[test]
fn a_cover_takes_every_alternative_and_the_oracle_agrees_with_every_sentence_and_near_miss() {
    for (has_operators, mut rng) in crate::cases(60) {
        let grammar = Random::reduced(&mut rng, 3, has_operators);
        let (model, plain) = (read(&grammar.text()), grammar.plain());
        let cover = Sampler::new(model.analysis(), 0).cover(usize::MAX);
        let taken: BTreeSet<_> = cover.iter().flat_map(|sample| &sample.alternatives).collect();
        assert_eq!(taken.len(), model.grammar().all_alternatives().count(), "{}", grammar.text());
        for (order, rejected) in [(Order::Cover, false), (Order::Random, false), (Order::Shortest, true)] {
            let found = sentences(&model, Request { order, count: Some(3), seed: rng.u64(..), rejected }).unwrap();
            assert!(rejected || !found.sentences.is_empty(), "{}", grammar.text());
            for word in found.sentences.iter().map(|sentence| sentence.text.replace(' ', "")) {
                assert!(word.len() > 10 || (plain.trees(&word) == 0) == rejected, "{word} in {}", grammar.text());
            }
        }
    }
}
