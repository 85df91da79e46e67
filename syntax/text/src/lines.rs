//! What ends a line, and what is only space within one.

pub const BREAKS: [char; 2] = ['\n', '\r'];

/// The length of the line break that `text` begins with; 0 if there is none.
pub fn break_len(text: &str) -> usize {
    if text.starts_with("\r\n") { 2 } else { usize::from(text.starts_with(BREAKS)) }
}

/// White space within a line, with the invisible characters that come along with pasted text.
pub fn is_blank(c: char) -> bool {
    c == ' ' || (c.is_whitespace() && !BREAKS.contains(&c)) || c == '\u{feff}' || c == '\u{200b}'
}
