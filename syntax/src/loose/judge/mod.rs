//! Chooses the reading of a text by the sense that it makes.
//!
//! A reading is a [`Notation`]. The judge reads a sample of the text with it, and adds up a cost: for how rare such a
//! notation is ([`rarity`]), for what an author would hardly have written ([`oddities`]), and for what makes no sense
//! as a grammar ([`sense`]). It then tries each [`Choice`] that the text [`suggests`](suggest), keeps those that lower
//! the cost, and remembers those that come close. One syntax error costs [`ERROR`], which sets the scale.

mod asides;
mod facts;
mod glossary;
mod likeness;
mod listing;
mod oddities;
mod rarity;
mod sample;
mod sense;
mod sketch;
mod style;
mod suggest;
mod survey;
mod table;
mod vote;

use std::rc::Rc;

pub(crate) use self::likeness::Likeness;
use self::{facts::Facts, sketch::Sketch, survey::Survey};
use super::{Choice, Doubt, Terminals, scan::latex};
use crate::{
    choices::Choices,
    literal::is_quote,
    notation::{Bracket, Family, Notation},
    parser::Words,
    reader::Reader,
    scanned::Zone,
    tree::{Block, NodeKind},
};

type Cost = usize;

const ERROR: Cost = 10;
/// A runner-up that costs no more than this above the winner is close.
const CLOSE: Cost = 2;
/// One that costs no more than this is still worth a word, if it changes the conflicts.
const POSSIBLE: Cost = 6;
/// How often the choices are gone through at most. Each round can unlock others.
const ROUNDS: usize = 5;
/// From how many rivals the judge climbs on.
const DETOURS: usize = 3;

/// The best reading of a text.
pub(crate) struct Verdict {
    pub notation: Notation,
    /// The runners-up that give another grammar, closest first.
    pub doubts: Vec<Doubt>,
    /// The choices that were weighed.
    weighed: Vec<Choice>,
    survey: Survey,
}

/// Judges `text` by its first rules.
pub(crate) fn judge(text: &str, chosen: Choices) -> Verdict {
    let survey = Survey::of(text);
    match latex::notation_of(text, survey.plain_rules).filter(|_| chosen.family.is_none_or(|it| it == Family::Arrow)) {
        Some(notation) => judge_formulas(notation, survey, chosen),
        None => judge_sample(survey, chosen),
    }
}

/// In LaTeX the only open question is what square brackets are, and it is left to the author.
fn judge_formulas(mut notation: Notation, survey: Survey, chosen: Choices) -> Verdict {
    let options = Choice::Square(Bracket::Option);
    let answer = chosen.made().find(|choice| choice.answers_the_same_as(options));
    answer.into_iter().for_each(|choice| choice.apply(&mut notation));
    let is_open = answer.is_none() && notation.habits.name_bracket.is_none() && survey.sample.contains('[');
    let doubts = Vec::from_iter(is_open.then_some(Doubt { choice: options, is_close: true }));
    Verdict { notation, doubts, weighed: Vec::new(), survey }
}

impl Verdict {
    /// Judges again if the rest of the text, which has been read as `blocks`, raises a question that its first rules
    /// did not.
    pub fn in_view_of<'a>(self, blocks: impl Iterator<Item = &'a Block> + Clone, chosen: Choices) -> Self {
        if self.survey.is_whole || self.notation.habits.is_latex {
            return self;
        }
        let further = suggest::blocks_with_news(blocks.clone(), &self.notation, &self.weighed);
        let asides = asides::among(blocks, &self.notation);
        let mut verdict = if further.is_empty() { self } else { judge_sample(self.survey.with(&further), chosen) };
        verdict.notation.habits.asides.extend(asides);
        verdict
    }
}

/// The sample, read in one way.
struct Trial {
    notation: Notation,
    blocks: Vec<Block>,
    cost: Cost,
}

impl Trial {
    fn gives_the_grammar_of(&self, other: &Self) -> bool {
        fn kinds(trial: &Trial) -> impl Iterator<Item = NodeKind> {
            trial.blocks.iter().flat_map(|block| &block.nodes).map(|node| node.kind)
        }
        kinds(self).eq(kinds(other))
    }
}

/// A reading that no single choice improves, and those that are one choice away.
struct Summit {
    best: Rc<Trial>,
    rivals: Vec<Rival>,
    /// Those that were tried on the way.
    choices: Vec<Choice>,
}

struct Rival {
    choice: Choice,
    trial: Rc<Trial>,
}

