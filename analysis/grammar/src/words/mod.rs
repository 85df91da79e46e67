//! Finds the rules that only spell words, such as `number → digit | digit number`, below a level of phrases.
//!
//! Being regular and built of single characters is not enough: `sum → number { + number }` is both. A word is what a
//! lexer would take in one piece, so it has no brackets or operators, and no two other words in a row.

mod one_piece;
mod primitive;
mod speller;
mod spelling;
mod twins;

use self::speller::Speller;
pub use self::{
    primitive::Primitive,
    twins::{Clash, clash_of_words},
};
use crate::{
    grammar::{Grammar, RuleId, Symbol, TerminalId, TerminalKind},
    reach::spread,
};

/// The word rules that the phrases use. There are none if the phrases mention white space, or are themselves all
/// characters: the author then describes the text character by character.
pub fn word_rules(grammar: &Grammar, primitive: &dyn Fn(&str) -> Primitive) -> Vec<RuleId> {
    let mut speller = Speller::new(grammar, primitive);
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
        if grammar.is_named(rule) && grammar.is_only_described(rule) {
            pending.extend(grammar.mentioned_by(rule));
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

fn is_used(grammar: &Grammar, rule: RuleId) -> bool {
    grammar.symbols.contains(&Symbol::Rule(rule))
}

impl Speller<'_> {
    /// Whether `symbol` is a literal that no word is built of: `"while"`, `":="`.
    fn is_keyword(&mut self, symbol: Symbol) -> bool {
        let Symbol::Terminal(terminal) = symbol else { return false };
        matches!(self.grammar.terminal(terminal).kind, TerminalKind::Literal(_))
            && self.terminal(terminal, 0).is_none_or(|it| it.is_long)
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
}
