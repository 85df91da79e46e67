//! Runs the examples in the manual.

use crate::program::{Folder, checked, column, each, read};

/// The fenced blocks of a page: what follows the opening fence, the text before it, and the block.
fn blocks(page: &str) -> Vec<(&str, &str, &str)> {
    let pieces: Vec<&str> = page.split("```").collect();
    pieces
        .chunks_exact(2)
        .filter_map(|pair| pair[1].split_once('\n').map(|(info, block)| (info, pair[0], block)))
        .collect()
}

/// A block tagged `bnf NAME` is saved under that name. In one tagged `console`, each `$` line is run, and the
/// lines after it are its output; `…` stands for the rest of that.
fn follow(page: &str, folder: &Folder) -> usize {
    let mut commands = 0;
    for (info, _, block) in blocks(&read(page)) {
        if let Some(name) = info.strip_prefix("bnf ") {
            folder.write(name, block);
        }
        for step in format!("\n{block}").split("\n$ ").skip(1).filter(|_| info == "console") {
            let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
            let output = folder.shell(&format!("({command}) 2>&1")).out;
            match expected.trim_end().strip_suffix("\n…") {
                Some(beginning) => assert!(output.starts_with(beginning), "{page}: {command}\n{output}"),
                None => assert_eq!(output.trim_end(), expected.trim_end(), "{page}: {command}"),
            }
            commands += 1;
        }
    }
    commands
}

#[test]
fn the_tutorial_works_as_printed() {
    assert!(follow("docs/tutorial.md", &Folder::with(&[])) >= 8);
}

#[test]
fn the_language_is_built_as_printed() {
    let folder = Folder::with(&[]);
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/pebble");
    assert_eq!(folder.shell(&format!("cp -R '{example}'/* .")).status, 0);
    assert!(follow("examples/pebble/README.md", &folder) >= 6);
}

#[test]
fn each_code_has_an_example_that_gives_it() {
    let page = read("docs/diagnostics.md");
    let mut shown = Vec::new();
    for (_, before, grammar) in blocks(&page).into_iter().filter(|(info, ..)| *info == "bnf") {
        let code = before.rsplit("\n## ").next().unwrap().lines().next().unwrap().trim_matches('`');
        assert_eq!(column(&checked(grammar)["diagnostics"], "code"), serde_json::json!([code]), "{grammar}");
        shown.push(code);
    }
    let log = crate::program::bnfls(&["check", "--format", "sarif"], "S → a").json();
    assert!(each(&log["runs"][0]["tool"]["driver"]["rules"]).map(|rule| rule["id"].as_str().unwrap()).eq(shown));
}

#[test]
fn the_pages_on_repairs_and_languages_work_as_printed() {
    for page in ["docs/repairs.md", "docs/languages.md"] {
        assert!(follow(page, &Folder::with(&[])) >= 2);
    }
}

#[test]
fn the_pages_on_classes_and_the_working_are_as_printed() {
    assert!(follow("docs/classes.md", &Folder::with(&[])) >= 3);
    assert!(follow("docs/working.md", &Folder::with(&[])) >= 6);
}
