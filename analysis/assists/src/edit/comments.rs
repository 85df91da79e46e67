//! Checks that an edit has lost no comment, and has put each where it was meant to go.

use bnfls_grammar::rewrite::{Draft, body_of};
use bnfls_model::{Model, bare};
use bnfls_syntax::TokenKind;
use rustc_hash::FxHashMap;

use super::{notes::definitions, shape::is_alike, write::Placement};

/// How often each text stands as a comment.
type Counts<'a> = FxHashMap<&'a str, usize>;

/// Whether `after` has every comment of `before`, as often: by itself, or on one line with others.
pub(super) fn keeps_comments(before: &Model, after: &Model) -> bool {
    let mut missing = counted(comments(before));
    let new: Vec<&str> = comments(after).filter(|comment| !take(&mut missing, comment)).collect();
    for comment in new {
        for part in parts(comment, &missing).unwrap_or_default() {
            take(&mut missing, part);
        }
    }
    missing.is_empty()
}

/// Whether each comment, read afresh, is about the alternative that it was sent to.
pub(super) fn are_in_place(before: &Model, after: &Model, draft: &Draft, placements: &[Placement]) -> bool {
    if placements.is_empty() {
        return true;
    }
    let known = counted(comments(before));
    placements.chunk_by(|a, b| a.rule == b.rule).all(|placements| {
        let meant = draft.rule(placements[0].rule);
        let Some(rule) = after.find_rule(bare(&meant.name)) else { return false };
        let found = body_of(after.grammar(), rule);
        let mut owners: FxHashMap<String, Vec<Option<usize>>> = FxHashMap::default();
        for definition in definitions(after, rule).unwrap_or_default() {
            let header = definition.header().into_iter().map(|note| (note.text, Some(definition.first)));
            let notes =
                definition.notes().into_iter().map(|note| (note.text, note.owner.map(|_| definition.first + note.top)));
            for (text, owner) in header.chain(notes) {
                for part in parts(&text, &known).unwrap_or_default() {
                    owners.entry(part.to_owned()).or_default().push(owner);
                }
            }
        }
        placements.iter().all(|placement| {
            let wanted = &meant.alternatives[placement.alt];
            // At the end of a line of several alternatives, a comment is about none of them more than another.
            let is_wanted =
                |owner: &Option<usize>| owner.is_none_or(|at| is_alike(&found[at], after.grammar(), wanted, draft));
            owners.get(&placement.text).is_some_and(|owners| owners.iter().any(is_wanted))
        })
    })
}

fn comments(model: &Model) -> impl Iterator<Item = &str> {
    let blocks = model.document().blocks().iter().map(|placed| &placed.block).filter(|block| block.has_comments);
    blocks.flat_map(|block| block.tokens_of(TokenKind::Comment).map(|span| block.slice(span)))
}

fn counted<'a>(texts: impl Iterator<Item = &'a str>) -> Counts<'a> {
    let mut counts = Counts::default();
    texts.for_each(|text| *counts.entry(text).or_default() += 1);
    counts
}

/// Counts `text` once less. Returns whether it was there.
fn take(counts: &mut Counts<'_>, text: &str) -> bool {
    match counts.get_mut(text) {
        None => return false,
        Some(1) => drop(counts.remove(text)),
        Some(count) => *count -= 1,
    }
    true
}

/// The `known` comments that make up the whole of `text`. Two at the end of one line are read as one: `// a // b`.
fn parts<'a>(mut text: &'a str, known: &Counts<'_>) -> Option<Vec<&'a str>> {
    let mut parts = Vec::new();
    while !known.contains_key(text) {
        let (end, _) = text.rmatch_indices(' ').find(|&(end, _)| known.contains_key(&text[..end]))?;
        parts.push(&text[..end]);
        text = &text[end + 1..];
    }
    parts.push(text);
    Some(parts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_is_split_only_into_whole_comments() {
        let known = counted(["// go", "// go far", "// stop"].into_iter());
        assert_eq!(parts("// go far", &known), Some(vec!["// go far"]));
        assert_eq!(parts("// go far // stop // go", &known), Some(vec!["// go far", "// stop", "// go"]));
        assert_eq!(parts("// stop here", &known), None);
        assert_eq!(parts("// do not // stop", &known), None);
    }
}
