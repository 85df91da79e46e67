//! Types a row of terminals as text that the grammar's own lexer reads back as those terminals.

use std::sync::Arc;

use bnfls_grammar::{
    RuleId, TerminalId, TerminalKind,
    language::{Letter, Sampler},
    run::Lexer,
};
use bnfls_text::CharSet;
use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::Model;

/// What people type for a token, by kind. The first kind that the lexer reads as the token is used.
const USUAL_WORDS: [&[&str]; 11] = [
    &["x", "y", "count", "total"],
    &["1", "2", "42", "100"],
    &["\"text\"", "\"a\""],
    &["'text'", "'a'"],
    &["1.5", "0.25"],
    &["Name", "Item"],
    &["X", "Y"],
    &["0x1F", "0xFF"],
    &["$x", "$y"],
    &["@x", "@y"],
    &["?x", "?y"],
];
/// How many words of a token's rule are tried where no usual one fits.
const DERIVED_WORDS: u32 = 24;
/// How deep token rules are followed into one another.
const MAX_DEPTH: usize = 24;
/// The longest word that is derived, in bytes.
const LONGEST_WORD: usize = 2_000;

pub struct Typist<'a> {
    model: &'a Model,
    lexer: Arc<Lexer>,
    /// For each terminal met so far, some texts for it, the plainest first.
    words: FxHashMap<TerminalId, Vec<String>>,
    /// Chooses among those. Without it the plainest is taken.
    rng: Option<Rng>,
}

impl<'a> Typist<'a> {
    /// For sentences of `rule`. Fails if there is no lexer for it.
    pub fn new(model: &'a Model, rule: RuleId) -> Result<Self, String> {
        Ok(Self { model, lexer: model.lexer(rule)?, words: FxHashMap::default(), rng: None })
    }

    /// Varies the text of tokens and classes.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { rng: Some(Rng::with_seed(seed)), ..self }
    }

    /// The terminals that the lexer knows.
    pub fn terminals(&self) -> impl Iterator<Item = TerminalId> {
        self.lexer.terminals.iter().copied().filter(|&terminal| terminal != TerminalId::END)
    }

    /// What goes between two tokens: a space, if the lexer drops it.
    pub fn gap(&self) -> &'static str {
        if self.lexer.read(" ").is_empty() { " " } else { "" }
    }

    /// `None` if the lexer reads it otherwise, as when an earlier token rule takes every word of a later one.
    pub fn text(&mut self, terminals: &[TerminalId]) -> Option<String> {
        let words: Vec<String> = terminals.iter().map(|&terminal| self.word(Letter::Terminal(terminal))).collect();
        [self.gap(), ""].into_iter().map(|gap| words.join(gap)).find(|text| self.reads_as(text, terminals))
    }

    /// The text of one terminal, or the best guess at it.
    pub fn word(&mut self, letter: Letter) -> String {
        let terminal = match letter {
            Letter::Terminal(terminal) => terminal,
            Letter::Character(character) => return character.to_string(),
        };
        if !self.words.contains_key(&terminal) {
            let words = self.words_for(terminal);
            self.words.insert(terminal, words);
        }
        let words = &self.words[&terminal];
        words[self.rng.as_mut().map_or(0, |rng| rng.usize(..words.len()))].clone()
    }

    fn reads_as(&self, text: &str, terminals: &[TerminalId]) -> bool {
        let (lexemes, alphabet) = (self.lexer.read(text), self.model.analysis().alphabet());
        lexemes.len() == terminals.len()
            && lexemes.iter().zip(terminals).all(|(lexeme, &terminal)| alphabet.matches(terminal, lexeme.atom))
    }

    /// At least one.
    fn words_for(&self, terminal: TerminalId) -> Vec<String> {
        let grammar = self.model.grammar();
        let fitting = |mut words: Vec<String>| {
            words.retain(|word| self.reads_as(word, &[terminal]));
            Some(words).filter(|words| !words.is_empty())
        };
        let usual = || USUAL_WORDS.iter().find_map(|kind| fitting(kind.iter().map(|&word| word.to_owned()).collect()));
        if let Some(pattern) = self.model.pattern_of(terminal) {
            return usual().unwrap_or_else(|| vec![pattern.sample()]);
        }
        match &grammar.terminal(terminal).kind {
            TerminalKind::Literal(text) | TerminalKind::Name(text) => vec![text.to_string()],
            TerminalKind::Class(set) => {
                fitting(members(set)).unwrap_or_else(|| vec![set.sample().into_iter().collect()])
            }
            TerminalKind::Token(rule) => usual()
                .or_else(|| fitting(self.derived_words(*rule)))
                .unwrap_or_else(|| vec![self.model.name(*rule).to_owned()]),
            _ => vec![grammar.spelling(terminal).to_owned()],
        }
    }

    /// Words of a token's rule, the shortest first.
    fn derived_words(&self, rule: RuleId) -> Vec<String> {
        let mut sampler = Sampler::new(self.model.analysis(), 0);
        let mut rng = Rng::with_seed(0);
        let mut words = Vec::new();
        for attempt in 0..DERIVED_WORDS {
            let mut word = String::new();
            if self.spell(rule, attempt / 4, 0, &mut sampler, &mut rng, &mut word).is_some() && !words.contains(&word) {
                words.push(word);
            }
        }
        words
    }

    fn spell(
        &self,
        rule: RuleId,
        slack: u32,
        depth: usize,
        sampler: &mut Sampler<'_>,
        rng: &mut Rng,
        word: &mut String,
    ) -> Option<()> {
        if depth > MAX_DEPTH || word.len() > LONGEST_WORD {
            return None;
        }
        for terminal in sampler.of_rule(rule, slack)?.terminals {
            match &self.model.grammar().terminal(terminal).kind {
                TerminalKind::Literal(text) => word.push_str(text),
                TerminalKind::Class(set) if slack == 0 => word.push(set.sample()?),
                TerminalKind::Class(set) => word.push_str(&rng.choice(members(set))?),
                TerminalKind::Token(used) => self.spell(*used, slack / 2, depth + 1, sampler, rng, word)?,
                _ => word.push_str(&self.model.pattern_of(terminal)?.sample()),
            }
        }
        Some(())
    }
}

/// Some members of a class that read well: its letters and digits if it has any, or else what can be printed.
fn members(set: &CharSet) -> Vec<String> {
    let plain = ('a'..='z').chain('1'..='9').chain('0'..='0').chain('A'..='Z');
    let mut members: Vec<char> = plain.filter(|&c| set.contains(c)).collect();
    if members.is_empty() {
        members.extend(('!'..='~').chain([' ']).filter(|&c| set.contains(c)));
    }
    if members.is_empty() {
        members.extend(set.chars().take(8));
    }
    members.into_iter().map(String::from).collect()
}
