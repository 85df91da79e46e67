//! The other ways to read a file that the author should hear of: those that are likely enough, and make a difference.

use bnfls_grammar::other_start;
use bnfls_syntax::{Choice, Choices, Document, Doubt, NodeKind, StartRule, TokenKind, Versions};
use bnfls_text::Span;

use crate::{
    Model,
    start::start_name,
    understand::troubles,
    wording::{list, quoted},
};

/// A larger file is read a second time only once the typing pauses.
const LARGEST_QUICK_REREAD: usize = 800;
/// More notes than this on one file would not be read.
const MOST_DOUBTS: usize = 2;

/// A way to read the file that was passed over, and would make a difference.
pub struct OtherReading {
    /// The first place that it reads differently.
    pub span: Span,
    /// How that place is read now: "`#` is read as a terminal".
    pub here: String,
    /// How it would be read: "as the empty string".
    pub there: String,
    pub outcome: &'static str,
    /// What follows `bnfls:` in the comment that chooses it.
    pub choosing: String,
    /// Likewise for the comment that keeps the present reading, and so ends the doubt.
    pub keeping: Option<String>,
}

impl Model {
    /// Finding them takes a second reading for each doubt. Unless there is time, a large file gives only those that are
    /// known already.
    pub fn other_readings(&self, has_time: bool) -> &[OtherReading] {
        let document = self.document();
        if has_time || document.doubts().is_empty() || document.rope().len_bytes() <= LARGEST_QUICK_REREAD {
            return self.other_readings.get_or_init(|| find(self));
        }
        self.other_readings.get().map_or(&[], Vec::as_slice)
    }
}

fn find(model: &Model) -> Vec<OtherReading> {
    let mut found: Vec<OtherReading> = Vec::new();
    for other in model.document().doubts().iter().take(2 * MOST_DOUBTS).filter_map(|&doubt| weigh(model, doubt)) {
        if found.len() < MOST_DOUBTS && found.iter().all(|known| !known.span.meets(other.span)) {
            found.push(other);
        }
    }
    found.extend(versions(model));
    found.extend(start(model));
    found.extend(word_rules(model));
    found
}

fn weigh(model: &Model, doubt: Doubt) -> Option<OtherReading> {
    let (forced, fallback) = model.document().choices();
    let chosen = Choices::default().or_choice(doubt.choice).or(forced);
    let other = Model::new(model.document().reread(chosen, fallback), model.config().clone());
    let is_about_empty = matches!(doubt.choice, Choice::Empty(_));
    let (troubles_here, troubles_there) = (troubles(model.analysis()), troubles(other.analysis()));
    let outcome = match (model.is_ll1(), other.is_ll1()) {
        (Some(true), Some(false)) => "the grammar would not be LL(1)",
        (Some(false), Some(true)) => "the grammar would be LL(1)",
        _ if other.syntax_errors().count() > model.syntax_errors().count() => return None,
        (Some(false), Some(false)) if troubles_there < troubles_here => "the grammar would have fewer conflicts",
        // A terminal that is meant as ε hides the conflicts of an empty alternative.
        (Some(false), Some(false)) if is_about_empty && troubles_there > troubles_here => {
            "the grammar would have more conflicts"
        }
        _ if !doubt.is_close => return None,
        (None, Some(_)) => "the file would have no syntax error",
        _ if have_same_sets(model, &other) => return None,
        _ => "the sets would differ",
    };
    let wording = doubt.choice.wording(model.notation());
    let span =
        first_difference(model.document(), other.document()).or(model.start().map(|start| model.rule_span(start)))?;
    let keeping = doubt.choice.as_made_in(model.notation()).comment();
    Some(OtherReading {
        span,
        here: wording.here,
        there: wording.there,
        outcome,
        choosing: doubt.choice.comment()?,
        keeping,
    })
}

