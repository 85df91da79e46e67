//! Draws a finite-state machine in DOT or Mermaid.

use std::collections::BTreeMap;

use bnfls_grammar::automaton::Automaton;
use bnfls_model::Model;

/// Each state's label: its rule's name, or nothing.
fn labels<'a>(model: &'a Model, machine: &'a Automaton) -> impl Iterator<Item = (usize, &'a str, bool)> {
    machine
        .states
        .iter()
        .enumerate()
        .map(|(at, state)| (at, state.rule.map_or("", |rule| model.name(rule)), state.is_final))
}

/// The moves between two states share one arrow.
fn arrows(model: &Model, machine: &Automaton) -> impl Iterator<Item = (usize, usize, String)> {
    let mut arrows: BTreeMap<(usize, usize), Vec<&str>> = BTreeMap::new();
    for &(from, on, to) in &machine.moves {
        arrows.entry((from, to)).or_default().push(on.map_or("ε", |terminal| model.grammar().spelling(terminal)));
    }
    arrows.into_iter().map(|((from, to), labels)| (from, to, labels.join(", ")))
}

pub(crate) fn dot_escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub(crate) fn mermaid_escape(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || " ,→•".contains(c);
    text.chars().map(|c| if is_plain(c) { c.to_string() } else { format!("#{};", c as u32) }).collect()
}

pub fn dot(model: &Model, machine: &Automaton) -> String {
    let quoted = |text: &str| format!("\"{}\"", dot_escape(text));
    let mut text = String::from("digraph {\n    rankdir=LR;\n    start [shape=point];\n");
    for (at, label, is_final) in labels(model, machine) {
        text += &format!(
            "    q{at} [label={}, shape={}];\n",
            quoted(label),
            if is_final { "doublecircle" } else { "circle" }
        );
    }
    text += "    start -> q0;\n";
    text.extend(
        arrows(model, machine).map(|(from, to, label)| format!("    q{from} -> q{to} [label={}];\n", quoted(&label))),
    );
    text + "}\n"
}

pub fn mermaid(model: &Model, machine: &Automaton) -> String {
    let quoted = |text: &str| format!("\"{}\"", if text.is_empty() { " ".to_owned() } else { mermaid_escape(text) });
    let mut text = String::from("flowchart LR\n    start[\"start\"] --> q0\n");
    for (at, label, is_final) in labels(model, machine) {
        let (open, close) = if is_final { ("(((", ")))") } else { ("((", "))") };
        text += &format!("    q{at}{open}{}{close}\n", quoted(label));
    }
    text.extend(arrows(model, machine).map(|(from, to, label)| format!("    q{from} -->|{}| q{to}\n", quoted(&label))));
    text
}
