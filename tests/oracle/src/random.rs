//! Seeded random grammars, as trees that can be printed, spoiled and made plain.

use fastrand::Rng;

use crate::naive::{Plain, Sym};

pub type Alternatives = Vec<Vec<Part>>;

#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Terminal(char),
    Rule(usize),
    /// The operator is `?`, `*`, `+`, or a space for a mere group.
    Group(Alternatives, char),
}

/// Rule 0 is the start.
#[derive(Clone, Debug)]
pub struct Random(pub Vec<Alternatives>);

impl Random {
    pub fn new(rng: &mut Rng, terminals: u8, has_operators: bool) -> Self {
        fn alternatives(rng: &mut Rng, rules: usize, terminals: u8, depth: usize) -> Alternatives {
            let part = |rng: &mut Rng| match rng.u8(..10) {
                0..2 if depth > 0 => {
                    Part::Group(alternatives(rng, rules, terminals, depth - 1), ['?', '*', '+', ' '][rng.usize(..4)])
                }
                0..6 => Part::Terminal(char::from(b'a' + rng.u8(..terminals))),
                _ => Part::Rule(rng.usize(..rules)),
            };
            (0..rng.usize(1..4))
                .map(|_| (0..[0, 1, 1, 2, 2, 2, 3, 3][rng.usize(..8)]).map(|_| part(rng)).collect())
                .collect()
        }
        let rules = rng.usize(1..6);
        let grammar =
            Self((0..rules).map(|_| alternatives(rng, rules, terminals, if has_operators { 2 } else { 0 })).collect());
        // In a file with no quotes at all, brackets may be terminals.
        if grammar.text().contains('"') { grammar } else { Self::new(rng, terminals, has_operators) }
    }

    /// One in which every rule is reached and derives a sentence.
    pub fn reduced(rng: &mut Rng, terminals: u8, has_operators: bool) -> Self {
        std::iter::repeat_with(|| Self::new(rng, terminals, has_operators))
            .find(Self::is_reduced)
            .expect("the search is endless")
    }

    /// Grown by random additions, each of which is kept if the grammar is still LL(1).
    pub fn ll1(rng: &mut Rng, has_operators: bool) -> Self {
        let terminal = |rng: &mut Rng| Part::Terminal(rng.char('a'..='j'));
        let mut grammar = Self(vec![vec![vec![terminal(rng)]]]);
        for _ in 0..rng.usize(15..40) {
            let mut next = grammar.clone();
            let (rule, count) = (rng.usize(..next.0.len()), next.0.len());
            let mut part = match rng.u8(..8) {
                0..3 => terminal(rng),
                3..5 => Part::Rule(rng.usize(..count)),
                kind => {
                    let list = vec![vec![terminal(rng), Part::Rule(count)], vec![]];
                    next.0.push(if kind == 5 { list } else { vec![vec![terminal(rng)], vec![terminal(rng)]] });
                    Part::Rule(count)
                }
            };
            if has_operators && rng.u8(..3) == 0 {
                part = Part::Group(
                    vec![vec![part], vec![terminal(rng)]][..rng.usize(1..3)].to_vec(),
                    ['?', '*', '+', ' '][rng.usize(..4)],
                );
            }
            let alt = rng.usize(..=next.0[rule].len());
            let may_be_empty = next.0.len() == count && rng.u8(..4) == 0;
            match next.0[rule].get_mut(alt) {
                Some(parts) => parts.insert(rng.usize(..=parts.len()), part),
                None => next.0[rule].push(if may_be_empty { vec![] } else { vec![part] }),
            }
            if next.is_reduced() && next.plain().is_ll1() {
                grammar = next;
            }
        }
        grammar
    }

    fn is_reduced(&self) -> bool {
        let sets = self.plain().sets();
        !sets.reached.contains(&false) && !sets.productive.contains(&false)
    }

    /// With angle brackets and quotes, and a comment on every rule.
    pub fn text(&self) -> String {
        fn text(alternatives: &Alternatives) -> String {
            let part = |part: &Part| match part {
                Part::Terminal(c) => format!("\"{c}\""),
                Part::Rule(rule) => format!("<r{rule}>"),
                Part::Group(inner, '?') => format!("[ {} ]", text(inner)),
                Part::Group(inner, '*') => format!("{{ {} }}", text(inner)),
                Part::Group(inner, operator) => format!("( {} ){operator}", text(inner)).trim_end().to_owned(),
            };
            let sequence = |parts: &Vec<Part>| {
                if parts.is_empty() { "ε".to_owned() } else { parts.iter().map(part).collect::<Vec<_>>().join(" ") }
            };
            alternatives.iter().map(sequence).collect::<Vec<_>>().join(" | ")
        }
        let rules = self
            .0
            .iter()
            .enumerate()
            .map(|(rule, alternatives)| format!("<r{rule}> ::= {}  // rule {rule}\n", text(alternatives)));
        std::iter::once("// bnfls: start r0\n".to_owned()).chain(rules).collect()
    }

