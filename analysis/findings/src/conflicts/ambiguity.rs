//! Puts a sentence with two trees into words.

use bnfls_grammar::{Symbol, explain::Ambiguity};
use bnfls_model::{
    Model,
    wording::{clip, example},
};

use crate::Finding;

/// A longer tree is cut down to where the two differ, and a little before that. In characters.
const LONGEST_TREE: usize = 200;
const BEFORE_DIFFERENCE: usize = 40;

pub(crate) fn add_ambiguity(model: &Model, finding: &mut Finding, found: Ambiguity) {
    let words = ambiguous_sentence(model, &found);
    finding.notes.push(("note", format!("the grammar is ambiguous: `{words}` has two parse trees")));
    finding.notes.extend(tree_notes(model, &found));
    finding.facts.ambiguous = Some(found.sentence);
}

/// The sentence that has the two trees, as a message shows it.
pub fn ambiguous_sentence(model: &Model, found: &Ambiguity) -> String {
    example(model.grammar(), &found.derivations[0].example(model.grammar()))
}

/// The two trees, each on one line and with a heading.
pub fn tree_notes(model: &Model, found: &Ambiguity) -> Vec<(&'static str, String)> {
    let mut trees = outlines(model, found, false);
    if trees[0] == trees[1] {
        trees = outlines(model, found, true);
    }
    let [first, second] = trees;
    if first == second {
        return vec![("note", "they differ only in which of two equal alternatives they take".to_owned())];
    }
    let shared = first.chars().zip(second.chars()).take_while(|(a, b)| a == b).count();
    let skip = if first.chars().count() > LONGEST_TREE { shared.saturating_sub(BEFORE_DIFFERENCE) } else { 0 };
    let excerpt = |tree: &str| {
        let rest = clip(&tree.chars().skip(skip).collect::<String>(), LONGEST_TREE);
        if skip > 0 { format!("…{rest}") } else { rest }
    };
    vec![("tree 1", excerpt(&first)), ("tree 2", excerpt(&second))]
}

/// A rule that is only prose is `<letter>⟦…⟧`.
fn outlines(model: &Model, found: &Ambiguity, with_parts: bool) -> [String; 2] {
    let grammar = model.grammar();
    found.derivations.each_ref().map(|tree| {
        let example = tree.example(grammar);
        tree.outline(grammar, with_parts, |terminal, at| match example.get(at) {
            Some(&Symbol::Rule(rule)) if grammar.prose(rule) == Some(terminal) => "…".to_owned(),
            _ => clip(grammar.spelling(terminal), LONGEST_TREE),
        })
    })
}
