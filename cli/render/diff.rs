//! A unified diff that `patch` can apply to the file as it is on disk.

use std::{path::Path, time::Duration};

use bnfls_files::Encoding;
use similar::TextDiff;

/// After this long, the search for the shortest diff settles for a longer one.
const PATIENCE: Duration = Duration::from_secs(2);

/// `None` if the file's encoding lacks a character of `new`. `patch` cannot read UTF-16, whose diff is in UTF-8.
pub fn unified(path: &Path, old: &str, new: &str, encoding: Encoding) -> Option<Vec<u8>> {
    if old == new {
        return Some(Vec::new());
    }
    let mark = if encoding == (Encoding::Utf8 { has_mark: true }) { "\u{feff}" } else { "" };
    let texts = [old, new].map(|text| format!("{mark}{text}"));
    // For `patch`, a carriage return ends no line.
    let [old, new] = texts.each_ref().map(|text| text.split_inclusive('\n').collect::<Vec<&str>>());
    let diff = TextDiff::configure().timeout(PATIENCE).diff_slices(&old, &new);
    let mut hunks = String::new();
    for hunk in diff.unified_diff().iter_hunks() {
        hunks += &format!("{}\n", hunk.header());
        for change in hunk.iter_changes() {
            hunks += &format!("{}{}", change.tag(), change.value());
            if !change.value().ends_with('\n') {
                hunks += "\n\\ No newline at end of file\n";
            }
        }
    }
    let hunks = if encoding == Encoding::Latin1 { encoding.encode(&hunks)? } else { hunks.into_bytes() };
    let name = name_in_header(path);
    Some([format!("--- {name}\n+++ {name}\n").into_bytes(), hunks].concat())
}

/// As git writes it: a tab ends a name with spaces, and a name with anything stranger is quoted as in C.
fn name_in_header(path: &Path) -> String {
    match path.to_str().filter(|name| !name.contains(|c: char| c.is_control() || c == '"')) {
        Some("-") => "<stdin>".to_owned(),
        Some(name) if name.contains(' ') => format!("{name}\t"),
        Some(name) => name.to_owned(),
        None => {
            let escaped = |&byte: &u8| match byte {
                b' '..=b'~' if byte != b'"' && byte != b'\\' => char::from(byte).to_string(),
                _ => format!("\\{byte:03o}"),
            };
            format!("\"{}\"", path.as_os_str().as_encoded_bytes().iter().map(escaped).collect::<String>())
        }
    }
}
