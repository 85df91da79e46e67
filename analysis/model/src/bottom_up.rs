//! The grammar as a bottom-up parser sees it: its LR automaton, its classes, and what stands between it and an LR
//! target or `unambiguous`. Each is worked out when it is first asked for.

use std::sync::OnceLock;

use bnfls_classes::{
    Classes, Exhausted, LeastK,
    ambiguity::{self, Found, Verdict},
    lr::{self, Conflict, Kind, Lr, Operators, Rival, Table},
};
use bnfls_grammar::{AltId, RuleId};
use rustc_hash::FxHashMap;

use crate::{Code, Model, Target, wording::count};

/// Up to this many symbols, an LR automaton takes a few milliseconds, and is built at every keystroke.
const QUICK_SIZE: usize = 3_000;
/// In symbols. Past this, an automaton is too dear to build at each pause in the typing.
const UNASKED_SIZE: usize = 40_000;
/// How many ambiguities the target `unambiguous` looks for.
const MOST_AMBIGUITIES: usize = 50;

#[derive(Default)]
pub(crate) struct BottomUp {
    lr: OnceLock<Result<Lr, Exhausted>>,
    classes: OnceLock<Classes>,
    obstacles: OnceLock<Obstacles>,
}

/// What a bottom-up target finds, after declared precedence.
pub enum Obstacles {
    Clashes(Vec<Clash>),
    Ambiguity(Verdict),
    /// The automaton or the list of its conflicts is too large.
    PastLimit,
}

/// The conflicts of one alternative with the shifts, or with one other alternative, in whichever state.
pub struct Clash {
    pub code: Code,
    /// The alternative that can be reduced.
    pub alt: AltId,
    /// Never empty.
    pub conflicts: Vec<Conflict>,
    /// How many conflicts of this code the grammar has, as Bison counts them.
    pub total: usize,
}

pub fn automaton_too_large() -> String {
    format!("the LR automaton or its conflicts take more than the limit of {} steps", lr::MAX_STEPS)
}

impl Model {
    pub fn lr(&self) -> Result<&Lr, Exhausted> {
        self.bottom_up.lr.get_or_init(|| Lr::new(self.analysis())).as_ref().map_err(|&exhausted| exhausted)
    }

