//! Which defining operator is the file's own, by the heads that use each.

use bnfls_text::{BREAKS, is_blank};

use super::listing::{Line, Listing};
use crate::{
    loose::scan::{HeadAt, heads_working, is_set_definition},
    spellings::{DEFINES, is_arrow, is_bracketed, is_everyday},
};

/// The heads that use one defining operator.
#[derive(Clone, Copy)]
pub(super) struct Heads {
    pub define: &'static str,
    pub are_angle: bool,
}

#[derive(Clone, Copy, Default)]
struct Votes {
    all: usize,
    angle: usize,
    /// Those whose body begins on the next line.
    below: usize,
}

/// The heads that have a say in which operator is the file's own. Those of the sets that follow an exercise have none.
pub(super) fn voters(lines: &[Line<'_>], listing: &Listing) -> Vec<HeadAt> {
    let first_arrow = lines.iter().position(|line| line.head.is_some_and(|head| is_arrow(head.operator)));
    let (mut voters, mut is_working) = (Vec::new(), false);
    for (at, line) in lines.iter().enumerate() {
        is_working |= first_arrow.is_some_and(|first| first < at) && line.text.len() < 20 && heads_working(line.text);
        let is_a_set = |head: &HeadAt| is_working && is_everyday(head.operator);
        if !listing.alternatives.contains(&at) {
            voters.extend(line.head.filter(|head| !is_a_set(head)));
        }
    }
    voters
}

/// The one or two operators that may be the file's own, the likelier first. There are none if no head has a say.
pub(super) fn vote(text: &str, heads: &[HeadAt]) -> Vec<Heads> {
    let mut votes = [Votes::default(); DEFINES.len()];
    let has_other_than_sets = heads.iter().any(|head| head.operator != "=");
    for head in heads {
        let (name, body) = (&text[head.name.range()], &text[head.define.end as usize..]);
        let is_angle = is_bracketed(name);
        // Beside rules of any other kind, `V = {S, A}` is none. Neither is `Written by: Ada`.
        let is_set = head.operator == "=" && has_other_than_sets && is_set_definition(name, body);
        let is_phrase = head.operator == ":" && !is_angle && name.contains(is_blank);
        // Prose seldom has one word and a colon on a line, and the next line indented.
        let has_body_below = body.trim_start_matches(' ').strip_prefix(BREAKS).is_some_and(|below| {
            below.trim_start_matches('\n').starts_with(is_blank) && name.starts_with(char::is_lowercase)
        });
        if let Some(index) =
            DEFINES.iter().position(|&define| define == head.operator).filter(|_| !is_set && !is_phrase)
        {
            votes[index].all += 1;
            votes[index].angle += usize::from(is_angle);
            votes[index].below += usize::from(has_body_below);
        }
    }
    // `:` and `=` also occur in prose and in programs, so they need more votes.
    let weight = |index: usize| match DEFINES[index] {
        ":" | "::" | "===" | "|=" => votes[index].all + 4 * votes[index].below.saturating_sub(1),
        "=" => votes[index].all * 2,
        "::=" | "→" => votes[index].all * 9,
        _ => votes[index].all * 5,
    };
    let mut order: Vec<usize> = (0..DEFINES.len()).filter(|&index| votes[index].all > 0).collect();
    order.sort_by_key(|&index| std::cmp::Reverse(weight(index)));
    let Some(&first) = order.first() else { return Vec::new() };
    let likely = order.into_iter().take(2).filter(|&index| weight(index) * 2 >= weight(first));
    likely.map(|index| Heads { define: DEFINES[index], are_angle: votes[index].angle * 2 > votes[index].all }).collect()
}
