//! The rules that a repair leaves alone, because a rewrite could spoil what their author meant.

use bnfls_findings::{doubtful_rules, may_have_versions, second_blank, suspects};
use bnfls_grammar::{Conflict, RuleId, Symbol};
use bnfls_model::{Model, wording::quoted};
use rustc_hash::{FxHashMap, FxHashSet};

/// Why each of them is left alone.
pub(super) struct Spared(FxHashMap<RuleId, String>);

impl Spared {
    pub fn of(model: &Model) -> Self {
        let (grammar, doubtful) = (model.grammar(), doubtful_rules(model));
        // A later reason replaces an earlier one.
        let mut reasons = FxHashMap::default();
        for (user, blank) in users_of_blanks(model, &doubtful) {
            let blank = quoted(grammar.name(blank));
            reasons.insert(
                user,
                format!("a rewrite would rely on {blank} being empty; if that is meant, write `ε` there"),
            );
        }
        for suspect in suspects(model).into_iter().filter(|it| it.meant == Some(it.undefined.user)) {
            let slip = quoted(model.document().slice(suspect.undefined.span).as_ref());
            reasons.insert(
                suspect.undefined.user,
                format!("{slip} seems to mean the rule itself; correct or define it first"),
            );
        }
        let mut add = |rule: RuleId, reason: &str| drop(reasons.insert(rule, reason.to_owned()));
        for rule in doubtful {
            add(rule, "the rule may be misread; settle the note of `bnfls check` about it first");
        }
        for conflict in model.analysis().conflicts().iter().filter(|conflict| is_settled_else(model, conflict)) {
            add(
                conflict.decision,
                "declared precedence settles its dangling else, and would no longer once it is factored",
            );
        }
        if may_have_versions(model) {
            for rule in grammar.named_rules().filter(|&rule| model.names.info(rule).is_redefined) {
                add(
                    rule,
                    "its definitions may be versions, which a rewrite would mix; `bnfls: versions` says what they are",
                );
            }
        }
        Self(reasons)
    }

    /// `None` if `rule` is not one of them.
    pub fn reason(&self, rule: RuleId) -> Option<&str> {
        self.0.get(&rule).map(String::as_str)
    }
}

/// The rules that use one which may be empty only by accident, each with the rule that is to blame.
/// While `arg` has no body, `"(" [ arg ] ")"` would lose its brackets as needless.
fn users_of_blanks(model: &Model, doubtful: &[RuleId]) -> Vec<(RuleId, RuleId)> {
    let (analysis, grammar) = (model.analysis(), model.grammar());
    let is_in_doubt = |rule: RuleId| doubtful.binary_search(&rule).is_ok() || second_blank(model, rule).is_some();
    let blanks = grammar.named_rules().filter(|&rule| analysis.is_nullable(rule) && is_in_doubt(rule));
    let mut pending: Vec<(RuleId, RuleId)> = blanks.map(|blank| (blank, blank)).collect();
    let (mut seen, mut users) = (FxHashSet::default(), Vec::new());
    while let Some((rule, blank)) = pending.pop() {
        for user in analysis.uses(rule).map(|position| grammar.rule_of(grammar.alt_at(position))) {
            if !seen.insert(user) {
                continue;
            }
            let owner = grammar.rule(user).owner;
            users.extend((owner != blank).then_some((owner, blank)));
            pending.extend(analysis.is_nullable(user).then_some((user, blank)));
        }
    }
    users
}

/// `IF e THEN s | IF e THEN s ELSE s`, where `THEN` and `ELSE` have levels. Factoring makes the first an empty
/// alternative, which has none, so that yacc would report a conflict.
fn is_settled_else(model: &Model, conflict: &Conflict) -> bool {
    let grammar = model.grammar();
    let terminal_of = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(terminal) => Some(terminal),
        Symbol::Rule(_) => None,
    };
    let is_settled = |short: &[Symbol], long: &[Symbol]| -> Option<bool> {
        let last = short.iter().rev().find_map(terminal_of)?;
        let next = terminal_of(long.strip_prefix(short)?.first()?)?;
        let have_levels = [last, next].iter().all(|&terminal| grammar.terminal(terminal).precedence.is_some());
        Some(have_levels && model.analysis().follow(conflict.decision).any(|follower| follower == next))
    };
    let bodies = || conflict.alternatives.iter().map(|&alt| grammar.symbols(alt));
    let is_construct = |body: &&[Symbol]| matches!(body, [Symbol::Terminal(_), _, .., Symbol::Rule(_)]);
    model.notation().has_declarations()
        && bodies().filter(is_construct).any(|short| bodies().any(|long| is_settled(short, long) == Some(true)))
}
