//! Findings about the file as a whole: it has no rules, or could be read another way.

use bnfls_grammar::{Symbol, TerminalKind};
use bnfls_model::{Code, Model, wording::quoted};
use bnfls_syntax::{Choices, TokenKind, is_prime};
use bnfls_text::{Edit, Span};

use crate::Finding;

/// A larger file is not read twice.
const LARGEST_REREAD: usize = 16 << 10;

/// What some courses write for ε, and other grammars use as a terminal.
const MAYBE_EMPTY: [&str; 14] = ["e", "#", "@", "^", "~", "€", "∈", "∅", "ε", "ϵ", "λ", "null", "nil", "empty"];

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
            let line = placed.block.slice(token.span).split(['\n', '\r']).next().unwrap_or("");
            ("no rules found in this text", Span::new(0, line.len()).shift(placed.start + token.span.start))
        }
        None => ("the file has no rules", Span::default()),
    };
    Finding::new(Code::Syntax, span, what.to_owned())
        .note("help", "a rule looks like `<sum> ::= <term> \"+\" <term>` or `S → a S b`".to_owned())
}

pub(crate) fn other_reading(model: &Model) -> Option<Finding> {
    let verdict = model.is_ll1().filter(|_| model.document().rope().len_bytes() <= LARGEST_REREAD)?;
    let other = other_choice(model, verdict)
        .or_else(|| as_empty(model, verdict))
        .or_else(|| as_alternatives(model, verdict))?;
    let message = format!("{}; read {}, {}", other.here, other.there, other.outcome);
    Some(
        Finding::new(Code::OtherReading, other.span, message)
            .note("help", format!("to choose that reading, {}", other.how)),
    )
}

/// What to say of `other` if its verdict is not `verdict`.
fn other_verdict(other: &Model, verdict: bool) -> Option<&'static str> {
    let outcome = if verdict { "the grammar would not be LL(1)" } else { "the grammar would be LL(1)" };
    (other.is_ll1()? != verdict).then_some(outcome)
}

/// A reading in which the verdict differs, or which is likely the one that was meant.
struct Other {
    span: Span,
    /// How the file is read, and how it could be.
    here: String,
    there: &'static str,
    outcome: &'static str,
    /// What the author must do to have it read so.
    how: String,
}

/// A terminal such as `#` that stands only as a whole alternative, in a file that never writes ε.
fn as_empty(model: &Model, verdict: bool) -> Option<Other> {
    if model.empty.is_some() {
        return None;
    }
    let grammar = model.grammar();
    let text_of = |terminal| match &grammar.terminal(terminal).kind {
        TerminalKind::Literal(text) | TerminalKind::Name(text) => text.to_lowercase(),
        _ => String::new(),
    };
    // Among the letters of an alphabet or the constants of a language, these are what they seem.
    let is_listed = |text: &str| {
        let neighbour = match text {
            "e" => "f",
            "null" | "nil" => "true",
            _ => return false,
        };
        grammar.terminals().any(|other| text_of(other) == neighbour)
    };
    let mut suspects = grammar.terminals().filter(|&terminal| {
        let text = text_of(terminal);
        // Quotes say that a word or a mark is a terminal.
        let is_plain = !grammar.spelling(terminal).starts_with(['"', '\'']) || !text.is_ascii();
        MAYBE_EMPTY.contains(&text.as_str()) && is_plain && !is_listed(&text)
    });
    suspects.find_map(|terminal| {
        let uses = grammar.all_alternatives().filter(|&alt| grammar.symbols(alt).contains(&Symbol::Terminal(terminal)));
        let edit = |alt| (grammar.symbols(alt).len() == 1).then(|| Edit::new(model.alt_span(alt), "ε"));
        let mut edits: Vec<Edit> = uses.map(edit).collect::<Option<_>>()?;
        edits.sort_by_key(|edit| edit.span);
        edits.dedup();
        let is_in_tail =
            |edit: &Edit| model.rule_at(edit.span.start).is_some_and(|rule| model.name(rule).ends_with(is_prime));
        let is_likely = edits.len() > 1 || edits.iter().any(is_in_tail);
        Some(Other {
            outcome: other_verdict(&model.edited(&edits), verdict).or(is_likely.then_some("the sets would differ"))?,
            span: edits.first()?.span,
            here: format!("{} is read as a terminal", quoted(grammar.spelling(terminal))),
            there: "as the empty string",
            how: "write `ε` in its place".to_owned(),
        })
    })
}

