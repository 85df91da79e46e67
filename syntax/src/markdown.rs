//! Finds the grammar in a Markdown file.

use std::{collections::BTreeSet, ops::Range};

use bnfls_text::BREAKS;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

use crate::{
    dialects::Extension,
    loose::{judge::Likeness, scan::split_head},
    notation::{Family, Notation},
    spellings::is_everyday,
};

/// A block with one of these tags is no grammar, whatever it looks like.
#[rustfmt::skip]
const DATA_TAGS: [&str; 14] =
    ["yaml", "yml", "json", "toml", "ini", "console", "diff", "mermaid", "dot", "make", "makefile", "html", "xml", "css"];

/// Past this many untagged blocks, the others are not looked into.
const MOST_JUDGED: usize = 2_000;
/// How many untagged blocks can join the grammar by way of one another.
const LONGEST_CHAIN: usize = 50;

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

struct Fence {
    tag: String,
    /// With the two fence lines.
    whole: Range<usize>,
    region: Region,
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
            is_grammar_tag(&fence.tag) || source.starts_with('`') && is_closed
        };
        if !by_extension && !fences.iter().any(is_sure) {
            return None;
        }
        let extension = fences.iter().find_map(|fence| extension_of(&fence.tag));
        let mut markdown = Self { comments, extension, ..Self::default() };
        markdown.choose(text, &fences);
        let outside = outside(text, &fences);
        let rules_in =
            |regions: &[Region]| Likeness::of(&regions.iter().map(|region| region.text(text)).collect::<String>());
        let has_tags = fences.iter().any(|fence| is_grammar_tag(&fence.tag));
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

    /// The blocks that are tagged with a notation are the grammar or, with none, those that read as one. Another block
    /// joins them if it is written like them and belongs with them.
    fn choose(&mut self, text: &str, fences: &[Fence]) {
        let has_tags = fences.iter().any(|fence| is_grammar_tag(&fence.tag));
        if fences.iter().all(|fence| is_grammar_tag(&fence.tag)) {
            return self.grammar.extend(fences.iter().map(|fence| fence.region.clone()));
        }
        let candidates = fences.iter().enumerate().filter(|(at, fence)| {
            // Some tag a grammar `html`, to get colours for its angle brackets.
            let is_data = DATA_TAGS.contains(&fence.tag.as_str()) && !text[fence.whole.clone()].contains("> ::=");
            is_grammar_tag(&fence.tag) || *at < MOST_JUDGED && !is_data
        });
        let judged: Vec<(&Fence, Likeness)> =
            candidates.map(|(_, fence)| (fence, Likeness::of(&fence.region.text(text)))).collect();
        let is_sure = |(fence, likeness): &&(&Fence, Likeness)| {
            if has_tags { is_grammar_tag(&fence.tag) } else { likeness.is_grammar }
        };
        // Programs have `=` and `->` too, but not `::=`.
        let first = judged.iter().filter(is_sure).min_by_key(|(_, likeness)| likeness.define != "::=");
        let define = first.map(|(_, likeness)| likeness.define);
        let is_core = |entry: &&(&Fence, Likeness)| is_sure(entry) && (has_tags || Some(entry.1.define) == define);
        let mut is_in: Vec<bool> = judged.iter().map(|entry| is_core(&entry)).collect();
        let is_alike = |likeness: &Likeness| Some(likeness.define) == define && likeness.is_sound;
        // A block that joins may need another in turn.
        let mut rounds = 0;
        let defined = loop {
            rounds += 1;
            let members = || judged.iter().zip(&is_in).filter(|(_, is_in)| **is_in).map(|((_, likeness), _)| likeness);
            let defined: BTreeSet<&String> = members().flat_map(|likeness| &likeness.defined).collect();
            let missing: BTreeSet<&String> =
                members().flat_map(|likeness| &likeness.used).filter(|name| !defined.contains(name)).collect();
            let belongs = |likeness: &Likeness| {
                let fills_gap = likeness.defined.iter().any(|name| missing.contains(name));
                let builds_on = likeness.used.iter().any(|name| defined.contains(name))
                    && !has_tags
                    && !is_everyday(likeness.define);
                is_alike(likeness) && (fills_gap || builds_on)
            };
            let joined: Vec<bool> =
                judged.iter().zip(&is_in).map(|((_, likeness), &is_in)| is_in || belongs(likeness)).collect();
            if joined == is_in || rounds > LONGEST_CHAIN {
                break defined;
            }
            is_in = joined;
        };
        for ((fence, likeness), is_in) in judged.iter().zip(is_in) {
            let is_known = |name: &String| defined.contains(name);
            let uses_only_rules = !likeness.used.is_empty() && likeness.used.iter().all(is_known);
            let adds_to_rule = is_alike(likeness) && (uses_only_rules || likeness.defined.iter().all(is_known));
            let goes_on = define.is_some()
                && fence.tag.is_empty()
                && text[fence.region.lines.clone()]
                    .trim_start()
                    .strip_prefix("| ")
                    .is_some_and(|rest| !rest.contains("---"));
            if is_in {
                self.grammar.push(fence.region.clone());
            } else if likeness.may_be_grammar || adds_to_rule || goes_on {
                self.lookalikes.push(fence.region.lines.clone());
            }
        }
    }
}

