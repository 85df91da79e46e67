//! The fuzzers' targets. They are here so that the tests can replay every find.

use bnfls_syntax::{Choices, Document, Family};
use bnfls_text::{Edit, Span};

use crate::invariants;

/// Divides an input into a text and what is done to it.
const SEPARATOR: char = '\u{1}';

/// A place in `text`, from the next of `numbers`.
fn place(text: &str, numbers: &mut std::str::Chars<'_>) -> usize {
    let bounds: Vec<usize> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
    bounds[numbers.take(2).fold(0, |place, c| place * 128 + c as usize) % bounds.len()]
}

pub fn parser(input: &str) {
    invariants::reading_is_lossless(input);
}

/// After the text come edits: two characters for the place, one for the length, and the new text.
pub fn edits(input: &str) {
    let mut pieces = input.split(SEPARATOR);
    let mut document = Document::new(pieces.next().unwrap_or(""), Choices::default(), Choices::default());
    for mut edit in pieces.take(8).map(str::chars) {
        let text = document.rope().to_string();
        let start = place(&text, &mut edit);
        let removed: usize =
            text[start..].chars().take(edit.next().map_or(0, |c| c as usize % 16)).map(char::len_utf8).sum();
        invariants::edit_equals_fresh_parse(
            &mut document,
            &Edit::new(Span::new(start, start + removed), edit.as_str()),
        );
    }
}

pub fn formatter(input: &str) {
    invariants::formatting_is_safe(input);
    invariants::conversion_is_readable(
        input,
        Family::ALL[input.len() % Family::ALL.len()],
        input.len().is_multiple_of(2),
    );
}

/// After the text come the two ends of a selection. Without them, all is selected.
pub fn rewrites(input: &str) {
    let (text, selection) = input.split_once(SEPARATOR).map_or((input, Span::new(0, input.len())), |(text, places)| {
        let mut places = places.chars();
        let [a, b] = [(); 2].map(|()| Span::at(place(text, &mut places) as u32));
        (text, a.cover(b))
    });
    invariants::actions_keep_the_language(text, selection);
}
