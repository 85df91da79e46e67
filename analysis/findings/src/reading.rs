//! Findings about the file as a whole: it has no rules, or could be read another way.

use bnfls_grammar::{Clash, Symbol, TerminalKind, clash_of_words};
use bnfls_model::{
    Code, Model, OtherReading,
    wording::{count, quoted},
};
use bnfls_syntax::{Placed, TokenKind, is_named_empty};
use bnfls_text::{BREAKS, Span};

use crate::{Finding, Related};

pub(crate) fn no_rules(model: &Model) -> Finding {
    if let Some(format) = model.notation().unread_format() {
        let message = format!("this is a grammar for {format}, which bnfls does not read, so it gets no verdict");
        return Finding::new(Code::Syntax, Span::default(), message)
            .note("help", "if it is in another notation, name that with `--notation` or `bnfls: notation`".to_owned());
    }
    let blocks = model.document().blocks();
    let first = blocks
        .iter()
        .find_map(|placed| Some((placed, placed.block.tokens.iter().find(|token| token.kind != TokenKind::Comment)?)));
    let (what, span) = match first {
        _ if blocks.iter().any(|placed| placed.block.text.contains('\0')) => {
            ("this is binary data, not a grammar", Span::default())
        }
        Some((placed, token)) => {
            let line = placed.block.slice(token.span).split(BREAKS).next().unwrap_or("");
            ("no rules found in this text", Span::new(0, line.len()).shift(placed.start + token.span.start))
        }
        None => ("the file has no rules", Span::default()),
    };
    Finding::new(Code::Syntax, span, what.to_owned())
        .note("help", "a rule looks like `<sum> ::= <term> \"+\" <term>` or `S → a S b`".to_owned())
}

/// A quote that is missing turns the rest of its line inside out, so that the error shows at some other mark.
pub(crate) fn syntax_error(model: &Model, span: Span, message: &str) -> Finding {
    let finding = Finding::new(Code::Syntax, span, message.to_owned());
    let rope = model.document().rope();
    let line = rope.line(rope.byte_to_line(span.start as usize));
    let has_odd_quotes = || {
        let text = line.to_string();
        text.matches('"').count() % 2 == 1 && !text.contains(['\\', '\''])
    };
    if line.len_bytes() < 1_000 && !message.contains("literal") && model.notation().quoted && has_odd_quotes() {
        return finding.note("help", "this line has an odd number of quotes, so one may be missing".to_owned());
    }
    finding
}

pub(crate) fn finding(model: &Model, other: &OtherReading) -> Finding {
    let comment = model.notation().commented(&format!("bnfls: {}", other.choosing));
    Finding::new(Code::OtherReading, other.span, format!("{}; read {}, {}", other.here, other.there, other.outcome))
        .note("help", format!("to choose that reading, add `{comment}`"))
}

/// Points out two word rules that are read as two tokens, where one token would give a conflict.
pub(crate) fn twin_words(model: &Model) -> Option<Finding> {
    let (grammar, Clash { decision, words }) = (model.grammar(), clash_of_words(model.analysis(), &model.word_rules)?);
    let [one, other, user] = [words[0], words[1], grammar.rule(decision).owner].map(|rule| quoted(grammar.name(rule)));
    let message = format!(
        "{one} and {other} are spelled alike, but read as two tokens; read as one, {user} would have a conflict"
    );
    let help = "unless your lexer tells them apart, as by a table of declared names, use one rule for both";
    Some(Finding::new(Code::OtherReading, model.rule_span(decision), message).note("help", help.to_owned()))
}

/// Whether the definitions of a rule that has several may belong to different grammars.
pub fn may_have_versions(model: &Model) -> bool {
    second_version(model).is_some()
}

