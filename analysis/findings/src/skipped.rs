//! Points out text that was skipped though it resembles a rule.

use bnfls_model::{Code, Model, is_upper_case, wording::quoted};
use bnfls_syntax::{LineHead, Placed, TokenKind, gives_a_set, is_bracketed, is_sentence, split_head};
use bnfls_text::{BREAKS, Span};

use crate::Finding;

/// Past this many notes, the file is plainly not all grammar.
const MOST_NOTES: usize = 20;

pub(crate) fn findings(model: &Model) -> Vec<Finding> {
    let document = model.document();
    let mut found: Vec<Finding> = Vec::new();
    // The last line that was pointed out. The lines right below it need no note of their own.
    let mut last_line = None;
    for placed in document.blocks().iter().filter(|placed| placed.block.head().is_none()) {
        let notation = document.notation_at(placed.start);
        for token in &placed.block.tokens {
            match token.kind {
                _ if found.len() == MOST_NOTES => return found,
                TokenKind::Lookalike => found.extend(lines(placed, token.span).next().map(|(span, _)| block(span))),
                // What a defined format skips, such as the code after yacc's rules, is skipped by its definition.
                TokenKind::Prose if !notation.semantics().is_defined || notation.is_markdown() => {
                    for finding in
                        lines(placed, token.span).filter_map(|(span, line)| line_like_a_rule(model, span, line))
                    {
                        let line = model.line_of(finding.span);
                        if last_line.replace(line) != Some(line - 1) && found.len() < MOST_NOTES {
                            found.push(finding);
                        }
                    }
                }
                _ => {}
            }
        }
    }
    found
}

/// The lines in `span` that are not blank, trimmed, with their places in the document.
fn lines(placed: &Placed, span: Span) -> impl Iterator<Item = (Span, &str)> {
    let mut start = placed.start + span.start;
    placed.block.slice(span).split_inclusive(BREAKS).filter_map(move |line| {
        let place = Span::new(
            line.len() - line.trim_start().len(),
            line.trim_end().len().max(line.len() - line.trim_start().len()),
        )
        .shift(start);
        start += line.len() as u32;
        (!place.is_empty()).then_some((place, line.trim()))
    })
}

fn block(span: Span) -> Finding {
    Finding::new(Code::SkippedText, span, "this block looks like a grammar, but is not read".to_owned()).note(
        "help",
        "to make it a part of the grammar, write it in the same notation and tag its fence like the others, or `bnf`"
            .to_owned(),
    )
}

fn line_like_a_rule(model: &Model, span: Span, line: &str) -> Option<Finding> {
    let notation = model.document().notation_at(span.start);
    let define = quoted(notation.define);
    let is_missing = |name: &str| {
        let word = model.document().find_name(name);
        model.undefined.iter().take(1_000).any(|undefined| Some(undefined.word) == word)
    };
    let help = match split_head(line) {
        _ if gives_a_set(line) => return None,
        _ if notation.is_markdown() && is_mostly_code(line) && has_new_rule_in_code(model, line, notation.define) => {
            "if it is one, move it into a fenced block".to_owned()
        }
        Some(head) if adds_to_rule(model, span, &head) => {
            format!("if it is one, write {define} for its {}", quoted(head.operator))
        }
        Some(head) if head.is_working_in(notation) && model.find_rule(head.name).is_some() => return None,
        Some(head) if notation.is_markdown() && head.operator == notation.define && head.has_marks_of_grammar() => {
            "if it is one, move it into a fenced block".to_owned()
        }
        _ if notation.is_markdown() && !model.document().is_in_grammar(span.start) => return None,
        Some(head)
            if head.operator != notation.define
                && (head.has_marks_of_grammar()
                    || is_missing(head.name) && !is_sentence(head.body.trim()) && !head.body.trim().is_empty()) =>
        {
            format!("if it is one, write {define} for its {}", quoted(head.operator))
        }
        Some(head) if head.has_marks_of_grammar() || head.name.contains(' ') && head.is_written_as(notation) => {
            "if it is one, use its name in another rule".to_owned()
        }
        _ if line.split_whitespace().take(1).any(is_missing) && is_among_rules(model, span, line) => {
            format!("if it is a rule, write {define} after its name")
        }
        Some(_) => return None,
        None if lacks_operator(line) || heads_the_rules(model, span, line) => {
            format!("if it is a rule, write {define} after its name")
        }
        None if hangs_below_rule(model, span, line) => {
            "the rule above has ended; if this line goes on with it, take away what ends it there".to_owned()
        }
        None if is_made_of_symbols(model, line, notation.quoted)
            || line.contains(notation.define) && line.contains(" | ") && !is_sentence(line) =>
        {
            format!(
                "if it begins a rule, write a name and {define} first; if it goes on with one, indent it right below that"
            )
        }
        None => return None,
    };
    Some(
        Finding::new(Code::SkippedText, span, "this line looks like part of a rule, but is not read".to_owned())
            .note("help", help),
    )
}

