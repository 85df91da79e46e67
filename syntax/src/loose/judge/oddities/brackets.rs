//! Brackets that would hardly be written if they meant what the reading says.

use super::{Cost, Site, cost_if};
use crate::{
    literal::{is_quote, quoted_members},
    loose::{
        judge::{facts::Facts, sketch::Sketch},
        scan::{
            brackets::{Pair, pairs},
            is_known_word,
        },
    },
    notation::{Bracket, Family},
    spellings::{bare, is_arrow},
    tree::TokenKind,
};

pub(super) fn cost(site: Site<'_>) -> Cost {
    let Site { definition, sketch, .. } = site;
    let of_pair = |pair: &Pair| {
        let open = &definition.body[pair.open];
        match (definition.text(open), open.kind == TokenKind::Open) {
            ("(", is_operator) => parentheses(site, pair, is_operator),
            ("{", true) if sketch.notation.curly != Bracket::Group && is_choice_of_keywords(site, pair) => 3,
            (mark, false) => terminals(site, pair, mark),
            (mark, true) if sketch.notation.quoted => operators_among_quoted(site, pair, mark),
            (mark, true) => operators_among_bare(site, pair, mark),
        }
    };
    let classes = definition.body.iter().filter(|token| token.kind == TokenKind::Class);
    pairs(&definition.block.text, &definition.body).iter().map(of_pair).sum::<Cost>()
        + classes.map(|token| class(sketch, definition.text(token))).sum::<Cost>()
}

/// Who means one kind of bracket as an operator mostly means the other so too.
pub(super) fn of_file(sketch: &Sketch<'_>, facts: &Facts<'_>) -> Cost {
    let notation = sketch.notation;
    let (square, curly) = (notation.square == Bracket::Option, notation.curly == Bracket::Repetition);
    let is_mixed = square && !curly && facts.unquoted.contains("{") || curly && !square && facts.unquoted.contains("[");
    let lists = sketch.rules.iter().filter(|rule| rule.is_recursive).count();
    let has_braces = || {
        sketch.definitions.iter().any(|definition| {
            definition.body.iter().any(|token| token.kind == TokenKind::Open && definition.text(token) == "{")
        })
    };
    // Who has `{ }` does not write lists by recursion.
    cost_if(!notation.quoted && is_mixed, 2) + cost_if(!notation.quoted && curly && has_braces(), lists.min(4))
}

/// `CREATE { TABLE | VIEW }`, as the manuals of databases write exactly one of several.
fn is_choice_of_keywords(site: Site<'_>, pair: &Pair) -> bool {
    let Site { definition, sketch, .. } = site;
    let is_keyword = |at: usize| {
        let (token, text) = (&definition.body[at], definition.text(&definition.body[at]));
        let is_character = ["LETTER", "DIGIT", "CHAR"].iter().any(|name| text.starts_with(name));
        token.kind == TokenKind::Name
            && text.len() > 1
            && !text.contains(char::is_lowercase)
            && !sketch.defines(text)
            && !is_character
    };
    let mut starts =
        (pair.open..pair.close).filter(|&at| at == pair.open || definition.body[at].kind == TokenKind::Bar);
    pair.has_choice && !pair.has_postfix && !sketch.notation.quoted && starts.all(|before| is_keyword(before + 1))
}

