//! One version of a file, understood: its document, its grammar and the analysis of that.

use std::sync::{Arc, OnceLock};

use bnfls_grammar::{
    AltId, Analysis, Grammar, Places, Position, RuleId, rewrite::Draft, run::Lexer, top_down::TopDown,
};
use bnfls_syntax::{Choices, Declaration, Document, Extension, Notation, Placed, Semantics, SyntaxError};
use bnfls_text::{Edit, Span};

use crate::{
    Config, bare,
    bottom_up::BottomUp,
    limits,
    lower::{Lowered, Undefined},
    names::Names,
    naming::namer,
    steering::Steering,
    understand::{Understood, understand},
};

pub struct Model {
    document: Document,
    config: Arc<Config>,
    pub names: Names,
    pub steering: Steering,
    pub undefined: Vec<Undefined>,
    /// The rules that are read as tokens because they only spell words, which spares conflicts.
    pub word_rules: Vec<RuleId>,
    /// How the file spells ε and the end of input, if it does.
    pub empty: Option<String>,
    pub end: Option<String>,
    analysis: Analysis,
    /// The source map.
    spans: Places<Span>,
    /// The limit that the grammar as a whole is past. It is then not analysed.
    pub excess: Option<String>,
    definitions: OnceLock<Vec<Vec<usize>>>,
    draft: OnceLock<Draft>,
    pub(crate) other_readings: OnceLock<Vec<crate::OtherReading>>,
    top_down: OnceLock<TopDown>,
    pub(crate) bottom_up: BottomUp,
    pub(crate) lexer: OnceLock<Result<Arc<Lexer>, String>>,
}

impl Model {
    pub fn read(text: &str, config: Arc<Config>) -> Self {
        if text.len() > limits::MAX_FILE_BYTES {
            return Self::too_large(config);
        }
        Self::new(Self::parse(text, &config), config)
    }

    pub fn too_large(config: Arc<Config>) -> Self {
        Self { excess: Some(limits::file_too_large()), ..Self::read("", config) }
    }

    pub fn parse(text: &str, config: &Config) -> Document {
        let extension = config.path.as_deref().and_then(|path| Extension::new(path.extension()?.to_str()?));
        Document::new(text, config.flags.choices(), Choices { extension, ..config.surroundings.choices() })
    }

    /// `document` must have been parsed with `config`.
    pub fn new(document: Document, config: Arc<Config>) -> Self {
        Self::reusing(None, document, config)
    }

    /// The same as [`Self::new`], but quicker if `earlier` is the model of a text that differs by a keystroke.
    pub fn reusing(earlier: Option<&Self>, document: Document, config: Arc<Config>) -> Self {
        let understood = understand(&document, &config, earlier.map(Self::analysis));
        let excess = understood.as_ref().err().cloned();
        let Understood { names, steering, lowered, analysis, word_rules } = understood.unwrap_or_default();
        let Lowered { spans, undefined, empty, end } = lowered;
        let (definitions, draft, lexer) = Default::default();
        Self {
            document,
            config,
            names,
            steering,
            undefined,
            word_rules,
            empty,
            end,
            analysis,
            spans,
            excess,
            definitions,
            draft,
            top_down: OnceLock::new(),
            bottom_up: BottomUp::default(),
            other_readings: OnceLock::new(),
            lexer,
        }
    }

