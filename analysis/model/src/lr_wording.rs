//! Tokens, items and conflicts of an LR automaton, in the grammar's own words.

use bnfls_classes::{
    Item, Plain, Token,
    lr::{Conflict, Label, Rival, Table},
};
use bnfls_grammar::AltId;

use crate::{
    Model,
    wording::{clip, list},
};

/// The longest item or production in a message. In characters.
const LONGEST: usize = 100;

/// The terminal's spelling or, for a token that is only a part of a class, its characters: `[a-wyz]`.
pub fn token(plain: &Plain, token: Token) -> String {
    let terminal = plain.tokens().terminal(token);
    if plain.tokens().of(terminal).len() == 1 {
        return plain.grammar().spelling(terminal).to_owned();
    }
    let character = |code: u32| match char::from_u32(code) {
        Some(c) if c.is_ascii_graphic() && !"[]^-#\\".contains(c) => c.to_string(),
        _ => format!("#x{code:X}"),
    };
    let intervals = plain.tokens().atoms(token).iter().filter_map(|&atom| plain.analysis().alphabet().interval(atom));
    let range = |(low, high): (u32, u32)| {
        if low == high { character(low) } else { format!("{}-{}", character(low), character(high)) }
    };
    format!("[{}]", intervals.map(range).collect::<String>())
}

/// With the end of input last.
pub fn in_order(tokens: impl IntoIterator<Item = Token>) -> Vec<Token> {
    let mut tokens: Vec<Token> = tokens.into_iter().collect();
    tokens.sort_unstable_by_key(|&token| (token == Token::END, token));
    tokens.dedup();
    tokens
}

/// `` `a`, `b` or the end of input ``.
pub fn any_token(plain: &Plain, tokens: impl IntoIterator<Item = Token>) -> String {
    let word = |which: Token| {
        if which == Token::END { "the end of input".to_owned() } else { crate::wording::quoted(&token(plain, which)) }
    };
    list(in_order(tokens).into_iter().map(word), "or")
}

pub fn label(plain: &Plain, label: Label) -> String {
    match label {
        Label::Token(which) => token(plain, which),
        Label::Rule(rule) => plain.grammar().name(rule).to_owned(),
    }
}

/// Symbols in a row. Of many, the last ones.
pub fn labels(plain: &Plain, labels: &[Label]) -> String {
    const SHOWN: usize = 24;
    let hidden = labels.len().saturating_sub(SHOWN);
    let words: Vec<String> = labels[hidden..].iter().map(|&which| clip(&label(plain, which), 40)).collect();
    format!("{}{}", if hidden > 0 { "… " } else { "" }, words.join(" "))
}

/// `T → T * • F`.
pub fn item(plain: &Plain, item: Item) -> String {
    let grammar = plain.grammar();
    let mut words: Vec<String> = grammar.symbols(item.alt).iter().map(|&symbol| grammar.describe(symbol)).collect();
    words.insert(item.dot as usize, "•".to_owned());
    format!("{} → {}", grammar.name(grammar.rule_of(item.alt)), words.join(" "))
}

pub fn quoted_item(plain: &Plain, which: Item) -> String {
    format!("`{}`", clip(&item(plain, which), LONGEST))
}

/// What `r3` calls a production: its number in the file, if the file has plain rules only. The added rule is 0.
pub fn number(model: &Model, plain: &Plain, alt: AltId) -> usize {
    match plain.written_alt(alt) {
        None => 0,
        Some(_) if model.grammar().has_parts() => alt.index() + 1 - plain.grammar().starts().len(),
        Some(written) => model.grammar().number(written).unwrap_or(0) as usize,
    }
}

/// `` reduce by `E → T` ``, with the alternative as it is written.
fn reduction(model: &Model, plain: &Plain, alt: AltId) -> String {
    match plain.written_alt(alt) {
        Some(written) => format!("reduce by `{}`", clip(&model.grammar().production(written), LONGEST)),
        None => "accept".to_owned(),
    }
}

/// `` reduce by `E → T`, or shift for `T → T • * F` ``.
pub fn choice(model: &Model, table: &Table<'_>, conflict: &Conflict) -> String {
    let plain = table.plain;
    let own = reduction(model, plain, conflict.reduction);
    match conflict.rival {
        Rival::Shift => {
            let shifting = table.rival_items(conflict).first().map(|&first| quoted_item(plain, first));
            format!("{own}, or shift for {}", shifting.unwrap_or_default())
        }
        Rival::Accept => format!("{own}, or accept"),
        Rival::Reduce(other) if plain.written_alt(other) == plain.written_alt(conflict.reduction) => {
            format!("{own} in two ways")
        }
        Rival::Reduce(other) => format!("{}, or {own}", reduction(model, plain, other)),
    }
}