/// Points out a file that seems to hold two versions of a grammar, whose rules are read as one.
///
/// Giving a rule several times is a way to write alternatives, but not for one who has bars for that and puts other
/// rules in between.
pub(crate) fn second_version(model: &Model) -> Option<Finding> {
    if model.semantics().is_defined
        || model.document().is_joined()
        || model.notation().versions.is_some()
        || !model.names.renewed.is_empty()
        || !model.names.rules.iter().any(|info| info.is_redefined)
    {
        return None;
    }
    let has_bar = |placed: &Placed| placed.block.tokens_of(TokenKind::Bar).next().is_some();
    let definitions = model.document().blocks().iter().filter_map(|placed| Some((model.rule_of(placed)?, placed)));
    let (mut is_seen, mut previous) = (vec![false; model.names.rules.len()], None);
    let (mut apart, mut adjacent) = (Vec::new(), 0);
    for (rule, placed) in definitions.clone() {
        let is_again = std::mem::replace(&mut is_seen[rule.index()], true);
        match previous.replace(rule) == Some(rule) {
            true => adjacent += 1,
            false => apart.extend(is_again.then_some((rule, placed))),
        }
    }
    let with_bars = definitions.filter(|(_, placed)| has_bar(placed)).count();
    // One version may have a line for each alternative, and the next begin anew, with bars.
    let begins_anew = apart.first().is_some_and(|(rule, placed)| rule.index() == 0 && has_bar(placed));
    // One rule alone is a version if it has its choices in both places.
    let is_whole_twice = |&(rule, _): &(_, _)| adjacent == 0 && model.definitions(rule).all(has_bar);
    // Nobody adds to `program` further down, who has bars for that.
    let is_second_start = |&(rule, _): &(_, _)| adjacent == 0 && with_bars > 1 && model.start() == Some(rule);
    let is_version = apart.len() > 1 && (with_bars > adjacent || begins_anew)
        || apart.first().is_some_and(|first| is_whole_twice(first) || is_second_start(first));
    let &(rule, placed) = apart.first().filter(|_| is_version)?;
    let message = format!(
        "{} is defined again ({} in all); the alternatives of all definitions are read together",
        quoted(model.grammar().name(rule)),
        count(apart.len(), "such rule")
    );
    let mut finding = Finding::new(Code::OtherReading, placed.block.head()?.name.shift(placed.start), message);
    finding.related.push(Related::context(model.rule_span(rule), "its first definition".to_owned()));
    let [last, merged] = ["last", "merged"].map(|word| model.notation().commented(&format!("bnfls: versions {word}")));
    Some(finding.note("help", format!("if these are two versions of the grammar, add `{last}`; if not, `{merged}`")))
}

/// Points out the end of a line in a list of single symbols, where no bar stands: `"*" | "/"`, and below it `"<" | ">"`.
pub(crate) fn missing_bars(model: &Model) -> impl Iterator<Item = Finding> + '_ {
    let blocks = model.document().blocks().iter().filter(|_| !model.semantics().is_defined);
    blocks.filter_map(|placed| {
        let block = &placed.block;
        let alternatives = block.roots().count();
        // Each alternative and each symbol is a node, so one of them has two symbols.
        if alternatives < 3 || block.nodes.len() != 2 * alternatives + 1 || block.error.is_some() {
            return None;
        }
        let pair = block.roots().find(|alt| alt.children().count() == 2)?;
        let [left, right] = *pair.descendants() else { return None };
        let gap = block.slice(Span { start: left.span.end, end: right.span.start });
        let is_out_of_line =
            alternatives > 3 && are_neighbours_in_a_list(block.slice(left.span), block.slice(right.span));
        if !gap.contains(BREAKS) && !is_out_of_line || gap.trim_start().starts_with(',') {
            return None;
        }
        let (first, second) = (quoted(block.slice(left.span)), quoted(block.slice(right.span)));
        let message = format!("{first} and {second} are read as one sequence, in a list of single symbols");
        let otherwise = if is_out_of_line { "" } else { "; if not, put them on one line" };
        let help = format!("if they are alternatives, put `{}` between them{otherwise}", model.notation().separator);
        Some(Finding::new(Code::OtherReading, right.span.shift(placed.start), message).note("help", help))
    })
}