/// Rules that run over several lines, in a file with no bar at all: the style of some language specifications.
fn as_alternatives(model: &Model, verdict: bool) -> Option<Other> {
    let (document, grammar) = (model.document(), model.grammar());
    let has_bar = document.blocks().iter().any(|placed| placed.block.tokens_of(TokenKind::Bar).next().is_some());
    if has_bar || model.notation().terminator.is_some() {
        return None;
    }
    let mut starts: Vec<Span> = Vec::new();
    for &alt in grammar.named_rules().flat_map(|rule| grammar.alternatives(rule)) {
        let spans: Vec<Span> = grammar.positions(alt).map(|position| model.symbol_span(position)).collect();
        let breaks = spans.windows(2).filter(|pair| model.line_of(Span::at(pair[0].end)) < model.line_of(pair[1]));
        starts.extend(breaks.map(|pair| pair[1]));
    }
    starts.sort_unstable();
    let bar = format!("{} ", model.notation().separator);
    let edits: Vec<Edit> = starts.iter().map(|span| Edit::new(Span::at(span.start), bar.as_str())).collect();
    let span = *starts.first()?;
    let other = model.edited(&edits);
    let is_productive = |model: &Model| model.grammar().named_rules().all(|rule| model.analysis().is_productive(rule));
    let is_mended = !is_productive(model) && is_productive(&other);
    Some(Other {
        span,
        outcome: other_verdict(&other, verdict).or(is_mended.then_some("every rule would derive a sentence"))?,
        here: "the lines of a rule are read as one sequence".to_owned(),
        there: "as alternatives",
        how: format!("put `{}` between them", model.notation().separator),
    })
}

/// One of the choices that detection has left open.
fn other_choice(model: &Model, verdict: bool) -> Option<Other> {
    let document = model.document();
    model.notation().doubts.iter().find_map(|&doubt| {
        let (forced, fallback) = document.choices();
        let other = Model::new(document.reread(doubt.or(forced), fallback), model.config().clone());
        let outcome = other_verdict(&other, verdict)?;
        let (here, there, comment) = match doubt {
            Choices { operators: Some(true), .. } => {
                ("unquoted brackets are read as terminals", "as operators", "brackets operators")
            }
            Choices { operators: Some(false), .. } => {
                ("unquoted brackets and suffixes are read as operators", "as terminals", "brackets terminals")
            }
            Choices { letters: Some(true), .. } => {
                ("a run of letters is read as one symbol", "letter by letter", "symbols letters")
            }
            _ => ("a run of letters is read letter by letter", "as one symbol", "symbols words"),
        };
        // The finding sits on the first token that the two readings disagree about.
        let tokens = |model: &Model| -> Vec<(Span, TokenKind)> {
            let blocks = model.document().blocks().iter();
            blocks
                .flat_map(|placed| placed.block.tokens.iter().map(|token| (token.span.shift(placed.start), token.kind)))
                .collect()
        };
        let span = tokens(model)
            .into_iter()
            .zip(tokens(&other))
            .find(|(a, b)| a != b)
            .map_or(Span::default(), |(a, b)| a.0.cover(b.0));
        let comment = model.notation().commented(&format!("bnfls: {comment}"));
        Some(Other { span, here: here.to_owned(), there, outcome, how: format!("add `{comment}`") })
    })
}
