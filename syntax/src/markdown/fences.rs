//! The fenced blocks and the HTML comments of a page, as CommonMark has them.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

use super::Region;
use crate::{
    dialects::Extension,
    notation::{Family, Notation},
};

pub(super) struct Fence {
    pub tag: String,
    /// With the two fence lines.
    pub whole: Range<usize>,
    pub region: Region,
}

impl Fence {
    /// `None` unless the tag names a notation.
    pub fn extension(&self) -> Option<Extension> {
        let tag = self.tag.as_str();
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

    pub fn is_tagged_as_grammar(&self) -> bool {
        self.extension().is_some()
    }
}

pub(super) fn fences_and_comments(text: &str) -> (Vec<Fence>, Vec<Range<usize>>) {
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
