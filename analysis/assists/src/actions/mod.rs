//! The code actions at a place in the file. Each is offered only where it applies and its edit reads back right.
//!
//! Reading back and searching take long in a large grammar. There an editor lists [`proposals`], which need
//! neither, and has the one that the user chooses worked out by [`resolve`].

mod allow;
mod conflicts;
mod lookahead;
mod make_ll1;
mod names;
mod precedence;
mod reading;
mod refactor;
mod target;
mod troubles;
mod widen;

use bnfls_grammar::{
    RuleId,
    rewrite::{Cost, Draft, give_telling_names},
};
use bnfls_model::{Code, Model};
use bnfls_text::{Edit, Span};

/// How many rules of a selection get actions.
const MAX_RULES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    QuickFix,
    /// A quick fix that the search found.
    MakeLl1,
    Rewrite,
    Inline,
    Extract,
}

/// What an action asks the author to put up with, the least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Price {
    Gentle,
    /// It copies or removes rules.
    Rules,
    /// The grammar accepts more afterwards.
    Language,
}

#[derive(Clone, Debug)]
pub struct Action {
    pub title: String,
    pub kind: Kind,
    pub price: Price,
    pub edits: Vec<Edit>,
    /// The finding that it answers.
    pub fixes: Option<(Code, Span)>,
}

/// How much of the actions is worked out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Work<'a> {
    Everything { with_whole_file: bool },
    TitlesOnly,
    EditsOf { title: &'a str },
}

struct Offers<'a> {
    model: &'a Model,
    selection: Span,
    work: Work<'a>,
    actions: Vec<Action>,
    /// The rewrites that are proposed, to leave out those that come to the same.
    proposed: Vec<(Option<(Code, Span)>, Draft)>,
    /// The rules with headings, once an action has needed them.
    headed: Option<Vec<RuleId>>,
}

impl Offers<'_> {
    /// Whether there is time for an action whose very title takes a search.
    fn may_search(&self) -> bool {
        matches!(self.work, Work::Everything { .. })
    }

    /// `edits` is called only if they are needed, and gives none if the action does not apply after all.
    fn offer_edits(
        &mut self,
        title: String,
        kind: Kind,
        fixes: Option<(Code, Span)>,
        edits: impl FnOnce() -> Vec<Edit>,
    ) {
        match self.work {
            Work::TitlesOnly => {
                self.actions.push(Action { title, kind, price: Price::Gentle, edits: Vec::new(), fixes })
            }
            Work::EditsOf { title: wanted } if wanted != title => {}
            _ => {
                let edits = edits();
                let is_known = self
                    .actions
                    .iter()
                    .any(|action| action.edits == edits && (action.fixes == fixes || action.title == title));
                if !edits.is_empty() && !is_known {
                    self.actions.push(Action { title, kind, price: Price::Gentle, edits, fixes });
                }
            }
        }
    }

    /// Gives a price to what `offer` adds.
    fn at_price(&mut self, offer: impl FnOnce(&mut Self) -> Price) {
        let first = self.actions.len();
        let price = offer(self);
        self.actions[first..].iter_mut().for_each(|action| action.price = price);
    }

    /// Offers a quick fix, with its cost at the end of its title.
    fn offer_with_cost(
        &mut self,
        fixes: Option<(Code, Span)>,
        rewrite: impl FnOnce(&mut Draft) -> Option<(String, Cost)>,
    ) {
        let model = self.model;
        // Headings change what is left of a removed rule, but not the title.
        let find_headed = || if self.work == Work::TitlesOnly { Vec::new() } else { crate::edit::headed_rules(model) };
        let headed = self.headed.get_or_insert_with(find_headed).clone();
        self.at_price(|offers| {
            let mut price = Price::Gentle;
            offers.offer(Kind::QuickFix, fixes, |draft| {
                draft.set_headed(headed);
                let (title, cost) = rewrite(draft)?;
                price = if cost.is_gentle() { Price::Gentle } else { Price::Rules };
                Some(title + &crate::repair::describe_cost(model, &cost))
            });
            price
        });
    }

    /// Offers what `rewrite` does to a copy of the grammar, under the title that it returns.
    fn offer(&mut self, kind: Kind, fixes: Option<(Code, Span)>, rewrite: impl FnOnce(&mut Draft) -> Option<String>) {
        let model = self.model;
        let mut draft = model.draft().clone();
        let Some(title) = rewrite(&mut draft) else { return };
        // A broken rule may need what looks unused.
        if !model.is_well_formed() && draft.changes(model.draft()).any(|rule| draft.rule(rule).is_removed) {
            return;
        }
        if self.work == Work::TitlesOnly {
            let is_same = |other: &Draft| draft.changes(other).chain(other.changes(&draft)).next().is_none();
            let is_known = self.proposed.iter().any(|(answered, other)| *answered == fixes && is_same(other));
            if is_known || is_same(model.draft()) || !crate::edit::can_write(model, model.draft(), &draft) {
                return;
            }
            self.proposed.push((fixes, draft.clone()));
        }
        self.offer_edits(title, kind, fixes, || {
            if kind == Kind::QuickFix {
                return crate::repair::written(model, draft).map(|(_, edits)| edits).unwrap_or_default();
            }
            // A refactoring does only what its title says.
            let mut named = draft.clone();
            give_telling_names(&mut named, model.draft());
            [named, draft].iter().find_map(|draft| crate::edit::edits_for(model, draft)).unwrap_or_default()
        });
    }
}