    /// Fails past a limit.
    pub fn lr_table(&self, kind: Kind) -> Result<Table<'_>, String> {
        let too_large = |_| {
            let limit = lr::MAX_CANONICAL_STEPS;
            format!(
                "the canonical LR(1) automaton takes more than the limit of {limit} steps; LALR(1) has fewer states"
            )
        };
        self.lr().map_err(|_| automaton_too_large())?.table(kind).map_err(too_large)
    }

    /// Whether an editor shows the classes. Those of a larger grammar are left to `bnfls classify`.
    pub fn is_classified_unasked(&self) -> bool {
        self.is_well_formed() && self.grammar().size() <= UNASKED_SIZE
    }

    pub fn has_classes_ready(&self) -> bool {
        self.bottom_up.classes.get().is_some()
    }

    /// Can take a second or so.
    pub fn classes(&self) -> &Classes {
        self.bottom_up.classes.get_or_init(|| Classes::new(self.analysis(), self.lr()))
    }

    pub fn declares_precedence(&self) -> bool {
        let grammar = self.grammar();
        grammar.terminals().any(|terminal| grammar.terminal(terminal).precedence.is_some())
    }

    /// Whether no conflict of `kind` is left after declared precedence. `None` past a limit.
    pub fn is_settled_as(&self, kind: Kind) -> Option<bool> {
        let lr = self.lr().ok()?;
        let is_settled = if self.declares_precedence() {
            lr.conflicts(kind, Operators::Honoured).ok()?.is_empty()
        } else {
            lr.first_conflict(kind).ok()?.is_none()
        };
        Some(is_settled)
    }

    /// The first target after the present one that the grammar meets. It does not wait for a large automaton.
    pub fn nearest_target(&self) -> Option<Target> {
        let is_affordable = self.grammar().size() <= QUICK_SIZE || self.has_classes_ready();
        let analysis = self.analysis();
        // The LR classes leave out a rule that derives nothing, and so would only hide the fault.
        if self.grammar().named_rules().any(|rule| analysis.is_reached(rule) && !analysis.is_productive(rule)) {
            return None;
        }
        let least_k = self.target().is_top_down().then(|| LeastK::of(self.analysis()));
        let is_met = |&target: &Target| match (target, target.lr_kind()) {
            (Target::Ll(k), _) => least_k == Some(LeastK::Is(k)),
            (_, Some(kind)) => is_affordable && self.is_settled_as(kind) == Some(true),
            (_, None) => is_affordable && self.classes().ambiguity.is_ambiguous() == Some(false),
        };
        let targets = Target::NAMES.into_iter().map(|(_, target)| target);
        targets.skip_while(|&target| target != self.target()).skip(1).find(is_met)
    }

    /// `None` if the target is top-down.
    pub fn obstacles(&self) -> Option<&Obstacles> {
        let find = || match self.target().lr_kind() {
            Some(kind) => self.clashes(kind).map_or(Obstacles::PastLimit, Obstacles::Clashes),
            None if self.analysis().is_ll1() => Obstacles::Ambiguity(Verdict::Unambiguous(ambiguity::Proof::Ll(1))),
            None => {
                let (analysis, lr) = (self.analysis(), self.lr().ok());
                Obstacles::Ambiguity(ambiguity::decide(analysis, lr, Operators::Honoured, MOST_AMBIGUITIES))
            }
        };
        (!self.target().is_top_down() && self.start().is_some()).then(|| self.bottom_up.obstacles.get_or_init(find))
    }

    /// The limit that the file is past, or that its LR automaton is if the target needs that.
    pub fn past_limit_of_target(&self) -> Option<String> {
        let of_automaton = || matches!(self.obstacles(), Some(Obstacles::PastLimit)).then(automaton_too_large);
        self.past_limit().map(str::to_owned).or_else(of_automaton)
    }

    /// Whether [`Self::obstacles`], and so the verdict, would take longer than a keystroke may.
    pub fn is_verdict_pending(&self) -> bool {
        let is_quick = self.target().lr_kind().is_some() && self.grammar().size() <= QUICK_SIZE;
        let is_needed = !self.target().is_top_down() && self.start().is_some();
        is_needed && !is_quick && self.bottom_up.obstacles.get().is_none()
    }

    fn clashes(&self, kind: Kind) -> Result<Vec<Clash>, Exhausted> {
        let lr = self.lr()?;
        let conflicts = lr.conflicts(kind, Operators::Honoured)?;
        let tally = lr::Tally::of(&conflicts);
        let mut clashes: Vec<Clash> = Vec::new();
        let mut places: FxHashMap<(AltId, Option<AltId>), usize> = FxHashMap::default();
        for conflict in conflicts {
            // Accepting is a reduction by the added start rule, which is written nowhere.
            let written = |alt: AltId| lr.plain().written_alt(alt);
            let alt = written(conflict.reduction).or_else(|| self.alt_that_shifts(lr, &conflict)).unwrap_or_default();
            let (code, total, rival) = match conflict.rival {
                Rival::Reduce(other) => (Code::ReduceReduce, tally.reduce_reduce, written(other)),
                Rival::Shift | Rival::Accept => (Code::ShiftReduce, tally.shift_reduce, None),
            };
            let place = *places.entry((alt, rival)).or_insert(clashes.len());
            if place == clashes.len() {
                clashes.push(Clash { code, alt, conflicts: Vec::new(), total });
            }
            clashes[place].conflicts.push(conflict);
        }
        Ok(clashes)
    }

    fn alt_that_shifts(&self, lr: &Lr, conflict: &Conflict) -> Option<AltId> {
        let items = lr.table_of_conflicts(Kind::Lalr1).rival_items(conflict);
        items.iter().find_map(|item| lr.plain().written_alt(item.alt))
    }

    /// Whether `%expect` or `%expect-rr` gives the very number of conflicts that there are.
    pub fn expects(&self, clash: &Clash) -> bool {
        self.steering.expected.get(&clash.code) == Some(&clash.total)
    }

    /// The rule in which an ambiguity is reported.
    pub fn rule_to_blame(&self, found: &Found) -> RuleId {
        self.grammar().rule_of(found.culprits[0])
    }

    /// How many of the obstacles are reported.
    pub(crate) fn obstacle_count(&self) -> usize {
        let is_reported = |code: Code, rule: RuleId| self.severity(code, Some(rule)).is_some();
        match self.obstacles() {
            Some(Obstacles::Clashes(clashes)) => {
                let unexpected = clashes.iter().filter(|clash| !self.expects(clash));
                unexpected.filter(|clash| is_reported(clash.code, self.grammar().rule_of(clash.alt))).count()
            }
            Some(Obstacles::Ambiguity(verdict)) => {
                verdict.found().iter().filter(|found| is_reported(Code::Ambiguous, self.rule_to_blame(found))).count()
            }
            Some(Obstacles::PastLimit) | None => 0,
        }
    }

    /// `LALR(1)`, or what stands in the way. `None` if the target is top-down.
    pub(crate) fn bottom_up_verdict(&self) -> Option<String> {
        let (obstacles, class) = (self.obstacles()?, self.target().class());
        // Where precedence is declared, the class may hold only by it.
        let is_by_precedence = || {
            let kind = self.target().lr_kind().unwrap_or(Kind::Lr1);
            self.declares_precedence() && !matches!(self.lr().and_then(|lr| lr.first_conflict(kind)), Ok(None))
        };
        let proviso = self.unmodelled_in_words().map_or(String::new(), |things| format!(" without its {things}"));
        Some(match (obstacles, self.obstacle_count()) {
            _ if obstacles.are_none() && is_by_precedence() => format!("{class} with precedence{proviso}"),
            _ if obstacles.are_none() => class + &proviso,
            (Obstacles::Clashes(_), 0) => format!("not {class}, conflicts allowed"),
            (Obstacles::Clashes(_), reported) => count(reported, &format!("{class} conflict")),
            (Obstacles::Ambiguity(Verdict::Undecided), _) => "ambiguity undecided".to_owned(),
            (Obstacles::Ambiguity(_), 0) => "ambiguous, which is allowed".to_owned(),
            (Obstacles::Ambiguity(_), _) => "ambiguous".to_owned(),
            (Obstacles::PastLimit, _) => "past a limit".to_owned(),
        })
    }
}

impl Obstacles {
    pub fn are_none(&self) -> bool {
        match self {
            Self::Clashes(clashes) => clashes.is_empty(),
            Self::Ambiguity(verdict) => verdict.is_ambiguous() == Some(false),
            Self::PastLimit => false,
        }
    }
}
