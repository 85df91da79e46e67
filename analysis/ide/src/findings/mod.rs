//! Everything that is wrong with a file. A finding is built once; editors, terminals, JSON and SARIF only render it.

mod code;
mod conflicts;
mod examples;
mod reading;
mod recursion;
mod undefined;

use bnfls_grammar::{Conflict, RuleId, TerminalId};
use bnfls_text::Span;

pub use self::code::{Code, Level, Severity};
pub(crate) use self::{
    conflicts::{is_dangling, span_of},
    undefined::{Suspect, suspects},
};
use crate::{
    limits::MAX_FINDINGS,
    model::Model,
    wording::{count, quoted},
};

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub code: Code,
    pub severity: Severity,
    pub message: String,
    pub span: Span,
    /// What to say at `span` itself, if anything.
    pub label: String,
    pub related: Vec<(Span, String)>,
    /// Each with a heading, such as `example` or `help`.
    pub notes: Vec<(&'static str, String)>,
    pub rule: Option<RuleId>,
    pub facts: Facts,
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
        Self { code, severity: Severity::Error, message, span, label, related, notes, rule: None, facts }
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
}

/// How many conflicts get an example at [`Depth::Quick`], and in a grammar of how many symbols at most: the first
/// example costs more than the whole analysis.
const QUICK_EXAMPLES: (usize, usize) = (10, 5_000);
/// The steps that one search may take, and those of all of a file's searches of one kind.
const SEARCH_BUDGET: (usize, usize) = (40_000, 2_000_000);

impl Model {
    /// The severity of `code` in `rule`; `None` if it is allowed or turned off.
    pub(crate) fn severity(&self, code: Code, rule: Option<RuleId>) -> Option<Severity> {
        let is_allowed = rule.is_some_and(|rule| self.is_allowed(code, rule));
        let level = self
            .steering
            .levels
            .get(&code)
            .map_or(Some(code.default_severity(self.notation().family)), |level| level.0);
        level.filter(|_| !is_allowed)
    }

    /// Whether a comment or a setting accepts this conflict.
    pub fn allows(&self, conflict: &Conflict) -> bool {
        self.is_allowed(conflict.kind.into(), conflict.decision)
    }

    /// Whether a comment or a setting accepts `code` in a rule, or in the rule that a part is written in.
    pub fn is_allowed(&self, code: Code, rule: RuleId) -> bool {
        code != Code::Syntax && self.steering.allows(self.grammar().rule(rule).owner, code)
    }

    /// The conflicts and left-recursive rules that are reported.
    pub fn conflict_count(&self) -> usize {
        let recursive =
            self.left_recursive_rules().filter(|&rule| self.severity(Code::LeftRecursion, Some(rule)).is_some());
        let conflicts = self
            .analysis()
            .conflicts()
            .iter()
            .filter(|conflict| self.severity(conflict.kind.into(), Some(conflict.decision)).is_some());
        recursive.count() + conflicts.count()
    }