struct Judge<'a> {
    survey: &'a Survey,
    chosen: Choices,
    /// Shared by all trials, so that their trees can be compared.
    words: Words,
    trials: Vec<Rc<Trial>>,
    weighed: Vec<Choice>,
}

fn judge_sample(survey: Survey, chosen: Choices) -> Verdict {
    let mut judge = Judge { survey: &survey, chosen, words: Words::new(), trials: Vec::new(), weighed: Vec::new() };
    let mut summits: Vec<Summit> = Vec::new();
    for start in starting_points(&survey, chosen) {
        let best = summits.iter().map(|summit| &summit.best).min_by_key(|best| best.cost);
        if !best.is_some_and(|best| rarity::is_hopeless(&start, best)) {
            summits.push(judge.search(start));
        }
    }
    summits.sort_by_key(|summit| summit.best.cost);
    let Summit { best, mut rivals, .. } = summits.remove(0);
    for Summit { best: other, .. } in summits {
        let questions = [Choice::Notation(Family::Bnf), Choice::Terminals(Terminals::Bare)];
        let differs = |choice: &Choice| choice.as_made_in(&best.notation) != *choice;
        let choice = questions.into_iter().map(|question| question.as_made_in(&other.notation)).find(differs);
        rivals.extend(
            choice
                .filter(|_| other.notation.define == best.notation.define)
                .map(|choice| Rival { choice, trial: other }),
        );
    }
    let notation = style::finish(&best, &survey, chosen);
    Verdict { notation, doubts: doubts(&best, rivals), weighed: judge.weighed, survey }
}

fn doubts(best: &Trial, mut rivals: Vec<Rival>) -> Vec<Doubt> {
    // However often `"e"` ends a recursion, its quotes say that it may be a letter.
    let is_quoted_letter =
        best.notation.habits.empty.is_some_and(|mark| mark.len() == 3 && mark.starts_with(['"', '\'']));
    let is_close = |rival: &Rival| {
        rival.trial.cost <= best.cost + CLOSE || is_quoted_letter && rival.choice == Choice::Empty(None)
    };
    // Read as words, `aS` and `Sb` name no rule, so that nearly any grammar would have another verdict.
    let is_possible =
        |rival: &Rival| rival.trial.cost <= best.cost + POSSIBLE && rival.choice != Choice::Letters(false);
    rivals.retain(|rival| (is_possible(rival) || is_close(rival)) && rival.choice.comment().is_some());
    rivals.sort_by_key(|rival| rival.trial.cost);
    let mut kept: Vec<&Trial> = vec![best];
    let mut doubts = Vec::new();
    for rival @ Rival { choice, trial } in &rivals {
        if !kept.iter().any(|known| trial.gives_the_grammar_of(known)) {
            doubts.push(Doubt { choice: *choice, is_close: is_close(rival) });
            kept.push(trial);
        }
    }
    doubts
}

/// For each likely operator, the plainest readings with quoted and with bare terminals. No single choice leads from
/// one of these to another.
fn starting_points(survey: &Survey, chosen: Choices) -> Vec<Notation> {
    let terminals = chosen.made().find_map(|choice| match choice {
        Choice::Terminals(terminals) => Some(terminals),
        _ => None,
    });
    let is_strict = matches!(chosen.family, Some(Family::W3c | Family::Iso | Family::Wirth));
    let may_be_quoted = terminals != Some(Terminals::Bare);
    let may_be_bare = terminals.map_or(!is_strict, |terminals| terminals == Terminals::Bare);
    let mut starts = Vec::new();
    for heads in &survey.heads {
        let family = chosen.family.unwrap_or_else(|| style::family_of(heads.define, heads.are_angle));
        let mut quoted = Notation {
            family,
            define: heads.define,
            angle_names: heads.are_angle,
            spaced_names: survey.has_spaced_heads,
            habits: survey.habits.clone(),
            ..Notation::preset(Family::Bnf)
        };
        let mut sql = Notation { family: Family::Sql, curly: Bracket::Group, ..quoted.clone() };
        sql.habits.stray_terminals = true;
        if family == Family::Sql {
            starts.push(sql);
            continue;
        }
        let bare = Notation { quoted: false, square: Bracket::Terminal, curly: Bracket::Terminal, ..quoted.clone() };
        if chosen.family.is_some() {
            let preset = Notation::preset(family);
            (quoted.commas, quoted.terminator, quoted.square) = (preset.commas, preset.terminator, preset.square);
        }
        for start in may_be_quoted.then_some(quoted).into_iter().chain(may_be_bare.then_some(bare)) {
            // Once a final `;` is taken for a terminator, no single choice leads to lines as alternatives.
            let mut listed = start.clone();
            listed.habits.lines_are_alternatives = true;
            let is_listing =
                survey.is_listing && heads.define == ":" && (!start.quoted || survey.sample.contains(is_quote));
            starts.push(start);
            starts.extend(is_listing.then_some(listed));
        }
        let has_sql_marks = survey.sample.contains("...") || survey.sample.contains("!!");
        let may_be_sql = chosen.family.is_none() && terminals.is_none() && heads.define == "::=" && heads.are_angle;
        starts.extend((may_be_sql && has_sql_marks).then_some(sql));
    }
    starts
}

