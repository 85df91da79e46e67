//! Tells from the rest of a file that its author has left a name undefined on purpose.

use std::cell::OnceCell;

use bnfls_grammar::{Primitive, RuleId, TerminalKind};
use bnfls_model::{Model, Undefined, bare, is_keyword, may_be_token, primitive};
use bnfls_syntax::{NodeKind, TokenKind};
use rustc_hash::FxHashSet;

/// Authors who quote all other keywords often leave these bare.
const CONSTANTS: [&str; 7] = ["true", "false", "none", "null", "nil", "break", "continue"];
/// A remark with one of these is about the lexer.
const LEXICAL_WORDS: [&str; 5] = ["token", "terminal", "lexer", "lexical", "scanner"];

/// Whether `rule` is a token of gocc for white space or comments, which no phrase is meant to use.
pub(crate) fn is_dropped_by_lexer(model: &Model, rule: RuleId) -> bool {
    model.notation().is_lexers_name(model.name(rule))
        && matches!(primitive(model.name(rule)), Some(Primitive::Space | Primitive::Comment))
}

/// What the file shows of its author's ways. Each fact is found when it is first needed.
pub(crate) struct Lexer<'a> {
    model: &'a Model,
    defines_marks: OnceCell<bool>,
    leaves_words: OnceCell<bool>,
    keywords: OnceCell<Keywords>,
    announced: OnceCell<FxHashSet<&'a str>>,
}

struct Keywords {
    bare: usize,
    quoted: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (defines_marks, leaves_words, keywords, announced) = Default::default();
        Self { model, defines_marks, leaves_words, keywords, announced }
    }

    /// Whether the lexer is meant to know `name`, which is the text of `undefined` without its brackets.
    pub fn knows(&self, name: &str, undefined: &Undefined) -> bool {
        match primitive(name) {
            // Beside a rule for `lparen`, one for `rparen` is missing.
            Some(Primitive::Mark) => !self.defines_marks(),
            Some(_) => true,
            // The token with which yacc and CUP go on after an error.
            None if name == "error" => self.model.find_rule("ERROR").is_none(),
            None if CONSTANTS.contains(&name) && !undefined.angle => {
                self.model.find_rule(&name.to_uppercase()).is_none()
            }
            None if name.len() == 1 && !undefined.angle && self.is_in_alphabet(undefined) => true,
            None if ["then", "else"].contains(&name) && !undefined.angle && self.precedes_name(undefined) => true,
            None if is_keyword(name) => self.is_keyword(undefined),
            None => may_be_token(name) && !undefined.angle && self.leaves_words() || self.announced().contains(name),
        }
    }

    /// `while` is a keyword in `while test body`, but may be a missing rule in `if | while`.
    fn is_keyword(&self, undefined: &Undefined) -> bool {
        let &Keywords { bare, quoted } = self.keywords();
        !undefined.angle && bare >= 2 + 2 * quoted || quoted == 0 && self.is_in_sequence(undefined)
    }

    /// Whether the name stands for some characters, as `initial` does in `identifier = initial { subsequent }`.
    pub fn is_part_of_word(&self, undefined: &Undefined) -> bool {
        use Primitive::{Comment, Identifier, Value};
        matches!(primitive(self.model.name(undefined.user)), Some(Identifier | Value | Comment))
    }

    /// The `a` of `a | b | … | z`.
    fn is_in_alphabet(&self, undefined: &Undefined) -> bool {
        self.model.document().block_at(undefined.span.start).is_some_and(|placed| {
            let letters = placed.block.tokens_of(TokenKind::Name).filter(|span| span.len() == 1).count();
            letters >= 10 || letters >= 3 && placed.block.tokens_of(TokenKind::Ellipsis).next().is_some()
        })
    }

    fn is_in_sequence(&self, undefined: &Undefined) -> bool {
        let Some(placed) = self.model.document().block_at(undefined.span.start) else { return false };
        let is_own = |kind: NodeKind| matches!(kind, NodeKind::Name { word, .. } if word == undefined.word);
        placed.block.roots().any(|alt| alt.children().count() > 2 && alt.children().any(|child| is_own(child.kind())))
            && (!undefined.angle || self.keywords().bare > 1)
    }

    fn precedes_name(&self, undefined: &Undefined) -> bool {
        self.model.document().block_at(undefined.span.start).is_some_and(|placed| {
            let next = placed.block.tokens.iter().find(|token| placed.start + token.span.start >= undefined.span.end);
            next.is_some_and(|token| token.kind == TokenKind::Name)
        })
    }

    fn defines_marks(&self) -> bool {
        let is_mark = |rule| primitive(self.model.name(rule)) == Some(Primitive::Mark);
        *self.defines_marks.get_or_init(|| self.model.grammar().named_rules().any(is_mark))
    }

    /// Whether the file spells out no identifier, number or letter. It is then about phrases alone.
    fn leaves_words(&self) -> bool {
        let is_spelled = |rule| {
            use Primitive::{Character, Digit, Identifier, Letter, Value};
            matches!(primitive(self.model.name(rule)), Some(Identifier | Value | Letter | Digit | Character))
        };
        *self.leaves_words.get_or_init(|| !self.model.grammar().named_rules().any(is_spelled))
    }

    fn keywords(&self) -> &Keywords {
        self.keywords.get_or_init(|| {
            let grammar = self.model.grammar();
            let mut keywords = Keywords { bare: 0, quoted: 0 };
            for terminal in grammar.terminals() {
                match &grammar.terminal(terminal).kind {
                    TerminalKind::Literal(text) if is_keyword(text) => keywords.quoted += 1,
                    TerminalKind::Name(text) if is_keyword(bare(text)) => keywords.bare += 1,
                    _ => {}
                }
            }
            keywords
        })
    }

    /// The names that head a line of a remark about the lexer: `Heredoc: from <<TAG to TAG`, below `Tokens`.
    fn announced(&self) -> &FxHashSet<&'a str> {
        self.announced.get_or_init(|| {
            let blocks = self.model.names.steering_blocks.iter().map(|&at| &self.model.document().blocks()[at].block);
            let mut names = FxHashSet::default();
            for block in blocks {
                let remarks = || block.tokens_of(TokenKind::Comment).map(|span| block.slice(span));
                if remarks().any(|remark| LEXICAL_WORDS.iter().any(|word| remark.to_lowercase().contains(word))) {
                    names.extend(remarks().flat_map(str::lines).filter_map(described_name));
                }
            }
            names
        })
    }
}

/// The `Heredoc` of `# Heredoc: …` or of `Heredoc is …`. A rule that has been put in a comment describes nothing.
fn described_name(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(|c: char| !c.is_alphabetic());
    let after = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let name = &line[..line.len() - after.len()];
    let after = after.trim_start_matches([' ', '\t', '>']);
    [": ", "- ", "is "].iter().any(|mark| after.starts_with(mark)).then_some(name)
}