/// Whether a line gives a rule one more alternative with another operator, and stands alone right below the rules. The
/// steps of a derivation come in a row, and `S = {a, b}` is a set.
fn adds_to_rule(model: &Model, span: Span, head: &LineHead<'_>) -> bool {
    let document = model.document();
    let Some(own) = document.block_at(span.start).filter(|own| own.start > 0) else { return false };
    let is_rule = |at: u32| document.block_at(at).is_some_and(|placed| placed.block.head().is_some());
    let is_followed_by_text = document.block_at(own.span().end).is_some_and(|next| {
        next.start != own.start
            && next
                .block
                .tokens
                .first()
                .is_some_and(|first| first.kind == TokenKind::Prose && next.block.line_start(first.span.start) == 0)
    });
    let body = head.body.trim();
    let is_body = !body.is_empty()
        && !body.contains(head.operator)
        && !body.starts_with('{')
        && body != head.name
        && !is_sentence(body);
    head.operator != document.notation_at(span.start).define
        && model.find_rule(head.name).is_some()
        && is_body
        && is_rule(own.start - 1)
        && own.block.line_start(span.start - own.start) == 0
        && !is_followed_by_text
}

/// Whether a line has only a few words outside its backticks, as an item of a list or a row of a table has.
fn is_mostly_code(line: &str) -> bool {
    let words = line.split('`').step_by(2).flat_map(str::split_whitespace);
    words.filter(|word| word.contains(char::is_alphabetic)).count() <= 3 && !line.ends_with('.')
}

/// Whether the backticks of a line hold a rule that does more than repeat what the grammar says.
fn has_new_rule_in_code(model: &Model, line: &str, define: &str) -> bool {
    let packed = |text: &str| text.replace(char::is_whitespace, "");
    line.split('`').skip(1).step_by(2).filter_map(split_head).any(|head| {
        let rule = model.find_rule(head.name);
        let is_rule =
            head.operator == define && !head.body.trim().is_empty() && (head.has_marks_of_grammar() || rule.is_some());
        let mut definitions = rule.into_iter().flat_map(|rule| model.definitions(rule));
        is_rule && !definitions.any(|placed| packed(&placed.block.text).contains(&packed(head.body)))
    })
}

/// `LIST ITEM MORE` with tabs between the words, as the input of some course tools has its rules.
fn lacks_operator(line: &str) -> bool {
    let is_name = |word: &str| is_upper_case(word) && !word.contains(' ');
    let mut words = line.split('\t');
    words.next().is_some_and(is_name) && words.filter(|word| is_name(word)).count() > 1
}

/// Whether the line right above the first rule is a new name and then a body: `program { statement } .`
fn heads_the_rules(model: &Model, span: Span, line: &str) -> bool {
    let document = model.document();
    let below = document.block_at(span.start).and_then(|own| document.block_at(own.span().end));
    let is_first_rule = below.is_some_and(|below| model.rule_of(below).is_some_and(|rule| rule.index() == 0));
    let mut words = line.split(|c: char| c.is_whitespace() || "()[]{}*+?,;.|".contains(c)).filter(|it| !it.is_empty());
    let is_new_name =
        words.next().is_some_and(|name| name.starts_with(char::is_alphabetic) && model.find_rule(name).is_none());
    let is_rule = |word: &str| model.find_rule(word).is_some();
    is_first_rule
        && is_new_name
        && line.contains(['{', '[', '*', '+', '"', '\''])
        && words.clone().any(is_rule)
        && words.all(|word| is_rule(word) || word.starts_with(['"', '\'']))
}

/// Whether a line of several symbols has a rule right above it, and below it another or the end: `assign - id = sum`.
fn is_among_rules(model: &Model, span: Span, line: &str) -> bool {
    let document = model.document();
    let Some(own) = document.block_at(span.start).filter(|own| own.start > 0) else { return false };
    let is_rule = |at: u32| {
        document
            .block_at(at)
            .is_some_and(|it| it.start == own.start || it.block.head().is_some() && it.block.error.is_none())
    };
    let has_half_an_arrow = line.split_whitespace().nth(1).is_some_and(|mark| mark.starts_with(['-', '–', '—']));
    (own.start == span.start || has_half_an_arrow)
        && is_rule(own.start - 1)
        && is_rule(own.span().end)
        && line.split_whitespace().count() > 2
        && !is_sentence(line)
}

/// Whether a line names a rule, and is indented right below one that has ended.
fn hangs_below_rule(model: &Model, span: Span, line: &str) -> bool {
    let document = model.document();
    let Some(own) = document.block_at(span.start).filter(|own| own.start > 0 && own.start < span.start) else {
        return false;
    };
    let is_ended = |above: &Placed| above.block.tokens_of(TokenKind::Terminator).next().is_some();
    let mut words = line.split([' ', '\t', ';']).take(100);
    document.block_at(own.start - 1).is_some_and(is_ended)
        && !own.block.text[..(span.start - own.start) as usize].contains(BREAKS)
        && !is_sentence(line)
        && words.any(|word| model.find_rule(word).is_some())
}

/// Whether a line is mostly the grammar's own names and marks, as a body is, and a sample program or a title is not.
fn is_made_of_symbols(model: &Model, line: &str, is_quoted: bool) -> bool {
    let words: Vec<&str> = line.split_whitespace().take(100).collect();
    let is_rule = |word: &&&str| {
        let name = word.trim_matches(['(', ')', '[', ']', '{', '}', '*', '+', '?', ',', ';']);
        model.find_rule(name).is_some_and(|rule| model.names.info(rule).is_angle == is_bracketed(name))
    };
    let is_mark = |word: &&&str| **word == "|" || word.len() > 2 && word.starts_with(['"', '\'']) && is_quoted;
    let (rules, marks) = (words.iter().filter(is_rule).count(), words.iter().filter(is_mark).count());
    let begins_alternative =
        line.contains("\\mid ") || line.starts_with("| ") && !line.ends_with('|') && line.contains(char::is_alphabetic);
    !is_sentence(line) && (begins_alternative || rules > 0 && words.len() > 1 && (rules + marks) * 2 > words.len())
}
