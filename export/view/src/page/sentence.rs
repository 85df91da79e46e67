//! The parse of a sentence: its tree, and a trace to step through.

use bnfls_grammar::{RuleId, TerminalId};
use bnfls_model::{
    difference::{Branch, Difference},
    limits::LONGEST_REPEATED,
    run::{Failure, Node, Run},
    typist::Typist,
    wording::clip,
};

use super::{Page, conflicts::message, text};

const SUGGESTED: usize = 4;
/// How many steps of a parse are shown.
const MOST_STEPS: usize = 600;
/// Browsers flatten what is nested much deeper.
const DEEPEST: usize = 200;
/// How much of a rejected input is shown on each side of the fault. In characters.
const AROUND_FAULT: usize = 60;

const CONTROLS: &str = "<div class=\"steps\" role=\"group\" aria-label=\"Step through the trace\">\
    <button data-move=\"first\">First</button><button data-move=\"back\">Back</button>\
    <button data-move=\"next\">Next</button><button data-move=\"last\">Last</button>\
    <span class=\"aside\" role=\"status\"></span></div>";

fn verdict(mood: &str, word: &str, why: &str) -> String {
    format!("<p><strong class=\"verdict {mood}\">{word}</strong> {}</p>", message(why))
}

impl Page<'_> {
    /// What stands in place of a parse until something is typed.
    pub(super) fn invitation(&self) -> String {
        let mut html =
            String::from("<p class=\"aside\">Type literals without their quotes, and ε for the empty sentence.");
        let suggestions = self.suggestions();
        html += if suggestions.is_empty() { "</p>" } else { " Or try one of these:</p>" };
        for sentence in suggestions {
            html += &format!("<button data-sentence>{}</button>", text(&sentence));
        }
        html
    }

    /// Short sentences that are accepted as they stand, and fit on the one line that the panel has for them.
    fn suggestions(&self) -> Vec<String> {
        let model = self.model;
        let Some(start) = model.start().filter(|_| model.is_well_formed()) else { return Vec::new() };
        let Ok(mut typist) = Typist::new(model, start) else { return Vec::new() };
        let sentences = model.analysis().sentences(start, SUGGESTED * 3);
        let typed = sentences.iter().filter_map(|sentence| {
            let mut terminals = model.grammar().terminals_of(sentence);
            terminals.retain(|&terminal| terminal != TerminalId::END);
            typist.text(&terminals)
        });
        let mut fitting: Vec<String> =
            typed.filter(|typed| !typed.contains(char::is_control) && typed != "ε").collect();
        // The shortest are much alike, as `true`, `false` and `null` are.
        if fitting.len() > SUGGESTED {
            fitting.drain(SUGGESTED / 2..fitting.len() - SUGGESTED / 2);
        }
        fitting.into_iter().map(|typed| if typed.is_empty() { "ε".to_owned() } else { typed }).collect()
    }

    /// Parses `input` as `rule`, or from the start.
    pub(super) fn sentence(&self, rule: Option<RuleId>, input: &str, budget: usize) -> String {
        if !self.model.is_well_formed() {
            return verdict("bad", "Not parsed", &format!("The grammar has {}.", self.model.verdict()));
        }
        let run = match self.model.run(rule, if input == "ε" { "" } else { input }, budget) {
            Ok(run) => run,
            Err(why) => return verdict("bad", "Not parsed", &why),
        };
        let steps = self.steps(&run);
        let html = if let Some(failure) = run.failure() {
            let why = format!("Column {}: {}", failure.column, failure.message);
            verdict("error", "Rejected", &why) + &marked_input(input, &failure) + &steps
        } else if let Some(difference) = Difference::of(&run) {
            let why = format!("Two of its trees differ in {}.", difference.place());
            let [first, second] = difference.trees.each_ref().map(|tree| self.branches(tree));
            verdict("bad", "Ambiguous", &why)
                + &format!("<div class=\"rivals\">{first}{second}</div>")
                + &format!("<details><summary>Step through the first tree</summary>{steps}</details>")
        } else {
            verdict("good", "Accepted", "") + &steps
        };
        format!("<div class=\"run\">{html}</div>")
    }

    /// The controls, the tree and the trace. Of a long trace, the steps shown are the first, or those before a fault.
    fn steps(&self, run: &Run<'_>) -> String {
        let mut rows = std::collections::VecDeque::new();
        let mut skipped = 0;
        let mut is_whole = true;
        run.trace(|row| {
            if rows.len() == MOST_STEPS {
                is_whole = false;
                if run.is_accepted() {
                    return false;
                }
                rows.pop_front();
                skipped += 1;
            }
            rows.push_back(row);
            true
        });
        let failing = (!run.is_accepted()).then_some(rows.len() - 1);
        let mut html = CONTROLS.to_owned();
        if failing.is_some() && !run.is_predictive {
            html.insert_str(
                0,
                "<p class=\"aside\">Of the ways to read the input, this is one that comes furthest.</p>",
            );
        }
        if skipped == 0 {
            html += &self.tree(run, failing);
        }
        html += &format!("<div class=\"scroll trace\" tabindex=\"0\" data-skipped=\"{skipped}\"><table>");
        html += "<thead><tr><th>Stack<th>Input<th>Action<tbody>";
        for (at, row) in rows.iter().enumerate() {
            let class = if Some(at) == failing { " class=\"failed\"" } else { "" };
            html += &format!(
                "<tr{class}><td><bdo dir=\"ltr\">{}</bdo><td>{}<td>{}",
                text(&row.stack),
                text(&row.input),
                message(&row.action)
            );
        }
        html += "</table></div>";
        if !is_whole {
            let which = if skipped == 0 { "first" } else { "last" };
            html += &format!("<p class=\"aside\">These are the {which} {MOST_STEPS} steps.</p>");
        }
        html
    }

    /// The tree as far as the parser came. `failing` is the step at which it gave up.
    fn tree(&self, run: &Run<'_>, failing: Option<usize>) -> String {
        let grammar = self.model.grammar();
        let end = failing.unwrap_or(MOST_STEPS);
        let mut html = String::new();
        let mut depth = 0;
        for node in run.nodes(run.derivation()) {
            match node {
                Node::Open { step, .. } | Node::Token { step, .. } if step >= end || depth > DEEPEST => break,
                Node::Open { alt, step } => {
                    let name = clip(self.model.name(grammar.rule_of(alt)), LONGEST_REPEATED);
                    html +=
                        &format!("<li data-step=\"{step}\">{}<ul>", self.link(self.model.alt_span(alt), &text(&name)));
                    depth += 1;
                }
                Node::Token { text: typed, step, .. } => {
                    let typed = clip(if typed.is_empty() { "$" } else { typed }, 24);
                    html += &format!("<li data-step=\"{step}\"><code>{}</code></li>", text(&typed));
                }
                Node::Close => {
                    html += if html.ends_with("<ul>") { "<li><i>ε</i></li></ul></li>" } else { "</ul></li>" };
                    depth -= 1;
                }
            }
        }
        if let Some(step) = failing {
            html += &format!("<li data-step=\"{step}\"><mark>error</mark></li>");
        }
        format!("<div class=\"scroll tree\" tabindex=\"0\"><ul>{html}{}</ul></div>", "</ul></li>".repeat(depth))
    }

    fn branches(&self, tree: &[Branch]) -> String {
        let mut html = String::new();
        for (at, branch) in tree.iter().enumerate() {
            let label = text(&branch.label);
            html += &match branch.alt {
                Some(alt) => format!("<li>{}", self.link(self.model.alt_span(alt), &label)),
                None => format!("<li><code>{label}</code>"),
            };
            let next_depth = tree.get(at + 1).map_or(0, |next| next.depth);
            if next_depth > branch.depth {
                html += "<ul>";
            } else {
                html += &"</ul>".repeat(branch.depth - next_depth);
            }
        }
        format!("<div class=\"scroll tree\" tabindex=\"0\"><ul>{html}</ul></div>")
    }
}

/// The input around the token that is at fault.
fn marked_input(input: &str, failure: &Failure<'_>) -> String {
    let (before, after) = (&input[..failure.range.start], &input[failure.range.end..]);
    let before = match before.char_indices().nth_back(AROUND_FAULT) {
        Some((at, _)) => format!("…{}", &before[at..]),
        None => before.to_owned(),
    };
    let fault = failure.found.map_or("&nbsp;".to_owned(), |found| text(&clip(found, AROUND_FAULT)));
    format!("<p class=\"input\">{}<mark>{fault}</mark>{}</p>", text(&before), text(&clip(after, AROUND_FAULT)))
}
