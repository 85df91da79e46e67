//! Recognises a table of productions, as a course's parser generator reads it: no operator follows a rule's name.
//!
//! ```text
//! sum   term more
//! more  + term more
//! more  eps
//! term  NUM
//! term  ( sum )
//! ```

use std::collections::BTreeSet;

use bnfls_text::BREAKS;

use crate::{loose::scan::is_sentence, spellings::DEFINES};

const FEWEST_LINES: usize = 5;
const MOST_LINES: usize = 400;

/// Whether nearly every line is a name and symbols, some name heads several, and most names are used in other lines.
pub(super) fn is_table(text: &str) -> bool {
    let lines = text.split(BREAKS).map(str::trim).filter(|line| line.starts_with(char::is_alphabetic));
    let lines: Vec<&str> = lines.take(MOST_LINES).collect();
    let (mut names, mut symbols, mut rows) = (BTreeSet::new(), BTreeSet::new(), 0);
    for line in &lines {
        let mut words = line.split_whitespace();
        let (Some(name), Some(first)) = (words.next(), words.clone().next()) else { continue };
        let is_name = name.chars().all(|c| c.is_alphanumeric() || "_-'".contains(c));
        if is_name && !DEFINES.iter().any(|define| first.starts_with(define)) && !is_sentence(line) {
            names.insert(name);
            symbols.extend(words.filter(|&word| word != name));
            rows += 1;
        }
    }
    rows >= FEWEST_LINES
        && rows * 5 >= lines.len() * 4
        && (3..rows).contains(&names.len())
        && names.intersection(&symbols).count() * 2 >= names.len()
}
