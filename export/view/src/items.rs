//! Reads a prefix of symbols, and writes LR(0) items.

use bnfls_grammar::{RuleId, Symbol, TerminalKind, items::Item};
use bnfls_model::{Model, wording::quoted};

/// The symbols of `text`, by longest match. They may be spelled as in the file, or without quotes and brackets.
pub fn read_prefix(model: &Model, text: &str) -> Result<Vec<Symbol>, String> {
    let grammar = model.grammar();
    let mut spellings: Vec<(&str, Symbol)> = Vec::new();
    for terminal in grammar.terminals() {
        let plain = match &grammar.terminal(terminal).kind {
            TerminalKind::Literal(text) | TerminalKind::Name(text) => text,
            TerminalKind::Token(rule) => model.name(*rule),
            _ => "",
        };
        spellings.extend([grammar.spelling(terminal), plain].map(|spelling| (spelling, Symbol::Terminal(terminal))));
    }
    let rules = grammar.named_rules().filter(|&rule| !model.is_token(rule));
    spellings
        .extend(rules.flat_map(|rule| [grammar.name(rule), model.name(rule)].map(|name| (name, Symbol::Rule(rule)))));
    let mut symbols = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() && rest != "ε" {
        let matches = spellings.iter().filter(|(spelling, _)| !spelling.is_empty() && rest.starts_with(spelling));
        let unknown =
            || format!("{} is not a symbol of the grammar", quoted(rest.split_whitespace().next().unwrap_or(rest)));
        let &(spelling, symbol) = matches.max_by_key(|(spelling, _)| spelling.len()).ok_or_else(unknown)?;
        symbols.push(symbol);
        rest = rest[spelling.len()..].trim_start();
    }
    Ok(symbols)
}

/// `T → T * • F`.
pub fn item(model: &Model, start: RuleId, item: Item) -> String {
    let grammar = model.grammar();
    let only_start = [Symbol::Rule(start)];
    let (head, symbols) = match item.alt {
        Some(alt) => (grammar.describe(Symbol::Rule(grammar.rule_of(alt))), grammar.symbols(alt)),
        None => {
            let mut names = (1..).map(|primes| format!("{}{}", model.name(start), "'".repeat(primes)));
            (names.find(|name| model.find_rule(name).is_none()).unwrap_or_default(), &only_start[..])
        }
    };
    let mut words: Vec<String> = symbols.iter().map(|&symbol| grammar.describe(symbol)).collect();
    words.insert(item.dot, "•".to_owned());
    format!("{head} → {}", words.join(" "))
}