impl Judge<'_> {
    /// Some choices pay only together, as `aA; A -> b` needs both letters and a terminator. So the judge also climbs on
    /// from each rival that is still possible.
    fn search(&mut self, start: Notation) -> Summit {
        let first = self.try_reading(start);
        let mut informed = first.notation.clone();
        asides::learn(&mut informed, &first.blocks, self.survey.is_whole);
        let first = self.try_reading(informed);
        let choices = suggest::by_survey(self.survey, &first.notation);
        let summit = self.climb(first, choices, None);
        let is_promising = |rival: &&Rival| {
            // Parting the rules of one line can cost more at first than the one error that they were.
            let parts_rules =
                rival.trial.blocks.len() > summit.best.blocks.len() && matches!(rival.choice, Choice::Terminator(_));
            let reach = if parts_rules { 3 * ERROR } else { POSSIBLE };
            rival.trial.cost <= summit.best.cost + reach && !rival.trial.gives_the_grammar_of(&summit.best)
        };
        for rival in summit.rivals.iter().filter(is_promising).take(DETOURS) {
            let detour = self.climb(rival.trial.clone(), summit.choices.clone(), Some(rival.choice));
            if detour.best.cost < summit.best.cost {
                let mut choices = detour.choices;
                choices.push(rival.choice.as_made_in(&summit.best.notation));
                return self.climb(detour.best, choices, None);
            }
        }
        summit
    }

    /// Takes each choice that lowers the cost, until none does. The question that `kept` answers stays as it is.
    fn climb(&mut self, mut best: Rc<Trial>, mut choices: Vec<Choice>, kept: Option<Choice>) -> Summit {
        let mut rivals = Vec::new();
        let fixed: Vec<Choice> = self.chosen.made().chain(kept).collect();
        for _ in 0..ROUNDS {
            let before = best.cost;
            for block in &best.blocks {
                suggest::by_block(block, &best.notation, &mut |choice| choices.push(choice));
            }
            choices.sort_unstable();
            choices.dedup();
            rivals.clear();
            for choice in choices.clone() {
                if fixed.iter().any(|made| made.answers_the_same_as(choice)) {
                    continue;
                }
                let mut notation = best.notation.clone();
                choice.apply(&mut notation);
                let trial = self.try_reading(notation);
                if trial.cost < best.cost {
                    choices.push(choice.as_made_in(&best.notation));
                    best = trial;
                } else {
                    rivals.push(Rival { choice, trial });
                }
            }
            if best.cost == before {
                break;
            }
        }
        self.weighed.extend(&choices);
        rivals.sort_by_key(|rival| rival.trial.cost);
        Summit { best, rivals, choices }
    }

    /// What the author has chosen holds in every reading.
    fn try_reading(&mut self, mut notation: Notation) -> Rc<Trial> {
        for choice in self.chosen.made() {
            choice.apply(&mut notation);
            notation.habits.lists.take_if(|_| matches!(choice, Choice::Operators(_) | Choice::Curly(_)));
        }
        if let Some(known) = self.trials.iter().find(|trial| trial.notation == notation) {
            return known.clone();
        }
        let blocks = Reader::new(&self.survey.sample, &notation, Zone::Top).all(&mut self.words);
        let sketch = Sketch::of(blocks.iter(), &notation);
        let facts = Facts::of(&sketch);
        let cost = rarity::cost(&notation, &facts, self.chosen)
            + oddities::cost(&sketch, &facts)
            + sense::cost(&sketch, &facts);
        let trial = Rc::new(Trial { notation, blocks, cost });
        self.trials.push(trial.clone());
        trial
    }
}
