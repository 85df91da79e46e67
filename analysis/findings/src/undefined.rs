//! Tells a missing rule from a terminal that is simply named, and finds what a typo meant.

use std::cell::OnceCell;

use bnfls_grammar::RuleId;
use bnfls_model::{Code, Model, Slips, Undefined, bare, is_keyword, is_upper_case, wording::quoted};
use bnfls_syntax::{NodeKind, Notation, Undeclared, is_letter_name};
use heck::ToUpperCamelCase;

use crate::{
    Finding, Related,
    left_to_lexer::Lexer,
    near_names::{has_siblings, joined_rules, same_phrase, same_word, shortened, swapped},
};

/// An undefined name that is written as a rule.
pub struct Suspect<'a> {
    pub undefined: &'a Undefined,
    pub meant: Option<RuleId>,
    /// The two rules whose names it joins.
    joined: Option<[RuleId; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    Letter,
    Upper,
    Capitalised,
    Lower,
}

fn case_of(name: &str) -> Case {
    match name {
        _ if is_letter_name(name) => Case::Letter,
        _ if is_upper_case(name) => Case::Upper,
        _ if name.starts_with(char::is_uppercase) => Case::Capitalised,
        _ => Case::Lower,
    }
}

pub fn suspects(model: &Model) -> Vec<Suspect<'_>> {
    // A file that could not be imported may define any name.
    if model.undefined.is_empty() || !model.is_complete() {
        return Vec::new();
    }
    let (inquiry, mut slips) = (Inquiry::new(model), Slips::new(model.grammar()));
    model.undefined.iter().filter_map(|undefined| inquiry.suspect(undefined, &mut slips)).collect()
}

/// How the file names its rules and its tokens.
struct Inquiry<'a> {
    model: &'a Model,
    lexer: Lexer<'a>,
    undeclared: Undeclared,
    /// How many rules are named in each [`Case`].
    cases: [usize; 4],
    has_capitalised_keywords: bool,
    /// Whether nearly all its terminals are named in capitals, so that `while` would be `WHILE`.
    has_upper_terminals: bool,
    /// Whether most are in small letters, so that a `TERN` is likely a rule.
    has_lower_terminals: bool,
    has_tokens: bool,
    has_angle_rules: OnceCell<bool>,
    has_spaced_rules: OnceCell<bool>,
    /// The indices of the words that are declared as tokens, sorted.
    declared: Vec<usize>,
    /// The broken blocks that have no head.
    headless: Vec<&'a str>,
}

/// One name with no definition.
struct Name<'a> {
    text: &'a str,
    case: Case,
    angle: bool,
    user: RuleId,
    /// That of its own file, which may be an imported one.
    notation: &'a Notation,
    /// Whether any lexer would know it, as `ident` or `<char>`.
    is_primitive: bool,
}

impl<'a> Inquiry<'a> {
    fn new(model: &'a Model) -> Self {
        let document = model.document();
        let mut cases = [0; 4];
        model.grammar().named_rules().for_each(|rule| cases[case_of(model.name(rule)) as usize] += 1);
        let missing = model.undefined.iter().map(|name| document.word(name.word));
        let mut missing_cases = [0usize; 4];
        missing.clone().for_each(|name| missing_cases[case_of(name) as usize] += 1);
        let [upper, lower] = [Case::Upper, Case::Lower].map(|case| missing_cases[case as usize]);
        let (has_upper_terminals, has_lower_terminals) = (upper >= 5 * lower, lower >= 3 * upper);
        let capitalised: Vec<&str> = missing.filter(|name| case_of(name) == Case::Capitalised).collect();
        // `Move`, `Turn`, `Until` and many more, beside a few rules; or `If`, `While` and `Or`.
        let has_capitalised_keywords = capitalised.len() > 4.max(2 * cases[Case::Capitalised as usize])
            || capitalised.iter().filter(|name| is_keyword(&name.to_lowercase())).count() >= 3;
        let broken = model.names.broken_blocks.iter().map(|&at| &document.blocks()[at].block);
        let mut declared: Vec<usize> = model.steering.tokens.iter().map(|word| word.index()).collect();
        declared.sort_unstable();
        Self {
            model,
            lexer: Lexer::new(model),
            undeclared: model.semantics().undeclared,
            cases,
            has_capitalised_keywords,
            has_upper_terminals,
            has_lower_terminals,
            has_tokens: !declared.is_empty() || model.names.rules.iter().any(|info| info.is_token),
            has_angle_rules: OnceCell::new(),
            has_spaced_rules: OnceCell::new(),
            declared,
            headless: broken.filter(|block| block.head().is_none()).take(20).map(|block| &*block.text).collect(),
        }
    }

