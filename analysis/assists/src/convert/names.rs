//! Gives each rule and named terminal a name that is legal in the target notation, and still its own.

use std::collections::BTreeMap;

use bnfls_grammar::{Atom, RuleId, Symbol, TerminalId, TerminalKind};
use bnfls_model::{Model, bare, is_upper_case};
use bnfls_syntax::{Notation, RuleRole, StartRule, is_name, name_key};
use rustc_hash::{FxHashMap, FxHashSet};

use super::preparation::Prepared;

pub(super) struct NewNames {
    rules: FxHashMap<RuleId, String>,
    /// The terminals that are only names.
    terminals: BTreeMap<TerminalId, String>,
    by_spelling: FxHashMap<String, TerminalId>,
    /// The old and the new name of each of them that has got a number, to be told from another.
    pub numbered_terminals: Vec<(String, String)>,
    /// The rule that is added above the start rules, if the target's tool needs one.
    pub entry: Option<String>,
    /// The token that is added for spaces.
    pub spaces: String,
    /// The tokens that are added for pieces of classes.
    pub class_tokens: FxHashMap<Atom, String>,
    /// The rules that are added for whole classes.
    pub class_rules: FxHashMap<TerminalId, String>,
    /// The name of the whole grammar.
    pub title: String,
}

/// The names that are in use.
struct Taken<'a> {
    notation: &'a Notation,
    keys: FxHashSet<String>,
    /// The number that each base was given last.
    numbers: FxHashMap<String, usize>,
}

impl Taken<'_> {
    /// False if the name was taken already.
    fn claim(&mut self, name: &str) -> bool {
        self.keys.insert(name_key(name, self.notation).into_owned())
    }

    /// `base`, or that with the first number that is free.
    fn fresh(&mut self, base: &str) -> String {
        let mut number = self.numbers.get(base).copied().unwrap_or(1);
        let mut name = base.to_owned();
        while !self.claim(&name) {
            number += 1;
            name = format!("{base}{number}");
        }
        self.numbers.insert(base.to_owned(), number);
        name
    }
}

/// A name of the source, and the nearest legal one.
struct Wish<'a> {
    old: &'a str,
    legal: String,
    is_terminal: bool,
}

impl NewNames {
    pub fn new(model: &Model, prepared: &Prepared, notation: &Notation) -> Self {
        let grammar = model.grammar();
        let named: Vec<TerminalId> = grammar
            .terminals()
            .filter(|&terminal| matches!(grammar.terminal(terminal).kind, TerminalKind::Name(_)))
            .collect();
        let mut wishes = Vec::new();
        for (id, rule) in prepared.draft.rules() {
            let legal = notation.legal_name(bare(&rule.name), prepared.role(model, id) != RuleRole::Phrase);
            wishes.push(Wish { old: &rule.name, legal, is_terminal: false });
        }
        let mut taken = Taken { notation, keys: FxHashSet::default(), numbers: FxHashMap::default() };
        let is_same_notation = notation.family == model.notation().family;
        for old in named.iter().map(|&terminal| grammar.spelling(terminal)) {
            let stays_predefined = is_same_notation && notation.predefined(old).is_some();
            let legal = if stays_predefined { old.to_owned() } else { notation.legal_name(bare(old), true) };
            // With no definition, `char` would be read as ABNF's core rule.
            if !stays_predefined && notation.predefined(&legal).is_some() {
                taken.claim(&legal);
            }
            wishes.push(Wish { old, legal, is_terminal: true });
        }
        // ABNF has no `$`, and a rule called `eof` would capture the `EOF` that stands for it.
        let has_end = |alt| grammar.symbols(alt).contains(&Symbol::Terminal(TerminalId::END));
        if notation.end_of_input(true) == Some("EOF") && grammar.all_alternatives().any(has_end) {
            taken.claim("EOF");
        }
        let entry = entry_name(model, notation).map(|name| match notation.semantics().start {
            // Any name will do, so one that a rule has is left to that.
            StartRule::EndsInput if wishes.iter().any(|wish| wish.legal == name) => taken.fresh("whole_input"),
            _ => taken.fresh(name),
        });
        // The names that can stay are served first.
        let stays: Vec<bool> =
            wishes.iter().map(|wish| wish.legal == bare(wish.old) && taken.claim(&wish.legal)).collect();
        let (mut new, mut numbered_terminals) = (Vec::new(), Vec::new());
        for (wish, stays) in wishes.into_iter().zip(stays) {
            let name = if stays { wish.legal.clone() } else { taken.fresh(&wish.legal) };
            if wish.is_terminal && name != wish.legal {
                numbered_terminals.push((wish.old.to_owned(), name.clone()));
            }
            let is_token = wish.is_terminal
                && is_upper_case(&name)
                && !wish.old.starts_with('<')
                && is_name(&name, false, notation);
            new.push(if notation.angle_names && !is_token { format!("<{name}>") } else { name });
        }
        let mut new = new.into_iter();
        Self {
            rules: prepared.draft.rules().map(|(id, _)| id).zip(&mut new).collect(),
            terminals: named.iter().copied().zip(new).collect(),
            by_spelling: named.iter().map(|&terminal| (grammar.spelling(terminal).to_owned(), terminal)).collect(),
            numbered_terminals,
            entry,
            spaces: taken.fresh("SPACE"),
            class_tokens: prepared.class_tokens.iter().map(|&(atom, _)| (atom, taken.fresh("CHARS"))).collect(),
            class_rules: prepared.class_rules.iter().map(|&class| (class, taken.fresh("chars"))).collect(),
            title: taken.fresh(&title(model)),
        }
    }

    pub fn rule(&self, rule: RuleId) -> &str {
        &self.rules[&rule]
    }

    /// False for a rule that the conversion drops.
    pub fn is_named(&self, rule: RuleId, name: &str) -> bool {
        self.rules.get(&rule).is_some_and(|new| new == name)
    }

    /// `terminal` must be only a name.
    pub fn terminal(&self, terminal: TerminalId) -> &str {
        &self.terminals[&terminal]
    }

    pub fn of_spelling(&self, spelling: &str) -> Option<&str> {
        self.by_spelling.get(spelling).map(|&terminal| self.terminal(terminal))
    }

    /// The new names of the terminals that are only names.
    pub fn undefined(&self) -> impl Iterator<Item = &str> {
        self.terminals.values().map(String::as_str)
    }
}

/// What to call a rule above the start rules, if they do not give the target's tool the start that it needs.
fn entry_name(model: &Model, notation: &Notation) -> Option<&'static str> {
    let grammar = model.grammar();
    match (notation.semantics().start, grammar.starts()) {
        (StartRule::Required(name) | StartRule::Usual(name), &[only]) => {
            (notation.legal_name(model.name(only), false) != name).then_some(name)
        }
        (StartRule::Required(name) | StartRule::Usual(name), _) => Some(name),
        (StartRule::EndsInput, starts) => {
            let ends_input = |&alt: &_| grammar.symbols(alt).last() == Some(&Symbol::Terminal(TerminalId::END));
            (!starts.iter().all(|&start| grammar.alternatives(start).iter().all(ends_input))).then_some("start")
        }
        (StartRule::First | StartRule::Likely, _) => None,
    }
}

/// The file's name, as ANTLR wants the two to be the same.
fn title(model: &Model) -> String {
    let stem = model.config().path.as_deref().and_then(|path| path.file_stem()?.to_str()).unwrap_or("");
    let words = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let title: String = words.map(|word| word[..1].to_uppercase() + &word[1..]).collect();
    if title.starts_with(char::is_alphabetic) { title } else { format!("Grammar{title}") }
}
