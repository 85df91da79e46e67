//! What the fuzzers have found, in `tests/finds`.

use bnfls_oracle::fuzz;

#[test]
fn every_find_stays_mended() {
    let targets = [
        ("parser", fuzz::parser as fn(&str)),
        ("edits", fuzz::edits),
        ("formatter", fuzz::formatter),
        ("rewrites", fuzz::rewrites),
    ];
    let mut replayed = 0;
    for (name, target) in targets {
        for file in std::fs::read_dir(format!("tests/finds/{name}")).into_iter().flatten() {
            let path = file.unwrap().path();
            println!("{}", path.display());
            target(&String::from_utf8_lossy(&std::fs::read(path).unwrap()));
            replayed += 1;
        }
    }
    assert!(replayed > 0);
}
