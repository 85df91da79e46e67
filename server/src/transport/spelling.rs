//! Gives each document's URI back as the client spells it.
//!
//! Parsing normalises a URI: Neovim's `file://` for an unnamed buffer becomes `file:///`, which it takes for a folder.

use std::collections::HashMap;

use lsp_types::Url;
use serde_json::Value;
use tower_lsp::jsonrpc::Request;

/// From the normal form to the client's, where the two differ. Both are JSON strings, with their quotes.
#[derive(Default)]
pub struct Spellings(HashMap<String, String>);

impl Spellings {
    pub fn notice(&mut self, request: &Request) {
        if request.method() != "textDocument/didOpen" {
            return;
        }
        let Some(spelled) = request.params().and_then(|params| params["textDocument"]["uri"].as_str()) else { return };
        let Ok(normal) = Url::parse(spelled) else { return };
        let [normal, spelled] = [normal.as_str(), spelled].map(|uri| Value::from(uri).to_string());
        if normal == spelled {
            self.0.remove(&normal);
        } else {
            self.0.insert(normal, spelled);
        }
    }

    /// A URI stands after `"uri":`, or is the key of a document's edits. Inside a string a quote is escaped, so the
    /// user's text never matches.
    pub fn restore(&self, mut json: String) -> String {
        for (normal, spelled) in &self.0 {
            if json.contains(normal) {
                json = json.replace(&format!("\"uri\":{normal}"), &format!("\"uri\":{spelled}"));
                json = json.replace(&format!("{normal}:["), &format!("{spelled}:["));
            }
        }
        json
    }
}