fn parentheses(site: Site<'_>, pair: &Pair, is_operator: bool) -> Cost {
    let Site { sketch, facts, definition } = site;
    if !is_operator {
        let has_token_names = facts.unquoted.iter().any(|word| word.to_ascii_uppercase().contains("PAREN"));
        // Beside `"("` or `LPAREN`, a bare parenthesis is no terminal.
        return cost_if(facts.quoted.contains("(") || has_token_names && facts.is_formal || facts.names_its_marks, 5);
    }
    let is_idle = !pair.has_choice && !pair.has_postfix && !facts.quoted.contains("(");
    let is_one_name = pair.close == pair.open + 2 && sketch.names_rule(definition, &definition.body[pair.open + 1]);
    // `atom → NUM | ( expr )` would give the rules above it, whose operand it is, as an alternative.
    let is_edge = |at: Option<usize>| {
        at.and_then(|at| definition.body.get(at))
            .is_none_or(|it| matches!(it.kind, TokenKind::Bar | TokenKind::Terminator))
    };
    let is_alternative = is_edge(pair.open.checked_sub(1)) && is_edge(Some(pair.close + 1));
    let quotes_marks = || facts.quoted.iter().any(|text| text.starts_with(|c: char| c.is_ascii_punctuation()));
    let closes_cycle = is_one_name && is_alternative && facts.has_cycle && quotes_marks();
    let leaves_marks_bare = sketch.notation.habits.stray_terminals || facts.quotes_sparingly;
    // `( expr )` groups nothing, and `( a b )` nothing that needs it.
    cost_if(closes_cycle, 50) + cost_if(is_idle, 1 + cost_if(is_one_name, 3) + cost_if(leaves_marks_bare, 3))
}

/// `[ ]` or `{ }`, read as terminals.
fn terminals(site: Site<'_>, pair: &Pair, mark: &str) -> Cost {
    let Site { definition, sketch, facts } = site;
    let inside = &definition.body[pair.open + 1..pair.close];
    let Some(first) = inside.first() else { return 0 };
    let is_list = inside.len() == 1
        && sketch.notation.habits.lists.as_ref().is_some_and(|lists| lists.contains(bare(definition.text(first))));
    // `{ , id }` and `[ else S ]` begin with a mark or a keyword, which the inside of a block or an index does not.
    let is_tail = inside.len() > 1
        && !sketch.names_rule(definition, first)
        && first.kind != TokenKind::Open
        && definition.text(first) != "{"
        && definition.text(first) != "[";
    // `[ - ]`.
    let is_mark = inside.len() == 1 && matches!(first.kind, TokenKind::Bare | TokenKind::Literal);
    // `term { op term }` and `digit { digit }`.
    let repeats = pair.open > 0
        && (inside.len() > 1 || mark == "{")
        && definition.text(&definition.body[pair.open - 1]) == definition.text(&inside[inside.len() - 1]);
    // Who writes `id | id [ index ]` is unlikely to make options with the same brackets.
    let is_exception = mark == "[" && sketch.notation.square == Bracket::Option;
    // `[ sign ] term`. An index follows something, and a list stands alone.
    let is_first = pair.open == 0 || definition.body[pair.open - 1].kind == TokenKind::Bar;
    let is_before_rule = definition.body.get(pair.close + 1).is_some_and(|next| sketch.names_rule(definition, next));
    cost_if(is_tail || is_mark, 5)
        + cost_if(mark == "[" && is_first && is_before_rule && !is_plain(site), 3)
        + cost_if(is_exception, 6)
        + cost_if(repeats, 8)
        + cost_if(facts.quoted.contains(mark) || facts.names_its_marks, 5)
        + cost_if(!is_list && !is_plain(site), 1)
}

/// Whether the file is plain BNF by its other habits: it spells ε, or gives each alternative a rule of its own.
fn is_plain(site: Site<'_>) -> bool {
    let Site { sketch, facts, .. } = site;
    facts.spells_empty
        || sketch.notation.habits.empty.is_some()
        || sketch.notation.letters
        || facts.redefinitions * 3 > sketch.definitions.len()
}

