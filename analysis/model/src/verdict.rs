//! Which findings count, and the verdict in a few words.

use bnfls_grammar::{Conflict, RuleId};

use crate::{
    Code, Model, Severity, Target,
    wording::{clip, count, list},
};

impl Model {
    pub fn target(&self) -> Target {
        self.steering.target.unwrap_or(Target::Ll(1))
    }

    /// The severity of `code` in `rule`; `None` if it is allowed or turned off.
    pub fn severity(&self, code: Code, rule: Option<RuleId>) -> Option<Severity> {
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

    pub fn left_recursive_rules(&self) -> impl Iterator<Item = RuleId> + '_ {
        self.grammar()
            .named_rules()
            .filter(|&rule| self.analysis().is_left_recursive(rule) && !self.analysis().is_lexical(rule))
    }

    /// `arrow notation, start E`.
    pub fn reading(&self) -> String {
        let starts = self.grammar().starts().iter().map(|&start| clip(self.grammar().name(start), 60));
        format!("{} notation, start {}", self.notation().family, list(starts, "and"))
    }

    /// `LL(1)`, or what stands in the way.
    pub fn verdict(&self) -> String {
        match (self.is_ll1(), self.conflict_count()) {
            _ if self.past_limit().is_some() => "past a limit".to_owned(),
            (None, _) if self.start().is_none() => "no rules".to_owned(),
            (None, _) => count(self.syntax_errors().count(), "syntax error"),
            (Some(true), _) => "LL(1)".to_owned(),
            (Some(false), 0) => "not LL(1), conflicts allowed".to_owned(),
            (Some(false), conflicts) => count(conflicts, "conflict"),
        }
    }
}
