//! Reads the patterns of `bnfls: accept-files` and `reject-files`.

use bnfls_text::Span;

/// Names files that the start rule must accept, or must reject.
#[derive(Clone, Debug)]
pub struct SamplePattern {
    pub is_accepted: bool,
    pub text: String,
    pub span: Span,
}

/// The patterns in a comment's `argument`, which stands at `offset`: `good/*.lua "my samples/*.lua"` has two.
pub(crate) fn patterns_in(argument: &str, offset: u32, is_accepted: bool) -> Vec<SamplePattern> {
    let mut patterns = Vec::new();
    let mut rest = argument.trim_start();
    while !rest.is_empty() {
        let (text, after) = match rest.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
            None => rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len())),
        };
        let span = Span::new(argument.len() - rest.len(), argument.len() - after.len()).shift(offset);
        patterns.push(SamplePattern { is_accepted, text: text.to_owned(), span });
        rest = after.trim_start();
    }
    patterns
}
