//! Everything that is wrong with a file. A finding is built once; editors, terminals, JSON and SARIF only render it.

mod bottom_up;
mod conflicts;
mod examples;
mod left_to_lexer;
mod loops;
mod near_names;
mod odd_marks;
mod reading;
mod recursion;
mod refusals;
mod related;
mod samples;
mod skipped;
mod undefined;
mod unmodelled;
mod unproductive;

use bnfls_classes::ambiguity::Found;
use bnfls_grammar::{Conflict, RuleId, TerminalId, top_down::Loop};
use bnfls_model::{
    Code, Model, Severity,
    bottom_up::Clash,
    limits::MAX_FINDINGS,
    wording::{count, quoted},
};
use bnfls_text::Span;

use self::unproductive::Barren;
pub use self::{
    bottom_up::span_of_alt,
    conflicts::{ambiguous_sentence, is_dangling, span_of, tree_notes},
    odd_marks::{doubtful_rules, second_blank},
    reading::may_have_versions,
    refusals::{Refusal, refusals},
    related::{Related, Role},
    samples::{SamplePlace, Samples},
    undefined::{Suspect, suspects},
};

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub code: Code,
    pub severity: Severity,
    pub message: String,
    pub span: Span,
    /// What to say at `span` itself, if anything.
    pub label: String,
    pub related: Vec<Related>,
    /// Each with a heading, such as `example` or `help`.
    pub notes: Vec<(&'static str, String)>,
    pub rule: Option<RuleId>,
    pub facts: Facts,
    /// Where in a sample file it shows.
    pub sample: Option<SamplePlace>,
}

/// What is known of a conflict or a left recursion.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Facts {
    pub lookahead: Vec<TerminalId>,
    /// A shortest input that leads to the choice, and the next token.
    pub example: Option<(Vec<TerminalId>, TerminalId)>,
    pub k: Option<usize>,
    pub ambiguous: Option<Vec<TerminalId>>,
}

impl Finding {
    fn new(code: Code, span: Span, message: String) -> Self {
        let (label, related, notes, facts) = Default::default();
        Self { code, severity: Severity::Error, message, span, label, related, notes, rule: None, facts, sample: None }
    }

    /// The other alternatives that are at fault.
    pub fn rivals(&self) -> impl Iterator<Item = &Related> {
        self.related.iter().filter(|related| related.role == Role::Rival)
    }

    /// The related places that are worth listing: of many rivals, only the first few.
    pub fn listed(&self) -> impl Iterator<Item = &Related> {
        let mut rivals = 0;
        self.related.iter().filter(move |related| {
            rivals += usize::from(related.role == Role::Rival);
            related.role != Role::Rival || rivals <= conflicts::POINTED_AT
        })
    }

    /// The message, and a line for each note.
    pub fn with_notes(&self) -> String {
        self.notes.iter().fold(self.message.clone(), |message, (heading, text)| format!("{message}\n{heading}: {text}"))
    }

    fn note(mut self, heading: &'static str, text: String) -> Self {
        self.notes.push((heading, text));
        self
    }
}

/// How far to look into conflicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// No searches, and examples for the first few only.
    Quick,
    /// Examples for all, the least lookahead, and ambiguity.
    Full,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Findings {
    /// In the order of the file.
    pub shown: Vec<Finding>,
    /// How many more there are. They are never more serious than those shown.
    pub omitted: usize,
}

impl Findings {
    pub fn omission(&self) -> Option<String> {
        (self.omitted > 0).then(|| {
            format!(
                "{} not shown: the limit for one file is {}",
                count(self.omitted, "more diagnostic"),
                self.shown.len()
            )
        })
    }
}