    /// The named rules keep their numbers.
    pub fn plain(&self) -> Plain {
        fn add(plain: &mut Plain, alternatives: Vec<Vec<Sym>>) -> Sym {
            plain.rules.push(alternatives);
            Sym::Rule(plain.rules.len() - 1)
        }
        fn lower(plain: &mut Plain, alternatives: &Alternatives) -> Vec<Vec<Sym>> {
            let mut part = |part: &Part| match part {
                Part::Terminal(c) => vec![Sym::Terminal(*c)],
                Part::Rule(rule) => vec![Sym::Rule(*rule)],
                Part::Group(inner, operator) => {
                    let inner = lower(plain, inner);
                    let body = add(plain, inner);
                    let again = Sym::Rule(plain.rules.len());
                    match operator {
                        '?' => vec![add(plain, vec![vec![body], vec![]])],
                        '*' => vec![add(plain, vec![vec![body, again], vec![]])],
                        '+' => vec![body, add(plain, vec![vec![body, again], vec![]])],
                        _ => vec![body],
                    }
                }
            };
            alternatives.iter().map(|parts| parts.iter().flat_map(&mut part).collect()).collect()
        }
        let mut plain = Plain { rules: vec![Vec::new(); self.0.len()], start: 0 };
        for (rule, alternatives) in self.0.iter().enumerate() {
            plain.rules[rule] = lower(&mut plain, alternatives);
        }
        plain
    }

    /// Makes one change that keeps the language, where the place that it picks allows one.
    pub fn spoil(&mut self, rng: &mut Rng) {
        let rule = rng.usize(..self.0.len());
        let alt = rng.usize(..self.0[rule].len());
        let this = Part::Rule(rule);
        match rng.u8(..3) {
            // A use is replaced by the rule's alternatives.
            0 => {
                let parts = self.0[rule][alt].clone();
                let uses = parts
                    .iter()
                    .enumerate()
                    .filter_map(|(at, part)| if let Part::Rule(used) = part { Some((at, *used)) } else { None });
                let Some((at, used)) = rng.choice(uses.collect::<Vec<_>>()) else { return };
                let copies: Alternatives =
                    self.0[used].iter().map(|inner| [&parts[..at], inner, &parts[at + 1..]].concat()).collect();
                self.0[rule].splice(alt..=alt, copies);
            }
            // An alternative moves behind a name.
            1 => {
                let name = vec![Part::Rule(self.0.len())];
                let parts = std::mem::replace(&mut self.0[rule][alt], name);
                self.0.push(vec![parts]);
            }
            // `L → x L | y` becomes `L → M y`, `M → M x | ε`.
            _ => {
                let (rounds, ends): (Alternatives, Alternatives) =
                    self.0[rule].iter().cloned().partition(|parts| parts.last() == Some(&this));
                if rounds.is_empty() {
                    return;
                }
                let list = if ends == [vec![]] { rule } else { self.0.len() };
                let after_list = |parts: &[Part]| [&[Part::Rule(list)], parts].concat();
                self.0[rule] = ends.iter().map(|parts| after_list(parts)).collect();
                self.0.resize(self.0.len().max(list + 1), Vec::new());
                self.0[list] =
                    rounds.iter().map(|parts| after_list(&parts[..parts.len() - 1])).chain([vec![]]).collect();
            }
        }
    }

    /// A sentence by a random derivation, unless that grows too long.
    pub fn sentence(&self, rng: &mut Rng) -> Option<String> {
        let plain = self.plain();
        let (mut stack, mut sentence) = (vec![Sym::Rule(0)], String::new());
        for _ in 0..200 {
            match stack.pop() {
                None => return Some(sentence),
                Some(Sym::Terminal(c)) => sentence.push(c),
                Some(Sym::Rule(rule)) => stack.extend(rng.choice(&plain.rules[rule])?.iter().rev()),
            }
        }
        None
    }
}
