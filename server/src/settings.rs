//! The editor's settings.

use bnfls_model::Settings;
use serde_json::{Map, Value};

/// The other keys under `bnfls` belong to the editor's plugin.
const STEERING_KEYS: [&str; 12] = [
    "start",
    "notation",
    "brackets",
    "symbols",
    "token",
    "tokens",
    "skip",
    "target",
    "allow",
    "severity",
    "maxDiagnostics",
    "max-diagnostics",
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct EditorSettings {
    pub steering: Settings,
    pub inlay_hints: bool,
}

impl EditorSettings {
    /// `value` is the `bnfls` section, or an object that holds it. A bad key is left out, and named in the list.
    pub fn read(value: &Value) -> (Self, Vec<String>) {
        let section = value.get("bnfls").unwrap_or(value);
        let mut settings = Self { inlay_hints: section["inlayHints"] == true, ..Self::default() };
        let mut problems = Vec::new();
        // Lua has one empty table for both lists and objects.
        let is_set = |value: &Value| {
            !value.is_null() && *value != Value::Array(Vec::new()) && *value != Value::Object(Map::new())
        };
        for key in STEERING_KEYS.into_iter().filter(|&key| is_set(&section[key])) {
            let one = serde_json::from_value::<Settings>([(key, section[key].clone())].into_iter().collect())
                .map_err(|error| error.to_string());
            match one.and_then(|one| one.validate().map(|()| one)) {
                Ok(one) => settings.steering = one.or(&settings.steering),
                Err(problem) => problems.push(format!("the setting bnfls.{key} is ignored: {problem}")),
            }
        }
        (settings, problems)
    }
}
