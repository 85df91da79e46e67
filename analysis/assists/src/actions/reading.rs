//! Settles a doubt about how the file is read, with a comment.

use bnfls_model::{Code, Model};
use bnfls_text::{Edit, Span};

use super::{Kind, Offers, Work};
use crate::edit::layout;

pub(super) fn offer(offers: &mut Offers<'_>) {
    let (model, selection) = (offers.model, offers.selection);
    for other in
        model.other_readings(offers.work != Work::TitlesOnly).iter().filter(|other| other.span.meets(selection))
    {
        let mut offer = |title: String, instruction: &str, is_change: bool| {
            let does_so = |edits: &Vec<Edit>| (model.edited(edits).grammar() != model.grammar()) == is_change;
            let edits = || comment(model, instruction).filter(does_so).unwrap_or_default();
            offers.offer_edits(
                format!("{title} (bnfls: {instruction})"),
                Kind::QuickFix,
                Some((Code::OtherReading, other.span)),
                edits,
            );
        };
        offer(format!("Read this {}", other.there), &other.choosing, true);
        if let Some(keeping) = &other.keeping {
            offer("Keep this reading".to_owned(), keeping, false);
        }
    }
}

/// Puts `bnfls: INSTRUCTION` above the first rule.
fn comment(model: &Model, instruction: &str) -> Option<Vec<Edit>> {
    let (placed, first) = model.document().blocks().iter().find_map(|placed| Some((placed, layout(model, placed)?)))?;
    let line = first.comment_line(&model.notation().commented(&format!("bnfls: {instruction}")));
    Some(vec![Edit::new(Span::at(placed.start + first.line_start()), line)])
}
