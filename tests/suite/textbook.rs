//! The worked examples in `tests/textbook`, against their answers.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::program::{bnfls, checked, each, read, sets};

fn members(list: &Value) -> BTreeSet<String> {
    each(list).map(|member| member.as_str().unwrap().trim_matches('"').to_owned()).collect()
}

#[test]
fn sets_verdicts_conflicts_and_tables_are_the_right_ones() {
    let answers: BTreeMap<String, Value> = serde_json::from_str(&read("tests/textbook/answers.json")).unwrap();
    assert_eq!(answers.len(), 23);
    for (file, answer) in answers {
        let text = read(format!("tests/textbook/{file}"));
        let (sets, report, table) = (sets(&text), checked(&text), bnfls(&["table", "--format", "json"], &text).json());
        assert_eq!([&sets["ll1"], &report["ll1"]], [&answer["ll1"]; 2], "{file}");
        assert_eq!(each(&sets["rules"]).len(), answer["rules"].as_object().unwrap().len(), "{file}");
        for rule in each(&sets["rules"]) {
            let name = rule["name"].as_str().unwrap();
            let right = &answer["rules"][name];
            assert_eq!(rule["nullable"], right["nullable"], "{file} {name}");
            assert_eq!(
                ["first", "follow"].map(|set| members(&rule[set])),
                ["first", "follow"].map(|set| members(&right[set])),
                "{file} {name}"
            );
            for (at, alt) in each(&rule["alternatives"]).enumerate() {
                let cells = table["table"][name]
                    .as_object()
                    .unwrap()
                    .iter()
                    .filter(|(_, cell)| each(cell).any(|number| *number == alt["number"]));
                assert_eq!(members(&alt["select"]), members(&right["select"][at]), "{file} {name}");
                assert_eq!(
                    members(&cells.map(|(terminal, _)| json!(terminal)).collect()),
                    members(&alt["select"]),
                    "{file} {name}"
                );
            }
        }
        let with = |code: &'static str| {
            each(&report["diagnostics"])
                .filter(move |diagnostic| diagnostic["code"].as_str().unwrap().starts_with(code))
        };
        let rules = |code| members(&with(code).map(|diagnostic| diagnostic["rule"].clone()).collect());
        assert_eq!(rules("left-recursion"), members(&answer["left_recursive"]), "{file}");
        assert_eq!(rules("unproductive-rule"), members(&answer["unproductive"]), "{file}");
        let mut conflicts: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
        for diagnostic in with("first-").chain(with("nullable-body")) {
            conflicts
                .entry(diagnostic["rule"].as_str().unwrap())
                .or_default()
                .extend(members(&diagnostic["lookahead"]));
        }
        match answer["conflicts"].as_object() {
            Some(right) => assert_eq!(
                conflicts,
                right.iter().map(|(rule, tokens)| (rule.as_str(), members(tokens))).collect(),
                "{file}"
            ),
            None => assert_eq!(conflicts, BTreeMap::new(), "{file} echoes its left recursion"),
        }
    }
}
