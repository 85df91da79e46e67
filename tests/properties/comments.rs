//! Each alternative has a terminal of its own, `'u7'`, and a comment that names it, `note7`. After a repair the two must
//! still be together, in any layout.

use bnfls_oracle::read;
use bnfls_text::Edit;
use fastrand::Rng;

const RULES: [&str; 3] = ["top", "mid", "low"];
/// The first alternative of a rule, and the later ones. `@` is the alternative, and `#` its comment.
const LAYOUTS: [(&str, &str); 5] = [
    ("@  // #", "\n    | @  // #"),
    ("\n    // #\n      @", "\n    // #\n    | @"),
    ("// #\n      @", "\n    | // #\n      @"),
    ("/* # */ @", "\n    | /* # */ @"),
    ("@ /* # */", "\n    | @ /* # */"),
];

fn grammar(rng: &mut Rng, has_operators: bool) -> String {
    let (first, later) = rng.choice(LAYOUTS).unwrap();
    let (mut text, mut number) = (String::new(), 10);
    for (at, rule) in RULES.into_iter().enumerate() {
        let below = RULES.get(at + 1).copied().unwrap_or(if has_operators { "'z'*" } else { "'z'" });
        text += &format!("{rule} ::= ");
        for alt in 0..rng.usize(2..5) {
            number += 1;
            let before = rng.choice(["", "'a'", "'a' 'b'", "'c'", below, if alt > 0 { rule } else { "" }]).unwrap();
            let after = if alt == 0 { below } else { rng.choice(["", "", "'c'", below]).unwrap() };
            let alternative = format!("{before} 'u{number}' {after}");
            let layout = if alt == 0 { first } else { later };
            text += &layout.replace('@', alternative.trim()).replace('#', &format!("note{number}"));
        }
        text += "\n\n";
    }
    text
}

/// For each comment, whether its terminal is on its line or, if that has no terminal, on the next.
fn are_together(text: &str) -> Vec<bool> {
    let lines: Vec<&str> = text.lines().collect();
    let mut answers = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        let described = if line.contains('\'') { line } else { lines.get(at + 1).unwrap_or(line) };
        answers.extend(line.split("note").skip(1).map(|rest| described.contains(&format!("'u{}'", &rest[..2]))));
    }
    answers
}

#[test]
fn a_comment_stays_with_what_only_its_alternative_has() {
    let mut answers = Vec::new();
    for (has_operators, mut rng) in crate::cases(200) {
        let text = grammar(&mut rng, has_operators);
        let edits = bnfls_assists::repair::repair(&read(&text), Default::default()).edits;
        if !edits.is_empty() {
            let fixed = Edit::apply(&edits, &text);
            let own = are_together(&fixed);
            if own.contains(&false) {
                println!("{text}became\n{fixed}");
            }
            answers.extend(own);
        }
    }
    // Two comments share a line where breaking it would change how the file is read.
    let apart = answers.iter().filter(|&&is_together| !is_together).count();
    println!("{apart} of {} comments are apart", answers.len());
    assert!(answers.len() > 1000 && apart * 500 <= answers.len(), "{apart} of {}", answers.len());
}
