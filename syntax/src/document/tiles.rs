//! Cuts a whole text into blocks.

use std::{ops::Range, sync::Arc};

use bnfls_text::Span;

use super::{MAX_BLOCKS, Placed};
use crate::{
    markdown::{Markdown, Region},
    notation::Notation,
    parser::{Words, parse_block},
    reader::Reader,
    scanned::{Shape, Zone},
    tree::{Token, TokenKind},
};

/// The blocks of a text, and the words that they refer to.
pub(super) struct Tiles {
    pub blocks: Vec<Placed>,
    pub words: Arc<Words>,
}

impl Placed {
    /// The next block of a text that stands at `base` in the document.
    pub(super) fn read(reader: &mut Reader<'_>, base: usize, words: &mut Words) -> Self {
        let (start, zone) = (reader.at, reader.zone);
        let (scanned, block) = reader.next(words);
        Self { start: (base + start) as u32, reach: (scanned.reach - start) as u32, zone, block: Arc::new(block) }
    }
}

pub(super) fn tile(text: &str, notation: &Notation, markdown: Option<&Markdown>) -> Tiles {
    let mut tiler = Tiler { text, notation, blocks: Vec::new(), words: Words::new() };
    match markdown {
        None => tiler.rules(text, 0, Zone::Top),
        Some(markdown) => {
            let mut at = 0;
            for region in &markdown.grammar {
                tiler.prose(at..region.lines.start, markdown);
                tiler.region(region);
                at = region.lines.end;
            }
            tiler.prose(at..text.len(), markdown);
        }
    }
    Tiles { blocks: tiler.blocks, words: Arc::new(tiler.words) }
}

struct Tiler<'a> {
    text: &'a str,
    notation: &'a Notation,
    blocks: Vec<Placed>,
    words: Words,
}

impl Tiler<'_> {
    fn rules(&mut self, text: &str, base: usize, zone: Zone) {
        let mut reader = Reader::new(text, self.notation, zone);
        while !reader.is_at_end() {
            if self.blocks.len() >= MAX_BLOCKS {
                reader.zone = Zone::Epilogue;
            }
            self.blocks.push(Placed::read(&mut reader, base, &mut self.words));
        }
    }

    /// The scanner sees spaces for Markdown's marks. The blocks get them back, as labels.
    fn region(&mut self, region: &Region) {
        let first = self.blocks.len();
        let has_preface = region.indent.is_none() || self.notation.semantics().is_defined;
        self.rules(&region.text(self.text), region.lines.start, if has_preface { Zone::Top } else { Zone::Rules });
        let mut marks = region.marks.iter().map(|&at| Span::new(at, at + 1)).peekable();
        for placed in self.blocks[first..].iter_mut().filter(|_| !region.marks.is_empty()) {
            let (whole, block) = (placed.span(), Arc::make_mut(&mut placed.block));
            let mut tokens = block.tokens.to_vec();
            while let Some(mark) = marks.next_if(|mark| mark.start < whole.end) {
                let span = Span { start: mark.start - whole.start, end: mark.end - whole.start };
                let at = tokens.partition_point(|token| token.span.end <= span.start);
                if tokens.get(at).is_none_or(|token| token.span.start > span.start) {
                    tokens.insert(at, Token { kind: TokenKind::Label, span });
                }
            }
            (block.text, block.tokens) = (self.text[whole.range()].into(), tokens.into());
        }
    }

    /// One block for all that stands between two pieces of the grammar.
    fn prose(&mut self, range: Range<usize>, markdown: &Markdown) {
        if range.is_empty() {
            return;
        }
        let within = |all: &[Range<usize>], kind: TokenKind| -> Vec<(Range<usize>, TokenKind)> {
            let first = all.partition_point(|part| part.start < range.start);
            all[first..].iter().take_while(|part| part.end <= range.end).map(|part| (part.clone(), kind)).collect()
        };
        let mut parts =
            [within(&markdown.comments, TokenKind::Comment), within(&markdown.lookalikes, TokenKind::Lookalike)]
                .concat();
        parts.sort_by_key(|(part, _)| part.start);
        let (mut tokens, mut at) = (Vec::new(), range.start);
        let mut push = |kind: TokenKind, end: usize| {
            tokens.extend((end > at).then(|| Token { kind, span: Span::new(at - range.start, end - range.start) }));
            at = at.max(end);
        };
        for (part, kind) in parts {
            push(TokenKind::Prose, part.start);
            push(kind, part.end);
        }
        push(TokenKind::Prose, range.end);
        let block =
            parse_block(&self.text[range.clone()], Shape::Text, tokens, Vec::new(), self.notation, &mut self.words);
        self.blocks.push(Placed {
            start: range.start as u32,
            reach: range.len() as u32,
            zone: Zone::Top,
            block: Arc::new(block),
        });
    }
}