/// A finding before it is put into words, which for a conflict takes searches.
enum Cause<'a> {
    Worded(Box<Finding>),
    Syntax(Span, &'a str),
    Undefined(Suspect<'a>),
    Unproductive(RuleId),
    Unreachable(RuleId),
    Recursion(RuleId),
    Conflict(&'a Conflict),
    Clash(&'a Clash),
    Ambiguity(&'a Found),
    /// Whether the grammar is ambiguous.
    Undecided(Span),
    LoopConflict(&'a Loop, &'a Conflict),
}

/// How many conflicts get an example at [`Depth::Quick`], and in a grammar of how many symbols at most: the first
/// example costs more than the whole analysis.
const QUICK_EXAMPLES: (usize, usize) = (10, 300);
/// The steps that one search may take, and those of all of a file's searches of one kind.
const SEARCH_BUDGET: (usize, usize) = (40_000, 2_000_000);

/// The findings for which `is_wanted` holds, whatever the comments and settings say of their severity.
pub fn findings_where(model: &Model, is_wanted: &dyn Fn(Code, Option<RuleId>) -> bool) -> Findings {
    let severity =
        |code: Code, rule: Option<RuleId>| is_wanted(code, rule).then(|| code.default_severity(model.semantics()));
    worded(model, Depth::Full, &severity)
}

fn worded(model: &Model, depth: Depth, severity: &dyn Fn(Code, Option<RuleId>) -> Option<Severity>) -> Findings {
    let barren = Barren::of(model);
    let mut causes: Vec<(Severity, Option<RuleId>, Cause<'_>)> = Vec::new();
    let mut add = |code, rule, cause| {
        // Whoever allows a left recursion may not mean to generate a parser, and so is only told of its loop.
        let at_most = match cause {
            Cause::LoopConflict(of, _) if model.is_allowed(Code::LeftRecursion, of.rule) => Severity::Info,
            Cause::Undecided(_) => Severity::Info,
            Cause::Unproductive(rule) if barren.is_muted(model, rule) => Severity::Hint,
            _ => Severity::Error,
        };
        causes.extend(severity(code, rule).map(|severity| (severity.max(at_most), rule, cause)))
    };
    each_cause(model, depth, &mut add);
    let wants_obstacles =
        [Code::ShiftReduce, Code::ReduceReduce, Code::Ambiguous].iter().any(|&code| severity(code, None).is_some());
    if wants_obstacles && (depth == Depth::Full || !model.is_verdict_pending()) {
        bottom_up::each_cause(model, &mut add);
    }
    let limit = model
        .config()
        .flags
        .max_diagnostics
        .or(model.config().surroundings.max_diagnostics)
        .unwrap_or(MAX_FINDINGS)
        .max(1);
    let omitted = causes.len().saturating_sub(limit);
    causes.sort_by_key(|&(severity, ..)| severity);
    causes.truncate(limit);
    let searches = causes
        .iter()
        .filter(|(.., cause)| matches!(cause, Cause::Conflict(_) | Cause::Recursion(_) | Cause::Clash(_)))
        .count();
    let budget = (depth == Depth::Full).then(|| (SEARCH_BUDGET.1 / searches.max(1)).min(SEARCH_BUDGET.0));
    let mut examples = match depth {
        Depth::Full => usize::MAX,
        Depth::Quick if model.grammar().size() <= QUICK_EXAMPLES.1 => QUICK_EXAMPLES.0,
        Depth::Quick => 0,
    };
    let mut shown = Vec::with_capacity(causes.len());
    for (severity, rule, cause) in causes {
        bnfls_grammar::cancel::checkpoint();
        let finding = match cause {
            Cause::Worded(finding) => *finding,
            Cause::Syntax(span, message) => reading::syntax_error(model, span, message),
            Cause::Undefined(suspect) => undefined::finding(model, &suspect),
            Cause::Unproductive(rule) => barren.finding(model, rule),
            Cause::Unreachable(rule) => unreachable(model, rule),
            Cause::Recursion(rule) => recursion::finding(model, rule, budget),
            Cause::LoopConflict(of, conflict) => loops::conflict(model, of, conflict, budget.is_some()),
            Cause::Ambiguity(found) => bottom_up::ambiguous(model, found),
            Cause::Undecided(span) => bottom_up::undecided(span),
            Cause::Clash(clash) => {
                examples = examples.saturating_sub(1);
                bottom_up::clash(model, clash, examples > 0, budget.map(|steps| steps / 4))
            }
            Cause::Conflict(conflict) => {
                examples = examples.saturating_sub(1);
                conflicts::finding(model, conflict, examples > 0, budget)
            }
        };
        shown.push(Finding { severity, rule: rule.map(|rule| model.grammar().rule(rule).owner), ..finding });
    }
    shown.sort_by_key(|finding| (finding.span.start, finding.code));
    Findings { shown, omitted }
}

pub fn findings(model: &Model, depth: Depth) -> Findings {
    worded(model, depth, &|code, rule| model.severity(code, rule))
}

fn each_cause<'a>(model: &'a Model, depth: Depth, add: &mut dyn FnMut(Code, Option<RuleId>, Cause<'a>)) {
    let mut add_worded = |finding: Finding| add(finding.code, finding.rule, Cause::Worded(Box::new(finding)));
    if let Some(excess) = &model.excess {
        return add_worded(Finding::new(Code::Limit, Span::default(), excess.clone()));
    }
    for (span, failure) in model.failed_imports() {
        let code = if failure.is_limit { Code::Limit } else { Code::BadDirective };
        add_worded(Finding::new(code, span, failure.message.clone()));
    }
    if model.start().is_none() && !model.is_complete() {
        return;
    }
    // One error may be the first rule, half typed. More are some other kind of text.
    if model.start().is_none() && model.syntax_errors().count() != 1 {
        return add_worded(reading::no_rules(model));
    }
    model
        .steering
        .problems
        .iter()
        .for_each(|(span, problem)| add_worded(Finding::new(Code::BadDirective, *span, problem.clone())));
    refusals::findings(model).into_iter().chain(unmodelled::findings(model)).for_each(&mut add_worded);
    examples::findings(model)
        .into_iter()
        .chain(skipped::findings(model))
        .chain(reading::second_version(model))
        .chain(reading::twin_words(model))
        .chain(reading::hardly_a_grammar(model).or_else(|| reading::unconnected_rules(model)))
        .chain(reading::missing_bars(model))
        .chain(reading::blank_rules(model))
        .for_each(&mut add_worded);
    let others = model.other_readings(depth == Depth::Full);
    others.iter().for_each(|other| add_worded(reading::finding(model, other)));
    let noted: Vec<Span> = others.iter().map(|other| other.span).collect();
    odd_marks::findings(model, &noted).into_iter().for_each(&mut add_worded);
    for (span, error) in model.syntax_errors() {
        let cause = if error.is_limit {
            Cause::Worded(Box::new(Finding::new(Code::Limit, span, error.message.clone())))
        } else {
            Cause::Syntax(span, &error.message)
        };
        add(if error.is_limit { Code::Limit } else { Code::Syntax }, model.rule_at(span.start), cause);
    }
    suspects(model)
        .into_iter()
        .for_each(|suspect| add(Code::UndefinedRule, Some(suspect.undefined.user), Cause::Undefined(suspect)));
    let analysis = model.analysis();
    for rule in model.grammar().named_rules() {
        if !analysis.is_productive(rule) || unproductive::is_endless_token(model, rule) {
            add(Code::UnproductiveRule, Some(rule), Cause::Unproductive(rule));
        }
        // What a broken rule will lead to is not known yet.
        if !analysis.is_used(rule) && model.is_well_formed() && !left_to_lexer::is_dropped_by_lexer(model, rule) {
            add(Code::UnreachableRule, Some(rule), Cause::Unreachable(rule));
        }
    }
    model.left_recursive_rules().for_each(|rule| add(Code::LeftRecursion, Some(rule), Cause::Recursion(rule)));
    for conflict in model.open_conflicts() {
        add(conflict.kind.into(), Some(conflict.decision), Cause::Conflict(conflict));
    }
    for (of, conflict) in model.loop_conflicts() {
        add(conflict.kind.into(), Some(of.rule), Cause::LoopConflict(of, conflict));
    }
    for finding in loops::dead_alternatives(model) {
        add(finding.code, finding.rule, Cause::Worded(Box::new(finding)));
    }
}

fn unreachable(model: &Model, rule: RuleId) -> Finding {
    let grammar = model.grammar();
    let starts = bnfls_model::wording::list(grammar.starts().iter().map(|&start| quoted(grammar.name(start))), "or");
    let message = format!("{} is never reached from {starts}", quoted(grammar.name(rule)));
    let finding = Finding::new(Code::UnreachableRule, model.rule_span(rule), message);
    let is_guessed = model.steering.starts.is_empty() && !model.semantics().is_defined;
    if !is_guessed || model.start().is_none_or(|start| start.index() == 0) {
        return finding;
    }
    let comment = model.notation().commented("bnfls: start NAME");
    finding.note("help", format!("{starts} is only guessed to be the start; to name another, add `{comment}`"))
}
