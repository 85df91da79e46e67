//! What the names of an imported file stand for in the joined document.
//!
//! Under `bnfls: import` all files share their names. In ANTLR the first file to define a rule has the say. Lark takes
//! only the names that it asks for, and the module's others are the module's own.

use std::collections::{HashMap, HashSet};

use string_interner::Symbol;

use super::{Document, Part, Placed};
use crate::{
    declaration::Declaration,
    notation::Family,
    parser::Words,
    tree::{Block, BlockKind, NodeKind, Word},
};

/// Translates the blocks of one imported file.
pub(super) struct Scope {
    /// By the file's own word: the joined document's word with the same text.
    same: Vec<Word>,
    /// The file's own words that as names stand for another.
    renamed: HashMap<Word, Word>,
    /// The rules whose definitions here an earlier file replaces.
    overridden: HashSet<Word>,
    /// Whether the file is imported for some of its rules only.
    is_module: bool,
}

impl Scope {
    /// `earlier` are the blocks that are joined already, and `words` their words.
    pub fn new(parts: &[Part], part: &Part, earlier: &[Placed], words: &mut Words) -> Self {
        let same = part.document.words.iter().map(|(_, text)| intern(words, text)).collect();
        let mut scope = Self { same, renamed: HashMap::new(), overridden: HashSet::new(), is_module: false };
        let replaces = |block: &Block| {
            part.document.notation().family == Family::Antlr || block.declarations.contains(&Declaration::Override)
        };
        let replacing = earlier.iter().filter(|placed| replaces(&placed.block));
        scope.overridden = replacing.filter_map(|placed| Some(placed.block.head()?.word)).collect();
        if let Some(asked) = asked_for(parts, part) {
            scope.is_module = true;
            scope.keep_apart(part, &asked, earlier, words);
        }
        scope
    }

    /// After `%import .terms.sum -> total`, the module's `sum` is `total`. Its `atom` is `terms.atom` if the importer
    /// has an `atom` too.
    fn keep_apart(&mut self, part: &Part, asked: &HashMap<String, String>, earlier: &[Placed], words: &mut Words) {
        let taken: HashSet<Word> = earlier.iter().flat_map(|placed| names_in(&placed.block)).collect();
        let module = part.path.as_deref().and_then(|path| path.file_stem()).unwrap_or_default().to_string_lossy();
        for head in part.document.blocks.iter().filter_map(|placed| placed.block.head()) {
            let name = part.document.word(head.word);
            match asked.get(name) {
                Some(local) if local != name => drop(self.renamed.insert(head.word, intern(words, local))),
                None if taken.contains(&self.same[head.word.index()]) => {
                    self.renamed.insert(head.word, intern(words, &format!("{module}.{name}")));
                }
                _ => {}
            }
        }
    }

    /// The words that stand for a rule which its own file calls something else.
    pub fn new_names(&self) -> impl Iterator<Item = Word> + '_ {
        self.renamed.values().copied()
    }

    fn name(&self, word: Word) -> Word {
        self.renamed.get(&word).copied().unwrap_or(self.same[word.index()])
    }

    pub fn translate(&self, block: &Block) -> Block {
        let mut block = block.clone();
        for node in &mut block.nodes {
            match &mut node.kind {
                NodeKind::Name { word, .. } => *word = self.name(*word),
                NodeKind::Literal { value, .. } => *value = self.same[value.index()],
                _ => {}
            }
        }
        if let BlockKind::Rule(head) = &mut block.kind {
            head.word = self.name(head.word);
            if self.overridden.contains(&head.word) {
                // It defines nothing, but a rename must still see its names.
                block.declarations = Box::new([Declaration::Mention { name: head.name }]);
                block.kind = BlockKind::Declaration;
            }
        }
        if self.is_module && block.declarations.contains(&Declaration::Skip) {
            // A module's `%ignore` does not come along.
            block.declarations = Box::default();
        }
        block
    }
}

/// From each name that is taken from `part` to what its importer calls it. `None` if the whole file is imported.
fn asked_for(parts: &[Part], part: &Part) -> Option<HashMap<String, String>> {
    let mut asked = HashMap::new();
    for (file, importer) in parts.iter().enumerate() {
        let by_this = part.imported_by.iter().filter(|at| at.file == file);
        let imports = std::cell::LazyCell::new(|| importer.document.imports());
        for import in by_this.filter_map(|at| imports.get(at.import)) {
            if import.names.is_empty() {
                return None;
            }
            let text = |span| Document::slice(&importer.document, span);
            asked.extend(import.names.iter().map(|name| (text(name.original), text(name.local))));
        }
    }
    Some(asked)
}

fn names_in(block: &Block) -> impl Iterator<Item = Word> + '_ {
    let used = block.nodes.iter().filter_map(|node| match node.kind {
        NodeKind::Name { word, .. } => Some(word),
        _ => None,
    });
    used.chain(block.head().map(|head| head.word))
}

fn intern(words: &mut Words, text: &str) -> Word {
    Word(words.get_or_intern(text).to_usize() as u32)
}
