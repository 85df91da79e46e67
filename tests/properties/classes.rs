use std::process::Command;

use bnfls_classes::{
    Budget, LeastK,
    ambiguity::{self, Proof, Verdict},
    lr::{Kind, Operators, Tally},
};
use bnfls_grammar::{Atom, TerminalId, run::earley};
use bnfls_model::Model;
use bnfls_oracle::{
    naive::{Plain, Sym, letter},
    random::Random,
    read,
};
use fastrand::Rng;

/// Nearly all random grammars are LALR(1) or plainly ambiguous. This is one of the rare kind between.
fn hard_grammar(rng: &mut Rng, has_operators: bool) -> Random {
    let is_hard = |grammar: &Random| {
        let model = read(&grammar.text());
        let lr = model.lr().unwrap();
        let conflicts = lr.conflicts(Kind::Lalr1, Operators::Ignored).unwrap();
        (1..20).contains(&conflicts.len()) && ambiguity::behind(model.analysis(), lr, &conflicts, 2_000).is_none()
    };
    std::iter::repeat_with(|| Random::reduced(rng, 3, has_operators)).find(is_hard).unwrap()
}

/// `S → a X c | a Y d | b X d | b Y c`, with random endings and random `X` and `Y`, is often LR(1) and not LALR(1).
fn crossed_grammar(rng: &mut Rng) -> Plain {
    let mut letter = |letters: &str| Sym::Terminal(rng.choice(letters.chars().collect::<Vec<_>>()).unwrap());
    let (x, y) = (Sym::Rule(1), Sym::Rule(2));
    let shapes = [("a", x, "cccd"), ("a", y, "dddc"), ("b", x, "dddc"), ("b", y, "cccd")];
    let start = shapes.map(|(first, rule, last)| vec![letter(first), rule, letter(last)]);
    let mut inner = |rule: Sym| vec![vec![letter("eeef")], vec![letter("abef"), rule]];
    Plain { rules: vec![start.to_vec(), inner(x), inner(y)], start: 0 }
}

fn spell(model: &Model, terminals: &[TerminalId]) -> String {
    terminals.iter().map(|&terminal| letter(model, terminal)).collect()
}

/// The conflicts that Bison counts in a grammar file.
fn bison_tally(text: &str, kind: Kind) -> Tally {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.y"), text).unwrap();
    let kind = if kind == Kind::Lr1 { "-Dlr.type=canonical-lr" } else { "-Dlr.type=lalr" };
    let arguments = ["-fsyntax-only", "-fno-caret", kind, "g.y"];
    let output = Command::new("bison").args(arguments).env("LC_ALL", "C").current_dir(&folder).output().unwrap();
    let remarks = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{remarks}\n{text}");
    let number_before = |words: &str| {
        let before = remarks.split_once(words).and_then(|(before, _)| before.rsplit(' ').next());
        before.map_or(0, |number| number.parse().unwrap())
    };
    Tally { shift_reduce: number_before(" shift/reduce"), reduce_reduce: number_before(" reduce/reduce") }
}

#[test]
#[ignore = "needs Bison"]
fn the_lalr_and_lr_verdicts_are_those_of_bison() {
    const NONE: Tally = Tally { shift_reduce: 0, reduce_reduce: 0 };
    let mut seen = std::collections::BTreeMap::new();
    for (is_crossed, mut rng) in crate::cases(300) {
        let plain = if is_crossed { crossed_grammar(&mut rng) } else { Random::reduced(&mut rng, 3, false).plain() };
        let text = plain.yacc("");
        let model = read(&text);
        let verdicts = [Kind::Lalr1, Kind::Lr1].map(|kind| bison_tally(&text, kind) == NONE);
        assert_eq!([Kind::Lalr1, Kind::Lr1].map(|kind| model.classes().is(kind)), verdicts.map(Some), "{text}");
        *seen.entry(verdicts).or_insert(0) += 1;
    }
    assert!(seen.len() == 3 && seen.values().all(|&count| count >= 10), "{seen:?}");
}

#[test]
#[ignore = "needs Bison"]
fn declared_precedence_leaves_as_many_conflicts_as_in_bison() {
    let mut changed = 0;
    for (_, mut rng) in crate::cases(300) {
        let plain = Random::reduced(&mut rng, 3, false).plain();
        let mut terminals: Vec<char> = plain.terminals().into_iter().collect();
        rng.shuffle(&mut terminals);
        let declare = |&c: &char| {
            format!("%{} T{}\n", ["left", "right", "nonassoc", "precedence", "token"][rng.usize(..5)], c as u32)
        };
        let text = plain.yacc(&terminals.iter().map(declare).collect::<String>());
        let model = read(&text);
        let [before, after] = [Operators::Ignored, Operators::Honoured]
            .map(|operators| Tally::of(&model.lr().unwrap().conflicts(Kind::Lalr1, operators).unwrap()));
        assert_eq!(after, bison_tally(&text, Kind::Lalr1), "{text}");
        changed += usize::from(before != after);
    }
    assert!(changed > 30, "{changed}");
}

