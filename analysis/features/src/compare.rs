//! Compares the languages of two files, and puts the answer and what it rests on into words.

pub use bnfls_grammar::language::Verdict;
use bnfls_grammar::{
    Associativity, RuleId, TerminalKind,
    language::{self, Letter, Side},
    rewrite::{Form, Goal, fix},
};
use bnfls_model::{
    Model, bare,
    run::STEP_BUDGET,
    sentences::{Order, Request, sentences},
    typist::Typist,
    wording::{clip, count, list, quoted},
};

/// The steps that each stage of a comparison may take.
const STEPS: usize = 12_000_000;
/// The largest grammar, in symbols, that is repaired for the sake of a proof.
const LARGEST_REPAIRED: usize = 4_000;
/// The most rules that are compared on their own, because the comparison sees only their names.
const MOST_HIDDEN: usize = 400;
/// The most sentences of each file that are typed, to try the other's lexer.
const MOST_TYPED: usize = 40;
const SIDES: [&str; 2] = ["first", "second"];
/// The most lines of a tree that are shown.
const TREE_LINES: usize = 200;

pub struct Comparison {
    pub verdict: Verdict,
    /// For each file, a sentence that only it has.
    pub only: [Option<Witness>; 2],
    /// Every sentence of up to so many terminals was looked at. With `Same`, the proof covers the longer ones.
    pub checked_up_to: usize,
    /// What the verdict does not take in.
    pub notes: Vec<String>,
}

pub struct Witness {
    /// As the file spells them. A member of a class is a literal of one character.
    pub terminals: Vec<String>,
    pub text: String,
    /// False if a shorter one may have been missed.
    pub is_shortest: bool,
    /// The lines of its tree.
    pub tree: Vec<String>,
    /// What the other file's parser says of it.
    pub rejection: Option<String>,
}

/// Both must be well formed.
pub fn compare(models: [&Model; 2]) -> Comparison {
    let spells_literals = models[0].semantics().is_scannerless() != models[1].semantics().is_scannerless();
    let sides = models.map(|model| Side {
        grammar: model.grammar(),
        starts: model.grammar().starts(),
        bare,
        spells_literals,
        spells_tokens: spells_literals,
    });
    let mut found = language::compare(sides, STEPS);
    if found.verdict == Verdict::Unknown && are_same_once_repaired(models, sides) {
        found.verdict = Verdict::Same;
    }
    let only = [0, 1].map(|at| {
        let letters = found.only[at].as_ref()?;
        Some(witness(models[at], models[1 - at], letters, letters.len() <= found.none_below[at]))
    });
    let longest = only.iter().flatten().map(|witness| witness.terminals.len()).max();
    let checked = |at: usize| match &only[at] {
        Some(witness) if witness.is_shortest => usize::MAX,
        _ => found.none_below[at].saturating_sub(1),
    };
    let checked_up_to = match (checked(0).min(checked(1)), longest) {
        (checked, Some(longest)) => checked.min(longest),
        _ if found.verdict == Verdict::Same => 0,
        (checked, None) => checked,
    };
    let mut comparison = Comparison { verdict: found.verdict, only, checked_up_to, notes: Vec::new() };
    if spells_literals {
        comparison.notes.push("one grammar is of characters, so both are compared by their characters".to_owned());
    } else {
        comparison.weigh_tokens(models);
        comparison.weigh_lexers(models);
    }
    comparison.weigh_the_unmodelled(models);
    comparison
}