    fn suspect(&self, undefined: &'a Undefined, slips: &mut Slips<'_>) -> Option<Suspect<'a>> {
        let &Undefined { word, angle, span, user } = undefined;
        let (model, is_open) = (self.model, self.undeclared == Undeclared::Unknown);
        let (placed, notation) = (model.document().block_at(span.start)?, model.document().notation_at(span.start));
        let text = bare(&placed.block.text[(span.start - placed.start) as usize..(span.end - placed.start) as usize]);
        // The definition may be the line that is being typed.
        if self.declared.binary_search(&word.index()).is_ok()
            || self.headless.iter().any(|block| block.contains(text))
            || !text.starts_with(char::is_alphabetic) && !angle
        {
            return None;
        }
        let is_primitive = is_open && self.lexer.knows(text, undefined);
        let name = Name { text, case: case_of(text), angle, user, notation, is_primitive };
        let is_written_as_rule = self.is_written_as_rule(&name);
        let is_left_to_lexer = || is_primitive || is_open && self.lexer.is_part_of_word(undefined);
        let is_missing =
            is_written_as_rule && !is_left_to_lexer() || is_open && name.is_bare_word() && has_siblings(model, text);
        let meant =
            self.misspelt(&name, is_written_as_rule, slips).or_else(|| is_open.then(|| self.mistaken(&name))?);
        // `AB` is likelier to lack a space than to be a slip for `B`.
        let may_be_joined =
            (meant.is_none() || name.case == Case::Upper) && !is_primitive && !angle && !notation.quoted;
        let joined = may_be_joined.then(|| joined_rules(model, text, user)).flatten();
        let meant = meant.filter(|_| joined.is_none());
        (is_missing || meant.is_some() || joined.is_some()).then_some(Suspect { undefined, meant, joined })
    }

    fn is_usual(&self, case: Case) -> bool {
        self.cases[case as usize] * 4 >= self.model.grammar().named_rules().len()
    }

    fn is_written_as_rule(&self, name: &Name<'_>) -> bool {
        let (model, notation) = (self.model, name.notation);
        let has_spaced_rules = || model.grammar().named_rules().any(|rule| model.name(rule).contains(' '));
        match name.case {
            _ if self.undeclared == Undeclared::Fault => true,
            _ if self.undeclared == Undeclared::FaultBesideTokens && self.has_tokens => true,
            Case::Upper => {
                let is_no_token = !notation.quoted
                    && !notation.angle_names
                    && self.has_lower_terminals
                    && !is_keyword(&name.text.to_lowercase());
                (name.angle || is_no_token) && self.is_usual(Case::Upper)
            }
            // Where no rule has brackets, `<any expression>` describes what it stands for.
            // So does `<more indentation than before>`, where no rule's name has a space.
            _ if name.angle => {
                *self.has_angle_rules.get_or_init(|| has_angle_rules(model))
                    && (name.text.split(' ').count() < 3 || *self.has_spaced_rules.get_or_init(has_spaced_rules))
            }
            // `System.out.println`.
            _ if !notation.quoted && name.text.contains('.') => false,
            _ if ["True", "False", "None"].contains(&name.text) => false,
            _ if notation.angle_names || self.undeclared == Undeclared::Token => false,
            Case::Lower if !notation.quoted && (!self.has_upper_terminals || is_keyword(name.text)) => false,
            Case::Capitalised if !notation.quoted && self.has_capitalised_keywords => false,
            case => self.is_usual(case),
        }
    }

    /// The rule that is a slip or an abbreviation away.
    fn misspelt(&self, name: &Name<'_>, is_written_as_rule: bool, slips: &mut Slips<'_>) -> Option<RuleId> {
        let (model, text, is_usual) = (self.model, name.text, self.is_usual(name.case));
        let has_its_case = |rule: RuleId| case_of(model.name(rule)) == name.case;
        let is_unused = |rule: RuleId| !model.analysis().is_used(rule);
        // A primitive is left to the lexer, unless a rule that nothing uses has nearly that name.
        // `digits = digit { digit }` has no typo.
        let is_likely = |&rule: &RuleId| {
            (is_written_as_rule || has_its_case(rule))
                && (!name.is_primitive || rule != name.user && (is_unused(rule) || text.len() >= 6))
        };
        // `RETURN_STMT` could be a token, but not beside a rule `RETURN_STMTS` that nothing uses.
        let is_waiting = |&rule: &RuleId| is_unused(rule) && has_its_case(rule) && !model.names.info(rule).is_token;
        let may_be_typo =
            is_written_as_rule || !name.notation.angle_names && self.cases[name.case as usize] > 0 && text.len() >= 5;
        if may_be_typo && let Some(rule) = slips.nearest(text, is_written_as_rule).filter(is_likely) {
            return Some(rule);
        }
        if may_be_typo
            && text.len() >= 6
            && is_usual
            && let Some(rule) = slips.nearest(text, true).filter(is_waiting)
        {
            return Some(rule);
        }
        (!name.is_primitive && is_usual).then(|| slips.abbreviated(text))?
    }

    /// The rule for a name that would otherwise pass for a terminal: `exp`, `Sum` or `exrp`.
    fn mistaken(&self, name: &Name<'_>) -> Option<RuleId> {
        if name.is_bare_word()
            && let Some(rule) =
                same_phrase(self.model, name.text, name.user).or_else(|| shortened(self.model, name.text, name.user))
        {
            return Some(rule);
        }
        if name.is_primitive
            && (name.angle || name.notation.quoted)
            && let Some(rule) = same_word(self.model, name.text).filter(|&rule| rule != name.user)
        {
            return Some(rule);
        }
        if name.is_primitive || name.angle != name.notation.angle_names {
            return None;
        }
        let has_odd_case = self.cases[name.case as usize] == 0 && name.notation.quoted && !name.angle;
        let in_other_case = match name.case {
            Case::Capitalised if has_odd_case => self.model.find_rule(&name.text.to_lowercase()),
            Case::Lower if has_odd_case && !is_keyword(name.text) => {
                self.model.find_rule(&name.text.to_upper_camel_case())
            }
            _ => None,
        };
        in_other_case.filter(|&rule| rule != name.user).or_else(|| swapped(self.model, name.text))
    }
}

