//! Recognises the layout of the C and Java standards, which lists each alternative on a line below `name:`. Such a line
//! may look like a rule of another notation.
//!
//! ```text
//! Statement:
//!     Name = Value ;
//!     Block
//! ```

use bnfls_text::is_blank;
use rustc_hash::FxHashSet;

use super::glossary::words;
use crate::loose::scan::HeadAt;

/// A line of the text that is no comment.
pub(super) struct Line<'a> {
    pub text: &'a str,
    pub indent: usize,
    pub head: Option<HeadAt>,
}

#[derive(Default)]
pub(super) struct Listing {
    /// The indices of the lines that are alternatives. There are none in any other layout.
    pub alternatives: FxHashSet<usize>,
    /// Whether each begins with a dash, as in a list of Markdown.
    pub has_bullets: bool,
}

impl Listing {
    /// `text` is what the spans of the heads count in.
    pub fn of(text: &str, lines: &[Line<'_>]) -> Self {
        let name_of = |line: &Line<'_>| line.head.map(|head| &text[head.name.range()]);
        let (mut names, mut alternatives) = (Vec::new(), Vec::new());
        for (at, line) in lines.iter().enumerate() {
            let Some(name) = line.text.split_once(':').filter(|(_, body)| is_no_body(body)).map(|(it, _)| it.trim())
            else {
                continue;
            };
            let below = lines[at + 1..].iter().take_while(|below| below.indent > line.indent).count();
            // `term:` is a title, above `term -> factor`.
            if below > 0 && !name.contains(is_blank) && name_of(&lines[at + 1]) != Some(name) {
                names.push(name);
                alternatives.extend(at + 1..=at + below);
            }
        }
        let bodies = lines.iter().map(|line| line.text.split_once(':').map_or(line.text, |(_, body)| body));
        let used: FxHashSet<&str> = bodies.flat_map(|body| words(body).chain(body.split(is_blank))).collect();
        let with_bars = alternatives.iter().filter(|&&at| lines[at].text.contains('|')).count();
        // Nothing uses a title. Nor does anything use the start rule.
        let in_use = names.iter().filter(|&name| used.contains(name)).count();
        let holds_heads = alternatives.iter().any(|&at| lines[at].head.is_some());
        let are_titles = holds_heads && (in_use == 0 || in_use * 2 < names.len());
        if are_titles || with_bars * 6 > alternatives.len() {
            return Self::default();
        }
        let has_bullets = alternatives.len() > 1 && alternatives.iter().all(|&at| lines[at].text.starts_with("- "));
        Self { alternatives: alternatives.into_iter().collect(), has_bullets }
    }
}

fn is_no_body(after_colon: &str) -> bool {
    let after = after_colon.trim();
    after.is_empty() || crate::directive::comment_start(after) == Some(0)
}
