//! Words and punctuation that are out of place.

use super::{Cost, Site, cost_if};
use crate::{
    loose::{
        judge::{
            facts::Facts,
            sketch::{Definition, Sketch},
        },
        scan::{is_known_word, is_letter_name},
    },
    notation::{Escapes, Family},
    spellings::{OPTIONAL, is_double_arrow, is_everyday, is_subscript},
    tree::{
        Token,
        TokenKind::{self, *},
    },
};

pub(super) fn cost(site: Site<'_>) -> Cost {
    let Site { definition, sketch, .. } = site;
    let notation = sketch.notation;
    let body = &definition.body;
    let is_packed = |at: usize| {
        body[at].kind == Bare
            && definition.is_glued(at)
            && definition.is_glued(at + 1)
            && is_letter_name(definition.text(&body[at + 1]))
    };
    let has_spaced_names =
        || (1..body.len()).any(|at| body[at - 1].kind == Name && body[at].kind == Name && !definition.is_glued(at));
    let in_tokens: Cost = (0..body.len()).map(|at| token(site, at)).sum();
    // `A B`, where the others write `AB`.
    let spaced = cost_if(notation.letters && has_spaced_names(), 2);
    // `E+T`, from one who leaves out all spaces.
    let packed = cost_if(!notation.quoted && !notation.letters && (1..body.len()).any(is_packed), 2);
    in_tokens + spaced + packed + head(site) + marked_remarks(site)
}

/// `a b`, in a file that is read as writing `a, b` or `a + b`.
pub(super) fn of_file(sketch: &Sketch<'_>, facts: &Facts<'_>) -> Cost {
    if !sketch.notation.commas && !sketch.notation.habits.joining_plus {
        return commas_as_terminals(sketch, facts);
    }
    let lacks_comma = |definition: &&Definition<'_>| {
        definition.body.windows(2).any(|pair| pair[0].kind.ends_operand() && pair[1].kind.starts_operand())
    };
    let cost = 3 * sketch.definitions.iter().filter(lacks_comma).count();
    if sketch.notation.habits.joining_plus {
        return 4 * cost;
    }
    if facts.quotes_sparingly {
        return 3 * cost;
    }
    // Who has `","` for the terminal may join with a comma here and there, by habit.
    if facts.is_formal && facts.quoted.contains(",") { cost.min(7) } else { cost }
}

/// `arg = NAME, COLON, NAME`. A language has commas between a few symbols, but not between most.
fn commas_as_terminals(sketch: &Sketch<'_>, facts: &Facts<'_>) -> Cost {
    let (mut with_comma, mut without) = (0, 0);
    for definition in sketch.definitions.iter().filter(|_| facts.is_formal) {
        let is_comma = |token: &Token| token.kind == Bare && definition.text(token) == ",";
        for pair in definition.body.windows(2).filter(|pair| !is_comma(&pair[0]) && pair[0].kind.ends_operand()) {
            with_comma += usize::from(is_comma(&pair[1]));
            without += usize::from(!is_comma(&pair[1]) && pair[1].kind.starts_operand());
        }
    }
    cost_if(with_comma > 3 && with_comma > without, 2 * with_comma.min(10))
}

/// `#push id` as a comment, where that leaves an alternative blank or takes a rule's name with it.
fn marked_remarks(site: Site<'_>) -> Cost {
    let Site { definition, sketch, .. } = site;
    let block = definition.block;
    let cost = |pair: &[Token]| {
        let remark = block.slice(pair[1].span);
        let is_marked =
            pair[1].kind == Comment && remark.starts_with('#') && remark[1..].starts_with(char::is_alphabetic);
        let is_in_body = pair[0].span.start >= definition.head.define.start && !sketch.notation.quoted;
        let hides_rule = remark.split(' ').any(|word| sketch.defines(word));
        // `S ; S | if b then S | skip`.
        let hides_alternatives =
            pair[1].kind == Comment && remark.starts_with(';') && remark.matches(" | ").count() > 1;
        cost_if(is_marked && is_in_body, cost_if(matches!(pair[0].kind, Define | Bar), 5) + cost_if(hides_rule, 2))
            + cost_if(hides_alternatives && hides_rule && !sketch.notation.angle_names, 20)
    };
    block.tokens.windows(2).map(cost).sum()
}