/// Repairs keep the language, and take away the ambiguity that a proof most often fails on.
fn are_same_once_repaired(models: [&Model; 2], sides: [Side<'_>; 2]) -> bool {
    if models.iter().any(|model| model.grammar().size() > LARGEST_REPAIRED || forbids_chains(model)) {
        return false;
    }
    let goal = Goal {
        form: Form::Rules,
        only: None,
        is_gentle: false,
        may_copy: &|_| true,
        wants: &|_, _| true,
        spoils: &|_, _| false,
        can_write: &|_, _| true,
    };
    let repaired = models.map(|model| {
        let mut draft = model.draft().clone();
        let is_changed = !fix(&mut draft, &goal).steps.is_empty();
        is_changed.then(|| draft.analyse())
    });
    let side = |at: usize| {
        repaired[at].as_ref().map_or(sides[at], |analysis| Side { grammar: analysis.grammar(), ..sides[at] })
    };
    repaired.iter().any(Option::is_some) && language::compare([side(0), side(1)], STEPS / 4).verdict == Verdict::Same
}

/// Whether an operator is `nonassoc`, so that the declarations take sentences out of what the rules derive.
fn forbids_chains(model: &Model) -> bool {
    let grammar = model.grammar();
    let declared = grammar.terminals().filter_map(|terminal| grammar.terminal(terminal).precedence);
    let stated = grammar.all_alternatives().filter_map(|alt| grammar.stated_precedence(alt));
    declared.chain(stated).any(|precedence| precedence.associativity == Associativity::Forbidden)
}

fn witness(model: &Model, other: &Model, letters: &[Letter], is_shortest: bool) -> Witness {
    let spelling = |&letter: &Letter| match letter {
        Letter::Terminal(terminal) => model.grammar().spelling(terminal).to_owned(),
        Letter::Character(character) => {
            bnfls_syntax::quote(&character.to_string(), model.notation()).unwrap_or_else(|| format!("{character:?}"))
        }
    };
    let terminals: Vec<String> = letters.iter().map(spelling).collect();
    let mut witness = Witness { text: terminals.join(" "), terminals, is_shortest, tree: Vec::new(), rejection: None };
    let Some(mut typist) = model.start().and_then(|start| Typist::new(model, start).ok()) else { return witness };
    let words: Vec<String> = letters.iter().map(|&letter| typist.word(letter)).collect();
    witness.text = words.join(typist.gap());
    // The characters of a word that was compared by its characters go together.
    for text in [witness.text.clone(), words.concat()] {
        let Some(run) = model.run(None, &text, STEP_BUDGET).ok().filter(|run| run.is_accepted()) else { continue };
        run.draw(run.derivation(), |line| {
            let has_room = witness.tree.len() < TREE_LINES;
            witness.tree.push(if has_room { line } else { "…".to_owned() });
            has_room
        });
        witness.rejection = other.run(None, &text, STEP_BUDGET).ok().and_then(|run| Some(run.failure()?.message));
        witness.text = text.clone();
        break;
    }
    witness
}

/// Compares, by their characters, the rules of one name in both files.
fn compare_rule(models: [&Model; 2], rules: [RuleId; 2]) -> language::Comparison {
    let side = |at: usize| Side {
        grammar: models[at].grammar(),
        starts: &rules[at..=at],
        bare,
        spells_literals: true,
        spells_tokens: true,
    };
    language::compare([side(0), side(1)], STEPS / 40)
}

fn reads_as_token(model: &Model, word: &str, token: RuleId) -> bool {
    model.run(Some(token), word, STEP_BUDGET).is_ok_and(|run| run.is_accepted())
}

/// A sentence of `model`, as typed or in capitals, that `other` rejects.
fn text_of_only(model: &Model, other: &Model) -> Option<String> {
    let request = Request { order: Order::Cover, count: Some(MOST_TYPED), ..Request::default() };
    let typed = sentences(model, request).ok()?.sentences;
    let in_capitals = typed.iter().map(|sentence| sentence.text.to_uppercase());
    let answer = |model: &Model, text: &str| model.run(None, text, STEP_BUDGET).ok().map(|run| run.is_accepted());
    let mut texts = typed.iter().map(|sentence| sentence.text.clone()).chain(in_capitals);
    texts.find(|text| answer(model, text) == Some(true) && answer(other, text) == Some(false))
}

impl Comparison {
    /// The same rules read other text after a change in the order of tokens, in what is skipped, or in letter case.
    fn weigh_lexers(&mut self, models: [&Model; 2]) {
        let [first, second] = models.map(Model::semantics);
        if self.verdict != Verdict::Same || !self.notes.is_empty() || !first.is_defined || first.lexing != second.lexing
        {
            return;
        }
        let example = (0..2).find_map(|at| Some((SIDES[at], text_of_only(models[at], models[1 - at])?)));
        self.notes.extend(example.map(|(side, text)| {
            format!(
                "the rules agree, but the lexers do not: only the {side} accepts the text {}",
                quoted(&on_one_line(&text))
            )
        }));
    }

    /// Tokens are compared by name, so a change inside one gets a note, and so does a change of name alone.
    fn weigh_tokens(&mut self, models: [&Model; 2]) {
        let is_read_by_both = |witness: &&Witness| !witness.tree.is_empty() && witness.rejection.is_none();
        if let Some(witness) = self.only.iter().flatten().find(is_read_by_both) {
            self.notes.push(format!(
                "tokens are compared by name: both files may accept the text {}, but only one reads it as {}",
                quoted(&witness.text),
                quoted(&witness.terminals.join(" "))
            ));
        }
        let grammar = models[0].grammar();
        let Some(lexer) = models[0].start().and_then(|start| models[0].lexer(start).ok()) else { return };
        let tokens = lexer.terminals.iter().filter_map(|&terminal| match grammar.terminal(terminal).kind {
            TerminalKind::Token(rule) => Some(rule),
            _ => None,
        });
        for rule in tokens.chain(grammar.skipped().iter().copied()).take(MOST_HIDDEN) {
            let name = models[0].name(rule);
            let Some(other) = models[1].find_rule(name).filter(|&other| models[1].is_token(other)) else { continue };
            let found = compare_rule(models, [rule, other]);
            let example = (0..2).find_map(|at| {
                let mut typist = Typist::new(models[at], models[at].start()?).ok()?;
                let word: String = found.only[at].as_ref()?.iter().map(|&letter| typist.word(letter)).collect();
                // Two patterns are different terminals, even where they match the same.
                if reads_as_token(models[1 - at], &word, [rule, other][1 - at]) {
                    return None;
                }
                let word = if word.is_empty() { "ε".to_owned() } else { quoted(&word) };
                Some(format!("only the {} reads {word} as", SIDES[at]))
            });
            match (found.verdict, example) {
                (Verdict::Same, _) => {}
                (_, Some(example)) => {
                    self.notes.push(format!("tokens are compared by name, but {example} {}", quoted(name)))
                }
                (_, None) => self.notes.push(format!("tokens are compared by name, and {} may differ", quoted(name))),
            }
        }
    }

    /// Says where the grammars are more than their rules. No proof stands if `a - b` is alike in both and `b` is not.
    fn weigh_the_unmodelled(&mut self, models: [&Model; 2]) {
        let mut opaque: Vec<&str> = Vec::new();
        for grammar in models.map(Model::grammar) {
            for terminal in grammar.terminals().map(|terminal| grammar.terminal(terminal)) {
                if terminal.kind == TerminalKind::Opaque {
                    opaque.push(&terminal.spelling);
                }
            }
        }
        if models.into_iter().any(forbids_chains) {
            self.notes.push("the rules are compared as written: what `nonassoc` forbids is not taken out".to_owned());
        }
        opaque.sort_unstable();
        opaque.dedup();
        let has_opaque = !opaque.is_empty();
        if has_opaque {
            let shown = list(opaque.into_iter().map(quoted), "and");
            self.notes.push(format!("prose, predicates and exceptions are compared by their text: {shown}"));
        }
        if self.verdict != Verdict::Same || !has_opaque {
            return;
        }
        let model = models[0];
        for (at, rule) in model.analysis().mentioned_rules().into_iter().enumerate() {
            let other = models[1].find_rule(model.name(rule)).filter(|_| at < MOST_HIDDEN);
            if other.is_none_or(|other| compare_rule(models, [rule, other]).verdict != Verdict::Same) {
                self.verdict = Verdict::Unknown;
                self.notes
                    .push(format!("an exception or a predicate names {}, which may differ", quoted(model.name(rule))));
                return;
            }
        }
    }

    /// The answer for people. `names` are what they call the two files.
    pub fn report(&self, names: [&str; 2]) -> String {
        let mut lines = vec![match self.verdict {
            Verdict::Same => format!("same: {} and {} have one language, which is proved", names[0], names[1]),
            Verdict::Different => format!("different: {} and {} do not have one language", names[0], names[1]),
            Verdict::Unknown if self.checked_up_to == 0 => {
                format!("unknown: no difference between {} and {} was found, and no proof", names[0], names[1])
            }
            Verdict::Unknown => format!(
                "unknown: {} and {} agree on all sentences of up to {}, but no proof was found",
                names[0],
                names[1],
                count(self.checked_up_to, "terminal")
            ),
        }];
        for (at, witness) in self.only.iter().enumerate() {
            let Some(witness) = witness else { continue };
            let text = if witness.terminals.is_empty() { "ε" } else { &witness.text };
            let doubt = if witness.is_shortest { "" } else { " (a shorter one may exist)" };
            lines.push(format!("\nonly in {}{doubt}: {}", names[at], on_one_line(text)));
            lines.extend(witness.tree.iter().map(|line| format!("  {}", clip(line, 400))));
            lines.extend(witness.rejection.iter().map(|rejection| format!("  in {}: {rejection}", names[1 - at])));
        }
        lines.join("\n") + "\n"
    }
}

/// The text as it is, or in quotes with escapes if it has a line break or the like.
pub fn on_one_line(text: &str) -> String {
    if text.contains(char::is_control) { format!("{text:?}") } else { text.to_owned() }
}