fn have_same_sets(one: &Model, other: &Model) -> bool {
    fn sets(model: &Model) -> impl Iterator<Item = (bool, Vec<&str>, Vec<&str>)> {
        let analysis = model.analysis();
        model.grammar().named_rules().map(move |rule| {
            (analysis.is_nullable(rule), model.spellings(analysis.first(rule)), model.spellings(analysis.follow(rule)))
        })
    }
    let is_printable = one.check_printable().is_ok() && other.check_printable().is_ok();
    is_printable && sets(one).eq(sets(other))
}

/// The first token that two readings of one text disagree about.
fn first_difference(one: &Document, other: &Document) -> Option<Span> {
    fn tokens(document: &Document) -> impl Iterator<Item = (Span, TokenKind)> {
        document
            .blocks()
            .iter()
            .flat_map(|placed| placed.block.tokens.iter().map(|token| (token.span.shift(placed.start), token.kind)))
    }
    fn nodes(document: &Document) -> impl Iterator<Item = (Span, std::mem::Discriminant<NodeKind>)> {
        let blocks = document.blocks().iter();
        blocks.flat_map(|placed| {
            placed.block.nodes.iter().map(|node| (node.span.shift(placed.start), std::mem::discriminant(&node.kind)))
        })
    }
    let by_tokens = tokens(one).zip(tokens(other)).find(|(a, b)| a != b).map(|(a, b)| a.0.cover(b.0));
    by_tokens.or_else(|| nodes(one).zip(nodes(other)).find(|(a, b)| a != b).map(|(a, b)| a.0.cover(b.0)))
}

fn versions(model: &Model) -> Option<OtherReading> {
    let first = *model.names.renewed.first().filter(|_| model.notation().versions.is_none())?;
    let name = quoted(model.grammar().name(first));
    Some(OtherReading {
        span: model.rule_span(first),
        here: match model.names.renewed.len() {
            1 => format!("{name} is given anew, which replaces what stands above for it"),
            _ => format!("a new version of the grammar begins with {name}, and its rules replace those above"),
        },
        there: "with all versions as one".to_owned(),
        outcome: "each rule would have the alternatives of all its definitions",
        choosing: Choice::Versions(Versions::Merged).comment()?,
        keeping: Choice::Versions(Versions::Last).comment(),
    })
}

/// Says that the start is a guess, where a rule with a likelier name is not reached from it.
fn start(model: &Model) -> Option<OtherReading> {
    let is_guessed = model.steering.starts.is_empty() && model.semantics().start == StartRule::Likely;
    let (grammar, start) = (model.grammar(), model.start().filter(|_| is_guessed && model.is_well_formed())?);
    let other =
        other_start(grammar, start, &|rule| start_name(grammar, rule)).filter(|&it| !model.analysis().is_used(it))?;
    Some(OtherReading {
        span: model.rule_span(start),
        here: format!("{} is taken as the start rule, as it leads to the most others", quoted(grammar.name(start))),
        there: format!("from {}", quoted(grammar.name(other))),
        outcome: "the sets would differ",
        choosing: format!("start {}", grammar.name(other)),
        keeping: Some(format!("start {}", grammar.name(start))),
    })
}

fn word_rules(model: &Model) -> Option<OtherReading> {
    let words = &model.word_rules;
    let names = list(words.iter().map(|&rule| quoted(model.grammar().name(rule))), "and");
    let all: Vec<&str> = words.iter().map(|&rule| model.grammar().name(rule)).collect();
    Some(OtherReading {
        span: model.rule_span(*words.first()?),
        here: match words.len() {
            1 => format!("{names} only spells a word, and is read as a token"),
            _ => format!("{names} only spell words, and are read as tokens"),
        },
        there: "character by character".to_owned(),
        outcome: if model.analysis().is_ll1() {
            "the grammar would not be LL(1)"
        } else {
            "the grammar would have more conflicts"
        },
        choosing: "token none".to_owned(),
        keeping: Some(format!(
            "token {}",
            all.join(if all.iter().any(|name| name.contains(' ')) { ", " } else { " " })
        )),
    })
}