fn head(site: Site<'_>) -> Cost {
    let Site { definition, sketch, .. } = site;
    let operator = definition.block.slice(definition.head.define);
    let is_own = |other: &Definition<'_>| other.block.slice(other.head.define) == sketch.notation.define;
    let is_redefined = || sketch.definitions.iter().any(|other| other.rule == definition.rule && is_own(other));
    let (own, others) = (sketch.notation.define, &sketch.notation.habits.other_defines);
    let may_be_aside = others.contains(operator) || is_double_arrow(own) && operator != own;
    let is_phrase = !definition.head.angle && definition.name().contains(' ') && !definition.has(Literal);
    // `A = B`, beside `<name> → A | B`; and `a = any small letter`.
    let is_worded = definition.body.len() > 1
        && definition.body.iter().all(|it| it.kind == Name && !sketch.defines(definition.text(it)));
    let is_about_a_terminal = definition.name().len() == 1 && (sketch.notation.angle_names || is_worded);
    // `E => E + T` is a step of a derivation, and `total = 0` a line of a sample.
    cost_if(may_be_aside && is_redefined(), 8)
        + cost_if(may_be_aside && is_about_a_terminal, 16)
        // `where A -> b` is a sentence.
        + cost_if(is_phrase && !sketch.rules[definition.rule].is_used && definition.rule > 0, 4)
}

