//! The choices that steer the analysis, as flags, `bnfls.toml` and editors give them.

use std::{collections::BTreeMap, path::PathBuf};

use bnfls_syntax::{Choice, Choices};
use serde::Deserialize;

use crate::{Code, Level, Target};

/// One name or several.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(from = "OneOrMany")]
pub struct Words(pub Vec<String>);

#[derive(Deserialize)]
#[serde(untagged, expecting = "a string or a list of strings")]
enum OneOrMany {
    One(Option<String>),
    Many(Vec<String>),
}

impl From<OneOrMany> for Words {
    fn from(value: OneOrMany) -> Self {
        Self(match value {
            OneOrMany::One(word) => word.into_iter().filter(|word| !word.is_empty()).collect(),
            OneOrMany::Many(words) => words,
        })
    }
}

/// One source of choices. What is empty is left to the next source.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub start: Words,
    pub notation: Option<String>,
    pub brackets: Option<String>,
    pub symbols: Option<String>,
    #[serde(alias = "tokens")]
    pub token: Words,
    pub skip: Words,
    pub target: Option<Target>,
    pub allow: Words,
    pub severity: BTreeMap<Code, Level>,
    #[serde(rename = "max-diagnostics", alias = "maxDiagnostics")]
    pub max_diagnostics: Option<usize>,
}

impl Settings {
    /// Fills the gaps from a weaker source.
    pub fn or(mut self, weaker: &Self) -> Self {
        let pick =
            |own: Option<String>, other: &Option<String>| own.filter(|value| is_set(value)).or_else(|| other.clone());
        self.notation = pick(self.notation, &weaker.notation);
        self.brackets = pick(self.brackets, &weaker.brackets);
        self.symbols = pick(self.symbols, &weaker.symbols);
        for (own, other) in [
            (&mut self.start, &weaker.start),
            (&mut self.token, &weaker.token),
            (&mut self.skip, &weaker.skip),
            (&mut self.allow, &weaker.allow),
        ] {
            if own.0.is_empty() {
                own.clone_from(other);
            }
        }
        self.severity = weaker.severity.clone().into_iter().chain(self.severity).collect();
        self.target = self.target.or(weaker.target);
        self.max_diagnostics = self.max_diagnostics.or(weaker.max_diagnostics);
        self
    }

    /// Fails on the first value that means nothing.
    pub fn validate(&self) -> Result<(), String> {
        self.allow.0.iter().try_for_each(|code| code.parse::<Code>().map(drop))?;
        self.readings().try_for_each(|choices| choices.map(drop))
    }

    pub fn choices(&self) -> Choices {
        self.readings().flatten().fold(Choices::default(), Choices::or_choice)
    }

    fn readings(&self) -> impl Iterator<Item = Result<Choice, String>> {
        [("notation", &self.notation), ("brackets", &self.brackets), ("symbols", &self.symbols)].into_iter().filter_map(
            |(verb, value)| Choice::from_comment(verb, value.as_deref().filter(|value| is_set(value))?.trim()),
        )
    }
}

fn is_set(value: &str) -> bool {
    !matches!(value, "" | "auto")
}

/// Flags beat the file's comments, which beat the surroundings: `bnfls.toml`, then the editor.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Config {
    pub flags: Settings,
    pub surroundings: Settings,
    /// Whether the file's encoding lacks `ε`, so that edits must spell it another way.
    pub lacks_greek: bool,
    /// Where the file is, if it is on disk.
    pub path: Option<PathBuf>,
    /// Where a text with no path finds its imports.
    pub folder: Option<PathBuf>,
}
