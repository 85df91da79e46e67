//! Times `bnfls parse` and the three generated parsers on JSON of two sizes, and the Rust one beside its peers.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use serde_json::json;

use crate::{
    BNFLS,
    process::{Cost, cost},
};

const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/json.ebnf");

fn document(bytes: usize) -> String {
    let record = json!({ "id": 12345, "name": "Ada \"the first\" é", "score": -1.5e-7, "tags": ["a", "b", null, true], "at": { "x": [0, 1] } });
    let record = format!("{record:#}");
    format!("[{}]", vec![record.as_str(); bytes / (record.len() + 1)].join(","))
}

fn documents(folder: &Path) -> [PathBuf; 2] {
    [1_000_000, 10_000_000].map(|bytes| {
        let path = folder.join(format!("{bytes}.json"));
        std::fs::write(&path, document(bytes)).unwrap();
        path
    })
}

/// Builds the program in `trees`, which holds the parsers of bnfls and lelwel and `serde_json`, and runs each of them.
pub fn measure_trees(folder: &Path) -> Vec<(&'static str, [Cost; 2])> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/benches/trees");
    for (from, to) in [("manifest.toml", "Cargo.toml"), ("trees.rs", "trees.rs"), ("json.llw", "json.llw")] {
        std::fs::copy(source.join(from), folder.join(to)).unwrap();
    }
    let code = Command::new(BNFLS).args(["generate", GRAMMAR, "--lang", "rust"]).output().unwrap().stdout;
    std::fs::write(folder.join("bnfls.rs"), code).unwrap();
    for step in [&["llw", "json.llw"][..], &["cargo", "build", "--quiet", "--release", "--target-dir", "built"]] {
        assert!(Command::new(step[0]).args(&step[1..]).current_dir(folder).status().unwrap().success());
    }
    let sizes = documents(folder);
    let measure = |parser| {
        let run = |input: &PathBuf| cost(&["built/release/trees", parser], folder, Some(input));
        (parser, sizes.each_ref().map(|input| run(input).filter(|cost| cost.is_success).expect("it accepts the JSON")))
    };
    ["build_tree", "parse", "lelwel", "serde_json"].map(measure).to_vec()
}

pub fn measure(folder: &Path, report: impl Fn(&str, [f64; 2])) {
    let sizes = documents(folder);
    for (language, file) in [("rust", "json.rs"), ("c", "json.c"), ("python", "parser.py")] {
        let code =
            Command::new(BNFLS).args(["generate", GRAMMAR, "--main", "--lang", language]).output().unwrap().stdout;
        std::fs::write(folder.join(file), code).unwrap();
    }
    for compiler in [["rustc", "-O", "json.rs", "-o", "rust"], ["cc", "-O2", "json.c", "-o", "c"]] {
        assert!(Command::new(compiler[0]).args(&compiler[1..]).current_dir(folder).status().unwrap().success());
    }
    let parse = [BNFLS, "parse", GRAMMAR, "--input-file", "-"];
    for (name, command) in
        [("bnfls parse", &parse[..]), ("Rust", &["./rust"]), ("C", &["./c"]), ("Python", &["python3", "parser.py"])]
    {
        report(
            name,
            sizes.each_ref().map(|input| {
                cost(command, folder, Some(input)).filter(|cost| cost.is_success).expect("it accepts the JSON").time
            }),
        );
    }
}
