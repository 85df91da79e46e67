//! Finds the grammar in a Markdown file.

mod choose;
mod fences;

use std::ops::Range;

use bnfls_text::BREAKS;

use self::{
    choose::{Chosen, choose},
    fences::{Fence, fences_and_comments},
};
use crate::{
    dialects::Extension,
    loose::{judge::Likeness, scan::split_head},
    spellings::is_everyday,
};

/// Whole lines of the file that hold rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    pub lines: Range<usize>,
    /// Markdown's own marks among the rules: the `>` of a block quote, and the backticks around a rule.
    pub marks: Vec<usize>,
    /// How far the list that holds the fence indents it. `None` if the lines have no fence around them.
    pub indent: Option<usize>,
}

impl Region {
    /// Its text, with spaces for those marks.
    pub fn text(&self, file: &str) -> String {
        let mut text = file[self.lines.clone()].to_owned();
        self.marks.iter().map(|at| at - self.lines.start).for_each(|at| text.replace_range(at..at + 1, " "));
        text
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Markdown {
    /// In the order of the file.
    pub grammar: Vec<Region>,
    /// The blocks that look like a grammar, but not like a part of this one.
    pub lookalikes: Vec<Range<usize>>,
    /// HTML comments, which can steer.
    pub comments: Vec<Range<usize>>,
    /// What the first tag of a grammar says, as an extension would.
    pub extension: Option<Extension>,
}

impl Markdown {
    /// `None` if the text is no Markdown: its extension does not say so, and it has no fenced block.
    pub fn find(text: &str, by_extension: bool) -> Option<Self> {
        if !by_extension && !text.contains("```") && !text.contains("~~~") {
            return None;
        }
        let (fences, comments) = fences_and_comments(text);
        // A line of tildes may be a ruler, and backticks may stand in a comment.
        let is_sure = |fence: &Fence| {
            let source = text[fence.whole.clone()].trim_end();
            let is_closed = source.contains(BREAKS) && source.ends_with("```");
            fence.is_tagged_as_grammar() || source.starts_with('`') && is_closed
        };
        if !by_extension && !fences.iter().any(is_sure) {
            return None;
        }
        let extension = fences.iter().find_map(Fence::extension);
        let Chosen { grammar, lookalikes } = choose(text, &fences);
        let markdown = Self { grammar, lookalikes, comments, extension };
        let outside = outside(text, &fences);
        let rules_in =
            |regions: &[Region]| Likeness::of(&regions.iter().map(|region| region.text(text)).collect::<String>());
        let has_tags = fences.iter().any(Fence::is_tagged_as_grammar);
        if !has_tags || markdown.grammar.is_empty() {
            let likeness = rules_in(&outside);
            // In a page, the text must have far more rules than the blocks, which are then its examples.
            let margin = if by_extension { 3 } else { 1 };
            if likeness.is_grammar && likeness.defined.len() > margin * rules_in(&markdown.grammar).defined.len() {
                // In a grammar file, a fence is part of a comment or a note.
                return by_extension.then_some(Self { grammar: outside, ..Self::default() });
            }
        }
        Some(markdown)
    }

    /// The last region that begins at or before `offset`.
    pub fn region_before(&self, offset: usize) -> Option<&Region> {
        self.grammar[..self.grammar.partition_point(|region| region.lines.start <= offset)].last()
    }
}

/// The text around the fenced blocks.
fn outside(text: &str, fences: &[Fence]) -> Vec<Region> {
    let starts = [0].into_iter().chain(fences.iter().map(|fence| fence.whole.end));
    let ends = fences.iter().map(|fence| fence.whole.start).chain([text.len()]);
    let gaps = starts.zip(ends).filter(|(start, end)| start < end);
    gaps.map(|(start, end)| Region { lines: start..end, marks: backticks(text, start..end), indent: None }).collect()
}

/// The backticks around each line that is a rule, or goes on with one, and is nothing else: ``- `S -> a S` ``.
fn backticks(text: &str, lines: Range<usize>) -> Vec<usize> {
    let (mut found, mut at, mut is_in_rule) = (Vec::new(), lines.start, false);
    for line in text[lines].split_inclusive(BREAKS) {
        // The second half of a CRLF.
        if line == "\n" && text[..at].ends_with('\r') {
            at += 1;
            continue;
        }
        let span = line.trim_start_matches(|c: char| c.is_ascii_digit() || " \t-*+.".contains(c)).trim_end();
        let code = span.strip_prefix('`').and_then(|rest| rest.strip_suffix('`')).filter(|code| !code.contains('`'));
        let goes_on = |code: &str| is_in_rule && code.starts_with([' ', '\t', '|']);
        let is_head = |code: &str| split_head(code).is_some_and(|head| !is_everyday(head.operator));
        is_in_rule = code.is_some_and(|code| is_head(code) || goes_on(code));
        if is_in_rule {
            let end = at + line.trim_end().len();
            found.extend([end - span.len(), end - 1]);
        }
        at += line.len();
    }
    found
}
