//! Finds the rules that only spell words, such as `number → digit | digit number`, below a level of phrases.
//!
//! Being regular and built of single characters is not enough: `sum → number { + number }` is both. A word is what a
//! lexer would take in one piece, so it has no brackets or operators, and no two other words in a row.

use crate::{
    grammar::{AltId, Grammar, RuleId, RuleKind, Symbol, TerminalId, TerminalKind},
    reach::spread,
};

/// The longest chain of rules and groups that a word may be built through.
const MAX_DEPTH: usize = 60;

/// What the name of a symbol says that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Letter,
    Digit,
    /// Any one character.
    Character,
    Space,
    /// The end of a line, or a change of indentation: white space that a lexer makes a token of.
    Layout,
    Word,
    /// A punctuation mark, such as `comma`.
    Mark,
    /// The name says nothing.
    Other,
}

/// What is known of the strings that a symbol spells.
#[derive(Clone, Copy, Default)]
struct Spelling {
    is_empty_too: bool,
    /// Some have more than one character.
    is_long: bool,
    is_unbounded: bool,
    has_letter: bool,
    has_digit: bool,
    /// Some begin with `+` or `-`.
    begins_with_sign: bool,
    /// Some begin with another mark that words can hold, as `.5` and `$name` do.
    begins_with_mark: bool,
    is_quote: bool,
    /// It draws on a set of characters, as `digit` does, and is not only `a b | a c`.
    has_alphabet: bool,
    /// It can only be part of a word between quotes.
    is_wild: bool,
    /// It holds two words in a row, a list of them, or punctuation that is in no alphabet. It is then wild too.
    has_seam: bool,
}

impl Spelling {
    fn or(self, other: Self) -> Self {
        Self {
            is_empty_too: self.is_empty_too || other.is_empty_too,
            is_long: self.is_long || other.is_long,
            is_unbounded: self.is_unbounded || other.is_unbounded,
            has_letter: self.has_letter || other.has_letter,
            has_digit: self.has_digit || other.has_digit,
            begins_with_sign: self.begins_with_sign || other.begins_with_sign,
            begins_with_mark: self.begins_with_mark || other.begins_with_mark,
            is_quote: self.is_quote && other.is_quote,
            has_alphabet: self.has_alphabet || other.has_alphabet,
            is_wild: self.is_wild || other.is_wild,
            has_seam: self.has_seam || other.has_seam,
        }
    }

    fn of_character(c: char) -> Self {
        let (is_sign, is_mark) = (matches!(c, '+' | '-'), ".$#@?!'".contains(c));
        Self {
            has_letter: c.is_alphabetic() || c == '_',
            has_digit: c.is_numeric(),
            begins_with_sign: is_sign,
            begins_with_mark: is_mark,
            is_quote: "\"'`“”".contains(c),
            is_wild: !c.is_alphanumeric() && c != '_' && !is_sign && !is_mark,
            ..Self::default()
        }
    }

    /// A whole word by itself, unlike the `{ digit }` or the `rest` that goes on with one.
    fn is_solid(self) -> bool {
        self.is_unbounded && !self.is_empty_too
    }

    fn is_only_signs(self) -> bool {
        self.begins_with_sign && !self.has_letter && !self.has_digit
    }
}

#[derive(Clone, Copy)]
enum State {
    Unknown,
    /// `None` for a rule that is not built of characters, and while that is being found out.
    Known(Option<Spelling>),
}

struct Speller<'a> {
    grammar: &'a Grammar,
    primitive: &'a dyn Fn(&str) -> Primitive,
    states: Vec<State>,
}

/// The word rules that the phrases use. There are none if the phrases mention white space, or are themselves all
/// characters: the author then describes the text character by character.
pub fn word_rules(grammar: &Grammar, primitive: &dyn Fn(&str) -> Primitive) -> Vec<RuleId> {
    let mut speller = Speller { grammar, primitive, states: vec![State::Unknown; grammar.rules.len()] };
    let mut is_seen = vec![false; grammar.rules.len()];
    let (mut words, mut pending, mut has_keyword) = (Vec::new(), grammar.starts().to_vec(), false);
    while let Some(rule) = pending.pop() {
        let is_layout = || grammar.is_named(rule) && primitive(grammar.name(rule)) == Primitive::Layout;
        if std::mem::replace(&mut is_seen[rule.index()], true) || is_layout() {
            continue;
        }
        if !grammar.starts().contains(&rule) && speller.is_word(rule) {
            words.push(rule);
            continue;
        }
        for &symbol in grammar.alternatives(rule).iter().flat_map(|&alt| grammar.symbols(alt)) {
            match symbol {
                Symbol::Rule(used) if grammar.is_named(used) && primitive(grammar.name(used)) == Primitive::Space => {
                    return Vec::new();
                }
                Symbol::Rule(used) => pending.push(used),
                Symbol::Terminal(terminal) if speller.is_space(terminal) => return Vec::new(),
                Symbol::Terminal(TerminalId::END) => {}
                Symbol::Terminal(terminal) => has_keyword |= speller.terminal(terminal, 0).is_none_or(|it| it.is_long),
            }
        }
    }
    // A rule for white space that no phrase uses says what a lexer skips.
    let mut unseen = grammar.named_rules().filter(|rule| !is_seen[rule.index()]);
    if !has_keyword && !unseen.any(|rule| primitive(grammar.name(rule)) == Primitive::Space && !is_used(grammar, rule))
    {
        return Vec::new();
    }
    // A word that no phrase uses yet is the lexer's as well.
    let mut is_reached = vec![false; grammar.rules.len()];
    spread(grammar, grammar.starts(), &mut is_reached, true);
    let is_named_as_word = |&rule: &RuleId| primitive(grammar.name(rule)) == Primitive::Word;
    let unused = grammar.named_rules().filter(|rule| !is_reached[rule.index()]).filter(is_named_as_word);
    words.extend(unused.filter(|&rule| speller.is_word(rule)));
    words.sort_unstable();
    words
}

