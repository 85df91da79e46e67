//! What can be told from the starts of lines, before any rule is read.

use std::collections::BTreeSet;

use bnfls_text::{BREAKS, is_blank};

use super::{
    glossary::Glossary,
    listing::{Line, Listing},
    sample::Sample,
    table::is_table,
    vote::{Heads, vote, voters},
};
use crate::{
    directive::comment_start,
    literal::is_quote,
    loose::Habits,
    loose::scan::{
        ANY_HEAD, DESCRIPTIONS, HeadAt, Scanner, is_hashed_head, is_letter_name, is_list_mark, is_weight, margin_number,
    },
    notation::Notation,
    spellings::{
        COMMENTS, DEFINES, NO_DEFINE, OPTIONAL, after_angle, bare, combinator, comment_style, in_name_brackets,
        is_everyday, maybe_empty, says_empty,
    },
    tree::Block,
};

/// So many rules say enough, or else so many bytes.
const SAMPLE_RULES: usize = 40;
const SAMPLE_BYTES: usize = 48 << 10;

pub(super) struct Survey {
    /// The first rules. The lines that are comments are left out, so they have no say, and do not move its end.
    pub sample: String,
    pub is_whole: bool,
    /// The one or two operators that may be the file's own, the likelier first.
    pub heads: Vec<Heads>,
    /// See [`Listing`].
    pub is_listing: bool,
    pub has_spaced_heads: bool,
    /// Whether the rules are named as a textbook's are: `S`, `E'`.
    pub has_letter_names: bool,
    has_heads: bool,
    /// How many lines begin with a name and an operator that prose does not have.
    pub plain_rules: usize,
    /// Those that hold in every reading.
    pub habits: Habits,
    /// The style that most comments have, as an index into [`COMMENTS`].
    pub comment: Option<usize>,
}

impl Survey {
    pub fn of(text: &str) -> Self {
        let mut any_head = ANY_HEAD.clone();
        any_head.habits.name_bracket = name_bracket(text);
        let survey = Self::by(text, &any_head);
        if survey.plain_rules < 2 && is_table(text) {
            any_head.define = NO_DEFINE;
            return Self { heads: vec![Heads { define: NO_DEFINE, are_angle: false }], ..Self::by(text, &any_head) };
        }
        if survey.has_heads {
            return survey;
        }
        // Such lines are comments wherever the file has other rules, or has none that quotes its terminals.
        let hashed = text.lines().filter(|line| is_hashed_head(line) && line.contains(is_quote));
        if hashed.take(3).count() == 3 {
            any_head.habits.hashed_heads = true;
            return Self::by(text, &any_head);
        }
        // Likewise, a file that has rules only inside `/* */` was cut out of a program.
        any_head.habits.is_in_comment = true;
        let inside = text.contains("/*").then(|| Self::by(text, &any_head));
        inside.filter(|inside| inside.plain_rules >= 2).unwrap_or(survey)
    }

    fn by(text: &str, any_head: &Notation) -> Self {
        let mut scanner = Scanner::new(text, any_head);
        let mut sample = Sample::default();
        let mut lines = Vec::new();
        let mut styles = [0usize; COMMENTS.len()];
        let (mut at, mut sampled_lines, mut rules, mut is_whole) = (0, 0, 0, true);
        loop {
            let (start, gap) = scanner.after_comments(at);
            let comments = scanner.tokens.iter().filter_map(|token| comment_style(&text[token.span.range()]));
            comments.for_each(|style| styles[style] += 1);
            if start == text.len() {
                break;
            }
            at = scanner.next_line(start);
            let head = scanner.any_head_at(start);
            // Prose is full of colons, so they count for less.
            rules += head.map_or(0, |head| if head.operator == ":" { 2 } else { 3 });
            is_whole &= rules <= SAMPLE_RULES * 3 && sample.text.len() < SAMPLE_BYTES;
            let mut line = text[start..at].trim_end_matches(BREAKS);
            if let Some(comment) = long_comment(line, start, &scanner) {
                (line, at) = (&text[start..comment.start], comment.end);
            }
            lines.push(Line { text: line, indent: gap.indent, head });
            if is_whole {
                sampled_lines = lines.len();
                sample.push(line, gap.indent, gap.has_blank_line, head.is_some());
            }
        }
        let is_whole = is_whole && !sample.is_abridged;
        let (sample, listing) = (sample.finish(), Listing::of(text, &lines[..sampled_lines]));
        let heads: Vec<HeadAt> = lines.iter().filter_map(|line| line.head).collect();
        let voters = &voters(&lines[..sampled_lines], &listing)[..];
        let name = |head: &HeadAt| &text[head.name.range()];
        let mut likely = vote(text, voters);
        if likely.is_empty() {
            let define = if listing.alternatives.is_empty() { "::=" } else { ":" };
            likely.push(Heads { define, are_angle: define == "::=" && text.contains('<') });
        }
        let own: Vec<&str> = voters.iter().filter(|head| head.operator == likely[0].define).map(name).collect();
        let distinct: BTreeSet<&str> = own.iter().copied().collect();
        let has_letter_names = distinct.iter().filter(|name| name.rsplit(' ').take(1).any(is_letter_name)).count() * 3
            > distinct.len() * 2;
        let glossary = Glossary {
            lines: lines.iter().map(|line| line.text).collect(),
            rules: heads.iter().map(|head| bare(name(head))).collect(),
        };
        let names = heads.iter().map(name).filter(|name| has_letter_names || is_awkward(name));
        let names = names.chain(glossary.names_after_marks());
        let habits = Habits {
            names: names.map(|name| bare(name).to_owned()).collect(),
            templates: glossary.templates(likely[0].define),
            subscripted: glossary.subscripted(),
            remarks: glossary.remarks().into_iter().chain(glossary.margin()).collect(),
            working: glossary.derivations().into_iter().chain(glossary.items()).collect(),
            is_in_braces: glossary.is_in_braces(likely[0].define),
            margin_numbers: has_margin_numbers(&sample),
            weights: weights(&sample) >= own.len().max(3),
            bullets: listing.has_bullets && likely[0].define == ":",
            ..any_head.habits.clone()
        };
        Self {
            habits,
            is_listing: !listing.alternatives.is_empty(),
            has_spaced_heads: own.iter().any(|name| after_angle(name).is_none() && name.contains(is_blank)),
            has_letter_names,
            has_heads: !heads.is_empty(),
            plain_rules: heads.iter().filter(|head| !is_everyday(head.operator)).count(),
            comment: (0..styles.len()).rev().filter(|&style| styles[style] > 0).max_by_key(|&style| styles[style]),
            heads: likely,
            is_whole,
            sample,
        }
    }

