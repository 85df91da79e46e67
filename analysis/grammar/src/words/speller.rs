//! Works out the [`Spelling`] of each rule that is built of characters.

use super::{primitive::Primitive, spelling::Spelling};
use crate::grammar::{AltId, Grammar, RuleId, Symbol, TerminalId, TerminalKind};

/// The longest chain of rules and groups that a word may be built through.
const MAX_DEPTH: usize = 60;

#[derive(Clone, Copy)]
enum State {
    Unknown,
    /// `None` for a rule that is not built of characters, and while that is being found out.
    Known(Option<Spelling>),
}

pub(super) struct Speller<'a> {
    pub grammar: &'a Grammar,
    pub primitive: &'a dyn Fn(&str) -> Primitive,
    states: Vec<State>,
}

impl<'a> Speller<'a> {
    pub(super) fn new(grammar: &'a Grammar, primitive: &'a dyn Fn(&str) -> Primitive) -> Self {
        Self { grammar, primitive, states: vec![State::Unknown; grammar.rules.len()] }
    }

    /// What the rule's name says. For a part, that of the rule that holds it.
    pub(super) fn named(&self, rule: RuleId) -> Primitive {
        (self.primitive)(self.grammar.name(rule))
    }

    /// The `"u8"` or `"LF"` that ends a number: a short literal, or a choice of such.
    fn is_suffix(&self, symbol: Symbol, depth: usize) -> bool {
        let is_affix = |text: &str| text.len() <= 3 && text.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let has_only_suffixes =
            |&alt: &AltId| self.grammar.symbols(alt).iter().all(|&it| self.is_suffix(it, depth + 1));
        match symbol {
            Symbol::Terminal(it) => {
                matches!(&self.grammar.terminal(it).kind, TerminalKind::Literal(text) if is_affix(text))
            }
            Symbol::Rule(rule) => depth < 3 && self.grammar.alternatives(rule).iter().take(20).all(has_only_suffixes),
        }
    }

    pub(super) fn symbol(&mut self, symbol: Symbol, depth: usize) -> Option<Spelling> {
        match symbol {
            Symbol::Terminal(terminal) => self.terminal(terminal, depth),
            Symbol::Rule(rule) => self.rule(rule, depth + 1),
        }
    }

    pub(super) fn terminal(&mut self, terminal: TerminalId, depth: usize) -> Option<Spelling> {
        let spelling = self.characters(terminal, depth)?;
        let is_set = match &self.grammar.terminal(terminal).kind {
            _ if self.bare_alphabet(terminal).is_some() => true,
            TerminalKind::Literal(_) | TerminalKind::Token(_) => false,
            TerminalKind::Name(name) => name.chars().count() > 1,
            _ => true,
        };
        Some(Spelling {
            has_alphabet: spelling.has_alphabet || is_set && (spelling.has_letter || spelling.has_digit),
            ..spelling
        })
    }

