//! Completes the names of rules and terminals, and the words of `bnfls:` comments.

use bnfls_grammar::{TerminalId, TerminalKind};
use bnfls_model::{Code, Model, wording::clip};
use bnfls_syntax::{Choice, TokenKind};
use bnfls_text::Span;

/// A longer list is cut, and asked for again as the user types on.
const MAX_ITEMS: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Rule,
    Token,
    Literal,
    Keyword,
}

pub struct Completions {
    /// What the user has typed of the word.
    pub span: Span,
    /// Each with its kind and a line about it.
    pub items: Vec<(String, Kind, String)>,
    pub is_cut: bool,
}

pub fn completions(model: &Model, offset: u32) -> Completions {
    let (document, grammar) = (model.document(), model.grammar());
    let rope = document.rope();
    let line_start = rope.line_to_byte(rope.byte_to_line(offset as usize)) as u32;
    let line = document.slice(Span { start: line_start, end: offset });
    let in_comment = document.block_at(offset.saturating_sub(1)).is_some_and(|placed| {
        placed.block.tokens_of(TokenKind::Comment).any(|span| {
            span.start + placed.start < offset
                && span.end + placed.start >= line_start + line.trim_end().len() as u32
                && span.end + placed.start > line_start
        })
    });
    let is_part = |c: char| c.is_alphanumeric() || "_-'".contains(c);
    let open_angle = line.rfind('<').filter(|&at| {
        model.notation().angle_names
            && line[at + 1..].chars().all(|c| is_part(c) || c == ' ')
            && !line[at + 1..].starts_with(' ')
    });
    let word_start = line.trim_end_matches(is_part).len();
    let opens_quote = line[..word_start].ends_with('"') && line.matches('"').count() % 2 == 1;
    let start = open_angle.unwrap_or(word_start - usize::from(opens_quote));
    // The editor may have closed the bracket or the quote already.
    let closing = if open_angle.is_some() { Some(b'>') } else { opens_quote.then_some(b'"') };
    let end = offset + u32::from(closing.is_some() && rope.get_byte(offset as usize) == closing);
    let span = Span { start: line_start + start as u32, end };
    let typed = line[start..].trim_start_matches(['<', '"']).to_lowercase();
    let keywords = |words: &[&str]| words.iter().map(|&word| (word.to_owned(), Kind::Keyword, String::new())).collect();
    let rules = || {
        let fits =
            |&rule: &_| grammar.named_rules().len() <= MAX_ITEMS || model.name(rule).to_lowercase().contains(&typed);
        grammar.named_rules().filter(fits).take(MAX_ITEMS + 1).map(|rule| {
            let body: Vec<String> = grammar
                .alternatives(rule)
                .iter()
                .take(4)
                .map(|&alt| grammar.describe_all(grammar.symbols(alt)))
                .collect();
            (
                grammar.name(rule).to_owned(),
                if model.is_token(rule) { Kind::Token } else { Kind::Rule },
                clip(&body.join(" | "), 60),
            )
        })
    };
    let terminals = grammar.terminals().filter(|&terminal| terminal != TerminalId::END).filter_map(|terminal| {
        let kind = match &grammar.terminal(terminal).kind {
            TerminalKind::Name(_) => Kind::Token,
            TerminalKind::Literal(text)
                if text.contains(char::is_alphabetic) && !model.semantics().is_scannerless() =>
            {
                Kind::Literal
            }
            _ => return None,
        };
        // The word being typed is a terminal too, so far.
        (grammar.spelling(terminal) != document.slice(span))
            .then(|| (grammar.spelling(terminal).to_owned(), kind, "terminal".to_owned()))
    });
    let steering: Option<Vec<&str>> =
        line[..start].split_once("bnfls:").map(|(_, before)| before.split_whitespace().collect());
    let mut items: Vec<_> = match steering.as_deref() {
        Some([]) => keywords(&[bnfls_model::VERBS, &Choice::verbs()].concat()),
        Some([verb]) if Choice::verbs().contains(verb) => keywords(&Choice::words_after(verb)),
        Some(["allow", ..] | ["severity"]) => keywords(&Code::ALL.map(Code::name)),
        Some(["severity", _]) => keywords(&["error", "warning", "info", "hint", "off"]),
        Some(["target"]) => keywords(&bnfls_model::Target::NAMES.map(|(name, _)| name)),
        Some(["start" | "token" | "skip", ..]) => rules().collect(),
        Some(_) => Vec::new(),
        None if in_comment => Vec::new(),
        None => rules()
            .chain(terminals.take(MAX_ITEMS))
            .chain([(
                bnfls_model::naming::spelled_empty(model).to_owned(),
                Kind::Keyword,
                "the empty string".to_owned(),
            )])
            .collect(),
    };
    items.retain(|(label, ..)| !label.is_empty());
    let is_cut = items.len() > MAX_ITEMS || grammar.named_rules().len() > MAX_ITEMS;
    items.truncate(MAX_ITEMS);
    Completions { span, items, is_cut }
}