fn is_used(grammar: &Grammar, rule: RuleId) -> bool {
    grammar.symbols.contains(&Symbol::Rule(rule))
}

impl Speller<'_> {
    fn is_word(&mut self, rule: RuleId) -> bool {
        let grammar = self.grammar;
        let is_spelled = |it: &Spelling| it.is_long && it.has_alphabet;
        if grammar.rule(rule).kind != RuleKind::Named {
            return false;
        }
        let Some(spelling) = self.rule(rule, 0).filter(is_spelled) else { return false };
        // A `number = { digit }` is a word though it may be empty, and an `identifier` though it may hold brackets.
        let is_odd = spelling.is_empty_too || spelling.is_wild;
        (!is_odd || !spelling.has_seam && self.is_named_as_word(rule)) && !self.passes_on(rule)
    }

    /// For a part, whether the rule that holds it is.
    fn is_named_as_word(&self, rule: RuleId) -> bool {
        (self.primitive)(self.grammar.name(rule)) == Primitive::Word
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

    /// In `literal → name | number`, `signed → [ - ] number` and `field → . name`, the words are further down.
    fn passes_on(&mut self, rule: RuleId) -> bool {
        let grammar = self.grammar;
        grammar.alternatives(rule).iter().all(|&alt| match *grammar.symbols(alt) {
            [Symbol::Rule(part)] if grammar.rule(part).kind == RuleKind::Group => self.passes_on(part),
            // `identifier → characters` is the word itself, if `characters` may hold anything.
            [Symbol::Rule(only)] if grammar.alternatives(rule).len() == 1 && grammar.is_named(only) => {
                self.is_word(only) || self.passes_on(only) || !self.is_named_as_word(rule)
            }
            [Symbol::Rule(only)] => grammar.is_named(only),
            [Symbol::Terminal(_)] => true,
            [mark, Symbol::Rule(word)] if word != rule => {
                let is_sign = self.symbol(mark, 0).is_some_and(Spelling::is_only_signs);
                let is_selector = self.is_dot(mark) && self.rule(word, 0).is_some_and(|it| it.has_letter);
                let is_choice_of_words = grammar.rule(word).kind == RuleKind::Group
                    && self.rule(word, 0).is_some_and(Spelling::is_solid)
                    && self.passes_on(word);
                (is_sign || is_selector) && (is_choice_of_words || self.is_word(word))
            }
            _ => false,
        })
    }

    fn is_dot(&self, symbol: Symbol) -> bool {
        let Symbol::Terminal(terminal) = symbol else { return false };
        matches!(&self.grammar.terminal(terminal).kind, TerminalKind::Literal(text) if text == ".")
    }

    fn is_space(&self, terminal: TerminalId) -> bool {
        match &self.grammar.terminal(terminal).kind {
            TerminalKind::Literal(text) => text.chars().all(|c| c == ' ' || c == '\t'),
            TerminalKind::Class(set) => set.contains(' ') && set.len() < 10,
            TerminalKind::Name(name) => (self.primitive)(name) == Primitive::Space,
            TerminalKind::Token(rule) => (self.primitive)(self.grammar.name(*rule)) == Primitive::Space,
            _ => false,
        }
    }

    fn symbol(&mut self, symbol: Symbol, depth: usize) -> Option<Spelling> {
        match symbol {
            Symbol::Terminal(terminal) => self.terminal(terminal, depth),
            Symbol::Rule(rule) => self.rule(rule, depth + 1),
        }
    }

    fn terminal(&mut self, terminal: TerminalId, depth: usize) -> Option<Spelling> {
        let spelling = self.characters(terminal, depth)?;
        let is_set = match &self.grammar.terminal(terminal).kind {
            TerminalKind::Literal(_) | TerminalKind::Token(_) => false,
            TerminalKind::Name(name) => name.chars().count() > 1,
            _ => true,
        };
        Some(Spelling {
            has_alphabet: spelling.has_alphabet || is_set && (spelling.has_letter || spelling.has_digit),
            ..spelling
        })
    }

    fn characters(&mut self, terminal: TerminalId, depth: usize) -> Option<Spelling> {
        let of_all =
            |characters: &mut dyn Iterator<Item = char>| characters.map(Spelling::of_character).reduce(Spelling::or);
        match &self.grammar.terminal(terminal).kind {
            TerminalKind::Literal(text) if text.chars().count() == 1 => of_all(&mut text.chars()),
            // The prefix of `0x1F`, and the escapes of a string.
            TerminalKind::Literal(text) if text.len() == 2 && text.starts_with(['0', '\\']) => {
                of_all(&mut text.chars())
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
                _ => None,
            },
            TerminalKind::Token(rule) => self.rule(*rule, depth + 1).filter(|it| !it.is_long),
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

    fn rule(&mut self, rule: RuleId, depth: usize) -> Option<Spelling> {
        if let State::Known(spelling) = self.states[rule.index()] {
            return spelling;
        }
        // Until the answer is in, coming back here is recursion through other rules, which no word has.
        self.states[rule.index()] = State::Known(None);
        let mut all: Option<Spelling> = None;
        for &alt in self.grammar.alternatives(rule).iter().filter(|_| depth < MAX_DEPTH) {
            let spelling = self.alternative(alt, rule, depth)?;
            all = Some(all.map_or(spelling, |all| all.or(spelling)));
        }
        let is_choice = self.grammar.alternatives(rule).len() > 1;
        let is_alphabet =
            |it: Spelling| is_choice && !it.is_long && !it.is_empty_too && (it.has_letter || it.has_digit);
        let all = all.map(|it| Spelling { has_alphabet: it.has_alphabet || is_alphabet(it), ..it });
        self.states[rule.index()] = State::Known(all);
        all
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
                is_last_after_digit && (is_own || self.is_suffix(symbol, 0)) && self.is_named_as_word(rule)
            };
            parts.push(spelling.or_else(|| ends_word().then(|| Spelling::of_character('a')))?);
        }
        let Some(joined) = parts.iter().copied().reduce(Spelling::or) else {
            return Some(Spelling {
                is_empty_too: !repeats,
                is_long: repeats,
                is_unbounded: repeats,
                ..Spelling::default()
            });
        };
        // The `b` of `b"…"` is a part of the string.
        let has_prefix = parts.len() > 3 && parts[0].has_letter && !parts[0].is_long;
        if let [first, _, .., last] = parts[usize::from(has_prefix)..]
            && first.is_quote
            && last.is_quote
        {
            return Some(Spelling {
                is_long: true,
                is_unbounded: true,
                has_letter: true,
                has_alphabet: true,
                ..Spelling::default()
            });
        }
        let leading = || parts.iter().take(1 + parts.iter().take_while(|part| part.is_empty_too).count());
        let is_list = repeats
            && (parts.iter().any(|part| part.is_solid())
                || leading()
                    .any(|part| part.begins_with_sign && joined.is_long || part.is_only_signs() && parts.len() > 1));
        let is_punctuation = |part: &Spelling| part.is_wild && !part.has_letter && !part.has_digit;
        let has_seam = is_list
            || parts.iter().any(is_punctuation) && parts.len() > 1
            || parts.windows(2).any(|pair| is_seam(pair[0], pair[1]));
        Some(Spelling {
            is_empty_too: !repeats && parts.iter().all(|part| part.is_empty_too),
            is_long: joined.is_long || all.len() > 1,
            is_unbounded: joined.is_unbounded || repeats,
            begins_with_sign: leading().any(|part| part.begins_with_sign),
            begins_with_mark: leading().any(|part| part.begins_with_mark),
            is_quote: parts.len() == 1 && joined.is_quote && !repeats,
            is_wild: joined.is_wild || has_seam,
            has_seam: joined.has_seam || has_seam,
            ..joined
        })
    }
}

/// Whether one word ends and another begins between two neighbours.
fn is_seam(left: Spelling, right: Spelling) -> bool {
    let is_exponent = left.has_letter && !left.has_digit && !left.is_long;
    // `name number`; but `digits fraction` goes on with a mark.
    left.is_solid() && right.is_solid() && !right.begins_with_mark
        // `number + …`; but `e + digits` goes on with an exponent, and `letter { letter | - }` with a hyphen.
        || right.begins_with_sign && !is_exponent && !right.has_letter
        // `- name`.
        || left.is_only_signs() && right.has_letter && right.is_solid() && !right.has_digit
        // `name . name`.
        || left.is_solid() && left.has_letter && right.begins_with_mark && (right.is_long || !right.is_empty_too)
}
