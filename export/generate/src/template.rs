//! Fills in a template. `@NAME@` stands for a text. The lines between `@IF flag@` and `@END@`, with an optional
//! `@ELSE@`, depend on a flag; such marks stand on lines of their own, and can nest.

pub(crate) fn fill(template: &str, flags: &[(&str, bool)], texts: &[(&str, String)]) -> String {
    let mut filled = String::new();
    let mut conditions: Vec<bool> = Vec::new();
    for line in template.lines() {
        if let Some(flag) = line.strip_prefix("@IF ").and_then(|rest| rest.strip_suffix('@')) {
            let (_, is_set) = flags.iter().find(|(name, _)| *name == flag).expect("templates name known flags");
            conditions.push(*is_set);
        } else if line == "@ELSE@" {
            let was_set = conditions.pop() == Some(true);
            conditions.push(!was_set);
        } else if line == "@END@" {
            conditions.pop();
        } else if !conditions.contains(&false) {
            fill_line(&mut filled, line, texts);
        }
    }
    filled
}

/// In one pass, so that nothing in the grammar is taken for a placeholder.
fn fill_line(filled: &mut String, line: &str, texts: &[(&str, String)]) {
    let mut rest = line;
    while let Some((before, after)) = rest.split_once('@') {
        *filled += before;
        let placeholder = |(name, text)| Some((text, after.strip_prefix(name)?.strip_prefix('@')?));
        let (text, tail) =
            texts.iter().map(|(name, text)| (*name, text.as_str())).find_map(placeholder).unwrap_or(("@", after));
        *filled += text;
        rest = tail;
    }
    *filled += rest;
    filled.push('\n');
}