    /// The same, with these blocks added to the sample.
    pub fn with(mut self, blocks: &[&Block]) -> Self {
        blocks.iter().for_each(|block| self.sample.push_str(&Self::of(&block.text).sample));
        self
    }
}

/// The `[`, `{` or `*` with which several lines begin a head: `[digit] ::=`, `**digit** =`. Before `:`, that is a link or
/// a label, and so is any other before `=`.
fn name_bracket(text: &str) -> Option<&'static str> {
    let bracket_of_head = |line: &str| {
        let (open, name) = in_name_brackets(line)?;
        let after = line[name.len() + 2 * open.len()..].trim_start();
        let is_telling = |define: &&&str| !is_everyday(define) || **define == "=" && open == "**";
        DEFINES.iter().filter(is_telling).any(|define| after.starts_with(define)).then_some(open)
    };
    text.split(BREAKS)
        .filter_map(|line| bracket_of_head(line.trim_start()).or_else(|| bracket_of_head(after_list_mark(line)?)))
        .nth(1)
}

/// What follows the `-` or `1.` with which `line` begins.
fn after_list_mark(line: &str) -> Option<&str> {
    line.trim_start().split_once(' ').filter(|(mark, _)| is_list_mark(mark)).map(|(_, rest)| rest.trim_start())
}

/// The comment that begins in `line`, which stands at `start`, and ends on a later line.
fn long_comment(line: &str, start: usize, scanner: &Scanner<'_>) -> Option<std::ops::Range<usize>> {
    let at = (line.contains("/*") || line.contains("(*")).then(|| comment_start(line)).flatten()?;
    let len = scanner.block_comment_len(start + at).filter(|len| at + len > line.len())?;
    Some(start + at..start + at + len)
}

/// Whether the scanner would take the name for something else, if it did not know that a rule has it.
fn is_awkward(written: &str) -> bool {
    let name = bare(written);
    let is_short_word = name.len() <= 12 && {
        says_empty(name)
            || maybe_empty(written).is_some()
            || DESCRIPTIONS
                .iter()
                .any(|(opening, _)| opening.split(' ').next().is_some_and(|word| word.eq_ignore_ascii_case(name)))
    };
    is_short_word
        || combinator(name).is_some()
        || OPTIONAL.iter().any(|suffix| name.ends_with(suffix))
        || name == written && name.contains(' ')
}

/// How many probabilities follow a symbol. In `rate ::= 0.1 | 0.5` the numbers are the alternatives.
fn weights(sample: &str) -> usize {
    let words: Vec<&str> = sample.split_whitespace().collect();
    let is_symbol = |word: &str| word != "|" && !DEFINES.contains(&word);
    words.windows(2).filter(|pair| is_symbol(pair[0]) && is_weight(pair[1])).count()
}

/// Whether alternatives end in `(1)`, `(2)` and so on, no two alike.
fn has_margin_numbers(sample: &str) -> bool {
    let mut numbers: Vec<u16> =
        sample.split(['\n', '|']).filter_map(|alt| margin_number(alt.trim().rsplit_once(is_blank)?.1)).collect();
    numbers.sort_unstable();
    numbers.len() > 1 && numbers.contains(&1) && numbers.windows(2).all(|pair| pair[0] < pair[1])
}