    /// The model after `edits`, each of which refers to the text that the one before it leaves.
    pub fn after<'a>(&self, edits: impl Iterator<Item = &'a Edit>) -> Self {
        let mut document = self.document.clone();
        for edit in edits {
            document.edit(edit);
        }
        document.settle();
        Self::new(document, self.config.clone())
    }

    /// The model of the text after `edits`.
    pub fn edited(&self, edits: &[Edit]) -> Model {
        if self.document.is_joined() {
            return Self::new(self.document.with_files_edited(edits), self.config.clone());
        }
        if edits.len() > 8 {
            return Model::read(&Edit::apply(edits, &self.document.rope().to_string()), self.config.clone());
        }
        self.after(edits.iter().rev())
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn config(&self) -> &Arc<Config> {
        &self.config
    }

    pub fn notation(&self) -> &Notation {
        self.document.notation()
    }

    pub fn semantics(&self) -> &'static Semantics {
        self.notation().semantics()
    }

    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    pub fn grammar(&self) -> &Grammar {
        self.analysis.grammar()
    }

    /// A named rule's name in its first definition, or the whole of a part.
    pub fn rule_span(&self, rule: RuleId) -> Span {
        self.spans.rule(rule)
    }

    pub fn alt_span(&self, alt: AltId) -> Span {
        self.spans.alt(alt)
    }

    pub fn symbol_span(&self, position: Position) -> Span {
        self.spans.symbol(position)
    }

    /// A rule's name without its angle brackets.
    pub fn name(&self, rule: RuleId) -> &str {
        bare(self.grammar().name(rule))
    }

    pub fn find_rule(&self, name: &str) -> Option<RuleId> {
        self.names.find(&self.document, name)
    }

    pub fn start(&self) -> Option<RuleId> {
        self.grammar().starts().first().copied()
    }

    pub fn syntax_errors(&self) -> impl Iterator<Item = (Span, &SyntaxError)> {
        let broken = self.names.broken_blocks.iter().map(|&at| &self.document.blocks()[at]);
        broken.filter_map(|placed| placed.block.error.as_deref().map(|error| (error.span.shift(placed.start), error)))
    }

    /// Whether the text is rules, with nothing broken and no file missing.
    pub fn is_well_formed(&self) -> bool {
        self.names.broken_blocks.is_empty() && self.start().is_some() && self.is_complete()
    }

    /// The limit that the file is past, if any.
    pub fn past_limit(&self) -> Option<&str> {
        self.excess
            .as_deref()
            .or_else(|| self.syntax_errors().find(|(_, error)| error.is_limit).map(|(_, error)| error.message.as_str()))
            .or_else(|| {
                let mut failures = self.document.files().flat_map(|file| file.failures);
                failures.find(|failure| failure.is_limit).map(|failure| failure.message.as_str())
            })
    }

    /// A name given by a flag that names no rule.
    pub fn unknown_start(&self) -> Option<&str> {
        self.config.flags.start.0.iter().map(String::as_str).find(|name| self.find_rule(name).is_none())
    }

    /// `None` if the file has syntax errors.
    pub fn is_ll1(&self) -> Option<bool> {
        self.is_well_formed().then(|| self.analysis.is_ll1())
    }

    /// The blocks that define a named rule.
    pub fn definitions(&self, rule: RuleId) -> impl DoubleEndedIterator<Item = &Placed> + Clone {
        let blocks = self.document.blocks();
        let all = self.definitions.get_or_init(|| {
            let mut all = vec![Vec::new(); self.grammar().named_rules().len()];
            for (at, placed) in blocks.iter().enumerate() {
                if let Some(rule) = self.rule_of(placed).filter(|_| !self.is_superseded(placed)) {
                    all[rule.index()].push(at);
                }
            }
            all
        });
        all[rule.index()].iter().map(move |&at| &blocks[at])
    }

    /// Whether the block defines a rule that a later version of the grammar defines anew.
    pub fn is_superseded(&self, placed: &Placed) -> bool {
        !self.names.renewed.is_empty()
            && self.rule_of(placed).is_some_and(|rule| placed.span().end <= self.rule_span(rule).start)
    }

    pub fn rule_of(&self, placed: &Placed) -> Option<RuleId> {
        self.names.rule(placed.block.head()?.word)
    }

    /// The rule whose definition, or a comment above it, holds `offset`.
    pub fn rule_at(&self, offset: u32) -> Option<RuleId> {
        self.rule_of(self.document.block_at(offset)?)
    }

    pub fn draft(&self) -> &Draft {
        self.draft.get_or_init(|| {
            let mut draft =
                Draft::new(self.grammar(), namer(self), |rule| self.document.file_at(self.rule_span(rule).start).start);
            if self.semantics().ranks_by_order && self.steering.operators.is_empty() {
                crate::precedence::rank_by_order(self, &mut draft);
            }
            // If such a rule went, its comments would steer the next one.
            draft.pin(
                self.steering
                    .examples
                    .iter()
                    .filter_map(|example| example.rule)
                    .chain(self.steering.allowed.iter().map(|&(rule, _)| rule)),
            );
            draft
        })
    }

    /// How a top-down parser runs the grammar, with the lookahead of the target.
    pub fn top_down(&self) -> &TopDown {
        self.top_down.get_or_init(|| TopDown::new(&self.analysis, self.lookahead()))
    }

    /// Every declaration of the format, with its block.
    pub fn declarations(&self) -> impl Iterator<Item = (&Placed, &Declaration)> {
        let blocks = self.names.steering_blocks.iter().map(|&at| &self.document.blocks()[at]);
        blocks.flat_map(|placed| placed.block.declarations.iter().map(move |declaration| (placed, declaration)))
    }
}