/// The actions for a cursor or a selection, the most fitting first. The repair of the whole file, which can take
/// long, is among them only if `with_whole_file`.
pub fn actions(model: &Model, selection: Span, with_whole_file: bool) -> Vec<Action> {
    collect(model, selection, Work::Everything { with_whole_file })
}

/// The actions that seem to apply, without their edits.
pub fn proposals(model: &Model, selection: Span) -> Vec<Action> {
    collect(model, selection, Work::TitlesOnly)
}

/// One of the [`proposals`] with its edits, known by its title and by where the finding is that it answers.
/// `None` if it turns out not to apply.
pub fn resolve(model: &Model, selection: Span, title: &str, fixes: Option<Span>) -> Option<Action> {
    let titled = collect(model, selection, Work::EditsOf { title });
    titled.into_iter().find(|action| action.fixes.map(|(_, span)| span) == fixes)
}

fn collect(model: &Model, selection: Span, work: Work<'_>) -> Vec<Action> {
    let blocks = model.document().blocks();
    let first = blocks.partition_point(|placed| placed.span().end < selection.start);
    let touched = blocks[first..].iter().take_while(|placed| placed.start <= selection.end).filter(|placed| {
        placed.block.head().is_some_and(|head| {
            Span { start: placed.block.line_start(head.name.start), end: head.whole.end }
                .shift(placed.start)
                .meets(selection)
        })
    });
    let mut rules: Vec<RuleId> =
        touched.filter_map(|placed| model.rule_of(placed)).filter(|&rule| !model.names.info(rule).is_opaque).collect();
    rules.sort_unstable();
    rules.dedup();
    let mut offers = Offers { model, selection, work, actions: Vec::new(), proposed: Vec::new(), headed: None };
    names::undefined(&mut offers);
    reading::offer(&mut offers);
    let troubled = rules.iter().filter(|&&rule| troubles::has_any(model, rule)).take(MAX_RULES);
    troubled.for_each(|&rule| conflicts::offer(&mut offers, rule));
    rules.iter().take(MAX_RULES).for_each(|&rule| target::offer_for_obstacles(&mut offers, rule));
    if work == (Work::Everything { with_whole_file: true }) && rules.iter().any(|&rule| troubles::has_any(model, rule))
    {
        make_ll1::whole_file(&mut offers);
    }
    if let Some(&rule) = rules.iter().find(|&&rule| !model.analysis().is_used(rule)) {
        names::unreachable(&mut offers, rule);
    }
    if let [rule] = rules[..] {
        refactor::offer(&mut offers, rule);
    }
    offers.actions
}
