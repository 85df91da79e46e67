//! What reaches a terminal, a pipe and the disk.
#![cfg(target_os = "linux")]

use crate::program::{Folder, bnfls, each};

#[test]
fn a_reader_that_leaves_early_changes_neither_the_answer_nor_the_work() {
    let folder = Folder::with(&[("g.bnf", "S → a | a b\n")]);
    for (command, status) in [("sets", 0), ("check", 1), ("fix --diff --write", 0), ("check", 0)] {
        let output = folder.shell(&format!("mkfifo p; (exec 3< p) & exec 4> p; wait; rm p; bnfls {command} g.bnf >&4"));
        assert!(output.status == status && !output.err.contains("error"), "{command}: {output:?}");
    }
}

#[test]
fn no_control_character_of_a_grammar_or_its_name_reaches_a_terminal() {
    let grammar = "// \x1b[2J\n<s> ::= \"\x1b[31m\u{9b}\" <t> | \"\x1b[31m\u{9b}\" \"x\" // bnfls: \u{9b}\n".to_owned()
        + "<t> ::= \"a literal that is long enough for this not to be taken as binary data\"\n";
    let folder = Folder::with(&[("g\x1b[2J.bnf", &grammar)]);
    let commands = [
        "check",
        "check --format json",
        "sets",
        "table --format csv",
        "fmt",
        "fix --diff",
        "convert --to w3c",
        "parse --trace --input x",
        "items",
        "automaton",
        "sentences",
        "sets g*",
    ];
    for command in commands {
        let on_terminal = "import pty, sys; pty.spawn(sys.argv[1:])";
        let seen = folder.shell(&format!("python3 -c '{on_terminal}' bnfls {command} g*")).out;
        assert!(seen.len() > 20 && !seen.contains(['\x1b', '\u{9b}']), "{command}: {seen:?}");
    }
    // Into a file, a grammar is data.
    assert!(folder.shell("bnfls fmt g*").out.contains("\"\x1b[31m\u{9b}\""));
}

#[test]
fn a_write_keeps_hard_links_and_the_owner() {
    let folder = Folder::with(&[("g.bnf", "S → a | a b\n"), ("h.bnf", "S → a | a b\n")]);
    let failed = folder.shell("ln g.bnf twin; trap '' XFSZ; ulimit -f 0; bnfls fix --write g.bnf; cat twin");
    assert_eq!(failed.out, "S → a | a b\n");
    let output = folder.shell("bnfls fix --write g.bnf; stat -c %h g.bnf; cat twin");
    assert_eq!(output.out, "2\nS → a S'\nS' → ε | b\n");
    // Only root can give a file away. For others this shows that it stays theirs.
    let owner = "stat -c %u:%g h.bnf";
    let output = folder.shell(&format!("chown 12:34 h.bnf; {owner}; bnfls fix --write h.bnf && {owner}"));
    let owners: Vec<&str> = output.out.lines().collect();
    assert_eq!(owners[0], owners[1]);
}

#[test]
fn a_write_that_a_signal_ends_leaves_no_file_behind() {
    let folder = Folder::with(&[("g.bnf", "S → a | a b\n")]);
    let output = folder.shell("(ulimit -c 0; ulimit -f 0; bnfls fix --write g.bnf); kill -l $?; ls -A; cat g.bnf");
    assert_eq!(output.out, "XFSZ\ng.bnf\nS → a | a b\n");
}

#[test]
fn a_diff_applies_to_the_file_as_it_is_on_disk() {
    let files: [(&str, &[u8]); 5] = [
        ("marked.bnf", b"\xef\xbb\xbf<s>  ::= \"a\" | \"a\" \"b\"\r\n"),
        ("latin.bnf", b"// caf\xe9\n<s>  ::= \"\xe9\" | \"\xe9\" \"b\"\n"),
        ("two words.bnf", b"<s>  ::= \"a\" | \"a\" \"b\""),
        ("old\tmac.bnf", b"// One.\r<s>  ::= \"a\" | \"a\" \"b\"\r"),
        ("plain.bnf", b"<s>  ::= \"a\" | \"a\" \"b\"\n"),
    ];
    for command in ["fix", "fmt"] {
        for (name, bytes) in files {
            let folder = Folder::with(&[]);
            folder.write(name, bytes);
            folder.write("written", bytes);
            let script = format!(
                "bnfls {command} --write written; bnfls {command} --diff *.bnf | patch -p0 && cmp *.bnf written"
            );
            let output = folder.shell(&script);
            assert_eq!(output.status, 0, "{command} {name}: {output:?}");
        }
    }
}

#[test]
fn sarif_doubles_braces_and_explains_each_rule() {
    let log = bnfls(&["check", "--format", "sarif"], "<s> ::= \"{0}\" | \"{0}\" \"x\"\n").json();
    let run = &log["runs"][0];
    assert!(run["results"][0]["message"]["text"].as_str().unwrap().starts_with("on `\"{{0}}\"`"));
    for rule in each(&run["tool"]["driver"]["rules"]) {
        let [help, meaning] = ["help", "shortDescription"].map(|field| rule[field]["text"].as_str().unwrap());
        assert!(help.len() > meaning.len(), "docs/diagnostics.md has no section on {}", rule["id"]);
    }
}
