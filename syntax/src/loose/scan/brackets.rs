//! Decides which unquoted brackets are operators: `( a | b )` groups, but `( E )` is three terminals.

use crate::{
    notation::{Bracket, Notation},
    parser::closing,
    spellings::{bare, is_suffix, narrow},
    tree::{Token, TokenKind},
};

/// A matched pair of brackets, as indices of tokens.
pub(crate) struct Pair {
    pub open: usize,
    pub close: usize,
    /// Whether bars divide the inside into alternatives, not all of them blank.
    pub has_choice: bool,
    pub has_postfix: bool,
}

/// The pairs among `tokens`, inner ones first, whether they are operators or have been made terminals.
pub(crate) fn pairs(text: &str, tokens: &[Token]) -> Vec<Pair> {
    let slice = |at: usize| narrow(&text[tokens[at].span.range()]);
    let mut open: Vec<Pair> = Vec::new();
    let mut found = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match token.kind {
            TokenKind::Open | TokenKind::Bare | TokenKind::Call if matches!(slice(at), "(" | "[" | "{") => {
                open.push(Pair { open: at, close: at, has_choice: false, has_postfix: false });
            }
            TokenKind::Bar if token.span.is_empty() => open.clear(),
            // In `( | )` each parenthesis is an alternative.
            TokenKind::Bar if open.last().is_some_and(|pair| pair.open + 1 == at) && at + 1 < tokens.len() => {
                open.pop_if(|_| tokens[at + 1].span.start > token.span.end || tokens[at + 1].kind == TokenKind::Close);
            }
            TokenKind::Bar => open.last_mut().into_iter().for_each(|pair| pair.has_choice = true),
            TokenKind::Close | TokenKind::Bare => {
                if let Some(pair) = open.pop_if(|pair| closing(slice(pair.open)) == slice(at)) {
                    let has_postfix = tokens
                        .get(at + 1)
                        .is_some_and(|next| matches!(next.kind, TokenKind::Postfix | TokenKind::Separated));
                    let ends_blank = pair.has_choice && tokens[at - 1].kind == TokenKind::Bar;
                    found.extend((!ends_blank).then_some(Pair { close: at, has_postfix, ..pair }));
                }
            }
            _ => {}
        }
    }
    found
}

/// What the place of a pair of square brackets says of it, whatever the others in the file are.
fn is_option(text: &str, tokens: &[Token], pair: &Pair) -> Option<bool> {
    const MOST_COMPARED: usize = 200;
    let slice = |token: &Token| &text[token.span.range()];
    let name = tokens.get(pair.open + 1).filter(|_| pair.close == pair.open + 2 && tokens.len() < MOST_COMPARED)?;
    let (before, after) = (&tokens[..pair.open], &tokens[pair.close + 1..]);
    // `id ( [ args ] )`.
    let is_in_call = before.last().map(slice) == Some("(") && after.first().map(slice) == Some(")");
    if is_in_call && ["arg", "param"].iter().any(|word| slice(name).to_lowercase().contains(word)) {
        return Some(true);
    }
    // `id ; | id [ NUM ] ;` would say the first alternative twice.
    let is_edge = |token: &Token| matches!(token.kind, TokenKind::Define | TokenKind::Bar | TokenKind::Terminator);
    let without = before.rsplit(is_edge).next()?.iter().chain(after.split(is_edge).next()?);
    let symbols = |tokens: &mut dyn Iterator<Item = &Token>| -> Vec<&str> {
        tokens.filter(|token| !token.kind.is_trivia()).map(slice).collect()
    };
    let without = symbols(&mut { without });
    let is_given = tokens.split(is_edge).skip(1).any(|other| symbols(&mut other.iter()) == without);
    (is_given && !without.is_empty()).then_some(false)
}

/// Whether a pair of braces is the block of `while ( test ) { statement }`, which would have no end if they repeated.
fn is_block(text: &str, tokens: &[Token], pair: &Pair) -> bool {
    const BODIES: [&str; 7] = ["stmt", "statement", "body", "block", "instr", "command", "program"];
    let slice = |token: &Token| &text[token.span.range()];
    let [only] = &tokens[pair.open + 1..pair.close] else { return false };
    let ends_alternative = tokens[pair.close + 1..]
        .iter()
        .find(|token| !token.kind.is_trivia())
        .is_none_or(|next| matches!(next.kind, TokenKind::Bar | TokenKind::Terminator) || slice(next) == "else");
    let follows_head = tokens[..pair.open].last().is_some_and(|before| matches!(slice(before), ")" | "else"));
    follows_head && ends_alternative && BODIES.iter().any(|word| slice(only).to_lowercase().contains(word))
}

