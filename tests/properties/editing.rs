use bnfls_oracle::invariants::{edit_equals_fresh_parse, formatting_is_safe, reading_is_lossless};
use bnfls_syntax::{Choices, Document};
use bnfls_text::{Edit, Span};
use fastrand::Rng;

#[rustfmt::skip]
const PIECES: [&str; 40] = [
    " ", "\n", "\r\n", "\r", "\n\n", "  ", "|", "/", "::=", "→", "=", ":", ";", ".", ",", "<", ">", "<a>", "\"", "'", "(", ")",
    "[", "]", "{", "}", "*", "?", "/*", "*/", "(*", "*)", "//", "#", "%%", "```", "ε", "𝜀", "a", "S",
];

pub fn samples() -> Vec<String> {
    samples_in(&["tests/notations", "tests/textbook"])
}

fn samples_in(folders: &[&str]) -> Vec<String> {
    let folders = folders.iter().map(|folder| std::fs::read_dir(folder).unwrap());
    let mut paths: Vec<_> =
        folders.flatten().map(|entry| entry.unwrap().path()).filter(|path| !path.ends_with("answers.json")).collect();
    paths.sort();
    paths.into_iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

fn random_edit(rng: &mut Rng, text: &str) -> Edit {
    let bounds: Vec<usize> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
    let span = |rng: &mut Rng, most: usize| {
        let start = rng.usize(..bounds.len());
        Span::new(bounds[start], bounds[(start + rng.usize(..most)).min(bounds.len() - 1)])
    };
    let inserted = if rng.u8(..4) == 0 { &text[span(rng, 60).range()] } else { PIECES[rng.usize(..PIECES.len())] };
    let most = if rng.u8(..8) == 0 { 40 } else { 2 };
    Edit::new(span(rng, most), if rng.u8(..5) == 0 { "" } else { inserted })
}

fn document(text: &str) -> Document {
    Document::new(text, Choices::default(), Choices::default())
}

#[test]
fn after_any_edits_the_tree_equals_a_fresh_parse() {
    edit_at_random(&samples(), 300);
}

#[test]
fn after_any_edits_to_another_tool_s_grammar_the_tree_equals_a_fresh_parse() {
    edit_at_random(&samples_in(&["tests/formats"]), 30);
}

#[test]
fn after_any_edits_to_formulas_calls_and_remarks_the_tree_equals_a_fresh_parse() {
    edit_at_random(&samples_in(&["tests/spellings"]), 60);
}

fn edit_at_random(samples: &[String], count: u64) {
    for (_, mut rng) in crate::cases(count) {
        let copies = if rng.u8(..30) == 0 { 60 } else { 1 };
        let mut document = document(&rng.choice(samples).unwrap().repeat(copies));
        for _ in 0..15 {
            let edit = random_edit(&mut rng, &document.rope().to_string());
            edit_equals_fresh_parse(&mut document, &edit);
        }
        let text = document.rope().to_string();
        reading_is_lossless(&text);
        formatting_is_safe(&text);
    }
}

#[test]
fn typing_a_rule_rereads_only_its_neighbours() {
    let text: String =
        (0..600).map(|rule| format!("<r{rule}> ::= \"a\" <r{}> | ( \"b\" | \"c\" )\n", rule + 1)).collect();
    for line in [1, 300, 599] {
        let mut document = document(&text);
        let mut at = document.rope().line_to_byte(line) as u32;
        for c in "<new> ::= \"x\" [ <r5> ] | ε\n".chars() {
            let reread = edit_equals_fresh_parse(&mut document, &Edit::new(Span::at(at), c));
            assert!(reread < 250, "{reread} bytes were reread after {c:?} on line {line}");
            at += c.len_utf8() as u32;
        }
    }
}
