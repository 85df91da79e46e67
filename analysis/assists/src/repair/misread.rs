//! The rules that a repair leaves alone, because they may not be what their author meant.

use bnfls_findings::{doubtful_rules, may_have_versions};
use bnfls_grammar::RuleId;
use bnfls_model::Model;

pub(super) struct Misread<'a> {
    model: &'a Model,
    may_have_versions: bool,
    /// Sorted.
    doubtful: Vec<RuleId>,
}

impl<'a> Misread<'a> {
    pub fn of(model: &'a Model) -> Self {
        Self { model, may_have_versions: may_have_versions(model), doubtful: doubtful_rules(model) }
    }

    /// `None` if `rule` is not one of them.
    pub fn reason(&self, rule: RuleId) -> Option<&'static str> {
        if self.may_have_versions && self.model.names.info(rule).is_redefined {
            return Some(
                "its definitions may be versions, which a rewrite would mix; `bnfls: versions` says what they are",
            );
        }
        let is_doubtful = self.doubtful.binary_search(&rule).is_ok();
        is_doubtful.then_some("the rule may be misread; settle the note of `bnfls check` about it first")
    }
}
