//! Which findings count, and the verdict in a few words.

use bnfls_grammar::{Conflict, RuleId, top_down::Loop};

use crate::{
    Code, Model, Severity, Target,
    bottom_up::Obstacles,
    wording::{clip, count, list},
};

impl Model {
    pub fn target(&self) -> Target {
        self.steering.target.unwrap_or(Target::Ll(1))
    }

    /// How many tokens a top-down parser may look at.
    pub fn lookahead(&self) -> usize {
        if let Target::Ll(k) = self.target() { k } else { 1 }
    }

    /// The LL(1) conflicts that the target's lookahead does not settle.
    pub fn open_conflicts(&self) -> impl Iterator<Item = &Conflict> {
        let is_open = |conflict: &&Conflict| self.lookahead() == 1 || !self.top_down().settles(conflict);
        self.analysis().conflicts().iter().filter(is_open)
    }

    /// Whether the author means the rule's left recursion to be a loop: it is allowed, or its operators are ranked.
    pub fn is_loop(&self, rule: RuleId) -> bool {
        let analysis = self.analysis();
        analysis.can_loop(rule) && (self.is_allowed(Code::LeftRecursion, rule) || analysis.climbs(rule))
    }

    /// The open conflicts between the rounds of such loops.
    pub fn loop_conflicts(&self) -> impl Iterator<Item = (&Loop, &Conflict)> {
        let has_loops = self.grammar().named_rules().any(|rule| self.is_loop(rule));
        let all = has_loops.then(|| self.top_down().loop_conflicts());
        all.into_iter().flatten().filter(|(of, _)| self.is_loop(of.rule))
    }

    /// The severity of `code` in `rule`; `None` if it is allowed, turned off, or no concern of the target.
    pub fn severity(&self, code: Code, rule: Option<RuleId>) -> Option<Severity> {
        if (code.is_conflict() || code == Code::DeadAlternative) && !self.target().is_top_down() {
            return None;
        }
        let is_allowed = rule.is_some_and(|rule| self.is_allowed(code, rule));
        let level =
            self.steering.levels.get(&code).map_or(Some(code.default_severity(self.semantics())), |level| level.0);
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
        if !self.target().is_top_down() {
            return self.obstacle_count();
        }
        let recursive =
            self.left_recursive_rules().filter(|&rule| self.severity(Code::LeftRecursion, Some(rule)).is_some());
        let conflicts = self
            .open_conflicts()
            .filter(|conflict| self.severity(conflict.kind.into(), Some(conflict.decision)).is_some());
        let of_loops =
            self.loop_conflicts().filter(|(of, conflict)| self.severity(conflict.kind.into(), Some(of.rule)).is_some());
        recursive.count() + conflicts.count() + of_loops.count()
    }

    /// Less those that declared precedence settles.
    pub fn left_recursive_rules(&self) -> impl Iterator<Item = RuleId> + '_ {
        self.grammar()
            .named_rules()
            .filter(|&rule| self.analysis().is_left_recursive(rule) && !self.analysis().is_lexical(rule))
            .filter(|&rule| !self.analysis().climbs(rule))
    }

    /// `arrow notation, start E`.
    pub fn reading(&self) -> String {
        let starts = self.grammar().starts().iter().map(|&start| clip(self.grammar().name(start), 60));
        format!("{} notation, start {}", self.notation().family, list(starts, "and"))
    }

    /// `strong LL(2) with precedence`, if lookahead and precedence leave no conflict open.
    fn top_down_class(&self) -> Option<String> {
        let has_precedence = self.grammar().named_rules().any(|rule| self.analysis().climbs(rule));
        let is_settled = self.open_conflicts().next().is_none()
            && self.loop_conflicts().next().is_none()
            && self.left_recursive_rules().all(|rule| self.is_loop(rule));
        let class = match self.lookahead() {
            1 if !has_precedence => return None,
            1 => "LL(1)".to_owned(),
            k => format!("strong LL({k})"),
        };
        let means = match (has_precedence, self.left_recursive_rules().next().is_some()) {
            (true, true) => " with loops and precedence",
            (true, false) => " with precedence",
            (false, true) => " with loops",
            (false, false) => "",
        };
        let caveat = self.unmodelled_in_words().map(|things| format!(", without its {things}")).unwrap_or_default();
        is_settled.then(|| format!("{class}{means}{caveat}"))
    }

    /// Whether the grammar is in the target's class. `None` if it is broken, or the verdict is pending.
    pub fn meets_target(&self) -> Option<bool> {
        let is_ll1 = self.is_ll1().filter(|_| !self.is_verdict_pending())?;
        Some(self.obstacles().map_or_else(|| is_ll1 || self.top_down_class().is_some(), Obstacles::are_none))
    }

    /// The verdict, for those who cannot wait for it.
    pub fn verdict_so_far(&self) -> String {
        if self.is_verdict_pending() { format!("checking for {}…", self.target().class()) } else { self.verdict() }
    }

    /// `LL(1)`, or what stands in the way.
    pub fn verdict(&self) -> String {
        match (self.is_ll1(), self.conflict_count()) {
            _ if self.past_limit().is_some() => "past a limit".to_owned(),
            _ if !self.is_complete() => {
                format!("{}, so no verdict", count(self.failed_imports().len(), "failed import"))
            }
            _ if self.notation().unread_format().is_some() => "not read".to_owned(),
            (None, _) if self.start().is_none() => "no rules".to_owned(),
            (None, _) => count(self.syntax_errors().count(), "syntax error"),
            _ if !self.target().is_top_down() => self.bottom_up_verdict().unwrap_or_default(),
            (Some(true), _) => match self.unmodelled_in_words() {
                Some(things) => format!("LL(1) without its {things}"),
                None => "LL(1)".to_owned(),
            },
            (Some(false), 0) => self.top_down_class().unwrap_or_else(|| "not LL(1), conflicts allowed".to_owned()),
            (Some(false), conflicts) => count(conflicts, "conflict"),
        }
    }
}
