//! Tells a rule that spells one word from a phrase that is built of characters too.

use super::{primitive::Primitive, speller::Speller, spelling::Spelling};
use crate::{
    grammar::{RuleId, RuleKind, Symbol, TerminalKind},
    rewrite::{Expr, body_of},
};

impl Speller<'_> {
    pub(super) fn is_word(&mut self, rule: RuleId) -> bool {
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
        for sequence in body_of(self.grammar, rule) {
            let mut used = Vec::new();
            for item in &sequence {
                item.visit(&mut |leaf| {
                    if let Expr::Rule(it) = *leaf {
                        used.push(it);
                    }
                });
            }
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
    pub(super) fn joins_words(&mut self, rule: RuleId, words: &[RuleId]) -> bool {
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

    fn is_dot(&self, symbol: Symbol) -> bool {
        let Symbol::Terminal(terminal) = symbol else { return false };
        matches!(&self.grammar.terminal(terminal).kind, TerminalKind::Literal(text) if text == ".")
    }
}
