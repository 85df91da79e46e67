//! A grammar in several files, on the command line and in an editor.

use std::process::Command;

use expect_test::expect;
use serde_json::{Value, json};

use crate::{
    client::Client,
    editor::{able_client, problems},
    program::{BNFLS, Folder, column, each, read},
};

const MAIN: &str = "// bnfls: import parts/value.bnf\n<list> ::= <value> <more>\n<more> ::= \",\" <list> | ε\n";
const VALUE: &str = "<value> ::= \"n\" | \"[\" <list> \"]\"\n";
const CLASHING_VALUE: &str = "<value> ::= \"n\" | \"n\" \"!\" | \"[\" <list> \"]\"";

fn list_with(value: &str) -> Folder {
    Folder::with(&[("main.bnf", MAIN), ("parts/value.bnf", value)])
}

/// Each file's path, with the codes of its diagnostics.
fn checked(folder: &Folder, arguments: &[&str]) -> Value {
    let report = folder.bnfls(&[&["check", "--format", "json"], arguments].concat()).json();
    each(&report["files"]).map(|file| json!([file["path"], column(&file["diagnostics"], "code")])).collect()
}

#[test]
fn imported_rules_belong_to_the_grammar() {
    let folder = list_with(VALUE);
    expect![[r#"
        main.bnf: LL(1) (3 rules in 2 files, bnf notation, start <list>)
        exit 0
    "#]]
    .assert_eq(&folder.bnfls(&["check", "main.bnf"]).transcript());
    assert_eq!(folder.bnfls(&["parse", "main.bnf", "--input", "n, [n, n]"]).status, 0);
    assert_eq!(folder.shell("bnfls parse - --input '[n]' < main.bnf").status, 0);
    let converted = folder.bnfls(&["convert", "main.bnf", "--to", "w3c"]).out;
    assert!(converted.contains("value ::=") && !converted.contains("import"), "{converted}");
}

#[test]
fn a_finding_lands_in_its_own_file_however_the_files_are_named() {
    let folder = list_with(CLASHING_VALUE);
    let both = json!([["main.bnf", []], ["parts/value.bnf", ["first-first"]]]);
    assert_eq!(checked(&folder, &["main.bnf"]), both);
    assert_eq!(checked(&folder, &["parts/value.bnf", "main.bnf"]), both);
    assert_eq!(checked(&folder, &["."]), json!([["./main.bnf", []], both[1]]));
    assert_eq!(checked(&folder, &["parts"]), json!([both[1]]));
    assert_eq!(
        checked(&folder, &["--alone", "parts"]),
        json!([["parts/value.bnf", ["first-first", "undefined-rule"]]])
    );
    assert!(folder.bnfls(&["check", "main.bnf"]).out.contains("--> parts/value.bnf:1:13"));
    let log = folder.bnfls(&["check", "--format", "sarif", "main.bnf"]).json();
    let place = &log["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(json!([place["artifactLocation"]["uri"], place["region"]["startLine"]]), json!(["parts/value.bnf", 1]));
}

#[test]
fn a_cycle_and_a_file_imported_twice_just_work() {
    let folder = Folder::with(&[
        ("a.bnf", "// bnfls: import b.bnf\n// bnfls: import \"sub dir/c.bnf\"\n<a> ::= <b> <c>\n"),
        ("b.bnf", "// bnfls: import a.bnf\n// bnfls: import ./sub dir/c.bnf\n// bnfls: start <b>\n<b> ::= \"b\" <c>\n"),
        ("sub dir/c.bnf", "// bnfls: import ../b.bnf\r\n<c> ::= \"c\" | \"(\" <a> \")\""),
    ]);
    expect![[r#"
        ./a.bnf: LL(1) (3 rules in 3 files, bnf notation, start <a>)
        exit 0
    "#]]
    .assert_eq(&folder.bnfls(&["check", "."]).transcript());
}

#[test]
fn a_failed_import_is_named_and_leaves_no_verdict() {
    let folder = Folder::with(&[("main.bnf", MAIN)]);
    expect![[r#"
        warning[bad-directive]: `parts/value.bnf` cannot be imported: no such file or directory
         --> main.bnf:1:18
          |
        1 | // bnfls: import parts/value.bnf
          |                  ^^^^^^^^^^^^^^^

        main.bnf: 1 failed import, so no verdict (2 rules, bnf notation, start <list>)
        exit 1
    "#]]
    .assert_eq(&folder.bnfls(&["check", "main.bnf"]).transcript());
    assert_eq!(folder.bnfls(&["check", "--format", "json", "main.bnf"]).json()["files"][0]["ll1"], Value::Null);
    assert_eq!(folder.bnfls(&["generate", "--lang", "c", "main.bnf"]).status, 2);
    assert_eq!(folder.bnfls(&["fmt", "main.bnf"]).status, 0);
}

#[cfg(unix)]
#[test]
fn only_ordinary_files_are_imported() {
    let folder = Folder::with(&[("main.bnf", "// bnfls: import pipe.bnf\n// bnfls: import .\nS → a\n")]);
    let output = folder.shell("mkfifo pipe.bnf && bnfls check main.bnf");
    assert_eq!(output.out.matches("cannot be imported: it is not an ordinary file").count(), 2, "{output:?}");
}

#[test]
fn the_size_limit_counts_all_the_files() {
    let half = format!("<x> ::= \"x\"\n/*{}*/\n", " ".repeat(5 << 20));
    let main = "// bnfls: import one.bnf\n// bnfls: import two.bnf\n<s> ::= <x>\n";
    let output =
        Folder::with(&[("main.bnf", main), ("one.bnf", &half), ("two.bnf", &half)]).bnfls(&["check", "main.bnf"]);
    assert_eq!(output.status, 2);
    assert!(output.out.contains("`two.bnf` cannot be imported: together the files are larger than"), "{output:?}");
}

#[test]
fn notations_mix_unless_only_one_has_a_lexer() {
    let folder = Folder::with(&[
        ("main.ebnf", "/* bnfls: import sign.ebnf */\nnumber ::= sign? \"1\"+\n"),
        ("sign.ebnf", "sign = \"+\" | \"-\" .\n"),
        ("other.ebnf", "/* bnfls: import digits.abnf */\nnumber ::= digits\n"),
        ("digits.abnf", "digits = 1*DIGIT / %x41-46\n"),
    ]);
    assert_eq!(folder.bnfls(&["parse", "main.ebnf", "--input", "- 1 1"]).status, 0);
    assert!(folder.bnfls(&["check", "other.ebnf"]).out.contains("it is in abnf notation, which does not mix with w3c"));
}

#[test]
fn chapters_in_markdown_make_one_grammar_and_are_walked_on_request() {
    let folder = Folder::with(&[
        ("index.md", "# The language\n\n<!-- bnfls: import lists.md -->\n\nEach chapter has a part of the grammar.\n"),
        ("lists.md", "# Lists\n\n<!-- bnfls: import items.md -->\n\n```ebnf\nlist ::= item (\",\" item)*\n```\n"),
        ("items.md", "# Items\n\n```ebnf\nitem ::= \"n\" | \"n\" \"!\"\n```\n"),
        ("README.md", "# About\n\nThere is no grammar in here.\n"),
    ]);
    assert_eq!(checked(&folder, &["."]), json!([]));
    assert_eq!(
        checked(&folder, &["--also", "md,y", "."]),
        json!([["./index.md", []], ["lists.md", []], ["items.md", ["first-first"]]])
    );
}

#[test]
fn in_antlr_the_importing_grammar_overrides_and_a_lexer_is_checked_through_its_parser() {
    let folder = Folder::with(&[
        (
            "Main.g4",
            "parser grammar Main;\noptions { tokenVocab = Words; }\nimport Base;\nall : list EOF ;\nitem : B ;\n",
        ),
        ("Base.g4", "parser grammar Base;\nlist : item (',' item)* ;\nitem : A ;\n"),
        ("Words.g4", "lexer grammar Words;\nA : 'a' ;\nB : 'b' ;\nCOMMA : ',' ;\n"),
    ]);
    assert_eq!(folder.bnfls(&["parse", "Main.g4", "--input", "b,b"]).status, 0);
    assert_eq!(folder.bnfls(&["parse", "Main.g4", "--input", "b,a"]).status, 1);
    let lexer = &folder.bnfls(&["check", "--format", "json", "Words.g4"]).json()["files"][0];
    assert_eq!(json!([lexer["path"], lexer["part_of"], lexer["start"]]), json!(["Words.g4", "Main.g4", "all"]));
}

#[test]
fn in_lark_a_module_keeps_the_names_that_are_not_asked_for() {
    let folder = Folder::with(&[
        ("main.lark", "%import .terms.sum -> total\nstart: atom total\natom: \"m\"\n"),
        ("terms.lark", "start: sum\nsum: atom (\"+\" atom)*\natom: \"t\"\n%ignore \"_\"\n"),
    ]);
    let status = |input: &str| folder.bnfls(&["parse", "main.lark", "--input", input]).status;
    assert_eq!(["mt+t", "mm", "tt", "t", "m_t"].map(status), [0, 1, 1, 1, 1]);
    let sets = folder.bnfls(&["sets", "--format", "json", "main.lark"]).json();
    assert_eq!(column(&sets["rules"], "name"), json!(["start", "atom", "terms.start", "total", "terms.atom"]));
}

#[test]
fn a_repair_is_written_to_the_file_that_has_the_rule() {
    let folder = list_with(CLASHING_VALUE);
    assert!(folder.bnfls(&["fix", "main.bnf"]).err.contains("changes parts/value.bnf, so it needs --write or --diff"));
    assert!(folder.bnfls(&["fix", "main.bnf", "--diff"]).out.starts_with("--- parts/value.bnf\n"));
    assert_eq!(folder.bnfls(&["fix", "main.bnf", "--write"]).status, 0);
    assert_eq!(read(folder.path("main.bnf")), MAIN);
    assert_eq!(folder.bnfls(&["check", "main.bnf"]).status, 0);
    assert_eq!(folder.bnfls(&["parse", "main.bnf", "--input", "n !, [n]"]).status, 0);
}

/// An editor on a folder.
struct Workspace {
    client: Client,
    folder: Folder,
    version: i64,
}

impl Workspace {
    fn new(folder: Folder) -> Self {
        let client = Client::spawn(Command::new(BNFLS).arg("--stdio")).unwrap();
        let mut workspace = Self { client, folder, version: 1 };
        let root = workspace.uri("");
        workspace.client.request("initialize", json!({ "capabilities": able_client(), "rootUri": root }));
        workspace.client.notify("initialized", json!({}));
        workspace
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.0.path().canonicalize().unwrap().join(name).display())
    }

    fn open(&mut self, name: &str) {
        let text = read(self.folder.path(name));
        let document = json!({ "uri": self.uri(name), "languageId": "bnf", "version": self.version, "text": text });
        self.client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn close(&mut self, name: &str) {
        self.client.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    fn type_in(&mut self, name: &str, text: &str) {
        self.version += 1;
        let document = json!({ "uri": self.uri(name), "version": self.version });
        self.client.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
    }

    /// Waits for the next diagnostics of a file that have these codes, and forgets those before them.
    #[track_caller]
    fn shows(&mut self, name: &str, codes: &[&str]) {
        let uri = self.uri(name);
        loop {
            let published = self.client.wait_for(|message| message["params"]["uri"] == uri).expect("diagnostics");
            if column(&problems(&published["params"]["diagnostics"]), "code") == json!(codes) {
                return;
            }
        }
    }

    fn ask(&mut self, method: &str, name: &str, (line, character): (u32, u32), mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri(name) });
        params["position"] = json!({ "line": line, "character": character });
        params["range"] = json!({ "start": params["position"], "end": params["position"] });
        self.client.request(&format!("textDocument/{method}"), params)["result"].take()
    }
}

#[test]
fn findings_follow_the_typing_in_another_file_whether_theirs_is_open_or_not() {
    let mut editor = Workspace::new(list_with("<value> ::= \"n\" <mark>\n<mark> ::= \"!\" | ε\n"));
    let clashing = MAIN.replace("\",\"", "\"!\"");
    editor.open("main.bnf");
    editor.shows("main.bnf", &[]);
    editor.type_in("main.bnf", &clashing);
    editor.shows("parts/value.bnf", &["first-follow"]);
    editor.type_in("main.bnf", MAIN);
    editor.shows("parts/value.bnf", &[]);
    editor.open("parts/value.bnf");
    editor.type_in("main.bnf", &clashing);
    editor.shows("parts/value.bnf", &["first-follow"]);
    editor.type_in("parts/value.bnf", "<other> ::= \"n\"\n");
    editor.shows("main.bnf", &["undefined-rule"]);
    // What was never saved goes with its window.
    editor.close("parts/value.bnf");
    editor.shows("main.bnf", &[]);
    editor.shows("parts/value.bnf", &["first-follow"]);
    editor.close("main.bnf");
    editor.shows("parts/value.bnf", &[]);
}

#[test]
fn a_file_that_appears_on_disk_is_noticed() {
    let mut editor = Workspace::new(Folder::with(&[("main.bnf", MAIN)]));
    editor.open("main.bnf");
    editor.shows("main.bnf", &["bad-directive"]);
    editor.folder.write("parts/value.bnf", VALUE);
    editor.shows("main.bnf", &[]);
}

#[test]
fn an_importer_elsewhere_in_the_workspace_is_found() {
    let main = MAIN.replace("parts/", "../parts/");
    let mut editor = Workspace::new(Folder::with(&[("lang/main.bnf", &main), ("parts/value.bnf", VALUE)]));
    editor.open("parts/value.bnf");
    editor.shows("parts/value.bnf", &[]);
}

#[test]
fn navigation_and_edits_cross_files_from_a_part_that_is_opened_alone() {
    let mut editor = Workspace::new(list_with(CLASHING_VALUE));
    let (part, main) = ("parts/value.bnf", editor.uri("main.bnf"));
    editor.open(part);
    let definition = editor.ask("definition", part, (0, 35), json!({}));
    assert_eq!(json!([definition[0]["uri"], definition[0]["range"]["start"]["line"]]), json!([main, 1]));
    let references = editor.ask("references", part, (0, 35), json!({ "context": { "includeDeclaration": false } }));
    assert_eq!(column(&references, "uri"), json!([main, editor.uri(part)]));
    assert_eq!(each(&editor.ask("documentHighlight", part, (0, 35), json!({}))).len(), 1);
    assert_eq!(column(&editor.ask("documentSymbol", part, (0, 0), json!({})), "name"), json!(["value"]));
    assert_eq!(editor.ask("semanticTokens/full", part, (0, 0), json!({}))["data"][0], 0);
    let renamed = editor.ask("rename", part, (0, 2), json!({ "newName": "item" }));
    assert_eq!(
        column(&renamed["documentChanges"], "textDocument"),
        json!([{ "uri": main, "version": null }, { "uri": editor.uri(part), "version": 1 }])
    );
    let actions = editor.ask("codeAction", part, (0, 13), json!({ "context": { "diagnostics": [] } }));
    let change = &actions[0]["edit"]["documentChanges"][0];
    assert_eq!(
        json!([change["textDocument"]["uri"], change["edits"][0]["range"]["start"]["line"]]),
        json!([editor.uri(part), 0])
    );
}

#[test]
fn a_rename_reaches_every_grammar_that_shares_the_rule() {
    let folder = Folder::with(&[
        ("one.bnf", "// bnfls: import shared.bnf\n<one> ::= <digit>\n"),
        ("two.bnf", "// bnfls: import shared.bnf\n<two> ::= <digit> <digit>\n"),
        ("shared.bnf", "<digit> ::= \"0\" | \"1\"\n"),
    ]);
    let mut editor = Workspace::new(folder);
    editor.open("one.bnf");
    let changes = editor.ask("rename", "one.bnf", (1, 12), json!({ "newName": "bit" }))["documentChanges"].take();
    let counts: Value =
        each(&changes).map(|file| json!([file["textDocument"]["uri"], each(&file["edits"]).len()])).collect();
    assert_eq!(counts, json!([[editor.uri("one.bnf"), 1], [editor.uri("shared.bnf"), 1], [editor.uri("two.bnf"), 2]]));
    assert_eq!(editor.ask("rename", "one.bnf", (1, 12), json!({ "newName": "two" })), Value::Null);
}

#[test]
fn an_imported_file_is_judged_by_its_own_notation() {
    let with = |main: &str, part: &str| {
        let folder = Folder::with(&[("main.bnf", &format!("// bnfls: import part.bnf\n{main}")), ("part.bnf", part)]);
        checked(&folder, &["main.bnf"])
    };
    let bare = with("top ::= 'a' pair\n", "pair -> left ^ right\nleft -> x\nright -> y\n");
    assert_eq!(bare, json!([["main.bnf", []], ["part.bnf", []]]));
    let slip = with("top = 'a' pair\n", "pair ::= 'x' | 'y' more\nmore ::= 'm'\nmore = w pair\n");
    assert_eq!(slip, json!([["main.bnf", []], ["part.bnf", ["skipped-text"]]]));
}
