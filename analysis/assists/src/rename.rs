//! Renames a rule, or a terminal that is written as a name.

use bnfls_model::{
    Model, bare,
    references::{Occurrence, name_at, occurrences},
    wording::quoted,
};
use bnfls_syntax::is_name;
use bnfls_text::{Edit, Span};

use crate::edit::Expected;

/// The name without its angle brackets.
fn inner(model: &Model, name: &Occurrence) -> Span {
    let text = model.document().slice(name.span);
    let start = text.find(bare(&text)).unwrap_or(0);
    Span::new(start, start + bare(&text).len()).shift(name.span.start)
}

/// The part of the name at `offset` that a rename replaces.
pub fn renamable(model: &Model, offset: u32) -> Option<Span> {
    name_at(model, offset).map(|name| inner(model, &name))
}

pub fn rename(model: &Model, offset: u32, new_name: &str) -> Result<Vec<Edit>, String> {
    let name = name_at(model, offset).ok_or("there is no name here to rename")?;
    let (document, new_name) = (model.document(), bare(new_name.trim()));
    let all = occurrences(model, &name);
    let needs_bare = all.iter().any(|other| {
        !other.angle
            && model.document().block_at(other.span.start).is_some_and(|placed| {
                placed.block.nodes.iter().any(|node| node.span.shift(placed.start) == other.span) || other.is_definition
            })
    });
    if !is_name(new_name, !needs_bare, model.notation()) {
        return Err(format!("{} is not a legal name in {} notation", quoted(new_name), model.notation().family));
    }
    let is_taken = document.find_name(new_name).filter(|&word| word != name.word).is_some_and(|word| {
        model.names.rule(word).is_some()
            || model.undefined.iter().any(|undefined| undefined.word == word && (undefined.angle || needs_bare))
    });
    if is_taken {
        return Err(format!("the name {} is taken", quoted(new_name)));
    }
    let edits: Vec<Edit> = all.iter().map(|other| Edit::new(inner(model, other), new_name)).collect();
    let keeps_grammar = match name.rule {
        Some(rule) => {
            let mut expected = Expected::of(model, model.draft());
            expected.rename(model.name(rule), new_name);
            // Not `becomes`, which would miss the comments that name the rule.
            expected.is_met_by(&model.edited(&edits))
        }
        None => {
            let after = model.edited(&edits);
            after.grammar().size() == model.grammar().size()
                && after.grammar().terminals().len() == model.grammar().terminals().len()
        }
    };
    if keeps_grammar {
        Ok(edits)
    } else {
        Err(format!(
            "the name {} would change how the grammar is read: which rules are tokens, or the start",
            quoted(new_name)
        ))
    }
}
