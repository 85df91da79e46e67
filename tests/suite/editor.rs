//! An editor with one document open in `bnfls`. It counts columns in UTF-16, by code of its own.

use std::{ops::Range, process::Command};

use serde_json::{Value, json};

use crate::{
    client::Client,
    program::{BNFLS, each},
};

pub struct Editor {
    pub client: Client,
    pub capabilities: Value,
    pub uri: String,
    pub text: String,
    pub version: i64,
    /// From the marks `$0` and `$1` in the text that was opened.
    pub selection: Range<usize>,
}

pub fn able_client() -> Value {
    json!({
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        },
        "workspace": { "applyEdit": true, "workspaceEdit": { "documentChanges": true } },
    })
}

/// Asks for its diagnostics, and can be told to ask again.
pub fn pulling_client() -> Value {
    json!({ "textDocument": { "diagnostic": {} }, "workspace": { "diagnostics": { "refreshSupport": true } } })
}

/// Diagnostics without the hints that only mark another alternative of a conflict.
pub fn problems(marks: &Value) -> Value {
    let is_hint = |mark: &Value| mark["severity"] == 4;
    let is_rival =
        |mark: &Value| is_hint(mark) && each(marks).any(|other| !is_hint(other) && other["code"] == mark["code"]);
    each(marks).filter(|mark| !is_rival(mark)).cloned().collect()
}

impl Editor {
    pub fn open(text: &str) -> Self {
        Self::open_with(json!({ "capabilities": able_client() }), "untitled:Untitled-1", text)
    }

    pub fn open_with(initialize: Value, uri: &str, marked: &str) -> Self {
        let mut client = Client::spawn(Command::new(BNFLS).arg("--stdio")).unwrap();
        let capabilities = client.request("initialize", initialize)["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        let (before, rest) = marked.split_once("$0").unwrap_or(("", marked));
        let (selected, after) = rest.split_once("$1").filter(|_| marked.contains("$0")).unwrap_or(("", rest));
        let (text, selection) = ([before, selected, after].concat(), before.len()..before.len() + selected.len());
        client.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "languageId": "bnf", "version": 1, "text": text } }),
        );
        Self { client, capabilities, uri: uri.to_owned(), text, version: 1, selection }
    }

    pub fn position(&self, offset: usize) -> Value {
        let before = self.text[..offset].replace("\r\n", "\n").replace('\r', "\n");
        json!({ "line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().encode_utf16().count() })
    }

    pub fn range(&self, range: Range<usize>) -> Value {
        json!({ "start": self.position(range.start), "end": self.position(range.end) })
    }

    fn offsets(&self, range: &Value) -> Range<usize> {
        let offset = |position: &Value| {
            (0..=self.text.len()).find(|&at| {
                self.text.is_char_boundary(at)
                    && self.position(at) == *position
                    && !(self.text[..at].ends_with('\r') && self.text[at..].starts_with('\n'))
            })
        };
        offset(&range["start"]).expect("a place in the text")..offset(&range["end"]).expect("a place in the text")
    }

    pub fn slice(&self, range: &Value) -> &str {
        &self.text[self.offsets(range)]
    }

    /// Does not wait for the server.
    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        let change = json!({ "range": self.range(range.clone()), "text": text });
        self.text.replace_range(range, text);
        self.send_changes(json!([change]));
    }

    pub fn send_changes(&mut self, changes: Value) {
        self.version += 1;
        self.client.notify(
            "textDocument/didChange",
            json!({ "textDocument": { "uri": self.uri, "version": self.version }, "contentChanges": changes }),
        );
    }

    /// Waits for diagnostics whose [`problems`] meet a condition, and gives those.
    pub fn diagnostics_where(&mut self, holds: impl Fn(&Value) -> bool) -> Value {
        problems(&self.marks_where(|marks| holds(&problems(marks))))
    }

    pub fn marks_where(&mut self, holds: impl Fn(&Value) -> bool) -> Value {
        let version = self.version;
        let is_wanted = |message: &Value| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["version"] == version
                && holds(&message["params"]["diagnostics"])
        };
        self.client.wait_for(is_wanted).expect("diagnostics")["params"]["diagnostics"].take()
    }

    /// The next that are published for the current version.
    pub fn diagnostics(&mut self) -> Value {
        self.diagnostics_where(|_| true)
    }

    /// The response to a request about the document and the selection.
    pub fn request(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri });
        params["position"] = self.position(self.selection.start);
        params["range"] = self.range(self.selection.clone());
        self.client.request(method, params)
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.request(&format!("textDocument/{method}"), params);
        assert!(response["error"].is_null(), "{response}");
        response["result"].take()
    }

    pub fn hover(&mut self) -> String {
        self.ask("hover", json!({}))["contents"]["value"].as_str().unwrap_or_default().to_owned()
    }

    pub fn actions(&mut self) -> Value {
        self.ask("codeAction", json!({ "context": { "diagnostics": [] } }))
    }

    pub fn apply_edits(&mut self, edits: &Value) {
        each(edits)
            .rev()
            .for_each(|edit| self.replace(self.offsets(&edit["range"]), edit["newText"].as_str().unwrap()));
    }

    pub fn apply(&mut self, edit: &Value) {
        assert_eq!(edit["documentChanges"][0]["textDocument"], json!({ "uri": self.uri, "version": self.version }));
        self.apply_edits(&edit["documentChanges"][0]["edits"]);
    }

    /// Applies the first action whose title holds `words`, and returns the title.
    #[track_caller]
    pub fn choose(&mut self, words: &str) -> String {
        let actions = self.actions();
        let action = each(&actions).find(|action| action["title"].as_str().unwrap().contains(words));
        let action = action.unwrap_or_else(|| {
            panic!("no {words:?} among {} for {}", crate::program::column(&actions, "title"), self.text)
        });
        self.apply(&action["edit"]);
        action["title"].as_str().unwrap().to_owned()
    }
}
