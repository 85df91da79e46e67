//! What the reader should know about a conversion.

use bnfls_grammar::{TerminalKind, rewrite::binary_operators};
use bnfls_model::wording::{list, quoted};
use bnfls_syntax::{Declaration, Lexing, Printable, RuleRole, StartRule};

use super::Converter;

impl Converter<'_> {
    pub(super) fn remarks(&self) -> Vec<String> {
        let (model, grammar) = (self.model, self.model.grammar());
        let (from, to) = (model.notation().family, self.notation.family);
        let (source, target) = (model.semantics(), self.notation.semantics());
        let mut remarks = Vec::new();
        if !model.names.renewed.is_empty() {
            remarks.push("only the last version of the grammar is converted".to_owned());
        }
        if target.is_scannerless() && !source.is_scannerless() {
            remarks
                .push(format!("{to} has no lexer: literals are read a character at a time, and no spaces are skipped"));
        }
        if source.is_scannerless() && !target.is_scannerless() {
            remarks.push(format!("{from} has no lexer, so each character has become a terminal of its own"));
        }
        if source.defines_tokens() && target.lexing == Lexing::Implied {
            remarks.push(format!("in {to} notation spaces are skipped, and only the tokens that rules use are read"));
        }
        if from != to
            && (source.lexing == Lexing::Contextual || target.lexing == Lexing::Contextual && !source.is_scannerless())
        {
            remarks.push(
                "Lark tries each token that can come next, so it may accept text that the longest match does not"
                    .to_owned(),
            );
        }
        if model
            .declarations()
            .any(|(_, declaration)| matches!(declaration, Declaration::Library { .. } | Declaration::Skip))
        {
            remarks.push(
                "the library's tokens have become names, and `%ignore` is kept only for rules and spaces".to_owned(),
            );
        }
        if source.is_ordered != target.is_ordered {
            let ordered = if source.is_ordered { from } else { to };
            remarks
                .push(format!("{ordered} takes the first alternative that matches, so it may accept fewer sentences"));
        }
        let is_written_out = |&terminal: &_| {
            matches!(grammar.terminal(terminal).kind, TerminalKind::Class(_))
                && self
                    .terminal(terminal, RuleRole::Token)
                    .is_ok_and(|written| matches!(written.printable, Printable::Group(_)))
        };
        let written_out =
            self.prepared.class_rules.first().copied().or_else(|| grammar.terminals().find(is_written_out));
        if let Some(class) = written_out.filter(|_| !source.is_scannerless()) {
            let class = quoted(grammar.spelling(class));
            remarks.push(format!("classes such as {class} are written out as choices, so the sets list their parts"));
        }
        let undefined: Vec<String> = self.names.undefined().map(quoted).collect();
        if self.prepared.defines_every_name && !undefined.is_empty() {
            remarks.push(format!(
                "what had no definition now matches its own name: {}",
                list(undefined.into_iter(), "and")
            ));
        }
        if !self.notation.has_declarations() && grammar.all_alternatives().any(|alt| self.own_precedence(alt).is_some())
        {
            remarks.push("the precedence that an alternative has of its own is not carried over".to_owned());
        }
        if grammar.named_rules().any(|rule| crate::edit::has_actions(model, rule)) {
            remarks.push("actions and attributes are kept as comments above their rules".to_owned());
        }
        for (old, new) in &self.names.numbered_terminals {
            remarks.push(format!("{} has become {}, as its name is taken in {to} notation", quoted(old), quoted(new)));
        }
        let has_operators = || grammar.named_rules().any(|rule| binary_operators(grammar, rule) > 0);
        if target.start == StartRule::EndsInput && from != to && !self.levels().is_empty() && has_operators() {
            remarks.push(
                "ANTLR does not follow the precedence comments, but lets earlier alternatives bind tighter; \
                 `bnfls fix` first splits the operators into levels"
                    .to_owned(),
            );
        }
        let has_ladder = || grammar.named_rules().any(|rule| binary_operators(grammar, rule) > 1);
        if source.ranks_by_order && !target.ranks_by_order && self.levels().is_empty() && has_ladder() {
            remarks.push(format!(
                "in {from} earlier alternatives bind tighter, which the result does not say; `bnfls fix` first splits \
                 the operators into levels"
            ));
        }
        if target.start == StartRule::EndsInput {
            remarks.push(format!("ANTLR needs the file to be called {}", quoted(&format!("{}.g4", self.names.title))));
        }
        remarks
    }
}
