//! How often, and how fast, `compare` finds one changed symbol in a grammar of 200 rules.

use std::{path::Path, process::Command, time::Instant};

use fastrand::Rng;
use serde_json::Value;

use crate::{
    BNFLS, cell, heading,
    process::{milliseconds, percentile},
    row,
    shapes::{Dialect, Shape},
};

const RULES: usize = 200;
const MUTANTS: usize = 40;

/// Puts another of the grammar's symbols in the place of one, on the right of some rule.
fn mutant(text: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<Vec<&str>> = text.lines().map(|line| line.split(' ').collect()).collect();
    let is_symbol = |word: &str| word.starts_with(['<', '"']);
    let mut places = Vec::new();
    for (line, words) in lines.iter().enumerate() {
        places.extend((2..words.len()).filter(|&at| is_symbol(words[at])).map(|at| (line, at)));
    }
    let (line, at) = places[rng.usize(..places.len())];
    let others: Vec<&str> =
        places.iter().map(|&(line, at)| lines[line][at]).filter(|&word| word != lines[line][at]).collect();
    lines[line][at] = others[rng.usize(..others.len())];
    lines.iter().map(|words| words.join(" ") + "\n").collect()
}

/// Returns whether the answer is yes, the output, and the milliseconds.
fn run(folder: &Path, arguments: &[&str]) -> (bool, Vec<u8>, f64) {
    let since = Instant::now();
    let output = Command::new(BNFLS).args(arguments).args(["--start", "r0"]).current_dir(folder).output().unwrap();
    (output.status.success(), output.stdout, milliseconds(since))
}

pub fn measure(folder: &Path) {
    let columns = ["Grammar", "Different", "Within 1 s", "Same", "Unknown", "Median", "95th", "Median / `check`"];
    heading("Comparing with one symbol changed, 200 rules (ms)", &columns);
    for shape in Shape::ALL {
        let (text, mut rng) = (shape.text(RULES, Dialect::Bnf), Rng::with_seed(1));
        std::fs::write(folder.join("first.bnf"), &text).unwrap();
        let (mut verdicts, mut times, mut checks) = (Vec::new(), Vec::new(), Vec::new());
        for _ in 0..MUTANTS {
            std::fs::write(folder.join("second.bnf"), mutant(&text, &mut rng)).unwrap();
            let (_, output, time) = run(folder, &["compare", "--format", "json", "first.bnf", "second.bnf"]);
            let mut answer: Value = serde_json::from_slice(&output).unwrap();
            for (key, expected) in [("only_first_text", [true, false]), ("only_second_text", [false, true])] {
                let Some(sentence) = answer[key].as_str() else { continue };
                let accepted =
                    ["first.bnf", "second.bnf"].map(|file| run(folder, &["parse", file, "--input", sentence]).0);
                assert_eq!(accepted, expected, "{sentence}");
            }
            verdicts.push(answer["verdict"].take());
            times.push(time);
            checks.push(run(folder, &["check", "first.bnf"]).2);
        }
        let count = |verdict: &str, most: f64| {
            verdicts.iter().zip(&times).filter(|&(found, &time)| found == verdict && time <= most).count().to_string()
        };
        let counts = [("different", f64::MAX), ("different", 1_000.0), ("same", f64::MAX), ("unknown", f64::MAX)]
            .map(|(verdict, most)| count(verdict, most));
        let median = percentile(&mut times, 50);
        let figures = [median, percentile(&mut times, 95), median / percentile(&mut checks, 50)].map(Some).map(cell);
        row(&[vec![shape.name().to_owned()], counts.to_vec(), figures.to_vec()].concat());
    }
}
