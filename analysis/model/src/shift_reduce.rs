//! Parses a sentence on an LR table, and puts the shift-reduce trace into the user's words.

use bnfls_classes::{
    Budget,
    lr::{Action, Kind, Step, Table},
};
use bnfls_grammar::{Atom, RuleId};

use crate::{
    Model, lr_wording,
    run::{Run, TRACE_WIDTH, TraceRow},
    wording::clip,
};

impl Model {
    /// Parses `text` as the first start rule that accepts it. Fails past a limit.
    pub fn run_on_table<'a>(&'a self, kind: Kind, text: &'a str, budget: usize) -> Result<Run<'a>, String> {
        let table = self.lr_table(kind)?;
        let parse = |start: RuleId, atoms: &[Atom]| {
            let outcome = table.parse(start, atoms, &mut Budget::new(budget), |_| true);
            Ok((outcome.map_err(|_| format!("parsing takes more than the limit of {budget} steps"))?, true))
        };
        let mut run = self.run_by(self.grammar().starts(), text, budget, &parse)?;
        run.table = Some(table);
        Ok(run)
    }
}

impl Run<'_> {
    /// Parses once more, for as long as `watch` returns true.
    fn replay(&self, table: &Table<'_>, watch: impl FnMut(Step<'_>) -> bool) {
        let atoms: Vec<Atom> = self.lexemes.iter().map(|lexeme| lexeme.atom).collect();
        // It has ended within its budget before, and `watch` may well stop it early.
        let _ = table.parse(self.start(), &atoms, &mut Budget::new(usize::MAX), watch);
    }

    /// What to tell someone whose sentence went through a conflict of the LR table.
    pub fn guess_note(&self) -> Option<String> {
        let table = self.table.as_ref()?;
        let mut has_guessed = false;
        self.replay(table, |step| {
            has_guessed |= step.is_guess;
            !has_guessed
        });
        let outcome = if self.is_accepted() { "it may have other trees" } else { "it may be a sentence after all" };
        has_guessed.then(|| {
            let kind = table.kind.name();
            format!("the input meets a conflict of the {kind} table, where the first action is taken, so {outcome}")
        })
    }

    /// The stack has each state after the symbol that led to it: `0 E 1 + 6`.
    pub(crate) fn shift_reduce_trace(&self, table: &Table<'_>, mut row: impl FnMut(TraceRow) -> bool) {
        let plain = table.plain;
        self.replay(table, |step| {
            let hidden = step.stack.len().saturating_sub(TRACE_WIDTH);
            let mut stack = Vec::from_iter((hidden > 0).then(|| "…".to_owned()));
            for &state in &step.stack[hidden..] {
                stack.extend(table.automaton[state].entry.map(|label| clip(&lr_wording::label(plain, label), 40)));
                stack.push(state.index().to_string());
            }
            let mut action = match step.action {
                Some(Action::Shift(state)) => format!("shift {}", state.index()),
                Some(Action::Reduce(alt)) => {
                    let production = clip(&plain.grammar().production(alt), 120);
                    format!("reduce {}: {production}", lr_wording::number(self.model, plain, alt))
                }
                Some(Action::Accept) => "accept".to_owned(),
                None => format!("error: {}", self.failure().map(|failure| failure.message).unwrap_or_default()),
            };
            if step.is_guess {
                action += " (a conflict)";
            }
            row(TraceRow { stack: stack.join(" "), input: self.input_from(step.at), action })
        });
    }
}
