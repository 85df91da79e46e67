//! Times `bnfls parse` and the three generated parsers on JSON of two sizes.

use std::{path::Path, process::Command};

use serde_json::json;

use crate::{BNFLS, process::cost};

const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/json.ebnf");

fn document(bytes: usize) -> String {
    let record = json!({ "id": 12345, "name": "Ada \"the first\" é", "score": -1.5e-7, "tags": ["a", "b", null, true], "at": { "x": [0, 1] } });
    let record = format!("{record:#}");
    format!("[{}]", vec![record.as_str(); bytes / (record.len() + 1)].join(","))
}

pub fn measure(folder: &Path, report: impl Fn(&str, [f64; 2])) {
    let sizes = [1_000_000, 10_000_000].map(|bytes| {
        let path = folder.join(format!("{bytes}.json"));
        std::fs::write(&path, document(bytes)).unwrap();
        path
    });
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
