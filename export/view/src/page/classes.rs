//! What kind of grammar it is, and its LR parser.

use bnfls_classes::lr::{Kind, StateId};
use bnfls_findings::tree_notes;
use bnfls_model::{run::STEP_BUDGET, wording::count};

use super::{Page, conflicts::message, text};
use crate::{
    Format, Handout, classes, derivation,
    handout::Block,
    lr::Parser,
    sheet::{Place, Sheet},
};

/// Of an automaton with more states or items, only some states are shown.
const MOST_STATES: usize = 150;
const MOST_ITEMS: usize = 3_000;
const MOST_STEPS: usize = 600;

/// What the reader has chosen to see of the LR parser.
#[derive(Clone, Copy, Default)]
pub(super) struct LrChoice<'a> {
    pub kind: Option<Kind>,
    pub sentence: &'a str,
}

impl Page<'_> {
    /// What stands in place of the view, if the grammar has no answers or is too large to be asked in passing.
    fn excuse(&self) -> Option<String> {
        let why = if !self.model.is_well_formed() {
            format!("The grammar has {}.", self.model.verdict())
        } else if !self.model.is_classified_unasked() {
            "The grammar is too large for this view. Run `bnfls classify` on it.".to_owned()
        } else {
            return None;
        };
        Some(format!("<p class=\"aside\">{}</p>", message(&why)))
    }

    pub(super) fn classes(&self) -> String {
        if let Some(excuse) = self.excuse() {
            return excuse;
        }
        let model = self.model;
        let mut html = String::from("<table class=\"list\"><thead><tr><th>Class<th>Answer<th>Why<tbody>");
        for answer in classes::answers(model) {
            let place =
                answer.place.map(|span| format!(" ({})", self.link(span, &message(&model.line_in_words(span)))));
            let (question, word, reason) = (answer.question, answer.word(), message(&answer.reason));
            html += &format!("<tr><th scope=\"row\">{question}<td>{word}<td>{reason}{}", place.unwrap_or_default());
        }
        html += "</table>";
        for found in model.classes().ambiguity.found() {
            html += "<dl>";
            for (heading, tree) in tree_notes(model, &found.ambiguity) {
                html += &format!("<dt>{heading}<dd>{}", text(&tree));
            }
            for &alt in classes::culprits(found) {
                html += &format!(
                    "<dt>to blame<dd>{}",
                    self.link(model.alt_span(alt), &text(&classes::culprit_text(model, alt)))
                );
            }
            html += "</dl>";
        }
        for remark in classes::remarks(model) {
            html += &format!("<p class=\"aside\">Note: {}.</p>", message(&remark));
        }
        html
    }

    pub(super) fn lr(&self) -> String {
        if let Some(excuse) = self.excuse() {
            return excuse;
        }
        let model = self.model;
        let simplest =
            || [Kind::Slr1, Kind::Lalr1, Kind::Lr1].into_iter().find(|&kind| model.is_settled_as(kind) == Some(true));
        let kind = self.lr_choice.kind.or(model.target().lr_kind()).or_else(simplest).unwrap_or(Kind::Lalr1);
        let mut html = Self::kind_buttons(kind);
        let parser = match Parser::new(model, kind) {
            Ok(parser) => parser,
            Err(limit) => return html + &format!("<p class=\"aside\">Not shown: {}.</p>", text(&limit)),
        };
        html += &self.shift_reduce_trace(kind);
        let states = shown_states(&parser);
        if states.len() < parser.states().len() {
            let shown = count(states.len(), "state");
            html += &format!("<p class=\"aside\">Showing {shown}: those with conflicts, or else the first.</p>");
        }
        html + &handout_html(&parser.handout(&states, Format::Markdown))
    }

    fn kind_buttons(chosen: Kind) -> String {
        let button = |kind: Kind| {
            format!(
                "<button data-kind=\"{}\" aria-pressed=\"{}\">{}</button> ",
                kind.key(),
                kind == chosen,
                kind.name()
            )
        };
        format!("<p role=\"group\" aria-label=\"Kind of table\">{}</p>", Kind::ALL.map(button).concat())
    }

    fn shift_reduce_trace(&self, kind: Kind) -> String {
        let sentence = match self.lr_choice.sentence {
            "" => return "<p class=\"aside\">A sentence typed under Parse is traced here too.</p>".to_owned(),
            "ε" => "",
            sentence => sentence,
        };
        let mut handout = Handout::default();
        handout.heading("Trace");
        match self.model.run_on_table(kind, sentence, STEP_BUDGET / 20) {
            Ok(run) => {
                if !derivation::add_trace_to(&mut handout, &run, MOST_STEPS) {
                    handout.lines(vec![format!("These are the first {MOST_STEPS} steps.")]);
                }
                handout.lines(Vec::from_iter(run.guess_note().map(|note| format!("Note: {note}."))));
            }
            Err(limit) => handout.lines(vec![format!("Not parsed: {limit}.")]),
        }
        handout_html(&handout)
    }
}

fn shown_states(parser: &Parser<'_>) -> Vec<StateId> {
    let all = parser.states();
    let fitting = |states: &mut dyn Iterator<Item = StateId>| -> Vec<StateId> {
        let mut items = 0;
        let has_room = |&state: &StateId| {
            items += parser.items(state).len();
            items <= MOST_ITEMS
        };
        states.take(MOST_STATES).take_while(has_room).collect()
    };
    let first = fitting(&mut all.iter().copied());
    if first.len() == all.len() {
        return first;
    }
    let troubled = fitting(&mut all.iter().copied().filter(|&state| !parser.conflicts(state).is_empty()));
    if troubled.is_empty() { first } else { troubled }
}

fn handout_html(handout: &Handout) -> String {
    let block = |block: &Block| match block {
        Block::Heading(title) => format!("<h2>{}</h2>", text(title)),
        Block::Lines(lines) => lines.iter().map(|line| format!("<p>{}</p>", text(line))).collect(),
        Block::Table { sheet, marked } => table_html(sheet, marked),
        Block::Diagram(drawing) => format!("<div class=\"scroll\" tabindex=\"0\">{}</div>", drawing.svg(text)),
    };
    handout.blocks.iter().map(block).collect()
}

fn table_html(sheet: &Sheet, marked: &[Place]) -> String {
    let heading: String = sheet.0[0].iter().map(|title| format!("<th>{}", text(title))).collect();
    let mut html = format!("<div class=\"scroll\" tabindex=\"0\"><table class=\"sheet\"><thead><tr>{heading}<tbody>");
    for (row, cells) in sheet.0.iter().enumerate().skip(1) {
        html += "<tr>";
        for (column, cell) in cells.iter().enumerate() {
            html += if marked.binary_search(&Place { row, column }).is_ok() { "<td class=\"clash\">" } else { "<td>" };
            html += &text(cell);
        }
    }
    html + "</table></div>"
}
