//! What must hold for any text at all. Each function panics where it does not.

use bnfls_assists::{actions::actions, convert::convert};
use bnfls_features::{completion::completions, highlighting::highlights, hover::hover, outline};
use bnfls_findings::Depth;
use bnfls_model::Model;
use bnfls_syntax::{Choices, Document, Family, TokenKind};
use bnfls_text::{Edit, Span};

use crate::{naive::Plain, read};

/// Languages are compared up to this length, for grammars up to this size.
const COMPARED: (usize, usize) = (4, 400);

/// The tree holds every byte, every finding lies in the text, and the editor's questions have answers.
pub fn reading_is_lossless(text: &str) {
    let model = read(text);
    let blocks = model.document().blocks();
    assert_eq!(blocks.iter().map(|placed| &*placed.block.text).collect::<String>(), text);
    for finding in bnfls_findings::findings(&model, Depth::Quick).shown {
        for span in finding.related.iter().map(|related| related.span).chain([finding.span]) {
            assert!(text.get(span.range()).is_some(), "{finding:?} is not in {text:?}");
        }
    }
    let highlights = highlights(&model, Span::new(0, text.len()));
    assert!(highlights.is_sorted_by(|a, b| a.span.end <= b.span.start), "{text:?}");
    outline::folds(&model);
    for (offset, _) in text.char_indices().step_by(1 + text.len() / 8) {
        hover(&model, offset as u32, true);
        assert!(text.get(completions(&model, offset as u32).span.range()).is_some(), "{text:?}");
        outline::selections(&model, offset as u32);
    }
}

/// The document that has followed `edit` is the one that a fresh parse gives. Returns how much was reread.
pub fn edit_equals_fresh_parse(document: &mut Document, edit: &Edit) -> usize {
    let before = document.rope().to_string();
    let reread = document.edit(edit);
    document.settle();
    let text = document.rope().to_string();
    let fresh = Document::new(&text, Choices::default(), Choices::default());
    // Words are numbered in the order in which they were met, so they are compared by their text.
    let describe = |document: &Document| -> Vec<String> {
        let block = |placed: &bnfls_syntax::Placed| {
            let block = &placed.block;
            let nodes = block.nodes.iter().map(|node| match node.kind {
                bnfls_syntax::NodeKind::Name { word, .. } | bnfls_syntax::NodeKind::Literal { value: word, .. } => {
                    format!("{:?} {}", node.span, document.word(word))
                }
                _ => format!("{node:?}"),
            });
            let head = block.head().map(|head| (document.word(head.word), head.whole));
            format!(
                "{} {:?} {head:?} {:?} {:?} {:?}",
                placed.start,
                block.text,
                block.tokens,
                nodes.collect::<Vec<_>>(),
                block.error
            )
        };
        document.blocks().iter().map(block).collect()
    };
    assert_eq!(document.notation(), fresh.notation(), "after {edit:?} on {before:?}");
    assert_eq!(describe(document), describe(&fresh), "after {edit:?} on {before:?}");
    reread
}

pub fn comments(model: &Model) -> Vec<String> {
    let blocks = model.document().blocks().iter().map(|placed| &placed.block);
    blocks.flat_map(|block| block.tokens_of(TokenKind::Comment).map(|span| block.slice(span).to_owned())).collect()
}

/// `after` has the sentences and the comments of `before`, and no new syntax error.
pub fn assert_equivalent(before: &Model, after: &Model, what: &str) {
    let context = format!("{what} turned\n{}\ninto\n{}", before.document().rope(), after.document().rope());
    assert!(after.syntax_errors().count() <= before.syntax_errors().count(), "{context}");
    let mut missing = comments(before);
    let mut new = comments(after);
    new.retain(|comment| missing.iter().position(|it| it == comment).map(|at| missing.swap_remove(at)).is_none());
    for comment in new {
        missing = without_parts(&missing, &comment).unwrap_or(missing);
    }
    assert!(missing.is_empty(), "{missing:?} is lost: {context}");
    assert_same_language(before, after, &context);
}

/// The `comments` that are left, if some of them make up `line`. Two at the end of one line are read as one.
fn without_parts(comments: &[String], line: &str) -> Option<Vec<String>> {
    comments.iter().enumerate().find_map(|(at, first)| {
        let rest = line.strip_prefix(first.as_str())?;
        let others = [&comments[..at], &comments[at + 1..]].concat();
        if rest.is_empty() { Some(others) } else { without_parts(&others, rest.strip_prefix(' ')?) }
    })
}

fn assert_same_language(before: &Model, after: &Model, context: &str) {
    let length = if before.grammar().terminals().len() > 12 { 2 } else { COMPARED.0 };
    if before.start().is_some() && before.grammar().size().max(after.grammar().size()) <= COMPARED.1 {
        assert_eq!(Plain::of(before).language(length), Plain::of(after).language(length), "{context}");
    }
}

/// Returns whether the text could be formatted.
pub fn formatting_is_safe(text: &str) -> bool {
    let model = read(text);
    let Ok(edits) = bnfls_assists::format(&model) else { return false };
    let formatted = Edit::apply(&edits, text);
    let after = read(&formatted);
    assert_equivalent(&model, &after, "formatting");
    assert_eq!(
        formatted.replace(char::is_whitespace, "").replace(['\u{feff}', '\u{200b}'], ""),
        text.replace(char::is_whitespace, "").replace(['\u{feff}', '\u{200b}'], "")
    );
    assert_eq!(bnfls_assists::format(&after), Ok(Vec::new()), "formatting {text:?} is not idempotent");
    true
}

/// Returns the titles of the actions that were offered at `selection`.
pub fn actions_keep_the_language(text: &str, selection: Span) -> Vec<String> {
    let model = read(text);
    let check = |action: bnfls_assists::actions::Action| {
        // These say in their titles that they change the language.
        if !["Change", "Create", "Read this", "Accept more"].iter().any(|verb| action.title.starts_with(verb)) {
            assert_equivalent(&model, &read(&Edit::apply(&action.edits, text)), &action.title);
        }
        action.title
    };
    actions(&model, selection, true).into_iter().map(check).collect()
}

/// Returns the result, if the target can express the grammar.
pub fn conversion_is_readable(text: &str, to: Family, is_plain: bool) -> Option<Model> {
    let model = read(text);
    let after = read(&convert(&model, to, is_plain).ok()?.text);
    assert!(after.is_well_formed() && after.notation().family == to, "{text:?} became {:?}", after.document().rope());
    Some(after)
}
