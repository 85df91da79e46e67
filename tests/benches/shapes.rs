//! Large grammars, in the notation of each tool. Rule `r0` is the start, and terminals are `T0`, `T1` and so on.

use std::collections::BTreeSet;

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// A tree of keyword statements and lists, which also refer to one another at random.
    Language,
    /// Each rule begins with the next.
    Chain,
    /// Each rule can be empty, and ends in the next; the last ends in the first.
    Cycle,
    /// One rule with an alternative for each of the others, and as many terminals.
    Wide,
    /// The language, with a common prefix in three rules of four.
    Conflicts,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Bnf,
    Lelwel,
    Coco,
}

#[derive(Clone, Copy)]
enum Symbol {
    Rule(usize),
    Token(usize),
}

use Symbol::{Rule, Token};

impl Shape {
    pub const ALL: [Self; 5] = [Self::Language, Self::Chain, Self::Cycle, Self::Wide, Self::Conflicts];

    pub fn name(self) -> &'static str {
        ["language", "chain", "cycle", "wide", "conflicts"][self as usize]
    }

    fn rule(self, at: usize, rules: usize, rng: &mut Rng) -> Vec<Vec<Symbol>> {
        let children = (2 * at..rules.min(2 * at + 2)).map(Rule);
        match self {
            Self::Chain if at + 1 == rules => vec![vec![Token(0)], vec![Token(1)]],
            Self::Chain => vec![vec![Rule(at + 1), Token(at % 50)]],
            Self::Cycle if at == 0 => vec![vec![Rule(1), Token(0)]],
            Self::Cycle => vec![vec![Token(1 + at % 50), Rule(1 + at % (rules - 1))], vec![]],
            Self::Wide if at == 0 => (1..rules).map(|rule| vec![Rule(rule)]).collect(),
            Self::Wide => vec![vec![Token(at), Token(0)]],
            _ if at == 0 => vec![vec![Rule(1)]],
            _ if at.is_multiple_of(4) => vec![
                [Token(1)].into_iter().chain(children.flat_map(|child| [child, Token(2)])).chain([Rule(at)]).collect(),
                vec![],
            ],
            _ => {
                let keywords = rng.choose_multiple(4..304, 3);
                let statement =
                    |(child, &keyword)| vec![Token(keyword), child, Token(2), Rule(rng.usize(1..rules)), Token(3)];
                let mut alternatives: Vec<_> = children.zip(&keywords).map(statement).collect();
                alternatives.push(vec![Token(keywords[2]), Token(0)]);
                alternatives.extend((self == Self::Conflicts).then(|| vec![Token(keywords[2]), Token(3)]));
                alternatives
            }
        }
    }

    pub fn text(self, rules: usize, dialect: Dialect) -> String {
        let mut rng = Rng::with_seed(1);
        let mut tokens = BTreeSet::new();
        let mut spell = |symbol: &Symbol| match (*symbol, dialect) {
            (Rule(rule), Dialect::Bnf) => format!("<r{rule}>"),
            (Rule(rule), _) => format!("r{rule}"),
            (Token(token), Dialect::Bnf) => format!("\"T{token}\""),
            (Token(token), _) => {
                tokens.insert(token);
                format!("T{token}")
            }
        };
        let definition = |at: usize| {
            let alternatives = self.rule(at, rules, &mut rng);
            let written: Vec<String> = alternatives
                .iter()
                .filter(|symbols| !symbols.is_empty())
                .map(|symbols| symbols.iter().map(&mut spell).collect::<Vec<_>>().join(" "))
                .collect();
            let body = match (written.join(" | "), written.len() < alternatives.len(), dialect) {
                (body, false, _) => body,
                (body, true, Dialect::Bnf) => body + " | ε",
                (body, true, _) => format!("[ {body} ]"),
            };
            match dialect {
                Dialect::Bnf => format!("<r{at}> ::= {body}\n"),
                Dialect::Lelwel => format!("r{at}: {body};\n"),
                Dialect::Coco => format!("r{at} = {body}.\n"),
            }
        };
        let body: String = (0..rules).map(definition).collect();
        match dialect {
            Dialect::Bnf => body,
            // `Tx1` is what the benchmark types in place of `T1`.
            Dialect::Lelwel => format!(
                "token{} Tx1;\nstart r0;\n{body}",
                tokens.iter().map(|token| format!(" T{token}")).collect::<String>()
            ),
            Dialect::Coco => format!(
                "COMPILER r0\nTOKENS\n{}PRODUCTIONS\n{body}END r0.\n",
                tokens.iter().map(|token| format!("T{token} = \"T{token}\".\n")).collect::<String>()
            ),
        }
    }
}
