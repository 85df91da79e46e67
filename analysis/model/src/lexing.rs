//! Chooses the lexer that a grammar's notation calls for.

use std::sync::Arc;

use bnfls_grammar::{RuleId, TerminalId, TerminalKind, run::Lexer};
use bnfls_syntax::Declaration;
use bnfls_text::Pattern;

use crate::{Model, lexicon::lexicon};

impl Model {
    /// The lexer for sentences of `rule`. Fails if it would be too large, or a token's pattern cannot be read.
    pub fn lexer(&self, rule: RuleId) -> Result<Arc<Lexer>, String> {
        if self.analysis().is_reached(rule) {
            self.lexer.get_or_init(|| self.new_lexer(rule, self.grammar().starts())).clone()
        } else {
            self.new_lexer(rule, &[rule])
        }
    }

    /// What a terminal matches that is a regular expression, or a token from the format's library.
    pub fn pattern_of(&self, terminal: TerminalId) -> Option<Pattern> {
        let (notation, spelling) = (self.notation(), self.grammar().spelling(terminal));
        let from_library = self.declarations().find_map(|(placed, declaration)| match *declaration {
            Declaration::Library { name, pattern, .. } if placed.block.slice(name) == spelling => Some(pattern),
            _ => None,
        });
        notation.pattern(from_library.or(notation.is_pattern(spelling).then_some(spelling))?).ok()
    }

    fn new_lexer(&self, rule: RuleId, roots: &[RuleId]) -> Result<Arc<Lexer>, String> {
        let analysis = self.analysis();
        if self.semantics().defines_tokens() {
            let terminals = Lexer::terminals_of(analysis, roots);
            if let Some(lexicon) = lexicon(self, rule, &terminals)? {
                return Lexer::defined(analysis, terminals, &lexicon).map(Arc::new);
            }
        }
        let is_scannerless = self.semantics().is_scannerless() || analysis.is_lexical(rule);
        let mut lexer = Lexer::new(analysis, roots, is_scannerless)
            .ok_or("the token rules need an automaton that is past the size limit")?;
        // After `%token PLUS "+"`, the token may be typed either way.
        for alias in &self.steering.aliases {
            let (name, literal) = (self.document().word(alias.name), self.document().word(alias.literal));
            let other_way =
                lexer.terminals.iter().find_map(|&terminal| match &self.grammar().terminal(terminal).kind {
                    TerminalKind::Name(own) if own == name => Some((terminal, literal)),
                    TerminalKind::Literal(own) if own == literal => Some((terminal, name)),
                    _ => None,
                });
            if let Some((terminal, text)) = other_way {
                lexer.add_spelling(analysis, terminal, text);
            }
        }
        Ok(Arc::new(lexer))
    }
}
