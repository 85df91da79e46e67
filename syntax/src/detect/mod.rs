//! Works out a file's notation from its first pages.
//!
//! Each feature is decided by a vote among the rules, so that one half-typed rule does not change the reading of
//! the others. The result depends on the text alone, never on the edits that led to it.

mod bare;
mod layout;
mod quoted;
mod sample;
mod signs;

use ropey::Rope;

use self::sample::Sample;
use crate::{
    notation::{Choices, Family, Notation},
    scan::is_arrow,
    tree::TokenKind,
};

const SAMPLE_BYTES: usize = 12 * 1024;

#[derive(Debug)]
pub(crate) struct Detected {
    pub notation: Notation,
    /// Text after this offset had no say.
    pub sampled: usize,
}

pub(crate) fn detect(rope: &Rope, forced: Choices, fallback: Choices) -> Detected {
    let mut size = SAMPLE_BYTES;
    loop {
        let (text, end) = first_pages(rope, size);
        let is_markdown = text.lines().any(|line| crate::scan::fence(line).is_some());
        if !is_markdown && let Some(notation) = crate::dialects::recognise(&text, forced, fallback) {
            return Detected { notation, sampled: end + 4 };
        }
        let (notation, rules) = detect_in(&text, forced, fallback);
        // A long preface, or one rule of many lines, says too little.
        if end == rope.len_bytes() || rules >= 20 || size >= SAMPLE_BYTES << 4 {
            return Detected { notation, sampled: end + 4 };
        }
        size *= 4;
    }
}

/// Whole lines with about `size` bytes of print, and where they end. Spaces do not count, so that formatting does
/// not change what is sampled. A very long line gives only its two ends.
fn first_pages(rope: &Rope, size: usize) -> (String, usize) {
    const KEPT_CHARS: usize = SAMPLE_BYTES / 16;
    let (mut text, mut end, mut print) = (String::with_capacity(size * 2), 0, 0);
    for line in rope.lines() {
        let start = text.len();
        if print >= size || start >= size * 8 {
            break;
        }
        if line.len_chars() <= 2 * KEPT_CHARS {
            text.extend(line.chunks());
        } else {
            let [head, tail] =
                [line.slice(..KEPT_CHARS), line.slice(line.len_chars() - KEPT_CHARS..)].map(String::from);
            let ends =
                [" | ", " "].into_iter().find_map(|mark| Some([&head[..head.rfind(mark)?], &tail[tail.find(mark)?..]]));
            text.extend(ends.unwrap_or([&head, &tail]));
        }
        end += line.len_bytes();
        print += text[start..].bytes().filter(|byte| !byte.is_ascii_whitespace()).count();
    }
    (text, end)
}

fn detect_in(text: &str, forced: Choices, fallback: Choices) -> (Notation, usize) {
    let layout = layout::survey(text);
    let choices = forced.or(layout.choices).or(fallback);
    let by_layout = choices.family.or(layout.family);
    let mut probe = Notation {
        define: layout.define,
        angle_names: layout.angle_names,
        spaced_names: layout.has_spaced_heads,
        stray_terminals: true,
        semicolon_comments: layout.has_semicolon_comments || by_layout == Some(Family::Abnf),
        margin_numbers: layout.has_margin_numbers,
        fences: layout.fences,
        ..Notation::preset(by_layout.filter(|&family| family != Family::W3c).unwrap_or(Family::Bnf))
    };
    probe.comment = layout.comment.unwrap_or(probe.comment);
    let sample = Sample::read(text, &probe);
    let family = by_layout.unwrap_or_else(|| family_of(&sample, &probe));
    let preset = Notation::preset(family);
    let mut notation = Notation {
        define: layout.define,
        angle_names: layout.angle_names,
        spaced_names: layout.has_spaced_heads && matches!(family, Family::Iso | Family::Wirth),
        semicolon_comments: probe.semicolon_comments,
        margin_numbers: probe.margin_numbers,
        fences: layout.fences,
        comment: layout.comment.or_else(|| sample.comment_style()).unwrap_or(preset.comment),
        ..preset
    };
    if family != Family::Abnf {
        let is_strict = family.tolerates_conflicts()
            || family == Family::Sql
            || matches!(choices.family, Some(Family::W3c | Family::Iso | Family::Wirth));
        notation.arrow_actions = notation.define == "::=" && sample.has_arrow_actions();
        notation.flush_continuations |= sample.flush_continuations() >= 3;
        if is_strict || quoted::quotes_terminals(&sample, &notation) {
            quoted::refine(&mut notation, &sample, choices);
        } else {
            bare::refine(&mut notation, &sample, choices);
        }
    }
    (notation, sample.len())
}

fn family_of(sample: &Sample, probe: &Notation) -> Family {
    match probe.define {
        _ if probe.angle_names => Family::Bnf,
        define if is_arrow(define) => Family::Arrow,
        ":" if quoted::has_yacc_actions(sample) => Family::Yacc,
        ":" => Family::Colon,
        "=" if quoted::is_abnf(sample) => Family::Abnf,
        "=" if quoted::has_commas(sample) || probe.spaced_names && sample.terminator() == Some(';') => Family::Iso,
        "=" => Family::Wirth,
        _ if sample.has_aside(|kind, text| kind == TokenKind::Keyword && text.starts_with(char::is_alphabetic)) => {
            Family::GrammarKit
        }
        _ if quoted::is_gbnf(sample) => Family::Gbnf,
        _ => Family::W3c,
    }
}
