//! Sets `bnfls classify` beside Bison, which gets the very same files: each grammar as plain rules, and mutants of it.

use std::{path::Path, process::Stdio};

use bnfls_oracle::{naive::Plain, read};
use serde_json::Value;

use crate::{BNFLS, cell, heading, process, row};

/// The seconds of processor time after which a program is stopped. What it has printed by then counts.
const MOST_SECONDS: u64 = 20;
/// Of each grammar, unless `BNFLS_MUTANTS` says otherwise.
const MUTANTS: usize = 10;

struct Run {
    output: String,
    milliseconds: f64,
    megabytes: f64,
}

/// In processor time, with both streams of output together.
fn run(words: &[&str], folder: &Path) -> Run {
    let timed = [&["time", "--format=%U %S %M", "--output", "cost"], words].concat();
    let mut command = process::capped(&timed, MOST_SECONDS);
    let output = command.current_dir(folder).env("LC_ALL", "C").stderr(Stdio::piped()).output().unwrap();
    let cost = std::fs::read_to_string(folder.join("cost")).unwrap();
    let figures: Vec<f64> = cost.lines().last().unwrap().split(' ').map(|figure| figure.parse().unwrap()).collect();
    Run {
        output: String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned(),
        milliseconds: (figures[0] + figures[1]) * 1000.0,
        megabytes: figures[2] / 1024.0,
    }
}

fn name(file: &str) -> String {
    Path::new(file).file_name().unwrap().to_string_lossy().into_owned()
}

fn plain(file: &str) -> Plain {
    Plain::of(&read(&std::fs::read_to_string(file).unwrap()))
}

/// Only mutants with an LALR(1) conflict are kept, as the others need no search.
pub fn ambiguity(files: &[String], folder: &Path) {
    let count = std::env::var("BNFLS_MUTANTS").map_or(MUTANTS, |count| count.parse().unwrap());
    let columns = ["Grammar", "Mutants", "bnfls decides", "Bison decides", "Only Bison", "bnfls ms", "Bison ms"];
    heading("Ambiguity of mutants", &columns);
    let mut total_times = [0.0; 2];
    for file in files {
        let (original, mut rng) = (plain(file), fastrand::Rng::with_seed(0));
        let mutants = (0..count * 50).map(|_| original.mutant(&mut rng).yacc(""));
        let has_conflict = |text: &String| read(text).is_settled_as(bnfls_classes::lr::Kind::Lalr1) == Some(false);
        let (mut counts, mut times) = ([0; 4], [0.0; 2]);
        for text in mutants.filter(has_conflict).take(count) {
            std::fs::write(folder.join("g.y"), text).unwrap();
            let ours = run(&[BNFLS, "classify", "--format", "json", "g.y"], folder);
            let theirs = run(&["bison", "-fsyntax-only", "-Wcex", "g.y"], folder);
            let is_ambiguous = serde_json::from_str::<Value>(&ours.output).unwrap()["ambiguous"].as_bool();
            // Where it finds no ambiguity, it prints `First example:` and `Second example:`.
            let is_found_by_bison = theirs.output.contains("  Example: ");
            assert!(!(is_found_by_bison && is_ambiguous == Some(false)), "Bison refutes a proof:\n{}", theirs.output);
            let facts = [true, is_ambiguous.is_some(), is_found_by_bison, is_found_by_bison && is_ambiguous.is_none()];
            for (count, holds) in counts.iter_mut().zip(facts) {
                *count += usize::from(holds);
            }
            times = [times[0] + ours.milliseconds, times[1] + theirs.milliseconds];
        }
        total_times = [total_times[0] + times[0], total_times[1] + times[1]];
        row(&[&[name(file)][..], &counts.map(|count| count.to_string()), &times.map(Some).map(cell)].concat());
    }
    println!("\nBison's time / ours: {} (the goal is 10 or more)", cell(Some(total_times[1] / total_times[0])));
}

/// All of `classify` against Bison's LALR(1) tables alone.
pub fn lalr(files: &[String], folder: &Path) {
    heading("LALR(1)", &["Grammar", "As written, ms", "MB", "As plain rules, ms", "MB", "Bison ms", "MB"]);
    for file in files {
        std::fs::write(folder.join("g.y"), plain(file).yacc("")).unwrap();
        let runs = [
            run(&[BNFLS, "classify", file], folder),
            run(&[BNFLS, "classify", "g.y"], folder),
            run(&["bison", "-fsyntax-only", "-Wnone", "g.y"], folder),
        ];
        let figures = runs.iter().flat_map(|run| [run.milliseconds, run.megabytes]).map(Some).map(cell);
        row(&std::iter::once(name(file)).chain(figures).collect::<Vec<_>>());
    }
}
