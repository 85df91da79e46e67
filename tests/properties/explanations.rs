use bnfls_findings::Depth;
use bnfls_grammar::{
    AltId, TerminalId,
    explain::{least_lookahead, witness},
};
use bnfls_model::Model;
use bnfls_oracle::{
    naive::{Plain, Sym, letter},
    random::Random,
    read,
};

fn spell(model: &Model, terminals: &[TerminalId]) -> String {
    terminals.iter().map(|&terminal| letter(model, terminal)).collect()
}

fn index(model: &Model, alt: AltId) -> (usize, usize) {
    let rule = model.grammar().rule_of(alt);
    (rule.index(), model.grammar().alternatives(rule).binary_search(&alt).unwrap())
}

/// The grammar with a copy of `alt` that begins with `•`, so that a sentence can show where it takes that.
fn marked(model: &Model, alt: AltId) -> Plain {
    let (mut plain, (rule, at)) = (Plain::of(model), index(model, alt));
    let copy = [&[Sym::Terminal('•')], &plain.rules[rule][at][..]].concat();
    plain.rules[rule].push(copy);
    plain
}

#[test]
fn every_conflict_has_a_shortest_witness_that_a_general_parser_confirms() {
    let mut confirmed = 0;
    for (has_operators, mut rng) in crate::cases(500) {
        let text = Random::reduced(&mut rng, 3, has_operators).text();
        let model = read(&text);
        for conflict in model.analysis().conflicts().iter().take(4) {
            let witness = witness(model.analysis(), conflict).unwrap_or_else(|| panic!("{conflict:?} in {text}"));
            let (prefix, next) =
                (spell(&model, &model.grammar().terminals_of(&witness.prefix)), letter(&model, witness.next));
            assert!(witness.continuations.len() >= 2 && conflict.tokens.contains(&witness.next));
            for (alt, rest) in &witness.continuations {
                let rest = spell(&model, &model.grammar().terminals_of(rest));
                assert_eq!(rest.chars().next().unwrap_or('$'), next, "{text}");
                assert!(marked(&model, *alt).trees(&format!("{prefix}•{rest}")) > 0, "{prefix}•{rest} in {text}");
                confirmed += 1;
            }
            if (1..4).contains(&prefix.len()) {
                let inputs = |&alt: &AltId| -> Vec<String> {
                    let grammar = marked(&model, alt);
                    let words = grammar.first_k(prefix.len() + 1).swap_remove(grammar.start).into_iter();
                    let ended = words.map(|word| if word.chars().count() <= prefix.len() { word + "$" } else { word });
                    ended
                        .filter_map(|word| {
                            word.split_once('•')
                                .filter(|(_, rest)| rest.starts_with(next))
                                .map(|(before, _)| before.to_owned())
                        })
                        .collect()
                };
                let all: Vec<Vec<String>> = conflict.alternatives.iter().map(inputs).collect();
                let shorter = all[0].iter().find(|input| all.iter().all(|inputs| inputs.contains(input)));
                assert_eq!(shorter, None, "{prefix} • {next} in {text}");
            }
        }
    }
    assert!(confirmed > 1000, "{confirmed}");
}

#[test]
fn every_ambiguous_sentence_has_two_trees() {
    let mut confirmed = 0;
    for (has_operators, mut rng) in crate::cases(300) {
        let text = Random::new(&mut rng, 3, has_operators).text();
        let model = read(&text);
        for sentence in bnfls_findings::findings(&model, Depth::Full)
            .shown
            .iter()
            .filter_map(|finding| finding.facts.ambiguous.as_ref())
            .take(4)
        {
            assert_eq!(Plain::of(&model).trees(&spell(&model, sentence)), 2, "{sentence:?} in {text}");
            confirmed += 1;
        }
    }
    assert!(confirmed > 200, "{confirmed}");
}

#[test]
fn the_least_lookahead_is_that_of_the_definition() {
    let mut settled = 0;
    for (has_operators, mut rng) in crate::cases(300) {
        let text = Random::reduced(&mut rng, 3, has_operators).text();
        let model = read(&text);
        let plain = Plain::of(&model);
        for conflict in model.analysis().conflicts().iter().take(2).filter(|_| plain.rules.len() < 12) {
            let settles = |&k: &usize| {
                let sets = plain.lookaheads(conflict.decision.index(), k);
                let mut seen = std::collections::BTreeSet::new();
                conflict.alternatives.iter().flat_map(|&alt| &sets[index(&model, alt).1]).all(|word| seen.insert(word))
            };
            let (found, least) = (least_lookahead(model.analysis(), conflict, 160_000), (1..=4).find(settles));
            // Behind nullable symbols a left recursion can use up the budget, and then nothing is claimed.
            let may_give_up = model.grammar().all_rules().any(|rule| plain.sets().is_left_recursive(rule.index()));
            assert!(
                found == least || found.is_none() && may_give_up,
                "{found:?}, not {least:?}, for {conflict:?} in {text}"
            );
            settled += usize::from(found.is_some());
        }
    }
    assert!(settled > 30, "{settled}");
}