fn token(site: Site<'_>, at: usize) -> Cost {
    let Site { definition, sketch, facts } = site;
    let (notation, body) = (sketch.notation, &definition.body);
    let text = definition.text(&body[at]);
    let kind_at = |at: Option<usize>| at.and_then(|at| body.get(at)).map(|token| token.kind);
    let (before, after) = (kind_at(at.checked_sub(1)), kind_at(Some(at + 1)));
    let is_sql = notation.family == Family::Sql;
    match body[at].kind {
        Name if !sketch.defines(text) => undefined_word(site, text),
        Bare if !is_sql => terminal(site, at, before, after),
        Postfix | Minus if matches!(text, "+" | "*" | "-") && !definition.is_glued(at) => detached_sign(site, at),
        // `digit +` has nothing to join, and the `E + T` of the rule for `E` is a sum.
        Comma if text == "+" => {
            let is_sum = at > 0 && definition.text(&body[at - 1]) == definition.name();
            cost_if(is_sum || !after.is_some_and(TokenKind::starts_operand), 20)
        }
        // `+ term rest`, in the rule for `rest`.
        Unexpected if matches!(text, "+" | "-" | "*") && after.is_some_and(TokenKind::starts_operand) => {
            cost_if(sketch.rules[definition.rule].is_recursive, 10)
        }
        Bar if text == "/" && notation.habits.hiding_angles => 0,
        // `a / b`, where the others give each alternative a rule of its own.
        Bar if text == "/" && facts.redefinitions * 3 > facts.definitions => 8,
        // `a || b`, with nothing between the bars.
        Bar if text == "|" && before == Some(Bar) && definition.is_glued(at) => 5,
        // `a / b`, where the others write `a | b`.
        Bar => cost_if(!text.is_empty() && (text == "/") != (notation.separator == '/'), 4),
        // `a S / ε`, with the slash as a terminal.
        Empty => cost_if(before.is_some_and(|kind| kind == Bare), 6),
        // Beside `'"'`, a `'\"'` is two characters.
        Literal => cost_if(text == r#"'\"'"# && facts.quoted.contains("\"") && notation.escapes != Escapes::Never, 5),
        // Those who write `#x5C` have no other escapes.
        Code | Class => cost_if(text.contains("#x") && facts.is_formal && notation.escapes != Escapes::Never, 2),
        _ => 0,
    }
}

/// A bare word that names no rule.
fn undefined_word(site: Site<'_>, word: &str) -> Cost {
    let Site { sketch, facts, .. } = site;
    let notation = sketch.notation;
    // `value_opt`, beside a rule `value`.
    let is_optional = |suffix: &&str| {
        word.strip_suffix(suffix).is_some_and(|stem| sketch.defines(stem) || facts.unquoted.contains(stem))
    };
    if OPTIONAL.iter().any(is_optional) || word == "opt" && facts.has_bodies_below {
        return 5;
    }
    if notation.quoted || notation.angle_names {
        return 0;
    }
    if notation.letters {
        // The `I` and the `D` of `ID`.
        return cost_if(word.starts_with(char::is_uppercase) && word != "EOF", 3);
    }
    // `aS₁b` and `aS_1b`, beside a rule `S₁` or `S_1`.
    let is_numbered_rule = |(at, _): (usize, &str)| {
        let after = word[at + 1..].trim_start_matches(|c| c == '_' || is_subscript(c));
        let name = &word[at..word.len() - after.len()];
        name.len() > 1 && name != word && sketch.defines(name)
    };
    if word.match_indices(|c: char| c.is_ascii_uppercase()).any(is_numbered_rule) {
        return 7;
    }
    if is_letter_name(word) && word.chars().nth(1).is_none() || word.contains('_') {
        return 0;
    }
    let is_rule = |c: char| c.is_uppercase() && sketch.defines(c.encode_utf8(&mut [0; 4]));
    let is_capitalised_word = word.len() > 3 && word.get(1..).is_some_and(is_known_word);
    let is_token_name = !word.contains(char::is_lowercase) && !word.chars().filter(|c| c.is_uppercase()).all(is_rule);
    // `aSb` and `AB`, beside the rules `S`, `A` and `B`.
    let hides_rule = word.contains(is_rule) && !is_capitalised_word && !is_token_name;
    // `ab` and `010`.
    let is_string = word.len() > 1 && word.chars().all(|c| "abcdexyz01".contains(c)) && !is_known_word(word);
    cost_if(hides_rule, 7) + cost_if(is_string, 3)
}

/// Unquoted punctuation that is read as a terminal.
fn terminal(site: Site<'_>, at: usize, before: Option<TokenKind>, after: Option<TokenKind>) -> Cost {
    let Site { definition, sketch, facts } = site;
    let notation = sketch.notation;
    let text = definition.text(&definition.body[at]);
    let is_attached = definition.is_glued(at) && (!definition.is_glued(at + 1) || after == Some(Bar));
    let is_strict = notation.quoted && !notation.habits.stray_terminals;
    let own = match text {
        // `( a b )*`.
        "*" | "+" | "?" if is_attached && definition.text(&definition.body[at - 1]) == ")" => 8,
        // `item*`; but `SS*` is a postfix product.
        "*" | "+" | "?" if is_attached && before.is_some_and(TokenKind::ends_operand) => cost_if(!notation.letters, 4),
        // `item +`, at the end of an alternative.
        "*" | "+" if notation.quoted && before.is_some_and(TokenKind::ends_operand) => {
            cost_if(after.is_none_or(|kind| !kind.starts_operand()), 8)
        }
        // `? any letter ?`.
        "?" => cost_if(before.is_none_or(|kind| matches!(kind, Bar | Comma)) && after == Some(Name), 8),
        // `S → aS/b`, in a file that has no other way to write alternatives.
        "/" if facts.with_bars == 0 && facts.redefinitions == 0 && !notation.habits.lines_are_alternatives => {
            if notation.angle_names {
                1
            } else {
                3
            }
        }
        // `list → list item || item`, in a file that has hardly a single bar.
        "||" => cost_if(
            facts.with_bars * 8 <= facts.definitions
                && facts.redefinitions == 0
                && !notation.habits.lines_are_alternatives,
            5,
        ),
        // `{, item}` and `\n` are let pass in a file that quotes all else, but still speak for one that does not.
        "," if is_strict && before == Some(Open) => 6,
        "\\n" | "\\t" | "\\r" if is_strict => 9,
        // ISO's `a, b`.
        "," => cost_if(is_everyday(notation.define) && notation.terminator.is_some(), 1),
        _ => 0,
    };
    // An author who has once written `"+"` does not mean the same by `+`. Nor is a bracket with no partner a terminal.
    let count = |mark: &str| definition.body.iter().filter(|token| definition.text(token) == mark).count();
    let beside_quoted = if matches!(text, "(" | ")") && count("(") != count(")") { 12 } else { 3 };
    let unquoted = if facts.quoted.contains(text) { beside_quoted } else { cost_if(!facts.quotes_sparingly, 1) };
    own + cost_if(notation.quoted && text != "$", unquoted)
}

/// A `+`, `*` or `-` with a space before it, read as an operator.
fn detached_sign(site: Site<'_>, at: usize) -> Cost {
    let Site { definition, sketch, facts } = site;
    let body = &definition.body;
    let text = definition.text(&body[at]);
    let Some(next) = body.get(at + 1).filter(|next| at > 0 && next.kind.starts_operand()) else { return 0 };
    let joins_rules = sketch.names_rule(definition, &body[at - 1]) && sketch.names_rule(definition, next);
    let is_own = [&body[at - 1], next].iter().any(|token| definition.text(token) == definition.name());
    if facts.quoted.contains(text) && !is_own || facts.has_detached_suffix && text != "-" {
        return 0;
    }
    match (is_own, joins_rules && text != "-") {
        // `E + T`, in the rule for `E`.
        (true, _) => 18,
        // `<a> + <b>`; but `<char> - <quote>` may be an exception.
        (false, true) => 6,
        (false, false) => 1,
    }
}
