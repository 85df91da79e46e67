//! Finds and reads the `bnfls.toml` that applies to a file.

use std::path::Path;

use bnfls_model::Settings;

pub const SETTINGS_FILE: &str = "bnfls.toml";

/// The settings in the folder of `grammar`, or the nearest one above. The error names the file and the fault.
pub fn nearest_settings(grammar: &Path) -> Result<Settings, String> {
    let grammar = std::fs::canonicalize(grammar.parent().unwrap_or(grammar).join(".")).unwrap_or_default();
    let Some(path) =
        grammar.ancestors().map(|folder| folder.join(SETTINGS_FILE)).find(|path| path.is_absolute() && path.is_file())
    else {
        return Ok(Settings::default());
    };
    let (text, _) = crate::read_file(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let settings: Settings = toml::from_str(&text).map_err(|error| {
        let line = 1 + text[..error.span().map_or(0, |span| span.start)].matches('\n').count();
        format!("{}:{line}: {}", path.display(), error.message())
    })?;
    settings.validate().map_err(|problem| format!("{}: {problem}", path.display()))?;
    Ok(settings)
}
