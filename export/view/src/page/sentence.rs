//! The parse of a sentence: its trees, and a trace to step through.

use bnfls_grammar::{RuleId, run::Derivation};
use bnfls_model::{
    run::{Node, Run},
    wording::{clip, sentence},
};

use super::{Page, text};

/// How many steps of a parse are shown.
const MOST_STEPS: usize = 600;
/// Browsers flatten what is nested much deeper.
const DEEPEST: usize = 200;

const CONTROLS: &str = "<div class=\"steps\" role=\"group\" aria-label=\"Step through the trace\">\
    <button data-move=\"first\">First</button><button data-move=\"back\">Back</button>\
    <button data-move=\"next\">Next</button><button data-move=\"last\">Last</button>\
    <span class=\"aside\" role=\"status\"></span></div>";

impl Page<'_> {
    /// What stands in place of a parse until something is typed.
    pub fn invitation(&self) -> String {
        let sentences = self.model.start().map(|start| self.model.analysis().sentences(start, 3)).unwrap_or_default();
        let shown = sentences
            .iter()
            .map(|terminals| format!("<code>{}</code>", text(&sentence(self.model.grammar(), terminals))));
        let mut html =
            String::from("<p class=\"aside\">Type literals without their quotes, and ε for the empty sentence.");
        html.extend(
            (!sentences.is_empty())
                .then(|| format!(" Short sentences of this grammar: {}", shown.collect::<Vec<_>>().join(" "))),
        );
        html + "</p>"
    }

    /// Parses `input` as `rule`, or from the start.
    pub fn sentence(&self, rule: Option<RuleId>, input: &str, budget: usize) -> String {
        let verdict = |mood: &str, word: &str, why: &str| {
            format!("<p><strong class=\"verdict {mood}\">{word}</strong> {}</p>", text(why))
        };
        let run = match self.model.run(rule, if input == "ε" { "" } else { input }, budget) {
            _ if !self.model.is_well_formed() => {
                return verdict("bad", "Not parsed", &format!("The grammar has {}.", self.model.verdict()));
            }
            Ok(run) => run,
            Err(why) => return verdict("bad", "Not parsed", &why),
        };
        let mut html = match (run.failure(), run.trees().count()) {
            (Some(failure), _) => {
                verdict("bad", "Rejected", &format!("Column {}: {}", failure.column, failure.message.replace('`', "")))
            }
            (None, 1) => verdict("good", "Accepted", ""),
            (None, _) => verdict("bad", "Ambiguous", "Here are two of its trees. The trace builds the first."),
        };
        let mut rows = Vec::new();
        run.trace(|row| {
            rows.push(format!("<tr><td>{}<td>{}<td>{}", text(&row.stack), text(&row.input), text(&row.action)));
            rows.len() < MOST_STEPS
        });
        html.extend((!rows.is_empty()).then_some(CONTROLS));
        html.extend(run.trees().map(|tree| self.tree(&run, tree)));
        if !rows.is_empty() {
            html += &format!(
                "<div class=\"scroll trace\" tabindex=\"0\"><table><thead><tr><th>Stack<th>Input<th>Action<tbody>{}</table></div>",
                rows.concat()
            );
        }
        html.extend(
            (rows.len() == MOST_STEPS)
                .then(|| format!("<p class=\"aside\">Only the first {MOST_STEPS} steps are shown.</p>")),
        );
        format!("<div class=\"run\">{html}</div>")
    }

    fn tree(&self, run: &Run<'_>, tree: &Derivation) -> String {
        let grammar = self.model.grammar();
        let mut html = String::new();
        let mut depth = 0;
        for node in run.nodes(tree) {
            match node {
                Node::Open { step, .. } | Node::Token { step, .. } if step >= MOST_STEPS || depth > DEEPEST => break,
                Node::Open { alt, step } => {
                    let name = self.link(self.model.alt_span(alt), &text(self.model.name(grammar.rule_of(alt))));
                    html += &format!("<li data-step=\"{step}\">{name}<ul>");
                    depth += 1;
                }
                Node::Token { text: typed, step, .. } => {
                    html += &format!(
                        "<li data-step=\"{step}\"><code>{}</code></li>",
                        text(&clip(if typed.is_empty() { "$" } else { typed }, 24))
                    );
                }
                Node::Close => {
                    html += if html.ends_with("<ul>") { "<li><i>ε</i></li></ul></li>" } else { "</ul></li>" };
                    depth -= 1;
                }
            }
        }
        format!("<div class=\"scroll tree\" tabindex=\"0\"><ul>{html}{}</ul></div>", "</ul></li>".repeat(depth))
    }
}