    pub(crate) fn left_recursive_rules(&self) -> impl Iterator<Item = RuleId> + '_ {
        self.grammar()
            .named_rules()
            .filter(|&rule| self.analysis().is_left_recursive(rule) && !self.analysis().is_lexical(rule))
    }

    /// `is_outdated` is asked between findings; once it holds, there is no result.
    pub fn findings_unless(&self, depth: Depth, is_outdated: &dyn Fn() -> bool) -> Option<Findings> {
        self.worded(depth, &|code, rule| self.severity(code, rule), is_outdated)
    }

    /// The findings for which `is_wanted` holds, whatever the comments and settings say of their severity.
    pub fn findings_where(&self, is_wanted: &dyn Fn(Code, Option<RuleId>) -> bool) -> Findings {
        let severity = |code: Code, rule: Option<RuleId>| {
            is_wanted(code, rule).then(|| code.default_severity(self.notation().family))
        };
        self.worded(Depth::Full, &severity, &|| false).unwrap_or_default()
    }

    fn worded(
        &self,
        depth: Depth,
        severity: &dyn Fn(Code, Option<RuleId>) -> Option<Severity>,
        is_outdated: &dyn Fn() -> bool,
    ) -> Option<Findings> {
        let mut causes: Vec<(Severity, Option<RuleId>, Cause<'_>)> = Vec::new();
        self.causes(&mut |code, rule, cause| {
            causes.extend(severity(code, rule).map(|severity| (severity, rule, cause)))
        });
        let limit = self
            .config
            .flags
            .max_diagnostics
            .or(self.config.surroundings.max_diagnostics)
            .unwrap_or(MAX_FINDINGS)
            .max(1);
        let omitted = causes.len().saturating_sub(limit);
        causes.sort_by_key(|&(severity, ..)| severity);
        causes.truncate(limit);
        let searches =
            causes.iter().filter(|(.., cause)| matches!(cause, Cause::Conflict(_) | Cause::Recursion(_))).count();
        let budget = (depth == Depth::Full).then(|| (SEARCH_BUDGET.1 / searches.max(1)).min(SEARCH_BUDGET.0));
        let mut examples = match depth {
            Depth::Full => usize::MAX,
            Depth::Quick if self.grammar().size() <= QUICK_EXAMPLES.1 => QUICK_EXAMPLES.0,
            Depth::Quick => 0,
        };
        let mut shown = Vec::with_capacity(causes.len());
        for (severity, rule, cause) in causes {
            if is_outdated() {
                return None;
            }
            let finding = match cause {
                Cause::Worded(finding) => *finding,
                Cause::Syntax(span, message) => Finding::new(Code::Syntax, span, message.to_owned()),
                Cause::Undefined(suspect) => undefined::finding(self, &suspect),
                Cause::Unproductive(rule) => recursion::unproductive(self, rule),
                Cause::Unreachable(rule) => self.unreachable(rule),
                Cause::Recursion(rule) => recursion::finding(self, rule, budget),
                Cause::Conflict(conflict) => {
                    examples = examples.saturating_sub(1);
                    conflicts::finding(self, conflict, examples > 0, budget)
                }
            };
            shown.push(Finding { severity, rule: rule.map(|rule| self.grammar().rule(rule).owner), ..finding });
        }
        shown.sort_by_key(|finding| (finding.span.start, finding.code));
        Some(Findings { shown, omitted })
    }

    pub fn findings(&self, depth: Depth) -> Findings {
        self.findings_unless(depth, &|| false).unwrap_or_default()
    }

    fn causes<'a>(&'a self, add: &mut dyn FnMut(Code, Option<RuleId>, Cause<'a>)) {
        let mut add_worded = |finding: Finding| add(finding.code, finding.rule, Cause::Worded(Box::new(finding)));
        if let Some(excess) = &self.excess {
            return add_worded(Finding::new(Code::Limit, Span::default(), excess.clone()));
        }
        // One error may be the first rule, half typed. More are some other kind of text.
        if self.start().is_none() && self.syntax_errors().count() != 1 {
            return add_worded(reading::no_rules(self));
        }
        self.steering
            .problems
            .iter()
            .for_each(|(span, problem)| add_worded(Finding::new(Code::BadDirective, *span, problem.clone())));
        examples::findings(self).into_iter().chain(reading::other_reading(self)).for_each(&mut add_worded);
        for (span, error) in self.syntax_errors() {
            let cause = if error.is_limit {
                Cause::Worded(Box::new(Finding::new(Code::Limit, span, error.message.clone())))
            } else {
                Cause::Syntax(span, &error.message)
            };
            add(if error.is_limit { Code::Limit } else { Code::Syntax }, self.rule_at(span.start), cause);
        }
        suspects(self)
            .into_iter()
            .for_each(|suspect| add(Code::UndefinedRule, Some(suspect.undefined.user), Cause::Undefined(suspect)));
        let analysis = self.analysis();
        for rule in self.grammar().named_rules() {
            if !analysis.is_productive(rule) {
                add(Code::UnproductiveRule, Some(rule), Cause::Unproductive(rule));
            }
            // What a broken rule will lead to is not known yet.
            if !analysis.is_used(rule) && self.is_well_formed() {
                add(Code::UnreachableRule, Some(rule), Cause::Unreachable(rule));
            }
        }
        self.left_recursive_rules().for_each(|rule| add(Code::LeftRecursion, Some(rule), Cause::Recursion(rule)));
        analysis
            .conflicts()
            .iter()
            .for_each(|conflict| add(conflict.kind.into(), Some(conflict.decision), Cause::Conflict(conflict)));
    }

    fn unreachable(&self, rule: RuleId) -> Finding {
        let grammar = self.grammar();
        let starts = crate::wording::list(grammar.starts().iter().map(|&start| quoted(grammar.name(start))), "or");
        Finding::new(
            Code::UnreachableRule,
            self.rule_span(rule),
            format!("{} is never reached from {starts}", quoted(grammar.name(rule))),
        )
    }
}
