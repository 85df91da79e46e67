//! Places in a text, and changes to it.

use std::ops::Range;

/// A half-open range of byte offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn at(offset: u32) -> Self {
        Self { start: offset, end: offset }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn len(self) -> u32 {
        self.end - self.start
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn shift(self, by: u32) -> Self {
        Self { start: self.start + by, end: self.end + by }
    }

    /// The smallest span that holds both.
    pub fn cover(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// Whether a cursor at `offset` is inside, or at either edge.
    pub fn touches(self, offset: u32) -> bool {
        self.start <= offset && offset <= self.end
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// Whether the two overlap or are adjacent.
    pub fn meets(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }
}

/// Replaces `span` with `text`. The edits of one list are sorted, disjoint, and all refer to the text before any.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn new(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    /// The smallest edit that turns `old`, which stands at `offset`, into `new`. It never splits a CRLF.
    pub fn between(offset: u32, old: &str, new: &str) -> Option<Self> {
        if old == new {
            return None;
        }
        let shared = |(a, b): (char, char)| (a == b).then_some(a.len_utf8());
        let mut prefix: usize = old.chars().zip(new.chars()).map_while(shared).sum();
        prefix -= usize::from(old[..prefix].ends_with('\r'));
        let (old, new) = (&old[prefix..], &new[prefix..]);
        let mut suffix: usize = old.chars().rev().zip(new.chars().rev()).map_while(shared).sum();
        suffix -= usize::from(old[..old.len() - suffix].ends_with('\r') && old[old.len() - suffix..].starts_with('\n'));
        Some(Self::new(Span::new(prefix, prefix + old.len() - suffix).shift(offset), &new[..new.len() - suffix]))
    }

    /// Makes one edit of those that touch, about whose order clients disagree.
    pub fn join_touching(edits: &mut Vec<Self>) {
        edits.dedup_by(|next, last| {
            let touches = last.span.end == next.span.start;
            if touches {
                last.span.end = next.span.end;
                last.text.push_str(&next.text);
            }
            touches
        });
    }

    pub fn apply(edits: &[Self], text: &str) -> String {
        let mut result = String::with_capacity(text.len());
        let mut copied = 0;
        for edit in edits {
            result.push_str(&text[copied..edit.span.start as usize]);
            result.push_str(&edit.text);
            copied = edit.span.end as usize;
        }
        result + &text[copied..]
    }
}