/// `None` unless the tag names a notation.
fn extension_of(tag: &str) -> Option<Extension> {
    let family = if tag == "bison" { Some(Family::Yacc) } else { tag.trim_end_matches('4').parse().ok() };
    match (family, Extension::new(tag)) {
        (Some(family), _) if Notation::preset(family).semantics().is_defined => Some(Extension::Of(family)),
        (_, Some(Extension::Markdown)) => None,
        (_, None) => {
            (family.is_some() && tag != "sql" || ["grammar", "cfg"].contains(&tag)).then_some(Extension::General)
        }
        (_, extension) => extension,
    }
}

fn is_grammar_tag(tag: &str) -> bool {
    extension_of(tag).is_some()
}

fn fences_and_comments(text: &str) -> (Vec<Fence>, Vec<Range<usize>>) {
    // CommonMark knows no byte order mark, and pulldown-cmark no line that ends in a lone CR. Offsets stay as they are.
    let mut plain = text.replace("\r\n", " \n").replace('\r', "\n");
    if plain.starts_with('\u{feff}') {
        plain.replace_range(..3, "\n\n\n");
    }
    let line_start = |at: usize| plain[..at].rfind('\n').map_or(0, |end| end + 1);
    let (mut fences, mut comments) = (Vec::new(), Vec::new());
    let mut open: Option<Fence> = None;
    for (event, range) in Parser::new(&plain).into_offset_iter() {
        match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                let tag =
                    info.split([' ', '\t', ',', ':']).next().unwrap_or("").trim_matches(['{', '}', '.']).to_lowercase();
                let start = plain[range.clone()].find('\n').map_or(range.end, |len| range.start + len + 1);
                let indent = Some(range.start - line_start(range.start));
                open = Some(Fence {
                    tag,
                    whole: range,
                    region: Region { lines: start..start, marks: Vec::new(), indent },
                });
            }
            Event::Text(_) if !range.is_empty() => {
                let Some(Fence { region, .. }) = &mut open else { continue };
                let margin = region.lines.end..range.start.max(region.lines.end);
                region.marks.extend(margin.filter(|&at| plain.as_bytes()[at] == b'>'));
                region.lines.end = range.end;
            }
            Event::End(TagEnd::CodeBlock) => fences.extend(open.take()),
            Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => {
                let html = &plain[range.clone()];
                let comment = html.find("<!--").and_then(|start| Some(start..start + html[start..].find("-->")? + 3));
                comments.extend(comment.map(|comment| range.start + comment.start..range.start + comment.end));
            }
            _ => {}
        }
    }
    (fences, comments)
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
