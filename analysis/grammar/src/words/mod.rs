//! Finds the rules that only spell words, such as `number → digit | digit number`, below a level of phrases.
//!
//! Being regular and built of single characters is not enough: `sum → number { + number }` is both. A word is what a
//! lexer would take in one piece, so it has no brackets or operators, and no two other words in a row.

mod spelling;
mod twins;

use self::spelling::Spelling;
pub use self::twins::{Clash, clash_of_words};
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
    Identifier,
    /// A number or a string.
    Value,
    Comment,
    /// A name such as `literal` or `name`, which a phrase may have too.
    Word,
    /// A punctuation mark, such as `comma`.
    Mark,
    /// `var`, which is a whole word even if it has one letter.
    Variable,
    /// The name says nothing.
    Other,
}

impl Primitive {
    fn is_word(self) -> bool {
        matches!(self, Self::Identifier | Self::Value | Self::Comment | Self::Word)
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
    let words = words_below(&mut speller, &[]);
    let phrases: Vec<RuleId> = words.iter().copied().filter(|&rule| speller.joins_words(rule, &words)).collect();
    if phrases.is_empty() { words } else { words_below(&mut speller, &phrases) }
}

/// The `phrases` are known to be no words.
fn words_below(speller: &mut Speller<'_>, phrases: &[RuleId]) -> Vec<RuleId> {
    let (grammar, primitive) = (speller.grammar, speller.primitive);
    let mut is_seen = vec![false; grammar.rules.len()];
    let (mut words, mut pending, mut has_keyword) = (Vec::new(), grammar.starts().to_vec(), false);
    while let Some(rule) = pending.pop() {
        let is_layout = || grammar.is_named(rule) && primitive(grammar.name(rule)) == Primitive::Layout;
        if std::mem::replace(&mut is_seen[rule.index()], true) || is_layout() {
            continue;
        }
        if !grammar.starts().contains(&rule) && !phrases.contains(&rule) && speller.is_word(rule) {
            words.push(rule);
            continue;
        }
        // A rule with a syntax error only mentions the others.
        let mentions = &grammar.mentions[grammar.mentions.partition_point(|&(user, _)| user < rule)..];
        let is_unread = grammar.is_named(rule) && grammar.is_only_described(rule);
        pending.extend(mentions.iter().take_while(|&&(user, _)| user == rule && is_unread).map(|&(_, used)| used));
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
    // A phrase that nothing uses yet shows keywords too.
    let spoken = |rule: RuleId| grammar.alternatives(rule).iter().flat_map(|&alt| grammar.symbols(alt));
    let uses_words = |&rule: &RuleId| spoken(rule).any(|it| matches!(it, Symbol::Rule(used) if words.contains(used)));
    let unused = grammar.named_rules().filter(|rule| !is_seen[rule.index()]).filter(uses_words);
    has_keyword = has_keyword || unused.flat_map(spoken).any(|&symbol| speller.is_keyword(symbol));
    // A rule for white space that no phrase uses says what a lexer skips.
    let mut unseen = grammar.named_rules().filter(|rule| !is_seen[rule.index()]);
    if !has_keyword && !unseen.any(|rule| primitive(grammar.name(rule)) == Primitive::Space && !is_used(grammar, rule))
    {
        return Vec::new();
    }
    // The words that no phrase uses yet are the lexer's as well.
    let mut is_reached = vec![false; grammar.rules.len()];
    spread(grammar, grammar.starts(), &mut is_reached, true);
    let mut is_mentioned = vec![false; grammar.rules.len()];
    for alt in grammar.all_alternatives() {
        let owner = grammar.rule(grammar.rule_of(alt)).owner;
        for &symbol in grammar.symbols(alt) {
            if let Symbol::Rule(used) = symbol {
                is_mentioned[used.index()] |= used != owner;
            }
        }
    }
    for rule in grammar.named_rules().filter(|rule| !is_reached[rule.index()]) {
        if (is_mentioned[rule.index()] || speller.named(rule).is_word()) && speller.is_word(rule) {
            words.push(rule);
        }
    }
    words.sort_unstable();
    words
}

/// Adds the named rules in `alt`, also those inside its groups.
fn rules_in(grammar: &Grammar, alt: AltId, found: &mut Vec<RuleId>) {
    for &symbol in grammar.symbols(alt) {
        let Symbol::Rule(used) = symbol else { continue };
        match grammar.rule(used).kind {
            RuleKind::Named | RuleKind::Token => found.push(used),
            RuleKind::Group => grammar.alternatives(used).iter().for_each(|&inner| rules_in(grammar, inner, found)),
            RuleKind::Repeat { body, .. } | RuleKind::More { body } => {
                grammar.alternatives(body).iter().for_each(|&inner| rules_in(grammar, inner, found));
            }
        }
    }
}

fn is_pattern_of_digits(spelling: &str) -> bool {
    let rest = spelling.replace("\\d", "0");
    rest.starts_with('/') && rest.contains('0') && rest.chars().all(|c| c.is_ascii_digit() || "/[]-+*|".contains(c))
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
        let is_one_piece = match self.named(rule) {
            Primitive::Comment => true,
            Primitive::Value => !spelling.is_phrase,
            Primitive::Identifier => !spelling.has_seam || !spelling.is_phrase && !spelling.joins_names,
            // A `name = { letter }` is a word though it may be empty, and a `symbol` though it may hold brackets.
            Primitive::Word => !spelling.has_seam,
            _ => !spelling.is_empty_too && !spelling.is_wild,
        };
        is_one_piece && !self.passes_on(rule) && !self.arranges_words(rule)
    }

    /// Whether `rule` is built of identifiers and numbers as only a phrase is: of two kinds, of two names in a row, or of
    /// one and itself. `variable → "$" name` and `version → number "." number` may be words.
    ///
    /// ```text
    /// operand → "#" number | "#" identifier        header → [ type ] identifier        expr → expr "!" | number
    /// ```
    fn arranges_words(&mut self, rule: RuleId) -> bool {
        if !matches!(self.named(rule), Primitive::Other | Primitive::Word) {
            return false;
        }
        let (mut kinds, mut is_recursive, mut has_row) = (Vec::new(), false, false);
        for &alt in self.grammar.alternatives(rule) {
            let mut used = Vec::new();
            rules_in(self.grammar, alt, &mut used);
            is_recursive |= used.contains(&rule);
            let words: Vec<Primitive> =
                used.into_iter().filter(|&it| it != rule).filter_map(|it| self.kind_of_word(it)).collect();
            has_row |= words.iter().filter(|&&kind| kind == Primitive::Identifier).count() > 1;
            kinds.extend(words);
        }
        kinds.dedup();
        has_row || kinds.len() > usize::from(!is_recursive)
    }

    /// For a rule that is named and spelled as an identifier or a number, or that only names such a rule.
    fn kind_of_word(&mut self, rule: RuleId) -> Option<Primitive> {
        let named = match *self.grammar.alternatives(rule) {
            [only] if !self.named(rule).is_word() => match *self.grammar.symbols(only) {
                [Symbol::Rule(used)] if self.grammar.is_named(used) => used,
                _ => rule,
            },
            _ => rule,
        };
        let kind = Some(self.named(named)).filter(|kind| matches!(kind, Primitive::Identifier | Primitive::Value))?;
        self.rule(named, 0)?.is_solid().then_some(kind)
    }

    /// Whether a name that is one of the sorted `words` is followed in `rule` by more letters or digits, as in
    /// `size = name digit`. A lexer would take those as a part of that name, unless a space stands between.
    fn joins_words(&mut self, rule: RuleId, words: &[RuleId]) -> bool {
        let grammar = self.grammar;
        let mut pairs = grammar.alternatives(rule).iter().flat_map(|&alt| grammar.symbols(alt).windows(2));
        !self.named(rule).is_word()
            && pairs.any(|pair| {
                let [Symbol::Rule(name), Symbol::Rule(next)] = *pair else { return false };
                let is_name = name != rule
                    && words.binary_search(&name).is_ok()
                    && self.rule(name, 0).is_some_and(|it| it.has_plain_letter);
                let goes_on =
                    |it: Spelling| (it.has_letter || it.has_digit) && !it.begins_with_mark && !it.begins_with_sign;
                is_name && grammar.is_named(next) && self.rule(next, 0).is_some_and(goes_on)
            })
    }

    /// What the rule's name says. For a part, that of the rule that holds it.
    fn named(&self, rule: RuleId) -> Primitive {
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

    /// In `literal → name | number`, `signed → [ - ] number` and `field → . name`, the words are further down.
    fn passes_on(&mut self, rule: RuleId) -> bool {
        let grammar = self.grammar;
        grammar.alternatives(rule).iter().all(|&alt| match *grammar.symbols(alt) {
            [Symbol::Rule(part)] if grammar.rule(part).kind == RuleKind::Group => self.passes_on(part),
            // `identifier → characters` is the word itself, if `characters` may hold anything.
            [Symbol::Rule(only)] if grammar.alternatives(rule).len() == 1 && grammar.is_named(only) => {
                self.is_word(only) || self.passes_on(only) || !self.named(rule).is_word()
            }
            // `float → plain | scientific` is the word itself, if one of the two does not look like a word.
            [Symbol::Rule(only)] if grammar.is_named(only) && self.named(rule) == Primitive::Value => {
                self.is_word(only) || self.passes_on(only) || !self.rule(only, 0).is_some_and(|it| it.is_unbounded)
            }
            [Symbol::Rule(only)] => grammar.is_named(only),
            [Symbol::Terminal(_)] => true,
            [mark, Symbol::Rule(word)] if word != rule => {
                let is_sign = self.symbol(mark, 0).is_some_and(Spelling::is_only_signs);
                let is_selector = self.is_dot(mark) && self.rule(word, 0).is_some_and(|it| it.has_letter);
                let is_choice_of_words = grammar.rule(word).kind == RuleKind::Group
                    && self.rule(word, 0).is_some_and(Spelling::is_solid)
                    && self.passes_on(word);
                // `target → name | "#" name`.
                let is_variant =
                    grammar.alternatives(rule).iter().any(|&it| grammar.symbols(it) == [Symbol::Rule(word)])
                        && !self.named(rule).is_word()
                        && self.named(word).is_word();
                (is_sign || is_selector || is_variant) && (is_choice_of_words || self.is_word(word))
            }
            _ => false,
        })
    }

    /// Whether `symbol` is a literal that no word is built of: `"while"`, `":="`.
    fn is_keyword(&mut self, symbol: Symbol) -> bool {
        let Symbol::Terminal(terminal) = symbol else { return false };
        matches!(self.grammar.terminal(terminal).kind, TerminalKind::Literal(_))
            && self.terminal(terminal, 0).is_none_or(|it| it.is_long)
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

    fn rule(&mut self, rule: RuleId, depth: usize) -> Option<Spelling> {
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
