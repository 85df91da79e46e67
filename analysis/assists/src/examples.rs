//! Writes sentences above the start rule as `accept` comments, or near misses as `reject` comments.

use bnfls_model::{
    Model,
    sentences::{Request, sentences},
};
use bnfls_text::{Edit, Span};

use crate::edit::{Expected, becomes, layout};

/// The most comments that are added at a time.
const MOST_ADDED: usize = 100;

/// Fails if there is nothing to add. The sentences that the file has already are passed over.
pub fn insert_examples(model: &Model, request: Request) -> Result<Vec<Edit>, String> {
    let placed = model.start().and_then(|start| model.definitions(start).next());
    let (Some(placed), true) = (placed, model.is_well_formed()) else {
        return Err(format!("the grammar has {}", model.verdict()));
    };
    let layout = layout(model, placed).ok_or("the start rule has no place for a comment")?;
    let verb = if request.rejected { "reject" } else { "accept" };
    let closing_mark = model.notation().comment.1;
    let fits_a_comment = |text: &String| {
        text.trim() == text
            && !text.contains(char::is_control)
            && (closing_mark.is_empty() || !text.contains(closing_mark))
    };
    let mut texts: Vec<String> =
        sentences(model, request)?.sentences.into_iter().map(|sentence| sentence.text).collect();
    texts.retain(|text| fits_a_comment(text) && model.examples().all(|(_, known)| known != text));
    texts.truncate(MOST_ADDED);
    let edits_for = |texts: &[String]| {
        let line = |text: &String| {
            let text = if text.is_empty() { "ε" } else { text };
            layout.comment_line(&model.notation().commented(&format!("bnfls: {verb} {text}")))
        };
        vec![Edit::new(Span::at(placed.start + layout.line_start()), texts.iter().map(line).collect::<String>())]
    };
    // A comment may be read otherwise than it was meant, as where the sentence has a comment mark in it.
    let after = model.edited(&edits_for(&texts));
    texts.retain(|text| {
        after.steering.examples.iter().any(|example| {
            example.text == *text
                && after.run_example(example).is_ok_and(|run| run.is_accepted() == example.is_accepted)
        })
    });
    let edits = edits_for(&texts);
    if texts.is_empty() || !becomes(model, &edits, &Expected::of(model, model.draft())) {
        return Err("no new sentence was found that fits in a comment".to_owned());
    }
    Ok(edits)
}
