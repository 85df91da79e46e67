//! `fix` and `fmt`.

use expect_test::expect;
use serde_json::json;

use crate::program::{Folder, bnfls, notation_samples, read, sets};

fn fixed(file: &str) -> String {
    bnfls(&["fix"], read(format!("tests/textbook/{file}.bnf"))).transcript()
}

#[test]
fn fix_writes_what_a_teacher_would() {
    expect![[r#"
        E -> T E'
        E' -> + T E' | ε
        T -> F T'
        T' -> * F T' | ε
        F -> ( E ) | id
        step: removed the left recursion of `T`
        step: removed the left recursion of `E`
        <stdin>: LL(1) after 2 steps
        exit 0
        E → TE'
        E' → +TE'/ε
        T → FT'
        T' → *FT'/ε
        F → id
        step: removed the left recursion of `T`
        step: removed the left recursion of `E`
        <stdin>: LL(1) after 2 steps
        exit 0
        DECL → TYPE LIST
        TYPE → int | real
        LIST → id LIST'
        LIST' → ε | , LIST
        step: left-factored `id` out of `LIST`
        <stdin>: LL(1) after 1 step
        exit 0
        stmt → name stmt' | skip
        stmt' → ε | args
        step: settled a conflict of `stmt` by substituting `call` and left-factoring
        step: removed `call`, which nothing uses any more
        <stdin>: LL(1) after 2 steps
        exit 0
    "#]]
    .assert_eq(&["expression", "expression-unspaced", "common-prefix", "pitfall-hidden-prefix"].map(fixed).concat());
    expect![[r#"
        E → T E'
        E' → + T E' | ε
        T → F T'
        T' → * F T' | ε
        F → ( E ) | id
        step: split `E` into levels, assuming `*` (left) before `+` (left)
        step: removed the left recursion of `T`
        step: removed the left recursion of `E`
        note: for another precedence, first give each level a comment such as `bnfls: left +`, the loosest first
        <stdin>: LL(1) after 3 steps
        exit 0
    "#]]
    .assert_eq(&bnfls(&["fix"], "E → E + E | E * E | ( E ) | id\n").transcript());
    assert_eq!(bnfls(&["fix"], "S → S ( S ) S | ε\n").out, "S → ( S ) S | ε\n");
}

#[test]
fn fix_says_what_remains_and_why() {
    expect![[r#"
        <Pal> ::= <empty> | 0 <Pal> 0 | 1 <Pal> 1
        <empty> ::=
        remains: on `0`, the parser cannot tell whether `<Pal>` is there or empty
          why: no small rewrite was found; the language may have no LL(1) grammar
        remains: on `1`, the parser cannot tell whether `<Pal>` is there or empty
          why: no small rewrite was found; the language may have no LL(1) grammar
        <stdin>: 2 conflicts left after 0 steps
        exit 1
        S → iEtSS1/a
        S1 → eS/ε
        E → b
        remains: on `e`, the parser cannot tell whether `S1` is there or empty
          why: it is the dangling else, which no LL(1) grammar describes
        <stdin>: 1 conflict left after 0 steps
        exit 1
        loop → loop x | loop y
        remains: `loop` is left-recursive: it can begin with itself
          why: the rule derives no sentence, so there is nothing to rewrite it to
        <stdin>: 1 conflict left after 0 steps
        exit 1
    "#]]
    .assert_eq(&["palindromes", "dangling-else", "pitfall-no-way-out"].map(fixed).concat());
}

#[test]
fn fix_keeps_to_one_kind_of_rewrite_and_leaves_other_rules_byte_for_byte() {
    let grammar = "S  ->   L\tP   // as it was \nL -> L x | y\nP -> p | p q\n";
    let only = |kind: &str| bnfls(&["fix", "--only", kind], grammar).out;
    assert_eq!(only("left-factor"), grammar.replace("p | p q", "p P'\nP' -> ε | q"));
    assert_eq!(only("left-recursion"), grammar.replace("L x | y", "y L'\nL' -> x L' | ε"));
    expect![[r#"
        --- <stdin>
        +++ <stdin>
        @@ -1,3 +1,4 @@
         S  ->   L	P   // as it was 
         L -> L x | y
        -P -> p | p q
        +P -> p P'
        +P' -> ε | q
    "#]]
    .assert_eq(&bnfls(&["fix", "--diff", "--only", "left-factor"], grammar).out);
}

#[test]
fn a_file_with_a_syntax_error_is_not_touched() {
    let text = "<a>   ::= \"x\" | \"x\" <b>\n<b> ::= \"open\n";
    let folder = Folder::with(&[("g.bnf", text)]);
    for command in ["fix", "fmt"] {
        let output = folder.bnfls(&[command, "--write", "g.bnf"]);
        assert!(output.status == 2 && output.err.contains("not closed"), "{output:?}");
        assert_eq!(read(folder.path("g.bnf")), text);
    }
}

#[test]
fn fmt_aligns_and_keeps_comments_and_strings() {
    let grammar =
        "// top\n<a>::=<long-name>   \"x  y\"|\"z\" // why\n<long-name>  ::=  \"p\"\n|\"q\"   \n\n<c> ::= ε\n";
    let formatted = bnfls(&["fmt"], grammar).out;
    expect![[r#"
        // top
        <a>         ::= <long-name> "x  y" | "z" // why
        <long-name> ::= "p"
                      | "q"

        <c> ::= ε
    "#]]
    .assert_eq(&formatted);
    assert_eq!([grammar, &formatted].map(|text| bnfls(&["fmt", "--check"], text).status), [1, 0]);
    let mut editor = crate::editor::Editor::open(grammar);
    let edits = editor.ask("formatting", json!({ "options": { "tabSize": 4, "insertSpaces": true } }));
    editor.apply_edits(&edits);
    assert_eq!(editor.text, formatted);
}

#[test]
fn fmt_is_idempotent_and_keeps_the_sets_in_each_notation() {
    for (name, text) in notation_samples() {
        let formatted = bnfls(&["fmt"], &text).out;
        assert_eq!((sets(&formatted), bnfls(&["fmt"], &formatted).out), (sets(&text), formatted), "{name}");
    }
}

#[test]
fn fmt_keeps_the_spelling_of_an_exception_and_the_reading_of_a_long_file() {
    let padded: String = (0..150).map(|rule| format!("r{rule}{:200}::= r{}\n", "", rule + 1)).collect();
    let grammar = format!("{padded}r150 ::= r0 - ('a'|'b') | #x20 | '\\t'\n");
    let formatted = bnfls(&["fmt"], &grammar).out;
    assert!(formatted.len() < grammar.len() / 4);
    assert_eq!(sets(formatted), sets(grammar));
}

#[test]
fn fmt_takes_several_files_as_a_hook_gives_them() {
    let folder = Folder::with(&[("a.bnf", "S  →  a\n"), ("b.bnf", "S → b\n"), ("c.bnf", "S   → c\n")]);
    assert_eq!(folder.bnfls(&["fmt", "--check", "a.bnf", "b.bnf"]).status, 1);
    assert_eq!(folder.bnfls(&["fmt", "--write", "a.bnf", "missing.bnf", "c.bnf"]).status, 2);
    assert_eq!(folder.bnfls(&["fmt", "--check", "."]).status, 0);
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_fails_says_why_and_loses_nothing() {
    let text = "S → a | a b\n";
    let folder = Folder::with(&[("g.bnf", text)]);
    let failures = [
        ("chmod 444 g.bnf; bnfls fix --write g.bnf", "read-only"),
        ("chmod 640 g.bnf; trap '' XFSZ; ulimit -f 0; bnfls fix --write g.bnf", "too large"),
        ("bnfls sets g.bnf > /dev/full", "no space left"),
        ("bnfls report g.bnf -o /dev/full", "no space left"),
        ("bnfls report g.bnf -o ./g.bnf", "overwrite"),
    ];
    for (script, cause) in failures {
        let output = folder.shell(script);
        assert!(output.status == 2 && output.err.contains(cause), "{script}: {output:?}");
        assert_eq!((read(folder.path("g.bnf")), folder.shell("ls -A").out), (text.to_owned(), "g.bnf\n".to_owned()));
    }
    let output = folder.shell("ln -s g.bnf link; bnfls fix --write link; stat -c '%a %F' g.bnf link; cat g.bnf");
    assert_eq!(output.out, "640 regular file\n777 symbolic link\nS → a S'\nS' → ε | b\n");
}

#[test]
fn a_rewrite_that_would_change_the_guessed_start_is_left_out_for_that_reason() {
    let grammar =
        "sum ::= num | sum '+' num\nnum ::= sign* '0'\nsign ::= '-'\nshow ::= how sum\nhow ::= 'a'\nother ::= 'o'\n";
    let left = bnfls(&["fix"], grammar);
    assert!(left.status == 1 && left.err.contains("another start rule"), "{}", left.err);
    assert_eq!(bnfls(&["fix"], format!("// bnfls: start sum\n{grammar}")).status, 0);
}