#[test]
fn the_classes_nest_and_lr1_is_what_the_canonical_table_says() {
    for (has_operators, mut rng) in crate::cases(400) {
        let text = if rng.bool() {
            crossed_grammar(&mut rng).yacc("")
        } else {
            Random::new(&mut rng, 3, has_operators).text()
        };
        let model = read(&text);
        let lr = model.lr().unwrap();
        let is_clean = Kind::ALL.map(|kind| {
            let table = lr.table(kind).unwrap();
            let is_clean = table.automaton.states().all(|state| table.contested(state).is_empty());
            assert_eq!(lr.first_conflict(kind).unwrap().is_none(), is_clean, "{kind:?} of {text}");
            is_clean
        });
        assert!(is_clean.is_sorted(), "{text}");
        // Were helper rules to invent conflicts, this would fail.
        assert!(is_clean[3] || LeastK::of(model.analysis()) != LeastK::Is(1), "{text}");
    }
}

#[test]
fn every_ambiguity_has_two_trees_and_the_oracle_refutes_no_proof() {
    let (mut ambiguous, mut by_lookahead, mut by_overlap, mut undecided) = (0, 0, 0, 0);
    for (has_operators, mut rng) in crate::cases(150) {
        let grammar = if rng.bool() {
            hard_grammar(&mut rng, has_operators)
        } else {
            Random::reduced(&mut rng, 3, has_operators)
        };
        let text = grammar.text();
        let model = read(&text);
        let plain = Plain::of(&model);
        match &model.classes().ambiguity {
            Verdict::Ambiguous(found) => {
                let ambiguity = &found[0].ambiguity;
                assert_eq!(plain.trees(&spell(&model, &ambiguity.sentence)), 2, "{text}");
                assert_ne!(ambiguity.derivations[0], ambiguity.derivations[1], "{text}");
                ambiguous += 1;
                continue;
            }
            Verdict::Unambiguous(Proof::Lookahead) => by_lookahead += 1,
            Verdict::Unambiguous(Proof::NoOverlap) => by_overlap += 1,
            Verdict::Unambiguous(_) => {}
            Verdict::Undecided => undecided += 1,
        }
        assert_eq!(plain.shortest_ambiguity(7), None, "{text}");
    }
    let counts = format!("{ambiguous} ambiguous, {by_lookahead} and {by_overlap} proved, {undecided} undecided");
    assert!(ambiguous > 60 && by_lookahead > 5 && by_overlap > 5 && undecided * 10 < ambiguous, "{counts}");
    println!("{counts}");
}

#[test]
fn an_lr_table_without_conflicts_parses_as_the_general_parser_does() {
    let mut accepted = 0;
    for (has_operators, mut rng) in crate::cases(150) {
        let mut grammar = Random::ll1(&mut rng, has_operators);
        grammar.spoil(&mut rng);
        let text = grammar.text();
        let model = read(&text);
        let (lr, start) = (model.lr().unwrap(), model.start().unwrap());
        let Some(kind) = Kind::ALL.into_iter().find(|&kind| model.is_settled_as(kind) == Some(true)) else { continue };
        for _ in 0..6 {
            let Some(mut sentence) = grammar.sentence(&mut rng) else { continue };
            if rng.bool() {
                sentence.insert(rng.usize(..=sentence.len()), rng.char('a'..='j'));
            }
            let atoms: Vec<Atom> =
                model.lexer(start).unwrap().read(&sentence).iter().map(|lexeme| lexeme.atom).collect();
            let ours = lr.table(kind).unwrap().parse(start, &atoms, &mut Budget::new(100_000), |_| true).unwrap();
            let general = earley(model.analysis(), start, &atoms, 1_000_000).unwrap();
            let places = [&ours, &general].map(|outcome| outcome.rejection.as_ref().map(|rejection| rejection.at));
            assert_eq!(places[0], places[1], "{sentence} in {text}");
            if places[0].is_none() {
                assert_eq!(ours.derivation, general.derivation, "{sentence} in {text}");
                accepted += 1;
            }
        }
    }
    assert!(accepted > 200, "{accepted}");
}

#[test]
fn after_the_example_of_a_conflict_each_reduction_leads_on_to_its_token() {
    let mut confirmed = 0;
    for (_, mut rng) in crate::cases(200) {
        let text = Random::reduced(&mut rng, 3, false).text();
        let model = read(&text);
        let (lr, grammar) = (model.lr().unwrap(), model.grammar());
        for conflict in lr.conflicts(Kind::Lr1, Operators::Ignored).unwrap().iter().take(3) {
            let witness = lr.witness(conflict, &mut Budget::new(100_000)).unwrap();
            assert!(witness.allows_both, "{text}");
            let prefix = spell(&model, &witness.prefix.unwrap());
            let next = spell(&model, &[lr.plain().tokens().terminal(witness.next)]).replace('$', "");
            for alt in conflict.reductions().filter_map(|alt| lr.plain().written_alt(alt)).filter(|_| prefix.len() < 4)
            {
                // A copy of the alternative ends in a mark, so that a sentence shows where it is reduced.
                let (mut marked, rule) = (Plain::of(&model), grammar.rule_of(alt));
                let original = &marked.rules[rule.index()][grammar.alternatives(rule).binary_search(&alt).unwrap()];
                let copy = [&original[..], &[Sym::Terminal('•')]].concat();
                marked.rules[rule.index()].push(copy);
                let beginnings = marked.first_k(prefix.len() + 2).swap_remove(marked.start);
                assert!(beginnings.contains(&format!("{prefix}•{next}")), "{prefix} • {next} in {text}");
                confirmed += 1;
            }
        }
    }
    assert!(confirmed > 200, "{confirmed}");
}
