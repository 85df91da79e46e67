//! Finds the other files that a file asks for.

use bnfls_text::BREAKS;

use crate::{
    declaration::{Declaration, Import},
    directive::Directive,
    document::Document,
    tree::{Block, TokenKind},
};

impl Document {
    /// In the order of the text.
    pub fn imports(&self) -> Vec<Import> {
        let mut imports = Vec::new();
        for placed in self.blocks() {
            let block = &placed.block;
            for declaration in &block.declarations {
                if let Declaration::Import(import) = declaration {
                    imports.push(import.shifted(placed.start));
                }
            }
            if !(block.has_comments || block.head().is_none()) || !block.text.contains("bnfls:") {
                continue;
            }
            for directive in Directive::all_in(block).chain(in_markdown(block)) {
                if directive.verb == "import" && !directive.argument.is_empty() {
                    let path = unquoted(directive.argument).to_owned();
                    imports.push(Import {
                        path,
                        span: directive.argument_span().shift(placed.start),
                        names: Vec::new(),
                    });
                }
            }
        }
        imports.sort_by_key(|import| import.span);
        imports
    }
}

/// The lines such as `<!-- bnfls: import types.md -->` in the prose between fenced blocks.
fn in_markdown(block: &Block) -> Vec<Directive<'_>> {
    let mut directives = Vec::new();
    for span in block.tokens_of(TokenKind::Prose) {
        let mut start = span.start;
        for line in block.slice(span).split_inclusive(BREAKS) {
            if line.starts_with("<!--") {
                directives.extend(Directive::in_comment(line.trim_end(), start));
            }
            start += line.len() as u32;
        }
    }
    directives
}

fn unquoted(path: &str) -> &str {
    ['"', '\''].into_iter().find_map(|mark| path.strip_prefix(mark)?.strip_suffix(mark)).unwrap_or(path)
}