/// Turns the brackets that are terminals into [`TokenKind::Bare`].
pub(super) fn resolve(text: &str, tokens: &mut [Token], notation: &Notation) {
    let is_bracket = |token: &Token| matches!(token.kind, TokenKind::Open | TokenKind::Close);
    let meaning = |mark: &str| match mark {
        "[" | "]" => notation.square,
        "{" | "}" => notation.curly,
        _ if notation.quoted && !notation.habits.terminal_parentheses => Bracket::Group,
        _ => Bracket::Terminal,
    };
    let may_be_terminal =
        !notation.quoted || ["(", "[", "{"].into_iter().any(|mark| meaning(mark) == Bracket::Terminal);
    if !may_be_terminal || !tokens.iter().any(is_bracket) {
        return;
    }
    let slice = |at: usize| narrow(&text[tokens[at].span.range()]);
    let is_edge = |at: Option<usize>| {
        at.and_then(|at| tokens.get(at)).is_none_or(|token| {
            matches!(token.kind, TokenKind::Define | TokenKind::Bar | TokenKind::Terminator | TokenKind::Comment)
        })
    };
    // Where a bracket is an operator, an unmatched one is an error, unless it is an alternative by itself.
    let is_alone = |at: usize| is_edge(at.checked_sub(1)) && is_edge(Some(at + 1));
    let mut is_operator: Vec<bool> = (0..tokens.len())
        .map(|at| slice(at) == ">" || meaning(slice(at)) != Bracket::Terminal && !is_alone(at))
        .collect();
    let (mut fences, mut doubled) = (Vec::new(), Vec::new());
    for pair in pairs(text, tokens) {
        let inside = pair.open + 1..pair.close;
        // In `[|x|]` the bars are terminals.
        let is_fenced = inside.len() > 2 && [inside.start, inside.end - 1].map(slice) == ["|", "|"];
        fences.extend(is_fenced.then_some([inside.start, inside.end - 1]).into_iter().flatten());
        // `[[ item ; ]]*` has one pair of brackets, as a manual for students types them.
        let source = &text[tokens[pair.open].span.start as usize..tokens[pair.close].span.end as usize];
        if pair.has_postfix && source.starts_with("[[") && source.ends_with("]]") && source.matches('[').count() == 2 {
            doubled.extend([inside.start, inside.end - 1]);
        }
        // Nobody offers a choice between twins, so all of `( e | e )` is terminals and operands.
        let is_operation =
            inside.len() == 3 && pair.has_choice && !pair.has_postfix && slice(inside.start) == slice(inside.end - 1);
        if is_operation {
            fences.push(inside.start + 1);
            (is_operator[pair.open], is_operator[pair.close]) = (false, false);
            continue;
        }
        // What is a list already, as in `{ statements }` or `{ statement* }`, is not repeated once more.
        let holds_list = slice(pair.open) == "{"
            && notation.habits.lists.as_ref().is_some_and(|lists| match inside.len() {
                1 => lists.contains(bare(slice(inside.start))),
                2 => tokens[inside.end - 1].kind == TokenKind::Postfix,
                // `{ item { , item } }`.
                5 if slice(inside.start + 1) == "{" && slice(inside.start) == slice(inside.start + 3) => true,
                _ => slice(inside.start) == "{" && slice(inside.end - 1) == "}" && is_operator[inside.start],
            });
        let is_meant = meaning(slice(pair.open)) != Bracket::Terminal && (notation.quoted || !holds_list);
        let is_call = tokens[pair.open].kind == TokenKind::Call;
        // `(a-z)` sets a range apart.
        let holds_range = inside.len() == 1 && tokens[inside.start].kind == TokenKind::Class && slice(pair.open) == "(";
        let is_meant = match slice(pair.open) {
            _ if notation.quoted || notation.habits.has_chosen_marks => is_meant,
            "[" => is_option(text, tokens, &pair).unwrap_or(is_meant),
            "{" => is_meant && !is_block(text, tokens, &pair),
            _ => is_meant,
        };
        let verdict = is_call || holds_range || !inside.is_empty() && (pair.has_choice || pair.has_postfix || is_meant);
        (is_operator[pair.open], is_operator[pair.close]) = (verdict, verdict);
    }
    fences.into_iter().for_each(|at| tokens[at].kind = TokenKind::Bare);
    doubled.into_iter().for_each(|at| tokens[at].kind = TokenKind::Label);
    for at in 0..tokens.len() {
        let is_sign = tokens[at].kind == TokenKind::Postfix && text[tokens[at].span.range()].starts_with(is_suffix);
        let follows_terminal = is_sign && at > 0 && tokens[at - 1].kind == TokenKind::Bare;
        if follows_terminal || (is_bracket(&tokens[at]) && !is_operator[at]) {
            tokens[at].kind = TokenKind::Bare;
        }
    }
}
