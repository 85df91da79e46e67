//! Puts a page's tabs, style and script into one document, which can load and run nothing else.

use base64::{Engine, engine::general_purpose::STANDARD};
use sha2::{Digest, Sha256};

use super::text;

pub(super) struct Tab {
    pub id: &'static str,
    pub title: &'static str,
    pub html: String,
}

pub(super) struct Document<'a> {
    pub title: &'a str,
    /// `panel` or `report`, for the style sheet.
    pub mode: &'static str,
    /// What runs after the script that the two modes share.
    pub script: &'static str,
    /// The HTML above the tabs.
    pub header: String,
    /// The first is the one that shows.
    pub tabs: Vec<Tab>,
}

impl Document<'_> {
    pub fn html(&self) -> String {
        // A browser hashes these with plain line feeds, whatever the checkout has.
        let style = include_str!("../../assets/page.css").replace('\r', "");
        let script = [include_str!("../../assets/page.js"), self.script].concat().replace('\r', "");
        let [style_hash, script_hash] = [&style, &script].map(|asset| STANDARD.encode(Sha256::digest(asset)));
        let (mut buttons, mut sections) = (String::new(), String::new());
        for (at, Tab { id, title, html }) in self.tabs.iter().enumerate() {
            let hidden = if at == 0 { "" } else { " hidden" };
            buttons += &format!("<button role=\"tab\" aria-controls=\"{id}\">{title}</button>");
            sections += &format!("<section id=\"{id}\" role=\"tabpanel\" aria-label=\"{title}\"{hidden}>");
            sections.extend([html, "</section>\n"]);
        }
        format!(
            include_str!("../../assets/page.html"),
            mode = self.mode,
            title = text(self.title),
            header = self.header,
            style = style,
            style_hash = style_hash,
            script = script,
            script_hash = script_hash,
            buttons = buttons,
            sections = sections,
        )
    }
}