    /// Examples of what an unquoted `letter`, `Digit` or `\d` stands for, among bare terminals.
    fn bare_alphabet(&self, terminal: TerminalId) -> Option<&'static str> {
        let spelling = self.grammar.spelling(terminal);
        let is_bare = matches!(&self.grammar.terminal(terminal).kind, TerminalKind::Literal(text) if text == spelling);
        match (spelling, is_bare.then(|| (self.primitive)(spelling))?) {
            ("\\w", _) => Some("a0"),
            ("\\d", _) | (_, Primitive::Digit) => Some("0"),
            (_, Primitive::Letter) => Some("a"),
            _ => None,
        }
    }

    fn characters(&mut self, terminal: TerminalId, depth: usize) -> Option<Spelling> {
        let of_all =
            |characters: &mut dyn Iterator<Item = char>| characters.map(Spelling::of_character).reduce(Spelling::or);
        if let Some(examples) = self.bare_alphabet(terminal) {
            return of_all(&mut examples.chars());
        }
        match &self.grammar.terminal(terminal).kind {
            TerminalKind::Literal(text) if text.chars().count() == 1 => of_all(&mut text.chars()),
            // The mark of an exponent, with its sign.
            TerminalKind::Literal(text) if ["e+", "e-", "E+", "E-"].contains(&text.as_str()) => {
                of_all(&mut "e".chars())
            }
            // The prefix of `0x1F`, and the escapes of a string.
            TerminalKind::Literal(text) if text.len() == 2 && text.starts_with(['0', '\\']) => {
                of_all(&mut text.chars())
            }
            TerminalKind::Literal(text) if text.chars().all(|c| c.is_ascii_punctuation()) => {
                Some(Spelling::of_long_mark())
            }
            // The class holds one of the characters, so its `-` is no sign.
            TerminalKind::Class(set) if set.len() > 4 => {
                of_all(&mut set.chars().take(128)).map(|it| Spelling { begins_with_sign: false, ..it })
            }
            TerminalKind::Class(set) => of_all(&mut set.chars()),
            // The `a | b | c` of an author who quotes all other terminals.
            TerminalKind::Name(name) if name.chars().count() == 1 => of_all(&mut name.chars()),
            TerminalKind::Name(name) => match (self.primitive)(name) {
                Primitive::Letter => Some(Spelling::of_character('a')),
                Primitive::Digit => Some(Spelling::of_character('0')),
                Primitive::Character => of_all(&mut "a0".chars()),
                Primitive::Layout => Some(Spelling::of_long_mark()),
                _ => None,
            },
            TerminalKind::Token(rule) => self.rule(*rule, depth + 1).filter(|it| !it.is_long),
            // The `/[0-9]+/` of a `float` is a run of digits.
            TerminalKind::Opaque if is_pattern_of_digits(self.grammar.spelling(terminal)) => {
                Some(Spelling::of_sequence(&[Spelling::of_character('0')], true))
            }
            // The `...` of `letter = "a" | "b" | ...` is more of the same.
            TerminalKind::Opaque if self.grammar.spelling(terminal).chars().all(|c| ".…".contains(c)) => {
                Some(Spelling::default())
            }
            // `? any letter ?`.
            TerminalKind::Opaque => {
                let words = self.grammar.spelling(terminal).split(|c: char| !c.is_alphabetic());
                let is_one = |word| {
                    matches!((self.primitive)(word), Primitive::Letter | Primitive::Digit | Primitive::Character)
                };
                { words }.any(is_one).then(|| of_all(&mut "a0".chars())).flatten()
            }
            _ => None,
        }
    }

    pub(super) fn rule(&mut self, rule: RuleId, depth: usize) -> Option<Spelling> {
        if let State::Known(spelling) = self.states[rule.index()] {
            return spelling;
        }
        // Until the answer is in, coming back here is recursion through other rules, which no word has.
        self.states[rule.index()] = State::Known(None);
        if let Some(alphabet) = self.described_alphabet(rule) {
            self.states[rule.index()] = State::Known(Some(alphabet));
            return Some(alphabet);
        }
        let mut all: Option<Spelling> = None;
        for &alt in self.grammar.alternatives(rule).iter().filter(|_| depth < MAX_DEPTH) {
            let spelling = self.alternative(alt, rule, depth)?;
            all = Some(all.map_or(spelling, |all| all.or(spelling)));
        }
        // What is built of `var → x | y` is a phrase.
        if self.named(rule) == Primitive::Variable && self.grammar.is_named(rule) {
            all.take_if(|it| !it.is_long);
        }
        let is_choice = self.grammar.alternatives(rule).len() > 1;
        let is_alphabet =
            |it: Spelling| is_choice && !it.is_long && !it.is_empty_too && (it.has_letter || it.has_digit);
        let all = all.map(|it| Spelling { has_alphabet: it.has_alphabet || is_alphabet(it), ..it });
        self.states[rule.index()] = State::Known(all);
        all
    }

    /// In `letter = ? a to z ?`, the name says what the description holds.
    fn described_alphabet(&self, rule: RuleId) -> Option<Spelling> {
        if !self.grammar.is_named(rule) || !self.grammar.is_only_described(rule) {
            return None;
        }
        let example = match self.named(rule) {
            Primitive::Letter => 'a',
            Primitive::Digit => '0',
            _ => return None,
        };
        Some(Spelling { has_alphabet: true, ..Spelling::of_character(example) })
    }

    fn alternative(&mut self, alt: AltId, rule: RuleId, depth: usize) -> Option<Spelling> {
        let all = self.grammar.symbols(alt);
        let own = [Symbol::Rule(rule)];
        let symbols = all.strip_prefix(&own).unwrap_or(all);
        let symbols = symbols.strip_suffix(&own).unwrap_or(symbols);
        let repeats = symbols.len() < all.len();
        let mut parts: Vec<Spelling> = Vec::new();
        for (at, &symbol) in symbols.iter().enumerate() {
            let spelling = self.symbol(symbol, depth);
            let is_last_after_digit = at + 1 == symbols.len() && parts.last().is_some_and(|part| part.has_digit);
            // `integer → digit+ "u8"`; and the last symbol of `name → "_" [ digit name ]`.
            let ends_word = || {
                let is_own = symbol == Symbol::Rule(self.grammar.rule(rule).owner);
                is_last_after_digit && (is_own || self.is_suffix(symbol, 0)) && self.named(rule).is_word()
            };
            parts.push(spelling.or_else(|| ends_word().then(|| Spelling::of_character('a')))?);
        }
        Some(Spelling::of_sequence(&parts, repeats))
    }
}

fn is_pattern_of_digits(spelling: &str) -> bool {
    let rest = spelling.replace("\\d", "0");
    rest.starts_with('/') && rest.contains('0') && rest.chars().all(|c| c.is_ascii_digit() || "/[]-+*|".contains(c))
}