/// `"4" "5"` and `">" ">="`, which no language has in a row. `"<" "="` and `"is" "not"` may be meant.
fn are_neighbours_in_a_list(left: &str, right: &str) -> bool {
    const COMPARISONS: [&str; 7] = ["<", ">", "<=", ">=", "==", "!=", "<>"];
    let [left, right] = [left, right].map(|symbol| symbol.trim_matches(['"', '\'']));
    match (left.as_bytes(), right.as_bytes()) {
        (&[low], &[high]) => low.is_ascii_digit() && high.is_ascii_digit() && low + 1 == high,
        _ => COMPARISONS.contains(&left) && COMPARISONS.contains(&right),
    }
}

/// Points out a rule that has nothing after its operator, and whose name does not say that it is empty.
pub(crate) fn blank_rules(model: &Model) -> impl Iterator<Item = Finding> + '_ {
    let rules =
        model.names.rules.iter().filter(|info| {
            model.analysis().is_nullable(info.id) && !info.is_redefined && !model.semantics().is_defined
        });
    rules.filter_map(|info| {
        let block = &model.document().blocks()[info.block as usize].block;
        let is_blank = block.nodes.len() == 1
            && block.tokens.last()?.kind == TokenKind::Define
            && !is_named_empty(model.name(info.id));
        is_blank.then(|| {
            let message =
                format!("{} has no body, and is read as the empty string", quoted(model.grammar().name(info.id)));
            let finding =
                Finding { rule: Some(info.id), ..Finding::new(Code::OtherReading, model.rule_span(info.id), message) };
            finding.note("help", "if that is meant, write `ε`".to_owned())
        })
    })
}

/// Points out a file whose rules are full of names, and never name one another. Their heads are then likely misread.
pub(crate) fn unconnected_rules(model: &Model) -> Option<Finding> {
    const FEWEST: usize = 5;
    let grammar = model.grammar();
    let is_rule = |symbol: &Symbol| match *symbol {
        Symbol::Rule(used) => grammar.is_named(used),
        Symbol::Terminal(terminal) => matches!(grammar.terminal(terminal).kind, TerminalKind::Token(_)),
    };
    let is_connected = || grammar.all_alternatives().any(|alt| grammar.symbols(alt).iter().any(is_rule));
    let is_large = grammar.named_rules().len() >= FEWEST && model.undefined.len() >= FEWEST;
    if model.semantics().is_defined || !is_large || !model.is_well_formed() || is_connected() {
        return None;
    }
    let start = model.start()?;
    let message = "no rule uses another, so every name in a body is read as a terminal".to_owned();
    let help = format!("a rule is used by its whole name, such as {}", quoted(grammar.name(start)));
    Some(Finding::new(Code::OtherReading, model.rule_span(start), message).note("help", help))
}

/// Points out a file in which most text is skipped, and what is read as rules may as well be headings or a program.
pub(crate) fn hardly_a_grammar(model: &Model) -> Option<Finding> {
    let (grammar, blocks) = (model.grammar(), model.document().blocks());
    let rules = grammar.named_rules().len();
    let is_flat = || {
        let is_rule = |symbol: &Symbol| matches!(symbol, Symbol::Rule(used) if grammar.is_named(*used));
        grammar.named_rules().all(|rule| grammar.alternatives(rule).len() == 1)
            && !grammar.all_alternatives().any(|alt| grammar.symbols(alt).iter().any(is_rule))
    };
    let is_skipped = |placed: &&Placed| {
        placed.block.tokens_of(TokenKind::Prose).any(|span| model.document().is_in_grammar(placed.start + span.start))
    };
    if model.semantics().is_defined || rules < 2 || !is_flat() || blocks.iter().filter(is_skipped).count() < rules {
        return None;
    }
    let message = "most of the text is skipped, and no rule that is read uses another; this may not be the grammar";
    let help = format!("a rule is read if its line begins with a name and {}", quoted(model.notation().define));
    Some(Finding::new(Code::OtherReading, model.rule_span(model.start()?), message.to_owned()).note("help", help))
}
