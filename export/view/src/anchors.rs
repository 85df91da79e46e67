//! Gives each rule a name that is fit for a file, and for a place in a page.

use std::collections::{HashMap, HashSet};

use bnfls_grammar::RuleId;
use bnfls_model::Model;

/// In characters, of up to four bytes each. Most file systems allow 255 bytes.
const LONGEST: usize = 60;
/// Windows has no files of these names, whatever their extension.
const DEVICES: [&str; 4] = ["con", "prn", "aux", "nul"];

pub(crate) struct Anchors(Vec<String>);

impl Anchors {
    /// `<query expression>` is `query-expression`. After `a`, `A` is `A-2`, as some file systems ignore case.
    pub fn of(model: &Model) -> Self {
        let mut taken: HashSet<String> = DEVICES.map(str::to_owned).into();
        let mut last_numbers: HashMap<String, usize> = HashMap::new();
        let mut anchors = Vec::new();
        for rule in model.grammar().named_rules() {
            let stem = stem(model.name(rule));
            let number = last_numbers.entry(stem.to_lowercase()).or_insert(1);
            let mut anchor = stem.clone();
            while !taken.insert(anchor.to_lowercase()) {
                *number += 1;
                anchor = format!("{stem}-{number}");
            }
            anchors.push(anchor);
        }
        Self(anchors)
    }

    pub fn get(&self, rule: RuleId) -> &str {
        &self.0[rule.index()]
    }
}

fn stem(name: &str) -> String {
    let mut stem = String::new();
    for c in name.chars().take(LONGEST) {
        match c {
            '\'' | '′' | '’' => stem.push_str("-prime"),
            '-' | ' ' => stem.push('-'),
            _ if c.is_alphanumeric() => stem.push(c),
            _ => stem.push('_'),
        }
    }
    stem.chars().take(LONGEST).collect()
}