impl Name<'_> {
    /// Whether it is written as both the rules and the keywords of its file are.
    fn is_bare_word(&self) -> bool {
        !self.angle && !self.notation.quoted && !self.notation.angle_names && self.case == Case::Lower
    }
}

/// Whether any rule is named in angle brackets, where it is defined or where it is used.
fn has_angle_rules(model: &Model) -> bool {
    let mut nodes = model.document().blocks().iter().flat_map(|placed| &placed.block.nodes);
    model.names.rules.iter().any(|info| info.is_angle)
        || nodes
            .any(|node| matches!(node.kind, NodeKind::Name { word, angle: true } if model.names.rule(word).is_some()))
}

pub(crate) fn finding(model: &Model, suspect: &Suspect<'_>) -> Finding {
    let span = suspect.undefined.span;
    let name = model.document().slice(span);
    let mut message = format!("{} is not defined", quoted(&name));
    message.extend(suspect.meant.map(|rule| format!("; did you mean {}?", quoted(model.grammar().name(rule)))));
    let apart = suspect.joined.map(|pair| pair.map(|rule| model.grammar().name(rule))).map(|[first, second]| {
        let between = if name.len() > first.len() + second.len() && name.contains('-') { " - " } else { " " };
        format!("{first}{between}{second}")
    });
    message.extend(apart.map(|apart| format!("; did you mean {}?", quoted(&apart))));
    let mut finding = Finding::new(Code::UndefinedRule, span, message);
    finding.label = "analysed as a terminal".to_owned();
    finding.related.extend(
        suspect.meant.map(|rule| Related::context(model.rule_span(rule), "a rule with a similar name".to_owned())),
    );
    if suspect.meant.is_some() {
        return finding;
    }
    finding.note("help", format!("define it, or declare it with {}", quoted(&format!("bnfls: token {name}"))))
}
