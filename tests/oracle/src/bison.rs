//! Writes a plain grammar as a file for Bison, which bnfls reads too, and seeds faults in it.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::naive::{Plain, Sym};

fn body(symbols: &[Sym], empty: &str) -> String {
    let word = |symbol: &Sym| match *symbol {
        Sym::Terminal(c) => format!("T{}", c as u32),
        Sym::Rule(rule) => format!("r{rule}"),
    };
    if symbols.is_empty() { empty.to_owned() } else { symbols.iter().map(word).collect::<Vec<_>>().join(" ") }
}

impl Plain {
    pub fn terminals(&self) -> BTreeSet<char> {
        let symbols = self.rules.iter().flatten().flatten();
        symbols.filter_map(|symbol| if let Sym::Terminal(c) = symbol { Some(*c) } else { None }).collect()
    }

    /// `declarations` call the terminal `a` by the name `T97`.
    pub fn yacc(&self, declarations: &str) -> String {
        let mut text: String = self.terminals().iter().map(|&c| format!("%token T{}\n", c as u32)).collect();
        text += &format!("{declarations}%start r{}\n%%\n", self.start);
        let is_reached = self.reached_rules();
        for (rule, alternatives) in self.rules.iter().enumerate().filter(|&(rule, _)| is_reached[rule]) {
            let bodies: Vec<String> = alternatives.iter().map(|symbols| body(symbols, "%empty")).collect();
            text += &format!("r{rule} : {} ;\n", bodies.join(" | "));
        }
        text
    }

    fn reached_rules(&self) -> Vec<bool> {
        let mut is_reached = vec![false; self.rules.len()];
        let mut pending = vec![self.start];
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut is_reached[rule], true) {
                let symbols = self.rules[rule].iter().flatten();
                pending
                    .extend(symbols.filter_map(|symbol| if let Sym::Rule(used) = symbol { Some(*used) } else { None }));
            }
        }
        is_reached
    }

    /// One slip of the kind that authors make: an empty alternative too many, or a symbol lost, added or changed.
    pub fn mutant(&self, rng: &mut Rng) -> Self {
        let is_reached = self.reached_rules();
        let rules: Vec<usize> = (0..self.rules.len()).filter(|&rule| is_reached[rule]).collect();
        let symbols: Vec<Sym> = rules.iter().flat_map(|&rule| self.rules[rule].iter().flatten().copied()).collect();
        let mut mutant = self.clone();
        let alternatives = &mut mutant.rules[rules[rng.usize(..rules.len())]];
        let (alt, other) = (rng.usize(..alternatives.len()), symbols[rng.usize(..symbols.len())]);
        let length = alternatives[alt].len();
        match rng.u8(..4) {
            0 if alternatives.iter().all(|symbols| !symbols.is_empty()) => alternatives.push(Vec::new()),
            1 if length > 0 => drop(alternatives[alt].remove(rng.usize(..length))),
            2 if length > 0 => alternatives[alt][rng.usize(..length)] = other,
            _ => alternatives[alt].insert(rng.usize(..=length), other),
        }
        mutant
    }
}
