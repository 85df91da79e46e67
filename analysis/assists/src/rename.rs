//! Renames a rule, or a terminal that is written as a name.

use bnfls_model::{
    Model, bare,
    references::{Occurrence, name_at, occurrences},
    wording::quoted,
};
use bnfls_syntax::{Declaration, StartRule, is_name};
use bnfls_text::{Edit, Span};

use crate::edit::{Expected, stays_valid};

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
    refuse_fixed_names(model, &name, new_name)?;
    let is_taken = document.find_name(new_name).filter(|&word| word != name.word).is_some_and(|word| {
        model.names.rule(word).is_some()
            || model.undefined.iter().any(|undefined| undefined.word == word && (undefined.angle || needs_bare))
    });
    if is_taken {
        return Err(format!("the name {} is taken", quoted(new_name)));
    }
    let edits: Vec<Edit> = all.iter().map(|other| Edit::new(inner(model, other), new_name)).collect();
    let after = model.edited(&edits);
    // `$exp` in an action does not survive the name `my-exp`.
    let renamed = name_at(&after, edits.first().map_or(0, |edit| edit.span.start));
    let keeps_mentions =
        !model.semantics().is_defined || renamed.is_some_and(|new| occurrences(&after, &new).len() >= all.len());
    if !keeps_mentions || !stays_valid(model, &after) {
        return Err(format!("the name {} would not be understood in every place", quoted(new_name)));
    }
    let keeps_grammar = match name.rule {
        Some(rule) => {
            let mut expected = Expected::of(model, model.draft());
            expected.rename(model.name(rule), new_name);
            // Not `becomes`, which would miss the comments that name the rule.
            expected.is_met_by(&after)
        }
        None => {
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

/// Fails where the old name or the new one has a meaning that the format gives it.
fn refuse_fixed_names(model: &Model, name: &Occurrence, new_name: &str) -> Result<(), String> {
    let (notation, old_name) = (model.notation(), model.document().slice(inner(model, name)));
    let is_from_library = model.declarations().any(|(placed, declaration)| {
        matches!(*declaration, Declaration::Library { name, original, .. } if name == original && placed.block.slice(name) == old_name)
    });
    if name.rule.is_none() && (notation.predefined(&old_name).is_some() || is_from_library) {
        return Err(format!(
            "{} is defined by {} notation itself, and cannot be renamed",
            quoted(&old_name),
            notation.family
        ));
    }
    if notation.predefined(new_name).is_some() || notation.is_reserved(new_name) {
        return Err(format!("the name {} has a meaning of its own in {} notation", quoted(new_name), notation.family));
    }
    if let StartRule::Required(start) | StartRule::Usual(start) = model.semantics().start
        && (old_name == start) != (new_name == start)
    {
        return Err(format!("in {} notation, parsing begins at the rule called {}", notation.family, quoted(start)));
    }
    if notation.names_a_token(&old_name) != notation.names_a_token(new_name) {
        return Err(format!("in {} notation, the case of a name tells a token from a rule", notation.family));
    }
    Ok(())
}