fn operators_among_bare(site: Site<'_>, pair: &Pair, mark: &str) -> Cost {
    let Site { definition, sketch, facts } = site;
    // `[ "," list ]` groups nothing.
    if mark == "[" && sketch.notation.square == Bracket::Group && !pair.has_choice && !pair.has_postfix {
        return cost_if(pair.open > 0, 6);
    }
    if mark == "{" && sketch.notation.curly == Bracket::Group && !pair.has_choice && !pair.has_postfix {
        return 10;
    }
    // These are operators in every reading.
    if pair.has_choice || pair.has_postfix {
        let meaning = if mark == "[" { sketch.notation.square } else { sketch.notation.curly };
        return cost_if(!pair.has_postfix && meaning == Bracket::Terminal, 6);
    }
    // `name [ index ]`.
    let is_subscript = mark == "["
        && pair.open > 0
        && pair.close == pair.open + 2
        && definition.body[pair.open + 1].kind != TokenKind::Bare;
    let has_suffix_instead = if mark == "[" { facts.has_option_suffix } else { facts.has_repeat_suffix };
    // `while ( test ) { body }`.
    let before = pair.open.checked_sub(1).map(|at| &definition.body[at]);
    let is_block = mark == "{" && before.is_some_and(|it| it.kind == TokenKind::Bare && definition.text(it) == ")");
    cost_if(is_plain(site), 6)
        + cost_if(is_block, 2)
        + cost_if(is_arrow(sketch.notation.define), 1)
        + cost_if(is_subscript, 1)
        + cost_if(has_suffix_instead, 4)
}

fn operators_among_quoted(site: Site<'_>, pair: &Pair, mark: &str) -> Cost {
    let Site { definition, sketch, facts } = site;
    let (notation, body) = (sketch.notation, &definition.body);
    let inner = &definition.block.text[body[pair.open].span.end as usize..body[pair.close].span.start as usize];
    if mark == "{" {
        let is_repeated = body.get(pair.close + 1).is_some_and(|next| next.kind == TokenKind::Ellipsis);
        // `{ <a> }` groups nothing.
        let is_idle = notation.curly == Bracket::Group && !pair.has_choice && !pair.has_postfix && !is_repeated;
        let is_inside = pair.open > 0 && body[pair.open - 1].kind != TokenKind::Bar;
        // `{ a }?`, if braces repeat, has a needless mark.
        let is_optional = body.get(pair.close + 1).is_some_and(|next| definition.text(next) == "?");
        return cost_if(is_idle, if notation.family == Family::Sql { 4 } else { cost_if(is_inside, 10) })
            + cost_if(is_optional && notation.curly == Bracket::Repetition, 3)
            + cost_if(notation.habits.stray_terminals && facts.has_repeat_suffix && !pair.has_postfix, 3);
    }
    let is_symbol = |token| {
        let text = definition.text(token);
        sketch.names_rule(definition, token)
            || token.kind == TokenKind::Literal
            || is_known_word(text)
            || text.len() > 2
                && token.kind == TokenKind::Name
                && (text.contains('_') || !text.starts_with(char::is_lowercase))
    };
    let is_class_like =
        !body[pair.open + 1..pair.close].iter().any(is_symbol) && inner != "..." || quoted_members(inner).is_some();
    let writes_patterns = facts.has_classes || facts.has_repeat_suffix || facts.has_option_suffix;
    // `[abc]`.
    let for_class = cost_if(is_class_like && writes_patterns, 3);
    // `[ a ]*`, in which one of the two marks is needless.
    let doubled = cost_if(pair.has_postfix && notation.square == Bracket::Option, 3);
    // `[ "," list ]` groups nothing.
    let idle = cost_if(notation.square == Bracket::Group && !pair.has_choice && !pair.has_postfix && pair.open > 0, 10);
    for_class + doubled + idle
}

/// `[ "else" block ]`, `[args]` or `[ + | - ]`, read as a set of characters.
fn class(sketch: &Sketch<'_>, text: &str) -> Cost {
    let Some(inner) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) else { return 0 };
    if sketch.notation.square != Bracket::Class || inner.starts_with('^') || quoted_members(inner).is_some() {
        return 0;
    }
    let is_literal =
        |word: &str| word.len() > 2 && word.starts_with(is_quote) && word.ends_with(&word[..1]) && word.is_ascii();
    let is_symbol = |word: &str| {
        word.len() > 1 && sketch.defines(word)
            || is_known_word(&word.to_lowercase())
            || word.starts_with('<') && word.len() > 3 && word.ends_with('>')
    };
    let words = inner.split([' ', ',', '|', '[']);
    let symbols = words.filter(|word| word.is_ascii() && is_literal(word) || is_symbol(word)).count();
    10 * symbols.max(usize::from(inner.contains(" | "))).min(5)
}
