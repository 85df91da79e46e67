//! What can be told from the starts of lines, before any rule is read.

use crate::{
    directive::Directive,
    notation::{Choices, Family, Fences, Notation},
    scan::{
        DEFINES, Scanner, Shape, Zone, fence, is_blank, is_grammar_tag, is_sentence, is_set_definition, margin_number,
    },
    tree::TokenKind,
};

pub(super) struct Layout {
    pub define: &'static str,
    pub angle_names: bool,
    pub has_spaced_heads: bool,
    pub has_semicolon_comments: bool,
    pub has_margin_numbers: bool,
    pub comment: Option<(&'static str, &'static str)>,
    pub fences: Option<Fences>,
    /// The family, if it has left a mark that no other makes.
    pub family: Option<Family>,
    /// What the file's own comments choose.
    pub choices: Choices,
}

pub(super) const COMMENT_STYLES: [(&str, &str); 7] =
    [("//", ""), ("#", ""), ("/*", "*/"), ("(*", "*)"), ("-- ", ""), (";", ""), ("% ", "")];

pub(super) fn survey(text: &str) -> Layout {
    let lines = || text.split(['\n', '\r']).map(|line| line.trim_matches(is_blank)).filter(|line| !line.is_empty());
    let tags: Vec<&str> = lines().filter_map(fence).collect();
    let is_tagged = tags.iter().any(|tag| is_grammar_tag(tag));
    let is_markdown = is_tagged || tags.len() > 1 && lines().any(|line| line.starts_with("```"));
    let fences = is_markdown.then_some(if is_tagged { Fences::Tagged } else { Fences::Untagged });
    let mut is_inside = false;
    let lines: Vec<&str> = lines()
        .filter(|line| match fence(line) {
            Some(tag) if is_markdown => {
                is_inside = !is_inside && (!is_tagged || is_grammar_tag(tag));
                false
            }
            _ => is_inside || !is_markdown,
        })
        .collect();
    let is_remark = |line: &&str| match line.split_once("  ; ").or(line.split_once("\t; ")) {
        _ if line.starts_with(';') => line.trim_start_matches([';', ' ']).starts_with(char::is_alphanumeric),
        Some((_, after)) => {
            after.starts_with(char::is_alphabetic) && !after.contains(['|', '<', '"', '\'', '=', ':', ';'])
        }
        None => false,
    };
    let has_semicolon_comments =
        lines.iter().any(is_remark) && !lines.iter().any(|line| line.ends_with(';') && !line.starts_with(';'));
    let styles = COMMENT_STYLES.into_iter().filter(|style| style.0 != ";" || has_semicolon_comments);
    let uses = |style: &(&str, &str)| lines.iter().filter(|line| line.starts_with(style.0)).count();
    let comment =
        styles.rev().max_by_key(uses).filter(|style| uses(style) > 0).map(|(open, close)| (open.trim_end(), close));
    let steering = lines.iter().filter(|line| line.contains("bnfls:")).filter_map(|line| {
        let opening =
            line[..line.find("bnfls:")?].trim_end().rfind(|c: char| !"/*(#;-%".contains(c)).map_or(0, |at| at + 1);
        Directive::in_comment(line.get(opening..)?, 0).next()?.choices()?.ok()
    });
    let choices = steering.fold(Choices::default(), Choices::or);
    let is_yacc = |line: &&str| {
        ["%%", "%token ", "%token\t", "%token<", "%start ", "%left ", "%{"].iter().any(|mark| line.starts_with(mark))
    };
    let has_yacc_marks = lines.iter().any(is_yacc);
    let probe = Notation {
        define: if has_yacc_marks { ":" } else { "" },
        angle_names: false,
        spaced_names: !has_yacc_marks,
        stray_terminals: true,
        semicolon_comments: has_semicolon_comments,
        fences,
        ..Notation::preset(if has_yacc_marks { Family::Yacc } else { Family::Bnf })
    };
    let heads = vote_on_heads(text, &probe);
    let any = |is_mark: fn(&str) -> bool| lines.iter().any(|line| is_mark(line));
    let family = match heads.define {
        ":" if has_yacc_marks => Some(Family::Yacc),
        "::=" if heads.angle_names && any(has_sql_mark) => Some(Family::Sql),
        "::=" if !heads.angle_names && any(has_grammar_kit_mark) => Some(Family::GrammarKit),
        "=" if !heads.angle_names && (tags.contains(&"abnf") || any(has_abnf_mark)) => Some(Family::Abnf),
        _ => None,
    };
    Layout {
        define: heads.define,
        angle_names: heads.angle_names,
        has_spaced_heads: heads.are_spaced,
        has_semicolon_comments,
        has_margin_numbers: has_margin_numbers(&lines),
        comment,
        fences,
        family,
        choices,
    }
}

