//! Finds the start rules that a file names in words, above its first rule.

use bnfls_grammar::RuleId;
use bnfls_syntax::{Document, Placed, TokenKind};

use crate::names::Names;

/// What may stand before the name.
#[rustfmt::skip]
const LEADS: [&str; 21] = [
    "starting symbol:", "start symbol -", "inicio:",
    "the start symbol is", "start symbol is", "start symbol:", "start symbol =", "start rule:", "start:", "start =",
    "axiom:", "axiom =", "axioma:", "axioma =", "axiome :", "símbolo inicial:", "simbolo inicial:",
    "the start rule is", "startsymbol:", "startsymbol ", "Начальный символ:",
];

/// The rule of a line such as "Start symbol: S", or those listed one to a line under "Start symbols:".
pub(crate) fn starts(placed: &Placed, document: &Document, names: &Names) -> Vec<RuleId> {
    let block = &placed.block;
    let texts = block.tokens.iter().filter(|token| matches!(token.kind, TokenKind::Comment | TokenKind::Prose));
    let lines = texts.flat_map(|token| block.slice(token.span).lines());
    let lines = lines.map(|line| line.trim_start_matches(|c: char| !c.is_alphanumeric() && c != '<'));
    let begins = |line: &str, lead: &str| line.get(..lead.len()).is_some_and(|start| start.eq_ignore_ascii_case(lead));
    let named = lines.clone().find_map(|line| {
        let after_lead = LEADS.into_iter().find(|lead| begins(line, lead)).map(|lead| &line[lead.len()..]);
        let before_words = || line.split_once(" is the start symbol")?.0.rsplit([' ', ',']).next();
        let name = after_lead.or_else(before_words).or_else(|| start_of_tuple(line))?;
        names.find(document, name.trim_matches([' ', '\t', '.', '*', '/', ')', '`']))
    });
    let is_heading =
        |line: &str| (begins(line, "start symbols") || begins(line, "start rules")) && line.trim_end().ends_with(':');
    let listed = lines.skip_while(|line| !is_heading(line)).skip(1);
    let listed = listed.map_while(|line| names.find(document, line.split([' ', '\t', ':', ',']).next()?));
    named.into_iter().chain(listed).collect()
}

/// The `S` of `G = (N, T, P, S)`. Some put the productions last.
fn start_of_tuple(line: &str) -> Option<&str> {
    let (name, tuple) = line.split_once('=')?;
    let inner =
        tuple.trim().trim_end_matches(['.', ',']).strip_prefix(['(', '<', '⟨'])?.strip_suffix([')', '>', '⟩'])?;
    let is_grammar = name.starts_with('G') && name.trim().chars().count() <= 2 && inner.matches(',').count() >= 3;
    inner.rsplit(',').map(str::trim).take(2).find(|part| is_grammar && !["P", "R"].contains(part))
}
