//! Works out an exception between sets of characters, such as `Char - '-'`. Any other exception stays opaque.

use bnfls_syntax::{Block, Document, NodeKind, NodeRef, Opaque};
use bnfls_text::CharSet;

use crate::names::Names;

const MAX_DEPTH: usize = 50;
const MAX_NODES: usize = 2_000;

/// The characters that `node` matches, if it always matches exactly one.
pub(crate) fn one_character(document: &Document, names: &Names, block: &Block, node: NodeRef<'_>) -> Option<CharSet> {
    Resolver { document, names, budget: MAX_NODES }.set(block, node, 0)
}

struct Resolver<'a> {
    document: &'a Document,
    names: &'a Names,
    budget: usize,
}

impl Resolver<'_> {
    fn set(&mut self, block: &Block, node: NodeRef<'_>, depth: usize) -> Option<CharSet> {
        self.budget = self.budget.checked_sub(1).filter(|_| depth < MAX_DEPTH)?;
        match node.kind() {
            NodeKind::Literal { value, .. } => {
                let text = self.document.word(value);
                (text.chars().count() == 1).then(|| CharSet::of(text.chars()))
            }
            NodeKind::Class(class) => Some(block.classes[class as usize].clone()),
            NodeKind::AnyBut => Some(self.union(block, node.children(), depth)?.complement()),
            NodeKind::Group => self.union(block, node.children(), depth),
            NodeKind::Alternative if node.children().count() == 1 => self.union(block, node.children(), depth),
            NodeKind::Opaque(Opaque::Exception) => {
                Some(self.union(block, node.children().take(1), depth)?.minus(&self.union(
                    block,
                    node.children().skip(1),
                    depth,
                )?))
            }
            NodeKind::Name { word, angle } => {
                let info = Some(self.names.info(self.names.resolve(word, angle, None)?))
                    .filter(|info| !info.is_opaque && !info.is_redefined)?;
                let block = &self.document.blocks()[info.block as usize].block;
                self.union(block, block.roots(), depth)
            }
            _ => None,
        }
    }

    fn union<'n>(
        &mut self,
        block: &Block,
        mut nodes: impl Iterator<Item = NodeRef<'n>>,
        depth: usize,
    ) -> Option<CharSet> {
        nodes.try_fold(CharSet::default(), |all, node| Some(all.union(&self.set(block, node, depth + 1)?)))
    }
}