/// Whether lines end in `(1)`, `(2)` and so on, no two alike.
fn has_margin_numbers(lines: &[&str]) -> bool {
    let mut numbers: Vec<u16> = lines.iter().filter_map(|line| margin_number(line.rsplit(is_blank).next()?)).collect();
    numbers.sort_unstable();
    numbers.len() > 1 && numbers.contains(&1) && numbers.windows(2).all(|pair| pair[0] < pair[1])
}

/// The line up to its first literal or comment.
fn unquoted(line: &str) -> &str {
    line.split(['"', '\'', '#', ';']).next().unwrap_or("")
}

fn has_sql_mark(line: &str) -> bool {
    let line = unquoted(line);
    [">...", "}...", "]...", "> ... ]", "} ...", "!! "].iter().any(|mark| line.contains(mark))
}

fn has_grammar_kit_mark(line: &str) -> bool {
    let line = unquoted(line);
    [
        "parserClass=",
        "parserClass =",
        "{pin=",
        "{ pin=",
        "{pin(",
        "recoverWhile=",
        "{extends=",
        "tokens=[",
        "tokens = [",
    ]
    .iter()
    .any(|mark| line.contains(mark))
}

fn has_abnf_mark(line: &str) -> bool {
    let outside_literals = line.split(';').next().unwrap_or("").split('"').step_by(2);
    outside_literals.into_iter().any(|part| {
        let is_code = |(at, _): (usize, &str)| matches!(part.as_bytes()[at + 1..], [b'x' | b'd' | b'b', digit, ..] if digit.is_ascii_hexdigit() && !part[at..].starts_with("%de"));
        part.match_indices('%').any(is_code) || part.ends_with("%s") || part.ends_with("%i") || part.contains(" =/ ")
    })
}

struct Heads {
    define: &'static str,
    angle_names: bool,
    are_spaced: bool,
}

fn is_of_grammar(kind: TokenKind) -> bool {
    use TokenKind::*;
    matches!(kind, Bar | Literal | AngleName | Empty | Class)
}

fn vote_on_heads(text: &str, probe: &Notation) -> Heads {
    // For each operator: its heads, those with angle brackets, and those with spaces.
    let mut votes = [(0usize, 0usize, 0usize); DEFINES.len()];
    let mut scanner = Scanner::new(text, probe, true);
    let (mut at, mut zone) = (0, if probe.fences.is_some() { Zone::Outside } else { Zone::Top });
    let (mut heads, mut sets) = (0, 0);
    let (mut has_sentence, mut has_grammar) = (false, false);
    while at < text.len() && heads < 60 {
        let (start, scanned) = (at, scanner.block(at, zone));
        (at, zone) = (scanned.end, scanned.next_zone);
        has_sentence |= text[start..at]
            .lines()
            .take(3)
            .any(|line| line.split_whitespace().nth(3).is_some() && is_sentence(line.trim()));
        has_grammar |= scanned.shape == Shape::Rule && scanner.tokens.iter().any(|token| is_of_grammar(token.kind));
        let mut significant = scanner.tokens.iter().filter(|token| !token.kind.is_trivia());
        if let (Shape::Rule, Some(name), Some(define)) = (scanned.shape, significant.next(), significant.next())
            && let Some(index) = DEFINES.iter().position(|known| *known == &text[define.span.range()])
        {
            let is_spaced = name.kind == TokenKind::Name && text[name.span.range()].contains(is_blank);
            if !is_spaced || DEFINES[index] == "=" {
                let body = &text[define.span.end as usize..at];
                sets += usize::from(DEFINES[index] == "=" && is_set_definition(&text[name.span.range()], body));
                votes[index].0 += 1;
                votes[index].1 += usize::from(name.kind == TokenKind::AngleName);
                votes[index].2 += usize::from(is_spaced);
                heads += usize::from(DEFINES[index] != ":" || probe.define == ":");
            }
        }
    }
    // `Note: this is a letter` is no rule.
    if has_sentence && !has_grammar && probe.define != ":" {
        votes[DEFINES.len() - 1] = (0, 0, 0);
    }
    // Beside rules of any other kind, `V = {S, A}` is none.
    let (others, equals) = votes.split_at_mut(DEFINES.len() - 2);
    if others.iter().any(|&(heads, ..)| heads > 0) {
        equals[0].0 -= sets;
    }
    // `:` and `=` also occur in prose, so they need more votes.
    let weight = |index: usize| match DEFINES[index] {
        ":" => 1,
        "=" => 2,
        "::=" | "→" => 9,
        _ => 5,
    };
    let winner = (0..DEFINES.len()).rev().max_by_key(|&index| votes[index].0 * weight(index)).unwrap_or(0);
    match votes[winner] {
        (0, ..) => Heads { define: "::=", angle_names: text.contains('<'), are_spaced: false },
        (all, angle, spaced) => Heads { define: DEFINES[winner], angle_names: angle * 2 > all, are_spaced: spaced > 0 },
    }
}
